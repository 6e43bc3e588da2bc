//! Reads a table's rows into a network.

use std::io::Read;

use super::layout::Layout;
use super::places::{Places, Register};
use super::rows::{Row, Rows, tidy};
use super::unit::{self, Fare};
use super::{FareTable, Options, Skipped, TableError, currency, decode};
use crate::format::text::quoted;
use crate::{Flight, Network};

/// Reads a table of one-way fares: a row for each, with an origin, a destination and a fare.
///
/// The delimiter may be a comma, semicolon or tab, and the text UTF-8, UTF-16 or Windows-1252.
/// Titles above the header, empty rows and other columns are passed over.
///
/// # Errors
///
/// Wherever reading on would be a guess: at columns or numbers that are ambiguous, at mixed
/// currencies, and at a fare that is negative, unreadable or too large.
pub fn read(input: impl Read, options: &Options) -> Result<FareTable, TableError> {
    let text = decode::text(input)?;
    let layout = Layout::detect(&text, options.columns.as_ref())?;
    let tidied = tidy(&text, layout.delimiter);
    if let Some((row, column)) = tidied.unclosed {
        return Err(layout.fault(row, column - 1, "a quote is opened and never closed".into()));
    }
    let mut table = Gathered::default();
    let mut rows = Rows::new(&tidied.text, layout.delimiter);
    while let Some(row) = rows.advance()? {
        if row.number >= layout.first_row {
            table.add(row, &layout)?;
        }
    }
    table.finish(&layout, options)
}

/// The rows so far, with their fares still as text: one fare may decide how to read another.
#[derive(Default)]
struct Gathered {
    register: Register,
    /// The origin and destination of each of `fares`.
    ends: Vec<[u32; 2]>,
    fares: Vec<Fare>,
    /// The first entry in the currency column, and its row.
    currency: Option<(String, u64)>,
    skipped: Skipped,
}

impl Gathered {
    fn add(&mut self, row: &Row, layout: &Layout) -> Result<(), TableError> {
        let fault = |column: usize, message: String| Err(layout.fault(row.number, column, message));
        if row.width() > layout.width {
            let (found, width) = (quoted(row.cell(row.width() - 1)), layout.width);
            let advice = "a cell that holds the delimiter needs quotes";
            return fault(
                row.width() - 1,
                format!("found {found}, expected {width} cells; {advice}"),
            );
        }
        let [from, to, fare] = layout.columns.map(|column| row.cell(column));
        let mut number = |name: &str| (!name.is_empty()).then(|| self.register.number(name));
        let ends = match (number(from), number(to)) {
            _ if fare.is_empty() => {
                self.skipped.empty += 1;
                self.skipped.first_row.get_or_insert(row.number);
                return Ok(());
            }
            (None, _) => return fault(layout.columns[0], "the origin is empty".into()),
            (_, None) => return fault(layout.columns[1], "the destination is empty".into()),
            (Some(from), Some(to)) => [from, to],
        };
        if let Some(column) = layout.currency_column.filter(|&column| !row.cell(column).is_empty())
        {
            let mark = row.cell(column);
            let (first, first_row) = self.currency.get_or_insert_with(|| (mark.into(), row.number));
            if !currency::agree(first, mark) {
                let (mark, first) = (quoted(mark), quoted(first));
                return fault(
                    column,
                    format!("{mark} is another currency than {first} in row {first_row}"),
                );
            }
        }
        self.ends.push(ends);
        self.fares.push(Fare { row: row.number, text: fare.into() });
        Ok(())
    }

    fn finish(self, layout: &Layout, options: &Options) -> Result<FareTable, TableError> {
        let (places, place_of) = self.register.finish();
        check_header(layout, &places, options)?;
        let (unit, values) = unit::settle(&self.fares, options.decimal_mark)
            .map_err(|(row, message)| layout.fault(row, layout.columns[2], message))?;

        let (mut flights, mut skipped) = (Vec::<Flight>::new(), self.skipped);
        for ((ends, fare), value) in self.ends.iter().zip(&self.fares).zip(values) {
            if value > 0 || options.zero_is_free {
                let [from, to] = ends.map(|number| place_of[number as usize]);
                flights.push(Flight::new(from, to, value));
            } else {
                skipped.zero += 1;
                skipped.first_row =
                    Some(skipped.first_row.map_or(fare.row, |row| row.min(fare.row)));
            }
        }
        if place_of.is_empty() {
            return Err(TableError::Table("the table has no rows of fares".into()));
        }
        let network = Network::new(place_of.len() as u32, flights);
        let network = network.map_err(|error| TableError::Table(error.to_string()))?;
        Ok(FareTable { network, places, unit, skipped })
    }
}

/// With columns by number, a first row whose fare is unreadable is taken for the header. If it
/// names the table's places, it was a flight.
fn check_header(layout: &Layout, places: &Places, options: &Options) -> Result<(), TableError> {
    let by_number = options.columns.as_ref().is_some_and(|columns| columns.numbers().is_some());
    let Some(header) = layout.header.as_ref().filter(|_| by_number) else { return Ok(()) };
    let [from, to, fare] = layout.columns;
    if [from, to].into_iter().all(|column| places.find(header.cell(column)).is_none()) {
        return Ok(());
    }
    let (row, message) =
        unit::unreadable(&Fare { row: header.number, text: header.cell(fare).into() });
    Err(TableError::Cell { row, column: (fare + 1).to_string(), message })
}
