//! The ways in which a solution can fail on one input.

use std::fmt;
use std::process::ExitStatus;
use std::time::Duration;

use kticket::Meeting;

use super::crash::Signature;
use super::program::{MAX_OUTPUT_BYTES, MEBIBYTE, Run};

/// A run in which the solution failed.
pub struct Failure {
    pub kind: FailureKind,
    /// The right answer, which is `None` if there is no meeting.
    pub expected: Option<Meeting>,
    pub run: Run,
}

impl Failure {
    /// Returns whether the same bug seems to be behind both failures.
    pub fn is_like(&self, other: &Failure) -> bool {
        self.kind == other.kind && self.crash_signature() == other.crash_signature()
    }

    /// Returns the signature of the crash, or `None` if the failure is not a program's crash.
    pub fn crash_signature(&self) -> Option<Signature> {
        match self.kind {
            FailureKind::Crash(status) => Some(Signature::of(status, &self.run.stderr.text)),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FailureKind {
    WrongAnswer,
    /// A program ended by a signal, or with an exit code other than 0.
    Crash(ExitStatus),
    /// A solver panicked within this process.
    Panic,
    TimeOut {
        limit: Duration,
    },
    TooMuchMemory {
        limit_bytes: u64,
    },
    TooMuchOutput,
}

impl FailureKind {
    /// Returns whether the solution exceeded the limit on time or memory.
    ///
    /// Such a failure is a matter of degree, so a smaller input would be weaker evidence of it.
    pub fn is_resource_limit(self) -> bool {
        matches!(self, FailureKind::TimeOut { .. } | FailureKind::TooMuchMemory { .. })
    }

    pub fn is_time_out(self) -> bool {
        matches!(self, FailureKind::TimeOut { .. })
    }
}

impl fmt::Display for FailureKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FailureKind::WrongAnswer => write!(out, "wrong answer"),
            FailureKind::Crash(status) => write!(out, "crash ({status})"),
            FailureKind::Panic => write!(out, "crash (panic)"),
            FailureKind::TimeOut { limit } => {
                write!(out, "time-out (over {} s)", limit.as_secs_f64())
            }
            FailureKind::TooMuchMemory { limit_bytes } => {
                write!(out, "too much memory (over {} MiB)", limit_bytes / MEBIBYTE)
            }
            FailureKind::TooMuchOutput => {
                write!(out, "too much output (over {} MiB)", MAX_OUTPUT_BYTES / MEBIBYTE)
            }
        }
    }
}
