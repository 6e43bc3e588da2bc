//! Holds a piece of a long text, which any thread can split into rows.
//!
//! A piece is split on the guess that it starts at the start of a row. The guess is wrong if, for
//! example, the piece starts inside a quoted cell of several lines. The reading thread can tell,
//! because the earlier text then ends in an unfinished row. It ignores the piece's rows, and splits
//! the piece's text again itself.

use std::ops::Range;

use super::row::{Row, append};
use super::split::{Delimiter, Split, TextEnd};
use crate::Error;
use crate::memory::Grow;
use crate::plan::table::TableError;
use crate::plan::table::bytes::Decoder;

/// A block of lines, and the rows that were split from it.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) text: String,
    /// The number of bytes at the start of `text` that were split into `rows`.
    pub(super) split_bytes: usize,
    /// The rows that are not empty.
    rows: Vec<StoredRow>,
    /// The cells of all the rows, in order, as ranges of the string in `shared_row`.
    cells: Vec<Range<u32>>,
    /// The `Row` that stands for each of the rows in turn. Its string holds the text of all the
    /// rows, so that only the ranges of the cells are copied to move on to the next row.
    shared_row: Row,
}

/// The position of one row in a [`Piece`].
struct StoredRow {
    /// The row's number within the piece, counted from 1 with the empty rows included.
    number: u32,
    /// The index in [`Piece::cells`] just past the row's last cell. The next row starts there.
    cells_end: u32,
}

impl Piece {
    /// Replaces the piece's text with `unfinished_line` and the next block from `decoder`. Returns
    /// whether that block was the last.
    ///
    /// The text after the last newline is moved to `unfinished_line`, to start the next piece. If
    /// the block is the last or there is no newline, the piece keeps all its text.
    pub(super) fn fill(
        &mut self,
        decoder: &mut Decoder<'_>,
        unfinished_line: &mut String,
    ) -> Result<bool, TableError> {
        self.text.clear();
        append(&mut self.text, unfinished_line)?;
        unfinished_line.clear();

        let is_last_block = decoder.fill(&mut self.text)?;
        if !is_last_block && let Some(last_newline) = self.text.rfind('\n') {
            let end = last_newline + 1;
            append(unfinished_line, &self.text[end..])?;
            self.text.truncate(end);
        }
        Ok(is_last_block)
    }

    /// Splits the piece's text into rows, up to the first that is unfinished or cannot be split.
    ///
    /// No errors are reported here. The reading thread splits the remaining text again, and so
    /// finds any error itself.
    pub(super) fn split(&mut self, delimiter: Delimiter) {
        self.split_bytes = 0;
        self.rows.clear();
        self.cells.clear();
        self.shared_row.text.clear();

        let mut row = Row::default();
        let mut position: usize = 0;
        for number in 1.. {
            let split = row.split(&self.text[position..], TextEnd::MoreMayFollow, delimiter);
            let Ok(Split::Complete { length }) = split else {
                break;
            };
            position += length;
            if row.width() > 0 {
                if self.store(&row, number).is_err() {
                    break;
                }
                // Empty rows after the last stored row stay outside `split_bytes`, so that the
                // reading thread still counts them.
                self.split_bytes = position;
            }
        }
    }

    /// Stores a copy of `row`, which has this `number` within the piece.
    #[inline(always)]
    fn store(&mut self, row: &Row, number: u32) -> Result<(), Error> {
        let offset = self.shared_row.text.len() as u32;
        append(&mut self.shared_row.text, &row.text)?;

        let shifted_cells = row.cells.iter().map(|cell| offset + cell.start..offset + cell.end);
        self.cells.make_room(row.cells.len())?;
        self.cells.extend(shifted_cells);
        self.rows.try_push(StoredRow { number, cells_end: self.cells.len() as u32 })
    }

    /// Calls `visit` with each of the piece's rows, in order.
    ///
    /// `last_row_number` must be the number of the row before the piece. It is advanced to the
    /// number of each row that is visited.
    #[inline(always)]
    pub(super) fn visit(
        &mut self,
        last_row_number: &mut u64,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let rows_before_piece: u64 = *last_row_number;
        let mut cells_start: usize = 0;
        for stored in &self.rows {
            let cells_end = stored.cells_end as usize;
            let cells = &self.cells[cells_start..cells_end];
            cells_start = cells_end;

            self.shared_row.cells.clear();
            self.shared_row.cells.make_room(cells.len())?;
            self.shared_row.cells.extend(cells.iter().cloned());
            *last_row_number = rows_before_piece + u64::from(stored.number);
            self.shared_row.number = *last_row_number;
            visit(&self.shared_row)?;
        }
        Ok(())
    }
}
