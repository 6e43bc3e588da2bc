//! When everyone is to be there, and how they may travel.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use jiff::civil::{Date, Time};

use super::clock::{self, DAY, Day, Minute};
use super::{Timing, checked_day};
use crate::Error;
use crate::limits::{MAX_DAYS, MAX_PAID_TRAVEL_DAYS};

const USUAL_CONNECTION: u32 = 60;

/// When everyone is to be there, and how they may travel.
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

/// A [`Stay`] with one day of arrival, in numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    /// The first and the last day on which a flight out may leave, then a flight back.
    pub(super) days: [[Day; 2]; 2],
    /// The latest landing at the meeting, and the earliest departure from it.
    pub(super) by: Minute,
    pub(super) until: Minute,
    /// Nobody lands at the meeting before the first, and everybody leaves it before the second.
    pub(super) bounds: [Minute; 2],
    pub(super) connection: Minute,
    pub(super) longest_layover: Option<Minute>,
    pub(super) crosses_date_line: bool,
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

    /// The days on which a flight out may leave, then those for a flight back.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfRange`] if a count is past [`MAX_DAYS`] or the days are in the wrong order, and
    /// [`Error::NoTimeToMeet`] for no nights without both times in order.
    pub fn days(&self) -> Result<[RangeInclusive<Date>; 2], Error> {
        let windows = self.windows(Timing::DATES_AND_TIMES)?;
        let (first, last) = (windows[0].days, windows[windows.len() - 1].days);
        Ok([0, 1].map(|way| clock::date_of(first[way][0])..=clock::date_of(last[way][1])))
    }

    /// One for each day of arrival, and at least one.
    pub(crate) fn windows(&self, timing: Timing) -> Result<Vec<Window>, Error> {
        let (first, last) = (checked_day(*self.arrive.start())?, checked_day(*self.arrive.end())?);
        let check = |what: &str, found: u32, min: u32, max: u32| {
            Error::check_range(|| what.into(), found.into(), min, max)
        };
        let connection = self.min_connection();
        check("number of days of arrival", (last + 1 - first).max(0) as u32, 1, MAX_DAYS)?;
        check("number of nights", self.nights, 0, MAX_DAYS)?;
        check("number of travel days", self.travel_days, 1, MAX_DAYS)?;
        if !self.extra_night_costs.is_empty() {
            check(
                "with costs of stays, the number of travel days",
                self.travel_days,
                1,
                MAX_PAID_TRAVEL_DAYS,
            )?;
        }
        check("number of minutes for a connection", connection, 0, MAX_DAYS * DAY as u32)?;
        check(
            "number of minutes for a layover",
            self.max_layover.unwrap_or(0),
            0,
            MAX_DAYS * DAY as u32,
        )?;
        if self.nights == 0 && self.by.zip(self.until).is_none_or(|(by, until)| by > until) {
            return Err(Error::NoTimeToMeet);
        }
        if !timing.has_times
            && (self.by.or(self.until).is_some()
                || self.min_connection.or(self.max_layover).is_some())
        {
            return Err(Error::NoTimes);
        }
        let window = |arrive: Day| {
            let (leave, more) = (arrive + self.nights as Day, self.travel_days as Day - 1);
            Window {
                days: [[arrive - more, arrive], [leave, leave + more]],
                by: arrive * DAY + clock::minute_of(self.by()),
                until: leave * DAY + clock::minute_of(self.until()),
                bounds: [Minute::MIN, (leave + more + 1) * DAY],
                connection: if timing.has_times { connection as Minute } else { DAY },
                longest_layover: self.max_layover.map(|minutes| minutes as Minute),
                crosses_date_line: self.crosses_date_line,
            }
        };
        Ok((first..=last).map(window).collect())
    }
}

/// How many days before the day of arrival someone lands, and after the day of leaving they leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ExtraDays {
    pub(super) early: u16,
    pub(super) late: u16,
}

impl Window {
    /// Returns the same window, in which nobody is at the meeting for more than these `extra` days.
    pub(super) fn allowing(&self, extra: ExtraDays) -> Window {
        let [[_, arrive], [leave, _]] = self.days;
        let first = arrive - Day::from(extra.early);
        let last = leave + Day::from(extra.late);
        Window { bounds: [first * DAY, (last + 1) * DAY], ..*self }
    }

    pub(super) fn arrive(&self) -> Date {
        clock::date_of(self.days[0][1])
    }

    pub(super) fn leave(&self) -> Date {
        clock::date_of(self.days[1][0])
    }
}
