//! Describes the ways in which a check can fail on one problem.

use crate::{Meeting, Solver};

/// The answer to a contest instance: the place and the total, or `None` if there is no meeting.
pub type ContestAnswer = Option<(u32, u64)>;

/// Returns the part of the `best` meeting that the contest's output shows.
pub(super) fn contest_answer(best: Option<Meeting>) -> ContestAnswer {
    best.map(|meeting| (meeting.place, meeting.total))
}

/// The way in which a check failed.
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
    /// Returns whether one bug could cause both faults. Shrinking must not drift to another bug.
    pub(super) fn is_same_kind(&self, other: &Fault) -> bool {
        match self {
            Fault::WrongAnswer { .. } | Fault::Disagreement { .. } => {
                matches!(other, Fault::WrongAnswer { .. } | Fault::Disagreement { .. })
            }
            Fault::Panic(_) => matches!(other, Fault::Panic(_)),
            Fault::Error(_) => matches!(other, Fault::Error(_)),
            Fault::OracleFailed { .. } => matches!(other, Fault::OracleFailed { .. }),
        }
    }

    /// Returns the oracle, if the fault is a result that differs from the oracle's.
    pub(super) fn oracle(&self) -> Option<Solver> {
        match *self {
            Fault::WrongAnswer { oracle, .. } | Fault::Disagreement { oracle, .. } => Some(oracle),
            _ => None,
        }
    }
}
