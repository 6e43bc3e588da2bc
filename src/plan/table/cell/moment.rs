//! Parses a cell that holds a date, a time of day, or both.

use std::ops::Range;

use jiff::civil::{Date, Time};
use jiff::fmt::temporal::Pieces;

use super::date::ParsedDate;
use super::time_of_day::{MAX_TIME, TimeInText};
use super::time_suffix::TimeSuffix;
use super::value::Value;
use crate::plan::timetable::clock::{self, Day, Minute};

/// The largest number of bytes in an informal date with its time. Longer text is not parsed.
const MAX_INFORMAL_BYTES: usize = 80;

/// The numbers that are taken for a spreadsheet's serial date, which counts days. They run from
/// about 1954 to 2119.
const SERIAL_DATES: Range<f64> = 20_000.0..80_000.0;
/// The numbers that are taken for a Unix time in seconds. They run from 2001 to 2128.
const UNIX_SECONDS: Range<f64> = 1e9..5e9;
/// The numbers that are taken for a Unix time in milliseconds. They run from 2001 to 2128.
const UNIX_MILLISECONDS: Range<f64> = 1e12..5e12;

/// The number of digits in the whole part of every number in [`SERIAL_DATES`].
const SERIAL_DATE_DIGITS: usize = 5;
/// The number of digits in the whole part of every number in [`UNIX_SECONDS`].
const UNIX_SECONDS_DIGITS: usize = 10;
/// The number of digits in the whole part of every number in [`UNIX_MILLISECONDS`].
const UNIX_MILLISECONDS_DIGITS: usize = 13;

/// The serial date of 1 January 1970 in a workbook that counts days from 1900.
const UNIX_EPOCH_FROM_1900: f64 = 25_569.0;
/// The serial date of 1 January 1970 in a workbook that counts days from 1904.
const UNIX_EPOCH_FROM_1904: f64 = 24_107.0;

/// The parts of a date and time that a cell gives. Any of them may be absent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) date: Option<ParsedDate>,
    /// The minutes since midnight on the local clock, as written. Seconds are dropped.
    pub(crate) time: Option<Minute>,
    /// The number of minutes by which the local clock is ahead of UTC.
    pub(crate) offset: Option<i16>,
    /// The number of days that is added to the time, which is 1 for `06:30+1`.
    pub(crate) days_later: Option<Day>,
}

impl Moment {
    /// Reads a cell with the text `cell` and the typed `value`. Returns `None` if the cell is
    /// neither a date nor a time.
    ///
    /// A workbook's own date or time is used as it is. Otherwise the text may be a timestamp
    /// (`46511.25`), in ISO 8601 (`2027-05-04T06:30+02:00`) or informal (`4 May 6:30 pm`).
    #[inline]
    pub(crate) fn read(cell: &str, value: Value) -> Option<Self> {
        match value {
            Value::Date(date_time) => {
                Self::new(date_time.date(), unless_midnight(date_time.time()))
            }
            Value::DateShownAsTime(date_time) => {
                Self::new(date_time.date(), Some(date_time.time()))
            }
            Value::Time(time) if time > MAX_TIME => None,
            Value::Time(time) => Some(Moment { time: Some(time), ..Moment::default() }),
            Value::Number { is_1904, .. } | Value::NumberWithWord { is_1904, .. } => {
                Self::parse(cell, unix_epoch_serial(is_1904))
            }
            Value::Text | Value::Uncalculated => Self::parse(cell, UNIX_EPOCH_FROM_1900),
        }
    }

    /// Returns whether `cell` has as many digits as a timestamp: a spreadsheet's serial date
    /// (`46511.25`), or a Unix time in seconds (`1809412200`) or in milliseconds.
    #[inline]
    pub(crate) fn is_timestamp(cell: &str) -> bool {
        let digit_count = cell.bytes().take_while(u8::is_ascii_digit).count();
        let after_digits = cell.as_bytes().get(digit_count);
        matches!(digit_count, SERIAL_DATE_DIGITS | UNIX_SECONDS_DIGITS | UNIX_MILLISECONDS_DIGITS)
            && matches!(after_digits, None | Some(b'.' | b','))
    }

