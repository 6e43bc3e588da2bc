//! Works out a table's delimiter, its columns, and where its fares start.
//!
//! Columns that were given, and the usual headers, come first. Then a matrix, then three bare
//! columns, and last whatever the evidence shows.

mod evidence;
mod head;
mod headers;
mod matrix;
mod profile;
mod when;
mod words;

use super::money::Amount;
use super::places::key;
use super::source::{Delimiter, Row, Source};
use super::{Column, Note, Options, Refusal, TableError};
use crate::format::text::quoted;
use head::{HEAD_BYTES, Head};
use headers::Found;
use profile::Profile;

pub(super) use matrix::{Matrix, is_blank};
pub(super) use when::Times;

/// Where several fit, the first wins: commas also turn up in names and numbers.
const USUAL_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'\t'), Delimiter::Byte(b';'), Delimiter::Byte(b',')];
const OTHER_DELIMITERS: [Delimiter; 3] =
    [Delimiter::Byte(b'|'), Delimiter::Spaces(2), Delimiter::Spaces(1)];

#[derive(Clone, Copy)]
pub(super) enum Shape {
    /// A row for each fare: the origin, destination and fare columns, from 0.
    List([usize; 3]),
    Matrix(Matrix),
}

pub(super) struct Layout {
    pub(super) delimiter: Delimiter,
    pub(super) shape: Shape,
    pub(super) currency_column: Option<usize>,
    /// Whether even a whole fare is a comment if it starts with `#`.
    pub(super) hides_fares: bool,
    /// Whether little speaks for this being a table of fares at all.
    #[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
    pub(super) is_guess: bool,
    pub(super) notes: Vec<Note>,
    has_header: bool,
    /// The header if there is one, and otherwise the first row of fares.
    first: Row,
    width: usize,
    profiles: Vec<Profile>,
}

impl Layout {
    pub(super) fn detect(source: &mut Source<'_>, options: &Options) -> Result<Self, TableError> {
        let is_sheet = source.sheet.is_some();
        source.check_first_line()?;
        let text = source.peek(HEAD_BYTES)?;
        let read = |delimiters: &[Delimiter]| -> Vec<Head> {
            let fitting = delimiters.iter().filter(|&&d| !is_sheet || d == Delimiter::Byte(b','));
            fitting.map(|&delimiter| Head::read(text, delimiter)).collect()
        };
        let (mut heads, given) = (read(&USUAL_DELIMITERS), options.columns.as_ref());
        if let Some(found) = headers::find(&heads, given) {
            return Layout::of_list(&found, false);
        }
        let usual = heads.len();
        heads.extend(read(&OTHER_DELIMITERS));
        let other_format = other_format(text).filter(|_| !is_sheet).map(Refusal::OtherFormat);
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
            let layout = Layout::new(best, Shape::Matrix(matrix), header, true, true);
            return Ok(Layout { notes: vec![Note::Matrix(header.number)], ..layout });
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
        let (found, is_guess) = evidence::weigh(best, source, &options.homes)?;
        let mut layout = Layout { is_guess, ..Layout::of_list(&found, true)? };
        layout
            .notes
            .push(Note::Columns(found.columns.map(|index| layout.profiles[index].column.clone())));
        Ok(layout)
    }

    fn of_list(found: &Found<'_>, hides_fares: bool) -> Result<Self, TableError> {
        let Found { head, columns: columns @ [from, to, fare], first, has_header } = *found;
        if from == to || from == fare || to == fare {
            let message = "the origin, destination and fare must be three different columns";
            return Err(TableError::Table(message.into()));
        }
        let mut layout = Layout::new(head, Shape::List(columns), first, has_header, hides_fares);
        layout.width = layout.width.max(from.max(to).max(fare) + 1);
        layout.currency_column = headers::currency_column(first).filter(|_| has_header);
        if let Some(fare) = layout.profiles.get(fare) {
            layout.notes.extend(fare.is_id().then(|| Note::FareIsId(fare.column.clone())));
            let is_round_trip = fare.words.is_round_trip();
            layout.notes.extend(is_round_trip.then(|| Note::FareIsRoundTrip(fare.column.clone())));
        }
        Ok(layout)
    }

