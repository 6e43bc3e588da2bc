//! Any bytes are either a table that can be written out and read back, or are refused with a
//! printable message.

#![no_main]

use kticket::format::fares::{self, DecimalMark, FareTable, Options};
use kticket::format::is_printable;
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let given = |columns: &str| Options::default().with_columns(columns.parse().ok());
    let all_options = [
        Options::default(),
        given("1,2,3").with_zero_is_free(true),
        given("to,2,fare").with_decimal_mark(DecimalMark::Comma),
    ];
    for options in all_options {
        match fares::read(bytes, &options) {
            Ok(table) => check(&table),
            Err(error) => {
                let message = error.to_string();
                assert!(message.chars().all(|c| c == '\n' || is_printable(c)), "{message:?}");
            }
        }
    }
});

fn check(table: &FareTable) {
    for place in 0..table.network().countries() {
        let name = table.places().name(place).expect("every country has a name");
        assert_eq!(table.places().find(name), Some(place));
    }
    if table.network().flights().is_empty() {
        return;
    }
    let rows = rows(table);
    let options = Options::default().with_decimal_mark(DecimalMark::Point).with_zero_is_free(true);
    let again = fares::read(format!("from\tto\tfare\n{rows}").as_bytes(), &options);
    match again {
        Ok(again) => assert_eq!(self::rows(&again), rows),
        // A zero byte is refused only near the start of a file, to which it may now have moved.
        Err(error) => assert!(rows.contains('\0'), "{error} in {rows:?}"),
    }
}

fn rows(table: &FareTable) -> String {
    let name = |place: u32| table.places().name(place).unwrap_or_default().replace('"', "\"\"");
    let flights = table.network().flights().iter();
    let fare = |fare: u32| table.unit().number(fare.into());
    flights
        .map(|f| format!("\"{}\"\t\"{}\"\t{}\n", name(f.from), name(f.to), fare(f.fare)))
        .collect()
}
