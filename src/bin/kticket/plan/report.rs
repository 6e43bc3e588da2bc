//! A plan, for people.

use anyhow::Result;
use kticket::format::printable;
use kticket::jiff::civil::DateTime;
use kticket::plan::table::Count;
use kticket::plan::{Attendee, FlightToBook, Money, Outcome, TripToBook};

use super::Args;
use crate::explain;
use crate::output::{Printer, counted};

/// What ends the line of a flight whose row is for the other direction.
pub const REVERSED: &str = "reversed by --both-ways";

pub struct Report<'a> {
    pub args: &'a Args,
    pub outcome: &'a Outcome,
}

impl Report<'_> {
    /// The ranking, then the winner's trips.
    pub fn print_text(&self) -> Result<()> {
        let Some(best) = self.outcome.meeting(0) else { return Ok(()) };
        let when = best.dates.map_or(String::new(), |[arrive, leave]| {
            format!(", arriving by {arrive} and leaving on {leave}")
        });
        let parts = |fares: &Money<'_>, hotel: &Money<'_>| match self.args.hotels {
            Some(_) => format!(": {fares} in fares and {hotel} to stay"),
            None => String::new(),
        };
        let (place, total, apart) =
            (printable(best.place), best.total, parts(&best.fares, &best.stay));
        let mut text = self.ranked()? + &self.sparklines();
        text += &format!("\nMeet in {place} for {total} in all{when}{apart}.\n");
        if self.args.travellers.is_some() || self.args.hotels.is_some() {
            let (people, nights) = (self.outcome.people(), self.outcome.nights());
            let nights = nights
                .map_or(String::new(), |it| format!(" and {}", counted(it as usize, "night")));
            text += &format!(
                "That is for {people} {}{nights}.\n",
                if people == 1 { "person" } else { "people" }
            );
        }

        let (trips, mut printer) = (self.outcome.trips(0)?, Printer::new());
        let flights: Vec<String> = trips.iter().map(|trip| self.flights(trip)).collect();
        for (index, attendee) in self.outcome.attendees().iter().enumerate() {
            let TripToBook { cost, fares, stay: hotel, numbered, .. } = &trips[attendee.trip];
            let (who, home, parts) =
                (title(attendee, index), printable(&attendee.homes), parts(fares, hotel));
            let pays = match attendee.count {
                1 => format!("{who} from {home} pays {cost}{parts}"),
                count => format!("{who}, {count} people from {home}, pay {cost} each{parts}"),
            };
            text += &(explain::heading(pays, numbered) + &flights[attendee.trip]);
            if !printer.print_if_long(&mut text)? {
                break;
            }
        }
        printer.print(text).map(drop)
    }

    /// The name of `place`, safe to show.
    pub fn name(&self, place: u32) -> String {
        printable(self.outcome.name(place))
    }

    pub fn money(&self, amount: u64) -> String {
        self.outcome.table().unit().display(amount)
    }

    /// A line for each flight, and one for any extra nights.
    fn flights(&self, trip: &TripToBook<'_>) -> String {
        let mut lines: Vec<Vec<String>> = trip.flights.iter().map(booking).collect();
        let width = lines.iter().map(Vec::len).max().unwrap_or(0);
        for (index, (line, flight)) in lines.iter_mut().zip(&trip.flights).enumerate() {
            let more = [
                fare_column(flight).map(printable),
                flight.booking.stops().filter(|_| !flight.is_included).map(stops),
                flight.is_included.then(|| "on the same ticket".into()),
                flight.is_reversed.then(|| REVERSED.into()),
                flight.layover.map(|it| format!("after a layover of {}", length(it))),
                way_length(trip, index),
            ];
            line.resize(width, String::new());
            line.extend(more.map(Option::unwrap_or_default));
        }
        let extra = match trip.nights.saturating_sub(self.outcome.nights().unwrap_or(0)) {
            0 => String::new(),
            extra => format!(
                "  stay  {}, with {extra} for landing early or leaving late\n",
                counted(trip.nights as usize, "night")
            ),
        };
        let mut text = String::new();
        explain::write_flights(
            &mut text,
            &trip.numbered,
            |place| self.name(place),
            |cost| self.money(cost),
            |index| lines[index].clone(),
        );
        text + &extra
    }
}

/// What to call the attendee at `index`, safe to show.
pub fn title(attendee: &Attendee, index: usize) -> String {
    if attendee.name.is_empty() {
        format!("Traveller {}", index + 1)
    } else {
        printable(&attendee.name)
    }
}

/// The header of a flight's fare, if that is the least of several.
pub fn fare_column<'a>(flight: &FlightToBook<'a>) -> Option<&'a str> {
    Some(flight.booking.source().headers().get(flight.booking.fare_column()?)?)
}

/// When a flight leaves and lands, as text.
#[derive(Default)]
pub struct FlightTimes {
    pub departs: String,
    pub arrives: String,
}

/// Returns when `flight` leaves and lands, if the plan has dates. Each is a date, followed by
/// `separator` and the time if that is known.
pub fn flight_times(flight: &FlightToBook<'_>, separator: char) -> Option<FlightTimes> {
    let departure = flight.departure?;
    let written = |moment: DateTime| {
        if flight.has_times {
            format!("{}{separator}{:02}:{:02}", moment.date(), moment.hour(), moment.minute())
        } else {
            moment.date().to_string()
        }
    };
    Some(FlightTimes { departs: written(departure.departs), arrives: written(departure.arrives) })
}

/// A flight's row, its times, and the cells that are shown.
fn booking(flight: &FlightToBook<'_>) -> Vec<String> {
    let row = match (flight.booking.source().name(), flight.booking.row()) {
        ("", row) => flight.details.as_ref().map(|_| format!("row {row}")),
        (file, row) => Some(format!("{} row {row}", printable(file))),
    };
    let times = flight_times(flight, ' ').map(|FlightTimes { departs, arrives }| {
        let date = departs.split(' ').next().unwrap_or_default();
        match arrives.strip_prefix(date).map(str::trim) {
            _ if flight.is_included => departs,
            Some("") => departs,
            same_day => format!("{departs} -> {}", same_day.unwrap_or(&arrives)),
        }
    });
    row.into_iter()
        .chain(times)
        .chain(flight.details.iter().flatten().map(|it| printable(it)))
        .collect()
}

/// Returns how long a whole way of `trip` takes, if the flight at `index` is that way's last and
/// the time is known.
fn way_length(trip: &TripToBook<'_>, index: usize) -> Option<String> {
    let [minutes_out, minutes_back] = trip.minutes;
    let flights_so_far = index + 1;
    if flights_so_far == trip.numbered.outbound.len() {
        Some(format!("out in {}", length(minutes_out?)))
    } else if flights_so_far == trip.flights.len() {
        Some(format!("back in {}", length(minutes_back?)))
    } else {
        None
    }
}

fn stops(count: Count) -> String {
    match (count.least, count.may_be_more) {
        (0, false) => "nonstop".into(),
        (least, false) => counted(least as usize, "stop"),
        (least, true) => format!("{least}+ stops"),
    }
}

fn length(minutes: i64) -> String {
    if minutes < 60 {
        format!("{minutes}m")
    } else {
        format!("{}h {:02}m", minutes / 60, minutes % 60)
    }
}
