//! Settles what a table's fares or costs mean together: their number format, currency and unit.
//!
//! They come one at a time, and a later one may decide how to read an earlier. So each decimal mark
//! is followed for as long as it fits.

use crate::format::text::{printable, quoted};
use crate::limits::MAX_FARE;
use crate::plan::table::cell::{
    Amount, Decimal, DecimalMark, MOST_DECIMALS, Unusable, Value, currency,
};
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::rows::{Delimiter, Row, SavedCell};
use crate::plan::table::{Note, TableError, Unit};

/// Fares that cannot be counted exactly are rounded to this many decimals.
const CENTS: u32 = 2;

pub(crate) const UNREADABLE: &str =
    "is not an amount such as 120, $1,234.50 or 1.234,50 €; leave it empty for no fare";

/// An amount, in billionths.
#[derive(Clone, Copy)]
pub(crate) enum ParsedAmount {
    Sure(u64),
    /// By each of [`DecimalMark::ALL`], which the table has not yet chosen between.
    Either(u64, u64),
}

/// The fares so far, by one decimal mark.
#[derive(Clone, Default)]
struct AmountsByMark {
    /// The first fare that the mark does not fit.
    misfit: Option<SavedCell>,
    decimals: u32,
    /// The first fare with that many.
    finest: SavedCell,
    written_decimals: u32,
    highest_billionths: u64,
    highest: SavedCell,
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
    /// By each of [`DecimalMark::ALL`].
    by_marks: [AmountsByMark; 2],
    /// The first fare that the two read differently.
    ambiguous: Option<SavedCell>,
    /// The first fare that has a currency, in its text or its format, and that currency.
    marked: Option<(SavedCell, String)>,
    /// What stands before and after the number in the first that has one in its text.
    sides: Option<[String; 2]>,
}

impl<'a> Amounts<'a> {
    pub(crate) fn new(layout: &'a Layout, given: Option<DecimalMark>) -> Self {
        let mut by_marks: [AmountsByMark; 2] = Default::default();
        if let Some(given) = given {
            by_marks[1 - given as usize].misfit = Some(SavedCell::default());
        }
        Amounts { layout, given, by_marks, ambiguous: None, marked: None, sides: None }
    }

