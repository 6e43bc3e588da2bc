//! Finds a time of day, such as `18:30`, `6.30 pm` or `0630`, in the text of a cell.

use super::date::parse_digits;
use crate::plan::timetable::clock::{self, Minute};

/// The latest time of day, which is 99:59. Timetables count the hours of a night on past 24.
pub(super) const MAX_TIME: Minute = 100 * 60 - 1;

/// The length of the longest text in which a point can separate hours from minutes, which is that
/// of `10.30 pm`.
const MAX_LENGTH_WITH_POINT: usize = 8;

/// The ways to say which half of the day a time is in. Each comes before any that it starts with.
const MERIDIEMS: [&str; 6] = ["am", "a.m.", "pm", "p.m.", "a", "p"];

/// A time of day, with the text on each side of it.
pub(super) struct TimeInText<'a> {
    pub(super) before: &'a str,
    /// The minutes since midnight.
    pub(super) time: Minute,
    pub(super) after: &'a str,
}

impl<'a> TimeInText<'a> {
    /// Finds the time in `text`, such as `0630`, `18h30`, `6pm` or `4 may 6:30:15 p.m. utc`. The
    /// text must be in lower case.
    pub(super) fn find(text: &'a str) -> Option<Self> {
        if (3..=4).contains(&text.len()) && text.chars().all(is_digit) {
            let time = parse_compact_time(text)?;
            return Some(TimeInText { before: "", time, after: "" });
        }

        let Minutes { before: through_hour, minute, after } = Minutes::find(text)?;
        let before = through_hour.trim_end_matches(is_digit);
        // Digits after a sign, as in `+02:00`, are an offset from UTC and not a time.
        if before.ends_with(['+', '-']) || after.starts_with(is_digit) {
            return None;
        }
        let mut hour = parse_digits(&through_hour[before.len()..])?;

        let mut after = skip_seconds(after).trim_start();
        if let Some(meridiem) = leading_meridiem(after) {
            hour = to_24_hour_clock(hour, meridiem)?;
            after = &after[meridiem.len()..];
        }
        let time = minutes_since_midnight(hour, minute)?;
        Some(TimeInText { before, time, after })
    }
}

/// The minutes of a time, with the text on each side of them.
struct Minutes<'a> {
    /// The text up to the end of the hour, without the separator.
    before: &'a str,
    minute: i16,
    after: &'a str,
}

impl<'a> Minutes<'a> {
    /// Finds the two digits of minutes in text such as `4 may 6:30 pm`. A time without them, such
    /// as `6 pm`, must end the text, and has 0 minutes.
    fn find(text: &'a str) -> Option<Self> {
        if let Some(separator) = find_hour_separator(text) {
            let start = separator + 1;
            let end = start + 2;
            let minute = parse_digits(text.get(start..end)?)?;
            return Some(Minutes { before: &text[..separator], minute, after: &text[end..] });
        }
        let before_meridiem = text.strip_suffix("am").or_else(|| text.strip_suffix("pm"))?;
        let before = before_meridiem.trim_end();
        Some(Minutes { before, minute: 0, after: &text[before.len()..] })
    }
}

/// Returns the index of the first separator between two digits in text such as `6:30`, `6h30` or
/// `6.30`.
fn find_hour_separator(text: &str) -> Option<usize> {
    // A point marks a time only where it cannot be part of a date.
    let allows_point = text.matches('.').count() == 1 && text.len() <= MAX_LENGTH_WITH_POINT;
    let separators: &[char] = if allows_point { &[':', 'h', '.'] } else { &[':', 'h'] };
    for (index, _) in text.match_indices(separators) {
        if text[..index].ends_with(is_digit) && text[index + 1..].starts_with(is_digit) {
            return Some(index);
        }
    }
    None
}

/// Parses a time of three or four `digits`, such as `630` or `1830`, which must be before 48:00.
fn parse_compact_time(digits: &str) -> Option<Minute> {
    let (hour, minute) = digits.split_at(digits.len() - 2);
    let time = minutes_since_midnight(parse_digits(hour)?, parse_digits(minute)?)?;
    if time < 2 * clock::DAY { Some(time) } else { None }
}

/// Returns `text` without any seconds at its start, such as `:15` or `:15.250`.
fn skip_seconds(text: &str) -> &str {
    let Some(seconds) = text.strip_prefix(':') else {
        return text;
    };
    seconds.trim_start_matches(|character| is_digit(character) || character == '.')
}

/// Returns the one of [`MERIDIEMS`] that starts `text`, such as `pm` for `pm utc`.
fn leading_meridiem(text: &str) -> Option<&'static str> {
    for meridiem in MERIDIEMS {
        let Some(rest) = text.strip_prefix(meridiem) else {
            continue;
        };
        // A single letter may be only the start of another word, such as `april` or `pst`.
        let starts_another_word = meridiem.len() == 1 && rest.starts_with(char::is_alphabetic);
        if !starts_another_word {
            return Some(meridiem);
        }
    }
    None
}

/// Converts an `hour` that is followed by one of [`MERIDIEMS`], so that `12 am` is 0 and `6 pm` is
/// 18. Returns `None` unless the hour is from 1 to 12.
fn to_24_hour_clock(hour: i16, meridiem: &str) -> Option<i16> {
    if !(1..=12).contains(&hour) {
        return None;
    }
    let start_of_half_day = if meridiem.starts_with('p') { 12 } else { 0 };
    Some(start_of_half_day + hour % 12)
}

/// Returns a time in minutes, or `None` if `minute` is 60 or more or the time is after
/// [`MAX_TIME`].
fn minutes_since_midnight(hour: i16, minute: i16) -> Option<Minute> {
    let time = Minute::from(hour) * 60 + Minute::from(minute);
    if minute < 60 && time <= MAX_TIME { Some(time) } else { None }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}
