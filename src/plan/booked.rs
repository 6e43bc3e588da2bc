//! Pairs each flight of a trip with the table's row from which it can be booked.

use super::table::{Booking, FareTable};
use super::timetable::{DatedTrip, Departure};
use super::undated::TableTrip;
use crate::itinerary::Trip;

/// One traveller's trip, and what to book for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Booked<'a> {
    /// The flights, and what they cost.
    pub trip: Trip,
    /// The row of each flight, with its departure if the plan has dates. The flights out come
    /// first, and then the flights back.
    pub flights: Vec<(Booking<'a>, Option<Departure>)>,
}

/// Returns `trip` with the row of each flight, or `None` if `table` lacks one.
pub(super) fn book_undated(table: &FareTable, trip: TableTrip) -> Option<Booked<'_>> {
    let mut flights: Vec<(Booking<'_>, Option<Departure>)> = Vec::new();
    for index in trip.flight_indices {
        flights.push((table.booking(index)?, None));
    }
    Some(Booked { trip: trip.trip, flights })
}

/// Returns `trip` with the row and the times of each flight, or `None` if `table` lacks one.
pub(super) fn book_dated(table: &FareTable, trip: DatedTrip) -> Option<Booked<'_>> {
    let mut flights: Vec<(Booking<'_>, Option<Departure>)> = Vec::new();
    for (index, departure) in trip.departures {
        flights.push((table.booking(index)?, Some(departure)));
    }
    Some(Booked { trip: trip.trip, flights })
}
