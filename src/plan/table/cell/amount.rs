//! One fare as it is written, and what it could mean.

use super::currency::{self, is_currency};
use super::value::is_error;

/// What stands between whole units and their fractions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// As in `1,234.50`.
    Point,
    /// As in `1.234,50`.
    Comma,
}

impl DecimalMark {
    /// Both marks.
    pub const ALL: &[DecimalMark] = &[DecimalMark::Point, DecimalMark::Comma];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            DecimalMark::Point => "point",
            DecimalMark::Comma => "comma",
        }
    }

    pub(crate) fn character(self) -> char {
        match self {
            DecimalMark::Point => '.',
            DecimalMark::Comma => ',',
        }
    }
}

/// How many decimals are counted. A fare with more is a spreadsheet's noise, not money.
pub(crate) const MOST_DECIMALS: u32 = 9;

/// A number, and how it was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    /// In units of the last of [`MOST_DECIMALS`]. It stops at `u64::MAX`, far past any fare.
    pub(crate) billionths: u64,
    /// Without trailing zeros.
    pub(crate) decimals: u32,
    /// With them.
    pub(crate) written_decimals: u32,
}

impl Decimal {
    /// A workbook's `number`, which is not negative and shows as `text`.
    pub(crate) fn of(number: f64, text: &str) -> Self {
        let decimals = text.split_once('.').map_or(0, |(_, fraction)| fraction.len() as u32);
        let counted = decimals.min(MOST_DECIMALS);
        let units = (number * f64::from(10_u32.pow(counted))).round() as u64;
        let billionths = units.saturating_mul(10_u64.pow(MOST_DECIMALS - counted));
        Decimal { billionths, decimals, written_decimals: decimals }
    }
}

/// Whether `cell` is one of the ways in which people and programs write that there is no value.
pub(crate) fn is_missing(cell: &str) -> bool {
    const WORDS: &str = "#n/a|<na>|\\n|missing|n.a.|n/a|n/d|na|nan|nil|no fare|none|not available|\
                         null|(null)|sold out|tba|tbd|unavailable|undefined|unknown";
    WORDS
        .as_bytes()
        .split(|&byte| byte == b'|')
        .any(|word| word.eq_ignore_ascii_case(cell.as_bytes()))
        || cell.chars().all(|character| "-–—−?.".contains(character))
}

/// Whether `cell` is [missing](is_missing) or is an error, and so is no amount.
pub(crate) fn is_void(cell: &str) -> bool {
    is_missing(cell) || is_error(cell)
}

/// Whether `cell` has a digit of any script. A fare without one, such as "Sold out", is no fare.
/// Nor is an error such as `#DIV/0!`.
#[inline(always)]
pub(crate) fn has_digit(cell: &str) -> bool {
    cell.as_bytes().first().is_some_and(u8::is_ascii_digit)
        || (cell.contains(char::is_numeric) && !is_error(cell))
}

/// A cell split around its number. One of `before` and `after` may be a currency with its spacing.
pub(crate) struct Amount<'a> {
    pub(crate) before: &'a str,
    number: &'a str,
    exponent: Option<i8>,
    pub(crate) after: &'a str,
}

/// Why a cell is no fare.
#[derive(PartialEq, Eq)]
pub(crate) enum Unusable {
    Negative,
    Unreadable,
}

impl<'a> Amount<'a> {
    pub(crate) fn parse(cell: &'a str) -> Result<Self, Unusable> {
        let is_sign = |character: char| matches!(character, '-' | '−' | '–' | '(' | ')');
        Self::split(cell).ok_or_else(|| {
            // Accountants write a negative amount in brackets.
            let is_signed = |side: &str| side.contains(is_sign);
            let before = cell.split(|c: char| c.is_ascii_digit()).next().unwrap_or("");
            let signed = is_signed(before) || cell.ends_with(is_sign);
            match signed && Amount::split(cell.replace(is_sign, "").trim()).is_some() {
                true => Unusable::Negative,
                false => Unusable::Unreadable,
            }
        })
    }

