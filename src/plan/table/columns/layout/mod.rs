//! The finished description of a table's columns, by which its rows are read.

use std::num::NonZero;

use super::headers;
use super::outline::{Outline, Shape};
use super::profile::Profile;
use super::profiles::{FilterTarget, Profiles};
use super::schedule::Schedule;
use super::stops::StopsColumns;
use crate::format::text::quoted;
use crate::plan::table::bytes::Decoding;
use crate::plan::table::cell::{Amount, has_digit, key};
use crate::plan::table::choices::GivenFilter;
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row, RowError, Rows, SavedCell, SplitOptions};
use crate::plan::table::{Column, Note, Refusal, Role, TableError};

/// A table's header, its shape and the role of each column. No method changes it.
///
/// Columns are counted from 0, and rows from 1.
pub(crate) struct Layout {
    outline: Outline,
    profiles: Profiles,
    schedule: Schedule,
    /// The columns that the user dismissed. A matrix has no profiles to record them in.
    ignored: Vec<usize>,
    notes: Vec<Note>,
}

/// The limits on reading the rows of a text.
#[derive(Clone, Copy)]
pub(crate) struct ReadLimits {
    /// A longer text is refused.
    pub(crate) max_bytes: u64,
    pub(crate) thread_limit: Option<NonZero<usize>>,
}

/// The two columns that give one kind of region for a flight's places.
pub(crate) struct RegionColumns {
    pub(crate) columns: Ends<usize>,
    pub(crate) are_countries: bool,
}

/// A column that is not read, but whose values may sort the rows into kinds.
pub(crate) struct KindCandidate {
    pub(crate) column: usize,
    /// Whether the column repeats a few values among the first rows.
    pub(crate) has_repeats: bool,
}

// These methods describe the table as a whole.
impl Layout {
    pub(super) fn new(
        outline: Outline,
        profiles: Profiles,
        schedule: Schedule,
        ignored: Vec<usize>,
        notes: Vec<Note>,
    ) -> Self {
        Layout { outline, profiles, schedule, ignored, notes }
    }

    pub(crate) fn kind(&self) -> TableKind {
        self.outline.kind
    }

    #[inline]
    pub(crate) fn shape(&self) -> &Shape {
        &self.outline.shape
    }

    pub(crate) fn delimiter(&self) -> Delimiter {
        self.outline.delimiter
    }

    #[inline]
    pub(crate) fn is_sheet(&self) -> bool {
        self.outline.is_sheet
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Returns the number of cells that a row may have.
    pub(crate) fn width(&self) -> usize {
        self.outline.width
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.outline.header.as_ref()
    }

    /// Returns the header above `column`, which may be empty.
    pub(crate) fn header_of(&self, column: usize) -> &str {
        self.outline.header_of(column)
    }

    /// Returns the place in a row that may be the header of a list whose roles are given by number.
    pub(crate) fn possible_header(&self) -> Option<&str> {
        self.outline.possible_header.as_deref()
    }

    /// Returns whether a row that starts with `#` is a comment even if it has a valid fare.
    pub(crate) fn always_skips_comments(&self) -> bool {
        self.outline.always_skips_comments
    }

    /// Returns the notes on how the table was read. [`Self::read_rows`] returns the `decoding`.
    pub(crate) fn notes(&self, decoding: Decoding) -> Vec<Note> {
        let mut notes: Vec<Note> = self.notes.clone();
        if decoding == Decoding::AssumedWindows1252 {
            notes.push(Note::Windows1252);
        }
        notes
    }
}

// These methods find columns.
impl Layout {
    /// Returns a copy of every column. A matrix has none.
    pub(crate) fn columns(&self) -> Vec<Column> {
        self.profiles.columns()
    }

    pub(crate) fn role(&self, column: usize) -> Role {
        self.profiles.get(column).map_or(Role::Unknown, |profile| profile.column.role)
    }

    pub(crate) fn first_with_role(&self, role: Role) -> Option<&Column> {
        self.profiles.first_with_role(role)
    }

    /// Returns the columns that were found along with the header. A list reads only these.
    pub(crate) fn found_columns(&self) -> impl Iterator<Item = usize> {
        self.outline.found.iter().map(|found| found.column)
    }

