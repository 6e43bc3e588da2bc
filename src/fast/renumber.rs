//! Numbers the nodes of a long, narrow network breadth-first, so that neighbours lie close in memory.
//!
//! A search with a wide frontier waits for many cache misses at once, and needs no such help. One
//! with a narrow frontier waits for each in turn. Renumbering takes one walk full of those misses,
//! and spares every search its own.

use std::collections::VecDeque;
use std::hint::select_unpredictable;
use std::mem;

use super::adjacency::Adjacency;
use crate::buffer::Buffer;
use crate::prefetch::prefetch;
use crate::{Error, Flight, memory};

/// How many nodes are walked to decide whether renumbering pays.
const SAMPLE: usize = 1 << 12;
/// A network is narrow if that walk's frontier never has more nodes than this.
const NARROW: usize = 96;

/// Numbers that differ by less than this are close already.
const NEAR: u32 = 256;

pub(super) struct Renumbering {
    /// The old number of each new one, and one spare place.
    old: Buffer<u32>,
    /// One more than the new number of each old one, so that zero stands for not found yet.
    new_plus_one: Buffer<u32>,
}

impl Renumbering {
    /// The new numbers, and the `given` edges as flights between the renumbered nodes.
    pub(super) fn new(given: Adjacency<'_>) -> Result<(Self, Buffer<Flight>), Error> {
        let nodes = given.nodes();
        let mut flights = Buffer::zeroed(given.len())?;
        let (old, new_plus_one) = (Buffer::zeroed(nodes + 1)?, Buffer::zeroed(nodes)?);
        let mut numbers = Renumbering { old, new_plus_one };
        walk(given, &mut numbers.old, &mut numbers.new_plus_one, &mut flights);
        Ok((numbers, flights))
    }

    pub(super) fn old(&self, new: u32) -> u32 {
        self.old[new as usize]
    }

    pub(super) fn new_of(&self, old: u32) -> u32 {
        self.new_plus_one[old as usize] - 1
    }
}

/// Whether the start of the walk suggests that renumbering will pay: its frontier is narrow, and
/// most of its steps are between distant numbers.
pub(super) fn pays(given: Adjacency<'_>) -> Result<bool, Error> {
    let mut is_found: Vec<bool> = memory::filled(given.nodes(), false)?;
    let mut frontier: VecDeque<u32> = VecDeque::new();
    let mut find = |node: &u32| !mem::replace(&mut is_found[*node as usize], true);
    let (mut roots, mut last, mut near_steps) = (0..given.nodes() as u32, 0, 0);
    for _ in 0..SAMPLE {
        let Some(node) = frontier.pop_front().or_else(|| roots.find(&mut find)) else { break };
        frontier.extend(given.edges(node).map(|edge| edge.to).filter(&mut find).take(NARROW + 1));
        near_steps += usize::from(node.abs_diff(mem::replace(&mut last, node)) < NEAR);
        if frontier.len() > NARROW || near_steps > SAMPLE / 2 {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A breadth-first search, a level at a time. Each of its two loops prefetches for the other.
fn walk(given: Adjacency<'_>, old: &mut [u32], new_plus_one: &mut [u32], flights: &mut [Flight]) {
    let (mut root, mut done, mut found, mut copied) = (0, 0, 0, 0);
    while done < given.nodes() {
        if done == found {
            // Nothing found so far leads further, so the walk starts again elsewhere.
            while new_plus_one[root] != 0 {
                root += 1;
            }
            found += 1;
            (old[done], new_plus_one[root]) = (root as u32, found as u32);
        }
        // Copy the level's edges.
        let first = copied;
        for (node, &old) in (done as u32..).zip(&old[done..found]) {
            for edge in given.edges(old) {
                prefetch(new_plus_one, edge.to as usize);
                given.prefetch_start(edge.to);
                flights[copied] = Flight::new(node, edge.to, edge.fare);
                copied += 1;
            }
        }
        done = found;
        // Number their targets. Whether one is new cannot be predicted, so nothing branches on it.
        for Flight { to, .. } in &mut flights[first..copied] {
            given.prefetch_edges(*to);
            let known = new_plus_one[*to as usize];
            old[found] = *to;
            found += usize::from(known == 0);
            let number = select_unpredictable(known == 0, found as u32, known);
            (new_plus_one[*to as usize], *to) = (number, number - 1);
        }
    }
}
