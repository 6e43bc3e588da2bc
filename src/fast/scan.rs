//! Relaxes a list of flights, in one band of lanes.

use fearless_simd::Simd;

use super::adjacency::{Adjacency, Hop};
use super::label::{Halt, Lane, Offer};
use super::legs::MOST_LEGS;
use super::prefetch::prefetch;
use super::queue::Entry;
use super::table::Open;

/// Room for the nodes that one list of flights gives to the queue.
pub(super) type Fallen<C> = [Entry<C>; MOST_LEGS];

/// The flights of this many nodes fit in the cache.
const CACHED_NODES: usize = 1 << 14;
/// So do the labels of this many.
const CACHED_FRONTIER: usize = 1 << 12;
/// With fewer nodes in the queue, there is too little to ask for at once.
const LEAST_PREFETCHED: usize = 32;

/// What a search cannot expect to find in the cache, and so prefetches.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Cold {
    Nothing,
    /// The flights and the marks.
    Graph,
    /// The labels at the frontier too.
    Labels,
}

impl Cold {
    /// In a graph of `nodes`, of which `waiting` are in the queue.
    #[inline(always)]
    pub(super) fn of(nodes: usize, waiting: usize) -> Self {
        match waiting {
            _ if nodes <= CACHED_NODES => Cold::Nothing,
            ..LEAST_PREFETCHED => Cold::Nothing,
            LEAST_PREFETCHED..=CACHED_FRONTIER => Cold::Graph,
            _ => Cold::Labels,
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
    pub(super) cold: Cold,
}

impl<S: Simd, const N: usize> Scan<S, N> {
    /// Relaxes `legs`, each a row of `table` and a hop of `graph`. Returns the nodes to queue.
    #[inline(always)]
    pub(super) fn legs<'f, C: Lane>(
        self,
        table: &mut Open<'_, C>,
        graph: Adjacency<'_>,
        legs: impl Iterator<Item = (usize, usize)> + Clone,
        fallen: &'f mut Fallen<C>,
    ) -> Result<&'f [Entry<C>], Halt> {
        if self.cold == Cold::Labels {
            legs.clone().for_each(|(row, _)| self.prefetch_label(table, row));
        }
        self.prefetch_targets(table, legs.clone().map(|(_, hop)| graph.hop(hop).to));
        let mut count = 0;
        for (row, hop) in legs {
            let label = &table.labels[row * self.quads..row * self.quads + self.quads];
            label[self.first][0].check()?;
            let offer = Offer::new(self.simd, label, self.first);
            // Whether a label falls is a toss-up here, so nothing branches on it.
            self.relax(table, &offer, graph.hop(hop), true, fallen, &mut count);
        }
        Ok(&fallen[..count])
    }

    /// Relaxes up to [`MOST_LEGS`] `hops` that all start from `row`. Returns the nodes to queue.
    #[inline(always)]
    pub(super) fn hub<'f, C: Lane>(
        self,
        table: &mut Open<'_, C>,
        row: usize,
        hops: &[Hop],
        fallen: &'f mut Fallen<C>,
    ) -> Result<&'f [Entry<C>], Halt> {
        self.prefetch_targets(table, hops.iter().map(|hop| hop.to));
        let label = &table.labels[row * self.quads..][..self.quads];
        label[self.first][0].check()?;
        let offer = Offer::new(self.simd, label, self.first);
        let mut count = 0;
        for &hop in hops {
            // Most flights from a hub change nothing.
            self.relax(table, &offer, hop, false, fallen, &mut count);
        }
        Ok(&fallen[..count])
    }

    /// Makes `offer` along a hop. If its end is then to be queued, that joins the `count` `fallen`.
    #[inline(always)]
    fn relax<C: Lane>(
        self,
        table: &mut Open<'_, C>,
        offer: &Offer<S, C, N>,
        Hop { to, fare }: Hop,
        is_toss_up: bool,
        fallen: &mut Fallen<C>,
        count: &mut usize,
    ) {
        let known = table.marks[to as usize];
        let mark = known.or_row(table.rows);
        let start = mark.row() * self.quads;
        let label = &mut table.labels[start..start + self.quads];
        let before = label.as_flattened()[self.lane];
        let fell = offer.relax(fare, &mut label[self.first..]);
        if is_toss_up || fell {
            let cost = label.as_flattened()[self.lane];
            (table.marks[to as usize], table.nodes[table.rows]) = (mark.changed_if(fell), to);
            table.rows += usize::from(!known.is_reached());
            // A node that is queued already moves only if its key fell.
            fallen[*count % MOST_LEGS] = Entry { cost, node: to };
            *count += usize::from((fell & !known.is_changed()) | (cost < before));
        }
    }

    /// Asks for the marks of `nodes`, then for the labels that those lead to.
    #[inline(always)]
    fn prefetch_targets<C>(self, table: &Open<'_, C>, nodes: impl Iterator<Item = u32> + Clone) {
        if self.cold >= Cold::Graph {
            nodes.clone().for_each(|node| prefetch(table.marks, node as usize));
        }
        if self.cold == Cold::Labels {
            nodes.for_each(|node| self.prefetch_label(table, table.marks[node as usize].row()));
        }
    }

    #[inline(always)]
    fn prefetch_label<C>(self, table: &Open<'_, C>, row: usize) {
        let start = row * self.quads + self.first;
        prefetch(table.labels, start);
        prefetch(table.labels, start + N - 1);
    }
}
