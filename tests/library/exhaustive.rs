//! Compares every solver with the independent search in `oracle.rs`, on every tiny network and on
//! small random problems.

use kticket::testing::assert_holds;
use kticket::{Flight, Objective, Problem, Solver, Traveller};

use crate::oracle::{self, MeetingCosts};
use crate::support::{Verdict, assert_holds_at_random, check_equal, problem};

/// The number of places that each solver is asked to rank.
const TOP: usize = 9;

/// Checks that each solver gives the oracle's meetings, its ranking and its winner.
fn solvers_match_the_oracle(problem: &Problem) -> Verdict {
    let expected = oracle::meetings(problem);
    let best_places = best_places(&expected, problem.objective());
    for solver in Solver::ALL {
        let meetings = solver.meetings(problem).unwrap();
        let found: Vec<_> = meetings.into_iter().map(MeetingCosts::from).collect();
        check_equal(&format!("meetings by {solver}"), &found, &expected)?;

        let ranking = solver.rank(problem, TOP).unwrap();
        let ranked_places: Vec<_> = ranking.iter().map(|meeting| meeting.place).collect();
        check_equal(&format!("the ranking by {solver}"), &ranked_places, &best_places)?;

        let winner = solver.solve(problem).unwrap().map(|meeting| meeting.place);
        check_equal(&format!("the winner by {solver}"), winner, best_places.first().copied())?;
    }
    Ok(())
}

/// Returns the places of the [`TOP`] best meetings, best first.
///
/// `meetings` must be sorted by place, so that the lower place wins a tie.
fn best_places(meetings: &[MeetingCosts], objective: Objective) -> Vec<u32> {
    // The sorts are stable, so the last sort is by the most important key.
    let mut ranking = meetings.to_vec();
    ranking.sort_by_key(|meeting| meeting.total);
    if objective == Objective::Max {
        ranking.sort_by_key(|meeting| meeting.max);
    }
    ranking.iter().take(TOP).map(|meeting| meeting.place).collect()
}

/// Returns the flights of every network in which each ordered pair of countries has either no
/// flight, or one flight at one of the fares that `fares_between` gives for the pair.
fn all_networks(countries: u32, fares_between: impl Fn(u32, u32) -> Vec<u32>) -> Vec<Vec<Flight>> {
    let mut networks = vec![Vec::new()];
    for from in 0..countries {
        for to in (0..countries).filter(|&to| to != from) {
            let without_flight = std::mem::take(&mut networks);
            for fare in fares_between(from, to) {
                for mut flights in without_flight.iter().cloned() {
                    flights.push(Flight::new(from, to, fare));
                    networks.push(flights);
                }
            }
            networks.extend(without_flight);
        }
    }
    networks
}

#[test]
fn every_network_of_three_countries() {
    let networks = all_networks(3, |_, _| vec![0, 1, 3]);
    assert_eq!(networks.len(), 4096);
    for flights in networks {
        for free_flights in 0..=3 {
            let pair = [Traveller::new(0, free_flights), Traveller::new(1, free_flights)];
            assert_holds(&problem(3, &flights, &pair), solvers_match_the_oracle);
        }
    }
}

#[test]
fn every_network_of_four_countries() {
    let networks = all_networks(4, |from, to| vec![1 + (3 * from + 2 * to) % 5]);
    assert_eq!(networks.len(), 4096);
    for flights in networks {
        for free_flights in 0..=3 {
            let pair = [Traveller::new(1, free_flights), Traveller::new(2, free_flights)];
            assert_holds(&problem(4, &flights, &pair), solvers_match_the_oracle);
        }
        for max_stops in 0..=2 {
            let trio = [Traveller::new(0, 0), Traveller::new(3, 2), Traveller::new(3, 1)];
            let unlimited = problem(4, &flights, &trio).with_homes_allowed(true);
            assert_holds(&unlimited.with_max_stops(Some(max_stops)), solvers_match_the_oracle);
        }
    }
}

#[test]
fn random_problems_with_every_option() {
    let cases = 1500;
    let max_flights = 30;
    assert_holds_at_random(cases, max_flights, solvers_match_the_oracle);
}
