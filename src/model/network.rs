//! Countries and the one-way flights between them.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};

use crate::buffer::Buffer;
use crate::limits::{MAX_COUNTRIES, MAX_FARE, MAX_FLIGHTS};
use crate::{Error, memory};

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

/// A one-way step that costs nothing, and is neither a flight nor a stopover. In a
/// [timetable](crate::plan::timetable), it leads from one departure to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Wait {
    /// The country where it starts.
    pub from: u32,
    /// The country where it ends.
    pub to: u32,
}

impl Wait {
    /// The wait from `from` to `to`.
    pub const fn new(from: u32, to: u32) -> Self {
        Wait { from, to }
    }
}

/// A set of flights, valid by construction.
///
/// Clones share the flights and the fast solver's preparation of them, so one network serves many
/// problems, and only the first pays for its size.
#[derive(Clone)]
pub struct Network {
    countries: u32,
    flights: Arc<Buffer<Flight>>,
    waits: Arc<Vec<Wait>>,
    highest_fare: u32,
    prepared: Arc<Slot>,
}

/// Holds something that a solver has made of a network, whatever its type.
type Slot = Mutex<Option<Arc<dyn Any + Send + Sync>>>;

impl Network {
    /// A network of `countries` countries. Parallel flights, self-loops and fares of 0 are fine.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a flight names a country that is not there, or if a count or a
    /// fare is past its [limit](crate::limits).
    pub fn new(countries: u32, flights: impl Into<Vec<Flight>>) -> Result<Self, Error> {
        let flights: Vec<Flight> = flights.into();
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
        Ok(Self::from_checked(countries, Buffer::Heap(flights), highest_fare))
    }

    /// A network of what is known to be within the limits.
    pub(crate) fn from_checked(countries: u32, flights: Buffer<Flight>, highest_fare: u32) -> Self {
        debug_assert_eq!(flights.iter().map(|flight| flight.fare).max().unwrap_or(0), highest_fare);
        let (flights, waits) = (Arc::new(flights), Arc::default());
        Network { countries, flights, waits, highest_fare, prepared: Arc::default() }
    }

    /// The same flights, with `waits` in place of any before.
    ///
    /// ```
    /// use kticket::{Flight, Network, Problem, Traveller, Wait};
    ///
    /// let flights = [Flight::new(1, 2, 30), Flight::new(2, 0, 40)];
    /// let network = Network::new(3, flights)?.with_waits([Wait::new(0, 1)])?;
    /// let nonstop = Problem::new(network, [Traveller::new(0, 0)])?.with_max_stops(Some(0));
    /// assert_eq!(kticket::fast::solve(&nonstop)?.map(|meeting| meeting.place), Some(2));
    /// # Ok::<(), kticket::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a wait names a country that is not there, or if there are more
    /// than [`MAX_FLIGHTS`].
    pub fn with_waits(self, waits: impl Into<Vec<Wait>>) -> Result<Self, Error> {
        let waits: Vec<Wait> = waits.into();
        Error::check_range(|| "number of waits".into(), waits.len() as u64, 0, MAX_FLIGHTS)?;
        let last = waits.iter().fold(0, |last, wait| wait.from.max(wait.to).max(last));
        self.check_country("an end of a wait", last)?;
        Ok(Network { waits: Arc::new(waits), prepared: Arc::default(), ..self })
    }

    /// How many countries there are, with or without flights.
    pub fn countries(&self) -> u32 {
        self.countries
    }

    /// The flights, in the order given.
    pub fn flights(&self) -> &[Flight] {
        &self.flights
    }

    /// The waits, in the order given.
    pub fn waits(&self) -> &[Wait] {
        &self.waits
    }

    /// The same, with each flight in the other direction too.
    pub(crate) fn both_ways(&self) -> Result<Self, Error> {
        let both = self.flights.iter().flat_map(|&f| [f, Flight::new(f.to, f.from, f.fare)]);
        let both = Network::new(self.countries, memory::collect(both)?)?;
        Ok(Network { waits: Arc::clone(&self.waits), ..both })
    }

    /// The same countries with nothing between them, for a solver that has made its own copy.
    pub(crate) fn emptied(&self) -> Self {
        Self::from_checked(self.countries, Buffer::default(), 0)
    }

    /// What the last call returned, if that `is_usable`, or else what `prepare` makes.
    pub(crate) fn prepared<T: Any + Send + Sync>(
        &self,
        is_usable: impl Fn(&T) -> bool,
        prepare: impl FnOnce() -> Result<Arc<T>, Error>,
    ) -> Result<Arc<T>, Error> {
        let mut kept = self.prepared.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = kept.clone().and_then(|kept| kept.downcast().ok()).filter(|it| is_usable(it));
        earlier.map_or_else(prepare, Ok).inspect(|made| *kept = Some(made.clone()))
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
        (self.countries, self.flights(), self.waits())
            == (other.countries, other.flights(), other.waits())
    }
}

impl Eq for Network {}

impl fmt::Debug for Network {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Network")
            .field("countries", &self.countries)
            .field("flights", &self.flights())
            .field("waits", &self.waits())
            .finish()
    }
}
