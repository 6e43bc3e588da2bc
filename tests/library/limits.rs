//! Tests that a problem past a limit is refused with its cause, and that a problem at a limit is
//! solved exactly.

use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use kticket::testing::{Comparison, Question, assert_comparisons};
use kticket::{Error, Flight, Network, Problem, Solver, Traveller, Wait, fast, itinerary};
use pretty_assertions::assert_eq;

use crate::support::{place_and_total, problem, ring};

/// The size of a ring whose labels, with 1000 free flights, are over the memory limit.
const LARGE_RING: u32 = 600_000;

/// Returns a valid problem of three countries and one traveller.
fn three_countries() -> Problem {
    problem(3, &[], &[Traveller::new(0, 0)])
}

#[test]
fn a_network_names_what_is_out_of_range() {
    let error_for = |countries, second_flight| {
        let flights = [Flight::new(0, 0, MAX_FARE), second_flight];
        Network::new(countries, flights).unwrap_err().to_string()
    };
    assert_eq!(
        error_for(0, Flight::new(0, 0, 0)),
        "number of countries is 0, expected 1 to 100000000"
    );
    assert_eq!(error_for(3, Flight::new(3, 0, 0)), "origin of flight 1 is 3, expected 0 to 2");
    assert_eq!(error_for(3, Flight::new(2, 3, 0)), "destination of flight 1 is 3, expected 0 to 2");
    assert_eq!(
        error_for(3, Flight::new(2, 2, MAX_FARE + 1)),
        "fare of flight 1 is 1000000001, expected 0 to 1000000000"
    );
}

#[test]
fn a_wait_out_of_range_is_named() {
    let result = three_countries().network().clone().with_waits([Wait::new(0, 3)]);
    assert_eq!(result.unwrap_err().to_string(), "an end of a wait is 3, expected 0 to 2");
}

#[test]
fn a_problem_names_what_is_wrong_with_its_travellers() {
    let network = Network::new(3, []).unwrap();
    let error_for = |traveller| Problem::new(network.clone(), [traveller]).unwrap_err().to_string();
    assert_eq!(error_for(Traveller::new(3, 0)), "a traveller's home is 3, expected 0 to 2");
    assert_eq!(
        error_for(Traveller::new(2, 1001)),
        "number of free flights is 1001, expected 0 to 1000"
    );
    assert_eq!(Problem::new(network.clone(), []), Err(Error::NoTravellers));
}

#[test]
fn an_allowed_or_excluded_place_out_of_range_is_named() {
    for result in [three_countries().with_only([2, 3]), three_countries().with_excluded([3])] {
        assert_eq!(result.unwrap_err().to_string(), "a place is 3, expected 0 to 2");
    }
}

#[test]
fn several_homes_name_what_is_out_of_range() {
    let error_for = |traveller, ends: &[u32]| {
        three_countries().with_homes(traveller, [0], ends.to_vec()).unwrap_err().to_string()
    };
    assert_eq!(error_for(1, &[0]), "a traveller's index is 1, expected 0 to 0");
    assert_eq!(error_for(0, &[3]), "a place is 3, expected 0 to 2");
    assert_eq!(error_for(0, &[]), "number of homes is 0, expected 1 to 3");
}

#[test]
fn a_total_that_could_overflow_is_refused() {
    let network = Network::new(100_000, ring(100_000, MAX_FARE)).unwrap();
    let error_for = |travellers: usize| {
        Problem::new(network.clone(), vec![Traveller::new(0, 0); travellers]).err()
    };
    assert_eq!(error_for(92_233), None);
    assert_eq!(error_for(92_234), Some(Error::TotalTooLarge { travellers: 92_234 }));
}

#[test]
fn the_most_countries_with_five_flights_are_solved() {
    let last = MAX_COUNTRIES - 1;
    let flights = [
        Flight::new(0, last, 5),
        Flight::new(last, 7, 6),
        Flight::new(7, 0, 7),
        Flight::new(last, last, 0),
        Flight::new(9, 0, 1),
    ];
    let sparse = problem(MAX_COUNTRIES, &flights, &[Traveller::new(0, 1), Traveller::new(7, 1000)]);
    for solver in Solver::ALL {
        assert_eq!(solver.solve(&sparse).unwrap().map(place_and_total), Some((last, 11)));
    }
}

#[test]
fn totals_far_past_32_bits_are_exact() {
    let travellers = [Traveller::new(0, 2), Traveller::new(0, 0), Traveller::new(150, 7)];
    let expensive = problem(300, &ring(300, MAX_FARE), &travellers);
    for solver in Solver::ALL {
        let meeting = solver.solve(&expensive).unwrap().unwrap();
        assert_eq!(meeting.total, 891_000_000_000);
        assert_eq!(meeting.max, 300_000_000_000);
    }
}

#[test]
fn a_job_past_the_memory_limit_is_refused_before_any_search() {
    let travellers = [Traveller::new(0, 0), Traveller::new(1, 1000)];
    let large = problem(LARGE_RING, &ring(LARGE_RING, 1), &travellers);
    let limited = large.clone().with_max_stops(Some(1));
    let bytes_per_country = |solver: Solver, problem: &Problem| match solver.solve(problem) {
        Err(Error::MemoryLimit { bytes }) => bytes / u64::from(LARGE_RING),
        other => panic!("{solver} gave {other:?}"),
    };
    // Each country has 1001 costs, which the fast solver rounds up to a multiple of four.
    assert_eq!(bytes_per_country(Solver::Reference, &large), 3 * 8 * 1001);
    assert_eq!(bytes_per_country(Solver::Dijkstra, &large), 20 * 1001);
    assert_eq!(bytes_per_country(Solver::Fast, &large), 2 * 8 * 1004);
    assert_eq!(bytes_per_country(Solver::Fast, &limited), 4 * 8 * 1004);
    assert_eq!(
        Solver::Fast.solve(&large).unwrap_err().to_string(),
        "this job needs 9192 MiB for its labels, over the limit of 8192 MiB; \
         use fewer free flights or a smaller network"
    );
}

#[test]
fn only_what_the_travellers_can_reach_counts_towards_the_memory_limit() {
    // An island of two countries has a flight from the large ring, but no flight back to it.
    let port = LARGE_RING;
    let inland = LARGE_RING + 1;
    let countries = LARGE_RING + 2;
    let mut flights = ring(LARGE_RING, 1);
    flights.push(Flight::new(port, inland, 5));
    flights.push(Flight::new(inland, port, 7));
    flights.push(Flight::new(3, port, 1));

    let islander = Traveller::new(port, 1000);
    let together = problem(countries, &flights, &[islander, Traveller::new(port, 0)]);
    assert_eq!(fast::solve(&together).unwrap().map(place_and_total), Some((inland, 12)));
    assert_comparisons(&together, [Comparison::new(Solver::Fast, Question::Itineraries(3))]);

    // A traveller who lives on the ring reaches too much, but could never get home from the island.
    let apart = problem(countries, &flights, &[islander, Traveller::new(3, 0)]);
    assert_eq!(fast::solve(&apart), Ok(None));
    assert_eq!(fast::meetings(&apart), Ok(Vec::new()));
    assert_eq!(itinerary::trips(&apart, inland), Err(Error::NoRoundTrip { place: inland }));
}
