//! Counts lines as the text streams past, so that an error can name one.

use fearless_simd::{Level, dispatch};

/// Counts lines that end in LF, CRLF or CR.
pub(super) struct Lines {
    /// The line that the next byte is on, counted from 1.
    pub(super) current: u64,
    last_byte: u8,
}

impl Lines {
    pub(super) fn new() -> Self {
        Lines { current: 1, last_byte: b' ' }
    }

    pub(super) fn pass(&mut self, text: &[u8]) {
        let (Some(&first), Some(&last)) = (text.first(), text.last()) else { return };
        self.current += u64::from(ends_line(self.last_byte, first));
        // Sums of bytes vectorise well, and 192 of them cannot overflow.
        let (befores, before_rest) = text[..text.len() - 1].as_chunks::<192>();
        let (bytes, rest) = text[1..].as_chunks::<192>();
        dispatch!(Level::new(), _ => {
            for (befores, bytes) in befores.iter().zip(bytes) {
                self.current += count(befores, bytes);
            }
        });
        self.current += count(before_rest, rest);
        self.last_byte = last;
    }

    /// As [`Self::pass`], for a text that starts with `first` and that `counted` alone has passed.
    pub(super) fn skip(&mut self, first: u8, counted: &Lines) {
        let is_split_newline = (self.last_byte, first) == (b'\r', b'\n');
        self.current += counted.current - 1 - u64::from(is_split_newline);
        self.last_byte = counted.last_byte;
    }
}

#[inline(always)]
fn count(befores: &[u8], bytes: &[u8]) -> u64 {
    befores.iter().zip(bytes).map(|(&a, &b)| u8::from(ends_line(a, b))).sum::<u8>().into()
}

#[inline(always)]
fn ends_line(before: u8, byte: u8) -> bool {
    (byte == b'\r') | ((byte == b'\n') & (before != b'\r'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newline_that_is_split_between_two_texts_counts_once() {
        let (mut lines, mut counted) = (Lines::new(), Lines::new());
        lines.pass(b"1\r");
        counted.pass(b"\n2\r\n3");
        lines.skip(b'\n', &counted);
        assert_eq!(lines.current, 3);
    }
}
