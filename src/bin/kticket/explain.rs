//! Trips as text for people.

use std::fmt::Display;

use kticket::itinerary::{Leg, Trip};
use unicode_width::UnicodeWidthStr;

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

/// A line for each flight. `place` and `money` say how countries and costs are written. `details` is
/// given the number of each flight, counted from 0 on the way out, and says what ends its line.
pub fn flights(
    trip: &Trip,
    place: impl Fn(u32) -> String,
    money: impl Fn(u64) -> String,
    details: impl Fn(usize) -> Vec<String>,
) -> String {
    let row = |(index, leg): (usize, &Leg)| {
        let way = if index == trip.outbound.len() {
            "back"
        } else if index == 0 {
            "out"
        } else {
            ""
        };
        let mut row = vec![
            format!("  {way}"),
            format!("{} -> {}", place(leg.from), place(leg.to)),
            money(leg.fare.into()),
            if leg.free { "free" } else { "" }.into(),
        ];
        row.extend(details(index));
        row
    };
    let legs = trip.outbound.iter().chain(&trip.inbound);
    aligned(&legs.enumerate().map(row).collect::<Vec<Vec<String>>>(), |column| column == 2)
}

/// Each of `trips`, by country numbers.
pub fn by_number(trips: &[Trip]) -> String {
    let one = |(traveller, trip): (usize, &Trip)| {
        let (place, money) = (|place: u32| place.to_string(), |money: u64| money.to_string());
        let pays = format!("Traveller {} from {} pays {}", traveller + 1, trip.home, trip.cost);
        heading(pays, trip) + &flights(trip, place, money, |_| Vec::new())
    };
    trips.iter().enumerate().map(one).collect()
}

/// `rows` in columns, flush right where `is_number` says so. One that is empty takes no room.
pub fn aligned(rows: &[Vec<String>], is_number: impl Fn(usize) -> bool) -> String {
    let mut widths: Vec<usize> = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    let mut text = String::new();
    for row in rows {
        let cells = row
            .iter()
            .zip(&widths)
            .enumerate()
            .filter(|(column, (_, width))| **width > 0 || *column < 3)
            .map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if is_number(column) { padding + cell } else { cell.clone() + &padding }
            });
        text += cells.collect::<Vec<String>>().join("  ").trim_end();
        text.push('\n');
    }
    text
}
