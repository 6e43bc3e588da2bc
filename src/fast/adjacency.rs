//! Flights grouped by the node that they leave, in two flat arrays.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::direction::Direction;
use super::prefetch::prefetch;
use crate::buffer::Buffer;
use crate::{Error, Flight, Wait};

/// How many flights ahead the sort prefetches, if there are more than fit in the cache.
const AHEAD: usize = 32;
const CACHED_FLIGHTS: usize = 1 << 16;

/// A flight as seen from one of its ends.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Edge {
    pub(crate) to: u32,
    pub(crate) fare: u32,
}

/// The edges out of each node: those of node `v` are `edges[starts[v]..starts[v + 1]]`.
#[derive(Clone, Copy)]
pub(crate) struct Adjacency<'a> {
    starts: &'a [u32],
    edges: &'a [Edge],
}

impl<'a> Adjacency<'a> {
    pub(crate) fn nodes(self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn len(self) -> usize {
        self.edges.len()
    }

    #[inline(always)]
    pub(crate) fn edges(self, node: u32) -> &'a [Edge] {
        &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// The indices of the edges out of `node`.
    #[inline(always)]
    pub(super) fn indices(self, node: u32) -> Range<u32> {
        let end = self.starts[node as usize + 1];
        self.starts[node as usize]..end
    }

    #[inline(always)]
    pub(super) fn edge(self, index: usize) -> Edge {
        self.edges[index]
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
        prefetch(self.edges, start as usize);
        prefetch(self.edges, (end as usize).wrapping_sub(1));
    }
}

/// The storage behind an [`Adjacency`]: its edges, then its starts, in one buffer.
pub(super) struct Arrays {
    words: Buffer<u32>,
    edge_words: usize,
}

impl Arrays {
    /// `flights` and `waits`, which are flights that cost nothing, by a counting sort on the node
    /// that they leave. The way back turns them all round.
    pub(super) fn new(
        nodes: usize,
        flights: &[Flight],
        waits: &[Wait],
        direction: Direction,
    ) -> Result<Self, Error> {
        let edge_words = 2 * (flights.len() + waits.len());
        let mut arrays = Arrays { words: Buffer::zeroed(edge_words + nodes + 1)?, edge_words };
        arrays.fill(flights, waits, direction);
        Ok(arrays)
    }

    /// The same for as many edges as it has now, in the same memory.
    pub(super) fn refill(&mut self, flights: &[Flight], direction: Direction) {
        self.words[self.edge_words..].fill(0);
        self.fill(flights, &[], direction);
    }

    fn fill(&mut self, flights: &[Flight], waits: &[Wait], direction: Direction) {
        let (edges, starts) = self.words.split_at_mut(self.edge_words);
        let edges: &mut [Edge] = bytemuck::cast_slice_mut(edges);
        match direction {
            Direction::Out => sort(flights, waits, starts, edges, |from, to| (from, to)),
            Direction::Back => sort(flights, waits, starts, edges, |from, to| (to, from)),
        }
    }

    pub(super) fn view(&self) -> Adjacency<'_> {
        let (edges, starts) = self.words.split_at(self.edge_words);
        Adjacency { starts, edges: bytemuck::cast_slice(edges) }
    }
}

fn sort(
    flights: &[Flight],
    waits: &[Wait],
    starts: &mut [u32],
    edges: &mut [Edge],
    turn: impl Fn(u32, u32) -> (u32, u32),
) {
    let waits = waits.iter().map(|wait| Flight::new(wait.from, wait.to, 0));
    let origin = |flight: &Flight| turn(flight.from, flight.to).0 as usize;
    flights.iter().for_each(|flight| starts[origin(flight)] += 1);
    waits.clone().for_each(|wait| starts[origin(&wait)] += 1);
    let mut end = 0;
    for start in starts.iter_mut() {
        end += *start;
        *start = end;
    }
    let place = |flight: Flight, starts: &mut [u32], edges: &mut [Edge]| {
        let (from, to) = turn(flight.from, flight.to);
        starts[from as usize] -= 1;
        edges[starts[from as usize] as usize] = Edge { to, fare: flight.fare };
    };
    let prefetched = if flights.len() > CACHED_FLIGHTS { flights.len() - 2 * AHEAD } else { 0 };
    for coming in flights.windows(2 * AHEAD + 1).take(prefetched) {
        prefetch(starts, origin(&coming[2 * AHEAD]));
        prefetch(edges, (starts[origin(&coming[AHEAD])] as usize).wrapping_sub(1));
        place(coming[0], starts, edges);
    }
    flights[prefetched..].iter().for_each(|&flight| place(flight, starts, edges));
    waits.for_each(|wait| place(wait, starts, edges));
}
