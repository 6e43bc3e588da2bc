//! The search under a limit on stopovers.
//!
//! Dijkstra's order says nothing of how many flights a route has. So here the labels advance in
//! rounds, as in Bellman-Ford, and each round allows one more flight. A round scans only the nodes
//! that the round before it changed.

use std::mem;

use fearless_simd::{Level, Simd};

use super::adjacency::{Adjacency, Edge};
use super::direction::Direction;
use super::graph::Graph;
use super::label::{LabelFormat, Lanes, with_lanes};
use super::options::Options;
use super::simd::vectorised;
use super::slices::TableSlices;
use super::storage::Storage;
use super::table::LabelTable;
use crate::Error;
use crate::memory::{self, Grow};

/// A search from some homes, or to them. After r rounds, its labels hold the least costs of the
/// routes that have at most r flights.
pub(crate) struct Rounds<'a> {
    pub(super) table: LabelTable<'a>,
    direction: Direction,
    simd_level: Level,
    /// The nodes whose labels fell in the latest round.
    changed: Vec<u32>,
    /// Scratch space for a round: the nodes that it scans.
    sources: Vec<u32>,
    /// Scratch space for a round: the labels that those nodes had before it. The words are 64 bits
    /// wide only so that they are aligned for any kind of label.
    source_labels: Vec<u64>,
}

impl<'a> Rounds<'a> {
    /// Returns a search from `homes` that has taken no flight yet. It finds only the costs that are
    /// below `ceiling`.
    pub(crate) fn new(
        graph: &'a Graph,
        direction: Direction,
        homes: &[u32],
        lane_count: usize,
        ceiling: u64,
        options: &Options,
    ) -> Result<Self, Error> {
        let tuning = &options.tuning;
        let format = LabelFormat::new(lane_count, ceiling, graph.fare_stats.highest, tuning);
        let table = LabelTable::new(graph, format, homes, Storage::growing(graph)?)?;
        Self::from_table(table, direction, tuning.simd_level)
    }

    /// Returns a search that has taken no flight yet. `table` must have labels for only the homes.
    pub(super) fn from_table(
        table: LabelTable<'a>,
        direction: Direction,
        simd_level: Level,
    ) -> Result<Self, Error> {
        let homes: Vec<u32> = memory::collect(table.reached_nodes().iter().copied())?;
        let mut rounds = Rounds {
            table,
            direction,
            simd_level,
            changed: homes,
            sources: Vec::new(),
            source_labels: Vec::new(),
        };
        rounds.follow_waits()?;
        Ok(rounds)
    }

    /// Runs `flights` more rounds, or fewer if a round changes nothing.
    pub(crate) fn advance_by(&mut self, flights: u32) -> Result<(), Error> {
        for _ in 0..flights {
            if self.is_done() {
                break;
            }
            let reached_before = self.reached_nodes().len();
            self.take_one_flight()?;
            self.follow_waits()?;

            // If a newly reached node's label did not fall, every route to it so far costs at least
            // the ceiling, and the next round will not scan it. A later round may lower that label,
            // but leave too few flights to reach the nodes beyond. No label would then show that
            // the ceiling hid a route, so that fact is recorded here.
            let new_nodes = &self.reached_nodes()[reached_before..];
            if new_nodes.iter().any(|&node| !self.has_changed(node)) {
                self.table.ceiling_stopped_a_route = true;
            }
        }
        Ok(())
    }

    /// Returns whether further rounds would change nothing.
    pub(crate) fn is_done(&self) -> bool {
        self.changed.is_empty()
    }

    /// Returns whether the label of `node` fell in the latest round. Before the first round, this
    /// is true of the homes and of the nodes that they reach by waiting.
    pub(crate) fn has_changed(&self, node: u32) -> bool {
        self.table.states()[node as usize].is_changed()
    }

    /// Returns the nodes that have a label, in the order reached.
    pub(crate) fn reached_nodes(&self) -> &[u32] {
        self.table.reached_nodes()
    }

    /// Copies the label of `node` to `costs`, with `u64::MAX` where no route is known.
    pub(crate) fn copy_label(&self, node: u32, costs: &mut [u64]) {
        self.table.copy_label(node, costs);
    }

    /// Ends the search, and leaves its memory to later searches of the same graph.
    pub(crate) fn recycle(self) {
        self.table.recycle();
    }

