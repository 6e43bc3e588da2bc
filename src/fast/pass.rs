//! One run of Dijkstra's loop, and how it takes nodes from the queue.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::adjacency::Adjacency;
use super::edge_list::{EdgeList, HUB_EDGES, ROOM};
use super::prefetch::Prefetch;
use super::state::State;
use crate::prefetch::prefetch;

/// How many nodes ahead in the queue are prefetched.
const AHEAD: usize = 64;

pub(super) struct Pass {
    /// The bands that it relaxes.
    pub(super) bands: Range<usize>,
    /// The lane that orders it.
    pub(super) lane: usize,
    /// Whether it keeps that order exactly, and scans each node once at most.
    pub(super) is_exact: bool,
    /// It stops when the search's work comes to about this.
    pub(super) most_work: usize,
}

/// The nodes that are scanned together.
pub(super) struct Taken {
    /// How many leave the queue. Those with an unchanged label have no edges listed.
    pub(super) nodes: usize,
    /// The next node in the queue, if it is a hub that needs a scan. Its edges are not listed.
    pub(super) hub: Option<u32>,
}

impl Pass {
    /// Marks the first few of the `cheapest` nodes as scanned, and lists their edges.
    #[inline(never)]
    pub(super) fn take(
        &self,
        graph: Adjacency<'_>,
        states: &mut [State],
        cheapest: &[u32],
        work_left: usize,
        wanted: Prefetch,
        list: &mut EdgeList,
    ) -> Taken {
        let (is_exact, room) = (self.is_exact, ROOM.min(work_left));
        let prefetches = wanted == Prefetch::OnScanning;
        let (mut nodes, mut listed, mut hub) = (0, 0, None);
        while nodes < cheapest.len() && listed < room {
            let node = cheapest[nodes];
            let (state, edges) = (states[node as usize], graph.indices(node));
            let (is_due, after) = (state.is_due(), state.scanned(is_exact));
            let degree = select_unpredictable(is_due, edges.end - edges.start, 0);
            if degree as usize >= HUB_EDGES {
                hub = Some(node);
                break;
            }
            states[node as usize] = select_unpredictable(is_due, after, state);
            if prefetches {
                graph.prefetch_edges(node);
                if let Some(&later) = cheapest.get(nodes + AHEAD) {
                    graph.prefetch_start(later);
                    prefetch(states, later as usize);
                }
            }
            list.set(listed, state.row(), edges.start..edges.start + degree);
            (nodes, listed) = (nodes + 1, listed + degree as usize);
        }
        list.len = listed;
        Taken { nodes, hub }
    }
}