    /// Returns the [found columns](Self::found_columns) that have `role`.
    pub(crate) fn columns_found_for(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        self.outline.columns_found_for(role)
    }

    /// Returns the column of a traveller's home or of a hotel's place. The table must be a list.
    pub(crate) fn place_column(&self) -> usize {
        self.outline.found[0].column
    }

    /// Returns the column of a hotel's cost. The table must be a list of hotels.
    pub(crate) fn hotel_cost_column(&self) -> usize {
        self.outline.found[1].column
    }

    /// Returns whether the user dismissed `column`.
    pub(crate) fn is_ignored(&self, column: usize) -> bool {
        self.ignored.contains(&column)
    }

    /// Finds the column that `filter` tests.
    pub(crate) fn filter_target(&self, filter: &GivenFilter) -> Result<FilterTarget, Refusal> {
        self.profiles.filter_target(filter)
    }

    pub(crate) fn stops_columns(&self) -> StopsColumns {
        StopsColumns::new(&self.profiles)
    }

    /// Returns the columns that may name the places at which a row stops.
    pub(crate) fn route_columns(&self) -> impl Iterator<Item = usize> {
        let unknown = self.profiles.with_role(Role::Unknown);
        let routes = unknown.filter(|profile| profile.words.has("route routing itinerary path"));
        self.profiles.with_role(Role::Stops).chain(routes).map(Profile::index)
    }

    /// Returns the columns of up to two kinds of region that a table of fares gives for both
    /// places.
    pub(crate) fn region_columns(&self) -> Vec<RegionColumns> {
        let regions_at = |end: End| {
            let regions = self.profiles.with_role(Role::Region);
            regions.filter(move |profile| profile.words.flight_end() == Some(end))
        };
        let with_destination = |from: &Profile| {
            let to = regions_at(End::To).find(|to| to.words.stem() == from.words.stem())?;
            Some(RegionColumns {
                columns: Ends { from: from.index(), to: to.index() },
                are_countries: from.words.region() == Some("country"),
            })
        };
        regions_at(End::From).filter_map(with_destination).take(2).collect()
    }

    /// Returns a list's columns of states or countries. Each is paired with whether it has
    /// countries, if its header says.
    pub(crate) fn list_region_columns(&self) -> Vec<(usize, Option<bool>)> {
        let mut columns: Vec<(usize, Option<bool>)> = Vec::new();
        for profile in self.profiles.iter() {
            let region_word: Option<&str> = profile.words.region();
            let is_region = match profile.column.role {
                Role::Region => true,
                Role::Unknown | Role::Filter => region_word.is_some(),
                _ => false,
            };
            if is_region {
                columns.push((profile.index(), region_word.map(|word| word == "country")));
            }
        }
        columns
    }

    /// Returns the columns whose values may matter although they are not read. A `status code`, a
    /// `state` or a `service` only looks harmless.
    pub(crate) fn kind_candidates(&self) -> impl Iterator<Item = KindCandidate> {
        let may_matter = |profile: &&Profile| match profile.column.role {
            _ if profile.given.is_some() => false,
            Role::Id | Role::Region => {
                profile.words.flight_end().is_none() && !profile.words.is_route()
            }
            Role::FlightNumber => !profile.any(has_digit),
            role => role == Role::Unknown,
        };
        let profiles = self.profiles.iter().filter(may_matter);
        profiles.map(|profile| KindCandidate {
            column: profile.index(),
            has_repeats: profile.has_repeats,
        })
    }

