//! Chooses when a search prefetches the memory that a node's scan will read.

use super::tuning::Tuning;

/// The moment at which a node's edges are prefetched.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Prefetch {
    /// Nothing is prefetched, because the whole graph fits in the cache.
    Nothing,
    /// The edges are prefetched when the node joins the queue, and arrive while it waits.
    WhenPushed,
    /// The edges are prefetched when the node leaves the queue. The queue is so long that the cache
    /// would not keep them for the whole wait.
    WhenPopped,
}

impl Prefetch {
    /// Returns the best choice for a graph of `nodes` nodes, of which `queued_nodes` are in the
    /// queue.
    #[inline(always)]
    pub(super) fn choose(nodes: usize, queued_nodes: usize, tuning: &Tuning) -> Self {
        // Each queued node takes whole cache lines, so the cache holds fewer of those.
        let max_cached_queue = tuning.max_cached_nodes / 4;
        if nodes <= tuning.max_cached_nodes {
            Prefetch::Nothing
        } else if queued_nodes <= max_cached_queue {
            Prefetch::WhenPushed
        } else {
            Prefetch::WhenPopped
        }
    }
}
