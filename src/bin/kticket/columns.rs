//! Text in aligned columns.

use std::fmt::{Display, Write};

use unicode_width::UnicodeWidthStr;

/// An empty column takes no room, unless it is one of this many at the start.
const COLUMNS_ALWAYS_SHOWN: usize = 3;

/// The number of spaces between two columns.
const GAP: usize = 2;

/// Rows of cells. A trip can have a million flights, so all the cells share one string.
#[derive(Default)]
pub struct Columns {
    text: String,
    cells: Vec<Cell>,
    /// The column that the next cell goes in.
    column: u32,
}

#[derive(Clone, Copy)]
struct Cell {
    column: u32,
    /// The length of the cell in the shared string.
    bytes: u32,
}

impl Columns {
    /// Adds a cell to the row that is being written.
    pub fn add(&mut self, cell: impl Display) {
        let start = self.text.len();
        let _ = write!(self.text, "{cell}");
        self.cells.push(Cell { column: self.column, bytes: (self.text.len() - start) as u32 });
        self.column += 1;
    }

    pub fn end_row(&mut self) {
        self.column = 0;
    }

    /// Adds a line to `out` for each row. A column is flush right if `is_number` says so.
    pub fn write(&self, out: &mut String, is_number: impl Fn(usize) -> bool) {
        let is_ascii = self.text.is_ascii();
        let width = |cell: &str| if is_ascii { cell.len() } else { cell.width() };
        let mut widths: Vec<usize> = Vec::new();
        for (column, cell) in self.cells() {
            match widths.get_mut(column) {
                Some(widest) => *widest = width(cell).max(*widest),
                None => widths.push(width(cell)),
            }
        }
        let spaces = " ".repeat(widths.iter().max().unwrap_or(&0) + GAP);

        let mut line_start = out.len();
        let mut cells = self.cells().peekable();
        while let Some((column, cell)) = cells.next() {
            if widths[column] > 0 || column < COLUMNS_ALWAYS_SHOWN {
                let padding = widths[column] - width(cell);
                let before = if is_number(column) { padding } else { 0 };
                out.push_str(&spaces[..before]);
                out.push_str(cell);
                out.push_str(&spaces[..padding - before + GAP]);
            }
            let ends_row = cells.peek().is_none_or(|&(next_column, _)| next_column == 0);
            if ends_row {
                out.truncate(line_start + out[line_start..].trim_end().len());
                out.push('\n');
                line_start = out.len();
            }
        }
    }

    /// Returns the column and the text of each cell, row after row.
    fn cells(&self) -> impl Iterator<Item = (usize, &str)> {
        let mut end = 0;
        self.cells.iter().map(move |cell| {
            let start = end;
            end += cell.bytes as usize;
            (cell.column as usize, &self.text[start..end])
        })
    }
}

/// Returns `rows` in columns, as [`Columns::write`] lays them out.
pub fn aligned(rows: &[Vec<String>], is_number: impl Fn(usize) -> bool) -> String {
    let mut columns = Columns::default();
    for row in rows {
        for cell in row {
            columns.add(cell);
        }
        columns.end_row();
    }
    let mut text = String::new();
    columns.write(&mut text, is_number);
    text
}
