//! Keeps what matters of a program's standard error, however much of it there is.

use std::borrow::Cow;
use std::io::Read;

use memchr::{memmem, memrchr};

use super::crash;

/// The number of bytes that are kept of the start, of the end, and of a sanitizer's report.
const KEPT_BYTES: usize = 16 << 10;

/// The number of bytes that are read before the middle is dropped again.
const CHUNK_BYTES: u64 = 4 * KEPT_BYTES as u64;

/// The text that ends a sanitizer's name in the first line of its report, as in
/// "AddressSanitizer: ".
const SANITIZER_MARKER: &str = "Sanitizer: ";

/// The text that follows the source location in a report of undefined behaviour.
const UNDEFINED_BEHAVIOUR_MARKER: &str = ": runtime error: ";

/// The parts of a program's standard error that are kept.
#[derive(Default)]
pub struct Stderr {
    /// All that the program wrote, without the middle if it is long.
    pub text: Vec<u8>,
    /// The start of the first report of a sanitizer, even if that came in the middle.
    pub sanitizer_report: Option<Vec<u8>>,
}

impl Stderr {
    /// Reads `pipe` until it ends or fails, in bounded memory.
    pub fn read(mut pipe: impl Read) -> Self {
        let mut stderr = Stderr::default();
        loop {
            let mut chunk = pipe.by_ref().take(CHUNK_BYTES);
            match chunk.read_to_end(&mut stderr.text) {
                Ok(0) | Err(_) => break,
                Ok(_) => stderr.drop_middle(),
            }
        }
        stderr.keep_first_report(stderr.text.len());
        stderr
    }

    /// Shortens a long text to its start and its end, after searching it for a report.
    fn drop_middle(&mut self) {
        if self.text.len() <= 2 * KEPT_BYTES {
            return;
        }
        let tail_start = self.text.len() - KEPT_BYTES;
        // A report that starts in the tail is left until more of it has come.
        self.keep_first_report(tail_start);
        self.text.drain(KEPT_BYTES..tail_start);
    }

    /// Keeps the first report that starts before the offset `limit`, unless one is kept already.
    fn keep_first_report(&mut self, limit: usize) {
        if self.sanitizer_report.is_none()
            && let Some(start) = find_report_start(&self.text)
            && start < limit
        {
            let end = self.text.len().min(start + KEPT_BYTES);
            self.sanitizer_report = Some(self.text[start..end].to_vec());
        }
    }
}

/// Returns the offset in `text` at which the first report of a sanitizer starts.
fn find_report_start(text: &[u8]) -> Option<usize> {
    let named_sanitizer = memmem::find_iter(text, SANITIZER_MARKER)
        .find(|&offset| word_before(text, offset).ends_with(char::is_alphabetic));
    let undefined_behaviour = memmem::find_iter(text, UNDEFINED_BEHAVIOUR_MARKER)
        .find(|&offset| crash::find_source_location(&word_before(text, offset)).is_some());
    let marker = [named_sanitizer, undefined_behaviour].into_iter().flatten().min()?;

    let line_start = memrchr(b'\n', &text[..marker]).map_or(0, |newline| newline + 1);
    // The start of a very long line is left out, so that the marker is among the kept bytes.
    let earliest_start = marker.saturating_sub(KEPT_BYTES / 2);
    Some(line_start.max(earliest_start))
}

/// Returns the text between `offset` and the last whitespace before it.
fn word_before(text: &[u8], offset: usize) -> Cow<'_, str> {
    let word = text[..offset].rsplit(u8::is_ascii_whitespace).next().unwrap_or_default();
    String::from_utf8_lossy(word)
}
