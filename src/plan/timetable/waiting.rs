//! Breaks a tie that the solvers leave: of the trips with one cost and number of flights, it finds
//! the one with the least waiting.
//!
//! Each way is searched one flight a round. A route goes on only if it is cheaper than all those
//! to the same node with fewer flights and as many free ones, and within a round the one that has
//! waited least comes first.

use hashbrown::HashMap;

use super::expand::Hop;
use crate::itinerary::{Leg, Trip};
use crate::memory::{self, Grow};
use crate::plan::draft::Lookup;
use crate::{Error, Flight, Problem, Wait};

/// The flights out and back, between nodes, each with its row.
pub(super) type Ways = [Vec<(Leg, Hop)>; 2];

/// The end of a route.
#[derive(Clone, Copy, Default)]
struct Step {
    node: u32,
    flights: usize,
    used: u32,
    cost: u64,
    waiting: i64,
    /// The step before its last flight, that flight, and its row.
    last: Option<(usize, Leg, Option<Hop>)>,
}

/// One day's expansion.
#[derive(Debug)]
pub(super) struct Map {
    problem: Problem,
    flights: Lookup<Hop>,
    /// In order.
    waits: Vec<Wait>,
}

impl Map {
    pub(super) fn new(problem: Problem, flights: Lookup<Hop>) -> Result<Self, Error> {
        let mut waits = memory::collect(problem.network().waits().iter().copied())?;
        waits.sort_unstable();
        Ok(Map { problem, flights, waits })
    }

    /// The ways of `trip`, which is the best of `traveller` to `place`, or of one that waits less.
    pub(super) fn ways(&self, traveller: usize, place: u32, trip: &Trip) -> Result<Ways, Error> {
        let ways: Ways = [&trip.outbound, &trip.inbound].map(|legs| self.flights.rows(legs));
        if ways.iter().all(|way| way.len() <= 1) {
            return Ok(ways);
        }
        let ([starts, ends], place) = (self.problem.homes(traveller), [place]);
        let ticket = self.problem.travellers()[traveller].free_flights;
        let [out, back] = [self.search(starts, ticket, trip)?, self.search(&place, ticket, trip)?];
        let returns: Vec<&Step> = back.iter().filter(|step| ends.contains(&step.node)).collect();
        let arrivals = out.iter().filter(|step| step.node == place[0]);
        let flights = trip.outbound.len() + trip.inbound.len();
        let waiting: i64 = ways.iter().flatten().map(|(_, hop)| i64::from(hop.waiting)).sum();
        let best = arrivals
            .flat_map(|out| returns.iter().map(move |&back| [out, back]))
            .filter(|[a, b]| a.used + b.used <= ticket && a.waiting + b.waiting < waiting)
            .filter(|[a, b]| (a.cost + b.cost, a.flights + b.flights) == (trip.cost, flights))
            .min_by_key(|[a, b]| (a.waiting + b.waiting, a.used + b.used));
        Ok(best.map_or(ways, |[a, b]| [retrace(&out, a), retrace(&back, b)]))
    }

    /// The routes from `starts` that could be part of one as good as `trip`.
    fn search(&self, starts: &[u32], ticket: u32, trip: &Trip) -> Result<Vec<Step>, Error> {
        let allowed =
            self.problem.max_stops().map_or(usize::MAX, |it| (it as usize).saturating_add(1));
        let most_flights = allowed.min(trip.outbound.len() + trip.inbound.len());
        let (mut steps, mut least) = (Vec::<Step>::new(), HashMap::<(u32, u32), u64>::new());
        let mut round =
            memory::collect(starts.iter().map(|&node| Step { node, ..Step::default() }))?;
        while !round.is_empty() {
            // It is a stack, so that the best is taken first, and then all that its waits lead to.
            round.sort_unstable_by_key(|step| std::cmp::Reverse((step.cost, step.waiting)));
            let mut next: Vec<Step> = Vec::new();
            while let Some(step) = round.pop() {
                least.try_reserve(1).map_err(|_| memory::refused::<Step>(steps.len()))?;
                let least = least.entry((step.node, step.used)).or_insert(u64::MAX);
                if step.cost >= *least {
                    continue;
                }
                *least = step.cost;
                let waits = &self.waits[self.waits.partition_point(|it| it.from < step.node)..];
                for wait in waits.iter().take_while(|wait| wait.from == step.node) {
                    round.try_push(Step { node: wait.to, ..step })?;
                }
                let flights = self.flights.leaving(step.node).iter();
                for &(flight, hop) in flights.filter(|_| step.flights < most_flights) {
                    let both = [false, true].map(|free| step.then(steps.len(), flight, hop, free));
                    let is_useful = |step: &Step| step.cost <= trip.cost && step.used <= ticket;
                    both.into_iter().filter(is_useful).try_for_each(|step| next.try_push(step))?;
                }
                steps.try_push(step)?;
            }
            round = next;
        }
        Ok(steps)
    }
}

impl Step {
    /// The step after this one, which is at `index`, by `flight`.
    fn then(&self, index: usize, flight: Flight, hop: Option<Hop>, free: bool) -> Step {
        let Flight { from, to, fare } = flight;
        Step {
            node: to,
            flights: self.flights + 1,
            used: self.used + u32::from(free),
            cost: self.cost + if free { 0 } else { u64::from(fare) },
            waiting: self.waiting + hop.map_or(0, |hop| i64::from(hop.waiting)),
            last: Some((index, Leg { from, to, fare, free }, hop)),
        }
    }
}

fn retrace(steps: &[Step], end: &Step) -> Vec<(Leg, Hop)> {
    let legs = std::iter::successors(end.last, |&(before, ..)| steps[before].last);
    let mut way: Vec<(Leg, Hop)> = legs.filter_map(|(_, leg, hop)| Some((leg, hop?))).collect();
    way.reverse();
    way
}
