//! Parses the days of the week on which a flight runs, as timetables write them.
//!
//! A day is a number from 0 for Monday to 6 for Sunday. A set of days is a `u8` with one bit for
//! each day, of which Monday's is the lowest.

/// The name of each day, in lower case.
pub(super) const WEEKDAY_NAMES: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

const DAYS_PER_WEEK: u8 = 7;
const MONDAY: u8 = 0;
const SUNDAY: u8 = 6;

const EVERY_DAY: u8 = 0b111_1111;
const MONDAY_TO_FRIDAY: u8 = 0b001_1111;
const WEEKEND: u8 = 0b110_0000;

/// The largest number of bytes in a cell of days. Longer text is not parsed.
const MAX_CELL_BYTES: usize = 120;

/// The words that introduce the days on which a flight does not run. Each comes before any shorter
/// one that it contains.
const EXCEPT_WORDS: [&str; 7] = ["except", "excluding", "excl", "exc", "ex", "not", "x"];

/// The tokens that join the two ends of a range of days.
const RANGE_TOKENS: [&str; 6] = ["-", "–", "—", "to", "through", "thru"];

/// The tokens that add nothing to a list of days.
const IGNORED_TOKENS: [&str; 19] = [
    "and", "only", "every", "on", " ", ",", ";", "/", "|", "&", "+", ".", "_", "[", "]", "(", ")",
    "'", "\"",
];

/// A way to write a set of days as seven characters, one for each day.
struct Pattern {
    /// The character in each position if the flight runs on that day.
    marks: &'static str,
    /// The day that the first position stands for.
    first_day: u8,
}

const PATTERNS: [Pattern; 6] = [
    Pattern { marks: "1234567", first_day: MONDAY },
    Pattern { marks: "mtwtfss", first_day: MONDAY },
    Pattern { marks: "1111111", first_day: MONDAY },
    Pattern { marks: "yyyyyyy", first_day: MONDAY },
    Pattern { marks: "xxxxxxx", first_day: MONDAY },
    Pattern { marks: "smtwtfs", first_day: SUNDAY },
];

/// The characters that stand, in any [`Pattern`], for a day on which the flight does not run.
const NO_FLIGHT_MARKS: &str = "-._0n*·–";

/// Returns the day that a `word` such as `m`, `tue` or `fridays` names. The word must be in lower
/// case. Returns `None` if it could be either of two days, as `t` could.
pub(crate) fn weekday(word: &str) -> Option<u8> {
    if let Some(day) = only_day_starting_with(word) {
        return Some(day);
    }
    let singular = word.strip_suffix('s')?;
    if singular.len() < 3 {
        return None;
    }
    only_day_starting_with(singular)
}

/// Returns the set of days in a cell such as `1.3.5..`, `Mon-Fri`, `MoWeFr`, `daily except Sat` or
/// `X67`.
pub(crate) fn weekdays(cell: &str) -> Option<u8> {
    if cell.len() > MAX_CELL_BYTES {
        return None;
    }
    let text = cell.to_lowercase();
    if let Some(days) = parse_pattern(&text) {
        return Some(days);
    }
    let Some((before, after)) = EXCEPT_WORDS.iter().find_map(|word| text.split_once(word)) else {
        return parse_list(&text);
    };
    let included = if before.trim().is_empty() { EVERY_DAY } else { parse_list(before)? };
    let excluded = parse_list(after)?;
    Some(included & !excluded)
}

/// Returns the day whose name starts with `prefix`, if there is exactly one.
fn only_day_starting_with(prefix: &str) -> Option<u8> {
    let mut found: Option<u8> = None;
    for (day, name) in WEEKDAY_NAMES.iter().enumerate() {
        if !name.starts_with(prefix) {
            continue;
        }
        if found.is_some() {
            return None;
        }
        found = Some(day as u8);
    }
    found
}

/// Returns the set that holds only `day`. A day past Sunday wraps round into the next week.
fn set_of(day: u8) -> u8 {
    1 << (day % DAYS_PER_WEEK)
}

/// Parses seven characters, one for each day, such as `1.3.5..`, `1111100`, `yyyyynn` or `mtwtf--`.
///
/// All the patterns that fit must give the same days. So `--t----` is Tuesday, because it fits only
/// a week that starts on Sunday, but `------s` is refused, because it could be Saturday or Sunday.
fn parse_pattern(text: &str) -> Option<u8> {
    if text.chars().count() != usize::from(DAYS_PER_WEEK) {
        return None;
    }
    let mut readings = PATTERNS.iter().filter_map(|pattern| pattern.read(text));
    let days = readings.next()?;
    if readings.all(|other_days| other_days == days) { Some(days) } else { None }
}