    /// Returns whether the first column only numbers the rows of a form that has other columns for
    /// names.
    pub(crate) fn first_column_numbers_rows(&self) -> bool {
        self.profiles.len() > 2 && self.profiles[0].is_counter() && self.role(0).is_unused()
    }
}

// These methods read and check rows.
impl Layout {
    /// Shows `visit` each row that is not empty, and returns what was assumed about the encoding.
    #[inline]
    pub(crate) fn read_rows(
        &self,
        rows: Rows<'_>,
        limits: ReadLimits,
        visit: impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<Decoding, TableError> {
        let ReadLimits { max_bytes, thread_limit } = limits;
        let options = SplitOptions { delimiter: self.delimiter(), max_bytes, thread_limit };
        rows.visit(options, visit).map_err(|error| match error {
            RowError::Unclosed { row, column } => {
                self.cell_error(row, column, "a quote is opened and never closed".into())
            }
            RowError::Other(error) => error,
        })
    }

    /// Returns whether `row` comes after any titles and header.
    #[inline]
    pub(crate) fn is_in_body(&self, row: &Row) -> bool {
        row.number >= self.outline.first_body_row
    }

    /// Returns whether `row` has headers for the places and the fare, in whichever columns.
    pub(crate) fn is_like_header(&self, row: &Row) -> bool {
        let has_header_of = |column: usize| {
            let header: String = key(self.header_of(column));
            !header.is_empty() && row.cells().any(|cell| key(cell) == header)
        };
        self.found_columns().all(has_header_of) || headers::is_usual_header(row)
    }

    /// Refuses a row of text with too many cells, as a delimiter inside one cell would have shifted
    /// the others. The table must not be a matrix.
    #[inline(always)]
    pub(crate) fn check_width(&self, row: &Row) -> Result<(), TableError> {
        if row.cells().len() <= self.outline.width || self.outline.is_sheet {
            return Ok(());
        }
        self.check_wide_row(row)
    }

    fn check_wide_row(&self, row: &Row) -> Result<(), TableError> {
        let width = self.width();
        let column = if row.width() > width {
            row.width() - 1
        } else {
            // Even if the extra cells are empty, the fare may have been cut in two.
            match self.columns_found_for(Role::Fare).next() {
                Some(fare) if Amount::looks_like_amount(row.cell(fare + 1)) => fare + 1,
                _ => return Ok(()),
            }
        };
        let cell: String = quoted(row.cell(column));
        let message = if self.kind().is_list() {
            format!("{cell} is past the last column; a cell that holds the separator")
        } else {
            format!("found {cell} in a row of over {width} cells; a cell that holds the delimiter")
        };
        Err(self.cell_error(row.number, column, message + " needs quotes"))
    }
}

// These methods build errors that name a column.
impl Layout {
    /// Returns an error with `message` about the cell at `row` and `column`.
    pub(crate) fn cell_error(&self, row: u64, column: usize, message: String) -> TableError {
        let column = match self.header_of(column) {
            "" => format!("{}", column + 1),
            header => format!("{} ({})", column + 1, quoted(header)),
        };
        TableError::Cell { row, column, message }
    }

    /// Returns an error that quotes the cell of `row` in `column`, and goes on with `complaint`.
    pub(crate) fn bad_cell(&self, row: &Row, column: usize, complaint: &str) -> TableError {
        self.cell_error(row.number, column, format!("{} {complaint}", quoted(row.cell(column))))
    }

    /// Returns what messages call an amount in this table.
    pub(crate) fn amount_noun(&self) -> &'static str {
        if self.kind().is_list() { "cost" } else { "fare" }
    }

    /// Returns an error that quotes a fare or a cost, and goes on with `complaint`.
    pub(crate) fn bad_amount(&self, amount: &SavedCell, complaint: &str) -> TableError {
        let message = format!("the {} {} {complaint}", self.amount_noun(), quoted(&amount.text));
        self.cell_error(amount.row, amount.column, message)
    }

    /// Returns an error for a cell that is not what was `expected`, in a column that the table can
    /// do without. The message says how to dismiss the column.
    pub(crate) fn unreadable_cell(&self, row: &Row, column: usize, expected: &str) -> TableError {
        let header: &str = self.header_of(column);
        let is_word = header.starts_with(char::is_alphabetic)
            && header.chars().all(|character| character.is_alphanumeric() || character == '_');
        let is_usable =
            is_word && header.len() <= 40 && self.outline.columns_named(header) == [column];
        let name: String = if is_usable { header.into() } else { (column + 1).to_string() };
        let complaint =
            format!("is not {expected}; correct it, or dismiss the column with --ignore {name}");
        self.bad_cell(row, column, &complaint)
    }

    /// Returns the error that asks whether `column` has `role`.
    pub(crate) fn unclear_role(&self, role: Role, column: usize) -> TableError {
        let header_row = self.header().map_or(1, |header| header.number);
        self.profiles.unclear_role(header_row, role, &[column])
    }
}
