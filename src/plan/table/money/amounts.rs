//! Parses a table's amounts one at a time, and checks that they share a decimal mark and a
//! currency.
//!
//! A later amount may decide how to read an earlier one. For example, `1,234` could be a little
//! over one or over a thousand, until `9.50` shows that the table has a decimal point. So the
//! amounts are read with both decimal marks, and a mark is ruled out when an amount does not fit
//! it.

use super::amount_format::{Affixes, AmountFormat, Extremes};
use super::format_words::FormatWords;
use crate::format::text::quoted;
use crate::plan::table::cell::{
    Amount, AmountError, Decimal, DecimalMark, MAX_DECIMALS, Value, currency,
};
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::pairs::{ByMark, other_mark};
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{Column, Role, TableError, message};

/// The words that follow the quoted cell, in the error for a cell that is not an amount.
pub(crate) const UNREADABLE: &str =
    "is not an amount such as 120, $1,234.50 or 1.234,50 €; leave it empty for no fare";

/// The largest number of digits that [`Amounts::add_digits`] reads. Nine digits cannot overflow a
/// `u64` when they are turned into billionths.
const MAX_PLAIN_DIGITS: usize = 9;

/// The value of an amount, in billionths of its currency.
#[derive(Clone, Copy)]
pub(crate) enum ParsedAmount {
    /// The amount has only one possible value.
    Unambiguous(u64),
    /// The value depends on the table's decimal mark, which is not yet known.
    Ambiguous(ByMark<u64>),
}

impl ParsedAmount {
    /// Returns the amount as it is read with `mark`.
    pub(crate) fn billionths(self, mark: DecimalMark) -> u64 {
        match self {
            ParsedAmount::Unambiguous(billionths) => billionths,
            ParsedAmount::Ambiguous(by_mark) => by_mark[mark],
        }
    }

    /// Returns whether the amount is zero with either decimal mark.
    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        matches!(
            self,
            ParsedAmount::Unambiguous(0) | ParsedAmount::Ambiguous(ByMark { point: 0, comma: 0 })
        )
    }
}

/// An amount that names a currency, in its text or in a workbook's number format.
struct AmountWithCurrency {
    cell: SavedCell,
    currency: String,
}

/// A parser for the amounts of one table, which remembers what the earlier amounts have shown.
pub(crate) struct Amounts<'a> {
    layout: &'a Layout,
    /// The decimal mark that the user gave.
    given_mark: Option<DecimalMark>,
    /// For each decimal mark, the first amount that does not fit it, or `None` while the mark is
    /// still possible. If the user gave one mark, no amount ruled out the other, so an empty
    /// `SavedCell` stands in for one.
    ruled_out_by: ByMark<Option<SavedCell>>,
    /// The highest and the most precise of the amounts so far, as each decimal mark reads them.
    extremes: ByMark<Extremes>,
    /// The first amount that the two decimal marks read differently.
    first_ambiguous: Option<SavedCell>,
    /// The first amount that names a currency, or that says which dollar a plain `$` is.
    first_with_currency: Option<AmountWithCurrency>,
    /// Whether the table has a column of currencies, or names one in the header of its amounts.
    is_currency_stated: bool,
    unknown_words: FormatWords,
    /// The text around the number in the first amount whose text names a currency.
    affixes: Option<Affixes>,
}

impl<'a> Amounts<'a> {
    /// Returns a parser that accepts only the `given_mark`, or either decimal mark if none is
    /// given.
    pub(crate) fn new(layout: &'a Layout, given_mark: Option<DecimalMark>) -> Self {
        let mut ruled_out_by: ByMark<Option<SavedCell>> = ByMark::default();
        if let Some(mark) = given_mark {
            ruled_out_by[other_mark(mark)] = Some(SavedCell::default());
        }
        Amounts {
            layout,
            given_mark,
            ruled_out_by,
            extremes: ByMark::default(),
            first_ambiguous: None,
            first_with_currency: None,
            is_currency_stated: layout.columns().iter().any(states_currency),
            unknown_words: FormatWords::default(),
            affixes: None,
        }
    }

    /// Adds the cell of `row` in `column` if it is only a few digits, and returns its billionths.
    ///
    /// This is the fast path for the usual fare, such as `120`. For any other cell it adds nothing
    /// and returns `None`, and the caller goes on to [`Self::add`].
    #[inline(always)]
    pub(crate) fn add_digits(&mut self, row: &Row, column: usize) -> Option<u64> {
        let bytes: &[u8] = row.cell_bytes(column);
        if bytes.len() > MAX_PLAIN_DIGITS {
            return None;
        }
        // A workbook's number format may show a currency that is not in the cell's text.
        if let Value::Number { currency: Some(_), .. } | Value::NumberWithWord { .. } =
            row.value(column)
        {
            return None;
        }

        let mut whole: u64 = 0;
        for &byte in bytes {
            if !byte.is_ascii_digit() {
                return None;
            }
            whole = 10 * whole + u64::from(byte - b'0');
        }
        let billionths = whole * 10_u64.pow(MAX_DECIMALS);
        let number = Decimal { billionths, decimals: 0, written_decimals: 0 };
        self.add_for_both_marks(number, row, column);
        self.unknown_words.add_amount_without_word();
        Some(billionths)
    }

