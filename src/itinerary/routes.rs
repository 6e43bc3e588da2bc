//! Holds every traveller's routes to many places, and lists the flights for one place at a time.

use std::fmt;
use std::sync::Arc;

use super::chooser::{ChosenRoutes, RouteChooser};
use super::{Trip, legs};
use crate::fast::Direction::{Back, Out};
use crate::fast::{FromRanking, FullSearch, Graph, Labels, Options};
use crate::memory::{self, Grow};
use crate::{Error, Problem, parallel};

/// Every traveller's cheapest round trips to a list of places.
///
/// Routes that start alike share their memory, and a trip's flights are listed only when they are
/// asked for. So this type suits many places. For a single place, [`trips`](super::trips) is
/// simpler.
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
    /// The graph that was searched. It is `None` if there are no places.
    graph: Option<Arc<Graph>>,
    /// For each place, the index of its route in every [`ChosenRoutes`].
    targets: Vec<usize>,
    travellers: Vec<TravellerRoutes>,
    options: Options,
    /// The number of threads whose labels fit in the limit on memory at once.
    max_threads: usize,
}

struct TravellerRoutes {
    home: u32,
    /// The routes out, and the routes back.
    ways: [ChosenRoutes; 2],
}

impl TravellerRoutes {
    fn cost(&self, target_index: usize) -> u64 {
        self.ways[Out].ends[target_index].cost + self.ways[Back].ends[target_index].cost
    }
}

impl Routes {
    /// Finds the routes to each of `places`. It does not check whether a place may host a meeting.
    ///
    /// # Errors
    ///
    /// Returns [`Error::NoRoundTrip`] unless everyone can get to each place and back. Returns
    /// [`Error::MemoryLimit`] if the searches would take more than kticket's limit on memory, and
    /// [`Error::OutOfMemory`] if the system refuses the memory.
    pub fn new(problem: &Problem, places: &[u32], options: &Options) -> Result<Self, Error> {
        Self::find(problem, places, options, None)
    }

    /// Finds the same routes as [`Self::new`]. If the fast solver has just ranked `places`, the
    /// results of that `ranking` save time.
    pub(crate) fn find(
        problem: &Problem,
        places: &[u32],
        options: &Options,
        ranking: Option<FromRanking<'_>>,
    ) -> Result<Self, Error> {
        let Some(&first_place) = places.first() else {
            return Ok(Self::empty(*options));
        };
        let search = match FullSearch::new(problem, options) {
            Ok(search) => search,
            Err(Error::MemoryLimit { .. }) if Graph::separates_homes(problem, options)? => {
                return Err(Error::NoRoundTrip { place: first_place });
            }
            Err(error) => return Err(error),
        };
        let graph: &Graph = search.graph();

        let mut nodes: Vec<u32> = Vec::new();
        for &place in places {
            nodes.try_push(graph.node(place).ok_or(Error::NoRoundTrip { place })?)?;
        }
        let mut sorted_nodes: Vec<u32> = memory::collect(nodes.iter().copied())?;
        sorted_nodes.sort_unstable();
        sorted_nodes.dedup();

        let max_threads = search.threads_per_visit();
        let chooser = RouteChooser { problem, graph, options, targets: &sorted_nodes, max_threads };
        let choose = |traveller: usize, labels: &dyn Labels| {
            let home = problem.travellers()[traveller].home;
            Ok(TravellerRoutes { home, ways: chooser.choose(traveller, labels)? })
        };
        let travellers = match ranking {
            Some(ranking) => search.visit_each_after_ranking(ranking, &choose)?,
            None => search.visit_each(&choose)?,
        };

        let sorted_index = |&node: &u32| sorted_nodes.partition_point(|&other| other < node);
        Ok(Routes {
            graph: Some(Arc::clone(search.graph())),
            targets: memory::collect(nodes.iter().map(sorted_index))?,
            travellers,
            options: *options,
            max_threads: search.max_travellers_at_once(),
        })
    }

    fn empty(options: Options) -> Self {
        Routes { graph: None, targets: Vec::new(), travellers: Vec::new(), options, max_threads: 1 }
    }

    /// Returns what each traveller pays to meet at the place at `index` in the list of places. The
    /// result is empty if `index` is past the end of that list.
    pub fn costs(&self, index: usize) -> Vec<u64> {
        let Some(&target_index) = self.targets.get(index) else { return Vec::new() };
        self.travellers.iter().map(|traveller| traveller.cost(target_index)).collect()
    }

    /// Returns each traveller's trip to the place at `index` in the list of places. The result is
    /// empty if `index` is past the end of that list.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfMemory`] if the system has no room for the trips.
    pub fn trips(&self, index: usize) -> Result<Vec<Trip>, Error> {
        let Some(graph) = &self.graph else { return Ok(Vec::new()) };
        let Some(&target_index) = self.targets.get(index) else { return Ok(Vec::new()) };

        // Only the routes whose flights must be found again take enough time to need threads.
        let ways = self.travellers.iter().flat_map(|traveller| &traveller.ways);
        let ways_to_find = ways.clone().filter(|way| way.has_only_ends());
        let flights_to_find: usize =
            ways_to_find.map(|way| way.ends[target_index].flights as usize).sum();
        let work = flights_to_find.saturating_mul(graph.node_count());
        let threads = self.options.threads_for(work).min(self.max_threads);
        let legs_of_each_way = parallel::map(threads, ways, |way| {
            legs::of_route(graph, &self.options, way, target_index)
        });

        let mut legs_of_each_way = legs_of_each_way.into_iter();
        let mut next_way = || legs_of_each_way.next().expect("each traveller has two ways");
        let mut trips: Vec<Trip> = Vec::new();
        for traveller in &self.travellers {
            let outbound = next_way()?;
            let inbound = next_way()?;
            trips.push(Trip {
                home: traveller.home,
                cost: traveller.cost(target_index),
                outbound,
                inbound,
            });
        }
        Ok(trips)
    }
}

impl fmt::Debug for Routes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Routes").field("places", &self.targets.len()).finish_non_exhaustive()
    }
}
