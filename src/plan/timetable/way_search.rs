//! Searches one way of a trip for the routes that could belong to the trip with the least waiting.
//!
//! The search runs in rounds, and each round adds one flight to every route. Within a round, the
//! routes are taken in order of cost, and then of waiting. A route is extended only if both of
//! these hold:
//!
//! - The route can still reach the end of the way within the limit on flights.
//! - The route is cheaper than every earlier route to the same node with as many free flights.
//!
//! So of the routes that tie on cost and flights, only the one that has waited least is extended.

use std::cmp::Reverse;

use super::expand::TimedRow;
use super::step_index::StepIndex;
use crate::itinerary::Leg;
use crate::memory::{self, Grow};
use crate::plan::flight_rows::{FlightRows, FlightWithRow, LegWithRow};
use crate::{Error, Flight};

/// Where one way of a trip starts, and how far each node is from its end.
pub(super) struct Way<'a> {
    starts: &'a [u32],
    /// The fewest flights from each node to the end of the way.
    flights_left: Vec<u32>,
}

impl<'a> Way<'a> {
    /// Returns the way from any of the nodes `starts` to any of the nodes `goals`.
    pub(super) fn new(index: &StepIndex, starts: &'a [u32], goals: &[u32]) -> Result<Self, Error> {
        Ok(Way { starts, flights_left: index.min_flights_to(goals)? })
    }

    /// Returns the fewest flights with which the whole way can be flown.
    pub(super) fn min_flights(&self) -> u32 {
        self.starts.iter().map(|&node| self.flights_left[node as usize]).min().unwrap_or(0)
    }
}

/// The most that a route for one way may use.
pub(super) struct Limits {
    pub(super) flights: u32,
    pub(super) free_flights: u32,
    pub(super) cost: u64,
}

/// A route from a start of the way to some node, with its totals so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Route {
    /// The node that the route has reached.
    node: u32,
    pub(super) flights: u32,
    pub(super) free_flights: u32,
    pub(super) cost: u64,
    /// The sum of [`TimedRow::waiting`] over the route's flights.
    pub(super) waiting: i64,
    /// The route's last flight, if it has any flights.
    last: Option<Link>,
}

/// One flight of a route. The links of a route form a list, from its last flight to its first.
#[derive(Clone, Copy)]
struct Link {
    /// The index in [`FoundRoutes::links`] of the flight before this one, if there is one.
    previous: Option<u32>,
    /// The flight's index in [`FlightRows::all`].
    flight: u32,
    is_free: bool,
}

/// The result of searching one way.
#[derive(Default)]
pub(super) struct FoundRoutes {
    /// The routes that reach the end of the way.
    pub(super) routes: Vec<Route>,
    /// The flights before the last one of each route. Routes with a common prefix share its links.
    links: Vec<Link>,
}

impl FoundRoutes {
    /// Returns the legs of `route`, which is one of these routes, in the order flown. A flight that
    /// stands for no row of the timetable is left out.
    pub(super) fn legs_of(
        &self,
        route: &Route,
        flights: &FlightRows<TimedRow>,
    ) -> Vec<LegWithRow<TimedRow>> {
        let mut legs: Vec<LegWithRow<TimedRow>> = Vec::new();
        let mut current: Option<Link> = route.last;
        while let Some(link) = current {
            let FlightWithRow { flight, row } = flights.all()[link.flight as usize];
            if let Some(row) = row {
                let Flight { from, to, fare } = flight;
                legs.push(LegWithRow { leg: Leg { from, to, fare, free: link.is_free }, row });
            }
            current = link.previous.map(|index| self.links[index as usize]);
        }
        legs.reverse();
        legs
    }
}

/// The least cost so far of reaching each node with each number of free flights. A node gets its
/// row of costs only when a route first reaches it.
struct MinCosts {
    /// The number of each node's row, if it has one.
    row_of_node: Vec<Option<u32>>,
    /// The length of a row, which has a cost for each number of free flights from 0 to the limit.
    row_length: usize,
    /// All the rows, one after another.
    costs: Vec<u64>,
}

impl MinCosts {
    fn new(nodes: usize, max_free_flights: u32) -> Result<Self, Error> {
        Ok(MinCosts {
            row_of_node: memory::filled(nodes, None)?,
            row_length: max_free_flights as usize + 1,
            costs: Vec::new(),
        })
    }

