//! Checks, after a search that ignored a limit on flights, where that limit could have mattered.
//!
//! A search in rounds is slow under a generous limit, and such a limit seldom changes the answer. A
//! limit can only raise costs. So the best meetings without the limit are also the best with it, if
//! their cheapest trips happen to be within it.

use super::direction::Direction::{self, Back, Out};
use super::job::Job;
use super::table::LabelTable;
use crate::Error;
use crate::memory::{self, Grow};

/// Sets `may_break_limit` for each node that `traveller` reaches, unless one of the cheapest round
/// trips to that node is known to take at most `max_flights` flights each way.
///
/// `tables` hold the traveller's searches out and back, which ran without a limit.
pub(super) fn mark_nodes_past_limit(
    job: &Job<'_>,
    traveller: usize,
    tables: [&LabelTable<'_>; 2],
    max_flights: u32,
    may_break_limit: &mut [bool],
) -> Result<(), Error> {
    let find_short_routes = |direction: Direction| {
        let homes = job.graph.home_nodes(job.problem.homes(traveller)[direction]);
        states_within_limit(tables[direction], direction, &homes, max_flights)
    };
    let is_short_out = find_short_routes(Out)?;
    let is_short_back = find_short_routes(Back)?;

    let lane_count = tables[Out].format.lane_count;
    let mut out: Vec<u64> = vec![0; lane_count];
    let mut back: Vec<u64> = vec![0; lane_count];
    for node in 0..may_break_limit.len() as u32 {
        if !tables[Out].has_reached(node) {
            continue;
        }
        tables[Out].copy_label(node, &mut out);
        tables[Back].copy_label(node, &mut back);

        let mut cheapest = u64::MAX;
        let mut cheapest_within_limit = u64::MAX;
        for (out_lane, out_cost) in out.iter().enumerate() {
            let back_lane = lane_count - 1 - out_lane;
            let cost = out_cost.saturating_add(back[back_lane]);
            cheapest = cheapest.min(cost);
            if is_short_out.contains(State { node, lane: out_lane })
                && is_short_back.contains(State { node, lane: back_lane })
            {
                cheapest_within_limit = cheapest_within_limit.min(cost);
            }
        }
        // A trip whose cost is unknown is not known to be within the limit either.
        if cheapest < cheapest_within_limit || cheapest == u64::MAX {
            may_break_limit[node as usize] = true;
        }
    }
    Ok(())
}

/// One lane of one node's label.
#[derive(Clone, Copy)]
struct State {
    node: u32,
    lane: usize,
}

struct StateSet {
    lane_count: usize,
    is_member: Vec<bool>,
}

impl StateSet {
    fn contains(&self, state: State) -> bool {
        self.is_member[state.node as usize * self.lane_count + state.lane]
    }

    fn insert(&mut self, state: State) {
        self.is_member[state.node as usize * self.lane_count + state.lane] = true;
    }
}

/// Returns the states whose cost in `table` can be had with at most `max_flights` flights.
///
/// This is a breadth-first search along the edges that lie on cheapest routes. It counts a wait as
/// a flight, so it may leave out a state that is within the limit, which is safe.
fn states_within_limit(
    table: &LabelTable<'_>,
    direction: Direction,
    homes: &[u32],
    max_flights: u32,
) -> Result<StateSet, Error> {
    let lane_count = table.format.lane_count;
    let adjacency = table.graph.edges(direction);
    let is_member = memory::filled(adjacency.node_count() * lane_count, false)?;
    let mut found = StateSet { lane_count, is_member };
    let mut frontier: Vec<State> = Vec::new();
    for &node in homes {
        for lane in 0..lane_count {
            found.insert(State { node, lane });
            frontier.try_push(State { node, lane })?;
        }
    }

    for _ in 0..max_flights {
        let mut next_frontier: Vec<State> = Vec::new();
        let mut visit_if_cheapest = |state: State, cost: u64| -> Result<(), Error> {
            if !found.contains(state) && table.cost(state.node, state.lane) == cost {
                found.insert(state);
                next_frontier.try_push(state)?;
            }
            Ok(())
        };
        for State { node, lane } in frontier {
            let cost = table.cost(node, lane);
            for edge in adjacency.edges(node) {
                visit_if_cheapest(State { node: edge.to, lane }, cost + u64::from(edge.fare))?;
                if lane + 1 < lane_count {
                    visit_if_cheapest(State { node: edge.to, lane: lane + 1 }, cost)?;
                }
            }
        }
        frontier = next_frontier;
        if frontier.is_empty() {
            break;
        }
    }
    Ok(found)
}
