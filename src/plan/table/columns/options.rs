//! The options that bear on which column is which.

use crate::plan::table::choices::{ColumnChoices, Columns, GivenFilter, GivenRole, When};
use crate::plan::table::role::TableKind;

/// All that finding a table's columns may depend on, apart from its rows.
#[derive(Clone, Copy)]
pub(crate) struct ColumnOptions<'a> {
    pub(crate) kind: TableKind,
    pub(crate) roles: &'a [GivenRole],
    pub(crate) ignored: &'a [String],
    pub(crate) filters: &'a [GivenFilter],
    /// The origin, destination and fare columns, if the user named all three.
    pub(crate) given_columns: Option<&'a Columns>,
    pub(crate) when: Option<&'a When>,
    /// Names that the table may have, as evidence of which columns hold places.
    pub(crate) homes: &'a [String],
    pub(crate) is_timetable: bool,
    pub(crate) has_round_trips: bool,
    /// Whether other files are read with this one, so that an option may be meant for those.
    pub(crate) is_one_of_many: bool,
    /// Whether a list's first row is its header, although the roles are given by number.
    pub(crate) first_row_is_header: bool,
}

impl<'a> ColumnOptions<'a> {
    /// Returns the options that every kind of table heeds: the roles, the columns to ignore and the
    /// filters. All the others are unset.
    pub(crate) fn new(kind: TableKind, choices: &'a ColumnChoices) -> Self {
        ColumnOptions {
            kind,
            roles: &choices.roles,
            ignored: &choices.ignored,
            filters: &choices.filters,
            given_columns: None,
            when: None,
            homes: &[],
            is_timetable: false,
            has_round_trips: false,
            is_one_of_many: false,
            first_row_is_header: false,
        }
    }
}
