//! Tries the answers to a question about a list, and puts those with the fares' places first.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::file_start::FileStart;
use super::verdict::{MAX_ANSWERS, rules_out};
use crate::plan::request::error::RequestError;
use crate::plan::request::names::possible_names;
use crate::plan::table::lists::{Stays, Travellers};
use crate::plan::table::{
    Column, FareTable, Options, Places, Refusal, Role, TableError, TableErrorKind,
};

/// One answer to a question, which is some columns and the roles to give them.
type Reading = Vec<(Column, Role)>;

/// The result of trying one answer.
struct Trial {
    reading: Reading,
    is_ruled_out: bool,
    /// The number of different names in the column of places that are places of the fares. It is 0
    /// if the answer chooses no such column, or if the fares cannot be read.
    known_places: usize,
}

impl FileStart {
    /// Returns `error`, which came from reading this list, without the answers that would be
    /// refused. `read_fares` is called only if the error asks which column holds the places, and is
    /// given some values of the columns that may hold them.
    pub(in crate::plan::request) fn check_list_answers(
        &self,
        mut error: RequestError,
        read_fares: impl FnOnce(Vec<String>) -> Option<FareTable>,
    ) -> RequestError {
        let RequestError::Table(_, table_error) = &mut error else { return error };
        let TableError::Refused(refusal) = table_error else { return error };
        let Refusal::UnclearRole { role, columns, readings, .. } = refusal.as_mut() else {
            return error;
        };
        let offered_places = readings.iter().filter_map(place_column);
        let names: BTreeSet<String> =
            offered_places.flat_map(|column| column.samples.clone()).collect();
        let mut fares: Option<FareTable> = None;
        if !names.is_empty() {
            fares = read_fares(names.into_iter().collect());
        }
        let places: Option<&Places> = fares.as_ref().map(FareTable::places);

        let mut trials: Vec<Trial> = Vec::new();
        for reading in readings.drain(..) {
            trials.push(self.try_reading(reading, *role, columns, places));
        }
        if places.is_some() && trials.iter().all(|trial| trial.known_places == 0) {
            if *role == Role::Origin && self.has_one_row() {
                *table_error = TableError::only_row_is_header();
                return error;
            }
            record_unknown_places(&trials, columns);
        }
        if places.is_some() {
            trials.retain(|trial| trial.known_places > 0);
            trials.sort_by_key(|trial| Reverse(trial.known_places));
        }
        trials.retain(|trial| !trial.is_ruled_out);
        readings.extend(trials.into_iter().take(MAX_ANSWERS).map(|trial| trial.reading));
        error
    }

    /// Tries one answer to the question about `unclear_role`.
    fn try_reading(
        &self,
        reading: Reading,
        unclear_role: Role,
        columns: &mut [Column],
        places: Option<&Places>,
    ) -> Trial {
        let mut options: Options = self.options.clone();
        for (column, role) in &reading {
            options = options.with_role(column.reference(columns), *role);
        }
        let result: Result<Vec<String>, TableError> = self.read_places(unclear_role, &options);
        let chosen: Vec<&Column> = reading.iter().map(|(column, _)| column).collect();
        let is_ruled_out = result.as_ref().is_err_and(|error| rules_out(error, &chosen, columns));

        let mut known_places: usize = 0;
        if let Some(places) = places
            && let Some(column) = place_column(&reading)
        {
            // If the list cannot be read, the column's first values have to do.
            let names: Vec<String> = result.unwrap_or_else(|_| column.samples.clone());
            let names: BTreeSet<String> = names.into_iter().collect();
            known_places = names.iter().filter(|name| is_place(name, places)).count();
        }
        Trial { reading, is_ruled_out, known_places }
    }

    /// Reads the copy as the kind of list that has `role`, and returns the place in each row.
    fn read_places(&self, role: Role, options: &Options) -> Result<Vec<String>, TableError> {
        if matches!(role, Role::Place | Role::Cost | Role::Currency) {
            let hotels = Stays::read(&self.bytes[..], options)?;
            return Ok(hotels.rows.into_iter().map(|hotel| hotel.place).collect());
        }
        let travellers = Travellers::read(&self.bytes[..], options)?;
        Ok(travellers.rows.into_iter().map(|traveller| traveller.home).collect())
    }

    /// Returns whether the list of travellers has no row below its first, apart from any titles.
    fn has_one_row(&self) -> bool {
        let options = self.options.clone().with_role("1", Role::Origin).with_first_row_as_header();
        let result = Travellers::read(&self.bytes[..], &options);
        result.is_err_and(|error| error.kind() == TableErrorKind::NoRows)
    }
}

/// Records in `columns` that those which `trials` took for places have no place of the fares.
fn record_unknown_places(trials: &[Trial], columns: &mut [Column]) {
    for tried in trials.iter().filter_map(|trial| place_column(&trial.reading)) {
        if let Some(column) = columns.get_mut(tried.index) {
            column.obstacle = Some("the fares have none of these places".into());
        }
    }
}

/// Returns the column that `reading` chooses for the homes or the hotels' places, if it has one.
fn place_column(reading: &Reading) -> Option<&Column> {
    let (column, _) =
        reading.iter().find(|(_, role)| matches!(role, Role::Origin | Role::Place))?;
    Some(column)
}

/// Returns whether `cell`, or one of the names that it joins with `+`, is one of `places`.
fn is_place(cell: &str, places: &Places) -> bool {
    possible_names(cell).into_iter().any(|name| !places.search(name).is_empty())
}
