//! Decides what each row of a table of fares is, and numbers its places. Amounts are parsed later.

use super::avoided::{MentionFinder, Mentions, StopCheck};
use super::entry::Route;
use super::matrix_cells::{MatrixCell, MatrixColumns};
use super::non_data_rows::{self, RowAboveBody};
use super::options::FareOptions;
use crate::plan::table::cell::{has_digit, is_error, is_missing_or_error};
use crate::plan::table::columns::{FareColumns, Layout, Shape};
use crate::plan::table::filter::Filter;
use crate::plan::table::pairs::{End, Ends};
use crate::plan::table::places::PlaceNumbers;
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, Refusal, Role, TableError};

/// The kind of a row. Each place is given as its number in the [`PlaceNumbers`].
pub(super) enum RowKind {
    /// The row is a repeated header or a note beside the table, or the filters leave it out.
    Irrelevant,
    /// One of the row's places is a spreadsheet's error, such as `#N/A`.
    ErrorForPlace,
    /// The row has no fare. Its places are `None` if it also lacks one of them.
    Unpriced(Option<Ends<u32>>),
    /// The row plainly stops at an avoided place. Its own places are `None` if it lacks one.
    Avoided(Option<Ends<u32>>),
    /// The row has both its places, and a digit in a column of fares.
    Priced(Route),
    /// The row belongs to a matrix, and has these cells.
    Matrix(Vec<MatrixCell>),
}

/// The classifier's report on the rows that it left out.
pub(super) struct LeftOutRows {
    /// The number of the row that was mistaken for the header, if that row is really a flight
    /// without a fare. This can happen when the user gives the columns by number.
    pub(super) unpriced_first_row: Option<u64>,
    /// The rows that may stop at an avoided place.
    pub(super) mentions: Mentions,
    pub(super) filter_notes: Vec<Note>,
    /// The refusal to report if the filters left no row.
    pub(super) filter_refusal: Option<Refusal>,
}

/// A classifier for the rows of one file, which must be given to it in order.
pub(super) struct RowClassifier<'a> {
    layout: &'a Layout,
    options: &'a FareOptions<'a>,
    places: &'a mut PlaceNumbers,
    filter: Filter,
    mentions: MentionFinder,
    /// The destinations of the columns, if the table is a matrix.
    matrix_columns: Option<MatrixColumns>,
    /// The rows that were taken for titles and for the header.
    rows_above_body: Vec<Row>,
    /// Whether the header of a column of fares has a digit, as `Fare 2025` does. A repeat of the
    /// header then looks like a row with a fare.
    header_has_digits: bool,
}

impl<'a> RowClassifier<'a> {
    /// Returns a classifier that adds the places of the rows to `places`.
    ///
    /// # Errors
    ///
    /// Fails if a matrix's destinations cannot be added.
    pub(super) fn new(
        layout: &'a Layout,
        options: &'a FareOptions<'a>,
        filter: Filter,
        places: &'a mut PlaceNumbers,
    ) -> Result<Self, TableError> {
        let matrix_columns = match layout.shape() {
            Shape::Matrix(matrix) => Some(MatrixColumns::new(*matrix, layout, places)?),
            Shape::Fares(_) | Shape::List => None,
        };
        let header_has_digits = layout
            .columns()
            .iter()
            .any(|column| column.role == Role::Fare && has_digit(&column.header));
        Ok(RowClassifier {
            layout,
            options,
            places,
            filter,
            mentions: MentionFinder::new(layout, options.avoided),
            matrix_columns,
            rows_above_body: Vec::new(),
            header_has_digits,
        })
    }

    /// Calls `visit` with `row` and its kind, unless the row is a title, the header or a comment.
    ///
    /// If the row has formulas without results in columns that are not needed, `visit` gets a copy
    /// in which those cells are empty.
    ///
    /// # Errors
    ///
    /// Fails if the row is malformed, if a formula that is needed has no result, or if `visit`
    /// fails.
    #[inline]
    pub(super) fn classify(
        &mut self,
        row: &Row,
        visit: impl FnOnce(&Row, RowKind) -> Result<(), TableError>,
    ) -> Result<(), TableError> {
        let layout = self.layout;
        if !layout.is_in_body(row) {
            self.rows_above_body.push(row.clone());
            return Ok(());
        }
        if row.is_like_comment() && non_data_rows::is_comment(row, layout, self.options.keep) {
            return Ok(());
        }
        let passes_filters = self.filter.keeps(row)?;
        let copy: Row;
        let mut row: &Row = row;
        let has_uncalculated_formula = row.uncalculated_columns().next().is_some();
        if has_uncalculated_formula {
            if passes_filters {
                row.check_formulas(|column| self.is_needed(column))?;
            }
            copy = without_formulas(row);
            row = &copy;
        }
        let kind: RowKind = match layout.shape() {
            Shape::Fares(columns) => self.kind_of_fare_row(row, columns, passes_filters)?,
            Shape::Matrix(_) | Shape::List => self.kind_of_matrix_row(row)?,
        };
        visit(row, kind)
    }

