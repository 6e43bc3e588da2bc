//! The contest's exact limits and layout.

use std::io;

use kticket::format::contest::validate;
use pretty_assertions::assert_eq;

const VALID: &str = "4 3\n0 3 10\n0 1 1\n1 2 1000\n3 0 25\n";

#[test]
fn a_valid_file_passes() {
    assert!(validate(VALID.as_bytes()).is_ok());
    let largest = format!("10000 10000\n9999 0 0\n{}", "9999 0 1000\n".repeat(10_000));
    assert!(validate(largest.as_bytes()).is_ok());
}

#[test]
fn each_fault_is_named_with_its_line_variable_and_range() {
    let cases = [
        ("4 3", "2 3", "line 1: number of countries n is 2, expected 3 to 10000"),
        ("4 3", "10001 3", "line 1: number of countries n is 10001, expected 3 to 10000"),
        ("4 3", "4 2", "line 1: number of flights m is 2, expected 3 to 10000"),
        ("4 3", "4 10001", "line 1: number of flights m is 10001, expected 3 to 10000"),
        ("0 3 10", "4 3 10", "line 2: home a is 4, expected 0 to 3"),
        ("0 3 10", "3 3 10", "line 2: home b is 3, expected 0 to 3 and different from home a"),
        ("0 3 10", "0 3 11", "line 2: free flights k is 11, expected 0 to 10"),
        (
            "0 1 1",
            "1 1 1",
            "line 3: destination v is 1, expected 0 to 3 and different from origin u",
        ),
        ("0 1 1", "0 4 1", "line 3: destination v is 4, expected 0 to 3"),
        ("0 1 1", "0 1 0", "line 3: cost w is 0, expected 1 to 1000"),
        ("1000", "1001", "line 4: cost w is 1001, expected 1 to 1000"),
        ("1000", "99999999999", "line 4: cost w is 99999999999, expected 1 to 1000"),
        ("25", "025", "line 5: cost w is 025, expected 1 to 1000 with no leading zero"),
        ("3 0", "3 00", "line 5: destination v is 00, expected 0 to 3 with no leading zero"),
        ("25", "+25", "line 5: cost w is \"+25\", expected 1 to 1000"),
        ("25", "2.5", "line 5: cost w is \"2.5\", expected 1 to 1000"),
        ("1 2", "1  2", "line 4: found a space, expected destination v, 0 to 3"),
        ("1 2", "1\t2", "line 4: found a tab after origin u, expected a space"),
        ("1 2", "1\u{a0}2", "line 4: found the byte 0xc2 after origin u, expected a space"),
        ("1 2", "1\n2", "line 4: found a newline after origin u, expected a space"),
        ("1 2", "\n1 2", "line 4: found a newline, expected origin u, 0 to 3"),
        ("10\n", "10 \n", "line 2: found a space after free flights k, expected a newline"),
        (
            "\n",
            "\r\n",
            "line 1: found a carriage return after number of flights m, expected a newline",
        ),
        ("25\n", "25", "line 5: found the end of the input after cost w, expected a newline"),
        ("4 3", "4 4", "line 6: found the end of the input, expected origin u, 0 to 3"),
        (
            "4 3",
            "\u{feff}4 3",
            "line 1: found the byte 0xef (a byte-order mark?), expected number of countries n, \
             3 to 10000",
        ),
        (
            "25\n",
            "25\n\n",
            "line 6: found a newline after the last flight, expected the end of the input: \
             number of flights m is 3",
        ),
        (
            "25\n",
            "25\n1 0 1\n",
            "line 6: found \"1\" after the last flight, expected the end of the input: \
             number of flights m is 3",
        ),
    ];
    for (valid, faulty, message) in cases {
        let text = VALID.replacen(valid, faulty, 1);
        assert_eq!(validate(text.as_bytes()).unwrap_err().to_string(), message);
    }
}

#[test]
fn an_endless_number_is_refused_at_once() {
    let message = validate(io::repeat(b'7')).unwrap_err().to_string();
    let start = "7".repeat(64);
    assert_eq!(message, format!("line 1: number of countries n is {start}, expected 3 to 10000"));
}

#[test]
fn an_instance_says_whether_it_is_within_the_contest_limits() {
    let is_within = |k: u32| {
        let text = format!("3 3\n0 1 {k}\n0 1 5\n1 2 5\n2 0 5\n");
        kticket::format::contest::read(text.as_bytes()).unwrap().is_within_contest_limits()
    };
    assert_eq!([10, 11].map(is_within), [true, false]);
}
