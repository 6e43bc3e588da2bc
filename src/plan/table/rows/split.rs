//! Splits text into rows of cells.
//!
//! A row is first tried on a fast path, which handles no quotes. Any row that the fast path gives
//! up on is split again from its start by the general code.
//!
//! The csv crate is not used, because it is slower (see docs/performance.md) and cannot split at
//! runs of spaces. It would also silently misread a space before an opening quote, and a quote that
//! is never closed.

use std::iter;

use super::row::{Row, trimmed_range};
use crate::Error;
use crate::memory::Grow;

/// The number of bytes that the fast path searches at once, as one `u64`.
const WORD_BYTES: usize = 8;

/// The separator between the cells of a row of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Delimiter {
    /// One ASCII character, such as a comma.
    Byte(u8),
    /// A run of spaces and tabs that is at least this long, or that has a tab.
    Spaces(usize),
}

impl Delimiter {
    /// Returns the length in bytes of the delimiter at the start of `text`, or 0 if none is there.
    fn length_at(self, text: &[u8]) -> usize {
        match self {
            Delimiter::Byte(byte) if text.first() == Some(&byte) => 1,
            Delimiter::Byte(_) => 0,
            Delimiter::Spaces(min_length) => {
                let length = text.iter().take_while(|&&byte| byte == b' ' || byte == b'\t').count();
                if length >= min_length || text[..length].contains(&b'\t') { length } else { 0 }
            }
        }
    }

    /// Returns whether this delimiter is the single `character`.
    #[inline]
    fn is_character(self, character: char) -> bool {
        matches!(self, Delimiter::Byte(byte) if character == char::from(byte))
    }
}

/// The meaning of the end of a text that is being split.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TextEnd {
    /// No more text follows, so the last row ends here even without a newline.
    Final,
    /// More text may follow, so the last row may be cut short.
    MoreMayFollow,
}

/// The result of splitting off the first row of a text.
pub(super) enum Split {
    /// The row is complete, and took `length` bytes of the text, including its newline.
    Complete { length: usize },
    /// The row may go on past the end of the text.
    Incomplete,
    /// The row's last cell opens a quote that is never closed, and so would swallow later rows.
    Unclosed,
}

/// The result of reading the quoted part of a cell.
enum Quoted<'a> {
    /// The quote is closed, and `after` is all the text that follows the closing quote.
    Closed { after: &'a str },
    /// The quoted part may go on past the end of the text.
    Incomplete,
    /// The quote is never closed.
    Unclosed,
}

impl Row {
    /// Returns the rows of `text` that are not empty, numbered as a spreadsheet would number them.
    ///
    /// No errors are reported. A row with an unclosed quote is returned as the last row, and the
    /// rows end early if memory runs out.
    pub(crate) fn split_all(text: &str, delimiter: Delimiter) -> impl Iterator<Item = Row> {
        let mut rest: &str = text;
        let mut number: u64 = 0;
        iter::from_fn(move || {
            while !rest.is_empty() {
                number += 1;
                let mut row = Row::empty(number);
                rest = match row.split(rest, TextEnd::Final, delimiter).ok()? {
                    Split::Complete { length } => &rest[length..],
                    Split::Incomplete | Split::Unclosed => "",
                };
                if row.width() > 0 {
                    return Some(row);
                }
            }
            None
        })
    }

