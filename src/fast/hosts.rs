//! Which places may host, and which of their meetings are the best.

use std::collections::{BTreeSet, BinaryHeap};

use super::graph::Graph;
use crate::{Error, Meeting, Objective, Problem, memory};

/// Meetings sort by this, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Standing {
    /// What the objective asks to be least.
    pub(super) score: u64,
    total: u64,
    place: u32,
    max: u64,
}

pub(super) struct Hosts<'a> {
    problem: &'a Problem,
    closed_homes: BTreeSet<u32>,
}

impl<'a> Hosts<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let closed_homes = problem.all_homes().filter(|_| !problem.homes_allowed()).collect();
        Hosts { problem, closed_homes }
    }

    pub(super) fn allow(&self, place: u32) -> bool {
        self.problem.only().is_none_or(|only| only.contains(&place))
            && !self.problem.excluded().contains(&place)
            && !self.closed_homes.contains(&place)
    }

    pub(super) fn standing(&self, Meeting { place, total, max }: Meeting) -> Standing {
        let score = match self.problem.objective() {
            Objective::Total => total,
            Objective::Max => max,
        };
        Standing { score, total, place, max }
    }

    /// Whether `best` are `top` meetings, each better than any with a trip that costs `ceiling`.
    pub(super) fn are_below(&self, best: &[Meeting], top: usize, ceiling: u64) -> bool {
        best.len() == top && best.iter().all(|&meeting| self.standing(meeting).score < ceiling)
    }

    /// The best `top` of the allowed `meetings`, best first. It takes nodes of `graph` for places, and
    /// returns countries.
    pub(super) fn best(
        &self,
        graph: &Graph,
        meetings: impl Iterator<Item = Meeting>,
        top: usize,
    ) -> Result<Vec<Meeting>, Error> {
        // The worst of the best so far is on top, ready to be replaced.
        let mut best: BinaryHeap<Standing> = BinaryHeap::new();
        let mut bar = Standing { score: u64::MAX, total: u64::MAX, place: u32::MAX, max: u64::MAX };
        for at_node in meetings.map(|meeting| self.standing(meeting)) {
            if at_node.score > bar.score {
                continue;
            }
            let standing = Standing { place: graph.country(at_node.place), ..at_node };
            if standing < bar && self.allow(standing.place) {
                best.try_reserve(1).map_err(|_| memory::refused::<Standing>(best.len()))?;
                best.push(standing);
                if best.len() > top {
                    best.pop();
                }
                bar = best.peek().copied().filter(|_| best.len() == top).unwrap_or(bar);
            }
        }
        let sorted = best.into_sorted_vec().into_iter();
        memory::collect(sorted.map(|Standing { total, place, max, .. }| Meeting {
            place,
            total,
            max,
        }))
    }
}
