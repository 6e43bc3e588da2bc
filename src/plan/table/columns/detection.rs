//! Records what a table's first rows show, before most of its columns have their roles.

#[cfg(feature = "workbooks")]
use std::cmp::Reverse;

use super::first_rows::{ColumnRole, FirstRows, NEEDED_FARE_COLUMNS};
use super::headers::TableStart;
use super::matrix::Matrix;
use super::outline::{FareColumns, Outline, Shape};
use super::profiles::Profiles;
use crate::plan::table::pairs::Ends;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Note, Refusal, TableError, message};

/// The result of looking for a table's header and its needed columns.
pub(crate) struct Detection {
    pub(super) outline: Outline,
    /// The columns, none of which has a role yet.
    pub(super) profiles: Profiles,
    /// Whether there is little evidence that this is a table of fares.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub(super) is_guess: bool,
    /// The name of the sheet, if it was chosen from several.
    pub(super) chosen_sheet: Option<String>,
    /// The note of which columns were taken for the places and the fare, if the user should know.
    pub(super) columns_note: Option<Note>,
    /// The text of the error that `--columns` led to, if the file was then read without it.
    pub(super) given_columns_error: Option<String>,
}

/// How to treat a row that starts with `#`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HashRows {
    /// The row counts if it has a valid fare.
    MayBeFares,
    /// The row is a comment, unless most rows start with `#`.
    AreComments,
}

/// How much a sheet looks like a list. A greater value is better, and earlier fields count most.
#[cfg(feature = "workbooks")]
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ListFit {
    /// Whether the headers are not those of a table of fares.
    is_unlike_fares: bool,
    has_header: bool,
    /// The number of different roles that were found.
    roles: usize,
    /// The number of columns that have a header but no role.
    unused_columns: Reverse<usize>,
}

impl Detection {
    /// Returns the detection of a list, or of a table that has a row for each fare.
    ///
    /// # Errors
    ///
    /// Fails if a table of fares uses one column twice.
    pub(super) fn of_columns(
        start: TableStart<'_>,
        hash_rows: HashRows,
    ) -> Result<Self, TableError> {
        let split: &FirstRows = start.split;
        let shape: Shape = shape_of(split.kind, &start.roles)?;
        let header: Option<Row> = start.header().map(|header| split.original(header).clone());
        let first_row: &Row = start.first_row;
        let first_body_row = if start.has_header { first_row.number + 1 } else { first_row.number };
        let profiles = Profiles::new(split.profiles(header.as_ref(), first_body_row));

        let mut width: usize = first_row.cells().len();
        let mut possible_header: Option<String> = None;
        if let Some(row) = possible_header_row(&start) {
            let home_column: usize = start.roles[0].column;
            possible_header = Some(row.cell(home_column).into());
            width = width.max(row.cells().len());
        }
        if split.is_sheet {
            width = width.max(profiles.len());
        }
        for found in &start.roles {
            width = width.max(found.column + 1);
        }

        let outline = Outline {
            kind: split.kind,
            shape,
            delimiter: split.delimiter,
            is_sheet: split.is_sheet,
            header,
            found: start.roles,
            first_body_row,
            width,
            max_column_number: width.max(profiles.len()),
            always_skips_comments: hash_rows == HashRows::AreComments && split.has_comments(),
            possible_header,
        };
        Ok(Detection::new(outline, profiles))
    }

    /// Returns the detection of a matrix whose destinations are in `header`.
    pub(super) fn of_matrix(split: &FirstRows, matrix: Matrix, header: &Row) -> Self {
        let width = header.cells().len() + matrix.shift;
        let outline = Outline {
            kind: split.kind,
            shape: Shape::Matrix(matrix),
            delimiter: split.delimiter,
            is_sheet: split.is_sheet,
            header: Some(split.original(header).clone()),
            found: Vec::new(),
            first_body_row: matrix.last_header_row + 1,
            width,
            max_column_number: width,
            always_skips_comments: split.has_comments(),
            possible_header: None,
        };
        Detection::new(outline, Profiles::default())
    }

    fn new(outline: Outline, profiles: Profiles) -> Self {
        Detection {
            outline,
            profiles,
            is_guess: false,
            chosen_sheet: None,
            columns_note: None,
            given_columns_error: None,
        }
    }

    /// Returns the detection with a note of which columns were taken for the places and the fare.
    pub(super) fn with_columns_note(self) -> Self {
        let needed = self.outline.found.iter().take(NEEDED_FARE_COLUMNS);
        let profiles = needed.filter_map(|found| self.profiles.get(found.column));
        let columns: Vec<Column> = profiles.map(|profile| profile.column.clone()).collect();
        // There is no note unless all three columns have a profile.
        let columns_note: Option<Note> = columns.try_into().ok().map(Note::Columns);
        Detection { columns_note, ..self }
    }

    /// Fails unless some column has `name` for its header or its number.
    pub(crate) fn check_has_column(&self, name: &str) -> Result<(), Refusal> {
        if self.outline.columns_named(name).is_empty() {
            self.profiles.find(name)?;
        }
        Ok(())
    }

    /// Returns the error that `--columns` led to, if the file was then read without it.
    pub(crate) fn given_columns_error(&self) -> Option<TableError> {
        self.given_columns_error.clone().map(TableError::Table)
    }
}

#[cfg(feature = "workbooks")]
impl Detection {
    /// Returns the detection as that of the sheet called `name`, which is one of several.
    pub(crate) fn in_sheet(self, name: &str) -> Self {
        Detection { chosen_sheet: Some(name.into()), ..self }
    }

    /// Returns whether there is little evidence that this is a table of fares.
    pub(crate) fn is_guess(&self) -> bool {
        self.is_guess
    }

    /// Returns how much the sheet looks like a list, for comparison with the other sheets.
    pub(crate) fn fit_as_list(&self) -> ListFit {
        let headed = self.profiles.iter().filter(|profile| !profile.column.header.is_empty());
        ListFit {
            is_unlike_fares: !self.profiles.are_headed_as_fares(),
            has_header: self.outline.header.is_some(),
            roles: super::headers::role_count(&self.outline.found),
            unused_columns: Reverse(headed.count().saturating_sub(self.outline.found.len())),
        }
    }
}

/// Returns the row that was taken for a traveller, but may be a header.
///
/// If a list's roles are given by number, nothing in it shows whether `Wer,Wo` is a header or a
/// traveller whose home is "Wo".
fn possible_header_row<'a>(start: &TableStart<'a>) -> Option<&'a Row> {
    let split: &FirstRows = start.split;
    if split.kind != TableKind::Travellers || start.has_header || !split.has_roles_by_number() {
        return None;
    }
    let index: usize = split.first_row_after_titles()?;
    Some(&split.rows[index])
}

/// Returns the shape of a table that is not a matrix. Fails if its fares use one column twice.
fn shape_of(kind: TableKind, found: &[ColumnRole]) -> Result<Shape, TableError> {
    if kind.is_list() {
        return Ok(Shape::List);
    }
    let columns: Vec<usize> = found.iter().map(|found| found.column).collect();
    let has_repeat = (1..columns.len()).any(|index| columns[..index].contains(&columns[index]));
    match columns.as_slice() {
        &[from, to, ref fares @ ..] if !has_repeat => {
            Ok(Shape::Fares(FareColumns { places: Ends { from, to }, fares: fares.into() }))
        }
        _ => Err(TableError::table(&message::REPEATED_COLUMN, &[])),
    }
}
