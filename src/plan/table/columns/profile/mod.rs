//! What a column holds, judged from its header and its first cells.

use std::collections::HashSet;

use super::words::{FILLER, Vocabulary, Words};
use crate::plan::table::cell::{Amount, Moment, Value, has_digit, is_missing_or_error, key};
use crate::plan::table::pairs::End;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal, Role};

const SAMPLES: usize = 3;
/// A column with more different values than this does not sort its rows into kinds.
pub(crate) const MAX_KINDS: usize = 12;
/// Columns past this many are read only by number.
const MOST_COLUMNS: usize = 1000;

/// What most of a column's cells are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CellType {
    Empty,
    Amount,
    Date,
    Time,
    DateAndTime,
    Text,
}

pub(super) struct Profile {
    pub(super) column: Column,
    pub(super) words: Words,
    pub(super) kind: CellType,
    pub(super) has_currency: bool,
    /// Whether all of its cells that have a digit are amounts, and some do.
    pub(super) is_numeric: bool,
    /// The type that its numbers would have as dates or times, if all can be read so.
    pub(super) numbers_as: Option<CellType>,
    pub(super) is_under_header: bool,
    /// Whether it has dates with times, of which only the times are shown.
    pub(super) hides_dates: bool,
    /// The role that the user gave it, or `Filter` if a filter tests it.
    pub(super) given: Option<Role>,
    /// Whether it has few different cells and one repeats, and whether any is empty.
    pub(super) has_repeats: bool,
    pub(super) has_gaps: bool,
    /// If its cells count up by one: the first number, and how many there are.
    counts_up: Option<(u32, usize)>,
    /// Its different values, in lower case.
    pub(super) values: HashSet<String>,
}

impl Profile {
    /// The first `width` columns of a table that starts with `header` and `body`.
    pub(super) fn all(header: Option<&Row>, body: &[&Row], width: usize) -> Vec<Profile> {
        let mut body: Vec<&Row> = body.into();
        body.retain(|row| header.is_none_or(|header| !row.repeats(header)));
        let profile = |index: usize| {
            let cells = body.iter().map(|row| (row.cell(index), row.value(index)));
            let cells: Vec<(&str, Value)> =
                cells.filter(|(cell, _)| !is_missing_or_error(cell)).collect();
            let profile = Profile::new(index, header.map_or("", |it| it.cell(index)), &cells);
            let has_gaps = cells.len() < body.len();
            let different = profile.values.len() + usize::from(has_gaps);
            let has_repeats = different <= MAX_KINDS && different < body.len();
            Profile { is_under_header: header.is_some(), has_repeats, has_gaps, ..profile }
        };
        (0..width.min(MOST_COLUMNS)).map(profile).collect()
    }

    fn new(index: usize, header: &str, cells: &[(&str, Value)]) -> Self {
        let (words, mut values, mut samples) = (Words::of(header), HashSet::new(), Vec::new());
        for &(cell, _) in cells {
            if values.insert(cell.to_lowercase()) && samples.len() < SAMPLES {
                samples.push(cell.to_owned());
            }
        }
        let kinds: Vec<CellType> = cells.iter().map(|&cell| kind_of(cell, &words)).collect();
        let kind = usual(&kinds);
        let figures = || cells.iter().zip(&kinds).filter(|((cell, _), _)| has_digit(cell));
        let as_moment =
            |&(cell, value): &(&str, Value)| Moment::read(cell, value).map(CellType::of);
        let as_moments: Option<Vec<CellType>> =
            (kind == CellType::Amount).then(|| cells.iter().map(as_moment).collect()).flatten();
        let numbers: Option<Vec<u32>> = cells.iter().map(|(cell, _)| cell.parse().ok()).collect();
        let counts_up = numbers
            .filter(|numbers| numbers.windows(2).all(|pair| pair[1].wrapping_sub(pair[0]) == 1));
        Profile {
            column: Column {
                index,
                header: header.into(),
                samples,
                role: Role::Unknown,
                kinds: Vec::new(),
            },
            has_currency: cells.iter().any(|&(cell, value)| {
                Amount::has_currency(cell)
                    || matches!(value, Value::Number { currency: Some(_), .. })
            }),
            is_numeric: kind == CellType::Amount
                || (figures().next().is_some()
                    && figures().all(|(_, &kind)| kind == CellType::Amount)),
            numbers_as: as_moments.map(|kinds| usual(&kinds)),
            is_under_header: false,
            hides_dates: cells.iter().any(|it| matches!(it.1, Value::TimeOnly(_))),
            given: None,
            has_repeats: false,
            has_gaps: false,
            counts_up: counts_up.and_then(|numbers| Some((*numbers.first()?, numbers.len()))),
            words,
            kind,
            values,
        }
    }

    pub(super) fn index(&self) -> usize {
        self.column.index
    }

    /// Whether the user gave it its role.
    pub(super) fn is_given(&self) -> bool {
        self.given.is_some_and(|role| role != Role::Filter)
    }

