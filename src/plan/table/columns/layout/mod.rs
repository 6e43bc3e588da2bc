//! Describes a table once all its columns have their roles.
//!
//! This file says what the table's columns are. [`rows`] reads the table by that description, and
//! [`errors`] builds the errors that name one of its cells.

mod errors;
mod rows;

use super::outline::{Outline, Shape};
use super::profile::Profile;
use super::profiles::{FilterTarget, Profiles};
use super::schedule::Schedule;
use super::stops::StopsColumns;
use crate::plan::table::bytes::Decoding;
use crate::plan::table::cell::has_digit;
use crate::plan::table::choices::GivenFilter;
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row};
use crate::plan::table::{Column, Note, Refusal, Role};

pub(crate) use rows::ReadLimits;

/// The number of kinds of region that are read for a place, such as its state and its country.
/// The limit bounds the work for each row.
const MAX_REGION_KINDS: usize = 4;

/// A table's header, its shape and the role of each column. No method changes it.
///
/// Columns are counted from 0, and rows from 1.
pub(crate) struct Layout {
    outline: Outline,
    profiles: Profiles,
    schedule: Schedule,
    /// The columns that the user chose to ignore. A matrix has no profiles to record them in.
    ignored: Vec<usize>,
    notes: Vec<Note>,
}

/// The columns that give one kind of region for a flight's places, such as `origin state` and
/// `dest state`. A table may have only one of the two.
pub(crate) struct RegionColumns {
    pub(crate) columns: Ends<Option<usize>>,
    /// Whether the regions are countries, and not states or provinces.
    pub(crate) are_countries: bool,
}

/// A column that is not used, but that may sort the rows into kinds of which only some should
/// count. For example, a `status` may be `scheduled` or `cancelled`.
pub(crate) struct KindCandidate {
    pub(crate) column: usize,
    /// Whether the column repeats a few values among the first rows.
    pub(crate) has_repeats: bool,
}

// The methods in this block describe the table as a whole.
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

    /// Returns the first home in a list of travellers, if its row was read as a traveller but may
    /// be a header. That doubt arises only when the user gave the roles by column number.
    pub(crate) fn possible_header(&self) -> Option<&str> {
        self.outline.possible_header.as_deref()
    }

    /// Returns whether a row that starts with `#` is a comment even if it has a valid fare.
    pub(crate) fn always_skips_comments(&self) -> bool {
        self.outline.always_skips_comments
    }

    /// Returns the notes on how the table was read, given the `decoding` that [`Self::read_rows`]
    /// returned.
    pub(crate) fn notes(&self, decoding: Decoding) -> Vec<Note> {
        let mut notes: Vec<Note> = self.notes.clone();
        if decoding == Decoding::AssumedWindows1252 {
            notes.push(Note::Windows1252);
        }
        notes
    }
}

// The methods in this block find columns.
impl Layout {
    /// Returns a copy of every column. A matrix has none.
    pub(crate) fn columns(&self) -> Vec<Column> {
        self.profiles.columns()
    }

    /// Returns the role of `column`, which is [`Role::Unknown`] if the column has no profile.
    pub(crate) fn role(&self, column: usize) -> Role {
        self.profiles.get(column).map_or(Role::Unknown, |profile| profile.column.role)
    }

    /// Returns the leftmost column that has `role`.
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

    /// Returns whether the user chose to ignore `column`.
    pub(crate) fn is_ignored(&self, column: usize) -> bool {
        self.ignored.contains(&column)
    }

    /// Finds the column that `filter` tests.
    ///
    /// # Errors
    ///
    /// Fails if the table has no such column.
    pub(crate) fn filter_target(&self, filter: &GivenFilter) -> Result<FilterTarget, Refusal> {
        self.profiles.filter_target(filter)
    }

    /// Returns the columns of stops, by which a row's number of stops can be read.
    pub(crate) fn stops_columns(&self) -> StopsColumns {
        StopsColumns::new(&self.profiles)
    }

