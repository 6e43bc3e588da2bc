//! Keeps what matters of a program's standard error, however much of it there is.

use std::io::Read;

use memchr::{memmem, memrchr};

use super::crash;

/// How much of the start is kept, and of the end.
const END_BYTES: usize = 16 << 10;

/// The first line of a sanitizer's report has one of these.
const SANITIZER: &str = "Sanitizer: ";
const UNDEFINED: &str = ": runtime error: ";

#[derive(Default)]
pub struct Errors {
    /// All of it, without its middle if it is long.
    pub ends: Vec<u8>,
    /// The start of the first report of a sanitizer, wherever that came.
    pub report: Option<Vec<u8>>,
}

impl Errors {
    pub fn read(mut pipe: impl Read) -> Self {
        let (mut ends, mut report): (Vec<u8>, Option<Vec<u8>>) = (Vec::new(), None);
        while let Ok(1..) = pipe.by_ref().take(4 * END_BYTES as u64).read_to_end(&mut ends) {
            if ends.len() > 2 * END_BYTES {
                // A report that starts in the end is left for when more of it has come.
                let end = ends.len() - END_BYTES;
                report = report.or_else(|| first_report(&ends, end));
                ends.drain(END_BYTES..end);
            }
        }
        Errors { report: report.or_else(|| first_report(&ends, ends.len())), ends }
    }
}

/// The first that starts before `end` in `text`.
fn first_report(text: &[u8], end: usize) -> Option<Vec<u8>> {
    let line_start = |at: usize| memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1);
    let word_before = |at: usize| {
        let word = text[..at].rsplit(u8::is_ascii_whitespace).next().unwrap_or_default();
        String::from_utf8_lossy(word)
    };
    let named = memmem::find_iter(text, SANITIZER)
        .find(|&at| word_before(at).ends_with(char::is_alphabetic));
    let undefined =
        memmem::find_iter(text, UNDEFINED).find(|&at| crash::place(&word_before(at)).is_some());
    let at = named.into_iter().chain(undefined).min()?;
    let start = line_start(at).max(at.saturating_sub(END_BYTES / 2));
    (start < end).then(|| text[start..].iter().copied().take(END_BYTES).collect())
}
