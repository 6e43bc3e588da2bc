//! Describes the amounts of a whole table: how they are written, and how large and precise they
//! are.

use super::format_words::FormatWords;
use crate::plan::table::cell::{Decimal, DecimalMark};
use crate::plan::table::rows::{Row, SavedCell};

/// The way in which a whole table writes its amounts.
pub(crate) struct AmountFormat {
    /// The decimal mark that fits every amount.
    pub(crate) mark: DecimalMark,
    /// The first currency that an amount names, in its text or in a workbook's number format. A
    /// plain `$` is narrowed by the later amounts.
    pub(crate) currency: Option<String>,
    /// The words in a workbook's number formats that are not known currencies.
    pub(crate) unknown_words: FormatWords,
    /// The text around the number in the first amount whose text names a currency.
    pub(super) affixes: Option<Affixes>,
    /// The extremes of the amounts, as they are read with `mark`.
    pub(super) extremes: Extremes,
}

impl AmountFormat {
    /// Returns whether any amount is above zero.
    pub(crate) fn has_fares(&self) -> bool {
        self.extremes.highest_billionths > 0
    }
}

/// The text that stands before and after the number in an amount, such as a currency sign.
#[derive(Clone, Default)]
pub(super) struct Affixes {
    pub(super) before: String,
    pub(super) after: String,
}

/// The highest and the most precise of some amounts, which together decide their unit.
#[derive(Clone, Default)]
pub(super) struct Extremes {
    /// The largest number of decimal places, without trailing zeros.
    pub(super) max_decimals: u32,
    /// The first amount that has `max_decimals`.
    pub(super) most_precise: SavedCell,
    /// The largest number of decimal places, with trailing zeros.
    pub(super) max_written_decimals: u32,
    /// The value of the highest amount.
    pub(super) highest_billionths: u64,
    /// The first amount that has `highest_billionths`.
    pub(super) highest: SavedCell,
}

impl Extremes {
    /// Updates the extremes with `number`, which is the value of the cell of `row` in `column`.
    #[inline(always)]
    pub(super) fn add(&mut self, number: Decimal, row: &Row, column: usize) {
        if number.decimals > self.max_decimals {
            self.max_decimals = number.decimals;
            self.most_precise = row.save(column);
        }
        if number.billionths > self.highest_billionths {
            self.highest_billionths = number.billionths;
            // In a table that is sorted by fare, every row may set a new record. The saved cell is
            // therefore overwritten in place, which reuses its memory.
            self.highest.row = row.number;
            self.highest.column = column;
            row.cell(column).clone_into(&mut self.highest.text);
        }
        self.max_written_decimals = self.max_written_decimals.max(number.written_decimals);
    }
}