    fn new(head: &Head, shape: Shape, first: &Row, has_header: bool, hides_fares: bool) -> Self {
        let profiles = match shape {
            Shape::List(_) => {
                head.profiles(has_header.then_some(first), first.number + u64::from(has_header))
            }
            Shape::Matrix(_) => Vec::new(),
        };
        Layout {
            delimiter: head.delimiter,
            shape,
            currency_column: None,
            hides_fares: hides_fares && head.has_comments(),
            is_guess: false,
            notes: Vec::new(),
            has_header,
            first: first.clone(),
            width: first.cells().len(),
            profiles,
        }
    }

    pub(super) fn header(&self) -> Option<&Row> {
        self.has_header.then_some(&self.first)
    }

    /// How many cells a row may have.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// Whether `row` comes after any titles and header.
    #[inline]
    pub(super) fn holds_fares(&self, row: &Row) -> bool {
        row.number >= self.first.number + u64::from(self.has_header)
    }

    /// Every column, unless the table is a matrix.
    pub(super) fn columns(&self) -> Vec<Column> {
        self.profiles.iter().map(|profile| profile.column.clone()).collect()
    }

    pub(super) fn column(&self, name: &str) -> Result<Column, Refusal> {
        find_column(&self.columns(), name)
    }

    /// The columns that are neither places nor the fare.
    fn others(&self) -> impl Iterator<Item = &Profile> {
        let is_read =
            |index: usize| matches!(self.shape, Shape::List(read) if read.contains(&index));
        self.profiles.iter().filter(move |profile| !is_read(profile.index()))
    }

    /// The columns that tell one flight from another: its date, times, carrier and number.
    pub(super) fn details(&self, times: &Times) -> Vec<usize> {
        let carrier = self.others().find(|p| p.words.is_carrier() && !p.words.is_money());
        let number = self.others().find(|p| p.words.is_flight_number());
        let named = carrier.into_iter().chain(number).map(Profile::index);
        times.iter().flatten().map(Column::index).chain(named).collect()
    }

    /// For each kind of region, such as a state, its columns for the origin and the destination.
    pub(super) fn regions(&self) -> Vec<[usize; 2]> {
        let of_end = |end: usize| {
            self.others().filter(move |p| p.words.end() == Some(end) && p.words.region().is_some())
        };
        let pair = |from: &Profile| {
            Some([from.index(), of_end(1).find(|to| to.words.stem() == from.words.stem())?.index()])
        };
        of_end(0).filter_map(pair).take(2).collect()
    }

    /// Refuses a row with too many cells: a delimiter inside one would have shifted the others.
    #[inline(always)]
    pub(super) fn check_width(&self, row: &Row, fare: usize) -> Result<(), TableError> {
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
    pub(super) fn fault(&self, row: u64, column: usize, message: String) -> TableError {
        let shift = if let Shape::Matrix(matrix) = self.shape { matrix.shift } else { 0 };
        let header = self.header().zip(column.checked_sub(shift));
        let column = match header.map_or("", |(header, column)| header.cell(column)) {
            "" => format!("{}", column + 1),
            header => format!("{} ({})", column + 1, quoted(header)),
        };
        TableError::Cell { row, column, message }
    }
}

/// The column with `name` for its header, or else for its number.
pub(super) fn find_column(columns: &[Column], name: &str) -> Result<Column, Refusal> {
    let by_number = || columns.get(name.trim().parse::<usize>().ok()?.checked_sub(1)?);
    let wanted = key(name);
    let found =
        columns.iter().find(|c| !wanted.is_empty() && key(&c.header) == wanted).or_else(by_number);
    found
        .cloned()
        .ok_or_else(|| Refusal::NoSuchColumn { name: name.into(), columns: columns.into() })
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
