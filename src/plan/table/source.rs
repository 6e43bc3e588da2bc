//! Describes where a table's flights came from: each file, and the row of each flight.

use std::collections::HashSet;

use super::cell::{Count, Moment, Value};
use super::columns::{Layout, StopsColumns, Words, find_column};
use super::fares::{NO_SUMMARY, PlaceRegion, Records, Rivals};
use super::kinds::{KindColumn, KindSet};
use super::{Column, Note, Refusal, Role, Skipped, Unit};

/// One of the files that a [`FareTable`](super::FareTable) was read from.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    columns: Vec<Column>,
    headers: Vec<String>,
    details: Option<Vec<usize>>,
    /// The indices of the columns of fares, in the order in which they were given.
    fare_columns: Vec<usize>,
    stops: StopsColumns,
    skipped: Skipped,
    notes: Vec<Note>,
    /// The stored copies of the rows that gave flights.
    records: Records,
    /// The summaries of the rows that competed for each flight.
    rivals: Rivals,
    pub(crate) kind_columns: Vec<KindColumn>,
    pub(crate) currency: FileCurrency,
    /// The states and countries that the file says its places are in.
    pub(crate) regions: Vec<PlaceRegion>,
    /// The index of the file's first flight among the flights of the whole table.
    pub(super) first_flight: usize,
    /// For each of the file's flights, the position of its row in `records`.
    pub(super) record_of: Vec<usize>,
    /// For each of the file's flights, the index of its summary in `rivals`. The list is empty
    /// if no flight has one.
    pub(super) summary_of: Vec<u32>,
}

/// Whether a file says which currency its fares are in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileCurrency {
    Named,
    NotNamed,
    /// The file has no fares, so it needs no currency.
    NoFares,
}

/// The parts of a [`Source`] that come from its rows, and not from its layout.
pub(super) struct SourceContents {
    pub(super) columns: Vec<Column>,
    pub(super) skipped: Skipped,
    pub(super) notes: Vec<Note>,
    pub(super) records: Records,
    pub(super) rivals: Rivals,
    pub(super) kind_columns: Vec<KindColumn>,
    pub(super) currency: FileCurrency,
    pub(super) regions: Vec<PlaceRegion>,
    pub(super) first_flight: usize,
    pub(super) record_of: Vec<usize>,
    pub(super) summary_of: Vec<u32>,
}

impl Source {
    pub(super) fn new(name: String, layout: &Layout, contents: SourceContents) -> Self {
        Source {
            name,
            headers: unique_headers(layout),
            details: detail_columns(layout),
            fare_columns: layout.columns_found_for(Role::Fare).collect(),
            stops: layout.stops_columns(),
            columns: contents.columns,
            skipped: contents.skipped,
            notes: contents.notes,
            records: contents.records,
            rivals: contents.rivals,
            kind_columns: contents.kind_columns,
            currency: contents.currency,
            regions: contents.regions,
            first_flight: contents.first_flight,
            record_of: contents.record_of,
            summary_of: contents.summary_of,
        }
    }

    /// Returns the name with which the file was [added](super::Reader::add). The name is empty if
    /// the table came from [`read`](super::read) or [`read_cheapest`](super::read_cheapest).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Returns the file's columns, each with its [role](Column::role). A matrix has none.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// Returns the first column that has `role`.
    pub(crate) fn first_with_role(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|column| column.role == role)
    }

    /// Returns the row of each of the file's flights.
    pub(crate) fn bookings(&self) -> impl Iterator<Item = Booking<'_>> {
        (0..self.record_of.len()).filter_map(|position| self.booking(position))
    }

    /// Returns the row of the flight at `position` among the file's flights, if there is one.
    pub(super) fn booking(&self, position: usize) -> Option<Booking<'_>> {
        let record: usize = *self.record_of.get(position)?;
        let summary: u32 = self.summary_of.get(position).copied().unwrap_or(NO_SUMMARY);
        Some(Booking { source: self, record, summary })
    }

    /// Returns whether `column` may say when each price was collected. Its first values must be
    /// whole dates, its header must name neither a departure nor an arrival, and no other column
    /// may have [`Role::Collected`].
    pub(crate) fn may_be_collection_date(&self, column: &Column) -> bool {
        // Most numbers can be read as dates, so they count only in a column of departures.
        let allows_numbers = column.role == Role::Departure;
        let is_whole_date = |cell: &String| {
            let date = Moment::read(cell, Value::Text).and_then(|moment| moment.date);
            let is_number = cell.replace(',', ".").parse::<f64>().is_ok();
            date.is_some_and(|date| !date.lacks_year) && (allows_numbers || !is_number)
        };
        self.first_with_role(Role::Collected).is_none()
            && Words::of(&column.header).flight_end().is_none()
            && !column.samples.is_empty()
            && column.samples.iter().all(is_whole_date)
    }

    /// Returns whether a column lists the places at which each row stops.
    pub fn names_stops(&self) -> bool {
        self.stops.are_named()
    }

    /// Returns the count of rows that were skipped because they had no fare.
    pub fn skipped(&self) -> Skipped {
        self.skipped
    }

    /// Returns the reader's assumptions and doubts about the file.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Returns a unique name for each column, in order.
    ///
    /// The name is the column's header, or its number from 1 if it has no header. If an earlier
    /// column has the same name, the number is added, as in `price (5)`.
    pub fn headers(&self) -> &[String] {
        &self.headers
    }

    /// Returns the column that has `name` for its header, or else for its number from 1.
    ///
    /// # Errors
    ///
    /// Returns [`Refusal::NoSuchColumn`] if the file has no such column, which is always so for a
    /// matrix.
    pub fn column(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.columns, name)
    }

    /// Returns the indices of the columns that help to identify a flight: its date, its times, its
    /// carrier and its number.
    ///
    /// A timetable has its own dates and times, so it leaves those columns out. Returns `None` if a
    /// row has nothing but its two places and its fare.
    pub fn details(&self) -> Option<&[usize]> {
        self.details.as_deref()
    }
}

