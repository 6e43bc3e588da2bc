//! Defines the meeting dates, checks them, and turns them into a [`Window`] for each day of
//! arrival.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time};

use super::Timing;
use super::clock::{self, DAY, Day, Minute};
use super::window::{DayRange, Window};
use crate::Error;
use crate::limits::{MAX_DAYS, MAX_PAID_TRAVEL_DAYS};
use crate::plan::out_and_back::OutAndBack;

const DEFAULT_CONNECTION_MINUTES: u32 = 60;

/// The meeting dates: when everyone is to be at the meeting place, and when they may travel.
///
/// This is not the cost of a hotel, which [`Party::with_stays`](crate::plan::Party::with_stays) and
/// some other names also call a stay.
///
/// By default the meeting lasts one night. Everyone flies out on the day of arrival and back on the
/// day of leaving, and needs an hour for a connection.
///
/// The setters check nothing. Invalid dates give an error when they are used, as by [`Self::days`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Stay {
    arrive: RangeInclusive<Date>,
    nights: u32,
    travel_days: u32,
    by: Option<Time>,
    until: Option<Time>,
    min_connection: Option<u32>,
    max_layover: Option<u32>,
    crosses_date_line: bool,
    /// The cost of an extra night for one person, by place.
    pub(super) extra_night_costs: BTreeMap<u32, u64>,
}

impl Stay {
    /// Returns meeting dates whose day of arrival may be any day in `arrive`. The day of arrival is
    /// the day by which everyone is at the meeting place, and a plan tries each one.
    pub fn new(arrive: RangeInclusive<Date>) -> Self {
        Stay {
            arrive,
            nights: 1,
            travel_days: 1,
            by: None,
            until: None,
            min_connection: None,
            max_layover: None,
            crosses_date_line: false,
            extra_night_costs: BTreeMap::new(),
        }
    }

    /// Sets the days of arrival that are tried.
    pub fn with_arrive(self, arrive: RangeInclusive<Date>) -> Self {
        Stay { arrive, ..self }
    }

    /// Sets the number of nights from the day of arrival to the day of leaving. The default is 1.
    ///
    /// A meeting of 0 nights needs both [`Self::with_by`] and [`Self::with_until`], and the first
    /// of those times must not be later than the second.
    pub fn with_nights(self, nights: u32) -> Self {
        Stay { nights, ..self }
    }

    /// Sets the number of days on which the flights of each way may leave. The default is 1.
    ///
    /// The last such day for the way out is the day of arrival, and the first for the way back is
    /// the day of leaving. For example, with 2 travel days and a meeting from Tuesday to Thursday,
    /// flights out leave on Monday or Tuesday, and flights back on Thursday or Friday.
    pub fn with_travel_days(self, travel_days: u32) -> Self {
        Stay { travel_days, ..self }
    }

    /// Sets the time by which everyone must land on the day of arrival. This rule needs a timetable
    /// with times.
    pub fn with_by(self, by: impl Into<Option<Time>>) -> Self {
        Stay { by: by.into(), ..self }
    }

    /// Sets the time before which nobody may leave on the day of leaving. This rule needs a
    /// timetable with times.
    pub fn with_until(self, until: impl Into<Option<Time>>) -> Self {
        Stay { until: until.into(), ..self }
    }

    /// Sets the fewest minutes from a landing to the next departure, or restores the default of 60
    /// for `None`. Setting a number needs a timetable with times.
    pub fn with_min_connection(self, minutes: impl Into<Option<u32>>) -> Self {
        Stay { min_connection: minutes.into(), ..self }
    }

    /// Sets the most minutes from a landing to the next departure. By default there is no limit.
    /// This rule needs a timetable with times.
    pub fn with_max_layover(self, minutes: impl Into<Option<u32>>) -> Self {
        Stay { max_layover: minutes.into(), ..self }
    }

    /// Sets whether a flight out may leave after the day of arrival if it still lands in time, as a
    /// flight over the date line can. By default it may not.
    pub fn with_date_line(self, crosses_date_line: bool) -> Self {
        Stay { crosses_date_line, ..self }
    }

    /// Sets what one person pays for an extra night, as pairs of a place and a cost. An *extra
    /// night* is one spent at the meeting place before the day of arrival, or after the day of
    /// leaving.
    ///
    /// Free flights do not cover these costs, and someone who has a home at the place pays nothing.
    /// With any such costs, there may be at most [`MAX_PAID_TRAVEL_DAYS`] travel days.
    pub fn with_extra_night_costs(self, costs: impl IntoIterator<Item = (u32, u64)>) -> Self {
        Stay { extra_night_costs: costs.into_iter().collect(), ..self }
    }

    /// Returns the cost of [an extra night](Self::with_extra_night_costs) at `place`, which is 0 if
    /// none was set.
    pub fn extra_night_cost(&self, place: u32) -> u64 {
        self.extra_night_costs.get(&place).copied().unwrap_or(0)
    }

    /// Returns the days of arrival that are tried.
    pub fn arrive(&self) -> RangeInclusive<Date> {
        self.arrive.clone()
    }

    /// Returns the number of nights from the day of arrival to the day of leaving.
    pub fn nights(&self) -> u32 {
        self.nights
    }

    /// Returns the number of days on which the flights of each way may leave.
    pub fn travel_days(&self) -> u32 {
        self.travel_days
    }

    /// Returns the latest time for landing on the day of arrival. The default is 23:59.
    pub fn by(&self) -> Time {
        self.by.unwrap_or(Time::constant(23, 59, 0, 0))
    }

    /// Returns the earliest time for leaving on the day of leaving. The default is 00:00.
    pub fn until(&self) -> Time {
        self.until.unwrap_or(Time::MIN)
    }

