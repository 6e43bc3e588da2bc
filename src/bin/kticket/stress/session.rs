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

/// After this many cases that only sometimes exceed a limit on time or memory, the first is reported.
const MOST_CLOSE_CALLS: usize = 5;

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
        let mut close_calls: Vec<Finding> = Vec::new();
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
            let found = Finding { case, failure, cause };
            if repeats.passed == 0 || !found.failure.kind.is_of_degree() {
                let slowest = Some(summary.slowest.0).filter(|time| !time.is_zero());
                return self.pursue(found, slowest);
            }
            // The cases grow, so a later one may well be past the limit every time.
            (self.say)(&format!(
                "Note: {} is close to a limit: {} in {} of {} runs.",
                found.case,
                found.failure.kind,
                repeats.runs - repeats.passed,
                repeats.runs
            ))?;
            close_calls.push(found);
            if close_calls.len() == MOST_CLOSE_CALLS {
                break;
            }
        }
        match close_calls.into_iter().next() {
            Some(first) => self.pursue(first, None),
            None => Ok(Verdict::Passed(Box::new(summary))),
        }
    }

    /// Repeats a case that has failed, and counts how often it passes.
    fn repeat(&self, case: &Case) -> Result<Repeats> {
        let start = Instant::now();
        let mut repeats = Repeats { passed: 0, runs: 1 };
        loop {
            let checked = self.judge.check(&case.instance, &case.text)?;
            repeats.passed += usize::from(checked.is_ok());
            repeats.runs += 1;
            if repeats.runs > MOST_REPEATS || start.elapsed() >= REPEATING_TIME {
                return Ok(repeats);
            }
        }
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
        let Shrunk { steps, is_out_of_time } =
            shrinking::shrink((self.judge, self.interrupt), &found, self.shrinking_time, slowest);
        if is_out_of_time {
            let seconds = self.shrinking_time.as_secs();
            (self.say)(&format!(
                "Shrinking stopped for time after {seconds} s, so a smaller input may fail too."
            ))?;
        }
        Ok(Verdict::Failed(Box::new(self.smallest_that_always_fails(found, steps)?)))
    }

    /// Returns the last of the shrinking `steps` that fails every time, or else the `first` finding.
    ///
    /// Shrinking tries each input once. So it can end at the very edge of a stack or of a limit,
    /// where the solution fails only sometimes.
    fn smallest_that_always_fails(
        &self,
        first: Finding,
        mut steps: Vec<Finding>,
    ) -> Result<Finding> {
        // After Ctrl-C nothing can be run, and the smallest step is reported as it is.
        let always_fails =
            |step: &Finding| !self.repeat(&step.case).is_ok_and(|repeats| repeats.passed > 0);
        let Some(smallest) = steps.pop() else { return Ok(first) };
        if always_fails(&smallest) {
            return Ok(smallest);
        }
        steps.truncate(steps.partition_point(always_fails));
        let found = match steps.pop() {
            Some(step) => step,
            // No smaller input is any good, which casts doubt on the first one too.
            None => match self.repeat(&first.case) {
                Ok(repeats) if repeats.passed > 0 => {
                    return Ok(Finding { cause: Cause::Chance(repeats), ..first });
                }
                _ => first,
            },
        };
        (self.say)(
            "Smaller inputs do not always fail, as at the edge of a stack or of a limit. This one does.",
        )?;
        Ok(found)
    }
}
