//! One date or time as it is written, and what it could mean.

use jiff::civil::{Date, Time};
use jiff::fmt::temporal::Pieces;

use super::value::Value;
use crate::plan::timetable::clock::{self, Day, Minute};

/// Which comes first in a date such as `04/05/2027`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DateOrder {
    /// That is 4 May.
    DayFirst,
    /// That is 5 April.
    MonthFirst,
}

impl DateOrder {
    /// Both orders.
    pub const ALL: &[DateOrder] = &[DateOrder::DayFirst, DateOrder::MonthFirst];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            DateOrder::DayFirst => "dmy",
            DateOrder::MonthFirst => "mdy",
        }
    }
}

const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLER: [&str; 7] = ["st", "nd", "rd", "th", "of", "at", "t"];

/// No date with its time is written longer than this.
const LONGEST: usize = 80;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Moment {
    /// By each of [`DateOrder::ALL`]. At least one makes sense of it.
    pub(crate) date: Option<[Option<Day>; 2]>,
    /// On the local clock, as written: seconds and any offset are dropped.
    pub(crate) time: Option<Minute>,
    /// As in `06:30+1`.
    pub(crate) days_later: Option<Day>,
}

impl Moment {
    pub(crate) fn read(cell: &str, value: Value) -> Option<Self> {
        match value {
            Value::Date(at) => Self::of(at.date(), Some(at.time()).filter(|&t| t != Time::MIN)),
            Value::Time(time) => {
                (time <= clock::DAY).then(|| Moment { time: Some(time), ..Moment::default() })
            }
            _ => match Pieces::parse(cell) {
                Ok(iso) => Self::of(iso.date(), iso.time()),
                Err(_) => Self::parse_informal(cell),
            },
        }
    }

    fn of(date: Date, time: Option<Time>) -> Option<Self> {
        let date = Some([Some(clock::day_of(date)?); 2]);
        Some(Moment { date, time: time.map(clock::minute_of), days_later: None })
    }

    /// The forms that people write, which follow no one pattern.
    fn parse_informal(cell: &str) -> Option<Self> {
        let text = (cell.len() <= LONGEST).then(|| cell.to_lowercase())?;
        let Some((before, time, after)) = split_at_time(&text) else {
            return Some(Moment { date: Some(date(&text)?), ..Moment::default() });
        };
        let days_later = days_later(after);
        let date = match (before.trim(), days_later.is_some() || is_zone(after)) {
            ("", true) => None,
            ("", false) => Some(date(after)?),
            (before, true) => Some(date(before)?),
            (_, false) => return None,
        };
        Some(Moment { date, time: Some(time), days_later })
    }

    /// What `self` and `other` say together. Of two dates or times, the first counts.
    pub(crate) fn and(self, other: Moment) -> Self {
        let days_later = self.days_later.or(other.days_later);
        // A date's own time is the midnight that a program gave it.
        Moment { date: self.date.or(other.date), time: other.time.or(self.time), days_later }
    }
}

fn day(year: i16, month: i16, day: i16) -> Option<Day> {
    clock::day_of(Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?)
}

/// The value of a few digits.
fn number(digits: &str) -> Option<i16> {
    let digit =
        |sum: i16, byte: u8| byte.is_ascii_digit().then(|| sum * 10 + i16::from(byte - b'0'));
    (1..=4).contains(&digits.len()).then(|| digits.bytes().try_fold(0, digit))?
}

fn date(text: &str) -> Option<[Option<Day>; 2]> {
    let (mut numbers, mut month) = (Vec::<&str>::new(), None::<i16>);
    let mut rest = text.trim_end_matches('z');
    while let Some(first) = rest.chars().next() {
        let is_like = |c: char| {
            (c.is_ascii_digit(), c.is_alphabetic())
                == (first.is_ascii_digit(), first.is_alphabetic())
        };
        let token;
        (token, rest) = rest.split_at(rest.find(|c| !is_like(c)).unwrap_or(rest.len()));
        let names = |name: &str| token.len() >= 3 && name.starts_with(token);
        if first.is_ascii_digit() {
            numbers.push(token);
        } else if let Some(index) = MONTHS.split(' ').position(names).filter(|_| month.is_none()) {
            month = Some(index as i16 + 1);
        } else if !(WEEKDAYS.split(' ').any(names)
            || FILLER.contains(&token)
            || token.chars().all(|c| c.is_whitespace() || "-/.,".contains(c)))
        {
            return None;
        }
    }
    let year = |digits: &str| match digits.len() {
        2 => Some(2000 + number(digits)?),
        4 => number(digits),
        _ => None,
    };
    let sure = match (&numbers[..], month) {
        (&[y, d], Some(month)) if y.len() == 4 => day(year(y)?, month, number(d)?),
        (&[d, y], Some(month)) => day(year(y)?, month, number(d)?),
        (&[all], None) if all.len() == 8 => {
            day(year(&all[..4])?, number(&all[4..6])?, number(&all[6..])?)
        }
        (&[y, m, d], None) if y.len() == 4 => day(year(y)?, number(m)?, number(d)?),
        (&[a, b, y], None) => {
            let (a, b, year) = (number(a)?, number(b)?, year(y)?);
            return Some([day(year, b, a), day(year, a, b)]).filter(|days| *days != [None; 2]);
        }
        _ => None,
    };
    sure.map(|day| [Some(day); 2])
}

/// The text before a time of day, that time, and the text after it.
fn split_at_time(text: &str) -> Option<(&str, Minute, &str)> {
    let is_digit = |character: char| character.is_ascii_digit();
    if (3..=4).contains(&text.len()) && text.chars().all(is_digit) {
        let (hour, minute) = text.split_at(text.len() - 2);
        return Some(("", time(number(hour)?, number(minute)?, None)?, ""));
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
    let half = ["am", "a.m.", "pm", "p.m."].into_iter().find(|half| after.starts_with(half));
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
    (minute < 60 && minutes <= clock::DAY).then_some(minutes)
}

fn days_later(text: &str) -> Option<Day> {
    let text = text.trim_matches([' ', '(', ')']);
    let days = ["days", "day", "d", ""].iter().find_map(|unit| text.strip_suffix(unit))?.trim_end();
    days.parse().ok().filter(|_| days.len() == 2 && days.starts_with(['+', '-']))
}

/// Whether `text` is nothing, or only names a time zone: `Z`, `+02:00`, `CEST`, `[Europe/Oslo]`.
fn is_zone(text: &str) -> bool {
    let text = text.split_once('[').map_or(text, |(offset, _)| offset).trim();
    let offset = text.trim_start_matches(|character: char| character.is_ascii_alphabetic());
    let is_offset =
        |digits: &str| digits.len() <= 5 && digits.chars().all(|c| c.is_ascii_digit() || c == ':');
    text.len() - offset.len() <= 5
        && (offset.is_empty() || offset.strip_prefix(['+', '-']).is_some_and(is_offset))
}
