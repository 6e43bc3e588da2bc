//! Finds the columns that say when a flight departs and arrives.

use super::layout::Layout;
use super::profile::{CellType, Profile, keep_best};
use crate::plan::table::{Column, Refusal, Role, TableError};

/// For the departure and for the arrival, the columns whose cells add up to it.
pub(super) type Times = [Vec<usize>; 2];

/// Whether it has dates or times of any kind, and is not otherwise accounted for.
pub(super) fn is_any_moment(profile: &Profile) -> bool {
    let role = profile.column.role;
    role == Role::Departure
        || (profile.is_moment()
            && !matches!(role, Role::Origin | Role::Destination | Role::Fare | Role::Ignored))
}

/// The columns that could be the departure or the arrival.
pub(super) struct Candidates<'a> {
    pub(super) layout: &'a Layout,
    /// The columns that give the time of travel, whatever their headers say.
    pub(super) forced: Vec<usize>,
}

impl Candidates<'_> {
    fn is_of_travel(&self, profile: &Profile) -> bool {
        profile.column.role == Role::Departure
            && (!profile.words.is_no_travel()
                || profile.is_given()
                || self.forced.contains(&profile.index()))
    }

    /// The candidates for one end's date, or for its time if that has a column of its own.
    fn of(&self, end: usize, is_time: bool) -> Vec<&Profile> {
        let fits = |p: &&Profile| {
            self.is_of_travel(p)
                && p.end().unwrap_or(0) == end
                && (p.kind == CellType::Time) == is_time
        };
        let mut columns: Vec<&Profile> = self.layout.profiles.iter().filter(fits).collect();
        // Days that the user gave come before any date that was only found.
        let is_day = |role: Role| role == Role::Day || role.is_recurring();
        let has_days = !is_time && self.layout.profiles.iter().any(|p| p.given.is_some_and(is_day));
        columns.retain(|p| p.is_given() || !has_days);
        keep_best(&mut columns, |p| usize::from(p.is_given()));
        keep_best(&mut columns, |p| usize::from(p.words.is_travel() || p.is_given()));
        // A date with its time is better than a date alone.
        if columns.iter().all(|p| p.words.is_travel()) {
            keep_best(&mut columns, |p| usize::from(p.kind == CellType::DateAndTime));
        }
        columns
    }

    /// The likeliest columns, and whether each is the only candidate.
    pub(super) fn likeliest(&self) -> (Times, bool) {
        let mut is_sure = true;
        let times = [0, 1].map(|end| {
            let (mut dates, mut times) = (self.of(end, false), self.of(end, true));
            let is_given = times.iter().any(|it| it.is_given());
            dates.retain(|it| it.is_given() || !is_given || it.kind != CellType::DateAndTime);
            times.retain(|_| {
                is_given || dates.first().is_none_or(|it| it.kind != CellType::DateAndTime)
            });
            is_sure &= dates.len() <= 1 && times.len() <= 1;
            dates.first().into_iter().chain(times.first()).map(|p| p.index()).collect()
        });
        (times, is_sure)
    }

    /// The column of the day of travel, if there seems to be one.
    pub(super) fn travel_date(&self) -> Option<usize> {
        self.of(0, false).into_iter().find(|p| p.is_moment()).map(Profile::index)
    }

    /// The only columns that fit.
    pub(super) fn only(&self) -> Result<Times, TableError> {
        let all = &self.layout.profiles;
        let columns = |is_travel: bool| -> Vec<Column> {
            let fitting =
                all.iter().filter(|it| is_any_moment(it) && self.is_of_travel(it) == is_travel);
            fitting.map(|it| it.column.clone()).collect()
        };
        let has = |role: Role| self.layout.with_role(role).is_some();
        // One end of a season, with nothing else, may as well be the date of the price.
        let has_days = has(Role::Day)
            || (has(Role::FirstDay) && has(Role::LastDay))
            || all.iter().any(|it| matches!(it.column.role, Role::Weekdays | Role::RunsOn(_)));
        let (mut likeliest, is_sure) = self.likeliest();
        let is_found = !likeliest[0].is_empty() || has_days;
        if is_found && is_sure {
            return Ok(likeliest);
        } else if !all.is_empty() && all.iter().all(|it| it.values.is_empty()) {
            return Err(TableError::no_rows());
        } else if !is_found {
            return Err(Refusal::NoDates { others: columns(false) }.into());
        }
        // With nothing else to go by, the later of two is the arrival.
        let mut pairs = [true, false].map(|is_time| self.of(0, is_time)).into_iter();
        let pair = pairs.find(|it| it.len() == 2 && it[1].kind != CellType::Date);
        if let (Some(pair), true) = (pair, likeliest[1].is_empty()) {
            likeliest[1].push(pair[1].index());
        }
        let likeliest =
            likeliest.map(|side| side.iter().map(|&it| all[it].column.clone()).collect());
        Err(Refusal::UnclearDates { columns: columns(true), likeliest }.into())
    }
}
