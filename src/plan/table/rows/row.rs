//! Splits text into rows of cells, numbered as a spreadsheet would.
//!
//! The csv crate is slower (see docs/performance.md), and would misread two things in silence: a
//! space before an opening quote, and a quote that is never closed. Nor does it split at spaces.

use std::ops::Range;

use crate::Error;
use crate::memory::{self, Grow};
use crate::plan::table::cell::{Value, is_error, key};
use crate::plan::table::{Refusal, TableError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delimiter {
    Byte(u8),
    /// At least this many spaces, or a tab.
    Spaces(usize),
}

impl Delimiter {
    /// How many bytes of a delimiter `text` starts with.
    fn length_at(self, text: &[u8]) -> usize {
        match self {
            Delimiter::Byte(byte) => usize::from(text.first() == Some(&byte)),
            Delimiter::Spaces(least) => {
                let run = text.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
                if run >= least || text[..run].contains(&b'\t') { run } else { 0 }
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// Counted from 1, empty rows included.
    pub(crate) number: u64,
    pub(super) text: String,
    /// Where each cell is in `text`, without spaces around it.
    pub(super) cells: Vec<Range<u32>>,
    /// Empty unless it is a workbook's.
    values: Vec<Value>,
    /// Whether its sheet hides it, by hand or by a filter.
    pub(crate) is_hidden: bool,
    /// The columns whose cells are merged with those above, each with the row where that starts.
    pub(crate) merged_above: Vec<(usize, u64)>,
}

/// A cell that is kept for a later message.
#[derive(Clone, Default)]
pub(crate) struct SavedCell {
    pub(crate) row: u64,
    pub(crate) column: usize,
    pub(crate) text: String,
}

/// Why there is no next row.
pub(crate) enum RowError {
    /// This cell opens a quote that would swallow later rows.
    Unclosed {
        row: u64,
        column: usize,
    },
    Other(TableError),
}

impl From<TableError> for RowError {
    fn from(error: TableError) -> Self {
        RowError::Other(error)
    }
}

/// The result of splitting off one row.
pub(crate) enum Split {
    /// A row, of this many bytes with its newline.
    Row(usize),
    /// The row may go on past the text.
    Incomplete,
    /// The row's last cell opens a quote that would swallow later rows.
    Unclosed,
}

impl Row {
    pub(super) fn empty(number: u64) -> Self {
        Row { number, ..Row::default() }
    }

    /// The cell in `column`. Past the row's end, cells are empty.
    #[inline(always)]
    pub(crate) fn cell(&self, column: usize) -> &str {
        let Some(cell) = self.cells.get(column) else { return "" };
        &self.text[cell.start as usize..cell.end as usize]
    }

    pub(crate) fn save(&self, column: usize) -> SavedCell {
        SavedCell { row: self.number, column, text: self.cell(column).into() }
    }

    #[inline(always)]
    pub(crate) fn value(&self, column: usize) -> Value {
        self.values.get(column).copied().unwrap_or_default()
    }

    /// Adds a workbook's cell in `column`, which is past those so far.
    #[cfg(feature = "workbooks")]
    pub(super) fn push(&mut self, column: usize, text: &str, value: Value) -> Result<(), Error> {
        let start = self.text.len();
        self.cells.resize(column, 0..0);
        self.values.resize(column, Value::Text);
        self.push_text(text).and(self.values.try_push(value))?;
        self.end_cell(start, self.text.len())
    }

    /// Empties the cell in `column`.
    pub(crate) fn blank(&mut self, column: usize) {
        self.cells.get_mut(column).into_iter().for_each(|cell| *cell = 0..0);
        self.values.get_mut(column).into_iter().for_each(|value| *value = Value::Text);
    }

    /// The columns whose formulas were never worked out.
    #[inline]
    pub(crate) fn unworked(&self) -> impl Iterator<Item = usize> {
        (0..self.values.len()).filter(|&column| self.values[column] == Value::Uncalculated)
    }

    /// Refuses a formula that was never worked out, if its column is needed.
    pub(crate) fn check_formulas(&self, is_needed: impl Fn(usize) -> bool) -> Result<(), Refusal> {
        let refusal =
            |column: usize| Refusal::UnworkedFormula { row: self.number, column: column + 1 };
        self.unworked().find(|&column| is_needed(column)).map(refusal).map_or(Ok(()), Err)
    }

    /// The columns that have `name`, in any letter case.
    pub(crate) fn columns_with(&self, name: &str) -> Vec<usize> {
        let wanted = key(name);
        (0..self.width())
            .filter(|&column| !wanted.is_empty() && key(self.cell(column)) == wanted)
            .collect()
    }

    /// Whether it has the same words as `header`.
    pub(crate) fn repeats(&self, header: &Row) -> bool {
        self.width() == header.width()
            && self.cells().zip(header.cells()).all(|(one, other)| key(one) == key(other))
    }

    /// Every cell, empty ones included.
    pub(crate) fn cells(
        &self,
    ) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    /// The number of cells up to the last that is not empty.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether it starts as a comment does, or only draws a line between other rows.
    #[inline(always)]
    pub(crate) fn is_like_comment(&self) -> bool {
        let is_rule = |cell: &str| cell.bytes().all(|byte| b"-=+: ".contains(&byte));
        match self.cell(0).as_bytes().first() {
            Some(b'#') => !is_error(self.cell(0)),
            None | Some(b'-' | b'=' | b'+' | b':') => self.cells().all(is_rule),
            Some(_) => false,
        }
    }

    /// The rows of `text` that are not empty. One that is cut short by its end is the last.
    pub(crate) fn all(mut text: &str, delimiter: Delimiter) -> impl Iterator<Item = Row> {
        let mut number = 0;
        let rows = std::iter::from_fn(move || {
            number += 1;
            let mut row = Row::empty(number);
            text = match row.split(text, true, delimiter).ok().filter(|_| !text.is_empty())? {
                Split::Row(length) => &text[length..],
                Split::Incomplete | Split::Unclosed => "",
            };
            Some(row)
        });
        rows.filter(|row| row.width() > 0)
    }

    /// Reads the first row of `text` into this one. The text has only `\n` for newlines and is
    /// under 2 GiB.
    #[inline(always)]
    pub(crate) fn split(
        &mut self,
        text: &str,
        is_whole: bool,
        delimiter: Delimiter,
    ) -> Result<Split, Error> {
        if let Delimiter::Byte(byte) = delimiter
            && let Some(length) = self.split_plain(text, byte)?
        {
            return Ok(Split::Row(length));
        }
        let (line, length) = match memchr::memchr(b'\n', text.as_bytes()) {
            Some(end) => (&text[..end], end + 1),
            None if is_whole => (text, text.len()),
            None => return Ok(Split::Incomplete),
        };
        match self.split_quoted(text, is_whole, delimiter)? {
            // A comment is free to have a stray quote.
            Split::Unclosed if line.starts_with('#') => {
                self.clear();
                self.push_text(line).and_then(|()| self.end_cell(0, line.len()))?;
                Ok(Split::Row(length))
            }
            split => Ok(split),
        }
    }

    /// The usual row, eight bytes at a time. It gives up at a quote, and near the end of `text`.
    #[inline(always)]
    fn split_plain(&mut self, text: &str, delimiter: u8) -> Result<Option<usize>, Error> {
        self.clear();
        let mut start = 0;
        for (index, word) in text.as_bytes().as_chunks::<8>().0.iter().enumerate() {
            let word = u64::from_le_bytes(*word);
            let mut marks = equal(word, delimiter) | equal(word, b'\n') | equal(word, b'"');
            while marks != 0 {
                let end = 8 * index + marks.trailing_zeros() as usize / 8;
                marks &= marks - 1;
                self.cells.try_push(trimmed(text, start, end))?;
                start = end + 1;
                match text.as_bytes()[end] {
                    b'\n' => return self.push_text(&text[..end]).map(|()| Some(start)),
                    b'"' => return Ok(None),
                    _ => {}
                }
            }
        }
        Ok(None)
    }

    fn split_quoted(
        &mut self,
        text: &str,
        is_whole: bool,
        delimiter: Delimiter,
    ) -> Result<Split, Error> {
        self.clear();
        let is_delimiter = |character: char| matches!(delimiter, Delimiter::Byte(byte) if character == char::from(byte));
        let mut rest = text;
        loop {
            let start = self.text.len();
            rest = rest
                .trim_start_matches(|c: char| c.is_whitespace() && c != '\n' && !is_delimiter(c));
            if let Some(quoted) = rest.strip_prefix('"') {
                let length = closing_quote(quoted);
                if length.is_none_or(|length| length + 1 == quoted.len()) && !is_whole {
                    return Ok(Split::Incomplete);
                }
                let (inside, after) = quoted.split_at(length.unwrap_or(quoted.len()));
                for (index, piece) in inside.split("\"\"").enumerate() {
                    self.push_text(if index > 0 { "\"" } else { "" })?;
                    self.push_text(piece)?;
                }
                rest = after.strip_prefix('"').unwrap_or(after);
                // A quote on a later line with text right after it opens that text, so this one is
                // unclosed.
                let is_opening = rest.starts_with(|c: char| !c.is_whitespace() && !is_delimiter(c));
                if length.is_none() || (is_opening && inside.contains('\n')) {
                    return self.end_cell(start, self.text.len()).map(|()| Split::Unclosed);
                }
            }
            let bytes = rest.as_bytes();
            let is_end =
                |&index: &usize| bytes[index] == b'\n' || delimiter.length_at(&bytes[index..]) > 0;
            let end = (0..bytes.len()).find(is_end).unwrap_or(bytes.len());
            self.push_text(&rest[..end])?;
            self.end_cell(start, self.text.len())?;
            match bytes.get(end) {
                None if !is_whole => return Ok(Split::Incomplete),
                None => return Ok(Split::Row(text.len())),
                Some(b'\n') => return Ok(Split::Row(text.len() - rest.len() + end + 1)),
                Some(_) => rest = &rest[end + delimiter.length_at(&bytes[end..])..],
            }
        }
    }

    #[inline]
    fn clear(&mut self) {
        self.text.clear();
        self.cells.clear();
    }

    #[inline]
    fn push_text(&mut self, text: &str) -> Result<(), Error> {
        append(&mut self.text, text)
    }

    fn end_cell(&mut self, start: usize, end: usize) -> Result<(), Error> {
        self.cells.try_push(trimmed(&self.text, start, end))
    }
}

/// The high bit of each byte of `word` that is `byte`.
#[inline(always)]
fn equal(word: u64, byte: u8) -> u64 {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7f; 8]);
    let different = word ^ u64::from_le_bytes([byte; 8]);
    !(((different & LOW_BITS) + LOW_BITS) | different | LOW_BITS)
}

/// Where `text[start..end]` is without the spaces around it.
#[inline(always)]
fn trimmed(text: &str, mut start: usize, mut end: usize) -> Range<u32> {
    let bytes = text.as_bytes();
    if start < end && !(bytes[start].is_ascii_graphic() && bytes[end - 1].is_ascii_graphic()) {
        let cell = text[start..end].trim_start();
        start = end - cell.len();
        end = start + cell.trim_end().len();
    }
    start as u32..end as u32
}

/// Where the first quote in `text` is that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let quote = from + memchr::memchr(b'"', &text.as_bytes()[from..])?;
        if !text[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

#[inline(always)]
pub(super) fn append(text: &mut String, more: &str) -> Result<(), Error> {
    text.try_reserve(more.len()).map_err(|_| memory::refused::<u8>(text.len() + more.len()))?;
    text.push_str(more);
    Ok(())
}
