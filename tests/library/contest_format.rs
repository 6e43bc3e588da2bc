//! Tests of reading and writing the contest format.

use std::io::{self, Read};

use kticket::format::contest::{self, Instance, ReadError};
use kticket::generate::{Recipe, Shape};
use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use kticket::{Flight, Traveller};
use pretty_assertions::assert_eq;

use crate::support::{assert_holds_at_random, assert_starts_with, check_equal, problem};

/// An input that gives a few bytes at a time, and is interrupted before each piece.
struct InterruptedInput<'a> {
    bytes: &'a [u8],
    piece_length: usize,
    was_interrupted: bool,
}

impl Read for InterruptedInput<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.was_interrupted {
            self.was_interrupted = true;
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.was_interrupted = false;
        let length = self.piece_length.min(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

/// Reads an instance, and asserts that reading it in pieces gives the same result.
fn read(bytes: impl AsRef<[u8]>) -> Result<Instance, String> {
    let bytes = bytes.as_ref();
    let whole = contest::read(bytes).map_err(|error| error.to_string());
    // With one byte at a time, the reader's vector shortcut never runs.
    for piece_length in [1, 200] {
        let input = InterruptedInput { bytes, piece_length, was_interrupted: false };
        let in_pieces = contest::read(input).map_err(|error| error.to_string());
        assert!(in_pieces == whole, "{piece_length} bytes at a time");
    }
    whole
}

#[track_caller]
fn assert_refused(text: &str, message: &str) {
    assert_eq!(read(text), Err(message.to_string()));
}

/// Returns a uniformly random instance of 500 flights, with fares from 0 to `max_cost`.
fn sample(countries: u32, max_cost: u32) -> Instance {
    let recipe = Recipe::new(3).with_shape(Shape::Uniform).with_flights(500).with_min_cost(0);
    recipe.with_countries(countries).with_max_cost(max_cost).build().unwrap()
}

fn utf16_little_endian(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn utf16_big_endian(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

/// Each instance takes a random problem's flights, two of its homes, and its first traveller's k.
#[test]
fn what_is_written_reads_back() {
    assert_holds_at_random(300, 300, |problem| {
        let network = problem.network().clone().with_waits([]).unwrap();
        let first = problem.travellers().first().unwrap();
        let last = problem.travellers().last().unwrap();
        let instance = Instance::new(network, [first.home, last.home], first.free_flights).unwrap();
        check_equal("read back", read(instance.to_string()), Ok(instance))
    });
}

#[test]
fn numbers_of_every_length_read_back() {
    for digits in 1..=9 {
        let power = 10_u32.pow(digits);
        let instance = sample(power.min(MAX_COUNTRIES), power - 1);
        assert_eq!(read(instance.to_string()), Ok(instance));
    }
}

#[test]
fn the_longest_lines_read_back() {
    let last = MAX_COUNTRIES - 1;
    let flights = [Flight::new(last, last, MAX_FARE); 200];
    let travellers = [Traveller::new(last, 1000); 2];
    let instance = Instance::from_problem(&problem(MAX_COUNTRIES, &flights, &travellers)).unwrap();
    assert_eq!(read(instance.to_string()), Ok(instance));
}

#[test]
fn a_file_larger_than_the_first_buffer_reads_back() {
    let instance = Recipe::new(1).with_flights(140_000).build().unwrap();
    assert!(contest::read(instance.to_string().as_bytes()).unwrap() == instance);
}

#[test]
fn files_as_people_save_them_read_the_same() {
    let instance = sample(900, 1000);
    let text = instance.to_string();
    let with_mark = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let windows_1252 = text.bytes().map(|byte| if byte == b' ' { 0xa0 } else { byte }).collect();
    let assert_same = |variant: &str, bytes: Vec<u8>| {
        assert!(read(bytes).as_ref() == Ok(&instance), "{variant}");
    };

    assert_same("CRLF", text.replace('\n', "\r\n").into());
    assert_same("CR", text.replace('\n', "\r").into());
    assert_same("a byte-order mark", with_mark.clone().into());
    assert_same("UTF-16LE", utf16_little_endian(&with_mark));
    assert_same("UTF-16BE", utf16_big_endian(&with_mark));
    assert_same("unmarked UTF-16LE", utf16_little_endian(&text));
    assert_same("unmarked UTF-16BE", utf16_big_endian(&text));
    assert_same("tabs", text.replace(' ', "\t").into());
    assert_same("no-break spaces", text.replace(' ', "\u{a0}").into());
    assert_same("narrow no-break spaces", text.replace(' ', "\u{202f} ").into());
    assert_same("Windows-1252 spaces", windows_1252);
    assert_same("blank lines", format!("\n\n{}", text.replace('\n', "  \n\n ")).into());
    assert_same("one line", text.replace('\n', " ").into());
    assert_same("no final newline", text.trim_end().into());
    assert_same("leading zeros", text.replace(' ', " 0000000").into());
    assert_same("many leading zeros", text.replace(' ', " 00000000000000000000").into());
}

#[test]
fn a_number_out_of_range_is_named_with_its_line_and_field() {
    assert_refused("0 1", "line 1: number of countries n is 0, expected 1 to 100000000");
    assert_refused(
        "3 100000001",
        "line 1: number of flights m is 100000001, expected 0 to 100000000",
    );
    assert_refused("3 1\n3 1 0", "line 2: home a is 3, expected 0 to 2");
    assert_refused("3 1\n0 3 0", "line 2: home b is 3, expected 0 to 2");
    assert_refused("3 1\n0 1 1001", "line 2: free flights k is 1001, expected 0 to 1000");
    assert_refused("3 1\n0 1 0\n3 1 1", "line 3: origin u of flight 1 is 3, expected 0 to 2");
}

#[test]
fn a_word_that_is_not_a_number_is_quoted_in_printable_form() {
    let assert_quoted = |word: &str, quoted: &str| {
        let expected = "expected a whole number from 0 to 1000";
        let message = format!("line 2: free flights k is \"{quoted}\", {expected}");
        assert_refused(&format!("3 1\n0 1 {word}"), &message);
    };
    assert_quoted("-1", "-1");
    assert_quoted("\x1b[2J", "\\u{1b}[2J");
    assert_quoted("1\u{200b}", "1\\u{200b}");
    assert_quoted("1à", "1à");
}

#[test]
fn an_input_that_ends_early_names_the_missing_field() {
    assert_refused("", "line 1: found the end of the input, expected number of countries n");
    assert_refused("3 1\n0 1", "line 2: found the end of the input, expected free flights k");
    assert_refused(
        "3 2\n0 1 0\n0 1 5\n",
        "line 4: found the end of the input, expected origin u of flight 2: \
         number of flights m is 2",
    );
    assert_refused(
        "3 100000000\n0 1 0\n0 1",
        "line 3: found the end of the input, expected cost w of flight 1: \
         number of flights m is 100000000",
    );
}

#[test]
fn flights_past_the_promised_number_are_refused_however_many() {
    assert_refused(
        "3 1\n0 1 0\n0 1 5\n1 2 5\n",
        "line 4: found \"1\" after the last flight, expected the end of the input: \
         number of flights m is 1",
    );
    let text = sample(900, 1000).to_string().replacen("500", "300", 1);
    assert_starts_with(&read(text).unwrap_err(), "line 303: found ");
}

/// The vector shortcut reads most of a long file, and must stop short of every kind of fault.
#[test]
fn a_fault_deep_in_a_file_is_found_at_its_line() {
    let text = sample(900, 1000).to_string();
    let assert_found = |faulty_line: &str, field: &str, complaint: &str| {
        let newlines = ["\n", "\r\n", "\r"].into_iter().cycle();
        for (line, newline) in (3..500).step_by(23).zip(newlines) {
            let mut lines: Vec<&str> = text.lines().collect();
            lines[line - 1] = faulty_line;
            let message = read(lines.join(newline)).unwrap_err();
            let flight = line - 2;
            let expected = format!("line {line}: {field} of flight {flight} is {complaint}");
            assert_starts_with(&message, &expected);
        }
    };

    assert_found("900 1 1", "origin u", "900, expected 0 to 899");
    assert_found("1 900 1", "destination v", "900, expected 0 to 899");
    assert_found("1 1 1000000001", "cost w", "1000000001, expected 0 to 1000000000");
    assert_found("1 1 4294967297", "cost w", "\"4294967297\", expected a whole");
    assert_found("1 1 10000000000000001", "cost w", "\"10000000000000001\", expected a whole");
    assert_found("1 1 -5", "cost w", "\"-5\", expected a whole");
    assert_found("1 1 5.0", "cost w", "\"5.0\", expected a whole");
    // In ASCII, ':' and '/' lie on either side of the digits.
    assert_found("1 1 5:", "cost w", "\"5:\", expected a whole");
    assert_found("1 /1 5", "destination v", "\"/1\", expected a whole");
    // The bytes 0x08 and 0x0e lie on either side of the control characters that are white space.
    assert_found("1 1\x085 5", "destination v", "\"1\\u{8}5\", expected a whole");
    assert_found("1 1\x0e5 5", "destination v", "\"1\\u{e}5\", expected a whole");
}

#[test]
fn blank_lines_are_counted() {
    let text = "\n".repeat(1000) + "x";
    assert_starts_with(&read(text).unwrap_err(), "line 1001: ");
}

#[test]
fn an_endless_word_is_refused_at_once() {
    for byte in [b'0', b'7', b'x'] {
        let message = contest::read(io::repeat(byte)).unwrap_err().to_string();
        let start = char::from(byte).to_string().repeat(40);
        assert_starts_with(&message, &format!("line 1: number of countries n is \"{start}...\""));
    }
}

#[test]
fn a_number_may_have_up_to_256_digits() {
    assert!(read(format!("{:0>256} 0 0 0 0", 1)).is_ok());
    assert!(read(format!("{:0>257} 0 0 0 0", 1)).is_err());
}

#[test]
fn a_failing_input_is_an_error() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let result = contest::read("3 0\n0 1 0\n".as_bytes().chain(Broken));
    assert!(matches!(result, Err(ReadError::Io(_))));
}

#[test]
fn only_the_contest_model_is_an_instance() {
    let first = Traveller::new(2, 4);
    let plain = problem(3, &[Flight::new(0, 1, 1)], &[first, Traveller::new(1, 4)]);
    let instance = Instance::from_problem(&plain).unwrap();
    assert_eq!(instance.homes(), [2, 1]);
    assert_eq!(instance.free_flights(), 4);

    let limited_stopovers = plain.with_max_stops(Some(1));
    let different_free_flights = problem(3, &[], &[first, Traveller::new(1, 3)]);
    let one_traveller = problem(3, &[], &[first]);
    assert_eq!(Instance::from_problem(&limited_stopovers), None);
    assert_eq!(Instance::from_problem(&different_free_flights), None);
    assert_eq!(Instance::from_problem(&one_traveller), None);
}
