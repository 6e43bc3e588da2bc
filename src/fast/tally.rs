//! Adds up the travellers' round trips at every node.
//!
//! The searches cap their costs at the job's *ceiling*. The ceiling *hides* a cost if a route
//! exists, but costs at least that much, so that its true cost is unknown.

use std::hint::select_unpredictable;

use bytemuck::{Pod, Zeroable};
use fearless_simd::Simd;

use super::direction::Direction::{Back, Out};
use super::job::{Abort, Job, Team};
use super::label::{Lanes, with_lanes};
use super::simd::vectorised;
use super::table::LabelTable;
use super::unenforced_limit::mark_nodes_past_limit;
use crate::buffer::Buffer;
use crate::{Error, Meeting, memory, parallel};

/// The loop over the nodes prefetches the labels of the node that is this many places ahead.
const PREFETCH_DISTANCE: usize = 64;

/// A tally has this as its `max` if some traveller has no round trip to its node.
const NO_ROUND_TRIP: u64 = u64::MAX;

/// The cost of meeting at one node, for the travellers who are counted so far.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Tally {
    total: u64,
    /// The cost of the most expensive round trip, or [`NO_ROUND_TRIP`].
    max: u64,
}

impl Tally {
    #[inline(always)]
    fn add(&mut self, other: Tally) {
        self.total += other.total;
        self.max = self.max.max(other.max);
    }
}

/// The tally of every node.
pub(super) struct Tallies {
    tallies: Buffer<Tally>,
    /// For each node, whether the cheapest trips to it may break a limit on flights that the
    /// searches ignored. It is empty if they ignored no limit.
    may_break_limit: Vec<bool>,
    /// Whether the ceiling hid the cost of some route. Even then, a tally is exact if its `max` is
    /// below the ceiling.
    pub(super) ceiling_hides_a_cost: bool,
}

impl Tallies {
    /// Runs all the searches of `job`, and adds up their costs.
    ///
    /// `top` is the number of meetings that the caller wants, or `None` for all. It is used only to
    /// abort as soon as the ceiling is known to be too low.
    ///
    /// The searches do not obey `unenforced_flight_limit`, but the nodes where it could matter are
    /// recorded for [`Self::may_break_flight_limit`].
    pub(super) fn search_and_add_up(
        job: &Job<'_>,
        top: Option<usize>,
        unenforced_flight_limit: Option<u32>,
    ) -> Result<Self, Abort> {
        let new_tallies =
            || Tallies::zeroed(job.graph.node_count(), unenforced_flight_limit.is_some());
        let add_traveller = |team: &mut Team<Tallies>,
                             traveller: usize,
                             tables: [&LabelTable<'_>; 2]| {
            let tallies = &mut team.result;
            tallies.add_round_trips(job, team.threads, tables);
            if tallies.is_ceiling_too_low(job.ceiling, top) {
                return Err(Abort::CeilingTooLow);
            }
            if let Some(limit) = unenforced_flight_limit {
                mark_nodes_past_limit(job, traveller, tables, limit, &mut tallies.may_break_limit)?;
            }
            Ok(())
        };
        let travellers = 0..job.traveller_count();
        let mut each_team = job.search_travellers(travellers, new_tallies, add_traveller)?;

        let mut sum = each_team.swap_remove(0);
        for team_tallies in each_team {
            sum.merge(&team_tallies);
        }
        Ok(sum)
    }

    fn zeroed(nodes: usize, has_unenforced_limit: bool) -> Result<Self, Error> {
        let marked_nodes = if has_unenforced_limit { nodes } else { 0 };
        Ok(Tallies {
            may_break_limit: memory::filled(marked_nodes, false)?,
            tallies: Buffer::zeroed(nodes)?,
            ceiling_hides_a_cost: false,
        })
    }

