//! Reads the contest format as people save it, as a stream.

use std::io::{self, Read};
use std::num::NonZero;

use super::Instance;
use super::fast_path::{LONGEST_WORD, STRIP, Shortcut};
use super::field::Field;
use super::lines::Lines;
use super::piece::{Piece, highest_fare, read_some};
use crate::buffer::Buffer;
use crate::format::text::{quoted, unmarked};
use crate::limits::{MAX_COUNTRIES, MAX_FARE, MAX_FLIGHTS, MAX_FREE_FLIGHTS};
use crate::{Error, Flight, Network, parallel};

const CHUNK_BYTES: usize = 32 << 10;

/// Fewer flights than this are read sooner than a thread starts.
const LEAST_SHARED_FLIGHTS: usize = 150_000;

/// If there is no room for the flights that the header promises, room starts here and grows with
/// those that come.
const FIRST_ROOM: usize = 1 << 17;
const ROOM_GROWTH: usize = 8;

/// Why an input could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The input itself failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The text is not an instance.
    #[error("line {line}: {message}")]
    Text {
        /// The line at fault, counted from 1.
        line: u64,
        /// The field, what was found there and what was expected.
        message: String,
    },
    /// The flights do not fit in memory.
    #[error(transparent)]
    Memory(Error),
}

/// Reads an instance within kticket's own [limits](crate::limits), which are wider than the
/// contest's.
///
/// The text may be UTF-8 or UTF-16, with or without a byte-order mark. Any run of white space
/// separates numbers, no-break spaces included.
///
/// ```
/// use kticket::format::contest;
///
/// let instance = contest::read("3 1\r\n0 1 0\r\n0 2 7".as_bytes())?;
/// assert_eq!(instance.to_string(), "3 1\n0 1 0\n0 2 7\n");
///
/// let error = contest::read("3 1\n0 1 0\n0 3 7\n".as_bytes()).unwrap_err();
/// assert_eq!(error.to_string(), "line 3: destination v of flight 1 is 3, expected 0 to 2");
/// # Ok::<(), contest::ReadError>(())
/// ```
///
/// # Errors
///
/// At the first word that is not a number in range, or if there are too few or too many.
pub fn read(input: impl Read) -> Result<Instance, ReadError> {
    read_with_threads(input, NonZero::<usize>::MIN)
}

/// As [`read`], but a large instance is read on up to `threads` threads. `None` is one for each core.
pub fn read_with_threads(
    input: impl Read,
    threads: impl Into<Option<NonZero<usize>>>,
) -> Result<Instance, ReadError> {
    read_stream(&mut unmarked(input)?, threads.into())
}

fn read_stream(input: &mut dyn Read, limit: Option<NonZero<usize>>) -> Result<Instance, ReadError> {
    let mut reader = Reader::new();
    let mut lines = Lines::new();
    let mut chunk: Vec<u8> = vec![0; CHUNK_BYTES];
    loop {
        let length = read_some(input, &mut chunk)?;
        if length == 0 {
            break;
        }
        reader.feed_lines(&chunk[..length], &mut lines)?;
        if reader.flights_left() >= LEAST_SHARED_FLIGHTS && limit != Some(NonZero::<usize>::MIN) {
            let threads = parallel::threads_for(reader.flights_left(), LEAST_SHARED_FLIGHTS, limit);
            read_shared(input, threads, &mut reader, &mut lines)?;
            break;
        }
    }
    reader.finish().map_err(|fault| fault.at(lines.current))
}

/// Reads the rest of the input. Any thread may take the shortcut through a piece, in the hope that
/// it starts with a flight. `reader` gets all that is left, so it finds the same errors as ever.
fn read_shared(
    input: &mut dyn Read,
    threads: usize,
    reader: &mut Reader,
    lines: &mut Lines,
) -> Result<(), ReadError> {
    let (countries, mut rest) = (reader.header[0], Vec::<u8>::new());
    let fill = |piece: &mut Piece| Ok(piece.fill(input, &mut rest)?);
    parallel::stream(
        threads,
        || Piece::new().map_err(ReadError::Memory),
        fill,
        |piece| piece.parse(countries),
        |piece| {
            let (flights, unparsed) = piece.parsed();
            let is_at_flight = reader.word.is_empty() && reader.flight.is_empty();
            if !is_at_flight || flights.is_empty() || flights.len() > reader.flights_left() {
                return reader.feed_lines(piece.text(), lines);
            }
            reader.append(flights, piece.highest_fare).map_err(ReadError::Memory)?;
            lines.skip(piece.text()[0], &piece.lines);
            reader.feed_lines(unparsed, lines)
        },
    )
}

