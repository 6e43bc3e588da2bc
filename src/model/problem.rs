//! The types of a problem and of its answer: the travellers, the rules, and a meeting.

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use crate::limits::MAX_FREE_FLIGHTS;
use crate::{Error, Network};

/// Someone who flies from home to the meeting and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Traveller {
    /// The country where the round trip starts and ends. If the traveller has [several
    /// homes](Problem::with_homes), this is the lowest-numbered country that the trip may start
    /// from.
    pub home: u32,
    /// The number of flights that may be free, out and back together. A traveller cannot give free
    /// flights to another.
    pub free_flights: u32,
}

impl Traveller {
    /// Returns a traveller who lives in `home` and may take up to `free_flights` flights for
    /// nothing.
    pub const fn new(home: u32, free_flights: u32) -> Self {
        Traveller { home, free_flights }
    }
}

/// The rule by which one meeting is better than another. If two meetings tie, the one in the
/// lower-numbered country is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The best meeting has the least total cost.
    #[default]
    Total,
    /// The best meeting has the least cost for the traveller who pays most. The total breaks ties.
    Max,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Objective] = &[Objective::Total, Objective::Max];

    /// Returns the objective's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Objective::Total => "total",
            Objective::Max => "max",
        }
    }
}

/// A place where everyone can meet, and what it costs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Meeting {
    /// The country to meet in.
    pub place: u32,
    /// The sum of the costs of all the travellers' round trips.
    pub total: u64,
    /// The cost of the most expensive of those round trips.
    pub max: u64,
}

/// A network, its travellers and the rules of their meeting. Its constructors check that it is
/// valid.
///
/// By default any country that is not a home may host, stopovers are unlimited, and the least
/// total wins.
///
/// ```
/// use kticket::{Flight, Network, Objective, Problem, Traveller};
///
/// let flights = [Flight::new(0, 1, 30), Flight::new(1, 0, 40)];
/// let travellers = [Traveller::new(0, 1), Traveller::new(1, 0)];
/// let problem = Problem::new(Network::new(2, flights)?, travellers)?
///     .with_homes_allowed(true)
///     .with_objective(Objective::Max);
///
/// let meeting = kticket::fast::solve(&problem)?.unwrap();
/// assert_eq!((meeting.place, meeting.total), (1, 30));
/// # Ok::<(), kticket::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    network: Network,
    travellers: Vec<Traveller>,
    /// The homes of the travellers who have more than one, by the traveller's index.
    several_homes: BTreeMap<usize, Homes>,
    objective: Objective,
    max_stops: Option<u32>,
    homes_allowed: bool,
    only: Option<BTreeSet<u32>>,
    excluded: BTreeSet<u32>,
}

