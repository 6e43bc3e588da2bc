//! What only shows from inside: how much work an answer took, and how it was shared.

use std::cell::Cell;
use std::num::NonZero;
use std::sync::Arc;

use fearless_simd::Level;

use super::early::{Probe, probe};
use super::graph::Graph;
use super::job::Job;
use super::queue::{Entry, Queue};
use super::{Options, tally::Tallies};
use crate::generate::{Recipe, Shape};
use crate::{Flight, Network, Objective, Problem, Traveller, reference};

thread_local! {
    /// The scans of the last probe on this thread that found its answer, and their flights.
    static EARLY_WORK: Cell<Option<usize>> = const { Cell::new(None) };
}

pub(super) fn note_early_stop(work: usize) {
    EARLY_WORK.set(Some(work));
}

fn recipe(shape: Shape, flights: u32, k: u32) -> Problem {
    let recipe = Recipe::new(1).with_shape(shape).with_flights(flights).with_free_flights(k);
    recipe.build().unwrap().problem().clone()
}

/// The work of the first traveller's way out, where scanning each node once is 1.
fn work(problem: &Problem, options: Options) -> f64 {
    let job = Job::new(problem, &options).unwrap();
    let [mut out, _] = job.start::<u32>(0).unwrap();
    out.finish(options.hasty_scans).unwrap();
    out.work as f64 / job.graph.size() as f64
}

#[test]
fn no_shape_takes_more_than_two_scans_a_layer() {
    for &shape in Shape::ALL {
        for k in [0, 1, 2, 3, 7, 10, 15, 18] {
            for hasty_scans in [1, 8] {
                let work =
                    work(&recipe(shape, 4000, k), Options { hasty_scans, ..Options::default() });
                assert!(work <= f64::from(2 * (k + 1)), "{shape}, k = {k}: {work} scans");
            }
        }
    }
}

#[test]
fn usual_shapes_take_little_more_than_one_scan_a_country() {
    for shape in [Shape::Uniform, Shape::Ring, Shape::Chords, Shape::Grid, Shape::Line] {
        let work = work(&recipe(shape, 40_000, 10), Options::default());
        assert!(work <= 1.5, "{shape}: {work} scans");
    }
}

/// A square grid, and two homes in its middle that are `apart` flights from each other.
fn grid(side: u32, apart: u32, k: u32) -> Problem {
    let mut flights = Vec::new();
    for (row, column) in (0..side).flat_map(|row| (1..side).map(move |column| (row, column))) {
        for (a, b) in [
            (row * side + column - 1, row * side + column),
            ((column - 1) * side + row, column * side + row),
        ] {
            let fare = |from: u32, to: u32| {
                1 + (from.wrapping_mul(2_654_435_761) ^ to.wrapping_mul(40_503)) % 1000
            };
            flights.extend([Flight::new(a, b, fare(a, b)), Flight::new(b, a, fare(b, a))]);
        }
    }
    let first = side * (side / 2) + (side - apart) / 2;
    let travellers = [first, first + apart].map(|home| Traveller::new(home, k));
    Problem::new(Network::new(side * side, flights).unwrap(), travellers).unwrap()
}

