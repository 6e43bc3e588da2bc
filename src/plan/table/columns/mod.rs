//! Step 3: a table's delimiter, where its values start, and a role for each column.
//!
//! The step has two stages, each of which returns a new value:
//!
//! 1. [`detect()`] looks at the first rows, and returns a [`Detection`]: the delimiter, the header
//!    and the columns that the table needs. A sheet is chosen by comparing detections.
//! 2. [`assign_roles`] gives every other column a role, and returns the [`Layout`], which never
//!    changes afterwards.

mod assign;
mod detect;
mod detection;
mod evidence;
mod fare;
mod first_rows;
mod headers;
mod layout;
mod list_roles;
mod matrix;
mod options;
mod outline;
mod profile;
mod profiles;
mod roles;
mod schedule;
mod stops;
mod unheaded;
mod when;
mod words;

pub(crate) use assign::assign_roles;
pub(crate) use detect::detect;
pub(crate) use detection::Detection;
#[cfg(feature = "workbooks")]
pub(crate) use detection::ListFit;
pub(crate) use first_rows::SAMPLED_ROWS;
pub(crate) use layout::{KindCandidate, Layout, ReadLimits, RegionColumns};
pub(crate) use matrix::Matrix;
pub(crate) use options::ColumnOptions;
pub(crate) use outline::{FareColumns, Shape};
pub(crate) use profile::{MAX_KINDS, find_column};
pub(crate) use profiles::FilterTarget;
pub(crate) use schedule::Schedule;
pub(crate) use stops::StopsColumns;
pub(crate) use words::Words;
