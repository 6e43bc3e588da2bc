//! The check of the `contest` fuzz target: any bytes are either read as the numbers that they
//! spell, or refused with a printable message.

use std::io::{self, Read};

use kticket::format::{contest, is_printable};

/// An input that gives one byte at a time, which keeps the reader's vector shortcut from running.
struct ByteByByte<'a> {
    bytes: &'a [u8],
}

impl Read for ByteByByte<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1);
        self.bytes.read(&mut buffer[..length])
    }
}

/// Checks the reader and the validator on `bytes`, and returns whether the reader accepts them.
pub fn check(bytes: &[u8]) -> bool {
    let result = contest::read(bytes).map_err(|error| error.to_string());
    let without_shortcut = contest::read(ByteByByte { bytes }).map_err(|error| error.to_string());
    assert_eq!(result, without_shortcut);

    let is_valid = contest::validate(bytes).is_ok();
    match result {
        Ok(instance) => {
            let written = instance.to_string();
            let has_exact_layout = written.as_bytes() == bytes;
            assert_eq!(is_valid, has_exact_layout && instance.is_within_contest_limits());
            assert_same_numbers(bytes, &written);
            true
        }
        Err(message) => {
            assert!(!is_valid, "{message:?}");
            assert!(message.chars().all(is_printable), "{message:?}");
            false
        }
    }
}

/// Asserts that `input` spells the same numbers as `written`, unless it is in another encoding
/// than UTF-8. Zero bytes are a sign of UTF-16.
fn assert_same_numbers(input: &[u8], written: &str) {
    let Ok(text) = str::from_utf8(input) else { return };
    if text.contains('\0') {
        return;
    }
    let without_byte_order_mark = text.trim_start_matches('\u{feff}');
    assert_eq!(numbers(without_byte_order_mark), numbers(written));
}

fn numbers(text: &str) -> Vec<Option<u32>> {
    text.split_whitespace().map(|word| word.parse().ok()).collect()
}
