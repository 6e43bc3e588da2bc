//! An oracle for timetables, which chains their rows directly.
//!
//! All the solvers share the expansion of a timetable into a network, so their agreement says
//! nothing about that expansion. This file compares a plan with the oracle's, and the submodules
//! find the oracle's trips.

// The `timetables` fuzz target includes this file by `#[path]`, which changes where the compiler
// looks for submodules. These explicit paths work for both that target and the tests.
#[path = "dated_oracle/trips.rs"]
mod trips;
#[path = "dated_oracle/ways.rs"]
mod ways;

use std::error::Error;

use kticket::jiff::civil::Date;
use kticket::plan::timetable::{DatedProblem, DatedTrip, Departure, Plan};
use kticket::{Approach, Objective, Problem};

use self::trips::{add_days, best_trips};
use self::ways::{Score, flights_counted, layover};

/// A place that works, on its best day.
#[derive(Debug, PartialEq)]
pub struct BestDay {
    pub place: u32,
    /// The day by which everyone is there.
    pub arrive: Date,
    /// The cost for each traveller, with any extra nights.
    pub costs: Vec<u64>,
}

/// Returns each place that works, best first. Ties go to the lowest place and the earliest day.
pub fn ranking(dated: &DatedProblem) -> Vec<BestDay> {
    let group = &dated.group;
    let mut ranking: Vec<BestDay> = (0..group.network().countries())
        .filter(|&place| may_host(group, place))
        .filter_map(|place| best_day(dated, place))
        .collect();
    ranking.sort_by_key(|meeting| sort_key(meeting, group.objective()));
    ranking
}

fn may_host(group: &Problem, place: u32) -> bool {
    let lives_there = |traveller: usize| group.homes(traveller).concat().contains(&place);
    if !group.homes_allowed() && (0..group.travellers().len()).any(lives_there) {
        return false;
    }
    let is_listed = group.only().is_none_or(|only| only.contains(&place));
    is_listed && !group.excluded().contains(&place)
}

/// Tries every day of arrival at `place`, and returns the best, or `None` if no day works.
fn best_day(dated: &DatedProblem, place: u32) -> Option<BestDay> {
    let mut meetings = Vec::new();
    let mut arrive = *dated.stay.arrive().start();
    while dated.stay.arrive().contains(&arrive) {
        if let Some(scores) = best_trips(dated, place, arrive) {
            let costs = scores.iter().map(|score| score.cost).collect();
            meetings.push(BestDay { place, arrive, costs });
        }
        arrive = add_days(arrive, 1);
    }
    meetings.into_iter().min_by_key(|meeting| sort_key(meeting, dated.group.objective()))
}

/// Returns a key by which a better meeting sorts before a worse one.
fn sort_key(meeting: &BestDay, objective: Objective) -> impl Ord + use<> {
    let total: u64 = meeting.costs.iter().sum();
    let max = meeting.costs.iter().copied().max();
    if objective == Objective::Max { (max, total) } else { (None, total) }
}

/// Plans `dated` by `approach`, and checks the plan against the oracle.
///
/// # Errors
///
/// Returns the reason if planning fails, if the ranking is not the oracle's, or if a trip cannot
/// be flown or is not among the best. The best trips have the fewest flights at the lowest cost,
/// and then the least waiting.
pub fn check_plan(dated: &DatedProblem, approach: &Approach) -> Result<(), Box<dyn Error>> {
    let timetable = dated.timetable()?;
    let plan = timetable.plan(&dated.group, &dated.stay, usize::MAX, approach)?;
    let mut found = Vec::new();
    for rank in 0..plan.meetings().len() {
        found.push(check_meeting(dated, &plan, rank)?);
    }
    let expected = ranking(dated);
    if found != expected {
        return Err(format!("   found {found:?}\nexpected {expected:?}").into());
    }
    Ok(())
}

