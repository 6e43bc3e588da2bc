//! Searches that are right but slow, to show that the hard round would catch them. Their work is
//! counted, not timed.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use kticket::Flight;
use kticket::format::contest::Instance;
use kticket::generate::{hard_cases, suite};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Search {
    Sound,
    Spfa,
    SpfaSmallestFirst,
    NoStaleCheck,
    HeapInWrongOrder,
}
use Search::*;

/// The most that four sound searches can do within the contest's limits: look at each flight once
/// in each layer.
const SOUND_WORK: usize = 4 * 11 * 10_000;
const TOO_MUCH: usize = 50 * SOUND_WORK;

/// The flights that one search looks at, counted until they are past `budget`.
fn one_way(search: Search, from: &[Vec<Flight>], home: u32, k: usize, budget: usize) -> usize {
    let start = home as usize * (k + 1);
    let (mut cost, mut is_queued) =
        (vec![i64::MAX; from.len() * (k + 1)], vec![false; from.len() * (k + 1)]);
    let (mut heap, mut queue) = (BinaryHeap::from([Reverse((0, start))]), VecDeque::from([start]));
    let sign = if search == HeapInWrongOrder { -1 } else { 1 };
    let mut work = 0;
    cost[start] = 0;
    while work <= budget {
        let next = match search {
            Spfa | SpfaSmallestFirst => queue.pop_front().map(|state| (cost[state], state)),
            _ => heap.pop().map(|Reverse((key, state))| (sign * key, state)),
        };
        let Some((paid, state)) = next else { break };
        is_queued[state] = false;
        if paid > cost[state] && search != NoStaleCheck {
            continue;
        }
        for flight in &from[state / (k + 1)] {
            work += 1;
            let to = flight.to as usize * (k + 1) + state % (k + 1);
            let free = (state % (k + 1) < k).then_some((to + 1, paid));
            for (to, offered) in [(to, paid + i64::from(flight.fare))].into_iter().chain(free) {
                if offered >= cost[to] {
                    continue;
                }
                cost[to] = offered;
                let is_smallest = queue.front().is_some_and(|&front| offered < cost[front]);
                match search {
                    Spfa | SpfaSmallestFirst if std::mem::replace(&mut is_queued[to], true) => {}
                    SpfaSmallestFirst if is_smallest => queue.push_front(to),
                    Spfa | SpfaSmallestFirst => queue.push_back(to),
                    _ => heap.push(Reverse((sign * offered, to))),
                }
            }
        }
    }
    work
}

/// The work of all four searches. Lists that are linked by hand give their flights `last_first`.
fn work(search: Search, instance: &Instance, last_first: bool) -> usize {
    let mut work = 0;
    for reversed in [false, true] {
        let mut from = vec![Vec::new(); instance.network().countries() as usize];
        for &f in instance.network().flights() {
            let flight = if reversed { Flight::new(f.to, f.from, f.fare) } else { f };
            from[flight.from as usize].push(flight);
        }
        from.iter_mut().filter(|_| last_first).for_each(|flights| flights.reverse());
        for home in instance.homes() {
            work += one_way(
                search,
                &from,
                home,
                instance.free_flights() as usize,
                TOO_MUCH.saturating_sub(work),
            );
        }
    }
    work
}

#[test]
fn the_hard_round_is_valid_and_easy_for_a_sound_search() {
    for case in hard_cases() {
        assert!(case.instance.is_within_contest_limits(), "{}", case.name);
        assert!(kticket::fast::solve(case.instance.problem()).unwrap().is_some(), "{}", case.name);
        assert!(work(Sound, &case.instance, false) <= SOUND_WORK, "{}", case.name);
    }
}

#[test]
fn the_hard_round_drives_each_slow_search_past_fifty_times_the_sound_work() {
    let round = hard_cases();
    for search in [Spfa, SpfaSmallestFirst, NoStaleCheck, HeapInWrongOrder] {
        for last_first in [false, true] {
            let works = || round.iter().map(|case| work(search, &case.instance, last_first));
            assert!(
                works().any(|work| work > TOO_MUCH),
                "{search:?}: {:?}",
                works().collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn the_suite_has_the_hard_round() {
    let suite = suite(1).unwrap();
    assert!(
        hard_cases().iter().all(|hard| suite.iter().any(|case| case.instance == hard.instance))
    );
}
