//! Takes a problem apart so that it can be edited, and puts it together again.

use std::collections::{BTreeSet, HashMap};

use crate::limits::contest;
use crate::{Flight, Network, Objective, Problem, Traveller, Wait};

/// The number of countries below which shrinking does not go, so that it can stay within the
/// contest's limits.
pub(super) const MIN_COUNTRIES: u32 = *contest::COUNTRIES.start();

/// A traveller of a [`Draft`].
#[derive(Clone)]
pub(super) struct DraftTraveller {
    /// The countries that the traveller may set out from. There is at least one.
    pub(super) starts: Vec<u32>,
    /// The countries that the traveller may come back to.
    pub(super) ends: Vec<u32>,
    pub(super) free_flights: u32,
}

/// The parts of a [`Problem`]. Unlike a problem, a draft may be invalid.
#[derive(Clone)]
pub(super) struct Draft {
    pub(super) countries: u32,
    pub(super) flights: Vec<Flight>,
    pub(super) waits: Vec<Wait>,
    pub(super) travellers: Vec<DraftTraveller>,
    pub(super) objective: Objective,
    pub(super) max_stops: Option<u32>,
    pub(super) homes_allowed: bool,
    pub(super) only: Option<Vec<u32>>,
    pub(super) excluded: Vec<u32>,
}

/// The size of a draft. Its fields are compared in order, so the first matters most.
///
/// An edit is used only if it lowers the size, which guarantees that shrinking ends.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    flights_and_waits: usize,
    countries: u32,
    home_count: usize,
    has_other_objective: bool,
    homes_allowed: bool,
    has_only_list: bool,
    /// The number of places in the lists `only` and `excluded`.
    listed_places: usize,
    /// The limit on stopovers. `None` sorts first, so having no limit is the smallest.
    max_stops: Option<u32>,
    total_free_flights: u64,
    total_fares: u64,
    /// The homes and the flights break the remaining ties, in favour of low numbers in order.
    homes: Vec<u32>,
    flights: Vec<Flight>,
}

impl Draft {
    pub(super) fn new(problem: &Problem) -> Self {
        let mut travellers: Vec<DraftTraveller> = Vec::new();
        for (index, traveller) in problem.travellers().iter().enumerate() {
            let [starts, ends] = problem.homes(index);
            travellers.push(DraftTraveller {
                starts: starts.to_vec(),
                ends: ends.to_vec(),
                free_flights: traveller.free_flights,
            });
        }
        Draft {
            countries: problem.network().countries(),
            flights: problem.network().flights().to_vec(),
            waits: problem.network().waits().to_vec(),
            travellers,
            objective: problem.objective(),
            max_stops: problem.max_stops(),
            homes_allowed: problem.homes_allowed(),
            only: problem.only().map(|only| only.iter().copied().collect()),
            excluded: problem.excluded().iter().copied().collect(),
        }
    }

    /// Returns the draft as a problem, or `None` if the edits have made it invalid.
    pub(super) fn into_problem(self) -> Option<Problem> {
        let network = Network::new(self.countries, self.flights).ok()?;
        let network = network.with_waits(self.waits).ok()?;
        let travellers: Vec<Traveller> = self
            .travellers
            .iter()
            .map(|traveller| Traveller::new(traveller.starts[0], traveller.free_flights))
            .collect();

        let mut problem = Problem::new(network, travellers)
            .ok()?
            .with_objective(self.objective)
            .with_max_stops(self.max_stops)
            .with_homes_allowed(self.homes_allowed);
        for (index, traveller) in self.travellers.into_iter().enumerate() {
            problem = problem.with_homes(index, traveller.starts, traveller.ends).ok()?;
        }
        problem = problem.with_excluded(self.excluded).ok()?;
        if let Some(only) = self.only {
            problem = problem.with_only(only).ok()?;
        }
        Some(problem)
    }

    pub(super) fn size(&self) -> Size {
        let homes = self.homes();
        let tickets = self.travellers.iter().map(|traveller| u64::from(traveller.free_flights));
        let fares = self.flights.iter().map(|flight| u64::from(flight.fare));
        Size {
            flights_and_waits: self.flights.len() + self.waits.len(),
            countries: self.countries,
            home_count: homes.len(),
            has_other_objective: self.objective != Objective::Total,
            homes_allowed: self.homes_allowed,
            has_only_list: self.only.is_some(),
            listed_places: self.only.as_ref().map_or(0, Vec::len) + self.excluded.len(),
            max_stops: self.max_stops,
            total_free_flights: tickets.sum(),
            total_fares: fares.sum(),
            homes,
            flights: self.flights.clone(),
        }
    }

