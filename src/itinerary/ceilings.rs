//! Says which routes are worth following in the search for an itinerary.
//!
//! A *state* is a node and a number of free flights. A route to a state is followed only if it costs
//! less than that state's ceiling, and then it lowers the ceiling.

use std::collections::VecDeque;

use crate::Error;
use crate::buffer::Buffer;
use crate::fast::{Direction, Graph, Labels};
use crate::memory::{self, Grow};

#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) node: u32,
    pub(super) free_flights: u32,
}

/// The ceiling of every state. Few nodes are on a cheapest route, so only those have a row of their own.
pub(super) struct Ceilings {
    layers: usize,
    /// The row of each node. Row 0 is all zeros, so it admits no route.
    rows: Buffer<u32>,
    /// Each row has a ceiling for each number of free flights.
    costs: Vec<u64>,
}

impl Ceilings {
    /// Returns ceilings that admit a route to any state, at any cost.
    pub(super) fn unlimited(nodes: usize, layers: usize) -> Result<Self, Error> {
        let mut rows: Buffer<u32> = Buffer::zeroed(nodes)?;
        for (node, row) in rows.iter_mut().enumerate() {
            *row = node as u32 + 1;
        }
        let mut costs: Vec<u64> = memory::filled((nodes + 1) * layers, u64::MAX)?;
        costs[..layers].fill(0);
        Ok(Ceilings { layers, rows, costs })
    }

    /// Returns ceilings that admit only the cheapest routes to `ends`.
    ///
    /// It starts at the ends, and goes backwards along each flight that exactly accounts for a label.
    /// So it takes time for the cheapest routes and their neighbours, and not for the whole network.
    pub(super) fn of_cheapest_routes(
        graph: &Graph,
        labels: &dyn Labels,
        direction: Direction,
        layers: usize,
        ends: Vec<State>,
    ) -> Result<Self, Error> {
        let rows = Buffer::untouched(graph.nodes())?;
        let mut ceilings = Ceilings { layers, rows, costs: vec![0; layers] };
        let label = |state: State| labels.cost(direction, state.node, state.free_flights as usize);
        let flights_in = graph.edges(direction.reversed());

        // In a queue, the states of one node tend to come together, while its labels are in the cache.
        let mut to_visit: VecDeque<State> = ends.into();
        while let Some(state) = to_visit.pop_front() {
            if ceilings.get(state) > 0 {
                continue;
            }
            let cost = label(state);
            ceilings.set(state, cost + 1)?;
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
        Ok(ceilings)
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

    fn set(&mut self, state: State, ceiling: u64) -> Result<(), Error> {
        if self.row(state.node) == 0 {
            self.rows[state.node as usize] = self.row_count() as u32;
            self.costs.make_room(self.layers)?;
            self.costs.resize(self.costs.len() + self.layers, 0);
        }
        let index = self.row(state.node) * self.layers + state.free_flights as usize;
        self.costs[index] = ceiling;
        Ok(())
    }

    /// Returns whether a route of this `cost` to `state` is admitted. If so, it becomes the one to
    /// beat, with more free flights too.
    #[inline(always)]
    pub(super) fn lower(&mut self, state: State, cost: u64) -> bool {
        let first = self.row(state.node) * self.layers;
        let ceilings = &mut self.costs[first + state.free_flights as usize..first + self.layers];
        let is_admitted = cost < ceilings[0];
        for ceiling in ceilings.iter_mut().take_while(|ceiling| cost < **ceiling) {
            *ceiling = cost;
        }
        is_admitted
    }
}
