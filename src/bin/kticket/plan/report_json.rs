//! A ranking of meetings, as JSON.

use anyhow::Result;
use kticket::format::fares::Booking;
use kticket::plan::Booked;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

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
}

/// A row, by header.
struct Cells<'a>(&'a [String], Booking<'a>);

impl Serialize for Cells<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().zip(self.1.cells().chain(std::iter::repeat(""))))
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
            let trips = trips.map(|(Booked { trip, flights, .. }, home)| {
                json::Trip::new(&trip, home.as_str(), place, money, |index| {
                    let (booking, departure) = flights[index];
                    let times = departure.map(|when| Times {
                        departs: self.moment(when.departs, 'T'),
                        arrives: self.moment(when.arrives, 'T'),
                    });
                    ToBook { times, row: booking.row(), cells: Cells(table.headers(), booking) }
                })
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
