//! Streams an instance's text into the parser, on one thread or several.

use std::io::Read;
use std::num::NonZero;

use super::Instance;
use super::error::ReadError;
use super::input::read_retrying;
use super::parser::Parser;
use super::piece::Piece;
use crate::format::encoding::decode_to_utf8;
use crate::parallel;

/// The number of bytes that one thread asks the input for at a time.
const CHUNK_BYTES: usize = 32 << 10;

/// The fewest flights that are read on several threads. One thread reads fewer than this in less
/// time than another takes to start.
const MIN_PARALLEL_FLIGHTS: usize = 150_000;

const ONE_THREAD: NonZero<usize> = NonZero::<usize>::MIN;

/// Reads an instance within kticket's own [limits](crate::limits), which are wider than the
/// contest's.
///
/// The text may be UTF-8 or UTF-16, with or without a byte-order mark. Any run of white space
/// separates numbers, no-break spaces included.
///
/// ```
/// use kticket::format::contest;
///
/// let instance = contest::read("3 1\r\n0 1 0\r\n0 2 7".as_bytes())?;
/// assert_eq!(instance.to_string(), "3 1\n0 1 0\n0 2 7\n");
///
/// let error = contest::read("3 1\n0 1 0\n0 3 7\n".as_bytes()).unwrap_err();
/// assert_eq!(error.to_string(), "line 3: destination v of flight 1 is 3, expected 0 to 2");
/// # Ok::<(), contest::ReadError>(())
/// ```
///
/// # Errors
///
/// Returns [`ReadError::Text`] at the first word that is not a number in range, or if there are too
/// few or too many numbers. Returns [`ReadError::Io`] if `input` fails, and [`ReadError::Memory`]
/// if the flights do not fit in memory.
pub fn read(input: impl Read) -> Result<Instance, ReadError> {
    read_with_threads(input, ONE_THREAD)
}

/// Reads an instance as [`read`] does, but uses up to `threads` threads if the instance is large.
///
/// If `threads` is `None`, the limit is one thread for each core.
///
/// # Errors
///
/// Fails as [`read`] does.
pub fn read_with_threads(
    input: impl Read,
    threads: impl Into<Option<NonZero<usize>>>,
) -> Result<Instance, ReadError> {
    read_stream(&mut decode_to_utf8(input)?, threads.into())
}

/// Reads `input` a chunk at a time, and changes to several threads if the header promises enough
/// flights.
fn read_stream(
    input: &mut dyn Read,
    thread_limit: Option<NonZero<usize>>,
) -> Result<Instance, ReadError> {
    let mut parser = Parser::new();
    let mut chunk: Vec<u8> = vec![0; CHUNK_BYTES];
    loop {
        let length = read_retrying(input, &mut chunk)?;
        if length == 0 {
            break;
        }
        parser.feed(&chunk[..length])?;

        let flights_left = parser.flights_left();
        if flights_left >= MIN_PARALLEL_FLIGHTS && thread_limit != Some(ONE_THREAD) {
            let threads = parallel::threads_for(flights_left, MIN_PARALLEL_FLIGHTS, thread_limit);
            read_rest_in_parallel(input, threads, &mut parser)?;
            break;
        }
    }
    parser.finish()
}

/// Reads the rest of `input` into `parser`, which must have read the header.
///
/// This thread cuts the input into pieces. Any thread then runs the fast path on a piece, on the
/// guess that the piece starts with a flight. Last, `parser` gets the pieces in order. It checks
/// each guess and parses whatever the fast path left, so it finds the same errors as on one thread.
fn read_rest_in_parallel(
    input: &mut dyn Read,
    threads: usize,
    parser: &mut Parser,
) -> Result<(), ReadError> {
    let countries = parser.countries();
    let mut unfinished_line: Vec<u8> = Vec::new();
    parallel::stream(
        threads,
        || Piece::new().map_err(ReadError::Memory),
        |piece| piece.fill(input, &mut unfinished_line).map_err(ReadError::Io),
        |piece| piece.parse(countries),
        |piece| parser.feed_piece(piece),
    )
}
