//! The labels of one search, in the order in which it reaches their nodes.
//!
//! So a label costs nothing until it is reached, and those at the frontier lie close together,
//! however the countries are numbered.

use bytemuck::Zeroable;

use super::graph::Graph;
use super::label::{Lane, QUAD, Quad};
use super::state::State;
use crate::Error;
use crate::buffer::Buffer;

/// Labels are made ready for use up to this many bytes ahead, which stay in the cache until then.
const READY_BYTES: usize = 128 << 10;
const LEAST_READY_ROWS: usize = 64;

/// A row for each node that has been reached, which holds its label.
pub(super) struct Table<'a, C: Lane> {
    pub(super) graph: &'a Graph,
    pub(super) layers: usize,
    /// By node.
    pub(super) states: Buffer<State>,
    /// The node of each row.
    pub(super) nodes: Buffer<u32>,
    /// [`Self::quads`] for each row.
    pub(super) labels: Buffer<Quad<C>>,
    /// How many rows are in use, with row 0.
    pub(super) rows: usize,
    /// How many rows are in use or hold an unreached label.
    ready: usize,
}

/// The memory of a table's rows, which the next traveller's can use again.
pub(super) struct Storage<C> {
    nodes: Buffer<u32>,
    labels: Buffer<Quad<C>>,
}

/// A table as plain slices, which a loop can keep in registers. Its `rows` must be written back.
pub(super) struct Slices<'t, C> {
    pub(super) states: &'t mut [State],
    /// Only as far as rows are ready.
    pub(super) nodes: &'t mut [u32],
    pub(super) labels: &'t mut [Quad<C>],
    pub(super) rows: usize,
}

impl<C> Slices<'_, C> {
    #[inline(always)]
    pub(super) fn is_ready_for(&self, more: usize) -> bool {
        (self.rows + more + 1).min(self.states.len() + 2) <= self.nodes.len()
    }
}

impl<'a, C: Lane> Table<'a, C> {
    /// A table in which only `homes` are reached, for nothing.
    pub(super) fn new(graph: &'a Graph, layers: usize, homes: &[u32]) -> Result<Self, Error> {
        let states = graph.pool.take().map_or_else(|| Buffer::zeroed(graph.nodes()), Ok)?;
        let (nodes, labels) = (Buffer::default(), Buffer::default());
        let mut table = Table { graph, layers, states, nodes, labels, rows: 1, ready: 0 };
        table.make_ready(homes.len())?;
        let quads = table.quads();
        for &home in homes {
            let row = table.reach(home);
            table.labels[row * quads..][..quads].fill(Zeroable::zeroed());
            table.states[home as usize] = table.states[home as usize].changed_if(true);
        }
        Ok(table)
    }

    #[inline(always)]
    pub(super) fn quads(&self) -> usize {
        self.layers.div_ceil(QUAD)
    }

