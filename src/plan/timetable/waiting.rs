//! Breaks a tie that the solvers leave: of the trips with one cost and number of flights, it finds
//! the one with the least waiting.
//!
//! Each way is searched one flight a round. A route goes on only if it can still end within that
//! number of flights, and is cheaper than all those to the same node with fewer flights and as many
//! free ones. Within a round, the one that has waited least comes first.

use std::collections::VecDeque;
use std::sync::OnceLock;

use super::expand::TimedRow;
use crate::itinerary::{Leg, Trip};
use crate::memory::{self, Grow};
use crate::plan::builder::FlightRows;
use crate::plan::edges::Edges;
use crate::{Error, Flight, Problem};

/// The flights out and back, between nodes, each with its row.
pub(super) type Ways = [Vec<(Leg, TimedRow)>; 2];

/// The end of a route.
#[derive(Clone, Copy, Default)]
struct RouteEnd {
    node: u32,
    flights: u32,
    used: u32,
    cost: u64,
    waiting: i64,
    /// Its last flight, and where the one before that is in the trail.
    last: Option<Link>,
}

#[derive(Clone, Copy)]
struct Link {
    before: Option<u32>,
    flight: u32,
    free: bool,
}

/// What one way's search found: the routes that reach its goal, and their earlier flights.
#[derive(Default)]
struct SearchResult {
    ends: Vec<RouteEnd>,
    trail: Vec<Link>,
}

/// The network of one day of arrival.
#[derive(Debug)]
pub(super) struct DayNetwork {
    problem: Problem,
    flights: FlightRows<TimedRow>,
    /// Made for the first trip that has a connection.
    index: OnceLock<Result<Index, Error>>,
}

#[derive(Debug)]
struct Index {
    /// The flights out of each node, each with its number.
    leaving: Edges<3>,
    waits: Edges<2>,
    /// The steps into each node, each with 1 if it is a flight and 0 if it is a wait.
    entering: Edges<3>,
}

impl DayNetwork {
    pub(super) fn new(problem: Problem, flights: FlightRows<TimedRow>) -> Self {
        DayNetwork { problem, flights, index: OnceLock::new() }
    }

    fn index(&self) -> Result<&Index, Error> {
        let make = || {
            let (nodes, waits) =
                (self.problem.network().countries(), self.problem.network().waits().iter());
            let all = self.flights.all().iter().map(|(flight, _)| flight);
            let entering = all
                .clone()
                .map(|it| [it.to, it.from, 1])
                .chain(waits.clone().map(|it| [it.to, it.from, 0]));
            Ok(Index {
                leaving: Edges::new(
                    nodes,
                    all.zip(0..).map(|(it, number)| [it.from, it.to, number]),
                )?,
                waits: Edges::new(nodes, waits.map(|it| [it.from, it.to]))?,
                entering: Edges::new(nodes, entering)?,
            })
        };
        self.index.get_or_init(make).as_ref().map_err(Clone::clone)
    }

    /// The ways of `trip`, which is the best of `traveller` to `place`, or of one that waits less.
    pub(super) fn ways(&self, traveller: usize, place: u32, trip: &Trip) -> Result<Ways, Error> {
        let ways: Ways = [&trip.outbound, &trip.inbound].map(|legs| self.flights.rows(legs));
        if ways.iter().all(|way| way.len() <= 1) {
            return Ok(ways);
        }
        let ([homes, ends], place) = (self.problem.homes(traveller), [place]);
        let (starts, flights) =
            ([homes, &place], (trip.outbound.len() + trip.inbound.len()) as u32);
        let ticket = self.problem.travellers()[traveller].free_flights.min(flights);
        let left = [self.flights_to(&place)?, self.flights_to(ends)?];
        let search = |way: usize| {
            let other = starts[1 - way].iter().map(|&node| left[1 - way][node as usize]).min();
            let allowed = self.problem.max_stops().map_or(u32::MAX, |it| it.saturating_add(1));
            let most = RouteEnd {
                flights: allowed.min(flights - other.unwrap_or(0)),
                used: ticket,
                cost: trip.cost,
                ..RouteEnd::default()
            };
            self.search(starts[way], &left[way], &most)
        };
        let (out, back) = (search(0)?, search(1)?);
        let waiting: i64 = ways.iter().flatten().map(|(_, row)| i64::from(row.waiting)).sum();
        let best = (out.ends.iter())
            .flat_map(|out| back.ends.iter().map(move |back| [out, back]))
            .filter(|[a, b]| a.used + b.used <= ticket && a.waiting + b.waiting < waiting)
            .filter(|[a, b]| (a.cost + b.cost, a.flights + b.flights) == (trip.cost, flights))
            .min_by_key(|[a, b]| (a.waiting + b.waiting, a.used + b.used));
        Ok(best.map_or(ways, |[a, b]| [self.retrace(&out, a), self.retrace(&back, b)]))
    }

