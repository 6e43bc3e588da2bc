//! Laws that relate the answers of two related problems.
//!
//! Each test draws random problems, changes each in one way, and checks that the costs change only
//! as they must. Every solver is compared with itself, so these tests need no oracle.

use std::collections::BTreeMap;

use kticket::limits::MAX_FARE;
use kticket::{Flight, Network, Problem, Solver, Traveller, Wait};

use crate::support::{Verdict, assert_holds_at_random, check_equal, reversed};

/// The costs of meeting at one place.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Costs {
    total: u64,
    /// The cost of the most expensive round trip.
    max: u64,
}

type CostsByPlace = BTreeMap<u32, Costs>;

/// The parts of a problem that its costs depend on, in a form that a test can edit.
struct Parts {
    countries: u32,
    flights: Vec<Flight>,
    waits: Vec<Wait>,
    travellers: Vec<Traveller>,
    /// The countries where each traveller may start.
    starts: Vec<Vec<u32>>,
    /// The countries where each traveller may end.
    ends: Vec<Vec<u32>>,
    max_stops: Option<u32>,
    homes_allowed: bool,
    only: Option<Vec<u32>>,
    excluded: Vec<u32>,
}

impl Parts {
    fn of(problem: &Problem) -> Parts {
        let mut starts = Vec::new();
        let mut ends = Vec::new();
        for traveller in 0..problem.travellers().len() {
            let [own_starts, own_ends] = problem.homes(traveller);
            starts.push(own_starts.to_vec());
            ends.push(own_ends.to_vec());
        }
        Parts {
            countries: problem.network().countries(),
            flights: problem.network().flights().to_vec(),
            waits: problem.network().waits().to_vec(),
            travellers: problem.travellers().to_vec(),
            starts,
            ends,
            max_stops: problem.max_stops(),
            homes_allowed: problem.homes_allowed(),
            only: problem.only().map(|places| places.iter().copied().collect()),
            excluded: problem.excluded().iter().copied().collect(),
        }
    }

    /// Replaces each country by `new_name(country)`, wherever it occurs.
    fn rename_countries(&mut self, new_name: impl Fn(u32) -> u32) {
        for flight in &mut self.flights {
            *flight = Flight::new(new_name(flight.from), new_name(flight.to), flight.fare);
        }
        for wait in &mut self.waits {
            *wait = Wait::new(new_name(wait.from), new_name(wait.to));
        }
        for traveller in &mut self.travellers {
            traveller.home = new_name(traveller.home);
        }

        let rename_all = |countries: &mut [u32]| {
            for country in countries {
                *country = new_name(*country);
            }
        };
        for homes in self.starts.iter_mut().chain(&mut self.ends) {
            rename_all(homes);
        }
        if let Some(only) = &mut self.only {
            rename_all(only);
        }
        rename_all(&mut self.excluded);
    }

    fn build(self) -> Problem {
        let network = Network::new(self.countries, self.flights).unwrap();
        let network = network.with_waits(self.waits).unwrap();
        let mut problem = Problem::new(network, self.travellers)
            .unwrap()
            .with_max_stops(self.max_stops)
            .with_homes_allowed(self.homes_allowed)
            .with_excluded(self.excluded)
            .unwrap();
        for (traveller, (starts, ends)) in self.starts.into_iter().zip(self.ends).enumerate() {
            problem = problem.with_homes(traveller, starts, ends).unwrap();
        }
        if let Some(only) = self.only {
            problem = problem.with_only(only).unwrap();
        }
        problem
    }
}

#[track_caller]
fn assert_law(law: impl Fn(&Problem) -> Verdict) {
    let cases = 400;
    let max_flights = 60;
    assert_holds_at_random(cases, max_flights, law);
}

/// Checks, for each solver, that `relation` holds between its costs for the two problems.
fn compare(
    before: &Problem,
    after: &Problem,
    relation: impl Fn(CostsByPlace, CostsByPlace) -> Verdict,
) -> Verdict {
    for &solver in Solver::ALL {
        let verdict = relation(costs_by_place(solver, before), costs_by_place(solver, after));
        verdict.map_err(|reason| format!("{solver}: {reason}"))?;
    }
    Ok(())
}

