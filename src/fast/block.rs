//! Relaxes flights a block at a time.
//!
//! How many flights a node has, and whether one lowers a label, cannot be predicted. Gathered in a
//! block they take next to no branches, and their cache misses overlap.

use std::mem;
use std::ops::Range;

use fearless_simd::Simd;

use super::adjacency::{GROUP, Hop};
use super::label::{Lane, QUAD, Quad, relax};
use super::prefetch::prefetch;
use super::queue::{Entry, entry};
use super::table::{Mark, Table};
use crate::Error;

const ROOM: usize = 128;

#[derive(Clone, Copy, Default)]
struct Flight {
    to: u32,
    fare: u32,
    from_row: u32,
    to_row: u32,
}

pub(super) struct Block<C: Lane> {
    flights: [Flight; ROOM],
    len: usize,
    fallen: [Entry<C>; ROOM],
}

impl<C: Lane> Block<C> {
    pub(super) fn new() -> Self {
        Block { flights: [Flight::default(); _], len: 0, fallen: [entry(C::UNREACHED, 0); _] }
    }

    /// Takes flights from `hops[range]`, and says whether it was too full for them all.
    #[inline(always)]
    pub(super) fn add(&mut self, from_row: usize, hops: &[Hop], range: &mut Range<usize>) -> bool {
        while self.len <= ROOM - GROUP {
            let group = self.flights[self.len..][..GROUP].iter_mut();
            for (flight, &Hop { to, fare }) in group.zip(&hops[range.start..][..GROUP]) {
                *flight = Flight { to, fare, from_row: from_row as u32, to_row: 0 };
            }
            let count = GROUP.min(range.end - range.start);
            self.len += count;
            range.start += count;
            if range.start == range.end {
                return false;
            }
        }
        true
    }

    /// Empties the block into the `band` of labels that have `quads` in all. Returns the nodes to
    /// queue, by `lane`.
    #[inline(always)]
    pub(super) fn relax<S: Simd>(
        &mut self,
        simd: S,
        table: &mut Table<'_, C>,
        quads: usize,
        band: Range<usize>,
        lane: usize,
    ) -> Result<&[Entry<C>], Error> {
        let flights = &mut self.flights[..mem::take(&mut self.len)];
        table.make_ready(flights.len())?;
        let (marks, nodes): (&mut [Mark], &mut [u32]) = (&mut table.marks, &mut table.nodes);
        let (labels, mut rows): (&mut [Quad<C>], usize) = (&mut table.labels, table.rows);
        let span = |row: u32| row as usize * quads + band.start..row as usize * quads + band.end;

        for flight in flights.iter_mut() {
            flight.to_row = marks[flight.to as usize].reach(flight.to, nodes, &mut rows) as u32;
            prefetch(labels, span(flight.to_row).start);
            prefetch(labels, span(flight.to_row).end - 1);
        }
        table.rows = rows;

        let mut fallen = 0;
        for &Flight { to, fare, from_row, to_row } in &*flights {
            let below = (band.start > 0).then(|| labels[span(from_row).start - 1][QUAD - 1]);
            // A flight that lands where it started lowers nothing.
            let Ok([source, target]) = labels.get_disjoint_mut([span(from_row), span(to_row)])
            else {
                continue;
            };
            let key = |label: &[Quad<C>]| label.as_flattened()[lane - band.start * QUAD];
            let (before, mark) = (key(target), marks[to as usize]);
            let fell = relax(simd, source, target, below, fare);
            marks[to as usize] = mark.changed_if(fell);
            // A node that is queued already moves only if its key fell.
            self.fallen[fallen % ROOM] = entry(key(target), to);
            fallen += usize::from((fell & !mark.is_changed()) | (key(target) < before));
        }
        Ok(&self.fallen[..fallen])
    }
}
