//! Decides whether the solution under test passes an instance.

use std::fmt;
use std::process::ExitStatus;
use std::time::Duration;

use anyhow::Result;
use kticket::format::contest::{self, Instance};
use kticket::format::printable;
use kticket::{Meeting, fast, reference};

use super::program::{MOST_OUTPUT_BYTES, Program};
use super::report::shell_words;

pub enum Judge<'a> {
    /// The fast solver is under test, and the reference is right.
    Ourselves,
    /// The program is under test, and the fast solver is right.
    Program(Program<'a>),
}

/// A way of failing. Shrinking keeps it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    WrongAnswer,
    Crash(ExitStatus),
    TimeOut(Duration),
    EndlessOutput,
}

pub struct Failure {
    pub kind: Kind,
    pub expected: Option<Meeting>,
    pub output: Vec<u8>,
    pub error_tail: Vec<u8>,
}

impl Judge<'_> {
    /// `None` if the solution passes.
    pub fn check(&self, instance: &Instance) -> Result<Option<Failure>> {
        let fast = fast::solve(instance.problem())?;
        let Judge::Program(program) = self else {
            let expected = reference::solve(instance.problem())?;
            let (kind, output) = (Kind::WrongAnswer, contest::answer(fast).into_bytes());
            return Ok((fast != expected).then(|| Failure {
                kind,
                expected,
                output,
                error_tail: vec![],
            }));
        };
        let run = program.run(&instance.to_string())?;
        let kind = match run.status {
            // Being cut off may also have crashed it.
            _ if run.output.len() > MOST_OUTPUT_BYTES => Kind::EndlessOutput,
            None => Kind::TimeOut(program.timeout),
            Some(status) if !status.success() => Kind::Crash(status),
            Some(_) if same_tokens(&run.output, &contest::answer(fast)) => return Ok(None),
            Some(_) => Kind::WrongAnswer,
        };
        Ok(Some(Failure { kind, expected: fast, output: run.output, error_tail: run.error_tail }))
    }
}

fn same_tokens(output: &[u8], expected: &str) -> bool {
    // Some runtimes on Windows start their output with a byte-order mark.
    let output = String::from_utf8_lossy(output);
    output.trim_start_matches('\u{feff}').split_ascii_whitespace().eq(expected.split(' '))
}

impl fmt::Display for Judge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Judge::Ourselves => out.write_str("the fast solver against the reference"),
            Judge::Program(Program { program, arguments, .. }) => {
                let words = shell_words([*program].into_iter().chain(*arguments));
                write!(out, "`{}`", printable(&words))
            }
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::WrongAnswer => write!(out, "wrong answer"),
            Kind::Crash(status) => write!(out, "crash ({status})"),
            Kind::TimeOut(limit) => write!(out, "time-out (over {} s)", limit.as_secs_f64()),
            Kind::EndlessOutput => {
                write!(out, "too much output (over {} MiB)", MOST_OUTPUT_BYTES >> 20)
            }
        }
    }
}
