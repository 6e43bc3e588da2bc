//! The limits on size that a table can exceed, and the message for each.

use std::fmt;

use crate::limits::{MAX_PAIRS, MAX_PLACES, MAX_ROW_BYTES, MAX_TABLE_BYTES, MAX_WORKBOOK_BYTES};

/// The limit that a table exceeds, in a [`Refusal::OverLimit`](super::Refusal::OverLimit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The table has more than [`MAX_TABLE_BYTES`] bytes.
    Table,
    /// The row with this number has more than [`MAX_ROW_BYTES`] bytes.
    Row(u64),
    /// The table has more than [`MAX_PLACES`] places.
    Places,
    /// The table has more than [`MAX_PAIRS`] different flights.
    Pairs,
    /// The workbook has more than [`MAX_WORKBOOK_BYTES`] bytes, packed or unpacked.
    Workbook,
    /// An xls file has more than about 700,000 empty cells between its values.
    EmptyCells,
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Table => {
                write!(out, "the table is over the limit of {} MiB", MAX_TABLE_BYTES >> 20)
            }
            Limit::Row(row) => {
                write!(out, "row {row} is over the limit of {} MiB", MAX_ROW_BYTES >> 20)
            }
            Limit::Places => write!(out, "the table is over the limit of {MAX_PLACES} places"),
            Limit::Pairs => {
                write!(out, "the table is over the limit of {MAX_PAIRS} different flights")
            }
            Limit::EmptyCells => write!(
                out,
                "a stray cell far from the rest puts this xls file over the limit on empty cells; \
                 delete it, or save the file as xlsx"
            ),
            Limit::Workbook => write!(
                out,
                "the workbook unpacks to over the limit of {} MiB; save its sheet as CSV",
                MAX_WORKBOOK_BYTES >> 20
            ),
        }
    }
}
