//! Runs each traveller's two searches, out and back, and shares them among threads.

use std::iter;
use std::sync::Arc;

use super::Options;
use super::direction::Direction;
use super::graph::Graph;
use super::label::{Abort, BAND, Lane, QUAD};
use super::rounds;
use super::search::Search;
use super::table::{Storage, Table};
use crate::limits::MAX_LABEL_BYTES;
use crate::parallel::{self, Pending};
use crate::{Error, Problem};

/// Taking a node from the queue costs about as much as relaxing this many flights.
const WORK_PER_NODE: usize = 9;

/// One traveller's searches, out and back.
pub(super) type Pair<'a, C> = [Search<'a, C>; 2];

/// A problem that is known to be within the limit on memory, and its graph.
#[derive(Clone)]
pub(super) struct Job<'a> {
    pub(super) problem: &'a Problem,
    pub(super) graph: Arc<Graph>,
    pub(super) options: &'a Options,
    /// The limit on flights each way that the searches obey.
    pub(super) most_flights: Option<u32>,
}

/// Threads that take one traveller at a time, and what they have made of those so far.
pub(super) struct Team<S> {
    pub(super) threads: usize,
    pub(super) state: S,
}

impl<'a> Job<'a> {
    pub(super) fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        let on = |graph: Arc<Graph>| Job {
            problem,
            most_flights: graph.most_flights(problem),
            graph,
            options,
        };
        let mut job = on(Graph::of(problem, options)?);
        if job.label_bytes() > MAX_LABEL_BYTES {
            job = on(job.graph.pruned(problem, options)?);
        }
        Error::check_memory(job.label_bytes()).map(|()| job)
    }

    pub(super) fn layers(&self, traveller: usize) -> usize {
        self.problem.travellers()[traveller].free_flights as usize + 1
    }

    pub(super) fn most_quads(&self) -> usize {
        let travellers = 0..self.problem.travellers().len();
        travellers.fold(1, |most, traveller| most.max(self.layers(traveller))).div_ceil(QUAD)
    }

    /// The most that one traveller's labels can take: that is, in wide lanes.
    fn label_bytes(&self) -> u64 {
        // Rounds keep a copy of the labels that they scan.
        let tables: u64 = if self.most_flights.is_some() { 4 } else { 2 };
        tables * self.graph.nodes() as u64 * (self.most_quads() * QUAD * size_of::<u64>()) as u64
    }

    /// Does a job with narrow lanes, and again with wide ones if it must. Costs seldom come near
    /// 2^31, and a search notices when one does.
    pub(super) fn in_lanes<R>(
        &self,
        narrow: impl FnOnce() -> Result<R, Abort>,
        wide: impl FnOnce() -> Result<R, Abort>,
    ) -> Result<R, Error> {
        let result = match self.options.narrow.then(narrow) {
            None | Some(Err(Abort::Overflow)) => wide(),
            Some(result) => result,
        };
        result.map_err(|abort| match abort {
            Abort::Overflow => unreachable!("no route within the limits costs 2^63"),
            Abort::Failed(error) => error,
        })
    }

    /// The searches of `traveller`, still at their homes.
    pub(super) fn start<C: Lane>(&self, traveller: usize) -> Result<Pair<'_, C>, Error> {
        let start = |direction: Direction| {
            let homes = self.graph.homes(self.problem.homes(traveller)[direction]);
            let table = Table::new(&self.graph, self.layers(traveller), &homes)?;
            Search::new(table, direction, self.options.level)
        };
        Ok([start(Direction::Out)?, start(Direction::Back)?])
    }

    /// Finishes every traveller's searches, going on from those `started` already, and shows each pair
    /// to `visit`. Returns the state of each team.
    pub(super) fn finish<'s, C: Lane, S: Send>(
        &'s self,
        mut started: Vec<Pair<'s, C>>,
        new_state: impl Fn() -> Result<S, Error> + Sync,
        visit: impl Fn(&mut Team<S>, usize, [&Table<'_, C>; 2]) -> Result<(), Error> + Sync,
    ) -> Result<Vec<S>, Abort> {
        let teams = self.teams();
        // Searches that had to wait their turn would hold more memory than their start is worth.
        started.truncate(teams.len());
        let started = started.into_iter().map(Some).chain(iter::repeat_with(|| None));
        let pending = Pending::new((0..self.problem.travellers().len()).zip(started));
        let work = |threads: usize| -> Result<S, Abort> {
            let mut team = Team { threads, state: new_state()? };
            let mut storages: [Option<Storage<C>>; 2] = [None, None];
            for (traveller, started) in pending.take() {
                let pair = started.map_or_else(|| self.start(traveller), Ok)?;
                let ways = pair.into_iter().zip(&mut storages).zip(Direction::BOTH);
                let mut tables = parallel::map(threads, ways, |((search, storage), direction)| {
                    self.complete(search, direction, storage.take())
                });
                let [out, back] = [tables.remove(0)?, tables.remove(0)?];
                visit(&mut team, traveller, [&out, &back])?;
                storages = [out, back].map(|table| Some(table.into_storage()));
            }
            Ok(team.state)
        };
        parallel::map(teams.len(), teams, work).into_iter().collect()
    }

    fn complete<'s, C: Lane>(
        &self,
        mut search: Search<'s, C>,
        direction: Direction,
        storage: Option<Storage<C>>,
    ) -> Result<Table<'s, C>, Abort> {
        search.table.widen(storage)?;
        match self.most_flights {
            Some(most) => rounds::run(&mut search.table, direction, most, self.options.level)?,
            None => search.finish(self.options.approximate_scans)?,
        }
        Ok(search.table)
    }

    /// How many threads each team has. Every team has labels of its own.
    pub(super) fn teams(&self) -> Vec<usize> {
        let (travellers, bytes) = (self.problem.travellers().len(), self.label_bytes());
        let band = self.graph.size() + WORK_PER_NODE * self.graph.nodes();
        let search = band.saturating_mul(self.most_quads().div_ceil(BAND));
        // Starting a thread takes as long as a small search, so small ones share a single start.
        let (size, threads) = if travellers > 1 && bytes <= self.options.most_unshared_bytes {
            (1, self.options.threads_for(search.saturating_mul(travellers)))
        } else {
            (2, self.options.threads_for(search))
        };
        let teams = threads.div_ceil(size).min(travellers).min((MAX_LABEL_BYTES / bytes) as usize);
        (0..teams).map(|team| size.min(threads - team * size)).collect()
    }
}
