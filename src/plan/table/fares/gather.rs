//! Gathers one table's rows into fares.

use super::avoided::Avoided;
use super::directions::Directions;
use super::filter::Filter;
use super::grid::Grid;
use super::ledger::{Account, Fare, Ledger, Worth, placed, unreadable};
use super::records::Records;
use super::regions::Regions;
use super::store::{Entry, Keep, Key, Store};
use super::strays;
use super::tender::Tender;
use super::variants::{Settled, Variants};
use crate::plan::table::cell::{has_digit, is_missing};
use crate::plan::table::columns::{Layout, Schedule, Shape};
use crate::plan::table::places::Register;
use crate::plan::table::rows::Row;
use crate::plan::table::{
    Column, DecimalMark, Note, Options, Refusal, Role, Skipped, TableError, Tally,
};

/// What all the tables that are read together add to.
#[derive(Default)]
pub(crate) struct Shared {
    pub(crate) register: Register,
    pub(crate) directions: Directions,
}

/// What was gathered from one table. Its places have the numbers of the [`Register`].
pub(crate) struct Parts {
    pub(crate) entries: Vec<Entry>,
    pub(crate) records: Records,
    pub(crate) settled: Settled,
    pub(crate) account: Account,
    pub(crate) currency: Option<String>,
    pub(crate) skipped: Skipped,
    pub(crate) notes: Vec<Note>,
    /// Fails if the filters left no row.
    pub(crate) matched: Result<(), Refusal>,
}

pub(crate) struct Gatherer<'a> {
    layout: &'a Layout,
    options: &'a Options,
    shared: &'a mut Shared,
    keep: Keep,
    /// The titles and the header.
    passed_over: Vec<Row>,
    grid: Option<Grid>,
    /// Whether a header could be taken for a row with a fare.
    has_figures: bool,
    filter: Filter,
    avoided: Avoided,
    ledger: Ledger,
    tender: Tender,
    variants: Variants<'a>,
    returns: Option<Column>,
    regions: Regions,
    store: Store,
    skipped: Skipped,
    one_way_rows: Option<Tally>,
    /// The first fare that is a word, unless another is a number.
    only_words: Option<Option<Fare>>,
}

impl<'a> Gatherer<'a> {
    pub(crate) fn new(
        (layout, schedule): (&'a Layout, &'a Schedule),
        options: &'a Options,
        keep: Keep,
        shared: &'a mut Shared,
    ) -> Result<Self, TableError> {
        let grid = match layout.shape {
            Shape::List { .. } => None,
            Shape::Matrix(matrix) => {
                Some(Grid::new(matrix, layout, options, &mut shared.register)?)
            }
        };
        let columns = layout.columns();
        Ok(Gatherer {
            passed_over: Vec::new(),
            has_figures: columns.iter().any(|it| it.role == Role::Fare && has_digit(&it.header)),
            filter: Filter::new(layout, &options.filters)?,
            avoided: Avoided::new(layout, &options.avoided),
            ledger: Ledger::new(options.decimal_mark),
            tender: Tender::new(layout)?,
            variants: Variants::new(layout, schedule, options),
            returns: schedule.returns.first().map(|&column| columns[column].clone()),
            regions: Regions::new(layout),
            store: Store::new(keep, grid.is_some()),
            skipped: Skipped::default(),
            one_way_rows: None,
            only_words: Some(None),
            layout,
            options,
            shared,
            keep,
            grid,
        })
    }

    #[inline]
    pub(crate) fn add(&mut self, row: &Row) -> Result<(), TableError> {
        let layout = self.layout;
        if !layout.holds_fares(row) {
            self.passed_over.push(row.clone());
            return Ok(());
        } else if row.is_like_comment() && strays::is_comment(row, layout, self.keep) {
            return Ok(());
        }
        let worked: Row;
        let row = match row.unworked().next() {
            None => row,
            Some(_) => {
                worked = self.without_formulas(row)?;
                &worked
            }
        };
        match &layout.shape {
            Shape::List { ends, fares } => self.add_listed(row, *ends, fares),
            Shape::Matrix(_) => self.add_origin(row),
        }
    }

    /// `row` without its formulas that were never worked out, unless one of those is needed.
    fn without_formulas(&self, row: &Row) -> Result<Row, Refusal> {
        let is_needed = |&column: &usize| match (&self.grid, self.layout.role(column)) {
            (Some(grid), _) => grid.reads(column),
            (_, Role::Origin | Role::Destination | Role::Fare | Role::Currency | Role::Return) => {
                true
            }
            (_, role) => self.variants.reads(role) || self.filter.tests(column),
        };
        if let Some(column) = row.unworked().find(is_needed) {
            return Err(Refusal::UnworkedFormula { row: row.number, column: column + 1 });
        }
        let mut worked = row.clone();
        row.unworked().for_each(|column| worked.blank(column));
        Ok(worked)
    }

