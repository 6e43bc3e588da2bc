//! Relaxes edges, in one band of lanes.

use bytemuck::Zeroable;
use fearless_simd::Level;

use super::adjacency::{Adjacency, Edge};
use super::edge_list::{EdgeList, MOST_EDGES};
use super::label::{Lanes, Source, with_lanes};
use super::pass::Pass;
use super::prefetch::{Prefetch, prefetch};
use super::simd::vectorised;
use super::state::State;
use super::table::{Slices, Table};

/// A node along a chain has up to this many edges: one on, and one back.
const CHAIN_EDGES: usize = 2;

/// An edge on its way through a scan.
#[derive(Clone, Copy, Zeroable)]
struct Hop {
    from_row: u32,
    edge: Edge,
    /// That of the node at its end. Then what that node is queued by, and whether it is to be.
    state: State,
    cost: u64,
    is_queued: bool,
}

/// The nodes that a scan gives to the queue, the costs that they are queued by, and room to work in.
#[derive(Zeroable)]
pub(super) struct Improved {
    hops: [Hop; MOST_EDGES],
    nodes: [u32; MOST_EDGES],
    costs: [u64; MOST_EDGES],
    len: usize,
}

impl Improved {
    pub(super) fn nodes(&self) -> &[u32] {
        &self.nodes[..self.len]
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = (u64, u32)> {
        self.costs[..self.len].iter().copied().zip(self.nodes().iter().copied())
    }

    /// Becomes the nodes that the first `hops` have for the queue, and marks them as changed.
    #[inline(always)]
    fn keep_queued(&mut self, hops: usize, states: &mut [State]) {
        let mut len = 0;
        for hop in &self.hops[..hops] {
            (self.costs[len % MOST_EDGES], self.nodes[len % MOST_EDGES]) = (hop.cost, hop.edge.to);
            len += usize::from(hop.is_queued);
        }
        self.len = len;
        self.nodes()
            .iter()
            .for_each(|&node| states[node as usize] = states[node as usize].changed());
    }
}

/// Each of its three ways to scan needs rows to be ready for the nodes that it may reach.
#[derive(Clone, Copy)]
pub(super) struct Scan<'a> {
    pub(super) graph: Adjacency<'a>,
    pub(super) level: Level,
    pub(super) band: usize,
    /// The lane that nodes are queued by, and how many of its low bits the queue ignores.
    pub(super) lane: usize,
    pub(super) shift: u32,
    pub(super) prefetch: Prefetch,
}

