//! Tests that a long input reads the same on any number of threads, and fails in the same words.

use std::fmt::Write;
use std::io::{self, Read};
use std::num::NonZero;

use kticket::format::contest::{self, Instance};
use kticket::plan::table::{self, Options};

use crate::support::assert_starts_with;

const MEBIBYTE: usize = 1 << 20;
const BROKEN_PIPE: &str = "the pipe broke";

/// An input that gives a limited number of bytes at a time.
struct Pipe<'a> {
    bytes: &'a [u8],
    max_piece: usize,
    breaks_at_end: bool,
    /// The most bytes that the reader has asked for at once.
    largest_request: usize,
}

impl<'a> Pipe<'a> {
    /// Returns a pipe that ends normally after `bytes`.
    fn new(bytes: &'a (impl AsRef<[u8]> + ?Sized), max_piece: usize) -> Self {
        Pipe { bytes: bytes.as_ref(), max_piece, breaks_at_end: false, largest_request: 0 }
    }

    /// Returns a pipe that gives an error after `bytes`, in place of the end of the input.
    fn breaking(bytes: &'a (impl AsRef<[u8]> + ?Sized), max_piece: usize) -> Self {
        Pipe { breaks_at_end: true, ..Pipe::new(bytes, max_piece) }
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.largest_request = self.largest_request.max(buffer.len());
        let length = buffer.len().min(self.max_piece);
        let count = self.bytes.read(&mut buffer[..length])?;
        if count == 0 && self.breaks_at_end {
            return Err(io::Error::other(BROKEN_PIPE));
        }
        Ok(count)
    }
}

/// Returns the 160,000 lines of flights of a large instance.
fn many_flights() -> String {
    let mut lines = String::new();
    for index in 0..160_000_u32 {
        let from = index % 9973;
        let to = index * 7 % 9973;
        let fare = index.wrapping_mul(40_503) % 1001;
        writeln!(lines, "{from} {to} {fare}").unwrap();
    }
    lines
}

fn large_instance(flights: &str) -> String {
    format!("9973 160000\n0 1 2\n{flights}")
}

/// Reads an instance on two threads, or on three if the size of the pipe's pieces is odd.
fn read_instance(mut pipe: Pipe<'_>) -> Result<Instance, String> {
    let threads = NonZero::new(2 + pipe.max_piece % 2);
    let result = contest::read_with_threads(&mut pipe, threads);
    assert!(pipe.largest_request > 32 << 10, "only the pieces for threads are so large");
    result.map_err(|error| error.to_string())
}

/// Returns the error for an instance that must be refused.
#[track_caller]
fn instance_error(pipe: Pipe<'_>) -> String {
    let Err(message) = read_instance(pipe) else { panic!("the instance was accepted") };
    message
}

#[test]
fn a_large_instance_reads_the_same_on_several_threads() {
    let text = large_instance(&many_flights());
    let expected = contest::read(text.as_bytes()).unwrap();
    for newline in ["\n", "\r\n", "\r", " ", "\u{a0}\n"] {
        let variant = text.replace('\n', newline);
        assert!(read_instance(Pipe::new(&variant, 50_001)).unwrap() == expected, "{newline:?}");
    }
    let one_number_per_line = text.replace(' ', "\n");
    assert!(read_instance(Pipe::new(&one_number_per_line, MEBIBYTE)).unwrap() == expected);
}

#[test]
fn a_fault_late_in_a_large_instance_is_found_on_several_threads() {
    let flights = many_flights();
    let text = large_instance(&flights);
    assert_eq!(instance_error(Pipe::breaking(&text, 4000)), BROKEN_PIPE);

    let three_quarters = &text[..text.len() * 3 / 4];
    let (before, after) = text.split_at(three_quarters.rfind('\n').unwrap() + 1);
    let line = before.lines().count() + 1;

    // The pipe breaks too, but the fault that comes first is the one to report.
    let with_bad_flight = format!("{before}1 9973 5\n{after}");
    for (newline, max_piece) in [("\n", MEBIBYTE), ("\r\n", 999), ("\r", 4000)] {
        let variant = with_bad_flight.replace('\n', newline);
        let message = instance_error(Pipe::breaking(&variant, max_piece));
        assert_starts_with(&message, &format!("line {line}: destination v of flight"));
    }

    let too_long = instance_error(Pipe::new(&format!("{text}{flights}"), MEBIBYTE));
    assert_starts_with(&too_long, "line 160003: found \"0\" after the last flight");
    let too_short = instance_error(Pipe::new(before, MEBIBYTE));
    assert_starts_with(&too_short, &format!("line {line}: found"));
}

