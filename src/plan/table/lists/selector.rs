//! Decides which rows of a list stand for a traveller or a hotel.
//!
//! A *data row* is any row but a title, a header, a total, a comment or an empty row. A data row is
//! *selected* unless a filter drops it, it is an unused line of a form, or it is a hotel whose
//! place is a spreadsheet's error.

use crate::limits::MAX_LIST_ROWS;
use crate::plan::table::cell::{folded, is_error, yes_or_no};
use crate::plan::table::columns::Layout;
use crate::plan::table::filter::Filter;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, SomeRows, TableError, Tally, message};

/// The labels of a row that adds up the other rows.
const TOTAL_LABELS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// The skipped rows that the user should be told about.
#[derive(Default)]
pub(super) struct SkippedRows {
    /// The comments that look like data rows.
    pub(super) comments: Option<Tally>,
    /// The hotels that have an error such as `#N/A` for a place.
    pub(super) with_errors: SomeRows,
}

/// A selector of the rows of one list.
pub(super) struct RowSelector<'a> {
    layout: &'a Layout,
    filter: Filter,
    data_row_count: u32,
    selected_row_count: u32,
    skipped: SkippedRows,
    /// The first row that has nothing but a serial number. Such rows are the unused lines at the
    /// end of a form. If a filled row follows, this one is missing its place.
    first_unused_line: Option<u64>,
}

impl<'a> RowSelector<'a> {
    pub(super) fn new(layout: &'a Layout, filter: Filter) -> Self {
        RowSelector {
            layout,
            filter,
            data_row_count: 0,
            selected_row_count: 0,
            skipped: SkippedRows::default(),
            first_unused_line: None,
        }
    }

    /// Returns the number of data rows so far, whether or not they were selected.
    pub(super) fn data_row_count(&self) -> u32 {
        self.data_row_count
    }

    /// Returns whether `row` is selected. This must be called for each row, in order.
    ///
    /// # Errors
    ///
    /// Fails if the row is malformed or follows an unused line, or if the list is too long.
    pub(super) fn selects(&mut self, row: &Row) -> Result<bool, TableError> {
        let layout = self.layout;
        if is_frame_or_empty(row, layout) {
            return Ok(false);
        }
        if row.is_like_comment() {
            if is_commented_out_data(row, layout) {
                Tally::add(&mut self.skipped.comments, row.number);
            }
            return Ok(false);
        }
        self.data_row_count += 1;
        if !self.filter.keeps(row)? {
            return Ok(false);
        }

        if layout.first_column_numbers_rows() && is_empty_from(1, row, layout) {
            self.first_unused_line.get_or_insert(row.number);
            return Ok(false);
        }
        if let Some(unused_line) = self.first_unused_line {
            return Err(empty_place_error(unused_line, layout));
        }
        layout.check_width(row)?;

        // One cell may name several places, as in `Lisbon+Porto`.
        let place_column = layout.place_column();
        if row.cell(place_column).split('+').any(is_error) {
            if layout.kind() == TableKind::Travellers {
                return Err(layout.bad_cell(row, place_column, "is an error, not a place"));
            }
            self.skipped.with_errors.add(row.number);
            return Ok(false);
        }
        row.check_formulas(|column| is_read(column, layout))?;

        self.selected_row_count += 1;
        if self.selected_row_count > MAX_LIST_ROWS {
            return Err(TableError::table(&message::LIST_TOO_LONG, &[&MAX_LIST_ROWS]));
        }
        Ok(true)
    }

    /// Returns the notes on how the filters' values were matched. Call it after the last row.
    pub(super) fn filter_notes(&self) -> Vec<Note> {
        self.filter.notes()
    }

    /// Returns the skipped rows. Call it after the last row.
    ///
    /// # Errors
    ///
    /// Fails if the filters dropped every data row, or if no row was selected and none was skipped
    /// for having an error.
    pub(super) fn finish(self) -> Result<SkippedRows, TableError> {
        // The filters are not to blame if there was no row for them to test.
        if self.data_row_count > 0 {
            self.filter.finish()?;
        }
        if self.selected_row_count == 0 && self.skipped.with_errors.count == 0 {
            return Err(TableError::table(&message::NO_ROWS_IN_LIST, &[]));
        }
        Ok(self.skipped)
    }
}

/// Returns the traveller's home or the hotel's place in `row`. Fails if that cell is empty.
pub(super) fn required_place<'a>(row: &'a Row, layout: &Layout) -> Result<&'a str, TableError> {
    let place = row.cell(layout.place_column());
    if place.is_empty() {
        return Err(empty_place_error(row.number, layout));
    }
    Ok(place)
}

fn empty_place_error(row_number: u64, layout: &Layout) -> TableError {
    layout.cell_error(row_number, layout.place_column(), "the place is empty".into())
}

/// Returns whether `row` is empty or only frames the data, as a title, a header, a total and the
/// fence around a Markdown code block do.
fn is_frame_or_empty(row: &Row, layout: &Layout) -> bool {
    let repeats_header = layout.header().is_some_and(|header| row.repeats(header));
    let is_code_fence = row.cell(0).starts_with("```");
    !layout.is_in_body(row)
        || repeats_header
        || is_code_fence
        || is_total(row, layout)
        || is_empty_from(0, row, layout)
}

/// Returns whether `row` adds up the other rows. Its label must be in the place's column, or may be
/// in any column if the place is empty.
fn is_total(row: &Row, layout: &Layout) -> bool {
    let is_total_label = |cell: &str| TOTAL_LABELS.contains(&&*folded(cell));
    let place = row.cell(layout.place_column());
    if place.is_empty() { row.cells().any(is_total_label) } else { is_total_label(place) }
}

/// Returns whether a comment looks like a data row with a `#` before it, such as `#Sales,Oslo`. It
/// must have a place and more than one cell.
fn is_commented_out_data(comment: &Row, layout: &Layout) -> bool {
    let has_place = !comment.cell(layout.place_column()).is_empty();
    let first_read_column = layout.found_columns().min().unwrap_or(0);
    let has_enough_cells = comment.width() > first_read_column.max(1);
    comment.cell(0).starts_with('#') && has_place && has_enough_cells
}

/// Returns whether `row` says nothing in `first_column` or in any later column of the list.
///
/// In a list of hotels, only the columns that are read count. In a list of travellers, any cell may
/// name a traveller, except for a "no" or a 0 that a form fills in by itself.
fn is_empty_from(first_column: usize, row: &Row, layout: &Layout) -> bool {
    let end_column = row.width().min(layout.width());
    for column in first_column..end_column {
        let cell = row.cell(column);
        if cell.is_empty() {
            continue;
        }
        let may_name_traveller =
            layout.kind() == TableKind::Travellers && yes_or_no(cell) != Some(false);
        if may_name_traveller || is_read(column, layout) {
            return false;
        }
    }
    true
}

/// Returns whether the list takes any of its values from `column`.
fn is_read(column: usize, layout: &Layout) -> bool {
    layout.found_columns().any(|read_column| read_column == column)
}
