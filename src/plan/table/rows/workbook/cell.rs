//! Converts the data of a workbook's cell into the text that it shows and its typed [`Value`].
//!
//! A workbook stores a date or a time as a *serial number*: the days since its epoch, with the time
//! of day as the fraction.

use calamine::Data;
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};

use super::iso_duration::{self, SECONDS_PER_DAY};
use super::number_format::NumberFormat;
use crate::plan::table::cell::{Value, is_error};

/// The day whose serial number is 0 in the 1900 date system, which most workbooks use.
pub(super) const EPOCH_1900: Date = Date::constant(1899, 12, 30);
/// The day whose serial number is 0 in the 1904 date system.
pub(super) const EPOCH_1904: Date = Date::constant(1904, 1, 1);

/// The smallest serial number that is taken for a date. A smaller one is a time or a duration,
/// whatever its format, because no flight was in the first weeks of 1900 or 1904.
const MIN_DATE_SERIAL: f64 = 61.0;

/// The rounding error that is allowed for in a date that was stored as a serial number.
const SERIAL_TOLERANCE: SignedDuration = SignedDuration::from_micros(500);
/// The rounding error that is allowed for in a date that was stored as ISO 8601 text.
const ISO_TOLERANCE: SignedDuration = SignedDuration::from_nanos(999);

/// The largest number of decimals of a second that jiff parses.
const NANOSECOND_DECIMALS: usize = 9;

const HALF_A_SECOND: SignedDuration = SignedDuration::from_millis(500);

/// The text that a cell shows, and the value that it holds.
pub(super) struct CellContent {
    pub(super) text: String,
    pub(super) value: Value,
}

impl CellContent {
    /// Returns the content of a formula that was saved without its result.
    pub(super) fn uncalculated() -> Self {
        CellContent { text: "0".into(), value: Value::Uncalculated }
    }

    /// Returns the content of a cell that holds an error, such as `#DIV/0!`. A `text` that would
    /// not be recognised as an error later is replaced by one that will.
    pub(super) fn error(text: &str) -> Self {
        let text = if is_error(text) { text } else { "#ERROR!" };
        CellContent { text: text.into(), value: Value::Text }
    }

    /// Converts the `data` of a cell with this number `format`, in a workbook that counts days from
    /// `epoch`. Returns `None` if the cell is empty.
    pub(super) fn from_data(data: &Data, format: NumberFormat, epoch: Date) -> Option<Self> {
        let from_number = |number: f64| {
            let is_1904 = epoch == EPOCH_1904;
            let value = match (format.currency, format.unknown_word) {
                (None, Some(word)) => Value::NumberWithWord { number, word, is_1904 },
                (currency, _) => Value::Number { number, currency, is_1904 },
            };
            CellContent { text: text_of(data), value }
        };
        let typed: Option<CellContent> = match data {
            Data::Empty => return None,
            Data::Int(integer) => Some(from_number(*integer as f64)),
            Data::Float(float) => Some(from_number(*float)),
            Data::Error(_) => Some(Self::error(&text_of(data))),
            Data::DateTime(serial) => {
                let is_time_only = format.is_time_only || serial.is_duration();
                Self::from_serial(serial.as_f64(), NumberFormat { is_time_only, ..format }, epoch)
            }
            Data::DateTimeIso(iso) | Data::DurationIso(iso) => Self::from_iso(iso, format, epoch),
            _ => None,
        };
        // Any other data, and a date or time that could not be converted, is kept as text.
        Some(typed.unwrap_or_else(|| CellContent { text: text_of(data), value: Value::Text }))
    }

    /// Converts a date, time or duration in ISO 8601, such as `2027-05-04T06:30:00`, `06:30:00` or
    /// `PT6H30M`.
    fn from_iso(iso: &str, format: NumberFormat, epoch: Date) -> Option<Self> {
        let local: String = to_local_nanoseconds(iso);
        if let Ok(date_time) = local.parse::<DateTime>() {
            if is_placeholder_date(date_time.date()) {
                return Self::from_time(date_time.time());
            }
            let rounded = round_to_minute(date_time, ISO_TOLERANCE)?;
            return Some(CellContent {
                text: with_plain_newlines(iso),
                value: date_value(rounded, format),
            });
        }
        if let Ok(time) = local.parse::<Time>() {
            return Self::from_time(time);
        }
        // OpenDocument writes any number that is shown as a time as a duration, even a whole date.
        let days = iso_duration::parse_seconds(iso)? / SECONDS_PER_DAY;
        Self::from_serial(days, NumberFormat { is_time_only: true, ..format }, epoch)
    }

