//! The search under a limit on stopovers.
//!
//! Dijkstra's order says nothing of how many flights a cost took. Here the same labels advance in
//! rounds instead, one flight a round, and each round scans only the nodes that the last changed.

use std::mem;

use fearless_simd::{Level, Simd};

use super::Options;
use super::adjacency::{Adjacency, Edge};
use super::direction::Direction;
use super::graph::Graph;
use super::label::{Format, Lanes, with_lanes};
use super::simd::vectorised;
use super::table::{Slices, Storage, Table};
use crate::Error;
use crate::memory::{self, Grow};

/// The least costs from some homes, or to them, in as many flights as there have been rounds.
pub(crate) struct Rounds<'a> {
    pub(super) table: Table<'a>,
    direction: Direction,
    level: Level,
    /// The nodes whose labels fell in the last round.
    changed: Vec<u32>,
    /// Room for the nodes that a round starts from, and for their labels as they were.
    sources: Vec<u32>,
    before: Vec<u64>,
}

impl<'a> Rounds<'a> {
    /// Rounds from `homes`, which find only the costs below `ceiling`.
    pub(crate) fn new(
        (graph, direction): (&'a Graph, Direction),
        homes: &[u32],
        layers: usize,
        ceiling: u64,
        options: &Options,
    ) -> Result<Self, Error> {
        let format = Format::new(layers, ceiling, graph.fares.highest, options);
        let table = Table::new(graph, format, homes, Storage::growing(graph)?)?;
        Self::on(table, direction, options.level)
    }

    /// Rounds from the homes of a new `table`.
    pub(super) fn on(table: Table<'a>, direction: Direction, level: Level) -> Result<Self, Error> {
        let changed: Vec<u32> = memory::collect(table.reached().iter().copied())?;
        let (sources, before) = Default::default();
        let mut rounds = Rounds { table, direction, level, changed, sources, before };
        rounds.run(false).map(|()| rounds)
    }

    /// Takes `flights` more rounds, or as many as change anything.
    pub(crate) fn advance_by(&mut self, flights: u32) -> Result<(), Error> {
        for _ in 0..flights {
            if self.is_done() {
                break;
            }
            let known = self.reached().len();
            self.run(true)?;
            // A node that is reached only at the ceiling leads nowhere. A cheaper route may come to
            // it later, but with too few flights left to go as far.
            let is_stuck = |&node: &u32| !self.has_changed(node);
            self.table.is_cut_short |= self.reached()[known..].iter().any(is_stuck);
        }
        Ok(())
    }

    pub(crate) fn is_done(&self) -> bool {
        self.changed.is_empty()
    }

    /// Whether the label of `node` fell in the last round. Before any round, whether it costs nothing.
    pub(crate) fn has_changed(&self, node: u32) -> bool {
        self.table.states()[node as usize].is_changed()
    }

    /// The nodes that have a label.
    pub(crate) fn reached(&self) -> &[u32] {
        self.table.reached()
    }

    /// As [`Labels::copy`](super::Labels::copy).
    pub(crate) fn copy(&self, node: u32, costs: &mut [u64]) {
        self.table.copy(node, costs);
    }

    /// Leaves its memory to later searches.
    pub(crate) fn recycle(self) {
        self.table.recycle();
    }

    /// If `flies`, relaxes the flights out of every changed node. Then follows the waits.
    fn run(&mut self, flies: bool) -> Result<(), Error> {
        let graph = self.table.graph;
        let (edges, waits) = (graph.edges(self.direction), graph.waits(self.direction));
        with_lanes!(self.table.format, lanes => vectorised!(self.level, simd => {
            if flies {
                self.fly(simd, lanes, edges)?;
            }
            match waits {
                Some(waits) => self.wait(simd, lanes, waits),
                None => Ok(()),
            }
        }))
    }

    #[inline(always)]
    fn fly<S: Simd, L: Lanes>(
        &mut self,
        simd: S,
        lanes: L,
        edges: Adjacency<'_>,
    ) -> Result<(), Error> {
        let Rounds { table, changed, sources, before, .. } = self;
        mem::swap(sources, changed);
        changed.clear();
        let flights: usize = sources.iter().map(|&node| edges.indices(node).len()).sum();
        table.make_ready(flights)?;
        changed.make_room(flights.min(edges.nodes()))?;
        let mut slices = table.slices(lanes);

        // A round starts only from what was known before it, or a route could gain two flights in it.
        let bytes = sources.len() * lanes.bytes();
        before.make_room(bytes.div_ceil(8).saturating_sub(before.len()))?;
        before.resize(bytes.div_ceil(8).max(before.len()), 0);
        let before: &mut [u8] = bytemuck::cast_slice_mut(before);
        let before: &mut [L::Block] = bytemuck::cast_slice_mut(&mut before[..bytes]);
        for (index, &node) in sources.iter().enumerate() {
            let state = slices.states[node as usize].scanned(false);
            slices.states[node as usize] = state;
            lanes.at_mut(before, index).copy_from_slice(slices.label(state.row()));
        }
        for (index, &node) in sources.iter().enumerate() {
            for edge in edges.edges(node) {
                relax(simd, &mut slices, lanes.at(before, index), edge, changed);
            }
        }
        table.rows = slices.rows;
        Ok(())
    }

    /// Passes what changed in this round along any number of waits.
    #[inline(always)]
    fn wait<S: Simd, L: Lanes>(
        &mut self,
        simd: S,
        lanes: L,
        waits: Adjacency<'_>,
    ) -> Result<(), Error> {
        let mut stack: Vec<u32> = memory::collect(self.changed.iter().copied())?;
        let mut source: Vec<L::Block> = Vec::new();
        while let Some(node) = stack.pop() {
            let edges = waits.edges(node);
            self.table.make_ready(edges.len())?;
            self.changed.make_room(edges.len())?;
            let mut slices = self.table.slices(lanes);
            slices.label(slices.states[node as usize].row()).clone_into(&mut source);
            for edge in edges {
                if relax(simd, &mut slices, &source, edge, &mut self.changed) {
                    stack.try_push(edge.to)?;
                }
            }
            self.table.rows = slices.rows;
        }
        Ok(())
    }
}

/// Lowers the label at the end of an edge from `source`, and says whether it fell. If so, and the
/// node is not in `changed` yet, it is added. `changed` must have room.
#[inline(always)]
fn relax<S: Simd, L: Lanes>(
    simd: S,
    table: &mut Slices<'_, L>,
    source: &[L::Block],
    Edge { to, fare }: Edge,
    changed: &mut Vec<u32>,
) -> bool {
    let state = table.reach(to);
    let is_lower = table.lanes.relax_all(simd, source, fare, table.label_mut(state.row()));
    if is_lower & !state.is_changed() {
        table.states[to as usize] = state.changed();
        changed.push(to);
    }
    is_lower
}