/// A [`ReadError`] that is still without its line.
enum Fault {
    Text(String),
    Memory(Error),
}

impl Fault {
    fn at(self, line: u64) -> ReadError {
        match self {
            Fault::Text(message) => ReadError::Text { line, message },
            Fault::Memory(error) => ReadError::Memory(error),
        }
    }
}

/// Everything read so far.
struct Reader {
    /// The word being read, which may span chunks.
    word: Vec<u8>,
    /// `n m a b k`, as far as it has come.
    header: Vec<u32>,
    /// `u v w` of the flight being read.
    flight: Vec<u32>,
    flights: Buffer<Flight>,
    flights_read: usize,
    highest_fare: u32,
    shortcut: Shortcut,
}

impl Reader {
    fn new() -> Self {
        let (flights, shortcut) = (Buffer::default(), Shortcut::new());
        Reader {
            word: vec![],
            header: vec![],
            flight: vec![],
            flights,
            flights_read: 0,
            highest_fare: 0,
            shortcut,
        }
    }

    /// Takes the next chunk, which `lines` then counts.
    fn feed_lines(&mut self, text: &[u8], lines: &mut Lines) -> Result<(), ReadError> {
        let fed = self.feed(text);
        lines.pass(&text[..fed.as_ref().map_or_else(|(offset, _)| *offset, |()| text.len())]);
        fed.map_err(|(_, fault)| fault.at(lines.current))
    }

    /// Takes the next chunk. An error comes with the offset at which it showed.
    fn feed(&mut self, text: &[u8]) -> Result<(), (usize, Fault)> {
        // Where the shortcut stops, a whole strip is read without it. Otherwise it could scan the
        // same strip again for each flight.
        let (mut offset, mut declined) = (0, 0);
        loop {
            offset += self.take_plain_run(&text[offset..]);
            let Some(&byte) = text.get(offset) else { return Ok(()) };
            let word_ended = self.take_byte(byte).map_err(|fault| (offset, fault))?;
            offset += 1;
            if word_ended && self.flight.is_empty() && offset >= declined && self.flights_read > 0 {
                let room = &mut self.flights[self.flights_read..];
                let (bytes, flights) = self.shortcut.read(&text[offset..], self.header[0], room);
                self.highest_fare = self.highest_fare.max(highest_fare(&room[..flights]));
                self.flights_read += flights;
                offset += bytes;
                declined = offset + STRIP;
            }
        }
    }

    /// Takes the bytes at the start of `text` that cannot end a word: spaces before one, and then
    /// digits. Returns how many there are.
    fn take_plain_run(&mut self, text: &[u8]) -> usize {
        let spaces =
            if self.word.is_empty() { text.len() - text.trim_ascii_start().len() } else { 0 };
        let rest = text[spaces..].iter().take(LONGEST_WORD - self.word.len());
        let before = self.word.len();
        self.word.extend(rest.take_while(|byte| byte.is_ascii_digit()));
        spaces + self.word.len() - before
    }

    /// Returns whether `byte` ended a word.
    fn take_byte(&mut self, byte: u8) -> Result<bool, Fault> {
        self.word.push(byte);
        match before_space(&self.word) {
            Some(length) => {
                self.word.truncate(length);
                self.take_word()
            }
            None if self.word.len() > LONGEST_WORD => Err(Fault::Text(self.unexpected_word())),
            None => Ok(false),
        }
    }

    /// Returns whether there was a word to take.
    #[inline(always)]
    fn take_word(&mut self) -> Result<bool, Fault> {
        if self.word.is_empty() {
            return Ok(false);
        }
        let accepted = self.next_field().zip(number(&self.word)).filter(|&(field, number)| {
            let (min, max) = self.range(field);
            (min..=max).contains(&number)
        });
        let (_, number) = accepted.ok_or_else(|| Fault::Text(self.unexpected_word()))?;
        self.word.clear();
        if self.header.len() < Field::HEADER.len() {
            self.header.push(number);
            return Ok(true);
        }
        self.flight.push(number);
        if let [from, to, fare] = self.flight[..] {
            self.flight.clear();
            self.append(&[Flight::new(from, to, fare)], fare).map_err(Fault::Memory)?;
        }
        Ok(true)
    }

    /// Never makes room for more than m flights, so a full buffer stops the shortcut in time.
    #[inline(always)]
    fn append(&mut self, flights: &[Flight], highest_fare: u32) -> Result<(), Error> {
        let (start, end) = (self.flights_read, self.flights_read + flights.len());
        if end > self.flights.len() {
            // Room takes no memory until it is used.
            let least = (end * ROOM_GROWTH).max(FIRST_ROOM).min(self.flights_promised());
            let mut room: Buffer<Flight> =
                Buffer::untouched(self.flights_promised()).or_else(|_| Buffer::untouched(least))?;
            room[..start].copy_from_slice(&self.flights[..start]);
            self.flights = room;
        }
        self.flights[start..end].copy_from_slice(flights);
        (self.flights_read, self.highest_fare) = (end, self.highest_fare.max(highest_fare));
        Ok(())
    }

