//! Text in aligned columns.

use std::fmt::{Display, Write};
use std::iter;

use unicode_width::UnicodeWidthStr;

/// An empty column takes no room, unless it is one of this many at the start.
const COLUMNS_ALWAYS_SHOWN: usize = 3;

/// Rows of cells. A trip can have a million flights, so all the cells share one string.
#[derive(Default)]
pub struct Columns {
    text: String,
    /// The length of each cell in bytes.
    cell_lengths: Vec<u32>,
    /// The number of cells in each finished row.
    row_lengths: Vec<u32>,
    cells_in_this_row: usize,
    /// The width of each column's widest cell.
    widths: Vec<usize>,
}

impl Columns {
    /// Adds a cell to the row that is being written.
    pub fn add(&mut self, cell: impl Display) {
        let start = self.text.len();
        let _ = write!(self.text, "{cell}");
        let cell = &self.text[start..];
        self.cell_lengths.push(cell.len() as u32);
        match self.widths.get_mut(self.cells_in_this_row) {
            Some(widest) => *widest = width(cell).max(*widest),
            None => self.widths.push(width(cell)),
        }
        self.cells_in_this_row += 1;
    }

    pub fn end_row(&mut self) {
        self.row_lengths.push(self.cells_in_this_row as u32);
        self.cells_in_this_row = 0;
    }

    /// Adds a line to `out` for each row. A column is flush right if `is_number` says so.
    pub fn write(&self, out: &mut String, is_number: impl Fn(usize) -> bool) {
        let mut rest: &str = &self.text;
        let mut cell_lengths = self.cell_lengths.iter();
        for &cells in &self.row_lengths {
            let line_start = out.len();
            for (column, &length) in cell_lengths.by_ref().take(cells as usize).enumerate() {
                let cell: &str;
                (cell, rest) = rest.split_at(length as usize);
                if self.widths[column] == 0 && column >= COLUMNS_ALWAYS_SHOWN {
                    continue;
                }
                let padding = self.widths[column] - width(cell);
                let before = if is_number(column) { padding } else { 0 };
                out.extend(iter::repeat_n(' ', before));
                out.push_str(cell);
                out.extend(iter::repeat_n(' ', padding - before + 2));
            }
            out.truncate(line_start + out[line_start..].trim_end().len());
            out.push('\n');
        }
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

/// Returns how many places `cell` takes on a terminal.
fn width(cell: &str) -> usize {
    if cell.is_ascii() { cell.len() } else { cell.width() }
}
