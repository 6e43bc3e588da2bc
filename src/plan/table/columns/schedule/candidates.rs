//! Chooses the columns of a flight's departure and arrival, among all those with dates or times.
//!
//! Each end of a flight takes at most two columns: one for its date, and one for its time if the
//! date's column lacks that. In `searched,date,dep time,arr time`, the departure is `date` with
//! `dep time`, and the arrival is `arr time`.

use crate::plan::table::columns::prefer::prefer;
use crate::plan::table::columns::profile::{CellType, Profile};
use crate::plan::table::columns::profiles::Profiles;
use crate::plan::table::pairs::{End, Times};
use crate::plan::table::{Column, Refusal, Role, TableError, message};

/// The columns that could give the departure or the arrival.
pub(super) struct Candidates<'a> {
    /// All the columns. Those that are candidates for either end have [`Role::Departure`].
    pub(super) profiles: &'a Profiles,
    /// The columns that are known to be dates of travel, whatever their headers suggest.
    pub(super) known_travel_dates: Vec<usize>,
}

/// The part of a departure or an arrival that a column gives.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// The date, with or without a time.
    Date,
    /// The time alone.
    Time,
}

/// The likeliest columns for one end of a flight.
struct Choice {
    /// The date's column and then the time's, as far as the table has them.
    columns: Vec<usize>,
    /// Whether no other column is as likely as one of these.
    is_unambiguous: bool,
}

/// Returns whether a column has dates or times of any kind, even ones that are not about travel.
/// Places, fares and ignored columns never count.
pub(super) fn has_dates_or_times(profile: &Profile) -> bool {
    match profile.column.role {
        Role::Departure => true,
        Role::Origin | Role::Destination | Role::Fare | Role::Ignored => false,
        _ => profile.is_moment(),
    }
}

/// Returns a copy of each of the `chosen` columns, in the form that notes and refusals have them:
/// first the departure's, and then the arrival's.
pub(super) fn copy_columns(profiles: &Profiles, chosen: &Times<Vec<usize>>) -> [Vec<Column>; 2] {
    let copy = |columns: &Vec<usize>| -> Vec<Column> {
        columns.iter().map(|&column| profiles[column].column.clone()).collect()
    };
    chosen.as_ref().map(copy).into_array()
}

