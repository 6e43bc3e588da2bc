//! Settles what a table's fares or costs mean together: their number format, currency and unit.
//!
//! They come one at a time, and a later one may decide how to read an earlier. So each decimal mark
//! is followed for as long as it fits.

use crate::format::text::quoted;
use crate::plan::table::pairs::{ByMark, other_mark};

use crate::plan::table::cell::{
    Amount, AmountError, Decimal, DecimalMark, MAX_DECIMALS, Value, currency,
};
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{TableError, message};

pub(crate) const UNREADABLE: &str =
    "is not an amount such as 120, $1,234.50 or 1.234,50 €; leave it empty for no fare";

/// An amount, in billionths.
#[derive(Clone, Copy)]
pub(crate) enum ParsedAmount {
    Sure(u64),
    /// The amount depends on the decimal mark, which the table has not yet settled.
    Either(ByMark<u64>),
}

impl ParsedAmount {
    /// Returns the amount as it is read with `mark`.
    pub(crate) fn billionths(self, mark: DecimalMark) -> u64 {
        match self {
            ParsedAmount::Sure(billionths) => billionths,
            ParsedAmount::Either(by_mark) => by_mark[mark],
        }
    }

    /// Returns whether the amount is zero with either decimal mark.
    #[inline(always)]
    pub(crate) fn is_zero(self) -> bool {
        matches!(self, ParsedAmount::Sure(0) | ParsedAmount::Either(ByMark { point: 0, comma: 0 }))
    }
}

/// The text that stands before and after the number in an amount, such as a currency sign.
#[derive(Clone, Default)]
pub(super) struct Affixes {
    pub(super) before: String,
    pub(super) after: String,
}

/// The fares so far, as one decimal mark reads them.
#[derive(Clone, Default)]
pub(super) struct AmountsByMark {
    /// The first fare that the mark does not fit.
    misfit: Option<SavedCell>,
    pub(super) decimals: u32,
    /// The first fare that has that many `decimals`.
    pub(super) finest: SavedCell,
    pub(super) written_decimals: u32,
    pub(super) highest_billionths: u64,
    pub(super) highest: SavedCell,
}

impl AmountsByMark {
    #[inline(always)]
    fn count(&mut self, number: Decimal, row: &Row, column: usize) {
        if number.decimals > self.decimals {
            (self.decimals, self.finest) = (number.decimals, row.save(column));
        }
        if number.billionths > self.highest_billionths {
            (self.highest_billionths, self.highest.row, self.highest.column) =
                (number.billionths, row.number, column);
            row.cell(column).clone_into(&mut self.highest.text);
        }
        self.written_decimals = self.written_decimals.max(number.written_decimals);
    }
}

pub(crate) struct Amounts<'a> {
    layout: &'a Layout,
    given: Option<DecimalMark>,
    by_marks: ByMark<AmountsByMark>,
    /// The first fare that the two read differently.
    ambiguous: Option<SavedCell>,
    /// The first fare that has a currency, in its text or its format, and that currency.
    marked: Option<(SavedCell, String)>,
    /// What stands before and after the number in the first that has one in its text.
    affixes: Option<Affixes>,
}

impl<'a> Amounts<'a> {
    pub(crate) fn new(layout: &'a Layout, given: Option<DecimalMark>) -> Self {
        let mut by_marks: ByMark<AmountsByMark> = Default::default();
        if let Some(given) = given {
            by_marks[other_mark(given)].misfit = Some(SavedCell::default());
        }
        Amounts { layout, given, by_marks, ambiguous: None, marked: None, affixes: None }
    }

    /// Adds the usual fare, which is only a few digits, and returns its billionths. Any other is
    /// left for [`Self::add`].
    #[inline(always)]
    pub(crate) fn add_digits(&mut self, row: &Row, column: usize) -> Option<u64> {
        let text = row.cell(column);
        if text.len() > 9 || matches!(row.value(column), Value::Number { currency: Some(_), .. }) {
            return None;
        }
        let mut whole: u64 = 0;
        for byte in text.bytes() {
            whole = 10 * whole + u64::from(byte.is_ascii_digit().then(|| byte - b'0')?);
        }
        let billionths = whole * 10_u64.pow(MAX_DECIMALS);
        Some(self.count(Decimal { billionths, decimals: 0, written_decimals: 0 }, row, column))
    }

    pub(crate) fn add(&mut self, row: &Row, column: usize) -> Result<ParsedAmount, TableError> {
        match row.value(column) {
            Value::Number { number, currency: mark, .. } if number >= 0.0 => {
                mark.map_or(Ok(()), |mark| self.check_currency(mark.as_str(), row, column))?;
                Ok(ParsedAmount::Sure(self.count(
                    Decimal::from_number(number, row.cell(column)),
                    row,
                    column,
                )))
            }
            _ => self.add_formatted(row, column),
        }
    }

    /// Adds a `number` that is the same by either mark.
    #[inline(always)]
    fn count(&mut self, number: Decimal, row: &Row, column: usize) -> u64 {
        self.by_marks.point.count(number, row, column);
        self.by_marks.comma.count(number, row, column);
        number.billionths
    }

