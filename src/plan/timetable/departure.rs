//! Defines one flight of a timetable. Callers see it as a [`Departure`], and the timetable stores
//! it in plain numbers, as a [`TimedFlight`] with its [`Terms`].

use std::ops::RangeInclusive;

use jiff::civil::{Date, DateTime, Weekday};
use jiff::tz::Offset;

use super::clock::{self, DAY, Day, Minute};
use crate::Flight;

/// A flight, with the times at which it leaves and lands by the local clocks. Seconds are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departure {
    /// The flight's origin, destination and fare.
    pub flight: Flight,
    /// The time at which the flight leaves, by the clock at its origin.
    pub departs: DateTime,
    /// The time at which the flight lands, by the clock at its destination. For a flight to the
    /// west, this can be earlier than `departs`.
    pub arrives: DateTime,
    /// The offsets from UTC of `departs` and of `arrives`, in that order, where they are known.
    pub offsets: [Option<Offset>; 2],
    /// The number of minutes that the flight is said to take.
    pub duration: Option<u32>,
    /// The days on which the flight may leave.
    pub runs: Runs,
    /// The number of stops that the flight makes on the way. Each counts toward a limit on
    /// stopovers.
    pub stops: u8,
    /// The time of the flight back, if the fare is a [round-trip
    /// fare](super::Timing::has_round_trips).
    pub returns: Option<DateTime>,
}

impl Departure {
    /// Returns a one-way, non-stop departure with these times. It has no offsets and no duration,
    /// and its [`runs`](Self::runs) rule out no day.
    pub const fn new(flight: Flight, departs: DateTime, arrives: DateTime) -> Self {
        Departure {
            flight,
            departs,
            arrives,
            offsets: [None; 2],
            duration: None,
            runs: Runs::DAILY,
            stops: 0,
            returns: None,
        }
    }

    /// Returns the minutes from this flight's landing until `next` leaves. `next` is assumed to
    /// leave from the place at which this flight lands.
    ///
    /// If both times have offsets, the layover is measured in UTC. Otherwise it is measured by the
    /// local clock, which is sound because both times are at one place.
    pub fn layover(&self, next: &Departure) -> i64 {
        let by_clock = next.departs.duration_since(self.arrives).as_mins();
        let clock_change = minutes_ahead(self.arrival_offset(), next.departure_offset());
        by_clock - clock_change.unwrap_or(0)
    }

    /// Returns the minutes from the first departure of `way` to its last landing. The flights of
    /// `way` must be in the order in which they are flown.
    ///
    /// If those two times both have offsets, the result is their difference. Otherwise it is the
    /// sum of the flights and the layovers, for which each flight needs either both of its offsets
    /// or a duration. Returns `None` if a flight has neither, or if `way` is empty.
    pub fn elapsed(way: &[Departure]) -> Option<i64> {
        let first = way.first()?;
        let last = way.last()?;
        if let Some(minutes) = elapsed_by_offsets(first, last) {
            return Some(minutes);
        }
        let mut minutes: i64 = 0;
        for departure in way {
            minutes += departure.flight_minutes()?;
        }
        for pair in way.windows(2) {
            minutes += pair[0].layover(&pair[1]);
        }
        Some(minutes)
    }

    /// Returns how long the flight takes, by its offsets or else by its stated duration.
    fn flight_minutes(&self) -> Option<i64> {
        let stated_minutes = self.duration.map(i64::from);
        elapsed_by_offsets(self, self).or(stated_minutes)
    }

    fn departure_offset(&self) -> Option<Offset> {
        let [departure, _] = self.offsets;
        departure
    }

    fn arrival_offset(&self) -> Option<Offset> {
        let [_, arrival] = self.offsets;
        arrival
    }
}

/// Returns the minutes from the departure of `first` to the landing of `last`, if both of those
/// times have offsets.
fn elapsed_by_offsets(first: &Departure, last: &Departure) -> Option<i64> {
    let by_clock = last.arrives.duration_since(first.departs).as_mins();
    let clock_change = minutes_ahead(first.departure_offset(), last.arrival_offset())?;
    Some(by_clock - clock_change)
}

/// Returns how many minutes the clock `to` is ahead of the clock `from`, if both are known.
fn minutes_ahead(from: Option<Offset>, to: Option<Offset>) -> Option<i64> {
    let from_minutes = clock::offset_minutes(from?);
    let to_minutes = clock::offset_minutes(to?);
    Some(i64::from(to_minutes - from_minutes))
}

/// The value of [`Runs::weekdays`] that has all seven days.
const ALL_WEEKDAYS: u8 = 0x7f;

/// The days on which a flight runs: some days of the week, within a range of dates that is called
/// its *season*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Runs {
    /// One bit for each day of the week. Monday is the lowest bit.
    pub(crate) weekdays: u8,
    /// The first and the last day of the season. `Day::MIN` and `Day::MAX` stand for open ends.
    pub(crate) season: [Day; 2],
}

