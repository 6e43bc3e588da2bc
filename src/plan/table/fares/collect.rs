//! Collects the fares in one table's rows.

use super::avoided::Avoided;
use super::directions::Directions;
use super::matrix_cells::MatrixCells;
use super::non_data_rows;
use super::records::Records;
use super::regions::{PlaceRegion, Regions};
use super::store::{Entry, Keep, Key, Store};
use super::variants::{VariantSummary, Variants};
use crate::plan::table::cell::{has_digit, is_error, is_void};
use crate::plan::table::columns::{Layout, Schedule, Shape};
use crate::plan::table::filter::Filter;
use crate::plan::table::kinds::KindCounter;
use crate::plan::table::money::CurrencyCheck;
use crate::plan::table::money::amounts::{
    AmountFormat, Amounts, ParsedAmount, UNREADABLE, late_fault,
};
use crate::plan::table::places::PlaceNumbers;
use crate::plan::table::rows::{Row, SavedCell};
use crate::plan::table::{
    Column, Note, Options, Refusal, Role, Skipped, SomeRows, TableError, Tally,
};

/// What all the tables that are read together add to.
#[derive(Default)]
pub(crate) struct SharedByFiles {
    pub(crate) places: PlaceNumbers,
    pub(crate) directions: Directions,
}

/// The fares of one file. Its places have the numbers of the [`PlaceNumbers`].
pub(crate) struct CollectedFares {
    pub(crate) entries: Vec<Entry>,
    pub(crate) records: Records,
    pub(crate) settled: VariantSummary,
    pub(crate) format: AmountFormat,
    pub(crate) currency: Option<String>,
    pub(crate) skipped: Skipped,
    pub(crate) notes: Vec<Note>,
    pub(crate) columns: Vec<Column>,
    pub(crate) regions: Vec<PlaceRegion>,
    /// Fails if the filters left no row.
    pub(crate) matched: Result<(), Refusal>,
}

pub(crate) struct FareCollector<'a> {
    layout: &'a Layout,
    options: &'a Options,
    shared: &'a mut SharedByFiles,
    keep: Keep,
    /// The titles and the header.
    passed_over: Vec<Row>,
    matrix_cells: Option<MatrixCells>,
    /// Whether a header could be taken for a row with a fare.
    has_figures: bool,
    filter: Filter,
    kinds: KindCounter,
    avoided: Avoided,
    amounts: Amounts<'a>,
    currency: CurrencyCheck<'a>,
    variants: Variants<'a>,
    returns: Option<Column>,
    regions: Regions,
    store: Store,
    skipped: Skipped,
    one_way_rows: Option<Tally>,
    error_rows: SomeRows,
    hidden_rows: SomeRows,
    /// `None` once any fare is a number. Until then, it holds the first that is a word.
    only_words: Option<Option<SavedCell>>,
}

impl<'a> FareCollector<'a> {
    pub(crate) fn new(
        (layout, schedule): (&'a Layout, &'a Schedule),
        options: &'a Options,
        keep: Keep,
        shared: &'a mut SharedByFiles,
    ) -> Result<Self, TableError> {
        let matrix_cells = match layout.shape {
            Shape::Matrix(matrix) => {
                Some(MatrixCells::new(matrix, layout, options, &mut shared.places)?)
            }
            _ => None,
        };
        let columns = layout.columns();
        Ok(FareCollector {
            passed_over: Vec::new(),
            has_figures: columns.iter().any(|it| it.role == Role::Fare && has_digit(&it.header)),
            filter: Filter::new(layout, options)?,
            kinds: KindCounter::new(layout),
            avoided: Avoided::new(layout, &options.avoided),
            amounts: Amounts::new(layout, options.decimal_mark),
            currency: CurrencyCheck::new(layout)?,
            variants: Variants::new(layout, schedule, options),
            returns: schedule.returns.first().map(|&column| columns[column].clone()),
            regions: Regions::new(layout),
            store: Store::new(keep, matrix_cells.is_some()),
            skipped: Skipped::default(),
            one_way_rows: None,
            error_rows: SomeRows::default(),
            hidden_rows: SomeRows::default(),
            only_words: Some(None),
            layout,
            options,
            shared,
            keep,
            matrix_cells,
        })
    }

