//! Tests that itineraries can be flown, cost what was promised, and have the fewest flights.

use kticket::fast::{Configuration, Options};
use kticket::generate::{Recipe, Shape};
use kticket::itinerary::{Routes, Trip};
use kticket::testing::{Comparison, Question, assert_comparisons, random_problems};
use kticket::{Answer, Approach, Error, Flight, Problem, Solver, Traveller, fast, itinerary};
use pretty_assertions::assert_eq;

use crate::oracle::{self, TripSize};
use crate::support::{Verdict, assert_holds_at_random, check_equal, problem};

/// Returns a comparison that proves the best `top` meetings, and replays their itineraries.
fn replay_best(top: usize) -> Comparison {
    Comparison::new(Solver::Fast, Question::Itineraries(top))
}

/// Returns each traveller's round trip to `place`.
fn trips_to(place: u32, problem: &Problem, options: &Options) -> Vec<Trip> {
    Routes::new(problem, &[place], options).unwrap().trips(0).unwrap()
}

fn size_of_trip(trip: &Trip) -> TripSize {
    TripSize { cost: trip.cost, flights: trip.outbound.len() + trip.inbound.len() }
}

/// Checks that each trip to the best two places has the oracle's cost and number of flights.
fn trips_match_the_oracle(problem: &Problem, options: &Options) -> Verdict {
    for meeting in fast::rank(problem, 2).unwrap() {
        for (traveller, trip) in trips_to(meeting.place, problem, options).iter().enumerate() {
            let expected = oracle::round_trip(problem, traveller, meeting.place);
            check_equal("cost and flights", Some(size_of_trip(trip)), expected)?;
        }
    }
    Ok(())
}

#[test]
fn every_itinerary_replays_against_the_input() {
    for problem in random_problems(80).take(1500) {
        assert_comparisons(&problem, [replay_best(1), replay_best(usize::MAX)]);
    }
}

#[test]
fn itineraries_on_large_networks_replay() {
    for &shape in Shape::ALL {
        let instance = Recipe::new(2).with_shape(shape).with_flights(20_000).build().unwrap();
        assert_comparisons(instance.problem(), [replay_best(2)]);
    }
}

#[test]
fn of_equally_cheap_trips_one_with_the_fewest_flights_is_chosen() {
    // This configuration gives the search for routes very little memory. When that runs out under a
    // limit on stopovers, `itinerary/halving.rs` finds a route's middle, and then each half.
    let halving = Configuration::named("early stop").unwrap().options();
    assert_holds_at_random(1500, 40, |problem| {
        trips_match_the_oracle(problem, &halving)?;
        trips_match_the_oracle(problem, &Options::default())
    });
}

/// In this shape of network, each shortcut saves a flight and costs more, so the limit on stopovers
/// matters for every number of free flights. The cases include short routes, which are searched for
/// directly, and long routes, which `itinerary/halving.rs` splits in half first.
#[test]
fn long_routes_under_a_limit_are_cheapest_and_shortest_in_every_configuration() {
    struct Case {
        countries: u32,
        free_flights: u32,
        max_stops: u32,
    }
    let cases = [
        Case { countries: 30, free_flights: 0, max_stops: 7 },
        Case { countries: 30, free_flights: 2, max_stops: 8 },
        Case { countries: 90, free_flights: 9, max_stops: 20 },
        Case { countries: 90, free_flights: 17, max_stops: 25 },
        Case { countries: 400, free_flights: 5, max_stops: 90 },
    ];
    for case in cases {
        let recipe = Recipe::new(3)
            .with_shape(Shape::AntiBellmanFord)
            .with_countries(case.countries)
            .with_free_flights(case.free_flights);
        let limited = recipe.build().unwrap().into_problem().with_max_stops(Some(case.max_stops));
        let place = fast::solve(&limited).unwrap().expect("there is a meeting").place;
        let expected = oracle::round_trip(&limited, 0, place);

        for configuration in Configuration::all() {
            let comparison = Comparison::of_fast(configuration, Question::Itineraries(2));
            assert_comparisons(&limited, [comparison]);

            let trips = trips_to(place, &limited, &configuration.options());
            let found = Some(size_of_trip(&trips[0]));
            assert_eq!(found, expected, "in configuration {configuration:?}");
        }
    }
}

