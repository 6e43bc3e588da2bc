//! Describes a trip with the names of its places and its amounts of money, ready to book.

use std::borrow::Cow;
use std::fmt;

use jiff::civil::Time;

use super::rules::Rules;
use crate::Flight;
use crate::itinerary::{Leg, Trip};
use crate::plan::Booked;
use crate::plan::table::{Booking, Column, FareTable, PriceRange, Role, Unit};
use crate::plan::timetable::Departure;

/// An exact amount of money. It is displayed in the format that the table of fares uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Money<'a> {
    /// The amount, as a whole number of [`unit`](Self::unit)s.
    pub amount: u64,
    /// The unit in which `amount` is counted, such as one dollar or one cent.
    pub unit: Cow<'a, Unit>,
}

impl<'a> Money<'a> {
    pub(super) fn new(amount: u64, table: &'a FareTable) -> Self {
        Money { amount, unit: Cow::Borrowed(table.unit()) }
    }

    /// Returns the amount as a plain number with a decimal point and no currency, such as
    /// `1234.50`.
    pub fn number(&self) -> String {
        self.unit.number(self.amount)
    }
}

impl fmt::Display for Money<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.unit.display(self.amount))
    }
}

/// The rows that give a price for one flight, or for one night at a place. The plan takes the
/// cheapest, which may be wrong if that row is for a student or has an old price.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheapestOf<'a> {
    /// The number of rows, including the cheapest.
    pub rows: u64,
    /// The price of the cheapest row, for one person.
    pub lowest: Money<'a>,
    /// The price of the most expensive row, which is above the lowest.
    pub highest: Money<'a>,
}

impl<'a> CheapestOf<'a> {
    pub(super) fn new(price_range: PriceRange, table: &'a FareTable) -> Self {
        CheapestOf {
            rows: price_range.row_count,
            lowest: Money::new(price_range.min_price, table),
            highest: Money::new(price_range.max_price, table),
        }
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
    /// The trip with each place given by its number in the table instead of its name.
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
    /// Whether this is the return flight of a round-trip fare. Its price is then included in the
    /// `fare` of the flight out.
    pub is_included: bool,
    /// Whether the flight goes from its row's destination to its row's origin, which is possible if
    /// the rows count in both directions. The row's dates and times do not apply to such a flight,
    /// so they are empty in `details`.
    pub is_reversed: bool,
    /// The row of the table that the flight comes from.
    pub booking: Booking<'a>,
    /// The rows that this flight's row won over, if any of them is more expensive.
    pub cheapest_of: Option<CheapestOf<'a>>,
    /// The cells of the flight's row to show with it. By default they are those that identify the
    /// flight, such as its carrier and its number.
    /// [`Request::with_shown`](super::Request::with_shown) chooses other columns.
    ///
    /// This is `None` if no columns were chosen and the row has only places and a fare.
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
        // The row of a round-trip fare seldom gives the time of its return flight. A missing time
        // is stored as midnight, so a return at midnight is treated as having no time.
        let lacks_return_time =
            is_included && departure.is_some_and(|flight| flight.departs.time() == Time::MIN);
        let table_has_times =
            table.timetable().is_some_and(|timetable| timetable.timing().has_times);

        let cell_of = if row_times_apply { cell } else { cell_unless_time };
        let details: Option<Vec<&str>> = rules
            .shown_columns(booking.source())
            .map(|columns| columns.into_iter().map(|column| cell_of(booking, column)).collect());
        let price_range: Option<PriceRange> =
            if is_included { None } else { booking.price_range(leg.fare.into(), table.unit()) };
        FlightToBook {
            from: table.places().name(leg.from).unwrap_or_default(),
            to: table.places().name(leg.to).unwrap_or_default(),
            fare: Money::new(leg.fare.into(), table),
            is_free: leg.free,
            is_back,
            is_included,
            is_reversed,
            booking,
            cheapest_of: price_range.map(|rows| CheapestOf::new(rows, table)),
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

/// Returns the same text as [`cell`], except that a column of dates or times gives an empty string.
fn cell_unless_time(booking: Booking<'_>, column: Option<usize>) -> &str {
    let Some(index) = column else { return "" };
    let role = booking.source().columns().get(index).map(Column::role);
    if role.is_some_and(Role::is_of_time) { "" } else { booking.cell(index) }
}

/// Returns the minutes from the first departure to the last landing, if they are known. `way` is
/// either the flights out or the flights back.
fn elapsed_minutes(way: &[FlightToBook<'_>]) -> Option<i64> {
    let mut departures: Vec<Departure> = Vec::new();
    for flight in way {
        // Without times of day, the length of a layover is unknown.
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
        // A file without a column of origins is a matrix, in which each cell is the fare from one
        // place to another. The leg is reversed if the table has no flight in the leg's direction
        // at its fare.
        let flight = Flight::new(leg.from, leg.to, leg.fare);
        return table.find(flight).is_none();
    };
    let row_origin = table.places().find(row.cell(origin_column.index()));
    row_origin != Some(leg.from)
}
