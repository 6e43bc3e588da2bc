//! Checks a file against the contest's exact limits and layout, as a problem setter must.

use std::io::{BufReader, Bytes, Read};
use std::ops::RangeInclusive;

use super::error::ReadError;
use super::field::Field;
use crate::format::text::quoted;
use crate::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};

/// The most bytes of a word that are read. A word of this length is refused whatever follows.
const MAX_WORD_BYTES: usize = 64;

/// Checks that `input` is exactly what the contest allows.
///
/// The numbers must be within the contest's [limits](crate::limits::contest), and have no leading
/// zeros. Each record has a line of its own, with single spaces between its numbers. The last line
/// ends in a newline, and nothing follows it.
///
/// ```
/// use kticket::format::contest::validate;
///
/// assert!(validate("3 3\n0 1 0\n0 1 5\n1 2 5\n2 0 5\n".as_bytes()).is_ok());
///
/// let error = validate("3 3\n0 1 0\n0 1 0\n".as_bytes()).unwrap_err();
/// assert_eq!(error.to_string(), "line 3: cost w is 0, expected 1 to 1000");
/// ```
///
/// # Errors
///
/// Returns [`ReadError::Text`] for the first fault in the text, or [`ReadError::Io`] if `input`
/// fails.
pub fn validate(input: impl Read) -> Result<(), ReadError> {
    let mut reader = StrictReader { bytes: BufReader::new(input).bytes(), line: 1 };
    let countries = reader.read_field(Field::Countries, COUNTRIES, None)?;
    let flights = reader.read_field(Field::Flights, FLIGHTS, None)?;

    reader.read_two_countries(Field::FirstHome, Field::SecondHome, countries)?;
    reader.read_field(Field::FreeFlights, FREE_FLIGHTS, None)?;

    for _ in 0..flights {
        reader.read_two_countries(Field::From, Field::To, countries)?;
        reader.read_field(Field::Cost, FARE, None)?;
    }

    let extra_byte = reader.next_byte()?;
    if extra_byte.is_some() {
        return Err(reader.error(format!(
            "found {} after the last flight, expected the end of the input: {} is {flights}",
            describe(extra_byte),
            Field::Flights
        )));
    }
    Ok(())
}

/// A reader that accepts only the contest's exact layout.
struct StrictReader<R> {
    bytes: Bytes<BufReader<R>>,
    /// The line being read, counted from 1.
    line: u64,
}

/// A run of visible ASCII characters, which may be empty.
struct Word {
    text: String,
    /// The byte after the word, or `None` at the end of the input.
    next_byte: Option<u8>,
}

/// A field that has been read, and its value.
#[derive(Clone, Copy)]
struct FieldValue {
    field: Field,
    value: u32,
}

impl<R: Read> StrictReader<R> {
    /// Reads the fields `first` and `second`, which must name different countries.
    fn read_two_countries(
        &mut self,
        first: Field,
        second: Field,
        countries: u32,
    ) -> Result<(), ReadError> {
        let last_country = countries - 1;
        let value = self.read_field(first, 0..=last_country, None)?;
        self.read_field(second, 0..=last_country, Some(FieldValue { field: first, value }))?;
        Ok(())
    }

    /// Reads `field` and the separator after it, and returns the field's value.
    ///
    /// The value must be in `range`, and must not be the value of `different_from`.
    fn read_field(
        &mut self,
        field: Field,
        range: RangeInclusive<u32>,
        different_from: Option<FieldValue>,
    ) -> Result<u32, ReadError> {
        let word = self.read_word()?;
        let value = parse_value(&word, field, range, different_from)
            .map_err(|message| self.error(message))?;

        let separator = separator_after(field);
        if word.next_byte != Some(separator) {
            let found = describe(word.next_byte);
            let expected = describe(Some(separator));
            return Err(self.error(format!("found {found} after {field}, expected {expected}")));
        }
        if separator == b'\n' {
            self.line += 1;
        }
        Ok(value)
    }

    /// Reads a word and the byte after it.
    fn read_word(&mut self) -> Result<Word, ReadError> {
        let mut text = String::new();
        loop {
            match self.next_byte()? {
                Some(byte) if byte.is_ascii_graphic() && text.len() < MAX_WORD_BYTES => {
                    text.push(char::from(byte));
                }
                next_byte => return Ok(Word { text, next_byte }),
            }
        }
    }

    /// Reads one byte, or returns `None` at the end of the input.
    fn next_byte(&mut self) -> Result<Option<u8>, ReadError> {
        self.bytes.next().transpose().map_err(ReadError::Io)
    }

    /// Returns an error on the current line.
    fn error(&self, message: String) -> ReadError {
        ReadError::Text { line: self.line, message }
    }
}

/// Returns the value of `word`, or a message that says why `field` may not have it.
fn parse_value(
    word: &Word,
    field: Field,
    range: RangeInclusive<u32>,
    different_from: Option<FieldValue>,
) -> Result<u32, String> {
    let text = word.text.as_str();
    let min = range.start();
    let max = range.end();
    if text.is_empty() {
        let found = describe(word.next_byte);
        return Err(format!("found {found}, expected {field}, {min} to {max}"));
    }
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(format!("{field} is {}, expected {min} to {max}", quoted(text)));
    }
    if text.len() > 1 && text.starts_with('0') {
        return Err(format!("{field} is {text}, expected {min} to {max} with no leading zero"));
    }
    let value = match text.parse::<u32>() {
        Ok(value) if range.contains(&value) => value,
        _ => return Err(format!("{field} is {text}, expected {min} to {max}")),
    };
    if let Some(other) = different_from
        && other.value == value
    {
        return Err(format!(
            "{field} is {text}, expected {min} to {max} and different from {}",
            other.field
        ));
    }
    Ok(value)
}

/// Returns the byte that must follow `field`: a newline if it ends a record, and otherwise a space.
fn separator_after(field: Field) -> u8 {
    match field {
        Field::Flights | Field::FreeFlights | Field::Cost => b'\n',
        Field::Countries | Field::FirstHome | Field::SecondHome | Field::From | Field::To => b' ',
    }
}

/// Describes `byte` for a message. `None` stands for the end of the input.
fn describe(byte: Option<u8>) -> String {
    match byte {
        None => "the end of the input".into(),
        Some(b' ') => "a space".into(),
        Some(b'\t') => "a tab".into(),
        Some(b'\n') => "a newline".into(),
        Some(b'\r') => "a carriage return".into(),
        Some(byte) if byte.is_ascii_graphic() => format!("\"{}\"", char::from(byte)),
        Some(byte @ (0xef | 0xfe | 0xff)) => format!("the byte {byte:#04x} (a byte-order mark?)"),
        Some(byte) => format!("the byte {byte:#04x}"),
    }
}
