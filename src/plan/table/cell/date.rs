//! Parses a date as people write it, such as `4 May 2027` or `04/05/27`, into the days that it
//! could mean.

use jiff::civil::Date;

use super::weekdays::WEEKDAY_NAMES;
use crate::plan::timetable::clock::{self, Day};

/// The order of the day and the month in a date such as `04/05/2027`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DateOrder {
    /// The day comes first, so `04/05/2027` is 4 May.
    DayFirst,
    /// The month comes first, so `04/05/2027` is 5 April.
    MonthFirst,
}

impl DateOrder {
    /// Both orders, starting with [`DateOrder::DayFirst`].
    pub const ALL: &[DateOrder] = &[DateOrder::DayFirst, DateOrder::MonthFirst];

    /// Returns the order's name on the command line, which is `dmy` or `mdy`.
    pub fn name(self) -> &'static str {
        match self {
            DateOrder::DayFirst => "dmy",
            DateOrder::MonthFirst => "mdy",
        }
    }
}

const MONTH_NAMES: &str =
    "january february march april may june july august september october november december";

/// The smallest number of letters that can abbreviate the name of a month or of a weekday in a
/// date.
const MIN_ABBREVIATION_LENGTH: usize = 3;

/// The words that add nothing to a date, as in `4th of May at` or `2027-05-04t`.
const FILLER_WORDS: [&str; 7] = ["st", "nd", "rd", "th", "of", "at", "t"];

/// The year in which a date without a year is stored. It is a leap year, so that 29 February fits.
const PLACEHOLDER_YEAR: i16 = 2000;

/// The year from which a year of two digits is counted.
const CENTURY_START: i16 = 2000;

/// The number of years that are searched, in each direction, for a date without a year. Four years
/// reach a 29 February.
const YEARS_SEARCHED: i16 = 4;

/// A date, read both with the day first and with the month first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ParsedDate {
    /// The day that the date means in each order of [`DateOrder::ALL`], or `None` if the date is
    /// not valid in that order. At least one of the two is `Some`.
    pub(crate) days: [Option<Day>; 2],
    /// Whether the date was written without a year, so that `days` are in a placeholder year.
    pub(crate) lacks_year: bool,
}

impl ParsedDate {
    /// Converts a `date` that is not ambiguous. Returns `None` if its year is outside
    /// [`clock::YEARS`].
    #[inline]
    pub(crate) fn from_date(date: Date) -> Option<Self> {
        let day = clock::day_of(date)?;
        Some(ParsedDate { days: [Some(day); 2], lacks_year: false })
    }

    /// Returns the date with these parts, or `None` if there is no such date. A year of two digits
    /// is in this century.
    pub(crate) fn new(year: Option<i16>, month: i16, day: i16) -> Option<Self> {
        let full_year = match year {
            None => PLACEHOLDER_YEAR,
            Some(short_year @ 0..100) => CENTURY_START + short_year,
            Some(full_year) => full_year,
        };
        let month = i8::try_from(month).ok()?;
        let day = i8::try_from(day).ok()?;
        let date = Date::new(full_year, month, day).ok()?;
        let parsed = ParsedDate::from_date(date)?;
        Some(ParsedDate { lacks_year: year.is_none(), ..parsed })
    }

    /// Returns the day that the date means in one `order`, or `None` if it is not valid in that
    /// order. A date without a year takes the year that puts it nearest to `near`.
    #[inline]
    pub(crate) fn day(&self, order: DateOrder, near: Day) -> Option<Day> {
        let [day_first, month_first] = self.days;
        let day: Day = match order {
            DateOrder::DayFirst => day_first?,
            DateOrder::MonthFirst => month_first?,
        };
        if !self.lacks_year {
            return Some(day);
        }
        Some(nearest_anniversary(day, near).unwrap_or(day))
    }

    /// Parses a date in lower case, such as `tue 4th may 2027`, `may 4`, `04/05/27` or `20270504`.
    pub(super) fn parse(text: &str) -> Option<Self> {
        let mut numbers: Vec<&str> = Vec::new();
        let mut named_month: Option<i16> = None;
        // A final `z` stands for UTC, which does not change the date.
        let mut rest = text.trim_end_matches('z');
        while let Some(first) = rest.chars().next() {
            let (token, after_token) = rest.split_at(token_length(rest, first));
            rest = after_token;
            if first.is_ascii_digit() {
                numbers.push(token);
            } else if named_month.is_none()
                && let Some(month) = month(token)
            {
                named_month = Some(month);
            } else if !is_ignored(token) {
                return None;
            }
        }
        match named_month {
            Some(month) => Self::from_named_month(month, &numbers),
            None => Self::from_numbers(&numbers, text),
        }
    }

    /// Returns the date that has `numbers` beside the name of its `month`, as `4 may`, `2027 may 4`
    /// and `may 4, 27` do.
    fn from_named_month(month: i16, numbers: &[&str]) -> Option<Self> {
        match *numbers {
            [day] if day.len() <= 2 => Self::new(None, month, parse_digits(day)?),
            [year, day] if year.len() == 4 => Self::from_known_order(year, month, day),
            [day, year] => Self::from_known_order(year, month, day),
            _ => None,
        }
    }

