//! Countries and the one-way flights between them.

use std::fmt;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use crate::Error;
use crate::buffer::Buffer;
use crate::limits::{MAX_COUNTRIES, MAX_FARE, MAX_FLIGHTS};

/// A one-way flight. Countries are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Flight {
    /// The country it leaves.
    pub from: u32,
    /// The country it lands in.
    pub to: u32,
    /// What it costs each time that it is flown and paid for.
    pub fare: u32,
}

impl Flight {
    /// The flight from `from` to `to`.
    pub const fn new(from: u32, to: u32, fare: u32) -> Self {
        Flight { from, to, fare }
    }
}

/// A set of flights, valid by construction.
///
/// Clones share the flights, so one network serves many problems at no cost.
#[derive(Clone)]
pub struct Network {
    countries: u32,
    flights: Arc<Buffer<Flight>>,
    highest_fare: u32,
}

impl Network {
    /// A network of `countries` countries. Parallel flights, self-loops and fares of 0 are fine.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a flight names a country that is not there, or if a count or a
    /// fare is past its [limit](crate::limits).
    pub fn new(countries: u32, flights: impl Into<Vec<Flight>>) -> Result<Self, Error> {
        Self::from_buffer(countries, Buffer::Heap(flights.into()))
    }

    pub(crate) fn from_buffer(countries: u32, flights: Buffer<Flight>) -> Result<Self, Error> {
        let count = flights.len() as u64;
        Error::check_range(|| "number of countries".into(), countries.into(), 1, MAX_COUNTRIES)?;
        Error::check_range(|| "number of flights".into(), count, 0, MAX_FLIGHTS)?;
        let (last, highest_fare) = flights.iter().fold((0, 0), |(last, fare), flight| {
            (flight.from.max(flight.to).max(last), flight.fare.max(fare))
        });
        if last >= countries || highest_fare > MAX_FARE {
            for (index, flight) in flights.iter().enumerate() {
                let check = |what: &str, found: u32, max: u32| {
                    Error::check_range(|| format!("{what} of flight {index}"), found.into(), 0, max)
                };
                check("origin", flight.from, countries - 1)?;
                check("destination", flight.to, countries - 1)?;
                check("fare", flight.fare, MAX_FARE)?;
            }
        }
        Ok(Network { countries, flights: Arc::new(flights), highest_fare })
    }

    /// How many countries there are, with or without flights.
    pub fn countries(&self) -> u32 {
        self.countries
    }

    /// The flights, in the order given.
    pub fn flights(&self) -> &[Flight] {
        &self.flights
    }

    pub(crate) fn highest_fare(&self) -> u32 {
        self.highest_fare
    }

    pub(crate) fn check_country(&self, what: &str, country: u32) -> Result<(), Error> {
        Error::check_range(|| what.into(), country.into(), 0, self.countries - 1)
    }
}

impl PartialEq for Network {
    fn eq(&self, other: &Self) -> bool {
        self.countries == other.countries && self.flights() == other.flights()
    }
}

impl Eq for Network {}

impl fmt::Debug for Network {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Network")
            .field("countries", &self.countries)
            .field("flights", &self.flights())
            .finish()
    }
}
