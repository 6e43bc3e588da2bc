//! The result of reading fares: the flights, their places' names, and the rows that they came from.

use std::collections::BTreeSet;
use std::mem;
use std::ops::RangeInclusive;

use hashbrown::HashSet;
use jiff::civil::Date;

use super::cell::currency;
use super::source::{Booking, Source};
use super::{Column, Note, Places, Refusal, Role, Skipped, Unit};
use crate::memory::{self, Grow};
use crate::plan::timetable::Timetable;
use crate::{Error, Flight, Network};

/// A table of fares that has been read.
///
/// The flights are in a [`network`](Self::network), or in a [`timetable`](Self::timetable) if the
/// options gave days. Both hold only numbers, which the table translates back:
/// [`places`](Self::places) names a country, [`unit`](Self::unit) writes a fare as money, and
/// [`booking`](Self::booking) finds the row that a flight came from.
///
/// If the table was read from several files, its methods about rows and columns describe the first
/// file. Use [`sources`](Self::sources) for the others.
#[derive(Clone, Debug)]
pub struct FareTable {
    pub(super) network: Network,
    pub(super) timetable: Option<Timetable>,
    pub(super) dates: Option<RangeInclusive<Date>>,
    pub(super) places: Places,
    pub(super) unit: Unit,
    /// The currency of the first file that names one.
    pub(super) currency: Option<String>,
    /// The files that the table was read from, of which there is at least one.
    pub(super) sources: Vec<Source>,
    /// The indices of the network's flights, sorted by flight so that [`Self::find`] can search.
    pub(super) sorted_indices: Vec<u32>,
    /// The number of stops that each of the network's flights makes. The list is empty if no flight
    /// has any, or if stops are not counted.
    pub(crate) stops: Vec<u8>,
    /// Whether rows with different numbers of stops were kept as different flights.
    pub(crate) counts_stops: bool,
    /// The days that a timetable was read for.
    pub(crate) days: Vec<RangeInclusive<Date>>,
    /// Whether each row is a round-trip fare.
    pub(crate) has_round_trips: bool,
    /// Whether each row may also be flown from its destination to its origin.
    pub(crate) is_both_ways: bool,
    pub(super) is_one_way: bool,
    /// The avoided names that are the whole name of some row's stop.
    pub(crate) avoided_names_that_are_stops: BTreeSet<String>,
}

impl FareTable {
    /// Returns the network that has a flight for each fare that was kept. Its fares are whole
    /// numbers of the table's [`Unit`].
    ///
    /// The network has no flights if the table was read as a [timetable](Self::timetable).
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Returns a copy of the network in which each flight can also be flown in the other direction.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if that makes too many flights, or [`Error::OutOfMemory`] if
    /// they do not fit in memory.
    pub fn network_both_ways(&self) -> Result<Network, Error> {
        self.network.both_ways()
    }

