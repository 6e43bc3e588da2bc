//! Which rows of a list count.

use std::hash::BuildHasher;
use std::io::Read;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::{KeptCells, Remarks};
use crate::limits::{MAX_LIST_ROWS, MAX_TABLE_BYTES};
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::cell::{folded, is_error, yes_or_no};
use crate::plan::table::columns::{self, ColumnOptions, Layout, ReadLimits};
use crate::plan::table::filter::Filter;
use crate::plan::table::kinds::KindCounter;
use crate::plan::table::open::OpenTable;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Row, Rows};
use crate::plan::table::{Note, Options, Role, SomeRows, TableError, Tally, message, open};

/// What marks a row that adds the others up.
const SUMS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// A list whose rows are all still to be read.
pub(super) struct OpenList<'a> {
    pub(super) rows: Rows<'a>,
    pub(super) layout: Layout,
}

/// Opens a list, with only those of the `options` that a list heeds.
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
    for given in column_options.roles {
        detection.check_has_column(&given.column)?;
    }
    let layout: Layout = columns::assign_roles(detection, &column_options)?;
    Ok(OpenList { rows, layout })
}

/// A row of a list that has values, and that the filters keep.
pub(super) struct ListRow<'a> {
    pub(super) row: &'a Row,
    /// The row's position among all the rows that have values, counted from 1.
    pub(super) position: u32,
    pub(super) kept_cells: KeptCells,
}

/// Whether a row became a traveller or a hotel.
#[derive(PartialEq, Eq)]
pub(super) enum RowUse {
    Added,
    LeftOut,
}

/// Shows `add` each row that the filters keep. Fails if there is no such row.
pub(super) fn visit(
    rows: Rows<'_>,
    layout: &Layout,
    options: &Options,
    add: &mut dyn FnMut(ListRow<'_>) -> Result<RowUse, TableError>,
) -> Result<Remarks, TableError> {
    let mut selector =
        RowSelector::new(layout, Filter::new(layout, &options.choices.columns.filters)?);
    let regions = layout.list_region_columns();
    let mut kinds = KindCounter::new(layout);
    let mut repeats = Repeats::default();
    let mut hidden = SomeRows::default();
    let mut headroom = Headroom::default();
    let limits =
        ReadLimits { max_bytes: MAX_TABLE_BYTES, thread_limit: options.choices.thread_limit };
    let decoding = layout.read_rows(rows, limits, |row| {
        if !selector.selects(row)? {
            return Ok(());
        }
        headroom.spend(row.cells().map(|cell| cell.len() + 64).sum())?;
        let keep = |column: usize| (column, String::from(row.cell(column)));
        let mut kept_cells: KeptCells = regions.iter().map(|&(column, _)| keep(column)).collect();
        if layout.kind() == TableKind::Hotels {
            kept_cells.extend(kinds.columns().map(keep));
        }
        if add(ListRow { row, position: selector.rows_with_values, kept_cells })? == RowUse::Added {
            kinds.add(row);
            if row.is_hidden {
                hidden.add(row.number);
            }
            repeats.add(row)?;
        }
        Ok(())
    })?;
    if selector.rows_with_values > 0 {
        selector.filter.finish()?;
    }
    if selector.selected_rows == 0 && selector.error_rows.count == 0 {
        return Err(TableError::table(&message::NO_ROWS_IN_LIST, &[]));
    }

    let mut notes: Vec<Note> = layout.notes(decoding);
    if !repeats.found.is_empty() {
        notes.push(Note::RepeatedRows(repeats.found));
    }
    selector.error_rows.add_note(Note::ErrorRows, &mut notes);
    hidden.add_note(Note::HiddenRows, &mut notes);
    let sheet = if let Some(Note::Sheet(name)) = notes.first() { Some(name.clone()) } else { None };
    let columns = kinds.finish(layout);
    Ok(Remarks {
        sheet,
        unused: columns.iter().filter(|column| column.role == Role::Unknown).cloned().collect(),
        comments: selector.comments,
        columns,
        notes,
        has_header: layout.header().is_some(),
        possible_header: layout.possible_header().map(String::from),
        regions,
    })
}

/// Decides which rows of a list stand for a traveller or a hotel.
struct RowSelector<'a> {
    layout: &'a Layout,
    filter: Filter,
    rows_with_values: u32,
    selected_rows: u32,
    comments: Option<Tally>,
    error_rows: SomeRows,
    /// The first row that has only its number. It is an empty line of a form, unless more rows
    /// follow.
    first_only_numbered: Option<u64>,
}

