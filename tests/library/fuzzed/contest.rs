//! Any bytes are either read as the numbers that they spell, or refused with a printable message.

use std::io::{self, Read};

use kticket::format::{contest, is_printable};

/// Gives one byte at a time, which keeps the reader's vector shortcut from running.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.0.read(&mut buffer[..length])
    }
}

/// Returns whether `bytes` are read.
pub fn check(bytes: &[u8]) -> bool {
    let read = contest::read(bytes).map_err(|error| error.to_string());
    assert_eq!(read, contest::read(Trickle(bytes)).map_err(|error| error.to_string()));
    let valid = contest::validate(bytes).is_ok();
    match &read {
        Err(message) => assert!(!valid && message.chars().all(is_printable), "{message:?}"),
        Ok(instance) => {
            let written = instance.to_string();
            assert_eq!(valid, written.as_bytes() == bytes && instance.is_within_contest_limits());
            if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0')) {
                assert_eq!(numbers(text.trim_start_matches('\u{feff}')), numbers(&written));
            }
        }
    }
    read.is_ok()
}

fn numbers(text: &str) -> Vec<Option<u32>> {
    text.split_whitespace().map(|word| word.parse().ok()).collect()
}