    #[inline]
    fn add_listed(
        &mut self,
        row: &Row,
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
            false => !is_missing(fare) && !self.shared.register.has_spelled(from),
        };
        if may_be_header && strays::is_header(row, layout)? {
            return Ok(());
        }
        layout.check_width(row, fares[0])?;
        let ends = (self.shared.register.number(0, from)?, self.shared.register.number(1, to)?);
        if !self.filter.keeps(row) {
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
        self.tender.add(row, layout)?;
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
        if let Some(first @ None) = self.only_words.as_mut().filter(|_| !is_missing(row.cell(fare)))
        {
            *first = Some(Fare::new(row, fare));
        }
        self.supersede(row, ends)
    }

    fn supersede(&mut self, row: &Row, ends: Option<[u32; 2]>) -> Result<(), TableError> {
        let counts = self.variants.is_history() && self.is_of_its_kind(row) == Ok(true);
        match ends.filter(|_| counts).map(|ends| self.variants.read(row, ends)) {
            Some(Err(error @ TableError::Memory(_))) => Err(error),
            // Nothing else in such a row need be sound.
            _ => Ok(()),
        }
    }

    fn add_origin(&mut self, row: &Row) -> Result<(), TableError> {
        let Some(grid) = &self.grid else { return Ok(()) };
        if self.passed_over.iter().any(|header| row.repeats(header)) {
            return Ok(());
        }
        for (column, ends) in grid.cells(row, self.layout, &mut self.shared.register)? {
            match has_digit(row.cell(column)) {
                true => self.add_fares(row, &[column], ends)?,
                false => self.skipped.add_empty(row.number),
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
        let (layout, mut has_fare) = (self.layout, false);
        self.only_words = None;
        for (which, &column) in columns.iter().enumerate() {
            if columns.len() > 1 && !has_digit(row.cell(column)) {
                continue;
            }
            let worth = match self.ledger.add_digits(row, column) {
                Some(billionths) => Worth::Sure(billionths),
                None => self.ledger.add(row, column).map_err(|(_, message)| {
                    layout.fault(row.number, column, format!("the fare {message}"))
                })?,
            };
            if matches!(worth, Worth::Sure(0) | Worth::Either(0, 0)) && !self.options.zero_is_free {
                continue;
            } else if self.returns.is_some() && !self.is_of_its_kind(row)? {
                Tally::add(&mut self.one_way_rows, row.number);
                return Ok(());
            }
            if !has_fare {
                self.variants.read(row, ends)?;
                has_fare = true;
            }
            match (&self.variants.latest, worth) {
                ([None, None], _) => {}
                ([Some(it), Some(other)], Worth::Sure(billionths)) if it == other => self
                    .store
                    .add(Key::new(ends, it, [None; 2]), (it.collected, billionths), row, which)?,
                _ => self.add_unsettled(row, (ends, which), worth)?,
            }
        }
        if has_fare {
            return Ok(self.shared.directions.add(ends)?);
        }
        self.skipped.add_zero(row.number);
        self.supersede(row, Some(ends))
    }

    /// Adds a fare once for each order of day and month, and each decimal mark, that tells on it.
    fn add_unsettled(
        &mut self,
        row: &Row,
        (ends, which): ([u32; 2], usize),
        worth: Worth,
    ) -> Result<(), TableError> {
        let fares = match worth {
            Worth::Sure(billionths) => [Some((None, billionths)), None],
            Worth::Either(point, comma) => [Some((Some(0), point)), Some((Some(1), comma))],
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

    /// Whether `row` is a round trip if those are asked for. If they are not, one is refused.
    fn is_of_its_kind(&self, row: &Row) -> Result<bool, Refusal> {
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

    pub(crate) fn finish(mut self) -> Result<Parts, TableError> {
        let (layout, mut notes) = (self.layout, self.layout.notes.clone());
        // In a workbook, text that could be read either way has a decimal point.
        let account = self.ledger.settle(layout.is_sheet.then_some(DecimalMark::Point));
        let account = account.map_err(|fault| placed(fault, layout))?;
        for row in &self.passed_over {
            strays::check_passed_over(
                row,
                (layout, self.options),
                |it| self.shared.register.has(it),
                &mut self.skipped,
            )?;
        }
        if let Some(Some(fare)) = &self.only_words {
            return Err(placed(unreadable(fare), layout));
        }
        let settled = self.variants.finish(&mut notes)?;
        notes.extend(self.one_way_rows.map(Note::OneWayRows));
        notes.extend(self.regions.notes().chain(self.avoided.notes()));
        let (entries, records) = self.store.finish(account.mark, settled.order);
        let currency = self.tender.finish().or(account.currency.clone());
        let (skipped, matched) = (self.skipped, self.filter.finish());
        Ok(Parts { entries, records, settled, account, currency, skipped, notes, matched })
    }
}
