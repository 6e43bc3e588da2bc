//! One of the files of a table, and the row behind a flight.

use std::collections::HashSet;

use super::cell::Count;
use super::columns::{Layout, StopsColumns, find_column};
use super::fares::{PlaceRegion, Records};
use super::{Column, Note, Refusal, Role, Skipped};

/// One of the files that a [`FareTable`](super::FareTable) was read from.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    columns: Vec<Column>,
    headers: Vec<String>,
    details: Option<Vec<usize>>,
    /// The columns of fares, in the order given.
    fares: Vec<usize>,
    stops: StopsColumns,
    skipped: Skipped,
    notes: Vec<Note>,
    records: Records,
    /// `None` if it has no fares, and otherwise the currency, if it names one.
    pub(crate) currency: Option<Option<String>>,
    pub(crate) regions: Vec<PlaceRegion>,
    /// The number of its first flight in the table, and where each one's row is among the records.
    pub(super) first_flight: usize,
    pub(super) record_of: Vec<usize>,
}

/// The parts of a [`Source`] that come from its rows, and not from its layout.
pub(super) struct SourceContents {
    pub(super) columns: Vec<Column>,
    pub(super) skipped: Skipped,
    pub(super) notes: Vec<Note>,
    pub(super) records: Records,
    pub(super) currency: Option<Option<String>>,
    pub(super) regions: Vec<PlaceRegion>,
    pub(super) first_flight: usize,
    pub(super) record_of: Vec<usize>,
}

impl Source {
    pub(super) fn new(name: String, layout: &Layout, contents: SourceContents) -> Self {
        Source {
            name,
            headers: headers(layout),
            details: detail_columns(layout),
            fares: layout.columns_found_for(Role::Fare).collect(),
            stops: layout.stops_columns(),
            columns: contents.columns,
            skipped: contents.skipped,
            notes: contents.notes,
            records: contents.records,
            currency: contents.currency,
            regions: contents.regions,
            first_flight: contents.first_flight,
            record_of: contents.record_of,
        }
    }

    /// The name that it was [added](super::Reader::add) with, or else nothing.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Each column with its [role](Column::role). A matrix has none.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The first column that has `role`.
    pub(crate) fn with_role(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// The row of each of its flights.
    pub(crate) fn bookings(&self) -> impl Iterator<Item = Booking<'_>> {
        self.record_of.iter().map(|&record| Booking { source: self, record })
    }

    /// Whether a column lists the places at which each row stops.
    pub fn names_stops(&self) -> bool {
        self.stops.are_named()
    }

    /// The rows that had no fare.
    pub fn skipped(&self) -> Skipped {
        self.skipped
    }

    /// What was chosen in reading it, and what may not be as was meant.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// A different name for each column: its header if that will do, and otherwise its number too.
    pub fn headers(&self) -> &[String] {
        &self.headers
    }

    /// The column with `name` for its header, or else for its number from 1.
    ///
    /// # Errors
    ///
    /// [`Refusal::NoSuchColumn`], as always for a matrix.
    pub fn column(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.columns, name)
    }

    /// Which columns, from 0, have a flight's date, times, carrier and number. A timetable has its
    /// own dates and times, so those are left out. `None` if a row has only its places and its
    /// fare.
    pub fn details(&self) -> Option<&[usize]> {
        self.details.as_deref()
    }
}

/// Returns the columns that [`Source::details`] describes.
fn detail_columns(layout: &Layout) -> Option<Vec<usize>> {
    let is_filled = |column: &&Column| !column.header.is_empty() || !column.samples.is_empty();
    if layout.columns().iter().filter(is_filled).count() <= 3 {
        return None;
    }
    let mut details: Vec<usize> = Vec::new();
    if layout.schedule().timing.is_none() {
        details.extend(layout.schedule().time_columns.all_columns());
    }
    for role in [Role::Carrier, Role::FlightNumber] {
        if let Some(column) = layout.first_with_role(role) {
            details.push(column.index);
        }
    }
    Some(details)
}

fn headers(layout: &Layout) -> Vec<String> {
    let mut taken: HashSet<String> = HashSet::new();
    let name = |column: usize| {
        let header = Some(layout.header_of(column)).filter(|header| !header.is_empty());
        let mut name = header.map_or_else(|| (column + 1).to_string(), String::from);
        while !taken.insert(name.clone()) {
            name = format!("{name} ({})", column + 1);
        }
        name
    };
    (0..layout.width()).map(name).collect()
}

/// The row of a table that a flight came from.
#[derive(Clone, Copy, Debug)]
pub struct Booking<'a> {
    pub(super) source: &'a Source,
    pub(super) record: usize,
}

impl<'a> Booking<'a> {
    /// Its file.
    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// Its number, counted from 1 as a spreadsheet shows it.
    pub fn row(&self) -> u64 {
        self.source.records.row_number(self.record)
    }

    /// Its cells, without spaces around them. They may hold control characters.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.source.records.cells(self.record)
    }

    pub(crate) fn cell(&self, column: usize) -> &'a str {
        self.cells().nth(column).unwrap_or_default()
    }

    /// The column, from 0, whose fare is the least, if several were given.
    pub fn fare_column(&self) -> Option<usize> {
        let Source { fares, records, .. } = self.source;
        fares.get(records.fare_index(self.record)).copied().filter(|_| fares.len() > 1)
    }

    /// How many stops it makes on the way, if the table says.
    pub fn stops(&self) -> Option<Count> {
        self.source.stops.read(|column| self.cell(column)).ok()
    }

    /// How many seats it has, if the table says.
    pub fn seats(&self) -> Option<Count> {
        Count::parse_seats(self.cell(self.source.with_role(Role::Seats)?.index))
    }
}
