//! The labels of one search, in the order in which it reaches their nodes.
//!
//! So a label costs nothing until it is reached, and those at the frontier lie close together,
//! however the countries are numbered.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};

use super::graph::Graph;
use super::label::{Format, Lanes, with_lanes};
use super::state::State;
use crate::Error;
use crate::buffer::Buffer;

/// Unused rows are set to the ceiling this many bytes at a time, so they are still cached when used.
const READY_BYTES: usize = 64 << 10;
const LEAST_READY_ROWS: usize = 64;

/// The unit of storage for labels. Its alignment keeps a 32-byte label within one cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
struct Chunk([u8; 32]);

/// The memory of a table, which a later one can use again.
#[derive(Default)]
pub(super) struct Storage {
    /// By node.
    states: Buffer<State>,
    /// By row.
    labels: Buffer<Chunk>,
    /// The node of each row. A search of the whole graph may list only its first few.
    nodes: Buffer<u32>,
}

impl Storage {
    /// For a search that may stay small. It grows with the search.
    pub(super) fn growing(graph: &Graph) -> Result<Self, Error> {
        let states = graph.pool.take().map_or_else(|| Buffer::zeroed(graph.nodes()), Ok)?;
        Ok(Storage { states, ..Storage::default() })
    }

    /// For a search of all of `graph`, which lists the first `listed` nodes that it reaches. It uses
    /// the memory that an earlier search has `left`.
    pub(super) fn whole(
        graph: &Graph,
        format: Format,
        listed: usize,
        left: Option<Self>,
    ) -> Result<Self, Error> {
        let mut storage = match left {
            Some(mut left) => {
                left.states.fill(State::UNREACHED);
                left
            }
            None => Storage { nodes: Buffer::untouched(1 + listed)?, ..Self::growing(graph)? },
        };
        if storage.room(format) < storage.most_rows() {
            storage.labels = Buffer::untouched(chunks(storage.most_rows(), format))?;
        }
        Ok(storage)
    }

    /// Row 0, one for each node, and a spare one.
    #[inline(always)]
    fn most_rows(&self) -> usize {
        self.states.len() + 2
    }

    /// How many labels it has room for.
    fn room(&self, format: Format) -> usize {
        size_of_val(&*self.labels) / format.bytes()
    }

    /// Makes room for `rows`, and keeps the first `kept`.
    fn grow(&mut self, rows: usize, format: Format, kept: usize) -> Result<(), Error> {
        let mut labels = Buffer::untouched(chunks(rows, format))?;
        let mut nodes = Buffer::untouched(size_of_val::<[Chunk]>(&labels) / format.bytes())?;
        let kept_chunks = chunks(kept, format);
        labels.fault_in(0..kept_chunks);
        labels[..kept_chunks].copy_from_slice(&self.labels[..kept_chunks]);
        nodes[..kept].copy_from_slice(&self.nodes[..kept]);
        (self.nodes, self.labels) = (nodes, labels);
        Ok(())
    }
}

fn chunks(rows: usize, format: Format) -> usize {
    (rows * format.bytes()).div_ceil(size_of::<Chunk>())
}

/// A row for each node that has been reached, which holds its label.
pub(super) struct Table<'a> {
    pub(super) graph: &'a Graph,
    pub(super) format: Format,
    storage: Storage,
    /// How many rows are in use, with row 0.
    pub(super) rows: usize,
    /// How many rows are in use, or are set to the ceiling and *ready* for use.
    ready: usize,
    /// Whether the ceiling ended a route, even if no label is at the ceiling any more.
    pub(super) is_cut_short: bool,
}

/// A table without its graph, so that it can outlive the job that made it.
pub(super) struct KeptTable {
    format: Format,
    storage: Storage,
    rows: usize,
    is_cut_short: bool,
}

impl KeptTable {
    /// `graph` must be the one that was searched.
    pub(super) fn on(self, graph: &Graph) -> Table<'_> {
        let KeptTable { format, storage, rows, is_cut_short } = self;
        Table { graph, format, storage, rows, ready: rows, is_cut_short }
    }
}

