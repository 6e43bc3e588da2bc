//! What is past a limit is refused with its cause, and what is at one is exact.

use kticket::limits::{MAX_COUNTRIES, MAX_FARE};
use kticket::testing::{Comparison, Question, assert_comparisons};
use kticket::{Error, Flight, Network, Problem, Solver, Traveller};
use pretty_assertions::assert_eq;

use crate::support::problem;

fn ring(countries: u32, fare: u32) -> Vec<(u32, u32, u32)> {
    (0..countries).map(|from| (from, (from + 1) % countries, fare)).collect()
}

#[test]
fn a_network_names_what_is_out_of_range() {
    let refusal = |countries, (u, v, w)| {
        let flights = [Flight::new(0, 0, MAX_FARE), Flight::new(u, v, w)];
        Network::new(countries, flights).unwrap_err().to_string()
    };
    assert_eq!(refusal(0, (0, 0, 0)), "number of countries is 0, expected 1 to 100000000");
    assert_eq!(refusal(3, (3, 0, 0)), "origin of flight 1 is 3, expected 0 to 2");
    assert_eq!(refusal(3, (2, 3, 0)), "destination of flight 1 is 3, expected 0 to 2");
    assert_eq!(
        refusal(3, (2, 2, MAX_FARE + 1)),
        "fare of flight 1 is 1000000001, expected 0 to 1000000000"
    );
}

#[test]
fn a_problem_names_what_is_out_of_range() {
    let network = Network::new(3, []).unwrap();
    let refusal = |t| Problem::new(network.clone(), [t]).unwrap_err().to_string();
    assert_eq!(refusal(Traveller::new(3, 0)), "a traveller's home is 3, expected 0 to 2");
    assert_eq!(
        refusal(Traveller::new(2, 1001)),
        "number of free flights is 1001, expected 0 to 1000"
    );
    assert_eq!(Problem::new(network.clone(), []), Err(Error::NoTravellers));

    let valid = problem(3, &[], &[(0, 0)]);
    for result in [valid.clone().with_only([2, 3]), valid.with_excluded([3])] {
        assert_eq!(result.unwrap_err().to_string(), "a place is 3, expected 0 to 2");
    }
}

#[test]
fn a_total_that_could_overflow_is_refused() {
    let network = problem(100_000, &ring(100_000, MAX_FARE), &[(0, 0)]).network().clone();
    let crowd = |count| Problem::new(network.clone(), vec![Traveller::new(0, 0); count]).err();
    assert_eq!(crowd(92_233), None);
    assert_eq!(crowd(92_234), Some(Error::TotalTooLarge { travellers: 92_234 }));
}

#[test]
fn the_most_countries_with_five_flights_are_solved() {
    let last = MAX_COUNTRIES - 1;
    let flights = [(0, last, 5), (last, 7, 6), (7, 0, 7), (last, last, 0), (9, 0, 1)];
    let sparse = problem(MAX_COUNTRIES, &flights, &[(0, 1), (7, 1000)]);
    for solver in Solver::ALL {
        assert_eq!(solver.solve(&sparse).unwrap().map(|m| (m.place, m.total)), Some((last, 11)));
    }
}

#[test]
fn totals_far_past_32_bits_are_exact() {
    let dear = problem(300, &ring(300, MAX_FARE), &[(0, 2), (0, 0), (150, 7)]);
    for solver in Solver::ALL {
        let meeting = solver.solve(&dear).unwrap().unwrap();
        assert_eq!((meeting.total, meeting.max), (891_000_000_000, 300_000_000_000));
    }
}

#[test]
fn a_job_past_the_memory_limit_is_refused_before_any_search() {
    let large = problem(600_000, &ring(600_000, 1), &[(0, 0), (1, 1000)]);
    let needs = |solver: Solver, problem: &Problem| match solver.solve(problem) {
        Err(Error::MemoryLimit { bytes }) => bytes / 600_000,
        other => panic!("{solver} gave {other:?}"),
    };
    assert_eq!(needs(Solver::Reference, &large), 3 * 8 * 1001);
    assert_eq!(needs(Solver::Dijkstra, &large), 20 * 1001);
    assert_eq!(needs(Solver::Fast, &large), 2 * 8 * 1004);
    assert_eq!(needs(Solver::Fast, &large.clone().with_max_stops(Some(1))), 4 * 8 * 1004);
    assert_eq!(
        Solver::Fast.solve(&large).unwrap_err().to_string(),
        "this job needs 9192 MiB for its labels, over the limit of 8192 MiB; \
         use fewer free flights or a smaller network"
    );
}

#[test]
fn only_what_the_travellers_can_reach_counts_towards_the_memory_limit() {
    let mut flights = ring(600_000, 1);
    flights.extend([(600_000, 600_001, 5), (600_001, 600_000, 7), (3, 600_000, 1)]);
    let island = problem(600_002, &flights, &[(600_000, 1000), (600_000, 0)]);
    assert_eq!(
        kticket::fast::solve(&island).unwrap().map(|m| (m.place, m.total)),
        Some((600_001, 12))
    );
    assert_comparisons(&island, [Comparison::new(Solver::Fast, Question::Itineraries(3))]);

    // The second traveller reaches too much, but could never get home from the island.
    let apart = problem(600_002, &flights, &[(600_000, 1000), (3, 0)]);
    assert_eq!(kticket::fast::solve(&apart), Ok(None));
    assert_eq!(kticket::fast::meetings(&apart), Ok(Vec::new()));
    assert_eq!(
        kticket::itinerary::trips(&apart, 600_001),
        Err(Error::NoRoundTrip { place: 600_001 })
    );
}

#[test]
fn waits_and_homes_name_what_is_out_of_range() {
    let valid = problem(3, &[], &[(0, 0)]);
    let waits = valid.network().clone().with_waits([kticket::Wait::new(0, 3)]);
    assert_eq!(waits.unwrap_err().to_string(), "an end of a wait is 3, expected 0 to 2");
    let refusal = |index, ends: &[u32]| {
        valid.clone().with_homes(index, [0], ends.to_vec()).unwrap_err().to_string()
    };
    assert_eq!(refusal(1, &[0]), "a traveller's index is 1, expected 0 to 0");
    assert_eq!(refusal(0, &[3]), "a place is 3, expected 0 to 2");
    assert_eq!(refusal(0, &[]), "number of homes is 0, expected 1 to 3");
}
