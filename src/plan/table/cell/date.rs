//! One date as it is written, and which days it could be.

use jiff::civil::Date;

use super::weekdays::WEEKDAYS;
use crate::plan::timetable::clock::{self, Day};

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
const FILLER: [&str; 7] = ["st", "nd", "rd", "th", "of", "at", "t"];

/// A date without a year is kept as one in this year, which has a 29 February.
const ANY_YEAR: i16 = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ParsedDate {
    /// By each of [`DateOrder::ALL`]. At least one makes sense of it.
    pub(crate) days: [Option<Day>; 2],
    pub(crate) lacks_year: bool,
}

impl ParsedDate {
    #[inline]
    pub(crate) fn of(date: Date) -> Option<Self> {
        Some(ParsedDate { days: [Some(clock::day_of(date)?); 2], lacks_year: false })
    }

    /// The date with these parts. Two digits of a year are in this century.
    pub(crate) fn new(year: Option<i16>, month: i16, day: i16) -> Option<Self> {
        let full =
            year.map_or(ANY_YEAR, |year| if (0..100).contains(&year) { 2000 + year } else { year });
        let date = Date::new(full, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        Some(ParsedDate { lacks_year: year.is_none(), ..ParsedDate::of(date)? })
    }

    /// Its day by one `order`. Without a year, it is the one that is nearest to `near`.
    #[inline]
    pub(crate) fn day(&self, order: usize, near: Day) -> Option<Day> {
        let day = self.days[order]?;
        if !self.lacks_year {
            return Some(day);
        }
        let (date, year) = (clock::date_of(day), clock::date_of(near).year());
        let each = (year - 4..=year + 4).filter_map(|year| date.with().year(year).build().ok());
        each.filter_map(clock::day_of).min_by_key(|day| day.abs_diff(near)).or(Some(day))
    }

    /// The forms that people write, in lower case.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let (mut numbers, mut named) = (Vec::<&str>::new(), None::<i16>);
        let mut rest = text.trim_end_matches('z');
        while let Some(first) = rest.chars().next() {
            let kind = |c: char| (c.is_ascii_digit(), c.is_alphabetic());
            let token;
            (token, rest) =
                rest.split_at(rest.find(|c| kind(c) != kind(first)).unwrap_or(rest.len()));
            if first.is_ascii_digit() {
                numbers.push(token);
            } else if let Some(month) = month(token).filter(|_| named.is_none()) {
                named = Some(month);
            } else if !(WEEKDAYS.iter().any(|name| abbreviates(token, name))
                || FILLER.contains(&token)
                || token.chars().all(|c| c.is_whitespace() || "-/.,".contains(c)))
            {
                return None;
            }
        }
        let year = |digits: &str| {
            number(digits).filter(|&year| digits.len() == 2 || (digits.len() == 4 && year >= 100))
        };
        let either = |a: &str, b: &str, year: Option<i16>| {
            let both = [(b, a), (a, b)].map(|(m, d)| ParsedDate::new(year, number(m)?, number(d)?));
            let days = both.map(|date| date?.days[0]);
            both[0].or(both[1]).map(|date| ParsedDate { days, ..date })
        };
        let sure =
            |y: &str, month: i16, d: &str| ParsedDate::new(Some(year(y)?), month, number(d)?);
        match (&numbers[..], named) {
            (&[d], Some(month)) if d.len() <= 2 => ParsedDate::new(None, month, number(d)?),
            (&[y, d], Some(month)) if y.len() == 4 => sure(y, month, d),
            (&[d, y], Some(month)) => sure(y, month, d),
            (&[all], None) if all.len() == 8 => sure(&all[..4], number(&all[4..6])?, &all[6..]),
            (&[y, m, d], None) if y.len() == 4 => sure(y, number(m)?, d),
            (&[a, b, y], None) => either(a, b, Some(year(y)?)),
            (&[a, b], None) if text.contains(['/', '-']) || text.matches('.').count() == 2 => {
                either(a, b, None)
            }
            _ => None,
        }
    }
}

fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= 3 && name.starts_with(word)
}

/// The month that `word` names or begins, from 1. It is in lower case.
pub(crate) fn month(word: &str) -> Option<i16> {
    MONTHS
        .split_ascii_whitespace()
        .position(|name| abbreviates(word, name))
        .map(|index| index as i16 + 1)
}

/// The value of a few digits.
pub(super) fn number(digits: &str) -> Option<i16> {
    let digit =
        |sum: i16, byte: u8| byte.is_ascii_digit().then(|| sum * 10 + i16::from(byte - b'0'));
    (1..=4).contains(&digits.len()).then(|| digits.bytes().try_fold(0, digit))?
}
