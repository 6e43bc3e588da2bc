//! Finds the flights that have too few seats for the people who are to take them.

use std::collections::BTreeMap;

use jiff::civil::DateTime;

use super::booked::Booked;
use super::table::{Booking, FareTable};

/// A flight that has fewer seats than there are people to take it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Crowded<'a> {
    /// The flight's row in the table.
    pub booking: Booking<'a>,
    /// The number of people who are to take the flight.
    pub people: u32,
    /// The number of seats that the flight has.
    pub seats: u32,
}

/// The identity of a flight whose passengers compete for the same seats.
///
/// A row is not enough, because one row can be flown in each direction, on the way out and on the
/// way back, and on several days.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct FlightKey<'a> {
    file: &'a str,
    row: u64,
    from: u32,
    is_back: bool,
    departs: Option<DateTime>,
}

/// Returns the flights of `trips` that have too few seats, in the order of their files' names and
/// their rows. `head_counts` has the number of people who take each trip.
pub(super) fn crowded_flights<'a>(
    table: &FareTable,
    trips: &[Booked<'a>],
    head_counts: &[u64],
) -> Vec<Crowded<'a>> {
    let mut flights: BTreeMap<FlightKey<'a>, Crowded<'a>> = BTreeMap::new();
    for (booked, &head_count) in trips.iter().zip(head_counts) {
        let people = u32::try_from(head_count).unwrap_or(u32::MAX);
        let legs = booked.trip.outbound.iter().chain(&booked.trip.inbound);
        for (index, (leg, &(booking, departure))) in legs.zip(&booked.flights).enumerate() {
            let is_back = index >= booked.trip.outbound.len();
            // A seat at a round-trip fare is for both ways, so it is counted only on the way out.
            if is_back && table.has_round_trips {
                break;
            }
            let Some(seats) = exact_seats(booking) else {
                continue;
            };
            let key = FlightKey {
                file: booking.source().name(),
                row: booking.row(),
                from: leg.from,
                is_back,
                departs: departure.map(|departure| departure.departs),
            };
            let flight = flights.entry(key).or_insert(Crowded { booking, people: 0, seats });
            flight.people = flight.people.saturating_add(people);
        }
    }
    flights.into_values().filter(|flight| flight.people > flight.seats).collect()
}

/// Returns the seats of a row, or `None` if the row gives none or only a lower bound such as `9+`.
fn exact_seats(booking: Booking<'_>) -> Option<u32> {
    let seats = booking.seats()?;
    if seats.may_be_more { None } else { Some(seats.least) }
}
