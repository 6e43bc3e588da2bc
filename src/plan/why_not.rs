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

use std::collections::BTreeMap;

use crate::memory::{self, Grow};
use crate::plan::edges::Edges;
use crate::plan::timetable::{Stay, Timetable};
use crate::verify::Failure;
use crate::{Answer, Approach, Error, Problem};

/// Why a problem has no meeting.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reasons {
    /// The travellers who have no round trip at all, or else where each has one. Those who share their
    /// homes are named once.
    pub obstacles: Vec<Obstacle>,
    /// Changes that were tried and work, each with the best place after it.
    pub remedies: Vec<(Change, u32)>,
}

/// What stands in the way of a meeting. Lists of places are in order, and only of those that may
/// host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// No place may host.
    NoCandidates,
    /// A traveller cannot get out to any place that may.
    NoWayOut {
        /// Who, counted from 0.
        traveller: usize,
        /// That place, if there is only one.
        candidate: Option<u32>,
    },
    /// A traveller can get out, but not back.
    NoWayBack {
        /// Who, counted from 0.
        traveller: usize,
        /// Where they can get to.
        reached: Vec<u32>,
    },
    /// A traveller has round trips, but none that everyone shares.
    Apart {
        /// Who, counted from 0.
        traveller: usize,
        /// Where they have round trips to.
        places: Vec<u32>,
    },
    /// The flights out, or those back, would all leave before a table's dates or after them.
    OutsideDates,
    /// A table's flights lead in one direction only, whatever the days.
    OneDirection,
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

/// Why `problem` has no meeting.
///
/// # Errors
///
/// As for [`Answer::new`].
pub fn explain(problem: &Problem, approach: &Approach) -> Result<Reasons, Failure> {
    let expand = |problem: &Problem, is_both_ways: bool| match is_both_ways {
        true => Ok(problem.clone().with_network(problem.network().both_ways()?)),
        false => Ok(problem.clone()),
    };
    explain_by(problem, expand, approach)
}

/// `expand` gives the problem of a group, in which its places have the same numbers, with its flights
/// flown both ways or as they are.
pub(super) fn explain_by(
    group: &Problem,
    expand: impl Fn(&Problem, bool) -> Result<Problem, Error>,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let approach = approach.with_proof(false);
    let best = |change: Change, group: &Problem| -> Result<Option<(Change, u32)>, Failure> {
        let problem = expand(group, matches!(change, Change::BothWays | Change::BothWaysAndHomes))?;
        Ok(Answer::new(problem, 1, &approach)?.meetings().first().map(|it| (change, it.place)))
    };
    let mut remedies: Vec<(Change, u32)> = Vec::new();
    for (change, changed) in [(Change::BothWays, group.clone())].into_iter().chain(looser(group)) {
        remedies.extend(best(change, &changed)?);
    }
    let is_enough =
        |(change, _): &(Change, u32)| matches!(change, Change::BothWays | Change::AllowHomes);
    if !group.homes_allowed() && !remedies.iter().any(is_enough) {
        remedies.extend(best(Change::BothWaysAndHomes, &group.clone().with_homes_allowed(true))?);
    }
    Ok(Reasons { obstacles: obstacles(group, [expand(group, false)].into_iter())?, remedies })
}

/// Why `timetable` has no meeting for `group` on any day of `stay`.
///
/// # Errors
///
/// As for [`Timetable::plan`].
pub fn explain_dated(
    timetable: &Timetable,
    group: &Problem,
    stay: &Stay,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let mut changes: Vec<(Change, Problem, Stay)> =
        looser(group).map(|(change, group)| (change, group, stay.clone())).collect();
    if timetable.timing().has_times {
        changes.push((Change::AnyConnection, group.clone(), stay.clone().with_min_connection(0)));
        changes.push((Change::AnyTime, group.clone(), stay.clone().with_by(None).with_until(None)));
        changes.push((Change::AnyLayover, group.clone(), stay.clone().with_max_layover(None)));
    }
    changes.retain(|(_, other, changed)| {
        (other != group || changed != stay) && changed.days().is_ok()
    });
    let mut remedies: Vec<(Change, u32)> = Vec::new();
    for (change, group, stay) in changes {
        let plan = timetable.plan(&group, &stay, 1, &approach.with_proof(false))?;
        remedies.extend(plan.meetings().first().map(|dated| (change, dated.meeting.place)));
    }
    let windows = stay.windows(timetable.timing())?;
    let days = windows.iter().map(|window| Ok(timetable.expand(group, window)?.problem));
    Ok(Reasons { obstacles: obstacles(group, days)?, remedies })
}

