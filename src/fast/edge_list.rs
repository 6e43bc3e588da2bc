//! The edges out of many nodes, in one list.
//!
//! A loop over each node's few edges would end at a point that the processor cannot predict. One
//! loop over this list does not, and what it will read can be prefetched all at once.

use std::ops::Range;

use fearless_simd::{prelude::*, u32x8};

/// A node with this many edges out is a hub. Those are a long enough list by themselves.
pub(super) const HUB_EDGES: usize = 16;

/// The most edges in a list. The labels at their ends fit in the nearest cache.
pub(super) const MOST_EDGES: usize = 256;

/// Edges are written this many at a time, whether or not a node has as many.
const GROUP: usize = 8;

pub(super) struct EdgeList {
    /// The row of the label that each edge starts from.
    rows: [u32; MOST_EDGES],
    /// Each edge's index in the graph.
    edges: [u32; MOST_EDGES],
}

impl EdgeList {
    #[inline(always)]
    pub(super) fn new() -> Self {
        EdgeList { rows: [0; MOST_EDGES], edges: [0; MOST_EDGES] }
    }

    /// Whether a list of `count` edges can take any node but a hub.
    #[inline(always)]
    pub(super) fn has_room(count: usize) -> bool {
        count <= MOST_EDGES - HUB_EDGES
    }

    /// Lists the `edges` out of `row` from place `at` on. There must be room.
    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, simd: S, at: usize, row: usize, edges: Range<u32>) {
        self.set_group(simd, at, row, edges.start);
        if edges.end - edges.start > GROUP as u32 {
            self.set_group(simd, at + GROUP, row, edges.start + GROUP as u32);
        }
    }

    #[inline(always)]
    fn set_group<S: Simd>(&mut self, simd: S, at: usize, row: usize, first_edge: u32) {
        let edges = u32x8::from_fn(simd, |index| index as u32) + first_edge;
        edges.store_slice(&mut self.edges[at..][..GROUP]);
        self.rows[at..][..GROUP].fill(row as u32);
    }

    /// The row and the index of each of the first `count` edges.
    #[inline(always)]
    pub(super) fn first(&self, count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
        let listed = self.rows[..count].iter().zip(&self.edges[..count]);
        listed.map(|(&row, &edge)| (row as usize, edge as usize))
    }
}

const _: () = assert!(HUB_EDGES == 2 * GROUP);