    /// Whether `cell` was meant as an amount, rather than as a header.
    pub(crate) fn is_like(cell: &str) -> bool {
        Amount::parse(cell).err() != Some(Unusable::Unreadable)
    }

    fn split(cell: &'a str) -> Option<Self> {
        let is_digit = |character: char| character.is_ascii_digit();
        let (mut start, end) = (cell.find(is_digit)?, cell.rfind(is_digit)? + 1);
        // The mark in `$.50` is the number's, but the one in `kr.50` is the currency's.
        if let Some(before) = cell[..start].strip_suffix(['.', ','])
            && !before.ends_with(char::is_alphabetic)
        {
            start -= 1;
        }
        // Spreadsheets write numbers as 1.2E+03 when a column is narrow.
        let (number, exponent) = match cell[start..end].split_once(['e', 'E']) {
            Some((number, exponent)) => (number, Some(exponent.parse().ok()?)),
            None => (&cell[start..end], None),
        };
        let amount = Amount { before: &cell[..start], number, exponent, after: &cell[end..] };
        let one_side = amount.before.is_empty() || amount.after.is_empty();
        let numeric = amount.number.chars().all(|c| is_digit(c) || is_separator(c));
        (one_side && numeric && amount.currency().is_none_or(is_currency)).then_some(amount)
    }

    /// Whether `cell` is an amount with a currency beside it that is no flight number, as AAL12 is.
    pub(crate) fn has_currency(cell: &str) -> bool {
        let is_sure =
            |mark: &str| !mark.is_ascii() || mark.contains('$') || currency::is_code(mark);
        Amount::split(cell).and_then(|amount| amount.currency()).is_some_and(is_sure)
    }

    pub(crate) fn currency(&self) -> Option<&'a str> {
        [self.before, self.after].into_iter().map(str::trim).find(|mark| !mark.is_empty())
    }

    /// The number, if it is well formed with this decimal mark.
    pub(crate) fn read(&self, mark: DecimalMark) -> Option<Decimal> {
        let (whole, fraction) =
            self.number.split_once(mark.character()).unwrap_or((self.number, ""));
        if !fraction.bytes().all(|byte| byte.is_ascii_digit()) || !is_well_grouped(whole) {
            return None;
        }
        // Nobody writes a leading dollar or pound sign with a decimal comma and three decimals.
        if mark == DecimalMark::Comma && fraction.len() == 3 && matches!(self.before, "$" | "£") {
            return None;
        }
        let digits = self.number.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0');
        let count = digits.clone().count();
        if self.exponent.is_some() && count != whole.len() + fraction.len() {
            return None;
        }
        let written = fraction.len() as i64 - i64::from(self.exponent.unwrap_or(0));
        let written_decimals = written.max(0) as u32;
        let zeros = digits.clone().rev().take(written_decimals as usize).take_while(|&d| d == 0);
        // The digits down to billionths, and the zeros that are missing before those.
        let shift = i64::from(MOST_DECIMALS) - written;
        let counted = digits.take((count as i64 + shift.min(0)).max(0) as usize);
        let value = counted.fold(0, |sum: u64, d| sum.saturating_mul(10).saturating_add(d.into()));
        Some(Decimal {
            billionths: value.saturating_mul(10_u64.saturating_pow(shift.max(0) as u32)),
            decimals: written_decimals - zeros.count() as u32,
            written_decimals,
        })
    }
}

fn is_separator(character: char) -> bool {
    matches!(character, '.' | ',' | '\'' | '’' | ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}')
}

/// Whether `whole` is plain digits, or is grouped in thousands or as in India (`1,23,456`).
fn is_well_grouped(whole: &str) -> bool {
    let Some(separator) = whole.chars().find(|&c| is_separator(c)) else { return true };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && [2, 3].iter().any(|&length| middle.iter().all(|group| group.len() == length))
        && last.len() == 3
}
