//! Step 2: rows of cells, from text or from a sheet of a workbook.

mod piece;
mod row;
mod text;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;

use std::num::NonZero;

use super::TableError;

pub(crate) use row::{Delimiter, Row, RowError, SavedCell};
pub(crate) use text::Text;

/// How the rows of text are read.
#[derive(Clone, Copy)]
pub(crate) struct SplitOptions {
    pub(crate) delimiter: Delimiter,
    /// A longer text is refused.
    pub(crate) most_bytes: u64,
    /// The most threads that may split it. `None` leaves that to its size.
    pub(crate) threads: Option<NonZero<usize>>,
}

pub(crate) enum Rows<'a> {
    Text(Text<'a>),
    #[cfg(feature = "workbooks")]
    Sheet(workbook::Sheet),
}

impl Rows<'_> {
    pub(crate) fn is_sheet(&self) -> bool {
        !matches!(self, Rows::Text(_))
    }

    /// The rows in about the first `bytes`, which are left to be read, and whether they are all.
    /// A sheet has no use for the `delimiter`.
    pub(crate) fn peek(
        &mut self,
        bytes: usize,
        delimiter: Delimiter,
    ) -> Result<(Box<dyn Iterator<Item = Row> + '_>, bool), TableError> {
        Ok(match self {
            Rows::Text(text) => {
                let text = text.peek(bytes)?;
                (Box::new(Row::all(text, delimiter)), text.len() + 4 < bytes)
            }
            #[cfg(feature = "workbooks")]
            Rows::Sheet(sheet) => (Box::new(sheet.peek(bytes)), sheet.bytes() < bytes as u64),
        })
    }

    /// Shows `visit` each row that is not empty, until it fails.
    #[inline]
    pub(crate) fn visit(
        self,
        how: SplitOptions,
        mut visit: impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), RowError> {
        match self {
            Rows::Text(text) => text.visit(how, &mut visit),
            #[cfg(feature = "workbooks")]
            Rows::Sheet(mut sheet) => {
                while let Some(row) = sheet.advance()? {
                    visit(row)?;
                }
                Ok(())
            }
        }
    }
}
