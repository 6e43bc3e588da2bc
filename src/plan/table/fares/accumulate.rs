//! Gathers the fares of one file, once the classifier has decided what each row is.

use std::mem;

use super::avoided::{MentionId, Mentions};
use super::classify::{LeftOutRows, RowKind};
use super::directions::Directions;
use super::entry::Route;
use super::kept::KeptFares;
use super::matrix_cells::MatrixCell;
use super::options::{FareOptions, Keep};
use super::regions::{PlaceRegion, Regions};
use super::return_dates::ReturnDates;
use super::row_flight::{RowFare, RowFlight};
use super::store::Store;
use super::variants::{VariantReader, VariantSummary};
use crate::plan::table::cell::is_missing_or_error;
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::kinds::{self, KindColumn, KindCounter};
use crate::plan::table::money::{AmountFormat, Amounts, CurrencyCheck, ParsedAmount, UNREADABLE};
use crate::plan::table::pairs::Ends;
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{Column, Note, Refusal, Skipped, SomeRows, TableError, Tally};

/// The fares of one file. Each place is given as its number in the `PlaceNumbers`, which `join`
/// later converts to its number in the finished table.
pub(crate) struct CollectedFares {
    pub(crate) kept: KeptFares,
    /// The rows that may stop at an avoided place.
    pub(crate) mentions: Mentions,
    pub(crate) variants: VariantSummary,
    pub(crate) format: AmountFormat,
    pub(crate) currency: Option<String>,
    /// The rows that had no fare, or a fare of zero.
    pub(crate) skipped: Skipped,
    pub(crate) notes: Vec<Note>,
    pub(crate) columns: Vec<Column>,
    pub(crate) kind_columns: Vec<KindColumn>,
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
    keep: Keep,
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
    /// The fares in the current row, if the table has several columns of fares.
    row_fares: Vec<RowFare>,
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
        let kinds = KindCounter::new(layout);
        Ok(FareAccumulator {
            keep: options.keep,
            layout,
            fare_columns,
            zero_is_free: options.cells.zero_is_free,
            return_dates: ReturnDates::find(layout, options),
            amounts: Amounts::new(layout, options.cells.decimal_mark),
            currency: CurrencyCheck::new(layout)?,
            variants: VariantReader::new(layout, options),
            store: Store::new(options.keep, layout.shape(), kinds.column_count()),
            regions: Regions::new(layout),
            kinds,
            directions,
            counts: RowCounts::default(),
            row_fares: Vec::new(),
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
            RowKind::Priced(route) => {
                self.currency.add(row)?;
                self.regions.add(row, route.ends)?;
                match *self.fare_columns {
                    [column] => self.add_one_fare(row, column, route),
                    _ => self.add_several_fares(row, route),
                }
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
                Some(ends) if row.has_digit_in(column) => {
                    self.add_one_fare(row, column, Route { ends, mention: MentionId::NONE })?
                }
                Some(_) => self.counts.skipped.add_empty(row.number),
            }
        }
        Ok(())
    }

    /// Stores the fare that `row` has in `column`, whose cell must have a digit.
    #[inline(always)]
    fn add_one_fare(&mut self, row: &Row, column: usize, route: Route) -> Result<(), TableError> {
        let Some(amount) = self.parse_fare(row, column)? else {
            return self.add_zero(row, route.ends);
        };
        if !self.begin_flight(row, route.ends)? {
            return Ok(());
        }
        let fare = RowFare { amount, fare_index: 0 };
        self.flight(row, route).add(fare)
    }

    /// Stores the fares of `row` in a table that has several columns of them. Unless every fare is
    /// to be kept, only the cheapest is stored, so that the row counts once among its rivals.
    fn add_several_fares(&mut self, row: &Row, route: Route) -> Result<(), TableError> {
        let mut fares: Vec<RowFare> = mem::take(&mut self.row_fares);
        fares.clear();
        for (fare_index, &column) in self.fare_columns.iter().enumerate() {
            if row.has_digit_in(column)
                && let Some(amount) = self.parse_fare(row, column)?
            {
                fares.push(RowFare { amount, fare_index });
            }
        }
        if fares.is_empty() {
            self.add_zero(row, route.ends)?;
        } else if self.begin_flight(row, route.ends)? {
            match self.keep {
                Keep::All => self.flight(row, route).add_all(&fares)?,
                Keep::Cheapest => self.flight(row, route).add_cheapest(&fares)?,
            }
        }
        self.row_fares = fares;
        Ok(())
    }

    /// Parses the fare in `column`. Returns `None` for a zero, unless zero is free.
    #[inline(always)]
    fn parse_fare(&mut self, row: &Row, column: usize) -> Result<Option<ParsedAmount>, TableError> {
        self.counts.has_priced_row = true;
        // Most fares are plain digits, which have a quicker parser.
        let amount = match self.amounts.add_digits(row, column) {
            Some(billionths) => ParsedAmount::Unambiguous(billionths),
            None => self.amounts.add(row, column)?,
        };
        let is_no_fare = amount.is_zero() && !self.zero_is_free;
        Ok(if is_no_fare { None } else { Some(amount) })
    }

    /// Counts a row whose only fares are zeros.
    fn add_zero(&mut self, row: &Row, ends: Ends<u32>) -> Result<(), TableError> {
        self.counts.skipped.add_zero(row.number);
        self.supersede_earlier_prices(row, ends)
    }

    /// Reads all that a `row` with a fare says about its flight. Returns `false` if the row is to
    /// be skipped, because it has a one-way fare and round-trip fares were asked for.
    #[inline(always)]
    fn begin_flight(&mut self, row: &Row, ends: Ends<u32>) -> Result<bool, TableError> {
        if let Some(return_dates) = &self.return_dates
            && !return_dates.is_wanted(row)?
        {
            Tally::add(&mut self.counts.one_way, row.number);
            return Ok(false);
        }
        self.variants.read(row, ends)?;
        self.kinds.add(row);
        if row.is_hidden {
            self.counts.hidden.add(row.number);
        }
        self.directions.add(ends)?;
        Ok(true)
    }

    /// Returns the flight of the `row` that was just [begun](Self::begin_flight).
    #[inline(always)]
    fn flight<'row>(&'row mut self, row: &'row Row, route: Route) -> RowFlight<'row> {
        RowFlight {
            row,
            route,
            variants: self.variants.current(),
            kinds: self.kinds.of_last_row(),
            store: &mut self.store,
        }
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
        notes.extend(left_out.filter_notes);
        with_errors.add_note(Note::ErrorRows, &mut notes);
        hidden.add_note(Note::HiddenRows, &mut notes);

        let mut kept: KeptFares = self.store.finish();
        kept.settle(format.mark, variants.date_order)?;
        let kind_columns: Vec<KindColumn> = self.kinds.finish();
        let currency: Option<String> = self.currency.finish_with(&format);
        notes.extend(format.unknown_words.notes(currency.is_some()));
        Ok(CollectedFares {
            kept,
            mentions: left_out.mentions,
            variants,
            format,
            currency,
            skipped,
            notes,
            columns: kinds::columns_with_kinds(self.layout, &kind_columns),
            kind_columns,
            regions,
            filter_refusal: left_out.filter_refusal,
        })
    }
}
