//! Makes contest instances that resemble a problem, in the hope that its fault shows on them too.

use std::collections::BTreeSet;

use crate::format::contest::Instance;
use crate::limits::contest::FARE;
use crate::{Flight, Network, Problem};

/// Only this many countries are tried as the second traveller's home.
const MAX_SECOND_HOMES: usize = 24;

/// The travellers of a contest instance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Travellers {
    first_home: u32,
    second_home: u32,
    free_flights: u32,
}

/// Returns contest instances that are made from `problem`.
///
/// Each keeps the network, and one traveller's home and free flights, and drops the other rules.
/// Each comes first with its flights brought within the contest's limits, and then with its flights
/// as they are.
pub(super) fn similar_instances(problem: &Problem) -> impl Iterator<Item = Instance> {
    let countries = problem.network().countries();
    let flights = flights_and_waits(problem.network());
    let contest_flights = within_contest_limits(&flights);
    traveller_choices(problem, &flights).into_iter().flat_map(move |travellers| {
        let candidates = [
            travellers.instance(countries, &contest_flights),
            travellers.instance_with_new_home(countries, &contest_flights),
            travellers.instance(countries, &flights),
            travellers.instance_with_new_home(countries, &flights),
        ];
        candidates.into_iter().flatten()
    })
}

/// Returns the flights of `network`, and a flight with no fare for each of its
/// [waits](crate::Wait).
fn flights_and_waits(network: &Network) -> Vec<Flight> {
    let mut flights: Vec<Flight> = network.flights().to_vec();
    for wait in network.waits() {
        flights.push(Flight::new(wait.from, wait.to, 0));
    }
    flights
}

/// Returns `flights` with their fares clamped to the contest's range, and without any self-loops.
fn within_contest_limits(flights: &[Flight]) -> Vec<Flight> {
    let mut allowed: Vec<Flight> = Vec::new();
    for flight in flights {
        if flight.from != flight.to {
            let fare = flight.fare.clamp(*FARE.start(), *FARE.end());
            allowed.push(Flight::new(flight.from, flight.to, fare));
        }
    }
    allowed
}

/// Returns the pairs of travellers to try.
///
/// The first of a pair is one of the problem's travellers. The second lives at one of the problem's
/// homes, or in a country where one of `flights` lands.
fn traveller_choices(problem: &Problem, flights: &[Flight]) -> BTreeSet<Travellers> {
    let destinations: BTreeSet<u32> = flights.iter().map(|flight| flight.to).collect();
    let second_homes: Vec<u32> =
        problem.all_homes().chain(destinations).take(MAX_SECOND_HOMES).collect();

    let mut choices: BTreeSet<Travellers> = BTreeSet::new();
    for (index, traveller) in problem.travellers().iter().enumerate() {
        let free_flights = traveller.free_flights;
        let [starts, ends] = problem.homes(index);
        for &first_home in starts.iter().chain(ends) {
            for &second_home in &second_homes {
                choices.insert(Travellers { first_home, second_home, free_flights });
            }
        }
    }
    choices
}

impl Travellers {
    /// Returns the instance with these travellers, or `None` if it would not be valid.
    fn instance(self, countries: u32, flights: &[Flight]) -> Option<Instance> {
        let network = Network::new(countries, flights).ok()?;
        Instance::new(network, [self.first_home, self.second_home], self.free_flights).ok()
    }

    /// Returns an instance in which the second traveller has moved to a new country next door.
    ///
    /// That tends to make their old home the winner, so a wrong cost there shows in the output.
    fn instance_with_new_home(self, countries: u32, flights: &[Flight]) -> Option<Instance> {
        let old_home = self.second_home;
        let new_home = countries;
        let mut flights: Vec<Flight> = flights.to_vec();
        flights.push(Flight::new(new_home, old_home, 1));
        flights.push(Flight::new(old_home, new_home, 1));
        Travellers { second_home: new_home, ..self }.instance(countries + 1, &flights)
    }
}
