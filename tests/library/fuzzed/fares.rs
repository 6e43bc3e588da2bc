//! Any bytes are either a table that can be written out and read back, or are refused with a
//! printable message. Streaming them gives the same cheapest fares as keeping every row.

use std::collections::BTreeMap;

use kticket::format::is_printable;
use kticket::jiff::civil::date;
use kticket::plan::table::{self, DecimalMark, FareTable, Options};

pub const OPTION_SETS: u8 = 8;

/// The first byte chooses the options, and the others are the table. Returns whether it is read.
pub fn check(bytes: &[u8]) -> bool {
    bytes.split_first().is_some_and(|(&choice, table)| check_table(table, choice))
}

/// Reads `bytes` with the options that `choice` stands for. Returns whether they are read.
pub fn check_table(bytes: &[u8], choice: u8) -> bool {
    let options = options(choice);
    match table::read(bytes, &options) {
        Ok(table) => {
            survives_writing(&table);
            // Only `read` takes a table of nothing but comments, for one without flights.
            let streamed =
                table::read_cheapest(bytes, &options).map(|streamed| cheapest(&streamed, &table));
            assert_eq!(streamed.unwrap_or_default(), cheapest(&table, &table));
            true
        }
        Err(error) => {
            let message = error.to_string();
            assert!(message.chars().all(|c| c == '\n' || is_printable(c)), "{message:?}");
            false
        }
    }
}

/// The digits '0' to '7' choose these in order, so a seed is a digit and then a table.
fn options(choice: u8) -> Options {
    let given = |columns: &str| Options::default().with_columns(columns.parse().ok());
    let in_spring = || Options::default().with_days([date(2027, 1, 1)..=date(2027, 6, 30)]);
    match choice % OPTION_SETS {
        0 => Options::default().with_homes(["Arlo"]),
        1 => given("1,2,3").with_zero_is_free(true),
        2 => given("to,2,fare").with_decimal_mark(DecimalMark::Comma),
        3 => in_spring(),
        4 => Options::default().with_homes(["Arlo"]).with_filter("1", "arlo"),
        5 => in_spring().with_arrival(date(2027, 5, 3)..=date(2027, 5, 4)).with_stops_counted(true),
        6 => in_spring().with_round_trips(true),
        _ => given("1,2,3+4").with_ignored("5"),
    }
}

/// The least fare between each two places, as `numbered` numbers them, and at each time.
fn cheapest(table: &FareTable, numbered: &FareTable) -> BTreeMap<String, u32> {
    let undated = table.network().flights().iter().map(|&flight| (flight, None));
    let dated = table.timetable().into_iter().flat_map(|timetable| timetable.departures());
    let mut cheapest: BTreeMap<String, u32> = BTreeMap::new();
    for (index, (flight, times)) in
        undated.chain(dated.map(|it| (it.flight, Some([it.departs, it.arrives])))).enumerate()
    {
        assert!(table.booking(index).is_some_and(|booking| booking.cells().count() >= 2));
        let names = [flight.from, flight.to]
            .map(|place| numbered.places().find(table.places().name(place)?));
        let least = cheapest.entry(format!("{names:?} {times:?}")).or_insert(flight.fare);
        *least = flight.fare.min(*least);
    }
    cheapest
}

fn survives_writing(table: &FareTable) {
    for place in 0..table.network().countries() {
        let name = table.places().name(place).expect("every country has a name");
        assert_eq!(table.places().find(name), Some(place));
    }
    if table.network().flights().is_empty() {
        return;
    }
    let rows = rows(table);
    let options = Options::default().with_decimal_mark(DecimalMark::Point).with_zero_is_free(true);
    let again = table::read(format!("id\tfrom\tto\tfare\n{rows}").as_bytes(), &options);
    match again {
        // A workbook's cell may hold a carriage return, which in text is a line break like any other.
        Ok(again) => assert_eq!(self::rows(&again), rows.replace("\r\n", "\n").replace('\r', "\n")),
        // A zero byte is refused only near the start of a file, to which it may now have moved.
        Err(error) => assert!(rows.contains('\0'), "{error} in {rows:?}"),
    }
}

fn rows(table: &FareTable) -> String {
    let name = |place: u32| table.places().name(place).unwrap_or_default().replace('"', "\"\"");
    let flights = table.network().flights().iter();
    let fare = |fare: u32| table.unit().number(fare.into());
    flights
        .map(|f| format!("x\t\"{}\"\t\"{}\"\t{}\n", name(f.from), name(f.to), fare(f.fare)))
        .collect()
}
