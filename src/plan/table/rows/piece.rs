//! Some whole lines of a long text, which any thread can split into rows.

use std::mem;
use std::ops::Range;

use super::row::{Delimiter, Row, Split, append};
use crate::Error;
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::bytes::Decoder;

/// A block of lines. If it starts inside a quoted cell, its rows are dropped and it is split again.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) text: String,
    /// How many bytes of that the `rows` came from.
    pub(super) split_bytes: usize,
    /// For each that is not empty: its number in the piece, and where its `cells` end.
    rows: Vec<(u32, u32)>,
    cells: Vec<Range<u32>>,
    /// It has the text of all the rows, and the cells of one at a time.
    row: Row,
}

impl Piece {
    /// Fills it with `rest` and the next block, and moves its last, unfinished line to `rest`. Says
    /// whether that block was the last.
    pub(super) fn fill(
        &mut self,
        decoder: &mut Decoder<'_>,
        rest: &mut String,
    ) -> Result<bool, TableError> {
        self.text.clear();
        append(&mut self.text, rest)?;
        let is_last = decoder.fill(&mut self.text)?;
        let end =
            self.text.rfind('\n').filter(|_| !is_last).map_or(self.text.len(), |last| last + 1);
        rest.clear();
        append(rest, &self.text[end..])?;
        self.text.truncate(end);
        Ok(is_last)
    }

    /// Splits it as far as nothing is amiss. It reports no errors: the rest is split again later.
    pub(super) fn split(&mut self, delimiter: Delimiter) {
        self.split_bytes = 0;
        self.rows.clear();
        self.cells.clear();
        self.row.text.clear();
        let (mut row, mut next) = (Row::default(), 0);
        for number in 1.. {
            let Ok(Split::Row(length)) = row.split(&self.text[next..], false, delimiter) else {
                break;
            };
            next += length;
            if row.width() > 0 {
                let Ok(()) = self.keep(&row, number) else { break };
                self.split_bytes = next;
            }
        }
    }

    #[inline(always)]
    fn keep(&mut self, row: &Row, number: u32) -> Result<(), Error> {
        let start = self.row.text.len() as u32;
        append(&mut self.row.text, &row.text)?;
        self.cells.make_room(row.cells.len())?;
        self.cells.extend(row.cells.iter().map(|cell| start + cell.start..start + cell.end));
        self.rows.try_push((number, self.cells.len() as u32))
    }

    /// Shows its rows to `visit`, numbered on from `number`, which becomes that of the last.
    #[inline(always)]
    pub(super) fn visit(
        &mut self,
        number: &mut u64,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let (before, mut start) = (*number, 0);
        for &(number_here, end) in &self.rows {
            let cells = &self.cells[mem::replace(&mut start, end) as usize..end as usize];
            self.row.cells.clear();
            self.row.cells.make_room(cells.len())?;
            self.row.cells.extend(cells.iter().cloned());
            *number = before + u64::from(number_here);
            self.row.number = *number;
            visit(&self.row)?;
        }
        Ok(())
    }
}
