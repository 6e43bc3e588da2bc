//! Shows that the hard round of `kticket stress` would catch searches that are right but slow.
//!
//! Nothing is timed. The work of a search is the number of times that it looks at a flight.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use kticket::format::contest::Instance;
use kticket::generate::{hard_cases, suite};
use kticket::{Flight, fast};

use crate::support::reversed;

/// A way to search the states (country, free flights used).
#[derive(Clone, Copy, Debug, PartialEq)]
enum Algorithm {
    /// Dijkstra's algorithm, without a mistake.
    Dijkstra,
    /// The shortest path faster algorithm, which is Bellman-Ford with a queue.
    Spfa,
    /// SPFA, except that a state goes to the front if it is cheaper than the state at the front.
    SpfaSmallestFirst,
    /// Dijkstra's algorithm, except that it does not skip the outdated entries of its heap.
    NoStaleCheck,
    /// Dijkstra's algorithm, except that its heap gives the most expensive state first.
    HeapInWrongOrder,
}

/// The order in which a search goes through the flights from one country.
#[derive(Clone, Copy, PartialEq)]
enum FlightOrder {
    AsGiven,
    /// The order of an adjacency list that is linked by hand.
    LastFirst,
}

/// The most work that Dijkstra's algorithm can do within the contest's limits. Each of four
/// searches looks at each of 10,000 flights once in each of 11 layers.
const MAX_DIJKSTRA_WORK: usize = 4 * 11 * 10_000;
/// The work past which a search counts as caught.
const TOO_MUCH_WORK: usize = 50 * MAX_DIJKSTRA_WORK;

/// A state, and the cost at which a search has reached it.
#[derive(Clone, Copy)]
struct Reached {
    state: usize,
    cost: i64,
}

/// One search from a home. A state's number is `country * layers + free flights used`.
struct Search {
    algorithm: Algorithm,
    /// The lowest cost that is known for each state.
    costs: Vec<i64>,
    /// The states that a variant of Dijkstra's algorithm has yet to scan, each after its key.
    heap: BinaryHeap<Reverse<(i64, usize)>>,
    /// The factor that turns a cost into a key of the heap, and back: 1, or -1 for the wrong order.
    key_sign: i64,
    /// The states that a variant of SPFA has yet to scan.
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
}

impl Search {
    fn new(algorithm: Algorithm, states: usize) -> Search {
        Search {
            algorithm,
            costs: vec![i64::MAX; states],
            heap: BinaryHeap::new(),
            key_sign: if algorithm == Algorithm::HeapInWrongOrder { -1 } else { 1 },
            queue: VecDeque::new(),
            is_queued: vec![false; states],
        }
    }

    #[inline]
    fn uses_queue(&self) -> bool {
        matches!(self.algorithm, Algorithm::Spfa | Algorithm::SpfaSmallestFirst)
    }

    /// Removes and returns the next state to scan.
    #[inline]
    fn pop(&mut self) -> Option<Reached> {
        if self.uses_queue() {
            let state = self.queue.pop_front()?;
            self.is_queued[state] = false;
            return Some(Reached { state, cost: self.costs[state] });
        }
        let Reverse((key, state)) = self.heap.pop()?;
        Some(Reached { state, cost: self.key_sign * key })
    }

    /// Lowers the cost of `state` to `cost` and has it scanned, unless it is already as cheap.
    #[inline]
    fn relax(&mut self, state: usize, cost: i64) {
        if cost >= self.costs[state] {
            return;
        }
        self.costs[state] = cost;
        if !self.uses_queue() {
            self.heap.push(Reverse((self.key_sign * cost, state)));
            return;
        }
        if self.is_queued[state] {
            return;
        }
        self.is_queued[state] = true;
        let beats_front = self.queue.front().is_some_and(|&front| cost < self.costs[front]);
        if self.algorithm == Algorithm::SpfaSmallestFirst && beats_front {
            self.queue.push_front(state);
        } else {
            self.queue.push_back(state);
        }
    }
}

/// Returns the work of one search from `home`. The search gives up once its work is past `budget`.
fn work_of_one_search(
    algorithm: Algorithm,
    flights_from: &[Vec<Flight>],
    home: u32,
    free_flights: usize,
    budget: usize,
) -> usize {
    let layers = free_flights + 1;
    let mut search = Search::new(algorithm, flights_from.len() * layers);
    search.relax(home as usize * layers, 0);

    let mut work = 0;
    while work <= budget {
        let Some(Reached { state, cost }) = search.pop() else { break };
        let is_stale = cost > search.costs[state];
        if is_stale && algorithm != Algorithm::NoStaleCheck {
            continue;
        }
        let country = state / layers;
        let free_used = state % layers;
        for flight in &flights_from[country] {
            work += 1;
            let landed = flight.to as usize * layers + free_used;
            search.relax(landed, cost + i64::from(flight.fare));
            if free_used < free_flights {
                search.relax(landed + 1, cost);
            }
        }
    }
    work
}

/// Returns the flights that leave each country.
fn adjacency_lists(countries: u32, flights: &[Flight], order: FlightOrder) -> Vec<Vec<Flight>> {
    let mut flights_from = vec![Vec::new(); countries as usize];
    for &flight in flights {
        flights_from[flight.from as usize].push(flight);
    }
    if order == FlightOrder::LastFirst {
        for list in &mut flights_from {
            list.reverse();
        }
    }
    flights_from
}

/// Returns the work of all four searches, out and back from both homes. The count stops soon after
/// it passes [`TOO_MUCH_WORK`].
fn total_work(algorithm: Algorithm, instance: &Instance, order: FlightOrder) -> usize {
    let free_flights = instance.free_flights() as usize;
    let flights_out = instance.network().flights();
    let flights_back: Vec<Flight> = flights_out.iter().map(reversed).collect();

    let mut work = 0;
    for flights in [flights_out, &flights_back] {
        let flights_from = adjacency_lists(instance.network().countries(), flights, order);
        for home in instance.homes() {
            let budget = TOO_MUCH_WORK.saturating_sub(work);
            work += work_of_one_search(algorithm, &flights_from, home, free_flights, budget);
        }
    }
    work
}

#[test]
fn the_hard_round_is_valid_and_easy_for_dijkstra() {
    for case in hard_cases() {
        assert!(case.instance.is_within_contest_limits(), "{}", case.name);
        assert!(fast::solve(case.instance.problem()).unwrap().is_some(), "{}", case.name);
        let work = total_work(Algorithm::Dijkstra, &case.instance, FlightOrder::AsGiven);
        assert!(work <= MAX_DIJKSTRA_WORK, "{}", case.name);
    }
}

#[test]
fn the_hard_round_drives_each_slow_search_past_fifty_times_the_work_of_dijkstra() {
    let slow_algorithms = [
        Algorithm::Spfa,
        Algorithm::SpfaSmallestFirst,
        Algorithm::NoStaleCheck,
        Algorithm::HeapInWrongOrder,
    ];
    let round = hard_cases();
    for algorithm in slow_algorithms {
        for order in [FlightOrder::AsGiven, FlightOrder::LastFirst] {
            let work_by_case =
                || round.iter().map(|case| total_work(algorithm, &case.instance, order));
            let is_caught = work_by_case().any(|work| work > TOO_MUCH_WORK);
            assert!(is_caught, "{algorithm:?}: {:?}", work_by_case().collect::<Vec<_>>());
        }
    }
}

#[test]
fn the_suite_has_the_hard_round() {
    let suite = suite(1).unwrap();
    for hard in hard_cases() {
        assert!(suite.iter().any(|case| case.instance == hard.instance), "{}", hard.name);
    }
}
