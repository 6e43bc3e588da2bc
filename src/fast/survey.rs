//! Gives itineraries and proofs access to the fast solver's labels.

use std::sync::Arc;

use super::Options;
use super::direction::Direction;
use super::graph::Graph;
use super::job::{Abort, Job, Team};
use super::leftovers::Leftovers;
use super::table::Table;
use crate::memory::{self, Grow};
use crate::{Error, Problem, parallel};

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

/// Results of the fast solver's ranking that shorten the searches for itineraries.
#[derive(Clone, Copy)]
pub(crate) struct FromRanking<'a> {
    /// No round trip to a ranked meeting costs more than this.
    pub(crate) most_cost: u64,
    pub(crate) leftovers: &'a Leftovers,
}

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
        let everyone = 0..self.0.problem.travellers().len();
        let shares =
            self.0.in_lanes(|job| job.finish(everyone.clone(), || Ok(Vec::new()), keep))?;
        in_order(shares.into_iter().flatten())
    }

    /// Does as [`Self::each`] does, with labels that are exact only on the trips to the ranked
    /// meetings. Any other route may seem not to exist.
    pub(crate) fn each_after<R: Send>(
        &self,
        ranking: FromRanking<'_>,
        visit: &Visit<'_, R>,
    ) -> Result<Vec<R>, Error> {
        let mut leftovers = ranking.leftovers.take();
        leftovers.retain(|leftover| Arc::ptr_eq(&leftover.graph, self.graph()));
        let done: Vec<usize> = leftovers.iter().map(|leftover| leftover.traveller).collect();
        let reused = parallel::map(leftovers.len(), leftovers, |leftover| {
            let [out, back] = leftover.tables.map(|table| table.on(self.graph()));
            Ok((leftover.traveller, visit(leftover.traveller, &[&out, &back])?))
        });
        let reused: Vec<(usize, R)> = reused.into_iter().collect::<Result<_, Error>>()?;

        let keep = |team: &mut Team<Vec<(usize, R)>>, traveller: usize, tables: [&Table<'_>; 2]| {
            Ok(team.state.try_push((traveller, visit(traveller, &tables)?))?)
        };
        let others = (0..self.0.problem.travellers().len()).filter(|index| !done.contains(index));
        let job = Job { ceiling: ranking.most_cost + 1, ..self.0.clone() };
        let shares = job.finish(others, || Ok(Vec::new()), keep).map_err(Abort::into_error)?;
        in_order(reused.into_iter().chain(shares.into_iter().flatten()))
    }
}

/// Sorts results by the index of the traveller that each is paired with.
fn in_order<R>(results: impl Iterator<Item = (usize, R)>) -> Result<Vec<R>, Error> {
    let mut all: Vec<(usize, R)> = memory::collect(results)?;
    all.sort_unstable_by_key(|&(traveller, _)| traveller);
    memory::collect(all.into_iter().map(|(_, result)| result))
}
