//! Chooses one traveller's way out and way back for each *target*, which is the node of a place
//! that the caller asked for.
//!
//! The searches in both directions start at the homes, and the search for the way back follows the
//! flights in reverse. So the *end* of a route is always its last [`Step`], at the target.

use super::bounds::{CostBounds, State};
use super::halving;
use super::query::RouteQuery;
use super::route_search::{search_unbounded, search_within};
use super::step::{self, RouteTree, Step, StepIndex};
use crate::fast::Direction::{self, Back, Out};
use crate::fast::{Graph, Labels, Options};
use crate::memory::{self, Grow};
use crate::{Error, Problem, parallel};

/// One traveller's route to each target, in one direction.
pub(super) struct ChosenRoutes {
    pub(super) direction: Direction,
    /// The nodes at which the routes may start.
    pub(super) homes: Vec<u32>,
    /// The earlier steps of the routes. Each step links to the one before it, back to a home.
    pub(super) steps: Vec<Step>,
    /// The last step of the route to each target.
    pub(super) ends: Vec<Step>,
}

impl ChosenRoutes {
    /// Returns the routes that end in `ends`. Only the steps of `tree` that they use are copied.
    fn new(query: &RouteQuery<'_>, tree: &RouteTree, mut ends: Vec<Step>) -> Result<Self, Error> {
        let is_used = mark_used_steps(tree, &ends)?;
        let mut steps: Vec<Step> = Vec::new();
        let mut new_indices: Vec<Option<StepIndex>> = memory::filled(tree.steps.len(), None)?;
        for (old_index, &step) in tree.steps.iter().enumerate() {
            if is_used[old_index] {
                let previous = step.previous.and_then(|previous| new_indices[previous.get()]);
                new_indices[old_index] = step::store(&mut steps, Step { previous, ..step })?;
            }
        }
        for end in &mut ends {
            end.previous = end.previous.and_then(|previous| new_indices[previous.get()]);
        }
        Ok(ChosenRoutes { direction: query.direction, homes: query.homes.to_vec(), steps, ends })
    }

    /// Returns whether only the last step of each route is stored. The flights must then be found
    /// by another search.
    pub(super) fn has_only_ends(&self) -> bool {
        self.steps.is_empty()
    }
}

/// Returns, for each step of `tree`, whether it is on the route to one of `ends`.
fn mark_used_steps(tree: &RouteTree, ends: &[Step]) -> Result<Vec<bool>, Error> {
    let mut is_used: Vec<bool> = memory::filled(tree.steps.len(), false)?;
    for previous in ends.iter().filter_map(|end| end.previous) {
        is_used[previous.get()] = true;
    }
    // A step is always stored after its previous step, so one backward pass marks them all.
    for (index, step) in tree.steps.iter().enumerate().rev() {
        if is_used[index]
            && let Some(previous) = step.previous
        {
            is_used[previous.get()] = true;
        }
    }
    Ok(is_used)
}

pub(super) struct RouteChooser<'a> {
    pub(super) problem: &'a Problem,
    pub(super) graph: &'a Graph,
    pub(super) options: &'a Options,
    /// The nodes of the places that were asked for, in ascending order.
    pub(super) targets: &'a [u32],
    /// The number of threads that the searches for one traveller may use.
    pub(super) max_threads: usize,
}

/// A traveller's cheapest round trips to the targets, with no limit on stopovers.
struct CheapestTrips {
    /// The cost of the round trip to each target.
    costs: Vec<u64>,
    /// Each target, paired with each number of free flights that a cheapest trip to it can use on
    /// the way out.
    ends_out: Vec<State>,
    /// Each target, paired with each number of free flights that such a trip has left for the way
    /// back.
    ends_back: Vec<State>,
}

