//! The flights to the best place, as a table to book from.

use anyhow::Result;
use kticket::format::printable;

use super::flights::{self, Facts};
use super::names::name;
use super::report::Report;
use super::table::shown_cells;
use crate::output::print;

const HEADER: &str = "name,count,way,from,to,departs,arrives,fare,free,file,row";

impl Report<'_> {
    /// Returns how many meetings were printed.
    pub fn print_csv(&self) -> Result<usize> {
        let (table, shown) = (self.table, &self.args.show);
        let more: Vec<String> = shown.iter().map(|header| cell(&printable(header))).collect();
        let mut text = format!(
            "{HEADER},{}\n",
            if shown.is_empty() { "details".into() } else { more.join(",") }
        );
        for (index, (member, booked)) in
            self.group.members.iter().zip(self.ranking.trips(0)?).enumerate()
        {
            let (trip, facts) =
                (&booked.trip, flights::facts(table, &booked, self.args.table.round_trips));
            let out = trip.outbound.iter().map(|leg| ("out", leg));
            for ((way, leg), facts) in
                out.chain(trip.inbound.iter().map(|leg| ("back", leg))).zip(&facts)
            {
                let [departs, arrives] = facts.moments(' ').unwrap_or_default();
                let cells = [
                    member.title(index),
                    member.count.to_string(),
                    way.into(),
                    name(table, leg.from),
                    name(table, leg.to),
                    departs,
                    if facts.is_included { String::new() } else { arrives },
                    table.unit().number(leg.fare.into()),
                    if leg.free { "yes" } else { "no" }.into(),
                    facts.file.map(printable).unwrap_or_default(),
                    facts.booking.row().to_string(),
                ];
                let cells = cells.into_iter().chain(self.own_cells(facts)).map(|text| cell(&text));
                text += &(cells.collect::<Vec<String>>().join(",") + "\n");
            }
        }
        print(text).map(|()| self.ranking.meetings().len().min(1))
    }

    /// The cells of `--show`, or else those that tell a flight from others, as one.
    fn own_cells(&self, Facts { booking, .. }: &Facts<'_>) -> Vec<String> {
        let cells = shown_cells(self.args, *booking).into_iter().flatten();
        match self.args.show.is_empty() {
            true => vec![cells.filter(|it| !it.is_empty()).collect::<Vec<String>>().join(" ")],
            false => cells.collect(),
        }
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
