//! The flights to the best place, as a table to book from.

use anyhow::Result;
use kticket::format::printable;

use super::report::{Report, moments, title};
use crate::output::print;

const HEADER: &str = "name,count,way,from,to,departs,arrives,fare,free,file,row";

impl Report<'_> {
    pub fn print_csv(&self) -> Result<()> {
        let (shown, trips) = (&self.args.show, self.outcome.trips(0)?);
        let more: Vec<String> = shown.iter().map(|header| cell(&printable(header))).collect();
        let mut text = format!(
            "{HEADER},{}\n",
            if shown.is_empty() { "details".into() } else { more.join(",") }
        );
        for (index, attendee) in self.outcome.attendees().iter().enumerate() {
            for flight in trips.get(attendee.trip).into_iter().flat_map(|trip| &trip.flights) {
                let [departs, arrives] = moments(flight, ' ').unwrap_or_default();
                let mut details: Vec<String> =
                    flight.details.iter().flatten().map(|it| printable(it)).collect();
                if shown.is_empty() {
                    details.retain(|it| !it.is_empty());
                    details = vec![details.join(" ")];
                }
                let cells = [
                    title(attendee, index),
                    attendee.count.to_string(),
                    if flight.is_back { "back" } else { "out" }.into(),
                    printable(flight.from),
                    printable(flight.to),
                    departs,
                    if flight.is_included { String::new() } else { arrives },
                    flight.fare.number(),
                    if flight.is_free { "yes" } else { "no" }.into(),
                    printable(flight.booking.source().name()),
                    flight.booking.row().to_string(),
                ];
                let cells = cells.into_iter().chain(details).map(|text| cell(&text));
                text += &(cells.collect::<Vec<String>>().join(",") + "\n");
            }
        }
        print(text)
    }
}

/// `text`, which has no control characters, as a cell that no spreadsheet takes for a formula.
fn cell(text: &str) -> String {
    let is_formula = |text: &str| {
        text.trim_start_matches(|c: char| c.is_whitespace() || c == '"')
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    // Where the separator is a semicolon, a spreadsheet starts a new cell at each, quotes or not.
    let guarded = |part: &str| if is_formula(part) { format!("'{part}") } else { part.into() };
    let text: String = text.split_inclusive(';').map(guarded).collect();
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
