//! Flights grouped by the node that they leave, in two flat arrays.

use std::ops::Range;

use bytemuck::Zeroable;

use super::direction::Direction;
use crate::buffer::Buffer;
use crate::prefetch::prefetch;
use crate::{Error, Flight, Wait};

/// How many flights ahead the sort prefetches.
const AHEAD: usize = 32;

/// A flight as seen from one of its ends.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Edge {
    pub(crate) to: u32,
    pub(crate) fare: u32,
}

/// How an edge is stored: its fare above its target, in as few bytes as hold both, from 4 to 8.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    pub(super) bytes: usize,
    target_bits: u32,
    target_mask: u32,
    fare_mask: u32,
}

impl Packing {
    pub(super) fn new(highest_node: u32, highest_fare: u32) -> Self {
        let bits = |highest: u32| (highest | 1).ilog2() + 1;
        let mask = |highest: u32| u32::MAX >> (u32::BITS - bits(highest));
        Packing {
            bytes: (bits(highest_node) + bits(highest_fare)).div_ceil(8).max(4) as usize,
            target_bits: bits(highest_node),
            target_mask: mask(highest_node),
            fare_mask: mask(highest_fare),
        }
    }

    /// Loads 8 bytes, so `edges` needs 4 bytes of padding after the last edge.
    #[inline(always)]
    fn read(self, edges: &[u8], index: u32) -> Edge {
        let start = index as usize * usize::from(self.bytes as u8);
        let word: u64 = u64::from_le(bytemuck::pod_read_unaligned(&edges[start..start + 8]));
        let fare = (word >> self.target_bits) as u32 & self.fare_mask;
        Edge { to: word as u32 & self.target_mask, fare }
    }

    /// Stores the first 4 bytes, and then the last 4, which may overlap them.
    #[inline(always)]
    fn write(self, edges: &mut [u8], index: u32, edge: Edge) {
        let word = u64::from(edge.to) + u64::from(edge.fare) * (u64::from(self.target_mask) + 1);
        let (start, last) = (index as usize * usize::from(self.bytes as u8), self.bytes - 4);
        edges[start..start + 4].copy_from_slice(&(word as u32).to_le_bytes());
        if last > 0 {
            edges[start + last..][..4]
                .copy_from_slice(&((word >> (8 * last)) as u32).to_le_bytes());
        }
    }
}

/// The edges out of each node. Those of node `v` have the indices `starts[v]..starts[v + 1]`.
#[derive(Clone, Copy)]
pub(crate) struct Adjacency<'a> {
    starts: &'a [u32],
    edges: &'a [u8],
    packing: Packing,
}

impl Adjacency<'_> {
    pub(crate) fn nodes(self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn len(self) -> usize {
        self.starts[self.nodes()] as usize
    }

    #[inline(always)]
    pub(crate) fn edges(self, node: u32) -> impl ExactSizeIterator<Item = Edge> {
        self.indices(node).map(move |index| self.edge(index))
    }

    /// The indices of the edges out of `node`.
    #[inline(always)]
    pub(super) fn indices(self, node: u32) -> Range<u32> {
        let end = self.starts[node as usize + 1];
        self.starts[node as usize]..end
    }

    #[inline(always)]
    pub(super) fn edge(self, index: u32) -> Edge {
        self.packing.read(self.edges, index)
    }

    #[inline(always)]
    pub(super) fn prefetch_start(self, node: u32) {
        prefetch(self.starts, node as usize);
    }

    /// Best called a while after [`Self::prefetch_start`].
    #[inline(always)]
    pub(super) fn prefetch_edges(self, node: u32) {
        // A few edges often lie across two cache lines.
        let Range { start, end } = self.indices(node);
        prefetch(self.edges, start as usize * self.packing.bytes);
        prefetch(self.edges, end as usize * self.packing.bytes);
    }
}

/// The storage behind an [`Adjacency`]: its starts, then its edges, in one buffer.
pub(super) struct Arrays {
    words: Buffer<u32>,
    nodes: usize,
    packing: Packing,
}

impl Arrays {
    /// Empty arrays of this size. [`Self::fill`] must be called before they are read.
    pub(super) fn new(nodes: usize, edges: usize, packing: Packing) -> Result<Self, Error> {
        let edge_words = (edges * packing.bytes).div_ceil(4) + 1;
        Ok(Arrays { words: Buffer::zeroed(nodes + 1 + edge_words)?, nodes, packing })
    }

    /// Sorts `flights` and `waits`, which become edges that cost nothing, by the node that they
    /// leave. The way back reverses them all.
    pub(super) fn fill(
        &mut self,
        (flights, waits): (&[Flight], &[Wait]),
        direction: Direction,
        prefetches: bool,
    ) {
        match direction {
            Direction::Out => self.sort(flights, waits, prefetches, |from, to| (from, to)),
            Direction::Back => self.sort(flights, waits, prefetches, |from, to| (to, from)),
        }
    }

    /// A counting sort.
    fn sort(
        &mut self,
        flights: &[Flight],
        waits: &[Wait],
        prefetches: bool,
        turn: impl Fn(u32, u32) -> (u32, u32),
    ) {
        let (packing, (starts, edges)) = (self.packing, self.words.split_at_mut(self.nodes + 1));
        let edges: &mut [u8] = bytemuck::cast_slice_mut(edges);
        let waits = waits.iter().map(|wait| Flight::new(wait.from, wait.to, 0));
        let origin = |flight: &Flight| turn(flight.from, flight.to).0 as usize;
        starts.fill(0);
        flights.iter().for_each(|flight| starts[origin(flight)] += 1);
        waits.clone().for_each(|wait| starts[origin(&wait)] += 1);
        let mut end = 0;
        for start in starts.iter_mut() {
            end += *start;
            *start = end;
        }
        let place = |flight: Flight, starts: &mut [u32], edges: &mut [u8]| {
            let (from, to) = turn(flight.from, flight.to);
            starts[from as usize] -= 1;
            packing.write(edges, starts[from as usize], Edge { to, fare: flight.fare });
        };
        let prefetched = if prefetches { flights.len().saturating_sub(2 * AHEAD) } else { 0 };
        for coming in flights.windows(2 * AHEAD + 1).take(prefetched) {
            prefetch(starts, origin(&coming[2 * AHEAD]));
            let end = starts[origin(&coming[AHEAD])] as usize * packing.bytes;
            prefetch(edges, end.wrapping_sub(1));
            place(coming[0], starts, edges);
        }
        flights[prefetched..].iter().for_each(|&flight| place(flight, starts, edges));
        waits.for_each(|wait| place(wait, starts, edges));
    }

    pub(super) fn view(&self) -> Adjacency<'_> {
        let (starts, edges) = self.words.split_at(self.nodes + 1);
        Adjacency { starts, edges: bytemuck::cast_slice(edges), packing: self.packing }
    }
}