impl Scan<'_> {
    /// Relaxes the edges in `list`.
    ///
    /// Whether a label improves cannot be predicted, so nothing here branches on it. And no step of
    /// a loop waits for the one before, so the processor takes several at a time.
    pub(super) fn list(&self, table: &mut Table<'_>, list: &EdgeList, improved: &mut Improved) {
        let Scan { graph, band, prefetch: wanted, .. } = *self;
        let hops = &mut improved.hops[..list.len];
        table.rows = with_lanes!(table.format, lanes => vectorised!(self.level, simd => {
            let (scan, graph, mut table) = (*self, graph, table.slices(lanes));
            match wanted {
                Prefetch::Nothing => {}
                Prefetch::OnQueueing => list.iter().for_each(|(_, edge)| {
                    prefetch(table.states, graph.edge(edge).to as usize);
                    graph.prefetch_start(graph.edge(edge).to);
                }),
                Prefetch::OnScanning => list.iter().for_each(|(row, edge)| {
                    prefetch(table.states, graph.edge(edge).to as usize);
                    lanes.prefetch(table.labels, row, band);
                }),
            }
            for (hop, (row, edge)) in hops.iter_mut().zip(list.iter()) {
                (hop.from_row, hop.edge) = (row as u32, graph.edge(edge));
                hop.state = table.reach_unpredictably(hop.edge.to);
                lanes.prefetch(table.labels, hop.state.row(), band);
            }
            for hop in hops.iter_mut() {
                let source = lanes.source(simd, table.label(hop.from_row as usize), band);
                scan.relax(&mut table, &source, hop);
            }
            table.rows
        }));
        improved.keep_queued(list.len, table.states_mut());
        if wanted == Prefetch::OnQueueing {
            improved.nodes().iter().for_each(|&node| graph.prefetch_edges(node));
        }
    }

    /// Relaxes up to [`MOST_EDGES`] `edges` that all start from `hub`.
    pub(super) fn hub(
        &self,
        table: &mut Table<'_>,
        hub: u32,
        edges: &[Edge],
        improved: &mut Improved,
    ) {
        let count: usize;
        (table.rows, count) = with_lanes!(table.format, lanes => vectorised!(self.level, simd => {
            let (scan, mut table, mut count) = (*self, table.slices(lanes), 0);
            if scan.prefetch != Prefetch::Nothing {
                edges.iter().for_each(|edge| prefetch(table.states, edge.to as usize));
                let rows = edges.iter().map(|edge| table.states[edge.to as usize].row());
                rows.for_each(|row| lanes.prefetch(table.labels, row, scan.band));
            }
            let source = lanes.source(simd, table.label(table.states[hub as usize].row()), scan.band);
            for &edge in edges {
                // Most flights from a hub change nothing, so a branch does well here.
                let known = table.states[edge.to as usize];
                if known.is_reached() && !source.may_lower(edge.fare, table.label(known.row())) {
                    continue;
                }
                let hop = &mut improved.hops[count % MOST_EDGES];
                (hop.edge, hop.state) = (edge, table.reach(edge.to));
                count += usize::from(scan.relax(&mut table, &source, hop));
            }
            (table.rows, count)
        }));
        improved.keep_queued(count, table.states_mut());
    }

    /// Scans the one node in `improved`, for as long as that improves just one more and the work is
    /// below `most_work`. With nothing else waiting, there is nothing to put in order. Returns the work.
    pub(super) fn chain(
        &self,
        table: &mut Table<'_>,
        pass: &Pass,
        most_work: usize,
        improved: &mut Improved,
    ) -> usize {
        let work: usize;
        (table.rows, work) = with_lanes!(table.format, lanes => vectorised!(self.level, simd => {
            let (Scan { graph, band, lane, .. }, is_exact) = (*self, pass.is_exact);
            let (mut table, mut work) = (table.slices(lanes), 0);
            let most_work = most_work.min(table.spare_rows().saturating_sub(CHAIN_EDGES));
            let (mut found, mut count) = ([improved.nodes[0]; CHAIN_EDGES], 1);
            while count == 1 && work < most_work {
                let (node, edges) = (found[0] as usize, graph.edges(found[0]));
                let scanned = table.states[node].scanned(is_exact);
                if edges.len() > CHAIN_EDGES || !table.states[node].is_due() {
                    break;
                }
                (table.states[node], work, count) = (scanned, work + 1 + edges.len(), 0);
                let source = lanes.source(simd, table.label(scanned.row()), band);
                for &Edge { to, fare } in edges {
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

    /// Lowers the label at the end of `hop` from `source`, and says whether it fell.
    #[inline(always)]
    fn relax<L: Lanes>(
        self,
        table: &mut Slices<'_, L>,
        source: &impl Source<L>,
        hop: &mut Hop,
    ) -> bool {
        let (lanes, label) = (table.lanes, table.label_mut(hop.state.row()));
        let before = lanes.cost(label, self.lane);
        let is_lower = source.relax(hop.edge.fare, label);
        hop.cost = lanes.cost(label, self.lane);
        // A node that is queued already moves only if its key fell.
        let has_moved = (hop.cost ^ before) >> self.shift != 0;
        hop.is_queued = (is_lower & !hop.state.is_changed()) | has_moved;
        is_lower
    }
}
