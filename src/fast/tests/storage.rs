//! How the graph, the labels and the queue are kept.

use std::sync::Arc;

use super::{grid, recipe};
use crate::fast::Options;
use crate::fast::graph::Graph;
use crate::fast::queue::{Entry, Queue};
use crate::fast::table::Table;
use crate::generator::Shape;
use crate::{Flight, Network, Problem, Traveller};

#[test]
fn a_later_search_uses_the_memory_of_an_earlier_one() {
    let graph = Graph::of(&grid(100, 4, 1), &Options::default()).unwrap();
    let table = |layers| Table::<u32>::new(&graph, layers, &[7]).unwrap();
    let mut first = table(8);
    first.widen(None).unwrap();
    let (labels, mut second) = (first.labels.as_ptr(), table(5));
    second.widen(Some(first.into_storage())).unwrap();
    assert_eq!((second.labels.as_ptr(), second.label(7)), (labels, &[0; 5][..]));

    second.recycle();
    assert!(graph.pool.take().unwrap().iter().all(|state| !state.is_reached()));
}

#[test]
fn a_graph_knows_its_size_and_a_bucket_width_that_suits_its_fares() {
    let flights = (0..4000).map(|index| Flight::new(index % 1000, index / 4, 500 + index % 2));
    let network = Network::new(1000, flights.collect::<Vec<_>>()).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 0)]).unwrap();
    let graph = Graph::of(&problem, &Options::default()).unwrap();
    assert_eq!((graph.size(), graph.bucket_width), (5000, 2 * 500 / 4));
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
    assert!(is_renumbered(Shape::Ring, 20_000) && is_renumbered(Shape::Chords, 40_000));
    assert!(!is_renumbered(Shape::Ring, 10_000));
    assert!(!is_renumbered(Shape::Uniform, 60_000) && !is_renumbered(Shape::Star, 40_000));
}

#[test]
fn the_queue_gives_each_node_once_and_one_key_at_a_time() {
    // Costs repeat, and many keys want the same bucket.
    let cost = |node: u32| node.wrapping_mul(2_654_435_761) % 1009 * 8;
    let entries: Vec<_> = (0..3000).map(|node| Entry { cost: cost(node), node }).collect();
    for (width, most_batches) in [(1, 3000), (128, 64)] {
        let (mut queue, mut batches) = (Queue::new(width), Vec::new());
        queue.extend(&entries).unwrap();
        while queue.len() > 0 {
            batches.push(queue.front().unwrap().to_vec());
            queue.advance(batches[batches.len() - 1].len());
        }
        assert!(queue.front().unwrap().is_empty() && batches.len() <= most_batches);
        let key = |&node: &u32| cost(node) / width;
        assert!(batches.iter().all(|batch| batch.iter().all(|n| key(n) == key(&batch[0]))));
        let mut nodes = batches.concat();
        assert!(nodes.is_sorted_by_key(key));
        nodes.sort_unstable();
        assert!(nodes.into_iter().eq(0..3000));
    }
}
