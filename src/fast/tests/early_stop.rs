//! Tests when the searches stop early, and how little work is wasted when they cannot.

use super::problems::{grid, with_widely_varying_fares};
use super::{LATEST_EARLY_STOP, work_if_stopped_early};
use crate::fast::early_stop::{EarlyStop, attempt};
use crate::fast::job::Job;
use crate::fast::label::NARROW_CEILING;
use crate::fast::{self, Options};
use crate::generate::{Recipe, Shape};
use crate::{Flight, Network, Objective, Problem, Traveller, reference};

/// The result of an attempt to stop early that was given up.
pub(super) struct GivenUp {
    /// The work that each search did.
    work: Vec<usize>,
    /// The ceiling that was left for the searches of the whole graph.
    pub(super) ceiling: u64,
}

/// Tries to stop early, and panics unless the attempt is given up.
pub(super) fn give_up(problem: &Problem, top: usize) -> GivenUp {
    let options = Options::default();
    let job = Job { ceiling: NARROW_CEILING, ..Job::new(problem, &options).unwrap() };
    match attempt(&job, top).unwrap() {
        EarlyStop::GivenUp { ceiling } => GivenUp { work: LATEST_EARLY_STOP.take().work, ceiling },
        EarlyStop::Certain(_) => panic!("the searches stopped early"),
    }
}

/// Returns a random network of 100,000 countries and 500,000 flights, with k = 10.
fn large_random_problem(seed: u64) -> Problem {
    let recipe = Recipe::new(seed).with_shape(Shape::Uniform).with_countries(100_000);
    recipe.with_flights(500_000).with_free_flights(10).build().unwrap().into_problem()
}

#[test]
fn close_homes_take_as_few_scans_on_a_large_network_as_on_a_small_one() {
    let check = |k: u32, objective: Objective, top: usize| {
        let work_on_grid = |side: u32| {
            let problem = grid(side, 20, k).with_objective(objective);
            assert_eq!(fast::rank(&problem, top).unwrap().len(), top);
            work_if_stopped_early().expect("an early stop")
        };
        let small = work_on_grid(250);
        let large = work_on_grid(500);
        // Four searches of the whole large grid would take five million units of work.
        assert!(large < 100_000 && large <= 2 * small, "k = {k}: {small}, then {large}");
    };
    check(10, Objective::Total, 1);
    check(2, Objective::Max, 5);
    check(18, Objective::Total, 3);
}

#[test]
fn far_homes_are_given_up_on_early() {
    let graph_size = 200_000;
    let given_up = give_up(&grid(200, 198, 10), 1);
    assert_eq!(given_up.work.len(), 4);
    for work in given_up.work {
        assert!((1..graph_size / 32).contains(&work), "{work}");
    }
    assert_eq!(given_up.ceiling, NARROW_CEILING);
}

#[test]
fn widely_varying_fares_are_not_given_up_on_without_a_ceiling() {
    let mut given_up_count = 0;
    for seed in 1..4 {
        let problem = with_widely_varying_fares(&large_random_problem(seed));
        let best = fast::solve(&problem).unwrap().unwrap();
        if work_if_stopped_early().is_none() {
            let ceiling = give_up(&problem, 1).ceiling;
            assert!((best.total + 1..1_000_000).contains(&ceiling));
            given_up_count += 1;
        }
    }
    assert!(given_up_count > 0, "every search stopped early, so no ceiling was checked");
}

#[test]
fn no_early_stop_is_tried_on_a_small_network_or_for_many_travellers_or_a_long_ranking() {
    let small = grid(100, 4, 1);
    let large = grid(200, 4, 1);
    let many_travellers =
        Problem::new(large.network().clone(), [large.travellers()[0]; 17]).unwrap();
    assert_eq!(give_up(&small, 1).work, []);
    assert_eq!(give_up(&many_travellers, 1).work, []);
    assert_eq!(give_up(&large, 10_000).work, []);
}

#[test]
fn a_random_network_is_given_up_on_sooner_than_a_grid() {
    let graph_size = 600_000;
    let given_up = give_up(&large_random_problem(1), 1);
    assert_eq!(given_up.work.len(), 4);
    for work in given_up.work {
        assert!(work < graph_size / 80, "{work}");
    }
}

#[test]
fn travellers_on_separate_islands_never_search_the_mainland() {
    let homes = [40_000, 40_002];
    let mut flights = grid(200, 4, 1).network().flights().to_vec();
    for home in homes {
        flights.push(Flight::new(home, home + 1, 1));
        flights.push(Flight::new(home + 1, home, 1));
    }
    let travellers = homes.map(|home| Traveller::new(home, 1));
    let problem = Problem::new(Network::new(40_004, flights).unwrap(), travellers).unwrap();
    assert_eq!(fast::solve(&problem), Ok(None));
    assert!(work_if_stopped_early().is_some_and(|work| work < 100));
}

#[test]
fn the_configurations_for_testing_stop_early_on_small_problems() {
    // The record of an early stop is kept for each thread, so only one thread is used.
    let mut configurations = Options::every_path();
    configurations.retain(|options| options.threads_for(0) == 1);
    let mut stopped_count = 0;
    for seed in 0..300 {
        let problem = Recipe::new(seed).with_flights(60).build_problem().unwrap();
        let graph_size = Job::new(&problem, &Options::default()).unwrap().graph.size();
        let work_of_whole_searches = 2 * problem.travellers().len() * graph_size;
        for options in &configurations {
            assert_eq!(options.solve(&problem), reference::solve(&problem));
            if work_if_stopped_early().is_some_and(|work| work < work_of_whole_searches / 2) {
                stopped_count += 1;
            }
        }
    }
    assert!(stopped_count >= 100, "only {stopped_count} stopped before half of the work");
}
