//! Recognises currencies, and tells whether two ways of writing one mean the same.
//!
//! A currency's *mark* is whatever stands beside a number to name it: a sign (`€`), an abbreviation
//! (`kr`) or a code (`EUR`).
//!
//! A plain `$` may be any dollar. Once something else has shown which dollar it is, it is
//! [narrowed](narrow) to a mark such as `$ (CAD)`, which agrees with no other dollar but is still
//! [written](as_written) as `$`.

/// The currency signs. A sign may follow the letters of a country, as in `US$`.
const SIGNS: &str = "$€£¥₹₩₽₺₪₫฿₱₴₦₡₲₸￥";

/// The abbreviations of currencies, in lower case and without a final point.
const ABBREVIATIONS: &[&str] =
    &["fr", "ft", "kr", "kč", "lei", "r", "rm", "rp", "rs", "zł", "円", "元"];

/// The codes that are recognised in any letter case. Other codes must be written in capitals.
const COMMON_CODES: &[&str] = &[
    "aed", "aud", "brl", "cad", "chf", "cny", "czk", "dkk", "eur", "gbp", "hkd", "huf", "inr",
    "jpy", "krw", "mxn", "nok", "nzd", "pln", "sek", "sgd", "usd", "zar",
];

/// The codes of ISO 4217, with some that were withdrawn recently.
const ISO_CODES: &str = "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND \
    BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB \
    EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD \
    JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU \
    MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB \
    RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS \
    UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";

/// The codes that a header is more likely to use as English words.
const CODES_THAT_ARE_WORDS: [&str; 2] = ["ALL", "TOP"];

/// The English names of currencies, in the singular.
const NAMES: &str =
    "baht dollar euro franc krona krone lira peso pound rand rouble ruble rupee yen yuan";

/// The code that each mark usually stands for, as `MARK=CODE` in capitals.
const CODES_OF_MARKS: &str = "$=USD US$=USD CA$=CAD C$=CAD A$=AUD AU$=AUD NZ$=NZD R$=BRL €=EUR \
    EURO=EUR EUROS=EUR £=GBP ¥=JPY ￥=JPY 円=JPY ₹=INR ₩=KRW ₽=RUB ₺=TRY ₪=ILS ₫=VND ฿=THB ₴=UAH \
    ₦=NGN ZŁ=PLN KČ=CZK FT=HUF HK$=HKD S$=SGD SG$=SGD NT$=TWD CAN$=CAD \
    CDN$=CAD AUS$=AUD";

/// The sign for the currency of whichever computer shows a workbook.
pub(crate) const LOCAL_SIGN: &str = "¤";

/// The sign that may stand for any dollar.
pub(crate) const PLAIN_DOLLAR: &str = "$";

/// The codes of the currencies that are called dollars.
const DOLLAR_CODES: [&str; 22] = [
    "AUD", "BBD", "BMD", "BND", "BSD", "BZD", "CAD", "FJD", "GYD", "HKD", "JMD", "KYD", "LRD",
    "NAD", "NZD", "SBD", "SGD", "SRD", "TTD", "TWD", "USD", "XCD",
];

/// Returns whether `code` is in ISO 4217, in any letter case, as `ISK` and `isk` are.
pub(crate) fn is_iso_code(code: &str) -> bool {
    code.len() == 3
        && code.bytes().all(|byte| byte.is_ascii_alphabetic())
        && ISO_CODES.contains(&code.to_ascii_uppercase())
}

/// Returns whether `word` is one of the common codes, in any letter case, as `USD` and `eur` are.
pub(crate) fn is_common_code(word: &str) -> bool {
    COMMON_CODES.iter().any(|code| code.eq_ignore_ascii_case(word))
}

/// Returns whether `text` contains a currency sign, as `Fare (€)` does.
pub(crate) fn has_sign(text: &str) -> bool {
    text.contains(is_sign)
}

/// Returns whether `mark`, which stands beside a number, is a currency: `€`, `US$`, `kr.`, `eur` or
/// any three capitals.
///
/// Other text beside a number may change the number's value, as it does in `12k`.
pub(crate) fn is_currency(mark: &str) -> bool {
    if let Some(country) = mark.strip_suffix(is_sign) {
        return country.len() <= 3 && is_all_capitals(country);
    }
    let looks_like_code = mark.len() == 3 && is_all_capitals(mark);
    looks_like_code || is_common_code(mark) || is_abbreviation(mark)
}

/// Returns whether `cell` names a currency with no number beside it, by a code (`ISK`), a sign
/// (`US$`) or a name (`Swiss francs`).
pub(crate) fn is_named(cell: &str) -> bool {
    if is_iso_code(cell) {
        return true;
    }
    // A mark of only ASCII letters, such as `ft` or `OSL`, may mean something else on its own.
    if is_currency(cell) && (cell.contains('$') || !cell.is_ascii()) {
        return true;
    }
    let last_word = cell.rsplit(' ').next().unwrap_or_default().to_lowercase();
    let singular = last_word.trim_end_matches('s');
    NAMES.split_ascii_whitespace().any(|name| name == singular)
}

/// Returns the first currency that a header such as `price_usd` or `Fare (₹)` names.
pub(crate) fn find_in_header(header: &str) -> Option<&str> {
    marks_in_header(header).next()
}

