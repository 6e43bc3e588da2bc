//! Fixed cases on both sides of each threshold at which the fast solver changes its method.
//!
//! The comments use these terms, which [`kticket::fast`] explains in full:
//!
//! - `k` is the number of free flights that a traveller has.
//! - A country's *label* holds its k + 1 costs, one for each number of free flights. Each cost is a
//!   *lane*. A *narrow* lane has 32 bits, and a *wide* lane has 64.
//! - A *saving* is the amount by which free flights lower a cost. A label may store one price and
//!   16-bit savings instead of whole costs.
//! - To *scan* a country is to relax every flight that leaves it.
//! - An *exact pass* is one run of Dijkstra's loop, with the heap ordered by one lane.

use kticket::generate::{Recipe, Shape};
use kticket::limits::{MAX_FARE, MAX_FREE_FLIGHTS};
use kticket::testing::{Comparison, assert_comparisons, assert_solvers_agree};
use kticket::{Flight, Problem, Traveller, fast};

use crate::support::{place_and_total, problem, ring};

/// The highest saving that a label of 16-bit savings may hold.
const MAX_15_BITS: u32 = 32_767;
/// The highest number that fits in 16 bits. A saving above it would wrap around.
const MAX_16_BITS: u32 = 65_535;

/// As k rises, labels grow four lanes at a time. A label of over 16 lanes is searched 16 lanes at a
/// time.
#[test]
fn each_k_at_which_the_label_changes() {
    for k in (0..=17).chain([23, 24, 31, 32, 33]) {
        for shape in [Shape::Line, Shape::Ring, Shape::AntiOrder, Shape::AntiBellmanFord] {
            for max_cost in [1000, MAX_FARE] {
                let recipe = Recipe::new(k.into())
                    .with_shape(shape)
                    .with_free_flights(k)
                    .with_flights(2 * k + 24)
                    .with_max_cost(max_cost);
                let problem = recipe.build().unwrap().into_problem();
                assert_solvers_agree(&problem);
                assert_solvers_agree(&problem.with_max_stops(Some(k + 7)));
            }
        }
    }
}

/// A scan copies a country's flights to a list in groups of eight. A country with 16 flights or
/// more is a hub, whose flights are instead relaxed in batches of up to 256.
#[test]
fn each_number_of_flights_at_which_a_scan_changes() {
    let flight = |from: u32, to: u32| Flight::new(from, to, 1 + (from * 37 + to * 101) % 53);
    let travellers = [Traveller::new(0, 0), Traveller::new(1, 1), Traveller::new(2, 17)];
    for spokes in [7, 8, 9, 15, 16, 17, 255, 256, 257, 513] {
        // Country 0 is a hub. Each spoke has few flights, so many spokes are scanned together.
        let mut flights = Vec::new();
        for spoke in 1..=spokes {
            for step in 1..=spoke % 16 {
                flights.push(flight(spoke, 1 + (spoke + step) % spokes));
            }
            flights.push(flight(0, spoke));
            flights.push(flight(spoke, 0));
        }
        assert_solvers_agree(&problem(spokes + 1, &flights, &travellers));
    }
}

#[test]
fn the_largest_k_leaves_three_flights_of_a_long_ring_to_pay() {
    let countries = 1003;
    let flight_from = |from: u32| Flight::new(from, (from + 1) % countries, 1 + from % 7);
    let flights: Vec<Flight> = (0..countries).rev().map(flight_from).collect();
    let ring = problem(countries, &flights, &[Traveller::new(0, MAX_FREE_FLIGHTS)]);
    // The traveller pays for only the three cheapest flights, each of which costs 1.
    assert_eq!(fast::solve(&ring).unwrap().map(place_and_total), Some((1, 3)));
}

#[test]
fn the_largest_k_on_a_small_grid() {
    let recipe = Recipe::new(1).with_shape(Shape::Grid).with_flights(30);
    let instance = recipe.with_free_flights(MAX_FREE_FLIGHTS).build().unwrap();
    assert_solvers_agree(instance.problem());
}

