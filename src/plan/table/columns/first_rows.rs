//! The first rows of a table, as one delimiter would split them.

use std::collections::HashSet;

use super::profile::Profile;
use super::words::Words;
use crate::plan::table::cell::{Amount, is_void};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row, Rows};
use crate::plan::table::{Options, Role, TableError};

/// The header must be among the first of this many rows that are not empty, and of these bytes.
pub(super) const HEAD_ROWS: usize = 50;
pub(super) const HEAD_BYTES: usize = 64 << 10;

/// Columns are judged by up to this many rows.
pub(crate) const SAMPLED_ROWS: usize = 250;

pub(super) struct FirstRows {
    pub(super) kind: TableKind,
    pub(super) delimiter: Delimiter,
    /// Without the cells of the columns that are out of the way.
    pub(super) rows: Vec<Row>,
    /// The same rows with those cells, if there are any.
    whole: Option<Vec<Row>>,
    pub(super) is_sheet: bool,
    /// The columns that the user gave roles, as far as these rows have them.
    pub(super) given: Vec<(usize, Role)>,
    /// If roles are given, the row in which an option names a header.
    pub(super) named_row: Option<u64>,
}

impl FirstRows {
    /// The columns that are ignored, or given a role that no header is known by, are left empty.
    pub(super) fn read(
        rows: &mut Rows<'_>,
        delimiter: Delimiter,
        options: &Options,
    ) -> Result<Self, TableError> {
        let (is_sheet, kind) = (rows.is_sheet(), options.kind);
        let rows = rows.peek(HEAD_BYTES, delimiter)?.0.take(SAMPLED_ROWS).collect();
        let mut head = FirstRows {
            kind,
            delimiter,
            rows,
            whole: None,
            is_sheet,
            given: Vec::new(),
            named_row: None,
        };
        // Columns that are given need no others out of their way.
        if options.columns.is_some() {
            return Ok(head);
        }
        let given = options
            .roles
            .iter()
            .flat_map(|(name, role)| head.find(name, 1).0.into_iter().map(|it| (it, *role)));
        head.given = given.collect();
        let names =
            options.roles.iter().map(|it| &it.0).chain(options.filters.iter().map(|it| &it.0));
        head.named_row = names
            .chain(&options.ignored)
            .take_while(|_| !options.roles.is_empty())
            .find_map(|it| head.find(it, 1).1);
        let others =
            head.given.iter().filter(|it| !kind.is_list() && !kind.needed().contains(&it.1));
        let ignored = options.ignored.iter().flat_map(|name| head.find(name, 2).0);
        let columns: Vec<usize> = ignored.chain(others.map(|it| it.0)).collect();
        if !columns.is_empty() {
            head.whole = Some(head.rows.clone());
            head.rows
                .iter_mut()
                .for_each(|row| columns.iter().for_each(|&column| row.blank(column)));
        }
        Ok(head)
    }

    /// The column with the number `name`, or else those with that header and their row, which has at
    /// least `least_cells`. A number past the last column can only be a header, such as a year.
    fn find(&self, name: &str, least_cells: usize) -> (Vec<usize>, Option<u64>) {
        let is_column =
            |number: &usize| self.top().iter().any(|row| (1..=row.cells().len()).contains(number));
        if let Some(number) = name.trim().parse().ok().filter(is_column) {
            return (vec![number - 1], None);
        }
        let rows = self.top().iter().filter(|row| filled(row) >= least_cells);
        let mut named = rows.map(|row| (row.columns_with(name), Some(row.number)));
        named.find(|it| !it.0.is_empty()).unwrap_or_default()
    }

    /// The columns that the user gave `role`.
    pub(super) fn given_for(&self, role: Role) -> Vec<usize> {
        self.given.iter().filter(|it| it.1 == role).map(|it| it.0).collect()
    }

    /// Whether the user gave `column` a role.
    pub(super) fn is_given(&self, column: usize) -> bool {
        self.given.iter().any(|it| it.0 == column)
    }

    /// Whether the user gave all the roles that are needed, and named no header.
    pub(super) fn is_numbered(&self) -> bool {
        self.named_row.is_none()
            && self.kind.needed().iter().all(|&it| !self.given_for(it).is_empty())
    }

    /// The index of the first row that is no title: it has more than one cell, if any does.
    pub(super) fn first_full_row(&self) -> Option<usize> {
        let least = if self.splits_most() || self.given.iter().any(|it| it.0 > 0) { 2 } else { 1 };
        let is_full = |row: &Row, least: usize| filled(row) >= least && !row.is_like_comment();
        [least, 1]
            .into_iter()
            .find_map(|least| self.top().iter().position(|row| is_full(row, least)))
    }

    /// Whether its delimiter is a character that splits most rows.
    pub(super) fn splits_most(&self) -> bool {
        let split = self.rows.iter().filter(|row| row.cells().len() > 1).count();
        !self.is_spaced() && 2 * split > self.rows.len()
    }

    /// One of its rows, with all of its cells.
    pub(super) fn whole<'a>(&'a self, row: &'a Row) -> &'a Row {
        self.whole.iter().flatten().find(|whole| whole.number == row.number).unwrap_or(row)
    }

    /// Whether its delimiter is one that a spreadsheet saves with.
    pub(super) fn is_usual(&self) -> bool {
        matches!(self.delimiter, Delimiter::Byte(b'\t' | b';' | b','))
    }

