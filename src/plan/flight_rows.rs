//! Finds the rows of a table behind the flights of a problem that was built from it.

use super::builder::Expansion;
use super::out_and_back::OutAndBack;
use crate::itinerary::{Leg, Trip};
use crate::{Error, Flight, memory};

/// A flight between nodes, and the row that it was made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FlightWithRow<Row> {
    pub(crate) flight: Flight,
    /// The row, or `None` if the flight is a [filler](super::builder).
    pub(crate) row: Option<Row>,
}

/// A leg between nodes, and the row that its flight was made for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LegWithRow<Row> {
    pub(crate) leg: Leg,
    pub(crate) row: Row,
}

/// The legs of a trip that stand for rows, in the order flown. Fillers are left out.
pub(crate) type TripRows<Row> = OutAndBack<Vec<LegWithRow<Row>>>;

/// The flights of an [`Expansion`] with their rows, sorted so that a flight can be looked up.
#[derive(Debug)]
pub(crate) struct FlightRows<Row> {
    sorted: Vec<FlightWithRow<Row>>,
}

impl<Row: Copy + Ord> FlightRows<Row> {
    /// Pairs each flight of `expansion` with its row.
    pub(crate) fn new(expansion: &Expansion<Row>) -> Result<Self, Error> {
        let flights = expansion.problem.network().flights().iter().enumerate();
        let with_rows = flights.map(|(index, &flight)| FlightWithRow {
            flight,
            row: expansion.rows.get(index).copied(),
        });
        let mut sorted: Vec<FlightWithRow<Row>> = memory::collect(with_rows)?;
        sorted.sort_unstable();
        Ok(FlightRows { sorted })
    }

    /// Returns every flight with its row, in sorted order.
    pub(crate) fn all(&self) -> &[FlightWithRow<Row>] {
        &self.sorted
    }

    /// Returns the rows behind `trip`, which must be a trip in the expansion's problem. Where
    /// several rows have the same flight, the one that sorts first is chosen.
    pub(crate) fn rows_of(&self, trip: &Trip) -> TripRows<Row> {
        OutAndBack { out: self.rows_of_way(&trip.outbound), back: self.rows_of_way(&trip.inbound) }
    }

    fn rows_of_way(&self, legs: &[Leg]) -> Vec<LegWithRow<Row>> {
        legs.iter().filter_map(|&leg| self.with_row(leg)).collect()
    }

    /// Returns `leg` with its row, or `None` if it is a filler.
    fn with_row(&self, leg: Leg) -> Option<LegWithRow<Row>> {
        let flight = Flight::new(leg.from, leg.to, leg.fare);
        let index = self.sorted.partition_point(|other| other.flight < flight);
        let row = self.sorted.get(index)?.row?;
        Some(LegWithRow { leg, row })
    }
}

/// Translates the legs of a trip from the [nodes](super::builder) of a problem to the places of the
/// table.
///
/// `flight_of` returns a row's flight between places. If the rows are round trips, the row of the
/// way out also gives the leg back, which has no fare of its own.
pub(crate) fn legs_between_places<Row>(
    rows: &TripRows<Row>,
    has_round_trips: bool,
    flight_of: impl Fn(&Row) -> Flight,
) -> OutAndBack<Vec<Leg>> {
    let between_places = |LegWithRow { leg, row }: &LegWithRow<Row>| {
        let flight = flight_of(row);
        Leg { from: flight.from, to: flight.to, ..*leg }
    };
    let out: Vec<Leg> = rows.out.iter().map(between_places).collect();
    let mut back: Vec<Leg> = rows.back.iter().map(between_places).collect();
    if has_round_trips {
        for &leg in &out {
            back.push(Leg { from: leg.to, to: leg.from, fare: 0, ..leg });
        }
    }
    OutAndBack { out, back }
}
