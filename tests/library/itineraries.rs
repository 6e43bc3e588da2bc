//! Itineraries can be flown, cost what was promised, and have the fewest flights.

use kticket::fast::Options;
use kticket::generate::{Recipe, Shape};
use kticket::itinerary::Routes;
use kticket::{Error, fast, itinerary};
use pretty_assertions::assert_eq;

use crate::check::{itineraries_replay, itineraries_replay_by, same};
use crate::oracle;
use crate::property::{Case, holds, holds_for};
use crate::support::problem;

#[test]
fn every_itinerary_replays_against_the_input() {
    holds(1500, 80, |Case(ref problem)| {
        itineraries_replay(problem, 1)?;
        itineraries_replay(problem, usize::MAX)
    });
}

#[test]
fn itineraries_on_large_networks_replay() {
    for &shape in Shape::ALL {
        let instance = Recipe::new(2).with_shape(shape).with_flights(20_000).build().unwrap();
        holds_for(instance.problem(), |problem| itineraries_replay(problem, 2));
    }
}

#[test]
fn of_equally_cheap_trips_one_with_the_fewest_flights_is_chosen() {
    holds(1500, 40, |Case(ref problem)| {
        // The second has room for so few steps that it halves routes.
        let paths = [Options::default(), Options::every_path()[0]];
        for (meeting, path) in
            fast::rank(problem, 3).unwrap().iter().zip(paths.iter().rev().cycle())
        {
            itineraries_replay_by(problem, 1, path).map_err(|why| why.to_string())?;
            let trips = Routes::new(problem, &[meeting.place], path).unwrap().trips(0).unwrap();
            for (traveller, trip) in trips.iter().enumerate() {
                let found = Some((trip.cost, trip.outbound.len() + trip.inbound.len()));
                same(
                    "cost and flights",
                    found,
                    oracle::round_trip(problem, traveller, meeting.place),
                )?;
            }
        }
        Ok(())
    });
}

/// Each shortcut saves a flight and costs more, so the limit binds in every layer. Short routes are
/// walked, and long ones halved.
#[test]
fn long_routes_under_a_limit_are_cheapest_and_shortest_down_every_path() {
    for (countries, k, stops) in [(30, 0, 7), (30, 2, 8), (90, 9, 20), (90, 17, 25), (400, 5, 90)] {
        let recipe = Recipe::new(3).with_shape(Shape::AntiBellmanFord).with_countries(countries);
        let instance = recipe.with_free_flights(k).build().unwrap();
        let limited = instance.problem().clone().with_max_stops(Some(stops));
        holds_for(&limited, |problem| {
            let place = fast::solve(problem).unwrap().ok_or("no meeting")?.place;
            let shortest = oracle::round_trip(problem, 0, place);
            Options::every_path().iter().try_for_each(|path| {
                itineraries_replay_by(problem, 2, path).map_err(|why| why.to_string())?;
                let trip = &Routes::new(problem, &[place], path).unwrap().trips(0).unwrap()[0];
                same(
                    "the trip",
                    Some((trip.cost, trip.outbound.len() + trip.inbound.len())),
                    shortest,
                )
            })
        });
    }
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
