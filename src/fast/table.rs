//! The labels of one search.
//!
//! Labels are stored in rows, in the order in which the search reaches their nodes. So a label
//! takes no memory until its node is reached. The labels at the search's frontier also lie close
//! together, however the countries are numbered.
//!
//! Before a row is given to a node, it must be *prepared*: all of its lanes are set to the ceiling.
//! Row 0 is prepared but belongs to no single node. It serves as the label of every unreached node.
//!
//! The storage also *lists* the node of each row, so that a loop over the reached nodes can skip
//! the others. In a search of the whole graph, that list may have room for only the first rows.

use std::ops::Range;

use super::graph::Graph;
use super::label::{LabelFormat, Lanes, with_lanes};
use super::slices::TableSlices;
use super::state::NodeState;
use super::storage::{Chunk, Storage};
use crate::Error;

/// Rows are prepared at most this many bytes ahead, so that they are still in the cache when used.
const MAX_PREPARED_BYTES: usize = 64 << 10;

/// At least this many rows are prepared ahead, if they fit in [`MAX_PREPARED_BYTES`].
const MIN_PREPARED_ROWS: usize = 64;

/// When the storage is full, it grows to this many times the rows that are needed.
const GROWTH_FACTOR: usize = 4;

/// The label of each node that a search has reached.
pub(super) struct LabelTable<'a> {
    pub(super) graph: &'a Graph,
    pub(super) format: LabelFormat,
    storage: Storage,
    /// The number of rows in use, including row 0.
    pub(super) row_count: usize,
    /// The number of rows that are in use or are prepared.
    prepared_rows: usize,
    /// Whether a search in [rounds](super::rounds) reached a node only at the ceiling, and so did
    /// not go on from it. A later round may lower that node's label, so the labels alone cannot
    /// show this.
    pub(super) ceiling_stopped_a_route: bool,
}

/// A table without the reference to its graph, so that it can outlive the job that made it.
pub(super) struct DetachedTable {
    format: LabelFormat,
    storage: Storage,
    row_count: usize,
    ceiling_stopped_a_route: bool,
}

impl DetachedTable {
    /// Returns the table again. `graph` must be the graph that was searched.
    pub(super) fn attach(self, graph: &Graph) -> LabelTable<'_> {
        let DetachedTable { format, storage, row_count, ceiling_stopped_a_route } = self;
        LabelTable {
            graph,
            format,
            storage,
            row_count,
            prepared_rows: row_count,
            ceiling_stopped_a_route,
        }
    }
}

impl<'a> LabelTable<'a> {
    /// Returns a table in which only `homes` are reached, at a cost of 0.
    pub(super) fn new(
        graph: &'a Graph,
        format: LabelFormat,
        homes: &[u32],
        storage: Storage,
    ) -> Result<Self, Error> {
        let mut table = LabelTable {
            graph,
            format,
            storage,
            row_count: 1,
            prepared_rows: 0,
            ceiling_stopped_a_route: false,
        };
        table.prepare_rows(homes.len())?;
        with_lanes!(format, lanes => table.reach_homes(lanes, homes));
        Ok(table)
    }

    fn reach_homes<L: Lanes>(&mut self, lanes: L, homes: &[u32]) {
        let mut slices = self.slices(lanes);
        for &home in homes {
            let state = slices.reach(home);
            lanes.fill(slices.label_mut(state.row()), 0);
            slices.set_state(home, state.marked_changed());
        }
        self.row_count = slices.row_count;
    }

