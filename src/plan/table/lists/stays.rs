//! A list of what a night costs at each place.

use std::io::Read;

use super::Remarks;
use super::header::{Field, Holds, Need};
use super::list::List;
use crate::Flight;
use crate::limits::MAX_FARE;
use crate::memory::Grow;
use crate::plan::table::cell::{Amount, currency, is_missing};
use crate::plan::table::fares::ledger::{self, Fault, Ledger, Worth};
use crate::plan::table::{DecimalMark, FareTable, Options, TableError, Unit};
use crate::text::quoted;

const FIELDS: [Field; 3] = [
    Field {
        name: "place",
        words: &[
            "place places destination* where venue host",
            "city town location airport iata at to",
        ],
        others: "code name meeting",
        holds: Holds::Text,
        need: Need::One,
    },
    Field {
        name: "cost",
        words: &[
            "cost* price* rate rates amount night nightly",
            "hotel* lodging stay accommodation room",
        ],
        others: "person pp pppn one 1 average avg mean daily day",
        holds: Holds::Money,
        need: Need::One,
    },
    Field {
        name: "currency",
        words: &["currency ccy cur curr"],
        others: "code",
        holds: Holds::Text,
        need: Need::AtMostOne,
    },
];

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
    billionths: u64,
}

impl Night {
    /// What one person pays for it, in the unit of a table that its list was [fitted](Stays::fit) to.
    pub fn cost(&self, unit: &Unit) -> u64 {
        unit.count(self.billionths)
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
    currency: Option<(String, u64)>,
}

/// Reads a table of places, and what one person pays for one night at each. Their headers are `place`
/// and `cost`, or the like. Two columns alone need none. A cost of zero is a stay for nothing.
///
/// # Errors
///
/// If the columns are unclear, or a cost is one that [`read`](crate::format::fares::read) would refuse
/// as a fare.
pub fn read_stays(input: impl Read, options: &Options) -> Result<Stays, TableError> {
    let list = List::read(input, &FIELDS, options)?;
    let [place, cost] = [0, 1].map(|field| list.header.columns[field][0]);
    let placed =
        |((row, column), message): Fault| list.fault(row, column, format!("the cost {message}"));
    let (mut ledger, mut worths) = (Ledger::new(options.decimal_mark), Vec::new());
    let of_header = currency::of_header(list.header.row.cell(cost));
    let mut named: Option<(String, u64)> = of_header.map(|it| (it.into(), list.header.row.number));
    let mut check_currency = |mark: &str, row: u64, column: usize| {
        let (first, first_row) = named.get_or_insert_with(|| (mark.into(), row));
        let complaint = format!(
            "{} is another currency than {} in row {first_row}",
            quoted(mark),
            quoted(first)
        );
        if currency::agree(first, mark) { Ok(()) } else { Err(list.fault(row, column, complaint)) }
    };
    for row in list.rows.iter().filter(|row| !is_missing(row.cell(cost))) {
        if !Amount::is_like(row.cell(cost)) {
            return Err(list.complaint(
                row,
                cost,
                "is not an amount such as 120, $99.50 or 99,50 €",
            ));
        }
        worths.try_push((row, ledger.add(row, cost).map_err(placed)?))?;
        ledger.currency().map_or(Ok(()), |mark| check_currency(mark, row.number, cost))?;
        if let Some(column) = list.column(2).filter(|&column| !is_missing(row.cell(column))) {
            check_currency(row.cell(column), row.number, column)?;
        }
    }
    let account = ledger.settle(list.is_sheet.then_some(DecimalMark::Point)).map_err(placed)?;
    let (mut unit, rounded) = ledger::unit(&[&account]).map_err(|(_, fault)| placed(fault))?;
    let are_rounded = rounded.is_some() || unit.decimals > MOST_DECIMALS;
    if are_rounded {
        (unit.decimals, unit.written_decimals) = (2, 2);
    }
    let rows = worths.into_iter().map(|(row, worth)| {
        let billionths = match worth {
            Worth::Sure(billionths) => billionths,
            Worth::Either(point, comma) => [point, comma][account.mark as usize],
        };
        Night { row: row.number, place: row.cell(place).into(), billionths }
    });
    Ok(Stays {
        rows: rows.collect(),
        remarks: list.remarks.clone(),
        are_rounded,
        unit,
        currency: named,
    })
}

impl Stays {
    /// `table` with a unit that is fine enough to count these costs too.
    ///
    /// # Errors
    ///
    /// If the two name different currencies, or a fare is then over the limit.
    pub fn fit(&self, mut table: FareTable) -> Result<FareTable, TableError> {
        if let (Some((own, row)), Some(other)) = (&self.currency, &table.currency)
            && !currency::agree(own, other)
        {
            let (own, other) = (quoted(own), quoted(other));
            return Err(TableError::Table(format!(
                "row {row}: its currency is {own}, but that of the fares is {other}; both need the same"
            )));
        }
        let unit = &mut table.unit;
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
