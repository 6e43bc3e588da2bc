//! Stores the cells of one sheet, and gives them back as rows.
//!
//! Only the cells that have a value are stored, and a repeated or merged cell is stored once. So
//! the memory that a sheet uses depends on its number of values, however far apart they are.

use std::collections::HashSet;

use calamine::SheetVisible;

use super::cell::CellContent;
use super::error::{check_size, damaged};
use super::merged::MergedRanges;
use super::position::{CellRange, Position};
use crate::memory::{Grow, Headroom};
use crate::plan::table::cell::Value;
use crate::plan::table::rows::row::{MergedCell, Row};
use crate::plan::table::{Refusal, TableError};

/// The largest number of columns in a sheet. No spreadsheet has more, and a limit is needed because
/// a [`Row`] takes memory for every column up to its last.
const MAX_COLUMNS: u32 = 1 << 16;

/// The bytes of memory that are allowed for each stored cell, on top of its text.
const CELL_MEMORY_OVERHEAD: usize = 64;

/// The bytes that are counted for each cell of a sheet as text, on top of the cell's own text.
const CELL_TEXT_OVERHEAD: u64 = 2;

/// The facts about a sheet that are known before it is read.
#[derive(Clone)]
pub(crate) struct SheetInfo {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
}

impl From<&calamine::Sheet> for SheetInfo {
    fn from(sheet: &calamine::Sheet) -> Self {
        SheetInfo { name: sheet.name.clone(), is_hidden: sheet.visible != SheetVisible::Visible }
    }
}

/// One value, which fills every position of its range.
struct Cell {
    range: CellRange,
    text: Box<str>,
    value: Value,
    is_merged: bool,
}

impl Cell {
    /// Returns the approximate length of the cell's range as text, if `gap` empty cells come before
    /// it in each of its rows.
    fn text_bytes(&self, gap: u32) -> u64 {
        let bytes_per_cell = self.text.len() as u64 + CELL_TEXT_OVERHEAD;
        let bytes_per_row = u64::from(gap) + self.range.column_count() * bytes_per_cell;
        self.range.row_count().saturating_mul(bytes_per_row)
    }
}

/// A run of hidden rows, which includes both of its ends. Rows are counted from 0.
struct HiddenRows {
    first: u32,
    last: u32,
}

/// One column of a row, with the cell that fills it.
struct FilledColumn<'a> {
    column: u32,
    cell: &'a Cell,
}

/// The progress of one pass over a sheet's rows.
#[derive(Default)]
struct RowCursor {
    /// The next row to read, counted from 0.
    row: u32,
    /// The index of the first cell that starts in that row or later.
    next_cell: usize,
    /// The indices of the earlier cells whose ranges may reach that row, in order.
    active_cells: Vec<usize>,
}

/// The cells of one sheet of a workbook.
///
/// A format's reader first adds all the cells in order, and must then call [`Sheet::merge`], even
/// if no range is merged. After that, [`Sheet::peek`] and [`Sheet::advance`] give the rows.
#[derive(Default)]
pub(crate) struct Sheet {
    /// The cells, in order of their first positions.
    cells: Vec<Cell>,
    /// The columns that have a value of their own, and not only that of a merged cell.
    used_columns: HashSet<u32>,
    /// The runs of hidden rows, in order.
    hidden_rows: Vec<HiddenRows>,
    /// The approximate length of the sheet as text.
    text_bytes: u64,
    /// Checks in advance that there is memory for the cells' text, whose allocation cannot report a
    /// failure.
    headroom: Headroom,
    /// The progress of [`Sheet::advance`].
    cursor: RowCursor,
    /// The row that [`Sheet::advance`] returned last.
    current_row: Row,
}

// The methods in this block build a sheet.
impl Sheet {
    /// Adds a cell whose `content` is repeated throughout `range`.
    ///
    /// # Errors
    ///
    /// Fails if the range does not start after that of the previous cell, if it lies outside any
    /// sheet, or if the sheet grows too large for the size limit or for memory.
    pub(super) fn add(&mut self, range: CellRange, content: CellContent) -> Result<(), TableError> {
        let CellRange { first, last } = range;
        let previous: Option<Position> = self.cells.last().map(|cell| cell.range.first);
        if previous.is_some_and(|previous| previous >= first) {
            return Err(damaged("its cells are out of order"));
        }
        if last.column >= MAX_COLUMNS || last.row == u32::MAX {
            let number = row_number(first.row);
            return Err(damaged(format!("row {number} has a cell outside any sheet")));
        }

        self.headroom.spend(content.text.len() + CELL_MEMORY_OVERHEAD)?;
        let gap = match previous {
            Some(previous) if previous.row == first.row => first.column - previous.column,
            _ => first.column,
        };
        let cell =
            Cell { range, text: content.text.into(), value: content.value, is_merged: false };
        self.add_text_bytes(cell.text_bytes(gap))?;
        self.cells.try_push(cell)?;
        Ok(())
    }