    /// Returns the table as plain slices, for an inner loop. `lanes` must be the [`Lanes`] that the
    /// table's format stands for.
    #[inline(always)]
    pub(super) fn slices<L: Lanes>(&mut self, lanes: L) -> TableSlices<'_, L> {
        let Storage { states, labels, node_of_row } = &mut self.storage;
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(labels);
        let labels = bytemuck::cast_slice_mut(&mut bytes[..self.prepared_rows * lanes.bytes()]);
        TableSlices { lanes, states, node_of_row, labels, row_count: self.row_count }
    }

    /// Returns the labels of the rows in use. `lanes` must be the [`Lanes`] that the table's format
    /// stands for.
    #[inline(always)]
    pub(super) fn labels<L: Lanes>(&self, lanes: L) -> &[L::Block] {
        let bytes: &[u8] = bytemuck::cast_slice(&self.storage.labels);
        bytemuck::cast_slice(&bytes[..self.row_count * lanes.bytes()])
    }

    /// Returns the state of each node.
    #[inline(always)]
    pub(super) fn states(&self) -> &[NodeState] {
        &self.storage.states
    }

    pub(super) fn states_mut(&mut self) -> &mut [NodeState] {
        &mut self.storage.states
    }

    #[inline(always)]
    pub(super) fn has_reached(&self, node: u32) -> bool {
        self.states()[node as usize].is_reached()
    }

    /// Returns the reached nodes, in the order reached. The storage must have room to list them
    /// all.
    pub(super) fn reached_nodes(&self) -> &[u32] {
        &self.storage.node_of_row[1..self.row_count]
    }

    /// Replaces the state of each reached node with `update(state)`.
    pub(super) fn update_reached_states(&mut self, update: impl Fn(NodeState) -> NodeState) {
        let states: &mut [NodeState] = &mut self.storage.states;
        if let Some(reached_nodes) = self.storage.node_of_row.get(1..self.row_count) {
            for &node in reached_nodes {
                states[node as usize] = update(states[node as usize]);
            }
            return;
        }
        // The search has reached more nodes than the storage lists.
        for state in states {
            if state.is_reached() {
                *state = update(*state);
            }
        }
    }

    /// Returns the nodes whose labels have improved since they were last scanned.
    pub(super) fn changed_nodes(&self) -> impl Iterator<Item = u32> {
        let states = self.states();
        // The candidates are the listed nodes, or all nodes if the list is incomplete.
        let (listed, unlisted): (&[u32], Range<u32>) =
            match self.storage.node_of_row.get(1..self.row_count) {
                Some(reached_nodes) => (reached_nodes, 0..0),
                None => (&[], 0..states.len() as u32),
            };
        let candidates = listed.iter().copied().chain(unlisted);
        candidates.filter(|&node| states[node as usize].is_changed())
    }

    /// Returns one lane of the label of `node`. It is the ceiling if no cheaper route is known.
    pub(super) fn cost(&self, node: u32, lane: usize) -> u64 {
        let row = self.states()[node as usize].row();
        with_lanes!(self.format, lanes => lanes.cost(lanes.label(self.labels(lanes), row), lane))
    }

    /// Copies the label of `node` to `costs`. A lane that is at the ceiling becomes `u64::MAX`.
    pub(super) fn copy_label(&self, node: u32, costs: &mut [u64]) {
        let row = self.states()[node as usize].row();
        with_lanes!(self.format, lanes => {
            let label = lanes.label(self.labels(lanes), row);
            for (lane, cost) in costs.iter_mut().enumerate() {
                *cost = lanes.cost(label, lane);
            }
        });
        for cost in costs {
            if *cost == self.format.ceiling {
                *cost = u64::MAX;
            }
        }
    }

    /// Returns whether the search reached some node by a route that was capped at the ceiling, so
    /// that a least cost may be unknown. If this is false, a lane at the ceiling means that there
    /// is no route.
    pub(super) fn ceiling_hides_a_cost(&self) -> bool {
        if self.ceiling_stopped_a_route {
            return true;
        }
        // A cheapest route has fewer flights than the table has rows.
        let max_route_cost = self.row_count as u64 * u64::from(self.graph.fare_stats.highest);
        if max_route_cost < self.format.ceiling {
            return false;
        }
        with_lanes!(self.format, lanes => self.has_label_at_ceiling(lanes))
    }

    fn has_label_at_ceiling<L: Lanes>(&self, lanes: L) -> bool {
        let labels = self.labels(lanes);
        let mut reached_rows = 1..self.row_count;
        // More free flights never cost more, so lane 0 has the highest cost.
        reached_rows.any(|row| lanes.cost(lanes.label(labels, row), 0) == self.format.ceiling)
    }

    /// Returns how many more nodes can be reached before more rows must be prepared.
    pub(super) fn spare_rows(&self) -> usize {
        let has_row_for_every_node = self.prepared_rows > self.states().len();
        if has_row_for_every_node { usize::MAX } else { self.prepared_rows - self.row_count }
    }

    /// Makes sure that rows are prepared for `new_nodes` more nodes.
    #[inline(always)]
    pub(super) fn prepare_rows(&mut self, new_nodes: usize) -> Result<(), Error> {
        let needed_rows = self.row_count + new_nodes + 1;
        if needed_rows > self.prepared_rows && self.storage.max_rows() > self.prepared_rows {
            return self.prepare_more_rows(needed_rows);
        }
        Ok(())
    }

    /// Prepares the first `needed_rows` rows, and some more, so that this function is seldom
    /// called.
    #[cold]
    fn prepare_more_rows(&mut self, needed_rows: usize) -> Result<(), Error> {
        let capacity = self.storage.row_capacity(self.format);
        let max_rows = self.storage.max_rows();
        let max_rows_ahead = MAX_PREPARED_BYTES / self.format.bytes();
        let rows_ahead = (capacity / 4).max(MIN_PREPARED_ROWS).min(max_rows_ahead);
        let new_rows = self.prepared_rows..(needed_rows + rows_ahead).min(max_rows);
        if new_rows.end > capacity {
            let new_capacity = (GROWTH_FACTOR * new_rows.end).min(max_rows);
            self.storage.grow(new_capacity, self.format, self.prepared_rows)?;
        }
        self.prepared_rows = new_rows.end;
        self.fill_with_ceiling(new_rows);
        Ok(())
    }

    fn fill_with_ceiling(&mut self, rows: Range<usize>) {
        let format = self.format;
        let label_bytes = format.bytes();
        let bytes = rows.start * label_bytes..rows.end * label_bytes;
        let chunks = bytes.start / size_of::<Chunk>()..bytes.end / size_of::<Chunk>();
        self.storage.labels.fault_in(chunks);

        // The first row is filled lane by lane. Then each copy doubles the part that is filled.
        with_lanes!(format, lanes => {
            lanes.fill(self.slices(lanes).label_mut(rows.start), format.ceiling);
        });
        let all_labels: &mut [u8] = bytemuck::cast_slice_mut(&mut self.storage.labels);
        let new_labels = &mut all_labels[bytes];
        let mut filled = label_bytes;
        while filled < new_labels.len() {
            let copied = filled.min(new_labels.len() - filled);
            new_labels.copy_within(..copied, filled);
            filled += copied;
        }
    }

    pub(super) fn into_storage(self) -> Storage {
        self.storage
    }

    pub(super) fn detach(self) -> DetachedTable {
        let LabelTable { format, storage, row_count, ceiling_stopped_a_route, .. } = self;
        DetachedTable { format, storage, row_count, ceiling_stopped_a_route }
    }

    /// Clears the states and puts them in the graph's pool, so that a later search need not zero
    /// its own.
    pub(super) fn recycle(mut self) {
        self.update_reached_states(|_| NodeState::UNREACHED);
        self.graph.state_pool.put(self.storage.states);
    }
}
