//! Laws that tie the answers of related problems together, for each solver by itself.

use std::collections::BTreeMap;

use kticket::limits::MAX_FARE;
use kticket::{Flight, Network, Problem, Solver, Traveller, Wait};

use crate::support::{Verdict, holds, same};

/// The total and the dearest trip at each place.
type Costs = BTreeMap<u32, (u64, u64)>;

/// Hands `law` each solver's costs for both problems.
fn compare(before: &Problem, after: &Problem, law: impl Fn(Costs, Costs) -> Verdict) -> Verdict {
    Solver::ALL.iter().try_for_each(|solver| {
        let [before, after] = [before, after].map(|problem| {
            solver.meetings(problem).unwrap().iter().map(|m| (m.place, (m.total, m.max))).collect()
        });
        law(before, after).map_err(|why| format!("{solver}: {why}"))
    })
}

fn never_dearer(before: Costs, after: Costs) -> Verdict {
    let holds = |(place, was): (&u32, &(u64, u64))| {
        after.get(place).is_some_and(|now| now.0 <= was.0 && now.1 <= was.1)
    };
    before.iter().all(holds).then_some(()).ok_or(format!("{before:?} became {after:?}"))
}

/// `problem` with other flights and travellers, and its candidates renamed.
fn rebuilt(
    problem: &Problem,
    flights: impl FnMut(&Flight) -> Vec<Flight>,
    traveller: impl Fn(&Traveller) -> Traveller,
    name: impl Fn(&u32) -> u32,
    reversed: bool,
) -> Problem {
    fn turned<T>(mut pair: [T; 2], reversed: bool) -> [T; 2] {
        pair.rotate_left(reversed.into());
        pair
    }
    let flights: Vec<_> = problem.network().flights().iter().flat_map(flights).collect();
    let waits = problem.network().waits().iter().map(|wait| turned([wait.from, wait.to], reversed));
    let waits: Vec<_> = waits.map(|[from, to]| Wait::new(name(&from), name(&to))).collect();
    let network = Network::new(problem.network().countries(), flights).unwrap().with_waits(waits);
    let travellers: Vec<_> = problem.travellers().iter().map(traveller).collect();
    let mut rebuilt = Problem::new(network.unwrap(), travellers)
        .unwrap()
        .with_max_stops(problem.max_stops())
        .with_homes_allowed(problem.homes_allowed())
        .with_excluded(problem.excluded().iter().map(&name))
        .unwrap();
    for index in 0..problem.travellers().len() {
        let [starts, ends] =
            turned(problem.homes(index), reversed).map(|homes| homes.iter().map(&name));
        rebuilt = rebuilt.with_homes(index, starts, ends).unwrap();
    }
    match problem.only() {
        Some(only) => rebuilt.with_only(only.iter().map(name)).unwrap(),
        None => rebuilt,
    }
}

fn with_flights(problem: &Problem, flights: impl FnMut(&Flight) -> Vec<Flight>) -> Problem {
    rebuilt(problem, flights, |&traveller| traveller, |&place| place, false)
}

#[test]
fn more_free_flights_never_cost_more() {
    holds(400, 60, |problem| {
        let richer = |t: &Traveller| Traveller::new(t.home, t.free_flights + 1);
        compare(
            problem,
            &rebuilt(problem, |&f| vec![f], richer, |&place| place, false),
            never_dearer,
        )
    });
}

#[test]
fn more_flights_never_cost_more() {
    holds(400, 60, |problem| {
        let mut last = problem.travellers()[0].home;
        let more =
            |&f: &Flight| vec![f, Flight::new(f.to, std::mem::replace(&mut last, f.from), f.fare)];
        compare(problem, &with_flights(problem, more), never_dearer)
    });
}

#[test]
fn more_stopovers_never_cost_more() {
    holds(400, 60, |problem| {
        let limited = |stops| problem.clone().with_max_stops(stops);
        compare(&limited(Some(1)), &limited(Some(2)), never_dearer)?;
        compare(&limited(Some(2)), &limited(None), never_dearer)
    });
}

#[test]
fn renaming_countries_renames_the_meetings() {
    holds(400, 60, |problem| {
        let countries = problem.network().countries();
        let name = |country: &u32| (countries + 1 - country) % countries;
        let flight = |f: &Flight| vec![Flight::new(name(&f.from), name(&f.to), f.fare)];
        let traveller = |t: &Traveller| Traveller::new(name(&t.home), t.free_flights);
        compare(problem, &rebuilt(problem, flight, traveller, name, false), |before, after| {
            same(
                "renamed",
                after,
                before.iter().map(|(place, &costs)| (name(place), costs)).collect(),
            )
        })
    });
}

#[test]
fn scaling_fares_scales_the_costs() {
    holds(400, 60, |problem| {
        let highest = problem.network().flights().iter().fold(1, |highest, f| f.fare.max(highest));
        let factor = MAX_FARE / highest;
        let scaled = with_flights(problem, |&f| vec![Flight { fare: f.fare * factor, ..f }]);
        compare(problem, &scaled, |before, after| {
            let scale = |(total, max)| (total * u64::from(factor), max * u64::from(factor));
            same("scaled", after, before.into_iter().map(|(place, c)| (place, scale(c))).collect())
        })
    });
}

#[test]
fn reversing_every_flight_changes_nothing() {
    holds(400, 60, |problem| {
        let flight = |f: &Flight| vec![Flight::new(f.to, f.from, f.fare)];
        let reversed = rebuilt(problem, flight, |&traveller| traveller, |&place| place, true);
        compare(problem, &reversed, |before, after| same("reversed", after, before))
    });
}

#[test]
fn dearer_copies_and_self_loops_change_nothing() {
    holds(400, 60, |problem| {
        let padded =
            |&f: &Flight| vec![Flight { fare: MAX_FARE, ..f }, f, Flight::new(f.to, f.to, 0)];
        compare(problem, &with_flights(problem, padded), |before, after| {
            same("padded", after, before)
        })
    });
}
