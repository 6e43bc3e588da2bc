//! Seeded property tests, and small builders.

use std::panic::{self, AssertUnwindSafe};
use std::{env, thread};

use kticket::generate::{self, Recipe, Shape, Trial};
use kticket::limits::MAX_FARE;
use kticket::{Flight, Network, Problem, Traveller};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};

use crate::check::{Verdict, describe};

pub fn problem(countries: u32, flights: &[(u32, u32, u32)], travellers: &[(u32, u32)]) -> Problem {
    let flights: Vec<_> = flights.iter().map(|&(u, v, w)| Flight::new(u, v, w)).collect();
    let travellers: Vec<_> = travellers.iter().map(|&(home, k)| Traveller::new(home, k)).collect();
    Problem::new(Network::new(countries, flights).unwrap(), travellers).unwrap()
}

/// `KTICKET_SEED` tries other cases than the usual ones.
pub fn seed() -> u64 {
    env::var("KTICKET_SEED").map_or(1, |seed| seed.parse().expect("KTICKET_SEED is a number"))
}

/// A small random problem: in the contest format, or beyond it.
#[derive(Clone)]
struct Case(Problem);

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let flights = u32::arbitrary(g) % g.size() as u32;
        // quickcheck favours a few special numbers, so one alone would repeat seeds.
        let seed = (0..3).fold(0, |seed: u64, _| seed.rotate_left(21) ^ u64::arbitrary(g));
        let recipe = Recipe::new(seed)
            .with_shape(*g.choose(Shape::ALL).unwrap())
            .with_flights(flights)
            .with_countries(
                *g.choose(&[None, None, None, None, Some(4), Some(100_000_000)]).unwrap(),
            )
            .with_free_flights(*g.choose(&[None, None, None, Some(1), Some(2), Some(17)]).unwrap())
            .with_min_cost(*g.choose(&[0, 1]).unwrap())
            .with_max_cost(*g.choose(&[1, 3, 20, 1000, MAX_FARE]).unwrap());
        Case(match g.choose(&[0, 1, 2]).unwrap() {
            0 => recipe.build().unwrap().problem().clone(),
            1 => recipe.build_problem().unwrap(),
            _ => recipe.build_problem_with_waits().unwrap(),
        })
    }
}

/// Failures go to [`holds_for`], whose shrinker and report also serve the fixed cases.
struct Property(fn(&Problem) -> Verdict);

impl Testable for Property {
    fn result(&self, g: &mut Gen) -> TestResult {
        holds_for(&Case::arbitrary(g).0, self.0);
        TestResult::passed()
    }
}

/// Checks `property` on `cases` random problems of under `flights` flights.
pub fn holds(cases: u64, flights: usize, property: fn(&Problem) -> Verdict) {
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(flights, seed())).tests(cases);
    assert_eq!(check.quicktest(Property(property)).ok(), Some(cases));
}

/// Checks `property` on one problem. A failure is shrunk, then shown with how to replay it.
pub fn holds_for(problem: &Problem, property: impl Fn(&Problem) -> Verdict) {
    let verdict = |problem: &Problem| {
        let caught = panic::catch_unwind(AssertUnwindSafe(|| property(problem)));
        caught.unwrap_or_else(|_| Err("a panic".into()))
    };
    if verdict(problem).is_ok() {
        return;
    }
    let mut trials = 0..5000;
    let smallest = generate::shrink(problem.clone(), |smaller| match trials.next() {
        None => Trial::Stop,
        Some(_) if verdict(smaller).is_err() => Trial::Fails,
        Some(_) => Trial::Passes,
    });
    panic!(
        "{}\n\non this instance:\n\n{}\n\nTo run this test again: KTICKET_SEED={} cargo test {}\n",
        verdict(&smallest).unwrap_err(),
        describe(&smallest),
        seed(),
        thread::current().name().unwrap_or_default(),
    );
}
