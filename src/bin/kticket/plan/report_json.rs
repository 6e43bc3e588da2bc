//! A ranking of meetings, as JSON.

use std::iter;

use anyhow::Result;
use kticket::plan::table::Booking;
use kticket::plan::{FlightToBook, Level, Money, Notice, TripToBook};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::report::{FlightTimes, Report, fare_column, flight_times};
use crate::json;

/// Written digit for digit, so money never passes through floating point.
type Number = Option<Box<RawValue>>;

fn number(money: &Money<'_>) -> Number {
    RawValue::from_string(money.number()).ok()
}

#[derive(Serialize)]
struct Dates {
    arrive: String,
    leave: String,
}

/// What a cost is made of.
#[derive(Serialize)]
struct Parts {
    fares: Number,
    stay: Number,
    nights: u32,
}

#[derive(Serialize)]
struct PerPerson {
    people: u64,
    mean: Number,
    most: Number,
}

#[derive(Serialize)]
struct MeetingFields {
    #[serde(flatten)]
    dates: Option<Dates>,
    #[serde(flatten)]
    parts: Option<Parts>,
    #[serde(flatten)]
    per_person: Option<PerPerson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    currency: Option<String>,
}

#[derive(Serialize)]
struct AttendeesTrip<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u32>,
    #[serde(flatten)]
    parts: &'a Option<Parts>,
    home: &'a str,
    #[serde(flatten)]
    trip: &'a json::Trip<&'a str, Number>,
}

#[derive(Serialize)]
struct Times {
    departs: String,
    arrives: String,
}

#[derive(Serialize)]
struct FlightFields<'a> {
    #[serde(flatten)]
    times: Option<Times>,
    row: u64,
    #[serde(serialize_with = "by_header")]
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
}

fn flight_fields<'a>(flight: &FlightToBook<'a>) -> FlightFields<'a> {
    FlightFields {
        times: flight_times(flight, 'T')
            .map(|FlightTimes { departs, arrives }| Times { departs, arrives }),
        row: flight.booking.row(),
        cells: flight.booking,
        file: flight.booking.source().name(),
        fare_column: fare_column(flight),
        stops: flight.booking.stops().filter(|_| !flight.is_included).map(|count| count.least),
        layover_minutes: flight.layover,
        reversed: flight.is_reversed,
    }
}

fn by_header<S: Serializer>(row: &Booking<'_>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(row.source().headers().iter().zip(row.cells().chain(iter::repeat(""))))
}

impl Report<'_> {
    /// Returns how many meetings were printed, which is fewer than all if the reader goes away.
    pub fn print_json(&self) -> Result<usize> {
        let (outcome, has_list) = (self.outcome, self.args.travellers.is_some());
        let money = |sum: u64| RawValue::from_string(outcome.table().unit().number(sum)).ok();
        let parts = |fares: &Money<'_>, hotel: &Money<'_>, nights: u32| {
            self.args.hotels.as_ref().map(|_| Parts {
                fares: number(fares),
                stay: number(hotel),
                nights,
            })
        };
        let written = |it: &TripToBook<'_>| {
            let fields = |index: usize| flight_fields(&it.flights[index]);
            let mut trip =
                json::Trip::new(&it.numbered, None, |it| outcome.name(it), money, fields)?;
            trip.cost = number(&it.cost);
            Ok((
                parts(&it.fares, &it.stay, it.nights),
                trip.with_minutes(it.minutes[0], it.minutes[1]),
            ))
        };
        let mut document = json::Document::new();
        for (rank, it) in outcome.meetings().enumerate() {
            let shared = outcome.trips(rank)?.iter().map(written).collect::<Result<Vec<_>>>()?;
            let trips = outcome.attendees().iter().map(|it| {
                let ((parts, trip), count) = (&shared[it.trip], has_list.then_some(it.count));
                AttendeesTrip { name: &it.name, count, parts, home: &it.homes, trip }
            });
            let dates = it.dates.map(|[arrive, leave]| Dates {
                arrive: arrive.to_string(),
                leave: leave.to_string(),
            });
            let (people, mean, most) = (outcome.people(), number(&it.mean), number(&it.most));
            let per_person = (has_list || self.args.hotels.is_some()).then_some(PerPerson {
                people,
                mean,
                most,
            });
            let more = MeetingFields {
                dates,
                parts: parts(&it.fares, &it.stay, outcome.nights().unwrap_or(0)),
                per_person,
                currency: outcome.table().currency().map(String::from),
            };
            let (place, total) = (it.place, number(&it.total));
            if !document.add(&json::Meeting {
                place,
                total,
                extra_fields: more,
                trips: trips.collect(),
            })? {
                break;
            }
        }
        let printed = document.meeting_count;
        let warnings = outcome.notices().iter().filter(|it| it.level == Level::Warning);
        document.finish(Some(warnings.map(Notice::message).collect())).map(|()| printed)
    }
}