    pub(super) fn is_spaced(&self) -> bool {
        matches!(self.delimiter, Delimiter::Spaces(_))
    }

    /// The rows that could be the header.
    pub(super) fn top(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(HEAD_ROWS)]
    }

    /// Whether rows that start with `#` are comments. If most do, that is how the table writes ids.
    pub(super) fn has_comments(&self) -> bool {
        let fares = |is_comment: bool| {
            self.rows
                .iter()
                .filter(move |row| row.is_like_comment() == is_comment && has_amount(row))
        };
        let comments = fares(true).count();
        fares(false).take(comments).count() == comments
    }

    /// The rows that are no comments.
    pub(super) fn content(&self) -> impl Iterator<Item = &Row> + Clone {
        let has_comments = self.has_comments();
        self.rows.iter().filter(move |row| !(has_comments && row.is_like_comment()))
    }

    /// How well the delimiter fits: more is better.
    pub(super) fn fit(&self) -> impl Ord + use<> {
        let fares = self.content().filter(|row| has_amount(row));
        let widths: Vec<usize> =
            fares.map(|row| row.cells().len()).filter(|&width| width >= 3).collect();
        let alike = |width: &usize| widths.iter().filter(|other| *other == width).count();
        // Spaces split any title, so without fares they are no evidence.
        let split = self.rows.iter().filter(|row| !self.is_spaced() && row.width() >= 2).count();
        let is_table = 2 * split > self.rows.len();
        (is_table, widths.len(), widths.iter().map(alike).max(), split)
    }

    /// The header if there is one, and the rows after it or after any titles.
    pub(super) fn parts(&self) -> (Option<&Row>, Vec<&Row>) {
        let rows: Vec<&Row> = self.content().collect();
        let widest = rows.iter().filter(|row| has_amount(row)).map(|row| filled(row)).max();
        let is_wide = |row: &Row| {
            2 * filled(row) > widest.unwrap_or(0) && filled(row) >= widest.unwrap_or(2).min(3)
        };
        let is_fare = |row: &&Row| has_amount(row) && is_wide(row) && !names_both_ends(row);
        let Some(mut first) = rows.iter().position(is_fare) else {
            let header = rows.iter().position(|row| is_wide(row)).unwrap_or(0);
            return (rows.get(header).copied(), rows.get(header + 1..).unwrap_or_default().into());
        };
        // Rows without a fare may come before the first that has one.
        let values: HashSet<&str> = rows[first..].iter().flat_map(|row| row.cells()).collect();
        let is_data = |row: &Row| {
            let known = row.cells().filter(|cell| !cell.is_empty());
            !names_both_ends(row)
                && known.clone().count() >= 2
                && known.into_iter().any(|cell| values.contains(cell) || is_void(cell))
        };
        while first > 0 && is_data(rows[first - 1]) {
            first -= 1;
        }
        let before = self.rows.iter().take_while(|row| row.number < rows[first].number);
        // A header may be written as a comment, but so may anything.
        let is_header = |row: &&Row| match row.is_like_comment() {
            true => names_both_ends(row) && row.width() == rows[first].width(),
            false => {
                is_wide(row)
                    && (row.cells().len() == rows[first].cells().len()
                        || names_both_ends(row)
                        || !self.is_spaced())
            }
        };
        (before.filter(is_header).last(), rows[first..].into())
    }

    /// All the columns of the rows from `first` on, under `header`.
    pub(super) fn profiles(&self, header: Option<&Row>, first: u64) -> Vec<Profile> {
        let body = self.content().filter(|row| row.number >= first).map(|row| self.whole(row));
        self.profiles_of(header, &body.collect::<Vec<&Row>>())
    }

    pub(super) fn profiles_of(&self, header: Option<&Row>, body: &[&Row]) -> Vec<Profile> {
        let widest =
            |rows: &mut dyn Iterator<Item = &&Row>| rows.map(|row| row.width()).max().unwrap_or(0);
        let mut width = widest(&mut header.iter().chain(body));
        if let Some(header) = header.filter(|_| self.is_sheet) {
            // Past its header, a column that is mostly empty is a note beside the table.
            let is_full = |column: &usize| {
                2 * body.iter().filter(|row| !row.cell(*column).is_empty()).count() > body.len()
            };
            width = (header.width()..width).rfind(is_full).map_or(header.width(), |last| last + 1);
        }
        Profile::all(header, body, width)
    }
}

pub(super) fn filled(row: &Row) -> usize {
    row.cells().filter(|cell| !cell.is_empty()).count()
}

fn has_amount(row: &Row) -> bool {
    row.cells().any(Amount::is_like)
}

/// Whether two of its cells are plainly the headers of an origin and a destination.
fn names_both_ends(row: &Row) -> bool {
    let starts = |cell: &str, words: &[&str]| {
        let lower = cell.trim_start_matches(['#', ' ']).to_lowercase();
        words.iter().any(|word| lower.starts_with(word)) && Words::of(cell).end().is_some()
    };
    row.cells().any(|cell| starts(cell, &["from", "orig", "source", "src", "depart"]))
        && row.cells().any(|cell| {
            starts(cell, &["to", "destinat", "dest_", "dst", "arriv", "target"])
                || cell.eq_ignore_ascii_case("dest")
        })
}
