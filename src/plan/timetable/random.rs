//! Generates small random timetables, each with a group and its meeting dates.
//!
//! A seed must keep giving the same problem, so the order and the arguments of the random draws
//! must not change.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time, Weekday};
use jiff::tz::Offset;

use super::{Departure, Runs, Stay, Timetable, Timing};
use crate::generate::Rng;
use crate::{Error, Flight, Network, Objective, Problem, Traveller, memory};

/// The first day on which a random flight may leave.
const FIRST_DAY: Date = Date::constant(2027, 2, 26);

const HALF_HOURS_PER_DAY: u32 = 48;

/// A timetable's flights, a group and its meeting dates: all that [`Timetable::plan`] needs, in
/// parts that can be edited.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatedProblem {
    /// The flights.
    pub departures: Vec<Departure>,
    /// The kind of dates and times that the flights have.
    pub timing: Timing,
    /// The travellers, the rules and the number of places. This problem's flights are ignored.
    pub group: Problem,
    /// The meeting dates.
    pub stay: Stay,
}

impl DatedProblem {
    /// Returns a problem with these parts, without checking them.
    pub fn new(departures: Vec<Departure>, timing: Timing, group: Problem, dates: Stay) -> Self {
        DatedProblem { departures, timing, group, stay: dates }
    }

    /// Returns the random problem for `seed`. It has up to `max_flights` flights between a few
    /// places over a few days, and may have any of the rules for a group.
    ///
    /// All times are on the half hour, so that many connections are only just long enough, or only
    /// just too short.
    ///
    /// ```
    /// let dated = kticket::generate::DatedProblem::random(7, 50)?;
    /// assert!(dated.timetable()?.departures().len() <= 50);
    /// # Ok::<(), kticket::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfMemory`] if the system has no room for the problem.
    pub fn random(seed: u64, max_flights: u16) -> Result<Self, Error> {
        let rng = &mut Rng::new(seed, 0);
        let has_times = !rng.one_in(4);
        let is_daily = rng.one_in(6);
        let timing = Timing::new(has_times, is_daily);
        let places = rng.between(2, 5);
        let days = rng.between(2, 5);
        let mut count = rng.between(u32::from(max_flights) / 3, max_flights.into());
        if is_daily {
            // A daily flight repeats on every day, so fewer are needed.
            count /= 4;
        }
        let time_step = rng.pick(&[1, 6, 12]);
        let max_fare = rng.pick(&[1, 9, 500]);
        let shape = FlightShape { places, days, time_step, max_fare };
        let departures = memory::collect((0..count).map(|_| random_departure(&shape, rng)))?;
        let group = random_group(places, rng)?;
        let stay = random_meeting_dates(days, timing, rng);
        Ok(DatedProblem { departures, timing, group, stay })
    }

    /// Returns a problem like that of [`Self::random`], with some of what real timetables add: days
    /// of the week, seasons, offsets, durations, stops, round-trip fares, flights over the date
    /// line, and a limit on layovers.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::random`] does.
    pub fn varied(seed: u64, max_flights: u16) -> Result<Self, Error> {
        let mut dated = Self::random(seed, max_flights)?;
        let rng = &mut Rng::new(seed, 1);
        let details = Details::random(rng);
        dated.timing.has_round_trips = rng.one_in(6);
        for departure in &mut dated.departures {
            details.add_to(departure, dated.timing, rng);
        }

        let max_layover = rng.pick(&[None, Some(30), Some(180), Some(359), Some(360), Some(1500)]);
        let crosses_date_line = !rng.one_in(4);
        dated.stay = dated.stay.with_date_line(crosses_date_line);
        if dated.timing.has_times {
            dated.stay = dated.stay.with_max_layover(max_layover);
        }
        if dated.timing.has_round_trips {
            dated.group = group_for_round_trips(&dated.group)?;
        }
        Ok(dated)
    }

