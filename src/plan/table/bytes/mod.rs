//! The first step of reading, which recognises a file from its bytes and decodes its text.
//!
//! Text is decoded a block at a time into UTF-8, and every line ending becomes `\n`.

mod blocks;
mod convert;

use std::io::{self, Cursor, ErrorKind, Read};
use std::str::FromStr;

use super::{Refusal, TableError, message};
use crate::format::encoding::decode_to_utf8;
use crate::memory;
use blocks::{BlockDecoder, InvalidBytes, complete_length};
use convert::Converter;

pub(crate) use blocks::Decoding;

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
    ///
    /// If such a text later has bytes that are not UTF-8, those are read in this encoding.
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
        if given.is_some() {
            input.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut start)?;
        }
        let applies = given.is_some_and(|given| given.applies_to(&start));
        let input = Cursor::new(start).chain(input);
        let encoding = given.map(|given| given.encoding);
        let mut input: Box<dyn Read + 'a> = match encoding {
            Some(encoding) if applies => Box::new(Converter::new(input, encoding)),
            _ => decode_to_utf8(input)?,
        };
        let invalid_bytes = match encoding {
            None => InvalidBytes::AssumeWindows1252,
            Some(encoding) if applies => InvalidBytes::Refuse(encoding),
            Some(encoding) if encoding.is_ascii_compatible() => InvalidBytes::ReadAs(encoding),
            Some(_) => InvalidBytes::Refuse(encoding_rs::UTF_8),
        };

        let mut head: Vec<u8> = Vec::new();
        input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        check_is_text(&head)?;
        Ok(Decoder { input, pending: head, blocks: BlockDecoder::new(invalid_bytes) })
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
        let length =
            if is_last { self.pending.len() } else { self.blocks.block_length(&self.pending) };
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
