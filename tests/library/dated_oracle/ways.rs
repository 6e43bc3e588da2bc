//! Finds the best ways to travel in one direction, by trying every chain of flights.

use std::collections::HashMap;
use std::ops::Add;

use kticket::plan::timetable::{DatedProblem, Departure};

const MINUTES_PER_DAY: u32 = 24 * 60;

/// How good a chain of flights is. A lower score is better, and the fields count in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub cost: u64,
    pub flights: u32,
    pub minutes_waiting: i64,
}

impl Score {
    /// Returns a score that has only a cost.
    pub const fn of_cost(cost: u64) -> Score {
        Score { cost, flights: 0, minutes_waiting: 0 }
    }
}

impl Add for Score {
    type Output = Score;

    fn add(self, other: Score) -> Score {
        Score {
            cost: self.cost + other.cost,
            flights: self.flights + other.flights,
            minutes_waiting: self.minutes_waiting + other.minutes_waiting,
        }
    }
}

/// A way to travel in one direction, reduced to what decides between ways.
#[derive(Clone, Copy)]
pub struct Way {
    pub score: Score,
    pub free_flights_used: u32,
}

impl Way {
    /// The way of someone who does not fly at all.
    pub const WITHOUT_FLIGHTS: Way = Way { score: Score::of_cost(0), free_flights_used: 0 };
}

/// A way that further flights may be added to.
struct Chain {
    /// The index of the chain's last flight, or `None` if it has no flight yet.
    last_flight: Option<usize>,
    way: Way,
}

/// The state that a chain ends in. Of the chains with the same key, only the best is kept.
#[derive(PartialEq, Eq, Hash)]
struct ChainKey {
    last_flight: usize,
    free_flights_used: u32,
    /// The number of flights so far, if stopovers are limited.
    flights: Option<u32>,
}

/// Returns ways that chain `flights`, among them the best for each number of free flights used.
///
/// `start_cost` and `end_cost` return the extra cost of starting or ending with a flight, or `None`
/// if a way may not start or end with that flight.
pub fn best_ways(
    dated: &DatedProblem,
    flights: &[Departure],
    free_flights: u32,
    start_cost: impl Fn(&Departure) -> Option<u64>,
    end_cost: impl Fn(&Departure) -> Option<u64>,
) -> Vec<Way> {
    let mut ways = Vec::new();
    for (key, score) in best_chains(dated, flights, free_flights, start_cost) {
        if let Some(cost) = end_cost(&flights[key.last_flight]) {
            let score = score + Score::of_cost(cost);
            ways.push(Way { score, free_flights_used: key.free_flights_used });
        }
    }
    ways
}

/// Returns the best score of the chains with each key, wherever they end.
fn best_chains(
    dated: &DatedProblem,
    flights: &[Departure],
    free_flights: u32,
    start_cost: impl Fn(&Departure) -> Option<u64>,
) -> HashMap<ChainKey, Score> {
    let max_flights = dated.group.max_stops().map(|stops| stops + 1);
    let mut best: HashMap<ChainKey, Score> = HashMap::new();
    let mut chains = vec![Chain { last_flight: None, way: Way::WITHOUT_FLIGHTS }];
    // Each round adds one flight to the chains that the round before it improved.
    while !chains.is_empty() {
        for chain in std::mem::take(&mut chains) {
            for (index, next) in flights.iter().enumerate() {
                let boarding = match chain.last_flight {
                    None => start_cost(next).map(Score::of_cost),
                    Some(last) => score_of_connection(dated, &flights[last], next),
                };
                let Some(boarding) = boarding else { continue };
                let mut score = chain.way.score + boarding;
                score.flights += flights_counted(dated, next);
                if max_flights.is_some_and(|max| score.flights > max) {
                    continue;
                }

                let fare = Score::of_cost(next.flight.fare.into());
                let paid = Way { score: score + fare, ..chain.way };
                let free = Way { score, free_flights_used: chain.way.free_flights_used + 1 };
                for way in [paid, free] {
                    let key = ChainKey {
                        last_flight: index,
                        free_flights_used: way.free_flights_used,
                        flights: max_flights.map(|_| score.flights),
                    };
                    let is_within_free_flights = way.free_flights_used <= free_flights;
                    if is_within_free_flights
                        && best.get(&key).is_none_or(|&known| way.score < known)
                    {
                        best.insert(key, way.score);
                        chains.push(Chain { last_flight: Some(index), way });
                    }
                }
            }
        }
    }
    best
}

fn score_of_connection(dated: &DatedProblem, first: &Departure, next: &Departure) -> Option<Score> {
    let minutes_waiting = layover(dated, first, next)?;
    Some(Score { cost: 0, flights: 0, minutes_waiting })
}

/// Returns the minutes between two flights, or `None` if `next` may not follow `first`.
pub fn layover(dated: &DatedProblem, first: &Departure, next: &Departure) -> Option<i64> {
    if first.flight.to != next.flight.from {
        return None;
    }
    let [_, arrival_offset] = first.offsets;
    let [departure_offset, _] = next.offsets;
    let gap = if dated.timing.has_times
        && let Some(arrival_offset) = arrival_offset
        && let Some(departure_offset) = departure_offset
    {
        let lands = arrival_offset.to_timestamp(first.arrives).ok()?;
        let leaves = departure_offset.to_timestamp(next.departs).ok()?;
        leaves.duration_since(lands)
    } else {
        next.departs.duration_since(first.arrives)
    };

    // Without times, the next flight must leave on a later day.
    let shortest =
        if dated.timing.has_times { dated.stay.min_connection() } else { MINUTES_PER_DAY };
    let longest = dated.stay.max_layover().map_or(i64::MAX, i64::from);
    let minutes = gap.as_mins();
    if minutes < i64::from(shortest) || minutes > longest {
        return None;
    }
    Some(minutes)
}

/// Returns how many flights a row counts as. Its own stops count only if stopovers are limited.
pub fn flights_counted(dated: &DatedProblem, flight: &Departure) -> u32 {
    if dated.group.max_stops().is_some() { 1 + u32::from(flight.stops) } else { 1 }
}