impl RouteChooser<'_> {
    /// Returns the routes out and the routes back of `traveller`, whose least costs are `labels`.
    pub(super) fn choose(
        &self,
        traveller: usize,
        labels: &dyn Labels,
    ) -> Result<[ChosenRoutes; 2], Error> {
        let layers = self.problem.travellers()[traveller].free_flights as usize + 1;
        let homes = self.problem.homes(traveller).map(|homes| self.graph.home_nodes(homes));
        let queries = Direction::BOTH.map(|direction| RouteQuery {
            options: self.options,
            graph: self.graph,
            direction,
            homes: &homes[direction],
            layers,
            max_flights: self.graph.max_flights(self.problem).unwrap_or(u32::MAX),
            targets: self.targets,
        });
        let trees = match self.search_cheapest_routes(queries, labels)? {
            Some(trees) => trees,
            None => self.search_all_routes(queries)?,
        };

        let mut ends_out: Vec<Step> = Vec::new();
        let mut ends_back: Vec<Step> = Vec::new();
        for (target_index, &node) in self.targets.iter().enumerate() {
            let trip = best_round_trip(&trees, target_index, layers)
                .ok_or_else(|| self.no_trip_to(node))?;
            ends_out.try_push(trip.out)?;
            ends_back.try_push(trip.back)?;
        }
        Ok([
            ChosenRoutes::new(&queries[Out], &trees[Out], ends_out)?,
            ChosenRoutes::new(&queries[Back], &trees[Back], ends_back)?,
        ])
    }

    /// Searches only along the routes that `labels` show to be the cheapest. Returns `None` if the
    /// limit on stopovers rules out all such routes to some target.
    fn search_cheapest_routes(
        &self,
        queries: [RouteQuery<'_>; 2],
        labels: &dyn Labels,
    ) -> Result<Option<[RouteTree; 2]>, Error> {
        let layers = queries[Out].layers;
        let cheapest = self.cheapest_trips(labels, layers)?;
        let searches = [(queries[Out], cheapest.ends_out), (queries[Back], cheapest.ends_back)];
        let trees = parallel::try_map_pair(self.max_threads, searches, |(query, ends)| {
            let bounds =
                CostBounds::of_cheapest_routes(self.graph, labels, query.direction, layers, ends)?;
            search_within(&query, bounds)
        })?;
        for (target_index, &least_cost) in cheapest.costs.iter().enumerate() {
            let found_cost = best_round_trip(&trees, target_index, layers).map(|trip| trip.cost());
            if found_cost != Some(least_cost) {
                return Ok(None);
            }
        }
        Ok(Some(trees))
    }

    /// Searches for the cheapest routes within the limit on stopovers. They may cost more than the
    /// labels say, so this search does not use the labels.
    fn search_all_routes(&self, queries: [RouteQuery<'_>; 2]) -> Result<[RouteTree; 2], Error> {
        let RouteQuery { layers, max_flights, .. } = queries[Out];
        let work = self.graph.node_count() * layers * max_flights as usize;
        let threads = self.options.threads_for(work).min(self.max_threads);
        parallel::try_map_pair(threads, queries, |query| match search_unbounded(&query)? {
            Some(tree) => Ok(tree),
            None => halving::find_ends(&query),
        })
    }

    fn cheapest_trips(&self, labels: &dyn Labels, layers: usize) -> Result<CheapestTrips, Error> {
        let free_flights = layers - 1;
        let mut out: Vec<u64> = vec![0; layers];
        let mut back: Vec<u64> = vec![0; layers];
        let costs = memory::with_room(self.targets.len())?;
        let mut trips = CheapestTrips { costs, ends_out: Vec::new(), ends_back: Vec::new() };
        for &node in self.targets {
            labels.copy(Out, node, &mut out);
            labels.copy(Back, node, &mut back);
            let round_trip =
                |free_out: usize| out[free_out].saturating_add(back[free_flights - free_out]);
            let least_cost = (0..=free_flights).map(round_trip).fold(u64::MAX, u64::min);
            if least_cost == u64::MAX {
                return Err(self.no_trip_to(node));
            }
            trips.costs.push(least_cost);
            for free_out in 0..=free_flights {
                if round_trip(free_out) == least_cost {
                    let free_back = free_flights - free_out;
                    trips.ends_out.try_push(State { node, free_flights: free_out as u32 })?;
                    trips.ends_back.try_push(State { node, free_flights: free_back as u32 })?;
                }
            }
        }
        Ok(trips)
    }

    fn no_trip_to(&self, node: u32) -> Error {
        Error::NoRoundTrip { place: self.graph.country(node) }
    }
}

/// The ends of a route out and a route back.
#[derive(Clone, Copy)]
struct RoundTrip {
    out: Step,
    back: Step,
}

impl RoundTrip {
    fn cost(&self) -> u64 {
        self.out.cost + self.back.cost
    }

    /// Returns a key by which the best trip is the least. Of equally cheap trips, the best has the
    /// fewest flights, then the fewest free flights, and then the fewest free flights on the way
    /// out.
    fn sort_key(&self) -> (u64, u32, u32, u32) {
        let flights = self.out.flights + self.back.flights;
        let free_flights = self.out.free_flights + self.back.free_flights;
        (self.cost(), flights, free_flights, self.out.free_flights)
    }
}

/// Returns the best round trip to the target at `target_index`, over all the ways to share the free
/// flights between out and back. `layers` is the number of free flights plus one.
fn best_round_trip(
    trees: &[RouteTree; 2],
    target_index: usize,
    layers: usize,
) -> Option<RoundTrip> {
    let ends_out = &trees[Out].ends[target_index * layers..][..layers];
    let ends_back = &trees[Back].ends[target_index * layers..][..layers];
    let mut best_trip: Option<RoundTrip> = None;
    // This is the best way back that takes at most `free_back` free flights.
    let mut best_back: Option<Step> = None;
    for free_back in 0..layers {
        if let Some(back) = ends_back[free_back]
            && best_back.is_none_or(|best| (back.cost, back.flights) < (best.cost, best.flights))
        {
            best_back = Some(back);
        }
        let Some(out) = ends_out[layers - 1 - free_back] else { continue };
        let Some(back) = best_back else { continue };
        let trip = RoundTrip { out, back };
        if best_trip.is_none_or(|best| trip.sort_key() < best.sort_key()) {
            best_trip = Some(trip);
        }
    }
    best_trip
}
