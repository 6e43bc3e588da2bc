//! What has been found out about a table's columns.

use super::head::Head;
use super::headers::Found;
use super::matrix::Matrix;
use super::profile::{Profile, find_column};
use super::roles::{self, Role};
use super::when::{Moments, Times};
use crate::plan::table::cell::Amount;
use crate::plan::table::rows::{Delimiter, Row};
use crate::plan::table::{Column, Note, Refusal, TableError};
use crate::text::quoted;

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    /// A row for each fare: the origin, destination and fare columns, from 0.
    List([usize; 3]),
    Matrix(Matrix),
}

pub(crate) struct Layout {
    pub(crate) delimiter: Delimiter,
    pub(crate) shape: Shape,
    /// Whether even a whole fare is a comment if it starts with `#`.
    pub(crate) hides_fares: bool,
    /// Whether little speaks for this being a table of fares at all.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub(crate) is_guess: bool,
    pub(crate) notes: Vec<Note>,
    pub(super) has_header: bool,
    /// The header if there is one, and otherwise the first row of fares.
    pub(super) first: Row,
    pub(super) width: usize,
    /// Each column, and its role. A matrix has none.
    pub(super) profiles: Vec<Profile>,
    pub(super) roles: Vec<Role>,
}

impl Layout {
    pub(super) fn of_list(found: &Found<'_>, hides_fares: bool) -> Result<Self, TableError> {
        let Found { head, columns: columns @ [from, to, fare], first, has_header } = *found;
        if from == to || from == fare || to == fare {
            let message = "the origin, destination and fare must be three different columns";
            return Err(TableError::Table(message.into()));
        }
        let mut layout = Layout::new(head, Shape::List(columns), first, has_header, hides_fares);
        layout.profiles = head.profiles(layout.header(), first.number + u64::from(has_header));
        layout.roles = roles::assign(&layout.profiles, columns);
        layout.width = layout.width.max(from.max(to).max(fare) + 1);
        if let Some(fare) = layout.profiles.get(fare) {
            layout.notes.extend(fare.is_id().then(|| Note::FareIsId(fare.column.clone())));
            let is_round_trip = fare.words.is_round_trip();
            layout.notes.extend(is_round_trip.then(|| Note::FareIsRoundTrip(fare.column.clone())));
        }
        Ok(layout)
    }

    pub(super) fn of_matrix(head: &Head, matrix: Matrix, header: &Row) -> Self {
        let layout = Layout::new(head, Shape::Matrix(matrix), header, true, true);
        Layout { notes: vec![Note::Matrix(header.number)], ..layout }
    }

    fn new(head: &Head, shape: Shape, first: &Row, has_header: bool, hides_fares: bool) -> Self {
        Layout {
            delimiter: head.delimiter,
            shape,
            hides_fares: hides_fares && head.has_comments(),
            is_guess: false,
            notes: Vec::new(),
            has_header,
            first: first.clone(),
            width: first.cells().len(),
            profiles: Vec::new(),
            roles: Vec::new(),
        }
    }

    pub(crate) fn header(&self) -> Option<&Row> {
        self.has_header.then_some(&self.first)
    }

    /// How many cells a row may have.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// Whether `row` comes after any titles and header.
    #[inline]
    pub(crate) fn holds_fares(&self, row: &Row) -> bool {
        row.number >= self.first.number + u64::from(self.has_header)
    }

    /// Every column, unless the table is a matrix.
    pub(crate) fn columns(&self) -> Vec<Column> {
        self.profiles.iter().map(|profile| profile.column.clone()).collect()
    }

    pub(crate) fn column(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.columns(), name)
    }

    /// The columns that have `role`.
    pub(crate) fn with_role(&self, role: Role) -> impl Iterator<Item = &Profile> {
        self.profiles.iter().filter(move |profile| self.roles[profile.index()] == role)
    }

    pub(crate) fn moments(&self) -> Moments<'_> {
        Moments { all: &self.profiles, moments: self.with_role(Role::Moment).collect() }
    }

    /// The columns that tell one flight from another: its date, times, carrier and number.
    pub(crate) fn details(&self, times: &Times) -> Vec<usize> {
        let named = [Role::Carrier, Role::FlightNumber].map(|role| self.with_role(role).next());
        let named = named.into_iter().flatten().map(Profile::index);
        times.iter().flatten().map(Column::index).chain(named).collect()
    }

    /// For each kind of region, such as a state, its columns for the origin and the destination.
    pub(crate) fn regions(&self) -> Vec<[usize; 2]> {
        let of_end = |end| self.with_role(Role::Region).filter(move |p| p.words.end() == Some(end));
        let pair = |from: &Profile| {
            Some([from.index(), of_end(1).find(|to| to.words.stem() == from.words.stem())?.index()])
        };
        of_end(0).filter_map(pair).take(2).collect()
    }

    /// Refuses a row with too many cells: a delimiter inside one would have shifted the others.
    #[inline(always)]
    pub(crate) fn check_width(&self, row: &Row, fare: usize) -> Result<(), TableError> {
        let width = self.width;
        let column = if row.cells().len() <= width {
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
        let shift = if let Shape::Matrix(matrix) = self.shape { matrix.shift } else { 0 };
        let header = self.header().zip(column.checked_sub(shift));
        let column = match header.map_or("", |(header, column)| header.cell(column)) {
            "" => format!("{}", column + 1),
            header => format!("{} ({})", column + 1, quoted(header)),
        };
        TableError::Cell { row, column, message }
    }
}
