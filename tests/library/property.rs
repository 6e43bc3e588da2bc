//! Seeded quickcheck properties over random problems, and the report of a failure.

use std::panic::{self, AssertUnwindSafe};
use std::{fmt, iter, thread};

use kticket::format::contest::Instance;
use kticket::generate::{self, Recipe, Shape, Trial};
use kticket::limits::MAX_FARE;
use kticket::{Problem, reference};
use quickcheck::{Arbitrary, Gen, QuickCheck};

use crate::check::{Verdict, describe, same};
use crate::support::seed;

/// A small random problem: in the contest format, or beyond it.
#[derive(Clone)]
pub struct Case(pub Problem);

impl Arbitrary for Case {
    fn arbitrary(g: &mut Gen) -> Self {
        let form = *g.choose(&[0, 1, 2]).unwrap();
        loop {
            let problem = match form {
                0 => recipe(g).build().unwrap().problem().clone(),
                1 => recipe(g).build_problem().unwrap(),
                _ => recipe(g).build_problem_with_waits().unwrap(),
            };
            // No meeting, or one that costs nothing, tests little. One in five of those is kept.
            if best_total(&problem) > Some(0) || *g.choose(&[0, 1, 2, 3, 4]).unwrap() == 0 {
                return Case(problem);
            }
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(generate::shrink_steps(&self.0).map(Case))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\n\n{}\n\n", describe(&self.0))
    }
}

fn recipe(g: &mut Gen) -> Recipe {
    let flights = u32::arbitrary(g) % g.size() as u32;
    // quickcheck favours a few special numbers, so one alone would repeat seeds.
    let seed = (0..3).fold(0, |seed: u64, _| seed.rotate_left(21) ^ u64::arbitrary(g));
    Recipe::new(seed)
        .with_shape(*g.choose(Shape::ALL).unwrap())
        .with_flights(flights)
        .with_countries(*g.choose(&[None, None, None, None, Some(4), Some(100_000_000)]).unwrap())
        .with_free_flights(*g.choose(&[None, None, None, Some(1), Some(2), Some(17)]).unwrap())
        .with_min_cost(*g.choose(&[0, 1]).unwrap())
        .with_max_cost(*g.choose(&[1, 3, 20, 1000, MAX_FARE]).unwrap())
}

fn best_total(problem: &Problem) -> Option<u64> {
    reference::solve(problem).unwrap().map(|meeting| meeting.total)
}

/// Has quickcheck try `property` on `cases` problems of under `flights` flights.
pub fn holds(cases: u64, flights: usize, property: fn(Case) -> Verdict) {
    tell_how_to_run_again();
    let check = QuickCheck::new().rng(Gen::from_size_and_seed(flights, seed()));
    check.tests(cases).min_tests_passed(cases).quickcheck(property);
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
    tell_how_to_run_again();
    panic!("{}\non this instance:{:?}", verdict(&smallest).unwrap_err(), Case(smallest));
}

/// A test's output is shown only if it fails.
fn tell_how_to_run_again() {
    let test = thread::current().name().unwrap_or_default().to_string();
    println!("To run this test again: KTICKET_SEED={} cargo test {test}", seed());
}

#[test]
fn most_cases_have_a_meeting_that_costs_something() {
    for flights in [30, 40, 400] {
        let mut g = Gen::from_size_and_seed(flights, seed());
        let cases = iter::repeat_with(|| Case::arbitrary(&mut g).0);
        let in_contest_form = cases.filter(|problem| Instance::from_problem(problem).is_some());
        let totals: Vec<_> = in_contest_form.take(500).map(|it| best_total(&it)).collect();
        let count = |total| totals.iter().filter(|&&it| it == total).count();
        let (none, free) = (count(None), count(Some(0)));
        println!("of 500 under {flights} flights, {none} have no meeting, and {free} a free one");
        assert!(none >= 5 && free >= 5 && none + free <= 150);
    }
}

#[test]
fn quickcheck_finds_and_shrinks_a_failure() {
    let no_dear_flight = |Case(problem)| {
        same("dear", problem.network().flights().iter().any(|flight| flight.fare > 700), false)
    };
    let panic = panic::catch_unwind(|| holds(100, 40, no_dear_flight)).unwrap_err();
    let report = panic.downcast::<String>().unwrap();
    assert!(report.starts_with("[quickcheck] TEST FAILED") && report.contains("found true"));
    let lines: Vec<_> = report.lines().collect();
    assert!(lines[2] == "3 1" && lines[4].ends_with(" 701"), "{report}");
}
