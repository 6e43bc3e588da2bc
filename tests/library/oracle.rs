//! A third solver, unlike both. It follows one round trip forward from home to home, so it never
//! reverses a flight or splits a ticket.

use std::collections::BTreeSet;

use kticket::Problem;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    at: u32,
    has_met: bool,
    free_left: u32,
    /// The flights left for this way, if there is a limit.
    flights_left: Option<u32>,
}

/// The least cost of a round trip to `place`, and the fewest flights at that cost.
pub fn round_trip(problem: &Problem, traveller: usize, place: u32) -> Option<(u64, usize)> {
    // A unit of cost outweighs any number of flights.
    const COST: u128 = 1 << 64;
    let flights_left = problem.max_stops().map(|stops| stops + 1);
    let ([starts, ends], nowhere) = (problem.homes(traveller), u32::MAX);
    let free_left = problem.travellers()[traveller].free_flights;
    let start = State { at: nowhere, has_met: false, free_left, flights_left };
    let moves = |&state: &State| {
        let mut moves = Vec::new();
        if state.at == nowhere {
            moves.extend(starts.iter().map(|&at| (State { at, ..state }, 0)));
        }
        let waits = problem.network().waits().iter().filter(|wait| wait.from == state.at);
        moves.extend(waits.map(|wait| (State { at: wait.to, ..state }, 0)));
        if state.at == place && !state.has_met {
            moves.push((State { has_met: true, flights_left, ..state }, 0));
        }
        let flights = problem.network().flights().iter();
        for flight in flights.filter(|f| f.from == state.at && state.flights_left != Some(0)) {
            let flights_left = state.flights_left.map(|left| left - 1);
            let landed = State { at: flight.to, flights_left, ..state };
            moves.push((landed, u128::from(flight.fare) * COST + 1));
            moves.extend(
                state.free_left.checked_sub(1).map(|free_left| (State { free_left, ..landed }, 1)),
            );
        }
        moves
    };
    let is_done = |state: &State| state.has_met && ends.contains(&state.at);
    let (_, weight) = pathfinding::prelude::dijkstra(&start, moves, is_done)?;
    Some(((weight / COST) as u64, (weight % COST) as usize))
}

/// The place, total and dearest trip of each meeting, by place.
pub fn meetings(problem: &Problem) -> Vec<(u32, u64, u64)> {
    let travellers = 0..problem.travellers().len();
    let homes = travellers.clone().flat_map(|index| problem.homes(index)).flatten().copied();
    let landings = problem.network().flights().iter().map(|flight| flight.to);
    let landings = landings.chain(problem.network().waits().iter().map(|wait| wait.to));
    let mut places: BTreeSet<u32> = landings.chain(homes.clone()).collect();
    if !problem.homes_allowed() {
        places = &places - &homes.collect();
    }
    places = &(&places & problem.only().unwrap_or(&places)) - problem.excluded();
    let meeting = |place| {
        let trips = travellers.clone().map(|t| Some(round_trip(problem, t, place)?.0));
        let costs: Vec<u64> = trips.collect::<Option<_>>()?;
        Some((place, costs.iter().sum(), *costs.iter().max()?))
    };
    places.into_iter().filter_map(meeting).collect()
}
