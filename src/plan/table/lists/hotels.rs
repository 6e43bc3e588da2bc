//! Reads a list of hotels, which says what a night costs at each place.

use std::io::Read;

use super::rows::{self, ListRow, OpenList, RowUse};
use super::selector::required_place;
use super::{KeptCell, Remarks};
use crate::Flight;
use crate::format::text::quoted;
use crate::limits::MAX_FARE;
use crate::memory::Grow;
use crate::plan::table::cell::{Amount, DecimalMark, currency, is_missing_or_error};
use crate::plan::table::columns::Layout;
use crate::plan::table::money::{
    self, AmountFormat, Amounts, CENT_DECIMALS, ChosenUnit, CurrencyCheck, NamedCurrency,
    ParsedAmount, TableAmounts,
};
use crate::plan::table::role::TableKind;
use crate::plan::table::{FareTable, Options, TableError, Unit, message};

/// The largest number of decimal places in a cost that is counted exactly. Any more are taken for a
/// spreadsheet's noise, and all the costs are then rounded to cents.
const MAX_COST_DECIMALS: u32 = 3;

/// One row of a list of hotels: a place, and the cost of a night there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Night {
    /// The row's number, counted from 1 as a spreadsheet shows it.
    pub row: u64,
    /// The hotel's place, as the list writes it. The text may hold control characters.
    pub place: String,
    /// The cost, in billionths of the list's currency.
    billionths: u64,
    pub(crate) cells: Vec<KeptCell>,
}

impl Night {
    /// Returns what one person pays for one night, in `unit`.
    ///
    /// The unit should be that of a table that [`Stays::fit`] returned for this list. In a larger
    /// unit, the cost is rounded.
    pub fn cost(&self, unit: &Unit) -> u64 {
        unit.count(self.billionths)
    }
}

/// A list of hotels that has been read.
///
/// A "stay" here is a night in a hotel. The dates of a meeting are a
/// [`timetable::Stay`](crate::plan::timetable::Stay).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stays {
    /// The rows that have a cost, in the order of the list.
    pub rows: Vec<Night>,
    /// The choices that were made in reading the list, and what was skipped.
    pub remarks: Remarks,
    /// Whether the costs had too many decimals to be counted exactly, and are rounded to cents.
    pub are_rounded: bool,
    /// The unit that the costs need on their own, without the fares.
    unit: Unit,
    /// The currency of the costs, if the list names one.
    pub(crate) currency: Option<NamedCurrency>,
}

/// Reads a list of hotels.
///
/// Each row has a place, and what one person pays for one night there. The headers of those columns
/// are `place` and `cost`, or similar words. A list of only these two columns needs no header. A
/// cost of zero is a free night, and a row without a cost is skipped. Any filters in `options` are
/// ignored.
///
/// # Errors
///
/// Fails if the columns' roles are unclear, if a row has no place, or if a cost is one that
/// [`read`](crate::plan::table::read) would refuse as a fare.
pub fn read_stays(input: impl Read, options: &Options) -> Result<Stays, TableError> {
    Stays::read(input, &options.clone().without_filters())
}

impl Stays {
    /// Reads a list as [`read_stays`] does, but also applies the filters in `options`.
    pub(crate) fn read(input: impl Read, options: &Options) -> Result<Self, TableError> {
        let OpenList { rows, layout } = rows::open(input, TableKind::Hotels, options)?;
        let mut collector = HotelCollector::new(&layout, options.choices.cells.decimal_mark)?;
        let remarks = rows::visit(rows, &layout, options, &mut |row| collector.add(row))?;
        collector.finish(remarks)
    }

    /// Returns `table` with a unit that is small enough to count these costs too.
    ///
    /// For example, if the fares are whole dollars but a hotel costs `$99.95`, the fares are
    /// converted to cents. A table that names no currency also takes the currency of the list.
    ///
    /// # Errors
    ///
    /// Fails if the list and the table name different currencies, or if a fare is over
    /// [`MAX_FARE`] in the new unit.
    pub fn fit(&self, mut table: FareTable) -> Result<FareTable, TableError> {
        self.share_currency_with(&mut table)?;

        let unit: &mut Unit = &mut table.unit;
        // Whole fares show no decimal mark, so a mark that the costs show is better evidence.
        if unit.written_decimals == 0 && self.unit.written_decimals > 0 {
            unit.local_mark = self.unit.local_mark;
        }
        unit.written_decimals = unit.written_decimals.max(self.unit.written_decimals);
        if self.unit.decimals <= unit.decimals {
            return Ok(table);
        }

        let scale = 10_u64.pow(self.unit.decimals - unit.decimals);
        unit.decimals = self.unit.decimals;
        if u64::from(highest_fare(&table)) * scale > MAX_FARE.into() {
            let limit: String = table.unit.number(MAX_FARE.into());
            return Err(TableError::table(&message::HOTEL_COSTS_TOO_PRECISE, &[&limit]));
        }
        let scale_fare = |flight: Flight| Flight { fare: flight.fare * scale as u32, ..flight };
        let scaled_table = table.filter_map_flights(|flight| Some(scale_fare(flight)))?;
        Ok(scaled_table)
    }