    /// Returns the table without the flights from or to any of `places`.
    ///
    /// To leave out the rows that only stop at a place on the way, use
    /// [`Options::with_avoided`](super::Options::with_avoided).
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfMemory`] if the remaining flights cannot be copied.
    pub fn avoiding(self, places: &[u32]) -> Result<Self, Error> {
        if places.is_empty() {
            return Ok(self);
        }
        let avoided: HashSet<u32> = places.iter().copied().collect();
        self.filter_map_flights(|flight| {
            let is_avoided = avoided.contains(&flight.from) || avoided.contains(&flight.to);
            if is_avoided { None } else { Some(flight) }
        })
    }

    /// Replaces each flight with the result of `change`, and drops it if that result is `None`.
    pub(super) fn filter_map_flights(
        mut self,
        change: impl Fn(Flight) -> Option<Flight>,
    ) -> Result<Self, Error> {
        if let Some(timetable) = &mut self.timetable {
            timetable.filter_map_flights(change);
            return Ok(self);
        }

        // Dropping a flight renumbers the later ones, so all that is indexed by flight is rebuilt.
        let old_flights: &[Flight] = self.network.flights();
        let mut flights: Vec<Flight> = Vec::new();
        let mut stops: Vec<u8> = Vec::new();
        for source in &mut self.sources {
            let old_first_flight: usize = mem::replace(&mut source.first_flight, flights.len());
            let old_records: Vec<usize> = mem::take(&mut source.record_of);
            let old_summaries: Vec<u32> = mem::take(&mut source.summary_of);
            for (old_index, record) in (old_first_flight..).zip(old_records) {
                let Some(flight) = change(old_flights[old_index]) else {
                    continue;
                };
                flights.try_push(flight)?;
                source.record_of.try_push(record)?;
                if let Some(&summary) = old_summaries.get(old_index - old_first_flight) {
                    source.summary_of.try_push(summary)?;
                }
                if let Some(&stop_count) = self.stops.get(old_index) {
                    stops.try_push(stop_count)?;
                }
            }
        }
        let sorted_indices: Vec<u32> = sorted_indices(&flights)?;
        let network = Network::new(self.places.count(), flights)?;
        Ok(FareTable { network, sorted_indices, stops, ..self })
    }

    /// Returns the flights on the [days that the options gave](super::Options::with_days), or
    /// `None` if they gave no days.
    pub fn timetable(&self) -> Option<&Timetable> {
        self.timetable.as_ref()
    }

    /// Returns the first and the last day on which any flight of a timetable leaves, including the
    /// days that the options did not ask for.
    ///
    /// Returns `None` if the table is not a timetable, or if its flights repeat without a first day
    /// or without a last.
    pub fn dates(&self) -> Option<RangeInclusive<Date>> {
        self.dates.clone()
    }

    /// Returns the names of the places, which are the network's countries.
    pub fn places(&self) -> &Places {
        &self.places
    }

    /// Returns the unit that the fares count, which also writes a fare or a total as money.
    pub fn unit(&self) -> &Unit {
        &self.unit
    }

    /// Returns the currency as it is written. It is the one that the fares name, or else the one
    /// that a [list of hotels](super::lists::Stays::fit) names.
    pub fn currency(&self) -> Option<&str> {
        self.currency.as_deref().map(currency::as_written)
    }

    /// Returns the files that the table was read from, in order. There is at least one.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// Returns whether a column of any file has `role`.
    pub(crate) fn has(&self, role: Role) -> bool {
        self.sources.iter().flat_map(Source::columns).any(|column| column.role == role)
    }

    /// Returns whether the flights lead in one direction only, so that nobody could get back to
    /// where they started. The flights on all of the table's days count.
    pub fn is_one_way(&self) -> bool {
        self.is_one_way
    }

    /// Returns the first file's count of rows without a fare. See [`Source::skipped`].
    pub fn skipped(&self) -> Skipped {
        self.sources[0].skipped()
    }

    /// Returns the notes about the first file. See [`Source::notes`].
    pub fn notes(&self) -> &[Note] {
        self.sources[0].notes()
    }

    /// Returns a unique name for each column of the first file. See [`Source::headers`].
    pub fn headers(&self) -> &[String] {
        self.sources[0].headers()
    }

    /// Returns the first file's column whose header or number is `name`. See [`Source::column`].
    ///
    /// # Errors
    ///
    /// Returns [`Refusal::NoSuchColumn`] if the file has no such column.
    pub fn column(&self, name: &str) -> Result<Column, Refusal> {
        self.sources[0].column(name)
    }

    /// Returns the first file's columns that help to identify a flight. See [`Source::details`].
    pub fn details(&self) -> Option<&[usize]> {
        self.sources[0].details()
    }

    /// Returns the index of the first of the network's flights that equals `flight`, if any does.
    /// Pass the index to [`booking`](Self::booking) to get the flight's row.
    pub fn find(&self, flight: Flight) -> Option<usize> {
        let flights: &[Flight] = self.network.flights();
        let position: usize =
            self.sorted_indices.partition_point(|&index| flights[index as usize] < flight);
        let index = *self.sorted_indices.get(position)? as usize;
        if flights[index] == flight { Some(index) } else { None }
    }

    /// Returns the row that a flight came from, or `None` if there is no such flight. `flight` is
    /// the flight's index in the network or in the timetable.
    pub fn booking(&self, flight: usize) -> Option<Booking<'_>> {
        // The flight is in the last file that starts at or before it. The first file starts at 0.
        let started_count = self.sources.partition_point(|source| source.first_flight <= flight);
        let source: &Source = &self.sources[started_count - 1];
        source.booking(flight - source.first_flight)
    }
}

/// Returns the indices of `flights`, sorted by flight. Equal flights keep their order.
pub(super) fn sorted_indices(flights: &[Flight]) -> Result<Vec<u32>, Error> {
    let mut indices: Vec<u32> = memory::collect(0..flights.len() as u32)?;
    indices.sort_unstable_by_key(|&index| (flights[index as usize], index));
    Ok(indices)
}
