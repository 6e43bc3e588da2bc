//! Fixed cases on both sides of each threshold at which the fast solver changes its ways.

use kticket::fast;
use kticket::generate::{Recipe, Shape};
use kticket::limits::{MAX_FARE, MAX_FREE_FLIGHTS};
use kticket::testing::{Comparison, assert_comparisons, assert_solvers_agree};

use crate::support::problem;

/// Labels grow four lanes at a time, and one of over 16 is searched in bands.
#[test]
fn each_ticket_at_which_the_label_changes() {
    for k in (0..=17).chain([23, 24, 31, 32, 33]) {
        for shape in [Shape::Line, Shape::Ring, Shape::AntiOrder, Shape::AntiBellmanFord] {
            let recipe = Recipe::new(k.into()).with_shape(shape).with_free_flights(k);
            for max_cost in [1000, MAX_FARE] {
                let recipe = recipe.with_flights(2 * k + 24).with_max_cost(max_cost);
                let problem = recipe.build().unwrap().into_problem();
                assert_solvers_agree(&problem);
                assert_solvers_agree(&problem.with_max_stops(Some(k + 7)));
            }
        }
    }
}

/// Flights are listed eight at a time, and a hub's are relaxed in runs of 256.
#[test]
fn each_number_of_flights_at_which_a_scan_changes() {
    for spokes in [7, 8, 9, 15, 16, 17, 255, 256, 257, 513] {
        let fare = |from: u32, to: u32| 1 + (from * 37 + to * 101) % 53;
        // Country 0 is a hub. Each spoke has few flights, so many of them are scanned together.
        let pairs = (1..=spokes).flat_map(|spoke| {
            let next = (1..=spoke % 16).map(move |step| (spoke, 1 + (spoke + step) % spokes));
            next.chain([(0, spoke), (spoke, 0)])
        });
        let flights: Vec<_> = pairs.map(|(from, to)| (from, to, fare(from, to))).collect();
        assert_solvers_agree(&problem(spokes + 1, &flights, &[(0, 0), (1, 1), (2, 17)]));
    }
}

#[test]
fn the_largest_ticket() {
    let mut flights: Vec<_> = (0..1003).map(|u| (u, (u + 1) % 1003, 1 + u % 7)).collect();
    flights.reverse();
    let ring = problem(1003, &flights, &[(0, MAX_FREE_FLIGHTS)]);
    // Only the three cheapest flights of the ring are paid for.
    assert_eq!(fast::solve(&ring).unwrap().map(|m| (m.place, m.total)), Some((1, 3)));

    let recipe = Recipe::new(1).with_shape(Shape::Grid).with_flights(30);
    assert_solvers_agree(recipe.with_free_flights(MAX_FREE_FLIGHTS).build().unwrap().problem());
}

/// With 8 to 13 free flights, a label holds savings of up to 2^15 - 1. These lines save the most.
#[test]
fn each_fare_at_which_savings_no_longer_fit() {
    for k in 7..=14 {
        for fare in [32_767, 65_535].into_iter().flat_map(|most| [most / k, most / k + 1]) {
            let line = (0..k + 2).flat_map(|u| [(u, u + 1, fare), (u + 1, u, fare - u % 2)]);
            let flights: Vec<_> = line.chain([(0, k + 1, 0), (k + 2, 1, fare)]).collect();
            for flights in [&flights[..], &flights[..flights.len() - 2]] {
                assert_solvers_agree(&problem(k + 3, flights, &[(0, k), (1, 8)]));
            }
        }
    }
}

/// The way out saves k times the fare, and the way back saves nothing. So nothing hides a saving that
/// has overflowed, and the route is beside a free one that is compared with it.
#[test]
fn each_fare_at_which_the_savings_of_one_way_no_longer_fit() {
    for k in 8..=14 {
        for fare in [32_767 / k, 32_767 / k + 1, 65_535 / k + 1] {
            for length in [k, k + 1] {
                let mut flights: Vec<_> = (0..length).map(|u| (u, u + 1, fare)).collect();
                flights.push((length, 0, 0));
                assert_solvers_agree(&problem(length + 1, &flights, &[(0, k)]));
                flights.push((0, length, 0));
                assert_solvers_agree(&problem(length + 1, &flights, &[(0, k)]));
                flights.reverse();
                assert_solvers_agree(&problem(length + 1, &flights, &[(0, k)]));
            }
        }
    }
}

