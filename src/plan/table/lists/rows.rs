//! Opens a list and goes through its rows, in the same way for travellers and for hotels.

use std::io::Read;

use super::repeats::RepeatFinder;
use super::selector::{RowSelector, SkippedRows};
use super::{KeptCell, Remarks};
use crate::limits::MAX_TABLE_BYTES;
use crate::memory::Headroom;
use crate::plan::table::columns::{self, ColumnOptions, Layout, ListRegionColumn, ReadLimits};
use crate::plan::table::filter::Filter;
use crate::plan::table::kinds::{self, KindColumn, KindCounter};
use crate::plan::table::open::OpenTable;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Row, Rows};
use crate::plan::table::{Column, Note, Options, Role, SomeRows, TableError, open};

/// An estimate of the memory that a copy of a cell takes beyond its text.
const OVERHEAD_BYTES_PER_CELL: usize = 64;

/// A list whose columns have their roles, and whose rows are all still to be read.
pub(super) struct OpenList<'a> {
    pub(super) rows: Rows<'a>,
    pub(super) layout: Layout,
}

/// A row of a list that stands for a traveller or a hotel.
pub(super) struct ListRow<'a> {
    pub(super) row: &'a Row,
    /// The row's position among the list's [data rows](super::selector), counted from 1.
    pub(super) position: u32,
    pub(super) kept_cells: Vec<KeptCell>,
}

/// Whether a row became a traveller or a hotel.
#[derive(PartialEq, Eq)]
pub(super) enum RowUse {
    Added,
    /// The row has a head count of 0, or no cost.
    Skipped,
}

/// Opens a list of this `kind`, and gives each of its columns a role.
///
/// # Errors
///
/// Fails if the input cannot be read, if `options` gives a role to a column that the list lacks, or
/// if the roles are unclear.
pub(super) fn open<'a>(
    input: impl Read + 'a,
    kind: TableKind,
    options: &Options,
) -> Result<OpenList<'a>, TableError> {
    let column_options = ColumnOptions {
        first_row_is_header: options.first_row_is_header,
        ..ColumnOptions::new(kind, &options.choices.columns)
    };
    let OpenTable { rows, detection } =
        open::open(Box::new(input), &options.choices.file, &column_options)?;
    for given_role in column_options.roles {
        detection.check_has_column(&given_role.column)?;
    }
    let layout: Layout = columns::assign_roles(detection, &column_options)?;
    Ok(OpenList { rows, layout })
}

/// Calls `add` with each row that stands for a traveller or a hotel, and returns the remarks on the
/// whole list.
///
/// # Errors
///
/// Stops at the first error from `add`, from reading the rows, or from the [`RowSelector`].
pub(super) fn visit(
    mut rows: Rows<'_>,
    layout: &Layout,
    options: &Options,
    add: &mut dyn FnMut(ListRow<'_>) -> Result<RowUse, TableError>,
) -> Result<Remarks, TableError> {
    let filter = Filter::new(layout, &options.choices.columns.filters, &mut rows)?;
    let mut selector = RowSelector::new(layout, filter);
    let mut remarks = RemarksBuilder::new(layout);
    let mut headroom = Headroom::default();

    let limits =
        ReadLimits { max_bytes: MAX_TABLE_BYTES, thread_limit: options.choices.thread_limit };
    let decoding = layout.read_rows(rows, limits, |row| {
        if !selector.selects(row)? {
            return Ok(());
        }
        headroom.spend(bytes_to_copy(row))?;
        let position = selector.data_row_count();
        let kept_cells = remarks.cells_to_keep(row);
        let row_use = add(ListRow { row, position, kept_cells })?;
        if row_use == RowUse::Added {
            remarks.add(row)?;
        }
        Ok(())
    })?;

    let mut notes: Vec<Note> = layout.notes(decoding);
    notes.extend(selector.filter_notes());
    let skipped: SkippedRows = selector.finish()?;
    Ok(remarks.finish(notes, skipped))
}

/// Returns about how much memory it takes to copy every cell of `row`.
fn bytes_to_copy(row: &Row) -> usize {
    row.cells().map(|cell| cell.len() + OVERHEAD_BYTES_PER_CELL).sum()
}

/// A builder of [`Remarks`], which is given each row that became a traveller or a hotel.
struct RemarksBuilder<'a> {
    layout: &'a Layout,
    /// The columns of states or countries, for [`Remarks::regions`].
    regions: Vec<ListRegionColumn>,
    /// The values in the unread columns that may sort the rows into kinds, as a status does.
    kinds: KindCounter,
    repeats: RepeatFinder,
    hidden_rows: SomeRows,
}

impl<'a> RemarksBuilder<'a> {
    fn new(layout: &'a Layout) -> Self {
        RemarksBuilder {
            layout,
            regions: layout.list_region_columns(),
            kinds: KindCounter::new(layout),
            repeats: RepeatFinder::default(),
            hidden_rows: SomeRows::default(),
        }
    }

    /// Copies the cells of `row` that a later warning may quote. Those are its regions and, for a
    /// hotel, the cells that may show its kind.
    fn cells_to_keep(&self, row: &Row) -> Vec<KeptCell> {
        let copy_cell = |column: usize| KeptCell { column, text: row.cell(column).into() };
        let region_columns = self.regions.iter().map(|region| region.column);
        let mut cells: Vec<KeptCell> = region_columns.map(copy_cell).collect();
        if self.layout.kind() == TableKind::Hotels {
            cells.extend(self.kinds.columns().map(copy_cell));
        }
        cells
    }

    fn add(&mut self, row: &Row) -> Result<(), TableError> {
        self.kinds.add(row);
        if row.is_hidden {
            self.hidden_rows.add(row.number);
        }
        self.repeats.add(row)
    }

    /// Returns the remarks, whose notes start with the given `notes`.
    fn finish(self, mut notes: Vec<Note>, skipped: SkippedRows) -> Remarks {
        self.repeats.add_note(&mut notes);
        skipped.with_errors.add_note(Note::ErrorRows, &mut notes);
        self.hidden_rows.add_note(Note::HiddenRows, &mut notes);
        // If a sheet had to be chosen, the note about it is the first.
        let sheet: Option<String> = match notes.first() {
            Some(Note::Sheet(name)) => Some(name.clone()),
            _ => None,
        };

        let kind_columns: Vec<KindColumn> = self.kinds.finish();
        let columns: Vec<Column> = kinds::columns_with_kinds(self.layout, &kind_columns);
        let unused = columns.iter().filter(|column| column.role == Role::Unknown);
        Remarks {
            sheet,
            unused: unused.cloned().collect(),
            comments: skipped.comments,
            columns,
            notes,
            has_header: self.layout.header().is_some(),
            possible_header: self.layout.possible_header().map(String::from),
            regions: self.regions,
            kind_columns,
            possible_head_counts: Vec::new(),
        }
    }
}
