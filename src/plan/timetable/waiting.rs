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
use crate::plan::edges::{Edge, Edges, PlainEdge};
use crate::plan::flight_rows::{FlightRows, FlightWithRow, LegWithRow, TripRows};
use crate::plan::group::Homes;
use crate::plan::out_and_back::OutAndBack;
use crate::{Error, Flight, Problem};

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

/// The most that a route for one way may use.
struct Limits {
    flights: u32,
    free_flights: u32,
    cost: u64,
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
    leaving: Edges<LeavingFlight>,
    waits: Edges<PlainEdge>,
    entering: Edges<EnteringStep>,
}

/// A flight, listed under the node that it leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct LeavingFlight {
    from: u32,
    to: u32,
    /// The flight's index in [`FlightRows::all`].
    index: u32,
}

impl Edge for LeavingFlight {
    fn source(&self) -> u32 {
        self.from
    }
}

/// A flight or a wait, listed under the node that it leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct EnteringStep {
    to: u32,
    from: u32,
    /// The number of flights that the step counts for: 1 for a flight, and 0 for a wait.
    flights: u32,
}

impl Edge for EnteringStep {
    fn source(&self) -> u32 {
        self.to
    }
}

/// Where one way of a trip starts, and how far each node is from its end.
struct WayToSearch<'a> {
    starts: &'a [u32],
    /// The fewest flights from each node to the end of the way.
    flights_left: Vec<u32>,
}

impl WayToSearch<'_> {
    /// Returns the fewest flights with which the whole way can be flown.
    fn min_flights(&self) -> u32 {
        self.starts.iter().map(|&node| self.flights_left[node as usize]).min().unwrap_or(0)
    }
}

impl DayNetwork {
    pub(super) fn new(problem: Problem, flights: FlightRows<TimedRow>) -> Self {
        DayNetwork { problem, flights, index: OnceLock::new() }
    }

    fn index(&self) -> Result<&Index, Error> {
        self.index.get_or_init(|| self.build_index()).as_ref().map_err(Clone::clone)
    }

    fn build_index(&self) -> Result<Index, Error> {
        let nodes = self.problem.network().countries();
        let waits = self.problem.network().waits().iter();
        let flights = self.flights.all().iter().map(|with_row| with_row.flight);
        let leaving = flights.clone().zip(0..).map(|(flight, index)| LeavingFlight {
            from: flight.from,
            to: flight.to,
            index,
        });
        let entering_flights =
            flights.map(|flight| EnteringStep { to: flight.to, from: flight.from, flights: 1 });
        let entering_waits =
            waits.clone().map(|wait| EnteringStep { to: wait.to, from: wait.from, flights: 0 });
        Ok(Index {
            leaving: Edges::new(nodes, leaving)?,
            waits: Edges::new(nodes, waits.map(|wait| PlainEdge { from: wait.from, to: wait.to }))?,
            entering: Edges::new(nodes, entering_flights.chain(entering_waits))?,
        })
    }

