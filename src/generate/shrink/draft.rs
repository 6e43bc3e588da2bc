//! A problem taken apart, so that it can be edited.

use std::collections::BTreeSet;

use crate::{Flight, Network, Objective, Problem, Traveller, Wait};

#[derive(Clone)]
pub(super) struct Person {
    /// The starts, and the ends.
    pub(super) homes: [Vec<u32>; 2],
    pub(super) free_flights: u32,
}

#[derive(Clone)]
pub(super) struct Draft {
    pub(super) countries: u32,
    pub(super) flights: Vec<Flight>,
    pub(super) waits: Vec<Wait>,
    pub(super) travellers: Vec<Person>,
    pub(super) objective: Objective,
    pub(super) max_stops: Option<u32>,
    pub(super) homes_allowed: bool,
    pub(super) only: Option<Vec<u32>>,
    pub(super) excluded: Vec<u32>,
}

impl Draft {
    pub(super) fn of(problem: &Problem) -> Self {
        let person = |(index, traveller): (usize, &Traveller)| Person {
            homes: problem.homes(index).map(Vec::from),
            free_flights: traveller.free_flights,
        };
        Draft {
            countries: problem.network().countries(),
            flights: problem.network().flights().to_vec(),
            waits: problem.network().waits().to_vec(),
            travellers: problem.travellers().iter().enumerate().map(person).collect(),
            objective: problem.objective(),
            max_stops: problem.max_stops(),
            homes_allowed: problem.homes_allowed(),
            only: problem.only().map(|only| only.iter().copied().collect()),
            excluded: problem.excluded().iter().copied().collect(),
        }
    }

    /// `None` if the edits left no valid problem.
    pub(super) fn build(self) -> Option<Problem> {
        let network =
            Network::new(self.countries, self.flights).ok()?.with_waits(self.waits).ok()?;
        let travellers =
            self.travellers.iter().map(|t| Traveller::new(t.homes[0][0], t.free_flights));
        let mut problem = Problem::new(network, travellers.collect::<Vec<Traveller>>()).ok()?;
        for (index, Person { homes: [starts, ends], .. }) in self.travellers.into_iter().enumerate()
        {
            problem = problem.with_homes(index, starts, ends).ok()?;
        }
        let problem = problem.with_objective(self.objective).with_max_stops(self.max_stops);
        let problem = problem.with_homes_allowed(self.homes_allowed);
        let problem = problem.with_excluded(self.excluded).ok()?;
        match self.only {
            Some(only) => problem.with_only(only).ok(),
            None => Some(problem),
        }
    }

    /// Every edit must lower this, so shrinking ends.
    pub(super) fn size(&self) -> impl Ord + use<> {
        let rules = [self.objective != Objective::Total, self.homes_allowed, self.only.is_some()];
        let listed = self.only.as_ref().map_or(0, Vec::len) + self.excluded.len();
        let stops = self.max_stops.map_or(0, |stops| u64::from(stops) + 1);
        let free: u64 = self.travellers.iter().map(|t| u64::from(t.free_flights)).sum();
        let fares: u64 = self.flights.iter().map(|f| u64::from(f.fare)).sum();
        let homes: Vec<u32> = self.homes().collect();
        let counts = (self.flights.len() + self.waits.len(), self.countries, homes.len());
        (counts, (rules, listed, stops), free, fares, homes, self.flights.clone())
    }

    pub(super) fn homes(&self) -> impl Iterator<Item = u32> {
        self.travellers.iter().flat_map(|traveller| &traveller.homes).flatten().copied()
    }

    /// The homes, and the countries that have a flight or a wait.
    pub(super) fn named(&self) -> Vec<u32> {
        let ends = self.flights.iter().flat_map(|f| [f.from, f.to]);
        let ends = ends.chain(self.waits.iter().flat_map(|w| [w.from, w.to]));
        let named: BTreeSet<u32> = ends.chain(self.homes()).collect();
        named.into_iter().collect()
    }

    /// Renames every country. Flights that this turns into self-loops are dropped.
    pub(super) fn rename(&mut self, name: impl Fn(u32) -> u32) {
        self.flights.retain(|f| f.from == f.to || name(f.from) != name(f.to));
        self.flights.iter_mut().for_each(|f| *f = Flight::new(name(f.from), name(f.to), f.fare));
        self.waits.iter_mut().for_each(|w| *w = Wait::new(name(w.from), name(w.to)));
        let homes = self.travellers.iter_mut().flat_map(|t| &mut t.homes).flatten();
        let places = homes.chain(self.only.iter_mut().flatten()).chain(&mut self.excluded);
        places.for_each(|place| *place = name(*place));
    }
}
