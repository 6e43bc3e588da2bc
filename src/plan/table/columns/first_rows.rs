//! Holds the first rows of a table, as one delimiter would split them.

use super::options::ColumnOptions;
use super::profile::Profile;
use crate::plan::table::cell::Amount;
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row, Rows};
use crate::plan::table::{Role, TableError};

/// The number of rows, not counting empty ones, among which the header must be.
const HEADER_SEARCH_ROWS: usize = 50;

/// The maximum number of rows by which columns are judged.
pub(crate) const SAMPLED_ROWS: usize = 250;

/// The number of bytes at the start of a table from which the sampled rows are taken.
pub(super) const SAMPLED_BYTES: usize = 64 << 10;

/// The number of columns that a table of fares needs: the origin, the destination and the fare.
pub(super) const NEEDED_FARE_COLUMNS: usize = 3;

/// A column, counted from 0, and the role that it was found or given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ColumnRole {
    pub(super) column: usize,
    pub(super) role: Role,
}

/// The columns that a name in an option stands for, such as `Tarif` in `--role Tarif=fare`.
#[derive(Default)]
struct NamedColumns {
    columns: Vec<usize>,
    /// The number of the row that has the name, unless the name is a column's number.
    header_row: Option<u64>,
}

/// How well a delimiter fits a table of fares. A greater value is better, and earlier fields count
/// most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct DelimiterFit {
    splits_most_rows: bool,
    /// The number of rows that could be fares, because they have an amount and enough cells.
    fare_rows: usize,
    /// The size of the largest group of fare rows that have the same number of cells.
    equally_wide_fare_rows: usize,
    /// The number of rows that the delimiter splits.
    split_rows: usize,
}

/// The first rows of a table as one delimiter splits them, which is called a *split* for short.
pub(super) struct FirstRows {
    pub(super) kind: TableKind,
    pub(super) delimiter: Delimiter,
    /// The rows that are not empty, with the [excluded columns](Self::excluded_columns) blanked.
    pub(super) rows: Vec<Row>,
    /// The rows as they were before any column was blanked, or `None` if no column was.
    original_rows: Option<Vec<Row>>,
    /// Whether the rows come from a workbook, in which case the delimiter means nothing.
    pub(super) is_sheet: bool,
    /// The columns that the user gave roles, as far as these rows have them.
    pub(super) given: Vec<ColumnRole>,
    /// The number of the row that has a header which an option names. It is looked for only if the
    /// user gave roles.
    pub(super) named_header_row: Option<u64>,
}

impl FirstRows {
    /// Splits the first of `rows` by `delimiter`, and finds the columns that `options` name. No row
    /// is consumed.
    ///
    /// # Errors
    ///
    /// Fails if the rows cannot be read.
    pub(super) fn read(
        rows: &mut Rows<'_>,
        delimiter: Delimiter,
        options: &ColumnOptions<'_>,
    ) -> Result<Self, TableError> {
        let is_sheet = rows.is_sheet();
        let preview = rows.peek(SAMPLED_BYTES, delimiter)?;
        let mut split = FirstRows {
            kind: options.kind,
            delimiter,
            rows: preview.rows.take(SAMPLED_ROWS).collect(),
            original_rows: None,
            is_sheet,
            given: Vec::new(),
            named_header_row: None,
        };
        // `--columns` names all the needed columns, so no other column can be mistaken for one.
        if options.given_columns.is_some() {
            return Ok(split);
        }

        split.find_given_roles(options);
        let excluded: Vec<usize> = split.excluded_columns(options);
        split.blank_columns(&excluded);
        Ok(split)
    }

    /// Records the columns that the user gave roles, and the row in which an option names a header.
    fn find_given_roles(&mut self, options: &ColumnOptions<'_>) {
        if options.roles.is_empty() {
            return;
        }
        for given in options.roles {
            for column in self.find_named(&given.column, 1).columns {
                self.given.push(ColumnRole { column, role: given.role });
            }
        }

        let with_roles = options.roles.iter().map(|given| &given.column);
        let filtered = options.filters.iter().map(|filter| &filter.column);
        let mut names = with_roles.chain(filtered).chain(options.ignored);
        self.named_header_row = names.find_map(|name| self.find_named(name, 1).header_row);
    }

