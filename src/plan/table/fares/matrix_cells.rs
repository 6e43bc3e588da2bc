//! Finds the origin and the destination of each cell in a matrix of fares.
//!
//! A matrix has a row for each origin and a column for each destination.

use crate::format::text::quoted;
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::cell::{Amount, is_error};
use crate::plan::table::columns::{Layout, Matrix};
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::places::PlaceNumbers;
use crate::plan::table::rows::{Delimiter, Row};

/// A cell of a matrix that says something about a flight.
pub(super) struct MatrixCell {
    pub(super) column: usize,
    /// The flight's places, or `None` if one of them is a spreadsheet's error, such as `#N/A`.
    pub(super) ends: Option<Ends<u32>>,
}

/// The columns of a matrix, with the destination of each.
pub(super) struct MatrixColumns {
    matrix: Matrix,
    /// The number of each column's destination, up to the last column that has one.
    destinations: Vec<Option<u32>>,
}

impl MatrixColumns {
    /// Reads the destinations from the matrix's header, and adds them to `places`.
    ///
    /// # Errors
    ///
    /// Fails if a place cannot be added, or if memory runs out.
    pub(super) fn new(
        matrix: Matrix,
        layout: &Layout,
        places: &mut PlaceNumbers,
    ) -> Result<Self, TableError> {
        let mut destinations: Vec<Option<u32>> = Vec::new();
        for column in 0..layout.width() {
            let has_fares = column >= matrix.first_column
                && !matrix.has_right_labels_in(column)
                && !layout.is_ignored(column);
            let name: &str = if has_fares { layout.header_of(column) } else { "" };
            let destination: Option<u32> = places.number(End::To, name)?;
            destinations.try_push(destination)?;
        }
        let last_column: usize = destinations.iter().rposition(Option::is_some).unwrap_or(0);
        destinations.truncate(last_column + 1);
        Ok(MatrixColumns { matrix, destinations })
    }

    /// Returns whether `column` has the origins, or the fares to some destination.
    pub(super) fn is_read(&self, column: usize) -> bool {
        column == self.matrix.origin_column || self.destination(column).is_some()
    }

    fn destination(&self, column: usize) -> Option<u32> {
        self.destinations.get(column).copied().flatten()
    }

    /// Returns whether `row` repeats the labels along the top, which are among the
    /// `rows_above_body`.
    ///
    /// # Errors
    ///
    /// Fails if the row holds labels, but one of them is not that of its column.
    pub(super) fn is_row_of_labels(
        &self,
        row: &Row,
        rows_above_body: &[Row],
        layout: &Layout,
    ) -> Result<bool, TableError> {
        let headers: Vec<&Row> = self.matrix.headers(rows_above_body);
        if !self.matrix.is_row_of_labels(row, &headers) {
            return Ok(false);
        }
        let wrong_columns: Vec<usize> = self.matrix.columns_with_wrong_labels(row, &headers);
        match wrong_columns.into_iter().find(|&column| !layout.is_ignored(column)) {
            Some(column) => {
                let label: String = quoted(row.cell(column));
                let message = format!("the label {label} differs from the one above its column");
                Err(layout.cell_error(row.number, column, message))
            }
            None => Ok(true),
        }
    }

    /// Returns the cells of `row` that say something about a flight, and adds the row's origin to
    /// `places`. The cell from a place to itself is left out.
    ///
    /// # Errors
    ///
    /// Fails if a cell has no origin or no destination, if it is unclear which column a cell is
    /// in, or if a label on the right is not that of the row.
    pub(super) fn cells(
        &self,
        row: &Row,
        layout: &Layout,
        places: &mut PlaceNumbers,
    ) -> Result<Vec<MatrixCell>, TableError> {
        let error = |column: usize, message: &str| -> TableError {
            layout.cell_error(row.number, column, message.into())
        };
        let origin_name: &str = row.cell(self.matrix.origin_column);
        let origin: Option<u32> = places.number(End::From, origin_name)?;
        // Spaces cannot mark an empty cell, so a missing fare would shift the fares after it.
        if matches!(layout.delimiter(), Delimiter::Spaces(_)) && self.lacks_cells(row, origin) {
            let message = "spaces do not show which fares this row leaves out; write - for each";
            return Err(error(row.width(), message));
        }
        if self.has_early_label(row) {
            let message = "this label is left of the others, so the row lacks a cell";
            return Err(error(row.width() - 1, message));
        }

        let mut cells: Vec<MatrixCell> = Vec::new();
        for column in self.matrix.first_column..row.width() {
            let text: &str = row.cell(column);
            if text.is_empty() || layout.is_ignored(column) {
                continue;
            }
            if self.matrix.has_right_labels_in(column) {
                self.check_right_label(row, column, layout)?;
                continue;
            }
            if is_error(origin_name) || is_error(layout.header_of(column)) {
                cells.try_push(MatrixCell { column, ends: None })?;
                continue;
            }
            let known_ends = Ends { from: origin, to: self.destination(column) };
            if let Some(ends) = known_ends.transpose() {
                if ends.from != ends.to {
                    cells.try_push(MatrixCell { column, ends: Some(ends) })?;
                }
                continue;
            }

            // A cell that lacks a place is allowed only as a note beside a table in a workbook.
            if layout.is_sheet() && self.looks_like_note(text, column) {
                continue;
            }
            if origin.is_none() {
                return Err(error(self.matrix.origin_column, "the origin is empty"));
            }
            return Err(error(column, "this cell has no destination above it"));
        }
        Ok(cells)
    }

    /// Checks that the cell of `row` in a `column` of labels on the right repeats the row's own.
    fn check_right_label(
        &self,
        row: &Row,
        column: usize,
        layout: &Layout,
    ) -> Result<(), TableError> {
        let label: &str = row.cell(column);
        let origin: &str = row.cell(self.matrix.origin_column);
        let is_note = layout.is_sheet() && origin.is_empty();
        if is_note || is_error(origin) || self.matrix.repeats_own_label(row, column) {
            return Ok(());
        }
        let message = format!(
            "the label {} differs from its row's origin, {}",
            quoted(label),
            quoted(origin)
        );
        Err(layout.cell_error(row.number, column, message))
    }

    /// Returns whether `row` ends with its labels, but they start in the last column of fares or
    /// earlier.
    fn has_early_label(&self, row: &Row) -> bool {
        let Some(labels) = self.matrix.right_labels else {
            return false;
        };
        let starts_early =
            row.width() <= labels.first || self.matrix.repeats_own_label(row, labels.first - 1);
        row.width() <= labels.last && starts_early && self.matrix.ends_with_own_label(row)
    }

    /// Returns whether `row` is shorter than the header. A row may end just before or just after
    /// the diagonal, as the rows of a triangular matrix do, unless labels follow the fares.
    fn lacks_cells(&self, row: &Row, origin: Option<u32>) -> bool {
        if let Some(labels) = self.matrix.right_labels {
            return row.width() <= labels.last;
        }
        let diagonal = self.destinations.iter().position(|&destination| destination == origin);
        let ends_at_diagonal =
            diagonal.is_some_and(|column| row.width() == column || row.width() == column + 1);
        row.width() < self.destinations.len() && !ends_at_diagonal
    }

    /// Returns whether a cell with `text` in `column` is more likely a note than a fare. A note is
    /// in words, or is at least one column apart from the matrix.
    fn looks_like_note(&self, text: &str, column: usize) -> bool {
        column > self.destinations.len() || !Amount::looks_like_amount(text)
    }
}
