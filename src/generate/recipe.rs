//! A description of a random instance, with the seed filling in whatever is left open.

use super::network::Sketch;
use super::{Rng, Shape, rules};
use crate::format::contest::Instance;
use crate::limits::{MAX_COUNTRIES, MAX_FARE, MAX_FLIGHTS, MAX_FREE_FLIGHTS, contest};
use crate::{Error, Flight, Network, Problem};

/// How to make a random instance. What is not set is drawn from the seed, within the contest's
/// limits unless what is set passes them.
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
    /// The default mix: everything is left to `seed`.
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

    /// Sets the number of countries, at least 3. If there are too few flights for the shape to
    /// cover them all, the rest have none.
    pub fn with_countries(self, countries: impl Into<Option<u32>>) -> Self {
        Recipe { countries: countries.into(), ..self }
    }

    /// Sets the number of flights.
    pub fn with_flights(self, flights: impl Into<Option<u32>>) -> Self {
        Recipe { flights: flights.into(), ..self }
    }

    /// Sets the number of free flights on each ticket.
    pub fn with_free_flights(self, free_flights: impl Into<Option<u32>>) -> Self {
        Recipe { free_flights: free_flights.into(), ..self }
    }

    /// Sets the lowest cost that a flight may have. By default it is 1, or 0 if the highest is 0.
    pub fn with_min_cost(self, min_cost: impl Into<Option<u32>>) -> Self {
        Recipe { min_cost: min_cost.into(), ..self }
    }

    /// Sets the highest cost that a flight may have. By default it is 1000, or the lowest if that
    /// is higher.
    pub fn with_max_cost(self, max_cost: impl Into<Option<u32>>) -> Self {
        Recipe { max_cost: max_cost.into(), ..self }
    }

    /// The shape of the network: the one set, or else the one that the seed chooses.
    pub fn shape(&self) -> Shape {
        self.shape.unwrap_or(Rng::new(self.seed, 0).pick(Shape::MIX))
    }

    /// The instance. Its homes differ, and no flight joins a country to itself.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a setting is past kticket's [limits](crate::limits), and
    /// [`Error::OutOfMemory`] if the instance is too large for this system.
    pub fn build(&self) -> Result<Instance, Error> {
        let max_cost =
            self.max_cost.unwrap_or(self.min_cost.unwrap_or(0).max(*contest::FARE.end()));
        let min_cost = self.min_cost.unwrap_or(max_cost.min(*contest::FARE.start()));
        let check = |what: &str, found: Option<u32>, min: u32, max: u32| {
            found.map_or(Ok(()), |found| Error::check_range(|| what.into(), found.into(), min, max))
        };
        check("number of countries", self.countries, *contest::COUNTRIES.start(), MAX_COUNTRIES)?;
        check("number of flights", self.flights, 0, MAX_FLIGHTS)?;
        check("number of free flights", self.free_flights, 0, MAX_FREE_FLIGHTS)?;
        check("highest cost", self.max_cost, 0, MAX_FARE)?;
        check("lowest cost", self.min_cost, 0, max_cost.min(MAX_FARE))?;

        let mut rng = Rng::new(self.seed, 0);
        let shape = self.shape.unwrap_or(rng.pick(Shape::MIX));
        let (countries, flights) = self.size(shape, &mut rng);
        let used = shape.most_countries_for(flights).clamp(3, countries);
        let free_flights = self.free_flights.unwrap_or_else(|| {
            // Too many free flights make every answer 0, which tests little.
            let most = *contest::FREE_FLIGHTS.end();
            let most = if rng.one_in(4) { most } else { most.min(shape.flights_per_trip(used)) };
            rng.between(0, most)
        });

        let (mut flights, homes) =
            Sketch::draw(shape, used, flights, min_cost, max_cost, &mut rng)?;
        // Neither the countries' numbers nor the flights' order gives the shape away.
        let names = rng.distinct(used, countries)?;
        let name = |country: u32| names[country as usize];
        flights.iter_mut().for_each(|f| *f = Flight::new(name(f.from), name(f.to), f.fare));
        rng.shuffle(&mut flights);
        Instance::new(Network::new(countries, flights)?, homes.map(name), free_flights)
    }

    /// A problem on the same network that goes beyond the contest format. It may have self-loops,
    /// any number of travellers with their own tickets, shared homes, and any of the rules.
    /// Fails as [`Self::build`] does.
    pub fn build_problem(&self) -> Result<Problem, Error> {
        rules::widen(&self.build()?, &mut Rng::new(self.seed, 1))
    }

    /// As [`Self::build_problem`], but there may also be waits, and travellers with several homes.
    pub fn build_problem_with_waits(&self) -> Result<Problem, Error> {
        rules::add_waits_and_homes(&self.build_problem()?, &mut Rng::new(self.seed, u64::MAX))
    }

    /// The numbers of countries and of flights.
    fn size(&self, shape: Shape, rng: &mut Rng) -> (u32, u32) {
        let (least, most) = (*contest::FLIGHTS.start(), *contest::FLIGHTS.end());
        let flights = self.flights.unwrap_or_else(|| match self.countries {
            Some(countries) if contest::COUNTRIES.contains(&countries) => {
                shape.flights_for(countries).clamp(least, most)
            }
            // A dense network would otherwise be too large to make.
            Some(countries) => shape.flights_for(countries).min(4 * countries).min(MAX_FLIGHTS),
            None => rng.scale(8, most),
        });
        (self.countries.unwrap_or(shape.countries_for(flights).max(least)), flights)
    }
}
