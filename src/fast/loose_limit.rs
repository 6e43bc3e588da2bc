//! Finds where a limit on stopovers could matter.
//!
//! Rounds are slow under a generous limit, and such a limit seldom binds. A limit can only raise
//! costs, so the best meetings without it stand if their cheapest trips happen to be within it.

use super::direction::Direction::{self, Back, Out};
use super::job::Job;
use super::table::Table;
use crate::Error;
use crate::memory::{self, Grow};

/// Sets `too_long` at each node that `traveller` reaches, unless one of the cheapest round trips to it
/// is known to take at most `most_flights` each way. `tables` were searched without a limit.
pub(super) fn mark_too_long(
    job: &Job<'_>,
    traveller: usize,
    tables: [&Table<'_>; 2],
    most_flights: u32,
    too_long: &mut [bool],
) -> Result<(), Error> {
    let layers = tables[Out].format.layers;
    let within = |direction: Direction| {
        let homes = job.graph.homes(job.problem.homes(traveller)[direction]);
        within_limit(tables[direction], direction, &homes, most_flights)
    };
    let within = [within(Out)?, within(Back)?];
    let (mut out, mut back) = (vec![0; layers], vec![0; layers]);
    for node in (0..too_long.len() as u32).filter(|&node| tables[Out].has(node)) {
        tables[Out].copy(node, &mut out);
        tables[Back].copy(node, &mut back);
        let split = |j: usize| {
            let (first, rest) = (node as usize * layers, layers - 1 - j);
            let is_too_long = !(within[Out][first + j] && within[Back][first + rest]);
            (out[j].saturating_add(back[rest]), is_too_long)
        };
        too_long[node as usize] |= (0..layers).map(split).min().is_some_and(|(_, it)| it);
    }
    Ok(())
}

/// For each node and layer, whether its cost can be had in `most_flights`. This is a breadth-first
/// search along the flights that cheapest routes take. A wait counts as one, which errs safely.
fn within_limit(
    table: &Table<'_>,
    direction: Direction,
    homes: &[u32],
    most_flights: u32,
) -> Result<Vec<bool>, Error> {
    let (layers, edges) = (table.format.layers, table.graph.edges(direction));
    let mut within: Vec<bool> = memory::filled(edges.nodes() * layers, false)?;
    let states = homes.iter().flat_map(|&home| (0..layers).map(move |layer| (home, layer)));
    let mut frontier: Vec<(u32, usize)> = memory::collect(states)?;
    frontier.iter().for_each(|&(home, layer)| within[home as usize * layers + layer] = true);
    for _ in 0..most_flights {
        let mut next: Vec<(u32, usize)> = Vec::new();
        for (node, layer) in frontier {
            let cost = table.cost(node, layer);
            for edge in edges.edges(node) {
                for (layer, cost) in [(layer, cost + u64::from(edge.fare)), (layer + 1, cost)] {
                    let state = edge.to as usize * layers + layer;
                    if layer < layers && !within[state] && table.cost(edge.to, layer) == cost {
                        within[state] = true;
                        next.try_push((edge.to, layer))?;
                    }
                }
            }
        }
        frontier = next;
        if frontier.is_empty() {
            break;
        }
    }
    Ok(within)
}
