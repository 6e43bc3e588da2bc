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

/// ISO 4217, with some that were withdrawn lately.
const ALL_CODES: &str = "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND \
    BOB BRL BSD BTN BWP BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB \
    EUR FJD FKP GBP GEL GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS INR IQD IRR ISK JMD JOD \
    JPY KES KGS KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU \
    MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB \
    RWF SAR SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS \
    UAH UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG";

const NAMES: &str =
    "baht dollar euro franc krona krone lira peso pound rand rouble ruble rupee yen yuan";

/// Whether `code` is in ISO 4217, in any letter case.
pub(crate) fn is_listed(code: &str) -> bool {
    code.len() == 3
        && code.bytes().all(|it| it.is_ascii_alphabetic())
        && ALL_CODES.contains(&code.to_ascii_uppercase())
}

/// Whether `cell` is nothing but a currency: its code, its sign or its name.
pub(crate) fn is_named(cell: &str) -> bool {
    let last = cell.rsplit(' ').next().unwrap_or_default().to_lowercase();
    is_listed(cell)
        || (is_currency(cell) && (cell.contains('$') || !cell.is_ascii()))
        || NAMES.split_ascii_whitespace().any(|name| name == last.trim_end_matches('s'))
}

/// The currency that a header such as `price_usd` or `Fare (₹)` names.
pub(crate) fn of_header(header: &str) -> Option<&str> {
    let mut words = header.split(|c: char| !(c.is_alphabetic() || SIGNS.contains(c)));
    // "ALL" and "TOP" are words too.
    let is_sure = |word: &str| {
        is_code(word) || (is_currency(word) && is_named(word) && !["ALL", "TOP"].contains(&word))
    };
    words.find(|word| is_sure(word))
}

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
    const SAME: &str = "$=USD US$=USD CA$=CAD C$=CAD A$=AUD AU$=AUD NZ$=NZD R$=BRL €=EUR EURO=EUR \
        EUROS=EUR £=GBP ¥=JPY ￥=JPY 円=JPY ₹=INR ₩=KRW ₽=RUB ₺=TRY ₪=ILS ₫=VND ฿=THB ₴=UAH ₦=NGN \
        ZŁ=PLN KČ=CZK FT=HUF";
    let code = |mark: &str| {
        let mark = mark.trim_end_matches('.').to_uppercase();
        let same = SAME.split(' ').find_map(|pair| pair.strip_prefix(&mark)?.strip_prefix('='));
        same.map_or(mark, String::from)
    };
    one == other || code(one) == code(other)
}

/// As [`agree`], for marks in different places, of which one may be a sign that several currencies
/// share.
pub(crate) fn may_agree(one: &str, other: &str) -> bool {
    let stands_for = |sign: &str, code: &str| match &*sign.trim_end_matches('.').to_lowercase() {
        "kr" => ["NOK", "SEK", "DKK", "ISK"].contains(&code),
        "rs" => ["INR", "PKR", "LKR"].contains(&code),
        "¥" | "￥" | "元" => code == "CNY",
        _ => false,
    };
    agree(one, other) || stands_for(one, other) || stands_for(other, one)
}

/// Whether `text` has a currency's sign in it.
pub(crate) fn has_sign(text: &str) -> bool {
    text.contains(|character: char| SIGNS.contains(character))
}
