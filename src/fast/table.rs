//! One traveller's least costs in one direction, for every node and every layer.

use bytemuck::Zeroable;
use fearless_simd::dispatch;

use super::Options;
use super::adjacency::Adjacency;
use super::label::{Label, Lane, Narrow16, Overflow};
use super::rounds;
use super::search::{Mark, Search};
use crate::buffer::Buffer;

/// Where a search starts, and how far it may go.
#[derive(Clone, Copy)]
pub(super) struct Query {
    pub(super) home: usize,
    /// One more than the number of free flights.
    pub(super) layers: usize,
    pub(super) most_flights: Option<u32>,
}

/// The memory of a search. It is used again for each traveller, whatever their label.
pub(super) struct Table {
    /// Whole cache lines, to be viewed as any kind of label.
    lines: Buffer<Narrow16>,
    marks: Buffer<Mark>,
}

impl Table {
    pub(super) fn new(nodes: usize) -> Self {
        Table { lines: Buffer::zeroed(0), marks: Buffer::zeroed(nodes) }
    }

    /// Searches `graph` and returns the costs.
    pub(super) fn fill<L: Label>(
        &mut self,
        graph: Adjacency<'_>,
        query: Query,
        options: &Options,
    ) -> Result<Costs<'_, L::Lane>, Overflow> {
        let Query { home, layers, most_flights } = query;
        let bands = L::bands(layers);
        let count = graph.nodes() * bands;
        let lines = (count * size_of::<L>()).div_ceil(size_of::<Narrow16>());
        if self.lines.len() < lines {
            self.lines = Buffer::zeroed(lines);
        }
        let labels: &mut [L] = &mut bytemuck::cast_slice_mut(&mut self.lines)[..count];
        let marks: &mut [Mark] = &mut self.marks;

        dispatch!(options.level, simd => {
            labels.fill(L::filled(L::Lane::UNREACHED));
            labels[home * bands..][..bands].fill(Zeroable::zeroed());
            if let Some(most_flights) = most_flights {
                return rounds::run(simd, graph, labels, bands, home, most_flights);
            }
            for band in 0..bands {
                let lanes = L::LANES.min(layers - band * L::LANES);
                let search = Search { graph, labels, marks, bands, band, lanes };
                search.run(simd, home, options.hasty_scans.min(lanes as u16))?;
            }
            Ok(())
        })?;
        Ok(Costs { lanes: bytemuck::cast_slice(labels), stride: bands * L::LANES, layers })
    }

    /// How often each node was scanned in the last band searched.
    #[cfg(test)]
    pub(super) fn scans(&self) -> impl Iterator<Item = usize> {
        self.marks.iter().map(|mark| mark.scans.into())
    }
}

/// A filled table.
#[derive(Clone, Copy)]
pub(super) struct Costs<'a, C> {
    lanes: &'a [C],
    stride: usize,
    pub(super) layers: usize,
}

impl<'a, C: Lane> Costs<'a, C> {
    /// For each node, its least cost with at most 0, 1, ... k free flights. A node's costs are
    /// either all below [`Lane::LIMIT`] or all [`Lane::UNREACHED`].
    pub(super) fn rows(self) -> impl Iterator<Item = &'a [C]> {
        self.lanes.chunks_exact(self.stride).map(move |row| &row[..self.layers])
    }
}
