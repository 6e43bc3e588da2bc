//! Cuts a failing case down, in the time allowed.

use std::time::{Duration, Instant};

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
    /// The smallest case that seems to fail in the same way, if any is smaller.
    pub smallest: Option<Finding>,
    pub is_out_of_time: bool,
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
    let mut shrunk = Shrunk { smallest: None, is_out_of_time: false };
    shrink_instance(found.case.instance.clone(), |smaller| {
        shrunk.is_out_of_time = start.elapsed() >= allowed;
        if shrunk.is_out_of_time {
            return Trial::Stop;
        }
        let size = shrunk.smallest.as_ref().unwrap_or(found).case.size();
        let (taken, allowed) = (start.elapsed().as_secs(), allowed.as_secs());
        progress.show(format_args!("shrinking: {taken} of {allowed} s, down to {size}"));
        let case = Case::new(found.case.name.clone(), smaller.clone());
        match (judge.check_within(smaller, &case.text, patience), interrupt.check()) {
            (Err(_), _) | (_, Err(_)) => Trial::Stop,
            (Ok(Err(failure)), _) if failure.is_like(&found.failure) => {
                shrunk.smallest = Some(Finding { case, failure, cause: Cause::Input });
                Trial::Fails
            }
            (Ok(_), _) => Trial::Passes,
        }
    });
    shrunk
}
