//! The position of a cell in a sheet, and a rectangle of such positions.

/// The row and column of a cell, both counted from 0. Positions sort by row, and then by column.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Position {
    pub(super) row: u32,
    pub(super) column: u32,
}

/// `calamine` gives a position as a row and a column, in that order.
impl From<(u32, u32)> for Position {
    fn from(pair: (u32, u32)) -> Self {
        let (row, column) = pair;
        Position { row, column }
    }
}

/// A rectangle of cells, which includes both of its corners.
#[derive(Clone, Copy)]
pub(super) struct CellRange {
    /// The top left corner.
    pub(super) first: Position,
    /// The bottom right corner.
    pub(super) last: Position,
}

impl CellRange {
    /// Returns the range that holds only the cell at `position`.
    pub(super) fn single(position: Position) -> Self {
        CellRange { first: position, last: position }
    }

    /// Returns the range that starts at `first` and has this many `rows` and `columns`, both of
    /// which must be at least 1. The last row and column saturate at `u32::MAX`.
    pub(super) fn with_size(first: Position, rows: u32, columns: u32) -> Self {
        let last = Position {
            row: first.row.saturating_add(rows - 1),
            column: first.column.saturating_add(columns - 1),
        };
        CellRange { first, last }
    }

    pub(super) fn row_count(&self) -> u64 {
        u64::from(self.last.row - self.first.row) + 1
    }

    pub(super) fn column_count(&self) -> u64 {
        u64::from(self.last.column - self.first.column) + 1
    }
}

impl From<calamine::Dimensions> for CellRange {
    fn from(dimensions: calamine::Dimensions) -> Self {
        CellRange { first: dimensions.start.into(), last: dimensions.end.into() }
    }
}
