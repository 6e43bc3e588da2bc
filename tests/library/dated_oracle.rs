//! An oracle for timetables that chains their rows directly. The solvers share the expansion into
//! a network, so their agreement says nothing about it. The tests and a fuzz target use this.

use std::collections::HashMap;

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{Date, DateTime, Time};
use kticket::plan::timetable::DatedProblem;
use kticket::plan::timetable::{DatedTrip, Departure};
use kticket::{Approach, Objective};

fn later(date: Date, days: i64) -> Date {
    date + SignedDuration::from_hours(24 * days)
}

/// The flights that leave on the `days` days from `first` on, at the times that count.
fn leaving(dated: &DatedProblem, first: Date, days: i64) -> Vec<Departure> {
    let mut flights = Vec::new();
    for (day, given) in
        (0..days).flat_map(|day| dated.departures.iter().map(move |it| (later(first, day), it)))
    {
        if (dated.timing.is_daily || given.departs.date() == day) && given.runs.includes(day) {
            let shift = day.duration_since(given.departs.date());
            let moved = |moment: DateTime| match dated.timing.has_times {
                true => moment + shift,
                false => moment.date().to_datetime(Time::MIN) + shift,
            };
            let mut flight = *given;
            (flight.departs, flight.arrives) = (moved(given.departs), moved(given.arrives));
            flight.returns = given.returns.map(moved);
            flights.push(flight);
        }
    }
    flights
}

/// What a chain of flights costs, how many it has, and its minutes of waiting. Less is better.
type Score = (u64, u32, i64);

/// The minutes between two flights, if one can follow the other.
fn layover(dated: &DatedProblem, a: &Departure, b: &Departure) -> Option<i64> {
    let minutes = match (a.offsets[1], b.offsets[0]) {
        (Some(lands), Some(leaves)) if dated.timing.has_times => {
            leaves.to_timestamp(b.departs).ok()?.duration_since(lands.to_timestamp(a.arrives).ok()?)
        }
        _ => b.departs.duration_since(a.arrives),
    }
    .as_mins();
    let least = if dated.timing.has_times { dated.stay.min_connection() } else { 24 * 60 };
    let allowed = i64::from(least)..=dated.stay.max_layover().map_or(i64::MAX, i64::from);
    (a.flight.to == b.flight.from && allowed.contains(&minutes)).then_some(minutes)
}

/// How many flights a row counts for.
fn counted(dated: &DatedProblem, flight: &Departure) -> u32 {
    1 + dated.group.max_stops().map_or(0, |_| u32::from(flight.stops))
}

/// The score and the free flights of chains of `flights`, among them the best for each number.
/// `may_start` and `may_end` give what it costs to start or end with a flight, if one may.
fn chains(
    dated: &DatedProblem,
    flights: &[Departure],
    ticket: u32,
    may_start: impl Fn(&Departure) -> Option<u64>,
    may_end: impl Fn(&Departure) -> Option<u64>,
) -> Vec<(Score, u32)> {
    let most = dated.group.max_stops().map(|stops| stops + 1);
    // Each chain is its last flight, its score and its free flights. Every round adds one flight.
    let mut chains: Vec<(Option<usize>, Score, u32)> = vec![(None, (0, 0, 0), 0)];
    let mut best: HashMap<(usize, u32, Option<u32>), Score> = HashMap::new();
    while !chains.is_empty() {
        let mut longer = Vec::new();
        for (&(last, (cost, count, waited), used), (index, next)) in
            chains.iter().flat_map(|c| flights.iter().enumerate().map(move |f| (c, f)))
        {
            let wait = match last {
                None => may_start(next).map(|_| 0),
                Some(last) => layover(dated, &flights[last], next),
            };
            let count = count + counted(dated, next);
            let Some(wait) = wait.filter(|_| most.is_none_or(|most| count <= most)) else {
                continue;
            };
            let cost = if last.is_none() { may_start(next).unwrap() } else { cost };
            for (cost, used) in [(cost + u64::from(next.flight.fare), used), (cost, used + 1)] {
                let (key, score) =
                    ((index, used, most.map(|_| count)), (cost, count, waited + wait));
                if used <= ticket && best.get(&key).is_none_or(|&known| score < known) {
                    best.insert(key, score);
                    longer.push((Some(index), score, used));
                }
            }
        }
        chains = longer;
    }
    best.into_iter()
        .filter_map(|((last, used, _), (cost, count, waited))| {
            Some(((cost + may_end(&flights[last])?, count, waited), used))
        })
        .collect()
}

