//! Gives itineraries and proofs access to the fast solver's labels.

use std::sync::Arc;

use super::Options;
use super::direction::Direction;
use super::graph::Graph;
use super::job::{Abort, Job, Team};
use super::table::Table;
use crate::memory::{self, Grow};
use crate::{Error, Problem};

/// One traveller's exact costs, whatever the width of their lanes.
pub(crate) trait Labels: Sync {
    /// Sets `costs[j]` to the least cost with at most j free flights from a start out to `node`,
    /// or from `node` back to an end. It is `u64::MAX` if there is no route.
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]);

    /// Returns what [`Self::copy`] would put in `costs[free_flights]`.
    fn cost(&self, direction: Direction, node: u32, free_flights: usize) -> u64;
}

impl Labels for [&Table<'_>; 2] {
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]) {
        self[direction].copy(node, costs);
    }

    fn cost(&self, direction: Direction, node: u32, free_flights: usize) -> u64 {
        let table = self[direction];
        let cost = table.cost(node, free_flights);
        if cost == table.format.ceiling { u64::MAX } else { cost }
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

    /// How many threads each call of a visit may use, as they would otherwise stand idle.
    pub(crate) fn team_size(&self) -> usize {
        self.0.teams().into_iter().min().unwrap_or(1)
    }

    /// How many pairs of searches fit in the limit on memory at once.
    pub(crate) fn most_pairs(&self) -> usize {
        self.0.most_pairs()
    }

    /// Calls `visit` with each traveller's index and labels, and returns the results in order. It
    /// may be called on several threads, and twice for one traveller.
    pub(crate) fn each<R: Send>(&self, visit: &Visit<'_, R>) -> Result<Vec<R>, Error> {
        let keep = |team: &mut Team<Vec<(usize, R)>>, traveller: usize, tables: [&Table<'_>; 2]| {
            if tables.iter().any(|table| table.is_capped()) {
                return Err(Abort::Capped);
            }
            Ok(team.state.try_push((traveller, visit(traveller, &tables)?))?)
        };
        let shares = self.0.in_lanes(|job| job.finish(|| Ok(Vec::new()), keep))?;
        let mut all: Vec<(usize, R)> = memory::collect(shares.into_iter().flatten())?;
        all.sort_unstable_by_key(|&(traveller, _)| traveller);
        memory::collect(all.into_iter().map(|(_, result)| result))
    }
}