/// Checks the trips to the plan's meeting at `rank`, and returns that meeting in the oracle's form.
fn check_meeting(
    dated: &DatedProblem,
    plan: &Plan<'_>,
    rank: usize,
) -> Result<BestDay, Box<dyn Error>> {
    let planned = plan.meetings()[rank];
    let place = planned.meeting.place;
    let trips = plan.trips(rank)?;
    plan.check_trips(rank, &trips).map_err(|flaw| format!("{flaw} in {trips:?}"))?;

    let mut costs = Vec::new();
    for (traveller, dated_trip) in trips.iter().enumerate() {
        let extra_nights = u64::from(plan.extra_nights(rank, traveller));
        costs.push(dated_trip.trip.cost + extra_nights * dated.stay.extra_night_cost(place));
    }
    if costs != plan.costs(rank)? || costs.iter().sum::<u64>() != planned.meeting.total {
        return Err(format!("the trips do not add up to {planned:?}").into());
    }

    let scores: Option<Vec<Score>> = trips.iter().map(|trip| score_of(dated, trip)).collect();
    let best_scores = best_trips(dated, place, planned.arrive);
    // Where nights cost something, the plan prefers fewer nights to fewer flights, and the oracle
    // does not. The trips then only have to be possible.
    let nights_have_costs = dated.stay != dated.stay.clone().with_extra_night_costs([]);
    let may_differ = nights_have_costs && scores.is_some();
    if scores != best_scores && !may_differ {
        return Err(format!("the trips score {scores:?}, not {best_scores:?}: {trips:?}").into());
    }
    Ok(BestDay { place, arrive: planned.arrive, costs })
}

/// Returns the score of a planned trip. Returns `None` if the trip cannot be flown, or if
/// [`Departure::elapsed`] gives a wrong time for either of its ways.
fn score_of(dated: &DatedProblem, dated_trip: &DatedTrip) -> Option<Score> {
    let mut score = Score::of_cost(dated_trip.trip.cost);
    if dated.timing.has_round_trips {
        return Some(score);
    }

    let flights: Vec<Departure> = dated_trip.departures.iter().map(|&(_, flight)| flight).collect();
    let (out, back) = flights.split_at(dated_trip.trip.outbound.len());
    for way in [out, back] {
        if dated.timing.has_times && Departure::elapsed(way) != elapsed_minutes(dated, way) {
            return None;
        }
        score.flights += way.iter().map(|flight| flights_counted(dated, flight)).sum::<u32>();
        score.minutes_waiting += minutes_waiting(dated, way)?;
    }
    Some(score)
}

/// Returns the sum of the layovers of one way, or `None` if one of its connections is not allowed.
fn minutes_waiting(dated: &DatedProblem, way: &[Departure]) -> Option<i64> {
    way.windows(2).map(|pair| layover(dated, &pair[0], &pair[1])).sum()
}

/// Returns the minutes from the first departure of one way to its last landing, if it has flights
/// and their offsets or durations give that time.
fn elapsed_minutes(dated: &DatedProblem, way: &[Departure]) -> Option<i64> {
    if let Some(minutes) = minutes_by_offsets(way.first()?, way.last()?) {
        return Some(minutes);
    }
    let mut minutes_flying = 0;
    for flight in way {
        let stated = flight.duration.map(i64::from);
        minutes_flying += minutes_by_offsets(flight, flight).or(stated)?;
    }
    Some(minutes_flying + minutes_waiting(dated, way)?)
}

/// Returns the minutes from when `first` leaves until `last` lands, if both times have offsets.
fn minutes_by_offsets(first: &Departure, last: &Departure) -> Option<i64> {
    let [departure_offset, _] = first.offsets;
    let [_, arrival_offset] = last.offsets;
    let leaves = departure_offset?.to_timestamp(first.departs).ok()?;
    let lands = arrival_offset?.to_timestamp(last.arrives).ok()?;
    Some(lands.duration_since(leaves).as_mins())
}
