//! Reads the table as the arguments say.

use anyhow::{Context, Result, anyhow};
use kticket::format::fares::{self, FareTable, TableError};
use kticket::timetable::Stay;

use super::{Args, notes, query, refusal};
use crate::input;
use crate::progress::Reading;

pub fn read(args: &Args, stay: Option<&Stay>) -> Result<FareTable> {
    let input = input::open(Some(&args.file), "a table of fares")?;
    let homes: Vec<&str> = args.from.iter().flat_map(|from| query::possible_names(from)).collect();
    let mut options = fares::Options::default()
        .with_columns(args.table.columns.clone())
        .with_decimal_mark(args.table.decimal_mark)
        .with_zero_is_free(args.table.zero_is_free)
        .with_sheet(args.table.sheet.clone())
        .with_when(args.dates.when.clone())
        .with_date_order(args.dates.date_order)
        .with_homes(homes.iter().copied());
    for (column, value) in &args.table.filters {
        options = options.with_filter(column, value);
    }
    if let Some(stay) = stay {
        options = options.with_days(stay.days()?);
    }
    let table = match fares::read_cheapest(Reading::new(input.reader, input.length), &options) {
        Err(TableError::Refused(refusal)) => {
            Err(anyhow!("{refusal}{}", refusal::advice(args, &refusal)))
        }
        table => table.map_err(Into::into),
    };
    let table = table.context(input.name)?;
    notes::tell_all(&table, &homes);
    Ok(table)
}

/// The columns that end a flight's line, after its row. `None` if there is nothing more to tell.
pub fn shown_columns(args: &Args, table: &FareTable) -> Result<Option<Vec<usize>>> {
    if args.show.is_empty() {
        return Ok(table.details().map(Vec::from));
    }
    let column = |name: &String| table.column(name).map(|column| column.index()).context("--show");
    args.show.iter().map(column).collect::<Result<_>>().map(Some)
}
