//! A file, or another source of bytes, that a request reads as a table.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use super::error::RequestError;
use super::rules::Rules;
use crate::plan::table::{Needs, Options, TableError};

pub(super) type Bytes<'a> = Box<dyn Read + 'a>;

/// A table of fares or a list for a [`Request`](super::Request) to read, with the name that
/// messages call it by.
///
/// An input is not opened until the request is ready to read it.
#[must_use]
pub struct Input<'a> {
    pub(super) name: String,
    open: Box<dyn FnOnce() -> io::Result<Bytes<'a>> + 'a>,
    pub(super) options: Options,
}

impl<'a> Input<'a> {
    /// Returns an input that reads the file at `path`, and is named after that path.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path: PathBuf = path.into();
        let name = path.to_string_lossy().into_owned();
        Input::opened_by(name, || File::open(path))
    }

    /// Returns an input that takes its bytes from `reader`.
    pub fn reader(name: impl Into<String>, reader: impl Read + 'a) -> Self {
        Input::opened_by(name, || Ok(reader))
    }

    /// Returns an input that calls `open` when it is to be read. If `name` is `-`, messages call
    /// the input "standard input".
    pub fn opened_by<R: Read + 'a>(
        name: impl Into<String>,
        open: impl FnOnce() -> io::Result<R> + 'a,
    ) -> Self {
        let open_boxed = || -> io::Result<Bytes<'a>> {
            let reader = open()?;
            Ok(Box::new(reader))
        };
        Input { name: name.into(), open: Box::new(open_boxed), options: Options::default() }
    }

    /// Sets the options for reading this input.
    ///
    /// The request overrides the options for homes, days, stops and threads with its own settings.
    pub fn with_options(self, options: Options) -> Self {
        Input { options, ..self }
    }

    /// Adds what the request needs from a file of fares to the user's own options.
    pub(super) fn with_needs(self, needs: Needs) -> Self {
        Input { options: self.options.with_needs(needs), ..self }
    }

    /// Opens the input, and returns what `read` makes of its bytes.
    pub(super) fn read<T>(
        self,
        rules: &Rules,
        read: impl FnOnce(Bytes<'a>, &Options) -> Result<T, TableError>,
    ) -> Result<T, RequestError> {
        let Input { name, open, options } = self;
        let bytes = open().map_err(|error| RequestError::Open(name.clone(), error))?;
        let options = options.with_thread_limit(rules.approach.thread_limit());
        read(bytes, &options).map_err(|error| RequestError::Table(Some(name), error))
    }
}
