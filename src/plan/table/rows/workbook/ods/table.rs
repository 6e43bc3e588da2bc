//! Reads one `table` element of an ods file into a [`Sheet`].
//!
//! Cells do not give their positions, so these are counted. A run of identical rows, columns or
//! cells is written once, with a count:
//!
//! ```xml
//! <table:table table:name="Fares">
//!   <table:table-column table:number-columns-repeated="3" table:default-cell-style-name="ce1"/>
//!   <table:table-row table:number-rows-repeated="2">
//!     <table:table-cell table:number-columns-repeated="3" office:value="120"/>
//!   </table:table-row>
//! </table:table>
//! ```

use jiff::civil::Date;

use super::super::number_format::NumberFormat;
use super::super::position::{CellRange, Position};
use super::super::sheet::Sheet;
use super::super::xml::{Step, XmlReader};
use super::cell;
use super::styles::Styles;
use crate::memory::Grow;
use crate::plan::table::TableError;

/// Reads the `table` element that has just started, in a file that counts days from `epoch`.
///
/// # Errors
///
/// Fails if the table is damaged or is too large.
pub(super) fn read(
    xml: &mut XmlReader<'_>,
    styles: &Styles,
    epoch: Date,
) -> Result<Sheet, TableError> {
    let mut table = TableReader::new(styles, epoch);
    while let Some(step) = xml.next_step()? {
        match (step, xml.name()) {
            (Step::Start, "table-column") => table.add_columns(xml)?,
            (Step::Start, "table-row") => table.start_row(xml)?,
            // A covered cell is one that lies under a merged cell.
            (Step::Start, "table-cell" | "covered-table-cell") => table.read_cell(xml)?,
            (Step::End, "table-row") => table.end_row(),
            (Step::End, "table") => break,
            _ => {}
        }
    }
    table.finish()
}

/// A run of adjacent columns with the same default style.
struct ColumnRun {
    /// The first column after the run.
    end: u32,
    /// The number format of the columns' default style, if they have one.
    format: Option<NumberFormat>,
}

/// The state of a table that is being read.
struct TableReader<'a> {
    styles: &'a Styles,
    epoch: Date,
    sheet: Sheet,
    /// The ranges to merge once every cell has been added.
    merged_ranges: Vec<CellRange>,
    /// The runs of columns, from left to right.
    column_runs: Vec<ColumnRun>,
    /// The number format of the current row's default style, if it has one.
    row_format: Option<NumberFormat>,
    /// The number of identical rows that the current row stands for.
    row_count: u32,
    /// The position of the next cell.
    position: Position,
}

impl<'a> TableReader<'a> {
    fn new(styles: &'a Styles, epoch: Date) -> Self {
        TableReader {
            styles,
            epoch,
            sheet: Sheet::default(),
            merged_ranges: Vec::new(),
            column_runs: Vec::new(),
            row_format: None,
            row_count: 1,
            position: Position::default(),
        }
    }

    /// Records the `table-column` element that has just started.
    fn add_columns(&mut self, xml: &XmlReader<'_>) -> Result<(), TableError> {
        let start = self.column_runs.last().map_or(0, |run| run.end);
        let end = start.saturating_add(xml.count_attribute("number-columns-repeated"));
        let format = self.format_named_by(xml, "default-cell-style-name");
        self.column_runs.try_push(ColumnRun { end, format })?;
        Ok(())
    }

    /// Records the `table-row` element that has just started.
    fn start_row(&mut self, xml: &XmlReader<'_>) -> Result<(), TableError> {
        self.row_count = xml.count_attribute("number-rows-repeated");
        self.row_format = self.format_named_by(xml, "default-cell-style-name");
        if xml.attribute("visibility").is_some_and(|visibility| visibility != "visible") {
            let first_row = self.position.row;
            let last_row = first_row.saturating_add(self.row_count - 1);
            self.sheet.hide_rows(first_row, last_row)?;
        }
        Ok(())
    }

    fn end_row(&mut self) {
        let row = self.position.row.saturating_add(self.row_count);
        self.position = Position { row, column: 0 };
    }

    /// Reads the cell that has just started, and adds it to the sheet unless it is empty.
    fn read_cell(&mut self, xml: &mut XmlReader<'_>) -> Result<(), TableError> {
        // A cell without a style has that of its row, or else that of its column.
        let own_format = self.format_named_by(xml, "style-name");
        let format = own_format.or(self.row_format).or(self.column_format()).unwrap_or_default();
        let column_count = xml.count_attribute("number-columns-repeated");
        let rows_spanned = xml.count_attribute("number-rows-spanned");
        let columns_spanned = xml.count_attribute("number-columns-spanned");

        if let Some(content) = cell::read(xml, format, self.epoch)? {
            let repeated = CellRange::with_size(self.position, self.row_count, column_count);
            self.sheet.add(repeated, content)?;
        }
        // Even an empty merged cell hides the values under it. The repeats of a merged cell are
        // alike, so they form one range.
        if rows_spanned > 1 || columns_spanned > 1 {
            let rows: u32 = rows_spanned.max(self.row_count);
            let columns: u32 = columns_spanned.max(column_count);
            self.merged_ranges.try_push(CellRange::with_size(self.position, rows, columns))?;
        }
        self.position.column = self.position.column.saturating_add(column_count);
        Ok(())
    }

    /// Merges the ranges that were found, and returns the sheet.
    fn finish(mut self) -> Result<Sheet, TableError> {
        self.sheet.merge(self.merged_ranges)?;
        Ok(self.sheet)
    }

    /// Returns the number format of the style that an `attribute` of the current element names, or
    /// `None` if the element lacks that attribute.
    fn format_named_by(&self, xml: &XmlReader<'_>, attribute: &str) -> Option<NumberFormat> {
        let style_name = xml.attribute(attribute)?;
        Some(self.styles.number_format(style_name))
    }

    /// Returns the number format of the default style of the next cell's column, if it has one.
    fn column_format(&self) -> Option<NumberFormat> {
        let index = self.column_runs.partition_point(|run| run.end <= self.position.column);
        self.column_runs.get(index)?.format
    }
}
