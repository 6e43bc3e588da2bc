//! Relaxes edges in one band of lanes. These are the solver's innermost loops.
//!
//! Edges are relaxed in three ways: as a list of the edges of many nodes, as the edges of one
//! *hub*, which is a node with many edges, and along a *chain*, where each scan improves exactly
//! one node. The *target* of an edge is the node that it leads to.
//!
//! Each way is written once, as a generic function. The macros `with_lanes!` and `vectorised!`
//! compile it for every kind of label and every instruction set, and choose one version at run
//! time.

use std::ops::Range;

use fearless_simd::{Level, Simd};

use super::adjacency::{Adjacency, Edge};
use super::edge_list::{EdgeList, MAX_BATCH_EDGES};
use super::improved::Improved;
use super::label::{Lanes, SourceLabel, with_lanes};
use super::prefetch::Prefetch;
use super::queue::Entry;
use super::simd::vectorised;
use super::state::NodeState;
use super::table::LabelTable;
use crate::prefetch::prefetch;

/// A node along a chain has up to this many edges: one onward, and one back.
const MAX_CHAIN_EDGES: usize = 2;

/// The settings of a scan. A scan does not allocate. So the caller must first use
/// [`LabelTable::prepare_rows`] to make room for the label of each node that the scan may reach for
/// the first time.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) adjacency: Adjacency<'a>,
    pub(super) simd_level: Level,
    /// The band of lanes to relax.
    pub(super) band: usize,
    /// The lane whose costs order the queue.
    pub(super) queue_lane: usize,
    /// The number of low bits of a cost that the queue ignores.
    pub(super) queue_shift: u32,
    /// Whether the scan is part of an [exact pass](super::search), which scans a node at most once.
    pub(super) is_exact: bool,
    pub(super) prefetch: Prefetch,
}

