//! Reads a table's rows, and checks them against its layout.

use std::num::NonZero;

use super::Layout;
use crate::format::text::quoted;
use crate::plan::table::bytes::Decoding;
use crate::plan::table::cell::{Amount, key};
use crate::plan::table::columns::headers;
use crate::plan::table::rows::{Row, RowError, Rows, SplitOptions};
use crate::plan::table::{Role, TableError};

/// The limits on reading the rows of a text.
#[derive(Clone, Copy)]
pub(crate) struct ReadLimits {
    /// The length above which a text is refused.
    pub(crate) max_bytes: u64,
    /// The maximum number of threads to use, if the user set one.
    pub(crate) thread_limit: Option<NonZero<usize>>,
}

impl Layout {
    /// Calls `visit` with each row that is not empty, and returns what was assumed about the
    /// encoding.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be read or split into rows, or if `visit` fails.
    #[inline]
    pub(crate) fn read_rows(
        &self,
        rows: Rows<'_>,
        limits: ReadLimits,
        visit: impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<Decoding, TableError> {
        let ReadLimits { max_bytes, thread_limit } = limits;
        let options = SplitOptions { delimiter: self.delimiter(), max_bytes, thread_limit };
        rows.visit(options, visit).map_err(|error| match error {
            RowError::Unclosed { row, column } => {
                self.cell_error(row, column, "a quote is opened and never closed".into())
            }
            RowError::Other(error) => error,
        })
    }

    /// Returns whether `row` comes after any titles and header.
    #[inline]
    pub(crate) fn is_in_body(&self, row: &Row) -> bool {
        row.number >= self.outline.first_body_row
    }

    /// Returns whether `row` has headers for the places and the fare, in any order. These may be
    /// the table's own headers or the usual ones, such as `from,to,fare`.
    pub(crate) fn is_like_header(&self, row: &Row) -> bool {
        let has_header_of = |column: usize| {
            let header: String = key(self.header_of(column));
            !header.is_empty() && row.cells().any(|cell| key(cell) == header)
        };
        self.found_columns().all(has_header_of) || headers::is_usual_header(row)
    }

    /// Checks that a row of text has no more cells than the table. The table must not be a matrix.
    ///
    /// # Errors
    ///
    /// Fails if a delimiter inside one cell seems to have shifted the others, as in `A,B,1,234.50`.
    #[inline(always)]
    pub(crate) fn check_width(&self, row: &Row) -> Result<(), TableError> {
        if row.cells().len() <= self.outline.width || self.outline.is_sheet {
            return Ok(());
        }
        self.check_wide_row(row)
    }

    /// Checks a row that has more cells than the table, although the extra ones may be empty.
    fn check_wide_row(&self, row: &Row) -> Result<(), TableError> {
        let Some(column) = self.find_shifted_cell(row) else {
            return Ok(());
        };
        let width: usize = self.width();
        let cell: String = quoted(row.cell(column));
        let fault = if self.kind().is_list() {
            format!("{cell} is past the last column")
        } else {
            format!("found {cell} in a row of over {width} cells")
        };
        let message = format!("{fault}; a cell that holds the separator needs quotes");
        Err(self.cell_error(row.number, column, message))
    }

    /// Returns the column whose cell shows that a row with too many cells was split wrongly, or
    /// `None` if the row only ends in spare delimiters.
    fn find_shifted_cell(&self, row: &Row) -> Option<usize> {
        if row.width() > self.width() {
            return Some(row.width() - 1);
        }
        // Even if the extra cells are empty, the fare may have been cut in two. Under
        // `from,to,fare,note`, that has happened to `A,B,1,234.50,`.
        let fare_column: usize = self.columns_found_for(Role::Fare).next()?;
        let next_column: usize = fare_column + 1;
        if Amount::looks_like_amount(row.cell(next_column)) { Some(next_column) } else { None }
    }
}
