//! Spells out one route, flight by flight.

use super::Leg;
use super::planner::Tree;
use super::trail::{Quest, Step};
use crate::Error;
use crate::fast::{Direction, Graph, Options};
use crate::memory::Grow;

/// A route of more flights than this is halved, without a try at walking it.
const MOST_WALKED: u32 = 8;

/// The flights of the route in `tree` to `target`, as they are flown.
pub(super) fn along(
    graph: &Graph,
    options: &Options,
    (tree, direction): (&Tree, Direction),
    target: usize,
) -> Result<Vec<Leg>, Error> {
    let (end, mut legs) = (tree.ends[target], Vec::<Leg>::new());
    if tree.steps.is_empty() {
        let (homes, layers, most_flights, targets) = (&*tree.homes, 0, 0, &[]);
        let from = Quest { options, graph, direction, homes, layers, most_flights, targets };
        find(from, end, &mut legs)?;
    } else {
        retrace(graph, &tree.steps, end, &mut legs)?;
    }
    match direction {
        Direction::Out => legs.reverse(),
        Direction::Back => legs.iter_mut().for_each(|leg| (leg.from, leg.to) = (leg.to, leg.from)),
    }
    Ok(legs)
}

/// Adds the flights that lead to `end` to `legs`, last first, and as the search flew them.
fn retrace(graph: &Graph, steps: &[Step], end: Step, legs: &mut Vec<Leg>) -> Result<(), Error> {
    let mut step = end;
    while let Some(before) = step.previous.map(|kept| steps[kept.index()]) {
        // Otherwise only a wait lies between them.
        if step.flights > before.flights {
            let (from, to) = (graph.country(before.node), graph.country(step.node));
            legs.try_push(Leg { from, to, fare: step.fare, free: step.used > before.used })?;
        }
        step = before;
    }
    Ok(())
}

/// The same for a route of which only the homes `from` which it starts and its `end` are known.
fn find(from: Quest<'_>, end: Step, legs: &mut Vec<Leg>) -> Result<(), Error> {
    let (layers, most_flights) = (end.used as usize + 1, end.flights);
    let quest = Quest { layers, most_flights, targets: &[end.node], ..from };
    if most_flights <= MOST_WALKED
        && let Some(trail) = quest.unconfined()?
    {
        let best = trail.ends.iter().flatten().min_by_key(|end| (end.cost, end.flights));
        let best = *best.expect("the route that gave this end is still there");
        return retrace(quest.graph, &trail.steps, best, legs);
    }
    let middle = quest.middle(end)?;
    let (flights, used) = (end.flights - middle.flights, end.used - middle.used);
    let rest = Step { flights, used, cost: end.cost - middle.cost, ..end };
    find(Quest { homes: &[middle.node], ..from }, rest, legs)?;
    find(from, middle, legs)
}