    /// Replaces this row's cells with those of the first row of `text`.
    ///
    /// The text must use only `\n` for newlines. It must also be under 2 GiB, because positions in
    /// a row are stored in 32 bits.
    ///
    /// # Errors
    ///
    /// Fails only if memory runs out.
    #[inline(always)]
    pub(super) fn split(
        &mut self,
        text: &str,
        text_end: TextEnd,
        delimiter: Delimiter,
    ) -> Result<Split, Error> {
        if let Delimiter::Byte(byte) = delimiter
            && let Some(length) = self.split_fast(text, byte)?
        {
            return Ok(Split::Complete { length });
        }

        let (first_line, length_with_newline) = match memchr::memchr(b'\n', text.as_bytes()) {
            Some(newline) => (&text[..newline], newline + 1),
            None if text_end == TextEnd::Final => (text, text.len()),
            None => return Ok(Split::Incomplete),
        };
        let split = self.split_general(text, text_end, delimiter)?;

        // A comment may have a stray quote. Its whole line then becomes one cell.
        if matches!(split, Split::Unclosed) && first_line.starts_with('#') {
            self.clear();
            self.push_text(first_line)?;
            self.end_cell(0)?;
            return Ok(Split::Complete { length: length_with_newline });
        }
        Ok(split)
    }

    /// Splits the usual row, which has no quotes, and returns its length with its newline.
    ///
    /// The text is searched a word of eight bytes at a time. Returns `None` at a quote, or if no
    /// whole word has a newline.
    #[inline(always)]
    fn split_fast(&mut self, text: &str, delimiter: u8) -> Result<Option<usize>, Error> {
        self.clear();
        let mut cell_start: usize = 0;
        let (words, _partial_word) = text.as_bytes().as_chunks::<WORD_BYTES>();
        for (word_index, word) in words.iter().enumerate() {
            // In little-endian order, the earliest byte of the text is the lowest byte of the word.
            let word = u64::from_le_bytes(*word);
            let mut matches: u64 = matching_bytes(word, delimiter)
                | matching_bytes(word, b'\n')
                | matching_bytes(word, b'"');

            // Each match is one set bit. The lowest is the earliest, and `n & (n - 1)` clears it.
            while matches != 0 {
                let byte_in_word = matches.trailing_zeros() as usize / 8;
                matches &= matches - 1;

                let cell_end = WORD_BYTES * word_index + byte_in_word;
                self.cells.try_push(trimmed_range(text, cell_start, cell_end))?;
                cell_start = cell_end + 1;
                match text.as_bytes()[cell_end] {
                    b'\n' => {
                        // The line is copied in one go, with its delimiters, so the cells have the
                        // same ranges in the copy as in `text`.
                        self.push_text(&text[..cell_end])?;
                        return Ok(Some(cell_end + 1));
                    }
                    b'"' => return Ok(None),
                    _delimiter => {}
                }
            }
        }
        Ok(None)
    }

    /// Splits any row, one cell at a time.
    ///
    /// A cell is an optional quoted part, followed by plain text up to the next delimiter or
    /// newline. A quote that is not at the start of its cell is therefore an ordinary character.
    fn split_general(
        &mut self,
        text: &str,
        text_end: TextEnd,
        delimiter: Delimiter,
    ) -> Result<Split, Error> {
        self.clear();
        let mut rest: &str = text;
        loop {
            let cell_start = self.text.len();
            rest = skip_leading_spaces(rest, delimiter);
            if let Some(after_opening_quote) = rest.strip_prefix('"') {
                match self.push_quoted(after_opening_quote, text_end, delimiter)? {
                    Quoted::Closed { after } => rest = after,
                    Quoted::Incomplete => return Ok(Split::Incomplete),
                    Quoted::Unclosed => {
                        self.end_cell(cell_start)?;
                        return Ok(Split::Unclosed);
                    }
                }
            }

            let (plain_text, after_cell) = rest.split_at(plain_text_length(rest, delimiter));
            self.push_text(plain_text)?;
            self.end_cell(cell_start)?;

            if after_cell.is_empty() {
                return Ok(match text_end {
                    TextEnd::Final => Split::Complete { length: text.len() },
                    TextEnd::MoreMayFollow => Split::Incomplete,
                });
            }
            if let Some(later_rows) = after_cell.strip_prefix('\n') {
                return Ok(Split::Complete { length: text.len() - later_rows.len() });
            }
            let delimiter_length = delimiter.length_at(after_cell.as_bytes());
            rest = &after_cell[delimiter_length..];
        }
    }

