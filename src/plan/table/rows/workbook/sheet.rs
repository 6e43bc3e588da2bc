//! The rows of one sheet, in memory that follows the cells that it fills.

use std::collections::HashSet;

use super::cell::Shown;
use super::xml::damaged;
use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::cell::Value;
use crate::plan::table::rows::Row;
use crate::plan::table::{Limit, Refusal, TableError};

/// No spreadsheet has more, and a row takes memory for all up to its last.
const MOST_COLUMNS: u32 = 1 << 16;

/// A row and a column, from 0.
pub(super) type At = (u32, u32);

/// One value, for every place from `at` to `last`.
struct Cell {
    at: At,
    last: At,
    text: Box<str>,
    value: Value,
    is_merged: bool,
}

/// How far the rows have been read.
#[derive(Default)]
struct Cursor {
    row: u32,
    /// The first cell that starts in that row or later, and the earlier ones that may reach it.
    next: usize,
    open: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Sheet {
    /// In order of where they start.
    cells: Vec<Cell>,
    /// The columns that have a value of their own, and not only that of a merged cell.
    columns: HashSet<u32>,
    /// The first and the last of each run of hidden rows, from 0 and in order.
    hidden: Vec<[u32; 2]>,
    /// About how long it would be as text.
    bytes: u64,
    headroom: Headroom,
    cursor: Cursor,
    row: Row,
}

impl Sheet {
    pub(super) fn add(&mut self, at: At, last: At, (text, value): Shown) -> Result<(), TableError> {
        let before = self.cells.last().map(|before| before.at);
        if before >= Some(at) {
            return Err(damaged("its cells are out of order"));
        } else if last.1 >= MOST_COLUMNS || last.0 == u32::MAX {
            return Err(damaged(format!(
                "row {} has a cell outside any sheet",
                u64::from(at.0) + 1
            )));
        }
        self.headroom.spend(text.len() + 64)?;
        self.columns.extend(at.1..=last.1);
        let gap = at.1 - before.filter(|before| before.0 == at.0).map_or(0, |before| before.1);
        let cell = Cell { at, last, text: text.into(), value, is_merged: false };
        self.grow(cell.bytes(gap))?;
        Ok(self.cells.try_push(cell)?)
    }

    /// Hides the rows from `first` to `last`, which come after any others that are hidden.
    pub(super) fn hide(&mut self, first: u32, last: u32) -> Result<(), TableError> {
        Ok(self.hidden.try_push([first, last])?)
    }

    /// The columns that have a number.
    pub(super) fn numeric_columns(&self) -> HashSet<u32> {
        let numbers = self.cells.iter().filter(|it| matches!(it.value, Value::Number { .. }));
        numbers.map(|it| it.at.1).collect()
    }

    fn grow(&mut self, bytes: u64) -> Result<(), Refusal> {
        self.bytes = self.bytes.saturating_add(bytes);
        within_limit(self.bytes)
    }

    fn find(&self, at: At) -> Option<usize> {
        self.cells.binary_search_by_key(&at, |cell| cell.at).ok()
    }

    /// Lets the cell `at` fill its range. One that is alone in its row is a title, and is not
    /// repeated along it. Every cell has been added.
    pub(super) fn merge(&mut self, at: At, last: At) -> Result<(), TableError> {
        let (Some(index), Some(end)) = (self.find(at), self.cells.last()) else { return Ok(()) };
        let is_beside = |other: Option<usize>| {
            other.and_then(|it| self.cells.get(it)).is_some_and(|it| it.at.0 == at.0)
        };
        let is_title = !is_beside(index.checked_sub(1)) && !is_beside(Some(index + 1));
        let last = (last.0.min(end.last.0), if is_title { at.1 } else { last.1.min(MOST_COLUMNS) });
        let cell = &mut self.cells[index];
        cell.is_merged = true;
        cell.last = (cell.last.0.max(last.0), cell.last.1.max(last.1));
        let bytes = cell.bytes(at.1);
        Ok(self.grow(bytes)?)
    }

    /// Marks `formulas` as never worked out, if none of them has more than a blank or 0 for a result.
    pub(super) fn mark_unworked(&mut self, formulas: &[At]) {
        let found: Vec<usize> = formulas.iter().filter_map(|&at| self.find(at)).collect();
        if found.iter().all(|&index| matches!(&*self.cells[index].text, "" | "0")) {
            for index in found {
                (self.cells[index].text, self.cells[index].value) = ("0".into(), Value::Unworked);
            }
        }
    }

    pub(in crate::plan::table::rows) fn bytes(&self) -> u64 {
        self.bytes
    }

    pub(in crate::plan::table::rows) fn peek(&self, mut bytes: usize) -> impl Iterator<Item = Row> {
        let mut cursor = Cursor::default();
        std::iter::from_fn(move || {
            let row = self.next(&mut cursor).ok()?.filter(|_| bytes > 0)?;
            bytes = bytes.saturating_sub(row.cells().map(|cell| cell.len() + 1).sum());
            Some(row)
        })
    }

    pub(in crate::plan::table::rows) fn advance(&mut self) -> Result<Option<&Row>, TableError> {
        let mut cursor = std::mem::take(&mut self.cursor);
        let Some(row) = self.next(&mut cursor)? else { return Ok(None) };
        (self.row, self.cursor) = (row, cursor);
        Ok(Some(&self.row))
    }

    /// The next row that is not empty.
    fn next(&self, cursor: &mut Cursor) -> Result<Option<Row>, TableError> {
        loop {
            cursor.open.retain(|&index| self.cells[index].last.0 >= cursor.row);
            if cursor.open.is_empty() {
                let Some(cell) = self.cells.get(cursor.next) else { return Ok(None) };
                cursor.row = cell.at.0;
            }
            while self.cells.get(cursor.next).is_some_and(|cell| cell.at.0 == cursor.row) {
                cursor.open.try_push(cursor.next)?;
                cursor.next += 1;
            }
            // Where cells overlap, the one that starts last counts.
            let cells = cursor.open.iter().rev().map(|&index| &self.cells[index]);
            let filled =
                cells.flat_map(|cell| (cell.at.1..=cell.last.1).map(move |column| (column, cell)));
            let mut filled =
                memory::collect(filled.filter(|(column, _)| self.columns.contains(column)))?;
            filled.sort_by_key(|&(column, _)| column);
            filled.dedup_by_key(|&mut (column, _)| column);
            let mut row = Row::empty(u64::from(cursor.row) + 1);
            let hidden = self.hidden.get(self.hidden.partition_point(|it| it[1] < cursor.row));
            row.is_hidden = hidden.is_some_and(|it| it[0] <= cursor.row);
            for (column, cell) in filled {
                row.push(column as usize, &cell.text, cell.value)?;
                if cell.is_merged && cell.at.0 < cursor.row {
                    row.merged_above.try_push((column as usize, u64::from(cell.at.0) + 1))?;
                }
            }
            cursor.row += 1;
            if row.width() > 0 {
                return Ok(Some(row));
            }
        }
    }
}

impl Cell {
    /// How long it would be as text, with `gap` empty cells before it in each row.
    fn bytes(&self, gap: u32) -> u64 {
        let [rows, columns] =
            [self.last.0 - self.at.0, self.last.1 - self.at.1].map(|more| u64::from(more) + 1);
        rows.saturating_mul(u64::from(gap) + columns * (self.text.len() as u64 + 2))
    }
}

pub(super) fn within_limit(bytes: u64) -> Result<(), Refusal> {
    if bytes > MAX_WORKBOOK_BYTES { Err(Refusal::OverLimit(Limit::Workbook)) } else { Ok(()) }
}
