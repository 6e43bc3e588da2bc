//! A list of who travels.

use std::io::Read;
use std::ops::RangeInclusive;

use super::Remarks;
use super::header::{Field, Holds, Need};
use super::list::List;
use crate::limits::{MAX_FREE_FLIGHTS, MAX_HEAD_COUNT};
use crate::plan::table::cell::{key, yes_or_no};
use crate::plan::table::rows::Row;
use crate::plan::table::{Options, TableError};

const FIELDS: [Field; 4] = [
    Field {
        name: "from",
        words: &[
            "from home homes hometown homebase origin* base based",
            "airport airports iata depart* leav* start*",
            "city town place location office station source lives",
        ],
        others: "code name nearest closest preferred fly* flies travel* coming point at",
        holds: Holds::Text,
        need: Need::One,
    },
    Field {
        name: "name",
        words: &[
            "name names surname firstname lastname fullname forename",
            "who traveller* traveler* attendee* participant* person people passenger* guest \
             delegate* employee* member* staff",
            "team group party department",
        ],
        others: "first last full given family",
        holds: Holds::Text,
        need: Need::Any,
    },
    Field {
        name: "free",
        words: &["free freeflights k voucher*"],
        others: "flight flights ticket tickets legs number no count max",
        holds: Holds::Numbers,
        need: Need::AtMostOne,
    },
    Field {
        name: "count",
        words: &["count headcount heads people persons pax size qty quantity n many travellers \
             travelers attendees participants passengers delegates employees members staff"],
        others: "head how number num no nr total group party team person traveller traveler attendee",
        holds: Holds::Numbers,
        need: Need::AtMostOne,
    },
];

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
    let list = List::read(input, &FIELDS, options)?;
    check_numbers(&list)?;
    let listed = |row: &Row| {
        let [home, names] = [0, 1].map(|field| {
            let cells = list.header.columns[field].iter().map(|&column| row.cell(column));
            cells.filter(|cell| !cell.is_empty()).collect::<Vec<&str>>().join(" ")
        });
        let whole = |field: usize, what: &str, range: RangeInclusive<u32>| {
            let column = list.column(field).filter(|&column| !row.cell(column).is_empty());
            let read = |column: usize| {
                number(row.cell(column)).filter(|it| range.contains(it)).ok_or_else(|| {
                    let (least, most) = (range.start(), range.end());
                    list.complaint(row, column, &format!("is not {what} from {least} to {most}"))
                })
            };
            column.map(read).transpose()
        };
        Ok(Listed {
            row: row.number,
            name: names,
            home,
            free_flights: whole(2, "a number of free flights", 0..=MAX_FREE_FLIGHTS)?,
            count: whole(3, "a head count", 1..=MAX_HEAD_COUNT)?.unwrap_or(1),
        })
    };
    let rows = list.rows.iter().map(listed).collect::<Result<_, TableError>>()?;
    Ok(Travellers { rows, remarks: list.remarks })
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

/// A column called "number" could count people or number them. Only 1, 2, 3 and so on is sure.
fn check_numbers(list: &List) -> Result<(), TableError> {
    let unused = list.remarks.unused.iter().filter(|_| list.column(3).is_none());
    for column in unused.filter(|it| ["number", "num", "no", "nr"].contains(&&*key(&it.header))) {
        if !(1..).zip(&list.rows).all(|(at, row)| number(row.cell(column.index)) == Some(at)) {
            return Err(TableError::Table(format!(
                "row {}: column {column} could be a head count or an id; call it `count`, or dismiss \
                 it with --ignore FILE={}",
                list.header.row.number,
                column.index + 1
            )));
        }
    }
    Ok(())
}
