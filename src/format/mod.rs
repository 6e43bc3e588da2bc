//! Reads and writes problems as text.
//!
//! [`contest`] has the contest's format. Tables of real fares are read by
//! [`plan::table`](crate::plan::table).

pub mod contest;
pub(crate) mod encoding;
pub(crate) mod text;

pub use text::{is_printable, printable};

// Earlier releases documented this path, so it keeps compiling.
#[doc(hidden)]
pub use crate::plan::table as fares;
