//! Runs each traveller's two searches, out and back, and shares them among threads.

use std::sync::Arc;

use super::Options;
use super::direction::Direction;
use super::graph::Graph;
use super::label::{BAND, Format, NARROW_CEILING, QUAD, WIDE_CEILING};
use super::leftovers::{Leftover, Leftovers};
use super::options::LabelKinds;
use super::rounds::Rounds;
use super::search::Search;
use super::table::{Storage, Table};
use crate::limits::MAX_LABEL_BYTES;
use crate::parallel::{self, Pending};
use crate::{Error, Problem};

/// Taking a node from the queue costs about as much as relaxing this many flights.
const WORK_PER_NODE: usize = 2;

/// About how many times as long a search takes under a limit of `flights`.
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

impl Abort {
    /// Returns the error of a job whose ceiling cannot have hidden its result.
    pub(super) fn into_error(self) -> Error {
        match self {
            Abort::Capped => unreachable!("no route that matters is past the ceiling"),
            Abort::Failed(error) => error,
        }
    }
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
    /// The cost at which the searches stop.
    pub(super) ceiling: u64,
    /// Where to leave the last labels, if anyone wants them.
    pub(super) leftovers: Option<&'a Leftovers>,
}

/// Threads that work on one traveller at a time, and their result so far.
pub(super) struct Team<S> {
    pub(super) threads: usize,
    pub(super) state: S,
}

impl<'a> Job<'a> {
    pub(super) fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        let mut job = Self::on(Graph::of(problem, options)?, problem, options);
        if job.label_bytes() > MAX_LABEL_BYTES {
            job = Self::on(job.graph.pruned(problem, options)?, problem, options);
        }
        Error::check_memory(job.label_bytes()).map(|()| job)
    }

    /// As [`Self::new`], but `None` for a job that is too large and plainly has no meeting.
    pub(super) fn if_needed(
        problem: &'a Problem,
        options: &'a Options,
    ) -> Result<Option<Self>, Error> {
        match Self::new(problem, options) {
            Err(Error::MemoryLimit { .. }) if Graph::keeps_apart(problem, options)? => Ok(None),
            job => job.map(Some),
        }
    }

    /// A job reads only the travellers and the rules of `problem`. Its flights are those of `graph`.
    pub(super) fn on(graph: Arc<Graph>, problem: &'a Problem, options: &'a Options) -> Self {
        let most_flights = graph.most_flights(problem);
        Job { problem, graph, options, most_flights, ceiling: WIDE_CEILING, leftovers: None }
    }

    pub(super) fn layers(&self, traveller: usize) -> usize {
        self.problem.travellers()[traveller].free_flights as usize + 1
    }

    pub(super) fn most_quads(&self) -> usize {
        let travellers = 0..self.problem.travellers().len();
        travellers.fold(1, |most, traveller| most.max(self.layers(traveller))).div_ceil(QUAD)
    }

    /// The memory that one traveller's labels take in 64-bit lanes.
    fn label_bytes(&self) -> u64 {
        // Rounds keep a copy of the labels that they scan.
        let tables: u64 = if self.most_flights.is_some() { 4 } else { 2 };
        tables * self.graph.nodes() as u64 * (self.most_quads() * QUAD * size_of::<u64>()) as u64
    }

    /// Does a job with narrow lanes, and again with wide ones if it must.
    pub(super) fn in_lanes<R>(&self, work: impl Fn(&Self) -> Result<R, Abort>) -> Result<R, Error> {
        let narrow = Job { ceiling: NARROW_CEILING, ..self.clone() };
        let result = match (self.options.labels > LabelKinds::Wide).then(|| work(&narrow)) {
            None | Some(Err(Abort::Capped)) => {
                // The labels that narrow lanes left may lack the routes to the meetings.
                drop(self.leftovers.map(Leftovers::take));
                work(self)
            }
            Some(result) => result,
        };
        result.map_err(Abort::into_error)
    }

    fn format(&self, traveller: usize) -> Format {
        Format::new(self.layers(traveller), self.ceiling, self.graph.fares.highest, self.options)
    }

    /// A new table for one search of `traveller`, in which only their homes are reached.
    pub(super) fn start(
        &self,
        traveller: usize,
        direction: Direction,
        storage: Storage,
    ) -> Result<Table<'_>, Error> {
        let homes = self.graph.homes(self.problem.homes(traveller)[direction]);
        Table::new(&self.graph, self.format(traveller), &homes, storage)
    }

    /// Runs the searches of `travellers` to their end, and shows each pair to `visit`. Returns the state
    /// of each team.
    pub(super) fn finish<S: Send>(
        &self,
        travellers: impl Iterator<Item = usize> + Send,
        new_state: impl Fn() -> Result<S, Error> + Sync,
        visit: impl Fn(&mut Team<S>, usize, [&Table<'_>; 2]) -> Result<(), Abort> + Sync,
    ) -> Result<Vec<S>, Abort> {
        let teams = self.teams();
        let pending = Pending::new(travellers);
        let work = |threads: usize| -> Result<S, Abort> {
            let mut team = Team { threads, state: new_state()? };
            let mut latest: Option<(usize, [Table<'_>; 2])> = None;
            for traveller in pending.take() {
                let storages: [Option<Storage>; 2] = match latest {
                    Some((_, tables)) => tables.map(|table| Some(table.into_storage())),
                    None => [None, None],
                };
                let ways = storages.into_iter().zip(Direction::BOTH);
                let mut tables = parallel::map(threads, ways, |(storage, direction)| {
                    self.complete(traveller, direction, storage)
                });
                let [out, back] = [tables.remove(0)?, tables.remove(0)?];
                visit(&mut team, traveller, [&out, &back])?;
                latest = Some((traveller, [out, back]));
            }
            if let Some((traveller, tables)) = latest {
                self.leave(traveller, tables);
            }
            Ok(team.state)
        };
        parallel::map(teams.len(), teams, work).into_iter().collect()
    }

    fn leave(&self, traveller: usize, tables: [Table<'_>; 2]) {
        if let Some(leftovers) = self.leftovers
            && self.most_flights.is_none()
        {
            let graph = Arc::clone(&self.graph);
            leftovers.add(Leftover { traveller, graph, tables: tables.map(Table::keep) });
        }
    }

    fn complete(
        &self,
        traveller: usize,
        direction: Direction,
        left: Option<Storage>,
    ) -> Result<Table<'_>, Error> {
        // Rounds need a list of all the nodes that they reach.
        let one_in = if self.most_flights.is_some() { 1 } else { self.options.lists_one_in };
        let listed = self.graph.nodes() / one_in;
        let storage = Storage::whole(&self.graph, self.format(traveller), listed, left)?;
        let table = self.start(traveller, direction, storage)?;
        if let Some(most) = self.most_flights {
            let mut rounds = Rounds::on(table, direction, self.options.level)?;
            rounds.advance_by(most)?;
            return Ok(rounds.table);
        }
        let mut search = Search::new(table, direction, self.options);
        search.finish()?;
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
        let threads = self.options.threads_for(band.saturating_mul(scans * travellers));
        // A pair starts a thread for each traveller, which small searches do not repay. Each thread
        // then takes travellers of its own.
        let size = if travellers > 1 && bytes <= self.options.most_unshared_bytes { 1 } else { 2 };
        let teams = threads.div_ceil(size).min(travellers).min(self.most_pairs());
        (0..teams).map(|team| size.min(threads - team * size)).collect()
    }
}
