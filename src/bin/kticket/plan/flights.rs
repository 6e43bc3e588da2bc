//! What the text and the JSON both say of a trip's flights, beyond their places and fares.

use kticket::format::fares::{Booking, Count, FareTable};
use kticket::jiff::civil::{DateTime, Time};
use kticket::plan::Booked;
use kticket::timetable::Departure;

pub struct Facts<'a> {
    pub booking: Booking<'a>,
    /// Its file, if there are several.
    pub file: Option<&'a str>,
    /// The header of its fare, if that is the least of several.
    pub fare_column: Option<&'a str>,
    pub stops: Option<Count>,
    pub departure: Option<Departure>,
    pub has_times: bool,
    /// Whether it is the way back on a round-trip ticket.
    pub is_included: bool,
    /// The minutes since the flight before it landed.
    pub layover: Option<i64>,
}

/// Each flight out, then each back.
pub fn facts<'a>(
    table: &'a FareTable,
    booked: &Booked<'a>,
    has_round_trips: bool,
) -> Vec<Facts<'a>> {
    let has_times = table.timetable().is_some_and(|timetable| timetable.timing().has_times);
    let out = booked.trip.outbound.len();
    let facts = |(index, &(booking, departure)): (usize, &(Booking<'a>, Option<Departure>))| {
        let is_included = has_round_trips && index >= out;
        let before = (index != 0 && index != out && has_times).then(|| booked.flights[index - 1].1);
        Facts {
            file: (table.sources().len() > 1).then(|| booking.source().name()),
            fare_column: booking
                .fare_column()
                .and_then(|it| booking.source().headers().get(it))
                .map(String::as_str),
            stops: booking.stops().filter(|_| !is_included),
            // A ticket seldom gives the time of its return.
            has_times: has_times
                && !(is_included && departure.is_some_and(|it| it.departs.time() == Time::MIN)),
            layover: before.flatten().zip(departure).map(|(before, next)| before.layover(&next)),
            booking,
            departure,
            is_included,
        }
    };
    booked.flights.iter().enumerate().map(facts).collect()
}

/// The minutes from the first departure to the last landing, out and back, where they are known.
pub fn minutes(booked: &Booked<'_>, facts: &[Facts<'_>]) -> [Option<i64>; 2] {
    let (out, back) = facts.split_at(booked.trip.outbound.len());
    [out, back].map(|way| {
        // Without times, nobody knows how long a layover is.
        let is_known = |it: &Facts<'_>| it.departure.filter(|_| it.has_times || way.len() == 1);
        Departure::elapsed(&way.iter().map(is_known).collect::<Option<Vec<Departure>>>()?)
    })
}

impl Facts<'_> {
    /// When it leaves and lands: the date, and after `separator` the time, if that is known.
    pub fn moments(&self, separator: char) -> Option<[String; 2]> {
        let written = |moment: DateTime| match self.has_times {
            true => {
                format!("{}{separator}{:02}:{:02}", moment.date(), moment.hour(), moment.minute())
            }
            false => moment.date().to_string(),
        };
        self.departure.map(|it| [it.departs, it.arrives].map(written))
    }
}
