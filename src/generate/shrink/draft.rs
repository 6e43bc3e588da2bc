//! A problem taken apart, so that it can be edited.

use std::collections::BTreeSet;

use crate::{Flight, Network, Objective, Problem, Traveller};

#[derive(Clone)]
pub(super) struct Draft {
    pub(super) countries: u32,
    pub(super) flights: Vec<Flight>,
    pub(super) travellers: Vec<Traveller>,
    pub(super) objective: Objective,
    pub(super) max_stops: Option<u32>,
    pub(super) homes_allowed: bool,
    pub(super) only: Option<Vec<u32>>,
    pub(super) excluded: Vec<u32>,
}

impl Draft {
    pub(super) fn of(problem: &Problem) -> Self {
        Draft {
            countries: problem.network().countries(),
            flights: problem.network().flights().to_vec(),
            travellers: problem.travellers().to_vec(),
            objective: problem.objective(),
            max_stops: problem.max_stops(),
            homes_allowed: problem.homes_allowed(),
            only: problem.only().map(|only| only.iter().copied().collect()),
            excluded: problem.excluded().iter().copied().collect(),
        }
    }

    /// `None` if the edits left no valid problem.
    pub(super) fn build(self) -> Option<Problem> {
        let problem =
            Problem::new(Network::new(self.countries, self.flights).ok()?, self.travellers);
        let problem = problem.ok()?.with_objective(self.objective).with_max_stops(self.max_stops);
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
        let homes: Vec<u32> = self.travellers.iter().map(|t| t.home).collect();
        let counts = (self.flights.len(), self.countries, homes.len());
        (counts, (rules, listed, stops), free, fares, homes, self.flights.clone())
    }

    /// The homes, and the countries that have a flight.
    pub(super) fn named(&self) -> Vec<u32> {
        let ends = self.flights.iter().flat_map(|f| [f.from, f.to]);
        let named: BTreeSet<u32> = ends.chain(self.travellers.iter().map(|t| t.home)).collect();
        named.into_iter().collect()
    }

    /// Renames every country. Flights that this turns into self-loops are dropped.
    pub(super) fn rename(&mut self, name: impl Fn(u32) -> u32) {
        self.flights.retain(|f| f.from == f.to || name(f.from) != name(f.to));
        self.flights.iter_mut().for_each(|f| *f = Flight::new(name(f.from), name(f.to), f.fare));
        let homes = self.travellers.iter_mut().map(|t| &mut t.home);
        let places = homes.chain(self.only.iter_mut().flatten()).chain(&mut self.excluded);
        places.for_each(|place| *place = name(*place));
    }
}