/// A chain is followed while each country has up to two flights, and rows are ready for it.
#[test]
fn chains_that_fork_end_and_outgrow_their_rows() {
    for (length, side_flights) in [(3, 0), (63, 1), (64, 2), (300, 0), (300, 1), (300, 2)] {
        let back = |u: u32| (1..=side_flights).map(move |step| (u, u.saturating_sub(step), 3));
        let ring = (0..length).flat_map(|u| back(u).chain([(u, (u + 1) % length, 1 + u % 5)]));
        let flights: Vec<_> = ring.chain([(length / 2, length, 2), (length, 0, 900)]).collect();
        assert_solvers_agree(&problem(length + 1, &flights, &[(0, 0), (1, 9), (2, 3)]));
    }
}

/// With all k free flights, the cheapest route to each stop is along a line. With fewer, the stops
/// come in the opposite order. So each pass but that of lane k takes the route only one stop further.
#[test]
fn each_last_lane_needs_an_exact_pass_of_its_own() {
    for k in [1, 2, 4, 8, 13, 15, 16, 31] {
        let mut flights: Vec<_> = (1..k).map(|u| (u - 1, u, 2500)).collect();
        for index in 0..60 {
            let (approach, stop) = (k + 2 * index, k + 2 * index + 1);
            flights.push((k - 1, approach, 10 * index));
            flights.push((approach, stop, 2400 - 20 * index));
            flights.push((stop, stop + 2, 1));
            flights.push((stop, 0, 0));
        }
        assert_solvers_agree(&problem(k + 122, &flights, &[(0, k)]));
    }
}

/// Narrow lanes hold costs below 2^31 - 2^15. Past that they must give way, not wrap.
#[test]
fn each_cost_at_which_lanes_widen() {
    for cost in [(1 << 31) - (1 << 15), 1_u64 << 31, 3_000_000_000, 1 << 32]
        .into_iter()
        .flat_map(|edge| edge - 3..edge + 2)
    {
        let mut fares = vec![MAX_FARE; (cost / u64::from(MAX_FARE)) as usize];
        fares.push((cost % u64::from(MAX_FARE)) as u32);
        let far = fares.len() as u32;
        let both_ways = (0..far).zip(fares).flat_map(|(u, w)| [(u, u + 1, w), (u + 1, u, w)]);
        let mut flights: Vec<_> = both_ways.collect();
        // Two idle countries keep a limit on stopovers from being dropped as needless.
        flights.extend([(0, far + 1, 1), (0, far + 2, 1)]);
        for k in [0, 1, 8, 16] {
            let line = problem(far + 3, &flights, &[(0, k), (0, 0)]);
            assert_solvers_agree(&line.clone().with_only([far]).unwrap());
            for max_stops in [None, Some(far - 1), Some(far)] {
                assert_solvers_agree(&line.clone().with_max_stops(max_stops));
            }
        }
        let alone = problem(far + 3, &flights, &[(0, 0)]);
        assert_eq!(fast::meetings(&alone).unwrap().last().unwrap().total, 2 * cost);
    }
}

#[test]
fn each_limit_on_stopovers_around_the_longest_route() {
    let flights: Vec<_> = (0..6).map(|u| (u, (u + 1) % 6, 1)).collect();
    let ring = problem(6, &flights, &[(0, 1)]);
    let meetings = |stops| {
        let limited = ring.clone().with_max_stops(Some(stops));
        assert_solvers_agree(&limited);
        fast::meetings(&limited).unwrap().len()
    };
    assert_eq!([0, 1, 2, 3, 4, 5, u32::MAX].map(meetings), [0, 0, 1, 3, 5, 5, 5]);
}

/// Country 3 is first reached at a cost past narrow lanes, and only the last round finds it cheap.
#[test]
fn an_expensive_short_route_is_the_only_way_on_within_the_limit() {
    let expensive = [(0, 1, MAX_FARE), (1, 2, MAX_FARE), (2, 3, MAX_FARE)];
    let cheap = [(0, 4, 1), (4, 5, 1), (5, 6, 1), (6, 3, 1), (3, 7, 1), (7, 0, 1)];
    let problem = problem(8, &[&expensive[..], &cheap].concat(), &[(0, 0)]).with_max_stops(Some(3));
    assert_comparisons(&problem, Comparison::all());
    let best = fast::solve(&problem.with_only([7]).unwrap()).unwrap();
    assert_eq!(best.map(|meeting| meeting.total), Some(3_000_000_002));
}