    /// Combines the parts of two cells, such as a date and a time from separate columns.
    ///
    /// If both have a date, the date of `self` is kept. If both have a time, the time of `other` is
    /// kept, because `self` is meant to be the date's cell, whose time may be only a midnight that
    /// a program added.
    #[inline]
    pub(crate) fn combined_with(self, other: Moment) -> Self {
        let source_of_time = if other.time.is_some() { other } else { self };
        Moment {
            date: self.date.or(other.date),
            time: source_of_time.time,
            offset: source_of_time.offset,
            days_later: self.days_later.or(other.days_later),
        }
    }

    /// Converts a `date` and a local `time`. Returns `None` if the year is out of range.
    #[inline]
    fn new(date: Date, time: Option<Time>) -> Option<Self> {
        let date = ParsedDate::from_date(date)?;
        let time = time.map(clock::minute_of);
        Some(Moment { date: Some(date), time, ..Moment::default() })
    }

    /// Parses any of the forms of text that [`Moment::read`] accepts. `unix_epoch` is the serial
    /// date of 1 January 1970.
    #[inline]
    fn parse(cell: &str, unix_epoch: f64) -> Option<Self> {
        if Self::is_timestamp(cell) {
            return Self::parse_timestamp(cell, unix_epoch);
        }
        let Ok(iso) = Pieces::parse(cell) else {
            return Self::parse_informal(cell);
        };
        let offset = iso.to_numeric_offset().map(clock::offset_minutes);
        let local = Self::new(iso.date(), iso.time())?;
        Some(Moment { offset, ..local })
    }

    /// Parses a serial date such as `46511,25`, or a Unix time such as `1809412200`. `unix_epoch`
    /// is the serial date of 1 January 1970.
    fn parse_timestamp(cell: &str, unix_epoch: f64) -> Option<Self> {
        let number: f64 = cell.replace(',', ".").parse().ok()?;
        if SERIAL_DATES.contains(&number) {
            let minutes = (number - unix_epoch) * f64::from(clock::DAY);
            // A fraction of a day is seldom exact, so the time is rounded to the nearest minute.
            let date_time = clock::moment_of((minutes + 0.5).floor() as Minute);
            Self::new(date_time.date(), unless_midnight(date_time.time()))
        } else if UNIX_SECONDS.contains(&number) {
            Self::from_unix_minutes(number / 60.0)
        } else if UNIX_MILLISECONDS.contains(&number) {
            Self::from_unix_minutes(number / 60_000.0)
        } else {
            None
        }
    }

    /// Returns the moment in UTC that is `minutes` after the start of 1970.
    fn from_unix_minutes(minutes: f64) -> Option<Self> {
        let date_time = clock::moment_of(minutes.floor() as Minute);
        let moment = Self::new(date_time.date(), Some(date_time.time()))?;
        Some(Moment { offset: Some(0), ..moment })
    }

    /// Parses the forms that people write, which follow no one pattern: `4 May`, `06:30+1`,
    /// `04/05/2027 6:30 pm CEST` or `18:30 4 May`.
    fn parse_informal(cell: &str) -> Option<Self> {
        if cell.len() > MAX_INFORMAL_BYTES {
            return None;
        }
        let text = cell.to_lowercase();
        let Some(TimeInText { before, time, after }) = TimeInText::find(&text) else {
            let date = ParsedDate::parse(&text)?;
            return Some(Moment { date: Some(date), ..Moment::default() });
        };
        let before = before.trim();

        let Some(TimeSuffix { offset, days_later }) = TimeSuffix::parse(after) else {
            // The text after the time can only be the date, so nothing may come before the time.
            if !before.is_empty() {
                return None;
            }
            let date = ParsedDate::parse(after)?;
            return Some(Moment { date: Some(date), time: Some(time), ..Moment::default() });
        };
        let date = if before.is_empty() { None } else { Some(ParsedDate::parse(before)?) };
        Some(Moment { date, time: Some(time), offset, days_later })
    }
}

/// Returns the serial date of 1 January 1970 in a workbook that counts from 1904, or else from
/// 1900.
#[inline]
fn unix_epoch_serial(is_1904: bool) -> f64 {
    if is_1904 { UNIX_EPOCH_FROM_1904 } else { UNIX_EPOCH_FROM_1900 }
}

/// Returns `time` unless it is midnight, which is how a spreadsheet stores a date without a time.
#[inline]
fn unless_midnight(time: Time) -> Option<Time> {
    if time == Time::MIN { None } else { Some(time) }
}
