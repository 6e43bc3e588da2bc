//! The network as the searches want it: adjacency arrays in both directions.
//!
//! A network too large for the cache is first pruned to what the first home can reach, and
//! renumbered breadth-first so that neighbours lie close in memory.

use std::collections::HashMap;
use std::hint::select_unpredictable;

use super::Options;
use super::adjacency::{Adjacency, Arrays, Hop};
use super::prefetch::prefetch;
use crate::buffer::Buffer;
use crate::{Flight, Problem};

/// How many nodes ahead the breadth-first search prefetches. More would outrun a narrow frontier.
const AHEAD: usize = 4;

/// The part of a network that matters to a problem. Its countries are called nodes.
pub(crate) struct Graph {
    out: Arrays,
    back: Arrays,
    /// The country of each node, and perhaps some spare room.
    countries: Buffer<u32>,
    /// The node of each traveller's home.
    pub(crate) homes: Vec<u32>,
}

impl Graph {
    /// `None` if pruning shows that the first home cannot reach another, so there is no meeting.
    pub(crate) fn new(problem: &Problem, options: &Options) -> Option<Self> {
        let network = problem.network();
        let homes: Vec<u32> = problem.travellers().iter().map(|t| t.home).collect();
        let build = |countries: usize, flights: &[Flight], homes: Vec<u32>| {
            if countries <= options.most_unpruned {
                Some(Self::whole(countries, flights, homes))
            } else {
                Self::pruned(countries, flights, &homes)
            }
        };
        let named_at_most = 2 * network.flights().len() + homes.len();
        if network.countries() as usize <= 2 * named_at_most {
            return build(network.countries() as usize, network.flights(), homes);
        }

        // Most countries have no flight. Number the others first, so no array follows the header.
        let (mut numbers, mut countries) = (HashMap::<u32, u32>::new(), Vec::<u32>::new());
        let mut number = |country: u32| {
            *numbers.entry(country).or_insert_with(|| {
                countries.push(country);
                countries.len() as u32 - 1
            })
        };
        let homes: Vec<u32> = homes.into_iter().map(&mut number).collect();
        let renumber = |f: &Flight| Flight::new(number(f.from), number(f.to), f.fare);
        let flights: Vec<Flight> = network.flights().iter().map(renumber).collect();
        let mut graph = build(countries.len(), &flights, homes)?;
        for country in graph.countries.iter_mut() {
            *country = countries[*country as usize];
        }
        Some(graph)
    }

    fn whole(nodes: usize, flights: &[Flight], homes: Vec<u32>) -> Self {
        let [mut out, mut back] = [(); 2].map(|()| Arrays::zeroed(nodes, flights.len()));
        out.sort(flights.iter().copied());
        back.sort(flights.iter().map(|f| Flight::new(f.to, f.from, f.fare)));
        Graph { out, back, countries: Buffer::Heap((0..nodes as u32).collect()), homes }
    }

    fn pruned(countries: usize, flights: &[Flight], homes: &[u32]) -> Option<Self> {
        let [mut given, mut out] = [(); 2].map(|()| Arrays::zeroed(countries, flights.len()));
        given.sort(flights.iter().copied());

        // One more than each country's node, so that zero stands for not reached yet.
        let mut node_plus_one: Buffer<u32> = Buffer::zeroed(countries);
        let mut order: Buffer<u32> = Buffer::zeroed(countries + 1);
        breadth_first(given.view(), homes[0], &mut node_plus_one, &mut order, &mut out);
        let node = |&home: &u32| node_plus_one[home as usize].checked_sub(1);
        let homes: Vec<u32> = homes.iter().map(node).collect::<Option<_>>()?;

        let mut back = given;
        back.nodes = out.nodes;
        back.sort(out.view().reversed());
        Some(Graph { out, back, countries: order, homes })
    }

    /// The country of each node.
    pub(crate) fn countries(&self) -> &[u32] {
        &self.countries[..self.out.nodes]
    }

    /// The flights as flown, then all of them reversed.
    pub(crate) fn directions(&self) -> [Adjacency<'_>; 2] {
        [self.out.view(), self.back.view()]
    }

    /// The most flights allowed each way, or `None` if no cheapest route could need more.
    pub(crate) fn most_flights(&self, problem: &Problem) -> Option<u32> {
        let flights = problem.max_stops()?.checked_add(1)?;
        ((flights as usize) < self.out.nodes - 1).then_some(flights)
    }
}

/// Copies what `root` reaches into `out`, numbered in the order found.
fn breadth_first(
    given: Adjacency<'_>,
    root: u32,
    node_plus_one: &mut [u32],
    order: &mut [u32],
    out: &mut Arrays,
) {
    let (starts, hops) = out.parts();
    (order[0], node_plus_one[root as usize]) = (root, 1);
    let (mut node, mut found, mut copied) = (0, 1, 0);
    while node < found {
        prefetch_ahead(given, &order[node..found], node_plus_one);
        for hop in given.hops(order[node] as usize) {
            // Whether a country is new cannot be predicted, so nothing here branches on it.
            let known = node_plus_one[hop.to as usize];
            order[found] = hop.to;
            found += usize::from(known == 0);
            let number = select_unpredictable(known == 0, found as u32, known);
            node_plus_one[hop.to as usize] = number;
            hops[copied] = Hop { to: number - 1, fare: hop.fare };
            copied += 1;
        }
        node += 1;
        starts[node] = copied as u32;
    }
    out.nodes = found;
}

/// Asks for what the countries near the front of `queue` will need.
#[inline(always)]
fn prefetch_ahead(given: Adjacency<'_>, queue: &[u32], node_plus_one: &[u32]) {
    given.prefetch_hops(queue[(2 * AHEAD).min(queue.len() - 1)] as usize);
    for hop in queue.get(AHEAD).map_or(&[][..], |&country| given.hops(country as usize)) {
        prefetch(node_plus_one, hop.to as usize);
        given.prefetch_start(hop.to as usize);
    }
}