    #[inline]
    pub(crate) fn add(&mut self, row: &Row) -> Result<(), TableError> {
        let layout = self.layout;
        if !layout.is_in_body(row) {
            self.passed_over.push(row.clone());
            return Ok(());
        } else if row.is_like_comment() && non_data_rows::is_comment(row, layout, self.keep) {
            return Ok(());
        }
        let is_kept = self.filter.keeps(row)?;
        let worked: Row;
        let row = match row.unworked().next() {
            None => row,
            Some(_) => {
                worked = self.without_formulas(row, is_kept)?;
                &worked
            }
        };
        match &layout.shape {
            Shape::Fares { ends, fares } => self.add_listed((row, is_kept), *ends, fares),
            _ => self.add_origin(row),
        }
    }

    /// `row` without its formulas that were never worked out, unless one of those is needed.
    fn without_formulas(&self, row: &Row, is_kept: bool) -> Result<Row, Refusal> {
        row.check_formulas(|column| match (&self.matrix_cells, self.layout.role(column)) {
            _ if !is_kept => false,
            (Some(matrix_cells), _) => matrix_cells.reads(column),
            (_, Role::Origin | Role::Destination | Role::Fare | Role::Currency | Role::Return) => {
                true
            }
            (_, role) => self.variants.reads(role),
        })?;
        let mut worked = row.clone();
        row.unworked().for_each(|column| worked.blank(column));
        Ok(worked)
    }

    #[inline]
    fn add_listed(
        &mut self,
        (row, is_kept): (&Row, bool),
        columns: [usize; 2],
        fares: &[usize],
    ) -> Result<(), TableError> {
        let layout = self.layout;
        let (from, to) = (row.cell(columns[0]), row.cell(columns[1]));
        let has_fare = fares.iter().any(|&column| has_digit(row.cell(column)));
        let fare = row.cell(fares[0]);
        if !has_fare && layout.is_sheet && from.is_empty() && to.is_empty() {
            // It is a note beside the table.
            return Ok(());
        }
        let may_be_header = match has_fare {
            true => self.has_figures && fare == layout.header_of(fares[0]),
            false => !is_void(fare) && !self.shared.places.has_spelled(from),
        };
        if may_be_header && non_data_rows::is_header(row, layout)? {
            return Ok(());
        }
        let ends = (self.shared.places.number(0, from)?, self.shared.places.number(1, to)?);
        if !is_kept {
            return Ok(());
        }
        layout.check_width(row)?;
        if ends.0.and(ends.1).is_none() && (is_error(from) || is_error(to)) {
            self.error_rows.add(row.number);
            return Ok(());
        } else if !has_fare {
            return self.add_unpriced(row, fares[0], ends.0.zip(ends.1).map(Into::into));
        } else if self.avoided.rules_out(row) {
            return self.supersede(row, ends.0.zip(ends.1).map(Into::into));
        }
        let empty = |end: usize, what: &str| {
            layout.fault(row.number, columns[end], format!("the {what} is empty"))
        };
        let ends = [
            ends.0.ok_or_else(|| empty(0, "origin"))?,
            ends.1.ok_or_else(|| empty(1, "destination"))?,
        ];
        self.currency.add(row)?;
        self.regions.add(row, ends)?;
        self.add_fares(row, fares, ends)
    }

    /// A row without a fare still shows, in a history, that the earlier prices are gone.
    fn add_unpriced(
        &mut self,
        row: &Row,
        fare: usize,
        ends: Option<[u32; 2]>,
    ) -> Result<(), TableError> {
        self.skipped.add_empty(row.number);
        if let Some(first @ None) = self.only_words.as_mut().filter(|_| !is_void(row.cell(fare))) {
            *first = Some(row.save(fare));
        }
        self.supersede(row, ends)
    }

    fn supersede(&mut self, row: &Row, ends: Option<[u32; 2]>) -> Result<(), TableError> {
        let counts = self.variants.is_history() && self.is_wanted_ticket(row) == Ok(true);
        match ends.filter(|_| counts).map(|ends| self.variants.read(row, ends)) {
            Some(Err(error @ TableError::Memory(_))) => Err(error),
            // Other faults in a row without a fare do not matter.
            _ => Ok(()),
        }
    }

    fn add_origin(&mut self, row: &Row) -> Result<(), TableError> {
        let Some(matrix_cells) = &self.matrix_cells else { return Ok(()) };
        if self.passed_over.iter().any(|header| row.repeats(header)) {
            return Ok(());
        }
        for (column, ends) in matrix_cells.cells(row, self.layout, &mut self.shared.places)? {
            match (ends, has_digit(row.cell(column))) {
                (None, _) => self.error_rows.add(row.number),
                (Some(ends), true) => self.add_fares(row, &[column], ends)?,
                (Some(_), false) => self.skipped.add_empty(row.number),
            }
        }
        Ok(())
    }

