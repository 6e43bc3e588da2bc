//! What a column holds, judged from its header and its first cells.

use std::collections::HashSet;

use super::words::Words;
use crate::plan::table::cell::{Amount, Moment, Value, is_missing, key};
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal};

const SAMPLES: usize = 3;
/// Columns past this many are read only by number.
const MOST_COLUMNS: usize = 1000;

const MOST_COMPARED_COLUMNS: usize = 40;
/// With fewer rows than this, a pattern in a column may be chance.
const LEAST_TELLING_ROWS: usize = 20;

/// What most of a column's cells are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Empty,
    Amount,
    Date,
    Time,
    DateAndTime,
    Text,
}

pub(crate) struct Profile {
    pub(crate) column: Column,
    pub(super) words: Words,
    pub(super) kind: Kind,
    pub(super) has_currency: bool,
    /// How many cells it has, if each is one more than the last.
    pub(super) counts_up: Option<usize>,
    /// Whether it only gives the names of another column as numbers.
    pub(super) is_alias: bool,
    /// Its different values, in lower case.
    pub(super) values: HashSet<String>,
}

impl Profile {
    /// Every column of a table that starts with `header` and `body`.
    pub(super) fn all(header: Option<&Row>, body: &[&Row]) -> Vec<Profile> {
        let width = header.iter().chain(body).map(|row| row.width()).max().unwrap_or(0);
        let profile = |index: usize| {
            let cells = body.iter().map(|row| (row.cell(index), row.value(index)));
            Profile::new(
                index,
                header.map_or("", |header| header.cell(index)),
                &cells.filter(|(cell, _)| !is_missing(cell)).collect::<Vec<_>>(),
            )
        };
        let mut all: Vec<Profile> = (0..width.min(MOST_COLUMNS)).map(profile).collect();
        for index in 0..all.len().min(MOST_COMPARED_COLUMNS) {
            let mut names =
                all.iter().take(MOST_COMPARED_COLUMNS).filter(|other| other.kind == Kind::Text);
            all[index].is_alias = all[index].kind == Kind::Amount
                && names.any(|name| all[index].stands_for(name, body));
        }
        all
    }

    /// Whether it has one value for each of those of `other`, and enough of them to tell.
    fn stands_for(&self, other: &Profile, body: &[&Row]) -> bool {
        let count = self.values.len();
        let pairs = body.iter().map(|row| [row.cell(self.index()), row.cell(other.index())]);
        (3..=body.len() / 2).contains(&count)
            && body.len() >= LEAST_TELLING_ROWS
            && other.values.len() - other.values.len() / 8 <= count
            && pairs.filter(|pair| !is_missing(pair[0])).collect::<HashSet<[&str; 2]>>().len()
                == count
    }

    fn new(index: usize, header: &str, cells: &[(&str, Value)]) -> Self {
        let (words, mut values, mut samples) = (Words::of(header), HashSet::new(), Vec::new());
        for &(cell, _) in cells {
            if values.insert(cell.to_lowercase()) && samples.len() < SAMPLES {
                samples.push(cell.to_owned());
            }
        }
        let kinds: Vec<Kind> = cells.iter().map(|&cell| kind_of(cell, &words)).collect();
        let count = |kind: Kind| kinds.iter().filter(|&&other| other == kind).count();
        let kind = match kinds.iter().copied().max_by_key(|&kind| count(kind)) {
            // A workbook leaves out the time at midnight.
            Some(Kind::Date) if count(Kind::DateAndTime) > 0 => Kind::DateAndTime,
            kind => kind.unwrap_or(Kind::Empty),
        };
        let numbers: Option<Vec<u32>> = cells.iter().map(|(cell, _)| cell.parse().ok()).collect();
        let counts_up = numbers
            .filter(|numbers| numbers.windows(2).all(|pair| pair[1].wrapping_sub(pair[0]) == 1));
        Profile {
            column: Column { index, header: header.into(), samples },
            has_currency: cells.iter().any(|(cell, _)| Amount::has_currency(cell)),
            counts_up: counts_up.map(|numbers| numbers.len()),
            is_alias: false,
            words,
            kind,
            values,
        }
    }

    pub(crate) fn index(&self) -> usize {
        self.column.index
    }

    pub(super) fn is_moment(&self) -> bool {
        matches!(self.kind, Kind::Date | Kind::Time | Kind::DateAndTime)
    }

    /// Whether it numbers or names the rows, rather than pricing them.
    pub(super) fn is_id(&self) -> bool {
        const LEAST_TELLING_RUN: usize = 10;
        let is_counter = self.counts_up.is_some_and(|cells| cells >= LEAST_TELLING_RUN);
        self.words.is_id() || self.column.header == "#" || (is_counter && !self.words.is_money())
    }
}

fn kind_of((cell, value): (&str, Value), words: &Words) -> Kind {
    let is_amount = Amount::is_like(cell);
    // Only a header can make 20270409 a date, or 0705 a time. But 09.04.2027 is no amount.
    let may_be_moment =
        !is_amount || cell.matches('.').count() == 2 || (words.is_time() && !words.is_money());
    match may_be_moment.then(|| Moment::read(cell, value)).flatten() {
        Some(Moment { date: Some(_), time: Some(_), .. }) => Kind::DateAndTime,
        Some(Moment { date: Some(_), .. }) => Kind::Date,
        Some(_) if !is_amount || words.is_clock() => Kind::Time,
        // Letters before a number make a flight, unless they are a known currency.
        _ if is_amount
            && (!cell.contains(char::is_alphabetic)
                || Amount::has_currency(cell)
                || !cell.starts_with(|c: char| c.is_ascii_uppercase())
                || words.is_money()) =>
        {
            Kind::Amount
        }
        _ => Kind::Text,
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
