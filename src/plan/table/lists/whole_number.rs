//! Parses the whole numbers in a list of travellers.

use crate::plan::table::cell::{key, yes_or_no};

/// Parses a whole number as people and spreadsheets write one, such as `2`, `2.0` or `2,00`. The
/// words `no` and `none` mean 0. Returns `None` for a fraction, a negative number or other text.
pub(super) fn parse_whole_number(cell: &str) -> Option<u32> {
    let text: String = key(cell).replace(',', ".");
    let Ok(number) = text.parse::<f64>() else {
        let means_zero = yes_or_no(cell) == Some(false) || text == "none";
        return if means_zero { Some(0) } else { None };
    };

    // A number such as `1,000` could be either one or a thousand.
    let is_ambiguous = text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3);
    let is_whole = number.fract() == 0.0 && number >= 0.0;
    if is_whole && !is_ambiguous { Some(number as u32) } else { None }
}
