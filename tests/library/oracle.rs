//! An oracle that finds round trips by another method than any of the solvers.
//!
//! It follows one round trip forward from home to home, so it never reverses a flight or splits the
//! free flights between the two directions.

use std::collections::BTreeSet;

use kticket::{Meeting, Problem};

/// The cost of a round trip, and the number of its flights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TripSize {
    pub cost: u64,
    pub flights: usize,
}

/// A place where everyone can meet. It mirrors [`Meeting`], which a test cannot construct.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MeetingCosts {
    pub place: u32,
    /// The cost of all the round trips together.
    pub total: u64,
    /// The cost of the most expensive round trip.
    pub max: u64,
}

impl From<Meeting> for MeetingCosts {
    fn from(meeting: Meeting) -> Self {
        MeetingCosts { place: meeting.place, total: meeting.total, max: meeting.max }
    }
}

/// The length of a path in the search. Its high 64 bits are the cost and its low 64 bits count the
/// flights, so that one unit of cost outweighs any number of flights.
type Weight = u128;
const ONE_FLIGHT: Weight = 1;
const ONE_UNIT_OF_COST: Weight = 1 << 64;

/// The country of a traveller who has not yet chosen which home to start from.
const NOWHERE: u32 = u32::MAX;

/// How far a traveller has got on a round trip.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    country: u32,
    has_met: bool,
    free_flights_left: u32,
    /// The number of flights that the current way may still take, if stopovers are limited.
    flights_left: Option<u32>,
}

/// Returns the lowest cost of a traveller's round trip to `place`, and the fewest flights at that
/// cost. Returns `None` if there is no round trip.
pub fn round_trip(problem: &Problem, traveller: usize, place: u32) -> Option<TripSize> {
    let [starts, ends] = problem.homes(traveller);
    let start = State {
        country: NOWHERE,
        has_met: false,
        free_flights_left: problem.travellers()[traveller].free_flights,
        flights_left: max_flights_each_way(problem),
    };
    let successors = |state: &State| moves_from(*state, problem, starts, place);
    let is_home_again = |state: &State| state.has_met && ends.contains(&state.country);
    let (_path, weight) = pathfinding::prelude::dijkstra(&start, successors, is_home_again)?;

    let cost = (weight / ONE_UNIT_OF_COST) as u64;
    let flights = (weight % ONE_UNIT_OF_COST) as usize;
    Some(TripSize { cost, flights })
}

fn max_flights_each_way(problem: &Problem) -> Option<u32> {
    problem.max_stops().map(|stops| stops + 1)
}

/// Returns each state that can follow `state`, with the weight of the move to it.
fn moves_from(state: State, problem: &Problem, starts: &[u32], place: u32) -> Vec<(State, Weight)> {
    let mut moves = Vec::new();
    if state.country == NOWHERE {
        for &home in starts {
            moves.push((State { country: home, ..state }, 0));
        }
    }
    for wait in problem.network().waits() {
        if wait.from == state.country {
            moves.push((State { country: wait.to, ..state }, 0));
        }
    }
    if state.country == place && !state.has_met {
        let flights_left = max_flights_each_way(problem);
        moves.push((State { has_met: true, flights_left, ..state }, 0));
    }
    if state.flights_left == Some(0) {
        return moves;
    }

    for flight in problem.network().flights() {
        if flight.from != state.country {
            continue;
        }
        let flights_left = state.flights_left.map(|left| left - 1);
        let landed = State { country: flight.to, flights_left, ..state };
        moves.push((landed, Weight::from(flight.fare) * ONE_UNIT_OF_COST + ONE_FLIGHT));
        if state.free_flights_left > 0 {
            let free_flights_left = state.free_flights_left - 1;
            moves.push((State { free_flights_left, ..landed }, ONE_FLIGHT));
        }
    }
    moves
}

/// Returns every possible meeting, in order of place.
pub fn meetings(problem: &Problem) -> Vec<MeetingCosts> {
    candidate_places(problem).into_iter().filter_map(|place| meeting_at(problem, place)).collect()
}

/// Returns the places that the rules allow, and that are a home or the end of a flight or a wait.
fn candidate_places(problem: &Problem) -> BTreeSet<u32> {
    let mut homes = BTreeSet::new();
    for traveller in 0..problem.travellers().len() {
        homes.extend(problem.homes(traveller).concat());
    }

    let mut places = homes.clone();
    places.extend(problem.network().flights().iter().map(|flight| flight.to));
    places.extend(problem.network().waits().iter().map(|wait| wait.to));
    if !problem.homes_allowed() {
        places.retain(|place| !homes.contains(place));
    }
    if let Some(only) = problem.only() {
        places.retain(|place| only.contains(place));
    }
    places.retain(|place| !problem.excluded().contains(place));
    places
}

/// Returns the costs of meeting at `place`, or `None` if some traveller has no round trip there.
fn meeting_at(problem: &Problem, place: u32) -> Option<MeetingCosts> {
    let mut meeting = MeetingCosts { place, total: 0, max: 0 };
    for traveller in 0..problem.travellers().len() {
        let trip = round_trip(problem, traveller, place)?;
        meeting.total += trip.cost;
        meeting.max = meeting.max.max(trip.cost);
    }
    Some(meeting)
}
