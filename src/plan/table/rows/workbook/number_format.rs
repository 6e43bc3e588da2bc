//! What a number format says of its cell. The formats of all three kinds of workbook are read here, as
//! codes in the grammar of ECMA-376.

use crate::plan::table::cell::{CurrencySign, currency};

/// A currency, its country, and the numbers of that country's locales.
type Country = (&'static str, &'static str, &'static [u16]);

/// Each sign that several currencies share, and who uses it.
#[rustfmt::skip]
const SHARED_SIGNS: [(&str, &[Country]); 6] = [
    ("$", &[
        ("CAD", "CA", &[0x1009, 0xc0c]), ("AUD", "AU", &[0xc09]), ("NZD", "NZ", &[0x1409, 0x481]),
        ("SGD", "SG", &[0x1004, 0x4809]), ("HKD", "HK", &[0xc04, 0x3c09]), ("TWD", "TW", &[0x404]),
        ("MXN", "MX", &[0x80a]), ("ARS", "AR", &[0x2c0a]), ("CLP", "CL", &[0x340a, 0x47a]),
        ("COP", "CO", &[0x240a]), ("UYU", "UY", &[0x380a]), ("DOP", "DO", &[0x1c0a]),
        ("CUP", "CU", &[0x5c0a]), ("JMD", "JM", &[0x2009]), ("BZD", "BZ", &[0x2809]),
        ("TTD", "TT", &[0x2c09]), ("BND", "BN", &[0x83e]),
    ]),
    ("kr", &[
        ("NOK", "NO", &[0x414, 0x814, 0x43b]), ("SEK", "SE", &[0x41d, 0x83b]), ("DKK", "DK", &[0x406]),
        ("DKK", "FO", &[0x438]), ("DKK", "GL", &[0x46f]), ("ISK", "IS", &[0x40f]),
    ]),
    ("¥", &[("JPY", "JP", &[0x411]), ("CNY", "CN", &[0x804, 0x451, 0x478, 0x480, 0x850])]),
    ("rs", &[("INR", "IN", &[0x4009, 0x439]), ("PKR", "PK", &[0x420]), ("LKR", "LK", &[0x849, 0x45b])]),
    ("£", &[("EGP", "EG", &[0xc01])]),
    ("₩", &[("KPW", "KP", &[])]),
];

#[derive(Clone, Copy, Default)]
pub(super) struct NumberFormat {
    pub(super) currency: Option<CurrencySign>,
    /// Whether it shows a time of day, and no date.
    pub(super) is_clock: bool,
}

impl NumberFormat {
    /// Reads the first section of a `code` such as `"$"#,##0`, `0.00\ [$kr-41D]` or `h:mm`.
    pub(super) fn of(code: &str) -> Self {
        // The text that is shown as it stands, and the letters that stand for parts of a date.
        let (mut literal, mut letters) = (String::new(), String::new());
        let (mut sign, mut locale, mut rest) = ("", "", code);
        while let Some(first) = rest.chars().next().filter(|&it| it != ';') {
            rest = &rest[first.len_utf8()..];
            let mut until = |end: char| {
                let inside: &str;
                (inside, rest) = rest.split_once(end).unwrap_or((rest, ""));
                inside
            };
            match first {
                '"' => literal += until('"'),
                // Other brackets hold a colour, a condition or a unit of elapsed time.
                '[' => match until(']')
                    .strip_prefix('$')
                    .map(|it| it.split_once('-').unwrap_or((it, "")))
                {
                    Some(("", own)) if sign.is_empty() => locale = own,
                    Some((own_sign, own)) if sign.is_empty() => (sign, locale) = (own_sign, own),
                    _ => {}
                },
                // The next character is shown, or stands for a space of its width.
                '\\' | '_' | '*' => {
                    let mut characters = rest.chars();
                    literal
                        .extend(characters.next().map(|it| if first == '\\' { it } else { ' ' }));
                    rest = characters.as_str();
                }
                '0' | '#' | '?' => literal.push(' '),
                _ => {
                    literal.push(first);
                    letters.push(first.to_ascii_lowercase());
                }
            }
        }
        let sign = Some(sign.trim()).filter(|it| !it.is_empty()).or_else(|| currency_in(&literal));
        NumberFormat {
            currency: sign.and_then(|sign| CurrencySign::new(by_locale(sign, locale))),
            is_clock: letters.contains(['h', 's']) && !letters.contains(['d', 'y']),
        }
    }
}

/// The currency among a format's words. In "all in", "ALL" is no Albanian lek.
fn currency_in(literal: &str) -> Option<&str> {
    let words = literal.split(|it: char| it.is_whitespace() || ",/()-+:".contains(it));
    let words: Vec<&str> =
        words.map(|it| it.trim_matches('.')).filter(|it| !it.is_empty()).collect();
    let is_currency =
        |word: &&str| match word.len() == 3 && word.chars().all(|it| it.is_ascii_alphabetic()) {
            true if currency::is_code(word) || ["lei", "yen"].contains(word) => true,
            true if ["ALL", "TOP", "TRY"].contains(word) => words.len() == 1,
            true => currency::is_currency(word) && currency::is_named(word),
            false => currency::is_named(word) || currency::is_currency(word),
        };
    words.iter().copied().find(is_currency)
}

/// The code of the currency that `sign` stands for in `locale`, if several share it. A locale is a
/// number in hexadecimal, whose higher digits are for calendars, or a tag such as `en-CA`.
fn by_locale<'a>(sign: &'a str, locale: &str) -> &'a str {
    let (plain, locale) = (
        sign.trim_end_matches('.').to_lowercase().replace('￥', "¥"),
        locale.split(',').next().unwrap_or_default(),
    );
    let number = u32::from_str_radix(locale, 16).ok().map(|it| it as u16);
    let is_its = |&&(_, country, numbers): &&Country| {
        number.is_some_and(|it| numbers.contains(&it))
            || locale.split(['-', '_']).skip(1).any(|it| it.eq_ignore_ascii_case(country))
    };
    let mut countries = SHARED_SIGNS.iter().filter(|it| it.0 == plain).flat_map(|it| it.1);
    countries.find(is_its).map_or(sign, |it| it.0)
}