/// Programs may rely on which of several equally good trips they get. This test draws problems with
/// fares of 0 to 3, which have many ties. The expected checksum is that of the trips that commit
/// 84f40e9 gave for them.
#[test]
fn ties_between_trips_are_broken_as_they_always_were() {
    let approach = Approach::default().with_trips_expected(true);
    let mut checksum = 0;
    for seed in 0..1000 {
        let recipe = Recipe::new(seed).with_flights(60).with_min_cost(0).with_max_cost(3);
        let problem = recipe.build_problem_with_waits().unwrap();
        let answer = Answer::new(problem, 2, &approach).unwrap();
        for rank in 0..2 {
            for trip in answer.trips(rank).unwrap() {
                checksum = add_to_checksum(checksum, &trip);
            }
        }
    }
    assert_eq!(checksum, 13_952_941_544_256_265_763);
}

fn add_to_checksum(mut checksum: u64, trip: &Trip) -> u64 {
    for leg in trip.outbound.iter().chain(&trip.inbound) {
        for number in [leg.from, leg.to, leg.fare, leg.free.into()] {
            checksum = checksum.wrapping_mul(31).wrapping_add(number.into());
        }
    }
    checksum
}

#[test]
fn a_free_flight_is_not_spent_on_a_fare_of_zero() {
    let flights = [Flight::new(0, 1, 0), Flight::new(1, 0, 4)];
    let trips = itinerary::trips(&problem(2, &flights, &[Traveller::new(0, 2)]), 1).unwrap();
    assert!(!trips[0].outbound[0].free);
    assert!(trips[0].inbound[0].free);
}

#[test]
fn a_place_without_a_round_trip_is_an_error() {
    let flights = [Flight::new(0, 1, 0), Flight::new(2, 0, 0)];
    let one_way = problem(4, &flights, &[Traveller::new(0, 1)]);
    for place in [1, 2, 3, 4, 99] {
        for max_stops in [None, Some(0)] {
            let trips = itinerary::trips(&one_way.clone().with_max_stops(max_stops), place);
            assert_eq!(trips, Err(Error::NoRoundTrip { place }));
        }
    }
}

#[test]
fn a_free_flight_shows_the_cheapest_of_its_parallel_flights() {
    let cheap = Flight::new(0, 1, 70);
    let expensive = Flight::new(0, 1, 90);
    let back = Flight::new(1, 0, 20);
    for flights in [[cheap, expensive, back], [expensive, cheap, back]] {
        let trips = itinerary::trips(&problem(2, &flights, &[Traveller::new(0, 1)]), 1).unwrap();
        let out = trips[0].outbound[0];
        assert_eq!(out.fare, 70);
        assert!(out.free);
    }
}

/// The only route to country 3 within the limit costs the most that three flights can cost.
#[test]
fn a_route_of_only_the_most_expensive_flights_is_found_under_a_limit() {
    let flights = [
        // The expensive route has three flights, and one more leads home.
        Flight::new(0, 1, 9),
        Flight::new(1, 2, 9),
        Flight::new(2, 3, 9),
        Flight::new(3, 0, 1),
        // The cheap route has one flight too many.
        Flight::new(0, 4, 1),
        Flight::new(4, 5, 1),
        Flight::new(5, 6, 1),
        Flight::new(6, 3, 1),
    ];
    let problem = problem(7, &flights, &[Traveller::new(0, 0)]).with_max_stops(Some(2));
    for options in Options::every_path() {
        let routes = Routes::new(&problem, &[3], &options).unwrap();
        assert_eq!(routes.costs(0), [3 * 9 + 1]);
    }
}
