//! The edges out of many nodes, in one list.
//!
//! A loop over each node's few edges would end at a point that the processor cannot predict. One
//! loop over this list does not, and what it will read can be prefetched all at once.

use std::ops::Range;

/// A node with at least this many edges out is a hub. It is scanned by itself, without a list.
pub(super) const HUB_EDGES: usize = 16;

/// The most edges in a list. The labels at their ends fit in the nearest cache.
pub(super) const MOST_EDGES: usize = 256;

/// A list shorter than this has room for the edges of any node that is not a hub.
pub(super) const ROOM: usize = MOST_EDGES - HUB_EDGES;

/// Edges are written this many at a time, whether or not a node has as many.
const GROUP: usize = 8;

pub(super) struct EdgeList {
    /// The row of the label that each edge starts from.
    rows: [u32; MOST_EDGES],
    /// Each edge's index in the graph.
    edges: [u32; MOST_EDGES],
    pub(super) len: usize,
}

impl EdgeList {
    pub(super) fn new() -> Self {
        EdgeList { rows: [0; MOST_EDGES], edges: [0; MOST_EDGES], len: 0 }
    }

    /// Lists the `edges` out of `row` from place `at` on. `at` must be less than [`ROOM`].
    #[inline(always)]
    pub(super) fn set(&mut self, at: usize, row: usize, edges: Range<u32>) {
        self.set_group(at, row, edges.start);
        if edges.end - edges.start > GROUP as u32 {
            self.set_group(at + GROUP, row, edges.start + GROUP as u32);
        }
    }

    #[inline(always)]
    fn set_group(&mut self, at: usize, row: usize, first_edge: u32) {
        let edges: [u32; GROUP] = std::array::from_fn(|index| first_edge + index as u32);
        self.edges[at..][..GROUP].copy_from_slice(&edges);
        self.rows[at..][..GROUP].fill(row as u32);
    }

    /// Each edge's index in the graph.
    #[inline(always)]
    pub(super) fn indices(&self) -> &[u32] {
        &self.edges[..self.len]
    }

    /// The row of the label that the edge at place `at` starts from.
    #[inline(always)]
    pub(super) fn row(&self, at: usize) -> usize {
        self.rows[at] as usize
    }
}

const _: () = assert!(HUB_EDGES == 2 * GROUP);
