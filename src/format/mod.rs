//! Reading and writing problems as text.

pub mod contest;
pub mod fares;
mod text;

pub use text::{is_printable, printable};
