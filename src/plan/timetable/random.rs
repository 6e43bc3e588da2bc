//! Small random timetables with a group and its meeting dates, and shrinking the ones that fail.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time, Weekday};
use jiff::tz::Offset;

use super::{Departure, Runs, Stay, Timetable, Timing};
use crate::generate::{Rng, Trial, shrink};
use crate::{Error, Flight, Network, Objective, Problem, Traveller, memory};

const FIRST_DAY: Date = Date::constant(2027, 2, 26);

/// All that [`Timetable::plan`] needs, in parts that can be edited.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatedProblem {
    /// The flights.
    pub departures: Vec<Departure>,
    /// What they say of themselves.
    pub timing: Timing,
    /// The travellers and the rules. Of its network, only the number of places is used.
    pub group: Problem,
    /// The meeting dates.
    pub stay: Stay,
}

impl DatedProblem {
    /// A problem with these parts.
    pub fn new(departures: Vec<Departure>, timing: Timing, group: Problem, dates: Stay) -> Self {
        DatedProblem { departures, timing, group, stay: dates }
    }

    /// Up to `most_flights` flights between a few places over a few days, under any of the rules.
    /// Times are on the half hour, so that many are just enough, or just too late.
    ///
    /// ```
    /// let dated = kticket::generate::DatedProblem::random(7, 50)?;
    /// assert!(dated.timetable()?.departures().len() <= 50);
    /// # Ok::<(), kticket::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`] if the system has no room for it.
    pub fn random(seed: u64, most_flights: u16) -> Result<Self, Error> {
        let rng = &mut Rng::new(seed, 0);
        let timing = Timing::new(!rng.one_in(4), rng.one_in(6));
        let (places, days) = (rng.between(2, 5), rng.between(2, 5));
        let count = rng.between(u32::from(most_flights) / 3, most_flights.into())
            / if timing.is_daily { 4 } else { 1 };
        let (step, highest) = (rng.pick(&[1, 6, 12]), rng.pick(&[1, 9, 500]));
        let departure = |_| {
            let (from, to) = rng.distinct_pair(places);
            let leaves = i64::from(rng.below(48 * days / step) * step);
            // A flight west can land before it left, by the clocks.
            let lands = leaves + i64::from(rng.pick(&[2, 3, 4, 6, 8, 12, 14, 30]))
                - if rng.one_in(10) { 9 } else { 0 };
            Departure::new(
                Flight::new(from, to, rng.between(0, highest)),
                half_hours(leaves),
                half_hours(lands),
            )
        };
        let departures: Vec<Departure> = memory::collect((0..count).map(departure))?;
        Ok(DatedProblem {
            departures,
            timing,
            group: group(places, rng)?,
            stay: meeting_dates(days, timing, rng),
        })
    }

    /// As [`Self::random`], with some of what real timetables add: days of the week, seasons,
    /// offsets, durations, stops, round trips, the date line and a longest layover.
    pub fn varied(seed: u64, most_flights: u16) -> Result<Self, Error> {
        let (mut dated, rng) = (Self::random(seed, most_flights)?, &mut Rng::new(seed, 1));
        let [has_runs, has_offsets, has_stops] = [(); 3].map(|()| rng.one_in(2));
        let lacks_offset = rng.pick(&[2, 1000]);
        dated.timing.has_round_trips = rng.one_in(6);
        let day = |rng: &mut Rng| half_hours(48 * i64::from(rng.below(7))).date();
        for departure in &mut dated.departures {
            if has_runs && dated.timing.is_daily {
                let weekdays = Weekday::Monday.cycle_forward().take(7).filter(|_| !rng.one_in(3));
                departure.runs = Runs::DAILY.with_weekdays(weekdays);
                if rng.one_in(3) {
                    let [one, other] = [day(rng), day(rng)];
                    departure.runs = departure.runs.with_season(one.min(other)..=one.max(other));
                }
            }
            departure.offsets = [(); 2].map(|()| {
                let offset = Offset::constant(rng.pick(&[0, 1, 1, 2, -10]));
                (has_offsets && !rng.one_in(lacks_offset)).then_some(offset)
            });
            if rng.one_in(12) {
                departure.arrives =
                    departure.arrives.saturating_sub(SignedDuration::from_hours(22));
            }
            departure.duration = rng.one_in(2).then(|| 30 * rng.between(1, 30));
            departure.stops = if has_stops { rng.pick(&[0, 0, 1, 2]) } else { 0 };
            let away = SignedDuration::from_mins((30 * rng.below(144)).into());
            departure.returns =
                dated.timing.has_round_trips.then(|| departure.departs.saturating_add(away));
        }
        let longest = rng.pick(&[None, Some(30), Some(180), Some(359), Some(360), Some(1500)]);
        dated.stay = dated
            .stay
            .with_date_line(!rng.one_in(4))
            .with_max_layover(longest.filter(|_| dated.timing.has_times));
        if dated.timing.has_round_trips {
            let paying = dated.group.travellers().iter().map(|it| Traveller::new(it.home, 0));
            dated.group =
                Problem::new(dated.group.network().clone(), paying.collect::<Vec<Traveller>>())?
                    .with_homes_allowed(dated.group.homes_allowed())
                    .with_max_stops(dated.group.max_stops());
        }
        Ok(dated)
    }

