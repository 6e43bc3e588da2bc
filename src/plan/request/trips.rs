//! The flights to book, in names and money.

use std::borrow::Cow;
use std::fmt;

use jiff::civil::Time;

use super::rules::Rules;
use crate::Flight;
use crate::itinerary::{Leg, Trip};
use crate::plan::Booked;
use crate::plan::table::{Booking, Column, FareTable, Role, Unit};
use crate::plan::timetable::Departure;

/// An exact sum of money. It displays as the table would write it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Money<'a> {
    /// How many of the unit it is.
    pub amount: u64,
    /// What 1 stands for.
    pub unit: Cow<'a, Unit>,
}

impl<'a> Money<'a> {
    pub(super) fn new(amount: u64, table: &'a FareTable) -> Self {
        Money { amount, unit: Cow::Borrowed(table.unit()) }
    }

    /// As a plain number with a decimal point: `1234.50`.
    pub fn number(&self) -> String {
        self.unit.number(self.amount)
    }
}

impl fmt::Display for Money<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.unit.display(self.amount))
    }
}

/// One person's round trip.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TripToBook<'a> {
    /// What they pay in all.
    pub cost: Money<'a>,
    /// The part of the cost that is for flights.
    pub fares: Money<'a>,
    /// The part of the cost that is for the hotel.
    pub stay: Money<'a>,
    /// How many nights are paid for, with any before the day of arrival or after the day of
    /// leaving.
    pub nights: u32,
    /// Each flight out, then each back.
    pub flights: Vec<FlightToBook<'a>>,
    /// The minutes from the first departure to the last landing, out and back, where they are
    /// known.
    pub minutes: [Option<i64>; 2],
    /// The same flights by the numbers of their places.
    pub numbered: Trip,
}

/// One flight of a trip. Its text may hold control characters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlightToBook<'a> {
    /// Where it leaves.
    pub from: &'a str,
    /// Where it lands.
    pub to: &'a str,
    /// The fare, whether or not it is paid.
    pub fare: Money<'a>,
    /// Whether it is one of the free flights of the traveller's ticket.
    pub is_free: bool,
    /// Whether it is on the way back.
    pub is_back: bool,
    /// Whether it is the way back of a round trip, whose fare the flight out has.
    pub is_included: bool,
    /// Whether its row is for the other direction, and is taken to hold both ways. That row's times
    /// are then left out.
    pub is_reversed: bool,
    /// Its row.
    pub booking: Booking<'a>,
    /// The cells that tell it from other flights. `None` if its row has only places and a fare.
    pub details: Option<Vec<&'a str>>,
    /// When it is flown, if the request has dates.
    pub departure: Option<Departure>,
    /// Whether `departure` has times of day as well as dates.
    pub has_times: bool,
    /// The minutes since the flight before it landed.
    pub layover: Option<i64>,
}

/// The cost of one person's hotel.
#[derive(Clone, Copy)]
pub(super) struct HotelBill {
    pub(super) cost: u64,
    /// The number of nights that are paid for, with any extra nights.
    pub(super) nights: u32,
}

impl<'a> TripToBook<'a> {
    pub(super) fn new(
        table: &'a FareTable,
        rules: &Rules,
        booked: Booked<'a>,
        hotel: HotelBill,
    ) -> Self {
        let (Booked { trip, flights: rows }, money) = (booked, |sum: u64| Money::new(sum, table));
        let has_times = table.timetable().is_some_and(|timetable| timetable.timing().has_times);
        let (out, mut flights) = (trip.outbound.len(), Vec::<FlightToBook<'a>>::new());
        for (leg, (booking, departure)) in trip.outbound.iter().chain(&trip.inbound).zip(rows) {
            let [from, to] =
                [leg.from, leg.to].map(|it| table.places().name(it).unwrap_or_default());
            let is_back = flights.len() >= out;
            let is_included = table.has_round_trips && is_back;
            let before = flights.last().filter(|it| it.is_back == is_back && has_times);
            let layover = before.and_then(|it| Some(it.departure?.layover(&departure?)));
            let is_reversed =
                table.is_both_ways && !is_included && is_reversed(table, leg, booking);
            // The row of a round trip seldom gives the time of its return.
            let is_timeless =
                is_included && departure.is_some_and(|it| it.departs.time() == Time::MIN);
            let is_own =
                !is_reversed && !flights.first().is_some_and(|it| it.is_reversed && is_included);
            let has_times = has_times && is_own && !is_timeless;
            let is_kept = |&column: &usize| {
                let role = booking.source().columns().get(column).map(Column::role);
                is_own || !role.is_some_and(Role::is_of_time)
            };
            let cell =
                |column: Option<usize>| column.filter(is_kept).map_or("", |it| booking.cell(it));
            let details =
                rules.shown_columns(booking.source()).map(|it| it.into_iter().map(cell).collect());
            let (fare, is_free) = (money(leg.fare.into()), leg.free);
            flights.push(FlightToBook {
                from,
                to,
                fare,
                is_free,
                is_back,
                is_included,
                is_reversed,
                booking,
                details,
                departure,
                has_times,
                layover,
            });
        }
        let (flights_out, flights_back) = flights.split_at(out);
        let minutes = [elapsed_minutes(flights_out), elapsed_minutes(flights_back)];
        TripToBook {
            cost: money(trip.cost + hotel.cost),
            fares: money(trip.cost),
            stay: money(hotel.cost),
            nights: hotel.nights,
            flights,
            minutes,
            numbered: trip,
        }
    }
}

/// Returns the minutes from the first departure of `way` to its last landing, if they are known.
fn elapsed_minutes(way: &[FlightToBook<'_>]) -> Option<i64> {
    let mut departures: Vec<Departure> = Vec::new();
    for flight in way {
        // Without times, nobody knows how long a layover is.
        if !flight.has_times && way.len() > 1 {
            return None;
        }
        departures.push(flight.departure?);
    }
    Departure::elapsed(&departures)
}

/// Whether `leg` leaves from the destination of its row. A matrix has a flight for each cell
/// instead.
fn is_reversed(table: &FareTable, leg: &Leg, row: Booking<'_>) -> bool {
    match row.source().with_role(Role::Origin) {
        Some(origin) => table.places().find(row.cell(origin.index())) != Some(leg.from),
        None => table.find(Flight::new(leg.from, leg.to, leg.fare)).is_none(),
    }
}
