//! Upper bounds that tell the search for an itinerary which routes are worth following.
//!
//! A *state* is a node and a number of free flights. A route to a state is followed only if it
//! costs less than that state's bound. The route's cost then becomes the new bound.

use std::collections::VecDeque;

use crate::Error;
use crate::buffer::Buffer;
use crate::fast::{Direction, Graph, Labels};
use crate::memory::{self, Grow};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct State {
    pub(super) node: u32,
    pub(super) free_flights: u32,
}

/// The bound of every state. Few nodes are on a cheapest route, so only those nodes have a row
/// of their own.
pub(super) struct CostBounds {
    layers: usize,
    /// The row of each node.
    rows: Buffer<u32>,
    /// Each row has a bound for each number of free flights.
    costs: Vec<u64>,
}

impl CostBounds {
    /// The row that is shared by all the nodes to which no route is wanted. Its bounds are all 0.
    pub(super) const CLOSED_ROW: usize = 0;

    /// Returns bounds that admit a route to any state, at any cost.
    pub(super) fn unlimited(nodes: usize, layers: usize) -> Result<Self, Error> {
        let mut rows: Buffer<u32> = Buffer::zeroed(nodes)?;
        for (node, row) in rows.iter_mut().enumerate() {
            *row = node as u32 + 1;
        }
        let mut costs: Vec<u64> = memory::filled((nodes + 1) * layers, u64::MAX)?;
        costs[..layers].fill(0);
        Ok(CostBounds { layers, rows, costs })
    }

    /// Returns bounds that admit only the cheapest routes to `ends`.
    ///
    /// A flight is on a cheapest route if the least cost at its origin, plus its fare, equals the
    /// least cost at its destination. This function follows such flights backwards from the ends.
    /// So it takes time only for the cheapest routes and their neighbours, and not for the whole
    /// network.
    pub(super) fn of_cheapest_routes(
        graph: &Graph,
        labels: &dyn Labels,
        direction: Direction,
        layers: usize,
        ends: Vec<State>,
    ) -> Result<Self, Error> {
        let rows = Buffer::untouched(graph.node_count())?;
        let mut bounds = CostBounds { layers, rows, costs: vec![0; layers] };
        let label = |state: State| labels.cost(direction, state.node, state.free_flights as usize);
        let flights_in = graph.edges(direction.reversed());

        // A queue tends to keep the states of one node together, so its label is still in the
        // cache.
        let mut to_visit: VecDeque<State> = ends.into();
        while let Some(state) = to_visit.pop_front() {
            let is_visited = bounds.get(state) > 0;
            if is_visited {
                continue;
            }
            let cost = label(state);
            bounds.set(state, cost + 1)?;
            let mut visit_if_exact = |earlier: State, fare: u32| {
                let is_exact = label(earlier).saturating_add(fare.into()) == cost;
                if is_exact { to_visit.try_push(earlier) } else { Ok(()) }
            };
            for flight in flights_in.edges(state.node) {
                visit_if_exact(State { node: flight.to, ..state }, flight.fare)?;
            }
            let Some(fewer) = state.free_flights.checked_sub(1) else { continue };
            // Either the last flight was free, or one of the free flights is not needed.
            for flight in flights_in.edges(state.node) {
                visit_if_exact(State { node: flight.to, free_flights: fewer }, 0)?;
            }
            visit_if_exact(State { free_flights: fewer, ..state }, 0)?;
        }
        Ok(bounds)
    }

    pub(super) fn row_count(&self) -> usize {
        self.costs.len() / self.layers
    }

    #[inline(always)]
    pub(super) fn row(&self, node: u32) -> usize {
        self.rows[node as usize] as usize
    }

    #[inline(always)]
    pub(super) fn get(&self, state: State) -> u64 {
        self.costs[self.row(state.node) * self.layers + state.free_flights as usize]
    }

    fn set(&mut self, state: State, bound: u64) -> Result<(), Error> {
        if self.row(state.node) == Self::CLOSED_ROW {
            self.rows[state.node as usize] = self.row_count() as u32;
            self.costs.make_room(self.layers)?;
            self.costs.resize(self.costs.len() + self.layers, 0);
        }
        let index = self.row(state.node) * self.layers + state.free_flights as usize;
        self.costs[index] = bound;
        Ok(())
    }

    /// Returns whether a route of this `cost` to `state` is admitted. If so, `cost` becomes the
    /// bound of `state`, and of the states at the same node that have more free flights.
    #[inline(always)]
    pub(super) fn try_lower(&mut self, state: State, cost: u64) -> bool {
        let first = self.row(state.node) * self.layers;
        let bounds = &mut self.costs[first + state.free_flights as usize..first + self.layers];
        let is_admitted = cost < bounds[0];
        for bound in bounds.iter_mut().take_while(|bound| cost < **bound) {
            *bound = cost;
        }
        is_admitted
    }
}
