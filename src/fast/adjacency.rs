//! Edges grouped by the node that they leave, in two flat arrays. This layout is also known as
//! compressed sparse row.

use std::ops::Range;

use bytemuck::Zeroable;

use super::direction::Direction;
use crate::buffer::Buffer;
use crate::prefetch::prefetch;
use crate::{Error, Flight, Wait};

/// The counting sort looks this many flights ahead, and prefetches the slot where that flight's
/// edge will be written. Finding the slot means reading an entry of `starts`, so the sort
/// prefetches that entry from twice as far ahead.
const PREFETCH_DISTANCE: usize = 32;

/// A flight or a `Wait`, as seen from the node that it leaves.
#[derive(Clone, Copy, Zeroable)]
pub(crate) struct Edge {
    pub(crate) to: u32,
    pub(crate) fare: u32,
}

/// The way in which an edge is packed into 4 to 8 bytes. The low bits hold its target, and the bits
/// above those hold its fare.
#[derive(Clone, Copy)]
pub(super) struct Packing {
    /// The size of one edge.
    pub(super) bytes: usize,
    target_bits: u32,
    target_mask: u32,
    fare_mask: u32,
}

impl Packing {
    /// Returns the smallest packing that holds any target and fare up to these.
    pub(super) fn new(highest_node: u32, highest_fare: u32) -> Self {
        let target_bits = bits_to_hold(highest_node);
        let fare_bits = bits_to_hold(highest_fare);
        Packing {
            bytes: (target_bits + fare_bits).div_ceil(8).max(4) as usize,
            target_bits,
            target_mask: low_bits_mask(target_bits),
            fare_mask: low_bits_mask(fare_bits),
        }
    }

    /// Returns the offset of the first byte of the edge at `index`.
    #[inline(always)]
    fn offset(self, index: u32) -> usize {
        // Going through `u8` tells the compiler that sums with this offset cannot overflow.
        index as usize * usize::from(self.bytes as u8)
    }

    /// Returns the edge at `index`. It loads 8 bytes, so the last edge needs 4 bytes of padding.
    #[inline(always)]
    fn read(self, edges: &[u8], index: u32) -> Edge {
        let start = self.offset(index);
        let word: u64 = u64::from_le(bytemuck::pod_read_unaligned(&edges[start..start + 8]));
        let fare = (word >> self.target_bits) as u32 & self.fare_mask;
        Edge { to: word as u32 & self.target_mask, fare }
    }

    /// Stores `edge` at `index`. It writes the first 4 bytes and then the last 4, which may
    /// overlap.
    #[inline(always)]
    fn write(self, edges: &mut [u8], index: u32, edge: Edge) {
        let fare_factor = u64::from(self.target_mask) + 1;
        let word = u64::from(edge.to) + u64::from(edge.fare) * fare_factor;
        let start = self.offset(index);
        let first_four = word as u32;
        edges[start..start + 4].copy_from_slice(&first_four.to_le_bytes());

        let extra_bytes = self.bytes - 4;
        if extra_bytes > 0 {
            let last_four = (word >> (8 * extra_bytes)) as u32;
            edges[start + extra_bytes..][..4].copy_from_slice(&last_four.to_le_bytes());
        }
    }
}

/// Returns how many bits `number` takes, which is at least 1.
fn bits_to_hold(number: u32) -> u32 {
    number.max(1).ilog2() + 1
}

fn low_bits_mask(bits: u32) -> u32 {
    u32::MAX >> (u32::BITS - bits)
}

/// The edges out of each node. The edges of node `v` have the indices `starts[v]..starts[v + 1]`.
#[derive(Clone, Copy)]
pub(crate) struct Adjacency<'a> {
    starts: &'a [u32],
    edges: &'a [u8],
    packing: Packing,
}

