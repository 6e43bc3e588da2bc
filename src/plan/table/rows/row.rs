//! Stores one row of a table, and answers questions about its cells.

use std::ops::Range;

use crate::Error;
use crate::memory::{self, Grow};
use crate::plan::table::Refusal;
use crate::plan::table::cell::{Value, has_digit, is_error, key};

/// One row of a table, whose columns are counted from 0.
///
/// All the cells share one string, so that a `Row` can be reused for the next row of a text without
/// allocating.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    /// The row's number as a spreadsheet shows it. Rows are counted from 1, empty ones included.
    pub(crate) number: u64,
    /// The string that holds the text of every cell. It may have other text between the cells.
    pub(super) text: String,
    /// The range of each cell in `text`, without the spaces around the cell.
    pub(super) cells: Vec<Range<u32>>,
    /// The typed value of each cell in a workbook. A row of text has none.
    values: Vec<Value>,
    /// Whether the row is hidden in its sheet, either by hand or by the spreadsheet's own filter.
    pub(crate) is_hidden: bool,
    /// The row's cells that are merged with the cells above them.
    pub(crate) merged_above: Vec<MergedCell>,
}

/// A cell of a workbook that is merged with the cell above it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MergedCell {
    pub(crate) column: usize,
    /// The number of the first row of the merged range.
    pub(crate) first_row: u64,
}

/// A copy of a cell and its position, which is kept for a later message.
#[derive(Clone, Default)]
pub(crate) struct SavedCell {
    /// The number of the cell's row, counted from 1.
    pub(crate) row: u64,
    /// The cell's column, counted from 0.
    pub(crate) column: usize,
    pub(crate) text: String,
}

// The methods in this block read a row.
impl Row {
    /// Returns the text of the cell in `column`. A cell past the end of the row is empty.
    #[inline(always)]
    pub(crate) fn cell(&self, column: usize) -> &str {
        let Some(range) = self.cells.get(column) else { return "" };
        &self.text[range.start as usize..range.end as usize]
    }

    /// Returns the bytes of the cell in `column`. This is quicker than [`Self::cell`], which must
    /// check that the cell starts and ends between characters.
    #[inline(always)]
    pub(crate) fn cell_bytes(&self, column: usize) -> &[u8] {
        let Some(range) = self.cells.get(column) else { return &[] };
        &self.text.as_bytes()[range.start as usize..range.end as usize]
    }

    /// Returns whether the cell in `column` [has a digit](has_digit).
    #[inline(always)]
    pub(crate) fn has_digit_in(&self, column: usize) -> bool {
        let starts_with_digit = self.cell_bytes(column).first().is_some_and(u8::is_ascii_digit);
        starts_with_digit || has_digit(self.cell(column))
    }

    /// Returns the text of every cell, including the empty ones.
    pub(crate) fn cells(
        &self,
    ) -> impl DoubleEndedIterator<Item = &str> + ExactSizeIterator + Clone {
        (0..self.cells.len()).map(|column| self.cell(column))
    }

    /// Returns the typed value of the cell in `column`. Outside a workbook, that is always
    /// [`Value::Text`].
    #[inline(always)]
    pub(crate) fn value(&self, column: usize) -> Value {
        self.values.get(column).copied().unwrap_or_default()
    }

    /// Returns a copy of the cell in `column`.
    pub(crate) fn save(&self, column: usize) -> SavedCell {
        SavedCell { row: self.number, column, text: self.cell(column).into() }
    }

    /// Returns the number of cells up to the last one that is not empty, so 0 for an empty row.
    #[inline]
    pub(crate) fn width(&self) -> usize {
        match self.cells.iter().rposition(|range| !range.is_empty()) {
            Some(last_filled_column) => last_filled_column + 1,
            None => 0,
        }
    }

