//! A ranking of meetings, as JSON.

use anyhow::Result;
use kticket::format::fares::Booking;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::flights::{self, Facts};
use super::report::Report;
use crate::json;

#[derive(Serialize)]
struct Dates {
    arrive: String,
    leave: String,
}

#[derive(Serialize)]
struct Times {
    departs: String,
    arrives: String,
}

#[derive(Serialize)]
struct ToBook<'a> {
    #[serde(flatten)]
    times: Option<Times>,
    row: u64,
    cells: Cells<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fare_column: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stops: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    layover_minutes: Option<i64>,
}

impl<'a> ToBook<'a> {
    fn new(facts: &Facts<'a>) -> Self {
        let &Facts { booking, file, fare_column, stops, layover, .. } = facts;
        ToBook {
            times: facts.moments('T').map(|[departs, arrives]| Times { departs, arrives }),
            row: booking.row(),
            cells: Cells(booking),
            stops: stops.map(|count| count.least),
            layover_minutes: layover,
            file,
            fare_column,
        }
    }
}

/// A row, by header.
struct Cells<'a>(Booking<'a>);

impl Serialize for Cells<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.0.source().headers().iter().zip(self.0.cells().chain(std::iter::repeat(""))),
        )
    }
}

impl Report<'_> {
    /// Returns how many meetings were printed.
    pub fn print_json(&self) -> Result<usize> {
        let table = self.table;
        let place = |place: u32| table.places().name(place).unwrap_or_default();
        // Written digit for digit, so money never passes through floating point.
        let money = |sum: u64| RawValue::from_string(table.unit().number(sum)).ok();
        json::print(self.ranking.meetings().len(), |rank| {
            let trips = self.ranking.trips(rank)?.into_iter().zip(&self.group.names);
            let trips = trips.map(|(booked, home)| {
                let facts = flights::facts(table, &booked, self.args.table.round_trips);
                json::Trip::new(&booked.trip, home.as_str(), place, money, |index| {
                    ToBook::new(&facts[index])
                })
                .with_minutes(flights::minutes(&booked, &facts))
            });
            let meeting = self.ranking.meetings()[rank];
            let more = self.ranking.dates(rank).map(|[arrive, leave]| Dates {
                arrive: arrive.to_string(),
                leave: leave.to_string(),
            });
            Ok(json::Meeting {
                place: place(meeting.place),
                total: money(meeting.total),
                more,
                trips: trips.collect(),
            })
        })
    }
}
