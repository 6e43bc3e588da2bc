//! The textbook solver: Dijkstra's algorithm, with the standard binary heap.
//!
//! A *state* is a vertex (a country) and a number of free flights. A flight is either paid for, or
//! is free and leads one layer up. With m flights, a traveller takes O(k m log(k m)) time, and up to
//! s times as long under a limit of s stopovers. No solving code is shared with the other solvers.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::memory::{self, Grow};
use crate::{Error, Meeting, Objective, Problem};

/// More than any real distance, and small enough that adding two cannot overflow.
const INFINITY: u64 = 1 << 62;

#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    weight: u32,
    /// How much the edge counts against a limit on flights. A wait counts for nothing.
    flights: u32,
}

/// Returns the least distance from `sources` to each state, in at most `max_flights` flights. The
/// state of vertex `v` with up to `j` free flights is `v * layers + j`.
fn dijkstra(
    graph: &[Vec<Edge>],
    sources: &[u32],
    layers: u32,
    max_flights: Option<u32>,
) -> Result<Vec<u64>, Error> {
    let states = graph.len() * layers as usize;
    let mut distance: Vec<u64> = memory::filled(states, INFINITY)?;
    // Under a limit, a state is visited again for each longer distance that takes fewer flights.
    let mut fewest_flights = memory::filled(max_flights.map_or(0, |_| states), u32::MAX)?;
    // An entry is a cost, a state and a count of flights. As one integer, it is quick to compare.
    let mut heap: BinaryHeap<Reverse<u128>> = BinaryHeap::new();
    let entry = |cost: u64, state: u32, flights: u32| {
        Reverse(u128::from(cost) << 64 | u128::from(state) << 32 | u128::from(flights))
    };
    for state in sources.iter().flat_map(|source| source * layers..(source + 1) * layers) {
        distance[state as usize] = 0;
        heap.try_push(entry(0, state, 0))?;
    }
    while let Some(Reverse(least)) = heap.pop() {
        let (cost, state, flights) = ((least >> 64) as u64, (least >> 32) as u32, least as u32);
        match fewest_flights.get_mut(state as usize) {
            None if cost > distance[state as usize] => continue,
            None => {}
            Some(fewest) if flights >= *fewest => continue,
            Some(fewest) => *fewest = flights,
        }
        let edges = &graph[(state / layers) as usize];
        let mut relax_edges = |layer: u32, is_free: bool| -> Result<(), Error> {
            for edge in edges {
                let next = (edge.to * layers + layer) as usize;
                let cost = if is_free { cost } else { cost + u64::from(edge.weight) };
                let flights = flights + edge.flights;
                let is_useful = match max_flights {
                    None => cost < distance[next],
                    Some(max) => flights <= max && flights < fewest_flights[next],
                };
                if is_useful {
                    distance[next] = cost.min(distance[next]);
                    heap.try_push(entry(cost, next as u32, flights))?;
                }
            }
            Ok(())
        };
        relax_edges(state % layers, false)?;
        if state % layers + 1 < layers {
            relax_edges(state % layers + 1, true)?;
        }
    }
    Ok(distance)
}

/// Returns the best meeting, if there is one. Fails only if the job is too large for memory.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Ok(rank(problem, 1)?.pop())
}

/// Returns the best `top` meetings, best first. Fails as [`solve`] does.
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    let mut meetings = meetings(problem)?;
    let is_by_max = problem.objective() == Objective::Max;
    let order = |m: &Meeting| (if is_by_max { m.max } else { m.total }, m.total, m.place);
    if top < meetings.len() {
        meetings.select_nth_unstable_by_key(top, order);
        meetings.truncate(top);
    }
    meetings.sort_unstable_by_key(order);
    Ok(meetings)
}

/// Returns the meeting at every country that can host one, by country. Fails as [`solve`] does.
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    let countries = countries_with_a_vertex(problem)?;
    for traveller in problem.travellers() {
        // Each state has a distance out, a distance back and a count of flights.
        Error::check_memory(20 * countries.len() as u64 * u64::from(traveller.free_flights + 1))?;
    }
    let vertex = |country: u32| match countries.get(country as usize) {
        Some(&found) if found == country => country,
        _ => countries.partition_point(|&other| other < country) as u32,
    };
    let mut graph: Vec<Vec<Edge>> = memory::filled(countries.len(), Vec::new())?;
    let mut reversed: Vec<Vec<Edge>> = memory::filled(countries.len(), Vec::new())?;
    let mut add_edge = |from: u32, to: u32, weight: u32, flights: u32| {
        graph[from as usize].try_push(Edge { to, weight, flights })?;
        reversed[to as usize].try_push(Edge { to: from, weight, flights })
    };
    for flight in problem.network().flights() {
        add_edge(vertex(flight.from), vertex(flight.to), flight.fare, 1)?;
    }
    for wait in problem.network().waits() {
        add_edge(vertex(wait.from), vertex(wait.to), 0, 0)?;
    }

    let homes: BTreeSet<u32> = problem.all_homes().collect();
    let may_host = |place: &u32| {
        let is_listed = problem.only().is_none_or(|only| only.contains(place));
        let is_closed_home = !problem.homes_allowed() && homes.contains(place);
        is_listed && !is_closed_home && !problem.excluded().contains(place)
    };
    let empty_meeting = |&place: &u32| Meeting { place, total: 0, max: 0 };
    let mut meetings: Vec<Meeting> = memory::collect(countries.iter().map(empty_meeting))?;
    let max_flights = problem.max_stops().and_then(|stops| stops.checked_add(1));
    for (index, traveller) in problem.travellers().iter().enumerate() {
        let layers = traveller.free_flights + 1;
        let vertices = |homes: &[u32]| homes.iter().copied().map(vertex).collect::<Vec<u32>>();
        let [starts, ends] = problem.homes(index).map(vertices);
        let out = dijkstra(&graph, &starts, layers, max_flights)?;
        let back = dijkstra(&reversed, &ends, layers, max_flights)?;
        let rows = out.chunks(layers as usize).zip(back.chunks(layers as usize));
        for (meeting, (out, back)) in meetings.iter_mut().zip(rows) {
            // With j free flights on the way out, k - j are left for the way back.
            let splits = out.iter().zip(back.iter().rev()).map(|(out, back)| out + back);
            let round_trip = splits.fold(INFINITY, u64::min);
            meeting.total = meeting.total.saturating_add(round_trip);
            meeting.max = meeting.max.max(round_trip);
        }
    }
    meetings.retain(|meeting| meeting.max < INFINITY && may_host(&meeting.place));
    Ok(meetings)
}

/// Returns every country in order, unless most have no flight. Those are then left out.
fn countries_with_a_vertex(problem: &Problem) -> Result<Vec<u32>, Error> {
    let network = problem.network();
    if network.countries() as usize <= 8 * (network.flights().len() + network.waits().len()) {
        return memory::collect(0..network.countries());
    }
    let flight_ends = network.flights().iter().flat_map(|flight| [flight.from, flight.to]);
    let wait_ends = network.waits().iter().flat_map(|wait| [wait.from, wait.to]);
    let mut countries = memory::collect(flight_ends.chain(wait_ends).chain(problem.all_homes()))?;
    countries.sort_unstable();
    countries.dedup();
    Ok(countries)
}
