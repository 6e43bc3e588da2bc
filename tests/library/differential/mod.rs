//! Compares every solver, and every configuration of the fast solver, with the reference.
//!
//! The tests in this file draw random problems of every shape, with every option of a `Problem`.
//! `fuzz/plant tests` shows that this module finds each fault that it plants in the fast solver.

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
use kticket::{Network, Problem};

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

/// Each fare becomes the highest fare, halved up to 29 times. So a few cheap flights lead far, and
/// the other flights are more expensive by every order of magnitude.
#[test]
fn fares_of_many_magnitudes() {
    for problem in random_problems(200).take(150) {
        let mut flights = problem.network().flights().to_vec();
        for flight in &mut flights {
            flight.fare = MAX_FARE >> (flight.fare % 30);
        }
        let network = Network::new(problem.network().countries(), flights).unwrap();
        assert_solvers_agree(&Problem::new(network, problem.travellers()).unwrap());
    }
}

#[test]
fn any_number_of_threads_gives_the_same_answers() {
    let comparisons = [1, 2, 3, 8].map(|threads| {
        let configuration = Configuration::default().with_threads(threads);
        Comparison::of_fast(configuration, Question::Best(4))
    });
    for problem in random_problems(60).take(100) {
        assert_comparisons(&problem, comparisons);
    }
}
