//! Tests how many scans a search of the whole graph takes.

use super::problems::{generated, with_widely_varying_fares};
use crate::fast::job::Job;
use crate::fast::search::Search;
use crate::fast::storage::Storage;
use crate::fast::tally::Tallies;
use crate::fast::tuning::Tuning;
use crate::fast::{Direction, Options};
use crate::generate::Shape;
use crate::{Flight, Network, Problem, Traveller};

/// Returns how many times the first traveller's search out scans each node, on average.
fn scans_per_node(problem: &Problem, tuning: Tuning) -> f64 {
    let options = Options { tuning, ..Options::default() };
    let job = Job::new(problem, &options).unwrap();
    let storage = Storage::growing(&job.graph).unwrap();
    let table = job.new_table(0, Direction::Out, storage).unwrap();
    let mut search = Search::new(table, Direction::Out, &tuning);
    search.run_to_end().unwrap();
    search.work as f64 / job.graph.size() as f64
}

#[test]
fn no_shape_takes_more_than_two_scans_for_each_lane() {
    for &shape in Shape::ALL {
        for k in [0, 1, 2, 3, 7, 10, 15, 18] {
            for max_approximate_scans in [1, 8] {
                let tuning = Tuning { max_approximate_scans, ..Tuning::default() };
                let scans = scans_per_node(&generated(1, shape, 4000, k), tuning);
                assert!(scans <= f64::from(2 * (k + 2)), "{shape}, k = {k}: {scans} scans");
            }
        }
    }
}

#[test]
fn usual_shapes_take_little_more_than_one_scan_for_each_country() {
    for shape in [Shape::Uniform, Shape::Ring, Shape::Chords, Shape::Grid, Shape::Line] {
        let scans = scans_per_node(&generated(1, shape, 40_000, 10), Tuning::default());
        assert!(scans <= 1.5, "{shape}: {scans} scans");
    }
}

#[test]
fn widely_varying_fares_on_a_map_take_fewer_scans_than_a_search_for_each_lane() {
    for shape in [Shape::Chords, Shape::Grid] {
        let problem = with_widely_varying_fares(&generated(1, shape, 40_000, 10));
        let scans = scans_per_node(&problem, Tuning::default());
        assert!(scans < 11.0, "{shape}: {scans} scans");
    }
}

/// A search in rounds takes more time and memory, so it must run only if the limit could matter.
#[test]
fn a_limit_on_stopovers_matters_only_where_the_cheapest_trips_are_too_long() {
    // Seven countries lie in a line, and the traveller lives at one end.
    let mut flights = Vec::new();
    for country in 0..6 {
        flights.push(Flight::new(country, country + 1, 1));
        flights.push(Flight::new(country + 1, country, 1));
    }
    let problem = Problem::new(Network::new(7, flights).unwrap(), [Traveller::new(0, 2)]).unwrap();
    let options = Options::default();
    let job = Job::new(&problem, &options).unwrap();

    let max_flights = |stops| job.graph.max_flights(&problem.clone().with_max_stops(Some(stops)));
    assert_eq!(max_flights(4), Some(5));
    assert_eq!(max_flights(5), None);

    let tallies = Tallies::search_and_add_up(&job, None, Some(4)).unwrap();
    let past_limit: Vec<u32> =
        (0..7).filter(|&node| tallies.may_break_flight_limit(node)).collect();
    assert_eq!(past_limit, [5, 6]);
}
