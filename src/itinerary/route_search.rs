//! Searches for the cheapest routes that have the fewest flights.
//!
//! The search adds one flight in each round. It stores a route only if the route is cheaper than
//! every route to the same node that has no more flights and no more free flights.
//!
//! A route is stored as a [`Step`]: its last flight or wait, its totals, and a link to the step
//! before. A *state* is a node and a number of free flights. A step is *beaten* once a cheaper
//! route to its node is found that has no more free flights.
//!
//! Under a limit on stopovers, each round may store a step for every state. If that takes too much
//! memory, the search gives up, and the caller uses [`halving`](super::halving) instead.

use std::mem;

use super::bounds::CostBounds;
use super::query::RouteQuery;
use super::step::{self, RouteTree, Step};
use crate::Error;
use crate::memory::{self, Grow};

/// Returns the cheapest routes, following only those that cost less than their `bounds`.
pub(super) fn search_within(
    query: &RouteQuery<'_>,
    bounds: CostBounds,
) -> Result<RouteTree, Error> {
    let mut search = RouteSearch::new(query, bounds)?;
    search.run(usize::MAX)?;
    Ok(search.tree)
}

/// Returns the cheapest routes, whatever they cost, or `None` if they take too many steps to store.
/// If routes may have only one flight, the result is never `None`, because such routes cannot be
/// halved.
pub(super) fn search_unbounded(query: &RouteQuery<'_>) -> Result<Option<RouteTree>, Error> {
    let states = query.graph.node_count() * query.layers;
    let max_steps = if query.max_flights <= 1 {
        usize::MAX
    } else {
        query.options.tuning.min_route_steps + states / 2
    };
    let bounds = CostBounds::unlimited(query.graph.node_count(), query.layers)?;
    let mut search = RouteSearch::new(query, bounds)?;
    let is_finished = search.run(max_steps)?;
    if is_finished { Ok(Some(search.tree)) } else { Ok(None) }
}

struct RouteSearch<'a> {
    query: &'a RouteQuery<'a>,
    bounds: CostBounds,
    /// The steps that the current round has found.
    new_steps: Vec<Step>,
    /// For each row of `bounds`, the position in `new_steps` of the latest free flight to that
    /// node.
    latest_free_step: Vec<u32>,
    /// For each row of `bounds`, whether that node is a target.
    is_target: Vec<bool>,
    tree: RouteTree,
}

impl<'a> RouteSearch<'a> {
    fn new(query: &'a RouteQuery<'a>, bounds: CostBounds) -> Result<Self, Error> {
        let ends = memory::filled(query.targets.len() * query.layers, None)?;
        let tree = RouteTree { steps: Vec::new(), ends };
        let latest_free_step = memory::filled(bounds.row_count(), 0)?;
        let mut is_target = memory::filled(bounds.row_count(), false)?;
        for &target in query.targets {
            is_target[bounds.row(target)] = true;
        }
        Ok(RouteSearch { query, bounds, new_steps: Vec::new(), latest_free_step, is_target, tree })
    }

    /// Runs the rounds. Returns false if it gave up because it had stored over `max_steps` steps.
    fn run(&mut self, max_steps: usize) -> Result<bool, Error> {
        for &node in self.query.homes {
            self.offer(Step { node, ..Step::default() })?;
        }
        let mut frontier: Vec<Step> = Vec::new();
        for flights in 0..=self.query.max_flights {
            self.finish_round()?;
            if self.tree.steps.len() > max_steps {
                return Ok(false);
            }
            mem::swap(&mut frontier, &mut self.new_steps);
            if frontier.is_empty() || flights == self.query.max_flights {
                break;
            }
            // To bound memory, the beaten steps are dropped whenever the new steps pass this
            // length.
            let mut max_new_steps = frontier.len() + self.query.options.tuning.min_route_steps;
            for step in frontier.drain(..) {
                self.extend_by_each_flight(step)?;
                if self.new_steps.len() > max_new_steps {
                    self.drop_beaten_steps();
                    max_new_steps = max_new_steps.max(self.new_steps.len() * 3 / 2);
                }
            }
        }
        Ok(true)
    }

