//! The textbook solver: Dijkstra's algorithm, with the standard binary heap.
//!
//! A *state* is a vertex (a country) and a number of free flights. The states with j free flights
//! form *layer* j. A paid flight stays in its layer, and a free flight leads to the next layer.
//!
//! With m flights, the searches for a traveller with k free flights take O(k m log(k m)) time, and
//! up to s times as long under a limit of s stopovers. This solver shares no solving code with the
//! others.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use crate::memory::{self, Grow};
use crate::{Error, Meeting, Objective, Problem};

/// The distance of a state that has no route. It is above any real distance, and adding it to
/// itself does not overflow.
const INFINITY: u64 = 1 << 62;

/// A state takes 8 bytes for its distance out, 8 for its distance back, and 4 for its flights.
const BYTES_PER_STATE: u64 = 20;

/// If there are more countries than this for each edge, those with no edge get no vertex.
const MAX_COUNTRIES_PER_EDGE: usize = 8;

#[derive(Clone, Copy)]
struct Edge {
    to: u32,
    weight: u32,
    /// The number of flights that the edge counts as: 1 for a flight, and 0 for a
    /// [`Wait`](crate::Wait).
    flights: u32,
}

/// The edges out of each vertex.
type Graph = Vec<Vec<Edge>>;

/// An entry of the heap: a route that has been found, but not yet extended.
struct Route {
    cost: u64,
    /// The state in which the route ends.
    state: u32,
    flights: u32,
}

impl Route {
    /// Packs the fields into one integer, which the heap can compare quickly. The cost is in the
    /// highest bits, so the cheapest route is popped first.
    fn pack(self) -> Reverse<u128> {
        Reverse(
            u128::from(self.cost) << 64 | u128::from(self.state) << 32 | u128::from(self.flights),
        )
    }

    fn unpack(packed: u128) -> Self {
        Route { cost: (packed >> 64) as u64, state: (packed >> 32) as u32, flights: packed as u32 }
    }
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
    // Under a limit on flights, the cheapest route to a state may have too many flights to go on.
    // So the state is visited again for each more expensive route that has fewer flights.
    let counted_states = if max_flights.is_some() { states } else { 0 };
    let mut fewest_flights: Vec<u32> = memory::filled(counted_states, u32::MAX)?;
    let mut heap: BinaryHeap<Reverse<u128>> = BinaryHeap::new();
    for &source in sources {
        for state in source * layers..(source + 1) * layers {
            distance[state as usize] = 0;
            heap.try_push(Route { cost: 0, state, flights: 0 }.pack())?;
        }
    }

    while let Some(Reverse(cheapest)) = heap.pop() {
        // Skip the route if a route that is at least as good has visited its state.
        let route = Route::unpack(cheapest);
        if max_flights.is_some() {
            if route.flights >= fewest_flights[route.state as usize] {
                continue;
            }
            fewest_flights[route.state as usize] = route.flights;
        } else if route.cost > distance[route.state as usize] {
            continue;
        }

        let edges = &graph[(route.state / layers) as usize];
        let mut relax_edges = |layer: u32, is_free: bool| -> Result<(), Error> {
            for edge in edges {
                let state = edge.to * layers + layer;
                let cost = if is_free { route.cost } else { route.cost + u64::from(edge.weight) };
                let flights = route.flights + edge.flights;
                let is_useful = match max_flights {
                    None => cost < distance[state as usize],
                    Some(max) => flights <= max && flights < fewest_flights[state as usize],
                };
                if is_useful {
                    distance[state as usize] = cost.min(distance[state as usize]);
                    heap.try_push(Route { cost, state, flights }.pack())?;
                }
            }
            Ok(())
        };
        let layer = route.state % layers;
        relax_edges(layer, false)?;
        if layer + 1 < layers {
            relax_edges(layer + 1, true)?;
        }
    }
    Ok(distance)
}

/// Returns the best meeting, if there is one. It fails only if the problem is too large for memory.
pub fn solve(problem: &Problem) -> Result<Option<Meeting>, Error> {
    Ok(rank(problem, 1)?.pop())
}

/// Returns the best `top` meetings, best first. The errors are those of [`solve`].
pub fn rank(problem: &Problem, top: usize) -> Result<Vec<Meeting>, Error> {
    let mut meetings = meetings(problem)?;
    let sort_key = |meeting: &Meeting| match problem.objective() {
        Objective::Total => (meeting.total, meeting.total, meeting.place),
        Objective::Max => (meeting.max, meeting.total, meeting.place),
    };
    if top < meetings.len() {
        meetings.select_nth_unstable_by_key(top, sort_key);
        meetings.truncate(top);
    }
    meetings.sort_unstable_by_key(sort_key);
    Ok(meetings)
}

