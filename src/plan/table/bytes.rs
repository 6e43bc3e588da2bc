//! Step 1: what a file's bytes are. Text is decoded a block at a time, with plain newlines.

use std::io::{self, Cursor, ErrorKind, Read};
use std::str::FromStr;

use encoding_rs::WINDOWS_1252;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{Refusal, TableError, message};
use crate::format::encoding::decode_to_utf8;
use crate::memory;

const BLOCK_BYTES: usize = 64 << 10;

/// What is not text shows within this many bytes, and is refused without reading on.
const HEAD_BYTES: u64 = 4096;

/// A text encoding. It is parsed from a label of the WHATWG Encoding Standard, such as `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    encoding: &'static encoding_rs::Encoding,
    allows_unicode: bool,
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let encoding = encoding.ok_or("expected a label such as windows-1250, shift_jis or gbk")?;
        Ok(Encoding { encoding, allows_unicode: false })
    }
}

impl Encoding {
    /// The same, but not for text whose start is plainly UTF-8 or UTF-16.
    #[must_use]
    pub fn or_unicode(self) -> Self {
        Encoding { allows_unicode: true, ..self }
    }

    fn is_for(&self, start: &[u8]) -> bool {
        let is_utf8 = str::from_utf8(&start[..whole_length(start)]).is_ok_and(|it| !it.is_ascii());
        let is_unicode = (is_utf8 && self.encoding != encoding_rs::UTF_8) || start.contains(&0);
        encoding_rs::Encoding::for_bom(start).is_none() && !(self.allows_unicode && is_unicode)
    }
}

pub(crate) enum Content<'a> {
    Text(Decoder<'a>),
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    Workbook(Box<dyn Read + 'a>),
}

pub(crate) fn open<'a>(
    mut input: impl Read + 'a,
    encoding: Option<Encoding>,
) -> Result<Content<'a>, TableError> {
    let mut magic: Vec<u8> = Vec::new();
    input.by_ref().take(4).read_to_end(&mut magic)?;
    let input = Cursor::new(magic.clone()).chain(input);
    match &magic[..] {
        // Workbooks are zip archives, or compound files if they are old.
        b"PK\x03\x04" | b"\xd0\xcf\x11\xe0" => Ok(Content::Workbook(Box::new(input))),
        #[cfg(feature = "gzip")]
        [0x1f, 0x8b, ..] => {
            Decoder::new(super::gzip::Members::new(input), encoding).map(Content::Text)
        }
        _ => Decoder::new(input, encoding).map(Content::Text),
    }
}

/// What was assumed about a file's encoding. It is known only once the whole file has been read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Decoding {
    /// The file is a workbook, or text in Unicode or in the encoding that was given.
    Certain,
    /// Some of the text is not UTF-8, and was taken for Windows-1252.
    AssumedWindows1252,
}

/// What is not UTF-8 is decoded as Windows-1252, unless the text is mostly UTF-8. One name could
/// then be spelled in two ways, and would become two places.
pub(crate) struct Decoder<'a> {
    input: Box<dyn Read + 'a>,
    /// Read, but not yet decoded.
    bytes: Vec<u8>,
    /// The count of valid UTF-8 characters past ASCII, and of runs of invalid bytes.
    valid: usize,
    invalid: usize,
    decoding: Decoding,
    /// The name of the encoding that was given, if the input is decoded from that.
    given: Option<&'static str>,
    /// The line that the next byte is on, or the first that was not UTF-8.
    line: usize,
}

