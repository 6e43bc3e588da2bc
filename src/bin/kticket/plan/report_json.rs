//! Prints a plan as JSON, with everyone's trip to every ranked meeting.
//!
//! The types here hold the fields that `plan` adds to those of [`crate::json`]. The names and the
//! order of their fields are those of the output.

use std::iter;

use anyhow::Result;
use kticket::plan::table::Booking;
use kticket::plan::{
    Attendee, CheapestOf, FlightToBook, Level, Money, Notice, RankedPlace, TripToBook,
};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::report::{FlightTimes, Report, fare_header, flight_times, stop_count};
use crate::json;

/// An amount of money as a JSON number. It is written digit for digit, so that money never passes
/// through floating point.
type Amount = Option<Box<RawValue>>;

/// The fields that `plan` adds to a meeting.
#[derive(Serialize)]
struct MeetingFields {
    #[serde(flatten)]
    dates: Option<MeetingDates>,
    #[serde(flatten)]
    breakdown: Option<CostBreakdown>,
    #[serde(flatten)]
    per_person: Option<PerPerson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<String>,
    #[serde(rename = "stay_cheapest_of", skip_serializing_if = "Option::is_none")]
    hotel_rows: Option<CheapestOfFields>,
}

/// The rows for one flight or one hotel, of which the plan takes the cheapest.
#[derive(Serialize)]
struct CheapestOfFields {
    rows: u64,
    up_to: Amount,
}

#[derive(Serialize)]
struct MeetingDates {
    arrive: String,
    leave: String,
}

/// The parts of a cost that includes hotels.
#[derive(Serialize)]
struct CostBreakdown {
    fares: Amount,
    #[serde(rename = "stay")]
    hotel: Amount,
    nights: u32,
}

/// The number of people at a meeting, with the mean and the highest of their costs.
#[derive(Serialize)]
struct PerPerson {
    people: u64,
    mean: Amount,
    #[serde(rename = "most")]
    max: Amount,
}

/// The JSON of one trip, which is made once for all the attendees who take that trip.
struct SharedTrip<'a> {
    breakdown: Option<CostBreakdown>,
    trip: json::Trip<&'a str, Amount>,
}

/// An attendee, with the fields of their [`SharedTrip`].
#[derive(Serialize)]
struct AttendeeTrip<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    name: &'a str,
    /// The head count, which is given only if there is a list of travellers.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u32>,
    #[serde(flatten)]
    breakdown: &'a Option<CostBreakdown>,
    home: &'a str,
    #[serde(flatten)]
    trip: &'a json::Trip<&'a str, Amount>,
}

/// The fields that `plan` adds to a flight.
#[derive(Serialize)]
struct FlightFields<'a> {
    #[serde(flatten)]
    times: Option<Times>,
    row: u64,
    #[serde(serialize_with = "serialise_cells")]
    cells: Booking<'a>,
    #[serde(skip_serializing_if = "str::is_empty")]
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    fare_column: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stops: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    layover_minutes: Option<i64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    reversed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    cheapest_of: Option<CheapestOfFields>,
}

#[derive(Serialize)]
struct Times {
    departs: String,
    arrives: String,
}

/// Prints every meeting, and then the warnings. Returns the number of meetings that were printed,
/// which may be fewer than all if standard output is closed early.
///
/// # Errors
///
/// Fails if the trips cannot be found or proved, or if printing fails.
pub fn print(report: &Report<'_>) -> Result<usize> {
    let outcome = report.outcome;
    let mut document = json::Document::new();
    for (rank, meeting) in outcome.meetings().enumerate() {
        let mut shared_trips: Vec<SharedTrip<'_>> = Vec::new();
        for trip in outcome.trips(rank)? {
            shared_trips.push(shared_trip(report, &trip)?);
        }
        let mut trips: Vec<AttendeeTrip<'_>> = Vec::with_capacity(outcome.attendees().len());
        for attendee in outcome.attendees() {
            trips.push(attendee_trip(report, attendee, &shared_trips[attendee.trip]));
        }
        let is_stdout_open = document.add(&json::Meeting {
            place: meeting.place,
            total: to_amount(&meeting.total),
            extra_fields: meeting_fields(report, &meeting),
            trips,
        })?;
        if !is_stdout_open {
            break;
        }
    }

    let meeting_count = document.meeting_count;
    let warnings = outcome.notices().iter().filter(|notice| notice.level == Level::Warning);
    let messages: Vec<String> = warnings.map(Notice::message).collect();
    document.finish(Some(messages))?;
    Ok(meeting_count)
}

