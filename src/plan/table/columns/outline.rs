//! Describes where a table's header, its values and its needed columns are.

use super::first_rows::ColumnRole;
use super::matrix::Matrix;
use crate::plan::table::Role;
use crate::plan::table::pairs::Ends;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row};

/// The shape of a table, which says what each of its rows stands for.
pub(crate) enum Shape {
    /// The table has a row for each fare.
    Fares(FareColumns),
    /// The table has a row for each origin, and a column for each destination.
    Matrix(Matrix),
    /// The table has a row for each traveller, or for each hotel.
    List,
}

/// The needed columns of a table that has a row for each fare, counted from 0.
pub(crate) struct FareColumns {
    pub(crate) places: Ends<usize>,
    /// The columns of fares, of which there is at least one. The lowest fare in a row counts.
    pub(crate) fares: Vec<usize>,
}

/// The facts about a table that are settled as soon as its header is found.
pub(super) struct Outline {
    pub(super) kind: TableKind,
    pub(super) shape: Shape,
    pub(super) delimiter: Delimiter,
    /// Whether the table is a sheet of a workbook, in which case the delimiter means nothing.
    pub(super) is_sheet: bool,
    pub(super) header: Option<Row>,
    /// The columns that were found along with the header. The needed ones come first, in order.
    pub(super) found: Vec<ColumnRole>,
    /// The number of the first row after any titles and header.
    pub(super) first_body_row: u64,
    /// The number of cells that a row may have.
    pub(super) width: usize,
    /// The highest number by which an option can name a column.
    pub(super) max_column_number: usize,
    /// Whether a row that starts with `#` is a comment even if it has a valid fare.
    pub(super) always_skips_comments: bool,
    /// The home in the first row of a list of travellers, if that row may really be a header. This
    /// is in doubt only if the list's roles are given by number.
    pub(super) possible_header: Option<String>,
}

impl Outline {
    /// Returns the columns that were found for `role`.
    pub(super) fn columns_found_for(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        self.found.iter().filter(move |found| found.role == role).map(|found| found.column)
    }

    /// Returns the header above `column`, which may be empty.
    pub(super) fn header_of(&self, column: usize) -> &str {
        let Some(header) = &self.header else { return "" };
        match column.checked_sub(self.header_shift()) {
            Some(cell_index) => header.cell(cell_index),
            None => "",
        }
    }

    /// Returns the columns that have `name` for their header, or else the one with that number.
    pub(super) fn columns_named(&self, name: &str) -> Vec<usize> {
        if let Some(header) = &self.header {
            let cells: Vec<usize> = header.columns_with(name);
            if !cells.is_empty() {
                return cells.into_iter().map(|cell| cell + self.header_shift()).collect();
            }
        }
        match name.trim().parse::<usize>() {
            Ok(number) if (1..=self.max_column_number).contains(&number) => vec![number - 1],
            _ => Vec::new(),
        }
    }

    /// Returns the number of cells that the header lacks on the left, as a matrix's header may.
    fn header_shift(&self) -> usize {
        match self.shape {
            Shape::Matrix(matrix) => matrix.shift,
            Shape::Fares(_) | Shape::List => 0,
        }
    }
}
