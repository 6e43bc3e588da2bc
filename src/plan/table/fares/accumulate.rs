//! Adds up the rows of one file, once the classifier has decided what each row is.

use super::classify::{LeftOutRows, RowKind};
use super::directions::Directions;
use super::matrix_cells::MatrixCell;
use super::options::FareOptions;
use super::records::Records;
use super::regions::{PlaceRegion, Regions};
use super::store::{Assumptions, Entry, FareSource, Store};
use super::variants::{VariantSummary, Variants};
use crate::plan::table::cell::{has_digit, is_missing_or_error};
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::kinds::KindCounter;
use crate::plan::table::money::{AmountFormat, Amounts, CurrencyCheck, ParsedAmount, UNREADABLE};
use crate::plan::table::pairs::{ByOrder, Ends};
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{
    Column, DateOrder, DecimalMark, Note, Refusal, Skipped, SomeRows, TableError, Tally,
};

/// The fares of one file. Its places still have the numbers that they got while reading.
pub(crate) struct CollectedFares {
    pub(crate) entries: Vec<Entry>,
    pub(crate) records: Records,
    pub(crate) variants: VariantSummary,
    pub(crate) format: AmountFormat,
    pub(crate) currency: Option<String>,
    pub(crate) skipped: Skipped,
    pub(crate) notes: Vec<Note>,
    pub(crate) columns: Vec<Column>,
    pub(crate) regions: Vec<PlaceRegion>,
    /// The refusal to report if the filters left no row.
    pub(crate) filter_refusal: Option<Refusal>,
}

pub(super) struct FareAccumulator<'a> {
    layout: &'a Layout,
    /// The columns of fares. A matrix has none, as each of its cells is a flight of its own.
    fare_columns: &'a [usize],
    zero_is_free: bool,
    return_dates: Option<ReturnDates>,
    amounts: Amounts<'a>,
    currency: CurrencyCheck<'a>,
    variants: Variants<'a>,
    store: Store,
    regions: Regions,
    kinds: KindCounter,
    directions: &'a mut Directions,
    counts: RowCounts,
}

/// The rows that the user is told about.
#[derive(Default)]
struct RowCounts {
    skipped: Skipped,
    one_way: Option<Tally>,
    with_errors: SomeRows,
    hidden: SomeRows,
    /// Whether any fare has a digit.
    has_priced_row: bool,
    /// The first fare that is a word. It is refused if no fare has a digit.
    first_word: Option<SavedCell>,
}

/// The column that tells round trips from one-way fares.
struct ReturnDates {
    column: Column,
    wants_round_trips: bool,
}

impl ReturnDates {
    /// Returns whether `row` has the kind of fare that was asked for. An unwanted round trip is
    /// refused.
    fn is_wanted(&self, row: &Row) -> Result<bool, Refusal> {
        let text: &str = row.cell(self.column.index);
        let is_round_trip = has_digit(text);
        if is_round_trip && !self.wants_round_trips {
            let column = self.column.clone();
            return Err(Refusal::ReturnDate { row: row.number, column, text: text.into() });
        }
        Ok(is_round_trip == self.wants_round_trips)
    }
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
        let return_dates = layout.schedule().return_columns.first().map(|&column| ReturnDates {
            column: layout.columns().swap_remove(column),
            wants_round_trips: options.has_round_trips,
        });
        Ok(FareAccumulator {
            layout,
            fare_columns,
            zero_is_free: options.cells.zero_is_free,
            return_dates,
            amounts: Amounts::new(layout, options.cells.decimal_mark),
            currency: CurrencyCheck::new(layout)?,
            variants: Variants::new(layout, options),
            store: Store::new(options.keep, layout.shape()),
            regions: Regions::new(layout),
            kinds: KindCounter::new(layout),
            directions,
            counts: RowCounts::default(),
        })
    }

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

    /// Records the day on which a row without a usable fare was collected. In a history of prices,
    /// such a row still shows that the earlier prices are gone.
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

    /// Adds a flight for each of `columns` that has a fare. The store keeps the cheapest.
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
            if columns.len() > 1 && !has_digit(row.cell(column)) {
                continue;
            }
            let amount = match self.amounts.add_digits(row, column) {
                Some(billionths) => ParsedAmount::Sure(billionths),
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

    /// Stores one fare of the row that the variants have just read.
    #[inline(always)]
    fn store_fare(
        &mut self,
        ends: Ends<u32>,
        amount: ParsedAmount,
        source: FareSource<'_>,
    ) -> Result<(), TableError> {
        let ByOrder { day_first, month_first } = self.variants.latest();
        if day_first.is_none() && month_first.is_none() {
            // The flight is not on a day that was asked for.
            return Ok(());
        }
        if let Some(variant) = day_first
            && let ParsedAmount::Sure(billionths) = amount
            && day_first == month_first
        {
            return self
                .store
                .add(Entry::new(ends, variant, Assumptions::NONE, billionths), source);
        }
        self.store_ambiguous_fare(ends, amount, source)
    }

    /// Stores a fare once for each order of day and month, and each decimal mark, that changes it.
    fn store_ambiguous_fare(
        &mut self,
        ends: Ends<u32>,
        amount: ParsedAmount,
        source: FareSource<'_>,
    ) -> Result<(), TableError> {
        let variants = self.variants.latest();
        let orders: &[Option<DateOrder>] = if variants.differs() {
            &[Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)]
        } else {
            &[None]
        };
        let marks: &[Option<DecimalMark>] = match amount {
            ParsedAmount::Sure(_) => &[None],
            ParsedAmount::Either(_) => &[Some(DecimalMark::Point), Some(DecimalMark::Comma)],
        };
        // Where nothing is assumed, both orders or both marks give the same value.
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
    pub(super) fn settle_format(&self) -> Result<AmountFormat, TableError> {
        self.amounts.settle()
    }

    /// Returns the fares that hold for `format`. Their notes follow the `layout_notes`.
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