    #[inline(always)]
    pub(super) fn slices(&mut self) -> Slices<'_, C> {
        let nodes = &mut self.nodes[..self.ready];
        Slices { states: &mut self.states, nodes, labels: &mut self.labels, rows: self.rows }
    }

    /// The nodes whose labels have improved since they were last scanned.
    pub(super) fn changed(&self) -> impl Iterator<Item = u32> {
        let states: &[State] = &self.states;
        self.reached().iter().copied().filter(|&node| states[node as usize].is_changed())
    }

    /// Whether there are none. It takes time for every node, but very little.
    pub(super) fn is_settled(&self) -> bool {
        !State::any_changed(&self.states)
    }

    /// The nodes that have a label.
    pub(super) fn reached(&self) -> &[u32] {
        &self.nodes[1..self.rows]
    }

    #[inline(always)]
    pub(super) fn has(&self, node: u32) -> bool {
        self.states[node as usize].is_reached()
    }

    /// The label of `node`. Its lanes are either all [`Lane::UNREACHED`], or none is.
    #[inline(always)]
    pub(super) fn label(&self, node: u32) -> &[C] {
        let row = self.states[node as usize].row();
        &self.labels.as_flattened()[row * self.quads() * QUAD..][..self.layers]
    }

    /// The row of `node`. A row must be ready for it.
    #[inline(always)]
    pub(super) fn reach(&mut self, node: u32) -> usize {
        if !self.has(node) {
            (self.states[node as usize], self.nodes[self.rows]) =
                (State::UNREACHED.or_row(self.rows), node);
            self.rows += 1;
        }
        self.states[node as usize].row()
    }

    /// Makes sure that `more` nodes can be reached.
    #[inline(always)]
    pub(super) fn make_ready(&mut self, more: usize) -> Result<(), Error> {
        let needed = (self.rows + more + 1).min(self.most_rows());
        if needed > self.ready { self.fill(needed) } else { Ok(()) }
    }

    /// Row 0, one for each node, and one that a scan may scribble on.
    #[inline(always)]
    fn most_rows(&self) -> usize {
        self.states.len() + 2
    }

    #[cold]
    fn fill(&mut self, needed: usize) -> Result<(), Error> {
        let quads = self.quads();
        let ahead = (self.nodes.len() / 4)
            .max(LEAST_READY_ROWS)
            .min(READY_BYTES / size_of::<Quad<C>>() / quads);
        let ready = (needed + ahead).min(self.most_rows());
        if ready > self.nodes.len().min(self.labels.len() / quads) {
            let rows = (4 * ready).min(self.most_rows());
            self.move_to(Buffer::untouched(rows)?, Buffer::untouched(rows * quads)?);
        }
        self.labels.fault_in(self.ready * quads..ready * quads);
        let fresh = &mut self.labels[self.ready * quads..ready * quads];
        let count = fresh.len();
        let unreached = |lane| if lane < self.layers { C::UNREACHED } else { C::from(0) };
        let last = std::array::from_fn(|lane| unreached((quads - 1) * QUAD + lane));
        fresh[..quads].fill([C::UNREACHED; QUAD]);
        fresh[quads - 1] = last;
        for filled in std::iter::successors(Some(quads), |filled| Some(2 * filled))
            .take_while(|&filled| filled < count)
        {
            fresh.copy_within(..filled.min(count - filled), filled);
        }
        self.ready = ready;
        Ok(())
    }

    fn move_to(&mut self, mut nodes: Buffer<u32>, mut labels: Buffer<Quad<C>>) {
        let used = self.ready * self.quads();
        labels.fault_in(0..used);
        nodes[..self.ready].copy_from_slice(&self.nodes[..self.ready]);
        labels[..used].copy_from_slice(&self.labels[..used]);
        (self.nodes, self.labels) = (nodes, labels);
    }

    /// Makes room for every node: in the `storage` that another table left, if that will do.
    pub(super) fn widen(&mut self, storage: Option<Storage<C>>) -> Result<(), Error> {
        let (rows, quads) = (self.most_rows(), self.most_rows() * self.quads());
        let fits = |nodes: &[u32], labels: &[Quad<C>]| nodes.len() >= rows && labels.len() >= quads;
        match storage.filter(|left| fits(&left.nodes, &left.labels)) {
            _ if fits(&self.nodes, &self.labels) => {}
            Some(left) => self.move_to(left.nodes, left.labels),
            None => self.move_to(Buffer::untouched(rows)?, Buffer::untouched(quads)?),
        }
        Ok(())
    }

    pub(super) fn into_storage(self) -> Storage<C> {
        Storage { nodes: self.nodes, labels: self.labels }
    }

    /// Leaves the states for a later search, which then takes no time for the size of the network.
    pub(super) fn recycle(mut self) {
        let states: &mut [State] = &mut self.states;
        self.nodes[1..self.rows].iter().for_each(|&node| states[node as usize] = State::UNREACHED);
        self.graph.pool.put(self.states);
    }
}