    /// The fewest flights from each node to one of `goals`. No wait leads to a goal.
    fn flights_to(&self, goals: &[u32]) -> Result<Vec<u32>, Error> {
        let mut left: Vec<u32> =
            memory::filled(self.problem.network().countries() as usize, u32::MAX)?;
        let mut queue: VecDeque<u32> = memory::with_room(left.len())?.into();
        let entering = &self.index()?.entering;
        for &goal in goals {
            left[goal as usize] = 0;
            queue.push_back(goal);
        }
        while let Some(node) = queue.pop_front() {
            for &[_, from, flights] in entering.of(node) {
                if left[node as usize] + flights < left[from as usize] {
                    left[from as usize] = left[node as usize] + flights;
                    if flights == 0 { queue.push_front(from) } else { queue.push_back(from) }
                }
            }
        }
        Ok(left)
    }

    /// The routes from `starts` to where no flights are `left`, with no more flights, free flights
    /// or cost than `most`.
    fn search(&self, starts: &[u32], left: &[u32], most: &RouteEnd) -> Result<SearchResult, Error> {
        let Index { leaving, waits, .. } = self.index()?;
        let is_within =
            |it: &RouteEnd| it.flights.saturating_add(left[it.node as usize]) <= most.flights;
        // Only the nodes that are reached get a row of least costs, one for each number of free
        // flights.
        let (mut rows, mut least) = (memory::filled(left.len(), None::<u32>)?, Vec::<u64>::new());
        let (layers, mut found) = (most.used as usize + 1, SearchResult::default());
        let mut round =
            memory::collect(starts.iter().map(|&node| RouteEnd { node, ..RouteEnd::default() }))?;
        while !round.is_empty() {
            // It is a stack, so that the best is taken first, and then all that its waits lead to.
            round.sort_unstable_by_key(|step| std::cmp::Reverse((step.cost, step.waiting)));
            let mut next: Vec<RouteEnd> = Vec::new();
            while let Some(step) = round.pop() {
                let row =
                    *rows[step.node as usize].get_or_insert((least.len() / layers) as u32) as usize;
                if row * layers == least.len() {
                    least.make_room(layers)?;
                    least.resize((row + 1) * layers, u64::MAX);
                }
                let least = &mut least[row * layers + step.used as usize];
                if step.cost >= *least {
                    continue;
                }
                *least = step.cost;
                if left[step.node as usize] == 0 {
                    found.ends.try_push(step)?;
                    continue;
                }
                let waited = waits.of(step.node).iter().map(|&[_, node]| RouteEnd { node, ..step });
                waited.filter(is_within).try_for_each(|step| round.try_push(step))?;
                let (before, count) = (step.last.map(|_| found.trail.len() as u32), next.len());
                let onward = leaving.of(step.node).iter().filter(|&&[_, node, _]| {
                    is_within(&RouteEnd { node, flights: step.flights + 1, ..step })
                });
                for &[.., flight] in onward {
                    let both =
                        [false, true].map(|free| self.fly(&step, Link { before, flight, free }));
                    let is_useful = |it: &RouteEnd| it.cost <= most.cost && it.used <= most.used;
                    both.into_iter().filter(is_useful).try_for_each(|step| next.try_push(step))?;
                }
                step.last
                    .filter(|_| next.len() > count)
                    .map_or(Ok(()), |it| found.trail.try_push(it))?;
            }
            round = next;
        }
        Ok(found)
    }

    fn fly(&self, from: &RouteEnd, link: Link) -> RouteEnd {
        let (flight, row) = &self.flights.all()[link.flight as usize];
        RouteEnd {
            node: flight.to,
            flights: from.flights + 1,
            used: from.used + u32::from(link.free),
            cost: from.cost + if link.free { 0 } else { u64::from(flight.fare) },
            waiting: from.waiting + row.map_or(0, |row| i64::from(row.waiting)),
            last: Some(link),
        }
    }

    fn retrace(&self, found: &SearchResult, end: &RouteEnd) -> Vec<(Leg, TimedRow)> {
        let links =
            std::iter::successors(end.last, |link| Some(found.trail[link.before? as usize]));
        let leg = |Link { flight, free, .. }: Link| {
            let (Flight { from, to, fare }, row) = self.flights.all()[flight as usize];
            Some((Leg { from, to, fare, free }, row?))
        };
        let mut way: Vec<(Leg, TimedRow)> = links.filter_map(leg).collect();
        way.reverse();
        way
    }
}
