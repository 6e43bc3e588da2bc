//! Helpers for the tests that read fare tables.

use kticket::jiff::civil::date;
use kticket::plan::table::{self, FareTable, Options, Refusal, TableError};

/// Returns the options for a traveller who lives in Arlo.
pub fn from_arlo() -> Options {
    Options::default().with_homes(["Arlo"])
}

/// Returns the options for a traveller who lives in Arlo, and may fly on any day of 2027.
pub fn from_arlo_in_2027() -> Options {
    from_arlo().with_days([date(2027, 1, 1)..=date(2027, 12, 31)])
}

/// Reads the cheapest fares of a table that the reader must accept.
#[track_caller]
pub fn accepted(text: &str, options: &Options) -> FareTable {
    match table::read_cheapest(text.as_bytes(), options) {
        Ok(table) => table,
        Err(error) => panic!("{error}\nin {text}"),
    }
}

/// Returns the error for a table that the reader must not accept.
#[track_caller]
fn error_for(text: &str, options: &Options) -> TableError {
    match table::read_cheapest(text.as_bytes(), options) {
        Ok(table) => panic!("read {} with {:?}\nfrom {text}", flights_of(&table), table.notes()),
        Err(error) => error,
    }
}

/// Returns the text of the error for a table that the reader must not accept.
#[track_caller]
pub fn error_message(text: &str, options: &Options) -> String {
    error_for(text, options).to_string()
}

/// Returns the cause for which the reader refuses a table. Panics on any other outcome.
#[track_caller]
pub fn refusal(text: &str, options: &Options) -> Refusal {
    match error_for(text, options) {
        TableError::Refused(refusal) => *refusal,
        other => panic!("{other:?}\nfrom {text}"),
    }
}

/// Returns the flights of a table on one line, such as `Arlo>Cresk 20 | Cresk>Arlo 21`.
pub fn flights_of(table: &FareTable) -> String {
    let mut descriptions = Vec::new();
    for flight in table.network().flights() {
        let from = table.places().name(flight.from).unwrap();
        let to = table.places().name(flight.to).unwrap();
        let fare = table.unit().number(flight.fare.into());
        descriptions.push(format!("{from}>{to} {fare}"));
    }
    descriptions.join(" | ")
}
