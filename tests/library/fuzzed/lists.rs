//! The check of the `lists` fuzz target: any bytes are either a list of travellers or of stays, or
//! are refused with a printable message.
//!
//! A list of travellers must also survive being written out and read back.

use std::fmt::Write;

use kticket::format::is_printable;
use kticket::plan::table::lists::{self, Travellers};
use kticket::plan::table::{self, Options, TableError};

/// Checks both readers of lists on `bytes`, and returns whether either of them accepts the bytes.
pub fn check(bytes: &[u8]) -> bool {
    let is_list_of_travellers = check_travellers(bytes);
    let is_list_of_stays = check_stays(bytes);
    is_list_of_travellers || is_list_of_stays
}

fn check_travellers(bytes: &[u8]) -> bool {
    match lists::read_travellers(bytes, &Options::default()) {
        Ok(list) => {
            assert_survives_writing(&list);
            true
        }
        Err(error) => {
            assert_printable(&error);
            false
        }
    }
}

fn check_stays(bytes: &[u8]) -> bool {
    let options = Options::default();
    let stays = match lists::read_stays(bytes, &options) {
        Ok(stays) => stays,
        Err(error) => {
            assert_printable(&error);
            return false;
        }
    };
    assert!(stays.rows.is_sorted_by_key(|night| night.row));

    // Fitting a table to the stays may change its unit of money, but never the value of a fare.
    let table = table::read("from,to,fare\nA,B,7".as_bytes(), &options).unwrap();
    let fitted = stays.fit(table).unwrap();
    let fare = fitted.network().flights()[0].fare;
    assert_eq!(fitted.unit().number(fare.into()).parse(), Ok(7.0));
    true
}

fn assert_printable(error: &TableError) {
    let message = error.to_string();
    assert!(message.chars().all(is_printable), "{message:?}");
}

/// Asserts that writing out `list` and reading it back gives the same travellers.
fn assert_survives_writing(list: &Travellers) {
    let text = write_list(list);
    match lists::read_travellers(text.as_bytes(), &Options::default()) {
        Ok(read_back) => {
            // A workbook's cell may hold a carriage return, which in text is a line break like
            // any other.
            let expected = text.replace("\r\n", "\n").replace('\r', "\n");
            assert_eq!(write_list(&read_back), expected);
        }
        // A zero byte is refused only near the start of a file, to which it may now have moved.
        Err(error) => assert!(text.contains('\0'), "{error} in {text:?}"),
    }
}

/// Returns `list` as tab-separated text with a header.
fn write_list(list: &Travellers) -> String {
    let mut text = String::from("count\tfree\tfrom\tname\n");
    for row in &list.rows {
        let free_flights = row.free_flights.map_or(String::new(), |free| free.to_string());
        let home = quoted(&row.home);
        let name = quoted(&row.name);
        writeln!(text, "{}\t{free_flights}\t{home}\t{name}", row.count).unwrap();
    }
    text
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
