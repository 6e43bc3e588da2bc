//! A table of labels as plain slices, whose addresses an inner loop can keep in registers.

use std::hint::select_unpredictable;

use super::label::Lanes;
use super::state::NodeState;

/// A view of a table in which the kind of label is known when the code is compiled.
///
/// The view has its own copy of the table's count of rows. Code that reaches new nodes through the
/// view must copy `row_count` back to the table afterwards.
pub(super) struct TableSlices<'t, L: Lanes> {
    pub(super) lanes: L,
    pub(super) states: &'t mut [NodeState],
    pub(super) node_of_row: &'t mut [u32],
    /// The labels of the rows that are in use or are prepared.
    pub(super) labels: &'t mut [L::Block],
    /// The number of rows in use.
    pub(super) row_count: usize,
}

impl<L: Lanes> TableSlices<'_, L> {
    #[inline(always)]
    pub(super) fn state(&self, node: u32) -> NodeState {
        self.states[node as usize]
    }

    #[inline(always)]
    pub(super) fn set_state(&mut self, node: u32, state: NodeState) {
        self.states[node as usize] = state;
    }

    #[inline(always)]
    pub(super) fn label(&self, row: usize) -> &[L::Block] {
        self.lanes.label(self.labels, row)
    }

    #[inline(always)]
    pub(super) fn label_mut(&mut self, row: usize) -> &mut [L::Block] {
        self.lanes.label_mut(self.labels, row)
    }

    /// Returns the state of `node`. A node that has no row yet is given the next prepared row.
    #[inline(always)]
    pub(super) fn reach(&mut self, node: u32) -> NodeState {
        if !self.state(node).is_reached() {
            self.set_state(node, NodeState::in_row(self.row_count));
            self.list_in_next_row(node);
            self.row_count += 1;
        }
        self.state(node)
    }

    /// Has the same effect as [`Self::reach`]. It is quicker where a node is as likely to be new as
    /// not, because there is no branch to predict.
    #[inline(always)]
    pub(super) fn reach_without_branch(&mut self, node: u32) -> NodeState {
        let known = self.state(node);
        let state =
            select_unpredictable(known.is_reached(), known, NodeState::in_row(self.row_count));
        self.set_state(node, state);
        // If the node is not new, the next new node overwrites this.
        self.list_in_next_row(node);
        self.row_count += usize::from(!known.is_reached());
        state
    }

    /// Records that the next row belongs to `node`, unless the list of nodes is full.
    #[inline(always)]
    fn list_in_next_row(&mut self, node: u32) {
        if let Some(slot) = self.node_of_row.get_mut(self.row_count) {
            *slot = node;
        }
    }
}
