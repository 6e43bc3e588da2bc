//! A table without dates as an ordinary problem, and the rows behind its trips.

use super::builder::{self, FlightRows, ProblemBuilder};
use super::table::FareTable;
use crate::itinerary::{Leg, Trip};
use crate::{Error, Flight, Problem};

/// Whether a flight is its row's other direction, and the row's number among the table's flights.
type Row = (bool, u32);

#[derive(Debug)]
pub(super) struct Undated {
    pub(super) problem: Problem,
    /// `None` if the problem's flights are the table's own.
    rows: Option<FlightRows<Row>>,
}

impl Undated {
    /// `group` has the travellers and the rules. Its own flights are not used.
    pub(super) fn new(
        table: &FareTable,
        group: &Problem,
        is_both_ways: bool,
    ) -> Result<Self, Error> {
        let mut builder =
            ProblemBuilder::new(group, table.network().countries(), table.has_round_trips)?;
        if !table.has_round_trips && (table.stops.is_empty() || group.max_stops().is_none()) {
            let network =
                if is_both_ways { table.network_both_ways()? } else { table.network().clone() };
            return Ok(Undated { problem: group.clone().with_network(network), rows: None });
        }
        for index in 0..table.network().flights().len() {
            for row in [(false, index as u32), (true, index as u32)]
                .into_iter()
                .take(1 + usize::from(is_both_ways))
            {
                let stops = table.stops.get(index).copied().unwrap_or(0);
                match table.has_round_trips {
                    true => builder.add_ticket(flight(table, &row), stops, row)?,
                    false => builder.add(flight(table, &row), stops, row)?,
                }
            }
        }
        let expansion = builder.finish()?;
        Ok(Undated { rows: Some(FlightRows::new(&expansion)?), problem: expansion.problem })
    }

    /// A `trip` in the problem as one from `home` in the table, with the number of each flight.
    pub(super) fn place(
        &self,
        table: &FareTable,
        home: u32,
        trip: Trip,
    ) -> Option<(Trip, Vec<usize>)> {
        let Some(rows) = &self.rows else {
            let number = |&Leg { from, to, fare, .. }: &Leg| {
                table
                    .find(Flight::new(from, to, fare))
                    .or_else(|| table.find(Flight::new(to, from, fare)))
            };
            let numbers =
                trip.outbound.iter().chain(&trip.inbound).map(number).collect::<Option<_>>()?;
            return Some((trip, numbers));
        };
        let ways = [&trip.outbound, &trip.inbound].map(|legs| rows.rows(legs));
        let trip = builder::trip((home, trip.cost), &ways, table.has_round_trips, |row| {
            flight(table, row)
        });
        // A ticket's row is that of its way back too.
        let numbers = ways.iter().flatten().map(|&(_, (_, index))| index as usize).cycle();
        let numbers = numbers.take(trip.outbound.len() + trip.inbound.len()).collect();
        Some((trip, numbers))
    }
}

fn flight(table: &FareTable, &(is_turned, index): &Row) -> Flight {
    let flight @ Flight { from, to, fare } = table.network().flights()[index as usize];
    if is_turned { Flight::new(to, from, fare) } else { flight }
}
