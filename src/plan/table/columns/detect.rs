//! Finds a table's delimiter, its header and the columns that it needs.
//!
//! The columns are sought as they were given or by the usual headers, and then as bare columns in
//! order. Fares may also be a matrix, or be found from whatever the evidence shows.

use super::detection::{Detection, HashRows};
use super::evidence::{self, Inferred};
use super::first_rows::{FirstRows, HEAD_BYTES};
use super::headers::{self, Header};
use super::options::ColumnOptions;
use super::{matrix, unheaded};
use crate::plan::table::rows::{Delimiter, Rows};
use crate::plan::table::{Refusal, TableError};

/// Where several fit, the first wins: commas also turn up in names and numbers.
const USUAL_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b',')];
const OTHER_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'|'), Delimiter::Spaces(2), Delimiter::Spaces(1)];

/// Looks at the first of `rows`, which are all left to be read.
///
/// One of several files need not have the columns that are given, if its own headers are plain.
pub(crate) fn detect(
    rows: &mut Rows<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Detection, TableError> {
    let may_lack_given_columns = options.is_one_of_many && options.given_columns.is_some();
    let error_text: String = match detect_with(rows, options) {
        Err(TableError::Table(text)) if may_lack_given_columns => text,
        result => return result,
    };
    match detect_with(rows, &ColumnOptions { given_columns: None, ..*options }) {
        // Only columns that had to be inferred come with a note.
        Ok(plain) if plain.columns_note.is_none() => {
            Ok(Detection { given_columns_error: Some(error_text), ..plain.with_columns_note() })
        }
        _ => Err(TableError::Table(error_text)),
    }
}

fn detect_with(rows: &mut Rows<'_>, options: &ColumnOptions<'_>) -> Result<Detection, TableError> {
    let mut heads: Vec<FirstRows> = split_first_rows(rows, &USUAL_DELIMITERS, options)?;
    if !options.kind.is_list()
        && let Some(found) = headers::find(&heads, options)
    {
        return Detection::of_columns(found, HashRows::MayBeFares);
    }
    let usual_count = heads.len();
    heads.extend(split_first_rows(rows, &OTHER_DELIMITERS, options)?);
    let (usual_heads, other_heads) = heads.split_at(usual_count);
    let format_check: Result<(), Refusal> = match rows {
        Rows::Text(text) => match other_format(text.peek(HEAD_BYTES)?) {
            Some(format) => Err(Refusal::OtherFormat(format)),
            None => Ok(()),
        },
        #[cfg(feature = "workbooks")]
        Rows::Sheet(_) => Ok(()),
    };

    if options.kind.is_list() {
        format_check?;
        let found = headers::find(&heads, options).or_else(|| unheaded::find(&heads, options));
        let found = found.ok_or_else(|| unheaded::question(&heads, options))?;
        return Detection::of_columns(found, HashRows::AreComments);
    }
    if let Some(given) = options.given_columns {
        format_check?;
        let found = headers::find(other_heads, options);
        let found = found.ok_or_else(|| headers::given_columns_error(&heads, given))?;
        return Detection::of_columns(found, HashRows::AreComments);
    }

    // A pipe is seldom anything but a delimiter, so it wins a tie.
    let best = heads.iter().rev().max_by_key(|head| (head.fit(), is_split_by_pipes(head)));
    let best: &FirstRows = best.unwrap_or(&heads[0]);
    let bare: Option<Header<'_>> = headers::bare(usual_heads);
    if let Some((header, matrix)) = matrix::find(best, options.homes) {
        // Only an empty corner is enough to show that three bare columns are a matrix.
        let has_empty_corner = header.cell(matrix.origin_column).is_empty();
        if best.given.is_empty() && (bare.is_none() || has_empty_corner) {
            return Ok(Detection::of_matrix(best, matrix, header));
        }
    }
    if let Some(found) = bare {
        let detection = Detection::of_columns(found, HashRows::MayBeFares)?;
        return Ok(Detection { is_guess: true, ..detection });
    }
    format_check?;
    detect_by_evidence(best, rows, options)
}

/// Returns the first rows as each of `delimiters` splits them. A sheet needs no splitting, so it is
/// returned only once, for the comma.
fn split_first_rows(
    rows: &mut Rows<'_>,
    delimiters: &[Delimiter],
    options: &ColumnOptions<'_>,
) -> Result<Vec<FirstRows>, TableError> {
    let mut heads: Vec<FirstRows> = Vec::new();
    for &delimiter in delimiters {
        if !rows.is_sheet() || delimiter == Delimiter::Byte(b',') {
            heads.push(FirstRows::read(rows, delimiter, options)?);
        }
    }
    Ok(heads)
}

fn is_split_by_pipes(head: &FirstRows) -> bool {
    head.delimiter == Delimiter::Byte(b'|')
}

/// Finds the columns of fares in `head`, whose delimiter fits best, when nothing simpler has
/// worked.
fn detect_by_evidence(
    head: &FirstRows,
    rows: &mut Rows<'_>,
    options: &ColumnOptions<'_>,
) -> Result<Detection, TableError> {
    let heads: &[FirstRows] = std::slice::from_ref(head);
    if let Some(found) = headers::find(heads, options).or_else(|| headers::bare(heads)) {
        // Spaces split any title or comment, so the header must be the one that the evidence shows.
        let (evident_header, _) = head.parts();
        let found_row = if found.has_header { Some(found.first.number) } else { None };
        if is_split_by_pipes(head) || evident_header.map(|row| row.number) == found_row {
            return Detection::of_columns(found, HashRows::AreComments);
        }
    }
    let Inferred { header, is_guess } = evidence::weigh(head, rows, options)?;
    let detection = Detection::of_columns(header, HashRows::AreComments)?;
    Ok(Detection { is_guess, ..detection.with_columns_note() })
}

/// The name of what `text` is, if that is plainly no table.
fn other_format(text: &str) -> Option<&'static str> {
    let mut marks = text.chars().filter(|character| !character.is_whitespace());
    match (marks.next()?, marks.next()?) {
        ('[', '{' | '[' | '"' | ']') | ('{', '"' | '}') => Some("JSON"),
        ('<', '?' | '!' | 'a'..='z' | 'A'..='Z') if text.contains("</") || text.contains("/>") => {
            Some("XML or HTML")
        }
        ('%', 'P') if text.starts_with("%PDF") => Some("a PDF file"),
        _ => None,
    }
}