    /// Adds the cell of `row` in `column`, and returns its value.
    ///
    /// # Errors
    ///
    /// Fails if the cell is negative or is not an amount, or if its currency or its decimal mark
    /// differs from that of the earlier amounts.
    pub(crate) fn add(&mut self, row: &Row, column: usize) -> Result<ParsedAmount, TableError> {
        let value: Value = row.value(column);
        match value {
            Value::NumberWithWord { word, .. } => self.unknown_words.add(word.as_str(), row.number),
            _ => self.unknown_words.add_amount_without_word(),
        }
        // A workbook stores the number itself, so it needs no parsing. A negative number is left
        // for `add_text` to refuse.
        if let Some(number) = value.number()
            && number >= 0.0
        {
            if let Value::Number { currency: Some(sign), .. } = value {
                self.check_format_sign(sign.as_str(), row, column)?;
            }
            let number = Decimal::from_number(number, row.cell(column));
            self.add_for_both_marks(number, row, column);
            return Ok(ParsedAmount::Unambiguous(number.billionths));
        }
        self.add_text(row, column)
    }

    /// Checks the `sign` that a cell's number format shows.
    ///
    /// A built-in format shows the local currency. If the table states no currency, the local one
    /// is taken to be `$`, as in the standard.
    fn check_format_sign(
        &mut self,
        sign: &str,
        row: &Row,
        column: usize,
    ) -> Result<(), TableError> {
        if sign != currency::LOCAL_SIGN {
            return self.check_currency(sign, row, column);
        }
        if self.is_currency_stated {
            return Ok(());
        }
        self.check_currency(currency::PLAIN_DOLLAR, row, column)
    }

    /// Returns the currency of the amounts so far, if any of them has named it.
    pub(crate) fn currency(&self) -> Option<&str> {
        let first = self.first_with_currency.as_ref()?;
        Some(&first.currency)
    }

    /// Returns how the table writes its amounts. Call it once all of them have been added.
    ///
    /// # Errors
    ///
    /// Fails if both decimal marks are still possible, and they read some amount differently. In a
    /// workbook this is not an error, and amounts that are stored as text are then read with a
    /// decimal point.
    pub(crate) fn settle(&self) -> Result<AmountFormat, TableError> {
        let point_is_possible = self.is_possible(DecimalMark::Point);
        let comma_is_possible = self.is_possible(DecimalMark::Comma);
        if point_is_possible
            && comma_is_possible
            && !self.layout.is_sheet()
            && let Some(amount) = &self.first_ambiguous
        {
            let noun = self.layout.amount_noun();
            let text = message::AMBIGUOUS_DECIMAL_MARK.text(&[&noun, &quoted(&amount.text)]);
            return Err(error_after_reading(self.layout, amount, text));
        }

        let mark = if point_is_possible { DecimalMark::Point } else { DecimalMark::Comma };
        Ok(AmountFormat {
            mark,
            currency: self.currency().map(String::from),
            unknown_words: self.unknown_words.clone(),
            affixes: self.affixes.clone(),
            extremes: self.extremes[mark].clone(),
        })
    }

    /// Returns whether neither the user nor an amount has ruled out `mark`.
    #[inline]
    fn is_possible(&self, mark: DecimalMark) -> bool {
        self.ruled_out_by[mark].is_none()
    }

    /// Adds a `number` whose value does not depend on the decimal mark.
    #[inline(always)]
    fn add_for_both_marks(&mut self, number: Decimal, row: &Row, column: usize) {
        self.extremes.point.add(number, row, column);
        self.extremes.comma.add(number, row, column);
    }

    /// Parses and adds an amount that is written as text, such as `$1,234.50`.
    fn add_text(&mut self, row: &Row, column: usize) -> Result<ParsedAmount, TableError> {
        let amount: Amount<'_> = match Amount::parse(row.cell(column)) {
            Ok(amount) => amount,
            Err(AmountError::Negative) => return Err(self.error(row, column, "is negative")),
            Err(AmountError::Unreadable) => return Err(self.error(row, column, UNREADABLE)),
        };
        if let Some(currency) = amount.currency() {
            self.check_currency(currency, row, column)?;
            self.affixes.get_or_insert_with(|| affixes_of(&amount));
        }

