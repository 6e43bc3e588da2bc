//! Finds a table's delimiter, its header and the columns that it needs.
//!
//! The *needed* columns are the origin, the destination and the fare in a table of fares, the home
//! in a list of travellers, and the place and the cost in a list of hotels.
//!
//! The delimiter is not known in advance, so the first rows are split once by each delimiter. Each
//! result is called a *split*. For a table of fares, these rules are then tried in order:
//!
//! | rule | example | module |
//! |---|---|---|
//! | usual headers, or columns that the user gave | `from,to,fare` | [`headers`] |
//! | a matrix | `,SEA,BOS` above `SEA,,120` | [`matrix`] |
//! | three bare columns, which have no header | `SEA,BOS,120` | [`headers`] |
//! | usual headers with an unusual delimiter | `from to fare` | [`headers`] |
//! | any other evidence | `city1,city2,miles,amount` | [`evidence`] |
//!
//! A list is recognised by its [`headers`], or else by the rules in [`unheaded`].

use std::cmp::Reverse;

use super::detection::{Detection, HashRows};
use super::evidence::{self, Inferred};
use super::first_rows::{ColumnRole, FirstRows, SAMPLED_BYTES};
use super::headers::{self, TableStart};
use super::matrix::Matrix;
use super::options::ColumnOptions;
use super::profile::Profile;
use super::{list_question, list_roles, matrix, unheaded, unreadable_price};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row, Rows};
use crate::plan::table::{Refusal, Role, TableError, message};

/// The delimiters that spreadsheets save with. If several fit, the first wins. The comma is last,
/// because commas also occur in names and numbers.
const USUAL_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b',')];

/// The delimiters of tables that are laid out as plain text.
const OTHER_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'|'), Delimiter::Spaces(2), Delimiter::Spaces(1)];

