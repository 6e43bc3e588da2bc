//! A search's notes on each node, packed into one word.

use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};

use crate::buffer::Buffer;
use crate::limits::MAX_COUNTRIES;

/// What a search knows of a node besides its label: in which row of the table that is, and whether
/// the node needs a scan and may have one.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct State(u32);

impl State {
    pub(super) const UNREACHED: Self = State(0);
    /// Its label improved since it was last scanned.
    const CHANGED: u32 = 1;
    /// It has had the one scan that an exact pass gives it.
    const SETTLED: u32 = 2;
    const ROW: u32 = 32;

    #[inline(always)]
    pub(super) fn in_row(row: usize) -> Self {
        State(row as u32 * Self::ROW)
    }

    /// Where its label is. Row 0 stands for all the nodes that are not reached.
    #[inline(always)]
    pub(super) fn row(self) -> usize {
        (self.0 / Self::ROW) as usize
    }

    #[inline(always)]
    pub(super) fn is_reached(self) -> bool {
        self.0 != 0
    }

    #[inline(always)]
    pub(super) fn is_changed(self) -> bool {
        self.0 & Self::CHANGED != 0
    }

    #[inline(always)]
    pub(super) fn is_due(self) -> bool {
        self.0 & (Self::CHANGED | Self::SETTLED) == Self::CHANGED
    }

    pub(super) fn any_changed(states: &[State]) -> bool {
        State(states.iter().fold(0, |all, state| all | state.0)).is_changed()
    }

    #[inline(always)]
    pub(super) fn changed(self) -> Self {
        State(self.0 | Self::CHANGED)
    }

    #[inline(always)]
    pub(super) fn scanned(self, settles: bool) -> Self {
        State((self.0 & !Self::CHANGED) | (u32::from(settles) * Self::SETTLED))
    }

    pub(super) fn unsettled(self) -> Self {
        State(self.0 & !Self::SETTLED)
    }
}

const _: () = assert!(MAX_COUNTRIES < u32::MAX / State::ROW);

/// Blank states, left by searches that stopped early.
#[derive(Default)]
pub(super) struct StatePool(Mutex<Vec<Buffer<State>>>);

impl StatePool {
    pub(super) fn take(&self) -> Option<Buffer<State>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }

    /// How many states must be zeroed before a search of `nodes` can start: none if the pool has some.
    pub(super) fn work(&self, nodes: usize) -> usize {
        if self.0.lock().unwrap_or_else(PoisonError::into_inner).is_empty() { nodes } else { 0 }
    }

    pub(super) fn put(&self, states: Buffer<State>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(states);
    }
}
