//! Defines the error of reading or validating an instance.

use std::io;

use crate::Error;

/// The reason why an instance could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// Reading from the input failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The text is not an instance.
    #[error("line {line}: {message}")]
    Text {
        /// The line at fault, counted from 1.
        line: u64,
        /// A message that names the field, what was found there and what was expected.
        message: String,
    },
    /// The flights do not fit in memory.
    #[error(transparent)]
    Memory(Error),
}

/// A [`ReadError`] that has no line number yet.
///
/// Lines are counted apart from parsing, a chunk at a time, so the code that finds an error does
/// not know its line.
pub(super) enum ParseError {
    Text(String),
    Memory(Error),
}

impl ParseError {
    pub(super) fn at_line(self, line: u64) -> ReadError {
        match self {
            ParseError::Text(message) => ReadError::Text { line, message },
            ParseError::Memory(error) => ReadError::Memory(error),
        }
    }
}
