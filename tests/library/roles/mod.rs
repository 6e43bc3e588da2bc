//! Tests of each kind of column that changes the answer, in the spellings that real tables have.
//!
//! `times.rs` covers the columns about the days and times of travel, and this file the others.

mod ruling_out;
mod times;

use std::fmt::Write;

use kticket::plan::table::{Options, Refusal, Role};
use pretty_assertions::assert_eq;

use self::ruling_out::{Cells, DATES, NO_OTHER_COLUMNS, Setting};
use crate::support::{assert_contains, assert_starts_with};
use crate::table_support::{accepted, error_message, flights_of, refusal};

fn counting_stops() -> Setting {
    let options = Options::default().with_stops_counted(true);
    Setting { other_columns: NO_OTHER_COLUMNS, options }
}

#[test]
fn stops_as_a_count_or_in_words() {
    let counts = [
        Cells { bad: "2", good: "0" },
        Cells { bad: "one", good: "zero" },
        Cells { bad: "1.0", good: "" },
        Cells { bad: "yes", good: "no" },
        Cells { bad: "1 (ORD)", good: "0" },
        Cells { bad: "ORD", good: "none" },
    ];
    let words = [
        Cells { bad: "1 stop", good: "nonstop" },
        Cells { bad: "2+-stop", good: "non-stop" },
        Cells { bad: "One stop via DEL", good: "Direct" },
    ];
    let known_headers = ["stops", "Total_Stops", "No. of layovers", "numTransfers"];
    counting_stops().assert_rules_out(&known_headers, &counts);
    counting_stops().assert_rules_out(&known_headers, &words);
    // Words speak for themselves, so they need no header that the reader knows.
    counting_stops().assert_rules_out(&["escalas"], &words);
}

#[test]
fn stops_as_a_flag_a_list_of_airports_or_a_count_of_segments() {
    let flags = [
        Cells { bad: "no", good: "yes" },
        Cells { bad: "False", good: "True" },
        Cells { bad: "0", good: "1" },
    ];
    counting_stops().assert_rules_out(&["direct", "isNonStop", "non_stop"], &flags);

    let airports = [Cells { bad: "ORD, DEN", good: "" }, Cells { bad: "Oslo", good: "-" }];
    counting_stops().assert_rules_out(&["via", "layover airports"], &airports);

    counting_stops().assert_rules_out(&["segments"], &[Cells { bad: "2", good: "1" }]);
}

#[test]
fn stops_that_cannot_be_read_are_an_error_only_if_they_count() {
    let text = "from,to,fare,stops\nA,B,1,0\nA,B,1,many";
    assert_starts_with(&error_message(text, &counting_stops().options), "row 3, column 4");
    accepted(text, &Options::default());
}

#[test]
fn a_fare_from_an_earlier_day_of_collection_is_outdated() {
    let headers = ["scraped_at", "searchDate", "As of", "timestamp", "price date", "last_updated"];
    let days = [
        Cells { bad: "2031-01-10 23:59", good: "2031-01-11 00:00" },
        Cells { bad: "13/01/2031", good: "02/02/2031" },
        Cells { bad: "1925000000", good: "1926000000" },
        Cells { bad: "", good: "2031-01-01" },
        Cells { bad: "01/02/2031", good: "01/03/2031" },
    ];
    let undated = Setting { other_columns: NO_OTHER_COLUMNS, options: Options::default() };
    undated.assert_rules_out(&headers, &days);
    Setting::dated(DATES).assert_rules_out(&headers, &days);
}

#[test]
fn a_flight_that_was_last_seen_sold_out_is_gone() {
    let text = "from,to,fare,seen\n\
                A,B,5,2031-01-01\n\
                A,B,Sold out,2031-01-02\n\
                B,A,6,2031-01-01\n\
                B,A,4,2031-01-01";
    assert_eq!(flights_of(&accepted(text, &Options::default())), "B>A 4");
}

#[test]
fn days_of_collection_in_an_unclear_order_are_refused() {
    let text = "from,to,fare,seen\nA,B,5,01/02/2031\nA,B,6,02/01/2031";
    assert!(matches!(refusal(text, &Options::default()), Refusal::DateOrder { .. }));
}

/// Returns a table of two fares with one more column, which has `header` and then the two `cells`.
fn two_fares_with(header: &str, cells: [&str; 2]) -> String {
    let [first, second] = cells;
    format!("from,to,fare,{header}\nA,B,5,{first}\nB,A,5,{second}")
}

