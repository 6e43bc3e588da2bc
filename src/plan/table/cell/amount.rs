//! Parses an amount of money, such as `$1,234.50` or `1.234,50 kr`.
//!
//! Parsing has two steps, because a cell alone may not show which decimal mark it uses.
//! [`Amount::parse`] separates the number from its currency, and [`Amount::read`] gives the
//! number's value under one decimal mark.

use super::currency;
use super::decimal::{Decimal, DecimalMark, MAX_DECIMALS};

/// A cell's text, split around its number.
///
/// At most one of `before` and `after` has any text, which is a currency with its spacing.
pub(crate) struct Amount<'a> {
    /// The text before the number, such as `US$`.
    pub(crate) before: &'a str,
    /// The digits and the separators between them, such as `1,234.50`.
    number: &'a str,
    /// The power of ten in scientific notation, which is 3 for `1.2E+03`.
    exponent: Option<i8>,
    /// The text after the number, such as ` kr`.
    pub(crate) after: &'a str,
}

/// The reason why a cell cannot be used as a fare.
#[derive(PartialEq, Eq)]
pub(crate) enum AmountError {
    /// The cell is a negative amount, such as `-12` or `($12)`.
    Negative,
    /// The cell is not an amount at all, such as `12k` or `Price`.
    Unreadable,
}

impl<'a> Amount<'a> {
    /// Splits a cell such as `120`, `$1,234.50`, `99 EUR` or `1.2E+03` around its number.
    ///
    /// # Errors
    ///
    /// Fails if the cell is a negative amount, or is not an amount.
    pub(crate) fn parse(cell: &'a str) -> Result<Self, AmountError> {
        if let Some(amount) = Self::split(cell) {
            return Ok(amount);
        }
        if is_negative_amount(cell) {
            Err(AmountError::Negative)
        } else {
            Err(AmountError::Unreadable)
        }
    }

    /// Returns whether `cell` was meant as an amount and not as a header, as `$12` and `-12` were.
    pub(crate) fn looks_like_amount(cell: &str) -> bool {
        matches!(Amount::parse(cell), Ok(_) | Err(AmountError::Negative))
    }

    /// Returns whether `cell` is an amount with an unmistakable currency, such as `€12` or `USD12`.
    ///
    /// Three capitals are not enough, because `AAL12` is a flight number.
    pub(crate) fn has_currency(cell: &str) -> bool {
        let Some(amount) = Amount::split(cell) else {
            return false;
        };
        let Some(mark) = amount.currency() else {
            return false;
        };
        !mark.is_ascii() || mark.contains('$') || currency::is_common_code(mark)
    }

