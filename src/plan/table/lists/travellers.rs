//! A list of who travels.

use std::io::Read;
use std::ops::RangeInclusive;

use super::{Remarks, rows};
use crate::limits::{MAX_FREE_FLIGHTS, MAX_HEAD_COUNT};
use crate::memory::Grow;
use crate::plan::table::cell::{key, yes_or_no};
use crate::plan::table::role::TableKind;
use crate::plan::table::{Options, Role, TableError};

/// One row of a list of travellers. Its text may hold control characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// Its number, counted from 1 as a spreadsheet shows it.
    pub row: u64,
    /// Empty if it has none.
    pub name: String,
    /// As it is written.
    pub home: String,
    /// Those of each person, if it says.
    pub free_flights: Option<u32>,
    /// How many people it is for.
    pub count: u32,
}

/// A list of travellers that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Travellers {
    /// At least one.
    pub rows: Vec<Listed>,
    /// What was chosen or passed over in reading it.
    pub remarks: Remarks,
}

/// Reads a table with a home in each row, and perhaps a name, free flights and a head count. Their
/// headers are `from`, `name`, `free` and `count`, or the like. Homes alone need none.
///
/// # Errors
///
/// If the columns are unclear, a row has no home, or a number is not a whole one within the
/// [limits](crate::limits).
pub fn read_travellers(input: impl Read, options: &Options) -> Result<Travellers, TableError> {
    let (all, layout) = rows::open(input, TableKind::Travellers, options)?;
    // A column called "number" could count people or number them. Only 1, 2, 3 and so on is sure.
    let is_number = |header: &str| ["number", "num", "no", "nr"].contains(&&*key(header));
    let mut numbers = layout.columns();
    numbers.retain(|it| it.role == Role::Unknown && is_number(&it.header));
    numbers.retain(|_| layout.with_role(Role::HeadCount).is_none());

    let mut rows: Vec<Listed> = Vec::new();
    let remarks = rows::visit((all, &layout), options, &mut |row| {
        let is_next = |&column: &usize| number(row.cell(column)) == Some(rows.len() as u32 + 1);
        if let Some(column) = numbers.iter().map(|it| it.index).find(|it| !is_next(it)) {
            return Err(layout.unclear(Role::HeadCount, [column].into_iter()));
        }
        let filled = |role: Role| layout.found_for(role).filter(|&it| !row.cell(it).is_empty());
        let text =
            |role: Role| filled(role).map(|it| row.cell(it)).collect::<Vec<&str>>().join(" ");
        let whole = |role: Role, what: &str, range: RangeInclusive<u32>| {
            let read = |column: usize| {
                number(row.cell(column)).filter(|it| range.contains(it)).ok_or_else(|| {
                    let (least, most) = (range.start(), range.end());
                    layout.complaint(row, column, &format!("is not {what} from {least} to {most}"))
                })
            };
            filled(role).next().map(read).transpose()
        };
        let free_flights =
            whole(Role::FreeFlights, "a number of free flights", 0..=MAX_FREE_FLIGHTS)?;
        let count = whole(Role::HeadCount, "a head count", 1..=MAX_HEAD_COUNT)?.unwrap_or(1);
        let (name, home) = (text(Role::Name), text(Role::Origin));
        Ok(rows.try_push(Listed { row: row.number, name, home, free_flights, count })?)
    })?;
    Ok(Travellers { rows, remarks })
}

/// A whole number, as people and spreadsheets write one. But `1,000` could be 1 or a thousand.
fn number(cell: &str) -> Option<u32> {
    let text = key(cell).replace(',', ".");
    let is_unclear = text.split_once('.').is_some_and(|(_, fraction)| fraction.len() == 3);
    match text.parse::<f64>() {
        Ok(number) => {
            (number.fract() == 0.0 && number >= 0.0 && !is_unclear).then_some(number as u32)
        }
        Err(_) => (yes_or_no(cell) == Some(false) || text == "none").then_some(0),
    }
}
