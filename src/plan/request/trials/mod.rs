//! Tries the answers to a question about a file's columns, so as to offer only those that work.
//!
//! The reader proposes answers from the look of the first rows, but an answer may still be refused,
//! as when a column has an empty place further down. An input can be read only once, so the start
//! of each file is copied beforehand. If the file then leads to a question, each answer gets a
//! *trial*, in which that copy is read as the answer says.
//!
//! An answer is dropped only if its trial fails because of the columns that it chose, or if it
//! finds none of the fares' places in a list. The reason is then recorded as the
//! [obstacle](crate::plan::table::Column::obstacle) of the column at fault.

mod fares;
mod file_start;
mod lists;
mod verdict;

pub(super) use file_start::FileStart;
