//! What has been found out about a table's columns.

use std::num::NonZero;
use std::sync::{Arc, OnceLock};

use super::first_rows::FirstRows;
use super::headers::{self, Header};
use super::matrix::Matrix;
use super::profile::{Profile, find_column};
use crate::format::text::quoted;
use crate::plan::table::cell::{Amount, key};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row, RowError, Rows, SavedCell, SplitOptions};
use crate::plan::table::{Column, Note, Refusal, Role, TableError};

#[derive(Clone)]
pub(crate) enum Shape {
    /// A row for each fare. Columns are counted from 0, and at least one has fares.
    Fares {
        ends: [usize; 2],
        fares: Vec<usize>,
    },
    Matrix(Matrix),
    /// A row for each traveller, or for each stay.
    List,
}

pub(crate) struct Layout {
    pub(crate) kind: TableKind,
    /// The columns that were found along with the header, each with its role.
    pub(crate) found: Vec<(usize, Role)>,
    pub(crate) delimiter: Delimiter,
    pub(crate) shape: Shape,
    pub(crate) is_sheet: bool,
    /// Whether a row that starts with `#` is a comment even if it has a valid fare.
    pub(crate) hides_fares: bool,
    /// Whether there is little evidence that this is a table of fares.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub(crate) is_guess: bool,
    pub(crate) notes: Vec<Note>,
    /// It is set once any of the text is taken for Windows-1252.
    pub(crate) is_legacy: Arc<OnceLock<()>>,
    /// In a list whose roles are given by number, the place in a row that may be its header.
    pub(crate) possible_header: Option<String>,
    /// If the columns that were given are not in this file, the error that says so.
    pub(crate) unmet: Option<String>,
    has_header: bool,
    /// The header if there is one, and otherwise the first row of values.
    first: Row,
    /// The number of the first row after any titles and header.
    body: u64,
    width: usize,
    /// Each column. A matrix has none.
    pub(super) profiles: Vec<Profile>,
}

impl Layout {
    pub(super) fn of_columns(header: Header<'_>, hides_fares: bool) -> Result<Self, TableError> {
        let Header { head, roles, first, has_header } = header;
        let all: Vec<usize> = roles.iter().map(|&(column, _)| column).collect();
        let shape = match (head.kind, &all[..]) {
            (TableKind::Fares, _) if (1..all.len()).any(|at| all[..at].contains(&all[at])) => {
                let message = "the origin, destination and fare must be three different columns";
                return Err(TableError::Table(message.into()));
            }
            (TableKind::Fares, &[from, to, ..]) => {
                Shape::Fares { ends: [from, to], fares: all[2..].into() }
            }
            _ => Shape::List,
        };
        let mut layout = Layout::new(head, shape, first, has_header, hides_fares);
        (layout.found, layout.profiles) = (roles, head.profiles(layout.header(), layout.body));
        if head.kind == TableKind::Travellers && !has_header && head.is_numbered() {
            let row = head.first_full_row().map(|at| &head.rows[at]);
            layout.possible_header = row.map(|row| row.cell(all[0]).into());
            layout.width = row.map_or(0, |row| row.cells().len()).max(layout.width);
        }
        let filled = if head.is_sheet { layout.profiles.len() } else { 0 };
        layout.width = all.iter().fold(layout.width.max(filled), |width, it| width.max(it + 1));
        Ok(layout)
    }

    pub(super) fn of_matrix(head: &FirstRows, matrix: Matrix, header: &Row) -> Self {
        let layout = Layout::new(head, Shape::Matrix(matrix), header, true, true);
        Layout { notes: vec![Note::Matrix(header.number)], body: matrix.last_header + 1, ..layout }
    }

    fn new(
        head: &FirstRows,
        shape: Shape,
        first: &Row,
        has_header: bool,
        hides_fares: bool,
    ) -> Self {
        Layout {
            kind: head.kind,
            found: Vec::new(),
            delimiter: head.delimiter,
            shape,
            is_sheet: head.is_sheet,
            hides_fares: hides_fares && head.has_comments(),
            is_guess: false,
            notes: Vec::new(),
            is_legacy: Arc::default(),
            possible_header: None,
            unmet: None,
            has_header,
            first: head.whole(first).clone(),
            body: first.number + u64::from(has_header),
            width: first.cells().len(),
            profiles: Vec::new(),
        }
    }

