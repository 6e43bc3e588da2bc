//! Builds an ordinary problem out of rows that are more than plain flights.
//!
//! With p places, node `d` is the meeting at place d, `p + d` is being back home there, and `2p + d`
//! is setting out from there. The solvers know nothing of the rest:
//!
//! - A row with s stops of its own is one flight at its fare, then s of no fare through nodes that
//!   cannot host. So a limit on stopovers counts them, and one free flight covers the row.
//! - A round-trip ticket is a flight from setting out to the meeting, at its fare, and one from the
//!   meeting back home, at none. Nothing connects with either.

use std::collections::BTreeMap;

use crate::itinerary::{Leg, Trip};
use crate::memory::{self, Grow};
use crate::{Error, Flight, Network, Problem, Wait};

/// `T` says which row a flight is for.
pub(crate) struct ProblemBuilder<'a, T> {
    /// The travellers and the rules, by place. Its own flights are not used.
    group: &'a Problem,
    has_tickets: bool,
    places: u32,
    nodes: u32,
    /// Whether someone may start at each place, and whether someone may end there.
    homes: Vec<[bool; 2]>,
    flights: Vec<Flight>,
    rows: Vec<T>,
    /// The flights of no fare that stand for stops and returns, and have no row.
    fillers: Vec<Flight>,
    /// By a node and a number of stops, the node that is so many fillers before it.
    stops: BTreeMap<(u32, u8), u32>,
    pub(crate) waits: Vec<Wait>,
}

pub(crate) struct Expansion<T> {
    /// Its meetings are at the nodes that have their places' numbers.
    pub(crate) problem: Problem,
    /// The row of each of its flights, up to the fillers.
    pub(crate) rows: Vec<T>,
}

impl<'a, T> ProblemBuilder<'a, T> {
    /// Starts on the problem of `group`, which must have `places` places. Tickets take no free flights.
    pub(crate) fn new(group: &'a Problem, places: u32, has_tickets: bool) -> Result<Self, Error> {
        let found = group.network().countries().into();
        Error::check_range(|| "the group's number of places".into(), found, places, places)?;
        let mut homes: Vec<[bool; 2]> = memory::filled(places as usize, [false; 2])?;
        for (index, traveller) in group.travellers().iter().enumerate() {
            for (end, places) in group.homes(index).into_iter().enumerate() {
                places.iter().for_each(|&home| homes[home as usize][end] = true);
            }
            let free = if has_tickets { traveller.free_flights.into() } else { 0 };
            Error::check_range(|| "number of free flights with round trips".into(), free, 0, 0)?;
        }
        let (flights, rows, fillers, stops, waits) = Default::default();
        Ok(ProblemBuilder {
            group,
            has_tickets,
            places,
            nodes: 3 * places,
            homes,
            flights,
            rows,
            fillers,
            stops,
            waits,
        })
    }

    /// The node of setting out from `place`, if someone may.
    #[inline]
    pub(crate) fn start(&self, place: u32) -> Option<u32> {
        self.homes[place as usize][0].then_some(2 * self.places + place)
    }

    /// The node of being back at `place`, if someone may end there.
    #[inline]
    pub(crate) fn end(&self, place: u32) -> Option<u32> {
        self.homes[place as usize][1].then_some(self.places + place)
    }

    /// Returns the nodes of setting out from `place` and of being back there, if it is anyone's home.
    pub(crate) fn home_nodes(&self, place: u32) -> Option<[u32; 2]> {
        let is_home = self.homes[place as usize].contains(&true);
        is_home.then_some([2 * self.places + place, self.places + place])
    }

    /// The first of `count` new nodes.
    pub(crate) fn add_nodes(&mut self, count: usize) -> Result<u32, Error> {
        let (first, all) = (self.nodes, u64::from(self.nodes) + count as u64);
        Error::check_range(|| "number of departures".into(), all, 0, crate::limits::MAX_COUNTRIES)?;
        self.nodes = all as u32;
        Ok(first)
    }

    fn allows(&self, stops: u8) -> bool {
        self.group.max_stops().is_none_or(|most| u32::from(stops) <= most)
    }

    /// Adds `flight`, which is between nodes, for a `row` that makes `stops` stops on the way.
    #[inline(always)]
    pub(crate) fn add(&mut self, mut flight: Flight, stops: u8, row: T) -> Result<(), Error> {
        if stops > 0 && self.group.max_stops().is_some() {
            if !self.allows(stops) {
                return Ok(());
            }
            flight.to = self.short_of(flight.to, stops)?;
        }
        self.flights.try_push(flight)?;
        self.rows.try_push(row)
    }

