//! Checks a file against the contest's exact limits and layout, as a problem setter must.

use std::io::{BufReader, Bytes, Read};
use std::ops::RangeInclusive;

use super::ReadError;
use super::field::Field;
use crate::format::text::quoted;
use crate::limits::contest::{COUNTRIES, FARE, FLIGHTS, FREE_FLIGHTS};

/// More of a word than this is not needed to refuse it.
const LONGEST_WORD: usize = 64;

/// Checks that `input` is exactly what the contest allows: its
/// [limits](crate::limits::contest), single spaces, one record a line, no leading zeros, a final
/// newline, and nothing after it.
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
/// At the first fault.
pub fn validate(input: impl Read) -> Result<(), ReadError> {
    let mut text = Strict { bytes: BufReader::new(input).bytes(), line: 1 };
    let countries = text.number(Field::Countries, COUNTRIES, None, b' ')?;
    let flights = text.number(Field::Flights, FLIGHTS, None, b'\n')?;
    let country = || 0..=countries - 1;

    let a = text.number(Field::FirstHome, country(), None, b' ')?;
    text.number(Field::SecondHome, country(), Some((Field::FirstHome, a)), b' ')?;
    text.number(Field::FreeFlights, FREE_FLIGHTS, None, b'\n')?;

    for _ in 0..flights {
        let u = text.number(Field::From, country(), None, b' ')?;
        text.number(Field::To, country(), Some((Field::From, u)), b' ')?;
        text.number(Field::Cost, FARE, None, b'\n')?;
    }
    match text.next()? {
        None => Ok(()),
        extra => Err(text.fault(format!(
            "found {} after the last flight, expected the end of the input: {} is {flights}",
            describe(extra),
            Field::Flights
        ))),
    }
}

struct Strict<R> {
    bytes: Bytes<BufReader<R>>,
    line: u64,
}

impl<R: Read> Strict<R> {
    /// Reads `field` and the byte after it. It must not equal the field given as `unlike`.
    fn number(
        &mut self,
        field: Field,
        range: RangeInclusive<u32>,
        unlike: Option<(Field, u32)>,
        followed_by: u8,
    ) -> Result<u32, ReadError> {
        let (word, after) = self.word()?;
        let expected = || format!("{} to {}", range.start(), range.end());
        let digits = word.bytes().all(|byte| byte.is_ascii_digit());
        let message = match (word.parse::<u32>().ok().filter(|n| range.contains(n)), unlike) {
            _ if word.is_empty() => {
                format!("found {}, expected {field}, {}", describe(after), expected())
            }
            _ if !digits => format!("{field} is {}, expected {}", quoted(&word), expected()),
            _ if word.len() > 1 && word.starts_with('0') => {
                format!("{field} is {word}, expected {} with no leading zero", expected())
            }
            (None, _) => format!("{field} is {word}, expected {}", expected()),
            (Some(number), Some((other, taken))) if number == taken => {
                format!("{field} is {word}, expected {} and different from {other}", expected())
            }
            _ if after != Some(followed_by) => {
                let (found, wanted) = (describe(after), describe(Some(followed_by)));
                format!("found {found} after {field}, expected {wanted}")
            }
            (Some(number), _) => {
                self.line += u64::from(followed_by == b'\n');
                return Ok(number);
            }
        };
        Err(self.fault(message))
    }

    /// The visible ASCII up to the next byte that is not, and that byte.
    fn word(&mut self) -> Result<(String, Option<u8>), ReadError> {
        let mut word = String::new();
        loop {
            match self.next()? {
                Some(byte) if byte.is_ascii_graphic() && word.len() < LONGEST_WORD => {
                    word.push(byte.into());
                }
                after => return Ok((word, after)),
            }
        }
    }

    fn next(&mut self) -> Result<Option<u8>, ReadError> {
        Ok(self.bytes.next().transpose()?)
    }

    fn fault(&self, message: String) -> ReadError {
        ReadError::Text { line: self.line, message }
    }
}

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
