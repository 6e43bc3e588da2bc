//! Decompresses gzip as `gunzip` does.
//!
//! A gzip file is a series of *members*, each of which is compressed separately. Their contents are
//! joined, and any zero bytes after a member are padding.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

/// The size of the buffer for compressed bytes.
const BUFFER_BYTES: usize = 32 << 10;

/// A reader of the decompressed contents of all the members of a gzip file.
pub(super) struct Members<R> {
    /// The member that is being read, or `None` once the last member has ended.
    current: Option<GzDecoder<BufReader<R>>>,
}

impl<R: Read> Members<R> {
    pub(super) fn new(input: R) -> Self {
        let input = BufReader::with_capacity(BUFFER_BYTES, input);
        Members { current: Some(GzDecoder::new(input)) }
    }
}

impl<R: Read> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // Reading into an empty buffer gives 0, which would be mistaken for the end of a member.
        if buffer.is_empty() {
            return Ok(0);
        }
        while let Some(member) = &mut self.current {
            let count: usize = member.read(buffer)?;
            if count > 0 {
                return Ok(count);
            }
            let rest: &mut BufReader<R> = member.get_mut();
            skip_zeros(rest)?;
            if rest.fill_buf()?.is_empty() {
                self.current = None;
            } else if let Some(finished) = self.current.take() {
                self.current = Some(GzDecoder::new(finished.into_inner()));
            }
        }
        Ok(0)
    }
}

/// Consumes the zero bytes at the start of `input`.
fn skip_zeros(input: &mut impl BufRead) -> io::Result<()> {
    loop {
        let zeros: usize = input.fill_buf()?.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(());
        }
        input.consume(zeros);
    }
}
