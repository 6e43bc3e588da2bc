//! The first step of reading, which recognises a file from its bytes and decodes its text.
//!
//! Text is decoded a block at a time into UTF-8, and every line ending becomes `\n`.

use std::io::{self, Cursor, ErrorKind, Read};
use std::str::FromStr;

use encoding_rs::WINDOWS_1252;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Refusal, TableError, message};
use crate::format::encoding::decode_to_utf8;
use crate::memory;

/// The number of bytes that are decoded at a time.
const BLOCK_BYTES: usize = 64 << 10;

/// The number of bytes at the start of a file that show whether it is text. A file that is not text
/// is refused without reading any further.
const HEAD_BYTES: u64 = 4096;

/// The first bytes of a zip archive, which is what an xlsx or ods workbook is.
const ZIP_MAGIC: &[u8] = b"PK\x03\x04";

/// The first bytes of a compound file, which is what the older xls workbook is.
const COMPOUND_FILE_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";

#[cfg(feature = "gzip")]
const GZIP_MAGIC: &[u8] = b"\x1f\x8b";

/// A text encoding, for [`Options::with_encoding`](super::Options::with_encoding).
///
/// An encoding is parsed from a label of the WHATWG Encoding Standard, such as `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    encoding: &'static encoding_rs::Encoding,
    /// Whether text that is plainly UTF-8 or UTF-16 is read as such, despite `encoding`.
    allows_unicode: bool,
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        match encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()) {
            Some(encoding) => Ok(Encoding { encoding, allows_unicode: false }),
            None => Err("expected a label such as windows-1250, shift_jis or gbk".into()),
        }
    }
}

impl Encoding {
    /// Returns the same encoding, except that text whose start is plainly UTF-8 or UTF-16 is read
    /// as such. Use it to give one encoding for several files, of which some may be in Unicode.
    #[must_use]
    pub fn or_unicode(self) -> Self {
        Encoding { allows_unicode: true, ..self }
    }

    /// Returns whether a text that begins with `start` is to be decoded from this encoding.
    fn applies_to(&self, start: &[u8]) -> bool {
        let has_byte_order_mark = encoding_rs::Encoding::for_bom(start).is_some();
        if has_byte_order_mark {
            return false;
        }
        if !self.allows_unicode {
            return true;
        }
        // ASCII text is valid in most encodings, so it is no evidence of UTF-8.
        let complete: &[u8] = &start[..complete_length(start)];
        let looks_like_utf8 = str::from_utf8(complete).is_ok_and(|text| !text.is_ascii());
        if looks_like_utf8 && self.encoding != encoding_rs::UTF_8 {
            return false;
        }
        let looks_like_utf16 = start.contains(&0);
        !looks_like_utf16
    }
}

/// The contents of a file, as its first bytes identify them.
pub(crate) enum Content<'a> {
    /// The file is text, which may have been compressed.
    Text(Decoder<'a>),
    /// The file starts as a workbook does. The boxed input yields the whole file, from its first
    /// byte.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Workbook(Box<dyn Read + 'a>),
}

/// Recognises `input` as a workbook or as text, for which the user may have given an `encoding`.
///
/// # Errors
///
/// Fails if `input` cannot be read, or is neither a workbook nor text.
pub(crate) fn open<'a>(
    mut input: impl Read + 'a,
    encoding: Option<Encoding>,
) -> Result<Content<'a>, TableError> {
    let mut magic: Vec<u8> = Vec::new();
    input.by_ref().take(4).read_to_end(&mut magic)?;
    let input = Cursor::new(magic.clone()).chain(input);
    if magic == ZIP_MAGIC || magic == COMPOUND_FILE_MAGIC {
        return Ok(Content::Workbook(Box::new(input)));
    }
    #[cfg(feature = "gzip")]
    if magic.starts_with(GZIP_MAGIC) {
        let decompressed = super::gzip::Members::new(input);
        return Ok(Content::Text(Decoder::new(decompressed, encoding)?));
    }
    Ok(Content::Text(Decoder::new(input, encoding)?))
}

/// The assumption that was made about a file's encoding. It is known only once the whole file has
/// been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Decoding {
    /// The file is a workbook, or text in Unicode or in the encoding that was given.
    Certain,
    /// Some of the text is not UTF-8, and was taken for Windows-1252.
    AssumedWindows1252,
}

/// Reads a file's text a block at a time.
pub(crate) struct Decoder<'a> {
    /// The text. If it was in UTF-16 or in a given encoding, it arrives converted to UTF-8.
    input: Box<dyn Read + 'a>,
    /// The bytes that have been read, but not yet decoded.
    pending: Vec<u8>,
    blocks: BlockDecoder,
}

