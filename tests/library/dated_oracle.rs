//! An oracle for timetables that chains their rows directly. Both solvers share the expansion into
//! a network, so their agreement says nothing about it. The tests and a fuzz target use this.

use std::collections::HashMap;

use kticket::generate::DatedProblem;
use kticket::jiff::SignedDuration;
use kticket::jiff::civil::{Date, Time};
use kticket::timetable::Departure;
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
        if dated.timing.is_daily || given.departs.date() == day {
            let shift = day.duration_since(given.departs.date());
            let [departs, arrives] =
                [given.departs, given.arrives].map(|moment| match dated.timing.has_times {
                    true => moment + shift,
                    false => moment.date().to_datetime(Time::MIN) + shift,
                });
            flights.push(Departure::new(given.flight, departs, arrives));
        }
    }
    flights
}

/// The cost and the free flights of chains of `flights`, among them the cheapest for each number.
fn chains(
    dated: &DatedProblem,
    flights: &[Departure],
    ticket: u32,
    may_start: impl Fn(&Departure) -> bool,
    may_end: impl Fn(&Departure) -> bool,
) -> Vec<(u64, u32)> {
    let connects = |a: &Departure, b: &Departure| {
        let in_time = match dated.timing.has_times {
            true => {
                b.departs.duration_since(a.arrives).as_mins() >= dated.stay.min_connection().into()
            }
            false => b.departs.date() > a.arrives.date(),
        };
        a.flight.to == b.flight.from && in_time
    };
    // Each chain is its last flight, its cost and its free flights. Every round adds one flight.
    let mut chains: Vec<(Option<usize>, u64, u32)> = vec![(None, 0, 0)];
    let mut best: HashMap<(usize, u32), u64> = HashMap::new();
    for _stops in 0..=dated.group.max_stops().unwrap_or(u32::MAX) {
        let mut longer = Vec::new();
        for (&(last, cost, used), (index, next)) in
            chains.iter().flat_map(|c| flights.iter().enumerate().map(move |f| (c, f)))
        {
            if last.map_or_else(|| may_start(next), |last| connects(&flights[last], next)) {
                for (cost, used) in [(cost + u64::from(next.flight.fare), used), (cost, used + 1)] {
                    if used <= ticket && best.get(&(index, used)).is_none_or(|&known| cost < known)
                    {
                        best.insert((index, used), cost);
                        longer.push((Some(index), cost, used));
                    }
                }
            }
        }
        chains = longer;
        if chains.is_empty() {
            break;
        }
    }
    best.into_iter()
        .filter(|&((last, _), _)| may_end(&flights[last]))
        .map(|((_, used), cost)| (cost, used))
        .collect()
}

/// What each traveller pays to be at `place` by `arrive`.
fn costs(dated: &DatedProblem, place: u32, arrive: Date) -> Option<Vec<u64>> {
    let (stay, days) = (&dated.stay, i64::from(dated.stay.travel_days()));
    let leave = later(arrive, stay.nights().into());
    let (out, back) = (leaving(dated, later(arrive, 1 - days), days), leaving(dated, leave, days));
    let cost = |(index, traveller): (usize, &kticket::Traveller)| {
        let ([starts, ends], k) = (dated.group.homes(index), traveller.free_flights);
        let lands = |last: &Departure| {
            last.flight.to == place && last.arrives <= arrive.to_datetime(stay.by())
        };
        let leaves = |first: &Departure| {
            first.flight.from == place && first.departs >= leave.to_datetime(stay.until())
        };
        let mut out = chains(dated, &out, k, |first| starts.contains(&first.flight.from), lands);
        let mut back = chains(dated, &back, k, leaves, |last| ends.contains(&last.flight.to));
        out.extend(starts.contains(&place).then_some((0, 0)));
        back.extend(ends.contains(&place).then_some((0, 0)));
        let trips = out.iter().flat_map(|a| back.iter().map(move |b| (a.0 + b.0, a.1 + b.1)));
        trips.filter(|&(_, used)| used <= k).map(|(cost, _)| cost).min()
    };
    dated.group.travellers().iter().enumerate().map(cost).collect()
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

/// The plan is the oracle's, and each of its trips can be flown.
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
        let costs: Vec<u64> = trips.iter().map(|dated| dated.trip.cost).collect();
        if costs != plan.costs(rank)? || costs.iter().sum::<u64>() != best.meeting.total {
            return Err(format!("the trips do not add up to {best:?}").into());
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
