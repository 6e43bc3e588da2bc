//! Converts text from the encoding that the user gave into UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{DecoderResult, Encoding};

/// The number of bytes of UTF-8 that are made at a time.
const BUFFER_BYTES: usize = 32 << 10;

/// The byte that stands for a malformed sequence. No valid UTF-8 has this byte.
const MALFORMED: u8 = 0xff;

/// A reader of a text as UTF-8, which is invalid wherever the original text is.
///
/// The usual mark for a malformed sequence, U+FFFD, would not do, because a valid text may hold
/// that character too.
pub(super) struct Converter<R> {
    input: BufReader<R>,
    /// The decoder, or `None` once the whole input has been converted.
    decoder: Option<encoding_rs::Decoder>,
    /// The text that was converted last, with the position up to which it has been read.
    converted: Cursor<Vec<u8>>,
}

impl<R: Read> Converter<R> {
    pub(super) fn new(input: R, encoding: &'static Encoding) -> Self {
        Converter {
            input: BufReader::with_capacity(BUFFER_BYTES, input),
            decoder: Some(encoding.new_decoder_without_bom_handling()),
            converted: Cursor::default(),
        }
    }
}

impl<R: Read> Read for Converter<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.converted.fill_buf()?.is_empty()
            && let Some(decoder) = &mut self.decoder
        {
            let bytes: &[u8] = self.input.fill_buf()?;
            let is_last = bytes.is_empty();
            self.converted.set_position(0);
            let text: &mut Vec<u8> = self.converted.get_mut();
            text.resize(BUFFER_BYTES, 0);
            let (result, bytes_read, bytes_written) =
                decoder.decode_to_utf8_without_replacement(bytes, text, is_last);
            self.input.consume(bytes_read);
            text.truncate(bytes_written);
            match result {
                DecoderResult::Malformed(..) => text.push(MALFORMED),
                DecoderResult::InputEmpty if is_last => self.decoder = None,
                DecoderResult::InputEmpty | DecoderResult::OutputFull => {}
            }
        }
        self.converted.read(buffer)
    }
}
