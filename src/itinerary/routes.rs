//! Everyone's routes to many places, spelled out one place at a time.

use std::fmt;
use std::sync::Arc;

use super::planner::{Planner, Tree};
use super::{Leg, Trip};
use crate::fast::{Direction, Graph, Options, Survey};
use crate::memory::{self, Grow};
use crate::{Error, Problem};

/// Everyone's cheapest round trips to a list of places. Routes that start alike share their memory.
///
/// ```
/// use kticket::itinerary::Routes;
/// use kticket::{Flight, Network, Problem, Traveller};
///
/// let ring = [Flight::new(0, 1, 30), Flight::new(1, 2, 40), Flight::new(2, 0, 50)];
/// let problem = Problem::new(Network::new(3, ring)?, [Traveller::new(0, 1)])?;
///
/// let routes = Routes::new(&problem, &[2, 1], &Default::default())?;
/// assert_eq!(routes.costs(0), [70]);
/// assert_eq!(routes.trips(1)?[0].inbound.len(), 2);
/// # Ok::<(), kticket::Error>(())
/// ```
pub struct Routes {
    /// `None` if there are no places.
    graph: Option<Arc<Graph>>,
    /// Which of a tree's ends each place is.
    targets: Vec<usize>,
    /// Each traveller's home, and their routes out and back.
    travellers: Vec<(u32, [Tree; 2])>,
}

impl Routes {
    /// Finds the routes to each of `places`. Whether a place may host is not checked.
    ///
    /// # Errors
    ///
    /// [`Error::NoRoundTrip`] unless everyone can get to each place and back,
    /// [`Error::MemoryLimit`] if the job is too large, and [`Error::OutOfMemory`] if it is too
    /// large for this system.
    pub fn new(problem: &Problem, places: &[u32], options: &Options) -> Result<Self, Error> {
        if places.is_empty() {
            return Ok(Routes { graph: None, targets: Vec::new(), travellers: Vec::new() });
        }
        let survey = match Survey::new(problem, options) {
            Err(Error::MemoryLimit { .. }) if Graph::keeps_apart(problem, options)? => {
                return Err(Error::NoRoundTrip { place: places[0] });
            }
            survey => survey?,
        };
        let graph: &Graph = survey.graph();
        let mut nodes: Vec<u32> = Vec::new();
        for &place in places {
            nodes.try_push(graph.node(place).ok_or(Error::NoRoundTrip { place })?)?;
        }
        let mut sorted: Vec<u32> = memory::collect(nodes.iter().copied())?;
        sorted.sort_unstable();
        sorted.dedup();
        let planner = Planner { problem, graph, targets: &sorted };
        let travellers = survey.each(&|traveller, labels| {
            Ok((problem.travellers()[traveller].home, planner.plan(traveller, labels)?))
        })?;
        let targets = nodes.iter().map(|&node| sorted.partition_point(|&other| other < node));
        let graph = Some(Arc::clone(survey.graph()));
        Ok(Routes { graph, targets: memory::collect(targets)?, travellers })
    }

    /// What each traveller pays to meet at the place at `index`. Empty if there is no such place.
    pub fn costs(&self, index: usize) -> Vec<u64> {
        let Some(&target) = self.targets.get(index) else { return Vec::new() };
        let cost = |trees: &[Tree; 2]| trees.iter().map(|tree| tree.ends[target].cost).sum();
        self.travellers.iter().map(|(_, trees)| cost(trees)).collect()
    }

    /// Each traveller's trip to the place at `index`. Empty if there is no such place.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`] if the system has no room for them.
    pub fn trips(&self, index: usize) -> Result<Vec<Trip>, Error> {
        let Some((graph, &target)) = self.graph.as_ref().zip(self.targets.get(index)) else {
            return Ok(Vec::new());
        };
        let trip = |(&(home, ref trees), cost): (&(u32, [Tree; 2]), u64)| {
            let (mut outbound, mut inbound): (Vec<Leg>, Vec<Leg>) = (Vec::new(), Vec::new());
            retrace(graph, Direction::Out, &trees[0], target, &mut outbound)?;
            retrace(graph, Direction::Back, &trees[1], target, &mut inbound)?;
            outbound.reverse();
            inbound.iter_mut().for_each(|leg| (leg.from, leg.to) = (leg.to, leg.from));
            Ok(Trip { home, cost, outbound, inbound })
        };
        self.travellers.iter().zip(self.costs(index)).map(trip).collect()
    }
}

/// Adds the flights of the route to `target` to `legs`, last first, and as the search flew them.
fn retrace(
    graph: &Graph,
    direction: Direction,
    tree: &Tree,
    target: usize,
    legs: &mut Vec<Leg>,
) -> Result<(), Error> {
    let mut step = tree.ends[target];
    while let Some(before) = step.previous.map(|kept| tree.steps[kept.index()]) {
        if step.flights == before.flights {
            // Only waits lie between them.
        } else if tree.has_gaps {
            retrace(graph, direction, &Tree::across(graph, direction, before, step)?, 0, legs)?;
        } else {
            let (from, to) = (graph.country(before.node), graph.country(step.node));
            legs.try_push(Leg { from, to, fare: step.fare, free: step.used > before.used })?;
        }
        step = before;
    }
    Ok(())
}

impl fmt::Debug for Routes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Routes").field("places", &self.targets.len()).finish_non_exhaustive()
    }
}
