//! The flights to the best place, as a table to book from.

use anyhow::Result;
use kticket::format::printable;
use kticket::plan::table::DecimalMark;
use kticket::plan::{FlightToBook, Money};

use super::report::{FlightTimes, REVERSED, Report, flight_times, title};
use crate::output::Printer;

const HEADER: &str = "name,count,way,from,to,departs,arrives,fare,free,file,row";

impl Report<'_> {
    pub fn print_csv(&self) -> Result<()> {
        let (table, is_excel) = (self.outcome.table(), self.args.csv.as_deref() == Some("excel"));
        let has_comma = is_excel && table.unit().decimal_mark() == DecimalMark::Comma;
        let (separator, mark) = if has_comma { (';', ",") } else { (',', ".") };
        let line = |cells: &mut dyn Iterator<Item = String>| {
            let cells: Vec<String> = cells.map(|text| cell(&text, separator)).collect();
            cells.join(&separator.to_string()) + if is_excel { "\r\n" } else { "\n" }
        };
        let paid_by = |money: &Money<'_>, people: u32| {
            money.unit.number(money.amount * u64::from(people)).replace('.', mark)
        };

        let shown = self
            .args
            .show
            .iter()
            .map(String::as_str)
            .chain(self.args.show.is_empty().then_some("details"));
        let mut header =
            HEADER.split(',').chain(shown).chain(["pays", "stay", "currency"]).map(printable);
        let mut text = String::from(if is_excel { "\u{feff}" } else { "" }) + &line(&mut header);
        let (trips, mut printer) = (self.outcome.trips(0)?, Printer::new());
        for (index, attendee) in self.outcome.attendees().iter().enumerate() {
            let Some(trip) = trips.get(attendee.trip) else { break };
            for (nth, flight) in trip.flights.iter().enumerate() {
                let FlightTimes { departs, arrives } =
                    flight_times(flight, ' ').unwrap_or_default();
                let cells = [
                    title(attendee, index),
                    attendee.count.to_string(),
                    if flight.is_back { "back" } else { "out" }.into(),
                    printable(flight.from),
                    printable(flight.to),
                    departs,
                    if flight.is_included { String::new() } else { arrives },
                    paid_by(&flight.fare, 1),
                    if flight.is_free { "yes" } else { "no" }.into(),
                    printable(flight.booking.source().name()),
                    flight.booking.row().to_string(),
                ];
                let sums = [
                    paid_by(&flight.fare, if flight.is_free { 0 } else { attendee.count }),
                    paid_by(&trip.stay, if nth == 0 { attendee.count } else { 0 }),
                    printable(table.currency().unwrap_or_default()),
                ];
                text += &line(&mut cells.into_iter().chain(self.details(flight)).chain(sums));
            }
            if !printer.print_if_long(&mut text)? {
                break;
            }
        }
        printer.print(text).map(drop)
    }

    /// The cells of `--show`, or else one cell with the details that tell a flight from others.
    fn details(&self, flight: &FlightToBook<'_>) -> Vec<String> {
        let cells = flight.details.iter().flatten().map(|it| printable(it));
        if !self.args.show.is_empty() {
            return cells.collect();
        }
        let cells =
            cells.filter(|it| !it.is_empty()).chain(flight.is_reversed.then(|| REVERSED.into()));
        vec![cells.collect::<Vec<String>>().join(" ")]
    }
}

/// `text`, which has no control characters, as a cell that no spreadsheet takes for a formula.
fn cell(text: &str, separator: char) -> String {
    let is_formula = |text: &str| {
        text.trim_start_matches(|c: char| c.is_whitespace() || c == '"')
            .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
    };
    // A spreadsheet that expects the other separator starts a new cell at each, quotes or not.
    let guarded = |part: &str| if is_formula(part) { format!("'{part}") } else { part.into() };
    let text: String =
        text.split_inclusive(if separator == ';' { ',' } else { ';' }).map(guarded).collect();
    if text.contains([separator, ';', '"']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
