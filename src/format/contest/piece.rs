//! Some whole lines of a large instance, which any thread can take the shortcut through.

use std::io::{self, Read};

use super::fast_path::Shortcut;
use super::lines::Lines;
use crate::{Error, Flight, memory};

const PIECE_BYTES: usize = 64 << 10;

/// Few flights of a large instance are written in fewer bytes. Any more are left to the reader.
const FLIGHT_BYTES: usize = 10;

pub(super) struct Piece {
    /// Both have a fixed length, and are in use only as far as the counts below.
    text: Vec<u8>,
    flights: Vec<Flight>,
    length: usize,
    /// The bytes and the flights that the shortcut read, and what was in them.
    read: (usize, usize),
    pub(super) highest_fare: u32,
    pub(super) lines: Lines,
    /// Always one. It is a `Vec` because a `Box` aborts if its memory is refused.
    shortcut: Vec<Shortcut>,
}

impl Piece {
    pub(super) fn new() -> Result<Self, Error> {
        let text = bytemuck::try_zeroed_vec(PIECE_BYTES);
        let flights = bytemuck::try_zeroed_vec(PIECE_BYTES / FLIGHT_BYTES);
        let (Ok(text), Ok(flights)) = (text, flights) else {
            return Err(memory::refused::<u8>(PIECE_BYTES));
        };
        let shortcut = memory::collect([Shortcut::new()])?;
        Ok(Piece {
            text,
            flights,
            length: 0,
            read: (0, 0),
            highest_fare: 0,
            lines: Lines::new(),
            shortcut,
        })
    }

    /// Becomes the `rest` of the last piece and more of `input`, and leaves its own last, unfinished
    /// line as the `rest`. Says whether there was anything.
    pub(super) fn fill(&mut self, input: &mut dyn Read, rest: &mut Vec<u8>) -> io::Result<bool> {
        self.text[..rest.len()].copy_from_slice(rest);
        let filled = rest.len() + read_some(input, &mut self.text[rest.len()..])?;
        self.length = memchr::memrchr(b'\n', &self.text[..filled]).map_or(filled, |last| last + 1);
        self.text[self.length..filled].clone_into(rest);
        Ok(filled > 0)
    }

    pub(super) fn parse(&mut self, countries: u32) {
        self.read = self.shortcut[0].read(&self.text[..self.length], countries, &mut self.flights);
        self.highest_fare = highest_fare(&self.flights[..self.read.1]);
        self.lines = Lines::new();
        self.lines.pass(&self.text[..self.read.0]);
    }

    pub(super) fn text(&self) -> &[u8] {
        &self.text[..self.length]
    }

    /// The flights that it starts with, and the text after them.
    pub(super) fn parsed(&self) -> (&[Flight], &[u8]) {
        (&self.flights[..self.read.1], &self.text()[self.read.0..])
    }
}

pub(super) fn highest_fare(flights: &[Flight]) -> u32 {
    flights.iter().fold(0, |highest, flight| flight.fare.max(highest))
}

/// One read, which is tried again if a signal interrupts it.
pub(super) fn read_some(input: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match input.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            read => return read,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The reader would hide a piece that left all its text to it.
    #[test]
    fn the_shortcut_reads_nearly_all_of_a_piece() {
        let (text, mut piece) = ("100 200 300\n".repeat(1000), Piece::new().unwrap());
        assert!(piece.fill(&mut text.as_bytes(), &mut Vec::new()).unwrap());
        piece.parse(201);
        let (flights, rest) = piece.parsed();
        assert!(flights.len() > 990 && rest.len() == 12 * (1000 - flights.len()) + 1);
    }
}
