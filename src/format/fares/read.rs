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
        if layout.holds_fares(row) {
            table.add(row, &layout)?;
        } else {
            table.passed_over.push(row.clone());
        }
    }
    table.finish(&layout, options)
}

/// The rows so far, with their fares still as text: one fare may decide how to read another.
#[derive(Default)]
struct Gathered {
    /// The titles and the header.
    passed_over: Vec<Row>,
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
        layout.check_width(row)?;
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
        let (unit, values) = unit::settle(&self.fares, options.decimal_mark)
            .map_err(|(row, message)| layout.fault(row, layout.columns[2], message))?;

        let by_number = options.columns.as_ref().is_some_and(|columns| columns.numbers().is_some());
        for row in &self.passed_over {
            check_passed_over(row, layout, &places, by_number)?;
        }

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

/// Refuses a title or header that joins one of the table's own places to another name. It is a
/// flight, and would be lost.
fn check_passed_over(
    row: &Row,
    layout: &Layout,
    places: &Places,
    by_number: bool,
) -> Result<(), TableError> {
    let [from, to, fare] = layout.columns.map(|column| row.cell(column));
    let is_flight = [from, to, fare].iter().all(|cell| !cell.is_empty())
        && [from, to].iter().any(|name| places.find(name).is_some());
    let message = match layout.header() {
        Some(header) if is_flight && header.number > row.number => {
            format!("this fare is above the header, which is row {}", header.number)
        }
        // With columns by number, a first row whose fare is unreadable looks like a header.
        Some(_) if is_flight && by_number => {
            unit::unreadable(&Fare { row: row.number, text: fare.into() }).1
        }
        _ => return Ok(()),
    };
    Err(TableError::Cell { row: row.number, column: (layout.columns[2] + 1).to_string(), message })
}
