//! The problem's types, and the helpers for memory and threads that the rest of the crate uses.

pub(crate) mod buffer;
pub(crate) mod error;
pub(crate) mod memory;
pub(crate) mod network;
pub(crate) mod parallel;
pub(crate) mod prefetch;
pub(crate) mod problem;
