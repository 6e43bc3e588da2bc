//! Warns of the unused columns that may change a plan.
//!
//! A column such as "Cabin" or "Status" has a few values, and so divides the rows into
//! [*kinds*](crate::plan::table::Column::kinds). The plan treats all the rows alike, but the user
//! may have wanted only the economy fares, or only the travellers who have accepted.
//!
//! Each file gets one warning of at most five lines. [`booked`] words it for fares and hotels, and
//! [`travellers`] for the list of travellers. Its last line is the advice, which names one column
//! as an example.

mod booked;
mod file;
mod lines;
mod travellers;

pub(super) use booked::{BookedRow, warn_of_booked_kinds};
pub(super) use file::FileColumns;
pub(super) use travellers::warn_of_traveller_columns;
