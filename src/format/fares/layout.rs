//! Works out a table's delimiter, its columns, and where its fares start.

use super::TableError;
use super::amount::Amount;
use super::columns::{Columns, Matches, currency_column};
use super::rows::{Row, Rows, tidy};
use crate::format::text::quoted;

/// Where several fit, the first wins: commas also turn up in names and numbers.
const DELIMITERS: [u8; 3] = [b'\t', b';', b','];

/// The header must be among the first of this many rows that are not empty, and of these bytes.
const HEAD_ROWS: usize = 50;
const HEAD_BYTES: usize = 64 << 10;

pub(super) struct Layout {
    pub(super) delimiter: u8,
    /// The origin, destination and fare columns, from 0.
    pub(super) columns: [usize; 3],
    pub(super) currency_column: Option<usize>,
    has_header: bool,
    /// The header if there is one, and otherwise the first row of fares.
    first: Row,
}

impl Layout {
    pub(super) fn detect(text: &str, given: Option<&Columns>) -> Result<Self, TableError> {
        let heads = DELIMITERS.map(|delimiter| Head::read(text, delimiter));
        let numbers = given.and_then(Columns::numbers);
        let by_headers = || heads.iter().find_map(|head| head.by_headers(given));
        let by_position = |columns: [usize; 3]| {
            let best = heads.iter().rev().max_by_key(|head| head.fares_in(columns[2]));
            best.and_then(|head| head.by_position(columns))
        };
        let layout = match (given, numbers) {
            (_, Some(columns)) => by_position(columns).or_else(by_headers),
            (Some(_), None) => by_headers(),
            (None, _) => by_headers().or_else(|| by_position([0, 1, 2]).filter(Layout::is_bare)),
        };
        let layout = layout.ok_or_else(|| question(&heads, given))?;
        let [from, to, fare] = layout.columns;
        if from == to || from == fare || to == fare {
            let message = "the origin, destination and fare must be three different columns";
            return Err(TableError::Table(message.into()));
        }
        Ok(layout)
    }

    fn is_bare(&self) -> bool {
        !self.has_header && self.first.width() <= 3
    }

    pub(super) fn header(&self) -> Option<&Row> {
        self.has_header.then_some(&self.first)
    }

    /// Whether `row` comes after any titles and header.
    pub(super) fn holds_fares(&self, row: &Row) -> bool {
        row.number >= self.first.number + u64::from(self.has_header)
    }

    /// Refuses a row with too many cells: a delimiter inside one would have shifted the others.
    pub(super) fn check_width(&self, row: &Row) -> Result<(), TableError> {
        let least = self.columns.into_iter().fold(0, usize::max) + 1;
        let (width, after_fare) = (self.first.cells().len().max(least), self.columns[2] + 1);
        let column = if row.width() > width {
            row.width() - 1
        } else if row.cells().len() > width && Amount::is_like(row.cell(after_fare)) {
            // The extra cell is empty, but the fare seems to have been cut in two.
            after_fare
        } else {
            return Ok(());
        };
        let message = format!(
            "found {} in a row of over {width} cells; a cell that holds the delimiter needs quotes",
            quoted(row.cell(column))
        );
        Err(self.fault(row.number, column, message))
    }

    /// An error in the cell at `row`, counted from 1, and `column`, counted from 0.
    pub(super) fn fault(&self, row: u64, column: usize, message: String) -> TableError {
        let column = match self.header().map_or("", |header| header.cell(column)) {
            "" => format!("{}", column + 1),
            header => format!("{} ({})", column + 1, quoted(header)),
        };
        TableError::Cell { row, column, message }
    }
}

/// The first rows of the table, if `delimiter` is the right one.
struct Head {
    delimiter: u8,
    rows: Vec<Row>,
}

impl Head {
    fn read(text: &str, delimiter: u8) -> Self {
        let end = (0..=HEAD_BYTES.min(text.len()))
            .rev()
            .find(|&end| text.is_char_boundary(end))
            .unwrap_or(0);
        let text = tidy(&text[..end], delimiter).text;
        let mut reader = Rows::new(&text, delimiter);
        let rows = std::iter::from_fn(|| reader.advance().ok().flatten().cloned());
        Head { delimiter, rows: rows.take(HEAD_ROWS).collect() }
    }

    fn by_headers(&self, given: Option<&Columns>) -> Option<Layout> {
        self.rows.iter().find_map(|row| {
            let columns = Matches::new(row, given).settled()?;
            Some(self.layout(columns, row, true))
        })
    }

    fn fares_in(&self, column: usize) -> usize {
        self.rows.iter().filter(|row| Amount::is_like(row.cell(column))).count()
    }

    /// Titles end at the first row that has both places. If its fare is no amount, it is a header.
    fn by_position(&self, columns: [usize; 3]) -> Option<Layout> {
        let [from, to, fare] = columns;
        let has_both = |row: &&Row| !row.cell(from).is_empty() && !row.cell(to).is_empty();
        let has_fare = |row: &&Row| Amount::is_like(row.cell(fare));
        let first = self
            .rows
            .iter()
            .find(|row| has_fare(row) || (has_both(row) && row.cells().len() > fare))?;
        let is_header = !has_fare(&first) && !first.cell(fare).is_empty();
        (self.fares_in(fare) > 0).then(|| self.layout(columns, first, is_header))
    }

    fn layout(&self, columns: [usize; 3], first: &Row, has_header: bool) -> Layout {
        let currency_column = currency_column(first).filter(|_| has_header);
        Layout {
            delimiter: self.delimiter,
            columns,
            currency_column,
            has_header,
            first: first.clone(),
        }
    }
}

/// Asks for the columns, starting from the row that looks most like a header.
fn question(heads: &[Head], given: Option<&Columns>) -> TableError {
    let rows = heads.iter().flat_map(|head| &head.rows);
    let likeliest = rows.rev().map(|row| Matches::new(row, given)).max_by_key(Matches::likeness);
    TableError::Table(match (likeliest, given.and_then(Columns::numbers)) {
        (None, _) => "the table is empty".into(),
        (Some(matches), Some([.., fare])) if matches.settled().is_some() => {
            format!("column {} has no fare in its first {HEAD_ROWS} rows", fare + 1)
        }
        (Some(matches), _) => matches.question(),
    })
}