    /// Hides the rows from `first` to `last` inclusive, which must come after any other hidden
    /// rows.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(super) fn hide_rows(&mut self, first: u32, last: u32) -> Result<(), TableError> {
        self.hidden_rows.try_push(HiddenRows { first, last })?;
        Ok(())
    }

    /// Merges the cells in each of `ranges`, and drops the values that this hides. Every cell must
    /// have been added already.
    ///
    /// # Errors
    ///
    /// Fails if the repeated text takes the sheet over the size limit.
    pub(super) fn merge(&mut self, mut ranges: Vec<CellRange>) -> Result<(), TableError> {
        ranges.sort_unstable_by_key(|range| range.first);
        let mut merged = MergedRanges::new(&ranges);
        self.cells.retain(|cell| !merged.hides(cell.range));
        for cell in &self.cells {
            self.used_columns.extend(cell.range.first.column..=cell.range.last.column);
        }
        ranges.into_iter().try_for_each(|range| self.fill(range))
    }

    /// Makes the first cell of a merged `range` fill the range, as far as the sheet's last row. A
    /// cell that is alone in its row is a title, and is not repeated along that row.
    fn fill(&mut self, range: CellRange) -> Result<(), TableError> {
        let Some(index) = self.index_of(range.first) else {
            return Ok(());
        };
        let Some(final_cell) = self.cells.last() else {
            return Ok(());
        };
        let last_row = range.last.row.min(final_cell.range.last.row);
        let last_column = if self.is_alone_in_row(index) {
            range.first.column
        } else {
            range.last.column.min(MAX_COLUMNS)
        };

        let cell = &mut self.cells[index];
        cell.is_merged = true;
        cell.range.last.row = cell.range.last.row.max(last_row);
        cell.range.last.column = cell.range.last.column.max(last_column);
        let text_bytes = cell.text_bytes(range.first.column);
        self.add_text_bytes(text_bytes)?;
        Ok(())
    }

    /// Marks the cells at `formulas` as never calculated, unless one of them has a result other
    /// than empty text or 0.
    pub(super) fn mark_uncalculated(&mut self, formulas: &[Position]) {
        let indices: Vec<usize> =
            formulas.iter().filter_map(|&position| self.index_of(position)).collect();
        let lacks_result = |&index: &usize| matches!(&*self.cells[index].text, "" | "0");
        if !indices.iter().all(lacks_result) {
            return;
        }
        for index in indices {
            let content = CellContent::uncalculated();
            self.cells[index].text = content.text.into();
            self.cells[index].value = content.value;
        }
    }

    /// Returns the columns in which a cell with a number starts.
    pub(super) fn numeric_columns(&self) -> HashSet<u32> {
        let numbers = self.cells.iter().filter(|cell| cell.value.number().is_some());
        numbers.map(|cell| cell.range.first.column).collect()
    }

    /// Adds `bytes` to the sheet's length as text, and checks the total against the size limit.
    fn add_text_bytes(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.text_bytes = self.text_bytes.saturating_add(bytes);
        check_size(self.text_bytes)
    }

    /// Returns the index of the cell that starts at `position`.
    fn index_of(&self, position: Position) -> Option<usize> {
        self.cells.binary_search_by_key(&position, |cell| cell.range.first).ok()
    }

    /// Returns whether the cell at `index` is the only one that starts in its row.
    fn is_alone_in_row(&self, index: usize) -> bool {
        let row = self.cells[index].range.first.row;
        let has_cell_before = index > 0 && self.starts_in_row(index - 1, row);
        let has_cell_after = self.starts_in_row(index + 1, row);
        !has_cell_before && !has_cell_after
    }

    /// Returns whether there is a cell at `index`, and it starts in `row`.
    fn starts_in_row(&self, index: usize, row: u32) -> bool {
        self.cells.get(index).is_some_and(|cell| cell.range.first.row == row)
    }
}

