//! Lists the steps that leave and enter each node of an expanded problem. A *step* is a flight or a
//! wait.

use std::collections::VecDeque;

use super::expand::TimedRow;
use crate::plan::edges::{Edge, Edges, PlainEdge};
use crate::plan::flight_rows::FlightRows;
use crate::{Error, Network, memory};

/// The adjacency lists of an expanded problem, in both directions.
#[derive(Debug)]
pub(super) struct StepIndex {
    nodes: u32,
    pub(super) leaving_flights: Edges<LeavingFlight>,
    pub(super) leaving_waits: Edges<PlainEdge>,
    entering_steps: Edges<EnteringStep>,
}

/// A flight, listed under the node that it leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct LeavingFlight {
    from: u32,
    pub(super) to: u32,
    /// The flight's index in [`FlightRows::all`].
    pub(super) index: u32,
}

impl Edge for LeavingFlight {
    fn source(&self) -> u32 {
        self.from
    }
}

/// A flight or a wait, listed under the node that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EnteringStep {
    to: u32,
    from: u32,
    /// The number of flights that the step counts for: 1 for a flight, and 0 for a wait.
    flights: u32,
}

impl Edge for EnteringStep {
    fn source(&self) -> u32 {
        self.to
    }
}

impl StepIndex {
    /// Lists the steps of `network`, whose flights must be those of `rows`.
    pub(super) fn new(network: &Network, rows: &FlightRows<TimedRow>) -> Result<Self, Error> {
        let nodes = network.countries();
        let flights = rows.all().iter().map(|with_row| with_row.flight);
        let waits = network.waits().iter();

        let leaving_flights = flights.clone().zip(0..).map(|(flight, index)| LeavingFlight {
            from: flight.from,
            to: flight.to,
            index,
        });
        let leaving_waits = waits.clone().map(|wait| PlainEdge { from: wait.from, to: wait.to });
        let entering_flights =
            flights.map(|flight| EnteringStep { to: flight.to, from: flight.from, flights: 1 });
        let entering_waits =
            waits.map(|wait| EnteringStep { to: wait.to, from: wait.from, flights: 0 });
        Ok(StepIndex {
            nodes,
            leaving_flights: Edges::new(nodes, leaving_flights)?,
            leaving_waits: Edges::new(nodes, leaving_waits)?,
            entering_steps: Edges::new(nodes, entering_flights.chain(entering_waits))?,
        })
    }

    /// Returns the fewest flights from each node to one of `goals`, or `u32::MAX` for a node that
    /// has no route there. No wait leads to a goal, so only the goals themselves get 0.
    pub(super) fn min_flights_to(&self, goals: &[u32]) -> Result<Vec<u32>, Error> {
        // This is a 0-1 breadth-first search, backwards from the goals.
        let mut min_flights: Vec<u32> = memory::filled(self.nodes as usize, u32::MAX)?;
        let mut queue: VecDeque<u32> = memory::with_room(min_flights.len())?.into();
        for &goal in goals {
            min_flights[goal as usize] = 0;
            queue.push_back(goal);
        }
        while let Some(node) = queue.pop_front() {
            for step in self.entering_steps.of(node) {
                let flights = min_flights[node as usize] + step.flights;
                if flights >= min_flights[step.from as usize] {
                    continue;
                }
                min_flights[step.from as usize] = flights;
                if step.flights == 0 {
                    queue.push_front(step.from);
                } else {
                    queue.push_back(step.from);
                }
            }
        }
        Ok(min_flights)
    }
}
