//! How many scans a complete search takes.

use super::{recipe, spread};
use crate::fast::job::Job;
use crate::fast::search::Search;
use crate::fast::table::Storage;
use crate::fast::tally::Tallies;
use crate::fast::{Direction, Options};
use crate::generate::Shape;
use crate::{Flight, Network, Problem, Traveller};

/// The work of the first traveller's way out, where scanning each node once is 1.
fn work(problem: &Problem, options: Options) -> f64 {
    let job = Job::new(problem, &options).unwrap();
    let table = job.start(0, Direction::Out, Storage::growing(&job.graph).unwrap()).unwrap();
    let mut out = Search::new(table, Direction::Out, &options);
    out.finish().unwrap();
    out.work as f64 / job.graph.size() as f64
}

#[test]
fn no_shape_takes_more_than_two_scans_a_layer() {
    for &shape in Shape::ALL {
        for k in [0, 1, 2, 3, 7, 10, 15, 18] {
            for approximate_scans in [1, 8] {
                let work = work(
                    &recipe(shape, 4000, k),
                    Options { approximate_scans, ..Options::default() },
                );
                assert!(work <= f64::from(2 * (k + 2)), "{shape}, k = {k}: {work} scans");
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

#[test]
fn spread_fares_on_a_map_take_fewer_scans_than_a_search_for_each_lane() {
    for shape in [Shape::Chords, Shape::Grid] {
        let work = work(&spread(&recipe(shape, 40_000, 10)), Options::default());
        assert!(work < 11.0, "{shape}: {work} scans");
    }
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

    let tallies = Tallies::new(&job, None, Some(4)).unwrap();
    assert_eq!((0..7).filter(|&node| tallies.is_too_long(node)).collect::<Vec<_>>(), [5, 6]);
}
