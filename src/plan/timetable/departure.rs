//! One flight of a timetable: as callers see it, and in numbers.

use std::ops::RangeInclusive;

use jiff::civil::{Date, DateTime, Weekday};
use jiff::tz::Offset;

use super::clock::{self, DAY, Day, Minute};
use crate::Flight;

/// A flight, and when it leaves and lands by the local clocks. Seconds do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departure {
    /// Its places and its fare.
    pub flight: Flight,
    /// When it leaves.
    pub departs: DateTime,
    /// When it lands. Going west, that can be earlier.
    pub arrives: DateTime,
    /// The offsets of those two clocks, where they are known.
    pub offsets: [Option<Offset>; 2],
    /// How many minutes it is said to take.
    pub duration: Option<u32>,
    /// The days on which it may leave.
    pub runs: Runs,
    /// How many stops it makes on the way. They count toward a limit on stopovers.
    pub stops: u8,
    /// When it flies back, if it is a [round trip](super::Timing::has_round_trips).
    pub returns: Option<DateTime>,
}

impl Departure {
    /// The departure with these fields, and nothing more known of it.
    pub const fn new(flight: Flight, departs: DateTime, arrives: DateTime) -> Self {
        let (offsets, runs) = ([None; 2], Runs::DAILY);
        Departure {
            flight,
            departs,
            arrives,
            offsets,
            duration: None,
            runs,
            stops: 0,
            returns: None,
        }
    }

    /// The minutes from its landing until `next` leaves: between instants if both times have
    /// offsets, and otherwise by the clock, which is sound as both are at one place.
    pub fn layover(&self, next: &Departure) -> i64 {
        let by_clock = next.departs.duration_since(self.arrives).as_mins();
        by_clock - shift(self.arrival_offset(), next.departure_offset()).unwrap_or(0)
    }

    /// The minutes from the first departure of `way` to its last landing, if offsets or durations
    /// give them.
    pub fn elapsed(way: &[Departure]) -> Option<i64> {
        let by_offsets = |first: &Departure, last: &Departure| {
            let by_clock = last.arrives.duration_since(first.departs).as_mins();
            Some(by_clock - shift(first.departure_offset(), last.arrival_offset())?)
        };
        let flown = way.iter().map(|it| by_offsets(it, it).or(it.duration.map(i64::from)));
        let waited: i64 = way.windows(2).map(|pair| pair[0].layover(&pair[1])).sum();
        by_offsets(way.first()?, way.last()?).or(flown.sum::<Option<i64>>().map(|it| it + waited))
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

/// How many minutes the clock `to` is ahead of the clock `from`.
fn shift(from: Option<Offset>, to: Option<Offset>) -> Option<i64> {
    Some((clock::minutes_of(to?) - clock::minutes_of(from?)).into())
}

/// Some days of the week, within a season.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Runs {
    /// Monday is the lowest bit.
    pub(crate) weekdays: u8,
    /// The first and the last day.
    pub(crate) season: [Day; 2],
}

impl Runs {
    /// Every day.
    pub const DAILY: Runs = Runs { weekdays: 0x7f, season: [Day::MIN, Day::MAX] };

    /// The same season, on only these days of the week.
    pub fn with_weekdays(self, weekdays: impl IntoIterator<Item = Weekday>) -> Self {
        let bits = weekdays.into_iter().map(|day| 1 << day.to_monday_zero_offset());
        Runs { weekdays: bits.fold(0, |all, bit| all | bit), ..self }
    }

    /// The same days of the week, in only this season.
    pub fn with_season(self, season: RangeInclusive<Date>) -> Self {
        Runs { season: [*season.start(), *season.end()].map(clock::nearest_day), ..self }
    }

    /// Whether `date` is one of the days.
    pub fn includes(&self, date: Date) -> bool {
        let [first, last] = self.season;
        self.weekdays >> date.weekday().to_monday_zero_offset() & 1 == 1
            && (first..=last).contains(&clock::nearest_day(date))
    }

    /// As [`Self::includes`], in numbers. 1970 began on a Thursday.
    pub(super) fn has(&self, day: Day) -> bool {
        let [first, last] = self.season;
        self.weekdays >> (day + 3).rem_euclid(7) & 1 == 1 && (first..=last).contains(&day)
    }

    pub(crate) fn days_later(self, days: Day) -> Self {
        let turned = u16::from(self.weekdays) << days.rem_euclid(7);
        let moved = |day: Day| if day == Day::MIN || day == Day::MAX { day } else { day + days };
        Runs { weekdays: (turned | turned >> 7) as u8 & 0x7f, season: self.season.map(moved) }
    }
}

/// A [`Departure`] in numbers, and which it was of those given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Timed {
    pub(crate) times: [Minute; 2],
    pub(crate) index: u32,
    pub(crate) flight: Flight,
}

/// The rest of a [`Departure`] in numbers, which many tables do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Terms {
    pub(crate) offsets: [Option<i16>; 2],
    pub(crate) duration: Option<u32>,
    pub(crate) runs: Runs,
    pub(crate) stops: u8,
    /// From its departure to its return, by the clocks.
    pub(crate) away: Option<Minute>,
}

impl Terms {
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

impl Timed {
    pub(super) fn days_later(self, days: Day) -> Self {
        Timed { times: self.times.map(|time| time + days * DAY), ..self }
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

    pub(super) fn departure(self, terms: &Terms) -> Departure {
        let &Terms { offsets, duration, runs, stops, away } = terms;
        let [departs, arrives] = self.times.map(clock::moment_of);
        let offsets = offsets.map(|minutes| Offset::from_seconds(60 * i32::from(minutes?)).ok());
        let returns = away.map(|away| clock::moment_of(self.departs() + away));
        Departure { flight: self.flight, departs, arrives, offsets, duration, runs, stops, returns }
    }
}
