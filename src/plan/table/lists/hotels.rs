//! Reads a list of hotels, which says what a night costs at each place.

use std::io::Read;

use super::rows::{ListRow, OpenList, RowUse};
use super::{KeptCells, Remarks, rows};
use crate::Flight;
use crate::format::text::quoted;
use crate::limits::MAX_FARE;
use crate::memory::Grow;
use crate::plan::table::cell::{Amount, currency, is_missing_or_error};

use crate::plan::table::money::{
    self, Amounts, ChosenUnit, CurrencyCheck, NamedCurrency, ParsedAmount, TableAmounts,
};
use crate::plan::table::role::TableKind;
use crate::plan::table::{FareTable, Options, TableError, Unit, message};

/// Costs with more decimals than this are a spreadsheet's noise, and are rounded to cents.
const MAX_DECIMALS: u32 = 3;

/// One row of a list of hotels: a place, and the cost of a night there.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Night {
    /// Its number, counted from 1 as a spreadsheet shows it.
    pub row: u64,
    /// As it is written. It may hold control characters.
    pub place: String,
    /// The cost, in billionths of the list's currency.
    billionths: u64,
    pub(crate) cells: KeptCells,
}

impl Night {
    /// What one person pays for it, in the unit of a table that its list was [fitted](Stays::fit)
    /// to.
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
    /// The rows that have a cost.
    pub rows: Vec<Night>,
    /// What was chosen or passed over in reading it.
    pub remarks: Remarks,
    /// Whether its costs had too many decimals to be counted exactly, and are rounded to cents.
    pub are_rounded: bool,
    unit: Unit,
    pub(crate) currency: Option<NamedCurrency>,
}

/// Reads a list of hotels: places, and what one person pays for one night at each. Their headers
/// are `place` and `cost`, or the like. Two columns alone need none. A cost of zero is a free
/// night.
///
/// # Errors
///
/// If the columns are unclear, or a cost is one that [`read`](crate::plan::table::read) would
/// refuse as a fare.
pub fn read_stays(input: impl Read, options: &Options) -> Result<Stays, TableError> {
    Stays::read(input, &options.clone().without_filters())
}

impl Stays {
    /// As [`read_stays`], but it heeds the filters.
    pub(crate) fn read(input: impl Read, options: &Options) -> Result<Self, TableError> {
        let OpenList { rows: all, layout } = rows::open(input, TableKind::Hotels, options)?;
        let cost_column: usize = layout.hotel_cost_column();
        let mut amounts = Amounts::new(&layout, options.choices.cells.decimal_mark);
        let mut currency = CurrencyCheck::new(&layout)?;
        let mut rows: Vec<Night> = Vec::new();
        // The costs are put into the rows once the list's decimal mark is known.
        let mut costs: Vec<ParsedAmount> = Vec::new();
        let remarks = rows::visit(all, &layout, options, &mut |list_row| {
            let ListRow { row, kept_cells: cells, .. } = list_row;
            let place: String = rows::place(row, &layout)?.into();
            if is_missing_or_error(row.cell(cost_column)) {
                return Ok(RowUse::LeftOut);
            }
            if !Amount::looks_like_amount(row.cell(cost_column)) {
                let complaint = "is not an amount such as 120, $99.50 or 99,50 €";
                return Err(layout.bad_cell(row, cost_column, complaint));
            }
            costs.try_push(amounts.add(row, cost_column)?)?;
            if let Some(mark) = amounts.currency() {
                currency.check(mark, row.number, cost_column)?;
            }
            currency.add(row)?;
            rows.try_push(Night { row: row.number, place, billionths: 0, cells })?;
            Ok(RowUse::Added)
        })?;
        let format = amounts.settle()?;
        for (night, cost) in rows.iter_mut().zip(costs) {
            night.billionths = cost.billionths(format.mark);
        }

        let tables = [TableAmounts { layout: &layout, format: &format }];
        let ChosenUnit { mut unit, rounding_note } =
            money::choose_unit(&tables).map_err(|error| error.value)?;
        let are_rounded = rounding_note.is_some() || unit.decimals > MAX_DECIMALS;
        if are_rounded {
            (unit.decimals, unit.written_decimals) = (2, 2);
        }
        Ok(Stays { rows, remarks, are_rounded, unit, currency: currency.finish() })
    }

    /// `table` with a unit that is fine enough to count these costs too.
    ///
    /// # Errors
    ///
    /// If the two name different currencies, or a fare is then over the limit.
    pub fn fit(&self, mut table: FareTable) -> Result<FareTable, TableError> {
        if let Some(own) = &self.currency {
            match &table.currency {
                None => table.currency = Some(own.text.clone()),
                Some(of_fares) if currency::may_agree(&own.text, of_fares) => {}
                Some(of_fares) => {
                    return Err(TableError::table(
                        &message::HOTEL_CURRENCY_DIFFERS,
                        &[&own.row, &quoted(&own.text), &quoted(of_fares)],
                    ));
                }
            }
        }
        let unit = &mut table.unit;
        if unit.written_decimals == 0 && self.unit.written_decimals > 0 {
            unit.local_mark = self.unit.local_mark;
        }
        let scale = 10_u64.pow(self.unit.decimals.saturating_sub(unit.decimals));
        unit.decimals = unit.decimals.max(self.unit.decimals);
        unit.written_decimals = unit.written_decimals.max(self.unit.written_decimals);
        if scale == 1 {
            return Ok(table);
        }
        let dated =
            table.timetable().into_iter().flat_map(|it| it.departures().map(|it| it.flight.fare));
        if u64::from(dated.fold(table.network().highest_fare(), u32::max)) * scale > MAX_FARE.into()
        {
            let limit: String = table.unit.number(MAX_FARE.into());
            return Err(TableError::table(&message::HOTEL_COSTS_TOO_PRECISE, &[&limit]));
        }
        Ok(table.changed(|flight| Some(Flight { fare: flight.fare * scale as u32, ..flight }))?)
    }
}
