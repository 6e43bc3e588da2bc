//! The search under a limit on stopovers.
//!
//! Dijkstra's order says nothing of how many flights a cost took. Here the same labels advance in
//! rounds instead, one flight a round, and each round scans only the nodes that the last changed.

use fearless_simd::{Level, Simd, dispatch};

use super::adjacency::{Adjacency, Edge};
use super::direction::Direction;
use super::label::{Abort, BAND, Lane, Quad, Source};
use super::table::Table;
use crate::memory::{self, Grow};

/// Lowers the labels of a new `table` by every route of at most `most_flights` in `direction`.
pub(super) fn run<C: Lane>(
    table: &mut Table<'_, C>,
    direction: Direction,
    most_flights: u32,
    level: Level,
) -> Result<(), Abort> {
    let (edges, waits, quads) =
        (table.graph.edges(direction), table.graph.waits(direction), table.quads());
    let changed: Vec<u32> = memory::collect(table.reached().iter().copied())?;
    let mut rounds = Rounds { table, changed };
    let (mut nodes, mut before): (Vec<u32>, Vec<Quad<C>>) = (Vec::new(), Vec::new());
    dispatch!(level, simd => {
        for flights in 0..=most_flights {
            rounds.wait(simd, waits)?;
            // A round starts only from what was known before it, or a route could gain two flights in it.
            std::mem::swap(&mut nodes, &mut rounds.changed);
            rounds.changed.clear();
            before.clear();
            before.make_room(nodes.len() * quads)?;
            for &node in &nodes {
                let label = rounds.take_label(node);
                label[0][0].check()?;
                before.extend_from_slice(label);
            }
            if nodes.is_empty() || flights == most_flights {
                break;
            }
            for (&node, label) in nodes.iter().zip(before.chunks_exact(quads)) {
                rounds.scan(simd, label, edges.edges(node), |_| Ok(()))?;
            }
        }
        Ok(())
    })
}

struct Rounds<'t, 'a, C: Lane> {
    table: &'t mut Table<'a, C>,
    /// The nodes whose labels fell in this round.
    changed: Vec<u32>,
}

impl<C: Lane> Rounds<'_, '_, C> {
    #[inline(always)]
    fn label(&self, node: u32) -> &[Quad<C>] {
        let quads = self.table.quads();
        &self.table.labels[self.table.states[node as usize].row() * quads..][..quads]
    }

    /// The label of `node`, which no longer counts as changed.
    #[inline(always)]
    fn take_label(&mut self, node: u32) -> &[Quad<C>] {
        self.table.states[node as usize] = self.table.states[node as usize].scanned(false);
        self.label(node)
    }

    /// Relaxes `edges` from `label`, and tells `on_improved` of each node whose label improves.
    #[inline(always)]
    fn scan<S: Simd>(
        &mut self,
        simd: S,
        label: &[Quad<C>],
        edges: &[Edge],
        on_improved: impl FnMut(u32) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        label[0][0].check()?;
        self.table.make_ready(edges.len())?;
        if label.len() < BAND {
            return self.scan_by::<S, 1>(simd, label, edges, on_improved);
        }
        self.scan_by::<S, BAND>(simd, label, edges, on_improved)
    }

    /// The same, `N` quads at a time. The last of them may overlap those before.
    #[inline(always)]
    fn scan_by<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        label: &[Quad<C>],
        edges: &[Edge],
        mut on_improved: impl FnMut(u32) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        for first in (0..label.len()).step_by(N).map(|first| first.min(label.len() - N)) {
            let source = Source::<S, C, N>::new(simd, label, first);
            for &Edge { to, fare } in edges {
                let row = self.table.reach(to);
                if source.relax(fare, &mut self.table.labels[row * label.len() + first..]) {
                    let state = self.table.states[to as usize];
                    self.table.states[to as usize] = state.changed_if(true);
                    if !state.is_changed() {
                        self.changed.try_push(to)?;
                    }
                    on_improved(to)?;
                }
            }
        }
        Ok(())
    }

    /// Passes what changed in this round along any number of waits.
    #[inline(always)]
    fn wait<S: Simd>(&mut self, simd: S, waits: Option<Adjacency<'_>>) -> Result<(), Abort> {
        let Some(waits) = waits else { return Ok(()) };
        let mut stack: Vec<u32> = memory::collect(self.changed.iter().copied())?;
        let mut label: Vec<Quad<C>> = Vec::new();
        while let Some(node) = stack.pop() {
            self.label(node).clone_into(&mut label);
            self.scan(simd, &label, waits.edges(node), |to| Ok(stack.try_push(to)?))?;
        }
        Ok(())
    }
}