/// Each traveller's best trip to be at `place` by `arrive`.
fn scores(dated: &DatedProblem, place: u32, arrive: Date) -> Option<Vec<Score>> {
    let (stay, days) = (&dated.stay, i64::from(dated.stay.travel_days()));
    let leave = later(arrive, stay.nights().into());
    let (by, until) = (arrive.to_datetime(stay.by()), leave.to_datetime(stay.until()));
    let (mut out, back) =
        (leaving(dated, later(arrive, 1 - days), days), leaving(dated, leave, days));
    let late = leaving(dated, later(arrive, 1), 7).into_iter();
    out.extend(late.filter(|flight| stay.crosses_date_line() && flight.arrives <= by));
    let lands = |last: &Departure| last.flight.to == place && last.arrives <= by;
    let leaves = |first: &Departure| first.flight.from == place && first.departs >= until;
    let score = |(index, traveller): (usize, &kticket::Traveller)| {
        let ([starts, ends], k) = (dated.group.homes(index), traveller.free_flights);
        let is_resident = starts.contains(&place) || ends.contains(&place);
        let night = if is_resident { 0 } else { stay.extra_night_cost(place) };
        let nights = |from: Date, to: Date| night * (to - from).get_days() as u64;
        if dated.timing.has_round_trips {
            let tickets = out.iter().filter(|it| {
                starts.contains(&it.flight.from)
                    && lands(it)
                    && it.returns.is_some_and(|at| at >= until && at.date() < later(leave, days))
                    && dated.group.max_stops().is_none_or(|most| u32::from(it.stops) <= most)
            });
            let fares = tickets.map(|it| {
                let extra =
                    nights(it.arrives.date(), arrive) + nights(leave, it.returns.unwrap().date());
                (u64::from(it.flight.fare) + extra, 0, 0)
            });
            return fares.chain(starts.contains(&place).then_some((0, 0, 0))).min();
        }
        let at = |homes: &[u32], place: u32| homes.contains(&place).then_some(0);
        let early = |last: &Departure| lands(last).then(|| nights(last.arrives.date(), arrive));
        let late = |first: &Departure| leaves(first).then(|| nights(leave, first.departs.date()));
        let mut out = chains(dated, &out, k, |first| at(starts, first.flight.from), early);
        let mut back = chains(dated, &back, k, late, |last| at(ends, last.flight.to));
        out.extend(starts.contains(&place).then_some(((0, 0, 0), 0)));
        back.extend(ends.contains(&place).then_some(((0, 0, 0), 0)));
        let trips = out.iter().flat_map(|a| back.iter().map(move |b| (a, b)));
        let trips = trips.filter(|(a, b)| a.1 + b.1 <= k);
        trips.map(|((a, _), (b, _))| (a.0 + b.0, a.1 + b.1, a.2 + b.2)).min()
    };
    dated.group.travellers().iter().enumerate().map(score).collect()
}

fn costs(dated: &DatedProblem, place: u32, arrive: Date) -> Option<Vec<u64>> {
    Some(scores(dated, place, arrive)?.iter().map(|score| score.0).collect())
}

/// The minutes that a way takes, if its offsets or durations give them.
fn elapsed(dated: &DatedProblem, way: &[Departure]) -> Option<i64> {
    let between = |a: &Departure, b: &Departure| {
        let (leaves, lands) =
            (a.offsets[0]?.to_timestamp(a.departs), b.offsets[1]?.to_timestamp(b.arrives));
        Some(lands.ok()?.duration_since(leaves.ok()?).as_mins())
    };
    let flights = way.iter().map(|it| between(it, it).or(it.duration.map(i64::from)));
    let waits = way.windows(2).map(|pair| layover(dated, &pair[0], &pair[1]));
    between(&way[0], &way[way.len() - 1]).or(flights.chain(waits).sum())
}

