//! The first rows of a table, as one delimiter would split them.

use std::collections::HashSet;

use super::options::ColumnOptions;
use super::profile::Profile;
use super::words::Words;
use crate::plan::table::cell::{Amount, is_missing_or_error};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row, Rows};
use crate::plan::table::{Role, TableError};

/// The header must be among the first of this many rows that are not empty, and of these bytes.
pub(super) const HEAD_ROWS: usize = 50;
pub(super) const HEAD_BYTES: usize = 64 << 10;

/// Columns are judged by up to this many rows.
pub(crate) const SAMPLED_ROWS: usize = 250;

/// A column, counted from 0, and the role that it was found or given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ColumnRole {
    pub(super) column: usize,
    pub(super) role: Role,
}

/// The columns that an option's name stands for.
#[derive(Default)]
struct NamedColumns {
    columns: Vec<usize>,
    /// The row that has the name, unless the name is a column's number.
    header_row: Option<u64>,
}

pub(super) struct FirstRows {
    pub(super) kind: TableKind,
    pub(super) delimiter: Delimiter,
    /// Without the cells of the columns that are out of the way.
    pub(super) rows: Vec<Row>,
    /// The same rows with those cells, if there are any.
    whole: Option<Vec<Row>>,
    pub(super) is_sheet: bool,
    /// The columns that the user gave roles, as far as these rows have them.
    pub(super) given: Vec<ColumnRole>,
    /// If roles are given, the row in which an option names a header.
    pub(super) named_row: Option<u64>,
}

impl FirstRows {
    /// The columns that are ignored, or given a role that no header is known by, are left empty.
    pub(super) fn read(
        rows: &mut Rows<'_>,
        delimiter: Delimiter,
        options: &ColumnOptions<'_>,
    ) -> Result<Self, TableError> {
        let is_sheet = rows.is_sheet();
        let kind = options.kind;
        let rows = rows.peek(HEAD_BYTES, delimiter)?.rows.take(SAMPLED_ROWS).collect();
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
        if options.given_columns.is_some() {
            return Ok(head);
        }
        for given in options.roles {
            for column in head.find(&given.column, 1).columns {
                head.given.push(ColumnRole { column, role: given.role });
            }
        }
        if !options.roles.is_empty() {
            let with_roles = options.roles.iter().map(|given| &given.column);
            let filtered = options.filters.iter().map(|filter| &filter.column);
            let mut names = with_roles.chain(filtered).chain(options.ignored);
            head.named_row = names.find_map(|name| head.find(name, 1).header_row);
        }

        let mut blanked: Vec<usize> =
            options.ignored.iter().flat_map(|name| head.find(name, 2).columns).collect();
        if !kind.is_list() {
            let unneeded = head.given.iter().filter(|given| !kind.needed().contains(&given.role));
            blanked.extend(unneeded.map(|given| given.column));
        }
        if !blanked.is_empty() {
            head.whole = Some(head.rows.clone());
            for row in &mut head.rows {
                for &column in &blanked {
                    row.blank(column);
                }
            }
        }
        Ok(head)
    }

    /// Returns the column with the number `name`, or else the columns with that header in a row of
    /// at least `min_cells`. A number past the last column can only be a header, such as a year.
    fn find(&self, name: &str, min_cells: usize) -> NamedColumns {
        if let Ok(number) = name.trim().parse::<usize>()
            && self.top().iter().any(|row| (1..=row.cells().len()).contains(&number))
        {
            return NamedColumns { columns: vec![number - 1], header_row: None };
        }
        for row in self.top().iter().filter(|row| filled(row) >= min_cells) {
            let columns: Vec<usize> = row.columns_with(name);
            if !columns.is_empty() {
                return NamedColumns { columns, header_row: Some(row.number) };
            }
        }
        NamedColumns::default()
    }

    /// Returns the columns that the user gave `role`.
    pub(super) fn given_for(&self, role: Role) -> Vec<usize> {
        self.given.iter().filter(|given| given.role == role).map(|given| given.column).collect()
    }

    /// Returns whether the user gave `column` a role.
    pub(super) fn is_given(&self, column: usize) -> bool {
        self.given.iter().any(|given| given.column == column)
    }

    /// Whether the user gave all the roles that are needed, and named no header.
    pub(super) fn is_numbered(&self) -> bool {
        self.named_row.is_none()
            && self.kind.needed().iter().all(|&it| !self.given_for(it).is_empty())
    }

    /// The index of the first row that is no title: it has more than one cell, if any does.
    pub(super) fn first_full_row(&self) -> Option<usize> {
        let least = if self.splits_most() || self.given.iter().any(|given| given.column > 0) {
            2
        } else {
            1
        };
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
                && known.into_iter().any(|cell| values.contains(cell) || is_missing_or_error(cell))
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
    row.cells().any(Amount::looks_like_amount)
}

/// Whether two of its cells are plainly the headers of an origin and a destination.
fn names_both_ends(row: &Row) -> bool {
    let starts = |cell: &str, words: &[&str]| {
        let lower = cell.trim_start_matches(['#', ' ']).to_lowercase();
        words.iter().any(|word| lower.starts_with(word)) && Words::of(cell).flight_end().is_some()
    };
    row.cells().any(|cell| starts(cell, &["from", "orig", "source", "src", "depart"]))
        && row.cells().any(|cell| {
            starts(cell, &["to", "destinat", "dest_", "dst", "arriv", "target"])
                || cell.eq_ignore_ascii_case("dest")
        })
}
