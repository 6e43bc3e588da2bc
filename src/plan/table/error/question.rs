//! The question that is put to the user when the columns of a table of fares are unclear.

use std::fmt;

use super::listing::listed;
use crate::plan::table::Column;

/// The names that messages give to the three columns that a table of fares needs, in order.
pub(crate) const NEEDED_COLUMN_NAMES: [&str; 3] = ["origin", "destination", "fare"];

/// The ways in which a table's columns could be read, when the reader cannot choose among them.
///
/// To answer the question, read the table again with
/// [`Options::with_columns`](crate::plan::table::Options::with_columns).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Question {
    /// The number of the header's row, or of the first row if the table has no header.
    pub row: u64,
    /// Every column of the table.
    pub columns: Vec<Column>,
    /// The columns that could be the origin, those that could be the destination, and those that
    /// could be the fare, in that order.
    pub candidates: [Vec<Column>; 3],
    /// The likeliest answers, each as an origin, a destination and a fare. The list is empty if one
    /// of those three has no candidate. A [`Request`](crate::plan::Request) leaves out the answers
    /// that would then be refused.
    pub readings: Vec<[Column; 3]>,
    /// The candidates for the fare, if they look like the prices of rival carriers. The user may
    /// then want the lowest of them in each row. Otherwise the list is empty.
    pub rivals: Vec<Column>,
}

impl fmt::Display for Question {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cannot tell from row {} which columns to read", self.row)?;
        for (role, candidates) in NEEDED_COLUMN_NAMES.iter().zip(&self.candidates) {
            match candidates.len() {
                0 => write!(out, "\n  no column looks like the {role}")?,
                1 => {}
                _ => write!(out, "\n  the {role} could be {}", listed(candidates.iter()))?,
            }
        }
        Ok(())
    }
}
