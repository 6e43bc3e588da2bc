//! Shows one line of progress on standard error, if that is a terminal.
//!
//! A progress-bar crate would link the maths library, and loading that slows every `solve`.

mod line;
mod reader;
mod ticker;

pub use line::ProgressLine;
pub use reader::ProgressReader;
pub use ticker::{Ticker, while_writing_stderr, while_writing_stdout};
