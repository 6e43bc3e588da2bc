//! Everyone's routes to many places, spelled out one place at a time.

use std::fmt;
use std::sync::Arc;

use super::planner::{Planner, Tree};
use super::{Trip, legs};
use crate::fast::{Direction, FromRanking, Graph, Labels, Options, Survey};
use crate::memory::{self, Grow};
use crate::{Error, Problem, parallel};

/// Everyone's cheapest round trips to a list of places. Routes that start alike share their memory.
///
/// ```
/// use kticket::itinerary::Routes;
/// use kticket::{Flight, Network, Problem, Traveller};
///
/// let ring = [Flight::new(0, 1, 30), Flight::new(1, 2, 40), Flight::new(2, 0, 50)];
/// let problem = Problem::new(Network::new(3, ring)?, [Traveller::new(0, 1)])?;
///
/// let routes = Routes::new(&problem, &[2, 1], &Default::default())?;
/// assert_eq!(routes.costs(0), [70]);
/// assert_eq!(routes.trips(1)?[0].inbound.len(), 2);
/// # Ok::<(), kticket::Error>(())
/// ```
pub struct Routes {
    /// `None` if there are no places.
    graph: Option<Arc<Graph>>,
    /// Which of a tree's ends each place is.
    targets: Vec<usize>,
    /// Each traveller's home, and their routes out and back.
    travellers: Vec<(u32, [Tree; 2])>,
    options: Options,
    /// How many threads may have labels at once.
    most_threads: usize,
}

impl Routes {
    /// Finds the routes to each of `places`. Whether a place may host is not checked.
    ///
    /// # Errors
    ///
    /// [`Error::NoRoundTrip`] unless everyone can get to each place and back,
    /// [`Error::MemoryLimit`] if the job is too large, and [`Error::OutOfMemory`] if it is too
    /// large for this system.
    pub fn new(problem: &Problem, places: &[u32], options: &Options) -> Result<Self, Error> {
        Self::find(problem, places, options, None)
    }

    /// Does as [`Self::new`] does, but in less time if the places are the fast solver's `ranking`.
    pub(crate) fn find(
        problem: &Problem,
        places: &[u32],
        options: &Options,
        ranking: Option<FromRanking<'_>>,
    ) -> Result<Self, Error> {
        if places.is_empty() {
            let (graph, targets, travellers) = Default::default();
            return Ok(Routes { graph, targets, travellers, options: *options, most_threads: 1 });
        }
        let survey = match Survey::new(problem, options) {
            Err(Error::MemoryLimit { .. }) if Graph::keeps_apart(problem, options)? => {
                return Err(Error::NoRoundTrip { place: places[0] });
            }
            survey => survey?,
        };
        let graph: &Graph = survey.graph();
        let mut nodes: Vec<u32> = Vec::new();
        for &place in places {
            nodes.try_push(graph.node(place).ok_or(Error::NoRoundTrip { place })?)?;
        }
        let mut sorted: Vec<u32> = memory::collect(nodes.iter().copied())?;
        sorted.sort_unstable();
        sorted.dedup();
        let spare_threads = survey.team_size();
        let planner = Planner { problem, graph, options, targets: &sorted, spare_threads };
        let plan = |traveller: usize, labels: &dyn Labels| {
            Ok((problem.travellers()[traveller].home, planner.plan(traveller, labels)?))
        };
        let travellers = match ranking {
            Some(ranking) => survey.each_after(ranking, &plan)?,
            None => survey.each(&plan)?,
        };
        let targets = nodes.iter().map(|&node| sorted.partition_point(|&other| other < node));
        let graph = Some(Arc::clone(survey.graph()));
        Ok(Routes {
            graph,
            targets: memory::collect(targets)?,
            travellers,
            options: *options,
            most_threads: survey.most_pairs(),
        })
    }

    /// What each traveller pays to meet at the place at `index`. Empty if there is no such place.
    pub fn costs(&self, index: usize) -> Vec<u64> {
        let Some(&target) = self.targets.get(index) else { return Vec::new() };
        let cost = |trees: &[Tree; 2]| trees.iter().map(|tree| tree.ends[target].cost).sum();
        self.travellers.iter().map(|(_, trees)| cost(trees)).collect()
    }

    /// Each traveller's trip to the place at `index`. Empty if there is no such place.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`] if the system has no room for them.
    pub fn trips(&self, index: usize) -> Result<Vec<Trip>, Error> {
        let Some((graph, &target)) = self.graph.as_ref().zip(self.targets.get(index)) else {
            return Ok(Vec::new());
        };
        let ways = self.travellers.iter().flat_map(|(_, trees)| trees.iter().zip(Direction::BOTH));
        let unknown = ways.clone().filter(|(tree, _)| tree.steps.is_empty());
        let rounds: usize = unknown.map(|(tree, _)| tree.ends[target].flights as usize).sum();
        let threads = self.options.threads_for(rounds.saturating_mul(graph.nodes()));
        let fly = |(tree, direction): (&Tree, Direction)| {
            legs::along(graph, &self.options, (tree, direction), target)
        };
        let mut ways = parallel::map(threads.min(self.most_threads), ways, fly).into_iter();
        let trip = |(&(home, _), cost): (&(u32, [Tree; 2]), u64)| {
            let mut next = || ways.next().unwrap_or(Ok(Vec::new()));
            Ok(Trip { home, cost, outbound: next()?, inbound: next()? })
        };
        self.travellers.iter().zip(self.costs(index)).map(trip).collect()
    }
}

impl fmt::Debug for Routes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Routes").field("places", &self.targets.len()).finish_non_exhaustive()
    }
}
