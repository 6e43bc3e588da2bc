//! Relaxes a list of edges, in one band of lanes.

use fearless_simd::Simd;

use super::adjacency::{Adjacency, Edge};
use super::edge_list::MOST_EDGES;
use super::label::{Abort, Lane, Source};
use super::prefetch::prefetch;
use super::queue::Entry;
use super::table::Slices;

/// Storage for the nodes that one list of edges gives to the queue.
pub(super) type Improved<C> = [Entry<C>; MOST_EDGES];

/// The flights of this many nodes fit in the cache.
const CACHED_NODES: usize = 1 << 14;
/// So do the labels of this many.
const CACHED_FRONTIER: usize = 1 << 12;
/// With fewer nodes in the queue, there is too little to ask for at once.
const LEAST_PREFETCHED: usize = 32;

/// What a search cannot expect to find in the cache, and so prefetches.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Prefetch {
    Nothing,
    /// The flights and the states.
    Graph,
    /// The labels at the frontier too.
    Labels,
}

impl Prefetch {
    /// In a graph of `nodes`, of which `waiting` are in the queue.
    #[inline(always)]
    pub(super) fn of(nodes: usize, waiting: usize) -> Self {
        match waiting {
            _ if nodes <= CACHED_NODES => Prefetch::Nothing,
            ..LEAST_PREFETCHED => Prefetch::Nothing,
            LEAST_PREFETCHED..=CACHED_FRONTIER => Prefetch::Graph,
            _ => Prefetch::Labels,
        }
    }
}

/// A scan of `N` quads of each label.
#[derive(Clone, Copy)]
pub(super) struct Scan<S, const N: usize> {
    pub(super) simd: S,
    /// How many quads a label has, and the first of those that are scanned.
    pub(super) quads: usize,
    pub(super) first: usize,
    /// The lane that nodes are queued by.
    pub(super) lane: usize,
    pub(super) prefetch: Prefetch,
}

impl<S: Simd, const N: usize> Scan<S, N> {
    /// Relaxes the `listed` edges, each a row of `table` and an index into `graph`.
    /// Returns the nodes to queue.
    #[inline(always)]
    pub(super) fn list<'f, C: Lane>(
        self,
        table: &mut Slices<'_, C>,
        graph: Adjacency<'_>,
        listed: impl Iterator<Item = (usize, usize)> + Clone,
        improved: &'f mut Improved<C>,
    ) -> Result<&'f [Entry<C>], Abort> {
        if self.prefetch == Prefetch::Labels {
            listed.clone().for_each(|(row, _)| self.prefetch_label(table, row));
        }
        self.prefetch_targets(table, listed.clone().map(|(_, edge)| graph.edge(edge).to));
        let mut count = 0;
        for (row, edge) in listed {
            let label = &table.labels[row * self.quads..row * self.quads + self.quads];
            label[self.first][0].check()?;
            let source = Source::new(self.simd, label, self.first);
            // Whether a label improves cannot be predicted here, so nothing branches on it.
            self.relax(table, &source, graph.edge(edge), true, improved, &mut count);
        }
        Ok(&improved[..count])
    }

    /// Relaxes up to [`MOST_EDGES`] `edges` that all start from `row`. Returns the nodes to queue.
    #[inline(always)]
    pub(super) fn hub<'f, C: Lane>(
        self,
        table: &mut Slices<'_, C>,
        row: usize,
        edges: &[Edge],
        improved: &'f mut Improved<C>,
    ) -> Result<&'f [Entry<C>], Abort> {
        self.prefetch_targets(table, edges.iter().map(|edge| edge.to));
        let label = &table.labels[row * self.quads..][..self.quads];
        label[self.first][0].check()?;
        let source = Source::new(self.simd, label, self.first);
        let mut count = 0;
        for &edge in edges {
            // Most flights from a hub change nothing.
            self.relax(table, &source, edge, false, improved, &mut count);
        }
        Ok(&improved[..count])
    }

    /// Lowers the label at the end of an edge from `source`. If that node is then to be queued, it
    /// joins the first `count` of `improved`.
    #[inline(always)]
    fn relax<C: Lane>(
        self,
        table: &mut Slices<'_, C>,
        source: &Source<S, C, N>,
        Edge { to, fare }: Edge,
        is_branchless: bool,
        improved: &mut Improved<C>,
        count: &mut usize,
    ) {
        let known = table.states[to as usize];
        let state = known.or_row(table.rows);
        let start = state.row() * self.quads;
        let label = &mut table.labels[start..start + self.quads];
        let before = label.as_flattened()[self.lane];
        let is_lower = source.relax(fare, &mut label[self.first..]);
        if is_branchless || is_lower {
            let cost = label.as_flattened()[self.lane];
            (table.states[to as usize], table.nodes[table.rows]) = (state.changed_if(is_lower), to);
            table.rows += usize::from(!known.is_reached());
            // A node that is queued already moves only if its key fell.
            improved[*count % MOST_EDGES] = Entry { cost, node: to };
            *count += usize::from((is_lower & !known.is_changed()) | (cost < before));
        }
    }

    /// Asks for the states of `nodes`, then for the labels that those lead to.
    #[inline(always)]
    fn prefetch_targets<C>(self, table: &Slices<'_, C>, nodes: impl Iterator<Item = u32> + Clone) {
        if self.prefetch >= Prefetch::Graph {
            nodes.clone().for_each(|node| prefetch(table.states, node as usize));
        }
        if self.prefetch == Prefetch::Labels {
            nodes.for_each(|node| self.prefetch_label(table, table.states[node as usize].row()));
        }
    }

    #[inline(always)]
    fn prefetch_label<C>(self, table: &Slices<'_, C>, row: usize) {
        let start = row * self.quads + self.first;
        prefetch(table.labels, start);
        prefetch(table.labels, start + N - 1);
    }
}
