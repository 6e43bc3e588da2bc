//! How long a flight takes.

use jiff::{SignedDuration, Span, SpanRelativeTo};

use super::value::Value;
use crate::limits::MAX_DAYS;

/// The minutes in `cell`, as in `3h 5m`, `26:00` or `PT3H`. A bare number counts in `unit`s.
pub(crate) fn minutes(cell: &str, value: Value, unit: SignedDuration) -> Option<u32> {
    let minutes = match (value, cell.replace(',', ".").parse::<f64>()) {
        (Value::Time(minutes), _) => minutes.into(),
        (_, Ok(number)) => number * unit.as_secs_f64() / 60.0,
        _ => spelled(cell)?.as_secs_f64() / 60.0,
    };
    (0.0..=f64::from(MAX_DAYS * 24 * 60)).contains(&minutes).then(|| minutes.round() as u32)
}

fn spelled(cell: &str) -> Option<SignedDuration> {
    let text = cell.to_lowercase().replace(" and ", " ");
    let text = text.replace(". ", " ").trim_end_matches('.').to_owned();
    // jiff wants the seconds of `26:00`, and the last unit of `3h05`.
    let endings = ["", ":00", "m"].iter().map(|ending| format!("{text}{ending}"));
    let without_unit = text.trim_end_matches(|c: char| c.is_alphabetic() || c == ' ');
    let mut spellings = endings.chain([format!("{without_unit}:00")]);
    let span: Span = spellings.find_map(|text| text.parse().ok())?;
    span.to_duration(SpanRelativeTo::days_are_24_hours()).ok()
}
