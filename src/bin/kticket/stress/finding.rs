//! A failure that is to be reported, with its input and its likely cause.

use super::cases::Case;
use super::failure::Failure;

/// A case on which the solution failed.
pub struct Finding {
    pub case: Case,
    pub failure: Failure,
    pub cause: Cause,
}

/// The thing that a failure seems to depend on.
#[derive(Clone, Copy)]
pub enum Cause {
    /// The solution fails on this input every time.
    Input,
    /// The solution also passed on the same input.
    Flaky(Repeats),
    /// The command fails before it gets to its input.
    BrokenCommand,
}

/// The results of running a failing case again.
#[derive(Clone, Copy)]
pub struct Repeats {
    /// The number of runs that passed.
    pub passed: usize,
    /// The number of runs, including the one that first failed.
    pub runs: usize,
}

impl Repeats {
    /// Returns the number of runs that failed, which is at least 1.
    pub fn failed(self) -> usize {
        self.runs - self.passed
    }
}
