//! Reading and writing the contest format.

use std::io::{self, Read};

use kticket::format::contest::{self, Instance, ReadError};
use kticket::generate::{Recipe, Shape};
use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use pretty_assertions::assert_eq;

use crate::support::{holds, problem, same};

/// Gives `step` bytes at a time, with an interruption between. One at a time, the reader's
/// shortcut never runs.
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    interrupt: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupt = !self.interrupt;
        if self.interrupt {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let length = self.step.min(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

/// Reads `bytes` whole and in pieces, which must make no difference.
fn read(bytes: impl AsRef<[u8]>) -> Result<Instance, String> {
    let bytes = bytes.as_ref();
    let whole = contest::read(bytes).map_err(|error| error.to_string());
    for step in [1, 200] {
        let trickled = contest::read(Trickle { bytes, step, interrupt: false });
        assert!(trickled.map_err(|error| error.to_string()) == whole, "{step} bytes at a time");
    }
    whole
}

fn sample(countries: u32, max_cost: u32) -> Instance {
    let recipe = Recipe::new(3).with_shape(Shape::Uniform).with_flights(500).with_min_cost(0);
    recipe.with_countries(countries).with_max_cost(max_cost).build().unwrap()
}

#[test]
fn what_is_written_reads_back() {
    holds(300, 300, |problem| {
        let (network, travellers) = (problem.network().clone(), problem.travellers());
        let homes = [travellers[0].home, travellers[travellers.len() - 1].home];
        let instance =
            Instance::new(network.with_waits([]).unwrap(), homes, travellers[0].free_flights);
        let instance = instance.unwrap();
        same("read back", read(instance.to_string()), Ok(instance))
    });
}

#[test]
fn numbers_of_every_length_read_back() {
    for digits in 1..=9 {
        let instance = sample(10_u32.pow(digits).min(MAX_COUNTRIES), 10_u32.pow(digits) - 1);
        assert_eq!(read(instance.to_string()), Ok(instance));
    }
    let last = MAX_COUNTRIES - 1;
    let widest = problem(MAX_COUNTRIES, &[(last, last, MAX_FARE); 200], &[(last, 1000); 2]);
    let widest = Instance::from_problem(&widest).unwrap();
    assert_eq!(read(widest.to_string()), Ok(widest));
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
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let variants: [(&str, Vec<u8>); 16] = [
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("a byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("unmarked UTF-16LE", utf16(&text, u16::to_le_bytes)),
        ("unmarked UTF-16BE", utf16(&text, u16::to_be_bytes)),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("narrow no-break spaces", text.replace(' ', "\u{202f} ").into()),
        ("Windows-1252 spaces", text.bytes().map(|b| if b == b' ' { 0xa0 } else { b }).collect()),
        ("blank lines", format!("\n\n{}", text.replace('\n', "  \n\n ")).into()),
        ("one line", text.replace('\n', " ").into()),
        ("no final newline", text.trim_end().into()),
        ("leading zeros", text.replace(' ', " 0000000").into()),
        ("many leading zeros", text.replace(' ', " 00000000000000000000").into()),
    ];
    for (name, bytes) in variants {
        assert!(read(bytes) == Ok(instance.clone()), "{name}");
    }
}

#[test]
fn a_fault_is_named_with_its_line_and_field() {
    let whole = "expected a whole number from";
    let cases = [
        ("", "line 1: found the end of the input, expected number of countries n".to_string()),
        ("3 1\n0 1", "line 2: found the end of the input, expected free flights k".into()),
        ("0 1", "line 1: number of countries n is 0, expected 1 to 100000000".into()),
        ("3 100000001", "line 1: number of flights m is 100000001, expected 0 to 100000000".into()),
        ("3 1\n3 1 0", "line 2: home a is 3, expected 0 to 2".into()),
        ("3 1\n0 3 0", "line 2: home b is 3, expected 0 to 2".into()),
        ("3 1\n0 1 1001", "line 2: free flights k is 1001, expected 0 to 1000".into()),
        ("3 1\n0 1 0\n3 1 1", "line 3: origin u of flight 1 is 3, expected 0 to 2".into()),
        ("3 1\n0 1 -1", format!("line 2: free flights k is \"-1\", {whole} 0 to 1000")),
        (
            "3 1\n0 1 \x1b[2J",
            format!("line 2: free flights k is \"\\u{{1b}}[2J\", {whole} 0 to 1000"),
        ),
        (
            "3 1\n0 1 1\u{200b}",
            format!("line 2: free flights k is \"1\\u{{200b}}\", {whole} 0 to 1000"),
        ),
        ("3 1\n0 1 1à", format!("line 2: free flights k is \"1à\", {whole} 0 to 1000")),
        (
            "3 2\n0 1 0\n0 1 5\n",
            "line 4: found the end of the input, expected origin u of flight 2: \
             number of flights m is 2"
                .into(),
        ),
        (
            "3 100000000\n0 1 0\n0 1",
            "line 3: found the end of the input, expected cost w of flight 1: \
             number of flights m is 100000000"
                .into(),
        ),
        (
            "3 1\n0 1 0\n0 1 5\n1 2 5\n",
            "line 4: found \"1\" after the last flight, expected the end of the input: \
             number of flights m is 1"
                .into(),
        ),
    ];
    for (text, message) in cases {
        assert_eq!(read(text), Err(message));
    }
}

/// The shortcut reads most of a long file, and must stop short of every kind of fault.
#[test]
fn a_fault_deep_in_a_file_is_found_at_its_line() {
    let faults = [
        ("900 1 1", "origin u", "900, expected 0 to 899"),
        ("1 900 1", "destination v", "900, expected 0 to 899"),
        ("1 1 1000000001", "cost w", "1000000001, expected 0 to 1000000000"),
        ("1 1 4294967297", "cost w", "\"4294967297\", expected a whole"),
        ("1 1 10000000000000001", "cost w", "\"10000000000000001\", expected a whole"),
        ("1 1 -5", "cost w", "\"-5\", expected a whole"),
        ("1 1 5.0", "cost w", "\"5.0\", expected a whole"),
        ("1 1 5:", "cost w", "\"5:\", expected a whole"),
        ("1 /1 5", "destination v", "\"/1\", expected a whole"),
        ("1 1\x085 5", "destination v", "\"1\\u{8}5\", expected a whole"),
        ("1 1\x0e5 5", "destination v", "\"1\\u{e}5\", expected a whole"),
    ];
    let text = sample(900, 1000).to_string();
    for (newline, line) in ["\n", "\r\n", "\r"].into_iter().cycle().zip((3..500).step_by(23)) {
        for (fault, field, found) in faults {
            let mut lines: Vec<&str> = text.lines().collect();
            lines[line - 1] = fault;
            let message = read(lines.join(newline)).unwrap_err();
            let expected = format!("line {line}: {field} of flight {} is {found}", line - 2);
            assert!(message.starts_with(&expected), "{message}");
        }
    }
}

#[test]
fn flights_past_the_promised_number_are_refused_however_many() {
    let text = sample(900, 1000).to_string().replacen("500", "300", 1);
    assert!(read(text).unwrap_err().starts_with("line 303: found "));
}

#[test]
fn blank_lines_are_counted() {
    assert!(read("\n".repeat(1000) + "x").unwrap_err().starts_with("line 1001: "));
}

#[test]
fn an_endless_word_is_refused_at_once() {
    for byte in [b'0', b'7', b'x'] {
        let message = contest::read(io::repeat(byte)).unwrap_err().to_string();
        let start = char::from(byte).to_string().repeat(40);
        assert!(message.starts_with(&format!("line 1: number of countries n is \"{start}...\"")));
    }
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
    let plain = problem(3, &[(0, 1, 1)], &[(2, 4), (1, 4)]);
    let instance = Instance::from_problem(&plain).unwrap();
    assert_eq!((instance.homes(), instance.free_flights()), ([2, 1], 4));
    assert_eq!(Instance::from_problem(&plain.with_max_stops(Some(1))), None);
    assert_eq!(Instance::from_problem(&problem(3, &[], &[(2, 4), (1, 3)])), None);
    assert_eq!(Instance::from_problem(&problem(3, &[], &[(2, 4)])), None);
}
