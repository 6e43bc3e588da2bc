//! Adds up the travellers' round trips at every node.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};
use fearless_simd::Simd;

use super::direction::Direction::Out;
use super::job::{Abort, Job, Team};
use super::label::{Lanes, with_lanes};
use super::loose_limit;
use super::simd::vectorised;
use super::table::Table;
use crate::buffer::Buffer;
use crate::{Error, Meeting, memory, parallel};

/// How many nodes ahead labels are prefetched.
const AHEAD: usize = 64;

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
    /// Whether a node's cheapest trips may break the limit of `hoped_flights`. Empty if there is none.
    too_long: Vec<bool>,
    /// Whether the ceiling hid some cost. A tally that is below it is exact even so.
    pub(super) is_capped: bool,
}

impl Tallies {
    /// Runs the searches of `job`, for its best `top` meetings, or for all if that is `None`.
    /// The searches ignore `hoped_flights`, a limit each way, but note where it could matter.
    pub(super) fn new(
        job: &Job<'_>,
        top: Option<usize>,
        hoped_flights: Option<u32>,
    ) -> Result<Self, Abort> {
        let nodes = job.graph.nodes();
        let blank = || -> Result<Tallies, Error> {
            let too_long = memory::filled(hoped_flights.map_or(0, |_| nodes), false)?;
            Ok(Tallies { tallies: Buffer::zeroed(nodes)?, too_long, is_capped: false })
        };
        let add = |team: &mut Team<Tallies>, traveller: usize, tables: [&Table<'_>; 2]| {
            let threads =
                if team.threads > 1 { team.threads.min(job.options.threads_for(nodes)) } else { 1 };
            let run = nodes.div_ceil(threads);
            let runs = team.state.tallies.chunks_mut(run).zip((0..nodes).step_by(run));
            parallel::map(threads, runs, |(tallies, first)| {
                with_lanes!(tables[Out].format, lanes => {
                    vectorised!(job.options.level, simd => add_trips(simd, lanes, tallies, first, tables))
                });
            });
            team.state.is_capped |= tables.iter().any(|table| table.is_capped());
            let is_hopeless = || team.state.tallies.iter().all(|tally| tally.max >= job.ceiling);
            if team.state.is_capped && top.is_none_or(|top| top > 0 && is_hopeless()) {
                return Err(Abort::Capped);
            }
            let Some(most) = hoped_flights else { return Ok(()) };
            Ok(loose_limit::mark_too_long(job, traveller, tables, most, &mut team.state.too_long)?)
        };
        let mut shares = job.finish(0..job.problem.travellers().len(), blank, add)?;
        let mut all = shares.swap_remove(0);
        for share in shares {
            all.tallies
                .iter_mut()
                .zip(&*share.tallies)
                .for_each(|(tally, &other)| tally.add(other));
            all.too_long.iter_mut().zip(share.too_long).for_each(|(flag, other)| *flag |= other);
            all.is_capped |= share.is_capped;
        }
        Ok(all)
    }

    /// The meeting at every node that everyone has a round trip to, with that node for its place.
    pub(super) fn meetings(&self) -> impl Iterator<Item = Meeting> {
        let open = (0..).zip(&*self.tallies).filter(|(_, tally)| tally.max != CLOSED);
        open.map(|(place, &Tally { total, max })| Meeting { place, total, max })
    }

    pub(super) fn is_too_long(&self, node: u32) -> bool {
        self.too_long.get(node as usize).is_some_and(|&is_too_long| is_too_long)
    }
}

/// Adds one traveller's round trips to the `tallies` of the nodes from `first` on.
#[inline(always)]
fn add_trips<S: Simd, L: Lanes>(
    simd: S,
    lanes: L,
    tallies: &mut [Tally],
    first: usize,
    tables: [&Table<'_>; 2],
) {
    let [out, back] = tables.map(|table| &table.states()[first..][..tallies.len()]);
    let [out_labels, back_labels] = tables.map(|table| table.labels(lanes));
    for (index, tally) in tallies.iter_mut().enumerate() {
        if let (Some(out), Some(back)) = (out.get(index + AHEAD), back.get(index + AHEAD)) {
            lanes.prefetch(out_labels, out.row(), 0);
            lanes.prefetch(back_labels, back.row(), 0);
        }
        let (out, back) = (out[index], back[index]);
        let (out_label, back_label) =
            (lanes.at(out_labels, out.row()), lanes.at(back_labels, back.row()));
        let trip = lanes.best_split(simd, out_label, back_label);
        let is_open = out.is_reached() & back.is_reached();
        let (total, max) = select_unpredictable(is_open, (trip, trip), (0, CLOSED));
        tally.add(Tally { total, max });
    }
}