    /// Adds a flight for each of `columns` that has a fare. The store keeps the least.
    #[inline(always)]
    fn add_fares(
        &mut self,
        row: &Row,
        columns: &[usize],
        ends: [u32; 2],
    ) -> Result<(), TableError> {
        let mut has_fare = false;
        self.only_words = None;
        for (which, &column) in columns.iter().enumerate() {
            if columns.len() > 1 && !has_digit(row.cell(column)) {
                continue;
            }
            let amount = match self.amounts.add_digits(row, column) {
                Some(billionths) => ParsedAmount::Sure(billionths),
                None => self.amounts.add(row, column)?,
            };
            if matches!(amount, ParsedAmount::Sure(0) | ParsedAmount::Either(0, 0))
                && !self.options.zero_is_free
            {
                continue;
            } else if self.returns.is_some() && !self.is_wanted_ticket(row)? {
                Tally::add(&mut self.one_way_rows, row.number);
                return Ok(());
            }
            if !has_fare {
                self.variants.read(row, ends)?;
                has_fare = true;
            }
            match (&self.variants.latest, amount) {
                ([None, None], _) => {}
                ([Some(it), Some(other)], ParsedAmount::Sure(billionths)) if it == other => self
                    .store
                    .add(Key::new(ends, it, [None; 2]), (it.collected, billionths), row, which)?,
                _ => self.add_unsettled(row, (ends, which), amount)?,
            }
        }
        if has_fare {
            self.kinds.add(row);
            if row.is_hidden {
                self.hidden_rows.add(row.number);
            }
            return Ok(self.shared.directions.add(ends)?);
        }
        self.skipped.add_zero(row.number);
        self.supersede(row, Some(ends))
    }

    /// Adds a fare once for each order of day and month, and each decimal mark, that changes it.
    fn add_unsettled(
        &mut self,
        row: &Row,
        (ends, which): ([u32; 2], usize),
        amount: ParsedAmount,
    ) -> Result<(), TableError> {
        let fares = match amount {
            ParsedAmount::Sure(billionths) => [Some((None, billionths)), None],
            ParsedAmount::Either(point, comma) => [Some((Some(0), point)), Some((Some(1), comma))],
        };
        let variants = self.variants.latest;
        let differ = variants[0] != variants[1];
        for (order, variant) in variants.iter().enumerate().take(1 + usize::from(differ)) {
            for (variant, (mark, billionths)) in fares.iter().filter_map(|&fare| variant.zip(fare))
            {
                let key = Key::new(ends, &variant, [mark, differ.then_some(order)]);
                self.store.add(key, (variant.collected, billionths), row, which)?;
            }
        }
        Ok(())
    }

    /// Whether `row` is the kind of ticket that was asked for. An unwanted round trip is refused.
    fn is_wanted_ticket(&self, row: &Row) -> Result<bool, Refusal> {
        let Some(column) = &self.returns else { return Ok(true) };
        let text = row.cell(column.index);
        match (has_digit(text), self.options.has_round_trips) {
            (true, false) => Err(Refusal::ReturnDate {
                row: row.number,
                column: column.clone(),
                text: text.into(),
            }),
            (is_round_trip, are_asked_for) => Ok(is_round_trip == are_asked_for),
        }
    }

    pub(crate) fn finish(mut self) -> Result<CollectedFares, TableError> {
        let (layout, mut notes) = (self.layout, self.layout.final_notes());
        let format = self.amounts.settle()?;
        for row in &self.passed_over {
            non_data_rows::check_passed_over(
                row,
                (layout, self.options),
                |it| self.shared.places.has(it),
                &mut self.skipped,
            )?;
        }
        if let Some(Some(fare)) = &self.only_words {
            return Err(late_fault(layout, fare, UNREADABLE));
        }
        let settled = self.variants.finish(&mut notes)?;
        notes.extend(self.one_way_rows.map(Note::OneWayRows));
        let (regions, columns) = (self.regions.finish(&mut notes)?, self.kinds.finish(layout));
        notes.extend(self.avoided.notes());
        notes.extend(self.error_rows.into_note(Note::ErrorRows));
        notes.extend(self.hidden_rows.into_note(Note::HiddenRows));
        let (entries, records) = self.store.finish(format.mark, settled.order);
        let currency = self.currency.finish().map(|(it, _)| it).or(format.currency.clone());
        let (skipped, matched) = (self.skipped, self.filter.finish());
        Ok(CollectedFares {
            entries,
            records,
            settled,
            format,
            currency,
            skipped,
            notes,
            columns,
            regions,
            matched,
        })
    }
}