impl Pattern {
    /// Returns the set of days in the seven characters of `text`, or `None` if they do not fit this
    /// pattern.
    fn read(&self, text: &str) -> Option<u8> {
        let mut days: u8 = 0;
        for (position, (character, mark)) in text.chars().zip(self.marks.chars()).enumerate() {
            if character == mark {
                days |= set_of(self.first_day + position as u8);
            } else if !NO_FLIGHT_MARKS.contains(character) {
                return None;
            }
        }
        Some(days)
    }
}

/// Parses a list of names, digits and ranges in lower case, such as `mon, wed and fri`, `135` or
/// `fri to mon`. Returns `None` if the list has no days.
fn parse_list(text: &str) -> Option<u8> {
    let text =
        text.replace("every day", "daily").replace("all days", "daily").replace("7 days", "daily");
    // A program may have saved the digits `135` as the number `135.0`.
    let mut rest = text.strip_suffix(".0").unwrap_or(&text).trim();

    let mut list = DayList::default();
    while let Some(first) = rest.chars().next() {
        // A token is a whole word, or else a single character.
        let word_length =
            rest.find(|character: char| !character.is_alphabetic()).unwrap_or(rest.len());
        let (token, after_token) = rest.split_at(word_length.max(first.len_utf8()));
        list.add_token(token)?;
        rest = after_token;
    }
    if list.days == 0 || list.range_start.is_some() {
        return None;
    }
    Some(list.days)
}

/// The state of a list of days that is being parsed.
#[derive(Default)]
struct DayList {
    /// The set of days so far.
    days: u8,
    /// The last item of the list, if that was a single day and so can start a range.
    last_day: Option<u8>,
    /// The first day of a range that still lacks its last day, as after `mon-`.
    range_start: Option<u8>,
}

impl DayList {
    /// Adds the next `token`, such as `mon`, `3`, `-` or `weekends`. Returns `None` if the token is
    /// not valid at this point of the list.
    fn add_token(&mut self, token: &str) -> Option<()> {
        let can_start_range = self.last_day.is_some() && self.range_start.is_none();
        if can_start_range && RANGE_TOKENS.contains(&token) {
            self.range_start = self.last_day;
            return Some(());
        }
        if IGNORED_TOKENS.contains(&token) {
            return Some(());
        }

        let day = match token.as_bytes() {
            [digit @ b'1'..=b'7'] => Some(digit - b'1'),
            _ => weekday(token),
        };
        if let Some(first_day) = self.range_start.take() {
            self.days |= days_in_range(first_day, day?);
        } else if let Some(day) = day {
            // A digit or a single letter cannot repeat a day, so `11` is not a list of days.
            let is_repeat = self.days & set_of(day) != 0;
            if is_repeat && token.len() == 1 {
                return None;
            }
            self.days |= set_of(day);
        } else {
            self.days |= parse_word_for_days(token)?;
        }
        self.last_day = day;
        Some(())
    }
}

/// Returns the set of days from `first` to `last` inclusive, which may run on past Sunday.
fn days_in_range(first: u8, last: u8) -> u8 {
    let distance = (last + DAYS_PER_WEEK - first) % DAYS_PER_WEEK;
    let mut days: u8 = 0;
    for day in first..=first + distance {
        days |= set_of(day);
    }
    days
}

/// Parses one word in lower case that stands for several days, such as `weekends` or `mowefr`.
fn parse_word_for_days(word: &str) -> Option<u8> {
    match word {
        "daily" | "everyday" | "all" | "always" => Some(EVERY_DAY),
        "weekday" | "weekdays" | "workdays" => Some(MONDAY_TO_FRIDAY),
        "weekend" | "weekends" => Some(WEEKEND),
        "" => Some(0),
        _ => (1..=3).rev().find_map(|first_length| parse_joined_names(word, first_length)),
    }
}

/// Parses abbreviations that are joined into one `word`, such as `mowefr`, given that the first of
/// them has `first_length` letters.
fn parse_joined_names(word: &str, first_length: usize) -> Option<u8> {
    let (first_name, other_names) = word.split_at_checked(first_length)?;
    let first_day = weekday(first_name)?;
    let other_days = parse_word_for_days(other_names)?;
    // The days must come in order, which keeps other words from being taken for days.
    let is_in_order = other_days.trailing_zeros() > u32::from(first_day);
    if is_in_order { Some(set_of(first_day) | other_days) } else { None }
}