    /// Returns whether the cells of `column` are read.
    fn is_needed(&self, column: usize) -> bool {
        if let Some(matrix_columns) = &self.matrix_columns {
            return matrix_columns.is_read(column);
        }
        match self.layout.role(column) {
            Role::Origin | Role::Destination | Role::Fare => true,
            Role::Currency | Role::Return | Role::Collected => true,
            Role::Stops => self.options.counts_stops,
            role => role.is_of_time() && self.layout.schedule().timing.is_some(),
        }
    }

    /// Returns the kind of a row in a table that has columns of origins, destinations and fares.
    #[inline]
    fn kind_of_fare_row(
        &mut self,
        row: &Row,
        columns: &FareColumns,
        passes_filters: bool,
    ) -> Result<RowKind, TableError> {
        let layout = self.layout;
        let from: &str = row.cell(columns.places.from);
        let to: &str = row.cell(columns.places.to);
        let has_fare = columns.fares.iter().any(|&column| row.has_digit_in(column));
        let is_note_beside_table =
            !has_fare && layout.is_sheet() && from.is_empty() && to.is_empty();
        if is_note_beside_table {
            return Ok(RowKind::Irrelevant);
        }

        // Quick tests spare most rows the full comparison with the header. A row whose origin is a
        // known place, or whose fare is a placeholder such as `n/a`, is not a header.
        let fare_column: usize = columns.fares[0];
        let may_be_header = if has_fare {
            self.header_has_digits && row.cell(fare_column) == layout.header_of(fare_column)
        } else {
            !is_missing_or_error(row.cell(fare_column)) && !self.places.has_spelled(from)
        };
        if may_be_header && non_data_rows::is_repeated_header(row, layout)? {
            return Ok(RowKind::Irrelevant);
        }

        // A row that the filters leave out still adds its places to the table.
        let places: Ends<Option<u32>> = Ends {
            from: self.places.number(End::From, from)?,
            to: self.places.number(End::To, to)?,
        };
        if !passes_filters {
            return Ok(RowKind::Irrelevant);
        }
        layout.check_width(row)?;
        let ends: Option<Ends<u32>> = places.transpose();
        if ends.is_none() && (is_error(from) || is_error(to)) {
            return Ok(RowKind::ErrorForPlace);
        }
        if !has_fare {
            return Ok(RowKind::Unpriced(ends));
        }
        let StopCheck::Keep(mention) = self.mentions.check(row)? else {
            return Ok(RowKind::Avoided(ends));
        };
        if let Some(ends) = ends {
            return Ok(RowKind::Priced(Route { ends, mention }));
        }
        if places.from.is_none() {
            Err(layout.cell_error(row.number, columns.places.from, "the origin is empty".into()))
        } else {
            Err(layout.cell_error(row.number, columns.places.to, "the destination is empty".into()))
        }
    }

    /// Returns the kind of a row in a matrix.
    fn kind_of_matrix_row(&mut self, row: &Row) -> Result<RowKind, TableError> {
        let Some(matrix_columns) = &self.matrix_columns else { return Ok(RowKind::Irrelevant) };
        if self.rows_above_body.iter().any(|header| row.repeats(header))
            || matrix_columns.is_row_of_labels(row, &self.rows_above_body, self.layout)?
        {
            return Ok(RowKind::Irrelevant);
        }
        let cells: Vec<MatrixCell> = matrix_columns.cells(row, self.layout, self.places)?;
        Ok(RowKind::Matrix(cells))
    }

    /// Returns the report on the rows that were left out, once every row has been classified.
    ///
    /// # Errors
    ///
    /// Fails if a row with a fare was mistaken for a title or the header. Such a row is recognised
    /// by naming one of the table's places, so the check must wait until all the places are known.
    pub(super) fn finish(self) -> Result<LeftOutRows, TableError> {
        let mut unpriced_first_row: Option<u64> = None;
        for row in &self.rows_above_body {
            let verdict =
                non_data_rows::check_above_body(row, self.layout, self.options, self.places)?;
            if verdict == RowAboveBody::UnpricedFlight {
                unpriced_first_row = Some(row.number);
            }
        }
        Ok(LeftOutRows {
            unpriced_first_row,
            mentions: self.mentions.finish(),
            filter_notes: self.filter.notes(),
            filter_refusal: self.filter.finish().err(),
        })
    }
}

/// Returns a copy of `row` in which the formulas without results are empty cells.
fn without_formulas(row: &Row) -> Row {
    let mut copy: Row = row.clone();
    for column in row.uncalculated_columns() {
        copy.blank(column);
    }
    copy
}
