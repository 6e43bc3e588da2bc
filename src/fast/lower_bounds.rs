//! Decides whether unfinished searches already know the best meetings.
//!
//! A search's *floor* in a lane is the least cost in that lane among its changed nodes. Any route
//! that is still to be found passes through a changed node, and no fare is negative. So if that
//! lane of any label falls later, its new cost is at least the floor.
//!
//! The final cost in a lane is therefore at least the lesser of its current cost and the floor.
//! Adding up those costs gives a lower bound for the meeting at every node, whether or not the node
//! is reached. The best meetings so far are certain when their costs equal their bounds, and no
//! other bound beats them.

use super::job::Job;
use super::ranker::Ranker;
use super::search::Search;
use super::table::LabelTable;
use crate::{Error, Meeting};

/// The best meetings that the searches have found so far, and how near those are to being certain.
pub(super) struct Progress {
    pub(super) best: Vec<Meeting>,
    pub(super) outlook: Outlook,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outlook {
    /// The best meetings so far have exact costs, and no other meeting below the ceiling can beat
    /// them.
    Certain,
    /// The searches seem to be at least half way to a certain answer: the lower bound on the total
    /// at an unreached node is at least half the total of the worst of the best meetings.
    Near,
    /// The searches seem to be less than half way to a certain answer, or have found no meeting.
    Far,
}

/// Returns the best `top` meetings so far, and their outlook. `searches` has each traveller's
/// search out, followed by that traveller's search back.
pub(super) fn check_progress(
    job: &Job<'_>,
    searches: &[Search<'_>],
    top: usize,
) -> Result<Progress, Error> {
    let tables: Vec<&LabelTable<'_>> = searches.iter().map(|search| &search.table).collect();
    let has_common_node = common_nodes(&tables).next().is_some();
    if !has_common_node && !searches.iter().any(Search::is_done) {
        return Ok(Progress { best: Vec::new(), outlook: Outlook::Far });
    }

    let ranker = Ranker::new(job.problem);
    let mut bounds = Bounds::new(job, &ranker, &tables);
    let known_meetings = common_nodes(&tables).filter_map(|node| {
        let meeting = bounds.known_meeting(node)?;
        Some(Meeting { place: node, ..meeting })
    });
    let best = ranker.best(&job.graph, known_meetings, top)?;

    // Until `top` meetings are found, any meeting at all would be ranked, so there is no last
    // meeting to beat.
    let last_ranked = if best.len() == top { best.last().copied() } else { None };
    if bounds.are_all_decided(last_ranked) {
        return Ok(Progress { best, outlook: Outlook::Certain });
    }
    let unreached_total = bounds.bound_for_unreached().map_or(u64::MAX, |bound| bound.total);
    let is_near = best.last().is_some_and(|last| unreached_total >= last.total / 2);
    let outlook = if is_near { Outlook::Near } else { Outlook::Far };
    Ok(Progress { best, outlook })
}

/// Returns the nodes that every search has reached.
fn common_nodes(tables: &[&LabelTable<'_>]) -> impl Iterator<Item = u32> {
    // The candidates come from the first table. They are checked against the tables in reverse
    // order, because the last table is the most likely to reject one.
    let is_common = |&node: &u32| tables.iter().rev().all(|table| table.has_reached(node));
    tables[0].reached_nodes().iter().copied().filter(is_common)
}

/// Works out the known cost of a meeting, and its lower bound.
struct Bounds<'a> {
    job: &'a Job<'a>,
    ranker: &'a Ranker<'a>,
    /// The table of each search.
    tables: &'a [&'a LabelTable<'a>],
    /// The floor of each search, lane by lane.
    floors: Vec<Vec<u64>>,
    /// Scratch space for one node's label in each search.
    labels: Vec<Vec<u64>>,
}

impl<'a> Bounds<'a> {
    fn new(job: &'a Job<'a>, ranker: &'a Ranker<'a>, tables: &'a [&'a LabelTable<'a>]) -> Self {
        let floors: Vec<Vec<u64>> = tables.iter().map(|table| floor_of(table)).collect();
        let labels = floors.clone();
        Bounds { job, ranker, tables, floors, labels }
    }

    /// Returns whether every meeting either has its final cost, or cannot beat `last_ranked`. That
    /// is the worst of the best meetings so far, or `None` if too few have been found.
    fn are_all_decided(&mut self, last_ranked: Option<Meeting>) -> bool {
        let job = self.job;
        if let Some(only) = job.problem.only() {
            let mut nodes = only.iter().filter_map(|&place| job.graph.node(place));
            return nodes.all(|node| self.is_decided(node, last_ranked));
        }
        if let Some(bound) = self.bound_for_unreached()
            && self.could_be_ranked(bound, last_ranked)
        {
            return false;
        }
        let tables = self.tables;
        for (index, table) in tables.iter().enumerate() {
            for &node in table.reached_nodes() {
                let is_checked = tables[..index].iter().any(|earlier| earlier.has_reached(node));
                if !is_checked && !self.is_decided(node, last_ranked) {
                    return false;
                }
            }
        }
        true
    }

    /// Returns whether the meeting at `node` either cannot enter the ranking, or has its final
    /// cost.
    fn is_decided(&mut self, node: u32, last_ranked: Option<Meeting>) -> bool {
        let Some(bound) = self.bound_for(node) else { return true };
        if !self.could_be_ranked(bound, last_ranked) || !self.ranker.may_host(bound.place) {
            return true;
        }
        self.known_meeting(node) == Some(bound)
    }

    fn could_be_ranked(&self, bound: Meeting, last_ranked: Option<Meeting>) -> bool {
        let Some(last) = last_ranked else { return true };
        self.ranker.sort_key(bound) <= self.ranker.sort_key(last)
    }

    /// Returns the meeting at `node` by the routes found so far, if everyone has a round trip.
    fn known_meeting(&mut self, node: u32) -> Option<Meeting> {
        self.load_labels(node);
        add_up_round_trips(self.job.graph.country(node), &self.labels)
    }

    /// Returns the best that the meeting at `node` could become, or `None` if there can be none.
    fn bound_for(&mut self, node: u32) -> Option<Meeting> {
        self.load_labels(node);
        for (label, floor) in self.labels.iter_mut().zip(&self.floors) {
            lower_each_lane(label, floor);
        }
        add_up_round_trips(self.job.graph.country(node), &self.labels)
    }

    /// Returns the best that a meeting could be at a node that no search has reached.
    fn bound_for_unreached(&self) -> Option<Meeting> {
        // An unreached node could be any country, including country 0, which wins every tie.
        add_up_round_trips(0, &self.floors)
    }

    fn load_labels(&mut self, node: u32) {
        for (table, label) in self.tables.iter().zip(&mut self.labels) {
            if table.has_reached(node) {
                table.copy_label(node, label);
            } else {
                label.fill(u64::MAX);
            }
        }
    }
}

/// Returns the meeting at `place`, given `labels`, which has each traveller's label out followed by
/// that traveller's label back. Returns `None` if someone has no round trip.
fn add_up_round_trips(place: u32, labels: &[Vec<u64>]) -> Option<Meeting> {
    let mut meeting = Meeting { place, total: 0, max: 0 };
    let (pairs, _) = labels.as_chunks::<2>();
    for [out, back] in pairs {
        let mut round_trip = u64::MAX;
        for (out_cost, &back_cost) in out.iter().zip(back.iter().rev()) {
            round_trip = round_trip.min(out_cost.saturating_add(back_cost));
        }
        if round_trip == u64::MAX {
            return None;
        }
        meeting.total = meeting.total.saturating_add(round_trip);
        meeting.max = meeting.max.max(round_trip);
    }
    Some(meeting)
}

/// Returns the least cost in each lane among the changed nodes of `table`.
fn floor_of(table: &LabelTable<'_>) -> Vec<u64> {
    let mut floor: Vec<u64> = vec![u64::MAX; table.format.lane_count];
    let mut label: Vec<u64> = floor.clone();
    for node in table.changed_nodes() {
        table.copy_label(node, &mut label);
        lower_each_lane(&mut floor, &label);
    }
    floor
}

/// Sets each lane of `costs` to the lesser of itself and the same lane of `others`.
fn lower_each_lane(costs: &mut [u64], others: &[u64]) {
    for (cost, &other) in costs.iter_mut().zip(others) {
        *cost = other.min(*cost);
    }
}