    /// Returns the date whose `text` has only `numbers`, as `20270504`, `2027/5/4`, `04.05.27` and
    /// `4/5` do.
    fn from_numbers(numbers: &[&str], text: &str) -> Option<Self> {
        match *numbers {
            [digits] if digits.len() == 8 => {
                let month = parse_digits(&digits[4..6])?;
                Self::from_known_order(&digits[..4], month, &digits[6..])
            }
            [year, month, day] if year.len() == 4 => {
                Self::from_known_order(year, parse_digits(month)?, day)
            }
            [first, second, year] => {
                let year = parse_year(year)?;
                Self::from_either_order(first, second, Some(year))
            }
            [first, second] if has_date_punctuation(text) => {
                Self::from_either_order(first, second, None)
            }
            _ => None,
        }
    }

    /// Returns the date in `month` that has the digits `year` and `day`.
    fn from_known_order(year: &str, month: i16, day: &str) -> Option<Self> {
        let year = parse_year(year)?;
        let day = parse_digits(day)?;
        Self::new(Some(year), month, day)
    }

    /// Returns the date whose `first` and `second` numbers are its day and month, in either order.
    /// Returns `None` if neither order gives a valid date.
    fn from_either_order(first: &str, second: &str, year: Option<i16>) -> Option<Self> {
        let first = parse_digits(first)?;
        let second = parse_digits(second)?;
        let day_first = Self::new(year, second, first).and_then(|date| date.days[0]);
        let month_first = Self::new(year, first, second).and_then(|date| date.days[0]);
        if day_first.is_none() && month_first.is_none() {
            return None;
        }
        Some(ParsedDate { days: [day_first, month_first], lacks_year: year.is_none() })
    }
}

/// Returns the day nearest to `near` that has the same month and day of the month as `day`.
fn nearest_anniversary(day: Day, near: Day) -> Option<Day> {
    let date = clock::date_of(day);
    let near_year = clock::date_of(near).year();
    let years = near_year - YEARS_SEARCHED..=near_year + YEARS_SEARCHED;
    let dates = years.filter_map(|year| date.with().year(year).build().ok());
    dates.filter_map(clock::day_of).min_by_key(|candidate| candidate.abs_diff(near))
}

/// Returns the length of the run of digits, of letters or of other characters at the start of
/// `text`, whose first character is `first`.
fn token_length(text: &str, first: char) -> usize {
    let is_of_another_kind = |character: char| {
        character.is_ascii_digit() != first.is_ascii_digit()
            || character.is_alphabetic() != first.is_alphabetic()
    };
    text.find(is_of_another_kind).unwrap_or(text.len())
}

/// Returns whether a date may contain `token` without changing its meaning. Such a token is a
/// weekday (`tue`), a filler word (`th`) or punctuation (`, `).
fn is_ignored(token: &str) -> bool {
    let is_punctuation = |character: char| character.is_whitespace() || "-/.,".contains(character);
    WEEKDAY_NAMES.iter().any(|name| abbreviates(token, name))
        || FILLER_WORDS.contains(&token)
        || token.chars().all(is_punctuation)
}

/// Returns whether `text`, which has two numbers, is punctuated as a date. `4/5`, `4-5` and `4.5.`
/// are dates, but `4.5` and `4,5` are not.
fn has_date_punctuation(text: &str) -> bool {
    text.contains(['/', '-']) || text.matches('.').count() == 2
}

/// Returns whether `word` is `name` or an abbreviation of it, as `sept` is of `september`.
fn abbreviates(word: &str, name: &str) -> bool {
    word.len() >= MIN_ABBREVIATION_LENGTH && name.starts_with(word)
}

/// Returns the number, from 1, of the month that a `word` such as `may` or `sept` names. The word
/// must be in lower case.
pub(crate) fn month(word: &str) -> Option<i16> {
    let index = MONTH_NAMES.split_ascii_whitespace().position(|name| abbreviates(word, name))?;
    Some(index as i16 + 1)
}

/// Parses a year of two or four digits, such as `27` or `2027`.
fn parse_year(digits: &str) -> Option<i16> {
    let year = parse_digits(digits)?;
    // `0027` is refused, because its value would be taken for a year of two digits.
    let is_year = digits.len() == 2 || (digits.len() == 4 && year >= 100);
    if is_year { Some(year) } else { None }
}

/// Parses one to four digits without a sign, such as `05`.
pub(super) fn parse_digits(digits: &str) -> Option<i16> {
    if !(1..=4).contains(&digits.len()) {
        return None;
    }
    let mut value: i16 = 0;
    for byte in digits.bytes() {
        if !byte.is_ascii_digit() {
            return None;
        }
        value = value * 10 + i16::from(byte - b'0');
    }
    Some(value)
}
