//! Step 2: rows of cells, from text or from a sheet of a workbook.

mod row;
mod text;
#[cfg(feature = "workbooks")]
pub(crate) mod workbook;

use super::TableError;

pub(crate) use row::{Delimiter, Row, RowError};
pub(crate) use text::Text;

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

    /// The next row that is not empty.
    #[inline]
    pub(crate) fn advance(&mut self, delimiter: Delimiter) -> Result<Option<&Row>, RowError> {
        match self {
            Rows::Text(text) => text.advance(delimiter),
            #[cfg(feature = "workbooks")]
            Rows::Sheet(sheet) => Ok(sheet.advance()?),
        }
    }
}
