//! Tests of the validator, which holds a file to the contest's exact limits and layout.

use std::io;

use kticket::format::contest::{self, validate};
use pretty_assertions::assert_eq;

const VALID: &str = "4 3\n0 3 10\n0 1 1\n1 2 1000\n3 0 25\n";

/// Asserts that [`VALID`] is refused with `message` once its first `original` is replaced by
/// `replacement`.
#[track_caller]
fn assert_edit_is_refused(original: &str, replacement: &str, message: &str) {
    let text = VALID.replacen(original, replacement, 1);
    assert_eq!(validate(text.as_bytes()).unwrap_err().to_string(), message);
}

#[test]
fn a_valid_file_passes() {
    assert!(validate(VALID.as_bytes()).is_ok());
    let largest = format!("10000 10000\n9999 0 0\n{}", "9999 0 1000\n".repeat(10_000));
    assert!(validate(largest.as_bytes()).is_ok());
}

#[test]
fn a_number_out_of_range_is_named_with_its_line_variable_and_range() {
    assert_edit_is_refused("4 3", "2 3", "line 1: number of countries n is 2, expected 3 to 10000");
    assert_edit_is_refused(
        "4 3",
        "10001 3",
        "line 1: number of countries n is 10001, expected 3 to 10000",
    );
    assert_edit_is_refused("4 3", "4 2", "line 1: number of flights m is 2, expected 3 to 10000");
    assert_edit_is_refused(
        "4 3",
        "4 10001",
        "line 1: number of flights m is 10001, expected 3 to 10000",
    );
    assert_edit_is_refused("0 3 10", "4 3 10", "line 2: home a is 4, expected 0 to 3");
    assert_edit_is_refused("0 3 10", "0 3 11", "line 2: free flights k is 11, expected 0 to 10");
    assert_edit_is_refused("0 1 1", "0 4 1", "line 3: destination v is 4, expected 0 to 3");
    assert_edit_is_refused("0 1 1", "0 1 0", "line 3: cost w is 0, expected 1 to 1000");
    assert_edit_is_refused("1000", "1001", "line 4: cost w is 1001, expected 1 to 1000");
    assert_edit_is_refused(
        "1000",
        "99999999999",
        "line 4: cost w is 99999999999, expected 1 to 1000",
    );
}

#[test]
fn the_two_homes_and_the_two_ends_of_a_flight_must_differ() {
    assert_edit_is_refused(
        "0 3 10",
        "3 3 10",
        "line 2: home b is 3, expected 0 to 3 and different from home a",
    );
    assert_edit_is_refused(
        "0 1 1",
        "1 1 1",
        "line 3: destination v is 1, expected 0 to 3 and different from origin u",
    );
}

#[test]
fn a_number_has_no_leading_zero_sign_or_fraction() {
    assert_edit_is_refused(
        "25",
        "025",
        "line 5: cost w is 025, expected 1 to 1000 with no leading zero",
    );
    assert_edit_is_refused(
        "3 0",
        "3 00",
        "line 5: destination v is 00, expected 0 to 3 with no leading zero",
    );
    assert_edit_is_refused("25", "+25", "line 5: cost w is \"+25\", expected 1 to 1000");
    assert_edit_is_refused("25", "2.5", "line 5: cost w is \"2.5\", expected 1 to 1000");
}

#[test]
fn numbers_are_separated_by_exactly_one_space() {
    assert_edit_is_refused("1 2", "1  2", "line 4: found a space, expected destination v, 0 to 3");
    assert_edit_is_refused("1 2", "1\t2", "line 4: found a tab after origin u, expected a space");
    assert_edit_is_refused(
        "1 2",
        "1\u{a0}2",
        "line 4: found the byte 0xc2 after origin u, expected a space",
    );
    assert_edit_is_refused(
        "1 2",
        "1\n2",
        "line 4: found a newline after origin u, expected a space",
    );
}

#[test]
fn each_line_ends_with_exactly_one_newline() {
    assert_edit_is_refused("1 2", "\n1 2", "line 4: found a newline, expected origin u, 0 to 3");
    assert_edit_is_refused(
        "10\n",
        "10 \n",
        "line 2: found a space after free flights k, expected a newline",
    );
    assert_edit_is_refused(
        "\n",
        "\r\n",
        "line 1: found a carriage return after number of flights m, expected a newline",
    );
    assert_edit_is_refused(
        "25\n",
        "25",
        "line 5: found the end of the input after cost w, expected a newline",
    );
}

#[test]
fn a_byte_order_mark_is_refused_by_name() {
    assert_edit_is_refused(
        "4 3",
        "\u{feff}4 3",
        "line 1: found the byte 0xef (a byte-order mark?), expected number of countries n, \
         3 to 10000",
    );
}

#[test]
fn the_file_ends_exactly_after_the_promised_number_of_flights() {
    assert_edit_is_refused(
        "4 3",
        "4 4",
        "line 6: found the end of the input, expected origin u, 0 to 3",
    );
    assert_edit_is_refused(
        "25\n",
        "25\n\n",
        "line 6: found a newline after the last flight, expected the end of the input: \
         number of flights m is 3",
    );
    assert_edit_is_refused(
        "25\n",
        "25\n1 0 1\n",
        "line 6: found \"1\" after the last flight, expected the end of the input: \
         number of flights m is 3",
    );
}

#[test]
fn an_endless_number_is_refused_at_once() {
    let message = validate(io::repeat(b'7')).unwrap_err().to_string();
    let start = "7".repeat(64);
    assert_eq!(message, format!("line 1: number of countries n is {start}, expected 3 to 10000"));
}

#[test]
fn an_instance_says_whether_it_is_within_the_contest_limits() {
    let with_free_flights = |free_flights: u32| {
        let text = format!("3 3\n0 1 {free_flights}\n0 1 5\n1 2 5\n2 0 5\n");
        contest::read(text.as_bytes()).unwrap()
    };
    assert!(with_free_flights(10).is_within_contest_limits());
    assert!(!with_free_flights(11).is_within_contest_limits());
}