/// `problem` without each of the rules that it has.
fn looser(problem: &Problem) -> impl Iterator<Item = (Change, Problem)> {
    let changes = [
        (Change::AllowHomes, problem.clone().with_homes_allowed(true)),
        (Change::AnyStopovers, problem.clone().with_max_stops(None)),
        (Change::AnyPlace, problem.clone().anywhere()),
    ];
    changes.into_iter().filter(move |(_, changed)| changed != problem)
}

/// `days` are problems in which the places of `group` have the same numbers.
fn obstacles(
    group: &Problem,
    days: impl Iterator<Item = Result<Problem, Error>>,
) -> Result<Vec<Obstacle>, Error> {
    let candidates: Vec<u32> = memory::collect(group.candidates())?;
    if candidates.is_empty() {
        return Ok(vec![Obstacle::NoCandidates]);
    }
    let by_homes: BTreeMap<[&[u32]; 2], usize> =
        (0..group.travellers().len()).rev().map(|who| (group.homes(who), who)).collect();
    // For each set of homes and each candidate: 1 if they can get out on some day, and 2 if back too.
    let mut ways: Vec<Vec<u8>> =
        by_homes.values().map(|_| memory::filled(candidates.len(), 0)).collect::<Result<_, _>>()?;
    for day in days {
        let day = day?;
        let steps = [Reachability::new(&day, 0)?, Reachability::new(&day, 1)?];
        for (&traveller, ways) in by_homes.values().zip(&mut ways) {
            let [out, back] = [
                steps[0].reach(&day, day.homes(traveller)[0])?,
                steps[1].reach(&day, day.homes(traveller)[1])?,
            ];
            for (ways, &place) in ways.iter_mut().zip(&candidates) {
                let (out, back) = (out[place as usize], back[place as usize]);
                *ways = (u8::from(out) + u8::from(out && back)).max(*ways);
            }
        }
    }
    let mut all: Vec<Obstacle> = Vec::new();
    for (&traveller, ways) in by_homes.values().zip(&ways) {
        let most = ways.iter().copied().max().unwrap_or(0);
        let places = memory::collect(
            candidates.iter().zip(ways).filter(|&(_, &ways)| ways == most).map(|(&place, _)| place),
        )?;
        all.push(match most {
            0 => {
                Obstacle::NoWayOut { traveller, candidate: (places.len() == 1).then(|| places[0]) }
            }
            1 => Obstacle::NoWayBack { traveller, reached: places },
            _ => Obstacle::Apart { traveller, places },
        });
    }
    let is_stuck = |obstacle: &Obstacle| !matches!(obstacle, Obstacle::Apart { .. });
    if all.iter().any(is_stuck) {
        all.retain(is_stuck);
    }
    Ok(all)
}

/// A network's flights, and its waits. For the way back their ends are swapped.
struct Reachability {
    flights: Edges<2>,
    waits: Edges<2>,
}

impl Reachability {
    fn new(problem: &Problem, way: usize) -> Result<Self, Error> {
        let turned = |from: u32, to: u32| if way == 0 { [from, to] } else { [to, from] };
        let (network, nodes) = (problem.network(), problem.network().countries());
        Ok(Reachability {
            flights: Edges::new(nodes, network.flights().iter().map(|f| turned(f.from, f.to)))?,
            waits: Edges::new(nodes, network.waits().iter().map(|w| turned(w.from, w.to)))?,
        })
    }

    /// Whether each country can be reached from `homes` within the limit on stopovers, at any cost.
    fn reach(&self, problem: &Problem, homes: &[u32]) -> Result<Vec<bool>, Error> {
        let mut reached: Vec<bool> = memory::filled(problem.network().countries() as usize, false)?;
        let mut frontier: Vec<u32> = homes.into();
        for _flights in 0..=problem.max_stops().map_or(u32::MAX, |stops| stops.saturating_add(1)) {
            let mut landings: Vec<u32> = Vec::new();
            while let Some(at) = frontier.pop() {
                if !std::mem::replace(&mut reached[at as usize], true) {
                    self.waits.of(at).iter().try_for_each(|step| frontier.try_push(step[1]))?;
                    self.flights.of(at).iter().try_for_each(|step| landings.try_push(step[1]))?;
                }
            }
            frontier = landings;
            if frontier.is_empty() {
                break;
            }
        }
        Ok(reached)
    }
}