impl Scan<'_> {
    /// Relaxes the edges in `list`. Sets `improved` to the nodes that must be queued.
    ///
    /// This function makes three loops over the list: one reads the edges, one finds their targets'
    /// rows, and one lowers the labels. Each loop prefetches what the next will read.
    pub(super) fn relax_list(
        &self,
        table: &mut LabelTable<'_>,
        list: &EdgeList,
        improved: &mut Improved,
    ) {
        self.read_edges(table.states(), list, &mut improved.edges);
        with_lanes!(table.format, lanes => vectorised!(self.simd_level, simd => {
            self.lower_listed_targets(simd, lanes, table, list, improved)
        }));
        self.keep_nodes_to_queue(table, improved);
        if self.prefetch == Prefetch::WhenPushed {
            for &node in improved.nodes() {
                self.adjacency.prefetch_edges(node);
            }
        }
    }

    /// Copies the edges in `list` from the graph to `edges`.
    #[inline(never)]
    fn read_edges(
        self,
        states: &[NodeState],
        list: &EdgeList,
        edges: &mut [Edge; MAX_BATCH_EDGES],
    ) {
        for (edge, &index) in edges.iter_mut().zip(list.edge_indices()) {
            *edge = self.adjacency.edge(index);
            if self.prefetch != Prefetch::Nothing {
                prefetch(states, edge.to as usize);
            }
            if self.prefetch == Prefetch::WhenPushed {
                self.adjacency.prefetch_start(edge.to);
            }
        }
    }

    /// Lowers the label at the end of each listed edge, and records the lowered nodes in
    /// `improved`.
    ///
    /// The processor cannot predict whether a label falls, so this function does not branch on
    /// that.
    #[inline(always)]
    fn lower_listed_targets<S: Simd, L: Lanes>(
        self,
        simd: S,
        lanes: L,
        table: &mut LabelTable<'_>,
        list: &EdgeList,
        improved: &mut Improved,
    ) {
        let mut slices = table.slices(lanes);
        // The `min` lets the compiler leave out the bounds checks.
        let edge_count = list.len().min(MAX_BATCH_EDGES);
        for position in 0..edge_count {
            let target = slices.reach_without_branch(improved.edges[position].to);
            improved.target_states[position] = target;
            if self.prefetch != Prefetch::Nothing {
                lanes.prefetch(slices.labels, target.row(), self.band);
            }
            if self.prefetch == Prefetch::WhenPopped {
                lanes.prefetch(slices.labels, list.source_row(position), self.band);
            }
        }

        let mut lowered_count = 0;
        for position in 0..edge_count {
            let source = lanes.load(simd, slices.label(list.source_row(position)), self.band);
            let edge = improved.edges[position];
            let target = slices.label_mut(improved.target_states[position].row());
            let old_cost = lanes.cost(target, self.queue_lane);
            improved.write(lowered_count, Entry { cost: old_cost, node: edge.to });
            let has_fallen = source.relax(edge.fare, target);
            lowered_count += usize::from(has_fallen);
        }
        improved.set_len(lowered_count);
        table.row_count = slices.row_count;
    }

    /// Relaxes up to [`MAX_BATCH_EDGES`] edges of `hub`. Sets `improved` to the nodes that must be
    /// queued.
    pub(super) fn relax_hub(
        &self,
        table: &mut LabelTable<'_>,
        hub: u32,
        edge_indices: Range<u32>,
        improved: &mut Improved,
    ) {
        with_lanes!(table.format, lanes => vectorised!(self.simd_level, simd => {
            self.lower_hub_targets(simd, lanes, table, hub, edge_indices, improved)
        }));
        self.keep_nodes_to_queue(table, improved);
    }

    /// Lowers the label at the end of each of a hub's edges, and records the lowered nodes in
    /// `improved`.
    #[inline(always)]
    fn lower_hub_targets<S: Simd, L: Lanes>(
        self,
        simd: S,
        lanes: L,
        table: &mut LabelTable<'_>,
        hub: u32,
        edge_indices: Range<u32>,
        improved: &mut Improved,
    ) {
        let mut slices = table.slices(lanes);
        let edges = edge_indices.map(move |index| self.adjacency.edge(index));
        if self.prefetch != Prefetch::Nothing {
            for edge in edges.clone() {
                prefetch(slices.states, edge.to as usize);
            }
            for edge in edges.clone() {
                lanes.prefetch(slices.labels, slices.state(edge.to).row(), self.band);
            }
        }

        let source = lanes.load(simd, slices.label(slices.state(hub).row()), self.band);
        let mut lowered_count = 0;
        for edge in edges {
            // Most flights from a hub change nothing, so this branch is easy to predict.
            let known = slices.state(edge.to);
            if known.is_reached() && !source.may_lower(edge.fare, slices.label(known.row())) {
                continue;
            }
            let target_row = slices.reach(edge.to).row();
            let target = slices.label_mut(target_row);
            let old_cost = lanes.cost(target, self.queue_lane);
            improved.write(lowered_count, Entry { cost: old_cost, node: edge.to });
            let has_fallen = source.relax(edge.fare, target);
            lowered_count += usize::from(has_fallen);
        }
        improved.set_len(lowered_count);
        table.row_count = slices.row_count;
    }

    /// Scans the one node in `improved`, and goes on for as long as each scan improves exactly one
    /// node. The queue must be empty, so that each of those nodes would have been popped next
    /// anyway.
    ///
    /// Returns the work done, which is the number of nodes scanned plus the number of edges
    /// relaxed. No scan starts once the work reaches `max_work`. Sets `improved` to the nodes that
    /// must be queued.
    pub(super) fn follow_chain(
        &self,
        table: &mut LabelTable<'_>,
        max_work: usize,
        improved: &mut Improved,
    ) -> usize {
        // Each unit of work reaches at most one new node, which needs a prepared row.
        let max_work = max_work.min(table.spare_rows().saturating_sub(MAX_CHAIN_EDGES));
        with_lanes!(table.format, lanes => vectorised!(self.simd_level, simd => {
            self.scan_along_chain(simd, lanes, table, max_work, improved)
        }))
    }

    #[inline(always)]
    fn scan_along_chain<S: Simd, L: Lanes>(
        self,
        simd: S,
        lanes: L,
        table: &mut LabelTable<'_>,
        max_work: usize,
        improved: &mut Improved,
    ) -> usize {
        let mut slices = table.slices(lanes);
        let mut work = 0;
        // The first `lowered_count` of these are the nodes that the latest scan lowered.
        let mut lowered = [improved.get(0).node; MAX_CHAIN_EDGES];
        let mut lowered_count = 1;
        while lowered_count == 1 && work < max_work {
            let node = lowered[0];
            let edges = self.adjacency.edges(node);
            let state = slices.state(node);
            if edges.len() > MAX_CHAIN_EDGES || !state.needs_scan() {
                break;
            }
            slices.set_state(node, state.marked_scanned(self.is_exact));
            work += 1 + edges.len();
            lowered_count = 0;
            let source = lanes.load(simd, slices.label(state.row()), self.band);
            for edge in edges {
                let target = slices.reach(edge.to);
                if source.relax(edge.fare, slices.label_mut(target.row())) {
                    slices.set_state(edge.to, target.marked_changed());
                    lowered = [edge.to, lowered[0]];
                    lowered_count += 1;
                }
            }
        }

        for (position, &node) in lowered[..lowered_count].iter().enumerate() {
            let label = slices.label(slices.state(node).row());
            improved.write(position, Entry { cost: lanes.cost(label, self.queue_lane), node });
        }
        improved.set_len(lowered_count);
        table.row_count = slices.row_count;
        work
    }

    /// Marks the `improved` nodes as changed. Keeps only those that must be queued, with their new
    /// costs.
    #[inline(never)]
    fn keep_nodes_to_queue(self, table: &mut LabelTable<'_>, improved: &mut Improved) {
        with_lanes!(table.format, lanes => self.mark_and_filter(lanes, table, improved));
    }

    #[inline(always)]
    fn mark_and_filter<L: Lanes>(
        self,
        lanes: L,
        table: &mut LabelTable<'_>,
        improved: &mut Improved,
    ) {
        let mut slices = table.slices(lanes);
        let mut kept_count = 0;
        for position in 0..improved.len().min(MAX_BATCH_EDGES) {
            let Entry { cost: old_cost, node } = improved.get(position);
            let state = slices.state(node);
            slices.set_state(node, state.marked_changed());
            let cost = lanes.cost(slices.label(state.row()), self.queue_lane);
            // A node that was already changed has been queued before. The queue ignores the low
            // bits of a cost, so the node is queued again only if the higher bits differ.
            let has_new_key = (cost ^ old_cost) >> self.queue_shift != 0;
            let must_be_queued = !state.is_changed() | has_new_key;
            improved.write(kept_count, Entry { cost, node });
            kept_count += usize::from(must_be_queued);
        }
        improved.set_len(kept_count);
    }
}
