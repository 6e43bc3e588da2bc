//! Finds long routes under a limit on stopovers, in little memory, by halving them.
//!
//! The fast solver's [`Rounds`] find costs, and store no routes. They can still find the middle of
//! a route. The rounds run for half of a route's flights from its start, and for the other half
//! backwards from its end. The middle of the route is then a node at which the two costs add up to
//! the route's cost. Each half is found in the same way, until it is short enough to search for
//! directly.
//!
//! A half has fewer flights than the whole, and only a share of its free flights. So all the
//! halving takes about as long as the rounds that found the whole route's cost, and no more memory.

use super::query::RouteQuery;
use super::step::{RouteTree, Step};
use crate::fast::Rounds;
use crate::{Error, memory};

/// Finds the cost of the cheapest route to each target with each number of free flights, and the
/// fewest flights with which that cost can be had.
///
/// The results are the `ends` of the returned tree. The routes themselves are not found, so the
/// tree's `steps` are empty.
pub(super) fn find_ends(query: &RouteQuery<'_>) -> Result<RouteTree, Error> {
    let mut ends: Vec<Option<Step>> = memory::filled(query.targets.len() * query.layers, None)?;
    let mut label: Vec<u64> = vec![0; query.layers];
    let mut rounds = start_rounds(query, query.graph.ceiling_for(query.max_flights))?;
    for flights in 0..=query.max_flights {
        for (&node, ends_at_node) in query.targets.iter().zip(ends.chunks_exact_mut(query.layers)) {
            if rounds.has_changed(node) {
                rounds.copy_label(node, &mut label);
                keep_cheaper_ends(ends_at_node, &label, node, flights);
            }
        }
        if rounds.is_done() || flights == query.max_flights {
            break;
        }
        rounds.advance_by(1)?;
    }
    Ok(RouteTree { steps: Vec::new(), ends })
}

/// Replaces each of the `ends` at `node` that `label` beats. `label` is for routes of `flights`
/// flights.
fn keep_cheaper_ends(ends: &mut [Option<Step>], label: &[u64], node: u32, flights: u32) {
    for (layer, &cost) in label.iter().enumerate() {
        let known_cost = ends[layer].map_or(u64::MAX, |end| end.cost);
        if cost < known_cost {
            let free_flights = layer as u32;
            ends[layer] = Some(Step { node, flights, free_flights, cost, ..Step::default() });
        }
    }
}

/// Returns the step half way along a route from the query's homes to `end`. The route must have the
/// fewest flights with which its cost can be had.
pub(super) fn find_middle(query: &RouteQuery<'_>, end: Step) -> Result<Step, Error> {
    let layers = end.free_flights as usize + 1;
    let forward_query = RouteQuery { layers, ..*query };
    let backward_query =
        RouteQuery { direction: query.direction.reversed(), homes: &[end.node], ..forward_query };
    let mut first_half = start_rounds(&forward_query, end.cost + 1)?;
    let mut second_half = start_rounds(&backward_query, end.cost + 1)?;
    let flights = end.flights / 2;
    first_half.advance_by(flights)?;
    second_half.advance_by(end.flights - flights)?;

    let mut costs_before: Vec<u64> = vec![0; layers];
    let mut costs_after: Vec<u64> = vec![0; layers];
    let mut middle: Option<Step> = None;
    for &node in second_half.reached_nodes() {
        first_half.copy_label(node, &mut costs_before);
        second_half.copy_label(node, &mut costs_after);
        let adds_up = |&layer: &usize| {
            costs_before[layer].saturating_add(costs_after[layers - 1 - layer]) == end.cost
        };
        if let Some(layer) = (0..layers).find(adds_up) {
            let cost = costs_before[layer];
            middle =
                Some(Step { node, flights, free_flights: layer as u32, cost, ..Step::default() });
            break;
        }
    }
    first_half.recycle();
    second_half.recycle();
    Ok(middle.expect("the route that gave this end is still there"))
}

fn start_rounds<'a>(query: &RouteQuery<'a>, ceiling: u64) -> Result<Rounds<'a>, Error> {
    Rounds::new(query.graph, query.direction, query.homes, query.layers, ceiling, query.options)
}
