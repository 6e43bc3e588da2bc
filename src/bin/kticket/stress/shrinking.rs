//! Makes a failing case as small as it can in the time allowed.

use std::time::{Duration, Instant};

use kticket::format::contest::Instance;
use kticket::generate::{Trial, shrink_instance};

use super::cases::Case;
use super::failure::FailureKind;
use super::finding::{Cause, Finding};
use super::interrupt::Interrupt;
use super::judge::{Judge, Judgement};
use crate::progress::ProgressLine;

/// The time that the command allows for shrinking.
pub const MAX_SHRINKING_TIME: Duration = Duration::from_secs(30);

/// The most countries, and the most flights, of an input on which no sound method is slow.
const MAX_SMALL_SIZE: usize = 200;

/// Returns whether a smaller input would be better evidence of `finding`.
pub fn would_help(finding: &Finding) -> bool {
    if !matches!(finding.cause, Cause::Input) {
        return false;
    }
    !finding.failure.kind.is_resource_limit() || is_hang(finding)
}

/// Returns whether `finding` is a time-out on an input so small that slowness cannot explain it.
pub fn is_hang(finding: &Finding) -> bool {
    let network = finding.case.instance.network();
    finding.failure.kind.is_time_out()
        && network.countries() as usize <= MAX_SMALL_SIZE
        && network.flights().len() <= MAX_SMALL_SIZE
}

/// The result of shrinking.
pub struct Shrunk {
    /// Ever smaller cases that each failed once in the same way. The last is the smallest of all.
    pub steps: Vec<Finding>,
    /// Whether shrinking was stopped because its time ran out.
    pub is_out_of_time: bool,
}

impl Shrunk {
    /// Adds `step`. It replaces the last step, if that was hardly smaller than the one before.
    fn add(&mut self, step: Finding) {
        if let [.., second_last, last] = self.steps.as_slice()
            && is_hardly_smaller(&last.case.instance, &second_last.case.instance)
        {
            self.steps.pop();
        }
        self.steps.push(step);
    }
}

/// Returns whether two instances have the same k, and sizes that are within 5% of each other.
fn is_hardly_smaller(smaller: &Instance, larger: &Instance) -> bool {
    smaller.free_flights() == larger.free_flights() && 100 * size(larger) <= 105 * size(smaller)
}

fn size(instance: &Instance) -> usize {
    let network = instance.network();
    network.countries() as usize + network.flights().len()
}

/// Looks for ever smaller cases that fail as `original` does.
///
/// The search stops after `max_time`, at an interrupt, or at a case that cannot be judged.
/// `slowest_pass` is the longest time that a passing case took, if any was timed.
pub fn shrink(
    judge: &Judge<'_>,
    interrupt: &Interrupt,
    original: &Finding,
    max_time: Duration,
    slowest_pass: Option<Duration>,
) -> Shrunk {
    let max_wait = max_wait_per_step(original.failure.kind, slowest_pass);
    let start = Instant::now();
    let mut progress = ProgressLine::new();
    let mut shrunk = Shrunk { steps: Vec::new(), is_out_of_time: false };

    shrink_instance(original.case.instance.clone(), |candidate| {
        let elapsed = start.elapsed();
        shrunk.is_out_of_time = elapsed >= max_time;
        if shrunk.is_out_of_time {
            return Trial::Stop;
        }
        let smallest = shrunk.steps.last().unwrap_or(original);
        show_progress(&mut progress, elapsed, max_time, &smallest.case);

        let case = Case::new(original.case.name.clone(), None, candidate.clone());
        let Ok(judgement) = judge.check_within(&case, max_wait) else {
            return Trial::Stop;
        };
        if interrupt.check().is_err() {
            return Trial::Stop;
        }
        match judgement {
            Judgement::Failed(failure) if failure.is_like(&original.failure) => {
                shrunk.add(Finding { case, failure, cause: Cause::Input });
                Trial::Fails
            }
            _ => Trial::Passes,
        }
    });
    shrunk
}

/// Returns how long to wait for the solution at each step of shrinking a failure of this `kind`.
///
/// Waiting out the whole limit at each step of a hang would leave time for only a few steps. So
/// the wait is a little over three times the slowest pass or, if no case has passed, a little over
/// a tenth of the limit.
fn max_wait_per_step(kind: FailureKind, slowest_pass: Option<Duration>) -> Duration {
    let FailureKind::TimeOut { limit } = kind else {
        return Duration::MAX;
    };
    let time_to_pass = slowest_pass.unwrap_or(limit / 30);
    3 * time_to_pass + Duration::from_millis(50)
}

fn show_progress(line: &mut ProgressLine, elapsed: Duration, max_time: Duration, smallest: &Case) {
    let seconds = elapsed.as_secs();
    let max_seconds = max_time.as_secs();
    let size = smallest.size();
    line.show(format_args!("shrinking: {seconds} of {max_seconds} s, down to {size}"));
}
