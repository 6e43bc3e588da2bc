//! Gathers the fares of one file, once the classifier has decided what each row is.

use super::classify::{LeftOutRows, RowKind};
use super::directions::Directions;
use super::entry::{Assumptions, Entry};
use super::matrix_cells::MatrixCell;
use super::options::FareOptions;
use super::records::Records;
use super::regions::{PlaceRegion, Regions};
use super::return_dates::ReturnDates;
use super::store::{FareSource, Store};
use super::variants::{VariantReader, VariantSummary};
use crate::plan::table::cell::{has_digit, is_missing_or_error};
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::kinds::KindCounter;
use crate::plan::table::money::{AmountFormat, Amounts, CurrencyCheck, ParsedAmount, UNREADABLE};
use crate::plan::table::pairs::{ByOrder, Ends};
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{
    Column, DateOrder, DecimalMark, Note, Refusal, Skipped, SomeRows, TableError, Tally,
};

/// The fares of one file. Each place is given as its number in the `PlaceNumbers`, which `join`
/// later converts to its number in the finished table.
pub(crate) struct CollectedFares {
    pub(crate) entries: Vec<Entry>,
    /// The rows that the entries came from.
    pub(crate) records: Records,
    pub(crate) variants: VariantSummary,
    pub(crate) format: AmountFormat,
    pub(crate) currency: Option<String>,
    /// The rows that had no fare, or a fare of zero.
    pub(crate) skipped: Skipped,
    pub(crate) notes: Vec<Note>,
    pub(crate) columns: Vec<Column>,
    pub(crate) regions: Vec<PlaceRegion>,
    /// The refusal to report if the filters left no row.
    pub(crate) filter_refusal: Option<Refusal>,
}

/// The fares of the rows so far, and all that the user must be told about those rows.
pub(super) struct FareAccumulator<'a> {
    layout: &'a Layout,
    /// The columns of fares. A matrix has none, as each of its cells is a flight of its own.
    fare_columns: &'a [usize],
    /// Whether a fare of zero is a flight that costs nothing, and not a missing fare.
    zero_is_free: bool,
    return_dates: Option<ReturnDates>,
    amounts: Amounts<'a>,
    currency: CurrencyCheck<'a>,
    variants: VariantReader<'a>,
    store: Store,
    regions: Regions,
    /// The counts of values in unused columns that may hold categories, such as a status or a
    /// cabin. They have nothing to do with `RowKind`.
    kinds: KindCounter,
    directions: &'a mut Directions,
    counts: RowCounts,
}

/// The rows that the user is told about.
#[derive(Default)]
struct RowCounts {
    skipped: Skipped,
    /// The one-way fares that were skipped because round-trip fares were asked for.
    one_way: Option<Tally>,
    /// The rows that were skipped because a place is a spreadsheet's error.
    with_errors: SomeRows,
    /// The rows that were read although their workbook hides them.
    hidden: SomeRows,
    /// Whether any row so far has had a digit in a column of fares.
    has_priced_row: bool,
    /// The first cell that has text such as `Sold out` in place of a fare. If no row has a fare,
    /// the file is refused with an error that names this cell.
    first_word: Option<SavedCell>,
}

impl<'a> FareAccumulator<'a> {
    pub(super) fn new(
        layout: &'a Layout,
        options: &FareOptions<'_>,
        directions: &'a mut Directions,
    ) -> Result<Self, TableError> {
        let fare_columns: &[usize] = match layout.shape() {
            Shape::Fares(columns) => &columns.fares,
            Shape::Matrix(_) | Shape::List => &[],
        };
        Ok(FareAccumulator {
            layout,
            fare_columns,
            zero_is_free: options.cells.zero_is_free,
            return_dates: ReturnDates::find(layout, options),
            amounts: Amounts::new(layout, options.cells.decimal_mark),
            currency: CurrencyCheck::new(layout)?,
            variants: VariantReader::new(layout, options),
            store: Store::new(options.keep, layout.shape()),
            regions: Regions::new(layout),
            kinds: KindCounter::new(layout),
            directions,
            counts: RowCounts::default(),
        })
    }

