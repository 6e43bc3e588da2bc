//! Lays out text in aligned columns.

use std::fmt::{Display, Write};

use unicode_width::UnicodeWidthStr;

/// The number of columns, counted from the left, that are followed by a gap even if they are empty.
/// Any other empty column takes no room.
const COLUMNS_ALWAYS_SHOWN: usize = 3;

/// The number of spaces between two columns.
const GAP: usize = 2;

/// A table of text that is filled in cell by cell, and row by row.
///
/// A trip can have a million flights, so all the cells share one string.
#[derive(Default)]
pub struct Columns {
    /// The text of every cell, with nothing between one cell and the next.
    text: String,
    cells: Vec<StoredCell>,
    /// The column that the next cell goes in.
    next_column: u32,
}

/// A cell whose text is in the shared string, directly after the text of the cell before it.
#[derive(Clone, Copy)]
struct StoredCell {
    column: u32,
    /// The length of the cell's text, in bytes.
    length: u32,
}

/// A cell with its text.
struct Cell<'a> {
    column: usize,
    text: &'a str,
}

impl Columns {
    /// Adds a cell to the end of the current row.
    pub fn add(&mut self, cell: impl Display) {
        let start = self.text.len();
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{cell}");
        let length = (self.text.len() - start) as u32;
        self.cells.push(StoredCell { column: self.next_column, length });
        self.next_column += 1;
    }

    /// Ends the current row, so that the next cell starts a new one.
    pub fn end_row(&mut self) {
        self.next_column = 0;
    }

    /// Appends a line to `out` for each row, with no spaces at the end of a line.
    ///
    /// `is_right_aligned` is given the index of a column, counted from 0.
    pub fn write(&self, out: &mut String, is_right_aligned: impl Fn(usize) -> bool) {
        let is_ascii = self.text.is_ascii();
        let width_of = |text: &str| if is_ascii { text.len() } else { text.width() };
        let column_widths = self.column_widths(width_of);
        let max_width = column_widths.iter().copied().max().unwrap_or(0);
        let spaces = " ".repeat(max_width + GAP);

        let mut line_start = out.len();
        let mut cells = self.cells().peekable();
        while let Some(Cell { column, text }) = cells.next() {
            let column_width = column_widths[column];
            if column_width > 0 || column < COLUMNS_ALWAYS_SHOWN {
                let padding = column_width - width_of(text);
                let left_padding = if is_right_aligned(column) { padding } else { 0 };
                let right_padding = padding - left_padding;
                out.push_str(&spaces[..left_padding]);
                out.push_str(text);
                out.push_str(&spaces[..right_padding + GAP]);
            }
            let ends_row = cells.peek().is_none_or(|next_cell| next_cell.column == 0);
            if ends_row {
                let line_length = out[line_start..].trim_end().len();
                out.truncate(line_start + line_length);
                out.push('\n');
                line_start = out.len();
            }
        }
    }

    /// Returns the width of the widest cell in each column.
    fn column_widths(&self, width_of: impl Fn(&str) -> usize) -> Vec<usize> {
        let mut widths: Vec<usize> = Vec::new();
        for cell in self.cells() {
            let width = width_of(cell.text);
            match widths.get_mut(cell.column) {
                Some(max_width) => *max_width = width.max(*max_width),
                None => widths.push(width),
            }
        }
        widths
    }

    /// Returns the cells in the order in which they were added.
    fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        let mut end = 0;
        self.cells.iter().map(move |stored| {
            let start = end;
            end += stored.length as usize;
            Cell { column: stored.column as usize, text: &self.text[start..end] }
        })
    }
}

/// Returns `rows` in columns, as [`Columns::write`] lays them out.
pub fn aligned(rows: &[Vec<String>], is_right_aligned: impl Fn(usize) -> bool) -> String {
    let mut columns = Columns::default();
    for row in rows {
        for cell in row {
            columns.add(cell);
        }
        columns.end_row();
    }
    let mut text = String::new();
    columns.write(&mut text, is_right_aligned);
    text
}
