//! An exact decimal number, and the marks that can stand before its fraction.

/// The character that separates a number's whole part from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DecimalMark {
    /// A decimal point, as in `1,234.50`.
    Point,
    /// A decimal comma, as in `1.234,50`.
    Comma,
}

impl DecimalMark {
    /// Both decimal marks, with the point first.
    pub const ALL: &[DecimalMark] = &[DecimalMark::Point, DecimalMark::Comma];

    /// Returns the mark's name on the command line, which is `point` or `comma`.
    pub fn name(self) -> &'static str {
        match self {
            DecimalMark::Point => "point",
            DecimalMark::Comma => "comma",
        }
    }

    /// Returns the mark as it is written in a number.
    pub(crate) fn character(self) -> char {
        match self {
            DecimalMark::Point => '.',
            DecimalMark::Comma => ',',
        }
    }
}

/// The number of decimal places that count towards a value. Any further digits in a fare are a
/// spreadsheet's rounding noise, and not money.
pub(crate) const MAX_DECIMALS: u32 = 9;

/// A number that is not negative, with the number of decimal places that it was written with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Decimal {
    /// The value, in units of the last of the [`MAX_DECIMALS`] decimal places. The value saturates
    /// at `u64::MAX`, which is far above any fare.
    pub(crate) billionths: u64,
    /// The number of decimal places without trailing zeros, which is 1 for `12.50`.
    pub(crate) decimals: u32,
    /// The number of decimal places with trailing zeros, which is 2 for `12.50`.
    pub(crate) written_decimals: u32,
}

impl Decimal {
    /// Converts a workbook's `number`, whose cell shows as `text`, such as `12.5`.
    ///
    /// The number must not be negative.
    pub(crate) fn from_number(number: f64, text: &str) -> Self {
        let decimals = match text.split_once('.') {
            Some((_, fraction)) => fraction.len() as u32,
            None => 0,
        };
        let counted_decimals = decimals.min(MAX_DECIMALS);
        let units_per_whole = f64::from(10_u32.pow(counted_decimals));
        let units = (number * units_per_whole).round() as u64;
        let billionths_per_unit = 10_u64.pow(MAX_DECIMALS - counted_decimals);
        let billionths = units.saturating_mul(billionths_per_unit);
        Decimal { billionths, decimals, written_decimals: decimals }
    }
}