    /// Notes which columns were taken for the places and the fare.
    pub(super) fn note_columns(&mut self) {
        let columns = self.found.iter().take(3).filter_map(|&(it, _)| self.profiles.get(it));
        let columns: Vec<Column> = columns.map(|it| it.column.clone()).collect();
        self.notes.extend(columns.try_into().map(Note::Columns));
    }

    /// Shows `visit` each row that is not empty. Text of over `most_bytes` is refused.
    #[inline]
    pub(crate) fn visit(
        &self,
        rows: Rows<'_>,
        (most_bytes, threads): (u64, Option<NonZero<usize>>),
        visit: impl FnMut(&Row) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let how = SplitOptions { delimiter: self.delimiter, most_bytes, threads };
        rows.visit(how, visit).map_err(|error| match error {
            RowError::Unclosed { row, column } => {
                self.fault(row, column, "a quote is opened and never closed".into())
            }
            RowError::Other(error) => error,
        })
    }

    /// The columns that were [found](Self::found) for `role`.
    pub(crate) fn found_for(&self, role: Role) -> impl Iterator<Item = usize> + Clone {
        self.found.iter().filter(move |it| it.1 == role).map(|it| it.0)
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.has_header.then_some(&self.first)
    }

    /// How many cells the header lacks on the left.
    fn shift(&self) -> usize {
        if let Shape::Matrix(matrix) = self.shape { matrix.shift } else { 0 }
    }

    /// How many cells a row may have.
    pub(crate) fn width(&self) -> usize {
        self.width + self.shift()
    }

    /// The header above `column`, which may be empty.
    pub(crate) fn header_of(&self, column: usize) -> &str {
        self.header()
            .zip(column.checked_sub(self.shift()))
            .map_or("", |(header, column)| header.cell(column))
    }

    /// The columns that have `name` for their header, or else the one with that number.
    pub(crate) fn named(&self, name: &str) -> Vec<usize> {
        let headed = self.header().into_iter().flat_map(|header| header.columns_with(name));
        let by_header: Vec<usize> = headed.map(|column| column + self.shift()).collect();
        let all = 0..self.width().max(self.profiles.len());
        let by_number = all.filter(|it| name.trim().parse() == Ok(it + 1));
        if by_header.is_empty() { by_number.collect() } else { by_header }
    }

    /// Whether `row` comes after any titles and header.
    #[inline]
    pub(crate) fn is_in_body(&self, row: &Row) -> bool {
        row.number >= self.body
    }

    /// Whether `row` is a header for the places and the fare, wherever it has them.
    pub(crate) fn is_like_header(&self, row: &Row) -> bool {
        let has = |&(column, _): &(usize, Role)| {
            let header = key(self.header_of(column));
            !header.is_empty() && row.cells().any(|cell| key(cell) == header)
        };
        self.found.iter().all(has) || headers::is_usual_header(row)
    }

    /// Every column, unless the table is a matrix.
    pub(crate) fn columns(&self) -> Vec<Column> {
        self.profiles.iter().map(|profile| profile.column.clone()).collect()
    }

