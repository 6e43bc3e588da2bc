//! Reads from a stream without being stopped by signals.

use std::io::{self, Read};

/// Reads once from `input` into `buffer`, and tries again if a signal interrupts the read.
///
/// Returns the number of bytes read, which is 0 at the end of the input.
pub(super) fn read_retrying(input: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            result => return result,
        }
    }
}
