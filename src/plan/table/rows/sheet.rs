//! The rows of one sheet, in memory that follows the cells that it fills.

use super::row::Row;
use crate::limits::MAX_WORKBOOK_BYTES;
use crate::memory::{Grow, Headroom};
use crate::plan::table::cell::Value;
use crate::plan::table::{Limit, Refusal, TableError};

struct Cell {
    /// Its row and its column, from 0.
    at: (u32, u32),
    text: Box<str>,
    value: Value,
}

#[derive(Default)]
pub(crate) struct Sheet {
    cells: Vec<Cell>,
    /// About how long it would be as text.
    bytes: u64,
    headroom: Headroom,
    /// How many of the cells have been read, and their last row.
    read: usize,
    row: Row,
}

impl Sheet {
    pub(super) fn add(
        &mut self,
        at: (u32, u32),
        text: String,
        value: Value,
    ) -> Result<(), TableError> {
        let last = self.cells.last().map(|last| last.at);
        if last >= Some(at) {
            return Err(Refusal::DamagedWorkbook("its cells are out of order".into()).into());
        }
        let gap = at.1 - last.filter(|last| last.0 == at.0).map_or(0, |last| last.1);
        self.bytes += u64::from(gap) + text.len() as u64 + 2;
        within_limit(self.bytes)?;
        self.headroom.spend(text.len() + 32)?;
        Ok(self.cells.try_push(Cell { at, text: text.into(), value })?)
    }

    pub(super) fn bytes(&self) -> u64 {
        self.bytes
    }

    pub(super) fn peek(&self, mut bytes: usize) -> impl Iterator<Item = Row> {
        let rows = self.cells.chunk_by(is_beside).map_while(move |cells| {
            let row = row(cells).ok().filter(|_| bytes > 0)?;
            bytes = bytes.saturating_sub(row.cells().map(|cell| cell.len() + 1).sum());
            Some(row)
        });
        rows.filter(|row| row.width() > 0)
    }

    pub(super) fn advance(&mut self) -> Result<Option<&Row>, TableError> {
        for cells in self.cells[self.read..].chunk_by(is_beside) {
            (self.row, self.read) = (row(cells)?, self.read + cells.len());
            if self.row.width() > 0 {
                return Ok(Some(&self.row));
            }
        }
        Ok(None)
    }
}

fn is_beside(one: &Cell, other: &Cell) -> bool {
    one.at.0 == other.at.0
}

fn row(cells: &[Cell]) -> Result<Row, TableError> {
    let mut row = Row::empty(u64::from(cells[0].at.0) + 1);
    cells.iter().try_for_each(|cell| row.push(cell.at.1 as usize, &cell.text, cell.value))?;
    Ok(row)
}

pub(super) fn within_limit(bytes: u64) -> Result<(), Refusal> {
    if bytes > MAX_WORKBOOK_BYTES { Err(Refusal::OverLimit(Limit::Workbook)) } else { Ok(()) }
}
