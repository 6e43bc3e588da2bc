//! Reads a list of travellers, which gives each one's home, and perhaps their name, free flights
//! and head count.

use std::io::Read;

use super::head_counts::HeadCountFinder;
use super::rows::{self, ListRow, OpenList, RowUse};
use super::selector::required_place;
use super::whole_number::parse_whole_number;
use super::{KeptCell, Remarks};
use crate::limits::{MAX_FREE_FLIGHTS, MAX_HEAD_COUNT};
use crate::memory::Grow;
use crate::plan::table::cell::key;
use crate::plan::table::columns::Layout;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, Options, Role, SomeRows, TableError, message};

/// The headers of a column that could either count the people in each row or number the rows.
const AMBIGUOUS_NUMBER_HEADERS: [&str; 4] = ["number", "num", "no", "nr"];

/// One row of a list of travellers, which stands for one or more people with the same home.
///
/// The name and the home may hold control characters, so take care when printing them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Listed {
    /// The row's number, counted from 1 as a spreadsheet shows it.
    pub row: u64,
    /// The traveller's name, which is empty if the row gives none.
    pub name: String,
    /// The traveller's home, as the list writes it.
    pub home: String,
    /// The number of free flights that each person has, if the row says.
    pub free_flights: Option<u32>,
    /// The head count, which is the number of people that the row stands for. It is at least 1.
    pub count: u32,
    pub(crate) cells: Vec<KeptCell>,
}

/// A list of travellers that has been read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Travellers {
    /// The travellers, in the order of the list. There is at least one.
    pub rows: Vec<Listed>,
    /// The choices that were made in reading the list, and what was skipped.
    pub remarks: Remarks,
}

/// Reads a list of travellers.
///
/// Each row has a home, and may also have a name, a number of free flights and a head count. The
/// headers of those columns are `from`, `name`, `free` and `count`, or similar words. A list of
/// nothing but homes needs no header. A row with a head count of 0 is skipped, with a
/// [note](Note::NoPeople). Any filters in `options` are ignored.
///
/// # Errors
///
/// Fails if the columns' roles are unclear, if the list has no travellers, if a row has no home, or
/// if a number is not a whole number within the [limits](crate::limits).
pub fn read_travellers(input: impl Read, options: &Options) -> Result<Travellers, TableError> {
    Travellers::read(input, &options.clone().without_filters())
}

impl Travellers {
    /// Reads a list as [`read_travellers`] does, but also applies the filters in `options`.
    pub(crate) fn read(input: impl Read, options: &Options) -> Result<Self, TableError> {
        let OpenList { rows, layout } = rows::open(input, TableKind::Travellers, options)?;
        let mut collector = TravellerCollector::new(&layout);
        let mut remarks = rows::visit(rows, &layout, options, &mut |row| collector.add(row))?;

        if collector.travellers.is_empty() {
            return Err(TableError::table(&message::NO_TRAVELLERS, &[]));
        }
        collector.rows_without_people.add_note(Note::NoPeople, &mut remarks.notes);
        remarks.possible_head_counts = collector.possible_head_counts.finish();
        Ok(Travellers { rows: collector.travellers, remarks })
    }
}

/// A whole number that a row may give about its travellers.
struct Quantity {
    /// The role of the columns that hold the number.
    role: Role,
    /// The words for the number in an error message.
    description: &'static str,
    /// The lower limit that an error message states. It is not enforced, as a head count of 0 skips
    /// the row and is not an error.
    suggested_min: u32,
    max: u32,
}

const HEAD_COUNT: Quantity = Quantity {
    role: Role::HeadCount,
    description: "a head count",
    suggested_min: 1,
    max: MAX_HEAD_COUNT,
};

const FREE_FLIGHTS: Quantity = Quantity {
    role: Role::FreeFlights,
    description: "a number of free flights",
    suggested_min: 0,
    max: MAX_FREE_FLIGHTS,
};

/// A collector that turns the rows of a list into travellers.
struct TravellerCollector<'a> {
    layout: &'a Layout,
    /// The columns that have no role, but whose header suggests that they could be the head count.
    ambiguous_number_columns: Vec<usize>,
    travellers: Vec<Listed>,
    /// The rows that were skipped for having a head count of 0.
    rows_without_people: SomeRows,
    possible_head_counts: HeadCountFinder,
}

impl<'a> TravellerCollector<'a> {
    fn new(layout: &'a Layout) -> Self {
        TravellerCollector {
            layout,
            ambiguous_number_columns: ambiguous_number_columns(layout),
            travellers: Vec::new(),
            rows_without_people: SomeRows::default(),
            possible_head_counts: HeadCountFinder::new(layout),
        }
    }

