//! Networks of 10^5 flights and more. The reference cannot reach them, so Dijkstra is the oracle.

use kticket::Solver;
use kticket::generate::{Recipe, Shape};
use kticket::testing::{Comparison, Question, assert_comparisons, seed};

fn assert_agree_on(shape: Shape, flights: u32, free_flights: u32, max_stops: Option<u32>) {
    let recipe = Recipe::new(seed()).with_shape(shape).with_flights(flights);
    let instance = recipe.with_free_flights(free_flights).build().unwrap();
    let problem = instance.into_problem().with_max_stops(max_stops);
    assert!(problem.network().flights().len() >= 100_000);

    let mut comparisons = Vec::new();
    for &solver in Solver::ALL {
        comparisons.push(Comparison::new(solver, Question::Meetings));
        comparisons.push(Comparison::new(solver, Question::Best(3)));
    }
    assert_comparisons(&problem, comparisons);
}

#[test]
fn a_grid_with_savings_for_labels() {
    assert_agree_on(Shape::Grid, 100_000, 8, None);
}

#[test]
fn a_long_ring_with_chords() {
    assert_agree_on(Shape::Chords, 150_000, 2, None);
}

#[test]
fn a_random_network_under_a_limit_on_stopovers() {
    assert_agree_on(Shape::Uniform, 140_000, 1, Some(8));
}

#[test]
fn hubs_without_free_flights() {
    assert_agree_on(Shape::Hubs, 200_000, 0, None);
}