impl Candidates<'_> {
    /// Returns the likeliest columns for each end. Of equally likely columns, the leftmost wins.
    pub(super) fn likeliest(&self) -> Times<Vec<usize>> {
        Times { departs: self.choose(End::From).columns, arrives: self.choose(End::To).columns }
    }

    /// Returns the likeliest columns for each end, provided that no others are as likely.
    ///
    /// # Errors
    ///
    /// Fails if nothing says when the flights leave, or if the choice would be a guess.
    pub(super) fn unambiguous(&self) -> Result<Times<Vec<usize>>, TableError> {
        let departure: Choice = self.choose(End::From);
        let arrival: Choice = self.choose(End::To);
        let has_departure = !departure.columns.is_empty() || self.has_days_in_another_form();
        let is_unambiguous = departure.is_unambiguous && arrival.is_unambiguous;
        let likeliest = Times { departs: departure.columns, arrives: arrival.columns };
        if has_departure && is_unambiguous {
            return Ok(likeliest);
        }

        let are_all_empty = self.profiles.iter().all(|profile| profile.values.is_empty());
        if self.profiles.len() > 0 && are_all_empty {
            return Err(TableError::table(&message::NO_ROWS_OF_FARES, &[]));
        }
        if !has_departure {
            return Err(self.no_dates_refusal().into());
        }
        Err(self.unclear_dates_refusal(likeliest).into())
    }

    /// Returns the column that seems to give the date of departure, if there is one.
    pub(super) fn travel_date(&self) -> Option<usize> {
        let dates: Vec<&Profile> = self.best_for(End::From, Part::Date);
        let date: &Profile = dates.into_iter().find(|date| date.is_moment())?;
        Some(date.index())
    }

    /// Chooses the columns for the date and the time of one `end`.
    fn choose(&self, end: End) -> Choice {
        let mut dates: Vec<&Profile> = self.best_for(end, Part::Date);
        let mut times: Vec<&Profile> = self.best_for(end, Part::Time);

        // A date that includes its time competes with a column of times. The date wins, unless the
        // user gave the column of times its role.
        if times.iter().any(|time| time.is_given()) {
            dates.retain(|date| date.is_given() || date.kind != CellType::DateAndTime);
        } else if dates.first().is_some_and(|date| date.kind == CellType::DateAndTime) {
            times.clear();
        }

        let mut columns: Vec<usize> = Vec::new();
        if let Some(date) = dates.first() {
            columns.push(date.index());
        }
        if let Some(time) = times.first() {
            columns.push(time.index());
        }
        Choice { columns, is_unambiguous: dates.len() <= 1 && times.len() <= 1 }
    }

    /// Returns the columns that tie as the best for one `part` of one `end`, from left to right.
    fn best_for(&self, end: End, part: Part) -> Vec<&Profile> {
        let mut best: Vec<&Profile> = Vec::new();
        for profile in self.profiles.iter() {
            // A header that names neither end, such as `date`, is about the departure.
            let column_end: End = profile.flight_end().unwrap_or(End::From);
            let column_part = if profile.kind == CellType::Time { Part::Time } else { Part::Date };
            if column_end == end && column_part == part && self.is_about_travel(profile) {
                best.push(profile);
            }
        }

        // If the user chose a column for the days on which flights run, as with
        // `--role runs=weekdays`, no inferred column of dates is used.
        if part == Part::Date && self.has_given_days() {
            best.retain(|profile| profile.is_given());
        }
        prefer(&mut best, |profile| profile.is_given());
        // A header such as `flight date` is better than a bare `date`.
        prefer(&mut best, |profile| profile.words.is_travel() || profile.is_given());
        // If every header is about travel, a date with its time is better than a date alone.
        if best.iter().all(|profile| profile.words.is_travel()) {
            prefer(&mut best, |profile| profile.kind == CellType::DateAndTime);
        }
        best
    }

    /// Returns whether a column may say when the flight is. A `sale date` does not, unless the user
    /// says so.
    fn is_about_travel(&self, profile: &Profile) -> bool {
        if profile.column.role != Role::Departure {
            return false;
        }
        !profile.words.rules_out_travel_date()
            || profile.is_given()
            || self.known_travel_dates.contains(&profile.index())
    }

    /// Returns whether the user gave a column for the day of the month, the days of the week or a
    /// season.
    fn has_given_days(&self) -> bool {
        let mut given_roles = self.profiles.iter().filter_map(|profile| profile.given);
        given_roles.any(|role| role == Role::Day || role.is_recurring())
    }

    /// Returns whether the table gives its days as the parts of a date, as a season or as days of
    /// the week.
    fn has_days_in_another_form(&self) -> bool {
        let profiles: &Profiles = self.profiles;
        // One bound of a season is not enough, because it may only be the date of the price.
        let has_season = profiles.has_role(Role::FirstDay) && profiles.has_role(Role::LastDay);
        profiles.has_role(Role::Day) || has_season || profiles.has_weekdays()
    }

    /// Returns the refusal of a table without dates of travel, which lists its other dates.
    fn no_dates_refusal(&self) -> Refusal {
        let mut others: Vec<Column> = Vec::new();
        for profile in self.profiles.iter() {
            if has_dates_or_times(profile) && !self.is_about_travel(profile) {
                others.push(profile.column.clone());
            }
        }
        Refusal::NoDates { others }
    }

    /// Returns the refusal that asks which columns are meant, and suggests the `likeliest`.
    fn unclear_dates_refusal(&self, mut likeliest: Times<Vec<usize>>) -> Refusal {
        if likeliest.arrives.is_empty()
            && let Some(column) = self.guess_arrival()
        {
            likeliest.arrives.push(column);
        }
        let about_travel = self.profiles.iter().filter(|profile| self.is_about_travel(profile));
        Refusal::UnclearDates {
            columns: about_travel.map(|profile| profile.column.clone()).collect(),
            likeliest: copy_columns(self.profiles, &likeliest),
        }
    }

    /// Guesses the arrival when no header names it. If exactly two columns of times tie for the
    /// departure, as in `time A,time B`, the second is likely to be the arrival.
    fn guess_arrival(&self) -> Option<usize> {
        for part in [Part::Time, Part::Date] {
            let tied: Vec<&Profile> = self.best_for(End::From, part);
            if let [_, second] = tied[..]
                && second.kind != CellType::Date
            {
                return Some(second.index());
            }
        }
        None
    }
}
