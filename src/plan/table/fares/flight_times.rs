//! Works out when a row's flight leaves and lands, from all that the row's cells say about time.
//!
//! Times are as the table writes them, so the departure and the arrival may be on the clocks of
//! different time zones.

use crate::plan::table::DateOrder;
use crate::plan::table::cell::{Moment, ParsedDate};
use crate::plan::table::pairs::Times;
use crate::plan::timetable::clock::{DAY, Day, Minute};
use crate::plan::timetable::{Runs, Terms, Timing};

/// The largest difference between two of the world's time zones.
const MAX_ZONE_DIFFERENCE: Minute = 26 * 60;

/// An arrival time that is at most this much earlier than the departure time may belong to a short
/// flight westward, and not to a flight that lands on the next day.
const MAX_WESTWARD_GAIN: Minute = 3 * 60;

/// The number of days in half a year. A date without a year is put on the occurrence that is
/// nearest to a given day, so adding this to that day selects the next occurrence instead.
const HALF_A_YEAR: Day = 182;

/// The parsed cells of a row that say when it flies.
///
/// The dates can still be read with either the day or the month first, and may lack their year.
#[derive(Clone, Copy, Default)]
pub(super) struct TimeCells {
    pub(super) departs: Moment,
    pub(super) arrives: Moment,
    /// The departure of the flight back, if the row is a round-trip fare.
    pub(super) returns: Moment,
    /// The number of days from the departure to the arrival, if a column gives it.
    pub(super) days_ahead: Option<Day>,
    /// The length of the flight in minutes.
    pub(super) duration: Option<u32>,
    /// The days of the week on which the flight runs. Monday is the lowest bit.
    pub(super) weekdays: Option<u8>,
    /// The first day of the season, which is the period in which a recurring flight runs.
    pub(super) season_start: Option<ParsedDate>,
    /// The last day of the season.
    pub(super) season_end: Option<ParsedDate>,
}

/// The times of a row's flight, with its dates read in one order of day and month.
pub(super) struct FlightTimes {
    /// The departure and the arrival. A flight without a date leaves on day 0.
    pub(super) times: Times<Minute>,
    pub(super) terms: Terms,
    /// Whether the flight is assumed to land on the next day, although it may fly westward and land
    /// on the same day.
    pub(super) may_be_westward: bool,
}

/// The reason why a row's times are impossible.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TimeError {
    LandsBeforeLeaving,
    ReturnsBeforeLeaving,
    SeasonEndsBeforeStarting,
}

/// The day on which a flight lands.
struct Landing {
    day: Day,
    /// The value for [`FlightTimes::may_be_westward`].
    may_be_westward: bool,
}

impl TimeCells {
    /// Returns every date that the cells give.
    pub(super) fn dates(&self) -> impl Iterator<Item = ParsedDate> {
        let dates = [
            self.departs.date,
            self.arrives.date,
            self.returns.date,
            self.season_start,
            self.season_end,
        ];
        dates.into_iter().flatten()
    }

    /// Returns the flight's times, with its dates read in one `order` of day and month. A departure
    /// without a year takes the year that puts it nearest to `near`.
    ///
    /// # Errors
    ///
    /// Fails if the times are impossible in this order.
    #[inline]
    pub(super) fn flight_times(
        &self,
        order: DateOrder,
        near: Day,
        timing: Timing,
    ) -> Result<FlightTimes, TimeError> {
        let day_of = |moment: &Moment, near: Day| -> Option<Day> {
            // A flight that runs daily ignores any dates of travel.
            if timing.is_daily { None } else { moment.date?.day(order, near) }
        };
        let offsets: Times<Option<i16>> = self.utc_offsets(timing);
        let zone_change: Option<Minute> = zone_change(offsets);

        let departure_day: Day = day_of(&self.departs, near).unwrap_or(0);
        let landing: Landing = match day_of(&self.arrives, departure_day) {
            Some(day) => Landing { day, may_be_westward: false },
            None => self.infer_landing(departure_day, zone_change, timing),
        };
        let mut times: Times<Minute> = Times {
            departs: departure_day * DAY + self.departs.time.unwrap_or(0),
            arrives: landing.day * DAY + self.arrives.time.unwrap_or(0),
        };
        if !timing.has_times {
            // A table without times counts in whole days.
            times = times.map(|minute| minute.div_euclid(DAY) * DAY);
        }

        // Only a change of time zone can make a flight seem to land before it leaves.
        let apparent_duration: Minute = times.arrives - times.departs;
        if apparent_duration < zone_change.unwrap_or(-MAX_ZONE_DIFFERENCE) {
            return Err(TimeError::LandsBeforeLeaving);
        }

        let mut terms = Terms {
            offsets: offsets.into_array(),
            duration: self.plausible_duration(apparent_duration, timing),
            ..Terms::PLAIN
        };
        if let Some(return_day) = day_of(&self.returns, departure_day + HALF_A_YEAR) {
            if return_day < departure_day {
                return Err(TimeError::ReturnsBeforeLeaving);
            }
            let returns: Minute = return_day * DAY + self.returns.time.unwrap_or(0);
            terms.away = Some(returns - times.departs);
        }
        if timing.is_daily {
            // A flight that leaves at 24:30 runs at 00:30 on the day after each day that it names.
            let extra_days: Day = times.departs.div_euclid(DAY);
            times = times.map(|minute| minute - extra_days * DAY);
            terms.runs = self.running_days(order, near)?.days_later(extra_days);
        }
        Ok(FlightTimes { times, terms, may_be_westward: landing.may_be_westward })
    }

