//! Tries the cases in turn, and makes sure of a failure before it is reported.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::cases::Case;
use super::finding::{Cause, Finding, Repeats};
use super::interrupt::Interrupt;
use super::judge::{Judge, Kind};
use super::program::Peak;
use super::shrinking::{self, Shrunk};
use crate::progress::Progress;

/// A failing case is run again at least once, and then while it is quick.
const MOST_REPEATS: usize = 20;
const REPEATING_TIME: Duration = Duration::from_secs(3);

pub struct Session<'a> {
    pub judge: &'a Judge<'a>,
    pub interrupt: &'a Interrupt,
    pub shrinking_time: Duration,
    /// Prints a line of the report.
    pub say: &'a dyn Fn(&str) -> Result<()>,
}

pub enum Verdict {
    Passed(Box<Summary>),
    Failed(Box<Finding>),
}

#[derive(Default)]
pub struct Summary {
    pub cases: usize,
    /// The worst of each, and the case that it was on.
    pub slowest: (Duration, String),
    pub largest: (Peak, String),
    /// The first report of a sanitizer, and the case that it was on.
    pub report: Option<(Vec<u8>, Case)>,
}

impl Session<'_> {
    /// `planned` is how many of `cases` are numbered.
    pub fn run(
        &self,
        cases: impl Iterator<Item = Result<Case>>,
        planned: usize,
    ) -> Result<Verdict> {
        let (mut summary, mut is_warm, mut progress) = (Summary::default(), false, Progress::new());
        for case in cases {
            let case = case?;
            summary.cases += 1;
            match summary.cases <= planned {
                true => progress.show(format_args!("case {} of {planned}", summary.cases)),
                false => progress.show(&case.name),
            }
            let checked = self.judge.check(&case.instance, &case.text)?;
            self.interrupt.check()?;
            let failure = match checked {
                Err(failure) => failure,
                Ok(run) => {
                    if run.time > summary.slowest.0 {
                        summary.slowest = (run.time, case.to_string());
                    }
                    if run.peak > summary.largest.0 {
                        summary.largest = (run.peak, case.to_string());
                    }
                    summary.report = summary.report.or(run.errors.report.map(|it| (it, case)));
                    continue;
                }
            };
            progress.show("");
            let repeats = self.repeat(&case)?;
            // Only once can it have been a cold start.
            if matches!(failure.kind, Kind::TimeOut(_))
                && repeats.passed + 1 == repeats.runs
                && !is_warm
            {
                is_warm = true;
                (self.say)(&format!(
                    "Note: {case} timed out once, then passed. That is taken for a cold start."
                ))?;
                continue;
            }
            let cause = match repeats.passed {
                0 if self.judge.never_runs(&failure)? => Cause::Command,
                0 => Cause::Input,
                _ => Cause::Chance(repeats),
            };
            let slowest = Some(summary.slowest.0).filter(|time| !time.is_zero());
            return self.pursue(Finding { case, failure, cause }, slowest);
        }
        Ok(Verdict::Passed(Box::new(summary)))
    }

    fn repeat(&self, case: &Case) -> Result<Repeats> {
        let (start, mut repeats) = (Instant::now(), Repeats { passed: 0, runs: 1 });
        while repeats.runs == 1
            || (repeats.runs <= MOST_REPEATS && start.elapsed() < REPEATING_TIME)
        {
            let checked = self.judge.check(&case.instance, &case.text)?;
            repeats = Repeats {
                passed: repeats.passed + usize::from(checked.is_ok()),
                runs: repeats.runs + 1,
            };
            if checked.is_err_and(|failure| failure.kind.is_of_degree()) {
                break;
            }
        }
        Ok(repeats)
    }

    /// Shrinks what was `found`, unless that would mislead.
    fn pursue(&self, found: Finding, slowest: Option<Duration>) -> Result<Verdict> {
        let is_kept = !shrinking::helps(&found);
        let (first, rest) = found.case.name.split_at(1);
        let next = if is_kept { "Keeping it as it is." } else { "Shrinking it." };
        (self.say)(&format!(
            "{}{rest} ({}): {}. {next}",
            first.to_uppercase(),
            found.case.size(),
            found.failure.kind
        ))?;
        if is_kept {
            return Ok(Verdict::Failed(Box::new(found)));
        }
        let Shrunk { smallest, is_out_of_time } =
            shrinking::shrink((self.judge, self.interrupt), &found, self.shrinking_time, slowest);
        if is_out_of_time {
            let seconds = self.shrinking_time.as_secs();
            (self.say)(&format!(
                "Shrinking stopped for time after {seconds} s, so a smaller input may fail too."
            ))?;
        }
        let found = match smallest.map(|smaller| (self.repeat(&smaller.case), smaller)) {
            None => found,
            // It was slow there, but within the whole limit.
            Some((Ok(Repeats { passed: 1.., .. }), _)) if found.failure.kind.is_of_degree() => {
                found
            }
            // A failure by chance can get through both the repeats and the shrinking.
            Some((Ok(repeats @ Repeats { passed: 1.., .. }), _)) => {
                Finding { cause: Cause::Chance(repeats), ..found }
            }
            Some((_, smaller)) => smaller,
        };
        Ok(Verdict::Failed(Box::new(found)))
    }
}
