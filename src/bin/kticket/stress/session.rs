//! Tries the cases in turn, and makes sure of a failure before it is reported.

use std::time::{Duration, Instant};

use anyhow::Result;
use kticket::generate::{Trial, shrink_instance};

use super::cases::Case;
use super::interrupt::Interrupt;
use super::judge::{Failure, Judge, Kind};
use super::program::Peak;
use crate::progress::Progress;

const SHRINKING_TIME: Duration = Duration::from_secs(30);

/// A failing case is run again at least once, and then while it is quick.
const MOST_REPEATS: usize = 20;
const REPEATING_TIME: Duration = Duration::from_secs(3);

pub struct Session<'a> {
    pub judge: &'a Judge<'a>,
    pub interrupt: &'a Interrupt,
    /// Prints a line of the report.
    pub say: &'a dyn Fn(&str) -> Result<()>,
}

pub enum Verdict {
    Passed(Summary),
    Failed(Box<Finding>),
}

#[derive(Default)]
pub struct Summary {
    pub cases: usize,
    /// The worst of each, and the case that it was on.
    pub slowest: (Duration, String),
    pub largest: (Peak, String),
}

pub struct Finding {
    pub case: Case,
    pub failure: Failure,
    /// If the same input also passed: in how many runs, of how many.
    pub chance: Option<Repeats>,
}

#[derive(Clone, Copy)]
pub struct Repeats {
    pub passed: usize,
    /// With the one that first failed.
    pub runs: usize,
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
            return self.pursue(Finding {
                case,
                failure,
                chance: Some(repeats).filter(|it| it.passed > 0),
            });
        }
        Ok(Verdict::Passed(summary))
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
    fn pursue(&self, found: Finding) -> Result<Verdict> {
        let is_kept = found.chance.is_some() || found.failure.kind.is_of_degree();
        let (first, rest) = found.case.name.split_at(1);
        let next = if is_kept { "Keeping it as it is." } else { "Shrinking it." };
        (self.say)(&format!(
            "{}{rest} ({}): {}. {next}",
            first.to_uppercase(),
            found.case.size(),
            found.failure.kind
        ))?;
        let found = match (!is_kept).then(|| self.shrink(&found)).flatten() {
            None => found,
            // A failure by chance can get through both the repeats and the shrinking.
            Some(smaller) => match self.repeat(&smaller.case) {
                Ok(repeats @ Repeats { passed: 1.., .. }) => {
                    Finding { chance: Some(repeats), ..found }
                }
                _ => smaller,
            },
        };
        Ok(Verdict::Failed(Box::new(found)))
    }

    /// The smallest instance found in the time allowed that fails in the same way, if any is smaller.
    fn shrink(&self, found: &Finding) -> Option<Finding> {
        let (start, mut progress, mut smallest) = (Instant::now(), Progress::new(), None);
        shrink_instance(found.case.instance.clone(), |smaller| {
            if start.elapsed() > SHRINKING_TIME {
                return Trial::Stop;
            }
            let case = Case::new(found.case.name.clone(), smaller.clone());
            match (self.judge.check(smaller, &case.text), self.interrupt.check()) {
                (Err(_), _) | (_, Err(_)) => Trial::Stop,
                (Ok(Err(failure)), _) if failure.kind == found.failure.kind => {
                    progress.show(format_args!("down to {}", case.size()));
                    smallest = Some(Finding { case, failure, chance: None });
                    Trial::Fails
                }
                (Ok(_), _) => Trial::Passes,
            }
        });
        smallest
    }
}
