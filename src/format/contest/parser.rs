//! Parses the contest format, from text that arrives in chunks.
//!
//! The parser's slow path reads a word at a time, where a word is whatever stands between two runs
//! of white space. It accepts every kind of white space, and reports every error. After reading a
//! flight, the slow path hands the text to the [`FastPath`], which reads only ASCII digits and
//! white space. The slow path takes over again wherever the fast path stops.
//!
//! A *chunk* is any part of the input. A [`Piece`] is a part on which the fast path has already
//! run, so that several threads can share the work.

use std::ops::RangeInclusive;

use super::Instance;
use super::error::{ParseError, ReadError};
use super::fast_path::{FastPath, STRIP_BYTES, highest_fare};
use super::field::Field;
use super::flights::FlightList;
use super::lines::LineCounter;
use super::piece::Piece;
use super::word::{MAX_WORD_BYTES, length_before_space, parse_number};
use crate::Flight;
use crate::format::text::quoted;
use crate::limits::{MAX_COUNTRIES, MAX_FARE, MAX_FLIGHTS, MAX_FREE_FLIGHTS};

/// An error, and the offset in its chunk of the byte that revealed it.
struct ErrorInChunk {
    offset: usize,
    error: ParseError,
}

/// A parser of one instance, which holds the values that it has read so far.
pub(super) struct Parser {
    /// The bytes of the word being read, which may span chunks.
    word: Vec<u8>,
    /// The values of [`Field::HEADER`] that have been read.
    header: Vec<u32>,
    /// The values of [`Field::FLIGHT`] that have been read for the current flight.
    partial_flight: Vec<u32>,
    flights: FlightList,
    lines: LineCounter,
    fast_path: FastPath,
}

impl Parser {
    pub(super) fn new() -> Self {
        Parser {
            word: Vec::new(),
            header: Vec::new(),
            partial_flight: Vec::new(),
            flights: FlightList::default(),
            lines: LineCounter::new(),
            fast_path: FastPath::new(),
        }
    }

    /// Parses the next chunk of the input, which may start or end inside a word.
    pub(super) fn feed(&mut self, chunk: &[u8]) -> Result<(), ReadError> {
        if let Err(ErrorInChunk { offset, error }) = self.parse_chunk(chunk) {
            self.lines.advance(&chunk[..offset]);
            return Err(error.at_line(self.lines.current_line()));
        }
        self.lines.advance(chunk);
        Ok(())
    }

    /// Takes the next piece of the input, on which the fast path has already run.
    ///
    /// The fast path assumed that the piece starts between two flights. The flights that it found
    /// are used only if that is true, and if they do not exceed the header's number of flights.
    /// Otherwise the whole piece is parsed again.
    pub(super) fn feed_piece(&mut self, piece: &Piece) -> Result<(), ReadError> {
        let flights = piece.flights();
        let is_between_flights = self.word.is_empty() && self.partial_flight.is_empty();
        if !is_between_flights || flights.is_empty() || flights.len() > self.flights_left() {
            return self.feed(piece.text());
        }
        let promised = self.flights_promised();
        self.flights.append(flights, piece.highest_fare(), promised).map_err(ReadError::Memory)?;
        self.lines.advance_counted(piece.text()[0], piece.parsed_lines());
        self.feed(piece.unparsed_text())
    }

    /// Ends the input, and returns the instance if it is complete.
    pub(super) fn finish(mut self) -> Result<Instance, ReadError> {
        let line = self.lines.current_line();
        self.end_word().map_err(|error| error.at_line(line))?;
        if let Some(missing) = self.next_field() {
            return Err(ReadError::Text { line, message: self.early_end_message(missing) });
        }

        let homes = [self.header_value(Field::FirstHome), self.header_value(Field::SecondHome)];
        let free_flights = self.header_value(Field::FreeFlights);
        let countries = self.countries();
        let network = self.flights.into_network(countries);
        Instance::new(network, homes, free_flights)
            .map_err(|error| ReadError::Text { line, message: error.to_string() })
    }

