//! What has been found out about a table's columns.

use super::head::Head;
use super::headers::{self, Found};
use super::matrix::Matrix;
use super::profile::{Profile, find_column};
use crate::plan::table::cell::{Amount, key};
use crate::plan::table::rows::{Delimiter, Row};
use crate::plan::table::{Column, Note, Refusal, Role, TableError};
use crate::text::quoted;

#[derive(Clone)]
pub(crate) enum Shape {
    /// A row for each fare. Columns are counted from 0, and at least one has fares.
    List {
        ends: [usize; 2],
        fares: Vec<usize>,
    },
    Matrix(Matrix),
}

pub(crate) struct Layout {
    pub(crate) delimiter: Delimiter,
    pub(crate) shape: Shape,
    pub(crate) is_sheet: bool,
    /// Whether even a whole fare is a comment if it starts with `#`.
    pub(crate) hides_fares: bool,
    /// Whether little speaks for this being a table of fares at all.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub(crate) is_guess: bool,
    pub(crate) notes: Vec<Note>,
    /// Why the columns that were given are not those that are read.
    pub(crate) unmet: Option<String>,
    has_header: bool,
    /// The header if there is one, and otherwise the first row of fares.
    first: Row,
    /// The number of the first row after any titles and header.
    body: u64,
    width: usize,
    /// Each column. A matrix has none.
    pub(super) profiles: Vec<Profile>,
}

impl Layout {
    pub(super) fn of_list(found: Found<'_>, hides_fares: bool) -> Result<Self, TableError> {
        let Found { head, ends, fares, first, has_header } = found;
        let mut all = [&ends[..], &fares].concat();
        all.sort_unstable();
        if all.windows(2).any(|pair| pair[0] == pair[1]) {
            let message = "the origin, destination and fare must be three different columns";
            return Err(TableError::Table(message.into()));
        }
        let mut layout =
            Layout::new(head, Shape::List { ends, fares }, first, has_header, hides_fares);
        layout.profiles = head.profiles(layout.header(), layout.body);
        layout.width = layout.width.max(all[all.len() - 1] + 1).max(if head.is_sheet {
            layout.profiles.len()
        } else {
            0
        });
        Ok(layout)
    }

    pub(super) fn of_matrix(head: &Head, matrix: Matrix, header: &Row) -> Self {
        let layout = Layout::new(head, Shape::Matrix(matrix), header, true, true);
        Layout { notes: vec![Note::Matrix(header.number)], body: matrix.last_header + 1, ..layout }
    }

    fn new(head: &Head, shape: Shape, first: &Row, has_header: bool, hides_fares: bool) -> Self {
        Layout {
            delimiter: head.delimiter,
            shape,
            is_sheet: head.is_sheet,
            hides_fares: hides_fares && head.has_comments(),
            is_guess: false,
            notes: Vec::new(),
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
        if let Shape::List { ends: [from, to], fares } = &self.shape {
            let columns =
                [*from, *to, fares[0]].map(|it| self.profiles.get(it).map(|it| it.column.clone()));
            if let [Some(from), Some(to), Some(fare)] = columns {
                self.notes.push(Note::Columns([from, to, fare]));
            }
        }
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.has_header.then_some(&self.first)
    }

    /// How many columns the header is short of, on the left.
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
    pub(crate) fn holds_fares(&self, row: &Row) -> bool {
        row.number >= self.body
    }

    /// Whether `row` is a header for the places and the fare, wherever it has them.
    pub(crate) fn is_like_header(&self, row: &Row) -> bool {
        let Shape::List { ends, fares } = &self.shape else { return false };
        let has = |&column: &usize| {
            let header = key(self.header_of(column));
            !header.is_empty() && row.cells().any(|cell| key(cell) == header)
        };
        ends.iter().chain(fares).all(has) || headers::is_usual_header(row)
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

    /// For each kind of region, such as a state, its columns for the origin and the destination.
    pub(crate) fn regions(&self) -> Vec<[usize; 2]> {
        let of_end =
            |end| self.profiles_with(Role::Region).filter(move |p| p.words.end() == Some(end));
        let pair = |from: &Profile| {
            Some([from.index(), of_end(1).find(|to| to.words.stem() == from.words.stem())?.index()])
        };
        of_end(0).filter_map(pair).take(2).collect()
    }

    /// Refuses a row of text with too many cells: a delimiter inside one would have shifted the
    /// others.
    #[inline(always)]
    pub(crate) fn check_width(&self, row: &Row, fare: usize) -> Result<(), TableError> {
        let width = self.width;
        let column = if row.cells().len() <= width || self.is_sheet {
            return Ok(());
        } else if row.width() > width {
            row.width() - 1
        } else if Amount::is_like(row.cell(fare + 1)) {
            // The extra cell is empty, but the fare seems to have been cut in two.
            fare + 1
        } else {
            return Ok(());
        };
        let message = format!(
            "found {} in a row of over {width} cells; a cell that holds the delimiter needs quotes",
            quoted(row.cell(column))
        );
        Err(self.fault(row.number, column, message))
    }

    /// An error in the cell at `row`, counted from 1, and `column`, counted from 0.
    pub(crate) fn fault(&self, row: u64, column: usize, message: String) -> TableError {
        TableError::in_cell(row, column, self.header_of(column), message)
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
