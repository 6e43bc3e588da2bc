//! Relaxes edges, in one band of lanes.

use std::ops::Range;

use bytemuck::Zeroable;
use fearless_simd::Level;

use super::adjacency::{Adjacency, Edge};
use super::edge_list::{EdgeList, MOST_EDGES};
use super::label::{Lanes, Source, with_lanes};
use super::pass::Pass;
use super::prefetch::Prefetch;
use super::simd::vectorised;
use super::state::State;
use super::table::Table;
use crate::prefetch::prefetch;

/// A node along a chain has up to this many edges: one on, and one back.
const CHAIN_EDGES: usize = 2;

/// The nodes whose labels a scan has lowered, with their old costs. [`Scan::keep_queued`] then
/// leaves only the nodes that must be queued, with their new costs.
#[derive(Zeroable)]
pub(super) struct Improved {
    nodes: [u32; MOST_EDGES],
    costs: [u64; MOST_EDGES],
    len: usize,
    /// Working space: the listed edges, and the state of each edge's target.
    edges: [Edge; MOST_EDGES],
    targets: [State; MOST_EDGES],
}

impl Improved {
    pub(super) fn nodes(&self) -> &[u32] {
        &self.nodes[..self.len]
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (u64, u32)> {
        self.costs[..self.len].iter().copied().zip(self.nodes().iter().copied())
    }

    /// Writes place `at`. A loop keeps that entry by moving on, or overwrites it, without a branch.
    #[inline(always)]
    fn set(&mut self, at: usize, node: u32, cost: u64) {
        (self.nodes[at % MOST_EDGES], self.costs[at % MOST_EDGES]) = (node, cost);
    }
}

/// The three ways to scan. Before each, the table must have a row ready for every new target.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) graph: Adjacency<'a>,
    pub(super) level: Level,
    pub(super) band: usize,
    /// The lane that nodes are queued by.
    pub(super) lane: usize,
    /// How many low bits of that lane the queue ignores.
    pub(super) shift: u32,
    pub(super) prefetch: Prefetch,
}