    /// Adds one traveller's round trips to every tally. Each thread takes a range of the nodes.
    fn add_round_trips(&mut self, job: &Job<'_>, max_threads: usize, tables: [&LabelTable<'_>; 2]) {
        let nodes = self.tallies.len();
        let threads =
            if max_threads > 1 { max_threads.min(job.options.threads_for(nodes)) } else { 1 };
        let nodes_per_thread = nodes.div_ceil(threads);
        let ranges = self.tallies.chunks_mut(nodes_per_thread).enumerate();
        parallel::map(threads, ranges, |(index, tallies)| {
            let first_node = index * nodes_per_thread;
            with_lanes!(tables[Out].format, lanes => vectorised!(job.options.tuning.simd_level, simd => {
                add_round_trips_from(simd, lanes, first_node, tallies, tables)
            }));
        });
        if tables.iter().any(|table| table.ceiling_hides_a_cost()) {
            self.ceiling_hides_a_cost = true;
        }
    }

    /// Returns whether it is already certain that the best `top` meetings depend on hidden costs.
    fn is_ceiling_too_low(&self, ceiling: u64, top: Option<usize>) -> bool {
        if !self.ceiling_hides_a_cost {
            return false;
        }
        match top {
            None => true,
            Some(0) => false,
            Some(_) => self.tallies.iter().all(|tally| tally.max >= ceiling),
        }
    }

    /// Adds the tallies of another [`Team`] of threads, which counted other travellers.
    fn merge(&mut self, other: &Tallies) {
        for (tally, &other_tally) in self.tallies.iter_mut().zip(other.tallies.iter()) {
            tally.add(other_tally);
        }
        for (mark, &other_mark) in self.may_break_limit.iter_mut().zip(&other.may_break_limit) {
            *mark |= other_mark;
        }
        self.ceiling_hides_a_cost |= other.ceiling_hides_a_cost;
    }

    /// Returns the meeting at every node that everyone has a round trip to. The `place` field of
    /// each meeting holds the number of the node, which the caller must convert to a country.
    pub(super) fn meetings_by_node(&self) -> impl Iterator<Item = Meeting> {
        let numbered = (0..).zip(self.tallies.iter());
        let possible = numbered.filter(|(_, tally)| tally.max != NO_ROUND_TRIP);
        possible.map(|(node, tally)| Meeting { place: node, total: tally.total, max: tally.max })
    }

    /// Returns false if every traveller is known to have a cheapest trip to `node` within the limit
    /// on flights that the searches ignored. Also returns false if they ignored no limit.
    pub(super) fn may_break_flight_limit(&self, node: u32) -> bool {
        self.may_break_limit.get(node as usize).copied().unwrap_or(false)
    }
}

/// Adds one traveller's round trips to `tallies`, which belong to the nodes from `first_node` on.
#[inline(always)]
fn add_round_trips_from<S: Simd, L: Lanes>(
    simd: S,
    lanes: L,
    first_node: usize,
    tallies: &mut [Tally],
    tables: [&LabelTable<'_>; 2],
) {
    let out_states = &tables[Out].states()[first_node..][..tallies.len()];
    let back_states = &tables[Back].states()[first_node..][..tallies.len()];
    let out_labels = tables[Out].labels(lanes);
    let back_labels = tables[Back].labels(lanes);
    for (index, tally) in tallies.iter_mut().enumerate() {
        if let Some(later_out) = out_states.get(index + PREFETCH_DISTANCE)
            && let Some(later_back) = back_states.get(index + PREFETCH_DISTANCE)
        {
            lanes.prefetch(out_labels, later_out.row(), 0);
            lanes.prefetch(back_labels, later_back.row(), 0);
        }
        let out = out_states[index];
        let back = back_states[index];
        let out_label = lanes.label(out_labels, out.row());
        let back_label = lanes.label(back_labels, back.row());
        let cost = lanes.round_trip(simd, out_label, back_label);

        // The processor cannot predict whether a node is reached, so this code has no branch.
        let has_round_trip = out.is_reached() & back.is_reached();
        let trip = Tally { total: cost, max: cost };
        let no_trip = Tally { total: 0, max: NO_ROUND_TRIP };
        tally.add(select_unpredictable(has_round_trip, trip, no_trip));
    }
}
