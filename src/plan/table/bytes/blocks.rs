//! Decodes the blocks of a text that should be UTF-8, and deals with the bytes that are not.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};

use crate::plan::table::{TableError, message};

/// The assumption that was made about a file's encoding. It is known only once the whole file has
/// been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Decoding {
    /// The file is a workbook, or text in Unicode or in the encoding that was given.
    Certain,
    /// Some of the text is not UTF-8, and was taken for Windows-1252.
    AssumedWindows1252,
}

/// The way to treat bytes that are not valid UTF-8.
#[derive(Clone, Copy)]
pub(super) enum InvalidBytes {
    /// The user gave no encoding, so the text is read as Windows-1252 from their block on.
    ///
    /// A text that mixes UTF-8 with another encoding is refused, as
    /// [`BlockDecoder::check_not_mixed`] describes. If it were read, one name could be decoded in
    /// two ways, and would become two places.
    AssumeWindows1252,
    /// They are refused, because the whole text should have been in this encoding.
    Refuse(&'static Encoding),
    /// They are read in this encoding, which the user gave for a text that starts as UTF-8.
    ReadAs(&'static Encoding),
}

/// A decoder for the blocks of one text, which must be given to it in order.
pub(super) struct BlockDecoder {
    invalid_bytes: InvalidBytes,
    /// The number of valid UTF-8 characters so far that are not ASCII.
    non_ascii_characters: usize,
    /// The number of byte sequences so far that were taken for Windows-1252.
    invalid_sequences: usize,
    pub(super) decoding: Decoding,
    /// The number of the current line. It stops advancing at the first line that is taken for
    /// Windows-1252.
    line: usize,
}

impl BlockDecoder {
    pub(super) fn new(invalid_bytes: InvalidBytes) -> Self {
        BlockDecoder {
            invalid_bytes,
            non_ascii_characters: 0,
            invalid_sequences: 0,
            decoding: Decoding::Certain,
            line: 1,
        }
    }

    /// Returns how many of `bytes` can be decoded without seeing the bytes that follow them.
    pub(super) fn block_length(&self, bytes: &[u8]) -> usize {
        let complete: &[u8] = &bytes[..complete_length(bytes)];
        if let InvalidBytes::ReadAs(_) = self.invalid_bytes
            && let Some(index) = complete.iter().rposition(|&byte| ends_word(byte))
        {
            return index + 1;
        }
        complete.len()
    }

    /// Appends the decoded `block` to `text`.
    ///
    /// # Errors
    ///
    /// Fails if the block is not in the encoding that was given, or if the text mixes encodings.
    pub(super) fn decode(&mut self, block: &[u8], text: &mut String) -> Result<(), TableError> {
        if self.invalid_sequences == 0
            && let Ok(utf8) = str::from_utf8(block)
        {
            self.push_utf8(utf8, text);
            return Ok(());
        }
        match self.invalid_bytes {
            InvalidBytes::AssumeWindows1252 => self.push_windows_1252(block, text),
            InvalidBytes::ReadAs(encoding) => self.push_mixed(block, encoding, text),
            InvalidBytes::Refuse(encoding) => {
                let valid: &str = block.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                Err(self.wrong_encoding(valid, encoding))
            }
        }
    }

    /// Appends a `block` of valid UTF-8 to `text`.
    fn push_utf8(&mut self, block: &str, text: &mut String) {
        self.non_ascii_characters += count_non_ascii(block);
        let old_length: usize = text.len();
        push_lines(text, block);
        self.line += count_newlines(&text[old_length..]);
    }

    /// Appends a `block` that is taken for Windows-1252 to `text`.
    fn push_windows_1252(&mut self, block: &[u8], text: &mut String) -> Result<(), TableError> {
        self.count_valid_and_invalid(block);
        if self.decoding == Decoding::Certain {
            self.check_not_mixed()?;
        }
        self.decoding = Decoding::AssumedWindows1252;
        let (decoded, _had_errors) = WINDOWS_1252.decode_without_bom_handling(block);
        push_lines(text, &decoded);
        Ok(())
    }

    /// Appends a `block` that is partly in UTF-8 and partly in `encoding` to `text`. Each word is
    /// decoded on its own, so a name is read alike wherever it stands.
    fn push_mixed(
        &mut self,
        block: &[u8],
        encoding: &'static Encoding,
        text: &mut String,
    ) -> Result<(), TableError> {
        let mut decoded = String::new();
        for word in block.split_inclusive(|&byte| ends_word(byte)) {
            match decode_word(word, encoding) {
                Some(word) => decoded.push_str(&word),
                None => return Err(self.wrong_encoding(&decoded, encoding)),
            }
        }
        self.push_utf8(&decoded, text);
        Ok(())
    }

    /// Returns the error for bytes that are not in `encoding`, and follow the `valid` start of the
    /// current block.
    fn wrong_encoding(&self, valid: &str, encoding: &'static Encoding) -> TableError {
        let line: usize = self.line + count_line_endings(valid);
        TableError::table(&message::WRONG_ENCODING, &[&line, &encoding.name()])
    }

    /// Counts the evidence in `block` for and against UTF-8, and the lines before the first
    /// invalid byte.
    fn count_valid_and_invalid(&mut self, block: &[u8]) {
        for chunk in block.utf8_chunks() {
            if self.invalid_sequences == 0 {
                self.line += count_line_endings(chunk.valid());
            }
            self.non_ascii_characters += count_non_ascii(chunk.valid());
            if !chunk.invalid().is_empty() {
                self.invalid_sequences += 1;
            }
        }
    }

    /// Fails if the text so far seems to mix UTF-8 with another encoding.
    ///
    /// Text in Windows-1252 forms valid UTF-8 characters outside ASCII only by chance. So a text
    /// with invalid sequences counts as mixed if it has at least as many of those valid characters.
    pub(super) fn check_not_mixed(&self) -> Result<(), TableError> {
        if self.invalid_sequences > 0 && self.non_ascii_characters >= self.invalid_sequences {
            return Err(TableError::table(&message::MIXED_ENCODINGS, &[&self.line]));
        }
        Ok(())
    }
}

/// Decodes `word` as UTF-8 if it can, or else from `encoding`. Returns `None` if it is neither.
fn decode_word<'a>(word: &'a [u8], encoding: &'static Encoding) -> Option<Cow<'a, str>> {
    if let Ok(utf8) = str::from_utf8(word) {
        return Some(utf8.into());
    }
    if !encoding.is_single_byte() {
        return encoding.decode_without_bom_handling_and_without_replacement(word);
    }
    // A stray byte is a whole character, so the rest of its word may still be UTF-8.
    let mut decoded = String::new();
    for chunk in word.utf8_chunks() {
        let stray =
            encoding.decode_without_bom_handling_and_without_replacement(chunk.invalid())?;
        decoded.push_str(chunk.valid());
        decoded.push_str(&stray);
    }
    Some(decoded.into())
}

/// Returns whether `byte` separates words. No encoding that extends ASCII has one of these bytes
/// within a longer character.
fn ends_word(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\t' | b' ' | b',' | b';' | b'"')
}

/// Returns the length of `block` without an ending that the next block may continue. Such an ending
/// is a UTF-8 character of several bytes, or a `\r` that may be half of a `\r\n`.
pub(super) fn complete_length(block: &[u8]) -> usize {
    // A UTF-8 character has at most four bytes.
    let tail = block.len().saturating_sub(4)..block.len();
    let last_start: Option<usize> = tail.rev().find(|&index| !is_continuation_byte(block[index]));
    match last_start {
        Some(index) if is_leading_byte(block[index]) || block[index] == b'\r' => index,
        _ => block.len(),
    }
}

/// Returns whether `byte` starts a UTF-8 character of several bytes.
fn is_leading_byte(byte: u8) -> bool {
    byte >= 0xc0
}

/// Returns whether `byte` is one of the later bytes of a UTF-8 character.
fn is_continuation_byte(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Returns the number of characters in `text` that are not ASCII.
fn count_non_ascii(text: &str) -> usize {
    // Most blocks are all ASCII, which is faster to check than to count.
    if text.is_ascii() {
        return 0;
    }
    text.bytes().filter(|&byte| is_leading_byte(byte)).count()
}

fn count_newlines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

/// Returns the number of line endings of any kind in `text`.
fn count_line_endings(text: &str) -> usize {
    let mut lines = String::new();
    push_lines(&mut lines, text);
    count_newlines(&lines)
}

/// Appends `lines` to `text`, and replaces each `\r\n` or lone `\r` with `\n`.
fn push_lines(text: &mut String, lines: &str) {
    let mut start: usize = 0;
    for carriage_return in memchr::memchr_iter(b'\r', lines.as_bytes()) {
        text.push_str(&lines[start..carriage_return]);
        start = carriage_return + 1;
        if !lines[start..].starts_with('\n') {
            text.push('\n');
        }
    }
    text.push_str(&lines[start..]);
}