impl<'a> Decoder<'a> {
    /// Starts to read `input`, and fails if its first bytes are not text.
    fn new(mut input: impl Read + 'a, given: Option<Encoding>) -> Result<Self, TableError> {
        let mut start: Vec<u8> = Vec::new();
        let mut encoding: Option<&'static encoding_rs::Encoding> = None;
        if let Some(given) = given {
            input.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut start)?;
            if given.applies_to(&start) {
                encoding = Some(given.encoding);
            }
        }
        let input = Cursor::new(start).chain(input);
        let mut input: Box<dyn Read + 'a> = match encoding {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(input)),
            None => decode_to_utf8(input)?,
        };

        let mut head: Vec<u8> = Vec::new();
        input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        check_is_text(&head)?;
        let blocks = BlockDecoder {
            given_encoding: encoding.map(encoding_rs::Encoding::name),
            non_ascii_characters: 0,
            invalid_sequences: 0,
            decoding: Decoding::Certain,
            line: 1,
        };
        Ok(Decoder { input, pending: head, blocks })
    }

    /// Returns what was assumed about the encoding. Call it once the last block has been read.
    pub(crate) fn finish(self) -> Decoding {
        self.blocks.decoding
    }

    /// Appends the next block to `text`, and returns whether that block was the last.
    ///
    /// # Errors
    ///
    /// Fails if the input cannot be read, is not in the given encoding, or mixes encodings, or if
    /// `text` cannot grow.
    pub(crate) fn fill(&mut self, text: &mut String) -> Result<bool, TableError> {
        let is_last: bool = self.read_block()?;
        let length = if is_last { self.pending.len() } else { complete_length(&self.pending) };
        // A byte of Windows-1252 may take three bytes in UTF-8.
        let max_growth: usize = 3 * length;
        if text.try_reserve(max_growth).is_err() {
            return Err(memory::refused::<u8>(text.len() + max_growth).into());
        }

        self.blocks.decode(&self.pending[..length], text)?;
        self.pending.drain(..length);
        if is_last {
            self.blocks.check_not_mixed()?;
        }
        Ok(is_last)
    }

    /// Reads up to a block into the pending bytes, and returns whether the input has ended.
    ///
    /// The input is asked for the whole block at once, because each call to the gzip decoder has a
    /// fixed cost: it copies its window of recent output.
    fn read_block(&mut self) -> io::Result<bool> {
        let mut filled: usize = self.pending.len();
        self.pending.resize(filled + BLOCK_BYTES, 0);
        while filled < self.pending.len() {
            match self.input.read(&mut self.pending[filled..]) {
                Ok(0) => {
                    self.pending.truncate(filled);
                    return Ok(true);
                }
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }
}

/// Refuses a file whose `head`, after any conversion from UTF-16, shows that it is not text.
fn check_is_text(head: &[u8]) -> Result<(), TableError> {
    if head.starts_with(b"SQLite format 3\0") {
        return Err(Refusal::OtherFormat("an SQLite database").into());
    }
    if head.contains(&0) {
        return Err(TableError::table(&message::NOT_TEXT, &[]));
    }
    Ok(())
}

/// Decodes blocks as UTF-8 until one is invalid, and from then on as Windows-1252.
///
/// A text that mixes UTF-8 with another encoding is refused, as [`Self::check_not_mixed`]
/// describes. If it were read, one name could be decoded in two ways, and would become two places.
struct BlockDecoder {
    /// The name of the encoding that the user gave, if the input was converted from it.
    given_encoding: Option<&'static str>,
    /// The number of valid UTF-8 characters so far that are not ASCII.
    non_ascii_characters: usize,
    /// The number of byte sequences so far that are not valid UTF-8.
    invalid_sequences: usize,
    decoding: Decoding,
    /// The number of the current line. It stops advancing at the first line that is not UTF-8.
    line: usize,
}

impl BlockDecoder {
    /// Appends the decoded `block` to `text`.
    fn decode(&mut self, block: &[u8], text: &mut String) -> Result<(), TableError> {
        if self.invalid_sequences == 0
            && let Ok(utf8) = str::from_utf8(block)
        {
            return self.push_utf8(utf8, text);
        }
        self.count_valid_and_invalid(block);
        if self.decoding == Decoding::Certain {
            self.check_not_mixed()?;
        }
        self.decoding = Decoding::AssumedWindows1252;
        let (decoded, _had_errors) = WINDOWS_1252.decode_without_bom_handling(block);
        push_lines(text, &decoded);
        Ok(())
    }

    /// Appends a `block` of valid UTF-8 to `text`, and fails if the original bytes of the block
    /// were not valid in the encoding that the user gave.
    fn push_utf8(&mut self, block: &str, text: &mut String) -> Result<(), TableError> {
        self.non_ascii_characters += count_non_ascii(block);
        let old_length: usize = text.len();
        push_lines(text, block);
        let added: &str = &text[old_length..];

        // Conversion from the given encoding leaves a replacement character for each invalid byte.
        if let Some(encoding) = self.given_encoding
            && let Some(position) = added.find(char::REPLACEMENT_CHARACTER)
        {
            let line: usize = self.line + count_newlines(&added[..position]);
            return Err(TableError::table(&message::WRONG_ENCODING, &[&line, &encoding]));
        }
        self.line += count_newlines(added);
        Ok(())
    }

    /// Counts the evidence in `block` for and against UTF-8, and the lines before the first
    /// invalid byte.
    fn count_valid_and_invalid(&mut self, block: &[u8]) {
        for chunk in block.utf8_chunks() {
            if self.invalid_sequences == 0 {
                let mut lines = String::new();
                push_lines(&mut lines, chunk.valid());
                self.line += count_newlines(&lines);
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
    fn check_not_mixed(&self) -> Result<(), TableError> {
        if self.invalid_sequences > 0 && self.non_ascii_characters >= self.invalid_sequences {
            return Err(TableError::table(&message::MIXED_ENCODINGS, &[&self.line]));
        }
        Ok(())
    }
}

/// Returns the length of `block` without an ending that the next block may continue. Such an ending
/// is a UTF-8 character of several bytes, or a `\r` that may be half of a `\r\n`.
fn complete_length(block: &[u8]) -> usize {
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
