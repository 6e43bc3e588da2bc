//! Numbers the nodes of a large network breadth-first, so that neighbours lie close in memory.
//!
//! That takes one walk full of cache misses, and spares every search its own.

use std::hint::select_unpredictable;

use super::adjacency::{Adjacency, Arrays, Hop};
use super::prefetch::prefetch;
use crate::Error;
use crate::buffer::Buffer;

/// How many nodes ahead the walk prefetches. More would outrun a narrow frontier.
const AHEAD: usize = 4;

pub(super) struct Renumbering {
    /// The old number of each new one, and one spare place.
    old: Buffer<u32>,
    /// One more than the new number of each old one, so that zero stands for not found yet.
    new_plus_one: Buffer<u32>,
}

impl Renumbering {
    /// The new numbers, and the `given` hops under them.
    pub(super) fn new(given: Adjacency<'_>) -> Result<(Self, Arrays), Error> {
        let nodes = given.nodes();
        let mut arrays = Arrays::zeroed(nodes, given.len())?;
        let (old, new_plus_one) = (Buffer::zeroed(nodes + 1)?, Buffer::zeroed(nodes)?);
        let mut numbers = Renumbering { old, new_plus_one };
        walk(given, &mut numbers.old, &mut numbers.new_plus_one, &mut arrays);
        Ok((numbers, arrays))
    }

    pub(super) fn old(&self, new: u32) -> u32 {
        self.old[new as usize]
    }

    pub(super) fn new_of(&self, old: u32) -> u32 {
        self.new_plus_one[old as usize] - 1
    }
}

fn walk(given: Adjacency<'_>, old: &mut [u32], new_plus_one: &mut [u32], arrays: &mut Arrays) {
    let (starts, hops) = arrays.parts();
    let (mut root, mut found, mut copied) = (0, 0, 0);
    for node in 0..given.nodes() {
        if node == found {
            // Nothing found so far leads further, so the walk starts again elsewhere.
            while new_plus_one[root] != 0 {
                root += 1;
            }
            found += 1;
            (old[node], new_plus_one[root]) = (root as u32, found as u32);
        }
        prefetch_ahead(given, &old[node..found], new_plus_one);
        for hop in given.hops(old[node]) {
            // Whether a node is new cannot be predicted, so nothing here branches on it.
            let known = new_plus_one[hop.to as usize];
            old[found] = hop.to;
            found += usize::from(known == 0);
            let number = select_unpredictable(known == 0, found as u32, known);
            new_plus_one[hop.to as usize] = number;
            hops[copied] = Hop { to: number - 1, fare: hop.fare };
            copied += 1;
        }
        starts[node + 1] = copied as u32;
    }
}

/// Asks for what the nodes near the front of `queue` will need.
#[inline(always)]
fn prefetch_ahead(given: Adjacency<'_>, queue: &[u32], new_plus_one: &[u32]) {
    given.prefetch_hops(queue[(2 * AHEAD).min(queue.len() - 1)]);
    for hop in queue.get(AHEAD).map_or(&[][..], |&node| given.hops(node)) {
        prefetch(new_plus_one, hop.to as usize);
        given.prefetch_start(hop.to);
    }
}
