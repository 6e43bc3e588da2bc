//! Shrinks a failing [`DatedProblem`] to a smaller one that still fails.

use std::ops::Range;

use super::random::DatedProblem;
use crate::Problem;
use crate::generate::{Trial, shrink};

/// Shrinks `dated`, which is assumed to fail, and returns the smallest failing problem found.
///
/// Each step makes a smaller problem, and asks `trial` whether that still fails. The first steps
/// drop flights and days of arrival, and the later ones simplify the group. Shrinking ends when no
/// step gives a failing problem, or when `trial` returns [`Trial::Stop`].
pub fn shrink_dated(
    mut dated: DatedProblem,
    mut trial: impl FnMut(&DatedProblem) -> Trial,
) -> DatedProblem {
    loop {
        match shrink_once(&mut dated, &mut trial) {
            Trial::Fails => continue,
            Trial::Passes => return shrink_group(&dated, trial),
            Trial::Stop => return dated,
        }
    }
}

/// Tries problems with fewer flights or fewer days of arrival, and replaces `dated` with the first
/// that still fails. Returns the first outcome other than [`Trial::Passes`], if there is one.
fn shrink_once(dated: &mut DatedProblem, trial: &mut impl FnMut(&DatedProblem) -> Trial) -> Trial {
    let original = dated.clone();
    let ranges = ranges_to_drop(original.departures.len());
    let with_fewer_flights = ranges.into_iter().map(|range| without_flights(&original, range));
    for smaller in with_fewer_flights.chain(with_fewer_days(&original)) {
        match trial(&smaller) {
            Trial::Passes => continue,
            Trial::Stop => return Trial::Stop,
            Trial::Fails => {
                *dated = smaller;
                return Trial::Fails;
            }
        }
    }
    Trial::Passes
}

/// Returns the ranges to try dropping from a list of `count` flights. The list is cut into pieces
/// whose length is a power of two, from the longest that fits down to single flights.
fn ranges_to_drop(count: usize) -> Vec<Range<usize>> {
    let mut ranges: Vec<Range<usize>> = Vec::new();
    let max_exponent = count.max(1).ilog2();
    for exponent in (0..=max_exponent).rev() {
        let length: usize = 1 << exponent;
        for start in (0..count).step_by(length) {
            ranges.push(start..count.min(start + length));
        }
    }
    ranges
}

fn without_flights(dated: &DatedProblem, range: Range<usize>) -> DatedProblem {
    let mut smaller = dated.clone();
    smaller.departures.drain(range);
    smaller
}

/// Returns `dated` with only its first day of arrival, and then with all its days but the first.
/// Returns nothing unless it has several days.
fn with_fewer_days(dated: &DatedProblem) -> Vec<DatedProblem> {
    let (first, last) = dated.stay.arrive().into_inner();
    if first >= last {
        return Vec::new();
    }
    let with_days =
        |days| DatedProblem { stay: dated.stay.clone().with_arrive(days), ..dated.clone() };
    let mut smaller = vec![with_days(first..=first)];
    if let Ok(second) = first.tomorrow() {
        smaller.push(with_days(second..=last));
    }
    smaller
}

/// Returns `dated` with the simplest group for which it still fails.
fn shrink_group(
    dated: &DatedProblem,
    mut trial: impl FnMut(&DatedProblem) -> Trial,
) -> DatedProblem {
    let with_group = |group: &Problem| DatedProblem { group: group.clone(), ..dated.clone() };
    let places = dated.group.network().countries();
    let simplest = shrink(dated.group.clone(), |group| {
        // The flights refer to the places by number, so the group must keep all its places.
        if group.network().countries() != places {
            return Trial::Passes;
        }
        trial(&with_group(group))
    });
    with_group(&simplest)
}