    /// Returns the same problem with a random [cost of an extra
    /// night](Stay::with_extra_night_costs) at each place. The costs are about as high as the
    /// fares.
    #[must_use]
    pub fn with_night_costs(self, seed: u64) -> Self {
        let rng = &mut Rng::new(seed, 2);
        let fares = self.departures.iter().map(|departure| departure.flight.fare);
        let max_cost = fares.fold(1, u32::max);
        let places = self.group.network().countries();
        let costs = (0..places).map(|place| (place, u64::from(rng.between(0, max_cost))));
        DatedProblem { stay: self.stay.with_extra_night_costs(costs), ..self }
    }

    /// Returns the flights as a timetable.
    ///
    /// # Errors
    ///
    /// Fails as [`Timetable::new`] does.
    pub fn timetable(&self) -> Result<Timetable, Error> {
        let places = self.group.network().countries();
        Timetable::new(places, self.departures.iter().copied(), self.timing)
    }
}

/// The limits within which the flights of one problem are drawn.
struct FlightShape {
    places: u32,
    /// The number of days on which flights leave, starting with [`FIRST_DAY`].
    days: u32,
    /// The number of half hours between the times at which flights may leave.
    time_step: u32,
    max_fare: u32,
}

fn random_departure(shape: &FlightShape, rng: &mut Rng) -> Departure {
    let (from, to) = rng.distinct_pair(shape.places);
    // The times are counted in half hours.
    let possible_times = HALF_HOURS_PER_DAY * shape.days / shape.time_step;
    let departs = i64::from(rng.below(possible_times) * shape.time_step);
    let duration: i64 = rng.pick(&[2, 3, 4, 6, 8, 12, 14, 30]);
    let mut arrives = departs + duration;
    if rng.one_in(10) {
        // By the local clocks, a flight to the west can land before it left.
        arrives -= 9;
    }
    let fare = rng.between(0, shape.max_fare);
    Departure::new(Flight::new(from, to, fare), moment_at(departs), moment_at(arrives))
}

/// The optional details that [`DatedProblem::varied`] gives to the flights of one problem.
struct Details {
    /// Whether daily flights run on only some days.
    has_runs: bool,
    has_offsets: bool,
    has_stops: bool,
    /// If there are offsets, about one time in this many still lacks its offset.
    missing_offset_odds: u32,
}

impl Details {
    fn random(rng: &mut Rng) -> Self {
        let has_runs = rng.one_in(2);
        let has_offsets = rng.one_in(2);
        let has_stops = rng.one_in(2);
        let missing_offset_odds = rng.pick(&[2, 1000]);
        Details { has_runs, has_offsets, has_stops, missing_offset_odds }
    }

    /// Draws the details of `departure`, which must have none yet.
    fn add_to(&self, departure: &mut Departure, timing: Timing, rng: &mut Rng) {
        if self.has_runs && timing.is_daily {
            departure.runs = random_runs(rng);
        }
        let departure_offset = self.random_offset(rng);
        let arrival_offset = self.random_offset(rng);
        departure.offsets = [departure_offset, arrival_offset];
        if rng.one_in(12) {
            // The flight crosses the date line, and so gains nearly a day.
            departure.arrives = departure.arrives.saturating_sub(SignedDuration::from_hours(22));
        }
        if rng.one_in(2) {
            departure.duration = Some(30 * rng.between(1, 30));
        }
        if self.has_stops {
            departure.stops = rng.pick(&[0, 0, 1, 2]);
        }
        let minutes_away = 30 * rng.below(3 * HALF_HOURS_PER_DAY);
        if timing.has_round_trips {
            let away = SignedDuration::from_mins(minutes_away.into());
            departure.returns = Some(departure.departs.saturating_add(away));
        }
    }

    fn random_offset(&self, rng: &mut Rng) -> Option<Offset> {
        let hours = rng.pick(&[0, 1, 1, 2, -10]);
        if !self.has_offsets || rng.one_in(self.missing_offset_odds) {
            return None;
        }
        Some(Offset::constant(hours))
    }
}

