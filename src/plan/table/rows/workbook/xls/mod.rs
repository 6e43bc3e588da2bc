//! Reads the sheets of an xls file.
//!
//! `calamine` gives the values of the cells, but not their number formats or the hidden rows. This
//! module reads those from the file's [`records`].

mod records;

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, Range, Reader, Xls, XlsError, XlsOptions};

use super::cell::{CellContent, EPOCH_1900, EPOCH_1904};
use super::error::damaged;
use super::number_format::NumberFormat;
use super::position::{CellRange, Position};
use super::sheet::{Sheet, SheetInfo};
use crate::memory;
use crate::plan::table::{Limit, Refusal, TableError};
use records::{Record, Records};

/// The number of cells that the rectangle around a sheet's values may have, however small the file.
/// There is a limit because `calamine` takes 64 bytes for each of those cells, even an empty one.
const BASE_CELL_LIMIT: usize = 700_000;

/// The limit on cells rises by one for each this many bytes of the file.
const FILE_BYTES_PER_EXTRA_CELL: usize = 2;

/// The bytes of memory that must be free for each byte of the file, before `calamine` opens it.
const MEMORY_PER_FILE_BYTE: usize = 48;

/// An open xls file.
pub(super) struct XlsFile {
    /// The reader of the cells' values.
    values: Xls<Cursor<Vec<u8>>>,
    /// The bytes of all the file's records.
    stream: Vec<u8>,
    globals: Globals,
}

impl XlsFile {
    /// Opens the xls file that consists of `bytes`.
    ///
    /// # Errors
    ///
    /// Fails if the file is damaged, has a password, has too many empty cells between its values,
    /// or would not fit in memory.
    pub(super) fn open(bytes: Vec<u8>) -> Result<Self, TableError> {
        memory::check_room(bytes.len().saturating_mul(MEMORY_PER_FILE_BYTE))?;
        let stream = records::workbook_stream(&bytes)?;
        if Records::new(&stream).any(|record| record.kind == records::FILE_PASS) {
            return Err(Refusal::Password.into());
        }

        let mut options = XlsOptions::default();
        options.max_cells = BASE_CELL_LIMIT + bytes.len() / FILE_BYTES_PER_EXTRA_CELL;
        let values = Xls::new_with_options(Cursor::new(bytes), options).map_err(convert_error)?;
        let globals = Globals::read(&stream);
        Ok(XlsFile { values, stream, globals })
    }

    /// Returns the name and visibility of each sheet.
    pub(super) fn sheets(&self) -> Vec<SheetInfo> {
        self.values.sheets_metadata().iter().map(SheetInfo::from).collect()
    }

    /// Reads the sheet at `index`, which must be the one called `name`.
    ///
    /// # Errors
    ///
    /// Fails if the sheet is damaged or is too large.
    pub(super) fn read_sheet(&mut self, index: usize, name: &str) -> Result<Sheet, TableError> {
        let mut sheet = Sheet::default();
        let mut details = CellDetails::default();
        for record in self.sheet_records(index) {
            details.add_record(&record, &self.globals);
            if record.kind == records::ROW && record.is_hidden_row() {
                let row = record.row_index();
                sheet.hide_rows(row, row)?;
            }
        }

        let values: Range<Data> = self.values.worksheet_range(name).map_err(damaged)?;
        let epoch = if self.values.has_1904_epoch() { EPOCH_1904 } else { EPOCH_1900 };
        let top_left = Position::from(values.start().unwrap_or_default());
        for (rows_down, columns_across, data) in values.used_cells() {
            let position = Position {
                row: top_left.row + rows_down as u32,
                column: top_left.column + columns_across as u32,
            };
            let format = details.formats.get(&position).copied().unwrap_or_default();
            if let Some(content) = CellContent::from_data(data, format, epoch) {
                sheet.add(CellRange::single(position), content)?;
            }
        }

        details.mark_uncalculated_formulas(&values, &mut sheet);
        let merged_ranges = self.values.merge_cells_by_sheet_name(name).map_err(damaged)?;
        sheet.merge(merged_ranges.into_iter().map(CellRange::from).collect())?;
        Ok(sheet)
    }

    /// Returns the records of the sheet at `index`, or no records if they cannot be found.
    fn sheet_records(&self, index: usize) -> Records<'_> {
        let start = self.globals.sheet_starts.get(index);
        let from_start = start.and_then(|&start| self.stream.get(start..));
        Records::new(from_start.unwrap_or_default())
    }
}

fn convert_error(error: XlsError) -> TableError {
    match error {
        XlsError::CellLimitExceeded { .. } => Refusal::OverLimit(Limit::EmptyCells).into(),
        XlsError::Password => Refusal::Password.into(),
        error => damaged(error),
    }
}

/// The facts from the first substream of the file, which describes the whole workbook.
#[derive(Default)]
struct Globals {
    /// The offset in the stream at which each sheet starts.
    sheet_starts: Vec<usize>,
    /// The number format of each style.
    style_formats: Vec<NumberFormat>,
}

impl Globals {
    fn read(stream: &[u8]) -> Self {
        let mut formats_by_id: HashMap<u16, NumberFormat> = HashMap::new();
        let mut globals = Globals::default();
        for record in Records::new(stream) {
            match record.kind {
                records::FORMAT => {
                    let format = NumberFormat::parse(&record.format_code());
                    formats_by_id.insert(record.format_id(), format);
                }
                records::XF => {
                    let id: u16 = record.style_format_id();
                    let defined: Option<NumberFormat> = formats_by_id.get(&id).copied();
                    let format = defined.unwrap_or_else(|| NumberFormat::built_in(id.into()));
                    globals.style_formats.push(format);
                }
                records::BOUND_SHEET => globals.sheet_starts.push(record.sheet_start()),
                _ => {}
            }
        }
        globals
    }
}

/// The facts about a sheet's cells that are read from its records, and not through `calamine`.
#[derive(Default)]
struct CellDetails {
    /// The number format of each cell that shows a currency, a word or only a time.
    formats: HashMap<Position, NumberFormat>,
    /// The position of each cell that has a formula.
    formulas: Vec<Position>,
    /// Whether the last operation of any formula is arithmetic.
    has_arithmetic: bool,
}

impl CellDetails {
    /// Notes the number formats and the formula of any cells in `record`.
    fn add_record(&mut self, record: &Record<'_>, globals: &Globals) {
        for index in 0..record.numeric_cell_count() {
            if let Some(&format) = globals.style_formats.get(record.cell_style(index))
                && format != NumberFormat::default()
            {
                self.formats.insert(record.cell_position(index), format);
            }
        }
        if record.kind == records::FORMULA {
            self.formulas.push(record.cell_position(0));
            self.has_arithmetic |= record.is_arithmetic_formula();
        }
    }

    /// Marks the formulas of `sheet` as never calculated, if all their `values` are empty.
    ///
    /// A program that cannot calculate formulas saves the result of each as empty text. But in a
    /// column that has numbers, empty text is taken for a true result, unless some formula does
    /// arithmetic.
    fn mark_uncalculated_formulas(mut self, values: &Range<Data>, sheet: &mut Sheet) {
        let has_result = |position: &Position| {
            let value = values.get_value((position.row, position.column));
            value.is_some_and(|data| !data.to_string().is_empty())
        };
        if self.formulas.iter().any(has_result) {
            return;
        }
        if !self.has_arithmetic {
            let numeric_columns = sheet.numeric_columns();
            self.formulas.retain(|position| !numeric_columns.contains(&position.column));
        }
        sheet.mark_uncalculated(&self.formulas);
    }
}
