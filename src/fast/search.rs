//! Dijkstra's algorithm on vector labels.
//!
//! One scan of a node relaxes all the layers of a band at once, but no single order suits them
//! all, so a node may need another scan. Each band is searched in two phases:
//!
//! 1. **Hasty.** The heap is ordered by the middle lane. This settles nearly everything in about
//!    one scan a node, but has no good worst case, so each node gets only a few scans.
//! 2. **Strict.** Whatever is left goes by (lowest changed lane, its cost). That is Dijkstra on
//!    each layer in turn, so it scans a node at most once a lane.
//!
//! The hasty phase gets no more scans than the band has lanes, so a node is scanned at most
//! 2(k + 1) times in all.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;
use std::iter;

use bytemuck::{Pod, Zeroable};
use fearless_simd::Simd;

use super::adjacency::Adjacency;
use super::label::{Label, Lane, Offer, Overflow};
use super::prefetch::prefetch;
use crate::limits::MAX_COUNTRIES;

/// The hasty phase takes up to a third of the heap at once, which adds next to no scans.
const HEAP_PER_BATCH: usize = 3;
const LARGEST_BATCH: usize = 32;

/// A node with this many flights out counts as a hub.
const HUB_FLIGHTS: usize = 16;

/// Labels of this size stay in the cache, where prefetching only costs.
const CACHED_BYTES: usize = 1 << 20;
/// How far along the numbering labels are prefetched.
const NEAR: usize = 32;

/// What a search knows of a node besides its label.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Mark {
    /// A bit for each lane that fell since the node was last scanned.
    changed: u16,
    /// How often it was scanned in this band.
    pub(super) scans: u16,
}

/// A heap entry is one integer, `rank:cost:node`, so that comparing two takes no branch.
type Entry<L> = Reverse<<<L as Label>::Lane as Lane>::Packed>;
const NODE_BITS: u32 = MAX_COUNTRIES.ilog2() + 1;

/// The search of one band. All the bands before it must be done.
pub(super) struct Search<'a, L: Label> {
    pub(super) graph: Adjacency<'a>,
    /// Node `v`'s label in band `b` is at `v * bands + b`.
    pub(super) labels: &'a mut [L],
    pub(super) marks: &'a mut [Mark],
    pub(super) bands: usize,
    pub(super) band: usize,
    /// How many of this band's lanes hold a layer.
    pub(super) lanes: usize,
}

