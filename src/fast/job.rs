//! Runs each traveller's two searches, out and back, and shares them among threads.

use std::sync::Arc;

use super::Options;
use super::direction::Direction;
use super::graph::Graph;
use super::label::{BAND, Format, NARROW_CEILING, QUAD, WIDE_CEILING};
use super::rounds::Rounds;
use super::search::Search;
use super::table::{Storage, Table};
use crate::limits::MAX_LABEL_BYTES;
use crate::parallel::{self, Pending};
use crate::{Error, Problem};

/// Taking a node from the queue costs about as much as relaxing this many flights.
const WORK_PER_NODE: usize = 9;

/// About how many searches without a limit take as long as one of up to `flights`.
fn rounds_of(flights: u32) -> usize {
    1 + flights as usize / 16
}

/// Why a job has no result.
#[derive(Debug)]
pub(super) enum Abort {
    /// The result may depend on costs that the ceiling hides.
    Capped,
    Failed(Error),
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Abort::Failed(error)
    }
}

/// A problem that is known to be within the limit on memory, and its graph.
#[derive(Clone)]
pub(super) struct Job<'a> {
    pub(super) problem: &'a Problem,
    pub(super) graph: Arc<Graph>,
    pub(super) options: &'a Options,
    /// The limit on flights each way that the searches obey.
    pub(super) most_flights: Option<u32>,
    /// The cost at which they stop.
    pub(super) ceiling: u64,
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
            ceiling: WIDE_CEILING,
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

    /// Does a job with narrow lanes, and again with wide ones if it must.
    pub(super) fn in_lanes<R>(&self, work: impl Fn(&Self) -> Result<R, Abort>) -> Result<R, Error> {
        let narrow = Job { ceiling: NARROW_CEILING, ..self.clone() };
        let result = match self.options.narrow.then(|| work(&narrow)) {
            None | Some(Err(Abort::Capped)) => work(self),
            Some(result) => result,
        };
        result.map_err(|abort| match abort {
            Abort::Capped => unreachable!("no route within the limits costs 2^63"),
            Abort::Failed(error) => error,
        })
    }

    fn format(&self, traveller: usize) -> Format {
        Format::new(self.layers(traveller), self.ceiling, self.graph.fares.highest, self.options)
    }

    /// The table of one of the searches of `traveller`, still at their homes.
    pub(super) fn start(
        &self,
        traveller: usize,
        direction: Direction,
        storage: Storage,
    ) -> Result<Table<'_>, Error> {
        let homes = self.graph.homes(self.problem.homes(traveller)[direction]);
        Table::new(&self.graph, self.format(traveller), &homes, storage)
    }

    /// Runs every traveller's searches to their end, and shows each pair to `visit`. Returns the state
    /// of each team.
    pub(super) fn finish<S: Send>(
        &self,
        new_state: impl Fn() -> Result<S, Error> + Sync,
        visit: impl Fn(&mut Team<S>, usize, [&Table<'_>; 2]) -> Result<(), Abort> + Sync,
    ) -> Result<Vec<S>, Abort> {
        let teams = self.teams();
        let pending = Pending::new(0..self.problem.travellers().len());
        let work = |threads: usize| -> Result<S, Abort> {
            let mut team = Team { threads, state: new_state()? };
            let mut storages: [Option<Storage>; 2] = [None, None];
            for traveller in pending.take() {
                let ways = storages.iter_mut().zip(Direction::BOTH);
                let mut tables = parallel::map(threads, ways, |(storage, direction)| {
                    self.complete(traveller, direction, storage.take())
                });
                let [out, back] = [tables.remove(0)?, tables.remove(0)?];
                visit(&mut team, traveller, [&out, &back])?;
                storages = [out, back].map(|table| Some(table.into_storage()));
            }
            Ok(team.state)
        };
        parallel::map(teams.len(), teams, work).into_iter().collect()
    }

    fn complete(
        &self,
        traveller: usize,
        direction: Direction,
        left: Option<Storage>,
    ) -> Result<Table<'_>, Error> {
        let storage = Storage::whole(&self.graph, self.format(traveller), left)?;
        let table = self.start(traveller, direction, storage)?;
        if let Some(most) = self.most_flights {
            let mut rounds = Rounds::on(table, direction, self.options.level)?;
            rounds.advance_by(most)?;
            return Ok(rounds.table);
        }
        let mut search = Search::new(table, direction, self.options.level);
        search.finish(self.options.approximate_scans)?;
        Ok(search.table)
    }

    /// How many travellers' labels fit in the limit on memory at once.
    pub(super) fn most_pairs(&self) -> usize {
        (MAX_LABEL_BYTES / self.label_bytes()) as usize
    }

    /// How many threads each team has. Every team has labels of its own.
    pub(super) fn teams(&self) -> Vec<usize> {
        let (travellers, bytes) = (self.problem.travellers().len(), self.label_bytes());
        let band = self.graph.size() + WORK_PER_NODE * self.graph.nodes();
        let scans = self.most_quads().div_ceil(BAND) * self.most_flights.map_or(1, rounds_of);
        let search = band.saturating_mul(scans);
        // Starting a thread takes as long as a small search, so small ones share a single start.
        let (size, threads) = if travellers > 1 && bytes <= self.options.most_unshared_bytes {
            (1, self.options.threads_for(search.saturating_mul(travellers)))
        } else {
            (2, self.options.threads_for(search))
        };
        let teams = threads.div_ceil(size).min(travellers).min(self.most_pairs());
        (0..teams).map(|team| size.min(threads - team * size)).collect()
    }
}
