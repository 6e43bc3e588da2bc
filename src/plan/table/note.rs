//! What the reader chose, and what it doubts.

use std::{fmt, mem};

use jiff::SignedDuration;
use jiff::civil::Date;

use super::Role;
use crate::format::text::{noun_with_list, quoted};

/// A column of a table. It displays as its number and its header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    pub(crate) index: usize,
    pub(crate) header: String,
    pub(crate) samples: Vec<String>,
    pub(crate) role: Role,
    pub(crate) kinds: Vec<(String, usize)>,
}

impl Column {
    /// Where it is, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Its header, which is empty if it has none. It may hold control characters.
    pub fn header(&self) -> &str {
        &self.header
    }

    /// What it is taken for.
    pub fn role(&self) -> Role {
        self.role
    }

    /// A few of its first values, each different. They may hold control characters.
    pub fn samples(&self) -> &[String] {
        &self.samples
    }

    /// If it is not used, but its first rows repeat a few values: each, with how many rows have it.
    /// Two or more may sort the rows into kinds. They may hold control characters.
    pub fn kinds(&self) -> &[(String, usize)] {
        &self.kinds
    }

    /// How to name it in an option: by its header if that is plain and none of `all` shares it, or
    /// else by its number.
    pub fn reference(&self, all: &[Column]) -> String {
        let (header, lower) = (&self.header, self.header.to_lowercase());
        let is_plain = header.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && header.chars().all(|c| c.is_alphanumeric() || " _-()".contains(c))
            && all.iter().all(|it| it.index == self.index || it.header.to_lowercase() != lower);
        if is_plain { header.clone() } else { (self.index + 1).to_string() }
    }
}

impl fmt::Display for Column {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.header() {
            "" => write!(out, "{}", self.index + 1),
            header => write!(out, "{} {}", self.index + 1, quoted(header)),
        }
    }
}

/// Something that whoever asked for a table should be told.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Note {
    /// This sheet was chosen from several.
    Sheet(String),
    /// These were taken for the origin, the destination and the fare, without plain headers.
    Columns([Column; 3]),
    /// The table is a matrix, with a row for each origin and the destinations in this row.
    Matrix(u64),
    /// These were taken to say when a flight departs, and when it arrives, without plain headers.
    When([Vec<Column>; 2]),
    /// Fares had too many decimals to be counted exactly, and were rounded to cents.
    Rounded {
        /// The row of the one that had the most.
        row: u64,
        /// That fare.
        text: String,
    },
    /// The column given as the fare seems to be an id.
    FareIsId(Column),
    /// The fare's header says that it is for a round trip, but it is taken for one way.
    FareIsRoundTrip(Column),
    /// One name is taken for one place, although another column shows it to be two.
    TwoPlaces {
        /// The place.
        place: u32,
        /// Two of the states or countries that it is said to be in.
        regions: [String; 2],
    },
    /// This column has dates of travel, but the table is not read as a timetable.
    DatesIgnored(Column),
    /// The fare's header says that it is for one way, but it is taken for a round trip.
    FareIsOneWay(Column),
    /// Round trips were asked for, but these rows have no return date, and were left out.
    OneWayRows(Tally),
    /// These rows land up to three hours earlier by the clock than they leave, and nothing says on
    /// which day. It is taken for the next.
    MayBeWestward(Tally),
    /// Dates without a year take the one that is nearest to this day.
    NoYear(Date),
    /// Every time has an offset of zero.
    Utc,
    /// The bare numbers in this column of durations are taken to count this unit.
    DurationUnit(Column, SignedDuration),
    /// These rows name this [avoided](super::Options::with_avoided) place, and were left out.
    Avoided(String, Tally),
    /// The text is not UTF-8, and is taken for Windows-1252.
    Windows1252,
    /// Every row is taken to run daily, although these columns are not used.
    RunsDaily(Vec<Column>),
    /// The filters leave no row of this file, though they do of another.
    NoRowMatches,
    /// These rows of a list have a head count of 0, and were left out.
    NoPeople(SomeRows),
    /// Pairs of a row of a list and an earlier row that is the same in every cell. Both count.
    RepeatedRows(Vec<[u64; 2]>),
    /// These rows have an error such as `#N/A` for a place, and were left out.
    ErrorRows(SomeRows),
    /// These rows are hidden in their sheet, but count.
    HiddenRows(SomeRows),
}

/// Some of a table's rows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// How many.
    pub count: usize,
    /// The first, counted from 1.
    pub first_row: u64,
}

impl Tally {
    pub(crate) fn add(tally: &mut Option<Tally>, row: u64) {
        tally.get_or_insert(Tally { count: 0, first_row: row }).count += 1;
    }
}

/// How many rows have something in common, and the first ten. It displays as `row 4` or `rows 4,
/// 7`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SomeRows {
    /// How many.
    pub count: usize,
    /// The first of them, counted from 1.
    pub first: Vec<u64>,
    last: u64,
}

impl SomeRows {
    pub(crate) fn add(&mut self, row: u64) {
        if mem::replace(&mut self.last, row) != row {
            self.count += 1;
            self.first.extend((self.count <= 10).then_some(row));
        }
    }

    /// Adds the `note` of these rows to `notes`, if there are any rows.
    pub(crate) fn add_note(self, note: fn(SomeRows) -> Note, notes: &mut Vec<Note>) {
        if self.count > 0 {
            notes.push(note(self));
        }
    }
}

impl fmt::Display for SomeRows {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count - self.first.len() {
            0 => write!(out, "{}", noun_with_list("row", &self.first)),
            more => write!(out, "{} and {more} more", noun_with_list("row", &self.first)),
        }
    }
}

/// The rows of a table that had no fare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// How many had an empty fare, or one without a digit, such as `N/A`.
    pub empty: usize,
    /// How many had a fare of zero.
    pub zero: usize,
    /// The first of them all, counted from 1.
    pub first_row: Option<u64>,
}

impl Skipped {
    pub(crate) fn add_empty(&mut self, row: u64) {
        self.empty += 1;
        self.first_row.get_or_insert(row);
    }

    pub(crate) fn add_zero(&mut self, row: u64) {
        self.zero += 1;
        self.first_row.get_or_insert(row);
    }
}