impl Adjacency<'_> {
    /// Returns the number of nodes.
    pub(crate) fn node_count(self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn edge_count(self) -> usize {
        self.starts[self.node_count()] as usize
    }

    /// Returns the edges out of `node`.
    #[inline(always)]
    pub(crate) fn edges(self, node: u32) -> impl ExactSizeIterator<Item = Edge> {
        self.edge_indices(node).map(move |index| self.edge(index))
    }

    /// Returns the number of edges out of `node`.
    #[inline(always)]
    pub(super) fn degree(self, node: u32) -> usize {
        self.edge_indices(node).len()
    }

    /// Returns the indices of the edges out of `node`.
    #[inline(always)]
    pub(super) fn edge_indices(self, node: u32) -> Range<u32> {
        // Reading the end first lets one bounds check serve both reads.
        let end = self.starts[node as usize + 1];
        self.starts[node as usize]..end
    }

    #[inline(always)]
    pub(super) fn edge(self, index: u32) -> Edge {
        self.packing.read(self.edges, index)
    }

    /// Prefetches the entry that says where the edges of `node` start.
    #[inline(always)]
    pub(super) fn prefetch_start(self, node: u32) {
        prefetch(self.starts, node as usize);
    }

    /// Prefetches the edges of `node`. It reads where they start, so [`Self::prefetch_start`] is
    /// best called a while before.
    #[inline(always)]
    pub(super) fn prefetch_edges(self, node: u32) {
        // Even a few edges often lie across two cache lines, so both ends are prefetched.
        let indices = self.edge_indices(node);
        prefetch(self.edges, indices.start as usize * self.packing.bytes);
        prefetch(self.edges, indices.end as usize * self.packing.bytes);
    }
}

/// The storage behind an [`Adjacency`]. One buffer holds the starts, followed by the packed edges.
pub(super) struct AdjacencyArrays {
    words: Buffer<u32>,
    nodes: usize,
    packing: Packing,
}

impl AdjacencyArrays {
    /// Returns arrays of the given size. [`Self::fill`] must be called before they are read.
    pub(super) fn new(nodes: usize, edge_count: usize, packing: Packing) -> Result<Self, Error> {
        let edge_words = (edge_count * packing.bytes).div_ceil(4);
        let padding_words = 1;
        let words = Buffer::zeroed(nodes + 1 + edge_words + padding_words)?;
        Ok(AdjacencyArrays { words, nodes, packing })
    }

    /// Fills the arrays with `flights`, and with `waits` as edges that cost nothing. For the way
    /// back, every edge is reversed.
    pub(super) fn fill(
        &mut self,
        flights: &[Flight],
        waits: &[Wait],
        direction: Direction,
        prefetches: bool,
    ) {
        // Each direction gets its own copy of the sort, so that the loops do not test the
        // direction.
        match direction {
            Direction::Out => self.counting_sort(flights, waits, prefetches, |flight| flight),
            Direction::Back => self.counting_sort(flights, waits, prefetches, |flight| {
                Flight::new(flight.to, flight.from, flight.fare)
            }),
        }
    }

    /// Sorts the edges by the node that they leave, after `orient` has turned each the right way
    /// round.
    fn counting_sort(
        &mut self,
        flights: &[Flight],
        waits: &[Wait],
        prefetches: bool,
        orient: impl Fn(Flight) -> Flight,
    ) {
        let packing = self.packing;
        let (starts, edge_words) = self.words.split_at_mut(self.nodes + 1);
        let edges: &mut [u8] = bytemuck::cast_slice_mut(edge_words);
        let waits = waits.iter().map(|wait| Flight::new(wait.from, wait.to, 0));
        let origin = |flight: Flight| orient(flight).from as usize;

        // First count each node's edges, and turn the counts into the index after each node's last
        // edge.
        starts.fill(0);
        for &flight in flights {
            starts[origin(flight)] += 1;
        }
        for wait in waits.clone() {
            starts[origin(wait)] += 1;
        }
        let mut edges_so_far = 0;
        for start in starts.iter_mut() {
            edges_so_far += *start;
            *start = edges_so_far;
        }

        // Then fill each node's slots from last to first. Each edge lowers the node's entry in
        // `starts` by one, so the entry ends up as the index of the node's first edge.
        let insert = |flight: Flight, starts: &mut [u32], edges: &mut [u8]| {
            let Flight { from, to, fare } = orient(flight);
            starts[from as usize] -= 1;
            packing.write(edges, starts[from as usize], Edge { to, fare });
        };
        let look_ahead = 2 * PREFETCH_DISTANCE;
        let prefetched_count =
            if prefetches { flights.len().saturating_sub(look_ahead) } else { 0 };
        for upcoming in flights.windows(look_ahead + 1).take(prefetched_count) {
            prefetch(starts, origin(upcoming[look_ahead]));
            let slot_end = starts[origin(upcoming[PREFETCH_DISTANCE])] as usize * packing.bytes;
            prefetch(edges, slot_end.wrapping_sub(1));
            insert(upcoming[0], starts, edges);
        }
        for &flight in &flights[prefetched_count..] {
            insert(flight, starts, edges);
        }
        for wait in waits {
            insert(wait, starts, edges);
        }
    }

    pub(super) fn view(&self) -> Adjacency<'_> {
        let (starts, edge_words) = self.words.split_at(self.nodes + 1);
        Adjacency { starts, edges: bytemuck::cast_slice(edge_words), packing: self.packing }
    }
}
