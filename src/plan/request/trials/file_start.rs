//! Copies the start of a file, before the file is read.

use std::io::{Cursor, Read};

use crate::plan::request::error::RequestError;
use crate::plan::request::input::{Bytes, Input};
use crate::plan::request::rules::Rules;
use crate::plan::table::Options;

/// The number of bytes that are copied. It is small because they may be read dozens of times.
const COPIED_BYTES: usize = 256 << 10;

/// The first rows of a file, and the options with which the file is read.
pub(in crate::plan::request) struct FileStart {
    pub(super) bytes: Vec<u8>,
    pub(super) options: Options,
}

impl FileStart {
    /// Opens `input`, and returns an input that still has all its bytes, and a copy of their start.
    ///
    /// # Errors
    ///
    /// Fails if the input cannot be opened or read.
    pub(in crate::plan::request) fn copy<'a>(
        input: Input<'a>,
        rules: &Rules,
    ) -> Result<(Input<'a>, FileStart), RequestError> {
        let name: String = input.name.clone();
        input.read(rules, |mut source, options| {
            let mut bytes: Vec<u8> = Vec::new();
            source.by_ref().take(COPIED_BYTES as u64).read_to_end(&mut bytes)?;

            // A source that has ended is not read again, because a terminal would wait for more.
            let mut whole: Bytes<'a> = Box::new(Cursor::new(bytes.clone()));
            if bytes.len() == COPIED_BYTES {
                whole = Box::new(whole.chain(source));
                // A row that is cut short would look like a fault in the file.
                bytes.truncate(memchr::memrchr2(b'\n', b'\r', &bytes).unwrap_or(0));
            }
            let input = Input::reader(name, whole).with_options(options.clone());
            Ok((input, FileStart { bytes, options: options.clone() }))
        })
    }
}