        let numbers: ByMark<Option<Decimal>> = ByMark {
            point: self.read_if_possible(&amount, DecimalMark::Point),
            comma: self.read_if_possible(&amount, DecimalMark::Comma),
        };
        let Some(number) = numbers.point.or(numbers.comma) else {
            return Err(self.error(row, column, &self.why_no_mark_fits(&amount)));
        };
        self.add_or_rule_out(numbers, row, column);

        if let Some(point) = numbers.point
            && let Some(comma) = numbers.comma
            && point != comma
        {
            self.first_ambiguous.get_or_insert_with(|| row.save(column));
            let billionths = ByMark { point: point.billionths, comma: comma.billionths };
            return Ok(ParsedAmount::Ambiguous(billionths));
        }
        Ok(ParsedAmount::Unambiguous(number.billionths))
    }

    /// Returns the value of `amount` with `mark`, or `None` if the mark has been ruled out or does
    /// not fit the amount.
    #[inline]
    fn read_if_possible(&self, amount: &Amount<'_>, mark: DecimalMark) -> Option<Decimal> {
        if self.is_possible(mark) { amount.read(mark) } else { None }
    }

    /// Adds the number that each decimal mark read from a cell, and rules out a mark that read
    /// none.
    #[inline]
    fn add_or_rule_out(&mut self, numbers: ByMark<Option<Decimal>>, row: &Row, column: usize) {
        for mark in [DecimalMark::Point, DecimalMark::Comma] {
            if let Some(number) = numbers[mark] {
                self.extremes[mark].add(number, row, column);
            } else if self.is_possible(mark) {
                self.ruled_out_by[mark] = Some(row.save(column));
            }
        }
    }

    /// Checks that `currency`, which the cell of `row` in `column` names, is the same as that of
    /// the earlier amounts.
    fn check_currency(
        &mut self,
        currency: &str,
        row: &Row,
        column: usize,
    ) -> Result<(), TableError> {
        let Some(first) = &mut self.first_with_currency else {
            let first = AmountWithCurrency { cell: row.save(column), currency: currency.into() };
            self.first_with_currency = Some(first);
            return Ok(());
        };
        if currency::narrows(&first.currency, currency) {
            first.currency = currency::narrow(&first.currency, currency);
            first.cell = row.save(column);
        }
        if currency::agree(&first.currency, currency) {
            return Ok(());
        }
        let complaint = format!(
            "is in another currency than {} ({} and {})",
            quoted_with_row(&first.cell),
            quoted(currency),
            quoted(&first.currency)
        );
        Err(self.error(row, column, &complaint))
    }

    /// Returns the words that follow the quoted cell, in the error for an `amount` that fits no
    /// decimal mark that is still possible.
    fn why_no_mark_fits(&self, amount: &Amount<'_>) -> String {
        if let Some(mark) = self.given_mark {
            return format!("is not a number with a decimal {}", mark.name());
        }
        for &mark in DecimalMark::ALL {
            if amount.read(mark).is_some()
                && let Some(earlier_amount) = &self.ruled_out_by[mark]
            {
                return format!(
                    "has another decimal mark than {}",
                    quoted_with_row(earlier_amount)
                );
            }
        }
        UNREADABLE.into()
    }

    /// Returns an error that quotes the cell of `row` in `column`, and goes on with `complaint`.
    fn error(&self, row: &Row, column: usize, complaint: &str) -> TableError {
        self.layout.bad_amount(&row.save(column), complaint)
    }
}

/// Returns an error with `text` about an `amount` whose fault shows only once the whole table has
/// been read. In a matrix, the error names no column.
pub(super) fn error_after_reading(layout: &Layout, amount: &SavedCell, text: String) -> TableError {
    if let Shape::Matrix(_) = layout.shape() {
        let location = format!("row {}", amount.row);
        return TableError::Table(message::with_location(&location, &text));
    }
    layout.cell_error(amount.row, amount.column, text)
}

/// Returns the text around the number in `amount`, with every kind of space made an ordinary one.
fn affixes_of(amount: &Amount<'_>) -> Affixes {
    Affixes {
        before: amount.before.replace(char::is_whitespace, " "),
        after: amount.after.replace(char::is_whitespace, " "),
    }
}

/// Returns the words by which a message refers to an earlier `amount`.
fn quoted_with_row(amount: &SavedCell) -> String {
    format!("{} in row {}", quoted(&amount.text), amount.row)
}

/// Returns whether `column` says which currency the amounts are in, by its cells or by its header.
fn states_currency(column: &Column) -> bool {
    match column.role {
        Role::Currency => true,
        Role::Fare | Role::Cost => currency::find_in_header(&column.header).is_some(),
        _ => false,
    }
}
