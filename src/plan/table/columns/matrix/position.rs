//! Describes where a matrix has its labels and its fares.
//!
//! A large matrix often repeats its labels on the right, below, or both:
//!
//! ```text
//!      SEA  BOS
//! SEA       120  SEA
//! BOS  110       BOS
//!      SEA  BOS
//! ```
//!
//! A row or a column is taken for repeated labels even if some of them are wrong. Those are refused
//! when their rows are read, because they show that the fares may be out of line.

use super::labels::{Labels, is_word, labels_of};
use crate::plan::table::cell::{Amount, key};
use crate::plan::table::columns::words::Words;
use crate::plan::table::rows::Row;

/// The smallest number of columns of fares in a matrix.
pub(super) const MIN_DESTINATIONS: usize = 2;

/// The position of a matrix's labels and fares. Columns are counted from 0.
#[derive(Clone, Copy)]
pub(crate) struct Matrix {
    /// The first of the one or two columns of labels down the side.
    pub(super) side_column: usize,
    /// The column of the origins, which is one of the columns down the side.
    pub(crate) origin_column: usize,
    /// The number of cells that the header lacks on the left: 1 if it has no cell for the corner,
    /// and otherwise 0.
    pub(crate) shift: usize,
    /// The first column of fares, which comes after one or two columns of labels.
    pub(crate) first_column: usize,
    /// The columns that repeat the labels down the side, if there are any.
    pub(crate) right_labels: Option<RightLabels>,
    /// The number of the first of the one or two rows of labels along the top.
    pub(super) first_header_row: u64,
    /// The number of the last of those rows.
    pub(in crate::plan::table::columns) last_header_row: u64,
}

/// A run of columns to the right of the fares that repeat the labels down the side. The run
/// includes both of its ends.
#[derive(Clone, Copy)]
pub(crate) struct RightLabels {
    pub(crate) first: usize,
    pub(crate) last: usize,
}

// The methods in this block are about the labels on the right.
impl Matrix {
    /// Returns whether `column` repeats the labels down the side.
    pub(crate) fn has_right_labels_in(&self, column: usize) -> bool {
        self.right_labels.is_some_and(|labels| (labels.first..=labels.last).contains(&column))
    }

    /// Returns whether the cell of `row` in `column` is the same as one of the row's own labels.
    pub(crate) fn repeats_own_label(&self, row: &Row, column: usize) -> bool {
        let label: String = key(row.cell(column));
        !label.is_empty() && self.side_cells(row).any(|own_label| key(own_label) == label)
    }

    /// Returns whether the last cell of `row` repeats one of its labels, and cannot be a fare.
    pub(crate) fn ends_with_own_label(&self, row: &Row) -> bool {
        let last_column: usize = row.width().saturating_sub(1);
        last_column >= self.first_column
            && is_word(row.cell(last_column))
            && self.repeats_own_label(row, last_column)
    }

    /// Finds the columns of `body` that repeat the labels down the side.
    pub(super) fn find_right_labels(&self, headers: &[&Row], body: &[&Row]) -> Option<RightLabels> {
        let side: Labels = labels_of(body.iter().flat_map(|row| self.side_cells(row)));
        let has_labels = |&column: &usize| self.is_column_of_labels(column, headers, body, &side);
        let width: usize = body.iter().map(|row| row.width()).max()?;
        let first: usize = (self.first_column + MIN_DESTINATIONS..width).find(has_labels)?;
        let last: usize = (first..width).take_while(has_labels).last()?;
        Some(RightLabels { first, last })
    }

