//! Reads flights quickly for as long as the text is plain: only ASCII digits and white space.
//!
//! A simple parser cannot start on a number until it has found the end of the one before. The fast
//! path avoids that wait by working on a strip of text in two steps:
//!
//! 1. It finds where every number in the strip ends, a vector of bytes at a time.
//! 2. It converts all the numbers, each from the bytes just before its end.
//!
//! The code works on three sizes of text. A *strip* is the 2 KiB that go through both steps
//! together. A *block* is the 64 bytes that step 1 tests at once. A *window* is the 8 bytes that
//! step 2 converts at once. A number's *end* is the offset of the byte after its last digit.
//!
//! The fast path reports no errors. It stops at anything unusual, and the parser's slow path takes
//! over from there.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use super::word::MAX_WORD_BYTES;
use crate::Flight;
use crate::limits::MAX_FARE;

/// The number of bytes in a vector. A `u64` mask has one bit for each byte of such a block.
const BLOCK_BYTES: usize = 64;

/// The number of bytes that are searched before their numbers are converted.
pub(super) const STRIP_BYTES: usize = 32 * BLOCK_BYTES;

/// The number of bytes in a window: a run of text that is loaded as one little-endian `u64`.
const WINDOW_BYTES: usize = 8;

/// The number of spaces before the strip. A number is converted from up to two windows before its
/// end, and the margin keeps those in bounds for the strip's first number too.
const MARGIN_BYTES: usize = 2 * WINDOW_BYTES;

/// The number of ends that [`write_ends`] records at a time, whether or not a block has that many.
const GROUP_SIZE: usize = 8;

/// The length of the arrays that hold an entry for each number in a strip. A number takes at least
/// two bytes with the space after it, and the last group of ends may run past the last number.
const MAX_NUMBERS: usize = STRIP_BYTES / 2 + GROUP_SIZE;

const NUMBERS_PER_FLIGHT: usize = 3;

/// A margin of spaces, followed by a copy of a strip.
type PaddedStrip = [u8; MARGIN_BYTES + STRIP_BYTES];

/// The amount that the fast path has read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Progress {
    /// The number of bytes up to and including the last digit of the last flight.
    pub(super) bytes: usize,
    pub(super) flights: usize,
}

/// The fast path's working space, which is kept between calls.
pub(super) struct FastPath {
    strip: PaddedStrip,
    /// The offset of the byte after each number, counted from the end of the margin.
    ends: [u16; MAX_NUMBERS],
    /// The last eight bytes of text up to each end, which hold the number's last digits.
    windows: [u64; MAX_NUMBERS],
    #[cfg(test)]
    pub(super) bytes_scanned: usize,
}

impl FastPath {
    pub(super) fn new() -> Self {
        FastPath {
            strip: [b' '; MARGIN_BYTES + STRIP_BYTES],
            ends: [0; MAX_NUMBERS],
            windows: [0; MAX_NUMBERS],
            #[cfg(test)]
            bytes_scanned: 0,
        }
    }

    /// Fills `flights` from `text`, for as long as the text is plain and its numbers are in range.
    ///
    /// The text must not start inside a number. Only whole blocks are searched, so the last few
    /// flights of the text may be left unread.
    pub(super) fn read(&mut self, text: &[u8], countries: u32, flights: &mut [Flight]) -> Progress {
        dispatch!(Level::new(), simd => {
            let mut progress = Progress::default();
            loop {
                let number_count = self.find_ends(simd, &text[progress.bytes..]);
                let room = &mut flights[progress.flights..];
                let found = room.len().min(number_count / NUMBERS_PER_FLIGHT);
                let accepted = self.convert(&mut room[..found], countries);
                if accepted == 0 {
                    return progress;
                }
                let last_number = NUMBERS_PER_FLIGHT * accepted - 1;
                progress.bytes += usize::from(self.ends[last_number]);
                progress.flights += accepted;
            }
        })
    }

    /// Copies a strip from the start of `text`, and records where its numbers end.
    ///
    /// Returns how many numbers end in white space before the first byte that is not plain.
    #[inline(always)]
    fn find_ends<S: Simd>(&mut self, simd: S, text: &[u8]) -> usize {
        let mut number_count = 0;
        // The carry is 1 if the previous block ended in a digit, and otherwise 0.
        let mut carry: u64 = 0;
        let blocks = text.chunks_exact(BLOCK_BYTES).take(STRIP_BYTES / BLOCK_BYTES);
        for (index, block) in blocks.enumerate() {
            #[cfg(test)]
            {
                self.bytes_scanned += BLOCK_BYTES;
            }
            let offset = index * BLOCK_BYTES;
            let bytes = u8x64::from_slice(simd, block);
            bytes.store_slice(&mut self.strip[MARGIN_BYTES + offset..][..BLOCK_BYTES]);

            // Bit i of each mask describes byte i of the block. Subtraction wraps around, so one
            // comparison tests both ends of a range.
            let digits: u64 = (bytes - b'0').simd_lt(10).to_bitmask();
            let is_space = bytes.simd_eq(b' ') | (bytes - b'\t').simd_le(b'\r' - b'\t');
            let spaces: u64 = is_space.to_bitmask();
            let plain = digits | spaces;

            // Adding 1 clears exactly the run of set bits at the low end of a mask. That run is
            // the bytes before the first one that is not plain.
            let plain_prefix = plain & !plain.wrapping_add(1);
            let after_digit = (digits << 1) | carry;
            let end_mask = spaces & after_digit & plain_prefix;
            number_count += write_ends(end_mask, offset, &mut self.ends[number_count..]);

            if plain != u64::MAX {
                break;
            }
            carry = digits >> (BLOCK_BYTES - 1);
        }
        number_count
    }