fn meeting_fields(report: &Report<'_>, meeting: &RankedPlace<'_>) -> MeetingFields {
    let outcome = report.outcome;
    let dates = meeting.dates.map(|[arrive, leave]| MeetingDates {
        arrive: arrive.to_string(),
        leave: leave.to_string(),
    });
    let nights = outcome.nights().unwrap_or(0);
    let breakdown = cost_breakdown(report, &meeting.fares, &meeting.stay, nights);
    let per_person = per_person(report, meeting);
    let currency = outcome.table().currency().map(String::from);
    let hotel_rows = meeting.stay_cheapest_of.as_ref().map(cheapest_of_fields);
    MeetingFields { dates, breakdown, per_person, currency, hotel_rows }
}

fn cheapest_of_fields(cheapest_of: &CheapestOf<'_>) -> CheapestOfFields {
    CheapestOfFields { rows: cheapest_of.rows, up_to: to_amount(&cheapest_of.highest) }
}

/// Returns what a person pays at `meeting`, if there is a list of travellers or of hotels.
fn per_person(report: &Report<'_>, meeting: &RankedPlace<'_>) -> Option<PerPerson> {
    if !report.has_traveller_list() && !report.has_hotels() {
        return None;
    }
    Some(PerPerson {
        people: report.outcome.people(),
        mean: to_amount(&meeting.mean),
        max: to_amount(&meeting.most),
    })
}

/// Returns the parts of a cost, or `None` if there is no list of hotels.
fn cost_breakdown(
    report: &Report<'_>,
    fares: &Money<'_>,
    hotel: &Money<'_>,
    nights: u32,
) -> Option<CostBreakdown> {
    if !report.has_hotels() {
        return None;
    }
    Some(CostBreakdown { fares: to_amount(fares), hotel: to_amount(hotel), nights })
}

fn shared_trip<'a>(report: &Report<'a>, trip: &TripToBook<'_>) -> Result<SharedTrip<'a>> {
    let outcome = report.outcome;
    let unit = outcome.table().unit();
    let mut json_trip = json::Trip::new(
        &trip.numbered,
        None,
        |place| outcome.name(place),
        |amount| RawValue::from_string(unit.number(amount)).ok(),
        |index| flight_fields(&trip.flights[index]),
    )?;
    // The cost of `trip.numbered` leaves out the hotel.
    json_trip.cost = to_amount(&trip.cost);
    let [minutes_out, minutes_back] = trip.minutes;
    Ok(SharedTrip {
        breakdown: cost_breakdown(report, &trip.fares, &trip.stay, trip.nights),
        trip: json_trip.with_minutes(minutes_out, minutes_back),
    })
}

fn attendee_trip<'a>(
    report: &Report<'_>,
    attendee: &'a Attendee,
    shared: &'a SharedTrip<'a>,
) -> AttendeeTrip<'a> {
    AttendeeTrip {
        name: &attendee.name,
        count: if report.has_traveller_list() { Some(attendee.count) } else { None },
        breakdown: &shared.breakdown,
        home: &attendee.homes,
        trip: &shared.trip,
    }
}

fn flight_fields<'a>(flight: &FlightToBook<'a>) -> FlightFields<'a> {
    let times = flight_times(flight, 'T');
    FlightFields {
        times: times.map(|FlightTimes { departs, arrives }| Times { departs, arrives }),
        row: flight.booking.row(),
        cells: flight.booking,
        file: flight.booking.source().name(),
        fare_column: fare_header(flight),
        stops: stop_count(flight).map(|count| count.least),
        layover_minutes: flight.layover,
        reversed: flight.is_reversed,
        cheapest_of: flight.cheapest_of.as_ref().map(cheapest_of_fields),
    }
}

/// Writes the cells of `row` as an object whose keys are the table's headers. A row that is shorter
/// than the header is padded with empty cells.
fn serialise_cells<S: Serializer>(row: &Booking<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    let headers = row.source().headers();
    let padded_cells = row.cells().chain(iter::repeat(""));
    serializer.collect_map(headers.iter().zip(padded_cells))
}

fn to_amount(money: &Money<'_>) -> Amount {
    RawValue::from_string(money.number()).ok()
}
