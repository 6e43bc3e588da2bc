//! The network as the searches want it: adjacency arrays in both directions, built once.

use std::sync::Arc;

use super::Options;
use super::adjacency::{Adjacency, Arrays, Packing};
use super::direction::Direction::{self, Out};
use super::fares::Fares;
use super::options::Layout;
use super::renumber::{self, Renumbering};
use super::state::StatePool;
use crate::{Error, Flight, Network, Problem, Wait, memory, parallel};

/// A network's countries, called nodes here, and what joins them. Each pair of arrays is for the
/// way out, then for the way back, on which everything is reversed.
pub(crate) struct Graph {
    /// The flights, and the waits as flights that cost nothing.
    edges: [Arrays; 2],
    /// The waits alone, if there are any.
    waits: Option<[Arrays; 2]>,
    /// The countries that have a node, in order, unless all do.
    named: Option<Vec<u32>>,
    /// Maps a country, or its index in `named`, to its node. `None` if they are the same.
    renumbering: Option<Renumbering>,
    pub(super) fares: Fares,
    pub(super) pool: StatePool,
    /// The options that it was built with.
    layout: Layout,
    #[cfg(test)]
    pub(super) notes: super::tests::Notes,
}

impl Graph {
    /// The graph that is cached in the network. If it lacks a home, a new graph is built instead.
    pub(super) fn of(problem: &Problem, options: &Options) -> Result<Arc<Self>, Error> {
        let network = problem.network();
        let is_usable = |graph: &Self| graph.layout == options.layout;
        let graph = network.prepared(is_usable, || Self::new(network, problem, options))?;
        if problem.all_homes().all(|home| graph.node(home).is_some()) {
            return Ok(graph);
        }
        Self::new(network, problem, options)
    }

    fn new(network: &Network, problem: &Problem, options: &Options) -> Result<Arc<Self>, Error> {
        let (countries, flights) = (network.countries() as usize, network.flights());
        if countries <= 4 * (flights.len() + network.waits().len()) {
            return Self::build(None, countries, flights, network.waits(), problem, options);
        }
        Self::of_named(flights, network.waits(), problem, options)
    }

    /// Gives a node only to the homes and the countries with a flight or a wait, so that the others
    /// take no memory.
    pub(super) fn of_named(
        flights: &[Flight],
        waits: &[Wait],
        problem: &Problem,
        options: &Options,
    ) -> Result<Arc<Self>, Error> {
        let ends = flights.iter().flat_map(|flight| [flight.from, flight.to]);
        let ends = ends.chain(waits.iter().flat_map(|wait| [wait.from, wait.to]));
        let mut named: Vec<u32> = memory::collect(ends.chain(problem.all_homes()))?;
        named.sort_unstable();
        named.dedup();
        let node = |country: u32| named.partition_point(|&other| other < country) as u32;
        let flights = flights.iter().map(|f| Flight::new(node(f.from), node(f.to), f.fare));
        let waits = waits.iter().map(|wait| Wait::new(node(wait.from), node(wait.to)));
        let (flights, waits, nodes) =
            (memory::collect(flights)?, memory::collect(waits)?, named.len());
        Self::build(Some(named), nodes, &flights, &waits, problem, options)
    }

    fn build(
        named: Option<Vec<u32>>,
        nodes: usize,
        flights: &[Flight],
        waits: &[Wait],
        problem: &Problem,
        options: &Options,
    ) -> Result<Arc<Self>, Error> {
        let (threads, layout) = (options.threads_for(flights.len() + waits.len()), options.layout);
        let fares = Fares::new(problem.network(), nodes, flights);
        let packing = match layout.packs_edges {
            true => Packing::new(nodes as u32 - 1, fares.highest),
            false => Packing::new(u32::MAX, u32::MAX),
        };
        // A node is about as large in the cache as four edges.
        let prefetches = flights.len() / 4 > options.most_cached;
        let both_ways = |flights: &[Flight], waits: &[Wait]| -> Result<[Arrays; 2], Error> {
            let sort = |direction: Direction| -> Result<Arrays, Error> {
                let mut arrays = Arrays::new(nodes, flights.len() + waits.len(), packing)?;
                arrays.fill((flights, waits), direction, prefetches);
                Ok(arrays)
            };
            let mut ways = parallel::map(threads, Direction::BOTH, sort);
            Ok([ways.remove(0)?, ways.remove(0)?])
        };
        let (mut edges, mut renumbering) = (both_ways(flights, waits)?, None);
        if nodes > layout.most_nodes_as_given && renumber::pays(edges[Out].view())? {
            let (numbers, flights) = Renumbering::new(edges[Out].view())?;
            parallel::map(threads, edges.iter_mut().zip(Direction::BOTH), |(arrays, direction)| {
                arrays.fill((&flights, &[]), direction, prefetches);
            });
            renumbering = Some(numbers);
        }
        let node = |old: u32| renumbering.as_ref().map_or(old, |numbers| numbers.new_of(old));
        let waits: Vec<Wait> =
            memory::collect(waits.iter().map(|wait| Wait::new(node(wait.from), node(wait.to))))?;
        let waits = (!waits.is_empty()).then(|| both_ways(&[], &waits)).transpose()?;
        Ok(Arc::new(Graph {
            edges,
            waits,
            named,
            renumbering,
            fares,
            pool: StatePool::default(),
            layout,
            #[cfg(test)]
            notes: super::tests::Notes::of_sort(prefetches, threads),
        }))
    }

    pub(crate) fn nodes(&self) -> usize {
        self.edges(Out).nodes()
    }

    /// The nodes and the edges of one way together: the work of scanning each node once.
    pub(super) fn size(&self) -> usize {
        self.nodes() + self.edges(Out).len()
    }

    /// `None` only if the country has no flight.
    pub(crate) fn node(&self, country: u32) -> Option<u32> {
        let rank = match &self.named {
            Some(named) => named.binary_search(&country).ok()? as u32,
            None => ((country as usize) < self.nodes()).then_some(country)?,
        };
        Some(self.renumbering.as_ref().map_or(rank, |numbers| numbers.new_of(rank)))
    }

    pub(crate) fn country(&self, node: u32) -> u32 {
        let rank = self.renumbering.as_ref().map_or(node, |numbers| numbers.old(node));
        self.named.as_ref().map_or(rank, |named| named[rank as usize])
    }

    /// The countries that have a node, in order.
    pub(crate) fn countries(&self) -> impl Iterator<Item = u32> {
        (0..self.nodes()).map(|rank| self.named.as_ref().map_or(rank as u32, |named| named[rank]))
    }

    /// The flights and waits that a search in `direction` follows.
    pub(crate) fn edges(&self, direction: Direction) -> Adjacency<'_> {
        self.edges[direction].view()
    }

    pub(crate) fn waits(&self, direction: Direction) -> Option<Adjacency<'_>> {
        self.waits.as_ref().map(|waits| waits[direction].view())
    }

    /// The nodes of `countries`, which are homes.
    pub(crate) fn homes(&self, countries: &[u32]) -> Vec<u32> {
        countries.iter().filter_map(|&country| self.node(country)).collect()
    }

    /// No route of up to `flights` costs as much as this.
    pub(crate) fn ceiling_for(&self, flights: u32) -> u64 {
        u64::from(flights) * u64::from(self.fares.highest) + 1
    }

    /// The most flights allowed each way, or `None` if no cheapest route could need more.
    pub(crate) fn most_flights(&self, problem: &Problem) -> Option<u32> {
        let flights = problem.max_stops()?.checked_add(1)?;
        ((flights as usize) < self.nodes() - 1).then_some(flights)
    }
}
