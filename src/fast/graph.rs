//! The network in the form that the searches read: adjacency arrays in both directions.
//!
//! A country becomes a *node* in two steps, either of which may leave its number as it is:
//!
//! 1. If most countries have no flight, those are left out. The rest are numbered in order from 0,
//!    and this number is the country's *index*.
//! 2. If the graph is large, and a search of it has few nodes in its frontier at a time, the
//!    indices are [renumbered](super::renumber) so that neighbours lie close together in memory.

use std::sync::Arc;

use super::adjacency::{Adjacency, AdjacencyArrays, Packing};
use super::direction::Direction::{self, Out};
use super::fare_stats::FareStats;
use super::options::Options;
use super::renumber::{self, Renumbering};
use super::state::StatePool;
use super::tuning::GraphLayout;
use crate::{Error, Flight, Network, Problem, Wait, memory, parallel};

/// If the ratio of countries to edges is above this, the countries with no edge are left out.
const MAX_COUNTRIES_PER_EDGE: usize = 4;

/// A node takes about as much room in the cache as this many edges.
const EDGES_PER_CACHED_NODE: usize = 4;

/// A network's adjacency arrays, and the mapping between its countries and their nodes.
pub(crate) struct Graph {
    /// The edges for each [`Direction`]. They are the flights, and the waits as flights that cost
    /// nothing. The edges for the way back are reversed.
    edges: [AdjacencyArrays; 2],
    /// The waits alone for each [`Direction`], if the network has any.
    waits: Option<[AdjacencyArrays; 2]>,
    /// The country at each index. `None` means that every country is its own index.
    kept_countries: Option<Vec<u32>>,
    /// The mapping between indices and nodes. `None` means that they are the same.
    renumbering: Option<Renumbering>,
    pub(super) fare_stats: FareStats,
    pub(super) state_pool: StatePool,
    /// The settings that the graph was built with.
    layout: GraphLayout,
    #[cfg(test)]
    pub(super) trace: super::tests::Trace,
}

impl Graph {
    /// Returns the graph of the problem's network. The network caches it for later problems.
    pub(super) fn for_problem(problem: &Problem, options: &Options) -> Result<Arc<Self>, Error> {
        let is_usable = |graph: &Self| graph.layout == options.tuning.graph_layout;
        let build = || Self::of_whole_network(problem, options);
        let cached = problem.network().cached_or_build(is_usable, build)?;
        if problem.all_homes().all(|home| cached.node(home).is_some()) {
            return Ok(cached);
        }
        // A home has no flight, and the cached graph left it out. This problem needs its own graph.
        build()
    }

    fn of_whole_network(problem: &Problem, options: &Options) -> Result<Arc<Self>, Error> {
        let network: &Network = problem.network();
        let countries = network.countries() as usize;
        let edge_count = network.flights().len() + network.waits().len();
        if countries > MAX_COUNTRIES_PER_EDGE * edge_count {
            return Self::of_countries_in_use(network.flights(), network.waits(), problem, options);
        }
        Self::build(None, network.flights(), network.waits(), problem, options)
    }

    /// Builds a graph that has a node only for the homes and for the ends of `flights` and `waits`,
    /// so that the other countries take no memory.
    pub(super) fn of_countries_in_use(
        flights: &[Flight],
        waits: &[Wait],
        problem: &Problem,
        options: &Options,
    ) -> Result<Arc<Self>, Error> {
        let flight_ends = flights.iter().flat_map(|flight| [flight.from, flight.to]);
        let wait_ends = waits.iter().flat_map(|wait| [wait.from, wait.to]);
        let mut countries =
            memory::collect(flight_ends.chain(wait_ends).chain(problem.all_homes()))?;
        countries.sort_unstable();
        countries.dedup();

        let index = |country: u32| countries.partition_point(|&other| other < country) as u32;
        let index_flight =
            |flight: &Flight| Flight::new(index(flight.from), index(flight.to), flight.fare);
        let index_wait = |wait: &Wait| Wait::new(index(wait.from), index(wait.to));
        let flights: Vec<Flight> = memory::collect(flights.iter().map(index_flight))?;
        let waits: Vec<Wait> = memory::collect(waits.iter().map(index_wait))?;
        Self::build(Some(countries), &flights, &waits, problem, options)
    }

    /// Builds the graph of `flights` and `waits`, whose ends are indices.
    fn build(
        kept_countries: Option<Vec<u32>>,
        flights: &[Flight],
        waits: &[Wait],
        problem: &Problem,
        options: &Options,
    ) -> Result<Arc<Self>, Error> {
        let nodes = match &kept_countries {
            Some(countries) => countries.len(),
            None => problem.network().countries() as usize,
        };
        let layout = options.tuning.graph_layout;
        let fare_stats = FareStats::new(problem.network(), nodes, flights);
        let packing = if layout.packs_edges {
            Packing::new(nodes as u32 - 1, fare_stats.highest)
        } else {
            Packing::new(u32::MAX, u32::MAX)
        };
        let sorter = EdgeSorter {
            nodes,
            packing,
            threads: options.threads_for(flights.len() + waits.len()),
            prefetches: flights.len() / EDGES_PER_CACHED_NODE > options.tuning.max_cached_nodes,
        };

        let mut edges = sorter.sort(flights, waits)?;
        let mut renumbering: Option<Renumbering> = None;
        if nodes > layout.max_nodes_without_renumbering
            && renumber::is_worthwhile(edges[Out].view())?
        {
            let (numbers, renumbered_edges) = Renumbering::new(edges[Out].view())?;
            sorter.sort_into(&mut edges, &renumbered_edges);
            renumbering = Some(numbers);
        }
        let waits = sorter.sort_waits(waits, renumbering.as_ref())?;
        Ok(Arc::new(Graph {
            edges,
            waits,
            kept_countries,
            renumbering,
            fare_stats,
            state_pool: StatePool::default(),
            layout,
            #[cfg(test)]
            trace: super::tests::Trace::after_sort(sorter.prefetches, sorter.threads),
        }))
    }

