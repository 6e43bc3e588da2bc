//! Plausible wrong solvers, to show that `kticket stress` and `kticket::testing` catch them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use kticket::format::contest::Instance;
use kticket::generate::{Trial, shrink_instance, stress_case, suite};
use kticket::testing::{check_agrees, contest_instances};
use kticket::{Flight, fast};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    MeetsAtAHome,
    FreeFlightsEachWay,
    PooledTickets,
    HighestIndexOnATie,
    TwoWayFlights,
    DropsDearestFromShortestPath,
    FreeFlightsOutboundOnly,
    SplitsTheTicketInHalf,
    ReturnCostsAsMuchAsOutbound,
    NoStopoverAtAHome,
    KeepsLastParallelFlight,
    ZeroMeansNoMeeting,
    OnlyTenLayers,
    InfinityIsTenMillion,
    ForgetsTheLastOfTenThousandCountries,
    ForgetsFlightsPast8192,
}
use Mistake::*;

const ABOUT_THE_RULES: [Mistake; 12] = [
    MeetsAtAHome,
    FreeFlightsEachWay,
    PooledTickets,
    HighestIndexOnATie,
    TwoWayFlights,
    DropsDearestFromShortestPath,
    FreeFlightsOutboundOnly,
    SplitsTheTicketInHalf,
    ReturnCostsAsMuchAsOutbound,
    NoStopoverAtAHome,
    KeepsLastParallelFlight,
    ZeroMeansNoMeeting,
];

const AT_FULL_SIZE: [Mistake; 3] =
    [InfinityIsTenMillion, ForgetsTheLastOfTenThousandCountries, ForgetsFlightsPast8192];

const NEVER: u64 = 1 << 40;

/// `cost[d][j]`, by the usual Dijkstra over (country, free flights used).
fn search(
    countries: usize,
    flights: &[Flight],
    home: u32,
    k: usize,
    closed: &[u32],
) -> Vec<Vec<u64>> {
    let mut from = vec![Vec::new(); countries];
    flights.iter().for_each(|flight| from[flight.from as usize].push(flight));
    let mut cost = vec![vec![NEVER; k + 1]; countries];
    let mut heap: BinaryHeap<_> = (0..=k).map(|used| Reverse((0, home, used))).collect();
    while let Some(Reverse((paid, at, used))) = heap.pop() {
        if used <= k && paid < cost[at as usize][used] {
            cost[at as usize][used] = paid;
            for flight in from[at as usize].iter().filter(|_| at == home || !closed.contains(&at)) {
                heap.push(Reverse((paid + u64::from(flight.fare), flight.to, used)));
                heap.push(Reverse((paid, flight.to, used + 1)));
            }
        }
    }
    cost
}

/// `cost[d][j]` along the one shortest path to d, with its j dearest flights left out.
fn greedy(countries: usize, flights: &[Flight], home: u32, k: usize) -> Vec<Vec<u64>> {
    let mut cost = vec![vec![NEVER; k + 1]; countries];
    let mut heap = BinaryHeap::from([Reverse((0, home, Vec::<u64>::new()))]);
    while let Some(Reverse((paid, at, mut fares))) = heap.pop() {
        if cost[at as usize][0] == NEVER {
            fares.sort_by_key(|&fare| Reverse(fare));
            cost[at as usize] = (0..=k).map(|j| fares.iter().skip(j).sum()).collect();
            for flight in flights.iter().filter(|flight| flight.from == at) {
                let fare = u64::from(flight.fare);
                heap.push(Reverse((paid + fare, flight.to, [&fares[..], &[fare]].concat())));
            }
        }
    }
    cost
}

