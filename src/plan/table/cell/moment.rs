//! One date with its time, or either alone, as it is written, and what it could mean.

use jiff::civil::{Date, Time};
use jiff::fmt::temporal::Pieces;

use super::date::{ParsedDate, number};
use super::value::Value;
use crate::plan::timetable::clock::{self, Day, Minute};

/// No date with its time is written longer than this.
const LONGEST: usize = 80;

/// Timetables count the hours of a night on past 24.
const LATEST: Minute = 100 * 60 - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    pub(crate) date: Option<ParsedDate>,
    /// On the local clock, as written, without seconds.
    pub(crate) time: Option<Minute>,
    /// How many minutes that clock is ahead of UTC.
    pub(crate) offset: Option<i16>,
    /// As in `06:30+1`.
    pub(crate) days_later: Option<Day>,
}

impl Moment {
    #[inline]
    pub(crate) fn read(cell: &str, value: Value) -> Option<Self> {
        match value {
            Value::Date(at) => Self::of(at.date(), Some(at.time()).filter(|&t| t != Time::MIN)),
            Value::Clock(at) => Self::of(at.date(), Some(at.time())),
            Value::Time(time) => {
                (time <= LATEST).then(|| Moment { time: Some(time), ..Moment::default() })
            }
            _ if Self::is_count(cell) => {
                Self::parse_count(cell, matches!(value, Value::Number { is_1904: true, .. }))
            }
            _ => match Pieces::parse(cell) {
                Ok(iso) => {
                    let offset = iso.to_numeric_offset().map(clock::minutes_of);
                    Some(Moment { offset, ..Self::of(iso.date(), iso.time())? })
                }
                Err(_) => Self::parse_informal(cell),
            },
        }
    }

    #[inline]
    fn of(date: Date, time: Option<Time>) -> Option<Self> {
        let (date, time) = (Some(ParsedDate::of(date)?), time.map(clock::minute_of));
        Some(Moment { date, time, ..Moment::default() })
    }

    /// Whether `cell` is as long as a spreadsheet's count of days, or Unix's of seconds or of
    /// milliseconds.
    #[inline]
    pub(crate) fn is_count(cell: &str) -> bool {
        let digits = cell.bytes().take_while(u8::is_ascii_digit).count();
        matches!(digits, 5 | 10 | 13)
            && matches!(cell.as_bytes().get(digits), None | Some(b'.' | b','))
    }

    fn parse_count(cell: &str, is_1904: bool) -> Option<Self> {
        // The serial number of 1 January 1970.
        let serial_1970: f64 = if is_1904 { 24_107.0 } else { 25_569.0 };
        let (minutes, offset) = match cell.replace(',', ".").parse::<f64>().ok()? {
            days @ 20_000.0..80_000.0 => ((days - serial_1970) * 1440.0 + 0.5, None),
            seconds @ 1e9..5e9 => (seconds / 60.0, Some(0)),
            milliseconds @ 1e12..5e12 => (milliseconds / 60_000.0, Some(0)),
            _ => return None,
        };
        let at = clock::moment_of(minutes.floor() as Minute);
        let time = Some(at.time()).filter(|&time| time != Time::MIN || offset.is_some());
        Some(Moment { offset, ..Self::of(at.date(), time)? })
    }

    /// The forms that people write, which follow no one pattern.
    fn parse_informal(cell: &str) -> Option<Self> {
        let text = (cell.len() <= LONGEST).then(|| cell.to_lowercase())?;
        let Some((before, time, after)) = split_at_time(&text) else {
            return Some(Moment { date: Some(ParsedDate::parse(&text)?), ..Moment::default() });
        };
        let days_later = days_later(after);
        let zone = if days_later.is_some() { Some(None) } else { zone(after) };
        let date = match (before.trim(), zone) {
            ("", Some(_)) => None,
            ("", None) => Some(ParsedDate::parse(after)?),
            (before, Some(_)) => Some(ParsedDate::parse(before)?),
            (_, None) => return None,
        };
        Some(Moment { date, time: Some(time), offset: zone.flatten(), days_later })
    }

