//! The usual graph for the problem, which has a layer for each number of free flights used.
//!
//! A node of this graph is called a state, and its number is `country * layers + used`. A paid
//! flight stays in its layer, and a free flight leads to the next layer.

use kticket::format::contest::Instance;

/// The cost of a state that no search has reached. A sum of several such costs does not overflow.
pub const UNREACHED: u64 = u64::MAX / 8;

/// The half of a round trip that a search finds. Both kinds of search start at a home.
#[derive(Clone, Copy)]
pub enum Direction {
    /// The search follows the flights, and finds the costs from home.
    Out,
    /// The search follows the flights in reverse, and finds the costs of getting home.
    Back,
}

/// A flight in the adjacency list of one of its two countries.
#[derive(Clone, Copy)]
struct Edge {
    /// The country at the flight's other end.
    target: usize,
    fare: u64,
}

/// A layered graph that stores each flight once for each direction, and not once for each layer.
pub struct LayeredGraph {
    /// The flights that leave each country.
    departures: Vec<Vec<Edge>>,
    /// The flights that land in each country.
    arrivals: Vec<Vec<Edge>>,
    layers: usize,
}

/// Returns the number of layers that `instance` needs, which is k + 1.
pub fn layer_count(instance: &Instance) -> usize {
    instance.free_flights() as usize + 1
}

/// Returns the number of states in all the layers of `instance`.
pub fn state_count(instance: &Instance) -> usize {
    instance.network().countries() as usize * layer_count(instance)
}

impl LayeredGraph {
    /// Builds the adjacency lists of `instance`.
    pub fn new(instance: &Instance) -> Self {
        let countries = instance.network().countries() as usize;
        let mut departures: Vec<Vec<Edge>> = vec![Vec::new(); countries];
        let mut arrivals: Vec<Vec<Edge>> = vec![Vec::new(); countries];
        for flight in instance.network().flights() {
            let from = flight.from as usize;
            let to = flight.to as usize;
            let fare = u64::from(flight.fare);
            departures[from].push(Edge { target: to, fare });
            arrivals[to].push(Edge { target: from, fare });
        }
        LayeredGraph { departures, arrivals, layers: layer_count(instance) }
    }

    /// Returns each state that one flight leads to from `state`, paired with the cost of going.
    pub fn successors(
        &self,
        direction: Direction,
        state: usize,
    ) -> impl Iterator<Item = (usize, u64)> + use<'_> {
        let layers = self.layers;
        let country = state / layers;
        let used = state % layers;
        let edges: &[Edge] = match direction {
            Direction::Out => &self.departures[country],
            Direction::Back => &self.arrivals[country],
        };
        let free_edges: &[Edge] = if used + 1 < layers { edges } else { &[] };

        let paid = edges.iter().map(move |edge| (edge.target * layers + used, edge.fare));
        let free = free_edges.iter().map(move |edge| (edge.target * layers + used + 1, 0));
        paid.chain(free)
    }
}

/// Returns the cost of the cheapest round trip to one country, or [`UNREACHED`] if there is none.
///
/// `out[j]` and `back[j]` are the costs of the two halves with exactly j free flights.
pub fn cheapest_round_trip(out: &[u64], back: &[u64]) -> u64 {
    let mut cheapest_back = UNREACHED;
    let mut cheapest_trip = UNREACHED;
    // Each step leaves one more free flight for the way back, which need not use them all.
    for (&out_cost, &back_cost) in out.iter().rev().zip(back) {
        cheapest_back = cheapest_back.min(back_cost);
        cheapest_trip = cheapest_trip.min(out_cost + cheapest_back);
    }
    cheapest_trip
}