    /// Returns the number of countries, which must have been read.
    pub(super) fn countries(&self) -> u32 {
        self.header_value(Field::Countries)
    }

    /// Returns the number of flights still to come, or 0 if the header is not yet complete.
    pub(super) fn flights_left(&self) -> usize {
        if !self.has_header() {
            return 0;
        }
        self.flights_promised() - self.flights.len()
    }

    fn parse_chunk(&mut self, chunk: &[u8]) -> Result<(), ErrorInChunk> {
        let mut offset = 0;
        // The fast path scans `STRIP_BYTES` at a time. After it stops, the slow path reads that
        // many bytes before the fast path is tried again. Otherwise the fast path could scan the
        // same bytes once for each flight.
        let mut retry_offset = 0;
        loop {
            offset += self.take_spaces_and_digits(&chunk[offset..]);
            let Some(&byte) = chunk.get(offset) else { return Ok(()) };
            let word_ended =
                self.take_byte(byte).map_err(|error| ErrorInChunk { offset, error })?;
            offset += 1;

            let flight_ended = word_ended && self.partial_flight.is_empty();
            if flight_ended && offset >= retry_offset && !self.flights.is_empty() {
                offset += self.run_fast_path(&chunk[offset..]);
                retry_offset = offset + STRIP_BYTES;
            }
        }
    }

    /// Reads as many flights from `text` as the fast path can. Returns the number of bytes read.
    #[inline(always)]
    fn run_fast_path(&mut self, text: &[u8]) -> usize {
        let countries = self.countries();
        let room = self.flights.spare_room();
        let progress = self.fast_path.read(text, countries, room);
        let highest = highest_fare(&room[..progress.flights]);
        self.flights.mark_filled(progress.flights, highest);
        progress.bytes
    }

    /// Takes the bytes at the start of `text` that cannot end a word, and returns their number.
    ///
    /// Those bytes are any ASCII white space before a word starts, and then digits. They make up
    /// most of the input, and need none of the checks of [`Self::take_byte`].
    fn take_spaces_and_digits(&mut self, text: &[u8]) -> usize {
        let after_spaces = if self.word.is_empty() { text.trim_ascii_start() } else { text };
        let space_count = text.len() - after_spaces.len();

        let old_length = self.word.len();
        let bytes_that_fit = after_spaces.iter().take(MAX_WORD_BYTES - old_length);
        self.word.extend(bytes_that_fit.take_while(|byte| byte.is_ascii_digit()));
        let digit_count = self.word.len() - old_length;
        space_count + digit_count
    }

    /// Takes one byte of any kind, and returns whether it ended a word.
    ///
    /// A white space character may have several bytes. So every byte is first added to the word,
    /// and the character is removed again once it is complete.
    fn take_byte(&mut self, byte: u8) -> Result<bool, ParseError> {
        self.word.push(byte);
        if let Some(length) = length_before_space(&self.word) {
            self.word.truncate(length);
            return self.end_word();
        }
        if self.word.len() > MAX_WORD_BYTES {
            return Err(self.bad_word_error());
        }
        Ok(false)
    }

    /// Stores the current word as the value of the next field. Returns whether there was a word.
    #[inline(always)]
    fn end_word(&mut self) -> Result<bool, ParseError> {
        if self.word.is_empty() {
            return Ok(false);
        }
        let Some(value) = self.word_as_next_field() else {
            return Err(self.bad_word_error());
        };
        self.word.clear();

        if !self.has_header() {
            self.header.push(value);
            return Ok(true);
        }
        self.partial_flight.push(value);
        if let [from, to, fare] = self.partial_flight[..] {
            self.partial_flight.clear();
            let flight = Flight::new(from, to, fare);
            let promised = self.flights_promised();
            self.flights.append(&[flight], fare, promised).map_err(ParseError::Memory)?;
        }
        Ok(true)
    }

