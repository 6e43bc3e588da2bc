//! Step 3: a table's delimiter, where its fares start, and a role for each column.
//!
//! The places and the fare are found first: from columns that were given or the usual headers, then
//! as a matrix, then as three bare columns, and last from whatever the evidence shows.

mod evidence;
mod head;
mod headers;
mod layout;
mod matrix;
mod profile;
mod roles;
mod when;
mod words;

use super::rows::{Delimiter, Row, Rows};
use super::{Note, Options, Refusal, TableError};
use head::{HEAD_BYTES, Head};
use headers::Found;

pub(crate) use layout::{Layout, Shape};
pub(crate) use matrix::{Matrix, is_blank};
pub(crate) use profile::find_column;
pub(crate) use roles::Role;
pub(crate) use when::Times;

/// Where several fit, the first wins: commas also turn up in names and numbers.
const USUAL_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b',')];
const OTHER_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'|'), Delimiter::Spaces(2), Delimiter::Spaces(1)];

pub(crate) fn detect(rows: &mut Rows<'_>, options: &Options) -> Result<Layout, TableError> {
    let is_sheet = rows.is_sheet();
    let mut read = |delimiters: &[Delimiter]| -> Result<Vec<Head>, TableError> {
        let fitting = delimiters.iter().filter(|&&d| !is_sheet || d == Delimiter::Byte(b','));
        fitting.map(|&delimiter| Head::read(rows, delimiter)).collect()
    };
    let (mut heads, given) = (read(&USUAL_DELIMITERS)?, options.columns.as_ref());
    if let Some(found) = headers::find(&heads, given) {
        return Layout::of_list(&found, false);
    }
    let usual = heads.len();
    heads.extend(read(&OTHER_DELIMITERS)?);
    let other_format = match rows {
        Rows::Text(text) => other_format(text.peek(HEAD_BYTES)?).map(Refusal::OtherFormat),
        #[cfg(feature = "workbooks")]
        Rows::Sheet(_) => None,
    };
    if let Some(given) = given {
        return match (other_format, headers::find(&heads[usual..], Some(given))) {
            (Some(refusal), _) => Err(refusal.into()),
            (None, Some(found)) => Layout::of_list(&found, true),
            (None, None) => Err(TableError::Table(headers::complaint(&heads, given))),
        };
    }

    // A pipe is seldom anything but a delimiter, so it wins a tie.
    let is_pipe = |head: &Head| head.delimiter == Delimiter::Byte(b'|');
    let best =
        heads.iter().rev().max_by_key(|head| (head.fit(), is_pipe(head))).unwrap_or(&heads[0]);
    let bare = headers::bare(&heads[..usual]);
    // Only an empty corner is enough to show that three bare columns are a matrix.
    let is_sure = |(header, matrix): &(&Row, Matrix)| {
        bare.is_none() || header.cell(matrix.origins).is_empty()
    };
    if let Some((header, matrix)) = matrix::find(best, &options.homes).filter(is_sure) {
        return Ok(Layout::of_matrix(best, matrix, header));
    }
    if let Some(found) = bare {
        return Ok(Layout { is_guess: true, ..Layout::of_list(&found, false)? });
    }
    if let Some(refusal) = other_format {
        return Err(refusal.into());
    }
    // Spaces split any title or comment, so only the evidence can tell which is the header.
    let alone = std::slice::from_ref(best);
    let is_sound = |found: &Found<'_>| {
        is_pipe(best)
            || best.parts().0.map(|row| row.number)
                == found.has_header.then_some(found.first.number)
    };
    if let Some(found) =
        headers::find(alone, None).or_else(|| headers::bare(alone)).filter(is_sound)
    {
        return Layout::of_list(&found, true);
    }
    let (found, is_guess) = evidence::weigh(best, rows, &options.homes)?;
    let mut layout = Layout { is_guess, ..Layout::of_list(&found, true)? };
    layout
        .notes
        .push(Note::Columns(found.columns.map(|index| layout.profiles[index].column.clone())));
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