impl Scan<'_> {
    /// Relaxes the edges in `list`, in three loops. Each prefetches what the next will read.
    ///
    /// Whether a label improves cannot be predicted, so nothing here branches on it.
    pub(super) fn list(&self, table: &mut Table<'_>, list: &EdgeList, improved: &mut Improved) {
        self.load_edges(table.states(), list, &mut improved.edges);
        (table.rows, improved.len) = with_lanes!(table.format, lanes => vectorised!(self.level, simd => {
            let (scan, mut table, mut count) = (*self, table.slices(lanes), 0);
            for index in 0..list.len.min(MOST_EDGES) {
                let target = table.reach_unpredictably(improved.edges[index].to);
                improved.targets[index] = target;
                if scan.prefetch != Prefetch::Nothing {
                    lanes.prefetch(table.labels, target.row(), scan.band);
                }
                if scan.prefetch == Prefetch::OnScanning {
                    lanes.prefetch(table.labels, list.row(index), scan.band);
                }
            }
            for index in 0..list.len.min(MOST_EDGES) {
                let source = lanes.source(simd, table.label(list.row(index)), scan.band);
                let Edge { to, fare } = improved.edges[index];
                let label = table.label_mut(improved.targets[index].row());
                improved.set(count, to, lanes.cost(label, scan.lane));
                count += usize::from(source.relax(fare, label));
            }
            (table.rows, count)
        }));
        self.keep_queued(table, improved);
        if self.prefetch == Prefetch::OnQueueing {
            improved.nodes().iter().for_each(|&node| self.graph.prefetch_edges(node));
        }
    }

    /// Reads the edges in `list` from the graph.
    #[inline(never)]
    fn load_edges(self, states: &[State], list: &EdgeList, edges: &mut [Edge; MOST_EDGES]) {
        for (edge, &index) in edges.iter_mut().zip(list.indices()) {
            *edge = self.graph.edge(index);
            if self.prefetch != Prefetch::Nothing {
                prefetch(states, edge.to as usize);
            }
            if self.prefetch == Prefetch::OnQueueing {
                self.graph.prefetch_start(edge.to);
            }
        }
    }

    /// Relaxes up to [`MOST_EDGES`] edges that all start from `hub`.
    pub(super) fn hub(
        &self,
        table: &mut Table<'_>,
        hub: u32,
        indices: Range<u32>,
        improved: &mut Improved,
    ) {
        (table.rows, improved.len) = with_lanes!(table.format, lanes => vectorised!(self.level, simd => {
            let (scan, mut table, mut count) = (*self, table.slices(lanes), 0);
            let edges = indices.map(move |index| scan.graph.edge(index));
            if scan.prefetch != Prefetch::Nothing {
                edges.clone().for_each(|edge| prefetch(table.states, edge.to as usize));
                let rows = edges.clone().map(|edge| table.states[edge.to as usize].row());
                rows.for_each(|row| lanes.prefetch(table.labels, row, scan.band));
            }
            let source = lanes.source(simd, table.label(table.states[hub as usize].row()), scan.band);
            for edge in edges {
                // Most flights from a hub change nothing, so a branch does well here.
                let known = table.states[edge.to as usize];
                if known.is_reached() && !source.may_lower(edge.fare, table.label(known.row())) {
                    continue;
                }
                let target = table.reach(edge.to);
                let label = table.label_mut(target.row());
                improved.set(count, edge.to, lanes.cost(label, scan.lane));
                count += usize::from(source.relax(edge.fare, label));
            }
            (table.rows, count)
        }));
        self.keep_queued(table, improved);
    }

    /// Follows a chain from the one node in `improved`, without the queue, which must be empty. It
    /// goes on while each scan improves exactly one node, up to `most_work`. Returns the work done.
    pub(super) fn chain(
        &self,
        table: &mut Table<'_>,
        pass: &Pass,
        most_work: usize,
        improved: &mut Improved,
    ) -> usize {
        let most_work = most_work.min(table.spare_rows().saturating_sub(CHAIN_EDGES));
        let work: usize;
        (table.rows, work) = with_lanes!(table.format, lanes => vectorised!(self.level, simd => {
            let (Scan { graph, band, lane, .. }, is_exact) = (*self, pass.is_exact);
            let (mut table, mut work) = (table.slices(lanes), 0);
            let (mut found, mut count) = ([improved.nodes[0]; CHAIN_EDGES], 1);
            while count == 1 && work < most_work {
                let (node, edges) = (found[0] as usize, graph.edges(found[0]));
                let scanned = table.states[node].scanned(is_exact);
                if edges.len() > CHAIN_EDGES || !table.states[node].is_due() {
                    break;
                }
                (table.states[node], work, count) = (scanned, work + 1 + edges.len(), 0);
                let source = lanes.source(simd, table.label(scanned.row()), band);
                for Edge { to, fare } in edges {
                    let state = table.reach(to);
                    if source.relax(fare, table.label_mut(state.row())) {
                        table.states[to as usize] = state.changed();
                        (found, count) = ([to, found[0]], count + 1);
                    }
                }
            }
            for (at, &node) in found[..count].iter().enumerate() {
                let label = table.label(table.states[node as usize].row());
                (improved.costs[at], improved.nodes[at]) = (lanes.cost(label, lane), node);
            }
            improved.len = count;
            (table.rows, work)
        }));
        work
    }

    /// Marks the `improved` nodes as changed, and keeps those that must be queued.
    #[inline(never)]
    fn keep_queued(self, table: &mut Table<'_>, improved: &mut Improved) {
        improved.len = with_lanes!(table.format, lanes => {
            let (table, mut count) = (table.slices(lanes), 0);
            for index in 0..improved.len.min(MOST_EDGES) {
                let (node, before) = (improved.nodes[index], improved.costs[index]);
                let state = table.states[node as usize];
                table.states[node as usize] = state.changed();
                let cost = lanes.cost(table.label(state.row()), self.lane);
                // A changed node is in the queue already, and is queued again only if its key fell.
                let has_moved = (cost ^ before) >> self.shift != 0;
                improved.set(count, node, cost);
                count += usize::from(!state.is_changed() | has_moved);
            }
            count
        });
    }
}
