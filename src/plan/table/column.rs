//! The description of one column that notes, errors and finished tables give to the user.

use std::fmt;

use super::Role;
use crate::format::text::quoted;

/// A column of a table, with its header, its role and a few of its values.
///
/// A column displays as its number from 1 and its header, as in `3 "price"`. The texts that its
/// methods return come straight from the file and may hold control characters, so show them through
/// [`printable`](crate::format::printable).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Column {
    pub(crate) index: usize,
    pub(crate) header: String,
    pub(crate) samples: Vec<String>,
    pub(crate) role: Role,
    pub(crate) kinds: Vec<(String, usize)>,
    pub(crate) obstacle: Option<String>,
}

impl Column {
    /// Returns the column's position, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// Returns the column's header, which is empty if it has none.
    pub fn header(&self) -> &str {
        &self.header
    }

    /// Returns the role that the user or the reader gave to the column.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Returns a few of the column's first values, without repeats.
    pub fn samples(&self) -> &[String] {
        &self.samples
    }

    /// Returns the column's values if they look like categories of rows, each with the number of
    /// rows that have it.
    ///
    /// The result is empty unless the column is not used and its first rows repeat a few values, as
    /// a status or a cabin does. Two or more values suggest that some rows should not count.
    pub fn kinds(&self) -> &[(String, usize)] {
        &self.kinds
    }

    /// Returns the reason why choosing this column would lead to an error, if one is known.
    ///
    /// Before a [`Request`](crate::plan::Request) fails with a question about columns, it tries
    /// each answer. Only the columns in such a question can have an obstacle.
    pub fn obstacle(&self) -> Option<&str> {
        self.obstacle.as_deref()
    }

    /// Returns a name for the column that can be given in an option.
    ///
    /// `all` must be the columns of the table. The name is the header, if that cannot be mistaken
    /// for a number or an option's punctuation, and no other column has it in any letter case.
    /// Otherwise the name is the column's number from 1.
    pub fn reference(&self, all: &[Column]) -> String {
        if self.has_simple_header() && !self.shares_header(all) {
            self.header.clone()
        } else {
            (self.index + 1).to_string()
        }
    }

    /// Returns whether the header can be mistaken neither for a number nor for the punctuation of
    /// an option, such as `,`, `+` or `=`.
    fn has_simple_header(&self) -> bool {
        let may_be_first = |character: char| character.is_alphabetic() || character == '_';
        let is_allowed =
            |character: char| character.is_alphanumeric() || " _-()".contains(character);
        self.header.starts_with(may_be_first) && self.header.chars().all(is_allowed)
    }

    /// Returns whether another of `columns` has the same header, in any letter case.
    fn shares_header(&self, columns: &[Column]) -> bool {
        let header: String = self.header.to_lowercase();
        let mut others = columns.iter().filter(|other| other.index != self.index);
        others.any(|other| other.header.to_lowercase() == header)
    }
}

impl fmt::Display for Column {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number: usize = self.index + 1;
        if self.header.is_empty() {
            write!(out, "{number}")
        } else {
            write!(out, "{number} {}", quoted(&self.header))
        }
    }
}