/// Returns the meeting at every country that can host one, in order of country. The errors are
/// those of [`solve`].
pub fn meetings(problem: &Problem) -> Result<Vec<Meeting>, Error> {
    let countries = countries_with_a_vertex(problem)?;
    for traveller in problem.travellers() {
        let states = countries.len() as u64 * u64::from(traveller.free_flights + 1);
        Error::check_memory(states * BYTES_PER_STATE)?;
    }
    let [graph, reversed_graph] = graph_and_its_reverse(problem, &countries)?;
    let max_flights = problem.max_stops().and_then(|stops| stops.checked_add(1));
    let vertices = |homes: &[u32]| homes.iter().map(|&home| vertex(&countries, home)).collect();

    let empty_meeting = |&place: &u32| Meeting { place, total: 0, max: 0 };
    let mut meetings: Vec<Meeting> = memory::collect(countries.iter().map(empty_meeting))?;
    for (index, traveller) in problem.travellers().iter().enumerate() {
        let layers = traveller.free_flights + 1;
        let [starts, ends]: [Vec<u32>; 2] = problem.homes(index).map(vertices);
        let out = dijkstra(&graph, &starts, layers, max_flights)?;
        let back = dijkstra(&reversed_graph, &ends, layers, max_flights)?;
        let by_vertex = out.chunks(layers as usize).zip(back.chunks(layers as usize));
        for (meeting, (out, back)) in meetings.iter_mut().zip(by_vertex) {
            // With j free flights on the way out, k - j are left for the way back.
            let round_trips = out.iter().zip(back.iter().rev()).map(|(out, back)| out + back);
            let cheapest = round_trips.fold(INFINITY, u64::min);
            meeting.total = meeting.total.saturating_add(cheapest);
            meeting.max = meeting.max.max(cheapest);
        }
    }

    let homes: BTreeSet<u32> = problem.all_homes().collect();
    let may_host = |place: &u32| {
        let is_listed = problem.only().is_none_or(|only| only.contains(place));
        let is_closed_home = !problem.homes_allowed() && homes.contains(place);
        is_listed && !is_closed_home && !problem.excluded().contains(place)
    };
    meetings.retain(|meeting| meeting.max < INFINITY && may_host(&meeting.place));
    Ok(meetings)
}

fn graph_and_its_reverse(problem: &Problem, countries: &[u32]) -> Result<[Graph; 2], Error> {
    let mut graph: Graph = memory::filled(countries.len(), Vec::new())?;
    let mut reversed: Graph = memory::filled(countries.len(), Vec::new())?;
    let mut add_edge = |from_country: u32, to_country: u32, weight: u32, flights: u32| {
        let from = vertex(countries, from_country);
        let to = vertex(countries, to_country);
        graph[from as usize].try_push(Edge { to, weight, flights })?;
        reversed[to as usize].try_push(Edge { to: from, weight, flights })
    };
    for flight in problem.network().flights() {
        add_edge(flight.from, flight.to, flight.fare, 1)?;
    }
    for wait in problem.network().waits() {
        add_edge(wait.from, wait.to, 0, 0)?;
    }
    Ok([graph, reversed])
}

/// Returns the vertex of `country`, which is its index in `countries`.
fn vertex(countries: &[u32], country: u32) -> u32 {
    // Usually no country is left out, and then no search is needed.
    if countries.get(country as usize) == Some(&country) {
        return country;
    }
    countries.partition_point(|&other| other < country) as u32
}

/// Returns the countries that get a vertex, in ascending order. Usually every country gets one. If
/// there are far more countries than edges, only the homes and the ends of the edges do.
fn countries_with_a_vertex(problem: &Problem) -> Result<Vec<u32>, Error> {
    let network = problem.network();
    let edge_count = network.flights().len() + network.waits().len();
    if network.countries() as usize <= MAX_COUNTRIES_PER_EDGE * edge_count {
        return memory::collect(0..network.countries());
    }
    let flight_ends = network.flights().iter().flat_map(|flight| [flight.from, flight.to]);
    let wait_ends = network.waits().iter().flat_map(|wait| [wait.from, wait.to]);
    let mut countries = memory::collect(flight_ends.chain(wait_ends).chain(problem.all_homes()))?;
    countries.sort_unstable();
    countries.dedup();
    Ok(countries)
}