    /// Adds the usual fare, which is only a few digits, and returns its billionths. Any other is left
    /// for [`Self::add`].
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
        let billionths = whole * 10_u64.pow(MOST_DECIMALS);
        Some(self.count(Decimal { billionths, decimals: 0, written_decimals: 0 }, row, column))
    }

    pub(crate) fn add(&mut self, row: &Row, column: usize) -> Result<ParsedAmount, TableError> {
        match row.value(column) {
            Value::Number { number, currency: mark, .. } if number >= 0.0 => {
                mark.map_or(Ok(()), |mark| self.check_currency(mark.as_str(), row, column))?;
                Ok(ParsedAmount::Sure(self.count(
                    Decimal::of(number, row.cell(column)),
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
        for by_mark in &mut self.by_marks {
            by_mark.count(number, row, column);
        }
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
            let complaint = if cause == Unusable::Negative { "is negative" } else { UNREADABLE };
            self.layout.bad_amount(&fare(), complaint)
        })?;
        if let Some(mark) = amount.currency() {
            self.check_currency(mark, row, column)?;
            let side = |side: &str| side.replace(char::is_whitespace, " ");
            self.sides.get_or_insert_with(|| [amount.before, amount.after].map(side));
        }

        let numbers = [0, 1].map(|index| {
            self.by_marks[index].misfit.is_none().then(|| amount.read(DecimalMark::ALL[index]))?
        });
        let parsed = match numbers {
            [Some(point), Some(comma)] if point != comma => {
                self.ambiguous.get_or_insert_with(fare);
                ParsedAmount::Either(point.billionths, comma.billionths)
            }
            [Some(number), _] | [_, Some(number)] => ParsedAmount::Sure(number.billionths),
            [None, None] => return Err(self.layout.bad_amount(&fare(), &self.misfit(&amount))),
        };
        for (by_mark, number) in self.by_marks.iter_mut().zip(numbers) {
            match number {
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
        let mut marks = DecimalMark::ALL.iter().zip(&self.by_marks);
        let other =
            marks.find_map(|(&mark, by_mark)| amount.read(mark).and(by_mark.misfit.as_ref()));
        match (self.given, other) {
            (Some(mark), _) => format!("is not a number with a decimal {}", mark.name()),
            (None, Some(other)) => format!("has another decimal mark than {}", seen(other)),
            (None, None) => UNREADABLE.into(),
        }
    }

    /// In a workbook, text that could be read either way has a decimal point.
    pub(crate) fn settle(self) -> Result<AmountFormat, TableError> {
        let mark = match (self.by_marks.each_ref().map(|r| r.misfit.is_none()), &self.ambiguous) {
            ([true, true], Some(fare)) if !self.layout.is_sheet => {
                let complaint = "is ambiguous, as its separator could mark thousands or decimals; \
                                 say which with --decimal-mark point or --decimal-mark comma";
                return Err(late_fault(self.layout, fare, complaint));
            }
            ([true, _], _) => DecimalMark::Point,
            _ => DecimalMark::Comma,
        };
        let (by_mark, currency) =
            (self.by_marks[mark as usize].clone(), self.marked.map(|(_, it)| it));
        Ok(AmountFormat { mark, currency, sides: self.sides, by_mark })
    }
}

/// How a whole table writes its amounts.
pub(crate) struct AmountFormat {
    pub(crate) mark: DecimalMark,
    pub(crate) currency: Option<String>,
    sides: Option<[String; 2]>,
    by_mark: AmountsByMark,
}

impl AmountFormat {
    pub(crate) fn has_fares(&self) -> bool {
        self.by_mark.highest_billionths > 0
    }
}

/// A note or an error, paired with the index of the table that it is about.
type InTable<T> = (usize, T);

/// The unit in which the amounts of all `tables` are counted. If they are rounded, the table with the
/// finest gets a note. An error is in the table with the highest.
pub(crate) fn unit(
    tables: &[(&Layout, &AmountFormat)],
) -> Result<(Unit, Option<InTable<Note>>), InTable<TableError>> {
    let formats: Vec<&AmountFormat> = tables.iter().map(|&(_, format)| format).collect();
    let first_with_most = |of: fn(&AmountsByMark) -> u64| {
        let at = (0..formats.len()).rev().max_by_key(|&at| of(&formats[at].by_mark)).unwrap_or(0);
        (at, &formats[at].by_mark)
    };
    let (finest_at, finest) = first_with_most(|it| it.decimals.into());
    let (highest_at, highest) = first_with_most(|it| it.highest_billionths);
    let (widest_at, widest) = first_with_most(|it| it.written_decimals.into());
    // A currency that is in no fare's text is in their number format.
    let of_format = |mark: &String| match mark.ends_with(char::is_alphabetic) || mark.ends_with('.')
    {
        true => [String::new(), format!(" {}", printable(mark))],
        false => [printable(mark), String::new()],
    };
    let sides = formats.iter().find_map(|it| it.sides.clone());
    let sides = sides.or_else(|| formats.iter().find_map(|it| it.currency.as_ref().map(of_format)));
    let [before, after] = sides.unwrap_or_default();
    let (written_decimals, mark) =
        (widest.written_decimals.min(MOST_DECIMALS), formats[widest_at].mark);
    let is_comma = written_decimals == 0 && tables[0].0.delimiter == Delimiter::Byte(b';');
    let local_mark = if is_comma { DecimalMark::Comma } else { mark };
    let mut unit =
        Unit { decimals: finest.decimals, written_decimals, mark, local_mark, before, after };

    let fits = |unit: &Unit| unit.count(highest.highest_billionths) <= MAX_FARE.into();
    let is_rounded = unit.decimals > MOST_DECIMALS || (unit.decimals > CENTS && !fits(&unit));
    if is_rounded {
        (unit.decimals, unit.written_decimals) = (CENTS, CENTS);
    }
    if !fits(&unit) {
        let elsewhere = if finest_at == highest_at { "" } else { " of another table" };
        let cause = match unit.decimals {
            0 => String::new(),
            _ => format!(" where fares are as fine as {}{elsewhere}", seen(&finest.finest)),
        };
        let limit = unit.number(MAX_FARE.into());
        let complaint = format!("is over the limit of {limit}{cause}");
        return Err((highest_at, late_fault(tables[highest_at].0, &highest.highest, &complaint)));
    }
    let SavedCell { row, text, .. } = finest.finest.clone();
    Ok((unit, is_rounded.then_some((finest_at, Note::Rounded { row, text }))))
}

/// An error that shows only once the whole table is read. In a matrix it names no column.
pub(crate) fn late_fault(layout: &Layout, amount: &SavedCell, complaint: &str) -> TableError {
    match (&layout.shape, layout.bad_amount(amount, complaint)) {
        (Shape::Matrix(_), TableError::Cell { row, message, .. }) => {
            TableError::Table(format!("row {row}: {message}"))
        }
        (_, error) => error,
    }
}

fn seen(fare: &SavedCell) -> String {
    format!("{} in row {}", quoted(&fare.text), fare.row)
}