// The methods in this block read a finished sheet.
impl Sheet {
    /// Returns the approximate length of the sheet as text.
    pub(in crate::plan::table::rows) fn bytes(&self) -> u64 {
        self.text_bytes
    }

    /// Returns the rows in about the first `bytes` of the sheet as text, and leaves them to be read
    /// again. The rows end early if memory runs out.
    pub(in crate::plan::table::rows) fn peek(&self, bytes: usize) -> impl Iterator<Item = Row> {
        let mut cursor = RowCursor::default();
        let mut bytes_left = bytes;
        std::iter::from_fn(move || {
            if bytes_left == 0 {
                return None;
            }
            let Ok(Some(row)) = self.next_row(&mut cursor) else {
                return None;
            };
            let row_bytes: usize = row.cells().map(|cell| cell.len() + 1).sum();
            bytes_left = bytes_left.saturating_sub(row_bytes);
            Some(row)
        })
    }

    /// Returns the next row that is not empty, or `None` at the end of the sheet.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub(in crate::plan::table::rows) fn advance(&mut self) -> Result<Option<&Row>, TableError> {
        let mut cursor = std::mem::take(&mut self.cursor);
        let Some(row) = self.next_row(&mut cursor)? else {
            return Ok(None);
        };
        self.cursor = cursor;
        self.current_row = row;
        Ok(Some(&self.current_row))
    }

    /// Returns the first row at or after `cursor` that is not empty, and moves the cursor past it.
    fn next_row(&self, cursor: &mut RowCursor) -> Result<Option<Row>, TableError> {
        loop {
            cursor.active_cells.retain(|&index| self.cells[index].range.last.row >= cursor.row);
            if cursor.active_cells.is_empty() {
                // No earlier cell reaches this row, so every row before the next cell is empty.
                let Some(next_cell) = self.cells.get(cursor.next_cell) else {
                    return Ok(None);
                };
                cursor.row = next_cell.range.first.row;
            }
            while self.starts_in_row(cursor.next_cell, cursor.row) {
                cursor.active_cells.try_push(cursor.next_cell)?;
                cursor.next_cell += 1;
            }

            let row = self.build_row(cursor)?;
            cursor.row += 1;
            if row.width() > 0 {
                return Ok(Some(row));
            }
        }
    }

    /// Builds the row at `cursor`, whose active cells must be exactly those that reach that row.
    fn build_row(&self, cursor: &RowCursor) -> Result<Row, TableError> {
        let filled_columns = self.filled_columns(&cursor.active_cells)?;
        let mut row = Row::empty(row_number(cursor.row));
        row.is_hidden = self.is_row_hidden(cursor.row);
        for FilledColumn { column, cell } in filled_columns {
            let column = column as usize;
            row.push(column, &cell.text, cell.value)?;
            let first_row = cell.range.first.row;
            if cell.is_merged && first_row < cursor.row {
                row.merged_above
                    .try_push(MergedCell { column, first_row: row_number(first_row) })?;
            }
        }
        Ok(row)
    }

    /// Returns the used columns that the cells at `indices` fill, from left to right. Where cells
    /// overlap, a merged one fills the column, or else the one that starts last.
    fn filled_columns(&self, indices: &[usize]) -> Result<Vec<FilledColumn<'_>>, TableError> {
        let mut filled_columns: Vec<FilledColumn<'_>> = Vec::new();
        // The last cell is listed first, so that the stable sort and the deduplication keep it.
        for &index in indices.iter().rev() {
            let cell = &self.cells[index];
            for column in cell.range.first.column..=cell.range.last.column {
                if self.used_columns.contains(&column) {
                    filled_columns.try_push(FilledColumn { column, cell })?;
                }
            }
        }
        filled_columns.sort_by_key(|filled| (filled.column, !filled.cell.is_merged));
        filled_columns.dedup_by_key(|filled| filled.column);
        Ok(filled_columns)
    }

    fn is_row_hidden(&self, row: u32) -> bool {
        let index = self.hidden_rows.partition_point(|run| run.last < row);
        self.hidden_rows.get(index).is_some_and(|run| run.first <= row)
    }
}

/// Converts a `row` that is counted from 0 into the number that a spreadsheet shows for it.
fn row_number(row: u32) -> u64 {
    u64::from(row) + 1
}
