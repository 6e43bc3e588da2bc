//! A failure that is to be reported.

use super::cases::Case;
use super::judge::Failure;

pub struct Finding {
    pub case: Case,
    pub failure: Failure,
    pub cause: Cause,
}

/// What a failure seems to depend on.
#[derive(Clone, Copy)]
pub enum Cause {
    Input,
    /// The same input also passed.
    Chance(Repeats),
    /// The command fails before it gets to its input.
    Command,
}

#[derive(Clone, Copy)]
pub struct Repeats {
    pub passed: usize,
    /// With the one that first failed.
    pub runs: usize,
}
