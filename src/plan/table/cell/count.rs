//! Parses a count of seats or of stops, which may be written in figures or in words.

use super::name::folded;

/// A number of seats or of stops, which a table gives either exactly or as a lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Count {
    /// The number that the table gives.
    pub least: u32,
    /// Whether the number is only a lower bound, as it is in `2+`.
    pub may_be_more: bool,
}

/// The numbers that may be written as words, in order from 0.
const NUMBER_WORDS: &str = "zero one two three four five six seven eight nine";

/// The beginnings of the words that mean a stop. For example, `connect` covers `connections`.
const STOP_STEMS: [&str; 7] =
    ["stop", "layover", "connect", "change", "transfer", "transit", "indirect"];

/// The words that negate a word for a stop. `non` must be tried before `no`, which it starts with.
const NEGATIONS: [&str; 3] = ["non", "no", "without"];

/// A cell that is only a number is a count if the number is whole and below this limit.
const BARE_NUMBER_LIMIT: f64 = 1e9;

impl Count {
    /// A count of one or more.
    pub(crate) const AT_LEAST_ONE: Count = Count { least: 1, may_be_more: true };

    /// Returns a count of exactly `number`.
    pub(crate) fn exactly(number: u32) -> Self {
        Count { least: number, may_be_more: false }
    }

    /// Parses a number of seats, such as `9`, `9+` or `only 2 left`. Returns `None` if the cell
    /// does not start with a number, or has a second one.
    pub(crate) fn parse_seats(cell: &str) -> Option<Self> {
        let LeadingCount { count, rest } = LeadingCount::parse(cell)?;
        if has_ascii_digit(&rest) {
            return None;
        }
        Some(count)
    }

    /// Parses a number of stops, such as `2`, `one`, `2+ stops`, `1 stop in Oslo`, `1 (OSL)` or
    /// `nonstop`. Returns `None` for a count of anything else, such as `2 bags`.
    pub(crate) fn parse_stops(cell: &str) -> Option<Self> {
        let Some(LeadingCount { count, rest }) = LeadingCount::parse(cell) else {
            return parse_stops_in_words(cell);
        };
        let is_of_stops = rest.is_empty() || starts_with_stop_word(&rest) || cell.ends_with(')');
        if is_of_stops { Some(count) } else { None }
    }
}

/// The count that a cell starts with, and the words that follow it.
struct LeadingCount {
    count: Count,
    /// The remaining words, [`folded`].
    rest: String,
}

impl LeadingCount {
    /// Parses a cell such as `2.0`, `2+ stops`, `two or more` or `only 2 left`.
    fn parse(cell: &str) -> Option<Self> {
        if let Ok(number) = cell.parse::<f64>() {
            let is_count = number.fract() == 0.0 && (0.0..BARE_NUMBER_LIMIT).contains(&number);
            if !is_count {
                return None;
            }
            let count = Count::exactly(number as u32);
            return Some(LeadingCount { count, rest: String::new() });
        }
        // Folding drops punctuation, so it would turn `-1 stops` or `<2` into a plain count.
        if !cell.starts_with(char::is_alphanumeric) {
            return None;
        }

        let words = folded(cell);
        let words = words.strip_prefix("only ").unwrap_or(&words);
        let (number, rest) = words.split_at(leading_number_length(words));
        let least = parse_number(number)?;

        let rest = rest.trim_start();
        let after_or_more = rest.strip_prefix("or more").or(rest.strip_prefix("plus"));
        let may_be_more = after_or_more.is_some() || cell.contains(['+', '≥']);
        let rest = after_or_more.unwrap_or(rest).trim();
        Some(LeadingCount { count: Count { least, may_be_more }, rest: rest.to_owned() })
    }
}

/// Returns the length of the digits that start `words`, as in `2stops`. If there are none, returns
/// the length of the first word, as in `two stops`.
fn leading_number_length(words: &str) -> usize {
    match words.find(|character: char| !character.is_ascii_digit()) {
        Some(0) => words.find(' ').unwrap_or(words.len()),
        Some(digit_count) => digit_count,
        None => words.len(),
    }
}

/// Parses a number in figures or as a word in lower case, such as `2` or `two`.
fn parse_number(text: &str) -> Option<u32> {
    if let Ok(number) = text.parse() {
        return Some(number);
    }
    let number = NUMBER_WORDS.split_ascii_whitespace().position(|word| word == text)?;
    Some(number as u32)
}

/// Parses a number of stops that does not start with a separate number, such as `non-stop`,
/// `direct`, `onestop` or `connecting`.
fn parse_stops_in_words(cell: &str) -> Option<Count> {
    let text = folded(cell).replace(' ', "");
    let after_negation = NEGATIONS.iter().find_map(|negation| text.strip_prefix(negation));
    let is_negated = after_negation.is_some_and(starts_with_stop_word);
    if is_negated || text.starts_with("direct") || text == "none" {
        return Some(Count::exactly(0));
    }

    for (number, word) in NUMBER_WORDS.split_ascii_whitespace().enumerate() {
        if text.strip_prefix(word).is_some_and(starts_with_stop_word) {
            return Some(Count::exactly(number as u32));
        }
    }

    if starts_with_stop_word(&text) && !has_ascii_digit(&text) {
        return Some(Count::AT_LEAST_ONE);
    }
    None
}

/// Returns whether `text`, which is in lower case, starts with a word such as `stops` or `layover`.
fn starts_with_stop_word(text: &str) -> bool {
    STOP_STEMS.iter().any(|stem| text.starts_with(stem))
}

fn has_ascii_digit(text: &str) -> bool {
    text.contains(|character: char| character.is_ascii_digit())
}