    /// Returns the value of the current word, if the next field may have that value.
    #[inline(always)]
    fn word_as_next_field(&self) -> Option<u32> {
        let field = self.next_field()?;
        let value = parse_number(&self.word)?;
        if self.allowed_range(field).contains(&value) { Some(value) } else { None }
    }

    fn has_header(&self) -> bool {
        self.header.len() == Field::HEADER.len()
    }

    /// Returns the value of a field of the header, which must have been read.
    fn header_value(&self, field: Field) -> u32 {
        self.header[field as usize]
    }

    /// Returns the number of flights that the header gives.
    fn flights_promised(&self) -> usize {
        self.header_value(Field::Flights) as usize
    }

    /// Returns the field that the next word is for, or `None` if the instance is complete.
    fn next_field(&self) -> Option<Field> {
        if let Some(&field) = Field::HEADER.get(self.header.len()) {
            return Some(field);
        }
        if self.flights.len() < self.flights_promised() {
            return Some(Field::FLIGHT[self.partial_flight.len()]);
        }
        None
    }

    fn allowed_range(&self, field: Field) -> RangeInclusive<u32> {
        match field {
            Field::Countries => 1..=MAX_COUNTRIES,
            Field::Flights => 0..=MAX_FLIGHTS,
            Field::FreeFlights => 0..=MAX_FREE_FLIGHTS,
            Field::Cost => 0..=MAX_FARE,
            Field::FirstHome | Field::SecondHome | Field::From | Field::To => {
                0..=self.countries() - 1
            }
        }
    }

    /// Returns the name of `field` for a message, with the current flight's number if it applies.
    fn field_name(&self, field: Field) -> String {
        if Field::FLIGHT.contains(&field) {
            format!("{field} of flight {}", self.flights.len() + 1)
        } else {
            field.to_string()
        }
    }

    /// Returns the error for a current word that cannot be the next field.
    #[cold]
    fn bad_word_error(&self) -> ParseError {
        let word = quoted(&String::from_utf8_lossy(&self.word));
        let Some(field) = self.next_field() else {
            return ParseError::Text(format!(
                "found {word} after the last flight, expected the end of the input: {} is {}",
                Field::Flights,
                self.flights_promised()
            ));
        };

        let name = self.field_name(field);
        let (min, max) = self.allowed_range(field).into_inner();
        let message = match parse_number(&self.word) {
            Some(number) if self.word.len() <= MAX_WORD_BYTES => {
                format!("{name} is {number}, expected {min} to {max}")
            }
            _ => format!("{name} is {word}, expected a whole number from {min} to {max}"),
        };
        ParseError::Text(message)
    }

    /// Returns the message for an input that ends before the field `missing`.
    fn early_end_message(&self, missing: Field) -> String {
        let message = format!("found the end of the input, expected {}", self.field_name(missing));
        if !self.has_header() {
            return message;
        }
        format!("{message}: {} is {}", Field::Flights, self.flights_promised())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_the_fast_path_declines_is_scanned_about_once() {
        let usual_lines = "1 2 3\n".repeat(20);
        let leading_zeros = "0000000000000001 2 3\n";
        let no_break_space = "1\u{a0}2 3\n";
        let longer_than_a_strip = format!("1 2{:2100}3\n", "");

        for odd_line in [leading_zeros, no_break_space, &longer_than_a_strip] {
            let all_odd = odd_line.repeat(2100);
            let some_odd = format!("{usual_lines}{odd_line}").repeat(100);
            for flights in [all_odd, some_odd] {
                let text = format!("3 2100 0 1 0\n{flights}");
                let mut parser = Parser::new();
                parser.feed(text.as_bytes()).unwrap();
                assert_eq!(parser.flights.len(), 2100);

                let scanned = parser.fast_path.bytes_scanned;
                assert!((1..3 * text.len()).contains(&scanned), "{odd_line:?}: {scanned}");
                let instance = parser.finish().unwrap();
                assert!(instance.network().flights() == [Flight::new(1, 2, 3); 2100]);
            }
        }
    }
}