/// The row that the reader kept for a flight.
#[derive(Debug, PartialEq)]
struct KeptRow {
    number: u64,
    cells: Vec<String>,
}

/// Returns a table of 30,000 fares from 23 places to 19 others. `last_cell` gives the text that
/// ends the row of each fare.
fn long_table(last_cell: impl Fn(u32) -> String) -> String {
    let mut text = String::from("from,to,fare,carrier\n");
    for index in 0..30_000_u32 {
        let from = index % 23;
        let to = index % 19;
        let fare = 100_000 - index.wrapping_mul(40_503) % 70_001;
        writeln!(text, "Zürich {from},Place {to},{fare},{}", last_cell(index)).unwrap();
    }
    text
}

/// Reads the cheapest fares on up to `threads` threads, and returns the row of each flight.
fn read_table(pipe: Pipe<'_>, threads: usize) -> Result<Vec<KeptRow>, String> {
    let options = Options::default().with_thread_limit(NonZero::new(threads));
    let table = table::read_cheapest(pipe, &options).map_err(|error| error.to_string())?;
    let mut rows = Vec::new();
    for flight in 0..table.network().flights().len() {
        let booking = table.booking(flight).unwrap();
        let cells = booking.cells().map(String::from).collect();
        rows.push(KeptRow { number: booking.row(), cells });
    }
    Ok(rows)
}

/// Asserts that threads change neither the flights of a table of `row_count` rows, nor the error
/// for a faulty row that is added at its end.
fn assert_threads_change_nothing(text: &str, row_count: u32) {
    const PIECE: usize = 9999;
    let on_one_thread = read_table(Pipe::new(text, PIECE), 1);
    assert_eq!(on_one_thread.as_ref().map(Vec::len), Ok(23 * 19));
    assert!(read_table(Pipe::new(text, PIECE), 2) == on_one_thread);
    let with_crlf = text.trim_end().replace('\n', "\r\n");
    assert!(read_table(Pipe::new(&with_crlf, PIECE), 3) == on_one_thread);
    assert_eq!(read_table(Pipe::breaking(text, PIECE), 2), Err(BROKEN_PIPE.into()));

    let faulty_endings: [&[u8]; 5] =
        [b"A,B,-5\nA,B,5", b"A,B,\"5\nA,B,5", b"A,,5", b"A,B,5,x,y", b"A,\xfc,5\n"];
    let faulty_row = format!("row {}", row_count + 1);
    for ending in faulty_endings {
        let faulty = [text.as_bytes(), ending].concat();
        let message = read_table(Pipe::new(&faulty, PIECE), 2).unwrap_err();
        assert_eq!(read_table(Pipe::new(&faulty, PIECE), 1), Err(message.clone()));
        assert!(message.contains(&faulty_row) || message.contains("UTF-8"), "{message}");
    }
}

#[test]
fn a_long_table_with_blank_lines_and_comments() {
    let text = long_table(|index| match index % 1000 {
        0 => "\n\n# a \"comment".into(),
        _ => "Air".into(),
    });
    assert_threads_change_nothing(&text, 30_061);
}

/// The lines inside the quoted cells look like rows, so a thread must not start to read there.
#[test]
fn a_long_table_with_line_breaks_in_its_cells() {
    let text = long_table(|index| match index {
        20_000 => format!("\"{}\"", "A,B,1,x\n".repeat(30_000)),
        _ => "\"A\nA,B,1,\"\"\"".into(),
    });
    assert_threads_change_nothing(&text, 30_001);
}
