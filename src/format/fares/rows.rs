//! Splits text into rows of cells, numbered as a spreadsheet would.

use std::borrow::Cow;

use csv::{Reader, ReaderBuilder, StringRecord};

use super::TableError;

/// One row that is not empty.
#[derive(Clone, Default)]
pub(super) struct Row {
    /// Counted from 1, empty rows included.
    pub(super) number: u64,
    record: StringRecord,
}

impl Row {
    /// The cell in `column` without spaces around it. Past the row's end, cells are empty.
    pub(super) fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", str::trim)
    }

    /// Every cell, empty ones included.
    pub(super) fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator {
        (0..self.record.len()).map(|column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        self.cells().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

pub(super) struct Rows<'a> {
    text: &'a [u8],
    reader: Reader<&'a [u8]>,
    row: Row,
}

impl<'a> Rows<'a> {
    /// `text` has only `\n` for newlines.
    pub(super) fn new(text: &'a str, delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        let text = text.as_bytes();
        Rows { text, reader: builder.from_reader(text), row: Row::default() }
    }

    /// The next row that is not empty.
    pub(super) fn advance(&mut self) -> Result<Option<&Row>, TableError> {
        loop {
            // The reader passes over empty lines without a word.
            let rest = &self.text[self.reader.position().byte() as usize..];
            self.row.number += 1 + rest.iter().take_while(|&&byte| byte == b'\n').count() as u64;
            let read = self.reader.read_record(&mut self.row.record);
            if !read.map_err(|error| TableError::Table(error.to_string()))? {
                return Ok(None);
            }
            if self.row.width() > 0 {
                return Ok(Some(&self.row));
            }
        }
    }
}

/// Text made ready for the CSV reader, which would misread two things in silence.
pub(super) struct Tidied<'a> {
    /// Without the spaces before opening quotes, which would stop them from quoting.
    pub(super) text: Cow<'a, str>,
    /// The row and column, from 1, of a quote that is never closed, and would swallow later rows.
    pub(super) unclosed: Option<(u64, usize)>,
}

pub(super) fn tidy(text: &str, delimiter: u8) -> Tidied<'_> {
    let ends_cell = |character: char| character == char::from(delimiter) || character == '\n';
    let is_padding = |character: char| character.is_whitespace() && !ends_cell(character);
    let (mut tidied, mut copied, mut next) = (String::new(), 0, 0);
    let mut unclosed = None;
    while let Some(quote) = text[next..].find('"').map(|offset| next + offset) {
        let before = text[..quote].trim_end_matches(is_padding);
        next = quote + 1;
        if !(before.is_empty() || before.ends_with(ends_cell)) {
            continue;
        }
        if before.len() < quote {
            tidied += &text[copied..before.len()];
            copied = quote;
        }
        match quoted_length(&text[next..], ends_cell) {
            Some(length) => next += length,
            None => {
                unclosed = Some(position(&(tidied.clone() + &text[copied..quote]), delimiter));
                break;
            }
        }
    }
    let text = if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(tidied + &text[copied..]) };
    Tidied { text, unclosed }
}

/// How much of `text`, which follows an opening quote, belongs to the quoted cell.
fn quoted_length(text: &str, ends_cell: impl Fn(char) -> bool) -> Option<usize> {
    let mut length = 0;
    loop {
        length += text[length..].find('"')? + 1;
        match text[length..].chars().next() {
            Some('"') => length += 1,
            // A quote rows later with text right after it is that text's opening, not this end.
            Some(after) if !ends_cell(after) && !after.is_whitespace() => {
                return (!text[..length].contains('\n')).then_some(length);
            }
            _ => return Some(length),
        }
    }
}

/// The row and column of the cell that starts right after `before`.
fn position(before: &str, delimiter: u8) -> (u64, usize) {
    let marked = format!("{before}here");
    let (mut rows, mut last) = (Rows::new(&marked, delimiter), (1, 1));
    while let Ok(Some(row)) = rows.advance() {
        last = (row.number, row.width());
    }
    last
}
