//! Why no place works, and what would change that.
//!
//! ```
//! use kticket::plan::why_not::{self, Change, Obstacle};
//! use kticket::{Approach, Flight, Network, Problem, Traveller};
//!
//! let one_way = Problem::new(Network::new(2, [Flight::new(0, 1, 30)])?, [Traveller::new(0, 0)])?;
//! let reasons = why_not::explain(&one_way, &Approach::default())?;
//! assert_eq!(reasons.obstacles, [Obstacle::NoWayBack { traveller: 0, reached: vec![1] }]);
//! assert_eq!(reasons.remedies, [(Change::BothWays, 1), (Change::AllowHomes, 0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::iter;

use super::group::Group;
use super::merged_group::MergedGroup;
use super::obstacles::find_obstacles;
use super::timetable::{Stay, Timetable};
use super::undated::FlightDirections;
use crate::verify::Failure;
use crate::{Answer, Approach, Error, Problem};

pub use super::obstacles::Obstacle;

/// Why a problem has no meeting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reasons {
    /// The travellers who have no round trip at all, or else where each has one. Those who share
    /// their homes are named once.
    pub obstacles: Vec<Obstacle>,
    /// Changes that were tried and work, each with the best place after it.
    pub remedies: Vec<(Change, u32)>,
}

/// A change to a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Every flight can also be flown in the other direction.
    BothWays,
    /// A home may host.
    AllowHomes,
    /// Both of those, where neither is enough.
    BothWaysAndHomes,
    /// Stopovers are unlimited.
    AnyStopovers,
    /// No place is ruled out, other than as a home.
    AnyPlace,
    /// A connection needs no time.
    AnyConnection,
    /// Any time of day will do to arrive and to leave.
    AnyTime,
    /// A layover may have any length.
    AnyLayover,
}

/// Returns why `problem` has no meeting.
///
/// For a plan from a table, start with [`Outcome::why_not`](super::Outcome::why_not) or
/// [`Ranking::why_not`](super::Ranking::why_not), which also know the table's dates and directions.
///
/// # Errors
///
/// Fails as [`Answer::new`] does.
pub fn explain(problem: &Problem, approach: &Approach) -> Result<Reasons, Failure> {
    let problem_of = |group: &Group, directions: FlightDirections| {
        let as_given = group.to_problem(problem.network().clone())?;
        match directions {
            FlightDirections::AsGiven => Ok(as_given),
            FlightDirections::BothWays => Ok(as_given.with_network(problem.network().both_ways()?)),
        }
    };
    explain_undated_group(&Group::of(problem), problem_of, approach)
}

/// Returns why `group` has no meeting on flights without dates.
///
/// `problem_of` returns the problem of a group on those flights. The group's places must have the
/// same numbers in that problem.
pub(super) fn explain_undated_group(
    group: &Group,
    problem_of: impl Fn(&Group, FlightDirections) -> Result<Problem, Error>,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let approach = approach.with_proof(false);
    let best_place = |group: &Group, directions| -> Result<Option<u32>, Failure> {
        let answer = Answer::new(problem_of(group, directions)?, 1, &approach)?;
        Ok(answer.meetings().first().map(|meeting| meeting.place))
    };
    let mut remedies: Vec<(Change, u32)> = Vec::new();
    if let Some(place) = best_place(group, FlightDirections::BothWays)? {
        remedies.push((Change::BothWays, place));
    }
    for (change, relaxed) in relaxed_groups(group) {
        if let Some(place) = best_place(&relaxed, FlightDirections::AsGiven)? {
            remedies.push((change, place));
        }
    }
    let is_either_enough =
        remedies.iter().any(|(change, _)| matches!(change, Change::BothWays | Change::AllowHomes));
    if !group.homes_allowed
        && !is_either_enough
        && let Some(place) = best_place(&with_homes_allowed(group), FlightDirections::BothWays)?
    {
        remedies.push((Change::BothWaysAndHomes, place));
    }
    let problem = problem_of(group, FlightDirections::AsGiven);
    Ok(Reasons { obstacles: find_obstacles(group, iter::once(problem))?, remedies })
}

/// Returns why `timetable` has no meeting for `group` on any of the meeting `dates`.
///
/// Only the travellers, the rules and the number of places of `group` are used.
///
/// # Errors
///
/// Fails as [`Timetable::plan`] does.
pub fn explain_dated(
    timetable: &Timetable,
    group: &Problem,
    dates: &Stay,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    explain_dated_group(timetable, &Group::of(group), dates, approach)
}

/// Returns why `timetable` has no meeting for `group` on any of the meeting `dates`.
pub(super) fn explain_dated_group(
    timetable: &Timetable,
    group: &Group,
    dates: &Stay,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let approach = approach.with_proof(false);
    let best_place = |group: Group, dates: &Stay| -> Result<Option<u32>, Failure> {
        // Relaxed dates can be invalid. For example, a meeting of no nights needs its times of day.
        if dates.departure_days().is_err() {
            return Ok(None);
        }
        let plan =
            timetable.plan_merged(MergedGroup::unmerged(group).into(), dates, 1, &approach)?;
        Ok(plan.meetings().first().map(|dated| dated.meeting.place))
    };
    let mut remedies: Vec<(Change, u32)> = Vec::new();
    for (change, relaxed) in relaxed_groups(group) {
        if let Some(place) = best_place(relaxed, dates)? {
            remedies.push((change, place));
        }
    }
    if timetable.timing().has_times {
        for (change, relaxed) in relaxed_dates(dates) {
            if let Some(place) = best_place(group.clone(), &relaxed)? {
                remedies.push((change, place));
            }
        }
    }
    let problems = timetable.daily_problems(group, dates)?;
    Ok(Reasons { obstacles: find_obstacles(group, problems)?, remedies })
}

/// Returns a copy of `group` for each rule that it has, with that rule dropped.
fn relaxed_groups(group: &Group) -> impl Iterator<Item = (Change, Group)> {
    let mut any_stopovers = group.clone();
    any_stopovers.max_stops = None;
    let mut any_place = group.clone();
    any_place.only = None;
    any_place.excluded.clear();
    let changes = [
        (Change::AllowHomes, with_homes_allowed(group)),
        (Change::AnyStopovers, any_stopovers),
        (Change::AnyPlace, any_place),
    ];
    changes.into_iter().filter(move |(_, relaxed)| relaxed != group)
}

fn with_homes_allowed(group: &Group) -> Group {
    let mut relaxed = group.clone();
    relaxed.homes_allowed = true;
    relaxed
}

/// Returns a copy of `dates` for each rule about times that it has, with that rule dropped.
fn relaxed_dates(dates: &Stay) -> impl Iterator<Item = (Change, Stay)> {
    let changes = [
        (Change::AnyConnection, dates.clone().with_min_connection(0)),
        (Change::AnyTime, dates.clone().with_by(None).with_until(None)),
        (Change::AnyLayover, dates.clone().with_max_layover(None)),
    ];
    changes.into_iter().filter(move |(_, relaxed)| relaxed != dates)
}
