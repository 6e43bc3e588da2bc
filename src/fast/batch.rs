//! The edges that one turn of Dijkstra's loop relaxes.
//!
//! The textbook pops one node at a time. Here, the edges of many nodes are collected in a list, and
//! relaxed in one loop. The exception is a *hub*, which is a node with at least [`MIN_HUB_EDGES`]
//! edges. A hub gets one or more batches to itself. All other nodes are *ordinary*.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::adjacency::Adjacency;
use super::edge_list::{EdgeList, FULL_LIST_EDGES, MAX_BATCH_EDGES, MIN_HUB_EDGES};
use super::prefetch::Prefetch;
use super::state::NodeState;
use crate::prefetch::prefetch;

/// The node that is this far ahead in the queue is prefetched.
const PREFETCH_DISTANCE: usize = 64;

/// Up to [`MAX_BATCH_EDGES`] edges to relax together. If `hub` is set, they are some of that hub's
/// edges. Otherwise they are the edges in `list`.
pub(super) struct Batch {
    pub(super) list: EdgeList,
    pub(super) hub: Option<HubEdges>,
    pub(super) prefetch: Prefetch,
}

/// A run of consecutive edges out of a hub.
pub(super) struct HubEdges {
    pub(super) node: u32,
    /// The indices of the edges in this batch.
    pub(super) edges: Range<u32>,
    /// The index after the hub's last edge.
    end: u32,
}

impl HubEdges {
    /// Returns as many of the `remaining` edges of `node` as fit in one batch.
    fn first_of(node: u32, remaining: Range<u32>) -> Self {
        let batch_end = remaining.end.min(remaining.start + MAX_BATCH_EDGES as u32);
        HubEdges { node, edges: remaining.start..batch_end, end: remaining.end }
    }
}

/// The result of [`Batch::list_edges`].
pub(super) struct Listed {
    /// The number of nodes that can leave the queue. It includes the nodes that needed no scan.
    pub(super) node_count: usize,
    /// The next node in the queue, if it is a hub that needs a scan.
    pub(super) next_hub: Option<u32>,
}

impl Batch {
    pub(super) fn new() -> Self {
        Batch { list: EdgeList::new(), hub: None, prefetch: Prefetch::Nothing }
    }

    /// Makes this the first batch of the `edges` of `hub`.
    pub(super) fn start_hub(&mut self, hub: u32, edges: Range<u32>) {
        self.hub = Some(HubEdges::first_of(hub, edges));
    }

    /// If this batch is a hub's, and the hub has more edges, moves on to them and returns true.
    #[inline(always)]
    pub(super) fn continue_with_hub(&mut self) -> bool {
        let Some(hub) = self.hub.take() else { return false };
        let remaining = hub.edges.end..hub.end;
        if remaining.is_empty() {
            return false;
        }
        self.hub = Some(HubEdges::first_of(hub.node, remaining));
        true
    }

    /// Replaces the list with the edges of the first few `cheapest` nodes, and marks those nodes as
    /// scanned. It stops at a hub, at a full list, or at about `work_left` edges.
    ///
    /// A node can be in the queue more than once, so it may no longer need a scan. The processor
    /// cannot predict that, so the loop does not branch on it. A node that needs no scan is treated
    /// as having no edges.
    #[inline(never)]
    pub(super) fn list_edges(
        &mut self,
        adjacency: Adjacency<'_>,
        states: &mut [NodeState],
        cheapest: &[u32],
        work_left: usize,
        is_exact_pass: bool,
    ) -> Listed {
        let wanted_edges = FULL_LIST_EDGES.min(work_left);
        let prefetches = self.prefetch == Prefetch::WhenPopped;
        let mut listed_nodes = 0;
        let mut listed_edges = 0;
        let mut next_hub: Option<u32> = None;
        while listed_nodes < cheapest.len() && listed_edges < wanted_edges {
            let node = cheapest[listed_nodes];
            let state = states[node as usize];
            let edges = adjacency.edge_indices(node);
            let needs_scan = state.needs_scan();
            let degree = select_unpredictable(needs_scan, edges.end - edges.start, 0);
            if degree as usize >= MIN_HUB_EDGES {
                next_hub = Some(node);
                break;
            }
            let scanned = state.marked_scanned(is_exact_pass);
            states[node as usize] = select_unpredictable(needs_scan, scanned, state);
            if prefetches {
                adjacency.prefetch_edges(node);
                if let Some(&later_node) = cheapest.get(listed_nodes + PREFETCH_DISTANCE) {
                    adjacency.prefetch_start(later_node);
                    prefetch(states, later_node as usize);
                }
            }
            self.list.write(listed_edges, state.row(), edges.start..edges.start + degree);
            listed_nodes += 1;
            listed_edges += degree as usize;
        }
        self.list.set_len(listed_edges);
        Listed { node_count: listed_nodes, next_hub }
    }
}
