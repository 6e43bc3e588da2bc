//! Tests how the graph and the labels are stored.

use std::sync::Arc;

use super::problems::{generated, grid, with_widely_varying_fares};
use crate::fast::adjacency::{AdjacencyArrays, Packing};
use crate::fast::fare_stats::BucketWidths;
use crate::fast::graph::Graph;
use crate::fast::label::LabelFormat;
use crate::fast::storage::Storage;
use crate::fast::table::LabelTable;
use crate::fast::tuning::Tuning;
use crate::fast::{Direction, Options};
use crate::generate::Shape;
use crate::{Flight, Network, Problem, Traveller};

fn graph_of(problem: &Problem) -> Arc<Graph> {
    Graph::for_problem(problem, &Options::default()).unwrap()
}

/// Returns the graph of `network` for one traveller, who lives in `home`.
fn graph_with_home(network: &Network, home: u32) -> Arc<Graph> {
    graph_of(&Problem::new(network.clone(), [Traveller::new(home, 0)]).unwrap())
}

#[test]
fn a_later_search_uses_the_memory_of_an_earlier_one() {
    let graph = graph_of(&grid(100, 4, 1));
    let home = 7;
    let ceiling = 1000;
    let new_table = |lane_count, used_storage| {
        let format = LabelFormat::new(lane_count, ceiling, 1000, &Tuning::default());
        let storage = Storage::for_whole_graph(&graph, format, 9, used_storage).unwrap();
        LabelTable::new(&graph, format, &[home], storage).unwrap()
    };
    let first = new_table(8, None);
    let first_address = first.reached_nodes().as_ptr();
    let second = new_table(5, Some(first.into_storage()));
    assert_eq!(second.reached_nodes().as_ptr(), first_address);
    assert_eq!(second.cost(home, 4), 0);
    assert_eq!(second.cost(home + 1, 4), ceiling);

    second.recycle();
    let pooled_states = graph.state_pool.take().unwrap();
    assert!(pooled_states.iter().all(|state| !state.is_reached()));
}

#[test]
fn a_graph_knows_its_size_and_a_bucket_width_that_suits_its_fares() {
    // Each of 1000 countries has four flights, and the median fare is 500.
    let flights = (0..4000).map(|index| Flight::new(index % 1000, index / 4, 500 + index % 2));
    let graph = graph_with_home(&Network::new(1000, flights.collect::<Vec<_>>()).unwrap(), 0);
    assert_eq!(graph.size(), 5000);

    let stats = graph.fare_stats;
    assert!(!stats.vary_widely);
    assert_eq!(
        stats.bucket_widths(u64::MAX),
        BucketWidths { usual: 2 * 500 / 4, for_short_queue: 1000 }
    );
    // A low ceiling narrows the buckets.
    assert_eq!(stats.bucket_widths(160).usual, 10);
    assert_eq!(stats.bucket_widths(1).usual, 1);
}

#[test]
fn a_graph_knows_that_its_fares_vary_widely() {
    let problem = with_widely_varying_fares(&generated(1, Shape::Grid, 4000, 0));
    assert!(graph_of(&problem).fare_stats.vary_widely);
}

#[test]
fn a_graph_is_built_once_for_all_the_problems_on_a_network() {
    let first = generated(1, Shape::Grid, 100, 1);
    let second = Problem::new(first.network().clone(), [Traveller::new(3, 7)]).unwrap();
    assert!(Arc::ptr_eq(&graph_of(&first), &graph_of(&second)));
}

#[test]
fn countries_without_flights_take_no_memory() {
    let network = Network::new(100_000_000, [Flight::new(99_999_999, 3, 1)]).unwrap();
    let countries_with_home =
        |home| graph_with_home(&network, home).countries().collect::<Vec<_>>();
    assert_eq!(countries_with_home(3), [3, 99_999_999]);
    assert_eq!(countries_with_home(8), [3, 8, 99_999_999]);
}

#[test]
fn only_a_large_network_with_a_narrow_frontier_is_renumbered() {
    let is_renumbered = |shape, flights| {
        let graph = graph_of(&generated(1, shape, flights, 1));
        graph.countries().any(|country| graph.node(country) != Some(country))
    };
    assert!(is_renumbered(Shape::Ring, 65_537));
    assert!(is_renumbered(Shape::Chords, 140_000));
    assert!(!is_renumbered(Shape::Ring, 65_536));
    assert!(!is_renumbered(Shape::Uniform, 200_000));
    assert!(!is_renumbered(Shape::Star, 140_000));
}

#[test]
fn a_network_whose_neighbours_are_close_already_is_not_renumbered() {
    let countries = 70_000;
    let ring = (0..countries).map(|from| Flight::new(from, (from + countries - 1) % countries, 1));
    let network = Network::new(countries, ring.collect::<Vec<_>>()).unwrap();
    assert_eq!(graph_with_home(&network, 0).node(1), Some(1));
}

/// Asserts that edges up to these values take `expected_bytes`, and are read back as they were
/// stored.
fn assert_packs(highest_node: u32, highest_fare: u32, expected_bytes: usize) {
    let packing = Packing::new(highest_node, highest_fare);
    assert_eq!(packing.bytes, expected_bytes);

    // High and zero values lie side by side, so a bit that spills into a neighbour shows.
    let flights = [
        Flight::new(1, highest_node, highest_fare),
        Flight::new(0, 0, 0),
        Flight::new(1, 0, highest_fare),
        Flight::new(0, highest_node, highest_fare),
        Flight::new(1, highest_node, 0),
    ];
    let mut arrays = AdjacencyArrays::new(2, flights.len(), packing).unwrap();
    arrays.fill(&flights, &[], Direction::Out, false);
    let mut read_back = Vec::new();
    for from in [0, 1] {
        read_back
            .extend(arrays.view().edges(from).map(|edge| Flight::new(from, edge.to, edge.fare)));
    }
    // Each node's edges are stored in the reverse of the order given.
    assert_eq!(read_back, [3, 1, 4, 2, 0].map(|index| flights[index]));
}

#[test]
fn an_edge_takes_the_fewest_bytes_that_hold_it_and_spoils_no_neighbour() {
    assert_packs(1, 0, 4);
    assert_packs((1 << 22) - 1, 1023, 4);
    assert_packs(1 << 22, 1023, 5);
    assert_packs(1023, 1_000_000_000, 5);
    assert_packs(1024, 1_000_000_000, 6);
    assert_packs((1 << 26) - 1, 1_000_000_000, 7);
    assert_packs(99_999_999, 1_000_000_000, 8);
}