    fn check_currency(&mut self, mark: &str, row: &Row, column: usize) -> Result<(), TableError> {
        let (first, shared) = self.marked.get_or_insert_with(|| (row.save(column), mark.into()));
        if currency::agree(shared, mark) {
            return Ok(());
        }
        let complaint = format!(
            "is in another currency than {} ({} and {})",
            seen(first),
            quoted(mark),
            quoted(shared)
        );
        Err(self.layout.bad_amount(&row.save(column), &complaint))
    }

    fn add_formatted(&mut self, row: &Row, column: usize) -> Result<ParsedAmount, TableError> {
        let (text, fare) = (row.cell(column), || row.save(column));
        let amount = Amount::parse(text).map_err(|cause| {
            let complaint = if cause == AmountError::Negative { "is negative" } else { UNREADABLE };
            self.layout.bad_amount(&fare(), complaint)
        })?;
        if let Some(mark) = amount.currency() {
            self.check_currency(mark, row, column)?;
            let side = |side: &str| side.replace(char::is_whitespace, " ");
            self.affixes.get_or_insert_with(|| Affixes {
                before: side(amount.before),
                after: side(amount.after),
            });
        }

        let read_with = |mark: DecimalMark| {
            if self.by_marks[mark].misfit.is_none() { amount.read(mark) } else { None }
        };
        let numbers =
            ByMark { point: read_with(DecimalMark::Point), comma: read_with(DecimalMark::Comma) };
        let parsed = match (numbers.point, numbers.comma) {
            (Some(point), Some(comma)) if point != comma => {
                self.ambiguous.get_or_insert_with(fare);
                ParsedAmount::Either(ByMark { point: point.billionths, comma: comma.billionths })
            }
            (Some(number), _) | (_, Some(number)) => ParsedAmount::Sure(number.billionths),
            (None, None) => return Err(self.layout.bad_amount(&fare(), &self.misfit(&amount))),
        };
        for mark in [DecimalMark::Point, DecimalMark::Comma] {
            let by_mark = &mut self.by_marks[mark];
            match numbers[mark] {
                Some(number) => by_mark.count(number, row, column),
                None => _ = by_mark.misfit.get_or_insert_with(fare),
            }
        }
        Ok(parsed)
    }

    /// The currency of the amounts so far, if one has named it.
    pub(crate) fn currency(&self) -> Option<&str> {
        self.marked.as_ref().map(|(_, mark)| mark.as_str())
    }

    /// Says why `amount` fits no mark that is still open.
    fn misfit(&self, amount: &Amount<'_>) -> String {
        let mut fitting = DecimalMark::ALL.iter().filter(|&&mark| amount.read(mark).is_some());
        let other = fitting.find_map(|&mark| self.by_marks[mark].misfit.as_ref());
        match (self.given, other) {
            (Some(mark), _) => format!("is not a number with a decimal {}", mark.name()),
            (None, Some(other)) => format!("has another decimal mark than {}", seen(other)),
            (None, None) => UNREADABLE.into(),
        }
    }

    /// Returns how the table writes its amounts, once all have been added. In a workbook, text that
    /// could be read either way has a decimal point.
    pub(crate) fn settle(&self) -> Result<AmountFormat, TableError> {
        let point_fits = self.by_marks.point.misfit.is_none();
        let comma_fits = self.by_marks.comma.misfit.is_none();
        if point_fits
            && comma_fits
            && !self.layout.is_sheet()
            && let Some(amount) = &self.ambiguous
        {
            let noun = self.layout.amount_noun();
            let text = message::AMBIGUOUS_DECIMAL_MARK.text(&[&noun, &quoted(&amount.text)]);
            return Err(late_error(self.layout, amount, text));
        }
        let mark = if point_fits { DecimalMark::Point } else { DecimalMark::Comma };
        Ok(AmountFormat {
            mark,
            currency: self.currency().map(String::from),
            affixes: self.affixes.clone(),
            by_mark: self.by_marks[mark].clone(),
        })
    }
}

/// How a whole table writes its amounts.
pub(crate) struct AmountFormat {
    pub(crate) mark: DecimalMark,
    pub(crate) currency: Option<String>,
    pub(super) affixes: Option<Affixes>,
    pub(super) by_mark: AmountsByMark,
}

impl AmountFormat {
    pub(crate) fn has_fares(&self) -> bool {
        self.by_mark.highest_billionths > 0
    }
}

/// Returns an error with `text` about an `amount` whose fault shows only once the whole table has
/// been read. In a matrix, the error names no column.
pub(super) fn late_error(layout: &Layout, amount: &SavedCell, text: String) -> TableError {
    if let Shape::Matrix(_) = layout.shape() {
        return TableError::Table(message::with_location(&format!("row {}", amount.row), &text));
    }
    layout.cell_error(amount.row, amount.column, text)
}

fn seen(fare: &SavedCell) -> String {
    format!("{} in row {}", quoted(&fare.text), fare.row)
}
