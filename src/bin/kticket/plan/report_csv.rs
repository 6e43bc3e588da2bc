//! Prints the flights to the best place as CSV, with a row for each attendee and flight.

use anyhow::Result;
use kticket::format::printable;
use kticket::plan::table::DecimalMark;
use kticket::plan::{Attendee, FlightToBook, Money, TripToBook};

use super::report::{
    FlightTimes, REVERSED_REMARK, Report, attendee_name, detail_cells, flight_times,
};
use crate::output::Printer;

/// The headers of the columns that come before a flight's details.
const LEADING_HEADERS: [&str; 11] =
    ["name", "count", "way", "from", "to", "departs", "arrives", "fare", "free", "file", "row"];

/// The headers of the columns that come after a flight's details.
const TRAILING_HEADERS: [&str; 3] = ["pays", "stay", "currency"];

/// The characters with which a spreadsheet's formula can start, and their full-width forms.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Prints the header, and then everyone's flights to the best place if there is one.
///
/// # Errors
///
/// Fails if the trips cannot be found or proved, or if printing fails.
pub fn print(report: &Report<'_>) -> Result<()> {
    let dialect = Dialect::of(report);
    let mut text = String::from(dialect.byte_order_mark);
    text += &dialect.line(&header_cells(report));

    let trips = report.outcome.trips(0)?;
    let mut printer = Printer::new();
    for (index, attendee) in report.outcome.attendees().iter().enumerate() {
        // There are no trips if no place works.
        let Some(trip) = trips.get(attendee.trip) else {
            break;
        };
        let attendee_trip = AttendeeTrip { attendee, name: attendee_name(attendee, index), trip };
        for flight_index in 0..trip.flights.len() {
            let cells = flight_cells(report, &dialect, &attendee_trip, flight_index);
            text += &dialect.line(&cells);
        }
        let is_stdout_open = printer.print_if_long(&mut text)?;
        if !is_stdout_open {
            break;
        }
    }
    printer.print(text)?;
    Ok(())
}

/// An attendee, with their printable name and their trip to the best place.
struct AttendeeTrip<'a> {
    attendee: &'a Attendee,
    name: String,
    trip: &'a TripToBook<'a>,
}

fn header_cells(report: &Report<'_>) -> Vec<String> {
    let mut cells: Vec<String> = LEADING_HEADERS.map(String::from).into();
    if report.args.show.is_empty() {
        cells.push("details".into());
    }
    for shown_column in &report.args.show {
        cells.push(printable(shown_column));
    }
    cells.extend(TRAILING_HEADERS.map(String::from));
    cells
}

/// Returns the cells of the row for the attendee's flight at `flight_index`.
fn flight_cells(
    report: &Report<'_>,
    dialect: &Dialect,
    attendee_trip: &AttendeeTrip<'_>,
    flight_index: usize,
) -> Vec<String> {
    let AttendeeTrip { attendee, name, trip } = attendee_trip;
    let flight = &trip.flights[flight_index];
    let way = if flight.is_back { "back" } else { "out" };
    let is_free = if flight.is_free { "yes" } else { "no" };
    let FlightTimes { departs, arrives } = flight_times(flight, ' ').unwrap_or_default();
    let mut cells: Vec<String> = vec![
        name.clone(),
        attendee.count.to_string(),
        way.into(),
        printable(flight.from),
        printable(flight.to),
        departs,
        if flight.is_included { String::new() } else { arrives },
        dialect.amount(&flight.fare, 1),
        is_free.into(),
        printable(flight.booking.source().name()),
        flight.booking.row().to_string(),
    ];

    if report.args.show.is_empty() {
        cells.push(joined_details(flight));
    } else {
        cells.extend(detail_cells(flight));
    }

    let people_paying_fare = if flight.is_free { 0 } else { attendee.count };
    // The hotel is only on the trip's first row, so that its column can be summed.
    let people_paying_hotel = if flight_index == 0 { attendee.count } else { 0 };
    let currency = report.outcome.table().currency().unwrap_or_default();
    cells.push(dialect.amount(&flight.fare, people_paying_fare));
    cells.push(dialect.amount(&trip.stay, people_paying_hotel));
    cells.push(printable(currency));
    cells
}

/// Returns one cell with all the details of `flight`, such as its carrier and its number.
fn joined_details(flight: &FlightToBook<'_>) -> String {
    let mut details = detail_cells(flight);
    details.retain(|detail| !detail.is_empty());
    if flight.is_reversed {
        details.push(REVERSED_REMARK.into());
    }
    details.join(" ")
}

/// The punctuation of the CSV.
struct Dialect {
    /// The text that starts the file, which may be empty.
    byte_order_mark: &'static str,
    separator: char,
    decimal_mark: &'static str,
    line_ending: &'static str,
}

impl Dialect {
    const PLAIN: Dialect =
        Dialect { byte_order_mark: "", separator: ',', decimal_mark: ".", line_ending: "\n" };
    const EXCEL: Dialect =
        Dialect { byte_order_mark: "\u{feff}", line_ending: "\r\n", ..Dialect::PLAIN };
    const EXCEL_WITH_DECIMAL_COMMA: Dialect =
        Dialect { separator: ';', decimal_mark: ",", ..Dialect::EXCEL };

    /// Returns the dialect that `--csv` asks for. `--csv=excel` keeps the fares' decimal mark.
    fn of(report: &Report<'_>) -> Self {
        if report.args.csv.as_deref() != Some("excel") {
            Dialect::PLAIN
        } else if report.outcome.table().unit().decimal_mark() == DecimalMark::Comma {
            Dialect::EXCEL_WITH_DECIMAL_COMMA
        } else {
            Dialect::EXCEL
        }
    }

    /// Returns what a number of `people` pay together if each pays `cost`, without a currency.
    fn amount(&self, cost: &Money<'_>, people: u32) -> String {
        let total = cost.amount * u64::from(people);
        cost.unit.number(total).replace('.', self.decimal_mark)
    }

    /// Returns `cells`, which must have no control characters, as one line of CSV.
    fn line(&self, cells: &[String]) -> String {
        let escaped_cells: Vec<String> = cells.iter().map(|cell| self.escape(cell)).collect();
        escaped_cells.join(&self.separator.to_string()) + self.line_ending
    }

    /// Returns `cell`, quoted if need be, in a form that no spreadsheet takes for a formula.
    fn escape(&self, cell: &str) -> String {
        // A spreadsheet that expects the other separator starts a new cell at each one, even within
        // quotes. So the text after each of them must not look like a formula either.
        let other_separator = if self.separator == ';' { ',' } else { ';' };
        let mut escaped = String::new();
        for part in cell.split_inclusive(other_separator) {
            if looks_like_formula(part) {
                escaped.push('\'');
            }
            escaped.push_str(part);
        }
        if escaped.contains([self.separator, ';', '"']) {
            return format!("\"{}\"", escaped.replace('"', "\"\""));
        }
        escaped
    }
}

/// Returns whether `text` starts as a formula does, after any spaces and quotes.
fn looks_like_formula(text: &str) -> bool {
    let is_space_or_quote = |character: char| character.is_whitespace() || character == '"';
    text.trim_start_matches(is_space_or_quote).starts_with(FORMULA_STARTS)
}
