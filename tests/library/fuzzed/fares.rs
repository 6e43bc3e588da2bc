//! The check of the `fares` fuzz target: any bytes are either a table that can be written out and
//! read back, or are refused with a printable message.
//!
//! Streaming a table must also give the same cheapest fares as keeping every row of it.

use std::collections::BTreeMap;
use std::fmt::Write;

use kticket::Flight;
use kticket::format::is_printable;
use kticket::jiff::civil::{DateTime, date};
use kticket::plan::table::{self, DecimalMark, FareTable, Options};

/// The number of sets of options that the first byte of an input chooses from.
pub const OPTION_SETS: u8 = 8;

/// Checks the reader on an input, and returns whether the reader accepts it.
///
/// The first byte chooses the options, and the other bytes are the table.
pub fn check(bytes: &[u8]) -> bool {
    let Some((&choice, table)) = bytes.split_first() else { return false };
    check_table(table, choice)
}

/// Checks the reader on a table, with the options that `choice` stands for. Returns whether the
/// reader accepts the table.
pub fn check_table(bytes: &[u8], choice: u8) -> bool {
    let options = chosen_options(choice);
    let table = match table::read(bytes, &options) {
        Ok(table) => table,
        Err(error) => {
            let message = error.to_string();
            let is_allowed = |character: char| character == '\n' || is_printable(character);
            assert!(message.chars().all(is_allowed), "{message:?}");
            return false;
        }
    };
    assert_places_are_found_by_name(&table);
    assert_survives_writing(&table);

    let streamed_fares = match table::read_cheapest(bytes, &options) {
        Ok(streamed) => cheapest_fares(&streamed, &table),
        // Only `read` accepts a file of nothing but comments, as a table without flights.
        Err(_) => BTreeMap::new(),
    };
    assert_eq!(streamed_fares, cheapest_fares(&table, &table));
    true
}

/// Returns the options that a byte stands for. The digits '0' to '7' choose the sets in order, so
/// a seed is a digit and then a table.
fn chosen_options(choice: u8) -> Options {
    let with_columns = |columns: &str| Options::default().with_columns(columns.parse().ok());
    let with_days = || Options::default().with_days([date(2027, 1, 1)..=date(2027, 6, 30)]);
    match choice % OPTION_SETS {
        0 => Options::default().with_homes(["Arlo"]),
        1 => with_columns("1,2,3").with_zero_is_free(true),
        2 => with_columns("to,2,fare").with_decimal_mark(DecimalMark::Comma),
        3 => with_days(),
        4 => Options::default().with_homes(["Arlo"]).with_filter("1", "arlo"),
        5 => with_days().with_arrival(date(2027, 5, 3)..=date(2027, 5, 4)).with_stops_counted(true),
        6 => with_days().with_round_trips(true),
        _ => with_columns("1,2,3+4").with_ignored("5"),
    }
}

/// The places and times of a flight. Of the rows that share these, streaming keeps the cheapest.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct FlightKey {
    from: Option<u32>,
    to: Option<u32>,
    departs: Option<DateTime>,
    arrives: Option<DateTime>,
}

/// Returns the lowest fare of `table` between each two places and at each time.
///
/// The places are numbered as in the table `numbering`, so that two tables can be compared.
fn cheapest_fares(table: &FareTable, numbering: &FareTable) -> BTreeMap<FlightKey, u32> {
    let renumber = |place: u32| numbering.places().find(table.places().name(place)?);
    let mut cheapest = BTreeMap::new();
    let mut flight_count = 0;
    let mut add = |flight: Flight, departs: Option<DateTime>, arrives: Option<DateTime>| {
        let from = renumber(flight.from);
        let to = renumber(flight.to);
        let lowest = cheapest.entry(FlightKey { from, to, departs, arrives }).or_insert(u32::MAX);
        *lowest = flight.fare.min(*lowest);
        flight_count += 1;
    };

    for &flight in table.network().flights() {
        add(flight, None, None);
    }
    if let Some(timetable) = table.timetable() {
        for departure in timetable.departures() {
            add(departure.flight, Some(departure.departs), Some(departure.arrives));
        }
    }
    assert_flights_have_bookings(table, flight_count);
    cheapest
}

fn assert_flights_have_bookings(table: &FareTable, flight_count: usize) {
    for index in 0..flight_count {
        let booking = table.booking(index).expect("every flight has a booking");
        assert!(booking.cells().count() >= 2);
    }
}

fn assert_places_are_found_by_name(table: &FareTable) {
    for place in 0..table.network().countries() {
        let name = table.places().name(place).expect("every country has a name");
        assert_eq!(table.places().find(name), Some(place));
    }
}

/// Asserts that writing out the flights of `table` and reading them back gives the same flights.
fn assert_survives_writing(table: &FareTable) {
    if table.network().flights().is_empty() {
        return;
    }
    let rows = write_rows(table);
    let text = format!("id\tfrom\tto\tfare\n{rows}");
    let options = Options::default().with_decimal_mark(DecimalMark::Point).with_zero_is_free(true);
    match table::read(text.as_bytes(), &options) {
        Ok(read_back) => {
            // A workbook's cell may hold a carriage return, which in text is a line break like
            // any other.
            let expected = rows.replace("\r\n", "\n").replace('\r', "\n");
            assert_eq!(write_rows(&read_back), expected);
        }
        // A zero byte is refused only near the start of a file, to which it may now have moved.
        Err(error) => assert!(rows.contains('\0'), "{error} in {rows:?}"),
    }
}

/// Returns a tab-separated row for each flight, with an id, the two places and the fare.
fn write_rows(table: &FareTable) -> String {
    let escaped_name = |place| table.places().name(place).unwrap_or_default().replace('"', "\"\"");
    let mut rows = String::new();
    for flight in table.network().flights() {
        let from = escaped_name(flight.from);
        let to = escaped_name(flight.to);
        let fare = table.unit().number(flight.fare.into());
        writeln!(rows, "x\t\"{from}\"\t\"{to}\"\t{fare}").unwrap();
    }
    rows
}
