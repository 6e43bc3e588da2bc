//! When the searches stop early, and how little it costs when they cannot.

use super::{EARLY_WORK, grid, spread, work_of_early_stop};
use crate::fast::early::{EarlyStop, attempt};
use crate::fast::job::Job;
use crate::fast::label::NARROW_CEILING;
use crate::fast::{self, Options};
use crate::generate::{Recipe, Shape};
use crate::{Flight, Network, Objective, Problem, Traveller, reference};

#[test]
fn close_homes_take_as_few_scans_on_a_large_network_as_on_a_small_one() {
    for (k, objective, top) in
        [(10, Objective::Total, 1), (2, Objective::Max, 5), (18, Objective::Total, 3)]
    {
        let [small, large] = [250, 500].map(|side| {
            let problem = grid(side, 20, k).with_objective(objective);
            assert_eq!(fast::rank(&problem, top).unwrap().len(), top);
            work_of_early_stop().expect("an early stop")
        });
        // In all, four searches of the large grid would scan five million countries and flights.
        assert!(large < 100_000 && large <= 2 * small, "k = {k}: {small}, then {large}");
    }
}

/// The work of each search when stopping early is given up, and the ceiling that is left.
pub(super) fn give_up(problem: &Problem, top: usize) -> (Vec<usize>, u64) {
    let options = Options::default();
    let job = Job { ceiling: NARROW_CEILING, ..Job::new(problem, &options).unwrap() };
    let EarlyStop::GivenUp { ceiling } = attempt(&job, top).unwrap() else { panic!("it stopped") };
    (EARLY_WORK.take().0, ceiling)
}

#[test]
fn far_homes_are_given_up_on_early() {
    let (work, ceiling) = give_up(&grid(200, 198, 10), 1);
    assert!(
        work.len() == 4 && work.iter().all(|work| (1..200_000 / 32).contains(work)),
        "{work:?}"
    );
    assert_eq!(ceiling, NARROW_CEILING);
}

#[test]
fn spread_fares_are_not_given_up_on_without_a_ceiling() {
    let mut given_up = 0;
    for seed in 1..4 {
        let recipe = Recipe::new(seed).with_shape(Shape::Uniform).with_countries(100_000);
        let instance = recipe.with_flights(500_000).with_free_flights(10).build().unwrap();
        let problem = spread(instance.problem());
        let best = fast::solve(&problem).unwrap().unwrap();
        if work_of_early_stop().is_none() {
            assert!((best.total + 1..1_000_000).contains(&give_up(&problem, 1).1));
            given_up += 1;
        }
    }
    assert!(given_up > 0, "every search stopped early, so no ceiling was checked");
}

#[test]
fn no_early_stop_is_tried_on_a_small_network_or_for_a_crowd_or_a_long_ranking() {
    let large = grid(200, 4, 1);
    let crowd = Problem::new(large.network().clone(), [large.travellers()[0]; 17]).unwrap();
    for (problem, top) in [(&grid(100, 4, 1), 1), (&crowd, 1), (&large, 10_000)] {
        assert_eq!(give_up(problem, top).0, []);
    }
}

#[test]
fn a_network_without_locality_is_given_up_on_sooner() {
    let recipe = Recipe::new(1).with_shape(Shape::Uniform).with_countries(100_000);
    let instance = recipe.with_flights(500_000).with_free_flights(10).build().unwrap();
    let work = give_up(instance.problem(), 1).0;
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
    assert!(work_of_early_stop().is_some_and(|work| work < 100));
}

#[test]
fn the_paths_for_testing_stop_early_on_small_problems() {
    let mut cut_short = 0;
    for seed in 0..300 {
        let problem = Recipe::new(seed).with_flights(60).build_problem().unwrap();
        let size = Job::new(&problem, &Options::default()).unwrap().graph.size();
        for path in Options::every_path().iter().filter(|path| path.threads_for(0) == 1) {
            assert_eq!(path.solve(&problem), reference::solve(&problem));
            let searches = 2 * problem.travellers().len();
            cut_short +=
                usize::from(work_of_early_stop().is_some_and(|work| work < searches * size / 2));
        }
    }
    assert!(cut_short >= 100, "only {cut_short}");
}
