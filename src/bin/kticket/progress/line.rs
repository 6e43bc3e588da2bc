//! Draws a line on the terminal that each update overwrites.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// A line of progress, which is cleared when it is dropped.
///
/// The line shows nothing unless standard error is a terminal.
pub struct ProgressLine {
    is_on_terminal: bool,
    /// The width of the text that is showing, all of which the next text must cover.
    width: usize,
}

impl ProgressLine {
    pub fn new() -> Self {
        ProgressLine { is_on_terminal: io::stderr().is_terminal(), width: 0 }
    }

    /// Replaces the line with `text`, which is assumed to be short and ASCII.
    pub fn show(&mut self, text: impl Display) {
        if !self.is_on_terminal {
            return;
        }
        let text = text.to_string();
        let line = format!("{text:width$}\r", width = self.width);
        let _ = io::stderr().write_all(line.as_bytes());
        self.width = text.len();
    }

    /// Overwrites the line with spaces.
    pub fn clear(&mut self) {
        self.show("");
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.width > 0 {
            self.clear();
        }
    }
}
