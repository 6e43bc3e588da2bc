//! Holds the profiles of all a table's columns, and the operations by which they get their roles.

use std::ops::Index;

use super::list_question::suits;
use super::profile::{Profile, find_column};
use crate::plan::table::choices::{FilterAction, GivenFilter};
use crate::plan::table::pairs::End;
use crate::plan::table::{Column, Refusal, Role, TableError};

/// The profile of each column, from left to right. A matrix has none.
#[derive(Default)]
pub(super) struct Profiles {
    all: Vec<Profile>,
}

/// The column that a filter tests, and what it does with the rows that have its value.
pub(crate) struct FilterTarget {
    pub(crate) column: Column,
    pub(crate) action: FilterAction,
}

impl Index<usize> for Profiles {
    type Output = Profile;

    fn index(&self, column: usize) -> &Profile {
        &self.all[column]
    }
}

impl Profiles {
    pub(super) fn new(all: Vec<Profile>) -> Self {
        Profiles { all }
    }

    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn get(&self, column: usize) -> Option<&Profile> {
        self.all.get(column)
    }

    pub(super) fn get_mut(&mut self, column: usize) -> Option<&mut Profile> {
        self.all.get_mut(column)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Profile> + Clone {
        self.all.iter()
    }

    pub(super) fn iter_mut(&mut self) -> impl Iterator<Item = &mut Profile> {
        self.all.iter_mut()
    }

    pub(super) fn with_role(&self, role: Role) -> impl Iterator<Item = &Profile> + Clone {
        self.iter().filter(move |profile| profile.column.role == role)
    }

    pub(super) fn first_with_role(&self, role: Role) -> Option<&Column> {
        self.with_role(role).next().map(|profile| &profile.column)
    }

    pub(super) fn has_role(&self, role: Role) -> bool {
        self.first_with_role(role).is_some()
    }

    /// Returns whether any column says on which days of the week a flight runs.
    pub(super) fn has_weekdays(&self) -> bool {
        self.iter().any(|profile| matches!(profile.column.role, Role::Weekdays | Role::RunsOn(_)))
    }

    /// Returns a copy of every column, with the role that it has now.
    pub(super) fn columns(&self) -> Vec<Column> {
        self.iter().map(|profile| profile.column.clone()).collect()
    }

    /// Returns the column that has `name` for its header, or else for its number.
    ///
    /// # Errors
    ///
    /// Fails if there is no such column.
    pub(super) fn find(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.columns(), name)
    }

    /// Finds the column that `filter` tests.
    ///
    /// # Errors
    ///
    /// Fails if there is no such column.
    pub(super) fn filter_target(&self, filter: &GivenFilter) -> Result<FilterTarget, Refusal> {
        // The `!` that was taken for part of `!=` may instead be the end of a header, as in
        // `--where Coming!=yes` for a column called "Coming!".
        if filter.action == FilterAction::LeaveOut
            && let Ok(column) = self.find(&format!("{}!", filter.column))
        {
            return Ok(FilterTarget { column, action: FilterAction::Keep });
        }
        Ok(FilterTarget { column: self.find(&filter.column)?, action: filter.action })
    }

    /// Returns whether the headers name both ends of a flight, and a price.
    pub(super) fn are_headed_as_fares(&self) -> bool {
        let names_end =
            |end: End| self.iter().any(|profile| profile.words.flight_end() == Some(end));
        let names_money = self.iter().any(|profile| profile.words.is_money());
        names_end(End::From) && names_end(End::To) && names_money
    }

    /// Returns the error that asks which of the `candidates` has `role`.
    pub(super) fn unclear_role(
        &self,
        header_row: u64,
        role: Role,
        candidates: &[usize],
    ) -> TableError {
        let candidates: Vec<Column> = candidates
            .iter()
            .filter_map(|&column| self.get(column))
            .map(|profile| profile.column.clone())
            .collect();
        // A reading is one answer that the user is offered.
        let suitable = candidates.iter().filter(|column| suits(&self[column.index], role));
        let mut readings: Vec<Vec<(Column, Role)>> =
            suitable.map(|column| vec![(column.clone(), role)]).collect();
        // Head counts add up, so all the candidates may be meant together.
        if role == Role::HeadCount && candidates.len() > 1 {
            readings.push(readings.concat());
        }
        let columns: Vec<Column> = self.columns();
        Refusal::UnclearRole { row: header_row, role, candidates, columns, readings }.into()
    }

    /// Gives `role` to `column`, if the table has such a column.
    pub(super) fn set_role(&mut self, column: usize, role: Role) {
        if let Some(profile) = self.get_mut(column) {
            profile.column.role = role;
        }
    }

    /// Takes the role away from each column that passes `test`, unless the user gave it.
    pub(super) fn clear_roles(&mut self, test: impl Fn(&Profile) -> bool) {
        for profile in &mut self.all {
            if !profile.is_given() && test(profile) {
                profile.column.role = Role::Unknown;
            }
        }
    }

    /// Takes `role` away from every column but the first that has it. Given roles stay.
    pub(super) fn keep_first(&mut self, role: Role) {
        let first: Option<usize> = self.first_with_role(role).map(Column::index);
        self.keep_only(role, first);
    }

    /// Takes `role` away from every column but `kept`. Given roles stay.
    pub(super) fn keep_only(&mut self, role: Role, kept: Option<usize>) {
        self.clear_roles(|profile| profile.column.role == role && Some(profile.index()) != kept);
    }
}
