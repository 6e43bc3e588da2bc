//! A table that has been read.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::columns::{Layout, Shape, find_column};
use super::fares::{Entry, Parts, Records};
use super::{Column, Note, Places, Refusal, Skipped, Unit};
use crate::plan::timetable::{Timed, Timetable};
use crate::{Error, Flight, Network, memory};

/// A network whose countries have names and whose fares are money.
#[derive(Clone, Debug)]
pub struct FareTable {
    network: Network,
    timetable: Option<Timetable>,
    dates: Option<RangeInclusive<Date>>,
    places: Places,
    unit: Unit,
    skipped: Skipped,
    notes: Vec<Note>,
    columns: Vec<Column>,
    headers: Vec<String>,
    details: Option<Vec<usize>>,
    records: Records,
    /// Where each flight's row is among the records.
    record_of: Vec<usize>,
    /// The network's flights by number, sorted.
    sorted: Vec<u32>,
}

impl FareTable {
    pub(crate) fn new(layout: &Layout, parts: Parts) -> Result<Self, Error> {
        let Parts { places, unit, skipped, notes, mut entries, records, details, timing, dates } =
            parts;
        let flight = |&Entry { key, billionths, .. }: &Entry| {
            Flight::new(key.ends[0], key.ends[1], unit.count(billionths) as u32)
        };
        let (mut flights, mut timetable) = (Vec::new(), None);
        if let Some(timing) = timing {
            let timed = (0..).zip(&entries).map(|(index, entry)| Timed {
                flight: flight(entry),
                times: entry.key.times,
                index,
            });
            timetable =
                Some(Timetable::of(places.count(), memory::collect(timed)?, Vec::new(), timing));
        } else {
            // Of equally good trips, which is shown depends on the order of the flights.
            entries.sort_unstable_by_key(|entry| (records.number(entry.record), entry.key.ends));
            flights = memory::collect(entries.iter().map(flight))?;
        }
        let mut sorted: Vec<u32> = memory::collect(0..flights.len() as u32)?;
        sorted.sort_unstable_by_key(|&index| (flights[index as usize], index));
        let (columns, network) = (layout.columns(), Network::new(places.count(), flights)?);
        let has_more =
            columns.iter().filter(|c| !(c.header.is_empty() && c.samples.is_empty())).count() > 3;
        let record_of = memory::collect(entries.iter().map(|entry| entry.record))?;
        let (headers, details) = (headers(layout), has_more.then_some(details));
        Ok(FareTable {
            network,
            timetable,
            dates,
            places,
            unit,
            skipped,
            notes,
            columns,
            headers,
            details,
            records,
            record_of,
            sorted,
        })
    }

    /// A flight for each fare that was kept, unless the table was read as a
    /// [timetable](Self::timetable). Fares are whole numbers of the table's [`Unit`].
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The network in which each row is also a flight in the other direction.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if that makes too many flights, or [`Error::OutOfMemory`].
    pub fn network_both_ways(&self) -> Result<Network, Error> {
        self.network.both_ways()
    }

    /// The flights on the [days asked for](super::Options::with_days), if any were.
    pub fn timetable(&self) -> Option<&Timetable> {
        self.timetable.as_ref()
    }

    /// The first and the last day on which a flight of a timetable leaves, asked for or not. `None`
    /// if it runs daily.
    pub fn dates(&self) -> Option<RangeInclusive<Date>> {
        self.dates.clone()
    }

    /// The names of the network's countries.
    pub fn places(&self) -> &Places {
        &self.places
    }

    /// How to write the network's fares, and sums of them.
    pub fn unit(&self) -> &Unit {
        &self.unit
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

    /// Which columns, from 0, have a flight's date, times, carrier and number. A timetable has its own
    /// dates and times, so those are left out. `None` if a row has only its places and its fare.
    pub fn details(&self) -> Option<&[usize]> {
        self.details.as_deref()
    }

    /// The number of the first of the network's flights that is `flight`.
    pub fn find(&self, flight: Flight) -> Option<usize> {
        let flights = self.network.flights();
        let at = self.sorted.partition_point(|&index| flights[index as usize] < flight);
        self.sorted.get(at).map(|&index| index as usize).filter(|&index| flights[index] == flight)
    }

    /// The row behind the flight with this number, in the network or in the timetable.
    pub fn booking(&self, flight: usize) -> Option<Booking<'_>> {
        self.record_of.get(flight).map(|&record| Booking { records: &self.records, record })
    }
}

fn headers(layout: &Layout) -> Vec<String> {
    let shift = if let Shape::Matrix(matrix) = layout.shape { matrix.shift } else { 0 };
    let header = |column: usize| {
        Some(layout.header()?.cell(column.checked_sub(shift)?)).filter(|cell| !cell.is_empty())
    };
    let mut taken: HashSet<String> = HashSet::new();
    let name = |column: usize| {
        let mut name = header(column).map_or_else(|| (column + 1).to_string(), String::from);
        while !taken.insert(name.clone()) {
            name = format!("{name} ({})", column + 1);
        }
        name
    };
    (0..layout.width() + shift).map(name).collect()
}

/// The row of a table that a flight came from.
#[derive(Clone, Copy, Debug)]
pub struct Booking<'a> {
    records: &'a Records,
    record: usize,
}

impl<'a> Booking<'a> {
    /// Its number, counted from 1 as a spreadsheet shows it.
    pub fn row(&self) -> u64 {
        self.records.number(self.record)
    }

    /// Its cells, without spaces around them. They may hold control characters.
    pub fn cells(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.records.cells(self.record)
    }
}
