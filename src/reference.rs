//! The reference solver: Bellman-Ford over `k + 1` layers, written to be checked by eye.
//!
//! Here k is the traveller's number of free flights. Layer j holds the least costs with at most j
//! free flights. A paid flight stays in its layer, and a free flight leads to the next layer. Every
//! flight is relaxed in every layer until nothing changes.
//!
//! This solver shares no solving code with the others. With n countries and m flights it takes
//! O(n m k) time for each traveller.

use std::collections::BTreeSet;

use crate::{Error, Meeting, Objective, Problem, memory};

/// A flight or a wait. Its ends are indices into a layer of a [`Table`].
struct Edge {
    from: usize,
    to: usize,
    fare: u64,
}

/// `cost[j][d]` is the least cost from a home to the place at index `d`, with at most `j` free
/// flights.
type Table = Vec<Vec<u64>>;

/// The cost of a place that has no route. It is above any real cost, and adding it to itself does
/// not overflow.
const UNREACHED: u64 = 1 << 62;

/// Returns the least cost of any allowed route to each place. `cost` starts as 0 at the homes, and
/// as [`UNREACHED`] everywhere else.
fn bellman_ford(
    mut cost: Table,
    flights: &[Edge],
    waits: &[Edge],
    max_stops: Option<u32>,
) -> Result<Table, Error> {
    follow_waits(&mut cost, waits);
    for _pass in 0..=max_stops.unwrap_or(u32::MAX) {
        // Under a limit on stopovers, each pass may add only one flight to a route. So the pass
        // reads a copy of the costs, and does not see its own updates.
        let before: Option<Table> = if max_stops.is_some() { Some(copy(&cost)?) } else { None };
        let mut changed = false;
        for j in 0..cost.len() {
            for &Edge { from, to, fare } in flights {
                let known = before.as_ref().unwrap_or(&cost);
                let paid = known[j][from] + fare;
                let free = if j > 0 { known[j - 1][from] } else { UNREACHED };
                if paid.min(free) < cost[j][to] {
                    cost[j][to] = paid.min(free);
                    changed = true;
                }
            }
        }
        if !changed {
            break;
        }
        follow_waits(&mut cost, waits);
    }
    Ok(cost)
}

/// Lowers the costs along any number of waits, which cost nothing and are not flights.
fn follow_waits(cost: &mut Table, waits: &[Edge]) {
    for layer in cost {
        while waits.iter().any(|wait| layer[wait.from] < layer[wait.to]) {
            for wait in waits {
                layer[wait.to] = layer[wait.to].min(layer[wait.from]);
            }
        }
    }
}

fn copy(table: &Table) -> Result<Table, Error> {
    table.iter().map(|layer| memory::collect(layer.iter().copied())).collect()
}

/// Returns the least costs from `homes` to each of `places` with up to `k` free flights. If
/// `is_reversed`, every flight is followed backwards, which gives the costs of getting home.
fn least_costs(
    problem: &Problem,
    places: &[u32],
    homes: &[u32],
    k: usize,
    is_reversed: bool,
) -> Result<Table, Error> {
    let index = |country: u32| places.partition_point(|&place| place < country);
    let edge = |from: u32, to: u32, fare: u32| {
        if is_reversed {
            Edge { from: index(to), to: index(from), fare: fare.into() }
        } else {
            Edge { from: index(from), to: index(to), fare: fare.into() }
        }
    };
    let network = problem.network();
    let flights = network.flights().iter().map(|flight| edge(flight.from, flight.to, flight.fare));
    let flights: Vec<Edge> = memory::collect(flights)?;
    let waits = network.waits().iter().map(|wait| edge(wait.from, wait.to, 0));
    let waits: Vec<Edge> = memory::collect(waits)?;

    let mut cost: Table = Vec::new();
    for _ in 0..=k {
        let mut layer: Vec<u64> = memory::filled(places.len(), UNREACHED)?;
        for &home in homes {
            layer[index(home)] = 0;
        }
        cost.push(layer);
    }
    bellman_ford(cost, &flights, &waits, problem.max_stops())
}