    /// Returns every traveller's starts and ends, with repeats.
    fn homes(&self) -> Vec<u32> {
        let mut homes: Vec<u32> = Vec::new();
        for traveller in &self.travellers {
            homes.extend(&traveller.starts);
            homes.extend(&traveller.ends);
        }
        homes
    }

    /// Returns the countries that are a home or have a flight or a wait, in ascending order.
    pub(super) fn used_countries(&self) -> Vec<u32> {
        let flight_ends = self.flights.iter().flat_map(|flight| [flight.from, flight.to]);
        let wait_ends = self.waits.iter().flat_map(|wait| [wait.from, wait.to]);
        let used: BTreeSet<u32> = flight_ends.chain(wait_ends).chain(self.homes()).collect();
        used.into_iter().collect()
    }

    /// Replaces every country by its `new_number`. Flights that become self-loops are dropped.
    pub(super) fn renumber(&mut self, new_number: impl Fn(u32) -> u32) {
        self.flights.retain(|flight| {
            let was_self_loop = flight.from == flight.to;
            was_self_loop || new_number(flight.from) != new_number(flight.to)
        });
        for flight in &mut self.flights {
            *flight = Flight::new(new_number(flight.from), new_number(flight.to), flight.fare);
        }
        for wait in &mut self.waits {
            *wait = Wait::new(new_number(wait.from), new_number(wait.to));
        }

        let renumber_list = |places: &mut [u32]| {
            for place in places {
                *place = new_number(*place);
            }
        };
        for traveller in &mut self.travellers {
            renumber_list(&mut traveller.starts);
            renumber_list(&mut traveller.ends);
        }
        if let Some(only) = &mut self.only {
            renumber_list(only);
        }
        renumber_list(&mut self.excluded);
    }

    /// Drops the countries that are not used, and numbers the rest from 0 in the same order.
    pub(super) fn drop_unused_countries(&mut self) {
        let used = self.used_countries();
        let is_used = |place: &u32| used.binary_search(place).is_ok();
        if let Some(only) = &mut self.only {
            only.retain(is_used);
        }
        self.excluded.retain(is_used);
        self.renumber(|country| count_below(&used, country));

        let min_countries = self.countries.min(MIN_COUNTRIES);
        self.countries = min_countries.max(used.len() as u32);
    }

    /// Lowers the number of countries to `countries`, and moves the last ones down as far as they
    /// must go to fit. Returns `None` if more countries than that are in use.
    pub(super) fn fit_into(&mut self, countries: u32) -> Option<()> {
        let used = self.used_countries();
        let unused_count = countries.checked_sub(used.len() as u32)?;
        self.countries = countries;
        self.renumber(|country| {
            // Any higher number would leave too little room for the used countries above this one.
            let highest_number = unused_count + count_below(&used, country);
            country.min(highest_number).min(countries - 1)
        });
        Some(())
    }

    /// Merges the two ends of each of `flights`, which have been removed from the draft.
    ///
    /// Two homes are never merged. A flight between them is put back instead.
    pub(super) fn contract(&mut self, flights: &[Flight]) {
        let homes = self.homes();
        let mut merged_into: HashMap<u32, u32> = HashMap::new();
        for &flight in flights {
            let from = follow_merges(&merged_into, flight.from);
            let to = follow_merges(&merged_into, flight.to);
            if from == to {
                continue;
            }
            // If one end is a home, that end keeps its number.
            if !homes.contains(&to) {
                merged_into.insert(to, from);
            } else if !homes.contains(&from) {
                merged_into.insert(from, to);
            } else {
                self.flights.push(flight);
            }
        }
        self.renumber(|country| follow_merges(&merged_into, country));
    }

    /// Replaces the one flight into `country`, and the flights out of it, by direct flights that
    /// cost as much. Returns `None`, and leaves the draft unfit for use, unless there is exactly
    /// one flight into it.
    pub(super) fn bypass(&mut self, country: u32) -> Option<()> {
        let arrivals: Vec<Flight> =
            self.flights.extract_if(.., |flight| flight.to == country).collect();
        let [arrival] = arrivals[..] else { return None };
        for flight in &mut self.flights {
            if flight.from == country {
                *flight = Flight::new(arrival.from, flight.to, arrival.fare + flight.fare);
            }
        }
        Some(())
    }
}

/// Returns how many of the `sorted` countries are below `country`.
fn count_below(sorted: &[u32], country: u32) -> u32 {
    sorted.partition_point(|&other| other < country) as u32
}

/// Returns the country that `country` has become part of, through any number of merges.
fn follow_merges(merged_into: &HashMap<u32, u32>, mut country: u32) -> u32 {
    while let Some(&next) = merged_into.get(&country) {
        country = next;
    }
    country
}
