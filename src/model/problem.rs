//! Who wants to meet, under which rules, and what an answer looks like.

use std::collections::{BTreeMap, BTreeSet};
use std::slice;

use crate::limits::MAX_FREE_FLIGHTS;
use crate::{Error, Network};

/// Someone who flies from home to the meeting and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Traveller {
    /// The country where the round trip starts and ends, unless it is the first of
    /// [several](Problem::with_homes).
    pub home: u32,
    /// How many flights may be free, out and back together. Tickets are never shared.
    pub free_flights: u32,
}

impl Traveller {
    /// A traveller who lives in `home` and may take up to `free_flights` flights for nothing.
    pub const fn new(home: u32, free_flights: u32) -> Self {
        Traveller { home, free_flights }
    }
}

/// What makes one meeting better than another. Remaining ties go to the lowest country.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The least total.
    #[default]
    Total,
    /// The least cost for whoever pays most, then the least total.
    Max,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Objective] = &[Objective::Total, Objective::Max];

    /// Its name on the command line.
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
    /// What all the round trips cost together.
    pub total: u64,
    /// What the dearest round trip costs.
    pub max: u64,
}

/// A network, its travellers and the rules of their meeting, valid by construction.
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
    /// The starts and the ends of the travellers who have more than one home, by index.
    several_homes: BTreeMap<usize, [Vec<u32>; 2]>,
    objective: Objective,
    max_stops: Option<u32>,
    homes_allowed: bool,
    only: Option<BTreeSet<u32>>,
    excluded: BTreeSet<u32>,
}

impl Problem {
    /// The problem of bringing `travellers` together. Homes may coincide.
    ///
    /// # Errors
    ///
    /// If there are no travellers, a home is not in the network, a ticket has more than
    /// [`MAX_FREE_FLIGHTS`], or a total could overflow (which takes over 90 travellers even on
    /// the largest network).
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
        // A cheapest way out or back repeats neither a country nor a flight.
        let longest = u64::from(network.countries()).min(network.flights().len() as u64);
        let dearest_trip = 2 * longest * u64::from(network.highest_fare());
        if dearest_trip.checked_mul(travellers.len() as u64).is_none() {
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
    /// All of them count as homes, and the lowest start becomes the traveller's `home`.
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
    /// [`Error::OutOfRange`] if there is no such traveller, a place is not in the network, or
    /// either set is empty.
    pub fn with_homes(
        mut self,
        index: usize,
        starts: impl IntoIterator<Item = u32>,
        ends: impl IntoIterator<Item = u32>,
    ) -> Result<Self, Error> {
        let last = u32::try_from(self.travellers.len() - 1).unwrap_or(u32::MAX);
        Error::check_range(|| "a traveller's index".into(), index as u64, 0, last)?;
        let homes: [Vec<u32>; 2] = [self.checked(starts)?, self.checked(ends)?].map(Vec::from_iter);
        let fewest = homes[0].len().min(homes[1].len()) as u64;
        Error::check_range(|| "number of homes".into(), fewest, 1, self.network.countries())?;
        let home = homes[0][0];
        self.travellers[index].home = home;
        if homes == [[home], [home]] {
            self.several_homes.remove(&index);
        } else {
            self.several_homes.insert(index, homes);
        }
        Ok(self)
    }

    /// Ranks meetings by `objective`.
    #[must_use]
    pub fn with_objective(self, objective: Objective) -> Self {
        Problem { objective, ..self }
    }

    /// Allows at most `max_stops` stopovers each way: `Some(0)` is nonstop, `None` is no limit.
    #[must_use]
    pub fn with_max_stops(self, max_stops: Option<u32>) -> Self {
        Problem { max_stops, ..self }
    }

    /// Says whether a home may host the meeting. Whoever lives there then pays nothing.
    #[must_use]
    pub fn with_homes_allowed(self, homes_allowed: bool) -> Self {
        Problem { homes_allowed, ..self }
    }

    /// Lets only `places` host. Stopovers are unaffected, and homes stay closed unless allowed.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a place is not in the network.
    pub fn with_only(self, places: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        Ok(Problem { only: Some(self.checked(places)?), ..self })
    }

    /// Lets none of `places` host. Stopovers are unaffected.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a place is not in the network.
    pub fn with_excluded(self, places: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        Ok(Problem { excluded: self.checked(places)?, ..self })
    }

    /// Lets every place host that is not closed as a home.
    pub(crate) fn anywhere(self) -> Self {
        Problem { only: None, excluded: BTreeSet::new(), ..self }
    }

    /// The same with only the travellers at `indices`, in that order. There is at least one.
    pub(crate) fn of_some(&self, indices: &[usize]) -> Self {
        let homes = |(new, old): (usize, &usize)| Some((new, self.several_homes.get(old)?.clone()));
        Problem {
            network: self.network.clone(),
            travellers: indices.iter().map(|&index| self.travellers[index]).collect(),
            several_homes: indices.iter().enumerate().filter_map(homes).collect(),
            only: self.only.clone(),
            excluded: self.excluded.clone(),
            ..*self
        }
    }

    /// The same on `network`, which has the same countries and no dearer cheapest routes.
    pub(crate) fn with_network(self, network: Network) -> Self {
        Problem { network, ..self }
    }

    /// The places that may host, in order. The solvers and the proof each work that out themselves.
    pub(crate) fn candidates(&self) -> impl Iterator<Item = u32> {
        let homes: BTreeSet<u32> = self.all_homes().filter(|_| !self.homes_allowed).collect();
        (0..self.network.countries()).filter(move |place| {
            !homes.contains(place)
                && self.only.as_ref().is_none_or(|only| only.contains(place))
                && !self.excluded.contains(place)
        })
    }

    fn checked(&self, places: impl IntoIterator<Item = u32>) -> Result<BTreeSet<u32>, Error> {
        let check = |place: u32| self.network.check_country("a place", place).map(|()| place);
        places.into_iter().map(check).collect()
    }

    /// The flights that everyone may take.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The travellers, in the order given. Never empty.
    pub fn travellers(&self) -> &[Traveller] {
        &self.travellers
    }

    /// Where the traveller at `index` may set out from, then where they may come back to, each in
    /// order. Both are empty if there is no such traveller.
    pub fn homes(&self, index: usize) -> [&[u32]; 2] {
        match (self.several_homes.get(&index), self.travellers.get(index)) {
            (Some([starts, ends]), _) => [starts, ends],
            (None, Some(traveller)) => [slice::from_ref(&traveller.home); 2],
            (None, None) => [&[]; 2],
        }
    }

    /// Every traveller's starts and ends, with repeats.
    pub(crate) fn all_homes(&self) -> impl Iterator<Item = u32> + Clone {
        (0..self.travellers.len()).flat_map(|index| self.homes(index)).flatten().copied()
    }

    /// What makes a meeting the best.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The most stopovers allowed each way, if there is a limit.
    pub fn max_stops(&self) -> Option<u32> {
        self.max_stops
    }

    /// Whether a home may host the meeting.
    pub fn homes_allowed(&self) -> bool {
        self.homes_allowed
    }

    /// The only places that may host, if the choice is limited.
    pub fn only(&self) -> Option<&BTreeSet<u32>> {
        self.only.as_ref()
    }

    /// The places that may not host.
    pub fn excluded(&self) -> &BTreeSet<u32> {
        &self.excluded
    }
}
