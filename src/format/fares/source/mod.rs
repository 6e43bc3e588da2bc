//! Sources of rows: text in any encoding, compressed or not, and the sheets of workbooks.

mod decode;
mod rows;
#[cfg(feature = "workbooks")]
mod workbook;

use std::io::{Cursor, Read};

use super::layout::Layout;
use super::{Limit, Options, Refusal, TableError};
use crate::limits::MAX_ROW_BYTES;
use decode::Decoder;
use rows::Split;

pub(super) use rows::{Delimiter, Row};

/// Opens `input`, and finds where its fares are.
pub(super) fn open<'a>(
    mut input: impl Read + 'a,
    options: &Options,
) -> Result<(Source<'a>, Layout), TableError> {
    let mut magic: Vec<u8> = Vec::new();
    input.by_ref().take(4).read_to_end(&mut magic)?;
    let input = Cursor::new(magic.clone()).chain(input);
    let mut source = match &magic[..] {
        // Workbooks are zip archives, or compound files if they are old.
        b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => {
            #[cfg(feature = "workbooks")]
            return workbook::open(input, options);
            #[cfg(not(feature = "workbooks"))]
            return Err(TableError::Table("this is a workbook, not text; save it as CSV".into()));
        }
        _ if options.sheet.is_some() => return Err(Refusal::NotAWorkbook.into()),
        #[cfg(feature = "gzip")]
        [0x1f, 0x8b, ..] => Source::new(flate2::read::MultiGzDecoder::new(input))?,
        _ => Source::new(input)?,
    };
    let layout = Layout::detect(&mut source, options)?;
    Ok((source, layout))
}

/// Text that is read a row at a time, in memory that follows the longest row.
pub(super) struct Source<'a> {
    /// `None` once all the text is here.
    decoder: Option<Decoder<'a>>,
    text: String,
    /// Where the next row starts in `text`, and how many bytes came before that.
    next: usize,
    dropped: u64,
    row: Row,
    /// The name of the sheet, if this is one. Its cells are then separated by commas.
    pub(super) sheet: Option<String>,
}

impl<'a> Source<'a> {
    fn new(input: impl Read + 'a) -> Result<Self, TableError> {
        Ok(Source { decoder: Some(Decoder::new(input)?), ..Source::of(String::new(), None) })
    }

    fn of(text: String, sheet: Option<String>) -> Self {
        Source { decoder: None, text, next: 0, dropped: 0, row: Row::default(), sheet }
    }

    /// The text from the next row on, up to `bytes` of it.
    pub(super) fn peek(&mut self, bytes: usize) -> Result<&str, TableError> {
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
    pub(super) fn position(&self) -> u64 {
        self.dropped + self.next as u64
    }

    /// The next row that is not empty.
    #[inline]
    pub(super) fn advance(&mut self, layout: &Layout) -> Result<Option<&Row>, TableError> {
        while self.next < self.text.len() || self.decoder.is_some() {
            let (text, is_whole) = (&self.text[self.next..], self.decoder.is_none());
            match self.row.split(text, is_whole, layout.delimiter)? {
                Split::Row(length) if length as u64 > MAX_ROW_BYTES => return Err(self.too_long()),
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
                    return Err(layout.fault(
                        row,
                        column,
                        "a quote is opened and never closed".into(),
                    ));
                }
            }
        }
        Ok(None)
    }

    /// Doubles the text of the unfinished row, so that splitting it again takes linear time in all.
    pub(super) fn read_on(&mut self) -> Result<(), TableError> {
        self.text.drain(..self.next);
        self.dropped += std::mem::take(&mut self.next) as u64;
        if self.text.len() as u64 > MAX_ROW_BYTES {
            return Err(self.too_long());
        }
        self.peek((2 * self.text.len()).min(MAX_ROW_BYTES as usize) + 1).map(drop)
    }

    /// Fails if the first line has no end within the limit.
    pub(super) fn check_first_line(&mut self) -> Result<(), TableError> {
        while self.decoder.is_some() && memchr::memchr(b'\n', self.text.as_bytes()).is_none() {
            self.read_on()?;
        }
        Ok(())
    }

    fn too_long(&self) -> TableError {
        Refusal::OverLimit(Limit::Row(self.row.number + 1)).into()
    }
}
