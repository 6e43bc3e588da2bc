//! Gathers the options that affect which role each column gets.

use crate::plan::table::choices::{ColumnChoices, Columns, GivenFilter, GivenRole, When};
use crate::plan::table::role::TableKind;

/// Everything that finding a table's columns may depend on, apart from its rows.
#[derive(Clone, Copy)]
pub(crate) struct ColumnOptions<'a> {
    pub(crate) kind: TableKind,
    /// The roles that the user gave, as with `--role`.
    pub(crate) roles: &'a [GivenRole],
    /// The header or the number of each column that the user chose to ignore, as with `--ignore`.
    pub(crate) ignored: &'a [String],
    /// The filters on rows, as given with `--where`.
    pub(crate) filters: &'a [GivenFilter],
    /// The origin, destination and fare columns, if the user named all three.
    pub(crate) given_columns: Option<&'a Columns>,
    /// The columns of the departure and the arrival, if the user named them with `--when`.
    pub(crate) when: Option<&'a When>,
    /// The names of the travellers' homes. A column that has one is likely to hold places.
    pub(crate) homes: &'a [String],
    /// Whether the table's dates and times decide which flights can be taken.
    pub(crate) is_timetable: bool,
    /// Whether each row is a round-trip fare.
    pub(crate) has_round_trips: bool,
    /// Whether other files are read with this one, so that an option may be meant for those.
    pub(crate) is_one_of_many: bool,
    /// Whether a list's first row is its header, although the roles are given by number.
    pub(crate) first_row_is_header: bool,
}

impl<'a> ColumnOptions<'a> {
    /// Returns the options that apply to every kind of table: the roles, the columns to ignore and
    /// the filters. All the other options are unset.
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