    /// Returns the rows of `trip`, or those of an equally good trip that waits less. `trip` must be
    /// the best trip of `traveller` to `place`.
    pub(super) fn rows_with_least_waiting(
        &self,
        traveller: usize,
        place: u32,
        trip: &Trip,
    ) -> Result<TripRows<TimedRow>, Error> {
        let rows = self.flights.rows_of(trip);
        if rows.out.len() <= 1 && rows.back.len() <= 1 {
            return Ok(rows);
        }
        let homes = Homes::of(&self.problem, traveller);
        let meeting = [place];
        let way_out =
            WayToSearch { starts: homes.starts, flights_left: self.flights_to(&meeting)? };
        let way_back = WayToSearch { starts: &meeting, flights_left: self.flights_to(homes.ends)? };

        let flights = (trip.outbound.len() + trip.inbound.len()) as u32;
        let free_flights = self.problem.travellers()[traveller].free_flights.min(flights);
        let max_flights_each_way =
            self.problem.max_stops().map_or(u32::MAX, |stops| stops.saturating_add(1));
        let search = |way: &WayToSearch<'_>, other_way: &WayToSearch<'_>| {
            let limits = Limits {
                flights: max_flights_each_way.min(flights - other_way.min_flights()),
                free_flights,
                cost: trip.cost,
            };
            self.search(way.starts, &way.flights_left, &limits)
        };
        let found_out = search(&way_out, &way_back)?;
        let found_back = search(&way_back, &way_out)?;

        let all_rows = rows.out.iter().chain(&rows.back);
        let waiting: i64 = all_rows.map(|flown| i64::from(flown.row.waiting)).sum();
        let is_better = |OutAndBack { out, back }: &OutAndBack<&RouteEnd>| {
            out.used + back.used <= free_flights
                && out.waiting + back.waiting < waiting
                && out.cost + back.cost == trip.cost
                && out.flights + back.flights == flights
        };
        let pairs = found_out
            .ends
            .iter()
            .flat_map(|out| found_back.ends.iter().map(move |back| OutAndBack { out, back }));
        let best = pairs.filter(is_better).min_by_key(|OutAndBack { out, back }| {
            (out.waiting + back.waiting, out.used + back.used)
        });
        let Some(best) = best else { return Ok(rows) };
        Ok(OutAndBack {
            out: self.retrace(&found_out, best.out),
            back: self.retrace(&found_back, best.back),
        })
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
            for &EnteringStep { from, flights, .. } in entering.of(node) {
                if left[node as usize] + flights < left[from as usize] {
                    left[from as usize] = left[node as usize] + flights;
                    if flights == 0 { queue.push_front(from) } else { queue.push_back(from) }
                }
            }
        }
        Ok(left)
    }

    /// Returns the routes within `limits` that lead from `starts` to a node with no flights `left`.
    fn search(&self, starts: &[u32], left: &[u32], limits: &Limits) -> Result<SearchResult, Error> {
        let Index { leaving, waits, .. } = self.index()?;
        let is_within =
            |it: &RouteEnd| it.flights.saturating_add(left[it.node as usize]) <= limits.flights;
        // Only the nodes that are reached get a row of least costs, one for each number of free
        // flights.
        let (mut rows, mut least) = (memory::filled(left.len(), None::<u32>)?, Vec::<u64>::new());
        let (layers, mut found) = (limits.free_flights as usize + 1, SearchResult::default());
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
                let waited =
                    waits.of(step.node).iter().map(|wait| RouteEnd { node: wait.to, ..step });
                waited.filter(is_within).try_for_each(|step| round.try_push(step))?;
                let (before, count) = (step.last.map(|_| found.trail.len() as u32), next.len());
                let onward = leaving.of(step.node).iter().filter(|flight| {
                    is_within(&RouteEnd { node: flight.to, flights: step.flights + 1, ..step })
                });
                for &LeavingFlight { index: flight, .. } in onward {
                    let both =
                        [false, true].map(|free| self.fly(&step, Link { before, flight, free }));
                    let is_useful =
                        |it: &RouteEnd| it.cost <= limits.cost && it.used <= limits.free_flights;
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
        let FlightWithRow { flight, row } = &self.flights.all()[link.flight as usize];
        RouteEnd {
            node: flight.to,
            flights: from.flights + 1,
            used: from.used + u32::from(link.free),
            cost: from.cost + if link.free { 0 } else { u64::from(flight.fare) },
            waiting: from.waiting + row.map_or(0, |row| i64::from(row.waiting)),
            last: Some(link),
        }
    }

    fn retrace(&self, found: &SearchResult, end: &RouteEnd) -> Vec<LegWithRow<TimedRow>> {
        let links =
            std::iter::successors(end.last, |link| Some(found.trail[link.before? as usize]));
        let leg = |Link { flight, free, .. }: Link| {
            let FlightWithRow { flight: Flight { from, to, fare }, row } =
                self.flights.all()[flight as usize];
            Some(LegWithRow { leg: Leg { from, to, fare, free }, row: row? })
        };
        let mut way: Vec<LegWithRow<TimedRow>> = links.filter_map(leg).collect();
        way.reverse();
        way
    }
}