    /// Appends the quoted part of a cell to the row's string. The `text` starts just after the
    /// opening quote.
    #[inline]
    fn push_quoted<'a>(
        &mut self,
        text: &'a str,
        text_end: TextEnd,
        delimiter: Delimiter,
    ) -> Result<Quoted<'a>, Error> {
        let Some(closing_quote) = find_closing_quote(text) else {
            if text_end == TextEnd::MoreMayFollow {
                return Ok(Quoted::Incomplete);
            }
            self.push_unescaped(text)?;
            return Ok(Quoted::Unclosed);
        };
        let inside = &text[..closing_quote];
        let after = &text[closing_quote + 1..];
        // A quote at the very end of the text may turn out to be the first half of a doubled quote.
        if after.is_empty() && text_end == TextEnd::MoreMayFollow {
            return Ok(Quoted::Incomplete);
        }
        self.push_unescaped(inside)?;

        // If the supposed closing quote is on a later line and has text right after it, then it
        // really opens another cell, and this cell's quote was never closed.
        let has_text_right_after =
            after.starts_with(|next: char| !next.is_whitespace() && !delimiter.is_character(next));
        if has_text_right_after && inside.contains('\n') {
            return Ok(Quoted::Unclosed);
        }
        Ok(Quoted::Closed { after })
    }

    /// Appends `text` to the row's string, with each doubled quote turned into a single one.
    #[inline]
    fn push_unescaped(&mut self, text: &str) -> Result<(), Error> {
        for (index, part) in text.split("\"\"").enumerate() {
            if index > 0 {
                self.push_text("\"")?;
            }
            self.push_text(part)?;
        }
        Ok(())
    }
}

/// Compares all eight bytes of `word` with `byte` at once. In the result, each byte that was equal
/// is `0x80`, and each other byte is 0.
#[inline(always)]
fn matching_bytes(word: u64, byte: u8) -> u64 {
    const LOW_SEVEN_BITS: u64 = u64::from_le_bytes([0x7f; WORD_BYTES]);

    // A byte of the difference is zero exactly where the word has the wanted byte.
    let difference = word ^ u64::from_le_bytes([byte; WORD_BYTES]);
    // Adding 0x7f to the low seven bits of a byte sets its high bit unless all seven are zero. The
    // sum is at most 0xfe, so it never carries into the next byte.
    let low_bits_differ = (difference & LOW_SEVEN_BITS) + LOW_SEVEN_BITS;
    // With the difference's own high bit added, the high bit is set in every byte that differs.
    let any_bit_differs = low_bits_differ | difference;
    // Setting the low bits and then inverting leaves only the high bits of the equal bytes.
    !(any_bit_differs | LOW_SEVEN_BITS)
}

/// Returns `text` without the white space before its first cell. A newline is not skipped, and nor
/// is a tab that is the `delimiter`.
#[inline]
fn skip_leading_spaces(text: &str, delimiter: Delimiter) -> &str {
    text.trim_start_matches(|character: char| {
        character.is_whitespace() && character != '\n' && !delimiter.is_character(character)
    })
}

/// Returns the number of bytes in `text` before its first delimiter or newline, or before its end.
#[inline]
fn plain_text_length(text: &str, delimiter: Delimiter) -> usize {
    let bytes = text.as_bytes();
    let ends_cell =
        |index: usize| bytes[index] == b'\n' || delimiter.length_at(&bytes[index..]) > 0;
    (0..bytes.len()).find(|&index| ends_cell(index)).unwrap_or(bytes.len())
}

/// Returns the position of the first quote in `text` that is not doubled.
fn find_closing_quote(text: &str) -> Option<usize> {
    let mut search_start: usize = 0;
    loop {
        let offset = memchr::memchr(b'"', &text.as_bytes()[search_start..])?;
        let quote = search_start + offset;
        let is_doubled = text[quote + 1..].starts_with('"');
        if !is_doubled {
            return Some(quote);
        }
        search_start = quote + 2;
    }
}