    /// Adds a `row` that the classifier found to be of this `kind`.
    ///
    /// # Errors
    ///
    /// Fails if a cell that is needed is not valid, if the table is over its limit, or if memory
    /// runs out.
    #[inline(always)]
    pub(super) fn add(&mut self, row: &Row, kind: RowKind) -> Result<(), TableError> {
        match kind {
            RowKind::Priced(ends) => {
                self.currency.add(row)?;
                self.regions.add(row, ends)?;
                self.add_fares(row, self.fare_columns, ends)
            }
            RowKind::Unpriced(ends) => self.add_unpriced(row, ends),
            RowKind::Avoided(Some(ends)) => self.supersede_earlier_prices(row, ends),
            RowKind::Matrix(cells) => self.add_matrix_cells(row, cells),
            RowKind::ErrorForPlace => {
                self.counts.with_errors.add(row.number);
                Ok(())
            }
            RowKind::Avoided(None) | RowKind::Irrelevant => Ok(()),
        }
    }

    /// Counts a row that has no fare.
    fn add_unpriced(&mut self, row: &Row, ends: Option<Ends<u32>>) -> Result<(), TableError> {
        let counts = &mut self.counts;
        counts.skipped.add_empty(row.number);
        let column: usize = self.fare_columns[0];
        if !counts.has_priced_row
            && counts.first_word.is_none()
            && !is_missing_or_error(row.cell(column))
        {
            counts.first_word = Some(row.save(column));
        }
        match ends {
            Some(ends) => self.supersede_earlier_prices(row, ends),
            None => Ok(()),
        }
    }

    /// Records the date in the `Role::Collected` column of a row that has no usable fare, if the
    /// table is a price history. Such a row shows that prices from earlier days no longer apply.
    fn supersede_earlier_prices(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), TableError> {
        if !self.variants.is_history() {
            return Ok(());
        }
        if let Some(return_dates) = &self.return_dates
            && return_dates.is_wanted(row) != Ok(true)
        {
            return Ok(());
        }
        match self.variants.read(row, ends) {
            Err(error @ TableError::Memory(_)) => Err(error),
            // Other faults do not matter in a row without a fare.
            _ => Ok(()),
        }
    }

    /// Adds a flight for each of the `cells` of a matrix's row that has a fare.
    fn add_matrix_cells(&mut self, row: &Row, cells: Vec<MatrixCell>) -> Result<(), TableError> {
        for MatrixCell { column, ends } in cells {
            match ends {
                None => self.counts.with_errors.add(row.number),
                Some(ends) if has_digit(row.cell(column)) => {
                    self.add_fares(row, &[column], ends)?
                }
                Some(_) => self.counts.skipped.add_empty(row.number),
            }
        }
        Ok(())
    }

    /// Passes to the store each fare that `row` has in `columns`. With `Keep::Cheapest`, the store
    /// keeps at most the cheapest of them.
    #[inline(always)]
    fn add_fares(
        &mut self,
        row: &Row,
        columns: &[usize],
        ends: Ends<u32>,
    ) -> Result<(), TableError> {
        self.counts.has_priced_row = true;
        let mut has_fare = false;
        for (fare_index, &column) in columns.iter().enumerate() {
            // A single column is already known to have a digit.
            if columns.len() > 1 && !has_digit(row.cell(column)) {
                continue;
            }
            // Most fares are plain digits, which have a quicker parser.
            let amount = match self.amounts.add_digits(row, column) {
                Some(billionths) => ParsedAmount::Unambiguous(billionths),
                None => self.amounts.add(row, column)?,
            };
            if amount.is_zero() && !self.zero_is_free {
                continue;
            }
            if let Some(return_dates) = &self.return_dates
                && !return_dates.is_wanted(row)?
            {
                Tally::add(&mut self.counts.one_way, row.number);
                return Ok(());
            }
            if !has_fare {
                // All the fares in a row have the same variants, so those are read only once.
                self.variants.read(row, ends)?;
                has_fare = true;
            }
            self.store_fare(ends, amount, FareSource { row, fare_index })?;
        }
        if !has_fare {
            self.counts.skipped.add_zero(row.number);
            return self.supersede_earlier_prices(row, ends);
        }
        self.kinds.add(row);
        if row.is_hidden {
            self.counts.hidden.add(row.number);
        }
        Ok(self.directions.add(ends)?)
    }

