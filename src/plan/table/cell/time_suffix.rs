//! Parses the text that may follow a time of day: a number of days later, or a time zone.

use super::date::parse_digits;
use crate::plan::timetable::clock::Day;

/// The units that may follow a number of days.
const DAY_UNITS: [&str; 3] = ["days", "day", "d"];

/// The names of the only time zone whose offset is known from its name.
const UTC_NAMES: [&str; 3] = ["z", "utc", "gmt"];

/// The largest number of letters in the abbreviation of a time zone.
const MAX_ZONE_NAME_LENGTH: usize = 5;

/// The largest offset from UTC that is believed, in minutes.
const MAX_OFFSET: i16 = 18 * 60;

/// The facts that the text after a time of day adds to it.
#[derive(Default)]
pub(super) struct TimeSuffix {
    /// The number of minutes by which the time is ahead of UTC.
    pub(super) offset: Option<i16>,
    /// The number of days that is added to the time.
    pub(super) days_later: Option<Day>,
}

impl TimeSuffix {
    /// Parses `text` in lower case that is empty, is a number of days such as `+1`, or is a time
    /// zone such as `z`, `+02:00`, `cest` or `[europe/oslo]`. Returns `None` for any other text.
    pub(super) fn parse(text: &str) -> Option<Self> {
        if let Some(days) = days_later(text) {
            return Some(TimeSuffix { offset: None, days_later: Some(days) });
        }
        Self::parse_time_zone(text)
    }

    /// Parses a time zone such as `cest`, `utc+2` or `+02:00[europe/oslo]`, every part of which is
    /// optional. The result has an offset only if the text gives one from UTC.
    fn parse_time_zone(text: &str) -> Option<Self> {
        let before_bracket = text.split_once('[').map_or(text, |(before, _)| before);
        let zone = before_bracket.trim();
        let after_name = zone.trim_start_matches(|letter: char| letter.is_ascii_alphabetic());
        let name = &zone[..zone.len() - after_name.len()];
        if name.len() > MAX_ZONE_NAME_LENGTH {
            return None;
        }

        let is_utc = UTC_NAMES.contains(&name);
        if after_name.is_empty() {
            let offset = if is_utc { Some(0) } else { None };
            return Some(TimeSuffix { offset, days_later: None });
        }

        let offset = parse_offset(after_name)?;
        let is_relative_to_utc = is_utc || name.is_empty();
        if !is_relative_to_utc || offset.abs() > MAX_OFFSET {
            return Some(TimeSuffix::default());
        }
        Some(TimeSuffix { offset: Some(offset), days_later: None })
    }
}

/// Parses a number of days such as `+1`, `-1d`, `(+2 days)` or `next day`. The number must be a
/// sign and one digit, and any words must be in lower case.
pub(crate) fn days_later(text: &str) -> Option<Day> {
    let text = text.trim_matches([' ', '(', ')']);
    if text == "next day" {
        return Some(1);
    }
    let before_unit = DAY_UNITS.iter().find_map(|unit| text.strip_suffix(unit));
    let number = before_unit.unwrap_or(text).trim_end();
    if number.len() != 2 || !number.starts_with(['+', '-']) {
        return None;
    }
    number.parse().ok()
}

/// Parses an offset such as `+2`, `-0530` or `+02:00` into minutes.
fn parse_offset(text: &str) -> Option<i16> {
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let number = parse_digits(&digits)?;
    let has_only_hours = digits.len() <= 2;
    let minutes = if has_only_hours { number * 60 } else { number / 100 * 60 + number % 100 };
    if text.starts_with('-') { Some(-minutes) } else { Some(minutes) }
}
