//! Summarises a column's header and its first cells, for the rules that give the column a role.

mod cell_type;

use std::collections::HashSet;

pub(super) use cell_type::CellType;
use cell_type::{Cell, is_time_or_period};

use super::words::{FILLER, Vocabulary, Words};
use crate::plan::table::cell::{Amount, Moment, Value, has_digit, is_missing_or_error, key};
use crate::plan::table::pairs::End;
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, Refusal, Role};

/// The maximum number of a column's values that messages show as examples.
const MAX_SAMPLES: usize = 3;

/// The maximum number of different values in a column that sorts its rows into *kinds*, as a cabin
/// or a status does.
pub(crate) const MAX_KINDS: usize = 12;

/// The maximum number of columns that get a profile. Any further ones can be read only by number.
const MAX_PROFILED_COLUMNS: usize = 1000;

/// A summary of one column. It describes only the table's first rows.
pub(super) struct Profile {
    /// The column as the user sees it, with the role that it has so far.
    pub(super) column: Column,
    /// The words of the column's header.
    pub(super) words: Words,
    /// The type of most of the cells.
    pub(super) kind: CellType,
    /// Whether any cell has a currency, in its text or in a workbook's number format.
    pub(super) has_currency: bool,
    /// Whether the column holds amounts: either most cells are amounts, or some cells have a digit
    /// and all of those are. The latter admits a column that mostly says "sold out".
    pub(super) is_numeric: bool,
    /// The type that a column of numbers would have if they were read as dates or times, such as
    /// `Time` for `0705`. It is `None` unless every cell can be read that way.
    pub(super) numbers_as: Option<CellType>,
    /// Whether the table has a header, even if this column's cell in it is empty.
    pub(super) is_under_header: bool,
    /// Whether any cell of a workbook holds a date and a time, but displays only the time.
    pub(super) hides_dates: bool,
    /// The role that the user gave the column, or `Filter` if a filter tests it.
    pub(super) given: Option<Role>,
    /// Whether the column has at most [`MAX_KINDS`] different values, and one of them repeats. A
    /// gap counts as a value.
    pub(super) has_repeats: bool,
    /// Whether any cell is missing, or is a spreadsheet's error.
    pub(super) has_gaps: bool,
    /// The column's numbers, if they count up by one from each cell to the next.
    sequence: Option<Sequence>,
    /// The column's different values, in lower case.
    pub(super) values: HashSet<String>,
}

/// A run of whole numbers that count up by one.
#[derive(Clone, Copy)]
struct Sequence {
    first: u32,
    length: usize,
}

impl Profile {
    /// Returns the profiles of the first `width` columns of a table that starts with `header` and
    /// `body`. Rows that repeat the header are skipped.
    pub(super) fn of_columns(header: Option<&Row>, body: &[&Row], width: usize) -> Vec<Profile> {
        let mut body: Vec<&Row> = body.to_vec();
        if let Some(header) = header {
            body.retain(|row| !row.repeats(header));
        }
        let columns = 0..width.min(MAX_PROFILED_COLUMNS);
        columns.map(|index| Profile::new(index, header, &body)).collect()
    }

    fn new(index: usize, header_row: Option<&Row>, body: &[&Row]) -> Self {
        let header: &str = header_row.map_or("", |row| row.cell(index));
        let words = Words::of(header);

        let mut cells: Vec<Cell<'_>> = Vec::new();
        let mut values: HashSet<String> = HashSet::new();
        let mut samples: Vec<String> = Vec::new();
        for row in body {
            let text: &str = row.cell(index);
            if is_missing_or_error(text) {
                continue;
            }
            cells.push(Cell { text, value: row.value(index) });
            let is_new = values.insert(text.to_lowercase());
            if is_new && samples.len() < MAX_SAMPLES {
                samples.push(text.to_owned());
            }
        }

        let types: Vec<CellType> =
            cells.iter().map(|&cell| CellType::of_cell(cell, &words)).collect();
        let kind = CellType::of_column(&types);
        let has_gaps = cells.len() < body.len();
        let different_values = if has_gaps { values.len() + 1 } else { values.len() };
        Profile {
            column: Column {
                index,
                header: header.into(),
                samples,
                role: Role::Unknown,
                kinds: Vec::new(),
                obstacle: None,
            },
            words,
            kind,
            has_currency: cells.iter().any(|&cell| has_currency(cell)),
            is_numeric: kind == CellType::Amount || has_digits_only_in_amounts(&cells, &types),
            numbers_as: if kind == CellType::Amount { type_as_moments(&cells) } else { None },
            is_under_header: header_row.is_some(),
            hides_dates: cells.iter().any(|cell| matches!(cell.value, Value::DateShownAsTime(_))),
            given: None,
            has_repeats: different_values <= MAX_KINDS && different_values < body.len(),
            has_gaps,
            sequence: Sequence::of(&cells),
            values,
        }
    }

    /// Returns the column's position, counted from 0.
    pub(super) fn index(&self) -> usize {
        self.column.index
    }

    /// Returns whether the user gave the column its role. A filter gives no role.
    pub(super) fn is_given(&self) -> bool {
        self.given.is_some_and(|role| role != Role::Filter)
    }

    /// Returns the end of a flight that the column is about, by its given role or its header.
    pub(super) fn flight_end(&self) -> Option<End> {
        match self.given {
            Some(Role::Origin | Role::Departure) => Some(End::From),
            Some(Role::Destination | Role::Arrival) => Some(End::To),
            _ => self.words.flight_end(),
        }
    }

