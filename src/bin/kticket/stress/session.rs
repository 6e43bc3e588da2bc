//! Tries the cases in turn, and confirms a failure before it is reported.

use std::time::{Duration, Instant};

use anyhow::Result;

use super::cases::Case;
use super::failure::Failure;
use super::finding::{Cause, Finding, Repeats};
use super::interrupt::Interrupt;
use super::judge::{Judge, Judgement};
use super::shrinking;
use super::summary::Summary;
use crate::progress::ProgressLine;

/// The most times that a failing case is run again. It is always run again at least once.
const MAX_REPEATS: usize = 20;

/// The time allowed for all the repeats of one failing case. No repeat starts after it.
const MAX_REPEATING_TIME: Duration = Duration::from_secs(3);

/// The number of close calls after which the test stops, and reports the first of them.
///
/// A close call is a case that only sometimes exceeds the limit on time or memory.
const MAX_CLOSE_CALLS: usize = 5;

/// One stress test of one solution.
pub struct Session<'a> {
    pub judge: &'a Judge<'a>,
    pub interrupt: &'a Interrupt,
    pub max_shrinking_time: Duration,
    /// The function that prints a line of the report.
    pub printer: &'a dyn Fn(&str) -> Result<()>,
}

/// The result of a whole stress test.
pub enum Verdict {
    Passed(Box<Summary>),
    Failed(Box<Finding>),
}