    /// Returns the end of a flight that the column is about, by its given role or its header.
    pub(super) fn flight_end(&self) -> Option<End> {
        match self.given {
            Some(Role::Origin | Role::Departure) => Some(End::From),
            Some(Role::Destination | Role::Arrival) => Some(End::To),
            _ => self.words.flight_end(),
        }
    }

    pub(super) fn is_moment(&self) -> bool {
        matches!(self.kind, CellType::Date | CellType::Time | CellType::DateAndTime)
    }

    /// Whether it has dates, or numbers that could be.
    pub(super) fn has_dates(&self) -> bool {
        matches!(self.numbers_as.unwrap_or(self.kind), CellType::Date | CellType::DateAndTime)
    }

    /// Whether its header has no words but these, and those that say nothing.
    pub(super) fn is_only(&self, words: Vocabulary) -> bool {
        self.words.is_only(&[words, FILLER])
    }

    /// Whether it is one of the parts of the date of departure, by these `words`.
    pub(super) fn is_part_of_date(&self, words: Vocabulary) -> bool {
        self.words.is_only(&[words, FILLER, "dep depart* travel journey trip fl"])
            && !self.has_dates()
    }

    /// Whether one of its values, in lower case, passes `test`.
    pub(super) fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().any(|value| test(value))
    }

    /// Whether most of its different values pass `test`.
    pub(super) fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let mut failures = self.values.iter().filter(|value| !test(value));
        !self.values.is_empty() && failures.nth((self.values.len() - 1) / 2).is_none()
    }

    /// Whether it is the first column, and numbers the rows from 0 or 1.
    pub(super) fn is_counter(&self) -> bool {
        self.index() == 0 && matches!(self.counts_up, Some((0 | 1, 3..))) && !self.words.is_money()
    }

    /// Whether it seems to number or name the rows, rather than to price them.
    pub(super) fn is_like_id(&self) -> bool {
        let is_counter = matches!(self.counts_up, Some((_, 10..))) && !self.words.is_money();
        self.words.is_id() || self.column.header == "#" || is_counter
    }
}

impl CellType {
    fn of(moment: Moment) -> CellType {
        match (moment.date, moment.time) {
            (Some(_), Some(_)) => CellType::DateAndTime,
            (Some(_), None) => CellType::Date,
            (None, _) => CellType::Time,
        }
    }
}

/// The most common of `kinds`.
fn usual(kinds: &[CellType]) -> CellType {
    let count = |kind: CellType| kinds.iter().filter(|&&other| other == kind).count();
    match kinds.iter().copied().max_by_key(|&kind| count(kind)) {
        // A workbook leaves out the time at midnight.
        Some(CellType::Date) if count(CellType::DateAndTime) > 0 => CellType::DateAndTime,
        kind => kind.unwrap_or(CellType::Empty),
    }
}

fn kind_of((cell, value): (&str, Value), words: &Words) -> CellType {
    let (is_amount, says_when) =
        (Amount::looks_like_amount(cell), words.is_time() && !words.is_money());
    // Only a header can make 20270409 or 46486 a date, or 0705 a time. But 09.04.2027 is no amount.
    let may_be_moment = match Moment::is_timestamp(cell) {
        true => says_when && words.has("date* timestamp"),
        false => !is_amount || cell.matches('.').count() == 2 || says_when,
    };
    // Without a year or a month's name, 4/5 or 1-5 could be anything.
    let is_vague = |moment: &Moment| {
        moment.date.is_some_and(|date| date.lacks_year)
            && moment.time.is_none()
            && !(cell.contains(char::is_alphabetic)
                || words.is_date()
                || words.has("dep* valid* season*"))
    };
    match may_be_moment.then(|| Moment::read(cell, value)).flatten().filter(|it| !is_vague(it)) {
        Some(moment) if moment.date.is_some() || !is_amount || words.is_clock() => {
            CellType::of(moment)
        }
        // Letters before a number make a flight, unless they are a known currency.
        _ if is_amount
            && (!cell.contains(char::is_alphabetic)
                || Amount::has_currency(cell)
                || !cell.starts_with(|c: char| c.is_ascii_uppercase())
                || words.is_money()) =>
        {
            CellType::Amount
        }
        _ => CellType::Text,
    }
}

/// The column with `name` for its header, or else for its number.
pub(crate) fn find_column(columns: &[Column], name: &str) -> Result<Column, Refusal> {
    let by_number = || columns.get(name.trim().parse::<usize>().ok()?.checked_sub(1)?);
    let wanted = key(name);
    let found =
        columns.iter().find(|c| !wanted.is_empty() && key(&c.header) == wanted).or_else(by_number);
    found
        .cloned()
        .ok_or_else(|| Refusal::NoSuchColumn { name: name.into(), columns: columns.into() })
}

/// Keeps those of `choices` that have the highest score.
pub(super) fn keep_best<T: Copy>(choices: &mut Vec<T>, score: impl Fn(T) -> usize) {
    let best = choices.iter().map(|&choice| score(choice)).max();
    choices.retain(|&choice| Some(score(choice)) == best);
}
