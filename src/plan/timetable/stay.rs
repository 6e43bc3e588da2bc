//! The meeting dates: when everyone is to be there, and how they may travel.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time};

use super::clock::{self, DAY, Day, Minute};
use super::window::{DayRange, Window};
use super::{Timing, checked_day};
use crate::Error;
use crate::limits::{MAX_DAYS, MAX_PAID_TRAVEL_DAYS};
use crate::plan::out_and_back::OutAndBack;

const USUAL_CONNECTION: u32 = 60;

/// The dates of a meeting: when everyone is to be there, and how they may travel.
///
/// This is not the cost of a hotel, which [`Party::with_stays`](crate::plan::Party::with_stays) and
/// some other names also call a stay.
///
/// By default they stay one night, fly out on the day of arrival and back on the day of leaving,
/// and need an hour for a connection.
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
    pub(super) extra_night_costs: BTreeMap<u32, u64>,
}

impl Stay {
    /// Everyone is there by one of these days, each of which is tried.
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

    /// The same, with these days of arrival.
    pub fn with_arrive(self, arrive: RangeInclusive<Date>) -> Self {
        Stay { arrive, ..self }
    }

    /// The leaving day is `nights` days after the arrival day. For 0, both [`Self::with_by`] and
    /// [`Self::with_until`] are needed, in that order.
    pub fn with_nights(self, nights: u32) -> Self {
        Stay { nights, ..self }
    }

    /// Every flight out leaves on one of the `travel_days` days that end with the arrival day, and
    /// every flight back on one of as many that start with the leaving day.
    pub fn with_travel_days(self, travel_days: u32) -> Self {
        Stay { travel_days, ..self }
    }

    /// Everyone lands by this time on the arrival day. It needs a timetable with times.
    pub fn with_by(self, by: impl Into<Option<Time>>) -> Self {
        Stay { by: by.into(), ..self }
    }

    /// Nobody leaves before this time on the leaving day. It needs a timetable with times.
    pub fn with_until(self, until: impl Into<Option<Time>>) -> Self {
        Stay { until: until.into(), ..self }
    }

    /// The least minutes from a landing to the next departure. It needs a timetable with times.
    pub fn with_min_connection(self, minutes: impl Into<Option<u32>>) -> Self {
        Stay { min_connection: minutes.into(), ..self }
    }

    /// The most minutes from a landing to the next departure. It needs a timetable with times.
    pub fn with_max_layover(self, minutes: impl Into<Option<u32>>) -> Self {
        Stay { max_layover: minutes.into(), ..self }
    }

    /// Says whether a flight out also counts if it leaves after the arrival day, yet lands in time,
    /// as one over the date line can.
    pub fn with_date_line(self, crosses_date_line: bool) -> Self {
        Stay { crosses_date_line, ..self }
    }

    /// Says what one person pays at each place for each night that they are there before the day of
    /// arrival, or after the day of leaving. No free flight covers that, and someone who has a home
    /// there pays nothing. It limits the travel days to [`MAX_PAID_TRAVEL_DAYS`].
    pub fn with_extra_night_costs(self, costs: impl IntoIterator<Item = (u32, u64)>) -> Self {
        Stay { extra_night_costs: costs.into_iter().collect(), ..self }
    }

    /// What [an extra night](Self::with_extra_night_costs) costs at `place`.
    pub fn extra_night_cost(&self, place: u32) -> u64 {
        self.extra_night_costs.get(&place).copied().unwrap_or(0)
    }

    /// The days of arrival that are tried.
    pub fn arrive(&self) -> RangeInclusive<Date> {
        self.arrive.clone()
    }

    /// How many days after the arrival day the leaving day is.
    pub fn nights(&self) -> u32 {
        self.nights
    }

    /// On how many days the flights of each way may leave.
    pub fn travel_days(&self) -> u32 {
        self.travel_days
    }

    /// The latest landing on the arrival day.
    pub fn by(&self) -> Time {
        self.by.unwrap_or(Time::constant(23, 59, 0, 0))
    }

    /// The earliest departure on the leaving day.
    pub fn until(&self) -> Time {
        self.until.unwrap_or(Time::MIN)
    }

    /// The least minutes from a landing to the next departure, in a timetable with times.
    pub fn min_connection(&self) -> u32 {
        self.min_connection.unwrap_or(USUAL_CONNECTION)
    }

    /// The most minutes from a landing to the next departure, if there is a limit.
    pub fn max_layover(&self) -> Option<u32> {
        self.max_layover
    }

    /// Whether a flight out [may leave after the arrival day](Self::with_date_line).
    pub fn crosses_date_line(&self) -> bool {
        self.crosses_date_line
    }

    /// Returns the days on which a flight out may leave, and then those for a flight back.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a count is past [`MAX_DAYS`] or the days are in the wrong order,
    /// and [`Error::NoTimeToMeet`] for no nights without both times in order.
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

    /// Checks that these dates can be used with hotel costs, which allow fewer travel days. The
    /// costs themselves need not be known yet.
    pub(crate) fn check_for_hotels(&self) -> Result<(), Error> {
        self.check_day_counts()?;
        let what = "with costs of stays, the number of travel days";
        check_count(what, self.travel_days, 1, MAX_PAID_TRAVEL_DAYS)
    }

    /// Returns a window for each day of arrival, in order. There is at least one.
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
        let first = checked_day(*self.arrive.start())?;
        let last = checked_day(*self.arrive.end())?;
        Ok(DayRange { first, last })
    }

    fn check_day_counts(&self) -> Result<(), Error> {
        let DayRange { first, last } = self.arrival_days()?;
        let arrival_days = (last + 1 - first).max(0) as u32;
        check_count("number of days of arrival", arrival_days, 1, MAX_DAYS)?;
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

    fn window(&self, arrival_day: Day, timing: Timing) -> Window {
        let leaving_day = arrival_day + self.nights as Day;
        let more_days = self.travel_days as Day - 1;
        let out = DayRange { first: arrival_day - more_days, last: arrival_day };
        let back = DayRange { first: leaving_day, last: leaving_day + more_days };
        Window {
            departure_days: OutAndBack { out, back },
            earliest_landing: Minute::MIN,
            latest_landing: arrival_day * DAY + clock::minute_of(self.by()),
            earliest_leaving: leaving_day * DAY + clock::minute_of(self.until()),
            latest_leaving: clock::last_minute_of(back.last),
            // Without times, the next flight must leave on a later day.
            min_connection: if timing.has_times { self.min_connection() as Minute } else { DAY },
            max_layover: self.max_layover.map(|minutes| minutes as Minute),
            crosses_date_line: self.crosses_date_line,
        }
    }
}

fn check_count(what: &str, found: u32, min: u32, max: u32) -> Result<(), Error> {
    Error::check_range(|| what.into(), found.into(), min, max)
}