    /// Returns the columns whose formulas were saved without their results.
    #[inline]
    pub(crate) fn uncalculated_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.values.len()).filter(|&column| self.values[column] == Value::Uncalculated)
    }

    /// Checks that the formula in each column that `is_needed` was saved with its result.
    ///
    /// # Errors
    ///
    /// Refuses the first such formula that has no result.
    pub(crate) fn check_formulas(&self, is_needed: impl Fn(usize) -> bool) -> Result<(), Refusal> {
        match self.uncalculated_columns().find(|&column| is_needed(column)) {
            Some(column) => Err(Refusal::UnworkedFormula { row: self.number, column: column + 1 }),
            None => Ok(()),
        }
    }

    /// Returns the columns whose cells say `name`, in any letter case. An empty name matches no
    /// column.
    pub(crate) fn columns_with(&self, name: &str) -> Vec<usize> {
        let wanted: String = key(name);
        if wanted.is_empty() {
            return Vec::new();
        }
        (0..self.width()).filter(|&column| key(self.cell(column)) == wanted).collect()
    }

    /// Returns whether each cell says the same as the cell of `header` above it, in any letter
    /// case.
    pub(crate) fn repeats(&self, header: &Row) -> bool {
        if self.width() != header.width() {
            return false;
        }
        let mut pairs = self.cells().zip(header.cells());
        pairs.all(|(cell, header_cell)| key(cell) == key(header_cell))
    }

    /// Returns whether the row starts with `#` as a comment does, or only draws a line such as
    /// `---+---` between other rows. A spreadsheet's error such as `#N/A` does not start a comment.
    #[inline(always)]
    pub(crate) fn is_like_comment(&self) -> bool {
        // The first byte is enough to dismiss nearly every row.
        match self.cell_bytes(0).first() {
            Some(b'#') => !is_error(self.cell(0)),
            None | Some(b'-' | b'=' | b'+' | b':') => self.cells().all(only_draws_line),
            Some(_) => false,
        }
    }
}

// The methods in this block build or change a row.
impl Row {
    /// Returns a row that has no cells yet.
    pub(super) fn empty(number: u64) -> Self {
        Row { number, ..Row::default() }
    }

    /// Adds a workbook's cell in `column`, which must be to the right of all the cells so far. Any
    /// columns in between get empty cells.
    #[cfg(feature = "workbooks")]
    pub(super) fn push(&mut self, column: usize, text: &str, value: Value) -> Result<(), Error> {
        self.cells.resize(column, 0..0);
        self.values.resize(column, Value::Text);

        let start = self.text.len();
        self.push_text(text)?;
        self.values.try_push(value)?;
        self.end_cell(start)
    }

    /// Empties the cell in `column`, if the row has one there.
    pub(crate) fn blank(&mut self, column: usize) {
        if let Some(range) = self.cells.get_mut(column) {
            *range = 0..0;
        }
        if let Some(value) = self.values.get_mut(column) {
            *value = Value::Text;
        }
    }

    /// Removes all the cells from a row of text, but keeps their memory for the next row.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.cells.clear();
    }

    /// Appends `text` to the row's string, without making a cell of it.
    #[inline]
    pub(super) fn push_text(&mut self, text: &str) -> Result<(), Error> {
        append(&mut self.text, text)
    }

    /// Makes a cell of the row's string from the byte at `start` to its end.
    pub(super) fn end_cell(&mut self, start: usize) -> Result<(), Error> {
        let range = trimmed_range(&self.text, start, self.text.len());
        self.cells.try_push(range)
    }
}

/// Returns whether `cell` has only the characters that draw lines in a plain-text or Markdown
/// table.
#[inline]
fn only_draws_line(cell: &str) -> bool {
    cell.bytes().all(|byte| b"-=+: ".contains(&byte))
}

/// Returns the range of `text[start..end]` without the white space at either end.
#[inline(always)]
pub(super) fn trimmed_range(text: &str, mut start: usize, mut end: usize) -> Range<u32> {
    // Most cells start and end with a visible ASCII character. Testing those two bytes avoids
    // decoding the characters, which `trim` has to do.
    let bytes = text.as_bytes();
    let may_have_spaces =
        start < end && !(bytes[start].is_ascii_graphic() && bytes[end - 1].is_ascii_graphic());
    if may_have_spaces {
        let cell = text[start..end].trim_start();
        start = end - cell.len();
        end = start + cell.trim_end().len();
    }
    start as u32..end as u32
}

/// Appends `more` to `text`. Unlike `push_str`, this returns an error if memory runs out.
#[inline(always)]
pub(super) fn append(text: &mut String, more: &str) -> Result<(), Error> {
    if text.try_reserve(more.len()).is_err() {
        return Err(memory::refused::<u8>(text.len() + more.len()));
    }
    text.push_str(more);
    Ok(())
}