    /// Returns the number of nodes.
    pub(crate) fn node_count(&self) -> usize {
        self.edges(Out).node_count()
    }

    /// Returns the number of nodes plus the number of edges, which is the work of scanning each
    /// node once.
    pub(super) fn size(&self) -> usize {
        self.node_count() + self.edges(Out).edge_count()
    }

    /// Returns the node of `country`, or `None` if the graph left that country out.
    pub(crate) fn node(&self, country: u32) -> Option<u32> {
        let index = match &self.kept_countries {
            Some(countries) => countries.binary_search(&country).ok()? as u32,
            None if (country as usize) < self.node_count() => country,
            None => return None,
        };
        match &self.renumbering {
            Some(renumbering) => Some(renumbering.new_number(index)),
            None => Some(index),
        }
    }

    /// Returns the country of `node`.
    pub(crate) fn country(&self, node: u32) -> u32 {
        match &self.renumbering {
            Some(renumbering) => self.country_at_index(renumbering.old_number(node)),
            None => self.country_at_index(node),
        }
    }

    fn country_at_index(&self, index: u32) -> u32 {
        match &self.kept_countries {
            Some(countries) => countries[index as usize],
            None => index,
        }
    }

    /// Returns the countries that have a node, in ascending order.
    pub(crate) fn countries(&self) -> impl Iterator<Item = u32> {
        (0..self.node_count() as u32).map(|index| self.country_at_index(index))
    }

    /// Returns the flights and waits that a search in `direction` follows.
    pub(crate) fn edges(&self, direction: Direction) -> Adjacency<'_> {
        self.edges[direction].view()
    }

    /// Returns only the waits that a search in `direction` follows, if the network has any.
    pub(crate) fn waits(&self, direction: Direction) -> Option<Adjacency<'_>> {
        self.waits.as_ref().map(|waits| waits[direction].view())
    }

    /// Returns the nodes of `homes`. Every home has a node.
    pub(crate) fn home_nodes(&self, homes: &[u32]) -> Vec<u32> {
        homes.iter().filter_map(|&home| self.node(home)).collect()
    }

    /// Returns a cost that is above the cost of every route of up to `flights` flights.
    pub(crate) fn ceiling_for(&self, flights: u32) -> u64 {
        u64::from(flights) * u64::from(self.fare_stats.highest) + 1
    }

    /// Returns the problem's limit on flights each way. Returns `None` if there is no limit, or if
    /// the limit allows a route through every node, and so rules out no cheapest route.
    pub(crate) fn max_flights(&self, problem: &Problem) -> Option<u32> {
        let max_flights = problem.max_stops()?.checked_add(1)?;
        let longest_route = self.node_count() - 1;
        if (max_flights as usize) < longest_route { Some(max_flights) } else { None }
    }
}

/// Sorts edges into adjacency arrays, for both directions in parallel.
struct EdgeSorter {
    nodes: usize,
    packing: Packing,
    threads: usize,
    prefetches: bool,
}

impl EdgeSorter {
    fn sort(&self, flights: &[Flight], waits: &[Wait]) -> Result<[AdjacencyArrays; 2], Error> {
        parallel::try_map_pair(self.threads, Direction::BOTH, |direction| {
            let edge_count = flights.len() + waits.len();
            let mut arrays = AdjacencyArrays::new(self.nodes, edge_count, self.packing)?;
            arrays.fill(flights, waits, direction, self.prefetches);
            Ok(arrays)
        })
    }

    /// Sorts `flights` into the existing arrays of both directions. The number of `flights` must
    /// equal the number of edges that each direction has now.
    fn sort_into(&self, both_ways: &mut [AdjacencyArrays; 2], flights: &[Flight]) {
        let tasks = both_ways.iter_mut().zip(Direction::BOTH);
        parallel::map(self.threads, tasks, |(arrays, direction)| {
            arrays.fill(flights, &[], direction, self.prefetches);
        });
    }

    /// Returns the arrays of `waits` alone, or `None` if there are no waits.
    fn sort_waits(
        &self,
        waits: &[Wait],
        renumbering: Option<&Renumbering>,
    ) -> Result<Option<[AdjacencyArrays; 2]>, Error> {
        if waits.is_empty() {
            return Ok(None);
        }
        let node = |index: u32| renumbering.map_or(index, |numbers| numbers.new_number(index));
        let between_nodes = waits.iter().map(|wait| Wait::new(node(wait.from), node(wait.to)));
        let waits: Vec<Wait> = memory::collect(between_nodes)?;
        Ok(Some(self.sort(&[], &waits)?))
    }
}