impl<L: Label> Search<'_, L> {
    /// `hasty_scans` is at least 1: the strict phase needs the band before to have been offered
    /// along every flight.
    #[inline(always)]
    pub(super) fn run<S: Simd>(
        mut self,
        simd: S,
        home: usize,
        hasty_scans: u16,
    ) -> Result<(), Overflow> {
        self.marks.fill(Mark::zeroed());
        self.marks[home].changed = 1;
        self.hasty(simd, home, hasty_scans)?;
        self.strict(simd)
    }

    #[inline(always)]
    fn hasty<S: Simd>(&mut self, simd: S, home: usize, most_scans: u16) -> Result<(), Overflow> {
        let middle = self.lanes / 2;
        let first = self.entry(0, middle, home);
        let mut heap = BinaryHeap::from([first]);
        let mut fallen: Vec<Entry<L>> = Vec::new();
        let mut batch: Vec<usize> = Vec::with_capacity(LARGEST_BATCH);
        while !heap.is_empty() {
            self.take_batch(&mut heap, &mut batch);
            let mut count = 0;
            for &node in &batch {
                let mark = self.marks[node];
                if mark.changed == 0 || mark.scans >= most_scans {
                    continue;
                }
                fallen.resize(fallen.len().max(count + self.graph.hops(node).len()), first);
                self.scan(
                    simd,
                    node,
                    #[inline(always)]
                    |search, to, changed, fell| {
                        // A node that is queued already moves only if its key fell.
                        let watched = select_unpredictable(changed == 0, u16::MAX, 1 << middle);
                        fallen[count] = search.entry(0, middle, to);
                        count += usize::from(fell & watched != 0);
                    },
                )?;
            }
            fallen[..count].iter().for_each(|&entry| heap.push(entry));
        }
        Ok(())
    }

    /// Moves some of the best nodes from `heap` to `batch`, and asks for all that scanning them
    /// will read. Haste needs no exact order, and this way their cache misses overlap.
    #[inline(always)]
    fn take_batch(&self, heap: &mut BinaryHeap<Entry<L>>, batch: &mut Vec<usize>) {
        let size = (heap.len() / HEAP_PER_BATCH).clamp(1, LARGEST_BATCH);
        let nodes = iter::from_fn(|| heap.pop()).take(size).map(node_of::<L>);
        batch.clear();
        if size_of_val(self.labels) <= CACHED_BYTES {
            return batch.extend(nodes);
        }
        // Each of these loops reads what the one before asked for.
        for node in nodes {
            batch.push(node);
            self.graph.prefetch_start(node);
            prefetch(self.marks, node);
            // In a narrow network the search runs along the numbering, one way or the other.
            for near in [node, node + NEAR, node.saturating_sub(NEAR)] {
                prefetch(self.labels, self.slot(near));
            }
        }
        for &node in &*batch {
            self.graph.prefetch_hops(node);
        }
        for &node in &*batch {
            for hop in self.graph.hops(node) {
                prefetch(self.labels, self.slot(hop.to as usize));
                prefetch(self.marks, hop.to as usize);
            }
        }
    }

    #[inline(always)]
    fn strict<S: Simd>(&mut self, simd: S) -> Result<(), Overflow> {
        let nodes = 0..self.marks.len();
        let mut heap: BinaryHeap<Entry<L>> = nodes.filter_map(|v| self.strict_entry(v)).collect();
        while let Some(entry) = heap.pop() {
            let node = node_of::<L>(entry);
            if self.strict_entry(node) == Some(entry) {
                self.scan(
                    simd,
                    node,
                    #[inline(always)]
                    |search, to, changed, fell| {
                        if fell != 0 && fell.trailing_zeros() <= changed.trailing_zeros() {
                            heap.extend(search.strict_entry(to));
                        }
                    },
                )?;
            }
        }
        Ok(())
    }

    /// Relaxes the flights out of `node`. `queue` is given each node whose label falls, the lanes
    /// that had changed already, and those that fell now. It may be given other nodes too.
    #[inline(always)]
    fn scan<S: Simd>(
        &mut self,
        simd: S,
        node: usize,
        mut queue: impl FnMut(&Self, usize, u16, u16),
    ) -> Result<(), Overflow> {
        let slot = self.slot(node);
        let previous = (self.band > 0).then(|| &self.labels[slot - 1]);
        let offer = Offer::new(simd, &self.labels[slot], previous)?;
        self.marks[node] = Mark { changed: 0, scans: self.marks[node].scans + 1 };
        let in_use = u16::MAX >> (u16::BITS as usize - self.lanes);
        let hops = self.graph.hops(node);
        // Most flights from a hub change nothing. Elsewhere it is a toss-up, not worth a branch.
        let always = u16::from(hops.len() < HUB_FLIGHTS);
        for hop in hops {
            let to = hop.to as usize;
            let fell = offer.relax(hop.fare, &mut self.labels[self.slot(to)]) & in_use;
            if fell | always != 0 {
                let changed = self.marks[to].changed;
                self.marks[to].changed |= fell;
                queue(self, to, changed, fell);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn slot(&self, node: usize) -> usize {
        node * self.bands + self.band
    }

    /// `None` if the node has not changed since its last scan.
    #[inline(always)]
    fn strict_entry(&self, node: usize) -> Option<Entry<L>> {
        let changed = self.marks[node].changed;
        let lane = changed.trailing_zeros();
        (changed != 0).then(|| self.entry(lane, lane as usize, node))
    }

    #[inline(always)]
    fn entry(&self, rank: u32, lane: usize, node: usize) -> Entry<L> {
        let packed = <L::Lane as Lane>::Packed::from;
        let cost: <L::Lane as Lane>::Packed =
            From::from(self.labels[self.slot(node)].lanes()[lane]);
        let key = (packed(rank) << (8 * size_of::<L::Lane>() as u32)) | cost;
        Reverse((key << NODE_BITS) | packed(node as u32))
    }
}

#[inline(always)]
fn node_of<L: Label>(entry: Entry<L>) -> usize {
    L::Lane::low_bits(entry.0) as usize % (1 << NODE_BITS)
}

// A narrow entry has room for any lane's rank, a cost, and any node.
const _: () = assert!(MAX_COUNTRIES <= 1 << NODE_BITS && 4 + u32::BITS + NODE_BITS <= u64::BITS);