fn solve(instance: &Instance, mistake: Option<Mistake>) -> Option<(u32, u64)> {
    let makes = |this| mistake == Some(this);
    let reverse = |f: &Flight| Flight::new(f.to, f.from, f.fare);
    let (countries, homes) = (instance.network().countries() as usize, instance.homes());
    let mut flights = instance.network().flights().to_vec();
    let mut k = instance.free_flights() as usize;
    match mistake {
        Some(TwoWayFlights) => flights.extend(instance.network().flights().iter().map(reverse)),
        Some(KeepsLastParallelFlight) => {
            let by_pair: BTreeMap<_, _> = flights.iter().map(|&f| ((f.from, f.to), f)).collect();
            flights = by_pair.into_values().collect();
        }
        Some(ForgetsTheLastOfTenThousandCountries) => flights.retain(|f| f.from != 9999),
        Some(ForgetsFlightsPast8192) => flights.truncate(8192),
        Some(OnlyTenLayers) => k = k.min(9),
        Some(PooledTickets) => k *= 2,
        _ => {}
    }
    let reversed: Vec<_> = flights.iter().map(reverse).collect();
    let costs = |flights: &[Flight], home| match mistake {
        Some(DropsDearestFromShortestPath) => greedy(countries, flights, home, k),
        Some(NoStopoverAtAHome) => search(countries, flights, home, k, &homes),
        _ => search(countries, flights, home, k, &[]),
    };
    let way_back = if makes(ReturnCostsAsMuchAsOutbound) { &flights } else { &reversed };
    let tables = homes.map(|home| (costs(&flights, home), costs(way_back, home)));

    let total = |d: usize| {
        let trip = |who: usize, k: usize| {
            let (out, back) = (&tables[who].0[d], &tables[who].1[d]);
            match mistake {
                Some(FreeFlightsEachWay) => out[k] + back[k],
                Some(FreeFlightsOutboundOnly) => out[k] + back[0],
                Some(SplitsTheTicketInHalf) => out[k / 2] + back[k - k / 2],
                _ => (0..=k).map(|j| out[j] + back[k - j]).min().unwrap(),
            }
        };
        match mistake {
            Some(PooledTickets) => (0..=k).map(|j| trip(0, j) + trip(1, k - j)).min().unwrap(),
            _ => trip(0, k) + trip(1, k),
        }
    };
    let infinity = if makes(InfinityIsTenMillion) { 10_000_000 } else { NEVER };
    let mut places: Vec<u32> = (0..countries as u32).collect();
    places.retain(|place| makes(MeetsAtAHome) || !homes.contains(place));
    if makes(HighestIndexOnATie) {
        places.reverse();
    }
    let best = places.into_iter().map(|d| (d, total(d as usize))).min_by_key(|&(_, total)| total);
    best.filter(|&(_, total)| total < infinity && !(makes(ZeroMeansNoMeeting) && total == 0))
}

fn fails(instance: &Instance, mistake: Option<Mistake>) -> bool {
    solve(instance, mistake) != fast::solve(instance.problem()).unwrap().map(|m| (m.place, m.total))
}

fn default_run(seed: u64) -> impl DoubleEndedIterator<Item = Instance> {
    (0..1000).map(move |index| stress_case(seed, index, 1000))
}

fn caught_and_shrunk(mistake: Mistake, seed: u64) -> Instance {
    let failing = default_run(seed).find(|instance| fails(instance, Some(mistake)));
    let failing = failing.unwrap_or_else(|| panic!("seed {seed} misses {mistake:?}"));
    let smallest = shrink_instance(failing, |instance| match fails(instance, Some(mistake)) {
        true => Trial::Fails,
        false => Trial::Passes,
    });
    assert!(smallest.is_within_contest_limits() && fails(&smallest, Some(mistake)));
    smallest
}

#[test]
fn without_a_mistake_the_gallery_solver_passes() {
    assert_eq!(default_run(1).position(|instance| fails(&instance, None)), None);
}

#[test]
fn mistakes_about_the_rules_shrink_to_eight_flights_from_every_seed() {
    for mistake in ABOUT_THE_RULES {
        for seed in 0..50 {
            let smallest = caught_and_shrunk(mistake, seed);
            assert!(
                smallest.network().flights().len() <= 8,
                "{mistake:?}, seed {seed}:\n{smallest}"
            );
        }
    }
}

#[test]
fn a_mistake_at_the_tenth_free_flight_shrinks_to_a_short_trip() {
    for seed in 0..10 {
        let smallest = caught_and_shrunk(OnlyTenLayers, seed);
        assert_eq!(smallest.free_flights(), 10);
        assert!(smallest.network().flights().len() <= 12, "seed {seed}:\n{smallest}");
    }
}

#[test]
fn mistakes_that_show_only_at_full_size_are_caught() {
    for mistake in AT_FULL_SIZE {
        for seed in 0..5 {
            // From the end, where the large cases are.
            let caught = default_run(seed).rev().any(|instance| fails(&instance, Some(mistake)));
            assert!(caught, "seed {seed} misses {mistake:?}");
        }
    }
}

#[test]
fn every_mistake_fails_the_suite_from_every_seed() {
    for seed in 0..4 {
        let suite = suite(seed).unwrap();
        assert!(
            suite.len() <= 100 && suite.iter().all(|case| case.instance.is_within_contest_limits())
        );
        for mistake in ABOUT_THE_RULES.into_iter().chain([OnlyTenLayers]).chain(AT_FULL_SIZE) {
            let caught = suite.iter().any(|case| fails(&case.instance, Some(mistake)));
            assert!(caught, "seed {seed} misses {mistake:?}");
        }
        for case in suite.iter().filter(|_| seed == 0) {
            assert_eq!(
                solve(&case.instance, None),
                case.answer.map(|m| (m.place, m.total)),
                "{}",
                case.name
            );
        }
    }
}

#[test]
fn the_testing_module_catches_every_mistake() {
    for mistake in ABOUT_THE_RULES {
        let failure = check_agrees(|instance| solve(instance, Some(mistake))).unwrap_err();
        assert!(failure.instance().network().flights().len() <= 8, "{mistake:?}: {failure}");
    }
    // Shrinking these would be slow, so only the instances are tried.
    for mistake in AT_FULL_SIZE.into_iter().chain([OnlyTenLayers]) {
        let is_caught = contest_instances().any(|instance| fails(&instance, Some(mistake)));
        assert!(is_caught, "{mistake:?}");
    }
}