    /// Returns the columns that may name the places at which a flight stops: the columns of stops,
    /// and any unused column with a header such as `route`.
    pub(crate) fn route_columns(&self) -> impl Iterator<Item = usize> {
        let unknown = self.profiles.with_role(Role::Unknown);
        let routes = unknown.filter(|profile| profile.words.has("route routing itinerary path"));
        self.profiles.with_role(Role::Stops).chain(routes).map(Profile::index)
    }

    /// Returns the columns of each kind of region that a table of fares gives for either place.
    pub(crate) fn region_columns(&self) -> Vec<RegionColumns> {
        let regions_at = |end: End| {
            let regions = self.profiles.with_role(Role::Region);
            regions.filter(move |profile| profile.words.flight_end() == Some(end))
        };
        let partner_of = |profile: &Profile, end: End| {
            let partner = regions_at(end).find(|other| other.words.stem() == profile.words.stem());
            partner.map(Profile::index)
        };
        let has_countries = |profile: &Profile| profile.words.region() == Some("country");

        let mut kinds: Vec<RegionColumns> = Vec::new();
        for from in regions_at(End::From) {
            let columns = Ends { from: Some(from.index()), to: partner_of(from, End::To) };
            kinds.push(RegionColumns { columns, are_countries: has_countries(from) });
        }
        for to in regions_at(End::To).filter(|to| partner_of(to, End::From).is_none()) {
            let columns = Ends { from: None, to: Some(to.index()) };
            kinds.push(RegionColumns { columns, are_countries: has_countries(to) });
        }
        kinds.truncate(MAX_REGION_KINDS);
        kinds
    }

    /// Returns a list's columns of states or countries.
    pub(crate) fn list_region_columns(&self) -> Vec<ListRegionColumn> {
        let mut columns: Vec<ListRegionColumn> = Vec::new();
        for profile in self.profiles.iter() {
            let region_word: Option<&str> = profile.words.region();
            let is_region = match profile.column.role {
                Role::Region => true,
                Role::Unknown | Role::Filter => region_word.is_some(),
                _ => false,
            };
            if is_region {
                let has_countries = region_word.map(|word| word == "country");
                columns.push(ListRegionColumn { column: profile.index(), has_countries });
            }
        }
        columns
    }

    /// Returns the columns whose values may matter although they are not used.
    pub(crate) fn kind_candidates(&self) -> impl Iterator<Item = KindCandidate> {
        let profiles = self.profiles.iter().filter(|profile| may_sort_rows_into_kinds(profile));
        profiles.map(|profile| KindCandidate {
            column: profile.index(),
            has_repeats: profile.has_repeats,
        })
    }

    /// Returns whether the first column only numbers the rows, as in `no,name,from`. A form may
    /// have such numbers in rows that nobody has filled in.
    ///
    /// The table must have at least three columns, so that another one can hold the names.
    pub(crate) fn first_column_numbers_rows(&self) -> bool {
        self.profiles.len() > 2 && self.profiles[0].is_counter() && self.role(0).is_unused()
    }
}

/// Returns whether a column may be a [`KindCandidate`]. A column that the user gave a role or a
/// filter never is.
fn may_sort_rows_into_kinds(profile: &Profile) -> bool {
    if profile.given.is_some() {
        return false;
    }
    match profile.column.role {
        Role::Unknown => true,
        // A `status code` looks like an id, and a `state` like a region, but either may say that a
        // flight is cancelled. An `origin state` or a `route id` cannot.
        Role::Id | Role::Region => {
            profile.words.flight_end().is_none() && !profile.words.is_route()
        }
        // A `service` without any digit, such as `charter`, is not a flight number.
        Role::FlightNumber => !profile.any(has_digit),
        _ => false,
    }
}

/// A column of a list that holds states or countries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ListRegionColumn {
    pub(crate) column: usize,
    /// Whether the column holds countries and not states. It is `None` if the header does not say.
    pub(crate) has_countries: Option<bool>,
}