    /// Relaxes the edges out of every changed node.
    fn take_one_flight(&mut self) -> Result<(), Error> {
        let adjacency = self.table.graph.edges(self.direction);
        with_lanes!(self.table.format, lanes => vectorised!(self.simd_level, simd => {
            self.scan_changed_nodes(simd, lanes, adjacency)
        }))
    }

    #[inline(always)]
    fn scan_changed_nodes<S: Simd, L: Lanes>(
        &mut self,
        simd: S,
        lanes: L,
        adjacency: Adjacency<'_>,
    ) -> Result<(), Error> {
        let Rounds { table, changed, sources, source_labels, .. } = self;
        mem::swap(sources, changed);
        changed.clear();
        let edge_count: usize = sources.iter().map(|&node| adjacency.degree(node)).sum();
        table.prepare_rows(edge_count)?;
        changed.make_room(edge_count.min(adjacency.node_count()))?;
        let mut slices = table.slices(lanes);

        // The round reads copies of the labels. Otherwise a route could gain two flights in one
        // round.
        let source_labels = room_for_labels(source_labels, lanes, sources.len())?;
        for (index, &node) in sources.iter().enumerate() {
            let state = slices.state(node);
            slices.set_state(node, state.marked_scanned(false));
            lanes.label_mut(source_labels, index).copy_from_slice(slices.label(state.row()));
        }
        for (index, &node) in sources.iter().enumerate() {
            for edge in adjacency.edges(node) {
                relax(simd, &mut slices, lanes.label(source_labels, index), edge, changed);
            }
        }
        table.row_count = slices.row_count;
        Ok(())
    }

    /// Spreads the changed labels along any number of waits, which do not count as flights.
    fn follow_waits(&mut self) -> Result<(), Error> {
        let Some(waits) = self.table.graph.waits(self.direction) else { return Ok(()) };
        with_lanes!(self.table.format, lanes => vectorised!(self.simd_level, simd => {
            self.relax_waits(simd, lanes, waits)
        }))
    }

    #[inline(always)]
    fn relax_waits<S: Simd, L: Lanes>(
        &mut self,
        simd: S,
        lanes: L,
        waits: Adjacency<'_>,
    ) -> Result<(), Error> {
        let mut stack: Vec<u32> = memory::collect(self.changed.iter().copied())?;
        let mut source_label: Vec<L::Block> = Vec::new();
        while let Some(node) = stack.pop() {
            let edges = waits.edges(node);
            self.table.prepare_rows(edges.len())?;
            self.changed.make_room(edges.len())?;
            let mut slices = self.table.slices(lanes);
            slices.label(slices.state(node).row()).clone_into(&mut source_label);
            for edge in edges {
                if relax(simd, &mut slices, &source_label, edge, &mut self.changed) {
                    stack.try_push(edge.to)?;
                }
            }
            self.table.row_count = slices.row_count;
        }
        Ok(())
    }
}

/// Returns room for `count` labels inside `words`, which grows if it is too short.
#[inline(always)]
fn room_for_labels<L: Lanes>(
    words: &mut Vec<u64>,
    lanes: L,
    count: usize,
) -> Result<&mut [L::Block], Error> {
    let needed_bytes = count * lanes.bytes();
    let needed_words = needed_bytes.div_ceil(size_of::<u64>());
    if needed_words > words.len() {
        words.make_room(needed_words - words.len())?;
        words.resize(needed_words, 0);
    }
    let bytes: &mut [u8] = bytemuck::cast_slice_mut(words);
    Ok(bytemuck::cast_slice_mut(&mut bytes[..needed_bytes]))
}

/// Relaxes `edge` from a node whose label is `source_label`, and returns whether its target's label
/// fell. A target that falls is added to `changed` once. `changed` must have room for it.
#[inline(always)]
fn relax<S: Simd, L: Lanes>(
    simd: S,
    slices: &mut TableSlices<'_, L>,
    source_label: &[L::Block],
    edge: Edge,
    changed: &mut Vec<u32>,
) -> bool {
    let lanes = slices.lanes;
    let state = slices.reach(edge.to);
    let target_label = slices.label_mut(state.row());
    let has_fallen = lanes.relax_all_bands(simd, source_label, edge.fare, target_label);
    if has_fallen & !state.is_changed() {
        slices.set_state(edge.to, state.marked_changed());
        changed.push(edge.to);
    }
    has_fallen
}