    /// Stores one fare of the row whose variants have just been read.
    #[inline(always)]
    fn store_fare(
        &mut self,
        ends: Ends<u32>,
        amount: ParsedAmount,
        source: FareSource<'_>,
    ) -> Result<(), TableError> {
        let ByOrder { day_first, month_first } = self.variants.current();
        if day_first.is_none() && month_first.is_none() {
            // The flight is not on a day that was asked for.
            return Ok(());
        }
        if let Some(variant) = day_first
            && let ParsedAmount::Unambiguous(billionths) = amount
            && day_first == month_first
        {
            let entry = Entry::new(ends, variant, Assumptions::NONE, billionths);
            return self.store.add(entry, source);
        }
        self.store_ambiguous_fare(ends, amount, source)
    }

    /// Stores a fare that depends on the order of day and month, on the decimal mark, or on both.
    /// Each way of reading it gets an entry of its own.
    fn store_ambiguous_fare(
        &mut self,
        ends: Ends<u32>,
        amount: ParsedAmount,
        source: FareSource<'_>,
    ) -> Result<(), TableError> {
        let variants = self.variants.current();
        let orders: &[Option<DateOrder>] = if variants.differs() {
            &[Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)]
        } else {
            &[None]
        };
        let marks: &[Option<DecimalMark>] = match amount {
            ParsedAmount::Unambiguous(_) => &[None],
            ParsedAmount::Ambiguous(_) => &[Some(DecimalMark::Point), Some(DecimalMark::Comma)],
        };
        // `None` means that both orders, or both marks, give the same value, so either will do.
        for &order in orders {
            let Some(variant) = &variants[order.unwrap_or(DateOrder::DayFirst)] else { continue };
            for &mark in marks {
                let billionths = amount.billionths(mark.unwrap_or(DecimalMark::Point));
                let entry = Entry::new(ends, variant, Assumptions { mark, order }, billionths);
                self.store.add(entry, source)?;
            }
        }
        Ok(())
    }

    /// Returns how the file writes its fares, once all its rows have been added.
    ///
    /// # Errors
    ///
    /// Fails if both decimal marks fit the file, and some amount depends on the choice.
    pub(super) fn settle_format(&self) -> Result<AmountFormat, TableError> {
        self.amounts.settle()
    }

    /// Returns the file's fares, as read with the decimal mark of `format`. The notes in the result
    /// are the `layout_notes`, followed by the notes about the rows.
    ///
    /// # Errors
    ///
    /// Fails if the column of fares has text but no amounts, if the dates are ambiguous or
    /// impossible, or if memory runs out.
    pub(super) fn finish(
        self,
        format: AmountFormat,
        left_out: LeftOutRows,
        layout_notes: Vec<Note>,
    ) -> Result<CollectedFares, TableError> {
        let RowCounts { mut skipped, one_way, with_errors, hidden, has_priced_row, first_word } =
            self.counts;
        if !has_priced_row && let Some(fare) = &first_word {
            return Err(self.layout.bad_amount(fare, UNREADABLE));
        }
        if let Some(row) = left_out.unpriced_first_row {
            skipped.empty += 1;
            skipped.first_row = Some(row);
        }

        let mut notes: Vec<Note> = layout_notes;
        let variants: VariantSummary = self.variants.finish(&mut notes)?;
        if let Some(rows) = one_way {
            notes.push(Note::OneWayRows(rows));
        }
        let regions: Vec<PlaceRegion> = self.regions.finish(&mut notes)?;
        notes.extend(left_out.avoided_notes);
        with_errors.add_note(Note::ErrorRows, &mut notes);
        hidden.add_note(Note::HiddenRows, &mut notes);

        let (entries, records) = self.store.finish(format.mark, variants.date_order);
        let currency: Option<String> = match self.currency.finish() {
            Some(named) => Some(named.text),
            None => format.currency.clone(),
        };
        Ok(CollectedFares {
            entries,
            records,
            variants,
            format,
            currency,
            skipped,
            notes,
            columns: self.kinds.finish(self.layout),
            regions,
            filter_refusal: left_out.filter_refusal,
        })
    }
}
