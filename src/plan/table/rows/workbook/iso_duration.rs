//! Parses the ISO 8601 durations that workbooks contain, including LibreOffice's malformed ones.

pub(super) const SECONDS_PER_DAY: f64 = 86_400.0;

/// A unit of a duration, with the letter that follows its number.
struct Unit {
    letter: char,
    seconds: f64,
}

/// The units before the `T` of a duration. Years and months have no fixed length, so any number of
/// them but 0 makes the total NaN.
const DATE_UNITS: [Unit; 3] = [
    Unit { letter: 'Y', seconds: f64::NAN },
    Unit { letter: 'M', seconds: f64::NAN },
    Unit { letter: 'D', seconds: SECONDS_PER_DAY },
];

/// The units after the `T` of a duration.
const TIME_UNITS: [Unit; 3] = [
    Unit { letter: 'H', seconds: 3600.0 },
    Unit { letter: 'M', seconds: 60.0 },
    Unit { letter: 'S', seconds: 1.0 },
];

/// Returns the seconds in a duration such as `P1DT2H5M`, or LibreOffice's `PT9H0-1M59.9S`. Returns
/// `None` if the text is malformed, or has any years or months.
pub(super) fn parse_seconds(iso: &str) -> Option<f64> {
    let components = iso.strip_prefix('P')?;
    let (date_part, time_part) = components.split_once('T').unwrap_or((components, ""));
    let seconds = sum_components(date_part, &DATE_UNITS)? + sum_components(time_part, &TIME_UNITS)?;
    if seconds.is_finite() { Some(seconds) } else { None }
}

/// Returns the seconds in text such as `2H5M`, in which each number is followed by one of `units`.
fn sum_components(text: &str, units: &[Unit]) -> Option<f64> {
    let mut seconds: f64 = 0.0;
    for component in text.split_inclusive(char::is_alphabetic) {
        let unit = units.iter().find(|unit| component.ends_with(unit.letter))?;
        let number = parse_number(component.strip_suffix(unit.letter)?)?;
        if number != 0.0 {
            seconds += number * unit.seconds;
        }
    }
    Some(seconds)
}

/// Parses a number such as `59.9`, or `0-1`, which is how LibreOffice writes -1.
fn parse_number(text: &str) -> Option<f64> {
    let Some(magnitude) = text.strip_prefix("0-") else {
        return text.parse().ok();
    };
    let magnitude: f64 = magnitude.parse().ok()?;
    Some(-magnitude)
}
