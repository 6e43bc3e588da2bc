//! Chooses the one unit in which the amounts of several tables are counted.
//!
//! The unit is the largest in which every amount is a whole number. If that unit is too small to
//! use, the amounts are rounded to cents.

use super::amount_format::{Affixes, AmountFormat, Extremes};
use super::amounts::error_after_reading;
use super::unit::Unit;
use crate::format::text::{printable, quoted};
use crate::limits::MAX_FARE;
use crate::plan::table::cell::{DecimalMark, MAX_DECIMALS, currency};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::{Delimiter, SavedCell};
use crate::plan::table::{Note, TableError, message};

/// The number of decimal places to which amounts are rounded if they cannot be counted exactly.
pub(crate) const CENT_DECIMALS: u32 = 2;

/// A table whose amounts have all been read.
pub(crate) struct TableAmounts<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) format: &'a AmountFormat,
}

/// A note or an error about one of several tables.
pub(crate) struct InTable<T> {
    /// The index of the table.
    pub(crate) table: usize,
    /// The note or the error.
    pub(crate) value: T,
}

/// The result of [`choose_unit`].
pub(crate) struct ChosenUnit {
    pub(crate) unit: Unit,
    /// A note for the table with the most decimals, if the amounts have to be rounded.
    pub(crate) rounding_note: Option<InTable<Note>>,
}

/// Returns the unit for the amounts of all the `tables`, of which there must be at least one.
///
/// # Errors
///
/// Fails if the highest amount is over [`MAX_FARE`] in that unit, even after rounding.
pub(crate) fn choose_unit(tables: &[TableAmounts<'_>]) -> Result<ChosenUnit, InTable<TableError>> {
    let most_precise_table = first_with_max(tables, |extremes| extremes.max_decimals.into());
    let highest_table = first_with_max(tables, |extremes| extremes.highest_billionths);
    let precision: &Extremes = &tables[most_precise_table].format.extremes;
    let highest_billionths: u64 = tables[highest_table].format.extremes.highest_billionths;
    let is_over_limit = |unit: &Unit| unit.count(highest_billionths) > MAX_FARE.into();

    let mut unit = unit_with_decimals(tables, precision.max_decimals);
    let needs_rounding =
        unit.decimals > MAX_DECIMALS || (unit.decimals > CENT_DECIMALS && is_over_limit(&unit));
    let mut rounding_note: Option<InTable<Note>> = None;
    if needs_rounding {
        unit.decimals = CENT_DECIMALS;
        unit.written_decimals = CENT_DECIMALS;
        let SavedCell { row, text, .. } = precision.most_precise.clone();
        let note = Note::Rounded { row, text };
        rounding_note = Some(InTable { table: most_precise_table, value: note });
    }

    if is_over_limit(&unit) {
        let error = over_limit_error(tables, highest_table, most_precise_table, &unit);
        return Err(InTable { table: highest_table, value: error });
    }
    Ok(ChosenUnit { unit, rounding_note })
}

/// Returns a unit that counts to `decimals` places. It writes numbers in the same way as the table
/// that writes the most decimal places.
fn unit_with_decimals(tables: &[TableAmounts<'_>], decimals: u32) -> Unit {
    let model_table = first_with_max(tables, |extremes| extremes.max_written_decimals.into());
    let format: &AmountFormat = tables[model_table].format;
    let written_decimals = format.extremes.max_written_decimals.min(MAX_DECIMALS);

    // Whole numbers show no decimal mark, but the delimiter is a clue. Spreadsheets separate cells
    // with semicolons in the countries that write a decimal comma.
    let has_semicolons = tables[0].layout.delimiter() == Delimiter::Byte(b';');
    let local_mark =
        if written_decimals == 0 && has_semicolons { DecimalMark::Comma } else { format.mark };

    let Affixes { before, after } = currency_affixes(tables);
    Unit { decimals, written_decimals, mark: format.mark, local_mark, before, after }
}

/// Returns the index of the first table whose amounts have the greatest `score`.
fn first_with_max(tables: &[TableAmounts<'_>], score: fn(&Extremes) -> u64) -> usize {
    // `max_by_key` returns the last of equal values, so the search runs backwards.
    let indices = (0..tables.len()).rev();
    indices.max_by_key(|&index| score(&tables[index].format.extremes)).unwrap_or(0)
}

/// Returns the text to write around a number, from the first table that names its currency.
fn currency_affixes(tables: &[TableAmounts<'_>]) -> Affixes {
    if let Some(affixes) = tables.iter().find_map(|table| table.format.affixes.clone()) {
        return affixes;
    }
    // A currency that is in no amount's text comes from a workbook's number format.
    let Some(currency) = tables.iter().find_map(|table| table.format.currency.as_ref()) else {
        return Affixes::default();
    };
    let currency: &str = currency::as_written(currency);
    // A code or an abbreviation follows the number, as in `12 kr.`, but a sign leads, as in `$12`.
    if currency.ends_with(char::is_alphabetic) || currency.ends_with('.') {
        Affixes { before: String::new(), after: format!(" {}", printable(currency)) }
    } else {
        Affixes { before: printable(currency), after: String::new() }
    }
}

/// Returns the error for the highest amount, which is over the limit in `unit`.
///
/// Each decimal place of the unit makes the limit ten times lower. So if the unit has any, the
/// error also quotes the most precise amount.
fn over_limit_error(
    tables: &[TableAmounts<'_>],
    highest_table: usize,
    most_precise_table: usize,
    unit: &Unit,
) -> TableError {
    let layout: &Layout = tables[highest_table].layout;
    let highest: &SavedCell = &tables[highest_table].format.extremes.highest;
    let noun = layout.amount_noun();
    let amount: String = quoted(&highest.text);
    let limit: String = unit.number(MAX_FARE.into());
    if unit.decimals == 0 {
        let text = message::OVER_LIMIT.text(&[&noun, &amount, &limit]);
        return error_after_reading(layout, highest, text);
    }

    let template = if most_precise_table == highest_table {
        message::OVER_LIMIT_WITH_DECIMALS
    } else {
        message::OVER_LIMIT_WITH_DECIMALS_ELSEWHERE
    };
    let most_precise: &SavedCell = &tables[most_precise_table].format.extremes.most_precise;
    let precise_amount: String = quoted(&most_precise.text);
    let text = template.text(&[&noun, &amount, &limit, &precise_amount, &most_precise.row]);
    error_after_reading(layout, highest, text)
}
