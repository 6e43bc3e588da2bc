//! A cell that counts something, in figures or in words.

use super::name::folded;

/// How many there are of something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Count {
    /// The number.
    pub least: u32,
    /// Whether the table says only that there are at least so many, as `2+` does.
    pub may_be_more: bool,
}

const NUMBERS: &str = "zero one two three four five six seven eight nine";
const STOPS: [&str; 7] =
    ["stop", "layover", "connect", "change", "transfer", "transit", "indirect"];

impl Count {
    pub(crate) fn exactly(least: u32) -> Self {
        Count { least, may_be_more: false }
    }

    pub(crate) const SOME: Count = Count { least: 1, may_be_more: true };

    /// The number that `cell` starts with, and its other words.
    fn split(cell: &str) -> Option<(Self, String)> {
        if let Ok(number) = cell.parse::<f64>() {
            let is_count = number.fract() == 0.0 && (0.0..1e9).contains(&number);
            return is_count.then(|| (Count::exactly(number as u32), String::new()));
        }
        let words = folded(cell);
        let words = words.strip_prefix("only ").unwrap_or(&words);
        let end = match words.find(|c: char| !c.is_ascii_digit()) {
            Some(0) => words.find(' '),
            end => end,
        };
        let (first, rest) = words.split_at(end.unwrap_or(words.len()));
        let by_name =
            || NUMBERS.split_ascii_whitespace().position(|name| name == first).map(|it| it as u32);
        let (least, rest) = (first.parse().ok().or_else(by_name)?, rest.trim_start());
        let more = rest.strip_prefix("or more").or(rest.strip_prefix("plus"));
        let count = Count { least, may_be_more: more.is_some() || cell.contains(['+', '≥']) };
        cell.starts_with(char::is_alphanumeric).then(|| (count, more.unwrap_or(rest).trim().into()))
    }

    /// As in `9`, `9+` or `only 2 left`.
    pub(crate) fn of_seats(cell: &str) -> Option<Self> {
        let (count, rest) = Count::split(cell)?;
        (!rest.contains(|c: char| c.is_ascii_digit())).then_some(count)
    }

    /// As in `2`, `one`, `2+ stops`, `1 stop in Oslo` or `nonstop`.
    pub(crate) fn of_stops(cell: &str) -> Option<Self> {
        let is_of_stops = |words: &str| STOPS.iter().any(|noun| words.starts_with(noun));
        if let Some((count, rest)) = Count::split(cell) {
            return (rest.is_empty() || is_of_stops(&rest) || cell.ends_with(')')).then_some(count);
        }
        let words = folded(cell).replace(' ', "");
        let negated = ["non", "no", "without"].iter().find_map(|no| words.strip_prefix(no));
        if negated.is_some_and(is_of_stops) || words.starts_with("direct") || words == "none" {
            return Some(Count::exactly(0));
        }
        let number = NUMBERS
            .split_ascii_whitespace()
            .position(|it| words.strip_prefix(it).is_some_and(is_of_stops));
        let is_some = is_of_stops(&words) && !words.contains(|c: char| c.is_ascii_digit());
        number.map(|it| Count::exactly(it as u32)).or(is_some.then_some(Count::SOME))
    }
}
