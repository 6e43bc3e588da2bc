//! Cuts a large instance into pieces, so that several threads can run the fast path at once.

use std::io::{self, Read};

use super::fast_path::{FastPath, Progress, highest_fare};
use super::input::read_retrying;
use super::lines::LineCounter;
use crate::{Error, Flight, memory};

const PIECE_BYTES: usize = 64 << 10;

/// The number of flights that a piece has room for. Few flights of a large instance are written in
/// under 10 bytes. If a piece does have more flights, they are left to the parser.
const MAX_FLIGHTS_IN_PIECE: usize = PIECE_BYTES / 10;

/// A run of the input, usually of whole lines, and the flights that the fast path found in it.
///
/// A piece is allocated once, and then filled and parsed many times.
pub(super) struct Piece {
    /// A buffer of fixed length, whose first `text_length` bytes are the piece's text.
    text: Vec<u8>,
    text_length: usize,
    /// A buffer of fixed length, which starts with the flights that the fast path read.
    flights: Vec<Flight>,
    parsed: Progress,
    highest_fare: u32,
    parsed_lines: LineCounter,
    /// A vector of exactly one element. A `Box` would abort the process if its memory were refused.
    fast_path: Vec<FastPath>,
}

impl Piece {
    pub(super) fn new() -> Result<Self, Error> {
        let out_of_memory = |()| memory::refused::<u8>(PIECE_BYTES);
        Ok(Piece {
            text: bytemuck::try_zeroed_vec(PIECE_BYTES).map_err(out_of_memory)?,
            text_length: 0,
            flights: bytemuck::try_zeroed_vec(MAX_FLIGHTS_IN_PIECE).map_err(out_of_memory)?,
            parsed: Progress::default(),
            highest_fare: 0,
            parsed_lines: LineCounter::new(),
            fast_path: memory::collect([FastPath::new()])?,
        })
    }

    /// Replaces the piece's text with the next lines of `input`. Returns false if none are left.
    ///
    /// The text starts with `unfinished_line`, which the previous piece left over. It ends at its
    /// last LF, if it has one, and whatever was read after that becomes the new `unfinished_line`.
    pub(super) fn fill(
        &mut self,
        input: &mut dyn Read,
        unfinished_line: &mut Vec<u8>,
    ) -> io::Result<bool> {
        let carried = unfinished_line.len();
        self.text[..carried].copy_from_slice(unfinished_line);
        let filled = carried + read_retrying(input, &mut self.text[carried..])?;

        self.text_length = match memchr::memrchr(b'\n', &self.text[..filled]) {
            Some(last_newline) => last_newline + 1,
            None => filled,
        };
        self.text[self.text_length..filled].clone_into(unfinished_line);
        Ok(filled > 0)
    }

    /// Runs the fast path on the text, on the guess that the text starts with a flight.
    pub(super) fn parse(&mut self, countries: u32) {
        let text = &self.text[..self.text_length];
        self.parsed = self.fast_path[0].read(text, countries, &mut self.flights);
        self.highest_fare = highest_fare(self.flights());
        self.parsed_lines = LineCounter::new();
        self.parsed_lines.advance(&text[..self.parsed.bytes]);
    }

    /// Returns the whole text, whether it was parsed or not.
    pub(super) fn text(&self) -> &[u8] {
        &self.text[..self.text_length]
    }

    /// Returns the flights that [`Self::parse`] read from the start of the text.
    pub(super) fn flights(&self) -> &[Flight] {
        &self.flights[..self.parsed.flights]
    }

    /// Returns the highest fare of [`Self::flights`].
    pub(super) fn highest_fare(&self) -> u32 {
        self.highest_fare
    }

    /// Returns a counter that has seen only the text of [`Self::flights`].
    pub(super) fn parsed_lines(&self) -> &LineCounter {
        &self.parsed_lines
    }

    /// Returns the text after [`Self::flights`].
    pub(super) fn unparsed_text(&self) -> &[u8] {
        &self.text()[self.parsed.bytes..]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If a piece left all its text to the parser, the result would still be right, only slower.
    #[test]
    fn the_fast_path_reads_nearly_all_of_a_piece() {
        let line = "100 200 300\n";
        let text = line.repeat(1000);
        let mut piece = Piece::new().unwrap();
        assert!(piece.fill(&mut text.as_bytes(), &mut Vec::new()).unwrap());
        piece.parse(201);

        let lines_left = 1000 - piece.flights().len();
        assert!(lines_left < 10);
        // The newline after the last parsed flight is left too.
        assert_eq!(piece.unparsed_text().len(), line.len() * lines_left + 1);
    }
}
