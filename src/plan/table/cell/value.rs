//! The typed value that a workbook stores for a cell, beside the cell's text.

use jiff::civil::DateTime;

use crate::plan::timetable::clock::Minute;

/// The value that a cell holds beside the text that it shows. Only a workbook's cells can have a
/// value other than [`Value::Text`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
pub(crate) enum Value {
    /// The cell holds nothing but its text.
    #[default]
    Text,
    /// A number that is not formatted as a date or a time.
    Number {
        number: f64,
        /// The currency that the cell's number format shows.
        currency: Option<CurrencySign>,
        /// Whether the workbook counts days from 1904, which matters if the number is a date.
        is_1904: bool,
    },
    /// A number whose format shows one `word` that is not a known currency, such as `TL`. The other
    /// fields are those of [`Value::Number`].
    NumberWithWord { number: f64, word: CurrencySign, is_1904: bool },
    /// A date and time, in a cell that shows only the time.
    DateShownAsTime(DateTime),
    /// A date, perhaps with a time. A workbook stores a date without a time as midnight.
    Date(DateTime),
    /// A number of minutes, which is either a time of day or a duration.
    Time(Minute),
    /// A formula that was saved without its result. The cell shows as `0`, so that its column is
    /// still found.
    Uncalculated,
}

impl Value {
    /// Returns the number that the cell holds, unless it is formatted as a date or a time.
    #[inline(always)]
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Value::Number { number, .. } | Value::NumberWithWord { number, .. } => Some(number),
            _ => None,
        }
    }
}

/// The largest number of bytes in a [`CurrencySign`].
const MAX_SIGN_BYTES: usize = 12;

/// A currency's sign or code. It is stored inline and padded with zeros, so that a [`Value`] is
/// `Copy`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CurrencySign([u8; MAX_SIGN_BYTES]);

impl CurrencySign {
    /// Stores a `mark` such as `€` or `NOK`. Returns `None` if the mark is empty or too long.
    #[cfg(feature = "workbooks")]
    pub(crate) fn new(mark: &str) -> Option<Self> {
        if mark.is_empty() || mark.len() > MAX_SIGN_BYTES {
            return None;
        }
        let mut bytes = [0; MAX_SIGN_BYTES];
        bytes[..mark.len()].copy_from_slice(mark.as_bytes());
        Some(CurrencySign(bytes))
    }

    /// Stores a `word` that may be a currency. A word that is too long is cut, and ends with `…`.
    #[cfg(feature = "workbooks")]
    pub(crate) fn shortened(word: &str) -> Option<Self> {
        if word.len() <= MAX_SIGN_BYTES {
            return Self::new(word);
        }
        let max_length: usize = MAX_SIGN_BYTES - '…'.len_utf8();
        let start: &str = (0..=max_length).rev().find_map(|length| word.get(..length))?;
        Self::new(&format!("{start}…"))
    }

    /// Returns the sign or code, without its padding.
    pub(crate) fn as_str(&self) -> &str {
        let padded = str::from_utf8(&self.0).unwrap_or_default();
        padded.trim_end_matches('\0')
    }
}
