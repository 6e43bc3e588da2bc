//! Why a request has no outcome.

use std::io;

use super::notice::Notice;
use crate::Error;
use crate::format::text::printable;
use crate::plan::table::TableError;
use crate::verify::Failure;

/// Why a [`Request`](super::Request) has no outcome. Messages name the options of `kticket plan`.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RequestError {
    /// The input with this name cannot be opened.
    #[error("cannot open {}: {}", title(.0), .1)]
    Open(String, io::Error),
    /// A table cannot be read. Unless the fault is of several files together, this names its input.
    #[error("{}{}", .0.as_ref().map_or(String::new(), |it| title(it) + ": "), .1)]
    Table(Option<String>, TableError),
    /// Names that fit no one place, and any other faults in matching the tables to each other.
    #[error("{}", .0.iter().map(Notice::message).collect::<Vec<String>>().join("\nerror: "))]
    Names(Vec<Notice>),
    /// Parts of the request do not go together, or with the table.
    #[error("{0}")]
    Conflict(String),
    /// The job is too large, or its proof failed.
    #[error(transparent)]
    Failure(#[from] Failure),
}

impl From<Error> for RequestError {
    fn from(error: Error) -> Self {
        RequestError::Failure(error.into())
    }
}

/// What to call the input `name` in a message.
pub(super) fn title(name: &str) -> String {
    if name == "-" { "standard input".into() } else { printable(name) }
}
