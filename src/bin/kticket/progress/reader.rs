//! Shows how far a long read has come.

use std::io::{self, Read};
use std::time::{Duration, Instant};

use super::line::ProgressLine;
use super::ticker::Pause;

/// The time before a read first shows its progress, and between updates after that.
const UPDATE_INTERVAL: Duration = Duration::from_millis(250);

const MEBIBYTE: u64 = 1 << 20;

/// A reader that shows how much has been read through it. Any ticker is silent while it exists.
pub struct ProgressReader<R> {
    reader: R,
    bytes_read: u64,
    total_bytes: Option<u64>,
    last_update: Instant,
    line: ProgressLine,
    _ticker_pause: Pause,
}

impl<R> ProgressReader<R> {
    /// Wraps `reader`, whose length is `total_bytes` if that is known.
    pub fn new(reader: R, total_bytes: Option<u64>) -> Self {
        ProgressReader {
            reader,
            bytes_read: 0,
            total_bytes,
            last_update: Instant::now(),
            line: ProgressLine::new(),
            _ticker_pause: Pause::start(),
        }
    }

    fn show_progress(&mut self) {
        let of_total = match self.total_bytes {
            Some(total_bytes) => format!(" of {}", total_bytes / MEBIBYTE),
            None => String::new(),
        };
        let mebibytes_read = self.bytes_read / MEBIBYTE;
        self.line.show(format_args!("reading: {mebibytes_read}{of_total} MiB"));
        self.last_update = Instant::now();
    }
}

impl<R: Read> Read for ProgressReader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.bytes_read += count as u64;
        // A small input that is slow to come is being typed, and its typist needs no count.
        if self.bytes_read >= MEBIBYTE && self.last_update.elapsed() > UPDATE_INTERVAL {
            self.show_progress();
        }
        Ok(count)
    }
}
