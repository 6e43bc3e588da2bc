//! The state of each node in a search, packed into one word.

use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::{Pod, Zeroable};

use crate::buffer::Buffer;
use crate::limits::MAX_COUNTRIES;

/// All that a search knows of a node besides its label.
///
/// The high bits say which row of the table holds the label. The two lowest bits are flags.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct NodeState(u32);

impl NodeState {
    /// The state of a node that has no label yet.
    pub(super) const UNREACHED: Self = NodeState(0);
    /// This flag is set if the node's label has improved since the node was last scanned.
    const CHANGED: u32 = 1;
    /// This flag is set if the node has had the one scan that an exact pass allows it.
    const SETTLED: u32 = 2;
    /// The row is stored multiplied by this, which leaves the low bits for the flags.
    const ROW_FACTOR: u32 = 32;

    /// Returns the state of a node whose label is in `row`, with no flag set.
    #[inline(always)]
    pub(super) fn in_row(row: usize) -> Self {
        NodeState(row as u32 * Self::ROW_FACTOR)
    }

    /// Returns the row of the node's label. All the nodes that are not reached share row 0.
    #[inline(always)]
    pub(super) fn row(self) -> usize {
        (self.0 / Self::ROW_FACTOR) as usize
    }

    #[inline(always)]
    pub(super) fn is_reached(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    pub(super) fn is_changed(self) -> bool {
        self.0 & Self::CHANGED != 0
    }

    /// Returns whether the node is changed, and not yet settled in this pass.
    #[inline(always)]
    pub(super) fn needs_scan(self) -> bool {
        self.0 & (Self::CHANGED | Self::SETTLED) == Self::CHANGED
    }

    pub(super) fn any_changed(states: &[NodeState]) -> bool {
        // A loop with no early exit can be vectorised.
        let all_bits = states.iter().fold(0, |bits, state| bits | state.0);
        NodeState(all_bits).is_changed()
    }

    /// Returns this state, marked as changed.
    #[inline(always)]
    pub(super) fn marked_changed(self) -> Self {
        NodeState(self.0 | Self::CHANGED)
    }

    /// Returns the state after a scan. The node is no longer changed, and an exact pass settles it.
    #[inline(always)]
    pub(super) fn marked_scanned(self, is_exact_pass: bool) -> Self {
        let settled = if is_exact_pass { Self::SETTLED } else { 0 };
        NodeState((self.0 & !Self::CHANGED) | settled)
    }

    /// Returns the state at the start of a pass, when the node may be scanned again.
    pub(super) fn marked_unsettled(self) -> Self {
        NodeState(self.0 & !Self::SETTLED)
    }
}

// Every country must have room for a row.
const _: () = assert!(MAX_COUNTRIES < u32::MAX / NodeState::ROW_FACTOR);

/// Arrays of states in which every node is unreached.
///
/// A search that stops early clears only the few states that it used, and leaves its array here.
/// The next search then need not zero a state for every node of the graph.
#[derive(Default)]
pub(super) struct StatePool(Mutex<Vec<Buffer<NodeState>>>);

impl StatePool {
    pub(super) fn take(&self) -> Option<Buffer<NodeState>> {
        self.lock().pop()
    }

    pub(super) fn put(&self, states: Buffer<NodeState>) {
        self.lock().push(states);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.lock().is_empty()
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Buffer<NodeState>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