    /// Returns whether the column holds *moments*, which are dates, times or both.
    pub(super) fn is_moment(&self) -> bool {
        matches!(self.kind, CellType::Date | CellType::Time | CellType::DateAndTime)
    }

    /// Returns whether the column holds dates, or numbers that could be dates, such as 20270409.
    pub(super) fn has_dates(&self) -> bool {
        matches!(self.numbers_as.unwrap_or(self.kind), CellType::Date | CellType::DateAndTime)
    }

    /// Returns whether every word of the header is in `words` or is [`FILLER`]. For example,
    /// "number of stops" is only "stops".
    pub(super) fn is_only(&self, words: Vocabulary) -> bool {
        self.words.is_only(&[words, FILLER])
    }

    /// Returns whether the column could hold the part of the departure date that `words` name, as
    /// "departure month" could. A column of whole dates could not.
    pub(super) fn is_part_of_date(&self, words: Vocabulary) -> bool {
        self.words.is_only(&[words, FILLER, "dep depart* travel journey trip fl"])
            && !self.has_dates()
    }

    /// Returns whether any of the column's values, in lower case, passes `test`.
    pub(super) fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.values.iter().any(|value| test(value))
    }

    /// Returns whether more than half of the column's different values, in lower case, pass `test`.
    pub(super) fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        if self.values.is_empty() {
            return false;
        }
        // Testing stops as soon as too many values have failed.
        let max_failures = (self.values.len() - 1) / 2;
        let failures = self.values.iter().filter(|value| !test(value));
        failures.take(max_failures + 1).count() <= max_failures
    }

    /// Returns whether this is the first column, and it numbers the rows from 0 or 1.
    pub(super) fn is_counter(&self) -> bool {
        const MIN_ROWS: usize = 3;
        let Some(Sequence { first, length }) = self.sequence else { return false };
        self.index() == 0 && first <= 1 && length >= MIN_ROWS && !self.words.is_money()
    }

    /// Returns whether the column only numbers the rows, wherever it stands: it counts up by one
    /// from 0, from 1, or from 2 as a spreadsheet does below a header. Money never does.
    pub(super) fn numbers_rows(&self) -> bool {
        let Some(Sequence { first, length }) = self.sequence else { return false };
        let counts_from_start = (first <= 1 && length >= 2) || (first == 2 && length >= 4);
        counts_from_start && !self.words.is_money() && !self.has_currency
    }

    /// Returns whether most cells are dates, times or durations, in a form that no place has.
    pub(super) fn holds_times(&self) -> bool {
        self.is_moment() || self.mostly(is_time_or_period)
    }

    /// Returns whether the column seems to number or name the rows, rather than to price them.
    pub(super) fn is_like_id(&self) -> bool {
        /// A shorter run, such as 101, 102 and 103, could be fares.
        const MIN_ROWS: usize = 10;
        let counts_up = self.sequence.is_some_and(|sequence| sequence.length >= MIN_ROWS);
        self.words.is_id() || self.column.header == "#" || (counts_up && !self.words.is_money())
    }
}

impl Sequence {
    /// Returns the sequence that `cells` form, or `None` if they are anything else or are none.
    fn of(cells: &[Cell<'_>]) -> Option<Sequence> {
        let first: u32 = cells.first()?.text.parse().ok()?;
        let mut expected = first;
        for cell in cells {
            if cell.text.parse() != Ok(expected) {
                return None;
            }
            expected = expected.wrapping_add(1);
        }
        Some(Sequence { first, length: cells.len() })
    }
}

fn has_currency(cell: Cell<'_>) -> bool {
    Amount::has_currency(cell.text) || matches!(cell.value, Value::Number { currency: Some(_), .. })
}

/// Returns whether some of `cells` have a digit, and all of those are amounts by their `types`.
fn has_digits_only_in_amounts(cells: &[Cell<'_>], types: &[CellType]) -> bool {
    let mut has_amount = false;
    for (cell, &cell_type) in cells.iter().zip(types) {
        if has_digit(cell.text) {
            if cell_type != CellType::Amount {
                return false;
            }
            has_amount = true;
        }
    }
    has_amount
}

/// Returns the type that `cells` have as dates or times, or `None` if any cannot be read so.
fn type_as_moments(cells: &[Cell<'_>]) -> Option<CellType> {
    let mut types: Vec<CellType> = Vec::new();
    for cell in cells {
        let moment = Moment::read(cell.text, cell.value)?;
        types.push(CellType::of_moment(moment));
    }
    Some(CellType::of_column(&types))
}

/// Returns the first column that has `name` for its header, or else the one with that number,
/// counted from 1.
///
/// # Errors
///
/// Fails if there is no such column.
pub(crate) fn find_column(columns: &[Column], name: &str) -> Result<Column, Refusal> {
    let wanted: String = key(name);
    if !wanted.is_empty()
        && let Some(column) = columns.iter().find(|column| key(&column.header) == wanted)
    {
        return Ok(column.clone());
    }
    if let Ok(number) = name.trim().parse::<usize>()
        && (1..=columns.len()).contains(&number)
    {
        return Ok(columns[number - 1].clone());
    }
    Err(Refusal::NoSuchColumn { name: name.into(), columns: columns.into() })
}

/// Keeps those of `choices` that have the highest score.
pub(super) fn keep_best<T: Copy>(choices: &mut Vec<T>, score: impl Fn(T) -> usize) {
    let best: Option<usize> = choices.iter().map(|&choice| score(choice)).max();
    choices.retain(|&choice| Some(score(choice)) == best);
}
