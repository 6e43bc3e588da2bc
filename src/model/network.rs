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
    /// The country that the flight leaves.
    pub from: u32,
    /// The country in which the flight lands.
    pub to: u32,
    /// The price of taking the flight once. A traveller who uses a free flight on it pays nothing.
    pub fare: u32,
}

impl Flight {
    /// Returns the flight from `from` to `to` that costs `fare`.
    pub const fn new(from: u32, to: u32, fare: u32) -> Self {
        Flight { from, to, fare }
    }
}

/// A one-way step that costs nothing, and counts neither as a flight nor as a stopover.
///
/// Waits model time spent on the ground. In the network of a [timetable](crate::plan::timetable),
/// each "country" stands for an airport or city at one time of departure. A wait leads from one
/// such departure to the next at the same airport or city.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Wait {
    /// The country where the wait starts.
    pub from: u32,
    /// The country where the wait ends.
    pub to: u32,
}

impl Wait {
    /// Returns the wait from `from` to `to`.
    pub const fn new(from: u32, to: u32) -> Self {
        Wait { from, to }
    }
}

/// A number of countries and the flights between them. Its constructor checks that it is valid.
///
/// A clone is cheap. Clones share the flights, and also the graph that the fast solver builds from
/// them. So if many problems use one network, only the first of them takes the time to build that
/// graph.
#[derive(Clone)]
pub struct Network {
    countries: u32,
    flights: Arc<Buffer<Flight>>,
    waits: Arc<Vec<Wait>>,
    highest_fare: u32,
    graph_cache: Arc<GraphCache>,
}

/// The graph that a solver has built from a network. Its type is erased, because this module must
/// not depend on any solver.
type GraphCache = Mutex<Option<Arc<dyn Any + Send + Sync>>>;

impl Network {
    /// Returns a network of `countries` countries, which are numbered from 0.
    ///
    /// Several flights may join the same two countries, a flight may land where it left, and a fare
    /// may be 0.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if a flight names a country that is not there, or if a count
    /// or a fare is past its [limit](crate::limits).
    pub fn new(countries: u32, flights: impl Into<Vec<Flight>>) -> Result<Self, Error> {
        let flights: Vec<Flight> = flights.into();
        let count = flights.len() as u64;
        Error::check_range(|| "number of countries".into(), countries.into(), 1, MAX_COUNTRIES)?;
        Error::check_range(|| "number of flights".into(), count, 0, MAX_FLIGHTS)?;
        let mut highest_country = 0;
        let mut highest_fare = 0;
        for flight in &flights {
            highest_country = highest_country.max(flight.from.max(flight.to));
            highest_fare = highest_fare.max(flight.fare);
        }
        // The slower check, which names the flight at fault, runs only if there is one.
        if highest_country >= countries || highest_fare > MAX_FARE {
            check_each_flight(&flights, countries)?;
        }
        Ok(Self::from_checked(countries, Buffer::Heap(flights), highest_fare))
    }

    /// Returns a network of flights that the caller has already checked against the limits.
    pub(crate) fn from_checked(countries: u32, flights: Buffer<Flight>, highest_fare: u32) -> Self {
        debug_assert_eq!(flights.iter().map(|flight| flight.fare).max().unwrap_or(0), highest_fare);
        Network {
            countries,
            flights: Arc::new(flights),
            waits: Arc::default(),
            highest_fare,
            graph_cache: Arc::default(),
        }
    }

    /// Returns a network with the same flights, and with `waits` in place of any earlier waits.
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
    /// Returns [`Error::OutOfRange`] if a wait names a country that is not there, or if there are
    /// more than [`MAX_FLIGHTS`] waits.
    pub fn with_waits(self, waits: impl Into<Vec<Wait>>) -> Result<Self, Error> {
        let waits: Vec<Wait> = waits.into();
        Error::check_range(|| "number of waits".into(), waits.len() as u64, 0, MAX_FLIGHTS)?;
        let highest_country = waits.iter().map(|wait| wait.from.max(wait.to)).max().unwrap_or(0);
        self.check_country("an end of a wait", highest_country)?;
        Ok(Network { waits: Arc::new(waits), graph_cache: Arc::default(), ..self })
    }

    /// Returns the number of countries, including those that have no flights.
    pub fn countries(&self) -> u32 {
        self.countries
    }

    /// Returns the flights, in the order in which they were given.
    pub fn flights(&self) -> &[Flight] {
        &self.flights
    }

    /// Returns the waits, in the order in which they were given.
    pub fn waits(&self) -> &[Wait] {
        &self.waits
    }

    /// Returns this network with a reverse flight, at the same fare, listed after each flight.
    pub(crate) fn both_ways(&self) -> Result<Self, Error> {
        let with_reverse =
            |&flight: &Flight| [flight, Flight::new(flight.to, flight.from, flight.fare)];
        let flights: Vec<Flight> = memory::collect(self.flights.iter().flat_map(with_reverse))?;
        let network = Network::new(self.countries, flights)?;
        Ok(Network { waits: Arc::clone(&self.waits), ..network })
    }

    /// Returns a network of the same countries, with no flights and no waits.
    pub(crate) fn without_flights(&self) -> Self {
        Self::from_checked(self.countries, Buffer::default(), 0)
    }

    /// Returns the cached graph if it `is_usable`. Otherwise calls `build`, and caches the result.
    pub(crate) fn cached_or_build<G: Any + Send + Sync>(
        &self,
        is_usable: impl Fn(&G) -> bool,
        build: impl FnOnce() -> Result<Arc<G>, Error>,
    ) -> Result<Arc<G>, Error> {
        let mut cache = self.graph_cache.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(cached) = cache.clone()
            && let Ok(graph) = cached.downcast::<G>()
            && is_usable(&graph)
        {
            return Ok(graph);
        }
        let graph = build()?;
        *cache = Some(graph.clone());
        Ok(graph)
    }

    pub(crate) fn highest_fare(&self) -> u32 {
        self.highest_fare
    }

    /// Returns an error unless `country` is in the network. The error calls the country `what`.
    pub(crate) fn check_country(&self, what: &str, country: u32) -> Result<(), Error> {
        Error::check_range(|| what.into(), country.into(), 0, self.countries - 1)
    }
}

/// Returns an error that names the first flight whose origin, destination or fare is out of range.
fn check_each_flight(flights: &[Flight], countries: u32) -> Result<(), Error> {
    for (index, flight) in flights.iter().enumerate() {
        let check = |what: &str, found: u32, max: u32| {
            Error::check_range(|| format!("{what} of flight {index}"), found.into(), 0, max)
        };
        check("origin", flight.from, countries - 1)?;
        check("destination", flight.to, countries - 1)?;
        check("fare", flight.fare, MAX_FARE)?;
    }
    Ok(())
}

impl PartialEq for Network {
    fn eq(&self, other: &Self) -> bool {
        self.countries == other.countries
            && self.flights() == other.flights()
            && self.waits() == other.waits()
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