    /// The node from which `stops` fillers lead to `last`.
    fn short_of(&mut self, last: u32, stops: u8) -> Result<u32, Error> {
        (1..=stops).try_fold(last, |next, left| match self.stops.get(&(last, left)) {
            Some(&stop) => Ok(stop),
            None => {
                let stop = self.add_nodes(1)?;
                self.stops.insert((last, left), stop);
                self.fillers.try_push(Flight::new(stop, next, 0)).map(|()| stop)
            }
        })
    }

    /// Adds a `row` that is a whole `ticket`: between places, there and back.
    pub(crate) fn add_ticket(&mut self, ticket: Flight, stops: u8, row: T) -> Result<(), Error> {
        let Some(start) = self.start(ticket.from).filter(|_| self.allows(stops)) else {
            return Ok(());
        };
        self.fillers.try_push(Flight::new(ticket.to, self.places + ticket.from, 0))?;
        self.add(Flight::new(start, ticket.to, ticket.fare), 0, row)
    }

    pub(crate) fn finish(self) -> Result<Expansion<T>, Error> {
        let ProblemBuilder {
            group,
            has_tickets,
            places,
            nodes,
            mut flights,
            rows,
            fillers,
            waits,
            ..
        } = self;
        flights.make_room(fillers.len())?;
        flights.extend(fillers);
        let mut problem =
            Problem::new(Network::new(nodes, flights)?.with_waits(waits)?, group.travellers())?
                .with_objective(group.objective())
                .with_max_stops(group.max_stops())
                .with_homes_allowed(true)
                .with_only(group.candidates())?;
        for traveller in 0..group.travellers().len() {
            let [starts, ends] = group.homes(traveller);
            // A ticket ends where it started, so both ways have the homes that it may start from.
            let ends = if has_tickets { starts } else { ends };
            // Whoever lives at the meeting is there from the start, and stays.
            let starts = starts.iter().flat_map(|&home| [home, 2 * places + home]);
            let ends = ends.iter().flat_map(|&home| [home, places + home]);
            problem = problem.with_homes(traveller, starts, ends)?;
        }
        Ok(Expansion { problem, rows })
    }
}

/// An expansion's flights in order, each with its row unless it is a filler.
#[derive(Debug)]
pub(crate) struct FlightRows<T>(Vec<(Flight, Option<T>)>);

impl<T: Copy + Ord> FlightRows<T> {
    pub(crate) fn new(expansion: &Expansion<T>) -> Result<Self, Error> {
        let flights = expansion.problem.network().flights().iter().enumerate();
        let mut all =
            memory::collect(flights.map(|(at, &it)| (it, expansion.rows.get(at).copied())))?;
        all.sort_unstable();
        Ok(FlightRows(all))
    }

    pub(crate) fn all(&self) -> &[(Flight, Option<T>)] {
        &self.0
    }

    /// Those of `legs` that are for a row, each with the first such row.
    pub(crate) fn rows(&self, legs: &[Leg]) -> Vec<(Leg, T)> {
        let row = |&leg: &Leg| {
            let at = self
                .0
                .partition_point(|&(other, _)| other < Flight::new(leg.from, leg.to, leg.fare));
            Some((leg, self.0.get(at)?.1?))
        };
        legs.iter().filter_map(row).collect()
    }
}

/// The trip from `home` that takes `ways`, whose rows have the places that `flight` gives. A ticket
/// also takes its holder back.
pub(crate) fn trip<T>(
    (home, cost): (u32, u64),
    ways: &[Vec<(Leg, T)>; 2],
    has_tickets: bool,
    flight: impl Fn(&T) -> Flight,
) -> Trip {
    let placed = |(leg, row): &(Leg, T)| Leg { from: flight(row).from, to: flight(row).to, ..*leg };
    let [outbound, mut inbound] =
        ways.each_ref().map(|way| way.iter().map(placed).collect::<Vec<Leg>>());
    if has_tickets {
        inbound.extend(outbound.iter().map(|&out| Leg {
            from: out.to,
            to: out.from,
            fare: 0,
            ..out
        }));
    }
    Trip { home, cost, outbound, inbound }
}