impl<'a> Decoder<'a> {
    fn new(mut input: impl Read + 'a, given: Option<Encoding>) -> Result<Self, TableError> {
        let (mut start, mut bytes) = (Vec::<u8>::new(), Vec::<u8>::new());
        input.by_ref().take(given.map_or(0, |_| BLOCK_BYTES as u64)).read_to_end(&mut start)?;
        let given = given.filter(|it| it.is_for(&start)).map(|it| it.encoding);
        let input = Cursor::new(start).chain(input);
        let mut input: Box<dyn Read + 'a> = match given {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(given).build(input)),
            None => decode_to_utf8(input)?,
        };
        input.by_ref().take(HEAD_BYTES).read_to_end(&mut bytes)?;
        if bytes.starts_with(b"SQLite format 3\0") {
            return Err(Refusal::OtherFormat("an SQLite database").into());
        } else if bytes.contains(&0) {
            return Err(TableError::table(&message::NOT_TEXT, &[]));
        }
        let given = given.map(|encoding| encoding.name());
        Ok(Decoder {
            input,
            bytes,
            valid: 0,
            invalid: 0,
            decoding: Decoding::Certain,
            given,
            line: 1,
        })
    }

    /// Returns what was assumed about the encoding. Call it once the last block has been read.
    pub(crate) fn finish(self) -> Decoding {
        self.decoding
    }

    /// Adds the next block to `text`, and says whether it was the last.
    pub(crate) fn fill(&mut self, text: &mut String) -> Result<bool, TableError> {
        let is_last = self.read_block()?;
        let end = if is_last { self.bytes.len() } else { whole_length(&self.bytes) };
        // A byte of Windows-1252 may take three in UTF-8.
        text.try_reserve(3 * end).map_err(|_| memory::refused::<u8>(text.len() + 3 * end))?;

        let (block, start) = (&self.bytes[..end], text.len());
        if let (Ok(valid), 0) = (str::from_utf8(block), self.invalid) {
            self.valid += past_ascii(valid);
            push_lines(text, valid);
            if let Some((name, at)) =
                self.given.and_then(|it| Some((it, text[start..].find('\u{fffd}')?)))
            {
                let line = self.line + text[start..][..at].matches('\n').count();
                return Err(TableError::table(&message::WRONG_ENCODING, &[&line, &name]));
            }
            self.line += memchr::memchr_iter(b'\n', &text.as_bytes()[start..]).count();
        } else {
            for chunk in block.utf8_chunks() {
                if self.invalid == 0 {
                    let mut lines = String::new();
                    push_lines(&mut lines, chunk.valid());
                    self.line += lines.matches('\n').count();
                }
                self.valid += past_ascii(chunk.valid());
                self.invalid += usize::from(!chunk.invalid().is_empty());
            }
            if self.valid >= self.invalid && self.decoding == Decoding::Certain {
                return Err(self.mixed());
            }
            self.decoding = Decoding::AssumedWindows1252;
            push_lines(text, &WINDOWS_1252.decode_without_bom_handling(block).0);
        }
        self.bytes.drain(..end);
        if is_last && self.invalid > 0 && self.valid >= self.invalid {
            return Err(self.mixed());
        }
        Ok(is_last)
    }

    /// It asks for the whole block at once, as gzip copies its window for each call.
    fn read_block(&mut self) -> io::Result<bool> {
        let mut filled = self.bytes.len();
        self.bytes.resize(filled + BLOCK_BYTES, 0);
        while filled < self.bytes.len() {
            match self.input.read(&mut self.bytes[filled..]) {
                Ok(0) => {
                    self.bytes.truncate(filled);
                    return Ok(true);
                }
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(false)
    }

    fn mixed(&self) -> TableError {
        TableError::table(&message::MIXED_ENCODINGS, &[&self.line])
    }
}

/// The length of `block` without a last character or newline that may go on in the next.
fn whole_length(block: &[u8]) -> usize {
    let tail = block.iter().rev().take(4).position(|&byte| byte & 0xc0 != 0x80);
    match tail.map(|from_end| block.len() - 1 - from_end) {
        Some(last) if block[last] >= 0xc0 || block[last] == b'\r' => last,
        _ => block.len(),
    }
}

fn past_ascii(text: &str) -> usize {
    if text.is_ascii() { 0 } else { text.bytes().filter(|&byte| byte >= 0xc0).count() }
}

/// Adds `lines` to `text`, with `\n` for each of their newlines.
fn push_lines(text: &mut String, lines: &str) {
    let mut copied = 0;
    for end in memchr::memchr_iter(b'\r', lines.as_bytes()) {
        text.push_str(&lines[copied..end]);
        copied = end + 1;
        if !lines[copied..].starts_with('\n') {
            text.push('\n');
        }
    }
    text.push_str(&lines[copied..]);
}
