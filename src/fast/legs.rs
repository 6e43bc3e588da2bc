//! The flights out of many nodes, in one list.
//!
//! A loop over each node's few flights would end at a point that the processor cannot predict. One
//! loop over this list does not, and what it will read can be prefetched all at once.

use std::ops::Range;

use fearless_simd::{prelude::*, u32x8};

/// A node with this many flights out is a hub. Those flights are a long enough list by themselves.
pub(super) const HUB_FLIGHTS: usize = 16;

/// The most legs in a list. The labels at their ends fit in the nearest cache.
pub(super) const MOST_LEGS: usize = 256;

/// Legs are written this many at a time, whether or not a node has as many.
const GROUP: usize = 8;

pub(super) struct Legs {
    /// The row of the label that each leg starts from.
    rows: [u32; MOST_LEGS],
    /// The index of each leg's hop.
    hops: [u32; MOST_LEGS],
}

impl Legs {
    #[inline(always)]
    pub(super) fn new() -> Self {
        Legs { rows: [0; MOST_LEGS], hops: [0; MOST_LEGS] }
    }

    /// Whether a list of `count` legs can take any node but a hub.
    #[inline(always)]
    pub(super) fn has_room(count: usize) -> bool {
        count <= MOST_LEGS - HUB_FLIGHTS
    }

    /// Lists the `hops` out of `row` from place `at` on. There must be room.
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, simd: S, at: usize, row: usize, hops: Range<u32>) {
        self.set_group(simd, at, row, hops.start);
        if hops.end - hops.start > GROUP as u32 {
            self.set_group(simd, at + GROUP, row, hops.start + GROUP as u32);
        }
    }

    #[inline(always)]
    fn set_group<S: Simd>(&mut self, simd: S, at: usize, row: usize, first_hop: u32) {
        let hops = u32x8::from_fn(simd, |index| index as u32) + first_hop;
        hops.store_slice(&mut self.hops[at..][..GROUP]);
        self.rows[at..][..GROUP].fill(row as u32);
    }

    /// The row and the hop of each of the first `count` legs.
    #[inline(always)]
    pub(super) fn first(&self, count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let legs = self.rows[..count].iter().zip(&self.hops[..count]);
        legs.map(|(&row, &hop)| (row as usize, hop as usize))
    }
}

const _: () = assert!(HUB_FLIGHTS == 2 * GROUP);