    /// Returns the least cost so far for the node and the free flights of `route`. The cost is
    /// `u64::MAX` until it is first set.
    fn entry(&mut self, route: &Route) -> Result<&mut u64, Error> {
        let row = match self.row_of_node[route.node as usize] {
            Some(row) => row,
            None => self.add_row(route.node)?,
        };
        Ok(&mut self.costs[row as usize * self.row_length + route.free_flights as usize])
    }

    /// Adds a row for `node`, and returns the row's number.
    fn add_row(&mut self, node: u32) -> Result<u32, Error> {
        let row = (self.costs.len() / self.row_length) as u32;
        self.costs.make_room(self.row_length)?;
        self.costs.resize(self.costs.len() + self.row_length, u64::MAX);
        self.row_of_node[node as usize] = Some(row);
        Ok(row)
    }
}

/// A search of one way of an expanded problem.
pub(super) struct WaySearch<'a> {
    pub(super) flights: &'a FlightRows<TimedRow>,
    pub(super) index: &'a StepIndex,
    pub(super) way: &'a Way<'a>,
    pub(super) limits: Limits,
}

impl WaySearch<'_> {
    /// Returns the routes that reach the end of the way within the limits.
    pub(super) fn run(&self) -> Result<FoundRoutes, Error> {
        let mut min_costs = MinCosts::new(self.way.flights_left.len(), self.limits.free_flights)?;
        let mut found = FoundRoutes::default();
        let empty_routes = self.way.starts.iter().map(|&node| Route { node, ..Route::default() });
        let mut round: Vec<Route> = memory::collect(empty_routes)?;
        while !round.is_empty() {
            // The round is a stack with the best route on top. A wait adds nothing to a route's
            // totals, so the routes that waits lead to are pushed on top, and are taken next.
            round.sort_unstable_by_key(|route| Reverse((route.cost, route.waiting)));
            let mut next_round: Vec<Route> = Vec::new();
            while let Some(route) = round.pop() {
                let min_cost = min_costs.entry(&route)?;
                if route.cost >= *min_cost {
                    continue;
                }
                *min_cost = route.cost;
                if self.way.flights_left[route.node as usize] == 0 {
                    found.routes.try_push(route)?;
                    continue;
                }
                self.follow_waits(&route, &mut round)?;
                self.follow_flights(&route, &mut next_round, &mut found.links)?;
            }
            round = next_round;
        }
        Ok(found)
    }

    /// Returns whether a route that reaches `node` with `flights` flights can still reach the end
    /// of the way within the limit on flights.
    fn can_finish(&self, node: u32, flights: u32) -> bool {
        flights.saturating_add(self.way.flights_left[node as usize]) <= self.limits.flights
    }

    /// Adds to `round` the routes that extend `route` by one wait.
    fn follow_waits(&self, route: &Route, round: &mut Vec<Route>) -> Result<(), Error> {
        for wait in self.index.leaving_waits.of(route.node) {
            if self.can_finish(wait.to, route.flights) {
                round.try_push(Route { node: wait.to, ..*route })?;
            }
        }
        Ok(())
    }

    /// Adds to `next_round` the routes that extend `route` by one flight, paid or free.
    fn follow_flights(
        &self,
        route: &Route,
        next_round: &mut Vec<Route>,
        links: &mut Vec<Link>,
    ) -> Result<(), Error> {
        // The route's last flight will get this index, but is stored only if a new route needs it.
        let previous = if route.last.is_some() { Some(links.len() as u32) } else { None };
        let mut is_extended = false;
        for flight in self.index.leaving_flights.of(route.node) {
            if !self.can_finish(flight.to, route.flights + 1) {
                continue;
            }
            for is_free in [false, true] {
                let longer = self.fly(route, Link { previous, flight: flight.index, is_free });
                if longer.cost <= self.limits.cost
                    && longer.free_flights <= self.limits.free_flights
                {
                    next_round.try_push(longer)?;
                    is_extended = true;
                }
            }
        }
        if is_extended && let Some(last) = route.last {
            links.try_push(last)?;
        }
        Ok(())
    }

    /// Returns `route` with the flight of `link` added at its end.
    fn fly(&self, route: &Route, link: Link) -> Route {
        let FlightWithRow { flight, row } = &self.flights.all()[link.flight as usize];
        let mut longer =
            Route { node: flight.to, flights: route.flights + 1, last: Some(link), ..*route };
        if link.is_free {
            longer.free_flights += 1;
        } else {
            longer.cost += u64::from(flight.fare);
        }
        if let Some(row) = row {
            longer.waiting += i64::from(row.waiting);
        }
        longer
    }
}
