//! Groups the edges of a directed graph by the node that they leave.

use crate::{Error, memory};

/// An edge of a directed graph. Edges must sort by their source before anything else.
pub(crate) trait Edge: Ord {
    /// Returns the node that the edge leaves.
    fn source(&self) -> u32;
}

/// An edge that has nothing but its two ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PlainEdge {
    pub(crate) from: u32,
    pub(crate) to: u32,
}

impl Edge for PlainEdge {
    fn source(&self) -> u32 {
        self.from
    }
}

/// The table reader keeps the ends of a flight as `[from, to]`.
impl Edge for [u32; 2] {
    fn source(&self) -> u32 {
        let [from, _] = *self;
        from
    }
}

/// An adjacency list in two flat arrays.
#[derive(Debug)]
pub(crate) struct Edges<E> {
    /// The edges that leave node `v` are `all[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    all: Vec<E>,
}

impl<E: Edge> Edges<E> {
    /// Groups `edges`, which are between the nodes `0..nodes`, by their source.
    pub(crate) fn new(nodes: u32, edges: impl IntoIterator<Item = E>) -> Result<Self, Error> {
        let mut all: Vec<E> = memory::collect(edges)?;
        all.sort_unstable();
        let first_edge_of = |node: u32| all.partition_point(|edge| edge.source() < node) as u32;
        let starts: Vec<u32> = memory::collect((0..=nodes).map(first_edge_of))?;
        Ok(Edges { starts, all })
    }

    /// Returns the edges that leave `node`, in sorted order.
    pub(crate) fn of(&self, node: u32) -> &[E] {
        let start = self.starts[node as usize] as usize;
        let end = self.starts[node as usize + 1] as usize;
        &self.all[start..end]
    }
}
