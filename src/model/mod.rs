//! The problem's types, and the memory, threads and text that everything else works with.

pub(crate) mod buffer;
pub(crate) mod error;
pub mod limits;
pub(crate) mod memory;
pub(crate) mod network;
pub(crate) mod parallel;
pub(crate) mod prefetch;
pub(crate) mod problem;
pub(crate) mod text;