impl Runs {
    /// Every day of the week, all year round.
    pub const DAILY: Runs = Runs { weekdays: ALL_WEEKDAYS, season: [Day::MIN, Day::MAX] };

    /// Replaces the days of the week with `weekdays`, and keeps the season.
    pub fn with_weekdays(self, weekdays: impl IntoIterator<Item = Weekday>) -> Self {
        let mut bits: u8 = 0;
        for weekday in weekdays {
            bits |= 1 << weekday.to_monday_zero_offset();
        }
        Runs { weekdays: bits, ..self }
    }

    /// Replaces the season with `season`, and keeps the days of the week.
    pub fn with_season(self, season: RangeInclusive<Date>) -> Self {
        let first = clock::unchecked_day(*season.start());
        let last = clock::unchecked_day(*season.end());
        Runs { season: [first, last], ..self }
    }

    /// Returns whether `date` is on one of the days of the week, and within the season.
    pub fn includes(&self, date: Date) -> bool {
        let [first, last] = self.season;
        let weekday_bit: u8 = 1 << date.weekday().to_monday_zero_offset();
        self.weekdays & weekday_bit != 0 && (first..=last).contains(&clock::unchecked_day(date))
    }

    /// Returns whether `day` is on one of the days of the week, and within the season.
    ///
    /// The expansion calls this function and the proof calls [`Self::includes`], so neither should
    /// be written in terms of the other.
    pub(super) fn includes_day(&self, day: Day) -> bool {
        let [first, last] = self.season;
        // Day 0 was a Thursday, which is three days after a Monday.
        let weekday_bit: u8 = 1 << (day + 3).rem_euclid(7);
        self.weekdays & weekday_bit != 0 && (first..=last).contains(&day)
    }

    /// Returns the days that come `days` days after these. An open end of the season stays open.
    pub(crate) fn days_later(self, days: Day) -> Self {
        // The seven bits are rotated, so that those which pass Sunday start again at Monday.
        let shifted: u16 = u16::from(self.weekdays) << days.rem_euclid(7);
        let past_sunday: u16 = shifted >> 7;
        let weekdays = (shifted | past_sunday) as u8 & ALL_WEEKDAYS;
        let season = self.season.map(|day| {
            let is_open_end = day == Day::MIN || day == Day::MAX;
            if is_open_end { day } else { day + days }
        });
        Runs { weekdays, season }
    }
}

/// A flight with its times: the part of a [`Departure`] that every timetable stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TimedFlight {
    /// The times of the departure and of the landing, in that order, by the local clocks.
    pub(crate) times: [Minute; 2],
    /// The flight's index in the list from which the timetable was made.
    pub(crate) index: u32,
    pub(crate) flight: Flight,
}

/// The optional details of a [`Departure`]. They are stored apart from [`TimedFlight`], because many
/// tables have none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Terms {
    /// The minutes by which the clocks at the origin and at the destination are ahead of UTC.
    pub(crate) offsets: [Option<i16>; 2],
    /// The number of minutes that the flight is said to take.
    pub(crate) duration: Option<u32>,
    pub(crate) runs: Runs,
    /// The number of stops that the flight makes on the way.
    pub(crate) stops: u8,
    /// For a round-trip fare, the minutes from the departure to the flight back, by the local
    /// clocks.
    pub(crate) away: Option<Minute>,
}

impl Terms {
    /// The terms of a flight that has none of the optional details.
    pub(crate) const PLAIN: Terms =
        Terms { offsets: [None; 2], duration: None, runs: Runs::DAILY, stops: 0, away: None };

    /// Returns how many minutes the clock at the origin is ahead of UTC, if that is known.
    #[inline(always)]
    pub(super) fn departure_offset(&self) -> Option<i16> {
        let [departure, _] = self.offsets;
        departure
    }

    /// Returns how many minutes the clock at the destination is ahead of UTC, if that is known.
    #[inline(always)]
    pub(super) fn arrival_offset(&self) -> Option<i16> {
        let [_, arrival] = self.offsets;
        arrival
    }
}

impl TimedFlight {
    /// Returns the same flight, at the same times of day, `days` days later.
    pub(super) fn days_later(self, days: Day) -> Self {
        TimedFlight { times: self.times.map(|time| time + days * DAY), ..self }
    }

    /// Returns when the flight leaves, by the local clock.
    #[inline(always)]
    pub(super) fn departs(self) -> Minute {
        let [departs, _] = self.times;
        departs
    }

    /// Returns when the flight lands, by the local clock.
    #[inline(always)]
    pub(super) fn arrives(self) -> Minute {
        let [_, arrives] = self.times;
        arrives
    }

    pub(super) fn departure_day(self) -> Day {
        self.departs().div_euclid(DAY)
    }

    pub(super) fn arrival_day(self) -> Day {
        self.arrives().div_euclid(DAY)
    }
}
