//! The one door by which itineraries and proofs see the fast solver's work.

use std::sync::Arc;

use super::Options;
use super::direction::Direction;
use super::graph::Graph;
use super::job::{Job, Team};
use super::label::{Abort, Lane};
use super::table::Table;
use crate::{Error, Problem, memory};

/// One traveller's exact costs, whatever the width of their lanes.
pub(crate) trait Labels {
    /// Sets `costs[j]` to the least cost with at most j free flights from a start out to `node`,
    /// or from `node` back to an end. It is `u64::MAX` if there is no route.
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]);
}

impl<C: Lane> Labels for [&Table<'_, C>; 2] {
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]) {
        costs
            .iter_mut()
            .zip(self[direction].label(node))
            .for_each(|(cost, lane)| *cost = lane.widened());
    }
}

type Visit<'a, R> = dyn Fn(usize, &dyn Labels) -> Result<R, Error> + Sync + 'a;

/// Complete searches for every traveller, which take no notice of a limit on stopovers.
pub(crate) struct Survey<'a>(Job<'a>);

impl<'a> Survey<'a> {
    pub(crate) fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        Ok(Survey(Job { most_flights: None, ..Job::new(problem, options)? }))
    }

    /// It has a node for each home, and for each country that a traveller can fly to.
    pub(crate) fn graph(&self) -> &Arc<Graph> {
        &self.0.graph
    }

    /// What `visit` makes of each traveller's index and labels, in order. It may be called on
    /// several threads, and twice for one traveller.
    pub(crate) fn each<R: Send>(&self, visit: &Visit<'_, R>) -> Result<Vec<R>, Error> {
        let mut all =
            self.0.in_lanes(|| self.run::<u32, R>(visit), || self.run::<u64, R>(visit))?;
        all.sort_unstable_by_key(|&(traveller, _)| traveller);
        memory::collect(all.into_iter().map(|(_, result)| result))
    }

    fn run<C: Lane, R: Send>(&self, visit: &Visit<'_, R>) -> Result<Vec<(usize, R)>, Abort> {
        let keep = |team: &mut Team<Vec<(usize, R)>>, traveller, tables: [&Table<'_, C>; 2]| {
            visit(traveller, &tables).map(|result| team.state.push((traveller, result)))
        };
        Ok(self.0.finish(Vec::new(), || Ok(Vec::new()), keep)?.into_iter().flatten().collect())
    }
}
