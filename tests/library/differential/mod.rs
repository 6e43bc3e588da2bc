//! Compares every solver, and every configuration of the fast one, with the reference.
//!
//! `fuzz/plant tests` shows that these tests find each of its planted faults.

mod fuzz_cases;
mod known_cases;
mod large;
mod pasted;
mod thresholds;

use kticket::fast::Configuration;
use kticket::limits::MAX_FARE;
use kticket::testing::{
    Comparison, Question, assert_comparisons, assert_solvers_agree, random_problems,
};
use kticket::{Flight, Network, Problem};

#[test]
fn small_random_problems() {
    for problem in random_problems(40).take(1300) {
        assert_solvers_agree(&problem);
    }
}

#[test]
fn larger_random_problems() {
    for problem in random_problems(400).take(150) {
        assert_solvers_agree(&problem);
    }
}

/// A few cheap flights lead far, and the rest are expensive by every magnitude.
#[test]
fn fares_of_many_magnitudes() {
    let spread = |flight: &Flight| Flight { fare: MAX_FARE >> (flight.fare % 30), ..*flight };
    for problem in random_problems(200).take(150) {
        let flights: Vec<Flight> = problem.network().flights().iter().map(spread).collect();
        let network = Network::new(problem.network().countries(), flights).unwrap();
        assert_solvers_agree(&Problem::new(network, problem.travellers()).unwrap());
    }
}

#[test]
fn any_number_of_threads_gives_the_same_answers() {
    let configurations = [1, 2, 3, 8].map(|threads| Configuration::default().with_threads(threads));
    let comparisons =
        configurations.map(|threaded| Comparison::of_fast(threaded, Question::Best(4)));
    for problem in random_problems(60).take(100) {
        assert_comparisons(&problem, comparisons);
    }
}
