//! Finds the travellers who cannot get out to a meeting place, or cannot get back from one.

use std::collections::BTreeMap;

use super::edges::{Edges, PlainEdge};
use super::group::{Group, Homes};
use crate::memory::{self, Grow};
use crate::{Error, Problem};

/// A reason why no meeting is possible.
///
/// A list of places is sorted, and has only places that may host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// No place may host.
    NoCandidates,
    /// A traveller cannot get out to any place that may host.
    NoWayOut {
        /// The traveller's index, counted from 0.
        traveller: usize,
        /// The place that may host, or `None` if there are several.
        candidate: Option<u32>,
    },
    /// A traveller can get out, but not back.
    NoWayBack {
        /// The traveller's index, counted from 0.
        traveller: usize,
        /// The places that the traveller can get to.
        reached: Vec<u32>,
    },
    /// A traveller can get to some places and back, but none of those places works for everyone.
    Apart {
        /// The traveller's index, counted from 0.
        traveller: usize,
        /// The places that the traveller can get to and back from.
        places: Vec<u32>,
    },
    /// The flights out, or those back, would all leave before a table's dates or after them.
    OutsideDates,
    /// A table's flights lead in one direction only, whatever the days.
    OneDirection,
}

/// How much of a round trip to a place a traveller can make, on whichever day of arrival allows the
/// most. The variants are ordered from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Unreachable,
    OutOnly,
    OutAndBack,
}

/// One traveller's reach at every place that may host.
struct TravellerReach {
    traveller: usize,
    /// The reach at each place, in the order of [`Group::candidates`].
    by_candidate: Vec<Reach>,
}

/// Returns what keeps `group` from meeting in any of `problems`.
///
/// There is one problem for each day of arrival, or just one if there are no dates. In each
/// problem, node `d` must stand for the meeting at the group's place `d`.
pub(super) fn find_obstacles(
    group: &Group,
    problems: impl Iterator<Item = Result<Problem, Error>>,
) -> Result<Vec<Obstacle>, Error> {
    let candidates: Vec<u32> = memory::collect(group.candidates())?;
    if candidates.is_empty() {
        return Ok(vec![Obstacle::NoCandidates]);
    }
    // Travellers who share their homes can reach the same places, so the first stands for them all.
    let mut first_by_homes: BTreeMap<Homes<'_>, usize> = BTreeMap::new();
    for traveller in 0..group.travellers().len() {
        first_by_homes.entry(group.homes(traveller)).or_insert(traveller);
    }
    let mut reaches: Vec<TravellerReach> = Vec::new();
    for traveller in first_by_homes.into_values() {
        let by_candidate = memory::filled(candidates.len(), Reach::Unreachable)?;
        reaches.push(TravellerReach { traveller, by_candidate });
    }
    for problem in problems {
        extend_reaches(&mut reaches, &problem?, &candidates)?;
    }

    let mut obstacles: Vec<Obstacle> = Vec::new();
    for reach in &reaches {
        obstacles.push(obstacle_of(reach, &candidates)?);
    }
    // A traveller who has no round trip at all explains the failure, so the others are left out.
    let has_no_round_trip = |obstacle: &Obstacle| !matches!(obstacle, Obstacle::Apart { .. });
    if obstacles.iter().any(has_no_round_trip) {
        obstacles.retain(has_no_round_trip);
    }
    Ok(obstacles)
}

/// Updates `reaches` wherever a traveller can get further in `problem` than in the earlier
/// problems.
fn extend_reaches(
    reaches: &mut [TravellerReach],
    problem: &Problem,
    candidates: &[u32],
) -> Result<(), Error> {
    let forwards = Graph::new(problem, |from, to| PlainEdge { from, to })?;
    let backwards = Graph::new(problem, |from, to| PlainEdge { from: to, to: from })?;
    for reach in reaches {
        let homes = Homes::of(problem, reach.traveller);
        let can_get_out = forwards.reachable(problem, homes.starts)?;
        let can_get_back = backwards.reachable(problem, homes.ends)?;
        for (best, &place) in reach.by_candidate.iter_mut().zip(candidates) {
            if can_get_out[place as usize] && can_get_back[place as usize] {
                *best = Reach::OutAndBack;
            } else if can_get_out[place as usize] {
                *best = Reach::OutOnly.max(*best);
            }
        }
    }
    Ok(())
}

/// Describes the best that one traveller can do, and the places at which they can do it.
fn obstacle_of(reach: &TravellerReach, candidates: &[u32]) -> Result<Obstacle, Error> {
    let traveller = reach.traveller;
    let best = reach.by_candidate.iter().copied().max().unwrap_or(Reach::Unreachable);
    let mut places: Vec<u32> = Vec::new();
    for (&place, &reach_at_place) in candidates.iter().zip(&reach.by_candidate) {
        if reach_at_place == best {
            places.try_push(place)?;
        }
    }
    Ok(match best {
        Reach::Unreachable => {
            let candidate = if places.len() == 1 { Some(places[0]) } else { None };
            Obstacle::NoWayOut { traveller, candidate }
        }
        Reach::OutOnly => Obstacle::NoWayBack { traveller, reached: places },
        Reach::OutAndBack => Obstacle::Apart { traveller, places },
    })
}

/// The flights and the waits of a network, without fares.
struct Graph {
    flights: Edges<PlainEdge>,
    waits: Edges<PlainEdge>,
}

impl Graph {
    /// Returns the graph of `problem`. `edge` makes an edge from an origin and a destination.
    fn new(problem: &Problem, edge: impl Fn(u32, u32) -> PlainEdge) -> Result<Self, Error> {
        let network = problem.network();
        let nodes = network.countries();
        let flights = network.flights().iter().map(|flight| edge(flight.from, flight.to));
        let waits = network.waits().iter().map(|wait| edge(wait.from, wait.to));
        Ok(Graph { flights: Edges::new(nodes, flights)?, waits: Edges::new(nodes, waits)? })
    }

    /// Returns whether each node can be reached from `homes`, at any cost, within the problem's
    /// limit on stopovers.
    fn reachable(&self, problem: &Problem, homes: &[u32]) -> Result<Vec<bool>, Error> {
        let mut is_reached: Vec<bool> =
            memory::filled(problem.network().countries() as usize, false)?;
        let max_flights = problem.max_stops().map_or(u32::MAX, |stops| stops.saturating_add(1));
        // The search is breadth-first, one flight a round. A wait is no flight, so it is followed
        // within the same round.
        let mut frontier: Vec<u32> = homes.into();
        for _flights_taken in 0..=max_flights {
            let mut landings: Vec<u32> = Vec::new();
            while let Some(node) = frontier.pop() {
                if is_reached[node as usize] {
                    continue;
                }
                is_reached[node as usize] = true;
                for wait in self.waits.of(node) {
                    frontier.try_push(wait.to)?;
                }
                for flight in self.flights.of(node) {
                    landings.try_push(flight.to)?;
                }
            }
            frontier = landings;
            if frontier.is_empty() {
                break;
            }
        }
        Ok(is_reached)
    }
}
