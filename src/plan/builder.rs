//! Builds a [`Problem`] from rows that have stops, round-trip fares or dates. The solvers know none
//! of those, so the builder expresses them with extra nodes and flights.
//!
//! A `Problem` calls the vertices of its network countries. Here they are called *nodes*, because
//! each place of the table has several. If there are `p` places, place `d` has at least these
//! three:
//!
//! - Node `d`, the *meeting node*, stands for the meeting at the place.
//! - Node `p + d`, the *end node*, stands for being back home there.
//! - Node `2p + d`, the *start node*, stands for setting out from home there.
//!
//! Nodes are joined by flights and by [`Wait`]s, which cost nothing and do not count as flights. A
//! *filler* is a flight whose fare is 0 and which stands for no row. Fillers have two uses:
//!
//! - If stopovers are limited, a row that makes `s` stops on the way becomes one flight at the
//!   row's fare, followed by `s` fillers through nodes that cannot host. Each stop then counts as a
//!   stopover. The whole fare is on one flight, so one free flight still covers the row.
//! - A round trip becomes a flight from a start node to the meeting at the round-trip fare, and a
//!   filler from the meeting to the end node. No other flight connects with either.

use std::collections::BTreeMap;

use super::group::Group;
use crate::limits::MAX_COUNTRIES;
use crate::memory::{self, Grow};
use crate::{Error, Flight, Network, Problem, Wait};

/// A builder that collects the nodes, flights and waits of a group's problem.
///
/// The caller chooses the type `Row`, which identifies the row of the table behind a flight.
pub(crate) struct ProblemBuilder<'a, Row> {
    group: &'a Group,
    /// Whether the rows have round-trip fares. Either all of them do, or none does.
    has_round_trips: bool,
    /// The number of nodes so far.
    node_count: u32,
    /// For each place, whether a trip may start or end there.
    home_uses: Vec<HomeUse>,
    /// The flights that stand for rows.
    flights: Vec<Flight>,
    /// The row of each of `flights`.
    rows: Vec<Row>,
    fillers: Vec<Flight>,
    /// The node of each stop so far. Rows that end at the same node share their stops.
    stop_nodes: BTreeMap<Stop, u32>,
    waits: Vec<Wait>,
}

/// Whether some traveller may start at a place, and whether some traveller may end there.
#[derive(Clone, Copy, Default)]
struct HomeUse {
    is_start: bool,
    is_end: bool,
}

/// A stop that a row makes on its way to the node `destination`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    destination: u32,
    /// The number of fillers from the stop to the destination.
    fillers_left: u8,
}

/// The start node and the end node of one place.
#[derive(Clone, Copy)]
pub(crate) struct HomeNodes {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl HomeNodes {
    /// Returns the nodes of `place`, which is one of the places of `group`.
    #[inline]
    fn of(group: &Group, place: u32) -> Self {
        HomeNodes { start: 2 * group.places() + place, end: group.places() + place }
    }
}

/// A problem that was built from rows.
pub(crate) struct Expansion<Row> {
    /// The problem. The node of a meeting has the same number as its place.
    pub(crate) problem: Problem,
    /// The row of each of the problem's flights. The fillers come last, and have no entry.
    pub(crate) rows: Vec<Row>,
}

impl<'a, Row> ProblemBuilder<'a, Row> {
    /// Starts the problem of `group`, for a table that has `places` places.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if the group has another number of places, or if the rows are round
    /// trips and a traveller has free flights.
    pub(crate) fn new(group: &'a Group, places: u32, has_round_trips: bool) -> Result<Self, Error> {
        let what = || "the group's number of places".into();
        Error::check_range(what, group.places().into(), places, places)?;
        let mut home_uses: Vec<HomeUse> = memory::filled(places as usize, HomeUse::default())?;
        for (index, traveller) in group.travellers().iter().enumerate() {
            let homes = group.homes(index);
            for &start in homes.starts {
                home_uses[start as usize].is_start = true;
            }
            for &end in homes.ends {
                home_uses[end as usize].is_end = true;
            }
            if has_round_trips {
                let what = || "number of free flights with round trips".into();
                Error::check_range(what, traveller.free_flights.into(), 0, 0)?;
            }
        }
        Ok(ProblemBuilder {
            group,
            has_round_trips,
            // Each place has a meeting node, an end node and a start node.
            node_count: 3 * places,
            home_uses,
            flights: Vec::new(),
            rows: Vec::new(),
            fillers: Vec::new(),
            stop_nodes: BTreeMap::new(),
            waits: Vec::new(),
        })
    }

    /// Returns the start node of `place`, if some traveller may set out from there.
    #[inline]
    pub(crate) fn start_node(&self, place: u32) -> Option<u32> {
        if !self.home_uses[place as usize].is_start {
            return None;
        }
        Some(HomeNodes::of(self.group, place).start)
    }

