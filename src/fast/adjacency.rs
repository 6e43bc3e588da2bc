//! Flights grouped by the node that they leave, in two flat arrays.

use bytemuck::{Pod, Zeroable};

use super::prefetch::prefetch;
use crate::buffer::Buffer;
use crate::{Error, Flight};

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

    pub(super) fn len(self) -> usize {
        self.hops.len()
    }

    /// Every hop turned round, as a flight.
    pub(super) fn reversed(self) -> impl Iterator<Item = Flight> + Clone {
        (0..self.nodes() as u32).flat_map(move |from| {
            self.hops(from).iter().map(move |hop| Flight::new(hop.to, from, hop.fare))
        })
    }

    #[inline(always)]
    pub(crate) fn hops(self, node: u32) -> &'a [Hop] {
        &self.hops[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    #[inline(always)]
    pub(super) fn prefetch_start(self, node: u32) {
        prefetch(self.starts, node as usize);
    }

    /// Best called a while after [`Self::prefetch_start`].
    #[inline(always)]
    pub(super) fn prefetch_hops(self, node: u32) {
        prefetch(self.hops, self.starts[node as usize] as usize);
    }
}

/// The storage behind an [`Adjacency`]: its hops, then its starts, in one buffer.
pub(super) struct Arrays {
    words: Buffer<u32>,
    hop_words: usize,
}

impl Arrays {
    pub(super) fn zeroed(nodes: usize, hops: usize) -> Result<Self, Error> {
        let hop_words = 2 * hops;
        Ok(Arrays { words: Buffer::zeroed(hop_words + nodes + 1)?, hop_words })
    }

    pub(super) fn view(&self) -> Adjacency<'_> {
        let (hops, starts) = self.words.split_at(self.hop_words);
        Adjacency { starts, hops: bytemuck::cast_slice(hops) }
    }

    /// The starts and the hops.
    pub(super) fn parts(&mut self) -> (&mut [u32], &mut [Hop]) {
        let (hops, starts) = self.words.split_at_mut(self.hop_words);
        (starts, bytemuck::cast_slice_mut(hops))
    }

    /// Becomes `flights`, by a counting sort on their origins.
    pub(super) fn sorted(mut self, flights: impl Iterator<Item = Flight> + Clone) -> Self {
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
        self
    }
}
