//! Reads the sheets of an xlsx file.

mod features;
mod hidden_rows;

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx, XlsxError};

use super::cell::{CellContent, EPOCH_1900, EPOCH_1904};
use super::error::damaged;
use super::number_format::NumberFormat;
use super::position::{CellRange, Position};
use super::sheet::{Sheet, SheetInfo};
use super::xml::{Archive, SharedBytes};
use crate::memory::Grow;
use crate::plan::table::TableError;

pub(super) use features::UsedFeatures;

/// An open xlsx file.
pub(super) struct XlsxFile {
    /// The reader of the cells' values.
    values: Xlsx<Cursor<SharedBytes>>,
    /// The file as a zip archive, for the parts that are read without `calamine`.
    archive: Archive,
    features: UsedFeatures,
}

impl XlsxFile {
    /// Opens the xlsx file in `archive`, which uses these `features`.
    ///
    /// # Errors
    ///
    /// Fails if the file is damaged.
    pub(super) fn open(archive: Archive, features: UsedFeatures) -> Result<Self, TableError> {
        let bytes: Cursor<SharedBytes> = archive.clone().into_inner();
        let values = Xlsx::new(bytes).map_err(damaged)?;
        Ok(XlsxFile { values, archive, features })
    }

    /// Returns the name and visibility of each sheet.
    pub(super) fn sheets(&self) -> Vec<SheetInfo> {
        self.values.sheets_metadata().iter().map(SheetInfo::from).collect()
    }

    /// Reads the sheet called `name`. A sheet that is not a worksheet, such as a chart, is empty.
    ///
    /// # Errors
    ///
    /// Fails if the sheet is damaged or is too large.
    pub(super) fn read_sheet(&mut self, name: &str) -> Result<Sheet, TableError> {
        let Some(formulas) = self.find_formulas(name)? else {
            return Ok(Sheet::default());
        };
        let mut sheet = self.read_cells(name, &formulas)?;
        if self.features.needs_recalculation {
            sheet.mark_uncalculated(&formulas);
        }
        let mut merged_ranges: Vec<CellRange> = Vec::new();
        if self.features.has_merged_cells {
            let ranges = self.values.merge_cells_by_sheet_name(name).map_err(damaged)?;
            merged_ranges = ranges.into_iter().map(CellRange::from).collect();
        }
        sheet.merge(merged_ranges)?;
        if self.features.has_hidden_items {
            hidden_rows::hide_rows(&mut self.archive, name, &mut sheet)?;
        }
        Ok(sheet)
    }

    /// Returns the position of each formula in the sheet called `name`, in the file's order.
    /// Returns `None` if that sheet is not a worksheet.
    fn find_formulas(&mut self, name: &str) -> Result<Option<Vec<Position>>, TableError> {
        let mut cells = match self.values.worksheet_cells_reader(name) {
            Ok(cells) => cells,
            Err(XlsxError::NotAWorksheet(_)) => return Ok(None),
            Err(error) => return Err(damaged(error)),
        };
        let mut formulas: Vec<Position> = Vec::new();
        if self.features.has_formulas {
            while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
                if cell.formula.is_some() {
                    formulas.try_push(cell.pos.into())?;
                }
            }
        }
        Ok(Some(formulas))
    }

    /// Reads the cells of the worksheet called `name`, whose `formulas` are at these positions.
    ///
    /// The cells are read one by one, and not as a rectangle, so that two cells in far corners do
    /// not take memory for all those between them.
    fn read_cells(&mut self, name: &str, formulas: &[Position]) -> Result<Sheet, TableError> {
        let epoch = if self.values.has_1904_epoch() { EPOCH_1904 } else { EPOCH_1900 };
        let mut cells = self.values.worksheet_cells_reader(name).map_err(damaged)?;
        let style_formats: Vec<NumberFormat> = cells.styles().iter().map(format_of_style).collect();

        let mut sheet = Sheet::default();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let position = Position::from(cell.get_position());
            let data = Data::from(cell.get_value().clone());
            let format = style_formats.get(style).copied().unwrap_or_default();
            if let Some(content) = CellContent::from_data(&data, format, epoch) {
                sheet.add(CellRange::single(position), content)?;
            } else if formulas.binary_search(&position).is_ok() {
                sheet.add(CellRange::single(position), CellContent::uncalculated())?;
            }
        }
        Ok(sheet)
    }
}

fn format_of_style(style: &calamine::Style) -> NumberFormat {
    let Some(format) = &style.number_format else {
        return NumberFormat::default();
    };
    // `calamine` gives the code `General` to a format that neither it nor the file defines.
    if format.format_code == "General"
        && let Some(id) = format.format_id
    {
        return NumberFormat::built_in(id);
    }
    NumberFormat::parse(&format.format_code)
}
