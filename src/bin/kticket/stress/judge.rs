//! Decides whether the solution under test passes an instance.

use std::process::ExitStatus;
use std::time::Duration;
use std::{fmt, panic};

use anyhow::Result;
use kticket::format::contest::{self, Instance};
use kticket::{Error, Meeting, Problem, fast, reference};

use super::crash::{self, Look};
use super::program::{MOST_OUTPUT_BYTES, Program, Run};
use crate::output::shell_line;

const FIRST_SAMPLE: &str = "4 5\n0 1 2\n0 2 2\n1 2 2\n2 3 2\n3 0 2\n3 1 2\n";

pub enum Judge<'a> {
    /// This solver is under test, and the reference is right.
    Solver(fn(&Problem) -> Result<Option<Meeting>, Error>),
    /// The program is under test, and the fast solver is right.
    Program(Program<'a>),
}

/// A way of failing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    WrongAnswer,
    Crash(ExitStatus),
    Panic,
    TimeOut(Duration),
    /// With the limit, in bytes.
    Memory(u64),
    EndlessOutput,
}

pub struct Failure {
    pub kind: Kind,
    pub expected: Option<Meeting>,
    pub run: Run,
}

impl Judge<'_> {
    /// The run if the solution passes. `text` is `instance` as the solution is to read it.
    pub fn check(&self, instance: &Instance, text: &[u8]) -> Result<Result<Run, Failure>> {
        self.check_within(instance, text, Duration::MAX)
    }

    /// The same, but it is taken to have timed out after `patience`, if that is sooner.
    pub fn check_within(
        &self,
        instance: &Instance,
        text: &[u8],
        patience: Duration,
    ) -> Result<Result<Run, Failure>> {
        let problem = instance.problem();
        let (expected, run, kind) = match self {
            Judge::Solver(solve) => {
                let expected = reference::solve(problem)?;
                let (output, kind) = match panic::catch_unwind(|| solve(problem)) {
                    Ok(Ok(found)) => {
                        (contest::answer(found), (found != expected).then_some(Kind::WrongAnswer))
                    }
                    Ok(Err(error @ Error::OutOfMemory { .. })) => return Err(error.into()),
                    Ok(Err(error)) => (format!("error: {error}"), Some(Kind::WrongAnswer)),
                    Err(_) => (String::new(), Some(Kind::Panic)),
                };
                (expected, Run { output: output.into_bytes(), ..Run::default() }, kind)
            }
            Judge::Program(program) => {
                let (expected, run) =
                    (fast::solve(problem)?, program.run(text, patience.min(program.timeout))?);
                let kind = fault(program, &run, expected);
                (expected, run, kind)
            }
        };
        Ok(match kind {
            Some(kind) => Err(Failure { kind, expected, run }),
            None => Ok(run),
        })
    }

    /// Whether a crash has nothing to do with its input: it is just the same on none at all, and
    /// on the contest's first sample.
    pub fn never_runs(&self, failure: &Failure) -> Result<bool> {
        let (Judge::Program(program), Kind::Crash(status)) = (self, failure.kind) else {
            return Ok(false);
        };
        let traces = |run: &Run| {
            let errors = &run.errors.ends;
            let words = crash::words(&String::from_utf8_lossy(errors));
            (run.status, Look::of(status, errors), words, run.output.clone())
        };
        let found = traces(&failure.run);
        for input in ["", FIRST_SAMPLE] {
            if traces(&program.run(input.as_bytes(), program.timeout)?) != found {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Failure {
    /// Whether the same bug seems to be behind both.
    pub fn is_like(&self, other: &Failure) -> bool {
        let look = |status: ExitStatus, of: &Failure| Look::of(status, &of.run.errors.ends);
        self.kind == other.kind
            && !matches!(self.kind, Kind::Crash(status) if look(status, self) != look(status, other))
    }
}

fn fault(program: &Program<'_>, run: &Run, expected: Option<Meeting>) -> Option<Kind> {
    match (run.status, program.memory.filter(|&most| run.peak.at_least > most)) {
        // Being cut off may also have crashed it.
        _ if run.output.len() > MOST_OUTPUT_BYTES => Some(Kind::EndlessOutput),
        (_, Some(most)) => Some(Kind::Memory(most)),
        (None, _) => Some(Kind::TimeOut(program.timeout)),
        (Some(status), _) if !status.success() => Some(Kind::Crash(status)),
        _ => (!same_tokens(&run.output, &contest::answer(expected))).then_some(Kind::WrongAnswer),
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
            Judge::Solver(_) => out.write_str("the fast solver against the reference"),
            Judge::Program(Program { program, arguments, .. }) => {
                write!(out, "`{}`", shell_line([*program].into_iter().chain(*arguments)))
            }
        }
    }
}

impl Kind {
    /// Whether it is a matter of degree, of which a smaller input would be weaker evidence.
    pub fn is_of_degree(self) -> bool {
        matches!(self, Kind::TimeOut(_) | Kind::Memory(_))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Kind::WrongAnswer => write!(out, "wrong answer"),
            Kind::Crash(status) => write!(out, "crash ({status})"),
            Kind::Panic => write!(out, "crash (panic)"),
            Kind::TimeOut(limit) => write!(out, "time-out (over {} s)", limit.as_secs_f64()),
            Kind::Memory(limit) => write!(out, "too much memory (over {} MiB)", limit >> 20),
            Kind::EndlessOutput => {
                write!(out, "too much output (over {} MiB)", MOST_OUTPUT_BYTES >> 20)
            }
        }
    }
}