    /// Returns the currency beside the number without its spacing, such as `kr` for `12 kr`.
    pub(crate) fn currency(&self) -> Option<&'a str> {
        let sides = [self.before, self.after];
        sides.into_iter().map(str::trim).find(|mark| !mark.is_empty())
    }

    /// Returns the number's value, or `None` if it is not well formed with this decimal `mark`.
    ///
    /// For example, `1,234.50` has a value only with a decimal point, but `1,234` has one with
    /// either mark.
    pub(crate) fn read(&self, mark: DecimalMark) -> Option<Decimal> {
        let (whole, fraction) =
            self.number.split_once(mark.character()).unwrap_or((self.number, ""));
        if !is_all_digits(fraction) || !is_well_grouped(whole) {
            return None;
        }
        // Nobody writes a leading dollar or pound sign with a decimal comma and three decimals.
        if mark == DecimalMark::Comma && fraction.len() == 3 && matches!(self.before, "$" | "£") {
            return None;
        }

        // A number in scientific notation cannot have its digits grouped.
        let digit_count = self.digits().count();
        let is_grouped = digit_count != whole.len() + fraction.len();
        if self.exponent.is_some() && is_grouped {
            return None;
        }

        let exponent = i64::from(self.exponent.unwrap_or(0));
        let scale = fraction.len() as i64 - exponent;
        let written_decimals = scale.max(0) as u32;
        let decimals_from_last = self.digits().rev().take(written_decimals as usize);
        let trailing_zeros = decimals_from_last.take_while(|&digit| digit == 0).count();
        Some(Decimal {
            billionths: self.billionths(digit_count, scale),
            decimals: written_decimals - trailing_zeros as u32,
            written_decimals,
        })
    }

    /// Returns the value of each digit of the number, without the separators.
    fn digits(&self) -> impl DoubleEndedIterator<Item = u8> {
        self.number.bytes().filter(u8::is_ascii_digit).map(|digit| digit - b'0')
    }

    /// Returns the number in billionths, given that the last `scale` of its `digit_count` digits
    /// are decimals. The scale is negative if an exponent adds zeros: it is -2 for `1.2E+03`.
    fn billionths(&self, digit_count: usize, scale: i64) -> u64 {
        let max_scale = i64::from(MAX_DECIMALS);
        let surplus_digits = (scale - max_scale).max(0) as usize;
        let missing_zeros = (max_scale - scale).max(0) as u32;

        let mut value: u64 = 0;
        for digit in self.digits().take(digit_count.saturating_sub(surplus_digits)) {
            value = value.saturating_mul(10).saturating_add(digit.into());
        }
        value.saturating_mul(10_u64.saturating_pow(missing_zeros))
    }

    /// Splits a cell such as `$12.50` around its number. Returns `None` unless the cell is a number
    /// without a sign, with at most a currency on one side.
    fn split(cell: &'a str) -> Option<Self> {
        let mut start = cell.find(is_digit)?;
        let end = cell.rfind(is_digit)? + 1;
        // The point in `$.50` belongs to the number, but the one in `kr.50` belongs to the
        // currency.
        if let Some(before_mark) = cell[..start].strip_suffix(['.', ','])
            && !before_mark.ends_with(char::is_alphabetic)
        {
            start -= 1;
        }

        let mut amount = Amount {
            before: &cell[..start],
            number: &cell[start..end],
            exponent: None,
            after: &cell[end..],
        };
        // Spreadsheets write a number as `1.2E+03` when its column is narrow.
        if let Some((mantissa, exponent)) = amount.number.split_once(['e', 'E']) {
            amount.number = mantissa;
            amount.exponent = Some(exponent.parse().ok()?);
        }

        let has_text_on_both_sides = !amount.before.is_empty() && !amount.after.is_empty();
        if has_text_on_both_sides || !amount.number.chars().all(is_part_of_number) {
            return None;
        }
        if let Some(mark) = amount.currency()
            && !currency::is_currency(mark)
        {
            return None;
        }
        Some(amount)
    }
}

/// Returns whether `cell` is an amount apart from its negative sign, as `-$12`, `12-` and `(12)`
/// are.
fn is_negative_amount(cell: &str) -> bool {
    let before_digits = cell.split(is_digit).next().unwrap_or("");
    let has_sign = before_digits.contains(is_negative_sign) || cell.ends_with(is_negative_sign);
    if !has_sign {
        return false;
    }
    let unsigned = cell.replace(is_negative_sign, "");
    Amount::split(unsigned.trim()).is_some()
}

/// Returns whether `character` is a minus sign, or one of the brackets that accountants put around
/// a negative amount.
fn is_negative_sign(character: char) -> bool {
    matches!(character, '-' | '−' | '–' | '(' | ')')
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

fn is_all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_part_of_number(character: char) -> bool {
    is_digit(character) || is_separator(character)
}

/// Returns whether `character` can be a decimal mark or a thousands separator. The last three are
/// the no-break space, the thin space and the narrow no-break space.
fn is_separator(character: char) -> bool {
    matches!(character, '.' | ',' | '\'' | '’' | ' ' | '\u{a0}' | '\u{2009}' | '\u{202f}')
}

/// Returns whether the `whole` part of a number is plain digits (`123456`), is grouped in thousands
/// (`123,456`), or is grouped as in India (`1,23,456`).
fn is_well_grouped(whole: &str) -> bool {
    let Some(separator) = whole.chars().find(|&character| is_separator(character)) else {
        return true;
    };
    let groups: Vec<&str> = whole.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else {
        return false;
    };
    let middle_groups_have = |length: usize| middle.iter().all(|group| group.len() == length);
    groups.iter().all(|group| is_all_digits(group))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && (middle_groups_have(2) || middle_groups_have(3))
        && last.len() == 3
}
