//! Streams the rows of a text, so that the memory used depends on the longest row and not on the
//! size of the table.
//!
//! The text is decoded into a buffer a block at a time. The complete rows in the buffer are visited
//! and then dropped, which leaves at most one unfinished row. If the text turns out to be long,
//! other threads help to split it, but the rows are still visited in order on the reading thread.

use std::mem;
use std::num::NonZero;

use super::piece::Piece;
use super::row::{Row, append};
use super::split::{Delimiter, Split, TextEnd};
use crate::limits::MAX_ROW_BYTES;
use crate::parallel;
use crate::plan::table::bytes::{Decoder, Decoding};
use crate::plan::table::{Limit, Refusal, TableError};

/// The number of bytes that are read on one thread before more threads are started.
const MIN_THREADED_BYTES: usize = 512 << 10;

/// The options for splitting a text into rows.
#[derive(Clone, Copy)]
pub(crate) struct SplitOptions {
    pub(crate) delimiter: Delimiter,
    /// The largest number of bytes in the text. A longer text is refused.
    pub(crate) max_bytes: u64,
    /// The largest number of threads that may split the text. With `None`, the number depends on
    /// how much text has been read.
    pub(crate) thread_limit: Option<NonZero<usize>>,
}

/// The reason why visiting a table's rows stopped early.
pub(crate) enum RowError {
    /// This cell opens a quote that is never closed, and so would swallow later rows. The caller
    /// writes the message, because it knows the column's header.
    Unclosed { row: u64, column: usize },
    /// Any other error, including one from the function that visits the rows.
    Other(TableError),
}

impl From<TableError> for RowError {
    fn from(error: TableError) -> Self {
        RowError::Other(error)
    }
}

/// A reader of the rows of a text.
pub(crate) struct Text<'a> {
    /// The source of further text, or `None` once all of it has been decoded.
    decoder: Option<Decoder<'a>>,
    /// The assumption about the encoding, which is set when the decoder finishes.
    decoding: Decoding,
    /// The text that has been decoded but not yet visited. It starts at the start of a row.
    buffer: String,
    /// The number of bytes in the rows that have been visited or skipped.
    consumed_bytes: u64,
    /// The one `Row` that is reused for the cells of every row. Its `number` is that of the last
    /// complete row.
    row: Row,
}

impl<'a> Text<'a> {
    /// Returns a reader that has decoded at least the first line of the text.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be read or decoded, or if its first line does not end within
    /// [`MAX_ROW_BYTES`].
    pub(crate) fn new(decoder: Decoder<'a>) -> Result<Self, TableError> {
        let mut text = Text {
            decoder: Some(decoder),
            decoding: Decoding::Certain,
            buffer: String::new(),
            consumed_bytes: 0,
            row: Row::default(),
        };
        while text.decoder.is_some() && !text.buffer.contains('\n') {
            text.check_unfinished_row_length()?;
            text.fill_buffer(text.next_buffer_length())?;
        }
        Ok(text)
    }

    /// Returns up to `max_bytes` of the text from the next row on, without consuming it.
    ///
    /// # Errors
    ///
    /// Fails if the text cannot be read or decoded.
    pub(crate) fn peek(&mut self, max_bytes: usize) -> Result<&str, TableError> {
        self.fill_buffer(max_bytes)?;
        let mut end = max_bytes.min(self.buffer.len());
        while !self.buffer.is_char_boundary(end) {
            end -= 1;
        }
        Ok(&self.buffer[..end])
    }