/// Returns the currency that `header` names, [narrowed](narrow) by its other words, as the `$` in
/// `Fare ($ CAD)` is.
pub(crate) fn narrowed_in_header(header: &str) -> Option<String> {
    let mut marks = marks_in_header(header);
    let first: String = marks.next()?.into();
    Some(marks.fold(first, |mark, word| narrow(&mark, word)))
}

/// Returns whether two marks usually mean the same currency, as `€` and `EUR` do, or `$` and `USD`.
pub(crate) fn are_synonyms(one: &str, other: &str) -> bool {
    one == other || usual_code(one) == usual_code(other)
}

/// Returns whether two marks can stand in one table, because they are [synonyms](are_synonyms), or
/// are a plain `$` and any dollar.
///
/// `CAD` and `USD` both agree with `$`, but not with each other. So a caller that compares many
/// marks with the first must [`narrow`] that one as it goes.
pub(crate) fn agree(one: &str, other: &str) -> bool {
    are_synonyms(one, other) || narrows(one, other) || narrows(other, one)
}

/// Returns whether `mark` is a plain `$`, and `other` says which dollar it is.
#[inline]
pub(crate) fn narrows(mark: &str, other: &str) -> bool {
    mark == PLAIN_DOLLAR && other != PLAIN_DOLLAR && is_dollar(other)
}

/// Returns `mark` with what `other` adds to it, such as `$ (CAD)` for `$` and `C$`. Any mark but a
/// plain `$` stays as it is.
pub(crate) fn narrow(mark: &str, other: &str) -> String {
    if narrows(mark, other) { format!("$ ({})", usual_code(other)) } else { mark.into() }
}

/// Returns `mark` as its table writes it, without what [`narrow`] added.
pub(crate) fn as_written(mark: &str) -> &str {
    if code_of_narrowed(mark).is_some() { PLAIN_DOLLAR } else { mark }
}

/// Returns whether two marks from different places may mean the same currency.
///
/// Unlike [`agree`], this lets a sign that several currencies share match any of them, so `kr`
/// matches both `NOK` and `SEK`.
pub(crate) fn may_agree(one: &str, other: &str) -> bool {
    agree(one, other) || may_stand_for(one, other) || may_stand_for(other, one)
}

/// Returns the words of `header` that can only be currencies.
fn marks_in_header(header: &str) -> impl Iterator<Item = &str> {
    let is_part_of_word = |character: char| character.is_alphabetic() || is_sign(character);
    let words = header.split(move |character| !is_part_of_word(character));
    words.filter(|word| is_currency_in_header(word))
}

/// Returns the code in a mark that was [narrowed](narrow), such as `CAD` in `$ (CAD)`.
fn code_of_narrowed(mark: &str) -> Option<&str> {
    mark.strip_prefix("$ (")?.strip_suffix(')')
}

/// Returns whether `mark` is a dollar, as `cad`, `HK$` and `Canadian dollars` are.
fn is_dollar(mark: &str) -> bool {
    let code: String = usual_code(mark);
    DOLLAR_CODES.contains(&code.as_str()) || code.trim_end_matches('S').ends_with("DOLLAR")
}

fn is_sign(character: char) -> bool {
    SIGNS.contains(character)
}

fn is_all_capitals(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// Returns whether `mark` is an abbreviation such as `Kr.` or `zł`.
fn is_abbreviation(mark: &str) -> bool {
    let abbreviation = mark.trim_end_matches('.').to_lowercase();
    ABBREVIATIONS.contains(&abbreviation.as_str())
}

/// Returns whether one `word` of a header can only be a currency, as `usd`, `ISK` and `₹` can.
fn is_currency_in_header(word: &str) -> bool {
    if is_common_code(word) {
        return true;
    }
    is_currency(word) && is_named(word) && !CODES_THAT_ARE_WORDS.contains(&word)
}

/// Returns the code that `mark` usually stands for, such as `EUR` for `€`. Any other mark is
/// returned in capitals, without a final point.
fn usual_code(mark: &str) -> String {
    // A code may have the sign as well, as `CAD$` and `$ (CAD)` do.
    let beside_sign: Option<&str> = mark.strip_suffix('$').filter(|code| is_iso_code(code));
    let mark: &str = code_of_narrowed(mark).or(beside_sign).unwrap_or(mark);
    let mark = mark.trim_end_matches('.').to_uppercase();
    for entry in CODES_OF_MARKS.split(' ') {
        if let Some(after_mark) = entry.strip_prefix(&mark)
            && let Some(code) = after_mark.strip_prefix('=')
        {
            return code.to_owned();
        }
    }
    mark
}

/// Returns whether `sign` is shared by several currencies, of which `code` is one, as with `kr` and
/// `NOK`. A sign's [usual code](usual_code) is not listed again here.
fn may_stand_for(sign: &str, code: &str) -> bool {
    let sign = sign.trim_end_matches('.').to_lowercase();
    match sign.as_str() {
        "kr" => ["NOK", "SEK", "DKK", "ISK"].contains(&code),
        "rs" => ["INR", "PKR", "LKR"].contains(&code),
        "¥" | "￥" | "元" => code == "CNY",
        _ => false,
    }
}