    /// Stores the round's unbeaten steps in the tree, and extends each of them by the
    /// [waits](crate::Wait) that leave its node. A wait is not a flight, so it stays in the same
    /// round.
    ///
    /// Afterwards, the `previous` field of each step in `new_steps` points at that step's own copy
    /// in the tree. The next round extends a step by copying its fields, so the extension gets the
    /// right link.
    fn finish_round(&mut self) -> Result<(), Error> {
        self.drop_beaten_steps();
        let waits = self.query.graph.waits(self.query.direction);
        // Waits add to `new_steps` during this loop.
        let mut next_position = 0;
        while let Some(&step) = self.new_steps.get(next_position) {
            let position = next_position;
            next_position += 1;
            if !self.is_unbeaten(&step) {
                continue;
            }
            self.record_if_target(step);
            let stored = step::store(&mut self.tree.steps, step)?;
            self.new_steps[position].previous = stored;
            if let Some(waits) = waits {
                for wait in waits.edges(step.node) {
                    self.offer(Step { node: wait.to, previous: stored, ..step })?;
                }
            }
        }
        self.drop_beaten_steps();
        Ok(())
    }

    /// Makes `step` the end of the route to its node, if that node is a target. It may replace an
    /// earlier end, because a later step is unbeaten only if it is cheaper.
    #[inline(always)]
    fn record_if_target(&mut self, step: Step) {
        if self.is_target[self.bounds.row(step.node)] {
            let target_index = self.query.targets.partition_point(|&target| target < step.node);
            self.tree.ends[target_index * self.query.layers + step.free_flights as usize] =
                Some(step);
        }
    }

    /// Extends `route` by each flight that leaves its end, both paid and free, and passes each
    /// result to [`Self::offer`].
    fn extend_by_each_flight(&mut self, route: Step) -> Result<(), Error> {
        let first_own_step = self.new_steps.len();
        let has_free_flight_left = route.free_flights as usize + 1 < self.query.layers;
        for edge in self.query.graph.edges(self.query.direction).edges(route.node) {
            let row = self.bounds.row(edge.to);
            if row == CostBounds::CLOSED_ROW {
                continue;
            }
            let landed =
                Step { node: edge.to, fare: edge.fare, flights: route.flights + 1, ..route };
            self.offer(Step { cost: route.cost + u64::from(edge.fare), ..landed })?;
            if !has_free_flight_left {
                continue;
            }
            let free = Step { free_flights: route.free_flights + 1, ..landed };
            if self.offer(free)? {
                self.latest_free_step[row] = self.new_steps.len() as u32 - 1;
            } else if self.is_unbeaten(&free) {
                self.keep_cheaper_parallel_fare(free, row, first_own_step);
            }
        }
        Ok(())
    }

    /// Handles a `free` flight that ties with an earlier step.
    ///
    /// The earlier step may extend the same route by another free flight between the same two
    /// nodes. The two steps then cost the same, but the itinerary must show the cheaper fare. In
    /// `new_steps`, the steps that extend the same route start at the position `first_own_step`.
    #[inline(always)]
    fn keep_cheaper_parallel_fare(&mut self, free: Step, row: usize, first_own_step: usize) {
        let position = self.latest_free_step[row] as usize;
        if position >= first_own_step
            && let Some(earlier) = self.new_steps.get_mut(position)
            && earlier.state() == free.state()
        {
            earlier.fare = earlier.fare.min(free.fare);
        }
    }

    /// Adds `step` to the round if it is the cheapest route to its state so far. Returns whether it
    /// is.
    #[inline(always)]
    fn offer(&mut self, step: Step) -> Result<bool, Error> {
        if !self.bounds.try_lower(step.state(), step.cost) {
            return Ok(false);
        }
        self.new_steps.try_push(step)?;
        Ok(true)
    }

    /// Returns whether no cheaper route to the state of `step` has been found.
    #[inline(always)]
    fn is_unbeaten(&self, step: &Step) -> bool {
        step.cost == self.bounds.get(step.state())
    }

    fn drop_beaten_steps(&mut self) {
        let mut steps = mem::take(&mut self.new_steps);
        steps.retain(|step| self.is_unbeaten(step));
        self.new_steps = steps;
    }
}
