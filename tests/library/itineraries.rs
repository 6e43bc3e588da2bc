//! Itineraries can be flown, cost what was promised, and have the fewest flights.

use kticket::fast::{Configuration, Options};
use kticket::generate::{Recipe, Shape};
use kticket::itinerary::Routes;
use kticket::testing::{Comparison, Question, assert_comparisons, random_problems};
use kticket::{Answer, Approach, Error, Problem, Solver, fast, itinerary};
use pretty_assertions::assert_eq;

use crate::oracle;
use crate::support::{Verdict, holds, problem, same};

/// Proves the best `top` meetings, and replays their itineraries.
fn replay(top: usize) -> Comparison {
    Comparison::new(Solver::Fast, Question::Itineraries(top))
}

/// Checks that the trips to the best `top` places cost the oracle's price, in as few flights.
fn trips_are_the_oracles(problem: &Problem, top: usize, options: &Options) -> Verdict {
    for meeting in fast::rank(problem, top).unwrap() {
        let trips = Routes::new(problem, &[meeting.place], options).unwrap().trips(0).unwrap();
        for (traveller, trip) in trips.iter().enumerate() {
            let found = Some((trip.cost, trip.outbound.len() + trip.inbound.len()));
            let expected = oracle::round_trip(problem, traveller, meeting.place);
            same("cost and flights", found, expected)?;
        }
    }
    Ok(())
}

#[test]
fn every_itinerary_replays_against_the_input() {
    for problem in random_problems(80).take(1500) {
        assert_comparisons(&problem, [replay(1), replay(usize::MAX)]);
    }
}

#[test]
fn itineraries_on_large_networks_replay() {
    for &shape in Shape::ALL {
        let instance = Recipe::new(2).with_shape(shape).with_flights(20_000).build().unwrap();
        assert_comparisons(instance.problem(), [replay(2)]);
    }
}

#[test]
fn of_equally_cheap_trips_one_with_the_fewest_flights_is_chosen() {
    // This configuration has room for so few steps that it halves routes.
    let halving = Configuration::named("early stop").unwrap().options();
    holds(1500, 40, |problem| {
        trips_are_the_oracles(problem, 2, &halving)?;
        trips_are_the_oracles(problem, 2, &Options::default())
    });
}

/// Each shortcut saves a flight and costs more, so the limit binds in every layer. Short routes are
/// walked, and long ones halved.
#[test]
fn long_routes_under_a_limit_are_cheapest_and_shortest_in_every_configuration() {
    for (countries, k, stops) in [(30, 0, 7), (30, 2, 8), (90, 9, 20), (90, 17, 25), (400, 5, 90)] {
        let recipe = Recipe::new(3).with_shape(Shape::AntiBellmanFord).with_countries(countries);
        let instance = recipe.with_free_flights(k).build().unwrap();
        let limited = instance.into_problem().with_max_stops(Some(stops));
        let place = fast::solve(&limited).unwrap().expect("there is a meeting").place;
        let shortest = oracle::round_trip(&limited, 0, place);
        for configuration in Configuration::all() {
            let comparison = Comparison::of_fast(configuration, Question::Itineraries(2));
            assert_comparisons(&limited, [comparison]);
            let routes = Routes::new(&limited, &[place], &configuration.options()).unwrap();
            let trip = &routes.trips(0).unwrap()[0];
            let found = Some((trip.cost, trip.outbound.len() + trip.inbound.len()));
            assert_eq!(found, shortest, "in configuration {configuration:?}");
        }
    }
}

/// Programs may rely on which of several equally good trips they get. This checksum is that of the
/// trips of commit 84f40e9, on problems with many ties.
#[test]
fn ties_between_trips_are_broken_as_they_always_were() {
    let mut checksum: u64 = 0;
    for seed in 0..1000 {
        let recipe = Recipe::new(seed).with_flights(60).with_min_cost(0).with_max_cost(3);
        let problem = recipe.build_problem_with_waits().unwrap();
        let answer =
            Answer::new(problem, 2, &Approach::default().with_trips_expected(true)).unwrap();
        for trip in [0, 1].into_iter().flat_map(|rank| answer.trips(rank).unwrap()) {
            for leg in trip.outbound.iter().chain(&trip.inbound) {
                for number in [leg.from, leg.to, leg.fare, leg.free.into()] {
                    checksum = checksum.wrapping_mul(31).wrapping_add(number.into());
                }
            }
        }
    }
    assert_eq!(checksum, 13_952_941_544_256_265_763);
}

#[test]
fn a_free_flight_is_not_spent_on_a_fare_of_zero() {
    let trips = itinerary::trips(&problem(2, &[(0, 1, 0), (1, 0, 4)], &[(0, 2)]), 1).unwrap();
    assert_eq!((trips[0].outbound[0].free, trips[0].inbound[0].free), (false, true));
}

#[test]
fn a_place_without_a_round_trip_is_an_error() {
    let one_way = problem(4, &[(0, 1, 0), (2, 0, 0)], &[(0, 1)]);
    for place in [1, 2, 3, 4, 99] {
        for max_stops in [None, Some(0)] {
            let trips = itinerary::trips(&one_way.clone().with_max_stops(max_stops), place);
            assert_eq!(trips, Err(Error::NoRoundTrip { place }));
        }
    }
}

#[test]
fn a_free_flight_shows_the_cheapest_of_its_repeats() {
    for [first, second] in [[70, 90], [90, 70]] {
        let repeated = problem(2, &[(0, 1, first), (0, 1, second), (1, 0, 20)], &[(0, 1)]);
        let out = itinerary::trips(&repeated, 1).unwrap()[0].outbound[0];
        assert_eq!((out.fare, out.free), (70, true));
    }
}

/// The only way there within the limit costs the most that so many flights can.
#[test]
fn a_route_of_the_dearest_flights_alone_is_found_under_a_limit() {
    let dear = [(0, 1, 9), (1, 2, 9), (2, 3, 9), (3, 0, 1)];
    let cheap = [(0, 4, 1), (4, 5, 1), (5, 6, 1), (6, 3, 1)];
    let problem = problem(7, &[dear, cheap].concat(), &[(0, 0)]).with_max_stops(Some(2));
    for path in Options::every_path() {
        assert_eq!(Routes::new(&problem, &[3], &path).unwrap().costs(0), [3 * 9 + 1]);
    }
}