/// A table as plain slices, which a loop can keep in registers. Its `rows` must be written back.
pub(super) struct Slices<'t, L: Lanes> {
    pub(super) lanes: L,
    pub(super) states: &'t mut [State],
    nodes: &'t mut [u32],
    /// The labels of the rows that are ready.
    pub(super) labels: &'t mut [L::Block],
    pub(super) rows: usize,
}

impl<L: Lanes> Slices<'_, L> {
    #[inline(always)]
    pub(super) fn label(&self, row: usize) -> &[L::Block] {
        self.lanes.at(self.labels, row)
    }

    #[inline(always)]
    pub(super) fn label_mut(&mut self, row: usize) -> &mut [L::Block] {
        self.lanes.at_mut(self.labels, row)
    }

    /// As [`Self::reach`], for a node that is as likely to be new as not.
    #[inline(always)]
    pub(super) fn reach_unpredictably(&mut self, node: u32) -> State {
        let known = self.states[node as usize];
        let state = select_unpredictable(known.is_reached(), known, State::in_row(self.rows));
        self.states[node as usize] = state;
        self.name_next_row(node);
        self.rows += usize::from(!known.is_reached());
        state
    }

    /// The state of `node`, which is given a row if it has none. A row must be ready.
    #[inline(always)]
    pub(super) fn reach(&mut self, node: u32) -> State {
        if !self.states[node as usize].is_reached() {
            self.states[node as usize] = State::in_row(self.rows);
            self.name_next_row(node);
            self.rows += 1;
        }
        self.states[node as usize]
    }

    #[inline(always)]
    fn name_next_row(&mut self, node: u32) {
        if let Some(name) = self.nodes.get_mut(self.rows) {
            *name = node;
        }
    }
}

impl<'a> Table<'a> {
    /// A table in which only `homes` are reached, at a cost of 0.
    pub(super) fn new(
        graph: &'a Graph,
        format: Format,
        homes: &[u32],
        storage: Storage,
    ) -> Result<Self, Error> {
        let mut table = Table { graph, format, storage, rows: 1, ready: 0, is_cut_short: false };
        table.make_ready(homes.len())?;
        table.rows = with_lanes!(format, lanes => {
            let mut slices = table.slices(lanes);
            for &home in homes {
                let state = slices.reach(home);
                lanes.fill(slices.label_mut(state.row()), 0);
                slices.states[home as usize] = state.changed();
            }
            slices.rows
        });
        Ok(table)
    }

