//! Tells the user how each file was read: what the reader chose, and what may be wrong.
//!
//! The reader records these facts as [`Note`](crate::plan::table::Note)s, which have no wording.
//! This module turns them into [`Notice`](super::Notice)s.

mod choices;
mod collection_dates;
mod currency;
mod fare_warnings;
mod fares;
mod lists;
mod matching;
mod shared_notes;
mod unused_columns;

pub(super) use currency::report_assumed_currency;
pub(super) use fares::report_fares;
pub(super) use lists::{report_hotels, report_travellers};
pub(super) use unused_columns::describe_unused_columns;