    /// Converts a serial number of `days` that is shown as a date or as a time. The text is like
    /// `2027-05-04`, `2027-05-04 06:30` or `06:30`.
    fn from_serial(days: f64, format: NumberFormat, epoch: Date) -> Option<Self> {
        let seconds = days * SECONDS_PER_DAY;
        if days < MIN_DATE_SERIAL {
            return Self::from_seconds(seconds);
        }
        let since_epoch = SignedDuration::try_from_secs_f64(seconds).ok()?;
        let date_time = DateTime::from(epoch).checked_add(since_epoch).ok()?;
        let rounded = round_to_minute(date_time, SERIAL_TOLERANCE)?;

        let shows_time = format.is_time_only || rounded.time() != Time::MIN;
        let pattern = if shows_time { "%F %R" } else { "%F" };
        let text = rounded.strftime(pattern).to_string();
        Some(CellContent { text, value: date_value(rounded, format) })
    }

    fn from_time(time: Time) -> Option<Self> {
        let since_midnight = time.duration_since(Time::MIN);
        Self::from_seconds(since_midnight.as_secs_f64())
    }

    /// Converts a time of day or a duration into whole minutes, with text like `06:30` or `26:00`.
    /// Returns `None` if it is negative.
    ///
    /// Seconds are dropped. But a time that is just short of a minute comes from a fraction's
    /// rounding error, so the time is first rounded to the nearest second.
    fn from_seconds(seconds: f64) -> Option<Self> {
        let minutes = (seconds.round() / 60.0).floor();
        if minutes.is_nan() || minutes < 0.0 {
            return None;
        }
        let minutes = minutes as i32;
        let text = format!("{:02}:{:02}", minutes / 60, minutes % 60);
        Some(CellContent { text, value: Value::Time(minutes) })
    }
}

/// Rewrites a date or a time in ISO 8601 so that jiff can parse it as a local one.
///
/// Strict Open XML has up to 17 decimals of a second, of which this keeps nine. Some programs end
/// every time with `Z`, which this drops, because a spreadsheet shows the time as it stands.
fn to_local_nanoseconds(iso: &str) -> String {
    let local: &str = iso.trim().trim_end_matches(['Z', 'z']);
    let Some((whole_seconds, after_mark)) = local.split_once(['.', ',']) else {
        return local.into();
    };
    let decimal_count: usize = after_mark.bytes().take_while(u8::is_ascii_digit).count();
    let (decimals, offset) = after_mark.split_at(decimal_count);
    let kept_decimals: &str = &decimals[..decimal_count.min(NANOSECOND_DECIMALS)];
    format!("{whole_seconds}.{kept_decimals}{offset}")
}

fn text_of(data: &Data) -> String {
    with_plain_newlines(&data.to_string())
}

fn with_plain_newlines(text: &str) -> String {
    text.replace("\r\n", "\n")
}

/// Returns the value of a cell that holds `date_time`, of which its `format` may show only the
/// time.
fn date_value(date_time: DateTime, format: NumberFormat) -> Value {
    if format.is_time_only { Value::DateShownAsTime(date_time) } else { Value::Date(date_time) }
}

/// Returns whether `date` is one of the days on which programs store a time that has no date.
fn is_placeholder_date(date: Date) -> bool {
    let start_of_1900 = Date::constant(1900, 1, 1);
    (EPOCH_1900..=start_of_1900).contains(&date) || date == EPOCH_1904
}

/// Rounds `date_time` to the nearest second, and then drops the seconds.
///
/// A time such as 23:59:59.999 is meant as the end of its day, so it moves to the next day only if
/// it is within `tolerance` of midnight.
fn round_to_minute(date_time: DateTime, tolerance: SignedDuration) -> Option<DateTime> {
    let mut rounded = date_time.saturating_add(HALF_A_SECOND);
    if rounded.date() != date_time.date() {
        rounded = date_time.saturating_add(tolerance);
    }
    rounded.with().second(0).subsec_nanosecond(0).build().ok()
}
