//! The reference solver: Bellman-Ford over `k + 1` layers, written to be checked by eye.
//!
//! It shares no solving code with the other solvers. With n countries and m flights it takes
//! O(n m k) time for each traveller.

use std::collections::BTreeSet;

use crate::{Error, Meeting, Objective, Problem, memory};

/// A flight or a wait, between two rows of a [`Table`].
struct Edge {
    from: usize,
    to: usize,
    fare: u64,
}

/// `cost[j][d]` is the least cost from a home to `d` with at most `j` free flights.
type Table = Vec<Vec<u64>>;

/// More than any real cost, and small enough that adding two cannot overflow.
const UNREACHED: u64 = 1 << 62;

/// Lowers `cost`, which is 0 at the homes, by every route that is allowed.
fn bellman_ford(
    mut cost: Table,
    flights: &[Edge],
    waits: &[Edge],
    max_stops: Option<u32>,
) -> Result<Table, Error> {
    follow_waits(&mut cost, waits);
    for _stops in 0..=max_stops.unwrap_or(u32::MAX) {
        // Under a limit a pass reads only the one before, so it allows exactly one more flight.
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

/// Lowers `cost` by any number of waits.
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

/// Returns the cost of one traveller's cheapest round trip to each of `places`, if there is one.
fn round_trips(problem: &Problem, who: usize, places: &[u32]) -> Result<Vec<Option<u64>>, Error> {
    let k = problem.travellers()[who].free_flights as usize;
    let row = |country: u32| places.partition_point(|&place| place < country);
    let search = |homes: &[u32], is_reversed: bool| {
        let edge = |from: u32, to: u32, fare: u32| {
            let (from, to) = if is_reversed { (to, from) } else { (from, to) };
            Edge { from: row(from), to: row(to), fare: fare.into() }
        };
        let flights = problem.network().flights().iter().map(|f| edge(f.from, f.to, f.fare));
        let waits = problem.network().waits().iter().map(|wait| edge(wait.from, wait.to, 0));
        let mut cost: Table = Vec::new();
        for _ in 0..=k {
            let mut layer: Vec<u64> = memory::filled(places.len(), UNREACHED)?;
            for &home in homes {
                layer[row(home)] = 0;
            }
            cost.push(layer);
        }
        let flights: Vec<Edge> = memory::collect(flights)?;
        let waits: Vec<Edge> = memory::collect(waits)?;
        bellman_ford(cost, &flights, &waits, problem.max_stops())
    };
    let [starts, ends] = problem.homes(who);
    let out = search(starts, false)?;
    let back = search(ends, true)?;
    let best_split = |d: usize| (0..=k).map(|j| out[j][d] + back[k - j][d]).min();
    memory::collect((0..places.len()).map(|d| best_split(d).filter(|&trip| trip < UNREACHED)))
}

/// Returns the best meeting, or `None` if there is none.
///
/// # Errors
///
/// [`Error::MemoryLimit`] if the job is too large, and [`Error::OutOfMemory`] if it is too large
/// for this system.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Ok(rank(problem, 1)?.pop())
}

/// Returns the best `top` meetings, best first. Fails as [`solve`] does.
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    let mut meetings = meetings(problem)?;
    match problem.objective() {
        Objective::Total => meetings.sort_unstable_by_key(|m| (m.total, m.place)),
        Objective::Max => meetings.sort_unstable_by_key(|m| (m.max, m.total, m.place)),
    }
    meetings.truncate(top);
    Ok(meetings)
}

/// Returns the meeting at every country that can host one, by country. Fails as [`solve`] does.
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    let places = named_places(problem)?;
    let mut meetings: Vec<Option<Meeting>> =
        memory::collect(places.iter().map(|&place| Some(Meeting { place, total: 0, max: 0 })))?;
    for traveller in 0..problem.travellers().len() {
        for (meeting, trip) in meetings.iter_mut().zip(round_trips(problem, traveller, &places)?) {
            *meeting = meeting.zip(trip).map(|(so_far, trip)| Meeting {
                place: so_far.place,
                total: so_far.total + trip,
                max: so_far.max.max(trip),
            });
        }
    }

    let homes: BTreeSet<u32> = problem.all_homes().collect();
    let may_host = |place: &u32| {
        (problem.homes_allowed() || !homes.contains(place))
            && problem.only().is_none_or(|only| only.contains(place))
            && !problem.excluded().contains(place)
    };
    memory::collect(meetings.into_iter().flatten().filter(|m| may_host(&m.place)))
}

/// Returns, for each traveller, the cost of the round trip to each of `wanted`, if there is one.
/// Fails as [`solve`] does.
pub fn costs(problem: &Problem, wanted: &[u32]) -> Result<Vec<Vec<Option<u64>>>, Error> {
    let places = named_places(problem)?;
    let costs = |traveller: usize| {
        let trips = round_trips(problem, traveller, &places)?;
        memory::collect(wanted.iter().map(|place| trips[places.binary_search(place).ok()?]))
    };
    (0..problem.travellers().len()).map(costs).collect()
}

/// Returns the homes and the countries with a flight or a wait, in order. Only those get a row, so
/// the other countries take no memory.
fn named_places(problem: &Problem) -> Result<Vec<u32>, Error> {
    let flights = problem.network().flights().iter().flat_map(|f| [f.from, f.to]);
    let waits = problem.network().waits().iter().flat_map(|w| [w.from, w.to]);
    let mut places: Vec<u32> = memory::collect(flights.chain(waits).chain(problem.all_homes()))?;
    places.sort_unstable();
    places.dedup();
    for traveller in problem.travellers() {
        let layers = u64::from(traveller.free_flights) + 1;
        // Three tables of 8-byte costs are alive at once: out, back, and the copy that a pass reads.
        Error::check_memory(3 * 8 * places.len() as u64 * layers)?;
    }
    Ok(places)
}