    /// Adds the traveller in `list_row`, unless its head count is 0.
    fn add(&mut self, list_row: ListRow<'_>) -> Result<RowUse, TableError> {
        let ListRow { row, position, kept_cells } = list_row;
        self.check_serial_numbers(row, position)?;
        self.check_head_count_is_not_merged(row)?;

        // The head count is read first, because a row for nobody needs no home. If the head count
        // is unreadable, though, an error in the home or the free flights is reported before it.
        let head_count: Result<Option<u32>, TableError> = self.read_quantity(row, &HEAD_COUNT);
        if let Ok(Some(0)) = head_count {
            self.rows_without_people.add(row.number);
            return Ok(RowUse::Skipped);
        }
        let home: String = required_place(row, self.layout)?.into();
        let free_flights: Option<u32> = self.read_quantity(row, &FREE_FLIGHTS)?;
        let count: u32 = head_count?.unwrap_or(1);
        let name: String = self.read_name(row);
        self.possible_head_counts.add(row, position);

        let traveller =
            Listed { row: row.number, name, home, free_flights, count, cells: kept_cells };
        self.travellers.try_push(traveller)?;
        Ok(RowUse::Added)
    }

    /// Checks that each ambiguous column holds the row's `position`.
    ///
    /// A column called "number" is safe to ignore only if it runs 1, 2, 3 and so on. Otherwise it
    /// may count people, so the error asks the user whether it does.
    fn check_serial_numbers(&self, row: &Row, position: u32) -> Result<(), TableError> {
        for &column in &self.ambiguous_number_columns {
            if parse_whole_number(row.cell(column)) != Some(position) {
                return Err(self.layout.unclear_role(Role::HeadCount, column));
            }
        }
        Ok(())
    }

    /// Refuses a head count whose cell is merged with the cell above it.
    fn check_head_count_is_not_merged(&self, row: &Row) -> Result<(), TableError> {
        for merged in &row.merged_above {
            let column = merged.column;
            let first_row = merged.first_row;
            if self.filled_columns(row, Role::HeadCount).any(|filled| filled == column) {
                let message = format!(
                    "the head count in {}{first_row} is merged over several rows, so it could be \
                     for each or for all; give each row its own",
                    column_letters(column)
                );
                return Err(self.layout.cell_error(first_row, column, message));
            }
        }
        Ok(())
    }

    /// Returns the sum of the cells of `row` in all the columns of `quantity`, or `None` if they
    /// are all empty. Fails if a cell is not a whole number, or if the sum exceeds `quantity.max`.
    fn read_quantity(&self, row: &Row, quantity: &Quantity) -> Result<Option<u32>, TableError> {
        let mut sum: Option<u32> = None;
        for column in self.filled_columns(row, quantity.role) {
            let Some(number) = parse_whole_number(row.cell(column)) else {
                return Err(self.bad_quantity_error(row, column, quantity));
            };
            let new_sum = sum.unwrap_or(0).saturating_add(number);
            if new_sum > quantity.max {
                return Err(self.bad_quantity_error(row, column, quantity));
            }
            sum = Some(new_sum);
        }
        Ok(sum)
    }

    fn bad_quantity_error(&self, row: &Row, column: usize, quantity: &Quantity) -> TableError {
        let Quantity { description, suggested_min, max, .. } = quantity;
        let complaint = format!("is not {description} from {suggested_min} to {max}");
        self.layout.bad_cell(row, column, &complaint)
    }

    /// Returns the name in `row`. The cells of several columns, such as a first name and a surname,
    /// are joined with spaces.
    fn read_name(&self, row: &Row) -> String {
        let columns = self.filled_columns(row, Role::Name);
        let parts: Vec<&str> = columns.map(|column| row.cell(column)).collect();
        parts.join(" ")
    }

    /// Returns the columns with `role` in which `row` is not empty.
    fn filled_columns(&self, row: &Row, role: Role) -> impl Iterator<Item = usize> {
        self.layout.columns_found_for(role).filter(|&column| !row.cell(column).is_empty())
    }
}

/// Returns the columns that have no role and have one of the [`AMBIGUOUS_NUMBER_HEADERS`]. No
/// column is ambiguous in a list that already has a head count.
fn ambiguous_number_columns(layout: &Layout) -> Vec<usize> {
    if layout.first_with_role(Role::HeadCount).is_some() {
        return Vec::new();
    }
    let mut indices: Vec<usize> = Vec::new();
    for column in layout.columns() {
        let header: String = key(&column.header);
        if column.role == Role::Unknown && AMBIGUOUS_NUMBER_HEADERS.contains(&header.as_str()) {
            indices.push(column.index);
        }
    }
    indices
}

/// Returns a spreadsheet's name for `column`, which is `A` for 0, `Z` for 25 and `AA` for 26.
fn column_letters(column: usize) -> String {
    let last_letter = char::from(b'A' + (column % 26) as u8);
    if column < 26 {
        return last_letter.into();
    }
    let earlier_letters = column_letters(column / 26 - 1);
    format!("{earlier_letters}{last_letter}")
}
