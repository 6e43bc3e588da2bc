//! One line of progress on a terminal.
//!
//! A progress-bar crate would link the maths library, and loading that slows every `solve`.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// Shows nothing unless standard error is a terminal. The line is cleared when this is dropped.
pub struct Progress {
    on_terminal: bool,
    width: usize,
}

impl Progress {
    pub fn new() -> Self {
        Progress { on_terminal: io::stderr().is_terminal(), width: 0 }
    }

    /// Replaces the line with `text`, which is short and ASCII.
    pub fn show(&mut self, text: impl Display) {
        if self.on_terminal {
            let text = text.to_string();
            let line = format!("{text:width$}\r", width = self.width);
            let _ = io::stderr().write_all(line.as_bytes());
            self.width = text.len();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.show("");
    }
}