#[test]
fn close_homes_take_as_few_scans_on_a_large_network_as_on_a_small_one() {
    for (k, objective, top) in
        [(10, Objective::Total, 1), (2, Objective::Max, 5), (18, Objective::Total, 3)]
    {
        let [small, large] = [250, 500].map(|side| {
            let problem = grid(side, 20, k).with_objective(objective);
            EARLY_WORK.set(None);
            assert_eq!(super::rank(&problem, top).unwrap().len(), top);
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
    let Probe::Open(pairs) = probe::<u32>(&job, 1).unwrap() else { panic!("it stopped") };
    for mut search in pairs.into_iter().flatten() {
        assert!((1..job.graph.size() / 16).contains(&search.work), "{}", search.work);
        search.finish(options.hasty_scans).unwrap();
        assert!(search.work < job.graph.size() * 5 / 4);
    }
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

#[test]
fn a_network_is_prepared_once_for_all_its_problems() {
    let (first, options) = (recipe(Shape::Grid, 100, 1), Options::default());
    let second = Problem::new(first.network().clone(), [Traveller::new(3, 7)]).unwrap();
    let [first, second] = [first, second].map(|problem| Graph::of(&problem, &options).unwrap());
    assert!(Arc::ptr_eq(&first, &second));
}

#[test]
fn countries_without_flights_take_no_memory() {
    let network = Network::new(100_000_000, [Flight::new(99_999_999, 3, 1)]).unwrap();
    let countries = |home| {
        let problem = Problem::new(network.clone(), [Traveller::new(home, 0)]).unwrap();
        Graph::of(&problem, &Options::default()).unwrap().countries().collect::<Vec<_>>()
    };
    assert_eq!(countries(3), [3, 99_999_999]);
    assert_eq!(countries(8), [3, 8, 99_999_999]);
}

#[test]
fn every_path_tries_each_choice_with_each_instruction_set() {
    let paths = Options::every_path();
    let kind = |level: Level| std::mem::discriminant(&level);
    for level in [Level::fallback(), Level::new()] {
        let on_level = paths.iter().filter(|path| kind(path.level) == kind(level));
        let choices: Vec<_> = on_level.map(|path| (path.narrow, path.hasty_scans)).collect();
        for wanted in [(true, Options::default().hasty_scans), (true, 1), (false, 1)] {
            assert!(choices.contains(&wanted), "{level:?} lacks {wanted:?}");
        }
    }
    for threads in [1, 2, 3, 8] {
        assert!(paths.iter().any(|path| path.threads_for(0) == threads));
    }
    assert!(paths.iter().any(|path| path.most_nodes_as_given == 0));
}

#[test]
fn threads_go_in_pairs_to_large_labels_and_alone_to_small_ones() {
    let network = Network::new(10, [Flight::new(0, 1, 1); 10]).unwrap();
    let teams = |travellers: usize, k: u32, threads: usize| {
        let problem =
            Problem::new(network.clone(), vec![Traveller::new(0, k); travellers]).unwrap();
        // Ten countries, two directions, four lanes of eight bytes.
        let options = Options { most_unshared_bytes: 640, ..Options::default() };
        let options = options.with_threads(true).with_thread_limit(NonZero::new(threads));
        Job::new(&problem, &options).unwrap().teams()
    };
    assert_eq!(
        [1, 2, 3, 8].map(|threads| teams(2, 4, threads)),
        [&[1][..], &[2], &[2, 1], &[2, 2]]
    );
    assert_eq!([teams(5, 3, 3), teams(5, 4, 8), teams(1, 3, 8)], [&[1, 1, 1][..], &[2; 4], &[2]]);
}

#[test]
fn teams_stay_within_the_memory_limit_together() {
    let ring: Vec<_> = (0..200_000).map(|u| Flight::new(u, (u + 1) % 200_000, 1)).collect();
    let problem = Problem::new(Network::new(200_000, ring).unwrap(), [Traveller::new(0, 1000); 4]);
    let options = Options::default().with_thread_limit(NonZero::new(8));
    // Each team counts 3 GiB.
    assert_eq!(Job::new(&problem.unwrap(), &options).unwrap().teams(), [2, 2]);
}

/// Rounds take more time and memory, so a limit that does not bind must not bring them on.
#[test]
fn a_limit_on_stopovers_binds_only_where_the_cheapest_trips_are_too_long() {
    let line = (0..6).flat_map(|u| [Flight::new(u, u + 1, 1), Flight::new(u + 1, u, 1)]);
    let network = Network::new(7, line.collect::<Vec<_>>()).unwrap();
    let (problem, options) =
        (Problem::new(network, [Traveller::new(0, 2)]).unwrap(), Options::default());
    let job = Job::new(&problem, &options).unwrap();
    let most_flights = |stops| job.graph.most_flights(&problem.clone().with_max_stops(Some(stops)));
    assert_eq!([4, 5].map(most_flights), [Some(5), None]);

    let tallies = Tallies::new::<u32>(&job, Vec::new(), Some(4)).unwrap();
    assert_eq!((0..7).filter(|&node| tallies.is_too_long(node)).collect::<Vec<_>>(), [5, 6]);
}

#[test]
fn only_a_large_network_with_a_narrow_frontier_is_renumbered() {
    let is_renumbered = |shape, flights| {
        let graph = Graph::of(&recipe(shape, flights, 1), &Options::default()).unwrap();
        graph.countries().any(|country| graph.node(country) != Some(country))
    };
    assert!(is_renumbered(Shape::Ring, 20_000) && is_renumbered(Shape::Chords, 40_000));
    assert!(!is_renumbered(Shape::Ring, 10_000));
    assert!(!is_renumbered(Shape::Uniform, 60_000) && !is_renumbered(Shape::Star, 40_000));
}

#[test]
fn the_queue_gives_each_node_once_and_one_grain_at_a_time() {
    // Costs repeat, and many grains want the same bucket.
    let cost = |node: u32| node.wrapping_mul(2_654_435_761) % 1009 * 8;
    let entries: Vec<_> = (0..3000).map(|node| Entry { cost: cost(node), node }).collect();
    for (grain, most_batches) in [(1, 3000), (128, 64)] {
        let (mut queue, mut batches) = (Queue::new(grain), Vec::new());
        queue.extend(&entries).unwrap();
        while queue.len() > 0 {
            batches.push(queue.front().unwrap().to_vec());
            queue.advance(batches[batches.len() - 1].len());
        }
        assert!(queue.front().unwrap().is_empty() && batches.len() <= most_batches);
        let grain = |&node: &u32| cost(node) / grain;
        assert!(batches.iter().all(|batch| batch.iter().all(|n| grain(n) == grain(&batch[0]))));
        let mut nodes = batches.concat();
        assert!(nodes.is_sorted_by_key(grain));
        nodes.sort_unstable();
        assert!(nodes.into_iter().eq(0..3000));
    }
}