/// `None` if a trip cannot be flown, or is said to take another time than it does.
fn score_of(dated: &DatedProblem, trip: &DatedTrip) -> Option<Score> {
    let flights: Vec<Departure> = trip.departures.iter().map(|&(_, flight)| flight).collect();
    if dated.timing.has_round_trips {
        return Some((trip.trip.cost, 0, 0));
    }
    let (out, back) = flights.split_at(trip.trip.outbound.len());
    let waits = out.windows(2).chain(back.windows(2)).map(|it| layover(dated, &it[0], &it[1]));
    for way in [out, back].into_iter().filter(|way| !way.is_empty() && dated.timing.has_times) {
        (Departure::elapsed(way) == elapsed(dated, way)).then_some(())?;
    }
    let count = flights.iter().map(|flight| counted(dated, flight)).sum();
    Some((trip.trip.cost, count, waits.sum::<Option<i64>>()?))
}

/// Each place that works, with its best day and everyone's costs on it, best first.
pub fn ranking(dated: &DatedProblem) -> Vec<(u32, Date, Vec<u64>)> {
    let (group, days) = (&dated.group, dated.stay.arrive());
    let is_home = |place: &u32| {
        (0..group.travellers().len()).any(|who| group.homes(who).concat().contains(place))
    };
    let score = |(.., costs): &(u32, Date, Vec<u64>)| {
        (
            costs.iter().copied().max().filter(|_| group.objective() == Objective::Max),
            costs.iter().sum::<u64>(),
        )
    };
    let mut ranking: Vec<_> = (0..group.network().countries())
        .filter(|place| group.homes_allowed() || !is_home(place))
        .filter(|place| {
            group.only().is_none_or(|only| only.contains(place))
                && !group.excluded().contains(place)
        })
        .filter_map(|place| {
            let tried =
                (0..).map(|day| later(*days.start(), day)).take_while(|day| days.contains(day));
            tried.filter_map(|day| Some((place, day, costs(dated, place, day)?))).min_by_key(score)
        })
        .collect();
    ranking.sort_by_key(score);
    ranking
}

/// The plan is the oracle's, and each of its trips can be flown, with the fewest flights and then
/// the least waiting.
pub fn plan_agrees(
    dated: &DatedProblem,
    approach: &Approach,
) -> Result<(), Box<dyn std::error::Error>> {
    let timetable = dated.timetable()?;
    let plan = timetable.plan(&dated.group, &dated.stay, usize::MAX, approach)?;
    let mut found = Vec::new();
    for (rank, best) in plan.meetings().iter().enumerate() {
        let trips = plan.trips(rank)?;
        plan.check_trips(rank, &trips).map_err(|flaw| format!("{flaw} in {trips:?}"))?;
        let night = dated.stay.extra_night_cost(best.meeting.place);
        let cost = |(who, it): (usize, &DatedTrip)| {
            it.trip.cost + night * u64::from(plan.extra_nights(rank, who))
        };
        let costs: Vec<u64> = trips.iter().enumerate().map(cost).collect();
        if costs != plan.costs(rank)? || costs.iter().sum::<u64>() != best.meeting.total {
            return Err(format!("the trips do not add up to {best:?}").into());
        }
        let shown: Option<Vec<Score>> = trips.iter().map(|trip| score_of(dated, trip)).collect();
        let least = scores(dated, best.meeting.place, best.arrive);
        // Where nights cost something, fewer of them come before fewer flights.
        let has_nights = dated.stay != dated.stay.clone().with_extra_night_costs([]);
        if shown != least && (shown.is_none() || !has_nights) {
            return Err(format!("the trips score {shown:?}, not {least:?}: {trips:?}").into());
        }
        found.push((best.meeting.place, best.arrive, costs));
    }
    let expected = ranking(dated);
    if found == expected {
        Ok(())
    } else {
        Err(format!("   found {found:?}\nexpected {expected:?}").into())
    }
}