    pub(crate) fn column(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.columns(), name)
    }

    pub(super) fn profiles_with(&self, role: Role) -> impl Iterator<Item = &Profile> + Clone {
        self.profiles.iter().filter(move |profile| profile.column.role == role)
    }

    /// The columns that may name the places at which a row stops.
    pub(crate) fn waypoints(&self) -> impl Iterator<Item = usize> {
        let routes = self
            .profiles_with(Role::Unknown)
            .filter(|it| it.words.has("route routing itinerary path"));
        self.profiles_with(Role::Stops).chain(routes).map(Profile::index)
    }

    pub(crate) fn role(&self, column: usize) -> Role {
        self.profiles.get(column).map_or(Role::Unknown, |profile| profile.column.role)
    }

    /// The first column that has `role`.
    pub(crate) fn with_role(&self, role: Role) -> Option<&Column> {
        self.profiles_with(role).next().map(|profile| &profile.column)
    }

    /// For each kind of region, its columns for the origin and the destination, and whether they
    /// are countries.
    pub(crate) fn regions(&self) -> Vec<([usize; 2], bool)> {
        let of_end =
            |end| self.profiles_with(Role::Region).filter(move |p| p.words.end() == Some(end));
        let pair = |from: &Profile| {
            let to = of_end(1).find(|to| to.words.stem() == from.words.stem())?;
            Some(([from.index(), to.index()], from.words.region() == Some("country")))
        };
        of_end(0).filter_map(pair).take(2).collect()
    }

    /// A list's columns of states or countries. Each says whether it has countries, if its header does.
    pub(crate) fn list_regions(&self) -> Vec<(usize, Option<bool>)> {
        let is_open = |it: &Profile| matches!(it.column.role, Role::Unknown | Role::Filter);
        let all = self.profiles.iter().filter(|it| {
            it.column.role == Role::Region || (is_open(it) && it.words.region().is_some())
        });
        all.map(|it| (it.index(), it.words.region().map(|word| word == "country"))).collect()
    }

    /// Whether the first column only numbers the rows of a form that has other columns for names.
    pub(crate) fn numbers_its_rows(&self) -> bool {
        self.profiles.len() > 2 && self.profiles[0].is_counter() && self.role(0).is_unused()
    }

    /// What there is to say of any table, once all its rows are read.
    pub(crate) fn final_notes(&self) -> Vec<Note> {
        self.notes.iter().cloned().chain(self.is_legacy.get().map(|()| Note::Windows1252)).collect()
    }

    /// Refuses a row of text with too many cells: a delimiter inside one would have shifted the
    /// others.
    #[inline(always)]
    pub(crate) fn check_width(&self, row: &Row) -> Result<(), TableError> {
        if row.cells().len() <= self.width || self.is_sheet {
            Ok(())
        } else {
            self.check_wide_row(row)
        }
    }

    fn check_wide_row(&self, row: &Row) -> Result<(), TableError> {
        // Even if the extra cell is empty, the fare may have been cut in two.
        let after_fare = self.found_for(Role::Fare).next().map(|fare| fare + 1);
        let cut = after_fare.filter(|&it| Amount::is_like(row.cell(it)));
        let last = (row.width() > self.width).then(|| row.width() - 1);
        let Some(column) = last.or(cut) else { return Ok(()) };
        let (cell, width) = (quoted(row.cell(column)), self.width);
        let message = match self.kind.is_list() {
            true => format!("{cell} is past the last column; a cell that holds the separator"),
            false => format!(
                "found {cell} in a row of over {width} cells; a cell that holds the delimiter"
            ),
        };
        Err(self.fault(row.number, column, message + " needs quotes"))
    }

    /// An error in the cell at `row`, counted from 1, and `column`, counted from 0.
    pub(crate) fn fault(&self, row: u64, column: usize, message: String) -> TableError {
        let column = match self.header_of(column) {
            "" => format!("{}", column + 1),
            header => format!("{} ({})", column + 1, quoted(header)),
        };
        TableError::Cell { row, column, message }
    }

    /// An error that quotes a fare or a cost, and goes on with `complaint`.
    pub(crate) fn bad_amount(&self, amount: &SavedCell, complaint: &str) -> TableError {
        let noun = if self.kind.is_list() { "cost" } else { "fare" };
        self.fault(
            amount.row,
            amount.column,
            format!("the {noun} {} {complaint}", quoted(&amount.text)),
        )
    }

    /// An error that quotes the cell of `row` in `column`, and goes on with `complaint`.
    pub(crate) fn complaint(&self, row: &Row, column: usize, complaint: &str) -> TableError {
        self.fault(row.number, column, format!("{} {complaint}", quoted(row.cell(column))))
    }

    /// As [`Self::complaint`], for a column that the table can do without.
    pub(crate) fn unreadable(&self, row: &Row, column: usize, expected: &str) -> TableError {
        let (header, number) = (self.header_of(column), (column + 1).to_string());
        let is_word = header.starts_with(char::is_alphabetic)
            && header.chars().all(|it| it.is_alphanumeric() || it == '_');
        let name = if is_word && header.len() <= 40 && self.named(header) == [column] {
            header
        } else {
            &number
        };
        self.complaint(
            row,
            column,
            &format!("is not {expected}; correct it, or dismiss the column with --ignore {name}"),
        )
    }
}
