//! Parses the duration of a flight.

use jiff::{SignedDuration, Span, SpanRelativeTo};

use super::value::Value;
use crate::limits::MAX_DAYS;

/// The longest duration that is accepted, in minutes.
const MAX_MINUTES: u32 = MAX_DAYS * 24 * 60;

/// Returns the duration in a cell such as `3h 5m`, `26:00` or `PT3H`, to the nearest minute.
///
/// A bare number such as `2,5` is a multiple of `unit`. Returns `None` if the cell is not a
/// duration, is negative, or is longer than [`MAX_DAYS`].
pub(crate) fn minutes(cell: &str, value: Value, unit: SignedDuration) -> Option<u32> {
    let minutes = if let Value::Time(minutes) = value {
        f64::from(minutes)
    } else if let Ok(number) = cell.replace(',', ".").parse::<f64>() {
        number * unit.as_secs_f64() / 60.0
    } else {
        parse_with_units(cell)?.as_secs_f64() / 60.0
    };
    if !(0.0..=f64::from(MAX_MINUTES)).contains(&minutes) {
        return None;
    }
    Some(minutes.round() as u32)
}

/// Parses a duration that shows its own units, such as `3 hrs. and 5 mins.` or `26:00`.
fn parse_with_units(cell: &str) -> Option<SignedDuration> {
    let without_and = cell.to_lowercase().replace(" and ", " ");
    let without_inner_points = without_and.replace(". ", " ");
    let span = parse_span(without_inner_points.trim_end_matches('.'))?;
    span.to_duration(SpanRelativeTo::days_are_24_hours()).ok()
}

/// Parses `text` with jiff, first as it is and then with the parts that people leave out.
fn parse_span(text: &str) -> Option<Span> {
    if let Ok(span) = text.parse() {
        return Some(span);
    }
    // jiff needs the seconds of `26:00`, and the last unit of `3h05`.
    for ending in [":00", "m"] {
        if let Ok(span) = format!("{text}{ending}").parse() {
            return Some(span);
        }
    }
    // jiff allows no unit after a duration with a colon, such as `2:30 hrs`.
    let without_unit =
        text.trim_end_matches(|character: char| character.is_alphabetic() || character == ' ');
    format!("{without_unit}:00").parse().ok()
}
