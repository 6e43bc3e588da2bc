//! Step 2: rows of cells, from text or from a sheet of a workbook.

mod piece;
mod row;
mod text;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;

use std::num::NonZero;

use super::TableError;
use super::bytes::Decoding;

pub(crate) use row::{Delimiter, Row, RowError, SavedCell};
pub(crate) use text::Text;

/// How the rows of text are read.
#[derive(Clone, Copy)]
pub(crate) struct SplitOptions {
    pub(crate) delimiter: Delimiter,
    /// A longer text is refused.
    pub(crate) max_bytes: u64,
    /// The most threads that may split it. `None` leaves that to its size.
    pub(crate) thread_limit: Option<NonZero<usize>>,
}

pub(crate) enum Rows<'a> {
    Text(Text<'a>),
    #[cfg(feature = "workbooks")]
    Sheet(workbook::Sheet),
}

/// The rows at the start of a table, which are still there to be read.
pub(crate) struct Preview<'a> {
    pub(crate) rows: Box<dyn Iterator<Item = Row> + 'a>,
    /// Whether the table has no further rows.
    pub(crate) is_whole_table: bool,
}

impl Rows<'_> {
    pub(crate) fn is_sheet(&self) -> bool {
        !matches!(self, Rows::Text(_))
    }

    /// Returns the rows in about the first `bytes`. A sheet has no use for the `delimiter`.
    pub(crate) fn peek(
        &mut self,
        bytes: usize,
        delimiter: Delimiter,
    ) -> Result<Preview<'_>, TableError> {
        match self {
            Rows::Text(text) => {
                let text: &str = text.peek(bytes)?;
                // A longer text is cut between characters, so it can fall a few bytes short.
                let is_whole_table = text.len() + 4 < bytes;
                Ok(Preview { rows: Box::new(Row::all(text, delimiter)), is_whole_table })
            }
            #[cfg(feature = "workbooks")]
            Rows::Sheet(sheet) => {
                let is_whole_table = sheet.bytes() < bytes as u64;
                Ok(Preview { rows: Box::new(sheet.peek(bytes)), is_whole_table })
            }
        }
    }

    /// Shows `visit` each row that is not empty, until it fails. Returns what was assumed about the
    /// encoding.
    #[inline]
    pub(crate) fn visit(
        self,
        how: SplitOptions,
        mut visit: impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<Decoding, RowError> {
        match self {
            Rows::Text(text) => text.visit(how, &mut visit),
            #[cfg(feature = "workbooks")]
            Rows::Sheet(mut sheet) => {
                while let Some(row) = sheet.advance()? {
                    visit(row)?;
                }
                Ok(Decoding::Certain)
            }
        }
    }
}