    /// Returns whether at least half of `body` has one of the `side`'s labels in `column`.
    ///
    /// A column with a header of its own needs better evidence, as it may hold fares or the
    /// destinations of an ordinary table. Only a word that is the row's own label counts there.
    fn is_column_of_labels(
        &self,
        column: usize,
        headers: &[&Row],
        body: &[&Row],
        side: &Labels,
    ) -> bool {
        let above: Labels = labels_of(self.header_cells(headers, column));
        if !above.is_disjoint(side) {
            return false;
        }
        let corner: Labels = labels_of(headers.iter().flat_map(|row| self.side_cells(row)));
        let has_own_header = !above.is_subset(&corner);
        let has_label = |row: &Row| {
            let cell: &str = row.cell(column);
            if has_own_header {
                is_word(cell) && self.repeats_own_label(row, column)
            } else {
                side.contains(&key(cell))
            }
        };
        let label_count: usize = body.iter().filter(|row| has_label(row)).count();
        2 * label_count >= body.len()
    }

    /// Returns the cells of `row` in the columns down the side.
    fn side_cells<'a>(&self, row: &'a Row) -> impl Iterator<Item = &'a str> + use<'a> {
        (self.side_column..self.first_column).map(|column| row.cell(column))
    }
}

// The methods in this block are about the labels below.
impl Matrix {
    /// Returns the rows of labels along the top, out of all the `rows_above_body`.
    pub(crate) fn headers<'a>(&self, rows_above_body: &'a [Row]) -> Vec<&'a Row> {
        rows_above_body.iter().filter(|row| row.number >= self.first_header_row).collect()
    }

    /// Returns whether `row` holds labels from the `headers` in place of fares, in any order.
    pub(crate) fn is_row_of_labels(&self, row: &Row, headers: &[&Row]) -> bool {
        // Places may be numbered, but the numbers in a row that has an origin are fares.
        let is_origin = |cell: &str| !cell.is_empty() && !Words::of(cell).is_route();
        let cells = || self.columns_under_labels(row, headers).map(|column| row.cell(column));
        if cells().any(Amount::looks_like_amount) && self.side_cells(row).any(is_origin) {
            return false;
        }

        let top: Labels = labels_of(headers.iter().flat_map(|header| self.top_cells(header)));
        let cell_count: usize = cells().count();
        let label_count: usize = cells().filter(|cell| top.contains(&key(cell))).count();
        cell_count >= MIN_DESTINATIONS && 2 * label_count >= cell_count
    }

    /// Returns the columns in which a `row` of labels differs from all the `headers`.
    pub(crate) fn columns_with_wrong_labels(&self, row: &Row, headers: &[&Row]) -> Vec<usize> {
        let is_wrong = |&column: &usize| {
            let own_labels: Labels = labels_of(self.header_cells(headers, column));
            !own_labels.contains(&key(row.cell(column)))
        };
        self.columns_under_labels(row, headers).filter(is_wrong).collect()
    }

    /// Returns the cells of `header` that are above the columns of fares.
    pub(super) fn top_cells<'a>(&self, header: &'a Row) -> impl Iterator<Item = &'a str> {
        self.fare_columns(header).map(|column| header.cell(column - self.shift))
    }

    /// Returns the columns of fares, as far as `header` reaches.
    pub(super) fn fare_columns(&self, header: &Row) -> impl Iterator<Item = usize> {
        let columns = self.first_column..header.width() + self.shift;
        columns.filter(|&column| !self.has_right_labels_in(column))
    }

    /// Returns the columns of fares in which both `row` and one of the `headers` have something.
    fn columns_under_labels(&self, row: &Row, headers: &[&Row]) -> impl Iterator<Item = usize> {
        (self.first_column..row.width()).filter(|&column| {
            let has_label = self.header_cells(headers, column).any(|cell| !cell.is_empty());
            has_label && !self.has_right_labels_in(column) && !row.cell(column).is_empty()
        })
    }

    /// Returns the cell of each of the `headers` above `column`, which must be right of the side.
    fn header_cells<'a>(
        &self,
        headers: &[&'a Row],
        column: usize,
    ) -> impl Iterator<Item = &'a str> {
        headers.iter().map(move |header| header.cell(column - self.shift))
    }
}
