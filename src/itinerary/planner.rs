//! Chooses one traveller's way out and way back to each place.

use super::ceilings::{Ceilings, State};
use super::trail::{Kept, Quest, Step, Trail};
use crate::fast::{Direction, Graph, Labels, Options};
use crate::memory::{self, Grow};
use crate::{Error, Problem, parallel};

/// One traveller's routes one way, which share their first steps.
pub(super) struct Tree {
    /// Empty if the routes are still to be found from their ends.
    pub(super) steps: Vec<Step>,
    /// Where they start.
    pub(super) homes: Vec<u32>,
    /// The last step to each target.
    pub(super) ends: Vec<Step>,
}

pub(super) struct Planner<'a> {
    pub(super) problem: &'a Problem,
    pub(super) graph: &'a Graph,
    pub(super) options: &'a Options,
    /// The nodes of the places asked for, in order.
    pub(super) targets: &'a [u32],
    /// How many threads one traveller may have.
    pub(super) spare_threads: usize,
}

impl Planner<'_> {
    /// The routes of `traveller`, out and back.
    pub(super) fn plan(&self, traveller: usize, labels: &dyn Labels) -> Result<[Tree; 2], Error> {
        let layers = self.problem.travellers()[traveller].free_flights as usize + 1;
        let homes = self.problem.homes(traveller).map(|homes| self.graph.homes(homes));
        let most_flights = self.graph.most_flights(self.problem).unwrap_or(u32::MAX);
        let Planner { graph, options, targets, .. } = *self;
        let [out, back] = Direction::BOTH.map(|direction| Quest {
            options,
            graph,
            direction,
            homes: &homes[direction],
            layers,
            most_flights,
            targets,
        });

        let Cheapest { costs: least, ends } = self.cheapest(labels, layers)?;
        let follow = |(quest, ends): (Quest<'_>, Vec<State>)| {
            quest.within(Ceilings::of_cheapest_routes(
                graph,
                labels,
                quest.direction,
                layers,
                ends,
            )?)
        };
        let mut both = parallel::map(self.spare_threads, [out, back].into_iter().zip(ends), follow);
        let mut trails = [both.remove(0)?, both.remove(0)?];
        let cost = |target: usize| split(&trails, target, layers).map(|[a, b]| a.cost + b.cost);
        if least.iter().enumerate().any(|(target, &least)| cost(target) != Some(least)) {
            // The limit on stopovers binds, so a dearer route is needed for having fewer flights.
            drop(trails);
            let threads = options.threads_for(graph.nodes() * layers * most_flights as usize);
            let search =
                |quest: Quest<'_>| quest.unconfined()?.map_or_else(|| quest.ends_only(), Ok);
            let mut both = parallel::map(threads.min(self.spare_threads), [out, back], search);
            trails = [both.remove(0)?, both.remove(0)?];
        }

        let mut ends: [Vec<Step>; 2] = Default::default();
        for (target, &node) in targets.iter().enumerate() {
            let [out, back] = split(&trails, target, layers).ok_or_else(|| self.no_trip(node))?;
            ends[0].try_push(out)?;
            ends[1].try_push(back)?;
        }
        let ([out, back], [starts, finishes]) = (ends, homes);
        Ok([Tree::new(&trails[0], starts, out)?, Tree::new(&trails[1], finishes, back)?])
    }

    fn no_trip(&self, node: u32) -> Error {
        Error::NoRoundTrip { place: self.graph.country(node) }
    }

    fn cheapest(&self, labels: &dyn Labels, layers: usize) -> Result<Cheapest, Error> {
        let mut out: Vec<u64> = vec![0; layers];
        let mut back: Vec<u64> = vec![0; layers];
        let mut costs: Vec<u64> = memory::with_room(self.targets.len())?;
        let mut ends_out: Vec<State> = Vec::new();
        let mut ends_back: Vec<State> = Vec::new();
        for &node in self.targets {
            labels.copy(Direction::Out, node, &mut out);
            labels.copy(Direction::Back, node, &mut back);
            let ticket = layers - 1;
            let round_trip = |used: usize| out[used].saturating_add(back[ticket - used]);
            let least = (0..=ticket).map(round_trip).fold(u64::MAX, u64::min);
            if least == u64::MAX {
                return Err(self.no_trip(node));
            }
            costs.push(least);
            for used in (0..=ticket).filter(|&used| round_trip(used) == least) {
                ends_out.try_push(State { node, free_flights: used as u32 })?;
                ends_back.try_push(State { node, free_flights: (ticket - used) as u32 })?;
            }
        }
        Ok(Cheapest { costs, ends: [ends_out, ends_back] })
    }
}

/// A traveller's cheapest round trips to the targets, with no limit on stopovers.
struct Cheapest {
    /// The cost of the round trip to each target.
    costs: Vec<u64>,
    /// The states at the targets in which those trips end their way out, and start their way back.
    ends: [Vec<State>; 2],
}

/// The best way to share the ticket between the routes to `target` and back.
fn split(trails: &[Trail; 2], target: usize, layers: usize) -> Option<[Step; 2]> {
    let [out, back] = trails.each_ref().map(|trail| &trail.ends[target * layers..][..layers]);
    // The best way back with at most each number of free flights.
    let best_back = back.iter().scan(None, |best: &mut Option<Step>, &step| {
        *best = best.iter().copied().chain(step).min_by_key(|step| (step.cost, step.flights));
        Some(*best)
    });
    let splits = out.iter().rev().zip(best_back).filter_map(|(&out, back)| Some([out?, back?]));
    splits.min_by_key(|[a, b]| (a.cost + b.cost, a.flights + b.flights, a.used + b.used, a.used))
}

impl Tree {
    /// Keeps only the steps of `trail` that lead to `ends`.
    fn new(trail: &Trail, homes: Vec<u32>, mut ends: Vec<Step>) -> Result<Self, Error> {
        let mut is_needed: Vec<bool> = memory::filled(trail.steps.len(), false)?;
        ends.iter().filter_map(|end| end.previous).for_each(|kept| is_needed[kept.index()] = true);
        for (index, step) in trail.steps.iter().enumerate().rev() {
            if let Some(previous) = step.previous.filter(|_| is_needed[index]) {
                is_needed[previous.index()] = true;
            }
        }
        let mut moved: Vec<Option<Kept>> = memory::filled(trail.steps.len(), None)?;
        let mut steps: Vec<Step> = Vec::new();
        for (index, &step) in trail.steps.iter().enumerate().filter(|&(index, _)| is_needed[index])
        {
            let previous = step.previous.and_then(|kept| moved[kept.index()]);
            moved[index] = Kept::push(&mut steps, Step { previous, ..step })?;
        }
        ends.iter_mut()
            .for_each(|end| end.previous = end.previous.and_then(|kept| moved[kept.index()]));
        Ok(Tree { steps, homes, ends })
    }
}
