//! Turns one chosen route into a list of flights.

use std::mem;

use super::Leg;
use super::chooser::ChosenRoutes;
use super::halving;
use super::query::RouteQuery;
use super::route_search::search_unbounded;
use super::step::Step;
use crate::Error;
use crate::fast::{Direction, Graph, Options};
use crate::memory::Grow;

/// A route with more flights than this is halved at once, without first trying to search for it
/// directly.
const MAX_SEARCHED_FLIGHTS: u32 = 8;

/// Returns the flights of the route to the target at `target_index`, in the order in which they are
/// flown.
pub(super) fn of_route(
    graph: &Graph,
    options: &Options,
    routes: &ChosenRoutes,
    target_index: usize,
) -> Result<Vec<Leg>, Error> {
    let end = routes.ends[target_index];
    let mut legs: Vec<Leg> = Vec::new();
    if routes.has_only_ends() {
        let finder = LegFinder { graph, options, direction: routes.direction };
        finder.find(&routes.homes, end, &mut legs)?;
    } else {
        retrace(graph, &routes.steps, end, &mut legs)?;
    }

    // The legs now lead from the target to the home, and each points the way that the search went.
    match routes.direction {
        Direction::Out => legs.reverse(),
        Direction::Back => {
            for leg in &mut legs {
                mem::swap(&mut leg.from, &mut leg.to);
            }
        }
    }
    Ok(legs)
}

/// Follows `steps` back from `end` to the home, and adds each flight on the way to `legs`.
fn retrace(graph: &Graph, steps: &[Step], end: Step, legs: &mut Vec<Leg>) -> Result<(), Error> {
    let mut step = end;
    while let Some(index) = step.previous {
        let previous = steps[index.get()];
        let is_wait = step.flights == previous.flights;
        if !is_wait {
            legs.try_push(Leg {
                from: graph.country(previous.node),
                to: graph.country(step.node),
                fare: step.fare,
                free: step.free_flights > previous.free_flights,
            })?;
        }
        step = previous;
    }
    Ok(())
}

/// Finds the flights of a route of which only the start and the end are known.
struct LegFinder<'a> {
    graph: &'a Graph,
    options: &'a Options,
    direction: Direction,
}

impl LegFinder<'_> {
    /// Adds the flights of a route from one of `starts` to `end` to `legs`, last flight first.
    fn find(&self, starts: &[u32], end: Step, legs: &mut Vec<Leg>) -> Result<(), Error> {
        let query = RouteQuery {
            options: self.options,
            graph: self.graph,
            direction: self.direction,
            homes: starts,
            layers: end.free_flights as usize + 1,
            max_flights: end.flights,
            targets: &[end.node],
        };
        if end.flights <= MAX_SEARCHED_FLIGHTS
            && let Some(tree) = search_unbounded(&query)?
        {
            let best = tree.ends.iter().flatten().min_by_key(|end| (end.cost, end.flights));
            let best = *best.expect("the route that gave this end is still there");
            return retrace(self.graph, &tree.steps, best, legs);
        }

        let middle = halving::find_middle(&query, end)?;
        let second_half = Step {
            flights: end.flights - middle.flights,
            free_flights: end.free_flights - middle.free_flights,
            cost: end.cost - middle.cost,
            ..end
        };
        self.find(&[middle.node], second_half, legs)?;
        self.find(starts, middle, legs)
    }
}
