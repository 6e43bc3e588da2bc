//! Runs each traveller's two searches, out and back, and shares the searches among threads.

use std::sync::Arc;

use super::direction::Direction::{self, Back, Out};
use super::graph::Graph;
use super::kept_labels::{KeptLabels, TravellerLabels};
use super::label::{BAND_QUADS, LabelFormat, NARROW_CEILING, QUAD_LANES, WIDE_CEILING};
use super::options::Options;
use super::rounds::Rounds;
use super::search::Search;
use super::storage::Storage;
use super::table::LabelTable;
use super::tuning::AllowedLabels;
use crate::limits::MAX_LABEL_BYTES;
use crate::parallel::{self, WorkQueue};
use crate::{Error, Problem};

/// Taking a node from the queue costs about as much time as relaxing this many flights.
const WORK_PER_NODE: usize = 2;

/// Under a limit on flights, allowing this many more flights adds about as much time as one search
/// without a limit takes.
const ROUNDS_PER_SEARCH_TIME: usize = 16;

/// The reason why a job has no result.
#[derive(Debug)]
pub(super) enum Abort {
    /// The result may depend on costs that are above the job's ceiling.
    CeilingTooLow,
    Failed(Error),
}

impl Abort {
    /// Returns the error of a job whose ceiling is known to be high enough.
    pub(super) fn into_error(self) -> Error {
        match self {
            Abort::CeilingTooLow => unreachable!("no route that matters is past the ceiling"),
            Abort::Failed(error) => error,
        }
    }
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Abort::Failed(error)
    }
}

/// A problem that is known to be within the limit on memory, together with its graph.
#[derive(Clone)]
pub(super) struct Job<'a> {
    pub(super) problem: &'a Problem,
    pub(super) graph: Arc<Graph>,
    pub(super) options: &'a Options,
    /// The limit on flights each way that the searches obey. It is one more than the limit on
    /// stopovers. If it is set, the searches use [`Rounds`] in place of Dijkstra's algorithm.
    pub(super) max_flights: Option<u32>,
    /// The searches find only the routes that cost less than this.
    pub(super) ceiling: u64,
    /// The store for the labels of each team's last traveller, if the caller wants them.
    pub(super) kept_labels: Option<&'a KeptLabels>,
}

/// One or two threads that search for one traveller at a time.
pub(super) struct Team<R> {
    pub(super) threads: usize,
    /// The result for the travellers that this team has finished so far.
    pub(super) result: R,
}

/// The finished searches of one traveller.
struct Finished<'a> {
    traveller: usize,
    tables: [LabelTable<'a>; 2],
}

