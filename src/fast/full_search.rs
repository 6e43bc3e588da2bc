//! Gives itineraries and proofs access to the fast solver's labels.

use std::sync::Arc;

use super::direction::Direction;
use super::graph::Graph;
use super::job::{Abort, Job, Team};
use super::kept_labels::KeptLabels;
use super::options::Options;
use super::table::LabelTable;
use crate::memory::{self, Grow};
use crate::{Error, Problem, parallel};

/// One traveller's least costs, whichever kind of label holds them.
pub(crate) trait Labels: Sync {
    /// Sets `costs[j]` to [`Self::cost`] with j free flights, for every j.
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]);

    /// Returns the least cost from home out to `node`, or from `node` back home, with at most
    /// `free_flights` free flights. Returns `u64::MAX` if there is no route.
    fn cost(&self, direction: Direction, node: u32, free_flights: usize) -> u64;
}

impl Labels for [&LabelTable<'_>; 2] {
    fn copy(&self, direction: Direction, node: u32, costs: &mut [u64]) {
        self[direction].copy_label(node, costs);
    }

    fn cost(&self, direction: Direction, node: u32, free_flights: usize) -> u64 {
        let table = self[direction];
        let cost = table.cost(node, free_flights);
        if cost == table.format.ceiling { u64::MAX } else { cost }
    }
}

/// A function that is given a traveller's index and that traveller's labels.
type Visit<'a, R> = dyn Fn(usize, &dyn Labels) -> Result<R, Error> + Sync + 'a;

/// The result of a [`Visit`], and the traveller that it is for.
struct Visited<R> {
    traveller: usize,
    result: R,
}

/// Results of the fast solver's ranking that shorten the searches for itineraries.
#[derive(Clone, Copy)]
pub(crate) struct FromRanking<'a> {
    /// No round trip to a ranked meeting costs more than this.
    pub(crate) max_trip_cost: u64,
    pub(crate) kept_labels: &'a KeptLabels,
}

/// The searches of every traveller, which never stop early, and which ignore any limit on
/// stopovers.
pub(crate) struct FullSearch<'a> {
    job: Job<'a>,
}

impl<'a> FullSearch<'a> {
    /// Builds the graph, and checks the limit on memory. No search runs yet.
    pub(crate) fn new(problem: &'a Problem, options: &'a Options) -> Result<Self, Error> {
        let job = Job { max_flights: None, ..Job::new(problem, options)? };
        Ok(FullSearch { job })
    }

    /// Returns the graph. It has a node for each home, and for each country that a traveller can
    /// fly to.
    pub(crate) fn graph(&self) -> &Arc<Graph> {
        &self.job.graph
    }

    /// Returns how many threads one call of a `Visit` function may use. The threads that searched
    /// for a traveller are idle during that traveller's visit, so the visit can use as many.
    pub(crate) fn threads_per_visit(&self) -> usize {
        self.job.team_sizes().into_iter().min().unwrap_or(1)
    }

    /// Returns how many travellers' labels fit in the limit on memory at once.
    pub(crate) fn max_travellers_at_once(&self) -> usize {
        self.job.max_travellers_at_once()
    }

    /// Calls `visit` with each traveller's exact labels, and returns the results in the travellers'
    /// order.
    ///
    /// `visit` may be called on several threads. It may be called twice for one traveller, because
    /// all the searches start again with 64-bit lanes if a cost is too high for 32-bit lanes.
    pub(crate) fn visit_each<R: Send>(&self, visit: &Visit<'_, R>) -> Result<Vec<R>, Error> {
        let visited = self.job.retry_with_wide_lanes(|job| {
            let everyone = 0..job.traveller_count();
            search_and_visit(job, everyone, Needed::EveryCost, visit)
        })?;
        in_order_of_traveller(visited.into_iter().flatten())
    }

    /// Calls `visit` as [`Self::visit_each`] does, but uses `ranking` to search less. The labels
    /// are exact only along the trips to the ranked meetings. Any other route may seem not to
    /// exist.
    pub(crate) fn visit_each_after_ranking<R: Send>(
        &self,
        ranking: FromRanking<'_>,
        visit: &Visit<'_, R>,
    ) -> Result<Vec<R>, Error> {
        let reused = self.visit_kept_labels(ranking.kept_labels, visit)?;
        let reused_travellers: Vec<usize> =
            reused.iter().map(|visited| visited.traveller).collect();

        let job = Job { ceiling: ranking.max_trip_cost + 1, ..self.job.clone() };
        let everyone = 0..job.traveller_count();
        let others = everyone.filter(|traveller| !reused_travellers.contains(traveller));
        let searched = search_and_visit(&job, others, Needed::CostsBelowCeiling, visit);
        let searched = searched.map_err(Abort::into_error)?;
        in_order_of_traveller(reused.into_iter().chain(searched.into_iter().flatten()))
    }

    /// Calls `visit` for the travellers whose labels were kept, and frees those labels.
    fn visit_kept_labels<R: Send>(
        &self,
        kept_labels: &KeptLabels,
        visit: &Visit<'_, R>,
    ) -> Result<Vec<Visited<R>>, Error> {
        let mut usable = kept_labels.take();
        usable.retain(|labels| Arc::ptr_eq(&labels.graph, self.graph()));
        let visited = parallel::map(usable.len(), usable, |labels| {
            let tables = labels.tables.map(|table| table.attach(self.graph()));
            let result = visit(labels.traveller, &tables.each_ref())?;
            Ok(Visited { traveller: labels.traveller, result })
        });
        visited.into_iter().collect()
    }
}

/// Says which costs must be exact in the labels that a `Visit` function is given.
#[derive(Clone, Copy, PartialEq)]
enum Needed {
    EveryCost,
    CostsBelowCeiling,
}

/// Searches for each of `travellers`, and calls `visit` with the labels. Returns one list of
/// results for each `Team`, which is one or two threads that search for one traveller at a time.
fn search_and_visit<R: Send>(
    job: &Job<'_>,
    travellers: impl Iterator<Item = usize> + Send,
    needed: Needed,
    visit: &Visit<'_, R>,
) -> Result<Vec<Vec<Visited<R>>>, Abort> {
    let visit_and_store = |team: &mut Team<Vec<Visited<R>>>,
                           traveller: usize,
                           tables: [&LabelTable<'_>; 2]| {
        if needed == Needed::EveryCost && tables.iter().any(|table| table.ceiling_hides_a_cost()) {
            return Err(Abort::CeilingTooLow);
        }
        let result = visit(traveller, &tables)?;
        team.result.try_push(Visited { traveller, result })?;
        Ok(())
    };
    job.search_travellers(travellers, || Ok(Vec::new()), visit_and_store)
}

fn in_order_of_traveller<R>(visited: impl Iterator<Item = Visited<R>>) -> Result<Vec<R>, Error> {
    let mut all: Vec<Visited<R>> = memory::collect(visited)?;
    all.sort_unstable_by_key(|visited| visited.traveller);
    memory::collect(all.into_iter().map(|visited| visited.result))
}
