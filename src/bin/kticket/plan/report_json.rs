//! A ranking of meetings, as JSON.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use anyhow::Result;
use kticket::format::fares::Booking;
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::flights::{self, Facts};
use super::report::{Report, Sums};
use crate::json;

#[derive(Serialize)]
struct Dates {
    arrive: String,
    leave: String,
}

/// Written digit for digit, so money never passes through floating point.
type Money = Option<Box<RawValue>>;

/// What a cost is made of.
#[derive(Serialize)]
struct Parts {
    fares: Money,
    stay: Money,
}

#[derive(Serialize)]
struct Crowd {
    people: u64,
    mean: Money,
    most: Money,
}

#[derive(Serialize)]
struct More {
    #[serde(flatten)]
    dates: Option<Dates>,
    #[serde(flatten)]
    parts: Option<Parts>,
    #[serde(flatten)]
    crowd: Option<Crowd>,
}

#[derive(Serialize)]
struct MembersTrip<'a> {
    #[serde(skip_serializing_if = "str::is_empty")]
    name: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<u32>,
    #[serde(flatten)]
    parts: Option<Parts>,
    #[serde(flatten)]
    trip: json::Trip<&'a str, Money>,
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
        let money = |sum: u64| RawValue::from_string(table.unit().number(sum)).ok();
        let has_list = self.args.travellers.is_some();
        let parts = |fares: u64, stay: u64| {
            self.args.stay.as_ref().map(|_| Parts { fares: money(fares), stay: money(stay) })
        };
        json::print(self.ranking.meetings().len(), |rank| {
            let (mut written, mut trips) = (HashMap::new(), Vec::<MembersTrip<'_>>::new());
            let all = self.ranking.trips(rank)?.into_iter().zip(self.ranking.stays(rank));
            for (member, (booked, stay)) in self.group.members.iter().zip(all) {
                let trip: &json::Trip<&str, Money> = match written.entry(member.kind()) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        let facts = flights::facts(table, &booked, self.args.table.round_trips);
                        let more = |index: usize| ToBook::new(&facts[index]);
                        let mut trip =
                            json::Trip::new(&booked.trip, &*member.homes, place, money, more)?;
                        trip.cost = money(booked.trip.cost + stay);
                        new.insert(trip.with_minutes(flights::minutes(&booked, &facts)))
                    }
                };
                let (count, parts) =
                    (has_list.then_some(member.count), parts(booked.trip.cost, stay));
                trips.push(MembersTrip { name: &member.name, count, parts, trip: trip.clone() });
            }
            let (meeting, Sums { fares, stay, mean: (mean, unit) }) =
                (self.ranking.meetings()[rank], self.sums(rank));
            let dates = self.ranking.dates(rank).map(|[arrive, leave]| Dates {
                arrive: arrive.to_string(),
                leave: leave.to_string(),
            });
            let crowd = has_list.then(|| Crowd {
                people: self.group.people(),
                mean: RawValue::from_string(unit.number(mean)).ok(),
                most: money(meeting.max),
            });
            let more = More { dates, parts: parts(fares, stay), crowd };
            Ok(json::Meeting {
                place: place(meeting.place),
                total: money(meeting.total),
                more,
                trips,
            })
        })
    }
}
