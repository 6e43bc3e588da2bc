//! A list of who travels.

use std::io::Read;

use super::rows::{ListRow, OpenList, RowUse};
use super::{KeptCells, Remarks, rows};
use crate::limits::{MAX_FREE_FLIGHTS, MAX_HEAD_COUNT};
use crate::memory::Grow;
use crate::plan::table::cell::{key, yes_or_no};
use crate::plan::table::role::TableKind;
use crate::plan::table::{Note, Options, Role, SomeRows, TableError, message};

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
    /// The number of free flights that each person has, if the row says.
    pub free_flights: Option<u32>,
    /// How many people it is for.
    pub count: u32,
    pub(crate) cells: KeptCells,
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
/// headers are `from`, `name`, `free` and `count`, or the like. Homes alone need none. A row
/// with a head count of 0 is left out, and [noted](Note::NoPeople).
///
/// # Errors
///
/// If the columns are unclear, a row has no home, or a number is not a whole one within the
/// [limits](crate::limits).
pub fn read_travellers(input: impl Read, options: &Options) -> Result<Travellers, TableError> {
    Travellers::read(input, &options.clone().without_filters())
}

impl Travellers {
    /// As [`read_travellers`], but it heeds the filters.
    pub(crate) fn read(input: impl Read, options: &Options) -> Result<Self, TableError> {
        let OpenList { rows: all, layout } = rows::open(input, TableKind::Travellers, options)?;
        // A column called "number" could count people or number them. Only 1, 2, 3 and so on is
        // sure.
        let is_number = |header: &str| ["number", "num", "no", "nr"].contains(&&*key(header));
        let mut numbers = layout.columns();
        numbers.retain(|it| it.role == Role::Unknown && is_number(&it.header));
        numbers.retain(|_| layout.first_with_role(Role::HeadCount).is_none());

        let (mut rows, mut nobody) = (Vec::<Listed>::new(), SomeRows::default());
        let mut remarks = rows::visit(all, &layout, options, &mut |list_row| {
            let ListRow { row, position, kept_cells: cells } = list_row;
            let mut columns = numbers.iter().map(|it| it.index);
            if let Some(column) = columns.find(|&it| number(row.cell(it)) != Some(position)) {
                return Err(layout.unclear_role(Role::HeadCount, column));
            }
            let filled =
                |role: Role| layout.columns_found_for(role).filter(|&it| !row.cell(it).is_empty());
            let sum = |role: Role, (what, least): (&str, u32), most: u32| {
                filled(role).try_fold(None, |sum: Option<u32>, column| {
                    let sum =
                        number(row.cell(column)).map(|it| it.saturating_add(sum.unwrap_or(0)));
                    let complaint = || {
                        layout.bad_cell(
                            row,
                            column,
                            &format!("is not {what} from {least} to {most}"),
                        )
                    };
                    sum.filter(|&it| it <= most).map(Some).ok_or_else(complaint)
                })
            };
            let is_count =
                |it: &&(usize, u64)| filled(Role::HeadCount).any(|column| column == it.0);
            if let Some(&(column, first)) = row.merged_above.iter().find(is_count) {
                let message = format!(
                    "the head count in {}{first} is merged over several rows, so it could be for each or \
                     for all; give each row its own",
                    letters(column)
                );
                return Err(layout.cell_error(first, column, message));
            }
            let count = sum(Role::HeadCount, ("a head count", 1), MAX_HEAD_COUNT);
            if let Ok(Some(0)) = count {
                nobody.add(row.number);
                return Ok(RowUse::LeftOut);
            }
            let home = rows::place(row, &layout)?.into();
            let free_flights =
                sum(Role::FreeFlights, ("a number of free flights", 0), MAX_FREE_FLIGHTS)?;
            let name = filled(Role::Name).map(|it| row.cell(it)).collect::<Vec<&str>>().join(" ");
            let listed = Listed {
                row: row.number,
                name,
                home,
                free_flights,
                count: count?.unwrap_or(1),
                cells,
            };
            rows.try_push(listed)?;
            Ok(RowUse::Added)
        })?;
        if rows.is_empty() {
            return Err(TableError::table(&message::NO_TRAVELLERS, &[]));
        }
        nobody.add_note(Note::NoPeople, &mut remarks.notes);
        Ok(Travellers { rows, remarks })
    }
}

/// What a spreadsheet calls `column`, which is counted from 0.
fn letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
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
