//! Builds a random instance from a few settings, and draws the other settings from a seed.

use super::network::{GeneratedNetwork, NetworkSpec, generate_network};
use super::rng::{Rng, stream};
use super::rules;
use super::shape::Shape;
use crate::format::contest::Instance;
use crate::limits::{MAX_COUNTRIES, MAX_FARE, MAX_FLIGHTS, MAX_FREE_FLIGHTS, contest};
use crate::{Error, Network, Problem};

/// The fewest countries that any shape can be generated on.
const MIN_COUNTRIES: u32 = *contest::COUNTRIES.start();

/// The settings for a random instance.
///
/// Any setting that is not given, or is given as `None`, is drawn from the seed or has a default.
/// The instance stays within the contest's limits unless a given setting exceeds them.
///
/// ```
/// use kticket::generate::{Recipe, Shape};
///
/// let instance = Recipe::new(7).with_shape(Shape::Ring).with_countries(50).build()?;
/// assert_eq!(instance.network().flights().len(), 50);
/// # Ok::<(), kticket::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct Recipe {
    seed: u64,
    shape: Option<Shape>,
    countries: Option<u32>,
    flights: Option<u32>,
    free_flights: Option<u32>,
    min_cost: Option<u32>,
    max_cost: Option<u32>,
}

impl Recipe {
    /// Creates a recipe that leaves every setting to `seed`.
    pub fn new(seed: u64) -> Self {
        Recipe {
            seed,
            shape: None,
            countries: None,
            flights: None,
            free_flights: None,
            min_cost: None,
            max_cost: None,
        }
    }

    /// Sets the shape of the network.
    pub fn with_shape(self, shape: impl Into<Option<Shape>>) -> Self {
        Recipe { shape: shape.into(), ..self }
    }

    /// Sets the number of countries, which must be at least 3.
    ///
    /// If there are too few flights for the shape to cover every country, some have no flights.
    pub fn with_countries(self, countries: impl Into<Option<u32>>) -> Self {
        Recipe { countries: countries.into(), ..self }
    }

    /// Sets the number of flights.
    pub fn with_flights(self, flights: impl Into<Option<u32>>) -> Self {
        Recipe { flights: flights.into(), ..self }
    }

    /// Sets k, the number of free flights that each traveller has.
    pub fn with_free_flights(self, free_flights: impl Into<Option<u32>>) -> Self {
        Recipe { free_flights: free_flights.into(), ..self }
    }

    /// Sets the lowest cost that a flight may have. The default is 1, or 0 if the highest cost is
    /// 0.
    pub fn with_min_cost(self, min_cost: impl Into<Option<u32>>) -> Self {
        Recipe { min_cost: min_cost.into(), ..self }
    }

    /// Sets the highest cost that a flight may have. The default is 1000, or the lowest cost if
    /// that is higher.
    pub fn with_max_cost(self, max_cost: impl Into<Option<u32>>) -> Self {
        Recipe { max_cost: max_cost.into(), ..self }
    }

    /// Returns the shape that was set, or else the shape that the seed chooses.
    pub fn shape(&self) -> Shape {
        self.choose_shape(&mut Rng::new(self.seed, stream::INSTANCE))
    }

    /// Builds the instance. Its two homes differ, and no flight joins a country to itself.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if a setting is past kticket's [limits](crate::limits), and
    /// [`Error::OutOfMemory`] if the instance is too large for this system.
    pub fn build(&self) -> Result<Instance, Error> {
        self.check_settings()?;

        let mut rng = Rng::new(self.seed, stream::INSTANCE);
        let shape = self.choose_shape(&mut rng);
        let flight_count = self.choose_flight_count(shape, &mut rng);
        let countries = self.choose_country_count(shape, flight_count);
        let used_countries = shape.max_countries(flight_count).clamp(MIN_COUNTRIES, countries);
        let free_flights = self.choose_free_flights(shape, used_countries, &mut rng);

        let spec = NetworkSpec {
            shape,
            countries: used_countries,
            flights: flight_count,
            min_cost: self.min_cost_or_default(),
            max_cost: self.max_cost_or_default(),
        };
        let GeneratedNetwork { mut flights, homes } = generate_network(&spec, &mut rng)?;

        // The countries are renumbered and the flights shuffled, so that neither reveals the shape.
        let new_numbers = rng.distinct(used_countries, countries)?;
        let renumber = |country: u32| new_numbers[country as usize];
        for flight in &mut flights {
            flight.from = renumber(flight.from);
            flight.to = renumber(flight.to);
        }
        rng.shuffle(&mut flights);

        let network = Network::new(countries, flights)?;
        Instance::new(network, homes.map(renumber), free_flights)
    }

