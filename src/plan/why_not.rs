//! Finds why no place works, and what would change that.
//!
//! An *obstacle* is something that keeps the travellers from meeting. A *remedy* is a change to the
//! rules that allows a meeting. Each remedy is confirmed by solving the problem again with that
//! change.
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

/// The reasons why a problem has no meeting, with the changes that would give it one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reasons {
    /// The obstacles to a meeting. If some travellers have no round trip at all, only they are
    /// named. Otherwise each traveller is named, with the places to which they have round trips. Of
    /// the travellers who have the same homes, only the first is named.
    pub obstacles: Vec<Obstacle>,
    /// The changes that would allow a meeting. Each is paired with the place that would be best.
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
    /// Flights can be flown both ways, and a home may host. This is tried only if neither
    /// [`Self::BothWays`] nor [`Self::AllowHomes`] is enough alone.
    BothWaysAndHomes,
    /// Stopovers are unlimited.
    AnyStopovers,
    /// Any place may host, except that the rule about homes stays as it is.
    AnyPlace,
    /// There is no minimum time between a landing and the next departure.
    AnyConnection,
    /// The travellers may arrive and leave at any time of day.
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
/// `problem_of` returns the problem of a group on those flights. Node `d` of that problem must
/// stand for the meeting at the group's place `d`.
pub(super) fn explain_undated_group(
    group: &Group,
    problem_of: impl Fn(&Group, FlightDirections) -> Result<Problem, Error>,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let approach = approach.with_proof(false);
    let best_place =
        |group: &Group, directions: FlightDirections| -> Result<Option<u32>, Failure> {
            let problem = problem_of(group, directions)?;
            let answer = Answer::new(problem, 1, &approach)?;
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
    let obstacles = find_obstacles(group, iter::once(problem))?;
    Ok(Reasons { obstacles, remedies })
}

/// Returns why `timetable` has no meeting for `group` on any of the meeting `dates`.
///
/// The flights of `group` are ignored.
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
        let unmerged = MergedGroup::unmerged(group);
        let plan = timetable.plan_merged(unmerged.into(), dates, 1, &approach)?;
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
    let obstacles = find_obstacles(group, problems)?;
    Ok(Reasons { obstacles, remedies })
}

/// Returns each change that would relax a rule of `group`, with the group after that change.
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

/// Returns each change that would relax a rule about times, with the meeting `dates` after it.
fn relaxed_dates(dates: &Stay) -> impl Iterator<Item = (Change, Stay)> {
    let changes = [
        (Change::AnyConnection, dates.clone().with_min_connection(0)),
        (Change::AnyTime, dates.clone().with_by(None).with_until(None)),
        (Change::AnyLayover, dates.clone().with_max_layover(None)),
    ];
    changes.into_iter().filter(move |(_, relaxed)| relaxed != dates)
}
