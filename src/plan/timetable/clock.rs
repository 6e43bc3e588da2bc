//! Converts dates and local clock times to and from plain numbers of days and minutes.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;

use crate::Error;

/// A date, as the number of days since 1 January 1970, or a difference between two dates.
pub(crate) type Day = i32;
/// A number of minutes. A date with a time counts them from the start of 1970, and a time of day
/// counts them from midnight.
pub(crate) type Minute = i32;

/// The number of minutes in a day.
pub(crate) const DAY: Minute = 24 * 60;

/// The years that a date may have. The range is narrow enough that any meeting dates around such a
/// date still fit in a [`Minute`].
pub(crate) const YEARS: std::ops::RangeInclusive<i16> = 1000..=4999;

const EPOCH: Date = Date::constant(1970, 1, 1);

/// Returns the number of the day `date`, or `None` if its year is outside [`YEARS`].
pub(crate) fn day_of(date: Date) -> Option<Day> {
    if !YEARS.contains(&date.year()) {
        return None;
    }
    Some(unchecked_day(date))
}

/// Returns the number of the day `date`, or [`Error::OutOfRange`] if its year is outside [`YEARS`].
pub(super) fn checked_day(date: Date) -> Result<Day, Error> {
    day_of(date).ok_or_else(|| Error::OutOfRange {
        what: "a year".into(),
        found: date.year().max(0) as u64,
        min: *YEARS.start() as u64,
        max: *YEARS.end() as u64,
    })
}

/// Returns the number of the day `date`, in any year. Outside [`YEARS`], the minutes of that day
/// may not fit in a [`Minute`].
pub(crate) fn unchecked_day(date: Date) -> Day {
    (date.duration_since(EPOCH).as_hours() / 24) as Day
}

/// Returns the date of `day`, or the nearest date that a [`Date`] can hold.
pub(crate) fn date_of(day: Day) -> Date {
    EPOCH.saturating_add(SignedDuration::from_hours(24 * i64::from(day)))
}

/// Returns the number of whole minutes from midnight to `time`.
pub(crate) fn minute_of(time: Time) -> Minute {
    Minute::from(time.hour()) * 60 + Minute::from(time.minute())
}

/// Returns the minute that starts at 23:59 on `day`.
pub(super) fn last_minute_of(day: Day) -> Minute {
    (day + 1) * DAY - 1
}

/// Returns the date and time that is `minute` minutes after the start of 1970.
pub(crate) fn moment_of(minute: Minute) -> DateTime {
    DateTime::from(EPOCH).saturating_add(SignedDuration::from_mins(minute.into()))
}

/// Returns how many minutes a clock with `offset` is ahead of UTC.
pub(crate) fn offset_minutes(offset: Offset) -> i16 {
    (offset.seconds() / 60) as i16
}
