//! Which rows of a list count.

use std::hash::BuildHasher;
use std::io::Read;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::{KeptCells, Remarks};
use crate::limits::{MAX_LIST_ROWS, MAX_TABLE_BYTES};
use crate::memory::{self, Grow, Headroom};
use crate::plan::table::cell::{folded, is_error, yes_or_no};
use crate::plan::table::columns::Layout;
use crate::plan::table::filter::Filter;
use crate::plan::table::kinds::KindCounter;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Row, Rows};
use crate::plan::table::{Note, Options, Role, SomeRows, TableError, Tally, open};

/// What marks a row that adds the others up.
const SUMS: [&str; 4] = ["total", "totals", "grand total", "sum"];

/// Opens a list, with those of the `options` that a list heeds.
pub(super) fn open<'a>(
    input: impl Read + 'a,
    kind: TableKind,
    options: &Options,
) -> Result<(Rows<'a>, Layout), TableError> {
    let Options { sheet, ignored, filters, roles, encoding, has_header, .. } = options.clone();
    let options = Options {
        kind,
        sheet,
        ignored,
        filters,
        roles,
        encoding,
        has_header,
        ..Options::default()
    };
    let (rows, mut layout) = open::open(Box::new(input), &options)?;
    for (name, _) in options.roles.iter().filter(|it| layout.named(&it.0).is_empty()) {
        layout.column(name)?;
    }
    layout.assign(&options).map(|_| (rows, layout))
}

/// What a list's own last step makes of a row. It gets the row's position among all that have
/// values, from 1, and says whether the row counts.
type Add<'a> = &'a mut dyn FnMut(&Row, u32, KeptCells) -> Result<bool, TableError>;

/// Shows `add` each row that the filters keep, of which there must be one.
pub(super) fn visit(
    (rows, layout): (Rows<'_>, &Layout),
    options: &Options,
    add: Add<'_>,
) -> Result<Remarks, TableError> {
    let (mut filter, mut kinds) = (Filter::new(layout, options)?, KindCounter::new(layout));
    let (regions, mut repeats) = (layout.list_regions(), Repeats::default());
    let (mut position, mut count, mut comments, mut headroom) =
        (0, 0, None::<Tally>, Headroom::default());
    let (mut errors, mut hidden) = (SomeRows::default(), SomeRows::default());
    // A row that has only its number is an empty line of a form, unless more rows follow.
    let mut only_numbered: Option<u64> = None;
    layout.visit(rows, (MAX_TABLE_BYTES, options.threads), |row| {
        if !has_values(row, layout, &mut comments) {
            return Ok(());
        }
        position += 1;
        if !filter.keeps(row)? {
            return Ok(());
        } else if layout.numbers_its_rows() && is_empty_from(1, row, layout) {
            only_numbered.get_or_insert(row.number);
            return Ok(());
        }
        only_numbered.map_or(Ok(()), |row| Err(no_place(row, layout)))?;
        layout.check_width(row)?;
        match (row.cell(layout.found[0].0).split('+').any(is_error), layout.kind) {
            (true, TableKind::Travellers) => {
                return Err(layout.complaint(row, layout.found[0].0, "is an error, not a place"));
            }
            (true, _) => {
                errors.add(row.number);
                return Ok(());
            }
            (false, _) => {}
        }
        row.check_formulas(|column| layout.found.iter().any(|it| it.0 == column))?;
        count += 1;
        if count > MAX_LIST_ROWS {
            return Err(TableError::Table(format!(
                "the list is over the limit of {MAX_LIST_ROWS} rows"
            )));
        }
        headroom.spend(row.cells().map(|cell| cell.len() + 64).sum())?;
        let of_kinds = kinds.columns().filter(|_| layout.kind == TableKind::Hotels);
        let kept =
            regions.iter().map(|it| it.0).chain(of_kinds).map(|it| (it, row.cell(it).into()));
        if add(row, position, kept.collect())? {
            kinds.add(row);
            if row.is_hidden {
                hidden.add(row.number);
            }
            repeats.add(row)?;
        }
        Ok(())
    })?;
    if position > 0 {
        filter.finish()?;
    }
    if count + errors.count as u32 == 0 {
        return Err(TableError::Table("the list has no rows below its header".into()));
    }
    let (mut notes, columns) = (layout.final_notes(), kinds.finish(layout));
    notes.extend((!repeats.found.is_empty()).then_some(Note::RepeatedRows(repeats.found)));
    notes.extend(
        errors.into_note(Note::ErrorRows).into_iter().chain(hidden.into_note(Note::HiddenRows)),
    );
    let sheet = if let Some(Note::Sheet(name)) = notes.first() { Some(name.clone()) } else { None };
    let unused = columns.iter().filter(|it| it.role == Role::Unknown).cloned().collect();
    let (has_header, possible_header) = (layout.header().is_some(), layout.possible_header.clone());
    Ok(Remarks { sheet, unused, comments, columns, notes, has_header, possible_header, regions })
}

/// The place in `row`, which it must have.
pub(super) fn place<'a>(row: &'a Row, layout: &Layout) -> Result<&'a str, TableError> {
    Some(row.cell(layout.found[0].0))
        .filter(|it| !it.is_empty())
        .ok_or_else(|| no_place(row.number, layout))
}

fn no_place(row: u64, layout: &Layout) -> TableError {
    layout.fault(row, layout.found[0].0, "the place is empty".into())
}

/// Whether `row` is no title, header, sum, comment or empty row. It counts the comments that look
/// like values.
fn has_values(row: &Row, layout: &Layout, comments: &mut Option<Tally>) -> bool {
    let place = row.cell(layout.found[0].0);
    let says_sum = |cell: &str| SUMS.contains(&&*folded(cell));
    let is_sum = says_sum(place) || (place.is_empty() && row.cells().any(says_sum));
    let is_header = !layout.is_in_body(row) || layout.header().is_some_and(|it| row.repeats(it));
    if is_header || is_sum || is_empty_from(0, row, layout) || row.cell(0).starts_with("```") {
        return false;
    }
    let first_read = layout.found.iter().map(|it| it.0).min().unwrap_or(0);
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
    let is_read = |column: usize| layout.found.iter().any(|it| it.0 == column);
    (first..row.width().min(layout.width())).all(|column| {
        let may_name =
            layout.kind == TableKind::Travellers && yes_or_no(row.cell(column)) != Some(false);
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
