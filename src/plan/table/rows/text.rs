//! The rows of text, read one at a time, in memory that follows the longest.

use std::mem;

use super::SplitOptions;
use super::piece::Piece;
use super::row::{Row, RowError, Split, append};
use crate::limits::MAX_ROW_BYTES;
use crate::parallel;
use crate::plan::table::bytes::{Decoder, Decoding};
use crate::plan::table::{Limit, Refusal, TableError};

/// A text is read this far before more threads are started for it.
const LEAST_SHARED_BYTES: usize = 512 << 10;

pub(crate) struct Text<'a> {
    /// `None` once all the text is here.
    decoder: Option<Decoder<'a>>,
    /// What the decoder reported when it finished.
    decoding: Decoding,
    text: String,
    /// How many bytes came before that.
    dropped: u64,
    row: Row,
}

impl<'a> Text<'a> {
    /// Fails if the first line has no end within the limit.
    pub(crate) fn new(decoder: Decoder<'a>) -> Result<Self, TableError> {
        let mut rows = Text {
            decoder: Some(decoder),
            decoding: Decoding::Certain,
            text: String::new(),
            dropped: 0,
            row: Row::default(),
        };
        while rows.decoder.is_some() && !rows.text.contains('\n') {
            rows.check_row()?;
            rows.peek(rows.enough())?;
        }
        Ok(rows)
    }

    /// The text from the next row on, up to `bytes` of it.
    pub(crate) fn peek(&mut self, bytes: usize) -> Result<&str, TableError> {
        while self.text.len() < bytes {
            let Some(decoder) = &mut self.decoder else { break };
            let is_last_block = decoder.fill(&mut self.text)?;
            if is_last_block && let Some(decoder) = self.decoder.take() {
                self.decoding = decoder.finish();
            }
        }
        let text = &self.text;
        let end = (0..=bytes.min(text.len())).rev().find(|&end| text.is_char_boundary(end));
        Ok(&text[..end.unwrap_or(0)])
    }

    /// Shows `visit` each row that is not empty, and returns what was assumed about the encoding.
    #[inline]
    pub(super) fn visit(
        mut self,
        how: SplitOptions,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<Decoding, RowError> {
        loop {
            self.visit_rows(how, self.decoder.is_none(), visit)?;
            let threads =
                parallel::threads_for(self.dropped as usize, LEAST_SHARED_BYTES, how.thread_limit);
            match self.decoder.take() {
                None => return Ok(self.decoding),
                Some(decoder) if threads > 1 && self.text.len() < LEAST_SHARED_BYTES => {
                    self.share(decoder, how, threads, visit)?
                }
                decoder => {
                    self.decoder = decoder;
                    self.peek(self.enough())?;
                }
            }
        }
    }

    /// Takes the rest of the text from `decoder`, with `threads` to split it into rows. What they
    /// leave is split here, so the rows and the errors are the same as without them.
    fn share(
        &mut self,
        mut decoder: Decoder<'_>,
        how: SplitOptions,
        threads: usize,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), RowError> {
        let mut rest: String = mem::take(&mut self.text);
        let mut enough: usize = 0;
        let mut has_read_all = false;
        let fill = |piece: &mut Piece| -> Result<bool, RowError> {
            if has_read_all {
                return Ok(false);
            }
            has_read_all = piece.fill(&mut decoder, &mut rest)?;
            Ok(true)
        };
        parallel::stream(
            threads,
            || Ok(Piece::default()),
            fill,
            |piece| piece.split(how.delimiter),
            |piece| {
                let mut taken = 0;
                if self.text.is_empty() {
                    piece.visit(&mut self.row.number, visit)?;
                    self.dropped += piece.split_bytes as u64;
                    taken = piece.split_bytes;
                    if taken > 0 {
                        self.check_length(how)?;
                    }
                }
                append(&mut self.text, &piece.text[taken..]).map_err(TableError::from)?;
                if self.text.len() >= enough {
                    self.visit_rows(how, false, visit)?;
                    enough = self.enough();
                }
                Ok(())
            },
        )?;
        self.decoding = decoder.finish();
        Ok(())
    }

    /// Shows `visit` the rows that are here, and keeps only the text of an unfinished one.
    #[inline]
    fn visit_rows(
        &mut self,
        how: SplitOptions,
        is_whole: bool,
        visit: &mut impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), RowError> {
        let mut next = 0;
        while next < self.text.len() {
            match self
                .row
                .split(&self.text[next..], is_whole, how.delimiter)
                .map_err(TableError::from)?
            {
                Split::Row(length) if length as u64 > MAX_ROW_BYTES => Err(self.too_long())?,
                Split::Row(length) => {
                    (next, self.dropped) = (next + length, self.dropped + length as u64);
                    self.row.number += 1;
                    if self.row.width() > 0 {
                        visit(&self.row)?;
                        self.check_length(how)?;
                    }
                }
                Split::Incomplete => break,
                Split::Unclosed => {
                    let (row, column) = (self.row.number + 1, self.row.cells().len() - 1);
                    return Err(RowError::Unclosed { row, column });
                }
            }
        }
        self.text.drain(..next);
        Ok(self.check_row()?)
    }

    /// How much text to have before an unfinished row is split again: twice as much, so that it
    /// takes linear time in all.
    fn enough(&self) -> usize {
        (2 * self.text.len()).min(MAX_ROW_BYTES as usize) + 1
    }

    fn check_row(&self) -> Result<(), TableError> {
        if self.text.len() as u64 > MAX_ROW_BYTES { Err(self.too_long()) } else { Ok(()) }
    }

    #[inline(always)]
    fn check_length(&self, how: SplitOptions) -> Result<(), TableError> {
        if self.dropped > how.max_bytes {
            return Err(Refusal::OverLimit(Limit::Table).into());
        }
        Ok(())
    }

    fn too_long(&self) -> TableError {
        Refusal::OverLimit(Limit::Row(self.row.number + 1)).into()
    }
}
