//! The marks of currency that may stand beside a fare.

/// Signs, some of which follow a country's letters, as in `US$`.
const SIGNS: &str = "$€£¥₹₩₽₺₪₫฿₱₴₦₡₲₸￥";

const ABBREVIATIONS: &[&str] =
    &["fr", "ft", "kr", "kč", "lei", "r", "rm", "rp", "rs", "zł", "円", "元"];

/// Codes that are known in any letter case. Others must be in capitals.
const CODES: &[&str] = &[
    "aed", "aud", "brl", "cad", "chf", "cny", "czk", "dkk", "eur", "gbp", "hkd", "huf", "inr",
    "jpy", "krw", "mxn", "nok", "nzd", "pln", "sek", "sgd", "usd", "zar",
];

pub(crate) fn is_code(word: &str) -> bool {
    CODES.iter().any(|code| code.eq_ignore_ascii_case(word))
}

/// Whether `mark` is a currency. Other text beside a number, as in `12k`, may change its value.
pub(crate) fn is_currency(mark: &str) -> bool {
    let capitals = |text: &str| text.bytes().all(|byte| byte.is_ascii_uppercase());
    match mark.strip_suffix(|last: char| SIGNS.contains(last)) {
        Some(country) => country.len() <= 3 && capitals(country),
        None => {
            (mark.len() == 3 && capitals(mark))
                || is_code(mark)
                || ABBREVIATIONS.contains(&&*mark.trim_end_matches('.').to_lowercase())
        }
    }
}

/// Whether two marks can be the same currency, as `€` and `EUR` are.
pub(crate) fn agree(one: &str, other: &str) -> bool {
    let code = |mark: &str| match mark {
        "$" | "US$" => "USD".into(),
        "€" => "EUR".into(),
        "£" => "GBP".into(),
        "¥" => "JPY".into(),
        _ => mark.trim_end_matches('.').to_uppercase(),
    };
    one == other || code(one) == code(other)
}

/// Whether `text` has a currency's sign in it.
pub(crate) fn has_sign(text: &str) -> bool {
    text.contains(|character: char| SIGNS.contains(character))
}