    /// Returns the offsets from UTC of the departure and the arrival. A table without times ignores
    /// them.
    #[inline]
    fn utc_offsets(&self, timing: Timing) -> Times<Option<i16>> {
        if timing.has_times {
            Times { departs: self.departs.offset, arrives: self.arrives.offset }
        } else {
            Times { departs: None, arrives: None }
        }
    }

    /// Returns the row's duration, unless no change of time zone can reconcile it with the
    /// `apparent_duration` from departure to arrival. Such a duration measures something else.
    #[inline]
    fn plausible_duration(&self, apparent_duration: Minute, timing: Timing) -> Option<u32> {
        let duration: u32 = self.duration?;
        if !timing.has_times {
            return Some(duration);
        }
        let implied_zone_change: Minute = apparent_duration - duration as Minute;
        if implied_zone_change.abs() <= MAX_ZONE_DIFFERENCE { Some(duration) } else { None }
    }

    /// Returns the day on which the flight lands, for a row that has no date of arrival.
    #[inline]
    fn infer_landing(
        &self,
        departure_day: Day,
        zone_change: Option<Minute>,
        timing: Timing,
    ) -> Landing {
        let departure_time: Minute = self.departs.time.unwrap_or(0);
        let arrival_time: Minute = self.arrives.time.unwrap_or(0);
        let stated_days: Option<Day> = self.arrives.days_later.or(self.days_ahead);
        let after_days = |days: Day| Landing { day: departure_day + days, may_be_westward: false };

        if arrival_time >= DAY {
            // A time such as 25:40 already includes its days, which must not be counted twice.
            let included_days: Day = arrival_time / DAY;
            let remaining_days: Day = stated_days.unwrap_or(0) - included_days;
            return after_days(remaining_days.max(0));
        }
        if let Some(days) = stated_days {
            return after_days(days);
        }
        if !timing.has_times {
            let duration = self.duration.unwrap_or(0) as Minute;
            return after_days((departure_time + duration) / DAY);
        }

        let departure_on_destination_clock: Minute = departure_time + zone_change.unwrap_or(0);
        if let Some(duration) = self.duration {
            // Rounding to the nearest day implies the smallest change of time zone.
            let expected_arrival: Minute = departure_on_destination_clock + duration as Minute;
            return after_days((expected_arrival - arrival_time + DAY / 2).div_euclid(DAY));
        }

        // Rounding up gives the first day on which the arrival is not before the departure.
        let days: Day = (departure_on_destination_clock - arrival_time + DAY - 1).div_euclid(DAY);
        let lands_slightly_earlier =
            (1..=MAX_WESTWARD_GAIN).contains(&(departure_time - arrival_time));
        Landing {
            day: departure_day + days,
            may_be_westward: zone_change.is_none()
                && departure_time < DAY
                && lands_slightly_earlier,
        }
    }

    /// Returns the days of the week and the season in which a recurring flight runs. A season
    /// without a year is the first one that has not ended by `near`.
    fn running_days(&self, order: DateOrder, near: Day) -> Result<Runs, TimeError> {
        let end: Option<Day> = self.season_end.and_then(|date| date.day(order, near + HALF_A_YEAR));
        // A start without a year falls in the twelve months before the end.
        let start_near: Day = match end {
            Some(end) => end - HALF_A_YEAR,
            None => near,
        };
        let start: Option<Day> = self.season_start.and_then(|date| date.day(order, start_near));

        let first_day: Day = start.unwrap_or(Day::MIN);
        let last_day: Day = end.unwrap_or(Day::MAX);
        if first_day > last_day {
            return Err(TimeError::SeasonEndsBeforeStarting);
        }
        let weekdays: u8 = self.weekdays.unwrap_or(Runs::DAILY.weekdays);
        Ok(Runs { weekdays, season: [first_day, last_day] })
    }
}

/// Returns the number of minutes by which the destination's clock is ahead of the origin's, if both
/// of their `offsets` from UTC are known.
#[inline]
fn zone_change(offsets: Times<Option<i16>>) -> Option<Minute> {
    Some(Minute::from(offsets.arrives? - offsets.departs?))
}
