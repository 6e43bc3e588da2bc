//! The labels of one search, in the order in which it reaches their nodes.
//!
//! So a label costs nothing until it is reached, and those at the frontier lie close together,
//! however the countries are numbered.

use std::hint::select_unpredictable;
use std::sync::{Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};

use super::graph::Graph;
use super::label::{Lane, QUAD, Quad};
use crate::Error;
use crate::buffer::Buffer;
use crate::limits::MAX_COUNTRIES;

/// Labels are made ready for use up to this many bytes ahead, which stay in the cache until then.
const READY_BYTES: usize = 128 << 10;
const LEAST_READY_ROWS: usize = 64;

/// What a search knows of a node besides its label: `row:scans:changed`. Zero is not reached.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Mark(u32);

impl Mark {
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

    /// Whether its label fell since it was last scanned.
    #[inline(always)]
    pub(super) fn is_changed(self) -> bool {
        self.0 & Self::CHANGED != 0
    }

    #[inline(always)]
    pub(super) fn changed_if(self, fell: bool) -> Self {
        Mark(self.0 | u32::from(fell))
    }

    #[inline(always)]
    pub(super) fn scanned(self, counted: bool) -> Self {
        Mark((self.0 & !Self::CHANGED) + u32::from(counted) * Self::SCAN)
    }

    pub(super) fn unscanned(self) -> Self {
        Mark(self.0 - self.scans() * Self::SCAN)
    }

    #[inline(always)]
    pub(super) fn is_reached(self) -> bool {
        self.0 != 0
    }

    /// This mark, or one with `row` if it has none. That cannot be predicted, so nothing branches.
    #[inline(always)]
    pub(super) fn or_row(self, row: usize) -> Self {
        Mark(select_unpredictable(self.is_reached(), self.0, row as u32 * Self::ROW))
    }
}

const _: () = assert!(MAX_COUNTRIES < u32::MAX / Mark::ROW);

pub(super) struct Table<'a, C: Lane> {
    pub(super) graph: &'a Graph,
    pub(super) layers: usize,
    /// By node.
    pub(super) marks: Buffer<Mark>,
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
pub(super) struct Room<C> {
    nodes: Buffer<u32>,
    labels: Buffer<Quad<C>>,
}

/// A table as plain slices, which a loop can keep in registers. Its `rows` must be written back.
pub(super) struct Open<'t, C> {
    pub(super) marks: &'t mut [Mark],
    /// Only as far as rows are ready.
    pub(super) nodes: &'t mut [u32],
    pub(super) labels: &'t mut [Quad<C>],
    pub(super) rows: usize,
}

impl<C> Open<'_, C> {
    #[inline(always)]
    pub(super) fn is_ready_for(&self, more: usize) -> bool {
        (self.rows + more + 1).min(self.marks.len() + 2) <= self.nodes.len()
    }
}

impl<'a, C: Lane> Table<'a, C> {
    /// A table in which only `homes` are reached, for nothing.
    pub(super) fn new(graph: &'a Graph, layers: usize, homes: &[u32]) -> Result<Self, Error> {
        let marks = graph.spares.take().map_or_else(|| Buffer::zeroed(graph.nodes()), Ok)?;
        let (nodes, labels) = (Buffer::default(), Buffer::default());
        let mut table = Table { graph, layers, marks, nodes, labels, rows: 1, ready: 0 };
        table.make_ready(homes.len())?;
        let quads = table.quads();
        for &home in homes {
            let row = table.reach(home);
            table.labels[row * quads..][..quads].fill(Zeroable::zeroed());
            table.marks[home as usize] = table.marks[home as usize].changed_if(true);
        }
        Ok(table)
    }

    #[inline(always)]
    pub(super) fn quads(&self) -> usize {
        self.layers.div_ceil(QUAD)
    }

    #[inline(always)]
    pub(super) fn open(&mut self) -> Open<'_, C> {
        let nodes = &mut self.nodes[..self.ready];
        Open { marks: &mut self.marks, nodes, labels: &mut self.labels, rows: self.rows }
    }

    /// The nodes whose labels have fallen since they were last scanned.
    pub(super) fn changed(&self) -> impl Iterator<Item = u32> {
        let marks: &[Mark] = &self.marks;
        self.reached().iter().copied().filter(|&node| marks[node as usize].is_changed())
    }

    /// Whether there are none. It takes time for every node, but very little.
    pub(super) fn is_settled(&self) -> bool {
        !Mark(self.marks.iter().fold(0, |all, mark| all | mark.0)).is_changed()
    }

    /// The nodes that have a label.
    pub(super) fn reached(&self) -> &[u32] {
        &self.nodes[1..self.rows]
    }

    #[inline(always)]
    pub(super) fn has(&self, node: u32) -> bool {
        self.marks[node as usize].is_reached()
    }

    /// The label of `node`. Its lanes are either all [`Lane::UNREACHED`], or none is.
    #[inline(always)]
    pub(super) fn label(&self, node: u32) -> &[C] {
        let row = self.marks[node as usize].row();
        &self.labels.as_flattened()[row * self.quads() * QUAD..][..self.layers]
    }

    /// The row of `node`. A row must be ready for it.
    #[inline(always)]
    pub(super) fn reach(&mut self, node: u32) -> usize {
        if !self.has(node) {
            (self.marks[node as usize], self.nodes[self.rows]) = (Mark(0).or_row(self.rows), node);
            self.rows += 1;
        }
        self.marks[node as usize].row()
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
        self.marks.len() + 2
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

    /// Makes room for every node: in the `room` that another table left, if that will do.
    pub(super) fn widen(&mut self, room: Option<Room<C>>) -> Result<(), Error> {
        let (rows, quads) = (self.most_rows(), self.most_rows() * self.quads());
        let fits = |nodes: &[u32], labels: &[Quad<C>]| nodes.len() >= rows && labels.len() >= quads;
        match room.filter(|room| fits(&room.nodes, &room.labels)) {
            _ if fits(&self.nodes, &self.labels) => {}
            Some(room) => self.move_to(room.nodes, room.labels),
            None => self.move_to(Buffer::untouched(rows)?, Buffer::untouched(quads)?),
        }
        Ok(())
    }

    pub(super) fn into_room(self) -> Room<C> {
        Room { nodes: self.nodes, labels: self.labels }
    }

    /// Leaves the marks for a later search, which then takes no time for the size of the network.
    pub(super) fn recycle(mut self) {
        let marks: &mut [Mark] = &mut self.marks;
        self.nodes[1..self.rows].iter().for_each(|&node| marks[node as usize] = Mark(0));
        self.graph.spares.0.lock().unwrap_or_else(PoisonError::into_inner).push(self.marks);
    }
}

/// Blank marks, left by searches that stopped early.
#[derive(Default)]
pub(super) struct Spares(Mutex<Vec<Buffer<Mark>>>);

impl Spares {
    pub(super) fn take(&self) -> Option<Buffer<Mark>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).pop()
    }
}
