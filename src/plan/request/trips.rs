//! Describes a trip with the names of its places and its amounts of money, ready to book.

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
    /// The sum, as a whole number of the unit.
    pub amount: u64,
    /// The unit that the amount counts, such as a cent of a dollar.
    pub unit: Cow<'a, Unit>,
}

impl<'a> Money<'a> {
    pub(super) fn new(amount: u64, table: &'a FareTable) -> Self {
        Money { amount, unit: Cow::Borrowed(table.unit()) }
    }

    /// Returns the sum as a plain number with a decimal point and no currency, such as `1234.50`.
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
    /// The total that the person pays.
    pub cost: Money<'a>,
    /// The part of the cost that is for flights.
    pub fares: Money<'a>,
    /// The part of the cost that is for the hotel.
    pub stay: Money<'a>,
    /// The number of hotel nights that are paid for. It includes any extra nights before the
    /// meeting's first day or after its last.
    pub nights: u32,
    /// The flights out, followed by the flights back.
    pub flights: Vec<FlightToBook<'a>>,
    /// The minutes from the first departure to the last landing, for the way out and then for the
    /// way back. Each is `None` if the table does not give enough to tell.
    pub minutes: [Option<i64>; 2],
    /// The same trip, with numbers for its places.
    pub numbered: Trip,
}

/// One flight of a trip.
///
/// Its names and details are as the table has them, and may hold control characters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FlightToBook<'a> {
    /// The name of the place that the flight leaves from.
    pub from: &'a str,
    /// The name of the place where the flight lands.
    pub to: &'a str,
    /// The fare, whether or not it is paid.
    pub fare: Money<'a>,
    /// Whether this is one of the traveller's free flights.
    pub is_free: bool,
    /// Whether the flight is on the way home.
    pub is_back: bool,
    /// Whether this is the return flight of a round-trip fare. The flight out has the whole fare.
    pub is_included: bool,
    /// Whether the flight's row is for the opposite direction, and was taken to count both ways.
    /// The times in that row are then left out.
    pub is_reversed: bool,
    /// The row of the table that the flight comes from.
    pub booking: Booking<'a>,
    /// The cells that tell this flight from others, such as its carrier and its number, or else the
    /// cells that the request [asked for](super::Request::with_shown). This is `None` if none were
    /// asked for and the row has only places and a fare.
    pub details: Option<Vec<&'a str>>,
    /// When the flight leaves and lands, if the request has meeting dates.
    pub departure: Option<Departure>,
    /// Whether `departure` has times of day as well as dates.
    pub has_times: bool,
    /// The minutes since the previous flight landed. This is `None` for the first flight each way,
    /// and if the table has no times.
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
    /// Describes the trip in `booked`, whose flights come from `table`.
    pub(super) fn new(
        table: &'a FareTable,
        rules: &Rules,
        booked: Booked<'a>,
        hotel: HotelBill,
    ) -> Self {
        let Booked { trip, flights: rows } = booked;
        let outbound_count = trip.outbound.len();
        let legs = trip.outbound.iter().chain(&trip.inbound);
        let mut flights: Vec<FlightToBook<'a>> = Vec::new();
        for (leg, (booking, departure)) in legs.zip(rows) {
            let is_back = flights.len() >= outbound_count;
            let booked_leg = BookedLeg { leg, booking, departure, is_back };
            let flight = booked_leg.describe(table, rules, &flights);
            flights.push(flight);
        }
        let (flights_out, flights_back) = flights.split_at(outbound_count);
        let minutes = [elapsed_minutes(flights_out), elapsed_minutes(flights_back)];
        TripToBook {
            cost: Money::new(trip.cost + hotel.cost, table),
            fares: Money::new(trip.cost, table),
            stay: Money::new(hotel.cost, table),
            nights: hotel.nights,
            flights,
            minutes,
            numbered: trip,
        }
    }
}

/// One flight of a trip, with the row that it is booked from.
#[derive(Clone, Copy)]
struct BookedLeg<'a, 'trip> {
    leg: &'trip Leg,
    booking: Booking<'a>,
    departure: Option<Departure>,
    is_back: bool,
}

impl<'a> BookedLeg<'a, '_> {
    /// Describes this flight, which follows the `earlier` flights of its trip.
    fn describe(
        self,
        table: &'a FareTable,
        rules: &Rules,
        earlier: &[FlightToBook<'a>],
    ) -> FlightToBook<'a> {
        let BookedLeg { leg, booking, departure, is_back } = self;
        let is_included = table.has_round_trips && is_back;
        let is_reversed = table.is_both_ways && !is_included && is_reversed(table, leg, booking);

        // A row's times are for the direction in which it is written. So they are wrong for a
        // reversed flight, and for the return of a round-trip fare whose flight out is reversed.
        let is_return_of_reversed =
            is_included && earlier.first().is_some_and(|flight| flight.is_reversed);
        let row_times_apply = !is_reversed && !is_return_of_reversed;
        // The row of a round-trip fare seldom gives the time of its return, which is then midnight.
        let lacks_return_time =
            is_included && departure.is_some_and(|flight| flight.departs.time() == Time::MIN);
        let table_has_times =
            table.timetable().is_some_and(|timetable| timetable.timing().has_times);

        let cell_of = if row_times_apply { cell } else { cell_unless_time };
        let details: Option<Vec<&str>> = rules
            .shown_columns(booking.source())
            .map(|columns| columns.into_iter().map(|column| cell_of(booking, column)).collect());
        FlightToBook {
            from: table.places().name(leg.from).unwrap_or_default(),
            to: table.places().name(leg.to).unwrap_or_default(),
            fare: Money::new(leg.fare.into(), table),
            is_free: leg.free,
            is_back,
            is_included,
            is_reversed,
            booking,
            details,
            departure,
            has_times: table_has_times && row_times_apply && !lacks_return_time,
            layover: if table_has_times { self.layover_after(earlier) } else { None },
        }
    }

    /// Returns the minutes between the last of the `earlier` flights and this one. Returns `None`
    /// if this is the first flight out or the first flight back.
    fn layover_after(self, earlier: &[FlightToBook<'_>]) -> Option<i64> {
        let previous = earlier.last()?;
        if previous.is_back != self.is_back {
            return None;
        }
        let previous_departure = previous.departure?;
        let departure = self.departure?;
        Some(previous_departure.layover(&departure))
    }
}

/// Returns the cell of `booking` in `column`, or an empty one if its file lacks the column.
fn cell(booking: Booking<'_>, column: Option<usize>) -> &str {
    column.map_or("", |index| booking.cell(index))
}

/// Returns what [`cell`] does, but leaves the cell empty if the column is about dates or times.
fn cell_unless_time(booking: Booking<'_>, column: Option<usize>) -> &str {
    let Some(index) = column else { return "" };
    let role = booking.source().columns().get(index).map(Column::role);
    if role.is_some_and(Role::is_of_time) { "" } else { booking.cell(index) }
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

/// Returns whether `leg` runs in the opposite direction to the `row` that it is booked from.
fn is_reversed(table: &FareTable, leg: &Leg, row: Booking<'_>) -> bool {
    let Some(origin_column) = row.source().first_with_role(Role::Origin) else {
        // A matrix has no column of origins, and has a flight for each cell. The leg is reversed if
        // it is none of those flights.
        let flight = Flight::new(leg.from, leg.to, leg.fare);
        return table.find(flight).is_none();
    };
    let row_origin = table.places().find(row.cell(origin_column.index()));
    row_origin != Some(leg.from)
}
