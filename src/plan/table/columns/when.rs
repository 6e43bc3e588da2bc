//! Finds the columns that say when a flight departs and arrives.

use super::profile::{CellType, Profile, keep_best};
use super::profiles::Profiles;
use crate::plan::table::pairs::{End, Times};
use crate::plan::table::{Column, Refusal, Role, TableError, message};

/// For the departure and for the arrival, the columns whose cells add up to it.
pub(super) type TimeColumns = Times<Vec<usize>>;

/// The part of a moment that a column gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// The date, with or without a time.
    Date,
    /// The time alone.
    Time,
}

/// The likeliest columns for one end of a flight.
struct Likeliest {
    columns: Vec<usize>,
    /// Whether each of the columns is the only candidate for its part.
    is_sure: bool,
}

/// Whether it has dates or times of any kind, and is not otherwise accounted for.
pub(super) fn is_any_moment(profile: &Profile) -> bool {
    let role = profile.column.role;
    role == Role::Departure
        || (profile.is_moment()
            && !matches!(role, Role::Origin | Role::Destination | Role::Fare | Role::Ignored))
}

/// The columns that could be the departure or the arrival.
pub(super) struct Candidates<'a> {
    pub(super) profiles: &'a Profiles,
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
    fn of(&self, end: End, part: Part) -> Vec<&Profile> {
        let is_time = part == Part::Time;
        let fits = |p: &&Profile| {
            self.is_of_travel(p)
                && p.flight_end().unwrap_or(End::From) == end
                && (p.kind == CellType::Time) == is_time
        };
        let mut columns: Vec<&Profile> = self.profiles.iter().filter(fits).collect();
        // Days that the user gave come before any date that was only found.
        let is_day = |role: Role| role == Role::Day || role.is_recurring();
        let has_days = !is_time && self.profiles.iter().any(|p| p.given.is_some_and(is_day));
        columns.retain(|p| p.is_given() || !has_days);
        keep_best(&mut columns, |p| usize::from(p.is_given()));
        keep_best(&mut columns, |p| usize::from(p.words.is_travel() || p.is_given()));
        // A date with its time is better than a date alone.
        if columns.iter().all(|p| p.words.is_travel()) {
            keep_best(&mut columns, |p| usize::from(p.kind == CellType::DateAndTime));
        }
        columns
    }

    /// Returns the likeliest columns, however many others there are.
    pub(super) fn likeliest(&self) -> TimeColumns {
        Times {
            departs: self.likeliest_at(End::From).columns,
            arrives: self.likeliest_at(End::To).columns,
        }
    }

    fn likeliest_at(&self, end: End) -> Likeliest {
        let mut dates: Vec<&Profile> = self.of(end, Part::Date);
        let mut times: Vec<&Profile> = self.of(end, Part::Time);
        if times.iter().any(|time| time.is_given()) {
            dates.retain(|date| date.is_given() || date.kind != CellType::DateAndTime);
        } else if dates.first().is_some_and(|date| date.kind == CellType::DateAndTime) {
            times.clear();
        }
        let best = dates.iter().take(1).chain(times.iter().take(1));
        Likeliest {
            columns: best.map(|profile| profile.index()).collect(),
            is_sure: dates.len() <= 1 && times.len() <= 1,
        }
    }

    /// The column of the day of travel, if there seems to be one.
    pub(super) fn travel_date(&self) -> Option<usize> {
        self.of(End::From, Part::Date).into_iter().find(|p| p.is_moment()).map(Profile::index)
    }

    /// The only columns that fit.
    pub(super) fn only(&self) -> Result<TimeColumns, TableError> {
        let all = self.profiles;
        let columns = |is_travel: bool| -> Vec<Column> {
            let fitting =
                all.iter().filter(|it| is_any_moment(it) && self.is_of_travel(it) == is_travel);
            fitting.map(|it| it.column.clone()).collect()
        };
        // One end of a season, with nothing else, may as well be the date of the price.
        let has_days = all.has_role(Role::Day)
            || (all.has_role(Role::FirstDay) && all.has_role(Role::LastDay))
            || all.has_weekdays();
        let departs: Likeliest = self.likeliest_at(End::From);
        let arrives: Likeliest = self.likeliest_at(End::To);
        let is_found = !departs.columns.is_empty() || has_days;
        let mut likeliest = Times { departs: departs.columns, arrives: arrives.columns };
        if is_found && departs.is_sure && arrives.is_sure {
            return Ok(likeliest);
        }
        if all.len() > 0 && all.iter().all(|profile| profile.values.is_empty()) {
            return Err(TableError::table(&message::NO_ROWS_OF_FARES, &[]));
        }
        if !is_found {
            return Err(Refusal::NoDates { others: columns(false) }.into());
        }
        // With nothing else to go by, the later of two columns is the arrival.
        for part in [Part::Time, Part::Date] {
            if likeliest.arrives.is_empty()
                && let [_, later] = self.of(End::From, part)[..]
                && later.kind != CellType::Date
            {
                likeliest.arrives.push(later.index());
            }
        }
        let likeliest =
            likeliest.map(|side| side.iter().map(|&column| all[column].column.clone()).collect());
        Err(Refusal::UnclearDates { columns: columns(true), likeliest: likeliest.into_array() }
            .into())
    }
}
