//! Reads a table as rows of cells, whether it is text or a sheet of a workbook.
//!
//! This is the second of the [four steps](super) of reading a table. [`Rows::peek`] shows the first
//! rows, from which the columns' roles are worked out. [`Rows::visit`] then reads all the rows.

mod piece;
mod row;
mod split;
mod text;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;

use super::TableError;
use super::bytes::Decoding;

pub(crate) use row::{Row, SavedCell};
pub(crate) use split::Delimiter;
pub(crate) use text::{RowError, SplitOptions, Text};

/// The largest number of bytes in one character of UTF-8.
const MAX_CHARACTER_BYTES: usize = 4;

/// The rows of a table that has been opened but not yet read.
pub(crate) enum Rows<'a> {
    Text(Text<'a>),
    #[cfg(feature = "workbooks")]
    Sheet(workbook::Sheet),
}

/// A copy of the rows at the start of a table.
pub(crate) struct Preview<'a> {
    pub(crate) rows: Box<dyn Iterator<Item = Row> + 'a>,
    /// Whether the table has no further rows.
    pub(crate) is_whole_table: bool,
}

impl Rows<'_> {
    /// Returns whether the rows come from a workbook, and not from text.
    pub(crate) fn is_sheet(&self) -> bool {
        !matches!(self, Rows::Text(_))
    }

    /// Returns the rows in about the first `bytes` of the table, without consuming them. A sheet
    /// ignores the `delimiter`.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be read or decoded.
    pub(crate) fn peek(
        &mut self,
        bytes: usize,
        delimiter: Delimiter,
    ) -> Result<Preview<'_>, TableError> {
        match self {
            Rows::Text(text) => {
                let text: &str = text.peek(bytes)?;
                // A longer text is cut between characters, so it can also fall a few bytes short.
                let is_whole_table = text.len() + MAX_CHARACTER_BYTES < bytes;
                Ok(Preview { rows: Box::new(Row::split_all(text, delimiter)), is_whole_table })
            }
            #[cfg(feature = "workbooks")]
            Rows::Sheet(sheet) => {
                let is_whole_table = sheet.bytes() < bytes as u64;
                Ok(Preview { rows: Box::new(sheet.peek(bytes)), is_whole_table })
            }
        }
    }

    /// Calls `visit` with each row that is not empty, in order. Returns what was assumed about the
    /// text's encoding.
    ///
    /// # Errors
    ///
    /// Stops at the first error from `visit`, or at the first row that cannot be read.
    #[inline]
    pub(crate) fn visit(
        self,
        options: SplitOptions,
        mut visit: impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<Decoding, RowError> {
        match self {
            Rows::Text(text) => text.visit(options, &mut visit),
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
