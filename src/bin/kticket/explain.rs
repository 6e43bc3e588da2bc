//! Trips as text for people.

use std::fmt::Write;

use kticket::itinerary::Trip;
use unicode_width::UnicodeWidthStr;

use crate::output::counted;

/// Each trip after an empty line: what its traveller pays, then a line for each flight. `place` and
/// `money` say how countries and costs are written.
pub fn render(
    trips: &[Trip],
    place: impl Fn(u32) -> String,
    money: impl Fn(u64) -> String,
) -> String {
    let mut text = String::new();
    for (number, trip) in (1..).zip(trips) {
        let legs = || trip.outbound.iter().chain(&trip.inbound);
        let detail = match (legs().count(), legs().filter(|leg| leg.free).count()) {
            (0, _) => "stays at home".into(),
            (flights, 0) => counted(flights, "flight"),
            (flights, free) => format!("{}, {free} free", counted(flights, "flight")),
        };
        let (home, cost) = (place(trip.home), money(trip.cost));
        let _ = writeln!(text, "\nTraveller {number} from {home} pays {cost} ({detail})");

        let mut rows: Vec<Vec<String>> = Vec::new();
        for (way, legs) in [("out", &trip.outbound), ("back", &trip.inbound)] {
            rows.extend(legs.iter().enumerate().map(|(index, leg)| {
                vec![
                    format!("  {}", if index == 0 { way } else { "" }),
                    format!("{} -> {}", place(leg.from), place(leg.to)),
                    money(leg.fare.into()),
                    if leg.free { "free" } else { "" }.into(),
                ]
            }));
        }
        text += &aligned(&rows, |column| column == 2);
    }
    text
}

/// `rows` in columns, flush right where `is_number` says so.
pub fn aligned(rows: &[Vec<String>], is_number: impl Fn(usize) -> bool) -> String {
    let mut widths: Vec<usize> = vec![0; rows.first().map_or(0, Vec::len)];
    for row in rows {
        widths.iter_mut().zip(row).for_each(|(width, cell)| *width = cell.width().max(*width));
    }
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
            let padding = " ".repeat(width - cell.width());
            if is_number(column) { padding + cell } else { cell.clone() + &padding }
        });
        text += cells.collect::<Vec<String>>().join("  ").trim_end();
        text.push('\n');
    }
    text
}