    /// Fills all of `flights` from the numbers that [`Self::find_ends`] found.
    ///
    /// Returns how many flights come before the first one that is out of range.
    #[inline(always)]
    fn convert(&mut self, flights: &mut [Flight], countries: u32) -> usize {
        // A flight is three `u32`s in the order of the text, so numbers are written straight to it.
        let numbers: &mut [u32] = bytemuck::cast_slice_mut(flights);
        let ends = &self.ends[..numbers.len()];
        let windows = &mut self.windows[..numbers.len()];

        // The scattered loads have a loop of their own, so that the arithmetic can be vectorised.
        for (window, &end) in windows.iter_mut().zip(ends) {
            *window = load_window(&self.strip, end, 0);
        }
        let mut any_fills_its_window = false;
        for (number, &window) in numbers.iter_mut().zip(&*windows) {
            *number = trailing_number(window);
            any_fills_its_window |= is_all_digits(window);
        }

        // A number that fills its window may have more digits before the window.
        if any_fills_its_window {
            for ((number, &window), &end) in numbers.iter_mut().zip(&*windows).zip(ends) {
                if is_all_digits(window) {
                    *number = number.saturating_add(value_of_high_digits(&self.strip, end));
                }
            }
        }
        count_in_range(flights, countries)
    }
}

/// Returns the highest fare of `flights`, or 0 if there are none.
pub(super) fn highest_fare(flights: &[Flight]) -> u32 {
    flights.iter().fold(0, |highest, flight| flight.fare.max(highest))
}

/// Writes the position of each set bit of `mask`, plus `offset`, to the start of `ends`. Returns
/// the number of set bits.
///
/// Positions are written in whole groups, which saves a branch for each number. The surplus entries
/// of the last group mean nothing, and are overwritten or never read.
#[inline(always)]
fn write_ends(mut mask: u64, offset: usize, ends: &mut [u16]) -> usize {
    let count = mask.count_ones() as usize;
    for group in ends.chunks_exact_mut(GROUP_SIZE).take(count.div_ceil(GROUP_SIZE)) {
        for end in group {
            *end = offset as u16 + mask.trailing_zeros() as u16;
            // This step clears the lowest set bit.
            mask &= mask.wrapping_sub(1);
        }
    }
    count
}

/// Returns the eight bytes that stop `gap` bytes before `end`. `gap` is at most [`WINDOW_BYTES`].
#[inline(always)]
fn load_window(strip: &PaddedStrip, end: u16, gap: usize) -> u64 {
    // Every end is within the strip, so the remainder changes nothing. It lets the compiler leave
    // out the bounds checks.
    let end = usize::from(end) % STRIP_BYTES;
    let start = end + MARGIN_BYTES - WINDOW_BYTES - gap;
    u64::from_le_bytes(std::array::from_fn(|index| strip[start + index]))
}

/// Returns what the digits before the last eight add to the number that stops at `end`.
///
/// The result is `u32::MAX`, which is out of range for every field, if the number is too large or
/// too long.
#[inline(always)]
fn value_of_high_digits(strip: &PaddedStrip, end: u16) -> u32 {
    let window = load_window(strip, end, WINDOW_BYTES);
    // `end` does not count the 16-byte margin, but an index into `strip` does. So `strip[..end]`
    // stops just before the number's last 16 bytes.
    let is_too_long = is_all_digits(window) && !has_only_leading_zeros(&strip[..usize::from(end)]);
    let high_digits = if is_too_long { u32::MAX } else { trailing_number(window) };
    high_digits.saturating_mul(100_000_000)
}

/// Returns whether a number has only zeros before its last 16 digits, and is no longer than
/// [`MAX_WORD_BYTES`]. The `text` stops just before those 16 digits.
#[inline(always)]
fn has_only_leading_zeros(text: &[u8]) -> bool {
    const MAX_ZEROS: usize = MAX_WORD_BYTES - 2 * WINDOW_BYTES;
    let mut backwards = text.iter().rev().take(MAX_ZEROS + 1);
    let before_zeros = backwards.find(|&&byte| byte != b'0');
    before_zeros.is_some_and(|byte| !byte.is_ascii_digit())
}

