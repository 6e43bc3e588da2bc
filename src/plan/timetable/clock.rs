//! Dates and local clock times as plain numbers.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;

/// Days since the start of 1970.
pub(crate) type Day = i32;
/// Minutes since then, or since midnight.
pub(crate) type Minute = i32;

pub(crate) const DAY: Minute = 24 * 60;

/// The years that a date may have. They leave room in a [`Minute`] for any meeting dates around
/// them.
pub(crate) const YEARS: std::ops::RangeInclusive<i16> = 1000..=4999;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// `None` outside [`YEARS`].
pub(crate) fn day_of(date: Date) -> Option<Day> {
    YEARS.contains(&date.year()).then(|| nearest_day(date))
}

pub(crate) fn nearest_day(date: Date) -> Day {
    (date.duration_since(EPOCH).as_hours() / 24) as Day
}

pub(crate) fn date_of(day: Day) -> Date {
    EPOCH.saturating_add(SignedDuration::from_hours(24 * i64::from(day)))
}

pub(crate) fn minute_of(time: Time) -> Minute {
    Minute::from(time.hour()) * 60 + Minute::from(time.minute())
}

/// Returns the minute that starts at 23:59 on `day`.
pub(super) fn last_minute_of(day: Day) -> Minute {
    (day + 1) * DAY - 1
}

pub(crate) fn moment_of(minute: Minute) -> DateTime {
    DateTime::from(EPOCH).saturating_add(SignedDuration::from_mins(minute.into()))
}

/// How far a clock is ahead of UTC.
pub(crate) fn minutes_of(offset: Offset) -> i16 {
    (offset.seconds() / 60) as i16
}
