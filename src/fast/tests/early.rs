//! When the searches stop early, and how little it costs when they cannot.

use super::{EARLY_WORK, grid};
use crate::fast::early::{EarlyStop, attempt};
use crate::fast::job::Job;
use crate::fast::{self, Options};
use crate::generator::{Recipe, Shape};
use crate::{Flight, Network, Objective, Problem, Traveller, reference};

#[test]
fn close_homes_take_as_few_scans_on_a_large_network_as_on_a_small_one() {
    for (k, objective, top) in
        [(10, Objective::Total, 1), (2, Objective::Max, 5), (18, Objective::Total, 3)]
    {
        let [small, large] = [250, 500].map(|side| {
            let problem = grid(side, 20, k).with_objective(objective);
            EARLY_WORK.set(None);
            assert_eq!(fast::rank(&problem, top).unwrap().len(), top);
            EARLY_WORK.get().expect("an early stop")
        });
        // In all, four searches of the large grid would scan five million countries and flights.
        assert!(large < 100_000 && large <= 2 * small, "k = {k}: {small}, then {large}");
    }
}

#[test]
fn far_homes_are_given_up_on_early_and_their_searches_can_go_on() {
    let (problem, options) = (grid(200, 198, 10), Options::default());
    let job = Job::new(&problem, &options).unwrap();
    let EarlyStop::GivenUp(pairs) = attempt::<u32>(&job, 1).unwrap() else { panic!("it stopped") };
    for mut search in pairs.into_iter().flatten() {
        assert!((1..job.graph.size() / 16).contains(&search.work), "{}", search.work);
        search.finish(options.approximate_scans).unwrap();
        assert!(search.work < job.graph.size() * 5 / 4);
    }
}

/// The work of each search when stopping early is given up.
fn work_before_giving_up(problem: &Problem, top: usize) -> Vec<usize> {
    let options = Options::default();
    let job = Job::new(problem, &options).unwrap();
    let EarlyStop::GivenUp(pairs) = attempt::<u32>(&job, top).unwrap() else {
        panic!("it stopped")
    };
    pairs.iter().flatten().map(|search| search.work).collect()
}

#[test]
fn no_early_stop_is_tried_on_a_small_network_or_for_a_crowd_or_a_long_ranking() {
    let large = grid(200, 4, 1);
    let crowd = Problem::new(large.network().clone(), [large.travellers()[0]; 17]).unwrap();
    for (problem, top) in [(&grid(100, 4, 1), 1), (&crowd, 1), (&large, 10_000)] {
        assert_eq!(work_before_giving_up(problem, top), []);
    }
}

#[test]
fn a_network_without_locality_is_given_up_on_sooner() {
    let recipe = Recipe::new(1).with_shape(Shape::Uniform).with_countries(100_000);
    let instance = recipe.with_flights(500_000).with_free_flights(10).build().unwrap();
    let work = work_before_giving_up(instance.problem(), 1);
    assert!(work.len() == 4 && work.iter().all(|&work| work < 600_000 / 80), "{work:?}");
}

#[test]
fn travellers_on_separate_islands_never_search_the_mainland() {
    let mut flights = grid(200, 4, 1).network().flights().to_vec();
    for home in [40_000, 40_002] {
        flights.extend([Flight::new(home, home + 1, 1), Flight::new(home + 1, home, 1)]);
    }
    let travellers = [40_000, 40_002].map(|home| Traveller::new(home, 1));
    let problem = Problem::new(Network::new(40_004, flights).unwrap(), travellers).unwrap();
    assert_eq!(fast::solve(&problem), Ok(None));
    assert!(EARLY_WORK.get().is_some_and(|work| work < 100));
}

#[test]
fn the_paths_for_testing_stop_early_on_small_problems() {
    let mut cut_short = 0;
    for seed in 0..300 {
        let problem = Recipe::new(seed).with_flights(60).build_problem().unwrap();
        let size = Job::new(&problem, &Options::default()).unwrap().graph.size();
        for path in Options::every_path().iter().filter(|path| path.threads_for(0) == 1) {
            EARLY_WORK.set(None);
            assert_eq!(path.solve(&problem), reference::solve(&problem));
            let searches = 2 * problem.travellers().len();
            cut_short +=
                usize::from(EARLY_WORK.get().is_some_and(|work| work < searches * size / 2));
        }
    }
    assert!(cut_short >= 100, "only {cut_short}");
}
