//! Detects the encoding of a text file, and decodes UTF-16.

use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// The number of bytes that are read to detect the encoding. Every byte-order mark fits in them.
const HEAD_BYTES: u64 = 4;

/// Returns a reader of `input` that strips a byte-order mark and turns UTF-16 into UTF-8.
///
/// Input that is not UTF-16 passes through unchanged, even if it is not valid UTF-8.
pub(crate) fn decode_to_utf8<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut head: Vec<u8> = Vec::new();
    input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    let (encoding, mark_length) = match Encoding::for_bom(&head) {
        Some(marked) => marked,
        None => (guess_encoding(&head), 0),
    };

    let head_after_mark = head.split_off(mark_length);
    let text = io::Cursor::new(head_after_mark).chain(input);
    if encoding == UTF_8 {
        return Ok(Box::new(text));
    }
    let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(text);
    Ok(Box::new(decoder))
}

/// Guesses the encoding of a text that starts with `head` and has no byte-order mark.
///
/// UTF-16 writes a Latin character as one zero byte and one other byte, and the position of the
/// zero gives the byte order.
fn guess_encoding(head: &[u8]) -> &'static Encoding {
    match head {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}
