//! How the graph, the labels and the queue are kept.

use std::sync::Arc;

use super::{grid, recipe, spread};
use crate::fast::adjacency::{Arrays, Packing};
use crate::fast::fares::Widths;
use crate::fast::graph::Graph;
use crate::fast::label::Format;
use crate::fast::queue::Queue;
use crate::fast::table::{Storage, Table};
use crate::fast::{Direction, Options};
use crate::generate::Shape;
use crate::{Flight, Network, Problem, Traveller};

#[test]
fn a_later_search_uses_the_memory_of_an_earlier_one() {
    let graph = Graph::of(&grid(100, 4, 1), &Options::default()).unwrap();
    let table = |layers, left| {
        let format = Format::new(layers, 1000, 1000, &Options::default());
        Table::new(&graph, format, &[7], Storage::whole(&graph, format, 9, left).unwrap()).unwrap()
    };
    let first = table(8, None);
    let nodes = first.reached().as_ptr();
    let second = table(5, Some(first.into_storage()));
    assert_eq!((second.reached().as_ptr(), second.cost(7, 4), second.cost(8, 4)), (nodes, 0, 1000));

    second.recycle();
    assert!(graph.pool.take().unwrap().iter().all(|state| !state.is_reached()));
}

#[test]
fn a_graph_knows_its_size_and_a_bucket_width_that_suits_its_fares() {
    let flights = (0..4000).map(|index| Flight::new(index % 1000, index / 4, 500 + index % 2));
    let network = Network::new(1000, flights.collect::<Vec<_>>()).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap();
    let graph = Graph::of(&problem, &Options::default()).unwrap();
    assert_eq!((graph.size(), graph.fares.are_spread), (5000, false));
    assert_eq!(graph.fares.widths(u64::MAX), Widths { usual: 2 * 500 / 4, for_few: 1000 });
    assert_eq!([160, 1].map(|ceiling| graph.fares.widths(ceiling).usual), [10, 1]);
    let graph = Graph::of(&spread(&recipe(Shape::Grid, 4000, 0)), &Options::default()).unwrap();
    assert!(graph.fares.are_spread);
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
fn only_a_large_network_with_a_narrow_frontier_is_renumbered() {
    let is_renumbered = |shape, flights| {
        let graph = Graph::of(&recipe(shape, flights, 1), &Options::default()).unwrap();
        graph.countries().any(|country| graph.node(country) != Some(country))
    };
    assert!(is_renumbered(Shape::Ring, 65_537) && is_renumbered(Shape::Chords, 140_000));
    assert!(!is_renumbered(Shape::Ring, 65_536));
    assert!(!is_renumbered(Shape::Uniform, 200_000) && !is_renumbered(Shape::Star, 140_000));

    let in_order = (0..70_000).map(|from| Flight::new(from, (from + 69_999) % 70_000, 1));
    let network = Network::new(70_000, in_order.collect::<Vec<_>>()).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap();
    assert_eq!(Graph::of(&problem, &Options::default()).unwrap().node(1), Some(1));
}

#[test]
fn an_edge_takes_the_fewest_bytes_that_hold_it_and_spoils_no_neighbour() {
    for (to, fare, bytes) in [
        (1, 0, 4),
        ((1 << 22) - 1, 1023, 4),
        (1 << 22, 1023, 5),
        (1023, 1_000_000_000, 5),
        (1024, 1_000_000_000, 6),
        ((1 << 26) - 1, 1_000_000_000, 7),
        (99_999_999, 1_000_000_000, 8),
    ] {
        let packing = Packing::new(to, fare);
        assert_eq!(packing.bytes, bytes);
        let flights = [(1, to, fare), (0, 0, 0), (1, 0, fare), (0, to, fare), (1, to, 0)];
        let mut arrays = Arrays::new(2, flights.len(), packing).unwrap();
        arrays.fill((&flights.map(|(u, v, w)| Flight::new(u, v, w)), &[]), Direction::Out, false);
        let edges = |from| arrays.view().edges(from).map(move |edge| (from, edge.to, edge.fare));
        assert_eq!(
            edges(0).chain(edges(1)).collect::<Vec<_>>(),
            [3, 1, 4, 2, 0].map(|at| flights[at])
        );
    }
}

#[test]
fn a_queue_without_buckets_gives_one_node_at_a_time_in_exact_order() {
    let mut queue = Queue::new(false);
    queue.reset(Some(Widths { usual: 64, for_few: 64 }));
    queue.extend([(5, 0), (4, 1), (5, 2)].into_iter()).unwrap();
    for node in [1, 0, 2] {
        assert_eq!(queue.front().unwrap(), [node]);
        queue.advance(1);
    }
}

/// The batches in which a queue of this `width` gives back `costs`, as those costs.
fn batches(costs: &[u64], width: Option<u64>) -> Vec<Vec<u64>> {
    let (mut queue, mut batches) = (Queue::new(true), Vec::new());
    queue.extend([(5, 0), (9000, 1)].into_iter()).unwrap();
    queue.reset(width.map(|usual| Widths { usual, for_few: usual }));
    // A scan queues a node again only if its cost changes above these bits.
    assert_eq!(1 << queue.shift(), width.unwrap_or(1));
    queue.extend(costs.iter().copied().zip(0..costs.len() as u32)).unwrap();
    while queue.len() > 0 {
        batches.push(queue.front().unwrap().to_vec());
        queue.advance(batches[batches.len() - 1].len());
    }
    let mut nodes = batches.concat();
    nodes.sort_unstable();
    assert!(queue.front().unwrap().is_empty() && nodes.into_iter().eq(0..costs.len() as u32));
    batches.iter().map(|batch| batch.iter().map(|&node| costs[node as usize]).collect()).collect()
}

#[test]
fn the_queue_gives_each_node_once_and_one_key_at_a_time() {
    // Costs repeat, and many keys want the same bucket.
    let costs: Vec<u64> = (0..3000).map(|node| node * 2_654_435_761 % 1009 * 8).collect();
    let exact = batches(&costs, None);
    assert!(exact.concat().is_sorted() && exact.iter().all(|it| it[0] == it[it.len() - 1]));
    let rounded = batches(&costs, Some(512));
    assert!(rounded.len() == 16 && rounded.concat().is_sorted_by_key(|cost| cost / 512));
}

#[test]
fn costs_of_many_magnitudes_share_few_entries_and_keep_a_rough_order() {
    let costs: Vec<u64> = (0..20_000).map(|node| 1.0005_f64.powi(node) as u64 * 64).collect();
    let batches = batches(&costs, Some(64));
    assert!(batches.len() < 100, "{}", batches.len());
    assert!(batches.concat().windows(2).all(|pair| pair[0] <= 2 * pair[1]));
}