/// With 8 to 13 free flights, a label holds savings of up to 2^15 - 1. A line of equal fares saves
/// as much as any network can: k times the fare.
#[test]
fn each_fare_at_which_savings_no_longer_fit() {
    for k in 7..=14 {
        let travellers = [Traveller::new(0, k), Traveller::new(1, 8)];
        for fare in [MAX_15_BITS / k, MAX_15_BITS / k + 1, MAX_16_BITS / k, MAX_16_BITS / k + 1] {
            let mut line = Vec::new();
            for country in 0..k + 2 {
                line.push(Flight::new(country, country + 1, fare));
                line.push(Flight::new(country + 1, country, fare - country % 2));
            }
            let mut with_shortcuts = line.clone();
            with_shortcuts.push(Flight::new(0, k + 1, 0));
            with_shortcuts.push(Flight::new(k + 2, 1, fare));

            assert_solvers_agree(&problem(k + 3, &with_shortcuts, &travellers));
            assert_solvers_agree(&problem(k + 3, &line, &travellers));
        }
    }
}

/// The route out saves k times the fare. The flight back costs nothing, so it has no saving that
/// could hide an overflow in the route out. A direct flight out that costs nothing is then added,
/// so that the solver has to compare the two routes.
#[test]
fn each_fare_at_which_the_savings_of_one_way_no_longer_fit() {
    for k in 8..=14 {
        let travellers = [Traveller::new(0, k)];
        for fare in [MAX_15_BITS / k, MAX_15_BITS / k + 1, MAX_16_BITS / k + 1] {
            for length in [k, k + 1] {
                let mut flights: Vec<Flight> =
                    (0..length).map(|from| Flight::new(from, from + 1, fare)).collect();
                flights.push(Flight::new(length, 0, 0));
                assert_solvers_agree(&problem(length + 1, &flights, &travellers));

                flights.push(Flight::new(0, length, 0));
                assert_solvers_agree(&problem(length + 1, &flights, &travellers));

                flights.reverse();
                assert_solvers_agree(&problem(length + 1, &flights, &travellers));
            }
        }
    }
}

/// Returns a ring of `length` countries, each of which also has flights back to the
/// `backward_flights` countries before it. Halfway round, a fork leads to one more country.
fn forked_ring(length: u32, backward_flights: u32) -> Problem {
    let mut flights = Vec::new();
    for country in 0..length {
        for step in 1..=backward_flights {
            flights.push(Flight::new(country, country.saturating_sub(step), 3));
        }
        flights.push(Flight::new(country, (country + 1) % length, 1 + country % 5));
    }
    flights.push(Flight::new(length / 2, length, 2));
    flights.push(Flight::new(length, 0, 900));

    let travellers = [Traveller::new(0, 0), Traveller::new(1, 9), Traveller::new(2, 3)];
    problem(length + 1, &flights, &travellers)
}

/// The search follows a chain of countries without using its heap. It stops at a country with over
/// two flights, at a fork, or when the table of labels has no spare row for the next country.
#[test]
fn chains_that_fork_or_end_or_fill_the_label_table() {
    assert_solvers_agree(&forked_ring(3, 0));
    assert_solvers_agree(&forked_ring(63, 1));
    assert_solvers_agree(&forked_ring(64, 2));
    for backward_flights in 0..=2 {
        assert_solvers_agree(&forked_ring(300, backward_flights));
    }
}

/// Checks that the solver does not skip the exact pass for lane k.
///
/// The network has a line of 60 countries, called stops. With all k free flights, the cheapest
/// route to each stop is along that line. With fewer, the later stops are cheaper, so a pass for a
/// lower lane scans the line backwards, and extends the cheapest route by only one stop.
#[test]
fn each_last_lane_needs_an_exact_pass_of_its_own() {
    for k in [1, 2, 4, 8, 13, 15, 16, 31] {
        let mut flights: Vec<Flight> = (1..k).map(|to| Flight::new(to - 1, to, 2500)).collect();
        for index in 0..60 {
            let approach = k + 2 * index;
            let stop = approach + 1;
            let next_stop = stop + 2;
            flights.push(Flight::new(k - 1, approach, 10 * index));
            flights.push(Flight::new(approach, stop, 2400 - 20 * index));
            flights.push(Flight::new(stop, next_stop, 1));
            flights.push(Flight::new(stop, 0, 0));
        }
        assert_solvers_agree(&problem(k + 122, &flights, &[Traveller::new(0, k)]));
    }
}

