//! A search's notes on each node, packed into one word.

use std::hint::select_unpredictable;
use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};

use crate::buffer::Buffer;
use crate::limits::MAX_COUNTRIES;

/// What a search knows of a node besides its label: in which row of the table that is, how often
/// the node has been scanned, and whether it needs another scan.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct State(u32);

impl State {
    pub(super) const UNREACHED: Self = State(0);
    const CHANGED: u32 = 1;
    const SCAN: u32 = 2;
    const ROW: u32 = 32;

    /// Where its label is. Row 0 stands for all the nodes that are not reached.
    #[inline(always)]
    pub(super) fn row(self) -> usize {
        (self.0 / Self::ROW) as usize
    }

    #[inline(always)]
    pub(super) fn scans(self) -> u32 {
        self.0 % Self::ROW / Self::SCAN
    }

    /// Whether its label improved since it was last scanned.
    #[inline(always)]
    pub(super) fn is_changed(self) -> bool {
        self.0 & Self::CHANGED != 0
    }

    #[inline(always)]
    pub(super) fn any_changed(states: &[State]) -> bool {
        State(states.iter().fold(0, |all, state| all | state.0)).is_changed()
    }

    #[inline(always)]
    pub(super) fn changed_if(self, improved: bool) -> Self {
        State(self.0 | u32::from(improved))
    }

    #[inline(always)]
    pub(super) fn scanned(self, counted: bool) -> Self {
        State((self.0 & !Self::CHANGED) + u32::from(counted) * Self::SCAN)
    }

    pub(super) fn unscanned(self) -> Self {
        State(self.0 - self.scans() * Self::SCAN)
    }

    #[inline(always)]
    pub(super) fn is_reached(self) -> bool {
        self.0 != 0
    }

    /// This state, or one with `row` if it has none. That cannot be predicted, so nothing branches.
    #[inline(always)]
    pub(super) fn or_row(self, row: usize) -> Self {
        State(select_unpredictable(self.is_reached(), self.0, row as u32 * Self::ROW))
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

    pub(super) fn put(&self, states: Buffer<State>) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(states);
    }
}
