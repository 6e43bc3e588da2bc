//! The edges out of many nodes, in one list.
//!
//! A loop over one node's few edges ends at a point that the processor cannot predict. One long
//! loop over this list has no such cost, and all that it will read can be prefetched at once.

use std::ops::Range;

/// A node with at least this many edges is a hub. A hub is scanned by itself, without a list.
pub(super) const MIN_HUB_EDGES: usize = 16;

/// The most edges in a list. The labels at the ends of so many edges fit in the first-level cache.
pub(super) const MAX_BATCH_EDGES: usize = 256;

/// A list counts as full at this length. A shorter list has room for any node that is not a hub.
pub(super) const FULL_LIST_EDGES: usize = MAX_BATCH_EDGES - MIN_HUB_EDGES;

/// Edges are written in groups of this many, even for a node that has fewer, so that the write
/// needs no loop. The next node's edges overwrite the excess.
const GROUP_EDGES: usize = 8;

// Two groups must hold the edges of any node that is not a hub.
const _: () = assert!(MIN_HUB_EDGES == 2 * GROUP_EDGES);

pub(super) struct EdgeList {
    /// For each edge, the row of the label of the node that the edge leaves.
    source_rows: [u32; MAX_BATCH_EDGES],
    /// For each edge, its index in the graph.
    edge_indices: [u32; MAX_BATCH_EDGES],
    len: usize,
}

impl EdgeList {
    pub(super) fn new() -> Self {
        EdgeList { source_rows: [0; MAX_BATCH_EDGES], edge_indices: [0; MAX_BATCH_EDGES], len: 0 }
    }

    /// Writes one node's `edges` into the list, from `position` on. The node's label is in
    /// `source_row`. `position` must be less than [`FULL_LIST_EDGES`].
    #[inline(always)]
    pub(super) fn write(&mut self, position: usize, source_row: usize, edges: Range<u32>) {
        self.write_group(position, source_row, edges.start);
        if edges.end - edges.start > GROUP_EDGES as u32 {
            self.write_group(position + GROUP_EDGES, source_row, edges.start + GROUP_EDGES as u32);
        }
    }

    #[inline(always)]
    fn write_group(&mut self, position: usize, source_row: usize, first_edge: u32) {
        let indices: [u32; GROUP_EDGES] = std::array::from_fn(|offset| first_edge + offset as u32);
        self.edge_indices[position..][..GROUP_EDGES].copy_from_slice(&indices);
        self.source_rows[position..][..GROUP_EDGES].fill(source_row as u32);
    }

    /// Ends the list after the first `len` edges that were written.
    #[inline(always)]
    pub(super) fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns each listed edge's index in the graph.
    #[inline(always)]
    pub(super) fn edge_indices(&self) -> &[u32] {
        &self.edge_indices[..self.len]
    }

    /// Returns the row of the label of the node that the edge at `position` leaves.
    #[inline(always)]
    pub(super) fn source_row(&self, position: usize) -> usize {
        self.source_rows[position] as usize
    }
}