    /// The same, with random [costs of extra nights](Stay::with_extra_night_costs) that are about
    /// as high as its fares.
    #[must_use]
    pub fn with_night_costs(self, seed: u64) -> Self {
        let rng = &mut Rng::new(seed, 2);
        let highest = self.departures.iter().fold(1, |most, it| it.flight.fare.max(most));
        let costs = (0..self.group.network().countries())
            .map(|place| (place, rng.between(0, highest).into()));
        DatedProblem { stay: self.stay.with_extra_night_costs(costs), ..self }
    }

    /// The flights as a timetable. Fails as [`Timetable::new`] does.
    pub fn timetable(&self) -> Result<Timetable, Error> {
        Timetable::new(
            self.group.network().countries(),
            self.departures.iter().copied(),
            self.timing,
        )
    }
}

fn half_hours(count: i64) -> DateTime {
    DateTime::from(FIRST_DAY).saturating_add(SignedDuration::from_mins(30 * count))
}

fn group(places: u32, rng: &mut Rng) -> Result<Problem, Error> {
    let travellers: Vec<Traveller> = (0..rng.between(1, 3))
        .map(|_| Traveller::new(rng.below(places), rng.pick(&[0, 0, 1, 2, 5])))
        .collect();
    let mut group = Problem::new(Network::new(places, [])?, travellers.clone())?
        .with_objective(rng.pick(Objective::ALL))
        .with_max_stops(rng.one_in(3).then(|| rng.below(3)))
        .with_homes_allowed(rng.one_in(2))
        .with_excluded(rng.one_in(5).then(|| rng.below(places)))?;
    if rng.one_in(6) {
        group = group.with_only([rng.below(places), rng.below(places)])?;
    }
    for (index, traveller) in travellers.iter().enumerate() {
        let homes =
            [traveller.home, if rng.one_in(4) { rng.below(places) } else { traveller.home }];
        group = group.with_homes(index, homes, homes)?;
    }
    Ok(group)
}

fn meeting_dates(days: u32, timing: Timing, rng: &mut Rng) -> Stay {
    let first_day = i64::from(rng.below(days - 1));
    let last_day = first_day + i64::from(rng.pick(&[0, 1, 3]));
    let date_of = |day: i64| half_hours(48 * day).date();
    let dates = Stay::new(date_of(first_day)..=date_of(last_day))
        .with_nights(rng.pick(&[1, 1, 2]))
        .with_travel_days(rng.pick(&[1, 2, 2, 3]));
    if !timing.has_times {
        return dates;
    }
    let mut random_time = || half_hours(i64::from(rng.below(16) * 3)).time();
    let by: Time = random_time();
    let until: Time = random_time();
    let min_connection = rng.pick(&[None, None, Some(0), Some(61), Some(120), Some(1500)]);
    let mut dates = dates.with_min_connection(min_connection);
    if rng.one_in(5) {
        return dates.with_nights(0).with_by(by.min(until)).with_until(by.max(until));
    }
    if rng.one_in(3) {
        dates = dates.with_by(by);
    }
    if rng.one_in(3) {
        dates = dates.with_until(until);
    }
    dates
}

/// Cuts `dated` down for as long as `trial` says that it still fails: to fewer flights, one day of
/// arrival, and a simpler group.
pub fn shrink_dated(
    mut dated: DatedProblem,
    mut trial: impl FnMut(&DatedProblem) -> Trial,
) -> DatedProblem {
    loop {
        let (days, count) = (dated.stay.arrive(), dated.departures.len());
        let runs = (0..=count.max(1).ilog2()).rev().flat_map(|bits| {
            (0..count).step_by(1 << bits).map(move |start| start..count.min(start + (1 << bits)))
        });
        let fewer = runs.map(|run| {
            let departures =
                [&dated.departures[..run.start], &dated.departures[run.end..]].concat();
            DatedProblem { departures, ..dated.clone() }
        });
        let later = days.start().tomorrow().ok().map(|next| next..=*days.end());
        let shorter = [Some(*days.start()..=*days.start()), later]
            .into_iter()
            .flatten()
            .filter(|_| days.start() < days.end());
        let shorter = shorter.map(|days| DatedProblem {
            stay: dated.stay.clone().with_arrive(days),
            ..dated.clone()
        });
        let mut tried = fewer.chain(shorter).map(|smaller| (trial(&smaller), smaller));
        match tried.find(|(outcome, _)| *outcome != Trial::Passes) {
            Some((Trial::Fails, smaller)) => dated = smaller,
            Some(_) => return dated,
            None => break,
        }
    }
    let with_group = |group: &Problem| DatedProblem { group: group.clone(), ..dated.clone() };
    let places = dated.group.network().countries();
    with_group(&shrink(dated.group.clone(), |group| match group.network().countries() == places {
        true => trial(&with_group(group)),
        false => Trial::Passes,
    }))
}
