//! The paths that only a large network takes, against the reference, with the default options.
//!
//! Each test asserts that its path was taken, which only shows from inside the solver.

use std::num::NonZero;
use std::sync::Arc;

use super::{EARLY_WORK, grid, spread, work_of_early_stop};
use crate::fast::graph::Graph;
use crate::fast::job::Job;
use crate::fast::label::NARROW_CEILING;
use crate::fast::prefetch::Prefetch;
use crate::fast::{self, Options};
use crate::generate::{Recipe, Shape};
use crate::{Flight, Meeting, Network, Problem, Traveller, reference};

/// Compares every meeting and the best three, on any number of threads. Returns the graph used.
fn agrees(problem: &Problem) -> Arc<Graph> {
    let all = reference::meetings(problem).unwrap();
    let mut best = all.clone();
    best.sort_by_key(|meeting| meeting.total);
    for threads in [None, Some(1), Some(2), Some(3), Some(8)] {
        let options = Options::default().with_thread_limit(threads.and_then(NonZero::new));
        assert!(options.meetings(problem).unwrap() == all, "on {threads:?} threads");
        assert_eq!(options.rank(problem, 3).unwrap(), best[..3], "on {threads:?} threads");
    }
    Graph::of(problem, &Options::default()).unwrap()
}

fn generated(shape: Shape, flights: u32, k: u32) -> Problem {
    let recipe = Recipe::new(5).with_shape(shape).with_flights(flights).with_free_flights(k);
    recipe.build().unwrap().into_problem()
}

/// How many threads each team has, by default, on a machine of two cores.
fn teams(problem: &Problem) -> Vec<usize> {
    Job::new(problem, &Options::default().with_thread_limit(NonZero::new(2))).unwrap().teams()
}

#[test]
fn a_wide_frontier_is_prefetched_as_it_is_scanned_by_a_pair_of_threads() {
    let problem = generated(Shape::Uniform, 200_000, 8);
    let notes = &agrees(&problem).notes;
    assert!(notes.has_scanned(Prefetch::OnScanning) && notes.sort_prefetched);
    assert_eq!((notes.sort_threads, teams(&problem)), (2, vec![2]));
}

#[test]
fn large_hubs_are_prefetched_and_their_tallies_shared_among_threads() {
    let graph = agrees(&generated(Shape::Hubs, 300_000, 1));
    assert!(graph.notes.has_scanned(Prefetch::OnQueueing));
    assert_eq!(Options::default().threads_for(graph.nodes()), 2);
}

#[test]
fn middling_networks_use_threads_without_prefetching() {
    for (shape, flights, k, threads) in [
        (Shape::AntiOrder, 60_000, 4, &[2][..]),
        (Shape::Dense, 60_000, 1, &[1, 1]),
        (Shape::Grid, 70_000, 2, &[1, 1]),
    ] {
        let problem = generated(shape, flights, k);
        assert!(!agrees(&problem).notes.has_scanned(Prefetch::OnQueueing), "{shape}");
        assert_eq!(teams(&problem), threads, "{shape}");
    }
}

/// A ring with short cuts, under names in no order. Its flights are listed along the ring, and again
/// against it, so that the reference needs few passes.
#[test]
fn a_long_narrow_network_is_renumbered() {
    let countries = 70_001;
    let name = |at: u32| (at % countries) * 40_503 % countries;
    let flight = |at: u32, step: u32| {
        Flight::new(name(at), name(at + step), 1 + name(at + step) % (step * 900))
    };
    let along = (0..countries).flat_map(|at| [flight(at, 1), flight(at, 2 + name(at) % 9)]);
    let network = Network::new(countries, along.clone().chain(along.rev()).collect::<Vec<_>>());
    let travellers = [Traveller::new(name(0), 2), Traveller::new(name(30_000), 0)];
    let graph = agrees(&Problem::new(network.unwrap(), travellers).unwrap());
    assert!(graph.countries().any(|country| graph.node(country) != Some(country)));
    assert!(graph.notes.has_scanned(Prefetch::OnQueueing));
}

/// Each query starts from the states that the one before left in the pool.
#[test]
fn many_queries_on_one_network_each_stop_early_and_are_exact() {
    let side = 130;
    let network = grid(side, 4, 0).network().clone();
    let flights = network.flights().iter().step_by(network.flights().len() / 20).take(20);
    for (index, (flight, k)) in flights.zip([0, 1, 3, 10, 18].into_iter().cycle()).enumerate() {
        let travellers = [flight.from, flight.to].map(|home| Traveller::new(home, k));
        let near = Problem::new(network.clone(), travellers).unwrap();
        let graph = Graph::of(&near, &Options::default()).unwrap();
        assert_eq!(graph.pool.work(1) == 0, index > 0, "query {index} has states from the pool");
        assert_eq!(fast::rank(&near, 4), reference::rank(&near, 4), "query {index}");
        assert!(work_of_early_stop().is_some(), "query {index} stopped early");
    }
}

#[test]
fn whole_searches_under_the_ceiling_that_the_early_stop_leaves_are_exact() {
    let problem = spread(&generated(Shape::Uniform, 150_000, 3));
    let best: Option<Meeting> = fast::solve(&problem).unwrap();
    let (work, has_stopped) = EARLY_WORK.take();
    assert!(work.len() == 4 && !has_stopped);
    assert!(super::early::give_up(&problem, 1).1 < NARROW_CEILING / 100);
    assert_eq!(reference::solve(&problem), Ok(best));
}

/// The reference would refuse the mainland too, so it is given only the island.
#[test]
fn a_job_past_the_memory_limit_is_pruned_to_what_can_be_reached() {
    let island = generated(Shape::Grid, 300, 1000);
    let first = island.network().countries();
    let mainland = (first..600_000).map(|from| Flight::new(from, from - 1, 1));
    let flights = mainland.chain(island.network().flights().iter().copied());
    let network = Network::new(600_000, flights.collect::<Vec<_>>()).unwrap();
    let travellers = [island.travellers()[0], Traveller::new(island.travellers()[1].home, 1)];
    let problem = Problem::new(network, travellers).unwrap();
    assert_eq!(Job::new(&problem, &Options::default()).unwrap().graph.nodes(), first as usize);
    let alone = Problem::new(island.network().clone(), travellers).unwrap();
    assert_eq!(fast::meetings(&problem), reference::meetings(&alone));
    assert_eq!(Options::default().solve_owned(problem), reference::solve(&alone));
}
