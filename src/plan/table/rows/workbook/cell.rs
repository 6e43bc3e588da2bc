//! What a workbook's cell shows as, and what it is.

use calamine::Data;
use jiff::SignedDuration;
use jiff::civil::{DateTime, Time};

use crate::plan::table::cell::{CurrencySign, Value, currency};

/// A serial number below this is a time or a length of time, whatever its format: no flight was in
/// the first weeks of 1900.
const LEAST_DATE: f64 = 61.0;

/// A formula that was saved without its result.
pub(super) fn unworked() -> (String, Value) {
    ("0".into(), Value::Unworked)
}

/// `None` if it is empty. `mark` is the currency of its format.
pub(super) fn typed(data: &Data, mark: Option<CurrencySign>) -> Option<(String, Value)> {
    let time =
        |minutes: i32| (format!("{:02}:{:02}", minutes / 60, minutes % 60), Value::Time(minutes));
    let text = || data.to_string().replace("\r\n", "\n");
    let typed = match data {
        Data::Empty => return None,
        &Data::Int(number) => Some((text(), Value::Number(number as f64, mark))),
        &Data::Float(number) => Some((text(), Value::Number(number, mark))),
        Data::DateTime(at) if at.is_duration() || at.as_f64() < LEAST_DATE => {
            Some(time((at.as_f64() * 1440.0 + 0.001).max(0.0) as i32))
        }
        Data::DateTime(at) => {
            let (year, month, day, hour, minute, ..) = at.to_ymd_hms_milli();
            let at = DateTime::new(year as _, month as _, day as _, hour as _, minute as _, 0, 0);
            at.ok().map(|at| {
                let format = if at.time() == Time::MIN { "%F" } else { "%F %R" };
                (at.strftime(format).to_string(), Value::Date(at))
            })
        }
        Data::DateTimeIso(iso) => iso.parse().ok().map(|at| (text(), Value::Date(at))),
        // OpenDocument writes a time of day as a duration.
        Data::DurationIso(iso) => iso
            .parse()
            .ok()
            .and_then(|it: SignedDuration| it.as_mins().abs().try_into().ok())
            .map(time),
        _ => None,
    };
    Some(typed.unwrap_or_else(|| (text(), Value::Text)))
}

/// The currency in a number format such as `"$"#,##0`, `0.00\ €` or `[$£-809]0`.
pub(super) fn currency_of(format: &str) -> Option<CurrencySign> {
    /// The locales whose dollars are not those of the United States.
    const DOLLARS: [(&str, &str); 9] = [
        ("1009", "CAD"),
        ("C0C", "CAD"),
        ("C09", "AUD"),
        ("1409", "NZD"),
        ("1004", "SGD"),
        ("4809", "SGD"),
        ("80A", "MXN"),
        ("2C0A", "ARS"),
        ("340A", "CLP"),
    ];
    let format = format.split(';').next()?;
    if let Some((inside, _)) = format.split_once("[$").and_then(|(_, rest)| rest.split_once(']')) {
        let (sign, locale) = inside.split_once('-').unwrap_or((inside, ""));
        let is_locale = |it: &&(&str, &str)| {
            sign == "$" && it.0.eq_ignore_ascii_case(locale.trim_start_matches('0'))
        };
        return CurrencySign::new(DOLLARS.iter().find(is_locale).map_or(sign, |it| it.1));
    }
    // What is left of it without colours, padding, digits and quotes.
    let (mut words, mut characters) = (String::new(), format.chars());
    while let Some(character) = characters.next() {
        match character {
            '[' => _ = characters.find(|&it| it == ']'),
            '_' | '*' => _ = characters.next(),
            '"' | '\\' => {}
            '0' | '#' | '?' | ',' | '.' | '(' | ')' | '-' => words.push(' '),
            _ => words.push(character),
        }
    }
    let is_mark = |word: &&str| {
        currency::is_named(word)
            || (word.len() != 3 && currency::is_currency(word))
            || *word == "lei"
    };
    CurrencySign::new(words.split_whitespace().find(is_mark)?)
}
