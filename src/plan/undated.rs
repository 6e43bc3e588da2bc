//! Turns a table without dates into a [`Problem`], and finds the rows behind its trips.

use super::builder::ProblemBuilder;
use super::flight_rows::{self, FlightRows};
use super::group::Group;
use super::out_and_back::OutAndBack;
use super::table::FareTable;
use crate::itinerary::{Leg, Trip};
use crate::{Error, Flight, Problem};

/// The directions in which a flight may be flown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FlightDirections {
    /// A flight leads only from its origin to its destination.
    AsGiven,
    /// A flight may also be flown from its destination to its origin.
    BothWays,
}

/// One of the table's flights, in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Row {
    /// Whether the flight is flown from its destination to its origin.
    is_reversed: bool,
    /// The flight's index among those of the table.
    index: u32,
}

impl Row {
    /// Returns the flight between places, in the direction in which it is flown.
    fn flight(self, table: &FareTable) -> Flight {
        let flight = table.network().flights()[self.index as usize];
        if self.is_reversed { Flight::new(flight.to, flight.from, flight.fare) } else { flight }
    }
}

/// A trip between the places of a table.
pub(super) struct TableTrip {
    pub(super) trip: Trip,
    /// For each leg out and then each leg back, the index of its flight among those of the table.
    pub(super) flight_indices: Vec<usize>,
}

/// The problem of a group on a table without dates.
#[derive(Debug)]
pub(super) struct UndatedProblem {
    pub(super) problem: Problem,
    /// The row of each flight, or `None` if the problem's flights are the table's own.
    rows: Option<FlightRows<Row>>,
}

impl UndatedProblem {
    /// Returns the problem of `group` on the flights of `table`. The flights may be flown both ways
    /// if either `directions` or the table's own options say so.
    pub(super) fn new(
        table: &FareTable,
        group: &Group,
        directions: FlightDirections,
    ) -> Result<Self, Error> {
        let is_both_ways = table.is_both_ways || directions == FlightDirections::BothWays;
        // The builder checks that the group suits the table, so it is made even if it goes unused.
        let places = table.network().countries();
        let mut builder = ProblemBuilder::new(group, places, table.has_round_trips)?;

        let stops_matter = !table.stops.is_empty() && group.max_stops.is_some();
        if !table.has_round_trips && !stops_matter {
            // Every row is a plain flight, so the table's own network will do.
            let mut problem = group.to_problem(table.network().clone())?;
            if is_both_ways {
                problem = problem.with_network(table.network_both_ways()?);
            }
            return Ok(UndatedProblem { problem, rows: None });
        }

        for index in 0..table.network().flights().len() as u32 {
            add_row(&mut builder, table, Row { is_reversed: false, index })?;
            if is_both_ways {
                add_row(&mut builder, table, Row { is_reversed: true, index })?;
            }
        }
        let expansion = builder.finish()?;
        let rows = FlightRows::new(&expansion)?;
        Ok(UndatedProblem { problem: expansion.problem, rows: Some(rows) })
    }

    /// Translates `trip`, which is a trip in the problem, into a trip from `home` in `table`.
    /// Returns `None` if the table lacks one of its flights.
    pub(super) fn table_trip(&self, table: &FareTable, home: u32, trip: Trip) -> Option<TableTrip> {
        let Some(all_rows) = &self.rows else {
            let mut flight_indices: Vec<usize> = Vec::new();
            for leg in trip.outbound.iter().chain(&trip.inbound) {
                flight_indices.push(find_either_way(table, leg)?);
            }
            return Some(TableTrip { trip, flight_indices });
        };
        let rows = all_rows.rows_of(&trip);
        let OutAndBack { out, back } =
            flight_rows::legs_between_places(&rows, table.has_round_trips, |row| row.flight(table));
        let trip = Trip { home, cost: trip.cost, outbound: out, inbound: back };

        // A round trip's row is also the row of its way back.
        let rows_back = if table.has_round_trips { &rows.out } else { &rows.back };
        let flight_indices: Vec<usize> =
            rows.out.iter().chain(rows_back).map(|flown| flown.row.index as usize).collect();
        Some(TableTrip { trip, flight_indices })
    }
}

/// Adds `row` to `builder`, as a round trip if that is what the rows of `table` are.
fn add_row(
    builder: &mut ProblemBuilder<'_, Row>,
    table: &FareTable,
    row: Row,
) -> Result<(), Error> {
    let stops = table.stops.get(row.index as usize).copied().unwrap_or(0);
    if table.has_round_trips {
        builder.add_round_trip(row.flight(table), stops, row)
    } else {
        builder.add_flight(row.flight(table), stops, row)
    }
}

/// Returns the index of the table's flight for `leg`, or else of its flight in the other direction.
fn find_either_way(table: &FareTable, leg: &Leg) -> Option<usize> {
    let as_given = table.find(Flight::new(leg.from, leg.to, leg.fare));
    as_given.or_else(|| table.find(Flight::new(leg.to, leg.from, leg.fare)))
}