    /// Calls `visit` with each row that is not empty, and returns what was assumed about the
    /// encoding.
    #[inline]
    pub(super) fn visit(
        mut self,
        options: SplitOptions,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<Decoding, RowError> {
        loop {
            let is_all_decoded = self.decoder.is_none();
            let text_end = if is_all_decoded { TextEnd::Final } else { TextEnd::MoreMayFollow };
            self.visit_buffered_rows(options, text_end, visit)?;
            if is_all_decoded {
                return Ok(self.decoding);
            }

            let consumed_bytes = self.consumed_bytes as usize;
            let threads =
                parallel::threads_for(consumed_bytes, MIN_THREADED_BYTES, options.thread_limit);
            let is_in_long_row = self.buffer.len() >= MIN_THREADED_BYTES;
            if threads > 1
                && !is_in_long_row
                && let Some(decoder) = self.decoder.take()
            {
                self.visit_with_threads(decoder, options, threads, visit)?;
            } else {
                self.fill_buffer(self.next_buffer_length())?;
            }
        }
    }

    /// Reads all the remaining text from `decoder`, and visits its rows while `threads` threads
    /// split it in [pieces](Piece). The end of the text may be left in the buffer.
    fn visit_with_threads(
        &mut self,
        mut decoder: Decoder<'_>,
        options: SplitOptions,
        threads: usize,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), RowError> {
        let mut unfinished_line: String = mem::take(&mut self.buffer);
        let mut is_all_decoded = false;
        let mut min_buffer_length: usize = 0;

        let new_piece = || Ok(Piece::default());
        let fill_piece = |piece: &mut Piece| -> Result<bool, RowError> {
            if is_all_decoded {
                return Ok(false);
            }
            is_all_decoded = piece.fill(&mut decoder, &mut unfinished_line)?;
            Ok(true)
        };
        let split_piece = |piece: &mut Piece| piece.split(options.delimiter);
        let take_piece = |piece: &mut Piece| -> Result<(), RowError> {
            self.visit_piece(piece, options, visit)?;
            // Any text that could not be split as part of a piece is split here, on the reading
            // thread, so the rows and the errors are the same as with one thread.
            if self.buffer.len() >= min_buffer_length {
                self.visit_buffered_rows(options, TextEnd::MoreMayFollow, visit)?;
                min_buffer_length = self.next_buffer_length();
            }
            Ok(())
        };
        parallel::stream(threads, new_piece, fill_piece, split_piece, take_piece)?;

        self.decoding = decoder.finish();
        Ok(())
    }

    /// Visits the rows that were split from `piece`, and appends the rest of its text to the
    /// buffer.
    ///
    /// If the buffer still holds earlier text, the piece may start in the middle of a row. Its rows
    /// are then ignored, and all of its text is appended.
    #[inline]
    fn visit_piece(
        &mut self,
        piece: &mut Piece,
        options: SplitOptions,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let mut visited_bytes: usize = 0;
        if self.buffer.is_empty() {
            piece.visit(&mut self.row.number, visit)?;
            visited_bytes = piece.split_bytes;
            self.consumed_bytes += visited_bytes as u64;
            if visited_bytes > 0 {
                self.check_table_length(options)?;
            }
        }
        append(&mut self.buffer, &piece.text[visited_bytes..])?;
        Ok(())
    }

    /// Visits the complete rows in the buffer, and leaves only the text of an unfinished row there.
    #[inline]
    fn visit_buffered_rows(
        &mut self,
        options: SplitOptions,
        text_end: TextEnd,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), RowError> {
        let mut position: usize = 0;
        while position < self.buffer.len() {
            let split = self.row.split(&self.buffer[position..], text_end, options.delimiter);
            let length: usize = match split.map_err(TableError::from)? {
                Split::Complete { length } => length,
                Split::Incomplete => break,
                Split::Unclosed => {
                    let last_column = self.row.cells().len() - 1;
                    return Err(RowError::Unclosed {
                        row: self.row.number + 1,
                        column: last_column,
                    });
                }
            };
            if length as u64 > MAX_ROW_BYTES {
                return Err(self.row_too_long_error().into());
            }

            position += length;
            self.consumed_bytes += length as u64;
            self.row.number += 1;
            if self.row.width() > 0 {
                visit(&self.row)?;
                self.check_table_length(options)?;
            }
        }
        self.buffer.drain(..position);
        self.check_unfinished_row_length()?;
        Ok(())
    }

    /// Decodes blocks until the buffer has at least `min_length` bytes, or the text ends.
    fn fill_buffer(&mut self, min_length: usize) -> Result<(), TableError> {
        while self.buffer.len() < min_length {
            let Some(decoder) = &mut self.decoder else { break };
            let is_last_block = decoder.fill(&mut self.buffer)?;
            if is_last_block && let Some(decoder) = self.decoder.take() {
                self.decoding = decoder.finish();
            }
        }
        Ok(())
    }

    /// Returns the length that the buffer should reach before its unfinished row is split again.
    ///
    /// Each attempt starts again from the start of the row, so the length doubles to keep the total
    /// time linear. One byte over [`MAX_ROW_BYTES`] is enough to show that a row is too long.
    fn next_buffer_length(&self) -> usize {
        let doubled_length = 2 * self.buffer.len();
        doubled_length.min(MAX_ROW_BYTES as usize) + 1
    }

    /// Fails if the buffer, which must hold only an unfinished row, is over the limit for a row.
    fn check_unfinished_row_length(&self) -> Result<(), TableError> {
        if self.buffer.len() as u64 > MAX_ROW_BYTES {
            return Err(self.row_too_long_error());
        }
        Ok(())
    }

    /// Fails if the rows so far are over the limit for the whole table.
    #[inline(always)]
    fn check_table_length(&self, options: SplitOptions) -> Result<(), TableError> {
        if self.consumed_bytes > options.max_bytes {
            return Err(Refusal::OverLimit(Limit::Table).into());
        }
        Ok(())
    }

    /// Returns the error which says that the next row is too long.
    fn row_too_long_error(&self) -> TableError {
        Refusal::OverLimit(Limit::Row(self.row.number + 1)).into()
    }
}
