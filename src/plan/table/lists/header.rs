//! Finds a list's header, and the column of each of its fields.

use crate::plan::table::cell::{Amount, currency, has_digit, key};
use crate::plan::table::columns::{HEAD_ROWS, Vocabulary, Words};
use crate::plan::table::error::listed;
use crate::plan::table::rows::{Delimiter, Row};
use crate::plan::table::{Column, Role, TableError};

/// Words that say nothing of which field a header is for.
const FILLER: Vocabulary = "a an each in of or per s the";

/// One of the things that a row may say.
pub(super) struct Field {
    /// Its usual header.
    pub(super) name: &'static str,
    /// A header has one of these words, and the earlier that is, the better it fits.
    pub(super) words: &'static [Vocabulary],
    /// Its other words are among these.
    pub(super) others: Vocabulary,
    pub(super) holds: Holds,
    pub(super) need: Need,
}

/// A header such as "Travellers" or "Hotel" goes to the field that its cells suit.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Holds {
    Text,
    Numbers,
    Money,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    One,
    AtMostOne,
    /// As for a first name and a last.
    Any,
}

pub(super) struct Header {
    pub(super) delimiter: Delimiter,
    /// Empty, and numbered as the one before the first, if the list has none.
    pub(super) row: Row,
    /// For each field, the columns that fit it best.
    pub(super) columns: Vec<Vec<usize>>,
    pub(super) unused: Vec<Column>,
}

impl Header {
    /// The best among the first of `rows` that has every field which is needed.
    pub(super) fn find(
        (rows, delimiter): (&[Row], Delimiter),
        fields: &[Field],
        ignored: &[String],
    ) -> Option<Self> {
        let at = |index: usize| Header::at(&rows[index..], delimiter, fields, ignored);
        let is_whole = |header: &Header| {
            let mut found = fields.iter().zip(&header.columns);
            // Single spaces split any title.
            found.all(|(field, columns)| field.need != Need::One || !columns.is_empty())
                && (delimiter != Delimiter::Spaces(1) || header.unused.is_empty())
        };
        (0..rows.len().min(HEAD_ROWS)).rev().map(at).filter(is_whole).max_by_key(Header::found)
    }

    /// With the first of `rows` for the header.
    fn at(rows: &[Row], delimiter: Delimiter, fields: &[Field], ignored: &[String]) -> Self {
        let (row, body) = (&rows[0], &rows[1..]);
        let is_ignored = |index: &usize| {
            ignored.iter().any(|it| key(it) == key(row.cell(*index)) || it.parse() == Ok(index + 1))
        };
        let named =
            (0..row.width()).filter(|index| !row.cell(*index).is_empty() && !is_ignored(index));
        // Each column that fits, with its field and how badly.
        let fit = |index: usize| {
            let words = Words::of(row.cell(index));
            let mut fits = fields
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((at, it.rank(&words)?)))
                .peekable();
            fits.peek()?;
            let cells = body.iter().map(|row| row.cell(index)).filter(|cell| has_digit(cell));
            let has_numbers = cells.clone().next().is_some() && cells.clone().all(Amount::is_like);
            let best = fits.min_by_key(|&(at, _)| (fields[at].holds == Holds::Text) == has_numbers);
            best.map(|(field, rank)| (index, field, rank))
        };
        let fits: Vec<(usize, usize, usize)> = named.clone().filter_map(fit).collect();
        let best = |field: usize| {
            let own = fits.iter().filter(|&&(_, of, _)| of == field);
            let least = own.clone().map(|&(.., rank)| rank).min();
            own.filter(|&&(.., rank)| Some(rank) == least).map(|&(index, ..)| index).collect()
        };
        let columns: Vec<Vec<usize>> = (0..fields.len()).map(best).collect();
        let unused = named.filter(|index| !columns.iter().any(|of| of.contains(index)));
        let unused = unused.map(|index| column(row, index)).collect();
        Header { delimiter, row: row.clone(), columns, unused }
    }

    /// For `rows` whose header, if they have one, is not known: the fields that are needed, in order.
    /// Money marks the first row that is no title. Without money, no row may have a second cell.
    pub(super) fn bare((rows, delimiter): (&[Row], Delimiter), fields: &[Field]) -> Option<Self> {
        let needed: Vec<&Field> = fields.iter().filter(|field| field.need == Need::One).collect();
        let suits = |row: &Row| {
            let mut cells = needed.iter().zip(row.cells());
            row.width() == needed.len()
                && cells.all(|(field, cell)| field.holds != Holds::Money || Amount::is_like(cell))
        };
        let rows = || rows.iter().filter(|row| !row.is_like_comment());
        let first = rows().find(|row| suits(row))?;
        let mut next = 0..;
        let column =
            |field: &Field| next.by_ref().take(usize::from(field.need == Need::One)).collect();
        let (mut row, columns) = (Row::default(), fields.iter().map(column).collect());
        row.number = first.number - 1;
        let is_narrow = rows().all(|row| row.width() <= needed.len());
        is_narrow.then_some(Header { delimiter, row, columns, unused: Vec::new() })
    }

    /// How many fields it has.
    pub(super) fn found(&self) -> usize {
        self.columns.iter().filter(|columns| !columns.is_empty()).count()
    }

    /// Whether it names both ends of a flight, and a price.
    pub(super) fn is_of_fares(&self) -> bool {
        let has = |test: fn(&Words) -> bool| self.row.cells().any(|cell| test(&Words::of(cell)));
        has(|it| it.end() == Some(0)) && has(|it| it.end() == Some(1)) && has(Words::is_money)
    }

    /// Refuses a field that could be in either of two columns.
    pub(super) fn check(&self, fields: &[Field]) -> Result<(), TableError> {
        let mut found = fields.iter().zip(&self.columns);
        match found.find(|(field, columns)| field.need != Need::Any && columns.len() > 1) {
            Some((field, columns)) => Err(TableError::Table(format!(
                "row {}: `{}` could be column {}; dismiss all but one with --ignore FILE=COLUMN",
                self.row.number,
                field.name,
                listed(columns.iter().map(|&index| column(&self.row, index)))
            ))),
            None => Ok(()),
        }
    }
}

impl Field {
    /// How badly a header of `words` fits, if it does.
    fn rank(&self, words: &Words) -> Option<usize> {
        let codes: Vec<&str> = words.all().filter(|word| currency::is_named(word)).collect();
        let is_known = |word: &str| {
            let word = Words::of(word);
            word.is_only(self.words) || word.is_only(&[self.others, FILLER])
        };
        let is_money = self.holds == Holds::Money;
        let rank = self.words.iter().position(|&known| words.has(known));
        let rank = rank.or((is_money && words.is_money()).then_some(self.words.len()));
        rank.filter(|_| {
            words.all().all(|word| is_known(word) || (is_money && codes.contains(&word)))
        })
    }
}

fn column(header: &Row, index: usize) -> Column {
    Column { index, header: header.cell(index).into(), samples: Vec::new(), role: Role::Unknown }
}
