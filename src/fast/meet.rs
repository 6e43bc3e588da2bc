//! Adds up the travellers' round trips, and picks among the places that may host.

use std::array;
use std::collections::BinaryHeap;

use bytemuck::{Pod, Zeroable};
use fearless_simd::{Level, dispatch};

use super::Options;
use super::graph::Graph;
use super::label::Lane;
use super::table::Costs;
use super::trips::{Sink, share_travellers};
use crate::buffer::Buffer;
use crate::{Error, Meeting, Objective, Problem};

/// What meeting at one node costs the travellers counted so far.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Tally {
    total: u64,
    /// [`CLOSED`] if the node cannot host.
    max: u64,
}

const CLOSED: u64 = u64::MAX;

impl Tally {
    #[inline(always)]
    fn add(&mut self, other: Tally) {
        *self = Tally { total: self.total + other.total, max: self.max.max(other.max) };
    }
}

/// The tally of every node, for some of the travellers.
struct Share {
    level: Level,
    tallies: Buffer<Tally>,
}

impl Sink for Share {
    fn take<C: Lane>(&mut self, out: Costs<'_, C>, back: Costs<'_, C>) {
        let tallies: &mut [Tally] = &mut self.tallies;
        dispatch!(self.level, _ => match out.layers {
            ..8 => add_trips::<C, 1>(tallies, out, back),
            _ => add_trips::<C, 8>(tallies, out, back),
        });
    }
}

#[inline(always)]
fn add_trips<C: Lane, const WINDOW: usize>(
    tallies: &mut [Tally],
    out: Costs<'_, C>,
    back: Costs<'_, C>,
) {
    for (tally, (out, back)) in tallies.iter_mut().zip(out.rows().zip(back.rows())) {
        if out[0].max(back[0]) == C::UNREACHED {
            tally.max = CLOSED;
        } else {
            let trip: u64 = best_split::<C, WINDOW>(out, back).into();
            tally.add(Tally { total: trip, max: trip });
        }
    }
}

/// The least of `out[j] + back[k - j]`, taken a vector's `WINDOW` of splits at a time.
#[inline(always)]
fn best_split<C: Lane, const WINDOW: usize>(out: &[C], back: &[C]) -> C {
    let last = out.len() - WINDOW;
    let mut best = [C::UNREACHED; WINDOW];
    // The last window may overlap the one before, which does a minimum no harm.
    for window in 0..out.len().div_ceil(WINDOW) {
        let start = last.min(window * WINDOW);
        let (out, back) = (&out[start..][..WINDOW], &back[last - start..][..WINDOW]);
        best = array::from_fn(|lane| best[lane].min(out[lane] + back[WINDOW - 1 - lane]));
    }
    best.into_iter().fold(C::UNREACHED, C::min)
}

/// The tally of every node, for all the travellers.
pub(super) struct Tallies<'a> {
    problem: &'a Problem,
    countries: &'a [u32],
    tallies: Buffer<Tally>,
}

impl<'a> Tallies<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        graph: &'a Graph,
        options: &Options,
    ) -> Result<Self, Error> {
        let countries = graph.countries();
        let mut shares = share_travellers(problem, graph, options, |searcher, travellers| {
            let mut share =
                Share { level: options.level, tallies: Buffer::zeroed(countries.len()) };
            travellers.for_each(|index| searcher.search(index, &mut share));
            share.tallies
        })?;
        let mut tallies = shares.swap_remove(0);
        for share in shares {
            tallies.iter_mut().zip(share.iter()).for_each(|(tally, &other)| tally.add(other));
        }
        if !problem.homes_allowed() {
            graph.homes.iter().for_each(|&home| tallies[home as usize].max = CLOSED);
        }
        Ok(Tallies { problem, countries, tallies })
    }

    /// Every meeting that the problem allows, in no particular order.
    pub(super) fn meetings(&self) -> impl Iterator<Item = Meeting> {
        let nodes = self.tallies.iter().zip(self.countries);
        nodes
            .filter(|(tally, _)| tally.max != CLOSED)
            .filter(|(_, place)| self.problem.only().is_none_or(|only| only.contains(place)))
            .filter(|(_, place)| !self.problem.excluded().contains(place))
            .map(|(&Tally { total, max }, &place)| Meeting { place, total, max })
    }

    /// The best `top` meetings, best first.
    pub(super) fn best(&self, top: usize) -> Vec<Meeting> {
        // The worst of the best so far is on top, ready to be replaced.
        let mut best: BinaryHeap<(u64, u64, u32, u64)> = BinaryHeap::new();
        for Meeting { place, total, max } in self.meetings() {
            let key = match self.problem.objective() {
                Objective::Total => (total, total, place, max),
                Objective::Max => (max, total, place, max),
            };
            if best.len() < top {
                best.push(key);
            } else if let Some(mut worst) = best.peek_mut().filter(|worst| key < **worst) {
                *worst = key;
            }
        }
        let sorted = best.into_sorted_vec().into_iter();
        sorted.map(|(_, total, place, max)| Meeting { place, total, max }).collect()
    }
}
