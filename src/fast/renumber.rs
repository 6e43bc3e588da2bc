//! Renumbers the nodes of a long, narrow network in breadth-first order, so that neighbours lie
//! close together in memory.
//!
//! A search with a wide frontier loads many nodes at once, so its cache misses overlap and it needs
//! no such help. A search with a narrow frontier waits for each miss in turn. Renumbering pays for
//! those misses once, so that later searches avoid them.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::adjacency::Adjacency;
use crate::buffer::Buffer;
use crate::prefetch::prefetch;
use crate::{Error, Flight, memory};

/// This many nodes are visited to decide whether renumbering is worthwhile.
const SAMPLE_NODES: usize = 1 << 12;

/// A network is narrow if the frontier of that sample never has more nodes than this.
const MAX_NARROW_FRONTIER: usize = 96;

/// Two nodes whose numbers differ by less than this are close in memory already.
const NEAR_DISTANCE: u32 = 256;

/// The mapping between the old and the new numbers of the nodes.
pub(super) struct Renumbering {
    /// The old number for each new number. There is one spare slot at the end, because
    /// `number_breadth_first` writes to the next free slot even after every node has a number.
    old_numbers: Buffer<u32>,
    /// One more than the new number for each old number. Zero means that the node is not found yet.
    new_numbers_plus_one: Buffer<u32>,
}

impl Renumbering {
    /// Returns the new numbers, and the edges of `graph` as flights between the renumbered nodes.
    pub(super) fn new(graph: Adjacency<'_>) -> Result<(Self, Buffer<Flight>), Error> {
        let mut flights: Buffer<Flight> = Buffer::zeroed(graph.edge_count())?;
        let mut old_numbers: Buffer<u32> = Buffer::zeroed(graph.node_count() + 1)?;
        let mut new_numbers_plus_one: Buffer<u32> = Buffer::zeroed(graph.node_count())?;
        number_breadth_first(graph, &mut old_numbers, &mut new_numbers_plus_one, &mut flights);
        Ok((Renumbering { old_numbers, new_numbers_plus_one }, flights))
    }

    pub(super) fn old_number(&self, new_number: u32) -> u32 {
        self.old_numbers[new_number as usize]
    }

    pub(super) fn new_number(&self, old_number: u32) -> u32 {
        self.new_numbers_plus_one[old_number as usize] - 1
    }
}

/// Runs the start of a breadth-first search, as a sample. Returns false if the frontier grows wide,
/// or if more than half of `SAMPLE_NODES` nodes lie close in memory to the node that was visited
/// just before them. Otherwise renumbering is worthwhile.
pub(super) fn is_worthwhile(graph: Adjacency<'_>) -> Result<bool, Error> {
    let mut is_found: Vec<bool> = memory::filled(graph.node_count(), false)?;
    let mut frontier: VecDeque<u32> = VecDeque::new();
    let mut roots = 0..graph.node_count() as u32;
    let mut previous_node = 0;
    let mut near_visits = 0;
    for _ in 0..SAMPLE_NODES {
        // When the frontier runs out, the search starts again from a node that it has not found.
        let next_node =
            frontier.pop_front().or_else(|| roots.find(|&root| !is_found[root as usize]));
        let Some(node) = next_node else { break };
        is_found[node as usize] = true;

        for edge in graph.edges(node) {
            if !is_found[edge.to as usize] {
                is_found[edge.to as usize] = true;
                frontier.push_back(edge.to);
            }
            if frontier.len() > MAX_NARROW_FRONTIER {
                return Ok(false);
            }
        }

        if node.abs_diff(previous_node) < NEAR_DISTANCE {
            near_visits += 1;
        }
        if near_visits > SAMPLE_NODES / 2 {
            return Ok(false);
        }
        previous_node = node;
    }
    Ok(true)
}

/// Numbers the nodes in the order in which a breadth-first search finds them. It also copies each
/// edge to `flights`, with the new numbers at both ends.
///
/// The search takes one level at a time, in two loops. Each loop prefetches for the other.
fn number_breadth_first(
    graph: Adjacency<'_>,
    old_numbers: &mut [u32],
    new_numbers_plus_one: &mut [u32],
    flights: &mut [Flight],
) {
    let mut next_root = 0;
    // The current level is the nodes with the new numbers `expanded_nodes..found_nodes`.
    let mut expanded_nodes = 0;
    let mut found_nodes = 0;
    let mut copied_edges = 0;
    while expanded_nodes < graph.node_count() {
        if expanded_nodes == found_nodes {
            // The level is empty, so the search starts again from a node that it has not found.
            while new_numbers_plus_one[next_root] != 0 {
                next_root += 1;
            }
            old_numbers[found_nodes] = next_root as u32;
            found_nodes += 1;
            new_numbers_plus_one[next_root] = found_nodes as u32;
        }

        // The first loop copies the level's edges. Their targets keep their old numbers for now.
        let first_edge = copied_edges;
        let level = &old_numbers[expanded_nodes..found_nodes];
        for (new_number, &old_number) in (expanded_nodes as u32..).zip(level) {
            for edge in graph.edges(old_number) {
                prefetch(new_numbers_plus_one, edge.to as usize);
                graph.prefetch_start(edge.to);
                flights[copied_edges] = Flight::new(new_number, edge.to, edge.fare);
                copied_edges += 1;
            }
        }
        expanded_nodes = found_nodes;

        // The second loop numbers the targets. The processor cannot predict whether a target is
        // new, so the loop does not branch on that. Every target is written to the next free slot
        // of `old_numbers`. If the target is not new, the slot stays free and is overwritten.
        for flight in &mut flights[first_edge..copied_edges] {
            let target = flight.to;
            graph.prefetch_edges(target);
            let known_plus_one = new_numbers_plus_one[target as usize];
            let is_new = known_plus_one == 0;
            old_numbers[found_nodes] = target;
            found_nodes += usize::from(is_new);
            let number_plus_one = select_unpredictable(is_new, found_nodes as u32, known_plus_one);
            new_numbers_plus_one[target as usize] = number_plus_one;
            flight.to = number_plus_one - 1;
        }
    }
}
