//! The rows of text, read one at a time, in memory that follows the longest.

use super::row::{Delimiter, Row, RowError, Split};
use crate::limits::MAX_ROW_BYTES;
use crate::plan::table::bytes::Decoder;
use crate::plan::table::{Limit, Refusal, TableError};

pub(crate) struct Text<'a> {
    /// `None` once all the text is here.
    decoder: Option<Decoder<'a>>,
    text: String,
    /// Where the next row starts in `text`, and how many bytes came before that.
    next: usize,
    dropped: u64,
    row: Row,
}

impl<'a> Text<'a> {
    /// Fails if the first line has no end within the limit.
    pub(crate) fn new(decoder: Decoder<'a>) -> Result<Self, TableError> {
        let (text, row) = Default::default();
        let mut rows = Text { decoder: Some(decoder), text, next: 0, dropped: 0, row };
        while rows.decoder.is_some() && !rows.text.contains('\n') {
            rows.read_on()?;
        }
        Ok(rows)
    }

    /// The text from the next row on, up to `bytes` of it.
    pub(crate) fn peek(&mut self, bytes: usize) -> Result<&str, TableError> {
        while let Some(decoder) =
            self.decoder.as_mut().filter(|_| self.text.len() - self.next < bytes)
        {
            if decoder.fill(&mut self.text)? {
                self.decoder = None;
            }
        }
        let text = &self.text[self.next..];
        let end = (0..=bytes.min(text.len())).rev().find(|&end| text.is_char_boundary(end));
        Ok(&text[..end.unwrap_or(0)])
    }

    /// How many bytes of text the rows so far had.
    pub(crate) fn position(&self) -> u64 {
        self.dropped + self.next as u64
    }

    /// The next row that is not empty.
    #[inline]
    pub(super) fn advance(&mut self, delimiter: Delimiter) -> Result<Option<&Row>, RowError> {
        while self.next < self.text.len() || self.decoder.is_some() {
            let (text, is_whole) = (&self.text[self.next..], self.decoder.is_none());
            match self.row.split(text, is_whole, delimiter).map_err(TableError::from)? {
                Split::Row(length) if length as u64 > MAX_ROW_BYTES => Err(self.too_long())?,
                Split::Row(length) => {
                    self.next += length;
                    self.row.number += 1;
                    if self.row.width() > 0 {
                        return Ok(Some(&self.row));
                    }
                }
                Split::Incomplete => self.read_on()?,
                Split::Unclosed => {
                    let (row, column) = (self.row.number + 1, self.row.cells().len() - 1);
                    return Err(RowError::Unclosed { row, column });
                }
            }
        }
        Ok(None)
    }

    /// Doubles the text of the unfinished row, so that splitting it again takes linear time in all.
    fn read_on(&mut self) -> Result<(), TableError> {
        self.text.drain(..self.next);
        self.dropped += std::mem::take(&mut self.next) as u64;
        if self.text.len() as u64 > MAX_ROW_BYTES {
            return Err(self.too_long());
        }
        self.peek((2 * self.text.len()).min(MAX_ROW_BYTES as usize) + 1).map(drop)
    }

    fn too_long(&self) -> TableError {
        Refusal::OverLimit(Limit::Row(self.row.number + 1)).into()
    }
}
