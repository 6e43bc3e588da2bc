//! Tests that fares are read exactly, and that a doubtful fare is an error.

use std::fmt::Write;

use kticket::plan::table::{self, DecimalMark, FareTable, Options, TableError};
use pretty_assertions::assert_eq;

use crate::support::assert_starts_with;
use crate::table_support::flights_of;

/// Reads a table that has a header, and then a row for each of `fares`.
fn read_fares(fares: &[&str], options: &Options) -> Result<FareTable, TableError> {
    let mut text = String::from("from\tto\tfare\n");
    for fare in fares {
        writeln!(text, "A\tB\t{fare}").unwrap();
    }
    table::read(text.as_bytes(), options)
}

/// Returns the sum of `fares`, written as their table would write it.
fn sum_of(fares: &[&str]) -> String {
    let table = read_fares(fares, &Options::default()).unwrap();
    let total = table.network().flights().iter().map(|flight| u64::from(flight.fare)).sum();
    table.unit().display(total)
}

/// Asserts that the second of two fares is refused, with its row, its column and `complaint`.
#[track_caller]
fn assert_second_is_refused(first: &str, second: &str, complaint: &str) {
    let message = read_fares(&[first, second], &Options::default()).unwrap_err().to_string();
    let expected = format!("row 3, column 3 (\"fare\"): the fare \"{second}\" {complaint}");
    assert_starts_with(&message, &expected);
}

#[test]
fn money_is_exact() {
    assert_eq!(sum_of(&["120", "95"]), "215");
    assert_eq!(sum_of(&["0.1", "0.2"]), "0.3");
    assert_eq!(sum_of(&["1.23450E+03", "1.234e4", "5E-1"]), "13575.00");
    assert_eq!(sum_of(&["12.50", "7"]), "19.50");
    assert_eq!(sum_of(&["1000000000.00", "1000000000"]), "2000000000.00");
}

#[test]
fn money_prints_as_the_table_writes_it() {
    assert_eq!(sum_of(&["$1,234.50", "$.75"]), "$1235.25");
    assert_eq!(sum_of(&["$1,234", "99"]), "$1333");
    assert_eq!(sum_of(&["1.234,50 €", "5 EUR"]), "1239,50 €");
    assert_eq!(sum_of(&["1\u{202f}234,56\u{a0}zł"]), "1234,56 zł");
    assert_eq!(sum_of(&["CHF 1'234.05"]), "CHF 1234.05");
    assert_eq!(sum_of(&["₹1,23,456"]), "₹123456");
    assert_eq!(sum_of(&["kr.50", "kr 1.000.000"]), "kr.1000050");
}

#[test]
fn another_fare_can_settle_the_decimal_mark() {
    assert_eq!(sum_of(&["1.234", "2,5"]), "1236,5");
    assert_eq!(sum_of(&["1,234", "2.5"]), "1236.5");
    assert_eq!(sum_of(&["1.234", "0.005"]), "1.239");
}

#[test]
fn a_decimal_mark_can_be_given() {
    let flights_with = |mark: DecimalMark| {
        let options = Options::default().with_decimal_mark(mark);
        flights_of(&read_fares(&["1.234"], &options).unwrap())
    };
    assert_eq!(flights_with(DecimalMark::Point), "A>B 1.234");
    assert_eq!(flights_with(DecimalMark::Comma), "A>B 1234");
}

#[test]
fn a_doubtful_decimal_mark_is_an_error() {
    assert_second_is_refused("5", "1.234", "is ambiguous");
    assert_second_is_refused("5", "1,234", "is ambiguous");
    assert_second_is_refused("1.50", "1,50", "has another decimal mark than \"1.50\" in row 2");
}

#[test]
fn a_second_currency_is_an_error() {
    assert_second_is_refused("$5", "5 €", "is in another currency than \"$5\" in row 2");
    assert_second_is_refused("US$5", "CA$5", "is in another currency");
}

#[test]
fn a_negative_fare_is_an_error() {
    for fare in ["-5", "-$5", "$−5", "(5.00)", "5-"] {
        assert_second_is_refused("5", fare, "is negative");
    }
}

#[test]
fn a_fare_that_is_not_one_amount_is_an_error() {
    for fare in ["5-7", "call 555", "12k", "1.2E+", "1,2,3", "12 34", "$5 €"] {
        assert_second_is_refused("5", fare, "is not an amount");
    }
}

#[test]
fn a_fare_over_the_limit_is_an_error() {
    assert_second_is_refused("5", "1000000001", "is over the limit of 1000000000");
    assert_second_is_refused("5", "99999999999999999999999", "is over the limit");
    assert_second_is_refused(
        "0.25",
        "10000001",
        "is over the limit of 10000000.00 where fares are as fine as \"0.25\"",
    );
    assert_second_is_refused("0.1234567891", "10000001", "is over the limit of 10000000.00");
}