    /// Returns the columns that must not be mistaken for needed ones.
    ///
    /// These are the ignored columns, and in a table of fares those that were given another role.
    /// For example, `--ignore price` settles which column is the fare in `from,to,price,cost`.
    fn excluded_columns(&self, options: &ColumnOptions<'_>) -> Vec<usize> {
        let mut excluded: Vec<usize> = Vec::new();
        for name in options.ignored {
            excluded.extend(self.find_named(name, 2).columns);
        }
        if !self.kind.is_list() {
            for given in &self.given {
                if !self.kind.needed().contains(&given.role) {
                    excluded.push(given.column);
                }
            }
        }
        excluded
    }

    /// Empties the cells of `columns` in every row, and keeps a copy of the original rows.
    fn blank_columns(&mut self, columns: &[usize]) {
        if columns.is_empty() {
            return;
        }
        self.original_rows = Some(self.rows.clone());
        for row in &mut self.rows {
            for &column in columns {
                row.blank(column);
            }
        }
    }

    /// Returns the column with the number `name`, or else the columns with that header in a row
    /// that has at least `min_filled_cells`.
    ///
    /// A number past the last column can only be a header, such as a year.
    fn find_named(&self, name: &str, min_filled_cells: usize) -> NamedColumns {
        let rows: &[Row] = self.header_candidates();
        if let Ok(number) = name.trim().parse::<usize>()
            && rows.iter().any(|row| (1..=row.cells().len()).contains(&number))
        {
            return NamedColumns { columns: vec![number - 1], header_row: None };
        }
        for row in rows.iter().filter(|row| filled_cells(row) >= min_filled_cells) {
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

    /// Returns whether `column` is empty in every row, as an ignored column is.
    pub(super) fn is_blanked(&self, column: usize) -> bool {
        self.rows.iter().all(|row| row.cell(column).is_empty())
    }

    /// Returns whether the user gave all the needed roles and named no header, as with
    /// `--role 2=from` for a list of travellers.
    pub(super) fn has_roles_by_number(&self) -> bool {
        self.named_header_row.is_none()
            && self.kind.needed().iter().all(|&role| !self.given_for(role).is_empty())
    }

    /// Returns the index of the first row that is neither a comment nor a title.
    ///
    /// A title is a row with a single filled cell, in a table that has several columns.
    pub(super) fn first_row_after_titles(&self) -> Option<usize> {
        let first_row_with = |min_filled_cells: usize| {
            let mut rows = self.header_candidates().iter();
            rows.position(|row| filled_cells(row) >= min_filled_cells && !row.is_like_comment())
        };
        let has_several_columns =
            self.splits_most_rows() || self.given.iter().any(|given| given.column > 0);
        if has_several_columns && let Some(index) = first_row_with(2) {
            return Some(index);
        }
        first_row_with(1)
    }

    /// Returns whether the delimiter splits most rows. Spaces never count, as they split any text.
    pub(super) fn splits_most_rows(&self) -> bool {
        let split_rows = self.rows.iter().filter(|row| row.cells().len() > 1).count();
        !self.uses_spaces() && 2 * split_rows > self.rows.len()
    }

    /// Returns `row`, which is one of these rows, as it was before any column was blanked.
    pub(super) fn original<'a>(&'a self, row: &'a Row) -> &'a Row {
        let Some(original_rows) = &self.original_rows else { return row };
        original_rows.iter().find(|original| original.number == row.number).unwrap_or(row)
    }

    /// Returns whether the whole table has nothing but comments and empty cells.
    pub(super) fn is_empty(&self) -> bool {
        let says_nothing = |row: &Row| row.is_like_comment() || filled_cells(row) == 0;
        let rows: &[Row] = self.original_rows.as_ref().unwrap_or(&self.rows);
        rows.len() < SAMPLED_ROWS && rows.iter().all(says_nothing)
    }

    /// Returns whether the delimiter is one that spreadsheets save with.
    pub(super) fn uses_usual_delimiter(&self) -> bool {
        matches!(self.delimiter, Delimiter::Byte(b'\t' | b';' | b','))
    }

    pub(super) fn uses_pipes(&self) -> bool {
        self.delimiter == Delimiter::Byte(b'|')
    }

    pub(super) fn uses_spaces(&self) -> bool {
        matches!(self.delimiter, Delimiter::Spaces(_))
    }

    /// Returns the rows that are near enough to the top to be the header.
    pub(super) fn header_candidates(&self) -> &[Row] {
        &self.rows[..self.rows.len().min(HEADER_SEARCH_ROWS)]
    }

    /// Returns whether rows that start with `#` are comments.
    ///
    /// They are not comments if most rows with an amount start with `#`, because the table then
    /// writes its ids that way, as in `#17,SEA,BOS,120`.
    pub(super) fn has_comments(&self) -> bool {
        let commented = self.rows.iter().filter(|row| row.is_like_comment() && has_amount(row));
        let commented_count = commented.count();
        let plain = self.rows.iter().filter(|row| !row.is_like_comment() && has_amount(row));
        // Counting stops as soon as there are enough plain rows.
        plain.take(commented_count).count() == commented_count
    }

    /// Returns the rows that are not comments.
    pub(super) fn without_comments(&self) -> impl Iterator<Item = &Row> + Clone {
        let has_comments = self.has_comments();
        self.rows.iter().filter(move |row| !(has_comments && row.is_like_comment()))
    }

    /// Returns how well the delimiter fits these rows, as a table of fares.
    pub(super) fn delimiter_fit(&self) -> DelimiterFit {
        let mut fare_widths: Vec<usize> = Vec::new();
        for row in self.without_comments() {
            let width = row.cells().len();
            if has_amount(row) && width >= NEEDED_FARE_COLUMNS {
                fare_widths.push(width);
            }
        }
        fare_widths.sort_unstable();
        let equal_widths = fare_widths.chunk_by(|one, other| one == other);

        // Even a title has spaces, so only rows of fares are evidence that spaces are the
        // delimiter.
        let split_rows = if self.uses_spaces() {
            0
        } else {
            self.rows.iter().filter(|row| row.width() >= 2).count()
        };
        DelimiterFit {
            splits_most_rows: 2 * split_rows > self.rows.len(),
            fare_rows: fare_widths.len(),
            equally_wide_fare_rows: equal_widths.map(<[usize]>::len).max().unwrap_or(0),
            split_rows,
        }
    }

    /// Returns a profile of every column, excluded ones too, from `header` and from the rows whose
    /// number is at least `first_body_row`.
    pub(super) fn profiles(&self, header: Option<&Row>, first_body_row: u64) -> Vec<Profile> {
        let body = self.without_comments().filter(|row| row.number >= first_body_row);
        let body: Vec<&Row> = body.map(|row| self.original(row)).collect();
        self.profiles_of(header, &body)
    }

    /// Returns the rows below `header` that are neither comments nor repeats of it.
    pub(super) fn rows_below(&self, header: &Row) -> Vec<&Row> {
        let below = self.without_comments().filter(|row| row.number > header.number);
        below.filter(|row| !row.repeats(header)).collect()
    }

    /// Returns a profile of each column of the table that consists of `header` and `body`.
    pub(super) fn profiles_of(&self, header: Option<&Row>, body: &[&Row]) -> Vec<Profile> {
        let widths = header.iter().chain(body).map(|row| row.width());
        let mut width: usize = widths.max().unwrap_or(0);
        if self.is_sheet
            && let Some(header) = header
        {
            // Past the end of the header, a column that is mostly empty is a remark written beside
            // the table.
            let last_filled =
                (header.width()..width).rfind(|&column| is_mostly_filled(body, column));
            width = last_filled.map_or(header.width(), |column| column + 1);
        }
        Profile::of_columns(header, body, width)
    }
}

/// Returns the number of cells in `row` that are not empty.
pub(super) fn filled_cells(row: &Row) -> usize {
    row.cells().filter(|cell| !cell.is_empty()).count()
}

/// Returns whether any cell of `row` looks like an amount of money, as a plain number does.
pub(super) fn has_amount(row: &Row) -> bool {
    row.cells().any(Amount::looks_like_amount)
}

/// Returns whether more than half of `rows` have something in `column`.
pub(super) fn is_mostly_filled(rows: &[&Row], column: usize) -> bool {
    let filled = rows.iter().filter(|row| !row.cell(column).is_empty()).count();
    2 * filled > rows.len()
}