/// The countries where one traveller may start and may end a round trip, each in ascending order.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Homes {
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl Problem {
    /// Returns the problem of bringing `travellers` together. Several of them may have the same
    /// home.
    ///
    /// # Errors
    ///
    /// - [`Error::NoTravellers`] if `travellers` is empty.
    /// - [`Error::OutOfRange`] if a home is not in the network, or if a traveller has more than
    ///   [`MAX_FREE_FLIGHTS`].
    /// - [`Error::TotalTooLarge`] if the total cost could overflow. That takes over 90 travellers,
    ///   even on the largest network.
    pub fn new(network: Network, travellers: impl Into<Vec<Traveller>>) -> Result<Self, Error> {
        let travellers: Vec<Traveller> = travellers.into();
        if travellers.is_empty() {
            return Err(Error::NoTravellers);
        }
        for traveller in &travellers {
            network.check_country("a traveller's home", traveller.home)?;
            let free_flights = traveller.free_flights.into();
            let what = || "number of free flights".into();
            Error::check_range(what, free_flights, 0, MAX_FREE_FLIGHTS)?;
        }
        // The total must fit in 64 bits. A cheapest way out or back repeats neither a country nor a
        // flight, which bounds its number of flights.
        let max_flights_each_way =
            u64::from(network.countries()).min(network.flights().len() as u64);
        let max_trip_cost = 2 * max_flights_each_way * u64::from(network.highest_fare());
        if max_trip_cost.checked_mul(travellers.len() as u64).is_none() {
            return Err(Error::TotalTooLarge { travellers: travellers.len() });
        }
        Ok(Problem {
            network,
            travellers,
            several_homes: BTreeMap::new(),
            objective: Objective::Total,
            max_stops: None,
            homes_allowed: false,
            only: None,
            excluded: BTreeSet::new(),
        })
    }

    /// Lets the traveller at `index` set out from any of `starts`, and come back to any of `ends`.
    /// All of them count as homes, and the lowest-numbered start becomes the traveller's `home`.
    ///
    /// ```
    /// use kticket::{Flight, Network, Problem, Traveller};
    ///
    /// let network = Network::new(3, [Flight::new(0, 2, 30), Flight::new(2, 1, 40)])?;
    /// let problem = Problem::new(network, [Traveller::new(0, 0)])?.with_homes(0, [0, 1], [0, 1])?;
    /// assert_eq!(kticket::fast::solve(&problem)?.map(|meeting| meeting.total), Some(70));
    /// # Ok::<(), kticket::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if there is no such traveller, a place is not in the network,
    /// or either set is empty.
    pub fn with_homes(
        mut self,
        index: usize,
        starts: impl IntoIterator<Item = u32>,
        ends: impl IntoIterator<Item = u32>,
    ) -> Result<Self, Error> {
        let last_index = u32::try_from(self.travellers.len() - 1).unwrap_or(u32::MAX);
        Error::check_range(|| "a traveller's index".into(), index as u64, 0, last_index)?;
        let starts = Vec::from_iter(self.checked_places(starts)?);
        let ends = Vec::from_iter(self.checked_places(ends)?);
        let shorter_len = starts.len().min(ends.len()) as u64;
        Error::check_range(|| "number of homes".into(), shorter_len, 1, self.network.countries())?;

        let home = starts[0];
        self.travellers[index].home = home;
        if starts == [home] && ends == [home] {
            self.several_homes.remove(&index);
        } else {
            self.several_homes.insert(index, Homes { starts, ends });
        }
        Ok(self)
    }

    /// Sets the rule by which meetings are ranked.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Problem { objective, ..self }
    }

    /// Allows at most `max_stops` stopovers each way. `Some(0)` allows only nonstop flights, and
    /// `None` sets no limit.
    #[must_use]
    pub fn with_max_stops(self, max_stops: Option<u32>) -> Self {
        Problem { max_stops, ..self }
    }

    /// Sets whether a traveller's home may host the meeting. Whoever lives there then pays nothing.
    #[must_use]
    pub fn with_homes_allowed(self, homes_allowed: bool) -> Self {
        Problem { homes_allowed, ..self }
    }

    /// Lets only `places` host the meeting. Travellers may still change flights anywhere. A home
    /// that is among `places` can host only if [homes are allowed](Self::with_homes_allowed).
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if a place is not in the network.
    pub fn with_only(self, places: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        Ok(Problem { only: Some(self.checked_places(places)?), ..self })
    }

    /// Lets none of `places` host the meeting. Travellers may still change flights there.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if a place is not in the network.
    pub fn with_excluded(self, places: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        Ok(Problem { excluded: self.checked_places(places)?, ..self })
    }

    /// Returns this problem with only the travellers at `indices`, in that order. `indices` must
    /// not be empty.
    pub(crate) fn with_only_travellers(&self, indices: &[usize]) -> Self {
        let mut several_homes: BTreeMap<usize, Homes> = BTreeMap::new();
        for (new_index, old_index) in indices.iter().enumerate() {
            if let Some(homes) = self.several_homes.get(old_index) {
                several_homes.insert(new_index, homes.clone());
            }
        }
        Problem {
            network: self.network.clone(),
            travellers: indices.iter().map(|&index| self.travellers[index]).collect(),
            several_homes,
            only: self.only.clone(),
            excluded: self.excluded.clone(),
            ..*self
        }
    }

    /// Returns this problem on another `network`. That network must have the same countries, and
    /// its cheapest routes must cost no more than those of the current network, so that the checks
    /// in [`Self::new`] still hold.
    pub(crate) fn with_network(self, network: Network) -> Self {
        Problem { network, ..self }
    }

    /// Returns `places` as a set, or an error if one of them is not in the network.
    fn checked_places(
        &self,
        places: impl IntoIterator<Item = u32>,
    ) -> Result<BTreeSet<u32>, Error> {
        let mut checked: BTreeSet<u32> = BTreeSet::new();
        for place in places {
            self.network.check_country("a place", place)?;
            checked.insert(place);
        }
        Ok(checked)
    }

    /// Returns the countries and the flights.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// Returns the travellers, in the order in which they were given. There is at least one.
    pub fn travellers(&self) -> &[Traveller] {
        &self.travellers
    }

    /// Returns the homes of the traveller at `index`, as `[starts, ends]`.
    ///
    /// The traveller may set out from any of the starts, and come back to any of the ends. Each
    /// list is in ascending order. Both lists are empty if there is no such traveller.
    pub fn homes(&self, index: usize) -> [&[u32]; 2] {
        if let Some(homes) = self.several_homes.get(&index) {
            return [&homes.starts, &homes.ends];
        }
        match self.travellers.get(index) {
            Some(traveller) => [slice::from_ref(&traveller.home); 2],
            None => [&[]; 2],
        }
    }

    /// Returns every traveller's starts and ends. A country may appear more than once.
    pub(crate) fn all_homes(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.travellers.len()).flat_map(|index| self.homes(index)).flatten().copied()
    }

    /// Returns the rule by which meetings are ranked.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// Returns the most stopovers that are allowed each way, if there is a limit.
    pub fn max_stops(&self) -> Option<u32> {
        self.max_stops
    }

    /// Returns whether a traveller's home may host the meeting.
    pub fn homes_allowed(&self) -> bool {
        self.homes_allowed
    }

    /// Returns the places that were given to [`Self::with_only`], or `None` if it was not called.
    pub fn only(&self) -> Option<&BTreeSet<u32>> {
        self.only.as_ref()
    }

    /// Returns the places that were given to [`Self::with_excluded`].
    pub fn excluded(&self) -> &BTreeSet<u32> {
        &self.excluded
    }
}
