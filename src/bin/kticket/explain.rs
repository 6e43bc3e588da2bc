//! Writes trips as text for people to read.

use std::fmt::Display;

use kticket::itinerary::{Leg, Trip};

use crate::columns::Columns;
use crate::output::counted;

/// The index of the fare among the columns of a flight's line.
const FARE_COLUMN: usize = 2;

/// Returns an empty line, and then the heading of `trip`: who pays what, and for how many flights.
pub fn heading(who_pays_what: impl Display, trip: &Trip) -> String {
    let flight_count = legs(trip).count();
    if flight_count == 0 {
        return format!("\n{who_pays_what} (stays at home)\n");
    }
    let flights = counted(flight_count, "flight");
    let free_count = legs(trip).filter(|leg| leg.free).count();
    if free_count == 0 {
        return format!("\n{who_pays_what} ({flights})\n");
    }
    format!("\n{who_pays_what} ({flights}, {free_count} free)\n")
}

/// Appends a line to `text` for each flight of `trip`.
///
/// `show_place` and `show_money` say how countries and fares are written. `details_of` returns the
/// cells that end a flight's line. It is given the flight's index in the whole trip, where the
/// first flight out is 0.
pub fn write_flights<Place: Display, Money: Display>(
    text: &mut String,
    trip: &Trip,
    show_place: impl Fn(u32) -> Place,
    show_money: impl Fn(u64) -> Money,
    details_of: impl Fn(usize) -> Vec<String>,
) {
    let mut columns = Columns::default();
    for (index, leg) in legs(trip).enumerate() {
        let direction = if index == trip.outbound.len() {
            "  back"
        } else if index == 0 {
            "  out"
        } else {
            "  "
        };
        columns.add(direction);
        columns.add(format_args!("{} -> {}", show_place(leg.from), show_place(leg.to)));
        columns.add(show_money(leg.fare.into()));
        columns.add(if leg.free { "free" } else { "" });
        for detail in details_of(index) {
            columns.add(detail);
        }
        columns.end_row();
    }
    columns.write(text, |column| column == FARE_COLUMN);
}

/// Returns the heading and the flights of each of `trips`, with countries shown as numbers.
pub fn contest_trips(trips: &[Trip]) -> String {
    let mut text = String::new();
    for (index, trip) in trips.iter().enumerate() {
        let who_pays_what =
            format!("Traveller {} from {} pays {}", index + 1, trip.home, trip.cost);
        text += &heading(who_pays_what, trip);
        write_flights(&mut text, trip, |place| place, |money| money, |_| Vec::new());
    }
    text
}

/// Returns the flights out, followed by the flights back.
fn legs(trip: &Trip) -> impl Iterator<Item = &Leg> {
    trip.outbound.iter().chain(&trip.inbound)
}
