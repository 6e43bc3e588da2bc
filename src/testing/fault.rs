//! The ways in which a check can fail on one problem.

use crate::{Meeting, Solver};

/// The answer to a contest instance: the place and the total, or `None` if there is no meeting.
pub type ContestAnswer = Option<(u32, u64)>;

pub(super) fn contest_answer(best: Option<Meeting>) -> ContestAnswer {
    best.map(|meeting| (meeting.place, meeting.total))
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    /// The best meeting has the wrong place or total, so the contest's output would be wrong.
    WrongAnswer { oracle: Solver, expected: ContestAnswer, found: ContestAnswer },
    /// Some other result differs from the oracle's. `topic` says which, in words.
    Disagreement { oracle: Solver, topic: String, expected: String, found: String },
    /// The code under test panicked, with this message and location.
    Panic(String),
    /// The code under test returned this error, or a property does not hold for this reason.
    Error(String),
    /// The oracle itself panicked or returned an error, so there is nothing to compare with.
    OracleFailed { oracle: Solver, message: String },
}

impl Fault {
    /// Returns whether the same bug could be behind both. Shrinking must not slip to another bug.
    pub(super) fn is_like(&self, other: &Fault) -> bool {
        match (self, other) {
            (Fault::Panic(_), Fault::Panic(_)) | (Fault::Error(_), Fault::Error(_)) => true,
            (Fault::OracleFailed { .. }, Fault::OracleFailed { .. }) => true,
            _ => self.oracle().is_some() && other.oracle().is_some(),
        }
    }

    /// Returns the solver that was disagreed with, if the fault is a disagreement.
    pub(super) fn oracle(&self) -> Option<Solver> {
        match *self {
            Fault::WrongAnswer { oracle, .. } | Fault::Disagreement { oracle, .. } => Some(oracle),
            _ => None,
        }
    }
}
