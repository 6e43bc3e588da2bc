//! Finds a table's delimiter, where its values start, and a role for each column.
//!
//! This is the third step of reading a table. It has two stages, each of which returns a new value:
//!
//! 1. [`detect()`] looks at the first rows, and returns a [`Detection`]: the delimiter, the header
//!    and the columns that the table needs. In a workbook with several sheets, the caller compares
//!    the sheets' detections to choose one.
//! 2. [`assign_roles`] gives every other column a role, and returns the [`Layout`], which never
//!    changes afterwards.
//!
//! # Terms
//!
//! - A column's [*role*](super::Role) is what it is used for. A role is *given* if the user chose
//!   it, as with `--role Tarif=fare`. Otherwise it is *inferred*.
//! - The *needed* columns are those without which a table cannot be read. A table of fares needs an
//!   origin, a destination and a fare.
//! - The *found* columns are those that stage 1 finds along with the header. They are the needed
//!   columns and, in a list, others such as the traveller's name.
//! - A column's [*profile*](profile::Profile) sums up its header and its first cells. Roles are
//!   inferred from profiles.
//! - A *split* is the first rows of a table, as one delimiter divides them into cells. Its type is
//!   [`FirstRows`](first_rows::FirstRows).
//! - The *usual* headers are the common ones for a table of fares, such as `from,to,fare`.
//! - The *body* is the rows of values, which come after any titles and header.
//! - A *season* is the period in which a repeating flight runs, from a first day to a last.
//! - A *list* is a table of travellers or of hotels.
//! - A *matrix* is a table of fares with a row for each origin and a column for each destination.
//! - An *end* of a flight is either where and when it leaves, or where and when it lands.
//! - A table is read as a *timetable* if its dates and times decide which flights can be taken, as
//!   they do with `--arrive`.

mod assign;
mod detect;
mod detection;
mod evidence;
mod fare;
mod fare_details;
mod first_rows;
mod headers;
mod layout;
mod list_question;
mod list_roles;
mod matrix;
mod options;
mod outline;
mod place_counter;
mod prefer;
mod profile;
mod profiles;
mod roles;
mod schedule;
mod stops;
mod unheaded;
mod unreadable_price;
mod words;

pub(crate) use assign::assign_roles;
pub(crate) use detect::detect;
pub(crate) use detection::Detection;
#[cfg(feature = "workbooks")]
pub(crate) use detection::ListFit;
pub(crate) use layout::{KindCandidate, Layout, ListRegionColumn, ReadLimits, RegionColumns};
pub(crate) use matrix::Matrix;
pub(crate) use options::ColumnOptions;
pub(crate) use outline::{FareColumns, Shape};
pub(crate) use profile::{MAX_KINDS, find_column};
pub(crate) use profiles::FilterTarget;
pub(crate) use schedule::Schedule;
pub(crate) use stops::StopsColumns;
pub(crate) use words::Words;
