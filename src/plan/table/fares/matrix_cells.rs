//! The cells of a matrix, each with its two places.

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
    /// The flight's places, unless one of them is a spreadsheet's error.
    pub(super) ends: Option<Ends<u32>>,
}

pub(super) struct MatrixCells {
    matrix: Matrix,
    /// The number of each column's destination, up to the last that has one.
    destinations: Vec<Option<u32>>,
}

impl MatrixCells {
    pub(super) fn new(
        matrix: Matrix,
        layout: &Layout,

        places: &mut PlaceNumbers,
    ) -> Result<Self, TableError> {
        let mut destinations: Vec<Option<u32>> = Vec::new();
        for column in 0..layout.width() {
            let is_place = column >= matrix.first_column && !layout.is_ignored(column);
            destinations.try_push(
                places.number(End::To, if is_place { layout.header_of(column) } else { "" })?,
            )?;
        }
        destinations.truncate(destinations.iter().rposition(Option::is_some).unwrap_or(0) + 1);
        Ok(MatrixCells { matrix, destinations })
    }

    pub(super) fn reads(&self, column: usize) -> bool {
        column == self.matrix.origin_column
            || self.destinations.get(column).is_some_and(Option::is_some)
    }

    /// The columns in which `row` says something of a flight, and that flight's places.
    pub(super) fn cells(
        &self,
        row: &Row,
        layout: &Layout,
        places: &mut PlaceNumbers,
    ) -> Result<Vec<MatrixCell>, TableError> {
        let fault = |column: usize, message: &str| {
            Err(layout.cell_error(row.number, column, message.into()))
        };
        let (from, end) = (
            places.number(End::From, row.cell(self.matrix.origin_column))?,
            self.destinations.len(),
        );
        if matches!(layout.delimiter(), Delimiter::Spaces(_)) {
            // Spaces leave no empty cells, so a short row must stop at the diagonal.
            let diagonal = self.destinations.iter().position(|&to| to == from);
            if row.width() < end && !diagonal.is_some_and(|at| (at..=at + 1).contains(&row.width()))
            {
                return fault(
                    row.width(),
                    "spaces do not show which fares this row leaves out; write - for each",
                );
            }
        }
        let mut cells: Vec<MatrixCell> = Vec::new();
        for column in self.matrix.first_column..row.width() {
            let cell = row.cell(column);
            match (from, self.destinations.get(column).copied().flatten()) {
                _ if cell.is_empty() || layout.is_ignored(column) => {}
                _ if is_error(row.cell(self.matrix.origin_column))
                    || is_error(layout.header_of(column)) =>
                {
                    cells.try_push(MatrixCell { column, ends: None })?
                }
                // A note beside a sheet's table is in words, or stands apart.
                (None, _) | (_, None)
                    if layout.is_sheet() && (column > end || !Amount::looks_like_amount(cell)) => {}
                (None, _) => return fault(self.matrix.origin_column, "the origin is empty"),
                (_, None) => return fault(column, "this cell has no destination above it"),
                (Some(from), Some(to)) if from == to => {}
                (Some(from), Some(to)) => {
                    cells.try_push(MatrixCell { column, ends: Some(Ends { from, to }) })?
                }
            }
        }
        Ok(cells)
    }
}
