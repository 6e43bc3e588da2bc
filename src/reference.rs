//! The reference solver: Bellman-Ford over `k + 1` layers, written to be checked by eye.
//!
//! It shares no solving code with [`fast`](crate::fast). With n countries and m flights it takes
//! O(n m k) time for each traveller.

use std::collections::BTreeSet;

use crate::{Error, Meeting, Objective, Problem};

/// The best meeting, or `None` if there is none.
///
/// # Errors
///
/// [`Error::MemoryLimit`] if the job is too large.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Ok(rank(problem, 1)?.pop())
}

/// The best `top` meetings, best first. Fails as [`solve`] does.
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    let mut meetings = meetings(problem)?;
    match problem.objective() {
        Objective::Total => meetings.sort_by_key(|m| (m.total, m.place)),
        Objective::Max => meetings.sort_by_key(|m| (m.max, m.total, m.place)),
    }
    meetings.truncate(top);
    Ok(meetings)
}

/// The meeting at every country that can host one, by country. Fails as [`solve`] does.
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    let flights = problem.network().flights();
    let homes: BTreeSet<u32> = problem.travellers().iter().map(|t| t.home).collect();

    // Only the countries that are named get a row, so unused ones take no memory.
    let mut places: Vec<u32> = flights.iter().flat_map(|f| [f.from, f.to]).collect();
    places.extend(&homes);
    places.sort_unstable();
    places.dedup();
    for traveller in problem.travellers() {
        let layers = u64::from(traveller.free_flights) + 1;
        Error::check_memory(TABLES * CELL_BYTES * places.len() as u64 * layers)?;
    }
    let row = |country: u32| places.partition_point(|&place| place < country);
    let forward: Vec<Edge> = flights.iter().map(|f| (row(f.from), row(f.to), f.fare)).collect();
    let backward: Vec<Edge> = forward.iter().map(|&(from, to, fare)| (to, from, fare)).collect();

    let mut meetings: Vec<Option<Meeting>> =
        places.iter().map(|&place| Some(Meeting { place, total: 0, max: 0 })).collect();
    for traveller in problem.travellers() {
        let (home, k) = (row(traveller.home), traveller.free_flights as usize);
        let out = bellman_ford(places.len(), &forward, home, k, problem.max_stops());
        let back = bellman_ford(places.len(), &backward, home, k, problem.max_stops());
        for (d, meeting) in meetings.iter_mut().enumerate() {
            let trips = (0..=k).map(|j| out[j][d] + back[k - j][d]);
            let trip = trips.filter(|&trip| trip < UNREACHED).min();
            *meeting = meeting.zip(trip).map(|(so_far, trip)| Meeting {
                place: so_far.place,
                total: so_far.total + trip,
                max: so_far.max.max(trip),
            });
        }
    }

    let may_host = |place: &u32| {
        (problem.homes_allowed() || !homes.contains(place))
            && problem.only().is_none_or(|only| only.contains(place))
            && !problem.excluded().contains(place)
    };
    Ok(meetings.into_iter().flatten().filter(|m| may_host(&m.place)).collect())
}

/// From, to and fare.
type Edge = (usize, usize, u32);

/// Above any real cost, and small enough that adding two cannot overflow.
const UNREACHED: u64 = 1 << 62;

/// The tables alive at once: out, back, and the copy that a pass reads.
const TABLES: u64 = 3;
const CELL_BYTES: u64 = 8;

/// `cost[j][d]`: the least cost from `home` to `d` with at most `j` free flights.
fn bellman_ford(
    rows: usize,
    edges: &[Edge],
    home: usize,
    k: usize,
    max_stops: Option<u32>,
) -> Vec<Vec<u64>> {
    let mut cost = vec![vec![UNREACHED; rows]; k + 1];
    for layer in &mut cost {
        layer[home] = 0;
    }
    for _stops in 0..=max_stops.unwrap_or(u32::MAX) {
        // Under a limit a pass reads only the one before, so it allows exactly one more flight.
        let before = max_stops.map(|_| cost.clone());
        let mut changed = false;
        for j in 0..=k {
            for &(from, to, fare) in edges {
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
    }
    cost
}