fn costs_by_place(solver: Solver, problem: &Problem) -> CostsByPlace {
    let mut costs = CostsByPlace::new();
    for meeting in solver.meetings(problem).unwrap() {
        costs.insert(meeting.place, Costs { total: meeting.total, max: meeting.max });
    }
    costs
}

/// Checks that every meeting is still possible, and that neither of its costs has risen.
fn never_more_expensive(before: CostsByPlace, after: CostsByPlace) -> Verdict {
    for (place, old) in &before {
        let is_no_worse = |new: &Costs| new.total <= old.total && new.max <= old.max;
        if !after.get(place).is_some_and(is_no_worse) {
            return Err(format!("{before:?} became {after:?}"));
        }
    }
    Ok(())
}

fn unchanged(before: CostsByPlace, after: CostsByPlace) -> Verdict {
    check_equal("the costs", after, before)
}

#[test]
fn more_free_flights_never_cost_more() {
    assert_law(|problem| {
        let mut changed = Parts::of(problem);
        for traveller in &mut changed.travellers {
            traveller.free_flights += 1;
        }
        compare(problem, &changed.build(), never_more_expensive)
    });
}

/// For each flight, the test adds one from its destination to the previous flight's origin.
#[test]
fn more_flights_never_cost_more() {
    assert_law(|problem| {
        let mut flights = Vec::new();
        let mut previous_origin = problem.travellers()[0].home;
        for &flight in problem.network().flights() {
            flights.push(flight);
            flights.push(Flight::new(flight.to, previous_origin, flight.fare));
            previous_origin = flight.from;
        }
        let changed = Parts { flights, ..Parts::of(problem) };
        compare(problem, &changed.build(), never_more_expensive)
    });
}

#[test]
fn more_stopovers_never_cost_more() {
    assert_law(|problem| {
        let limited_to = |max_stops| problem.clone().with_max_stops(max_stops);
        compare(&limited_to(Some(1)), &limited_to(Some(2)), never_more_expensive)?;
        compare(&limited_to(Some(2)), &limited_to(None), never_more_expensive)
    });
}

#[test]
fn renaming_countries_renames_the_meetings() {
    assert_law(|problem| {
        let countries = problem.network().countries();
        let new_name = |country: u32| (countries + 1 - country) % countries;
        let mut changed = Parts::of(problem);
        changed.rename_countries(new_name);

        compare(problem, &changed.build(), |before, after| {
            let renamed = before.into_iter().map(|(place, costs)| (new_name(place), costs));
            check_equal("the renamed costs", after, renamed.collect())
        })
    });
}

#[test]
fn scaling_fares_scales_the_costs() {
    assert_law(|problem| {
        let mut changed = Parts::of(problem);
        let highest_fare = changed.flights.iter().map(|flight| flight.fare).fold(1, u32::max);
        let factor = MAX_FARE / highest_fare;
        for flight in &mut changed.flights {
            flight.fare *= factor;
        }

        compare(problem, &changed.build(), |mut expected, after| {
            for costs in expected.values_mut() {
                costs.total *= u64::from(factor);
                costs.max *= u64::from(factor);
            }
            check_equal("the scaled costs", after, expected)
        })
    });
}

#[test]
fn reversing_every_flight_changes_nothing() {
    assert_law(|problem| {
        let mut changed = Parts::of(problem);
        for flight in &mut changed.flights {
            *flight = reversed(flight);
        }
        for wait in &mut changed.waits {
            *wait = Wait::new(wait.to, wait.from);
        }
        std::mem::swap(&mut changed.starts, &mut changed.ends);
        compare(problem, &changed.build(), unchanged)
    });
}

#[test]
fn more_expensive_copies_and_self_loops_change_nothing() {
    assert_law(|problem| {
        let mut flights = Vec::new();
        for &flight in problem.network().flights() {
            flights.push(Flight { fare: MAX_FARE, ..flight });
            flights.push(flight);
            flights.push(Flight::new(flight.to, flight.to, 0));
        }
        let changed = Parts { flights, ..Parts::of(problem) };
        compare(problem, &changed.build(), unchanged)
    });
}
