//! Chooses the one unit in which the amounts of several tables are counted.

use super::amounts::{Affixes, AmountFormat, AmountsByMark, late_error};
use super::unit::Unit;
use crate::format::text::{printable, quoted};
use crate::limits::MAX_FARE;
use crate::plan::table::cell::{DecimalMark, MAX_DECIMALS};
use crate::plan::table::columns::Layout;
use crate::plan::table::rows::{Delimiter, SavedCell};
use crate::plan::table::{Note, TableError, message};

/// Fares that cannot be counted exactly are rounded to this many decimals.
const CENTS: u32 = 2;

/// A table whose amounts have all been read.
pub(crate) struct TableAmounts<'a> {
    pub(crate) layout: &'a Layout,
    pub(crate) format: &'a AmountFormat,
}

/// A note or an error about one of several tables.
pub(crate) struct InTable<T> {
    /// The index of the table.
    pub(crate) table: usize,
    pub(crate) value: T,
}

pub(crate) struct ChosenUnit {
    pub(crate) unit: Unit,
    /// A note for the table with the most decimals, if the amounts have to be rounded.
    pub(crate) rounding_note: Option<InTable<Note>>,
}

/// Returns the unit for the amounts of all the `tables`, of which there must be at least one. Fails
/// if the highest amount is over the limit in that unit.
pub(crate) fn choose_unit(tables: &[TableAmounts<'_>]) -> Result<ChosenUnit, InTable<TableError>> {
    let finest_table = first_with_max(tables, |amounts| amounts.decimals.into());
    let highest_table = first_with_max(tables, |amounts| amounts.highest_billionths);
    let widest_table = first_with_max(tables, |amounts| amounts.written_decimals.into());
    let finest: &AmountsByMark = &tables[finest_table].format.by_mark;
    let highest: &AmountsByMark = &tables[highest_table].format.by_mark;
    let widest: &AmountFormat = tables[widest_table].format;

    let written_decimals = widest.by_mark.written_decimals.min(MAX_DECIMALS);
    let implies_comma =
        written_decimals == 0 && tables[0].layout.delimiter() == Delimiter::Byte(b';');
    let Affixes { before, after } = currency_affixes(tables);
    let mut unit = Unit {
        decimals: finest.decimals,
        written_decimals,
        mark: widest.mark,
        local_mark: if implies_comma { DecimalMark::Comma } else { widest.mark },
        before,
        after,
    };

    let fits = |unit: &Unit| unit.count(highest.highest_billionths) <= MAX_FARE.into();
    let mut rounding_note: Option<InTable<Note>> = None;
    if unit.decimals > MAX_DECIMALS || (unit.decimals > CENTS && !fits(&unit)) {
        unit.decimals = CENTS;
        unit.written_decimals = CENTS;
        let SavedCell { row, text, .. } = finest.finest.clone();
        rounding_note = Some(InTable { table: finest_table, value: Note::Rounded { row, text } });
    }
    if !fits(&unit) {
        let error = over_limit_error(tables, highest_table, finest_table, &unit);
        return Err(InTable { table: highest_table, value: error });
    }
    Ok(ChosenUnit { unit, rounding_note })
}

/// Returns the index of the first table whose amounts have the greatest `score`.
fn first_with_max(tables: &[TableAmounts<'_>], score: fn(&AmountsByMark) -> u64) -> usize {
    // `max_by_key` returns the last of equal values, so the search runs backwards.
    let indices = (0..tables.len()).rev();
    indices.max_by_key(|&index| score(&tables[index].format.by_mark)).unwrap_or(0)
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
    if currency.ends_with(char::is_alphabetic) || currency.ends_with('.') {
        Affixes { before: String::new(), after: format!(" {}", printable(currency)) }
    } else {
        Affixes { before: printable(currency), after: String::new() }
    }
}

/// Returns the error for the highest amount, which is over the limit in `unit`. If the unit has
/// decimals, the error also quotes the amount that has the most.
fn over_limit_error(
    tables: &[TableAmounts<'_>],
    highest_table: usize,
    finest_table: usize,
    unit: &Unit,
) -> TableError {
    let layout: &Layout = tables[highest_table].layout;
    let highest: &SavedCell = &tables[highest_table].format.by_mark.highest;
    let finest: &SavedCell = &tables[finest_table].format.by_mark.finest;
    let noun = layout.amount_noun();
    let amount: String = quoted(&highest.text);
    let limit: String = unit.number(MAX_FARE.into());
    if unit.decimals == 0 {
        return late_error(layout, highest, message::OVER_LIMIT.text(&[&noun, &amount, &limit]));
    }
    let template = if finest_table == highest_table {
        message::OVER_LIMIT_WITH_DECIMALS
    } else {
        message::OVER_LIMIT_WITH_DECIMALS_ELSEWHERE
    };
    let text = template.text(&[&noun, &amount, &limit, &quoted(&finest.text), &finest.row]);
    late_error(layout, highest, text)
}