/// Returns the cost of one traveller's cheapest round trip to each of `places`, if there is one.
fn round_trips(
    problem: &Problem,
    traveller: usize,
    places: &[u32],
) -> Result<Vec<Option<u64>>, Error> {
    let k = problem.travellers()[traveller].free_flights as usize;
    let [starts, ends] = problem.homes(traveller);
    let out = least_costs(problem, places, starts, k, false)?;
    let back = least_costs(problem, places, ends, k, true)?;

    let mut trips: Vec<Option<u64>> = memory::with_room(places.len())?;
    for d in 0..places.len() {
        // With j free flights on the way out, k - j are left for the way back.
        let cheapest = (0..=k).map(|j| out[j][d] + back[k - j][d]).min();
        trips.push(cheapest.filter(|&cost| cost < UNREACHED));
    }
    Ok(trips)
}

/// Returns the best meeting, or `None` if there is no place where everyone can meet.
///
/// # Errors
///
/// Returns [`Error::MemoryLimit`] if solving would take more than kticket's limit on memory, and
/// [`Error::OutOfMemory`] if the system refuses the memory.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Ok(rank(problem, 1)?.pop())
}

/// Returns the best `top` meetings, best first. The errors are those of [`solve`].
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    let mut meetings = meetings(problem)?;
    match problem.objective() {
        Objective::Total => meetings.sort_unstable_by_key(|meeting| (meeting.total, meeting.place)),
        Objective::Max => {
            meetings.sort_unstable_by_key(|meeting| (meeting.max, meeting.total, meeting.place));
        }
    }
    meetings.truncate(top);
    Ok(meetings)
}

/// Returns the meeting at every country that can host one, in order of country. The errors are
/// those of [`solve`].
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    let places = places_in_use(problem)?;
    // A meeting becomes `None` as soon as some traveller has no round trip to its place.
    let mut meetings: Vec<Option<Meeting>> =
        memory::collect(places.iter().map(|&place| Some(Meeting { place, total: 0, max: 0 })))?;
    for traveller in 0..problem.travellers().len() {
        let trips = round_trips(problem, traveller, &places)?;
        for (meeting, trip) in meetings.iter_mut().zip(trips) {
            let Some(so_far) = meeting else { continue };
            match trip {
                Some(cost) => {
                    so_far.total += cost;
                    so_far.max = so_far.max.max(cost);
                }
                None => *meeting = None,
            }
        }
    }

    let homes: BTreeSet<u32> = problem.all_homes().collect();
    let may_host = |place: &u32| {
        (problem.homes_allowed() || !homes.contains(place))
            && problem.only().is_none_or(|only| only.contains(place))
            && !problem.excluded().contains(place)
    };
    memory::collect(meetings.into_iter().flatten().filter(|meeting| may_host(&meeting.place)))
}

/// Returns the cost of each traveller's cheapest round trip to each of the `wanted` places.
///
/// In the result, `costs[traveller][index]` is for the place `wanted[index]`. It is `None` if the
/// traveller has no round trip to that place. The errors are those of [`solve`].
pub fn costs(problem: &Problem, wanted: &[u32]) -> Result<Vec<Vec<Option<u64>>>, Error> {
    let places = places_in_use(problem)?;
    let mut costs: Vec<Vec<Option<u64>>> = Vec::new();
    for traveller in 0..problem.travellers().len() {
        let trips = round_trips(problem, traveller, &places)?;
        let cost_to = |place: &u32| match places.binary_search(place) {
            Ok(index) => trips[index],
            Err(_) => None,
        };
        costs.push(memory::collect(wanted.iter().map(cost_to))?);
    }
    Ok(costs)
}

/// Returns the homes and the countries that have a flight or a wait, in ascending order. A
/// [`Table`] has costs only for these places, so the other countries take no memory.
///
/// Returns an error if the tables for these places would be past the limit on memory.
fn places_in_use(problem: &Problem) -> Result<Vec<u32>, Error> {
    let network = problem.network();
    let flight_ends = network.flights().iter().flat_map(|flight| [flight.from, flight.to]);
    let wait_ends = network.waits().iter().flat_map(|wait| [wait.from, wait.to]);
    let mut places = memory::collect(flight_ends.chain(wait_ends).chain(problem.all_homes()))?;
    places.sort_unstable();
    places.dedup();
    for traveller in problem.travellers() {
        let layers = u64::from(traveller.free_flights) + 1;
        // Three tables of 8-byte costs exist at once: out, back, and the copy that a pass reads.
        Error::check_memory(3 * 8 * places.len() as u64 * layers)?;
    }
    Ok(places)
}
