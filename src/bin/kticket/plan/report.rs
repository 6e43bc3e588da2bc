//! Holds a plan that is to be printed, and formats the values that several outputs share.

use kticket::format::printable;
use kticket::jiff::civil::DateTime;
use kticket::plan::table::Count;
use kticket::plan::{Attendee, FlightToBook, Outcome};

use super::args::Args;

/// The remark on a flight whose row is for the other direction.
pub const REVERSED_REMARK: &str = "reversed by --both-ways";

/// A plan, with the arguments that say how to print it.
pub struct Report<'a> {
    pub args: &'a Args,
    pub outcome: &'a Outcome,
}

impl Report<'_> {
    /// Returns whether `--travellers` gives a list of travellers.
    pub fn has_traveller_list(&self) -> bool {
        self.args.travellers.is_some()
    }

    /// Returns whether `--stay` gives a list of hotels.
    pub fn has_hotels(&self) -> bool {
        self.args.hotels.is_some()
    }

    /// Returns the name of `place`, safe to print.
    pub fn place_name(&self, place: u32) -> String {
        printable(self.outcome.name(place))
    }

    /// Returns `amount` as the table of fares would write it.
    pub fn money(&self, amount: u64) -> String {
        self.outcome.table().unit().display(amount)
    }
}

/// Returns what to call `attendee`, safe to print. One who has no name is numbered by `index`.
pub fn attendee_name(attendee: &Attendee, index: usize) -> String {
    if attendee.name.is_empty() {
        format!("Traveller {}", index + 1)
    } else {
        printable(&attendee.name)
    }
}

/// Returns the header of the column that has the fare of `flight`, if that fare is the least of
/// several columns.
pub fn fare_header<'a>(flight: &FlightToBook<'a>) -> Option<&'a str> {
    let column = flight.booking.fare_column()?;
    let header = flight.booking.source().headers().get(column)?;
    Some(header)
}

/// Returns the number of stops that `flight` makes, if the table says.
///
/// The way back of a round-trip fare shares the row of the way out, and the row's stops are shown
/// only on the way out.
pub fn stop_count(flight: &FlightToBook<'_>) -> Option<Count> {
    if flight.is_included {
        return None;
    }
    flight.booking.stops()
}

/// Returns the cells that identify `flight`, such as its carrier and its number, safe to print.
pub fn detail_cells(flight: &FlightToBook<'_>) -> Vec<String> {
    match &flight.details {
        Some(details) => details.iter().map(|detail| printable(detail)).collect(),
        None => Vec::new(),
    }
}

/// The times at which a flight leaves and lands, as text.
#[derive(Default)]
pub struct FlightTimes {
    pub departs: String,
    pub arrives: String,
}

/// Returns when `flight` leaves and lands, if the plan has dates. Each is a date, followed by
/// `separator` and the time of day if that is known.
pub fn flight_times(flight: &FlightToBook<'_>, separator: char) -> Option<FlightTimes> {
    let departure = flight.departure?;
    let to_text = |moment: DateTime| {
        if flight.has_times {
            format!("{}{separator}{:02}:{:02}", moment.date(), moment.hour(), moment.minute())
        } else {
            moment.date().to_string()
        }
    };
    Some(FlightTimes { departs: to_text(departure.departs), arrives: to_text(departure.arrives) })
}