    /// What `self` and `other` say together. Of two dates or times, the first counts.
    #[inline]
    pub(crate) fn and(self, other: Moment) -> Self {
        let days_later = self.days_later.or(other.days_later);
        // A date's own time is the midnight that a program gave it.
        let Moment { time, offset, .. } = if other.time.is_some() { other } else { self };
        Moment { date: self.date.or(other.date), time, offset, days_later }
    }
}

/// The text before a time of day, that time, and the text after it.
fn split_at_time(text: &str) -> Option<(&str, Minute, &str)> {
    let is_digit = |character: char| character.is_ascii_digit();
    if (3..=4).contains(&text.len()) && text.chars().all(is_digit) {
        let (hour, minute) = text.split_at(text.len() - 2);
        let time = time(number(hour)?, number(minute)?, None)?;
        return (time < 2 * clock::DAY).then_some(("", time, ""));
    }
    let has_digits_around = |&(at, _): &(usize, &str)| {
        text[..at].ends_with(is_digit) && text[at + 1..].starts_with(is_digit)
    };
    // A point marks a time only where it cannot be part of a date.
    let marks: &[char] = if text.matches('.').count() == 1 && text.len() <= 8 {
        &[':', 'h', '.']
    } else {
        &[':', 'h']
    };
    let (head, minute, mut after) = match text.match_indices(marks).find(has_digits_around) {
        Some((at, _)) => (&text[..at], number(text.get(at + 1..at + 3)?)?, &text[at + 3..]),
        None => {
            let head = ["am", "pm"].iter().find_map(|half| text.strip_suffix(half))?.trim_end();
            (head, 0, &text[head.len()..])
        }
    };
    let before = head.trim_end_matches(is_digit);
    if before.ends_with(['+', '-']) || after.starts_with(is_digit) {
        return None;
    }
    if let Some(seconds) = after.strip_prefix(':') {
        after = seconds.trim_start_matches(|c| is_digit(c) || c == '.');
    }
    after = after.trim_start();
    let starts_with = |half: &&str| {
        after
            .strip_prefix(half)
            .is_some_and(|rest| half.len() > 1 || !rest.starts_with(char::is_alphabetic))
    };
    let half = ["am", "a.m.", "pm", "p.m.", "a", "p"].into_iter().find(starts_with);
    let time =
        time(number(&head[before.len()..])?, minute, half.map(|half| half.starts_with('p')))?;
    Some((before, time, &after[half.map_or(0, str::len)..]))
}

fn time(hour: i16, minute: i16, is_afternoon: Option<bool>) -> Option<Minute> {
    let hour = match is_afternoon {
        Some(is_afternoon) => {
            (1..=12).contains(&hour).then_some(hour % 12 + 12 * i16::from(is_afternoon))?
        }
        None => hour,
    };
    let minutes = Minute::from(hour) * 60 + Minute::from(minute);
    (minute < 60 && minutes <= LATEST).then_some(minutes)
}

/// As in `+1` or `(+2 days)`.
pub(crate) fn days_later(text: &str) -> Option<Day> {
    let text = text.trim_matches([' ', '(', ')']);
    if text == "next day" {
        return Some(1);
    }
    let days = ["days", "day", "d", ""].iter().find_map(|unit| text.strip_suffix(unit))?.trim_end();
    days.parse().ok().filter(|_| days.len() == 2 && days.starts_with(['+', '-']))
}

/// `Some` if `text` is nothing or only names a time zone, as `Z`, `+02:00`, `CEST` and
/// `[Europe/Oslo]` do, with its offset if it gives one.
fn zone(text: &str) -> Option<Option<i16>> {
    let text = text.split_once('[').map_or(text, |(offset, _)| offset).trim();
    let offset = text.trim_start_matches(|character: char| character.is_ascii_alphabetic());
    let name = Some(&text[..text.len() - offset.len()]).filter(|name| name.len() <= 5)?;
    let is_utc = ["z", "utc", "gmt"].contains(&name);
    if offset.is_empty() {
        return Some(is_utc.then_some(0));
    }
    let digits = offset.strip_prefix(['+', '-'])?.replace(':', "");
    let minutes = match number(&digits)? {
        hours if digits.len() <= 2 => 60 * hours,
        both => both / 100 * 60 + both % 100,
    };
    let signed = if offset.starts_with('-') { -minutes } else { minutes };
    Some((minutes <= 18 * 60 && (is_utc || name.is_empty())).then_some(signed))
}