#[test]
fn a_column_of_currencies_must_name_only_one() {
    let options = Options::default();
    for header in ["unit", "moneda", "price_currency", "x"] {
        for currencies in [["JPY", "USD"], ["¥", "$"], ["thb", "vnd"], ["Euro", "US Dollar"]] {
            let message = error_message(&two_fares_with(header, currencies), &options);
            assert_contains(&message, "another currency");
        }
        let table = accepted(&two_fares_with(header, ["EUR", "€"]), &options);
        assert_eq!(table.sources()[0].columns()[3].role(), Role::Currency);
    }
    // The currency of a place is not the currency of the fare.
    accepted(&two_fares_with("destination currency", ["JPY", "USD"]), &options);
}

#[test]
fn a_return_date_shows_that_a_fare_is_not_one_way() {
    let options = Options::default();
    for header in ["return_date", "Return", "inboundDate", "return_at", "date back"] {
        let cause = refusal(&two_fares_with(header, ["", "9 May 2031"]), &options);
        assert!(matches!(cause, Refusal::ReturnDate { row: 3, .. }), "{header}");
        accepted(&two_fares_with(header, ["", "-"]), &options);
    }
    // If the way back has a price of its own, the fare is for one way after all.
    accepted("from,to,price,return date,return price\nA,B,5,2031-05-09,6", &options);
}

#[test]
fn the_fare_is_never_chosen_among_numbers() {
    let headers =
        ["", "von,nach,x,y\n", "from,to,first class,zorp\n", "from,to,Finch Airlines,Wren\n"];
    // Each function gives the last two cells of a row, either of which could be the fare.
    let pairs_of_columns: [fn(u32) -> String; 4] = [
        |row| format!("{},{}", row % 2 + 1, 20 + row % 4),
        |row| format!("0,{}", 20 + row),
        |row| format!("{},{}", row + 1, 20 + row % 7),
        |row| format!("{},{}", 900 + row, if row % 3 == 0 { "25" } else { "sold out" }),
    ];
    for header in headers {
        for last_cells in pairs_of_columns {
            let mut text = String::from(header);
            for row in 0..40 {
                writeln!(text, "P{},Q{},{}", row % 4, row % 5, last_cells(row)).unwrap();
            }
            match refusal(&text, &Options::default()) {
                Refusal::UnclearColumns(question) => {
                    // Numbers that only count the rows raise the question, but are not offered.
                    let counts_rows = last_cells(39).starts_with("40,");
                    assert_eq!(question.readings.len(), if counts_rows { 1 } else { 2 }, "{text}");
                }
                other => panic!("{other:?}\nfrom {text}"),
            }
        }
    }
}

#[test]
fn ignoring_one_column_of_numbers_leaves_the_other_as_the_fare() {
    let flights_ignoring = |column: &str, text: &str| {
        flights_of(&accepted(text, &Options::default().with_ignored(column)))
    };
    assert_eq!(flights_ignoring("x", "von,nach,km,stops,Preis,x\nA,B,90,1,5,"), "A>B 5");
    assert_eq!(flights_ignoring("X", "von,nach,x,Preis\nA,B,90,5"), "A>B 5");
    assert_eq!(flights_ignoring("3", "A,B,90,5"), "A>B 5");
    assert_eq!(flights_ignoring("price", "from,to,price,fare\nA,B,90,5"), "A>B 5");
}

fn from_a() -> Options {
    Options::default().with_homes(["A"])
}

#[test]
fn files_that_were_joined_may_repeat_their_header() {
    let variants = [
        "from,to,fare,unit\nA,B,1,EUR\n\u{feff}From,To,Fare,Unit\nB,A,2,EUR",
        "from,to,fare,a.csv\nA,B,1,a.csv\nfrom,to,fare,b.csv\nB,A,2,b.csv",
    ];
    for text in variants {
        assert_eq!(flights_of(&accepted(text, &from_a())), "A>B 1 | B>A 2", "{text}");
    }
}

#[test]
fn a_second_header_that_differs_is_an_error() {
    for header in ["to,from,fare", "origin,destination,price (USD)"] {
        let message = error_message(&format!("from,to,fare\nA,B,1\n{header}\nB,A,2"), &from_a());
        assert_starts_with(&message, "row 3 is another header");
    }
}

#[test]
fn a_row_with_a_word_for_its_fare_is_not_a_second_header() {
    let message = error_message("from,to,fare\nA,B,cheap\nB,A,dear", &from_a());
    assert_contains(&message, "\"cheap\" is not an amount");
}
