//! Finds the three columns that matter in a row of headers.

use std::str::FromStr;

use super::currency;
use super::places::key;
use super::rows::{Row, Rows};
use crate::format::text::quoted;

/// The origin, destination and fare columns, each by header or by number from 1.
///
/// It is parsed from `FROM,TO,FARE`. A header that has a comma goes in quotes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns([String; 3]);

impl FromStr for Columns {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut rows = Rows::new(text, b',');
        let row = rows.advance().ok().flatten();
        let cells: Vec<String> = row.iter().flat_map(|row| row.cells()).map(String::from).collect();
        match <[String; 3]>::try_from(cells) {
            Ok(cells) if cells.iter().any(|cell| cell.parse() == Ok(0_usize)) => {
                Err("columns are numbered from 1".into())
            }
            Ok(cells) if cells.iter().all(|cell| !cell.is_empty()) => Ok(Columns(cells)),
            _ => Err("expected three columns, FROM,TO,FARE, by header or by number".into()),
        }
    }
}

impl Columns {
    /// The columns from 0, if all three are given by number.
    pub(super) fn numbers(&self) -> Option<[usize; 3]> {
        let [from, to, fare] = self.0.each_ref().map(|column| column.parse::<usize>().ok());
        Some([from? - 1, to? - 1, fare? - 1])
    }
}

const ROLES: [&str; 3] = ["origin", "destination", "fare"];

const USUAL: [&[&str]; 3] =
    [&["from", "origin", "source"], &["to", "destination", "dest"], &["fare", "price", "cost"]];

/// Words that leave a header's meaning as it is, as in "Origin airport".
const FILLER: &[&str] = &["airport", "city", "code", "iata", "in", "name", "place"];

/// What a row would make of each role, if it were the header.
pub(super) struct Matches<'a> {
    row: &'a Row,
    given: Option<&'a Columns>,
    columns: [Vec<usize>; 3],
}

impl<'a> Matches<'a> {
    pub(super) fn new(row: &'a Row, given: Option<&'a Columns>) -> Self {
        let columns = [0, 1, 2].map(|role| match given {
            Some(Columns(given)) => match given[role].parse::<usize>() {
                Ok(number) if number <= row.cells().len() => vec![number - 1],
                // A number past the last column can only be a header, such as a year.
                _ => matching(row, |header| key(header) == key(&given[role])),
            },
            None => usual_columns(row, role),
        });
        Matches { row, given, columns }
    }

    /// The columns, if there is exactly one for each role.
    pub(super) fn settled(&self) -> Option<[usize; 3]> {
        match self.columns.each_ref().map(Vec::as_slice) {
            [&[from], &[to], &[fare]] => Some([from, to, fare]),
            _ => None,
        }
    }

    /// How much the row looks like the header: the more roles it names, then the wider, the more.
    pub(super) fn likeness(&self) -> (usize, bool) {
        let named = (0..3).filter(|&role| !self.candidates(role).is_empty()).count();
        (named, self.row.width() >= 3)
    }

    /// Says what is missing or ambiguous, and asks for the columns.
    pub(super) fn question(&self) -> String {
        let mut lines =
            vec![format!("cannot tell from row {} which columns to read", self.row.number)];
        let mut missing = false;
        for role in (0..3).filter(|&role| self.columns[role].len() != 1) {
            let candidates = self.candidates(role);
            missing |= candidates.is_empty();
            lines.push(match self.given {
                _ if !candidates.is_empty() => {
                    format!("  the {} could be {}", ROLES[role], self.listed(candidates))
                }
                Some(Columns(given)) => format!("  there is no column {}", quoted(&given[role])),
                None => format!("  no column is headed \"{}\"", USUAL[role].join("\" or \"")),
            });
        }
        if missing {
            lines.push(format!("  that row has {}", self.listed((0..self.row.width()).collect())));
        }
        lines.push("choose with --columns FROM,TO,FARE, by header or by number".into());
        lines.join("\n")
    }

    /// The columns that match `role`, or failing those, the ones that mention it.
    fn candidates(&self, role: usize) -> Vec<usize> {
        if self.given.is_some() || !self.columns[role].is_empty() {
            return self.columns[role].clone();
        }
        matching(self.row, |header| mentions(header, role))
    }

    fn listed(&self, columns: Vec<usize>) -> String {
        const MOST_LISTED: usize = 40;
        let named = |&column: &usize| format!("{} {}", column + 1, quoted(self.row.cell(column)));
        let listed: Vec<String> = columns.iter().take(MOST_LISTED).map(named).collect();
        listed.join(", ") + if columns.len() > MOST_LISTED { ", ..." } else { "" }
    }
}

/// The column that gives each row's currency, if there is one.
pub(super) fn currency_column(header: &Row) -> Option<usize> {
    header.cells().position(|cell| matches!(&*key(cell), "currency" | "currency code" | "ccy"))
}

fn matching(row: &Row, matches: impl Fn(&str) -> bool) -> Vec<usize> {
    row.cells().enumerate().filter(|(_, cell)| matches(cell)).map(|(column, _)| column).collect()
}

/// The columns with a usual header. Unless one is a single word, their rivals count too: "Origin
/// city" is no likelier to be meant than "Origin abbreviation".
fn usual_columns(row: &Row, role: usize) -> Vec<usize> {
    let usual = matching(row, |header| is_usual(header, role));
    if usual.is_empty() || usual.iter().any(|&column| words(row.cell(column)).count() == 1) {
        return usual;
    }
    matching(row, |header| mentions(header, role))
}

fn mentions(header: &str, role: usize) -> bool {
    words(&key(header)).any(|word| USUAL[role].contains(&word))
}

/// "Price (EUR)" is a usual header. "Cost centre" and "Valid from" are not.
fn is_usual(header: &str, role: usize) -> bool {
    let header = key(header);
    let mut telling = words(&header).filter(|w| !FILLER.contains(w) && !currency::is_code(w));
    telling.next().is_some_and(|word| USUAL[role].contains(&word)) && telling.next().is_none()
}

fn words(header: &str) -> impl Iterator<Item = &str> {
    header.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty())
}
