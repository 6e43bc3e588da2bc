//! Trips as text for people.

use std::fmt::Display;

use kticket::itinerary::Trip;

use crate::columns::Columns;
use crate::output::counted;

/// The start of a trip, after an empty line. `pays` says who pays what.
pub fn heading(pays: impl Display, trip: &Trip) -> String {
    let legs = || trip.outbound.iter().chain(&trip.inbound);
    match (legs().count(), legs().filter(|leg| leg.free).count()) {
        (0, _) => format!("\n{pays} (stays at home)\n"),
        (flights, 0) => format!("\n{pays} ({})\n", counted(flights, "flight")),
        (flights, free) => format!("\n{pays} ({}, {free} free)\n", counted(flights, "flight")),
    }
}

/// Adds a line to `text` for each flight. `place` and `money` say how countries and costs are written.
/// `details` is given the number of each flight, counted from 0 on the way out, and says what ends its line.
pub fn write_flights<Place: Display, Money: Display>(
    text: &mut String,
    trip: &Trip,
    place: impl Fn(u32) -> Place,
    money: impl Fn(u64) -> Money,
    details: impl Fn(usize) -> Vec<String>,
) {
    const FARE_COLUMN: usize = 2;
    let mut columns = Columns::default();
    for (index, leg) in trip.outbound.iter().chain(&trip.inbound).enumerate() {
        columns.add(match index {
            _ if index == trip.outbound.len() => "  back",
            0 => "  out",
            _ => "  ",
        });
        columns.add(format_args!("{} -> {}", place(leg.from), place(leg.to)));
        columns.add(money(leg.fare.into()));
        columns.add(if leg.free { "free" } else { "" });
        for detail in details(index) {
            columns.add(detail);
        }
        columns.end_row();
    }
    columns.write(text, |column| column == FARE_COLUMN);
}

/// Returns each of `trips`, by country numbers.
pub fn by_number(trips: &[Trip]) -> String {
    let mut text = String::new();
    for (index, trip) in trips.iter().enumerate() {
        let pays = format!("Traveller {} from {} pays {}", index + 1, trip.home, trip.cost);
        text += &heading(pays, trip);
        write_flights(&mut text, trip, |place| place, |money| money, |_| Vec::new());
    }
    text
}