/// Returns how many of `flights` come before the first one that is out of range.
#[inline(always)]
fn count_in_range(flights: &[Flight], countries: u32) -> usize {
    let is_in_range = |flight: &Flight| {
        (flight.from < countries) & (flight.to < countries) & (flight.fare <= MAX_FARE)
    };
    // Usually every flight is in range. This test has no early exit, so it is vectorised.
    let all_in_range = flights.iter().fold(true, |so_far, flight| so_far & is_in_range(flight));
    if all_in_range {
        return flights.len();
    }
    flights.iter().take_while(|flight| is_in_range(flight)).count()
}

/// A mask of the bit, in each byte of a window, that ASCII digits have and white space lacks.
const DIGIT_BITS: u64 = 0x1010_1010_1010_1010;

/// A mask of the four bits, in each byte of a window, that hold an ASCII digit's value.
const VALUE_BITS: u64 = 0x0f0f_0f0f_0f0f_0f0f;

/// Returns whether a window of plain text has no white space.
#[inline(always)]
fn is_all_digits(window: u64) -> bool {
    window & DIGIT_BITS == DIGIT_BITS
}

/// Returns the value of the digits after the last white space in a window of plain text.
///
/// For example, the window `"17 4 123"` gives 123. All eight bytes are worked on at once, without
/// a branch. The window is little-endian, so earlier text is in lower bytes.
#[inline(always)]
fn trailing_number(window: u64) -> u32 {
    // Mark each byte of white space, and spread the marks to all the bytes before it.
    let mut marks = !window & DIGIT_BITS;
    for shift in [8, 16, 32] {
        marks |= marks >> shift;
    }
    // Turn each mark 0x10 into the mask 0x0f, and clear those bytes. They become leading zeros.
    let marked_values = marks - (marks >> 4);
    let digits = window & VALUE_BITS & !marked_values;

    // Join neighbouring digits into pairs, the pairs into fours, and the fours into the number. One
    // multiplication adds 10, 100 or 10,000 times each group to the group after it. The shift and
    // the mask then keep every second sum.
    let pairs = (digits.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul((10_000 << 32) + 1) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLANK: Flight = Flight::new(0, 0, 0);

    /// Writes `flights` with the given separators, and asserts that the fast path reads them all.
    fn assert_reads_all(flights: &[Flight], space: &str, newline: &str) {
        let mut text = String::new();
        for Flight { from, to, fare } in flights {
            text += &format!("{from}{space}{to}{space}{fare}{newline}");
        }
        text += &" ".repeat(BLOCK_BYTES);

        let mut read = vec![BLANK; flights.len()];
        let progress = FastPath::new().read(text.as_bytes(), 100_000_000, &mut read);
        assert_eq!(progress, Progress { bytes: text.trim_end().len(), flights: flights.len() });
        assert!(read == flights);
    }

    /// Returns the value of `fare` as the fast path reads it, or `None` if the fast path stops.
    fn read_fare(fare: &str) -> Option<u32> {
        let text = format!("1 2 {fare}{:BLOCK_BYTES$}", "");
        let mut flights = [BLANK];
        let progress = FastPath::new().read(text.as_bytes(), 3, &mut flights);
        if progress.flights == 1 { Some(flights[0].fare) } else { None }
    }

    /// This test checks how far the fast path reads. If it gave up too soon, the parser's result
    /// would still be right, so comparing results would not notice.
    #[test]
    fn plain_text_is_read_to_its_end() {
        let varied_flight = |index: u32| {
            Flight::new(index % 10, 99_999_999 >> (index % 27), MAX_FARE >> (index % 31))
        };
        let varied: Vec<Flight> = (0..3000).map(varied_flight).collect();
        assert_reads_all(&varied, " ", "\n");
        assert_reads_all(&varied, "\t", "\r\n");

        let shortest = vec![Flight::new(1, 2, 3); 3000];
        assert_reads_all(&shortest, " ", "\n");
    }

    #[test]
    fn zeros_before_a_number_are_skipped_up_to_the_longest_word() {
        for width in [15, 16, 17, 100, MAX_WORD_BYTES] {
            let padded = format!("{MAX_FARE:0width$}");
            assert_eq!(read_fare(&padded), Some(MAX_FARE));

            let too_large = format!("1{}7", "0".repeat(width - 2));
            assert_eq!(read_fare(&too_large), None);
        }
        assert_eq!(read_fare(&"0".repeat(MAX_WORD_BYTES + 1)), None);
    }

    #[test]
    fn flights_before_one_out_of_range_are_kept() {
        let text = format!("{:BLOCK_BYTES$}", "1 2 3\n2 1 4\n1 3 5\n1 2 6\n");
        let progress = FastPath::new().read(text.as_bytes(), 3, &mut [BLANK; 4]);
        assert_eq!(progress, Progress { bytes: 11, flights: 2 });
    }
}
