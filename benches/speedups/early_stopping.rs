//! The textbook Dijkstra solver, changed to stop early and to keep its memory between queries.
//!
//! The `nearby` section compares the fast solver's early stop with this solver.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kticket::format::contest::Instance;
use kticket::testing::ContestAnswer;

use crate::shared::layered_graph::{
    Direction, LayeredGraph, UNREACHED, cheapest_round_trip, layer_count, state_count,
};

/// The direction of each of the four searches. The first two are the first traveller's.
const DIRECTIONS: [Direction; 4] =
    [Direction::Out, Direction::Back, Direction::Out, Direction::Back];

/// A state of the layered graph, in one of the four searches.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    search: usize,
    state: usize,
}

/// A possible meeting. Meetings are ordered by their total, and then by their place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Meeting {
    total: u64,
    place: u32,
}

/// A solver for many queries on one network, with one value of k.
pub struct EarlyStoppingDijkstra {
    graph: LayeredGraph,
    layers: usize,
    /// The cost of each state, for each search. Between queries, every cost is [`UNREACHED`].
    costs: [Vec<u64>; 4],
}

impl EarlyStoppingDijkstra {
    /// Returns a solver for the network and the k of `instance`.
    pub fn new(instance: &Instance) -> Self {
        EarlyStoppingDijkstra {
            costs: DIRECTIONS.map(|_| vec![UNREACHED; state_count(instance)]),
            graph: LayeredGraph::new(instance),
            layers: layer_count(instance),
        }
    }

    /// Returns the cheapest meeting for travellers from `homes`.
    ///
    /// The four searches share one heap. No part of a better meeting can cost more than the best
    /// total so far, so they stop at that cost.
    pub fn solve(&mut self, homes: [u32; 2]) -> ContestAnswer {
        let mut heap: BinaryHeap<Reverse<(u64, Node)>> = BinaryHeap::new();
        let mut reached: Vec<Node> = Vec::new();
        for search in 0..DIRECTIONS.len() {
            let home = homes[search / 2] as usize;
            let start = Node { search, state: home * self.layers };
            self.costs[search][start.state] = 0;
            reached.push(start);
            heap.push(Reverse((0, start)));
        }

        let mut best = Meeting { total: UNREACHED, place: 0 };
        while let Some(Reverse((cost, Node { search, state }))) = heap.pop() {
            if cost > best.total {
                break;
            }
            let is_stale = cost > self.costs[search][state];
            if is_stale {
                continue;
            }
            let place = (state / self.layers) as u32;
            if !homes.contains(&place) {
                best = best.min(self.meeting_at(place));
            }
            for (next_state, fare) in self.graph.successors(DIRECTIONS[search], state) {
                let next_cost = cost + fare;
                if next_cost < self.costs[search][next_state] {
                    let next = Node { search, state: next_state };
                    self.costs[search][next_state] = next_cost;
                    reached.push(next);
                    heap.push(Reverse((next_cost, next)));
                }
            }
        }

        // Resetting only the reached states keeps a query's time independent of the network's size.
        for Node { search, state } in reached {
            self.costs[search][state] = UNREACHED;
        }
        if best.total < UNREACHED { Some((best.place, best.total)) } else { None }
    }

    /// Returns the meeting at `place`, by the costs that the searches have found so far.
    fn meeting_at(&self, place: u32) -> Meeting {
        let first_state = place as usize * self.layers;
        let [first_out, first_back, second_out, second_back] =
            self.costs.each_ref().map(|costs| &costs[first_state..first_state + self.layers]);
        let first_trip = cheapest_round_trip(first_out, first_back);
        let second_trip = cheapest_round_trip(second_out, second_back);
        Meeting { total: first_trip + second_trip, place }
    }
}
