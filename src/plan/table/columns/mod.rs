//! Step 3: a table's delimiter, where its values start, and a role for each column.
//!
//! The columns that a table needs are found first: as they were given or by the usual headers, and
//! then as bare columns in order. Fares may also be a matrix, or be found from whatever the evidence
//! shows. Every other column then gets its role from `roles.rs`, or in a list from `list_roles.rs`.

mod assign;
mod evidence;
mod fare;
mod first_rows;
mod headers;
mod layout;
mod list_roles;
mod matrix;
mod profile;
mod roles;
mod schedule;
mod stops;
mod unheaded;
mod when;
mod words;

use super::rows::{Delimiter, Row, Rows};
use super::{Note, Options, Refusal, TableError};
use first_rows::{FirstRows, HEAD_BYTES};
use headers::Header;

pub(crate) use first_rows::SAMPLED_ROWS;
pub(crate) use layout::{Layout, Shape};
pub(crate) use matrix::Matrix;
pub(crate) use profile::{MOST_KINDS, find_column};
pub(crate) use schedule::Schedule;
pub(crate) use stops::Stops;
pub(crate) use words::Words;

/// Where several fit, the first wins: commas also turn up in names and numbers.
const USUAL_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b',')];
const OTHER_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'|'), Delimiter::Spaces(2), Delimiter::Spaces(1)];

/// One of several files need not have the columns that are given, if its own are plain.
pub(crate) fn detect(rows: &mut Rows<'_>, options: &Options) -> Result<Layout, TableError> {
    match find(rows, options) {
        Err(TableError::Table(complaint))
            if options.is_one_of_many && options.columns.is_some() =>
        {
            let is_plain =
                |it: &Layout| !it.notes.iter().any(|note| matches!(note, Note::Columns(_)));
            let plain =
                find(rows, &Options { columns: None, ..options.clone() }).ok().filter(is_plain);
            let mut layout = plain.ok_or_else(|| TableError::Table(complaint.clone()))?;
            layout.note_columns();
            layout.unmet = Some(complaint);
            Ok(layout)
        }
        found => found,
    }
}

fn find(rows: &mut Rows<'_>, options: &Options) -> Result<Layout, TableError> {
    let is_sheet = rows.is_sheet();
    let mut read = |delimiters: &[Delimiter]| -> Result<Vec<FirstRows>, TableError> {
        let fitting = delimiters.iter().filter(|&&d| !is_sheet || d == Delimiter::Byte(b','));
        fitting.map(|&delimiter| FirstRows::read(rows, delimiter, options)).collect()
    };
    let (mut heads, given) = (read(&USUAL_DELIMITERS)?, options.columns.as_ref());
    if let Some(found) = (!options.kind.is_list()).then(|| headers::find(&heads, options)).flatten()
    {
        return Layout::of_columns(found, false);
    }
    let usual = heads.len();
    heads.extend(read(&OTHER_DELIMITERS)?);
    let other_format = match rows {
        Rows::Text(text) => other_format(text.peek(HEAD_BYTES)?).map(Refusal::OtherFormat),
        #[cfg(feature = "workbooks")]
        Rows::Sheet(_) => None,
    };
    if options.kind.is_list() {
        other_format.map_or(Ok(()), Err)?;
        let found = headers::find(&heads, options).or_else(|| unheaded::find(&heads, options));
        let found = found.ok_or_else(|| unheaded::question(&heads, options))?;
        return Layout::of_columns(found, true);
    } else if let Some(given) = given {
        return match (other_format, headers::find(&heads[usual..], options)) {
            (Some(refusal), _) => Err(refusal.into()),
            (None, Some(found)) => Layout::of_columns(found, true),
            (None, None) => Err(TableError::Table(headers::complaint(&heads, given))),
        };
    }

    // A pipe is seldom anything but a delimiter, so it wins a tie.
    let is_pipe = |head: &FirstRows| head.delimiter == Delimiter::Byte(b'|');
    let best =
        heads.iter().rev().max_by_key(|head| (head.fit(), is_pipe(head))).unwrap_or(&heads[0]);
    let bare = headers::bare(&heads[..usual]);
    // Only an empty corner is enough to show that three bare columns are a matrix.
    let is_sure = |(header, matrix): &(&Row, Matrix)| {
        best.given.is_empty() && (bare.is_none() || header.cell(matrix.origins).is_empty())
    };
    if let Some((header, matrix)) = matrix::find(best, &options.homes).filter(is_sure) {
        return Ok(Layout::of_matrix(best, matrix, header));
    }
    if let Some(found) = bare {
        let mut layout = Layout::of_columns(found, false)?;
        layout.is_guess = true;
        return Ok(layout);
    }
    if let Some(refusal) = other_format {
        return Err(refusal.into());
    }
    // Spaces split any title or comment, so only the evidence can tell which is the header.
    let alone = std::slice::from_ref(best);
    let is_sound = |found: &Header<'_>| {
        is_pipe(best)
            || best.parts().0.map(|row| row.number)
                == found.has_header.then_some(found.first.number)
    };
    if let Some(found) =
        headers::find(alone, options).or_else(|| headers::bare(alone)).filter(is_sound)
    {
        return Layout::of_columns(found, true);
    }
    let (found, is_guess) = evidence::weigh(best, rows, options)?;
    let mut layout = Layout::of_columns(found, true)?;
    layout.is_guess = is_guess;
    layout.note_columns();
    Ok(layout)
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