impl Session<'_> {
    /// Tries `cases` until one fails, and shrinks that case if a smaller one would be better
    /// evidence.
    ///
    /// Two kinds of failure do not stop the test at once. The first time-out that does not repeat
    /// is put down to a slow start. A close call is noted, and is reported only if no other case
    /// fails before the cases run out or there are [`MAX_CLOSE_CALLS`] of them.
    ///
    /// `planned_count` is the number of cases that the user asked for, which the progress line
    /// counts up to. Any cases after those are the fixed hard cases, and are shown by name.
    ///
    /// # Errors
    ///
    /// Fails if a case cannot be read or judged, if the test is interrupted, or if printing fails.
    pub fn run(
        &self,
        cases: impl Iterator<Item = Result<Case>>,
        planned_count: usize,
    ) -> Result<Verdict> {
        let mut summary = Summary::default();
        let mut progress = ProgressLine::new();
        let mut has_excused_cold_start = false;
        let mut first_close_call: Option<Finding> = None;
        let mut close_call_count = 0;

        for case in cases {
            let case = case?;
            summary.case_count += 1;
            if summary.case_count <= planned_count {
                progress.show(format_args!("case {} of {planned_count}", summary.case_count));
            } else {
                progress.show(&case.name);
            }

            let judgement = self.judge.check(&case)?;
            self.interrupt.check()?;
            let failure = match judgement {
                Judgement::Failed(failure) => failure,
                Judgement::Passed(run) => {
                    summary.record_pass(case, run);
                    continue;
                }
            };
            progress.clear();

            let repeats = self.repeat(&case)?;
            let timed_out_once = failure.kind.is_time_out() && repeats.failed() == 1;
            if timed_out_once && !has_excused_cold_start {
                has_excused_cold_start = true;
                self.print_line(&format!(
                    "Note: {case} timed out once, then passed. That is taken for a cold start."
                ))?;
                continue;
            }

            let is_close_call = failure.kind.is_resource_limit() && repeats.passed > 0;
            let cause = self.cause_of(&failure, repeats)?;
            let finding = Finding { case, failure, cause };
            if !is_close_call {
                return self.conclude_with(finding, summary.slowest_pass());
            }

            // The cases grow, so a later one may well exceed the limit every time.
            self.note_close_call(&finding, repeats)?;
            first_close_call.get_or_insert(finding);
            close_call_count += 1;
            if close_call_count == MAX_CLOSE_CALLS {
                break;
            }
        }

        match first_close_call {
            Some(finding) => self.conclude_with(finding, None),
            None => Ok(Verdict::Passed(Box::new(summary))),
        }
    }

    /// Prints `line` as part of the report.
    ///
    /// # Errors
    ///
    /// Fails if the printer does.
    pub fn print_line(&self, line: &str) -> Result<()> {
        (self.printer)(line)
    }

    /// Runs `case`, which has already failed once, several more times. Counts how often it passes.
    fn repeat(&self, case: &Case) -> Result<Repeats> {
        let start = Instant::now();
        let mut repeats = Repeats { passed: 0, runs: 1 };
        for _ in 0..MAX_REPEATS {
            if let Judgement::Passed(_) = self.judge.check(case)? {
                repeats.passed += 1;
            }
            repeats.runs += 1;
            if start.elapsed() >= MAX_REPEATING_TIME {
                break;
            }
        }
        Ok(repeats)
    }

    fn cause_of(&self, failure: &Failure, repeats: Repeats) -> Result<Cause> {
        if repeats.passed > 0 {
            return Ok(Cause::Flaky(repeats));
        }
        if self.judge.crashes_on_any_input(failure)? {
            return Ok(Cause::BrokenCommand);
        }
        Ok(Cause::Input)
    }

    fn note_close_call(&self, finding: &Finding, repeats: Repeats) -> Result<()> {
        self.print_line(&format!(
            "Note: {} is close to a limit: {} in {} of {} runs.",
            finding.case,
            finding.failure.kind,
            repeats.failed(),
            repeats.runs
        ))
    }

    /// Announces `finding` and returns it as the verdict, after shrinking it if
    /// [`shrinking::would_help`] says so. `slowest_pass` is the longest time that a passing case
    /// took.
    fn conclude_with(&self, finding: Finding, slowest_pass: Option<Duration>) -> Result<Verdict> {
        let name = capitalise(&finding.case.name);
        let headline = format!("{name} ({}): {}.", finding.case.size(), finding.failure.kind);
        if !shrinking::would_help(&finding) {
            self.print_line(&format!("{headline} Keeping it as it is."))?;
            return Ok(Verdict::Failed(Box::new(finding)));
        }

        self.print_line(&format!("{headline} Shrinking it."))?;
        let max_time = self.max_shrinking_time;
        let shrunk =
            shrinking::shrink(self.judge, self.interrupt, &finding, max_time, slowest_pass);
        if shrunk.is_out_of_time {
            let seconds = max_time.as_secs();
            self.print_line(&format!(
                "Shrinking stopped for time after {seconds} s, so a smaller input may fail too."
            ))?;
        }
        let smallest = self.smallest_that_always_fails(finding, shrunk.steps)?;
        Ok(Verdict::Failed(Box::new(smallest)))
    }

    /// Returns the last of the shrinking `steps` that fails every time, or else the `original`.
    ///
    /// Shrinking tries each input once. So it can end on an input that only just overflows the
    /// stack or exceeds a limit, on which the solution fails only sometimes. The `steps` get
    /// smaller, so a binary search finds the last one that always fails.
    fn smallest_that_always_fails(
        &self,
        original: Finding,
        mut steps: Vec<Finding>,
    ) -> Result<Finding> {
        let Some(smallest) = steps.pop() else {
            return Ok(original);
        };
        if self.always_fails(&smallest) {
            return Ok(smallest);
        }

        let reliable_count = steps.partition_point(|step| self.always_fails(step));
        steps.truncate(reliable_count);
        // If no smaller input fails every time, that casts doubt on the original too.
        if steps.is_empty()
            && let Ok(repeats) = self.repeat(&original.case)
            && repeats.passed > 0
        {
            return Ok(Finding { cause: Cause::Flaky(repeats), ..original });
        }
        self.print_line(
            "Smaller inputs do not always fail, as at the edge of a stack or of a limit. \
             This one does.",
        )?;
        Ok(steps.pop().unwrap_or(original))
    }

    fn always_fails(&self, finding: &Finding) -> bool {
        match self.repeat(&finding.case) {
            Ok(repeats) => repeats.passed == 0,
            // After Ctrl-C nothing can be run, so the finding is accepted as it is.
            Err(_) => true,
        }
    }
}

/// Returns `name`, which is assumed to start with an ASCII letter, with that letter in upper case.
fn capitalise(name: &str) -> String {
    let (first_letter, rest) = name.split_at(1);
    first_letter.to_uppercase() + rest
}
