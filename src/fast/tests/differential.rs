//! Compares the fast solver with the reference on large networks, with the default options.
//!
//! Each test is for an optimisation that only a large network turns on, and asserts that it was
//! used.

use std::num::NonZero;
use std::sync::Arc;

use super::early_stop::give_up;
use super::problems::{generated, grid, with_widely_varying_fares};
use super::{LATEST_EARLY_STOP, work_if_stopped_early};
use crate::fast::graph::Graph;
use crate::fast::job::Job;
use crate::fast::label::NARROW_CEILING;
use crate::fast::prefetch::Prefetch;
use crate::fast::{self, Options};
use crate::generate::Shape;
use crate::{Flight, Network, Problem, Traveller, reference};

const SEED: u64 = 5;

/// Compares every meeting and the best three, on several numbers of threads. Returns the graph that
/// the fast solver used.
fn assert_agrees(problem: &Problem) -> Arc<Graph> {
    let all = reference::meetings(problem).unwrap();
    let mut best = all.clone();
    best.sort_by_key(|meeting| meeting.total);
    for threads in [None, Some(1), Some(2), Some(3), Some(8)] {
        let options = Options::default().with_thread_limit(threads.and_then(NonZero::new));
        // `assert_eq!` would print every meeting.
        assert!(options.meetings(problem).unwrap() == all, "on {threads:?} threads");
        assert_eq!(options.rank(problem, 3).unwrap(), best[..3], "on {threads:?} threads");
    }
    Graph::for_problem(problem, &Options::default()).unwrap()
}

/// Returns the number of threads in each team, on a machine that has two cores.
fn team_sizes(problem: &Problem) -> Vec<usize> {
    let options = Options::default().with_thread_limit(NonZero::new(2));
    Job::new(problem, &options).unwrap().team_sizes()
}

#[test]
fn a_wide_frontier_is_prefetched_as_it_is_scanned_by_a_pair_of_threads() {
    let problem = generated(SEED, Shape::Uniform, 200_000, 8);
    let graph = assert_agrees(&problem);
    assert!(graph.trace.has_scanned_with(Prefetch::WhenPopped));
    assert!(graph.trace.sort_prefetched);
    assert_eq!(graph.trace.sort_threads, 2);
    assert_eq!(team_sizes(&problem), [2]);
}

#[test]
fn large_hubs_are_prefetched_and_their_tallies_shared_among_threads() {
    let graph = assert_agrees(&generated(SEED, Shape::Hubs, 300_000, 1));
    assert!(graph.trace.has_scanned_with(Prefetch::WhenPushed));
    assert_eq!(Options::default().threads_for(graph.node_count()), 2);
}

#[test]
fn medium_networks_use_threads_without_prefetching() {
    let check = |problem: Problem, expected_team_sizes: &[usize]| {
        let graph = assert_agrees(&problem);
        assert!(!graph.trace.has_scanned_with(Prefetch::WhenPushed));
        assert_eq!(team_sizes(&problem), expected_team_sizes);
    };
    check(generated(SEED, Shape::AntiOrder, 60_000, 4), &[2]);
    check(generated(SEED, Shape::Dense, 60_000, 1), &[1, 1]);
    check(generated(SEED, Shape::Grid, 70_000, 2), &[1, 1]);
}

#[test]
fn a_long_narrow_network_is_renumbered() {
    // The network is a ring with short cuts, and its countries are numbered in a scrambled order.
    let countries = 70_001;
    let country_at = |position: u32| (position % countries) * 40_503 % countries;
    let flight = |position: u32, length: u32| {
        let to = country_at(position + length);
        Flight::new(country_at(position), to, 1 + to % (length * 900))
    };
    let mut flights = Vec::new();
    for position in 0..countries {
        flights.push(flight(position, 1));
        flights.push(flight(position, 2 + country_at(position) % 9));
    }
    // The flights are listed again in reverse order, so that the reference needs few passes each
    // way.
    let reversed: Vec<Flight> = flights.iter().rev().copied().collect();
    flights.extend(reversed);
    let network = Network::new(countries, flights).unwrap();
    let travellers = [Traveller::new(country_at(0), 2), Traveller::new(country_at(30_000), 0)];

    let graph = assert_agrees(&Problem::new(network, travellers).unwrap());
    assert!(graph.countries().any(|country| graph.node(country) != Some(country)));
    assert!(graph.trace.has_scanned_with(Prefetch::WhenPushed));
}

/// Each query starts from the states that the query before it left in the pool.
#[test]
fn many_queries_on_one_network_each_stop_early_and_are_exact() {
    let queries = 20;
    let free_flights = [0, 1, 3, 10, 18];
    let network = grid(130, 4, 0).network().clone();
    for query in 0..queries {
        // The two homes are the ends of one flight.
        let flight = network.flights()[query * (network.flights().len() / queries)];
        let k = free_flights[query % free_flights.len()];
        let travellers = [Traveller::new(flight.from, k), Traveller::new(flight.to, k)];
        let problem = Problem::new(network.clone(), travellers).unwrap();

        let graph = Graph::for_problem(&problem, &Options::default()).unwrap();
        assert_eq!(graph.state_pool.is_empty(), query == 0, "the pool before query {query}");
        assert_eq!(fast::rank(&problem, 4), reference::rank(&problem, 4), "query {query}");
        assert!(work_if_stopped_early().is_some(), "query {query} did not stop early");
    }
}

#[test]
fn whole_searches_under_the_ceiling_that_the_early_stop_leaves_are_exact() {
    let problem = with_widely_varying_fares(&generated(SEED, Shape::Uniform, 150_000, 3));
    let best = fast::solve(&problem).unwrap();
    let early_stop = LATEST_EARLY_STOP.take();
    assert_eq!(early_stop.work.len(), 4);
    assert!(!early_stop.has_stopped);
    assert!(give_up(&problem, 1).ceiling < NARROW_CEILING / 100);
    assert_eq!(reference::solve(&problem), Ok(best));
}

#[test]
fn a_job_past_the_memory_limit_is_pruned_to_what_can_be_reached() {
    // The travellers live on a small island. Flights lead to it from a huge mainland, but none
    // back.
    let island = generated(SEED, Shape::Grid, 300, 1000);
    let island_countries = island.network().countries();
    let mainland = (island_countries..600_000).map(|from| Flight::new(from, from - 1, 1));
    let mut flights: Vec<Flight> = mainland.collect();
    flights.extend(island.network().flights());
    let travellers = [island.travellers()[0], Traveller::new(island.travellers()[1].home, 1)];
    let problem = Problem::new(Network::new(600_000, flights).unwrap(), travellers).unwrap();

    let options = Options::default();
    assert_eq!(Job::new(&problem, &options).unwrap().graph.node_count(), island_countries as usize);
    // The reference would refuse the whole network, so it is given only the island.
    let island_only = Problem::new(island.network().clone(), travellers).unwrap();
    assert_eq!(fast::meetings(&problem), reference::meetings(&island_only));
    assert_eq!(options.solve_owned(problem), reference::solve(&island_only));
}