/// Returns the columns that [`Source::details`] describes.
fn detail_columns(layout: &Layout) -> Option<Vec<usize>> {
    let is_filled = |column: &&Column| !column.header.is_empty() || !column.samples.is_empty();
    let filled_count: usize = layout.columns().iter().filter(is_filled).count();
    // The origin, the destination and the fare take three columns.
    if filled_count <= 3 {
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

/// Returns the names that [`Source::headers`] describes.
fn unique_headers(layout: &Layout) -> Vec<String> {
    let mut names: Vec<String> = Vec::with_capacity(layout.width());
    let mut taken: HashSet<String> = HashSet::new();
    for column in 0..layout.width() {
        let number: usize = column + 1;
        let header: &str = layout.header_of(column);
        let mut name: String = if header.is_empty() { number.to_string() } else { header.into() };
        while taken.contains(&name) {
            name = format!("{name} ({number})");
        }
        taken.insert(name.clone());
        names.push(name);
    }
    names
}

/// The row of a table that a flight came from, which tells a traveller what to book.
///
/// [`FareTable::booking`](super::FareTable::booking) returns it.
#[derive(Clone, Copy, Debug)]
pub struct Booking<'a> {
    source: &'a Source,
    /// The position of the row among the records of `source`.
    record: usize,
    /// The index of the flight's summary among the rivals of `source`, or [`NO_SUMMARY`].
    summary: u32,
}

/// The range of the prices in the rows for one flight or one hotel. The lowest price counts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PriceRange {
    pub(crate) row_count: u64,
    /// The lowest price, in the unit of the table.
    pub(crate) min_price: u64,
    /// The highest price, which is above the lowest.
    pub(crate) max_price: u64,
}

impl<'a> Booking<'a> {
    /// Returns the file that the row is in.
    pub fn source(&self) -> &'a Source {
        self.source
    }

    /// Returns the row's number, counted from 1 as a spreadsheet shows it.
    pub fn row(&self) -> u64 {
        self.source.records.row_number(self.record)
    }

    /// Returns the row's cells, without spaces around them. They may hold control characters, so
    /// show them through [`printable`](crate::format::printable).
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.source.records.cells(self.record)
    }

    /// Returns the cell in `column`, which is empty if the row is too short.
    pub(crate) fn cell(&self, column: usize) -> &'a str {
        self.cells().nth(column).unwrap_or_default()
    }

    /// Returns the index of the column that has the row's lowest fare, or `None` unless the file
    /// has several columns of fares.
    pub fn fare_column(&self) -> Option<usize> {
        let Source { fare_columns, records, .. } = self.source;
        if fare_columns.len() <= 1 {
            return None;
        }
        fare_columns.get(records.fare_index(self.record)).copied()
    }

    /// Returns the range of the fares for this flight, or `None` if no row is more expensive than
    /// this one. `fare` is the row's own fare in `unit`.
    pub(crate) fn price_range(&self, fare: u64, unit: &Unit) -> Option<PriceRange> {
        let summary = self.source.rivals.summary_at(self.summary)?;
        let max_price: u64 = unit.count(summary.max_billionths);
        if max_price <= fare {
            return None;
        }
        Some(PriceRange { row_count: summary.row_count, min_price: fare, max_price })
    }

    /// Returns the kinds of the more expensive rows for this flight, in each of the file's columns
    /// of kinds. The list may be empty if the flight has only this row.
    pub(crate) fn beaten_kinds(&self) -> Vec<KindSet> {
        self.source.rivals.beaten_kinds_at(self.summary)
    }

    /// Returns the number of stops that the flight makes on the way, if the table says.
    pub fn stops(&self) -> Option<Count> {
        self.source.stops.read(|column| self.cell(column)).ok()
    }

    /// Returns the number of seats that the flight has, if the table says.
    pub fn seats(&self) -> Option<Count> {
        let column: &Column = self.source.first_with_role(Role::Seats)?;
        Count::parse_seats(self.cell(column.index))
    }
}
