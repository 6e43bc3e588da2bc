//! The type of a cell.

use jiff::civil::DateTime;

use crate::plan::timetable::clock::Minute;

/// What a cell holds besides the text that it shows as. Only a workbook has more than text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
pub(crate) enum Value {
    #[default]
    Text,
    Number {
        number: f64,
        /// The currency that its number format shows.
        currency: Option<CurrencySign>,
        /// Whether its workbook counts days from 1904.
        is_1904: bool,
    },
    /// A date with its time, of which only the time is shown.
    Clock(DateTime),
    /// A workbook does not tell midnight from no time.
    Date(DateTime),
    /// Since midnight, or a length of time.
    Time(Minute),
    /// A formula that was saved without its result. It shows as 0, so that its column is found.
    Unworked,
}

/// A currency's sign or code, padded with zeros.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CurrencySign([u8; 12]);

impl CurrencySign {
    #[cfg(feature = "workbooks")]
    pub(crate) fn new(mark: &str) -> Option<Self> {
        let mut bytes = [0; 12];
        bytes.get_mut(..mark.len())?.copy_from_slice(mark.as_bytes());
        Some(CurrencySign(bytes)).filter(|_| !mark.is_empty())
    }

    pub(crate) fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

/// Whether `cell` is a spreadsheet's error in any language, as `#N/A`, `#WERT!` and `Err:502` are.
#[inline]
pub(crate) fn is_error(cell: &str) -> bool {
    let Some(word) = cell.strip_prefix('#') else {
        return cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok());
    };
    let is_marked = word.ends_with(['!', '?']) || word.contains('/');
    (is_marked || ["NV", "NB", "YOK", "GETTING_DATA"].contains(&word))
        && word.starts_with(|it: char| it.is_alphabetic() || "¡¿".contains(it))
        && !word.contains(char::is_lowercase)
        && word.chars().count() <= 20
        && word.matches(' ').count() <= 1
}
