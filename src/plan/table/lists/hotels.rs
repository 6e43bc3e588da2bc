//! A list of what a night costs at each place.

use std::io::Read;

use super::{KeptCells, Remarks, rows};
use crate::Flight;
use crate::format::text::quoted;
use crate::limits::MAX_FARE;
use crate::memory::Grow;
use crate::plan::table::cell::{Amount, currency, is_void};
use crate::plan::table::money::CurrencyCheck;
use crate::plan::table::money::amounts::{self, Amounts, ParsedAmount};
use crate::plan::table::role::TableKind;
use crate::plan::table::{FareTable, Options, TableError, Unit};

/// Costs with more decimals than this are a spreadsheet's noise, and are rounded to cents.
const MOST_DECIMALS: u32 = 3;

/// One row of a list of stays.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Night {
    /// Its number, counted from 1 as a spreadsheet shows it.
    pub row: u64,
    /// As it is written. It may hold control characters.
    pub place: String,
    /// By each decimal mark, until the list's own is known.
    billionths: [u64; 2],
    pub(crate) cells: KeptCells,
}

impl Night {
    /// What one person pays for it, in the unit of a table that its list was [fitted](Stays::fit) to.
    pub fn cost(&self, unit: &Unit) -> u64 {
        unit.count(self.billionths[0])
    }
}

/// A list of stays that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stays {
    /// Those that have a cost.
    pub rows: Vec<Night>,
    /// What was chosen or passed over in reading it.
    pub remarks: Remarks,
    /// Whether its costs had too many decimals to be counted exactly, and are rounded to cents.
    pub are_rounded: bool,
    unit: Unit,
    /// With the first row that names it.
    pub(crate) currency: Option<(String, u64)>,
}

/// Reads a table of places, and what one person pays for one night at each. Their headers are `place`
/// and `cost`, or the like. Two columns alone need none. A cost of zero is a stay for nothing.
///
/// # Errors
///
/// If the columns are unclear, or a cost is one that [`read`](crate::plan::table::read) would refuse
/// as a fare.
pub fn read_stays(input: impl Read, options: &Options) -> Result<Stays, TableError> {
    Stays::read(input, &Options { filters: Vec::new(), ..options.clone() })
}

impl Stays {
    /// As [`read_stays`], but it heeds the filters.
    pub(crate) fn read(input: impl Read, options: &Options) -> Result<Self, TableError> {
        let (all, layout) = rows::open(input, TableKind::Hotels, options)?;
        let cost = layout.found[1].0;
        let (mut amounts, mut currency) =
            (Amounts::new(&layout, options.decimal_mark), CurrencyCheck::new(&layout)?);
        let mut rows: Vec<Night> = Vec::new();
        let remarks = rows::visit((all, &layout), options, &mut |row, _, cells| {
            let place = rows::place(row, &layout)?.into();
            if is_void(row.cell(cost)) {
                return Ok(false);
            } else if !Amount::is_like(row.cell(cost)) {
                return Err(layout.complaint(
                    row,
                    cost,
                    "is not an amount such as 120, $99.50 or 99,50 €",
                ));
            }
            let billionths = match amounts.add(row, cost)? {
                ParsedAmount::Sure(billionths) => [billionths; 2],
                ParsedAmount::Either(point, comma) => [point, comma],
            };
            amounts.currency().map_or(Ok(()), |mark| currency.check(mark, row.number, cost))?;
            currency.add(row)?;
            Ok(rows.try_push(Night { row: row.number, place, billionths, cells }).map(|()| true)?)
        })?;
        let format = amounts.settle()?;
        rows.iter_mut().for_each(|it| it.billionths = [it.billionths[format.mark as usize]; 2]);
        let (mut unit, rounded) =
            amounts::unit(&[(&layout, &format)]).map_err(|(_, error)| error)?;
        let are_rounded = rounded.is_some() || unit.decimals > MOST_DECIMALS;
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
        if let (Some((own, row)), Some(other)) = (&self.currency, &table.currency)
            && !currency::may_agree(own, other)
        {
            let (own, other) = (quoted(own), quoted(other));
            return Err(TableError::Table(format!(
                "row {row}: its currency is {own}, but that of the fares is {other}; both need the same"
            )));
        }
        table.currency = table.currency.or(self.currency.clone().map(|(currency, _)| currency));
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
            return Err(TableError::Table(format!(
                "with costs as fine as these, no fare may be over {}; round them",
                table.unit.number(MAX_FARE.into())
            )));
        }
        Ok(table.changed(|flight| Some(Flight { fare: flight.fare * scale as u32, ..flight }))?)
    }
}