/// Finds the delimiter, the header and the needed columns of `rows`, without consuming any row.
///
/// When several files are read, `--columns` may be meant for another file. So if this file lacks
/// those columns, it is tried again without the option. The second attempt counts only if it finds
/// the columns without inferring them from [`evidence`].
///
/// # Errors
///
/// Fails if the rows cannot be read, if they are not a table, or if a needed column is missing or
/// ambiguous.
pub(crate) fn detect(
    rows: &mut Rows<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Detection, TableError> {
    let may_lack_given_columns = options.is_one_of_many && options.given_columns.is_some();
    let error_text: String = match detect_with(rows, options) {
        Err(TableError::Table(text)) if may_lack_given_columns => text,
        result => return result,
    };

    let without_given_columns = ColumnOptions { given_columns: None, ..*options };
    match detect_with(rows, &without_given_columns) {
        // Only columns that had to be inferred come with a note.
        Ok(detection) if detection.columns_note.is_none() => {
            Ok(Detection { given_columns_error: Some(error_text), ..detection.with_columns_note() })
        }
        _ => Err(TableError::Table(error_text)),
    }
}

/// Makes one attempt at detection, with exactly these `options`.
fn detect_with(rows: &mut Rows<'_>, options: &ColumnOptions<'_>) -> Result<Detection, TableError> {
    // Most tables of fares are recognised here, before the other delimiters are tried.
    let mut splits: Vec<FirstRows> = split_first_rows(rows, &USUAL_DELIMITERS, options)?;
    if !options.kind.is_list()
        && let Some(start) = headers::find(&splits, options)
    {
        return Detection::of_columns(start, HashRows::MayBeFares);
    }

    let usual_count = splits.len();
    splits.extend(split_first_rows(rows, &OTHER_DELIMITERS, options)?);
    let (usual_splits, other_splits) = splits.split_at(usual_count);
    let format_check: Result<(), Refusal> = match rows {
        Rows::Text(text) => refuse_other_formats(text.peek(SAMPLED_BYTES)?),
        #[cfg(feature = "workbooks")]
        Rows::Sheet(_) => Ok(()),
    };

    if options.kind.is_list() {
        format_check?;
        return detect_list(&splits, options);
    }
    if let Some(given) = options.given_columns {
        format_check?;
        let Some(start) = headers::find(other_splits, options) else {
            // Among several files, a matrix is read without the columns that are meant for another.
            let matrix = matrix::find(best_split(&splits), options.homes);
            if !options.is_one_of_many
                && let Some((header, matrix)) = matrix
                && header.cell(matrix.origin_column).is_empty()
            {
                return Err(no_column_in_matrix(&given.fare));
            }
            return Err(headers::given_columns_error(&splits, given));
        };
        return Detection::of_columns(start, HashRows::AreComments);
    }

    let best: &FirstRows = best_split(&splits);
    let bare: Option<TableStart<'_>> = headers::find_bare_columns(usual_splits);
    let mut matrix_with_roles: Option<Matrix> = None;
    if let Some((header, matrix)) = matrix::find(best, options.homes) {
        // Rows that also fit three bare columns are a matrix only if its top left cell is empty.
        let has_empty_corner = header.cell(matrix.origin_column).is_empty();
        if bare.is_none() || has_empty_corner {
            if best.given.is_empty() {
                return Ok(Detection::of_matrix(best, matrix, header));
            }
            matrix_with_roles = Some(matrix);
        }
    }
    let result: Result<Detection, TableError> = if let Some(start) = bare {
        let detection = Detection::of_columns(start, HashRows::MayBeFares)?;
        Ok(Detection { is_guess: true, ..detection })
    } else {
        format_check?;
        detect_in_best_split(best, rows, options)
    };
    // A role says that the table is not a matrix. Without another reading, the role is a mistake.
    if matrix_with_roles.is_some_and(|matrix| is_only_a_matrix(&result, matrix, best)) {
        return Err(no_column_in_matrix(&options.roles[0].column));
    }
    result
}

/// Returns whether a table that looks like `matrix` cannot have a row for each fare, given the
/// `result` of detecting it as such. That is so if it was refused, or if the labels down its side
/// were paired with a column of its fares, although the user named no destination.
fn is_only_a_matrix(
    result: &Result<Detection, TableError>,
    matrix: Matrix,
    split: &FirstRows,
) -> bool {
    let Ok(detection) = result else { return matches!(result, Err(TableError::Refused(_))) };
    let mut origins = detection.outline.columns_found_for(Role::Origin);
    split.given_for(Role::Destination).is_empty()
        && origins.any(|column| column == matrix.origin_column)
}

/// Returns the error for an option that gives a use to the column called `name`, in a matrix.
fn no_column_in_matrix(name: &str) -> TableError {
    Refusal::NoSuchColumn { name: name.into(), columns: Vec::new() }.into()
}

/// Returns the first rows as each of `delimiters` splits them. A sheet needs no splitting, so it
/// gives one result if the comma is among `delimiters`, and otherwise none.
fn split_first_rows(
    rows: &mut Rows<'_>,
    delimiters: &[Delimiter],
    options: &ColumnOptions<'_>,
) -> Result<Vec<FirstRows>, TableError> {
    let mut splits: Vec<FirstRows> = Vec::new();
    for &delimiter in delimiters {
        if !rows.is_sheet() || delimiter == Delimiter::Byte(b',') {
            splits.push(FirstRows::read(rows, delimiter, options)?);
        }
    }
    Ok(splits)
}

/// Finds the columns of a list of travellers or hotels, or fails with a question about them.
fn detect_list(splits: &[FirstRows], options: &ColumnOptions<'_>) -> Result<Detection, TableError> {
    if splits.iter().any(|split| split.uses_usual_delimiter() && split.is_empty()) {
        return Err(TableError::table(&message::EMPTY_LIST, &[]));
    }
    let start = headers::find(splits, options).or_else(|| unheaded::find(splits, options));
    let Some(start) = start else {
        return Err(list_question::ask(splits, options));
    };

    let split: &FirstRows = start.split;
    let first_row: &Row = start.first_row;
    let body: Vec<&Row> = split.rows_below(first_row);
    // A lone `name` is a header, although a list of homes needs none.
    if !start.has_header && body.is_empty() && list_roles::has_only_headers(split.kind, first_row) {
        return Err(TableError::table(&message::NO_ROWS_IN_LIST, &[]));
    }
    if split.kind == TableKind::Hotels && split.given_for(Role::Cost).is_empty() {
        check_costs(&start, &body, options)?;
    }
    Detection::of_columns(start, HashRows::AreComments)
}

/// Fails if a list of hotels has unreadable prices, and another column was found for the cost.
fn check_costs(
    start: &TableStart<'_>,
    body: &[&Row],
    options: &ColumnOptions<'_>,
) -> Result<(), Refusal> {
    let is_cost = |profile: &Profile| {
        start.roles.contains(&ColumnRole { column: profile.index(), role: Role::Cost })
    };
    let mut profiles: Vec<Profile> = start.split.profiles_of(start.header(), body);
    profiles.retain(|profile| !start.split.is_given(profile.index()));
    // A `price per night` leaves no doubt that a `parking cost` is something else, but a `room` may
    // be the room's number.
    let is_plain_cost = |profile: &Profile| is_cost(profile) && profile.words.has(list_roles::COST);
    if profiles.iter().any(is_plain_cost) {
        profiles.retain(is_cost);
    }
    let costs: Vec<&Profile> = profiles.iter().filter(|profile| is_cost(profile)).collect();
    // If no cost is readable either, its own cells are refused as the rows are read.
    if costs.iter().any(|cost| cost.is_numeric) {
        unreadable_price::check(&profiles, &costs, body, options)?;
    }
    Ok(())
}

/// Returns the split whose delimiter fits best. There must be at least one split.
///
/// A pipe is seldom anything but a delimiter, so it wins a tie. Any other tie goes to the earliest
/// split.
fn best_split(splits: &[FirstRows]) -> &FirstRows {
    let best =
        splits.iter().min_by_key(|split| Reverse((split.delimiter_fit(), split.uses_pipes())));
    best.unwrap_or(&splits[0])
}

/// Finds the columns of fares in the `split` whose delimiter fits best, which may be an unusual
/// one. This is the last resort, so it infers the columns from [`evidence`] if the rules in
/// [`headers`] still fail.
fn detect_in_best_split(
    split: &FirstRows,
    rows: &mut Rows<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Detection, TableError> {
    let splits: &[FirstRows] = std::slice::from_ref(split);
    let start = headers::find(splits, options).or_else(|| headers::find_bare_columns(splits));
    if let Some(start) = start {
        // When it is split at spaces, a title such as "Fare from SEA to BOS" seems to have the
        // usual headers. So the header counts only if `evidence` picks the same row, which it does
        // from the rows' widths and amounts. A table with pipes needs no such check.
        let header_number: Option<u64> = start.header().map(|header| header.number);
        if split.uses_pipes() || evidence::header_number(split) == header_number {
            return Detection::of_columns(start, HashRows::AreComments);
        }
    }

    let Inferred { start, is_guess } = evidence::infer_columns(split, rows, options)?;
    let detection = Detection::of_columns(start, HashRows::AreComments)?;
    Ok(Detection { is_guess, ..detection.with_columns_note() })
}

/// Fails if `text` is plainly JSON, XML, HTML or a PDF file, judging by how it starts.
fn refuse_other_formats(text: &str) -> Result<(), Refusal> {
    let mut visible = text.chars().filter(|character| !character.is_whitespace());
    let Some(first) = visible.next() else { return Ok(()) };
    let Some(second) = visible.next() else { return Ok(()) };

    let starts_array = first == '[' && matches!(second, '{' | '[' | '"' | ']');
    let starts_object = first == '{' && matches!(second, '"' | '}');
    if starts_array || starts_object {
        return Err(Refusal::OtherFormat("JSON"));
    }
    let starts_tag = first == '<' && matches!(second, '?' | '!' | 'a'..='z' | 'A'..='Z');
    if starts_tag && (text.contains("</") || text.contains("/>")) {
        return Err(Refusal::OtherFormat("XML or HTML"));
    }
    if text.starts_with("%PDF") {
        return Err(Refusal::OtherFormat("a PDF file"));
    }
    Ok(())
}
