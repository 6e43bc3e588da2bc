//! Cuts a failing case down, in the time allowed.

use std::time::{Duration, Instant};

use kticket::format::contest::Instance;
use kticket::generate::{Trial, shrink_instance};

use super::cases::Case;
use super::finding::{Cause, Finding};
use super::interrupt::Interrupt;
use super::judge::{Judge, Kind};
use crate::progress::Progress;

pub const SHRINKING_TIME: Duration = Duration::from_secs(30);

/// No sound method is slow on this many countries and flights, so a time-out there is a hang.
const MOST_SMALL: usize = 200;

/// Whether a smaller input would be better evidence of what was `found`.
pub fn helps(Finding { case, failure, cause }: &Finding) -> bool {
    let network = case.instance.network();
    let is_small = network.flights().len().max(network.countries() as usize) <= MOST_SMALL;
    matches!(cause, Cause::Input)
        && match failure.kind {
            Kind::TimeOut(_) => is_small,
            kind => !kind.is_of_degree(),
        }
}

pub struct Shrunk {
    /// Ever smaller cases that each failed once in the same way. The last is the smallest of all.
    pub steps: Vec<Finding>,
    pub is_out_of_time: bool,
}

impl Shrunk {
    /// Adds a step. It replaces the last one, if that was hardly smaller than the one before.
    fn add(&mut self, step: Finding) {
        if let [.., before, last] = &self.steps[..]
            && are_alike(&before.case.instance, &last.case.instance)
        {
            self.steps.pop();
        }
        self.steps.push(step);
    }
}

/// Returns whether two instances have the same k, and sizes that are within 5% of each other.
fn are_alike(larger: &Instance, smaller: &Instance) -> bool {
    let size = |instance: &Instance| {
        instance.network().countries() as usize + instance.network().flights().len()
    };
    larger.free_flights() == smaller.free_flights() && 100 * size(larger) <= 105 * size(smaller)
}

/// `slowest` is the most time that a case has taken to pass, if one has.
pub fn shrink(
    (judge, interrupt): (&Judge<'_>, &Interrupt),
    found: &Finding,
    allowed: Duration,
    slowest: Option<Duration>,
) -> Shrunk {
    // To wait out the whole limit at each step of a hang would leave time for only a few.
    let patience = match found.failure.kind {
        Kind::TimeOut(limit) => 3 * slowest.unwrap_or(limit / 30) + Duration::from_millis(50),
        _ => Duration::MAX,
    };
    let (start, mut progress) = (Instant::now(), Progress::new());
    let mut shrunk = Shrunk { steps: Vec::new(), is_out_of_time: false };
    shrink_instance(found.case.instance.clone(), |smaller| {
        shrunk.is_out_of_time = start.elapsed() >= allowed;
        if shrunk.is_out_of_time {
            return Trial::Stop;
        }
        let size = shrunk.steps.last().unwrap_or(found).case.size();
        let (taken, allowed) = (start.elapsed().as_secs(), allowed.as_secs());
        progress.show(format_args!("shrinking: {taken} of {allowed} s, down to {size}"));
        let case = Case::new(found.case.name.clone(), smaller.clone());
        match (judge.check_within(smaller, &case.text, patience), interrupt.check()) {
            (Err(_), _) | (_, Err(_)) => Trial::Stop,
            (Ok(Err(failure)), _) if failure.is_like(&found.failure) => {
                shrunk.add(Finding { case, failure, cause: Cause::Input });
                Trial::Fails
            }
            (Ok(_), _) => Trial::Passes,
        }
    });
    shrunk
}
