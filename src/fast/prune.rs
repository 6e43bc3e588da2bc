//! The last resorts for a job whose labels would be too large: both leave out what cannot be reached.

use std::mem;
use std::sync::Arc;

use super::Options;
use super::direction::Direction::{Back, Out};
use super::graph::Graph;
use crate::memory::{self, Grow};
use crate::{Error, Problem};

impl Graph {
    /// The graph of only what the travellers can fly to, which is all that an answer depends on.
    pub(super) fn pruned(&self, problem: &Problem, options: &Options) -> Result<Arc<Self>, Error> {
        let starts = (0..problem.travellers().len()).flat_map(|index| problem.homes(index)[Out]);
        let is_reached = self.reach(starts.copied())?;
        let flights = problem.network().flights().iter().filter(|flight| is_reached(flight.from));
        let waits = problem.network().waits().iter().filter(|wait| is_reached(wait.from));
        let (flights, waits) =
            (memory::collect(flights.copied())?, memory::collect(waits.copied())?);
        Self::of_named(&flights, &waits, problem, options)
    }

    /// Whether some traveller's home cannot be reached from the first traveller's. Then there is no
    /// meeting, and it takes no labels to say so.
    pub(crate) fn keeps_apart(problem: &Problem, options: &Options) -> Result<bool, Error> {
        let graph = Self::of(problem, options)?;
        let is_reached = graph.reach(problem.homes(0)[Out].iter().copied())?;
        let mut ends = (0..problem.travellers().len()).map(|index| problem.homes(index)[Back]);
        Ok(ends.any(|ends| !ends.iter().copied().any(&is_reached)))
    }

    /// Returns a test of whether a country can be reached from one of `starts`.
    fn reach(&self, starts: impl Iterator<Item = u32>) -> Result<impl Fn(u32) -> bool, Error> {
        let mut reached: Vec<bool> = memory::filled(self.nodes(), false)?;
        let mut stack: Vec<u32> = memory::collect(starts.filter_map(|start| self.node(start)))?;
        while let Some(node) = stack.pop() {
            if !mem::replace(&mut reached[node as usize], true) {
                self.edges(Out).edges(node).try_for_each(|edge| stack.try_push(edge.to))?;
            }
        }
        Ok(move |country: u32| self.node(country).is_some_and(|node| reached[node as usize]))
    }
}
