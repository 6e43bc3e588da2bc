//! The memory behind a table of labels. One search can hand it on to the next.

use bytemuck::{Pod, Zeroable};

use super::graph::Graph;
use super::label::LabelFormat;
use super::state::NodeState;
use crate::Error;
use crate::buffer::Buffer;

/// The unit in which labels are stored. Its alignment keeps a 32-byte label within one cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(32))]
pub(super) struct Chunk([u8; 32]);

#[derive(Default)]
pub(super) struct Storage {
    /// The state of each node.
    pub(super) states: Buffer<NodeState>,
    /// The label in each row.
    pub(super) labels: Buffer<Chunk>,
    /// The node that each row belongs to. A search of the whole graph may list only the first rows.
    pub(super) node_of_row: Buffer<u32>,
}

impl Storage {
    /// Returns storage for a search that may stay small. It has no rows yet, and grows with the
    /// search.
    pub(super) fn growing(graph: &Graph) -> Result<Self, Error> {
        let states = match graph.state_pool.take() {
            Some(states) => states,
            None => Buffer::zeroed(graph.node_count())?,
        };
        Ok(Storage { states, ..Storage::default() })
    }

    /// Returns storage with a row for every node of `graph`. It lists the first `listed_nodes`
    /// nodes that the search reaches. If `used` storage is given, its memory is used again.
    pub(super) fn for_whole_graph(
        graph: &Graph,
        format: LabelFormat,
        listed_nodes: usize,
        used: Option<Self>,
    ) -> Result<Self, Error> {
        let mut storage = match used {
            Some(mut used) => {
                used.states.fill(NodeState::UNREACHED);
                used
            }
            None => {
                let node_of_row = Buffer::untouched(1 + listed_nodes)?;
                Storage { node_of_row, ..Self::growing(graph)? }
            }
        };
        if storage.row_capacity(format) < storage.max_rows() {
            storage.labels = Buffer::untouched(chunks_for(storage.max_rows(), format))?;
        }
        Ok(storage)
    }

    /// Returns the most rows that a search can need: row 0, a row for each node, and a spare row.
    #[inline(always)]
    pub(super) fn max_rows(&self) -> usize {
        self.states.len() + 2
    }

    /// Returns how many labels of this `format` there is room for.
    pub(super) fn row_capacity(&self, format: LabelFormat) -> usize {
        size_of_val(&*self.labels) / format.bytes()
    }

    /// Makes room for at least `rows` rows, and keeps the contents of the first `kept_rows`.
    pub(super) fn grow(
        &mut self,
        rows: usize,
        format: LabelFormat,
        kept_rows: usize,
    ) -> Result<(), Error> {
        let mut labels: Buffer<Chunk> = Buffer::untouched(chunks_for(rows, format))?;
        let row_capacity = size_of_val(&*labels) / format.bytes();
        let mut node_of_row: Buffer<u32> = Buffer::untouched(row_capacity)?;

        let kept_chunks = chunks_for(kept_rows, format);
        labels.fault_in(0..kept_chunks);
        labels[..kept_chunks].copy_from_slice(&self.labels[..kept_chunks]);
        node_of_row[..kept_rows].copy_from_slice(&self.node_of_row[..kept_rows]);
        self.labels = labels;
        self.node_of_row = node_of_row;
        Ok(())
    }
}

/// Returns how many chunks hold `rows` labels of this `format`.
fn chunks_for(rows: usize, format: LabelFormat) -> usize {
    (rows * format.bytes()).div_ceil(size_of::<Chunk>())
}
