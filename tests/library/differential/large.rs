//! Compares the solvers on networks of 10^5 flights and more.
//!
//! The reference is too slow for such networks, so the oracle is the textbook Dijkstra.

use kticket::generate::{Recipe, Shape};
use kticket::testing::{Comparison, Question, assert_comparisons, seed};
use kticket::{Problem, Solver};

fn random(shape: Shape) -> Recipe {
    Recipe::new(seed()).with_shape(shape)
}

fn build(recipe: Recipe) -> Problem {
    recipe.build().unwrap().into_problem()
}

/// Asserts that every solver gives the oracle's costs at each place, and its best three places.
fn assert_agree_on(problem: &Problem) {
    assert!(problem.network().flights().len() >= 100_000);

    let mut comparisons = Vec::new();
    for &solver in Solver::ALL {
        comparisons.push(Comparison::new(solver, Question::Meetings));
        comparisons.push(Comparison::new(solver, Question::Best(3)));
    }
    assert_comparisons(problem, comparisons);
}

#[test]
fn a_grid_with_savings_for_labels() {
    let recipe = random(Shape::Grid).with_flights(100_000).with_free_flights(8);
    assert_agree_on(&build(recipe));
}

#[test]
fn a_long_ring_with_chords() {
    let recipe = random(Shape::Chords).with_flights(150_000).with_free_flights(2);
    assert_agree_on(&build(recipe));
}

#[test]
fn a_random_network_under_a_limit_on_stopovers() {
    let recipe = random(Shape::Uniform).with_flights(140_000).with_free_flights(1);
    assert_agree_on(&build(recipe).with_max_stops(Some(8)));
}

#[test]
fn hubs_without_free_flights() {
    let recipe = random(Shape::Hubs).with_flights(200_000).with_free_flights(0);
    assert_agree_on(&build(recipe));
}