    /// Builds a problem that the contest format may be unable to hold, on the network that
    /// [`Self::build`] makes.
    ///
    /// The problem may have a self-loop, one to five travellers with different numbers of free
    /// flights, and shared homes. It may also have any of the rules of a [`Problem`], such as a
    /// limit on stopovers or places that may not host the meeting.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::build`] does.
    pub fn build_problem(&self) -> Result<Problem, Error> {
        let instance = self.build()?;
        rules::add_travellers_and_rules(&instance, &mut Rng::new(self.seed, stream::RULES))
    }

    /// Builds a problem as [`Self::build_problem`] does, but one that may also have
    /// [waits](crate::Wait), and travellers with several homes.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::build`] does.
    pub fn build_problem_with_waits(&self) -> Result<Problem, Error> {
        let problem = self.build_problem()?;
        rules::add_waits_and_homes(&problem, &mut Rng::new(self.seed, stream::WAITS))
    }

    /// Checks that every given setting is within kticket's limits.
    fn check_settings(&self) -> Result<(), Error> {
        check_setting("number of countries", self.countries, MIN_COUNTRIES, MAX_COUNTRIES)?;
        check_setting("number of flights", self.flights, 0, MAX_FLIGHTS)?;
        check_setting("number of free flights", self.free_flights, 0, MAX_FREE_FLIGHTS)?;
        check_setting("highest cost", self.max_cost, 0, MAX_FARE)?;
        check_setting("lowest cost", self.min_cost, 0, self.max_cost_or_default().min(MAX_FARE))
    }

    fn max_cost_or_default(&self) -> u32 {
        let default = self.min_cost.unwrap_or(0).max(*contest::FARE.end());
        self.max_cost.unwrap_or(default)
    }

    fn min_cost_or_default(&self) -> u32 {
        let default = self.max_cost_or_default().min(*contest::FARE.start());
        self.min_cost.unwrap_or(default)
    }

    fn choose_shape(&self, rng: &mut Rng) -> Shape {
        // A shape is drawn even if one was set, so the later draws are the same in both cases.
        let drawn = rng.pick(Shape::DRAWN_FROM_SEED);
        self.shape.unwrap_or(drawn)
    }

    fn choose_flight_count(&self, shape: Shape, rng: &mut Rng) -> u32 {
        if let Some(flights) = self.flights {
            return flights;
        }
        let Some(countries) = self.countries else {
            return rng.log_uniform(8, *contest::FLIGHTS.end());
        };
        let usual = shape.usual_flights(countries);
        if contest::COUNTRIES.contains(&countries) {
            return usual.clamp(*contest::FLIGHTS.start(), *contest::FLIGHTS.end());
        }
        // Past the contest's limits, there are at most four flights for each country. A dense
        // network would otherwise be too large to make.
        usual.min(4 * countries).min(MAX_FLIGHTS)
    }

    fn choose_country_count(&self, shape: Shape, flights: u32) -> u32 {
        let default = shape.usual_countries(flights).max(MIN_COUNTRIES);
        self.countries.unwrap_or(default)
    }

    fn choose_free_flights(&self, shape: Shape, countries: u32, rng: &mut Rng) -> u32 {
        if let Some(free_flights) = self.free_flights {
            return free_flights;
        }
        // Too many free flights make every answer 0, which tests little. So three times in four, k
        // is at most the number of flights in a short trip.
        let contest_max = *contest::FREE_FLIGHTS.end();
        let short_trip = shape.flights_per_trip(countries);
        let max = if rng.one_in(4) { contest_max } else { contest_max.min(short_trip) };
        rng.between(0, max)
    }
}

/// Checks that the setting called `name` is from `min` to `max`, if it was given.
fn check_setting(name: &str, setting: Option<u32>, min: u32, max: u32) -> Result<(), Error> {
    match setting {
        Some(value) => Error::check_range(|| name.into(), value.into(), min, max),
        None => Ok(()),
    }
}