    /// Gives the list's currency to a `table` that has none. Fails if it has a different one.
    fn share_currency_with(&self, table: &mut FareTable) -> Result<(), TableError> {
        let Some(hotel_currency) = &self.currency else {
            return Ok(());
        };
        let Some(fare_currency) = &table.currency else {
            table.currency = Some(hotel_currency.text.clone());
            return Ok(());
        };
        if currency::may_agree(&hotel_currency.text, fare_currency) {
            return Ok(());
        }
        Err(TableError::table(
            &message::HOTEL_CURRENCY_DIFFERS,
            &[&hotel_currency.row, &quoted(&hotel_currency.text), &quoted(fare_currency)],
        ))
    }
}

/// Returns the highest fare in the network of `table`, or in its timetable if it has one.
fn highest_fare(table: &FareTable) -> u32 {
    let mut highest: u32 = table.network().highest_fare();
    if let Some(timetable) = table.timetable() {
        for departure in timetable.departures() {
            highest = highest.max(departure.flight.fare);
        }
    }
    highest
}

/// A collector that turns the rows of a list into hotels.
struct HotelCollector<'a> {
    layout: &'a Layout,
    amounts: Amounts<'a>,
    currency_check: CurrencyCheck<'a>,
    /// The hotels so far. Their costs stay 0 until the list's decimal mark is known.
    hotels: Vec<Night>,
    /// The cost of each of the `hotels`.
    costs: Vec<ParsedAmount>,
}

impl<'a> HotelCollector<'a> {
    /// Returns an empty collector. Fails if the list's headers name different currencies.
    fn new(layout: &'a Layout, given_mark: Option<DecimalMark>) -> Result<Self, TableError> {
        Ok(HotelCollector {
            layout,
            amounts: Amounts::new(layout, given_mark),
            currency_check: CurrencyCheck::new(layout)?,
            hotels: Vec::new(),
            costs: Vec::new(),
        })
    }

    /// Adds the hotel in `list_row`, unless it has no cost.
    fn add(&mut self, list_row: ListRow<'_>) -> Result<RowUse, TableError> {
        let ListRow { row, kept_cells, .. } = list_row;
        let place: String = required_place(row, self.layout)?.into();

        let cost_column: usize = self.layout.hotel_cost_column();
        let cost_cell: &str = row.cell(cost_column);
        if is_missing_or_error(cost_cell) {
            return Ok(RowUse::Skipped);
        }
        // `Amounts` would refuse this cell too, but with advice that is meant for a fare.
        if !Amount::looks_like_amount(cost_cell) {
            let complaint = "is not an amount such as 120, $99.50 or 99,50 €";
            return Err(self.layout.bad_cell(row, cost_column, complaint));
        }
        let cost: ParsedAmount = self.amounts.add(row, cost_column)?;
        self.costs.try_push(cost)?;

        // The costs, the header and the column of currencies must all name the same currency.
        if let Some(currency) = self.amounts.currency() {
            self.currency_check.check(currency, row.number, cost_column)?;
        }
        self.currency_check.add(row)?;

        let hotel = Night { row: row.number, place, billionths: 0, cells: kept_cells };
        self.hotels.try_push(hotel)?;
        Ok(RowUse::Added)
    }

    /// Fills in the hotels' costs, chooses their unit, and returns the finished list.
    fn finish(mut self, mut remarks: Remarks) -> Result<Stays, TableError> {
        let format: AmountFormat = self.amounts.settle()?;
        for (hotel, cost) in self.hotels.iter_mut().zip(self.costs) {
            hotel.billionths = cost.billionths(format.mark);
        }

        let tables = [TableAmounts { layout: self.layout, format: &format }];
        let ChosenUnit { mut unit, rounding_note } =
            money::choose_unit(&tables).map_err(|error| error.value)?;
        let are_rounded = rounding_note.is_some() || unit.decimals > MAX_COST_DECIMALS;
        if are_rounded {
            unit.decimals = CENT_DECIMALS;
            unit.written_decimals = CENT_DECIMALS;
        }

        let currency = self.currency_check.finish();
        remarks.notes.extend(format.unknown_words.notes(currency.is_some()));
        Ok(Stays { rows: self.hotels, remarks, are_rounded, unit, currency })
    }
}
