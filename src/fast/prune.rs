//! Two last resorts for a job whose labels would be past the limit on memory.
//!
//! Both depend on which countries the travellers can reach at all, and no labels are needed to find
//! those countries.

use std::sync::Arc;

use super::direction::Direction::{Back, Out};
use super::graph::Graph;
use super::options::Options;
use crate::memory::{self, Grow};
use crate::{Error, Flight, Problem, Wait};

impl Graph {
    /// Returns the graph of only the countries that some traveller can fly to. No other country can
    /// affect the answer.
    pub(super) fn pruned(&self, problem: &Problem, options: &Options) -> Result<Arc<Self>, Error> {
        let travellers = 0..problem.travellers().len();
        let starts = travellers.flat_map(|traveller| problem.homes(traveller)[Out]);
        let reachable = Reachable::from_countries(self, starts.copied())?;

        let network = problem.network();
        let flights = network.flights().iter().filter(|flight| reachable.contains(flight.from));
        let flights: Vec<Flight> = memory::collect(flights.copied())?;
        let waits = network.waits().iter().filter(|wait| reachable.contains(wait.from));
        let waits: Vec<Wait> = memory::collect(waits.copied())?;
        Self::of_countries_in_use(&flights, &waits, problem, options)
    }

    /// Returns true if no route leads from the first traveller's home to some traveller's home.
    ///
    /// There can then be no meeting, because a meeting would give such a route: the first
    /// traveller's way out, followed by the other's way back.
    pub(crate) fn separates_homes(problem: &Problem, options: &Options) -> Result<bool, Error> {
        let graph = Self::for_problem(problem, options)?;
        let first_starts = problem.homes(0)[Out];
        let reachable = Reachable::from_countries(&graph, first_starts.iter().copied())?;
        for traveller in 0..problem.travellers().len() {
            let ends = problem.homes(traveller)[Back];
            if !ends.iter().any(|&end| reachable.contains(end)) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The set of countries that can be reached from some starts.
struct Reachable<'a> {
    graph: &'a Graph,
    is_node_reached: Vec<bool>,
}

impl<'a> Reachable<'a> {
    fn from_countries(graph: &'a Graph, starts: impl Iterator<Item = u32>) -> Result<Self, Error> {
        let mut is_node_reached: Vec<bool> = memory::filled(graph.node_count(), false)?;
        let mut stack: Vec<u32> = memory::collect(starts.filter_map(|start| graph.node(start)))?;
        while let Some(node) = stack.pop() {
            if is_node_reached[node as usize] {
                continue;
            }
            is_node_reached[node as usize] = true;
            for edge in graph.edges(Out).edges(node) {
                stack.try_push(edge.to)?;
            }
        }
        Ok(Reachable { graph, is_node_reached })
    }

    fn contains(&self, country: u32) -> bool {
        self.graph.node(country).is_some_and(|node| self.is_node_reached[node as usize])
    }
}