    /// Returns the fewest minutes from a landing to the next departure, in a timetable with times.
    pub fn min_connection(&self) -> u32 {
        self.min_connection.unwrap_or(DEFAULT_CONNECTION_MINUTES)
    }

    /// Returns the most minutes from a landing to the next departure, if there is a limit.
    pub fn max_layover(&self) -> Option<u32> {
        self.max_layover
    }

    /// Returns whether a flight out [may leave after the day of arrival](Self::with_date_line).
    pub fn crosses_date_line(&self) -> bool {
        self.crosses_date_line
    }

    /// Returns the days on which a flight out may leave, and then the days on which a flight back
    /// may leave. Each range covers all the days of arrival.
    ///
    /// # Errors
    ///
    /// Returns [`Error::OutOfRange`] if a number of days or nights is above [`MAX_DAYS`], or if the
    /// last day of arrival is before the first. Returns [`Error::NoTimeToMeet`] if the meeting has
    /// 0 nights and lacks the times that [`Self::with_nights`] requires.
    pub fn days(&self) -> Result<[RangeInclusive<Date>; 2], Error> {
        Ok(self.departure_days()?.into_array())
    }

    /// Returns the days on which the flights of each way may leave. Fails as [`Self::days`] does.
    pub(crate) fn departure_days(&self) -> Result<OutAndBack<RangeInclusive<Date>>, Error> {
        let windows = self.windows(Timing::DATES_AND_TIMES)?;
        let earliest = windows[0].departure_days;
        let latest = windows[windows.len() - 1].departure_days;
        Ok(OutAndBack {
            out: clock::date_of(earliest.out.first)..=clock::date_of(latest.out.last),
            back: clock::date_of(earliest.back.first)..=clock::date_of(latest.back.last),
        })
    }

    /// Checks that these dates can be used with hotel costs, which need not be known yet.
    ///
    /// The limit on travel days is lower with hotel costs, because the work of pricing extra nights
    /// grows with the square of the number of travel days.
    pub(crate) fn check_for_hotels(&self) -> Result<(), Error> {
        self.check_day_counts()?;
        let what = "with costs of stays, the number of travel days";
        check_count(what, self.travel_days, 1, MAX_PAID_TRAVEL_DAYS)
    }

    /// Checks these dates for a timetable with `timing`, and returns a window for each day of
    /// arrival, in order. There is at least one.
    pub(super) fn windows(&self, timing: Timing) -> Result<Vec<Window>, Error> {
        if self.extra_night_costs.is_empty() {
            self.check_day_counts()?;
        } else {
            self.check_for_hotels()?;
        }
        self.check_times(timing)?;
        let DayRange { first, last } = self.arrival_days()?;
        Ok((first..=last).map(|arrival_day| self.window(arrival_day, timing)).collect())
    }

    fn arrival_days(&self) -> Result<DayRange, Error> {
        let first = clock::checked_day(*self.arrive.start())?;
        let last = clock::checked_day(*self.arrive.end())?;
        Ok(DayRange { first, last })
    }

    /// Checks that the numbers of days of arrival, of nights and of travel days are within limits.
    fn check_day_counts(&self) -> Result<(), Error> {
        let DayRange { first, last } = self.arrival_days()?;
        let day_count = (last + 1 - first).max(0) as u32;
        check_count("number of days of arrival", day_count, 1, MAX_DAYS)?;
        check_count("number of nights", self.nights, 0, MAX_DAYS)?;
        check_count("number of travel days", self.travel_days, 1, MAX_DAYS)
    }

    /// Checks that the rules about times are valid, and that a timetable with `timing` can obey
    /// them.
    fn check_times(&self, timing: Timing) -> Result<(), Error> {
        let max_minutes = MAX_DAYS * DAY as u32;
        check_count("number of minutes for a connection", self.min_connection(), 0, max_minutes)?;
        if let Some(max_layover) = self.max_layover {
            check_count("number of minutes for a layover", max_layover, 0, max_minutes)?;
        }
        let has_both_times = self.by.is_some() && self.until.is_some();
        if self.nights == 0 && (!has_both_times || self.by() > self.until()) {
            return Err(Error::NoTimeToMeet);
        }
        let needs_times = self.by.is_some()
            || self.until.is_some()
            || self.min_connection.is_some()
            || self.max_layover.is_some();
        if needs_times && !timing.has_times {
            return Err(Error::NoTimes);
        }
        Ok(())
    }

    /// Returns the window for `arrival_day`. The dates must already have been checked.
    fn window(&self, arrival_day: Day, timing: Timing) -> Window {
        let leaving_day = arrival_day + self.nights as Day;
        let other_travel_days = self.travel_days as Day - 1;
        let out = DayRange { first: arrival_day - other_travel_days, last: arrival_day };
        let back = DayRange { first: leaving_day, last: leaving_day + other_travel_days };
        // Without times, every flight is at midnight, and the next must leave on a later day.
        let min_connection = if timing.has_times { self.min_connection() as Minute } else { DAY };
        Window {
            departure_days: OutAndBack { out, back },
            earliest_landing: Minute::MIN,
            latest_landing: arrival_day * DAY + clock::minute_of(self.by()),
            earliest_leaving: leaving_day * DAY + clock::minute_of(self.until()),
            latest_leaving: clock::last_minute_of(back.last),
            min_connection,
            max_layover: self.max_layover.map(|minutes| minutes as Minute),
            crosses_date_line: self.crosses_date_line,
        }
    }
}

fn check_count(what: &str, found: u32, min: u32, max: u32) -> Result<(), Error> {
    Error::check_range(|| what.into(), found.into(), min, max)
}
