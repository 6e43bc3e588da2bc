//! Adds up the travellers' round trips at every node.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{Simd, dispatch};

use super::direction::Direction::Out;
use super::job::{Job, Pair, Team};
use super::label::{Abort, Lane, Quad, best_split};
use super::loose_limit;
use super::prefetch::prefetch;
use super::state::State;
use super::table::Table;
use crate::buffer::Buffer;
use crate::{Error, Meeting, memory, parallel};

/// How many nodes ahead labels are prefetched.
const AHEAD: usize = 16;

/// What meeting at one node costs the travellers counted so far.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Tally {
    total: u64,
    /// [`CLOSED`] if someone has no round trip.
    max: u64,
}

const CLOSED: u64 = u64::MAX;

impl Tally {
    #[inline(always)]
    fn add(&mut self, other: Tally) {
        *self = Tally { total: self.total + other.total, max: self.max.max(other.max) };
    }
}

/// The tally of every node.
pub(super) struct Tallies {
    tallies: Buffer<Tally>,
    /// Whether each node's tally needs more flights than were hoped for. Empty without that hope.
    too_long: Vec<bool>,
}

impl Tallies {
    /// Finishes the searches of `job`. `hoped_flights` is a limit each way that they do not obey.
    pub(super) fn new<C: Lane>(
        job: &Job<'_>,
        started: Vec<Pair<'_, C>>,
        hoped_flights: Option<u32>,
    ) -> Result<Self, Abort> {
        let nodes = job.graph.nodes();
        let blank = || -> Result<Tallies, Error> {
            let too_long = memory::filled(hoped_flights.map_or(0, |_| nodes), false)?;
            Ok(Tallies { tallies: Buffer::zeroed(nodes)?, too_long })
        };
        let add = |team: &mut Team<Tallies>, traveller: usize, tables: [&Table<'_, C>; 2]| {
            let threads =
                if team.threads > 1 { team.threads.min(job.options.threads_for(nodes)) } else { 1 };
            let run = nodes.div_ceil(threads);
            let runs = team.state.tallies.chunks_mut(run).zip((0..nodes).step_by(run));
            parallel::map(threads, runs, |(tallies, first)| {
                dispatch!(job.options.level, simd => add_trips(simd, tallies, first, tables));
            });
            let Some(most) = hoped_flights else { return Ok(()) };
            loose_limit::mark_too_long(job, traveller, tables, most, &mut team.state.too_long)
        };
        let mut shares = job.finish(started, blank, add)?;
        let mut all = shares.swap_remove(0);
        for share in shares {
            all.tallies
                .iter_mut()
                .zip(&*share.tallies)
                .for_each(|(tally, &other)| tally.add(other));
            all.too_long.iter_mut().zip(share.too_long).for_each(|(flag, other)| *flag |= other);
        }
        Ok(all)
    }

    /// The meeting at every country that everyone has a round trip to.
    pub(super) fn meetings(&self, job: &Job<'_>) -> impl Iterator<Item = Meeting> {
        let open = (0..).zip(&*self.tallies).filter(|(_, tally)| tally.max != CLOSED);
        open.map(|(node, &Tally { total, max })| Meeting {
            place: job.graph.country(node),
            total,
            max,
        })
    }

    pub(super) fn is_too_long(&self, node: u32) -> bool {
        self.too_long.get(node as usize).is_some_and(|&is_too_long| is_too_long)
    }
}

/// Adds one traveller's round trips to the `tallies` of the nodes from `first` on.
#[inline(always)]
fn add_trips<S: Simd, C: Lane>(
    simd: S,
    tallies: &mut [Tally],
    first: usize,
    tables: [&Table<'_, C>; 2],
) {
    let (layers, quads) = (tables[Out].layers, tables[Out].quads());
    let [out, back] = tables.map(|table| (&table.states[first..], &*table.labels));
    for (index, tally) in tallies.iter_mut().enumerate() {
        let (out, back) = (label(out, index, quads), label(back, index, quads));
        let (out, back) = (&out[..layers], &back[..layers]);
        if out[0].max(back[0]) == C::UNREACHED {
            tally.max = CLOSED;
        } else {
            let trip: u64 = best_split(simd, out, back).into();
            tally.add(Tally { total: trip, max: trip });
        }
    }
}

/// The label of the node at `index`. It also asks for one that will soon be needed.
#[inline(always)]
fn label<'a, C>(
    (states, labels): (&[State], &'a [Quad<C>]),
    index: usize,
    quads: usize,
) -> &'a [C] {
    let coming = states.get(index + AHEAD).map_or(0, |state| state.row()) * quads;
    prefetch(labels, coming);
    prefetch(labels, coming + quads - 1);
    labels[states[index].row() * quads..].as_flattened()
}