    /// How many are still to come, or none before the header ends.
    fn flights_left(&self) -> usize {
        if self.header.len() < Field::HEADER.len() {
            return 0;
        }
        self.flights_promised() - self.flights_read
    }

    fn flights_promised(&self) -> usize {
        self.header[1] as usize
    }

    /// `None` once the instance is complete.
    fn next_field(&self) -> Option<Field> {
        Field::HEADER.get(self.header.len()).copied().or_else(|| {
            (self.flights_read < self.flights_promised()).then(|| Field::FLIGHT[self.flight.len()])
        })
    }

    fn range(&self, field: Field) -> (u32, u32) {
        match field {
            Field::Countries => (1, MAX_COUNTRIES),
            Field::Flights => (0, MAX_FLIGHTS),
            Field::FreeFlights => (0, MAX_FREE_FLIGHTS),
            Field::Cost => (0, MAX_FARE),
            Field::FirstHome | Field::SecondHome | Field::From | Field::To => {
                (0, self.header[0] - 1)
            }
        }
    }

    fn name(&self, field: Field) -> String {
        if Field::FLIGHT.contains(&field) {
            format!("{field} of flight {}", self.flights_read + 1)
        } else {
            field.to_string()
        }
    }

    #[cold]
    fn unexpected_word(&self) -> String {
        let word = String::from_utf8_lossy(&self.word);
        let Some(field) = self.next_field() else {
            return format!(
                "found {} after the last flight, expected the end of the input: {} is {}",
                quoted(&word),
                Field::Flights,
                self.flights_promised()
            );
        };
        let (name, (min, max)) = (self.name(field), self.range(field));
        match number(&self.word) {
            Some(number) if self.word.len() <= LONGEST_WORD => {
                format!("{name} is {number}, expected {min} to {max}")
            }
            _ => {
                format!("{name} is {}, expected a whole number from {min} to {max}", quoted(&word))
            }
        }
    }

    fn finish(mut self) -> Result<Instance, Fault> {
        self.take_word()?;
        let missing = self.next_field().map(|field| self.name(field));
        match (missing, &self.header[..]) {
            (None, &[countries, _, a, b, k]) => {
                let network = Network::from_checked(countries, self.flights, self.highest_fare);
                Instance::new(network, [a, b], k).map_err(|error| Fault::Text(error.to_string()))
            }
            (missing, header) => {
                let promise = match header {
                    [_, m, _, _, _] => format!(": {} is {m}", Field::Flights),
                    _ => String::new(),
                };
                let missing = missing.unwrap_or_default();
                Err(Fault::Text(format!("found the end of the input, expected {missing}{promise}")))
            }
        }
    }
}

/// The value of a word that is all digits and fits.
fn number(word: &[u8]) -> Option<u32> {
    word.iter().try_fold(0_u32, |value, &byte| {
        value.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)?)
    })
}

/// If `word` ends in white space, its length without it.
fn before_space(word: &[u8]) -> Option<usize> {
    match word {
        [rest @ .., b' ' | b'\t'..=b'\r'] | [rest @ .., 0xc2, 0xa0] => Some(rest.len()),
        // A no-break space as Windows-1252 writes it.
        [rest @ .., 0xa0] if rest.is_ascii() => Some(rest.len()),
        [.., 0x80..=0xbf] => {
            let last = word.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty())?;
            let character = last.valid().chars().next_back()?;
            character.is_whitespace().then(|| word.len() - character.len_utf8())
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_that_the_shortcut_declines_is_scanned_about_once() {
        let usual = "1 2 3\n".repeat(20);
        for odd in ["0000000000000001 2 3\n", "1\u{a0}2 3\n", &format!("1 2{:2100}3\n", "")] {
            for flights in [odd.repeat(2100), format!("{usual}{odd}").repeat(100)] {
                let (text, mut reader) = (format!("3 2100 0 1 0\n{flights}"), Reader::new());
                assert!(reader.feed(text.as_bytes()).is_ok() && reader.flights_read == 2100);
                assert!(reader.flights.iter().all(|&flight| flight == Flight::new(1, 2, 3)));
                let scanned = reader.shortcut.scanned;
                assert!((1..3 * text.len()).contains(&scanned), "{odd:?}: {scanned}");
            }
        }
    }
}
