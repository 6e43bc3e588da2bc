//! Converts a flight between its public form, a [`Departure`], and the form in which a timetable
//! stores it, which is a [`TimedFlight`] with its [`Terms`].

use jiff::civil::DateTime;
use jiff::tz::Offset;

use super::Timing;
use super::clock::{self, DAY, Minute};
use super::departure::{Departure, Terms, TimedFlight};
use crate::Error;

/// The most days that may lie between a daily flight's departure and its landing.
const MAX_DAYS_OF_DAILY_FLIGHT: u32 = 7;

/// Checks the times of `departure`, and converts them to minutes. `index` is the flight's position
/// in the list from which the timetable is made.
pub(super) fn to_timed(
    departure: &Departure,
    index: u32,
    timing: Timing,
) -> Result<TimedFlight, Error> {
    let departs = to_minute(departure.departs, timing)?;
    let arrives = to_minute(departure.arrives, timing)?;
    if timing.is_daily {
        let days: u32 = (departs / DAY).abs_diff(arrives / DAY);
        let what = || format!("number of days of flight {index}");
        Error::check_range(what, days.into(), 0, MAX_DAYS_OF_DAILY_FLIGHT)?;
    }
    Ok(TimedFlight { flight: departure.flight, times: [departs, arrives], index })
}

/// Returns the optional details of `departure`, which leaves at the minute `departs`.
pub(super) fn to_terms(
    departure: &Departure,
    departs: Minute,
    timing: Timing,
) -> Result<Terms, Error> {
    let &Departure { duration, runs, stops, .. } = departure;
    let mut terms = Terms { duration, runs, stops, ..Terms::PLAIN };
    if timing.has_times {
        terms.offsets = departure.offsets.map(|offset| offset.map(clock::offset_minutes));
    }
    if let Some(returns) = departure.returns {
        terms.away = Some(to_minute(returns, timing)? - departs);
    }
    Ok(terms)
}

/// Returns the public form of the flight that is stored as `timed` and `terms`.
pub(super) fn to_departure(timed: TimedFlight, terms: &Terms) -> Departure {
    Departure {
        flight: timed.flight,
        departs: clock::moment_of(timed.departs()),
        arrives: clock::moment_of(timed.arrives()),
        offsets: terms.offsets.map(|minutes| minutes.and_then(to_offset)),
        duration: terms.duration,
        runs: terms.runs,
        stops: terms.stops,
        returns: terms.away.map(|away| clock::moment_of(timed.departs() + away)),
    }
}

/// Returns the minute of `moment`, or the start of its day if `timing` has no times.
fn to_minute(moment: DateTime, timing: Timing) -> Result<Minute, Error> {
    let day = clock::checked_day(moment.date())?;
    let time_of_day = if timing.has_times { clock::minute_of(moment.time()) } else { 0 };
    Ok(day * DAY + time_of_day)
}

/// Returns the offset of a clock that is `minutes` ahead of UTC, unless that is out of range.
fn to_offset(minutes: i16) -> Option<Offset> {
    Offset::from_seconds(60 * i32::from(minutes)).ok()
}