/// Narrow lanes hold costs below 2^31 - 2^15. A higher cost must not wrap around: the solver has to
/// change to wide lanes.
#[test]
fn each_cost_at_which_lanes_widen() {
    let boundaries: [u64; 4] = [(1 << 31) - (1 << 15), 1 << 31, 3_000_000_000, 1 << 32];
    for boundary in boundaries {
        for cost in boundary - 3..boundary + 2 {
            assert_agree_on_a_line_that_costs(cost);
        }
    }
}

/// Compares the solvers on a two-way line whose far end costs exactly `cost` to reach.
fn assert_agree_on_a_line_that_costs(cost: u64) {
    let max_fare = u64::from(MAX_FARE);
    let mut fares = vec![MAX_FARE; (cost / max_fare) as usize];
    fares.push((cost % max_fare) as u32);
    let far_end = fares.len() as u32;

    let mut flights = Vec::new();
    for (country, fare) in (0..far_end).zip(fares) {
        flights.push(Flight::new(country, country + 1, fare));
        flights.push(Flight::new(country + 1, country, fare));
    }
    // The solver ignores a limit on stopovers that allows a route through every country. Two dead
    // ends add enough countries for the limits below to be enforced.
    flights.push(Flight::new(0, far_end + 1, 1));
    flights.push(Flight::new(0, far_end + 2, 1));
    let countries = far_end + 3;

    for k in [0, 1, 8, 16] {
        let line = problem(countries, &flights, &[Traveller::new(0, k), Traveller::new(0, 0)]);
        assert_solvers_agree(&line.clone().with_only([far_end]).unwrap());
        for max_stops in [None, Some(far_end - 1), Some(far_end)] {
            assert_solvers_agree(&line.clone().with_max_stops(max_stops));
        }
    }

    let alone = problem(countries, &flights, &[Traveller::new(0, 0)]);
    let meetings = fast::meetings(&alone).unwrap();
    assert_eq!(meetings.last().unwrap().total, 2 * cost);
}

#[test]
fn each_limit_on_stopovers_around_the_longest_route() {
    let unlimited = problem(6, &ring(6, 1), &[Traveller::new(0, 1)]);
    let count_meetings = |max_stops| {
        let limited = unlimited.clone().with_max_stops(Some(max_stops));
        assert_solvers_agree(&limited);
        fast::meetings(&limited).unwrap().len()
    };
    assert_eq!([0, 1, 2, 3, 4, 5, u32::MAX].map(count_meetings), [0, 0, 1, 3, 5, 5, 5]);
}

/// The limit of three stopovers allows four flights, and the search adds one flight in each round.
/// It first reaches country 3 at a cost that narrow lanes cannot hold. The last round finds a cheap
/// route there, but that route uses all four flights, so only the expensive one reaches country 7.
#[test]
fn an_expensive_short_route_is_the_only_way_on_within_the_limit() {
    let flights = [
        // The expensive route to country 3 has three flights.
        Flight::new(0, 1, MAX_FARE),
        Flight::new(1, 2, MAX_FARE),
        Flight::new(2, 3, MAX_FARE),
        // The cheap route to country 3 has four flights.
        Flight::new(0, 4, 1),
        Flight::new(4, 5, 1),
        Flight::new(5, 6, 1),
        Flight::new(6, 3, 1),
        // Country 7 lies on the way home.
        Flight::new(3, 7, 1),
        Flight::new(7, 0, 1),
    ];
    let problem = problem(8, &flights, &[Traveller::new(0, 0)]).with_max_stops(Some(3));
    assert_comparisons(&problem, Comparison::all());

    let best = fast::solve(&problem.with_only([7]).unwrap()).unwrap();
    assert_eq!(best.map(|meeting| meeting.total), Some(3_000_000_002));
}