    /// Returns the end node of `place`, if some traveller may come back there.
    #[inline]
    pub(crate) fn end_node(&self, place: u32) -> Option<u32> {
        if !self.home_uses[place as usize].is_end {
            return None;
        }
        Some(HomeNodes::of(self.group, place).end)
    }

    /// Returns both nodes of `place`, if some traveller may start or end there.
    pub(crate) fn home_nodes(&self, place: u32) -> Option<HomeNodes> {
        let HomeUse { is_start, is_end } = self.home_uses[place as usize];
        if is_start || is_end { Some(HomeNodes::of(self.group, place)) } else { None }
    }

    /// Adds `count` nodes with consecutive numbers, and returns the first.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if there would be more than [`MAX_COUNTRIES`] nodes.
    pub(crate) fn add_nodes(&mut self, count: usize) -> Result<u32, Error> {
        let first = self.node_count;
        let total = u64::from(first) + count as u64;
        Error::check_range(|| "number of departures".into(), total, 0, MAX_COUNTRIES)?;
        self.node_count = total as u32;
        Ok(first)
    }

    /// Adds a wait between two nodes.
    #[inline]
    pub(crate) fn add_wait(&mut self, wait: Wait) -> Result<(), Error> {
        self.waits.try_push(wait)
    }

    /// Adds `flight`, which is between nodes, for a `row` that makes `stops` stops on the way. The
    /// row is skipped if it has more stops than the group allows.
    #[inline(always)]
    pub(crate) fn add_flight(
        &mut self,
        mut flight: Flight,
        stops: u8,
        row: Row,
    ) -> Result<(), Error> {
        // Without a limit on stopovers, the stops make no difference, and so get no nodes.
        if stops > 0 && self.group.max_stops.is_some() {
            if !self.allows_stops(stops) {
                return Ok(());
            }
            flight.to = self.first_stop_node(flight.to, stops)?;
        }
        self.flights.try_push(flight)?;
        self.rows.try_push(row)
    }

    /// Adds a `row` that is a whole round trip. `flight` leads from a place to the node of a
    /// meeting, and has the round-trip fare. The row is skipped if nobody may start at that place,
    /// or if it has more stops than the group allows.
    pub(crate) fn add_round_trip(
        &mut self,
        flight: Flight,
        stops: u8,
        row: Row,
    ) -> Result<(), Error> {
        if !self.home_uses[flight.from as usize].is_start || !self.allows_stops(stops) {
            return Ok(());
        }
        let home = HomeNodes::of(self.group, flight.from);
        self.fillers.try_push(Flight::new(flight.to, home.end, 0))?;
        let flight_out = Flight::new(home.start, flight.to, flight.fare);
        // No other flight connects with a round trip, so its stops need no nodes to count them.
        self.add_flight(flight_out, 0, row)
    }

    /// Returns whether a row that makes `stops` stops is within the group's limit on stopovers.
    fn allows_stops(&self, stops: u8) -> bool {
        self.group.max_stops.is_none_or(|max_stops| u32::from(stops) <= max_stops)
    }

    /// Returns the node from which `stops` fillers lead to `destination`, and adds any of those
    /// fillers that are missing.
    fn first_stop_node(&mut self, destination: u32, stops: u8) -> Result<u32, Error> {
        let mut next = destination;
        for fillers_left in 1..=stops {
            let stop = Stop { destination, fillers_left };
            if let Some(&node) = self.stop_nodes.get(&stop) {
                next = node;
                continue;
            }
            let node = self.add_nodes(1)?;
            self.stop_nodes.insert(stop, node);
            self.fillers.try_push(Flight::new(node, next, 0))?;
            next = node;
        }
        Ok(next)
    }

    /// Returns the problem, with the row of each flight.
    pub(crate) fn finish(self) -> Result<Expansion<Row>, Error> {
        let group = self.group;
        let mut flights = self.flights;
        flights.make_room(self.fillers.len())?;
        flights.extend(self.fillers);
        let network = Network::new(self.node_count, flights)?.with_waits(self.waits)?;
        // `Group::candidates` has already applied every rule about which places may host, so the
        // problem needs only that list. The list has only meeting nodes, so no other node can host.
        let mut problem = Problem::new(network, group.travellers())?
            .with_objective(group.objective)
            .with_max_stops(group.max_stops)
            .with_homes_allowed(true)
            .with_only(group.candidates())?;
        for traveller in 0..group.travellers().len() {
            let homes = group.homes(traveller);
            // A round-trip fare brings the traveller back to where they started, so the trip's
            // possible ends are its possible starts.
            let ends = if self.has_round_trips { homes.starts } else { homes.ends };
            // The meeting node of a home is a start and an end too, so that a traveller can attend
            // a meeting at home without a flight.
            let starts =
                homes.starts.iter().flat_map(|&home| [home, HomeNodes::of(group, home).start]);
            let ends = ends.iter().flat_map(|&home| [home, HomeNodes::of(group, home).end]);
            problem = problem.with_homes(traveller, starts, ends)?;
        }
        Ok(Expansion { problem, rows: self.rows })
    }
}
