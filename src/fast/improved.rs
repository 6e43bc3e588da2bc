//! The list of nodes whose labels a scan has lowered.

use bytemuck::Zeroable;

use super::adjacency::Edge;
use super::edge_list::MAX_BATCH_EDGES;
use super::queue::Entry;
use super::state::NodeState;

/// The nodes whose labels a scan has lowered, each with a cost.
///
/// While the scan runs, the cost is the node's old one. When the scan returns, only the nodes that
/// must be queued are left, each with its new cost.
#[derive(Zeroable)]
pub(super) struct Improved {
    nodes: [u32; MAX_BATCH_EDGES],
    costs: [u64; MAX_BATCH_EDGES],
    len: usize,
    /// Scratch space for a scan: the edges that it relaxes.
    pub(super) edges: [Edge; MAX_BATCH_EDGES],
    /// Scratch space for a scan: the state of the node that each of those edges leads to.
    pub(super) target_states: [NodeState; MAX_BATCH_EDGES],
}

impl Improved {
    pub(super) fn new() -> Self {
        Self::zeroed()
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Ends the list after the first `len` entries that were written.
    #[inline(always)]
    pub(super) fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    pub(super) fn nodes(&self) -> &[u32] {
        &self.nodes[..self.len]
    }

    pub(super) fn entries(&self) -> impl ExactSizeIterator<Item = Entry> {
        let costs = self.costs[..self.len].iter();
        costs.zip(self.nodes()).map(|(&cost, &node)| Entry { cost, node })
    }

    #[inline(always)]
    pub(super) fn get(&self, position: usize) -> Entry {
        Entry { cost: self.costs[position], node: self.nodes[position] }
    }

    /// Writes `entry` at `position`, which must be less than [`MAX_BATCH_EDGES`].
    ///
    /// A loop can write every candidate, and advance its position only for those that it wants to
    /// keep. That needs no branch.
    #[inline(always)]
    pub(super) fn write(&mut self, position: usize, entry: Entry) {
        // The remainder lets the compiler leave out the bounds checks.
        self.nodes[position % MAX_BATCH_EDGES] = entry.node;
        self.costs[position % MAX_BATCH_EDGES] = entry.cost;
    }
}
