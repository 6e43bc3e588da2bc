//! Counts lines as the text streams past, so that an error can name its line.

use fearless_simd::{Level, dispatch};

/// The number of bytes whose line breaks are added up in one `u8`. A sum of bytes vectorises well,
/// and a sum of this many cannot overflow.
const BATCH_BYTES: usize = 192;

/// A count of lines that end in LF, CRLF or CR.
pub(super) struct LineCounter {
    current_line: u64,
    /// The last byte counted. It shows whether an LF that comes next is the end of a CRLF.
    last_byte: u8,
}

impl LineCounter {
    pub(super) fn new() -> Self {
        LineCounter { current_line: 1, last_byte: b' ' }
    }

    /// Returns the line that the next byte is on, counted from 1.
    pub(super) fn current_line(&self) -> u64 {
        self.current_line
    }

    /// Counts the line breaks in `text`, which follows the text counted so far.
    pub(super) fn advance(&mut self, text: &[u8]) {
        let Some((&first_byte, after_first)) = text.split_first() else { return };
        if is_line_break(self.last_byte, first_byte) {
            self.current_line += 1;
        }

        // Two views of the text, one byte apart, pair each later byte with the byte before it.
        let before_last = &text[..text.len() - 1];
        let (previous_batches, previous_rest) = before_last.as_chunks::<BATCH_BYTES>();
        let (batches, rest) = after_first.as_chunks::<BATCH_BYTES>();
        dispatch!(Level::new(), _ => {
            for (previous_batch, batch) in previous_batches.iter().zip(batches) {
                self.current_line += count_line_breaks(previous_batch, batch);
            }
        });
        self.current_line += count_line_breaks(previous_rest, rest);
        self.last_byte = text[text.len() - 1];
    }

    /// Advances over a text that another counter has already counted.
    ///
    /// The text starts with `first_byte`, and is all that `other` has seen.
    pub(super) fn advance_counted(&mut self, first_byte: u8, other: &LineCounter) {
        let mut line_breaks = other.current_line - 1;
        // If a CRLF is split between the two texts, each counter has counted its own half.
        if self.last_byte == b'\r' && first_byte == b'\n' {
            line_breaks -= 1;
        }
        self.current_line += line_breaks;
        self.last_byte = other.last_byte;
    }
}

/// Counts the line breaks in at most [`BATCH_BYTES`] `bytes`, given the byte before each.
#[inline(always)]
fn count_line_breaks(previous_bytes: &[u8], bytes: &[u8]) -> u64 {
    let pairs = previous_bytes.iter().zip(bytes);
    let count: u8 = pairs.map(|(&previous, &byte)| u8::from(is_line_break(previous, byte))).sum();
    u64::from(count)
}

/// Returns whether `byte` starts a line break, given the byte before it. A CRLF counts at its CR.
///
/// The operators `|` and `&` take no branch, so a loop over this function can be vectorised.
#[inline(always)]
fn is_line_break(previous: u8, byte: u8) -> bool {
    (byte == b'\r') | ((byte == b'\n') & (previous != b'\r'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newline_that_is_split_between_two_texts_counts_once() {
        let mut first = LineCounter::new();
        first.advance(b"1\r");
        let mut second = LineCounter::new();
        second.advance(b"\n2\r\n3");

        first.advance_counted(b'\n', &second);
        assert_eq!(first.current_line(), 3);
    }
}