impl<'a> RowSelector<'a> {
    fn new(layout: &'a Layout, filter: Filter) -> Self {
        RowSelector {
            layout,
            filter,
            rows_with_values: 0,
            selected_rows: 0,
            comments: None,
            error_rows: SomeRows::default(),
            first_only_numbered: None,
        }
    }

    /// Returns whether `row` is to be read. It must be called for each row in order.
    fn selects(&mut self, row: &Row) -> Result<bool, TableError> {
        let layout = self.layout;
        if !has_values(row, layout, &mut self.comments) {
            return Ok(false);
        }
        self.rows_with_values += 1;
        if !self.filter.keeps(row)? {
            return Ok(false);
        }
        if layout.first_column_numbers_rows() && is_empty_from(1, row, layout) {
            self.first_only_numbered.get_or_insert(row.number);
            return Ok(false);
        }
        if let Some(empty_row) = self.first_only_numbered {
            return Err(no_place(empty_row, layout));
        }
        layout.check_width(row)?;
        if row.cell(layout.place_column()).split('+').any(is_error) {
            if layout.kind() == TableKind::Travellers {
                return Err(layout.bad_cell(
                    row,
                    layout.place_column(),
                    "is an error, not a place",
                ));
            }
            self.error_rows.add(row.number);
            return Ok(false);
        }
        row.check_formulas(|column| layout.found_columns().any(|found| found == column))?;
        self.selected_rows += 1;
        if self.selected_rows > MAX_LIST_ROWS {
            return Err(TableError::table(&message::LIST_TOO_LONG, &[&MAX_LIST_ROWS]));
        }
        Ok(true)
    }
}

/// The place in `row`, which it must have.
pub(super) fn place<'a>(row: &'a Row, layout: &Layout) -> Result<&'a str, TableError> {
    Some(row.cell(layout.place_column()))
        .filter(|it| !it.is_empty())
        .ok_or_else(|| no_place(row.number, layout))
}

fn no_place(row: u64, layout: &Layout) -> TableError {
    layout.cell_error(row, layout.place_column(), "the place is empty".into())
}

/// Whether `row` is no title, header, sum, comment or empty row. It counts the comments that look
/// like values.
fn has_values(row: &Row, layout: &Layout, comments: &mut Option<Tally>) -> bool {
    let place = row.cell(layout.place_column());
    let says_sum = |cell: &str| SUMS.contains(&&*folded(cell));
    let is_sum = says_sum(place) || (place.is_empty() && row.cells().any(says_sum));
    let is_header = !layout.is_in_body(row) || layout.header().is_some_and(|it| row.repeats(it));
    if is_header || is_sum || is_empty_from(0, row, layout) || row.cell(0).starts_with("```") {
        return false;
    }
    let first_read = layout.found_columns().min().unwrap_or(0);
    if row.is_like_comment()
        && row.cell(0).starts_with('#')
        && !place.is_empty()
        && row.width() > first_read.max(1)
    {
        Tally::add(comments, row.number);
    }
    !row.is_like_comment()
}

/// Whether `row` says nothing from the column `first` on. Any cell under the header may name a
/// traveller, but for the "no" or 0 that a form fills in by itself.
fn is_empty_from(first: usize, row: &Row, layout: &Layout) -> bool {
    let is_read = |column: usize| layout.found_columns().any(|found| found == column);
    (first..row.width().min(layout.width())).all(|column| {
        let may_name =
            layout.kind() == TableKind::Travellers && yes_or_no(row.cell(column)) != Some(false);
        row.cell(column).is_empty() || !(is_read(column) || may_name)
    })
}

/// Finds the rows that are the same in every cell as an earlier one.
#[derive(Default)]
struct Repeats {
    hasher: DefaultHashBuilder,
    /// The first row that has each hash.
    firsts: HashMap<u64, u64>,
    found: Vec<[u64; 2]>,
}

impl Repeats {
    fn add(&mut self, row: &Row) -> Result<(), TableError> {
        let cells: Vec<String> = row.cells().take(row.width()).map(str::to_lowercase).collect();
        self.firsts
            .try_reserve(1)
            .map_err(|_| memory::refused::<[u64; 2]>(2 * self.firsts.len()))?;
        let first = *self.firsts.entry(self.hasher.hash_one(cells)).or_insert(row.number);
        Ok(if first == row.number { Ok(()) } else { self.found.try_push([row.number, first]) }?)
    }
}
