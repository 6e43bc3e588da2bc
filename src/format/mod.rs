//! Reading and writing problems as text.

pub mod contest;
mod text;

pub use text::{is_printable, printable};
