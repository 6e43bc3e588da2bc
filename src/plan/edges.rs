//! Edges between nodes, grouped by the node that they leave.

use crate::{Error, memory};

/// An edge is its source, then its target, then any other numbers.
#[derive(Debug)]
pub(crate) struct Edges<const N: usize> {
    /// Node `v` has `all[starts[v]..starts[v + 1]]`.
    starts: Vec<u32>,
    all: Vec<[u32; N]>,
}

impl<const N: usize> Edges<N> {
    pub(crate) fn new(
        nodes: u32,
        edges: impl IntoIterator<Item = [u32; N]>,
    ) -> Result<Self, Error> {
        let mut all: Vec<[u32; N]> = memory::collect(edges)?;
        all.sort_unstable();
        let start = |node: u32| all.partition_point(|edge| edge[0] < node) as u32;
        Ok(Edges { starts: memory::collect((0..=nodes).map(start))?, all })
    }

    /// The edges out of `node`, in order.
    pub(crate) fn of(&self, node: u32) -> &[[u32; N]] {
        let [start, end] = [node, node + 1].map(|node| self.starts[node as usize] as usize);
        &self.all[start..end]
    }
}
