//! A table that has been read.

use std::mem;
use std::ops::RangeInclusive;

use hashbrown::HashSet;
use jiff::civil::Date;

use super::source::{Booking, Source};
use super::{Column, Note, Places, Refusal, Role, Skipped, Unit};
use crate::memory::{self, Grow};
use crate::plan::timetable::Timetable;
use crate::{Error, Flight, Network};

/// A network whose countries have names and whose fares are money.
///
/// If it was read from several files, what it says of rows and columns is of the first.
#[derive(Clone, Debug)]
pub struct FareTable {
    pub(super) network: Network,
    pub(super) timetable: Option<Timetable>,
    pub(super) dates: Option<RangeInclusive<Date>>,
    pub(super) places: Places,
    pub(super) unit: Unit,
    /// The currency of the first file that names one.
    pub(super) currency: Option<String>,
    /// At least one.
    pub(super) sources: Vec<Source>,
    /// The network's flights by number, sorted.
    pub(super) sorted: Vec<u32>,
    /// The stops of each of the network's flights. Empty if none has any, or they are not counted.
    pub(crate) stops: Vec<u8>,
    pub(crate) counts_stops: bool,
    /// The days that a timetable was read for.
    pub(crate) days: Vec<RangeInclusive<Date>>,
    pub(crate) has_round_trips: bool,
    pub(crate) is_both_ways: bool,
    pub(super) is_one_way: bool,
}

impl FareTable {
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

    /// The same table without the flights from or to any of `places`. For the rows that only stop
    /// there, see [`Options::with_avoided`](super::Options::with_avoided).
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn avoiding(self, places: &[u32]) -> Result<Self, Error> {
        if places.is_empty() {
            return Ok(self);
        }
        let places: HashSet<u32> = places.iter().copied().collect();
        self.changed(|it| (!places.contains(&it.from) && !places.contains(&it.to)).then_some(it))
    }

    /// Keeps only the flights that `change` makes something of.
    pub(super) fn changed(
        mut self,
        change: impl Fn(Flight) -> Option<Flight>,
    ) -> Result<Self, Error> {
        if let Some(timetable) = &mut self.timetable {
            timetable.change(change);
            return Ok(self);
        }
        let (old, mut flights, mut stops) = (self.network.flights(), Vec::new(), Vec::new());
        for source in &mut self.sources {
            let first = mem::replace(&mut source.first_flight, flights.len());
            for (index, record) in (first..).zip(mem::take(&mut source.record_of)) {
                let Some(flight) = change(old[index]) else { continue };
                flights.try_push(flight)?;
                source.record_of.try_push(record)?;
                self.stops.get(index).map_or(Ok(()), |&count| stops.try_push(count))?;
            }
        }
        let (sorted, network) = (sorted(&flights)?, Network::new(self.places.count(), flights)?);
        Ok(FareTable { network, sorted, stops, ..self })
    }

    /// The flights on the [days asked for](super::Options::with_days), if any were.
    pub fn timetable(&self) -> Option<&Timetable> {
        self.timetable.as_ref()
    }

    /// The first and the last day on which a flight of a timetable leaves, asked for or not. `None`
    /// if it runs daily, without a first day or a last.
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

    /// Returns the currency as it is written. It is the one that the fares name, or else the one
    /// that a [list of hotels](super::lists::Stays::fit) names.
    pub fn currency(&self) -> Option<&str> {
        self.currency.as_deref()
    }

    /// The files that it was read from, in order.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// Whether a column of any file has `role`.
    pub(crate) fn has(&self, role: Role) -> bool {
        self.sources.iter().flat_map(Source::columns).any(|column| column.role == role)
    }

    /// Whether its flights, on all of its days, lead in one direction only, so that nobody could
    /// get back to where they started.
    pub fn is_one_way(&self) -> bool {
        self.is_one_way
    }

    /// As [`Source::skipped`].
    pub fn skipped(&self) -> Skipped {
        self.sources[0].skipped()
    }

    /// As [`Source::notes`].
    pub fn notes(&self) -> &[Note] {
        self.sources[0].notes()
    }

    /// As [`Source::headers`].
    pub fn headers(&self) -> &[String] {
        self.sources[0].headers()
    }

    /// As [`Source::column`].
    pub fn column(&self, name: &str) -> Result<Column, Refusal> {
        self.sources[0].column(name)
    }

    /// As [`Source::details`].
    pub fn details(&self) -> Option<&[usize]> {
        self.sources[0].details()
    }

    /// The number of the first of the network's flights that is `flight`.
    pub fn find(&self, flight: Flight) -> Option<usize> {
        let flights = self.network.flights();
        let at = self.sorted.partition_point(|&index| flights[index as usize] < flight);
        self.sorted.get(at).map(|&index| index as usize).filter(|&index| flights[index] == flight)
    }

    /// The row behind the flight with this number, in the network or in the timetable.
    pub fn booking(&self, flight: usize) -> Option<Booking<'_>> {
        let source =
            &self.sources[self.sources.partition_point(|it| it.first_flight <= flight) - 1];
        source.record_of.get(flight - source.first_flight).map(|&record| Booking { source, record })
    }
}

/// The numbers of `flights`, in the order of the flights.
pub(super) fn sorted(flights: &[Flight]) -> Result<Vec<u32>, Error> {
    let mut sorted: Vec<u32> = memory::collect(0..flights.len() as u32)?;
    sorted.sort_unstable_by_key(|&index| (flights[index as usize], index));
    Ok(sorted)
}