    /// `lanes` must be those of its format.
    #[inline(always)]
    pub(super) fn slices<L: Lanes>(&mut self, lanes: L) -> Slices<'_, L> {
        let Storage { states, nodes, labels } = &mut self.storage;
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(labels);
        let labels = bytemuck::cast_slice_mut(&mut bytes[..self.ready * lanes.bytes()]);
        Slices { lanes, states, nodes, labels, rows: self.rows }
    }

    /// The labels by row.
    #[inline(always)]
    pub(super) fn labels<L: Lanes>(&self, lanes: L) -> &[L::Block] {
        let bytes: &[u8] = bytemuck::cast_slice(&self.storage.labels);
        bytemuck::cast_slice(&bytes[..self.rows * lanes.bytes()])
    }

    /// By node.
    #[inline(always)]
    pub(super) fn states(&self) -> &[State] {
        &self.storage.states
    }

    pub(super) fn states_mut(&mut self) -> &mut [State] {
        &mut self.storage.states
    }

    /// The nodes that have a label, in the order reached. The storage must list them all.
    pub(super) fn reached(&self) -> &[u32] {
        &self.storage.nodes[1..self.rows]
    }

    /// Gives each node that has a label the state that `change` makes of its own.
    pub(super) fn restate(&mut self, change: impl Fn(State) -> State) {
        let states: &mut [State] = &mut self.storage.states;
        match self.storage.nodes.get(1..self.rows) {
            Some(nodes) => {
                nodes.iter().for_each(|&it| states[it as usize] = change(states[it as usize]))
            }
            None => states.iter_mut().filter(|it| it.is_reached()).for_each(|it| *it = change(*it)),
        }
    }

    /// The nodes whose labels have improved since they were last scanned.
    pub(super) fn changed(&self) -> impl Iterator<Item = u32> {
        let (states, listed) = (self.states(), self.storage.nodes.get(1..self.rows));
        let every_node = 0..if listed.is_some() { 0 } else { states.len() as u32 };
        let nodes = listed.unwrap_or_default().iter().copied().chain(every_node);
        nodes.filter(|&node| states[node as usize].is_changed())
    }

    #[inline(always)]
    pub(super) fn has(&self, node: u32) -> bool {
        self.states()[node as usize].is_reached()
    }

    /// One lane of the label of `node`.
    pub(super) fn cost(&self, node: u32, lane: usize) -> u64 {
        let row = self.states()[node as usize].row();
        with_lanes!(self.format, lanes => lanes.cost(lanes.at(self.labels(lanes), row), lane))
    }

    /// Sets `costs` to the label of `node`, with `u64::MAX` for the lanes at the ceiling.
    pub(super) fn copy(&self, node: u32, costs: &mut [u64]) {
        let row = self.states()[node as usize].row();
        with_lanes!(self.format, lanes => {
            let label = lanes.at(self.labels(lanes), row);
            costs.iter_mut().enumerate().for_each(|(lane, cost)| *cost = lanes.cost(label, lane));
        });
        costs.iter_mut().filter(|cost| **cost == self.format.ceiling).for_each(|it| *it = u64::MAX);
    }

    /// Whether the ceiling hides the cost of some route. If not, a lane at the ceiling has none.
    pub(super) fn is_capped(&self) -> bool {
        let ceiling = self.format.ceiling;
        // Lanes never rise, so the first is the highest.
        let shows_it = || {
            with_lanes!(self.format, lanes => {
                let labels = self.labels(lanes);
                (1..self.rows).any(|row| lanes.cost(lanes.at(labels, row), 0) == ceiling)
            })
        };
        let is_in_reach = self.rows as u64 * u64::from(self.graph.fares.highest) >= ceiling;
        self.is_cut_short || (is_in_reach && shows_it())
    }

    /// How many more nodes can be reached.
    pub(super) fn spare_rows(&self) -> usize {
        if self.ready > self.states().len() { usize::MAX } else { self.ready - self.rows }
    }

    /// Makes sure that `more` nodes can be reached.
    #[inline(always)]
    pub(super) fn make_ready(&mut self, more: usize) -> Result<(), Error> {
        let needed = self.rows + more + 1;
        if needed > self.ready && self.storage.most_rows() > self.ready {
            return self.fill(needed);
        }
        Ok(())
    }

    #[cold]
    fn fill(&mut self, needed: usize) -> Result<(), Error> {
        let (format, size, most_rows) =
            (self.format, self.format.bytes(), self.storage.most_rows());
        let ahead = (self.storage.room(format) / 4).max(LEAST_READY_ROWS).min(READY_BYTES / size);
        let (first, ready) = (self.ready, (needed + ahead).min(most_rows));
        if ready > self.storage.room(format) {
            self.storage.grow((4 * ready).min(most_rows), format, first)?;
        }
        let chunk = size_of::<Chunk>();
        self.storage.labels.fault_in(first * size / chunk..ready * size / chunk);
        self.ready = ready;
        with_lanes!(format, lanes => {
            lanes.fill(self.slices(lanes).label_mut(first), format.ceiling);
        });
        // Each copy doubles the unreached labels.
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.storage.labels);
        let (fresh, mut filled) = (&mut bytes[first * size..ready * size], size);
        while filled < fresh.len() {
            fresh.copy_within(..filled.min(fresh.len() - filled), filled);
            filled *= 2;
        }
        Ok(())
    }

    pub(super) fn into_storage(self) -> Storage {
        self.storage
    }

    pub(super) fn keep(self) -> KeptTable {
        let Table { format, storage, rows, is_cut_short, .. } = self;
        KeptTable { format, storage, rows, is_cut_short }
    }

    /// Clears the states and puts them in the pool, so that a later search need not zero its own.
    pub(super) fn recycle(mut self) {
        self.restate(|_| State::UNREACHED);
        self.graph.pool.put(self.storage.states);
    }
}
