//! Decides whether the solution under test passes a case.

use std::process::ExitStatus;
use std::time::Duration;
use std::{fmt, iter, panic};

use anyhow::Result;
use kticket::format::contest;
use kticket::{Error, Meeting, Problem, fast, reference};

use super::cases::Case;
use super::crash::{self, Signature};
use super::failure::{Failure, FailureKind};
use super::program::{self, Program, Run};
use crate::output::shell_line;

/// The first sample input in the contest's statement.
const FIRST_SAMPLE: &str = "4 5\n0 1 2\n0 2 2\n1 2 2\n2 3 2\n3 0 2\n3 1 2\n";

/// A solver that runs within this process.
pub type SolveFn = fn(&Problem) -> Result<Option<Meeting>, Error>;

/// The solution under test, which also determines where the right answers come from.
pub enum Judge<'a> {
    /// One of kticket's solvers is under test, and the reference solver is taken to be right.
    Solver(SolveFn),
    /// The user's program is under test, and the fast solver is taken to be right.
    Program(Program<'a>),
}

/// The result of one run of the solution.
pub enum Judgement {
    Passed(Run),
    Failed(Failure),
}

impl Judge<'_> {
    /// Runs the solution once on `case`, and judges the run.
    ///
    /// # Errors
    ///
    /// Fails if the case could not be judged: the program could not be started, memory ran out,
    /// or the run was interrupted.
    pub fn check(&self, case: &Case) -> Result<Judgement> {
        self.check_within(case, Duration::MAX)
    }

    /// Judges `case` as [`Self::check`] does, but takes a program to have timed out after
    /// `max_wait`, if that is sooner than its own limit.
    pub fn check_within(&self, case: &Case, max_wait: Duration) -> Result<Judgement> {
        match self {
            Judge::Solver(solve) => check_solver(*solve, case.instance.problem()),
            Judge::Program(program) => check_program(program, case, max_wait),
        }
    }

    /// Returns whether `failure` is a crash that has nothing to do with its input, because the
    /// program does just the same on empty input and on the contest's first sample.
    ///
    /// # Errors
    ///
    /// Fails if the program could not be started, or the run was interrupted.
    pub fn crashes_on_any_input(&self, failure: &Failure) -> Result<bool> {
        let Judge::Program(program) = self else {
            return Ok(false);
        };
        let FailureKind::Crash(status) = failure.kind else {
            return Ok(false);
        };
        for input in ["", FIRST_SAMPLE] {
            let run = program.run(input.as_bytes(), program.timeout)?;
            if !is_same_crash(status, &failure.run, &run) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    pub fn is_program(&self) -> bool {
        matches!(self, Judge::Program(_))
    }
}

impl fmt::Display for Judge<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Judge::Solver(_) => out.write_str("the fast solver against the reference"),
            Judge::Program(program) => {
                let words = iter::once(program.executable).chain(program.arguments);
                write!(out, "`{}`", shell_line(words))
            }
        }
    }
}

fn check_solver(solve: SolveFn, problem: &Problem) -> Result<Judgement> {
    let expected = reference::solve(problem)?;
    let run_with = |output: String| Run { output: output.into_bytes(), ..Run::default() };
    let failed = |kind: FailureKind, output: String| {
        Ok(Judgement::Failed(Failure { kind, expected, run: run_with(output) }))
    };

    let Ok(result) = panic::catch_unwind(|| solve(problem)) else {
        return failed(FailureKind::Panic, String::new());
    };
    match result {
        Ok(found) if found == expected => Ok(Judgement::Passed(run_with(contest::answer(found)))),
        Ok(found) => failed(FailureKind::WrongAnswer, contest::answer(found)),
        Err(error @ Error::OutOfMemory { .. }) => Err(error.into()),
        Err(error) => failed(FailureKind::WrongAnswer, format!("error: {error}")),
    }
}

fn check_program(program: &Program<'_>, case: &Case, max_wait: Duration) -> Result<Judgement> {
    let expected = fast::solve(case.instance.problem())?;
    let run = program.run(&case.text, max_wait.min(program.timeout))?;
    match failure_kind(program, &run, expected) {
        Some(kind) => Ok(Judgement::Failed(Failure { kind, expected, run })),
        None => Ok(Judgement::Passed(run)),
    }
}

/// Returns how `run` failed, or `None` if it passed.
fn failure_kind(
    program: &Program<'_>,
    run: &Run,
    expected: Option<Meeting>,
) -> Option<FailureKind> {
    // The limits are checked before the exit status, because a program that was stopped for
    // exceeding one may also look as if it crashed.
    if program::is_too_much_output(&run.output) {
        return Some(FailureKind::TooMuchOutput);
    }
    if let Some(limit_bytes) = program.memory_limit
        && run.peak_memory.at_least > limit_bytes
    {
        return Some(FailureKind::TooMuchMemory { limit_bytes });
    }
    let Some(status) = run.status else {
        return Some(FailureKind::TimeOut { limit: program.timeout });
    };
    if !status.success() {
        return Some(FailureKind::Crash(status));
    }
    if !has_same_tokens(&run.output, &contest::answer(expected)) {
        return Some(FailureKind::WrongAnswer);
    }
    None
}

fn has_same_tokens(output: &[u8], expected: &str) -> bool {
    let output = String::from_utf8_lossy(output);
    // Some runtimes on Windows start their output with a byte-order mark.
    let output = output.trim_start_matches('\u{feff}');
    output.split_ascii_whitespace().eq(expected.split(' '))
}

/// Returns whether the `other` run did just the same as the run that `crashed` with `status`.
/// Only the numbers in their messages may differ.
fn is_same_crash(status: ExitStatus, crashed: &Run, other: &Run) -> bool {
    let signature = |run: &Run| Signature::of(status, &run.stderr.text);
    let words =
        |run: &Run| crash::words_without_numbers(&String::from_utf8_lossy(&run.stderr.text));
    crashed.status == other.status
        && crashed.output == other.output
        && signature(crashed) == signature(other)
        && words(crashed) == words(other)
}