impl<'a> Job<'a> {
    /// Returns the job that solves `problem`, or [`Error::MemoryLimit`] if its labels are too
    /// large.
    pub(super) fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        let graph = Graph::for_problem(problem, options)?;
        let mut job = Self::on_graph(graph, problem, options);
        if job.label_bytes() > MAX_LABEL_BYTES {
            let reachable_part = job.graph.pruned(problem, options)?;
            job = Self::on_graph(reachable_part, problem, options);
        }
        Error::check_memory(job.label_bytes())?;
        Ok(job)
    }

    /// Returns the same job as [`Self::new`]. But if the job is too large, and a quick check of
    /// reachability shows that the travellers cannot meet, it returns `None` and not an error.
    pub(super) fn new_unless_homes_are_separated(
        problem: &'a Problem,
        options: &'a Options,
    ) -> Result<Option<Self>, Error> {
        match Self::new(problem, options) {
            Ok(job) => Ok(Some(job)),
            Err(Error::MemoryLimit { .. }) if Graph::separates_homes(problem, options)? => Ok(None),
            Err(error) => Err(error),
        }
    }

    /// Returns a job that takes its travellers and rules from `problem`, and its flights from
    /// `graph`.
    pub(super) fn on_graph(graph: Arc<Graph>, problem: &'a Problem, options: &'a Options) -> Self {
        let max_flights = graph.max_flights(problem);
        Job { problem, graph, options, max_flights, ceiling: WIDE_CEILING, kept_labels: None }
    }

    pub(super) fn traveller_count(&self) -> usize {
        self.problem.travellers().len()
    }

    /// Returns how many lanes the labels of `traveller` have.
    fn lane_count(&self, traveller: usize) -> usize {
        self.problem.travellers()[traveller].free_flights as usize + 1
    }

    /// Returns how many groups of four lanes the longest label of any traveller has.
    fn max_quads(&self) -> usize {
        let lane_counts = (0..self.traveller_count()).map(|traveller| self.lane_count(traveller));
        lane_counts.max().unwrap_or(1).div_ceil(QUAD_LANES)
    }

    /// Returns the most memory that one traveller's labels can take, which is with 64-bit lanes.
    fn label_bytes(&self) -> u64 {
        // There is a table out and a table back. A search in rounds also keeps a copy of its table.
        let tables: u64 = if self.max_flights.is_some() { 4 } else { 2 };
        let bytes_per_label = self.max_quads() * QUAD_LANES * size_of::<u64>();
        tables * self.graph.node_count() as u64 * bytes_per_label as u64
    }

    /// Runs `work` with 32-bit lanes. If their ceiling is too low, runs it again with 64-bit lanes.
    pub(super) fn retry_with_wide_lanes<R>(
        &self,
        work: impl Fn(&Self) -> Result<R, Abort>,
    ) -> Result<R, Error> {
        if self.options.tuning.allowed_labels > AllowedLabels::Wide {
            let narrow_job = Job { ceiling: NARROW_CEILING, ..self.clone() };
            match work(&narrow_job) {
                Ok(result) => return Ok(result),
                Err(Abort::Failed(error)) => return Err(error),
                Err(Abort::CeilingTooLow) => {}
            }
        }
        if let Some(kept_labels) = self.kept_labels {
            // The labels that were kept from the 32-bit run may lack the routes to the meetings.
            kept_labels.clear();
        }
        work(self).map_err(Abort::into_error)
    }

    fn label_format(&self, traveller: usize) -> LabelFormat {
        let lane_count = self.lane_count(traveller);
        let highest_fare = self.graph.fare_stats.highest;
        LabelFormat::new(lane_count, self.ceiling, highest_fare, &self.options.tuning)
    }

    /// Returns a table for one search of `traveller`, in which only the traveller's homes are
    /// reached.
    pub(super) fn new_table(
        &self,
        traveller: usize,
        direction: Direction,
        storage: Storage,
    ) -> Result<LabelTable<'_>, Error> {
        let homes = self.graph.home_nodes(self.problem.homes(traveller)[direction]);
        LabelTable::new(&self.graph, self.label_format(traveller), &homes, storage)
    }

    /// Searches the whole graph out and back for each of `travellers`, and returns each team's
    /// result.
    ///
    /// A team starts with `new_result()`. After each traveller, `visit` is called with the team,
    /// the traveller's index and the two finished tables, so that it can add to the team's result.
    pub(super) fn search_travellers<R: Send>(
        &self,
        travellers: impl Iterator<Item = usize> + Send,
        new_result: impl Fn() -> Result<R, Error> + Sync,
        visit: impl Fn(&mut Team<R>, usize, [&LabelTable<'_>; 2]) -> Result<(), Abort> + Sync,
    ) -> Result<Vec<R>, Abort> {
        let waiting = WorkQueue::new(travellers);
        let run_team = |threads: usize| -> Result<R, Abort> {
            let mut team = Team { threads, result: new_result()? };
            let mut latest: Option<Finished<'_>> = None;
            while let Some(traveller) = waiting.next() {
                let finished = self.search_out_and_back(traveller, threads, latest)?;
                visit(&mut team, traveller, finished.tables.each_ref())?;
                latest = Some(finished);
            }
            if let Some(finished) = latest {
                self.keep_labels(finished);
            }
            Ok(team.result)
        };
        let team_sizes = self.team_sizes();
        let results = parallel::map(team_sizes.len(), team_sizes, run_team);
        results.into_iter().collect()
    }

    /// Runs both searches of `traveller`, in the memory of the `previous` traveller if there is
    /// one.
    fn search_out_and_back(
        &self,
        traveller: usize,
        threads: usize,
        previous: Option<Finished<'_>>,
    ) -> Result<Finished<'_>, Error> {
        let [out_storage, back_storage] = match previous {
            Some(previous) => previous.tables.map(|table| Some(table.into_storage())),
            None => [None, None],
        };
        let searches = [(Out, out_storage), (Back, back_storage)];
        let tables = parallel::try_map_pair(threads, searches, |(direction, used_storage)| {
            self.search_one_way(traveller, direction, used_storage)
        })?;
        Ok(Finished { traveller, tables })
    }

    fn search_one_way(
        &self,
        traveller: usize,
        direction: Direction,
        used_storage: Option<Storage>,
    ) -> Result<LabelTable<'_>, Error> {
        let tuning = &self.options.tuning;
        let listed_nodes = if self.max_flights.is_some() {
            // A search in rounds needs a list of all the nodes that it reaches.
            self.graph.node_count()
        } else {
            self.graph.node_count() / tuning.listed_nodes_divisor
        };
        let format = self.label_format(traveller);
        let storage = Storage::for_whole_graph(&self.graph, format, listed_nodes, used_storage)?;
        let table = self.new_table(traveller, direction, storage)?;

        if let Some(max_flights) = self.max_flights {
            let mut rounds = Rounds::from_table(table, direction, tuning.simd_level)?;
            rounds.advance_by(max_flights)?;
            return Ok(rounds.table);
        }
        let mut search = Search::new(table, direction, tuning);
        search.run_to_end()?;
        Ok(search.table)
    }

    /// Stores `finished` for the itineraries, if the caller wants that. Itineraries start from
    /// labels that ignore any limit on flights, so the labels are dropped if this job has such a
    /// limit.
    fn keep_labels(&self, finished: Finished<'_>) {
        if let Some(kept_labels) = self.kept_labels
            && self.max_flights.is_none()
        {
            kept_labels.add(TravellerLabels {
                traveller: finished.traveller,
                graph: Arc::clone(&self.graph),
                tables: finished.tables.map(LabelTable::detach),
            });
        }
    }

    /// Returns how many travellers' labels fit in the limit on memory at once.
    pub(super) fn max_travellers_at_once(&self) -> usize {
        (MAX_LABEL_BYTES / self.label_bytes()) as usize
    }

    /// Returns the number of threads in each team. Every team has labels of its own.
    pub(super) fn team_sizes(&self) -> Vec<usize> {
        let travellers = self.traveller_count();
        let threads = self.options.threads_for(self.estimated_work());
        // A team of two starts a new thread for each traveller. If the searches are small, starting
        // the thread takes more time than it saves.
        let has_small_searches = self.label_bytes() <= self.options.tuning.max_unpaired_bytes;
        let team_size = if travellers > 1 && has_small_searches { 1 } else { 2 };
        let teams = threads.div_ceil(team_size).min(travellers).min(self.max_travellers_at_once());
        // With an odd number of threads, the last team may have only one.
        (0..teams).map(|team| team_size.min(threads - team * team_size)).collect()
    }

    /// Estimates the work of all the travellers' searches in one direction. The unit is the time to
    /// relax one flight.
    fn estimated_work(&self) -> usize {
        let work_per_band = self.graph.size() + WORK_PER_NODE * self.graph.node_count();
        let bands = self.max_quads().div_ceil(BAND_QUADS);
        let repeats = match self.max_flights {
            Some(max_flights) => 1 + max_flights as usize / ROUNDS_PER_SEARCH_TIME,
            None => 1,
        };
        work_per_band.saturating_mul(bands * repeats * self.traveller_count())
    }
}