/// Draws some days of the week, and sometimes a season within the first week.
fn random_runs(rng: &mut Rng) -> Runs {
    let mut weekdays: Vec<Weekday> = Vec::new();
    for weekday in Weekday::Monday.cycle_forward().take(7) {
        if !rng.one_in(3) {
            weekdays.push(weekday);
        }
    }
    let mut runs = Runs::DAILY.with_weekdays(weekdays);
    if rng.one_in(3) {
        let one_end = date_at(rng.below(7));
        let other_end = date_at(rng.below(7));
        runs = runs.with_season(one_end.min(other_end)..=one_end.max(other_end));
    }
    runs
}

fn random_group(places: u32, rng: &mut Rng) -> Result<Problem, Error> {
    let traveller_count = rng.between(1, 3);
    let mut travellers: Vec<Traveller> = Vec::new();
    for _ in 0..traveller_count {
        let home = rng.below(places);
        let free_flights = rng.pick(&[0, 0, 1, 2, 5]);
        travellers.push(Traveller::new(home, free_flights));
    }
    let objective = rng.pick(Objective::ALL);
    let max_stops = if rng.one_in(3) { Some(rng.below(3)) } else { None };
    let homes_allowed = rng.one_in(2);
    let excluded = if rng.one_in(5) { Some(rng.below(places)) } else { None };
    let mut group = Problem::new(Network::new(places, [])?, travellers.clone())?
        .with_objective(objective)
        .with_max_stops(max_stops)
        .with_homes_allowed(homes_allowed)
        .with_excluded(excluded)?;
    if rng.one_in(6) {
        group = group.with_only([rng.below(places), rng.below(places)])?;
    }
    for (index, traveller) in travellers.iter().enumerate() {
        let second_home = if rng.one_in(4) { rng.below(places) } else { traveller.home };
        let homes = [traveller.home, second_home];
        group = group.with_homes(index, homes, homes)?;
    }
    Ok(group)
}

/// Returns the travellers of `group` without their free flights, which round-trip fares do not
/// allow. Each keeps one home. Only the rules on meeting at a home and on stopovers are kept.
fn group_for_round_trips(group: &Problem) -> Result<Problem, Error> {
    let travellers: Vec<Traveller> =
        group.travellers().iter().map(|traveller| Traveller::new(traveller.home, 0)).collect();
    let problem = Problem::new(group.network().clone(), travellers)?;
    Ok(problem.with_homes_allowed(group.homes_allowed()).with_max_stops(group.max_stops()))
}

/// Draws meeting dates for a timetable whose flights leave on `days` days.
fn random_meeting_dates(days: u32, timing: Timing, rng: &mut Rng) -> Stay {
    let first_day = rng.below(days - 1);
    let last_day = first_day + rng.pick(&[0, 1, 3]);
    let dates = Stay::new(date_at(first_day)..=date_at(last_day))
        .with_nights(rng.pick(&[1, 1, 2]))
        .with_travel_days(rng.pick(&[1, 2, 2, 3]));
    if !timing.has_times {
        return dates;
    }
    let by = random_time_of_day(rng);
    let until = random_time_of_day(rng);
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

/// Draws one of the 16 times of day that are a multiple of an hour and a half.
fn random_time_of_day(rng: &mut Rng) -> Time {
    let half_hours = rng.below(16) * 3;
    moment_at(half_hours.into()).time()
}

/// Returns the moment that is `half_hours` after the start of [`FIRST_DAY`].
fn moment_at(half_hours: i64) -> DateTime {
    DateTime::from(FIRST_DAY).saturating_add(SignedDuration::from_mins(30 * half_hours))
}

/// Returns the date that is `days` days after [`FIRST_DAY`].
fn date_at(days: u32) -> Date {
    moment_at(i64::from(HALF_HOURS_PER_DAY * days)).date()
}
