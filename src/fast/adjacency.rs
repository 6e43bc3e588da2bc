//! Flights grouped by the node that they leave, in two flat arrays.

use bytemuck::{Pod, Zeroable};

use super::prefetch::prefetch;
use crate::Flight;
use crate::buffer::Buffer;

/// A flight as seen from one of its ends.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Hop {
    pub(crate) to: u32,
    pub(crate) fare: u32,
}

/// The hops out of each node: those of node `v` are `hops[starts[v]..starts[v + 1]]`.
#[derive(Clone, Copy)]
pub(crate) struct Adjacency<'a> {
    starts: &'a [u32],
    hops: &'a [Hop],
}

impl<'a> Adjacency<'a> {
    pub(crate) fn nodes(self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn hop_count(self) -> usize {
        self.starts[self.nodes()] as usize
    }

    #[inline(always)]
    pub(crate) fn hops(self, node: usize) -> &'a [Hop] {
        &self.hops[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    /// Every hop turned round, as a flight.
    pub(super) fn reversed(self) -> impl Iterator<Item = Flight> + Clone {
        (0..self.nodes()).flat_map(move |from| {
            self.hops(from).iter().map(move |hop| Flight::new(hop.to, from as u32, hop.fare))
        })
    }

    #[inline(always)]
    pub(super) fn prefetch_start(self, node: usize) {
        prefetch(self.starts, node);
    }

    /// Best called a while after [`Self::prefetch_start`].
    #[inline(always)]
    pub(super) fn prefetch_hops(self, node: usize) {
        prefetch(self.hops, self.starts[node] as usize);
    }
}

/// The storage behind an [`Adjacency`]: its hops, then its starts, in one buffer.
pub(super) struct Arrays {
    words: Buffer<u32>,
    hop_words: usize,
    /// May be lowered, to use less than all the room.
    pub(super) nodes: usize,
}

impl Arrays {
    pub(super) fn zeroed(nodes: usize, hops: usize) -> Self {
        Arrays { words: Buffer::zeroed(2 * hops + nodes + 1), hop_words: 2 * hops, nodes }
    }

    pub(super) fn view(&self) -> Adjacency<'_> {
        let (hops, starts) = self.words.split_at(self.hop_words);
        Adjacency { starts: &starts[..=self.nodes], hops: bytemuck::cast_slice(hops) }
    }

    /// The starts and the hops.
    pub(super) fn parts(&mut self) -> (&mut [u32], &mut [Hop]) {
        let (hops, starts) = self.words.split_at_mut(self.hop_words);
        (&mut starts[..=self.nodes], bytemuck::cast_slice_mut(hops))
    }

    /// Becomes `flights`, by a counting sort on their origins.
    pub(super) fn sort(&mut self, flights: impl Iterator<Item = Flight> + Clone) {
        let (starts, hops) = self.parts();
        starts.fill(0);
        flights.clone().for_each(|flight| starts[flight.from as usize] += 1);
        let mut end = 0;
        for start in starts.iter_mut() {
            end += *start;
            *start = end;
        }
        flights.for_each(|Flight { from, to, fare }| {
            starts[from as usize] -= 1;
            hops[starts[from as usize] as usize] = Hop { to, fare };
        });
    }
}
