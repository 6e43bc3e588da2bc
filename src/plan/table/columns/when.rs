//! Finds the columns that say when a flight departs and arrives.

use super::evidence::keep_best;
use super::profile::{Kind, Profile, find_column};
use crate::plan::table::{Column, Refusal, When};

/// For the departure and for the arrival, the columns whose cells add up to it.
pub(crate) type Times = [Vec<Column>; 2];

/// Of `all` a table's columns, those that hold dates or times of any kind.
pub(crate) struct Moments<'a> {
    pub(super) all: &'a [Profile],
    pub(super) moments: Vec<&'a Profile>,
}

impl Moments<'_> {
    fn moments(&self) -> impl Iterator<Item = &Profile> {
        self.moments.iter().copied()
    }

    fn column(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.all.iter().map(|it| it.column.clone()).collect::<Vec<Column>>(), name)
    }

    /// The candidates for one end's date, or for its time if that has a column of its own.
    fn candidates(&self, end: usize, is_time: bool) -> Vec<&Profile> {
        let fits = |p: &&Profile| {
            !p.words.is_no_travel()
                && p.words.end().unwrap_or(0) == end
                && (p.kind == Kind::Time) == is_time
        };
        let mut columns: Vec<&Profile> = self.moments().filter(fits).collect();
        keep_best(&mut columns, |p| usize::from(p.words.is_travel()));
        // Of a date, and the same date with its time, the fuller says more.
        if columns.iter().all(|p| p.words.is_travel()) {
            keep_best(&mut columns, |p| usize::from(p.kind == Kind::DateAndTime));
        }
        columns
    }

    /// The likeliest columns, and whether each is the only candidate.
    pub(crate) fn likeliest_times(&self) -> (Times, bool) {
        let mut is_sure = true;
        let times = [0, 1].map(|end| {
            let (dates, mut times) = (self.candidates(end, false), self.candidates(end, true));
            times.retain(|_| dates.first().is_none_or(|date| date.kind != Kind::DateAndTime));
            is_sure &= dates.len() <= 1 && times.len() <= 1;
            dates.first().into_iter().chain(times.first()).map(|p| p.column.clone()).collect()
        });
        (times, is_sure)
    }

    /// The column of the day of travel, if there seems to be one.
    pub(crate) fn travel_date(&self) -> Option<&Column> {
        self.candidates(0, false).into_iter().find(|p| p.is_moment()).map(|p| &p.column)
    }

    /// The columns that are `given`, or else the only ones that fit.
    pub(crate) fn times(&self, given: Option<&When>) -> Result<Times, Refusal> {
        if let Some(When(sides)) = given {
            let columns = |side: Option<&String>| match side {
                None => Ok(Vec::new()),
                Some(side) => match (self.column(side), side.split_once('+')) {
                    (Err(_), Some((date, time))) => {
                        Ok(vec![self.column(date)?, self.column(time)?])
                    }
                    (whole, _) => Ok(vec![whole?]),
                },
            };
            return Ok([columns(sides.first())?, columns(sides.get(1))?]);
        }
        let columns = |is_travel: bool| -> Vec<Column> {
            self.moments()
                .filter(|p| p.words.is_no_travel() != is_travel)
                .map(|p| p.column.clone())
                .collect()
        };
        match self.likeliest_times() {
            ([departs, _], _) if departs.is_empty() => {
                Err(Refusal::NoDates { others: columns(false) })
            }
            (times, true) => Ok(times),
            (mut likeliest, false) => {
                // With nothing else to go by, the later of two is the arrival.
                let pair = [true, false]
                    .map(|is_time| self.candidates(0, is_time))
                    .into_iter()
                    .find(|c| c.len() == 2 && c[1].kind != Kind::Date);
                if let (Some(pair), true) = (pair, likeliest[1].is_empty()) {
                    likeliest[1].push(pair[1].column.clone());
                }
                Err(Refusal::UnclearDates { columns: columns(true), likeliest })
            }
        }
    }

    /// Whether the first cells of `column` have a date, and whether they have a time. One that
    /// could not be read counts as a date, unless a time is `expected`.
    pub(crate) fn holds(&self, column: &Column, is_time_expected: bool) -> [bool; 2] {
        match self.all[column.index].kind {
            Kind::Date => [true, false],
            Kind::Time => [false, true],
            Kind::DateAndTime => [true, true],
            _ => [!is_time_expected, is_time_expected],
        }
    }

    /// Whether the headers of `times` say plainly what they are.
    pub(crate) fn are_plain(&self, times: &Times) -> bool {
        let words = |column: &Column| &self.all[column.index].words;
        self.moments().count() == times.iter().flatten().count()
            && times
                .iter()
                .flatten()
                .all(|column| words(column).is_time() || words(column).is_travel())
    }
}
