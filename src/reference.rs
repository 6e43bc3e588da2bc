//! The reference solver: Bellman-Ford over `k + 1` layers, written to be checked by eye.
//!
//! It shares no solving code with [`fast`](crate::fast). With n countries and m flights it takes
//! O(n m k) time for each traveller.

use std::collections::BTreeSet;

use crate::{Error, Meeting, Objective, Problem, memory};

/// The best meeting, or `None` if there is none.
///
/// # Errors
///
/// [`Error::MemoryLimit`] if the job is too large, and [`Error::OutOfMemory`] if it is too large
/// for this system.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Ok(rank(problem, 1)?.pop())
}

/// The best `top` meetings, best first. Fails as [`solve`] does.
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    let mut meetings = meetings(problem)?;
    match problem.objective() {
        Objective::Total => meetings.sort_unstable_by_key(|m| (m.total, m.place)),
        Objective::Max => meetings.sort_unstable_by_key(|m| (m.max, m.total, m.place)),
    }
    meetings.truncate(top);
    Ok(meetings)
}

/// The meeting at every country that can host one, by country. Fails as [`solve`] does.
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

/// For each traveller, what the round trip to each of `wanted` costs, if there is one. Fails as
/// [`solve`] does.
pub fn costs(problem: &Problem, wanted: &[u32]) -> Result<Vec<Vec<Option<u64>>>, Error> {
    let places = named_places(problem)?;
    let costs = |traveller: usize| {
        let trips = round_trips(problem, traveller, &places)?;
        memory::collect(wanted.iter().map(|place| trips[places.binary_search(place).ok()?]))
    };
    (0..problem.travellers().len()).map(costs).collect()
}

/// Only the countries that are named get a row, so unused ones take no memory.
fn named_places(problem: &Problem) -> Result<Vec<u32>, Error> {
    let flights = problem.network().flights().iter().flat_map(|f| [f.from, f.to]);
    let waits = problem.network().waits().iter().flat_map(|w| [w.from, w.to]);
    let mut places: Vec<u32> = memory::collect(flights.chain(waits).chain(problem.all_homes()))?;
    places.sort_unstable();
    places.dedup();
    for traveller in problem.travellers() {
        let layers = u64::from(traveller.free_flights) + 1;
        Error::check_memory(TABLES * CELL_BYTES * places.len() as u64 * layers)?;
    }
    Ok(places)
}

/// One traveller's cheapest round trip to each of `places`.
fn round_trips(problem: &Problem, who: usize, places: &[u32]) -> Result<Vec<Option<u64>>, Error> {
    let (network, [starts, ends]) = (problem.network(), problem.homes(who));
    let k = problem.travellers()[who].free_flights as usize;
    let row = |country: u32| places.partition_point(|&place| place < country);
    let search = |homes: &[u32], edge: &dyn Fn(u32, u32, u32) -> Edge| {
        let flights =
            memory::collect(network.flights().iter().map(|f| edge(f.from, f.to, f.fare)))?;
        let waits = memory::collect(network.waits().iter().map(|w| edge(w.from, w.to, 0)))?;
        let mut cost: Table =
            (0..=k).map(|_| memory::filled(places.len(), UNREACHED)).collect::<Result<_, _>>()?;
        for layer in &mut cost {
            homes.iter().for_each(|&home| layer[row(home)] = 0);
        }
        bellman_ford(cost, &flights, &waits, problem.max_stops())
    };
    let out = search(starts, &|from, to, fare| (row(from), row(to), fare))?;
    let back = search(ends, &|from, to, fare| (row(to), row(from), fare))?;
    let trips = |d: usize| (0..=k).map(|j| out[j][d] + back[k - j][d]).min();
    memory::collect((0..places.len()).map(|d| trips(d).filter(|&trip| trip < UNREACHED)))
}

/// From, to and fare.
type Edge = (usize, usize, u32);

/// `cost[j][d]`: the least cost from a home to `d` with at most `j` free flights.
type Table = Vec<Vec<u64>>;

/// Above any real cost, and small enough that adding two cannot overflow.
const UNREACHED: u64 = 1 << 62;

/// The tables alive at once: out, back, and the copy that a pass reads.
const TABLES: u64 = 3;
const CELL_BYTES: u64 = 8;

/// Lowers `cost`, which is 0 at the homes, by every route that is allowed.
fn bellman_ford(
    mut cost: Table,
    flights: &[Edge],
    waits: &[Edge],
    max_stops: Option<u32>,
) -> Result<Table, Error> {
    wait(&mut cost, waits);
    for _stops in 0..=max_stops.unwrap_or(u32::MAX) {
        // Under a limit a pass reads only the one before, so it allows exactly one more flight.
        let copy = |_| cost.iter().map(|layer| memory::collect(layer.iter().copied())).collect();
        let before: Option<Table> = max_stops.map(copy).transpose()?;
        let mut changed = false;
        for j in 0..cost.len() {
            for &(from, to, fare) in flights {
                let known = before.as_ref().unwrap_or(&cost);
                let paid = known[j][from] + u64::from(fare);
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
        wait(&mut cost, waits);
    }
    Ok(cost)
}

/// Lowers `cost` by any number of waits.
fn wait(cost: &mut Table, waits: &[Edge]) {
    for layer in cost {
        while waits.iter().any(|&(from, to, _)| layer[from] < layer[to]) {
            waits.iter().for_each(|&(from, to, _)| layer[to] = layer[to].min(layer[from]));
        }
    }
}
