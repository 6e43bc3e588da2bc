//! What a workbook's cell shows as, and what it is.

use calamine::Data;
use jiff::SignedDuration;
use jiff::civil::{Date, DateTime, Time};

use super::number_format::NumberFormat;
use crate::plan::table::cell::{Value, is_error};

/// A serial number below this is a time or a length of time, whatever its format: no flight was in
/// the first weeks of 1900 or 1904.
const LEAST_DATE: f64 = 61.0;
const DAY_SECONDS: f64 = 86_400.0;

/// The day that a workbook counts from.
pub(super) const EPOCH_1900: Date = Date::constant(1899, 12, 30);
pub(super) const EPOCH_1904: Date = Date::constant(1904, 1, 1);

pub(super) type Shown = (String, Value);

/// A formula that was saved without its result.
pub(super) fn unworked() -> Shown {
    ("0".into(), Value::Unworked)
}

/// An error, in words that are known for one.
pub(super) fn error(text: &str) -> Shown {
    (if is_error(text) { text } else { "#ERROR!" }.into(), Value::Text)
}

/// `None` if it is empty.
pub(super) fn typed(data: &Data, format: NumberFormat, epoch: Date) -> Option<Shown> {
    let text = || data.to_string().replace("\r\n", "\n");
    let number = |number: f64| {
        let (currency, is_1904) = (format.currency, epoch == EPOCH_1904);
        Some((text(), Value::Number { number, currency, is_1904 }))
    };
    let typed = match data {
        Data::Empty => return None,
        &Data::Int(whole) => number(whole as f64),
        &Data::Float(float) => number(float),
        Data::Error(_) => Some(error(&text())),
        Data::DateTime(at) => serial(at.as_f64(), format.is_clock || at.is_duration(), epoch),
        Data::DateTimeIso(iso) | Data::DurationIso(iso) => {
            match (iso.parse(), iso.parse(), seconds_in(iso)) {
                (Ok(at), ..) if is_day_zero(at) => {
                    time(at.time().duration_since(Time::MIN).as_secs_f64())
                }
                (Ok(at), ..) => moment(at, SignedDuration::from_nanos(999), format.is_clock)
                    .map(|(_, it)| (text(), it)),
                (_, Ok(at), _) => time(Time::duration_since(at, Time::MIN).as_secs_f64()),
                // OpenDocument writes any number that is shown as a time as a duration.
                (.., seconds) => seconds.and_then(|it| serial(it / DAY_SECONDS, true, epoch)),
            }
        }
        _ => None,
    };
    Some(typed.unwrap_or_else(|| (text(), Value::Text)))
}

/// Programs store a time alone on one of these days.
fn is_day_zero(at: DateTime) -> bool {
    (EPOCH_1900..=Date::constant(1900, 1, 1)).contains(&at.date()) || at.date() == EPOCH_1904
}

/// A number of `days` that is shown as a date or as a time.
fn serial(days: f64, is_clock: bool, epoch: Date) -> Option<Shown> {
    if days < LEAST_DATE {
        return time(days * DAY_SECONDS);
    }
    let since = SignedDuration::try_from_secs_f64(days * DAY_SECONDS).ok()?;
    moment(
        DateTime::from(epoch).checked_add(since).ok()?,
        SignedDuration::from_micros(500),
        is_clock,
    )
}

/// Seconds are dropped, but a time that is just under a minute is a fraction's rounding error.
fn time(seconds: f64) -> Option<Shown> {
    let minutes = Some((seconds.round() / 60.0).floor()).filter(|it| *it >= 0.0)? as i32;
    Some((format!("{:02}:{:02}", minutes / 60, minutes % 60), Value::Time(minutes)))
}

/// Rounds as [`time`] does. But 23:59:59.999 ends a day, unless it is within `error` of the next.
fn moment(at: DateTime, error: SignedDuration, is_clock: bool) -> Option<Shown> {
    let rounded = at.saturating_add(SignedDuration::from_millis(500));
    let at = if rounded.date() == at.date() { rounded } else { at.saturating_add(error) };
    let at = at.with().second(0).subsec_nanosecond(0).build().ok()?;
    let text =
        at.strftime(if at.time() == Time::MIN && !is_clock { "%F" } else { "%F %R" }).to_string();
    Some((text, if is_clock { Value::Clock(at) } else { Value::Date(at) }))
}

/// The seconds in a duration such as `P1DT2H5M`. LibreOffice also writes `PT9H0-1M59.9S`.
fn seconds_in(iso: &str) -> Option<f64> {
    let (days, time) = iso.strip_prefix('P').map(|it| it.split_once('T').unwrap_or((it, "")))?;
    let sum = |text: &str, units: &[(char, f64)]| {
        text.split_inclusive(char::is_alphabetic).try_fold(0.0, |sum: f64, part| {
            let (number, seconds) =
                units.iter().find_map(|it| Some((part.strip_suffix(it.0)?, it.1)))?;
            let number: f64 = number
                .strip_prefix("0-")
                .map_or(number.parse(), |it| it.parse().map(|it: f64| -it))
                .ok()?;
            Some(if number == 0.0 { sum } else { sum + number * seconds })
        })
    };
    // Years and months have no one length, so there must be none.
    let days = sum(days, &[('Y', f64::NAN), ('M', f64::NAN), ('D', DAY_SECONDS)])?;
    Some(days + sum(time, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?).filter(|it| it.is_finite())
}
