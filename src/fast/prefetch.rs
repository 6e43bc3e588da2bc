//! Chooses when a search asks for memory ahead of its use.

use super::Options;

/// When a search asks for what a node's scan will need.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Prefetch {
    Nothing,
    /// As the node joins the queue, so that it arrives while others are scanned.
    OnQueueing,
    /// As it leaves, since the cache would not keep it for so long.
    OnScanning,
}

impl Prefetch {
    /// In a graph of `nodes`, of which `waiting` are in the queue.
    #[inline(always)]
    pub(super) fn of(nodes: usize, waiting: usize, options: &Options) -> Self {
        if nodes <= options.most_cached {
            Prefetch::Nothing
        } else if waiting <= options.most_cached / 4 {
            // Each waiting node takes whole cache lines, so the cache holds fewer of them.
            Prefetch::OnQueueing
        } else {
            Prefetch::OnScanning
        }
    }
}
