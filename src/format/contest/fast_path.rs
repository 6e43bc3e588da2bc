//! The reader's shortcut: flights written in plain ASCII, a strip of text at a time.
//!
//! It first finds where every number in the strip ends, then converts them all together, so
//! neither step waits on the number before. It reports no errors: at anything unusual it stops,
//! and the byte-by-byte reader takes over.

use fearless_simd::{Level, dispatch, prelude::*, u8x64};

use crate::Flight;
use crate::limits::MAX_FARE;

/// No number is this long, so an endless word is refused after this many bytes.
pub(super) const LONGEST_WORD: usize = 256;

/// The bytes in a vector.
const BLOCK: usize = 64;
pub(super) const STRIP: usize = 32 * BLOCK;
/// Numbers are converted from their last digit back, eight bytes at a time, twice at most.
const MARGIN: usize = 16;
/// Ends are noted this many at a time, whether or not a block has as many.
const GROUP: usize = 8;
const MOST_NUMBERS: usize = STRIP / 2 + GROUP;

/// Working space, kept between calls.
pub(super) struct Shortcut {
    /// [`MARGIN`] spaces, then the strip.
    text: [u8; MARGIN + STRIP],
    /// The offset in the strip of the byte after each number.
    ends: [u16; MOST_NUMBERS],
    /// The eight bytes before each end.
    words: [u64; MOST_NUMBERS],
    #[cfg(test)]
    pub(super) scanned: usize,
}

impl Shortcut {
    pub(super) fn new() -> Self {
        let (text, ends, words) = ([b' '; MARGIN + STRIP], [0; MOST_NUMBERS], [0; MOST_NUMBERS]);
        Shortcut {
            text,
            ends,
            words,
            #[cfg(test)]
            scanned: 0,
        }
    }

    /// Fills `flights` from `text`, which must not start inside a number, for as long as it is
    /// plain and in range. Returns how many bytes and how many flights were read.
    pub(super) fn read(
        &mut self,
        text: &[u8],
        countries: u32,
        flights: &mut [Flight],
    ) -> (usize, usize) {
        dispatch!(Level::new(), simd => {
            let (mut bytes, mut count) = (0, 0);
            loop {
                let numbers = self.find_ends(simd, &text[bytes..]);
                let room = &mut flights[count..];
                let whole = room.len().min(numbers / 3);
                let read = self.convert(&mut room[..whole], countries);
                if read == 0 {
                    return (bytes, count);
                }
                bytes += usize::from(self.ends[3 * read - 1]);
                count += read;
            }
        })
    }

    /// Takes a strip from the start of `text`, and counts the numbers that end in white space
    /// before anything that is not plain.
    #[inline(always)]
    fn find_ends<S: Simd>(&mut self, simd: S, text: &[u8]) -> usize {
        let (mut count, mut carry) = (0, 0);
        for (index, block) in text.chunks_exact(BLOCK).take(STRIP / BLOCK).enumerate() {
            #[cfg(test)]
            {
                self.scanned += BLOCK;
            }
            let offset = index * BLOCK;
            let bytes = u8x64::from_slice(simd, block);
            bytes.store_slice(&mut self.text[MARGIN + offset..][..BLOCK]);
            let digits: u64 = (bytes - b'0').simd_lt(10).to_bitmask();
            let spaces = bytes.simd_eq(b' ') | (bytes - b'\t').simd_le(b'\r' - b'\t');
            let spaces: u64 = spaces.to_bitmask();
            let plain = digits | spaces;
            let before_unusual = plain & !plain.wrapping_add(1);

            let mut ends = spaces & ((digits << 1) | carry) & before_unusual;
            let found = ends.count_ones() as usize;
            for group in self.ends[count..].chunks_exact_mut(GROUP).take(found.div_ceil(GROUP)) {
                for end in group {
                    *end = offset as u16 + ends.trailing_zeros() as u16;
                    ends &= ends.wrapping_sub(1);
                }
            }
            count += found;
            if plain != u64::MAX {
                break;
            }
            carry = digits >> (BLOCK - 1);
        }
        count
    }

    /// Fills `flights` from the numbers found. Returns how many come before one out of range.
    #[inline(always)]
    fn convert(&mut self, flights: &mut [Flight], countries: u32) -> usize {
        let numbers: &mut [u32] = bytemuck::cast_slice_mut(flights);
        let (ends, words) = (&self.ends[..numbers.len()], &mut self.words[..numbers.len()]);
        let word_before = |end: u16, skipped: usize| {
            let start = usize::from(end) % STRIP + MARGIN - 8 - skipped;
            u64::from_le_bytes(std::array::from_fn(|index| self.text[start + index]))
        };
        for (word, &end) in words.iter_mut().zip(ends) {
            *word = word_before(end, 0);
        }
        let mut any_long = false;
        for (number, &word) in numbers.iter_mut().zip(&*words) {
            *number = last_digits(word);
            any_long |= all_digits(word);
        }
        if any_long {
            for ((number, &word), &end) in numbers.iter_mut().zip(&*words).zip(ends) {
                if all_digits(word) {
                    let high = word_before(end, 8);
                    let is_too_long =
                        all_digits(high) && !starts_with_zeros(&self.text[..usize::from(end)]);
                    let high = if is_too_long { u32::MAX } else { last_digits(high) };
                    *number = number.saturating_add(high.saturating_mul(100_000_000));
                }
            }
        }

        let in_range =
            |f: &Flight| (f.from < countries) & (f.to < countries) & (f.fare <= MAX_FARE);
        // Without an early exit, the usual case is vectorised.
        if flights.iter().fold(true, |all, flight| all & in_range(flight)) {
            return flights.len();
        }
        flights.iter().take_while(|flight| in_range(flight)).count()
    }
}

/// Whether the digits at the end of `text`, which come before a number's last 16, are all zeros, and
/// few enough for a word.
#[inline(always)]
fn starts_with_zeros(text: &[u8]) -> bool {
    let mut last = text.iter().rev().take(LONGEST_WORD - MARGIN + 1);
    last.find(|&&byte| byte != b'0').is_some_and(|byte| !byte.is_ascii_digit())
}

/// In each byte, the bit that digits have and white space lacks.
const DIGIT_BITS: u64 = 0x1010_1010_1010_1010;

#[inline(always)]
fn all_digits(word: u64) -> bool {
    word & DIGIT_BITS == DIGIT_BITS
}

/// The value of the digits after the last space in eight plain bytes.
#[inline(always)]
fn last_digits(word: u64) -> u32 {
    let mut dropped = !word & DIGIT_BITS;
    for shift in [8, 16, 32] {
        dropped |= dropped >> shift;
    }
    let ones = word & 0x0f0f_0f0f_0f0f_0f0f & !(dropped - (dropped >> 4));
    // Digits are joined in pairs, then fours, then eights.
    let twos = (ones.wrapping_mul((10 << 8) + 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos.wrapping_mul((100 << 16) + 1) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul((10_000 << 32) + 1) >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The byte-by-byte reader would hide a shortcut that gave up too soon.
    #[test]
    fn plain_text_is_read_to_its_end() {
        let flight = |i: u32| Flight::new(i % 10, 99_999_999 >> (i % 27), MAX_FARE >> (i % 31));
        let varied: Vec<Flight> = (0..3000).map(flight).collect();
        let shortest = vec![Flight::new(1, 2, 3); 3000];
        for (flights, space, newline) in
            [(&varied, " ", "\n"), (&varied, "\t", "\r\n"), (&shortest, " ", "\n")]
        {
            let line = |f: &Flight| format!("{}{space}{}{space}{}{newline}", f.from, f.to, f.fare);
            let text: String = flights.iter().map(line).collect();
            let padded = text.clone() + &" ".repeat(BLOCK);
            let mut read = vec![Flight::new(0, 0, 0); flights.len()];
            let counts = Shortcut::new().read(padded.as_bytes(), 100_000_000, &mut read);
            assert_eq!(counts, (text.trim_end().len(), flights.len()));
            assert!(read == *flights);
        }
    }

    #[test]
    fn zeros_before_a_number_are_skipped_up_to_the_longest_word() {
        let read = |fare: String| {
            let (text, mut flights) = (format!("1 2 {fare}{:BLOCK$}", ""), [Flight::new(0, 0, 0)]);
            (Shortcut::new().read(text.as_bytes(), 3, &mut flights).1 == 1)
                .then_some(flights[0].fare)
        };
        for width in [15, 16, 17, 100, LONGEST_WORD] {
            assert_eq!(read(format!("{MAX_FARE:0width$}")), Some(MAX_FARE));
            assert_eq!(read(format!("1{:01$}", 7, width - 1)), None);
        }
        assert_eq!(read("0".repeat(LONGEST_WORD + 1)), None);
    }

    #[test]
    fn flights_before_one_out_of_range_are_kept() {
        let text = format!("{:BLOCK$}", "1 2 3\n2 1 4\n1 3 5\n1 2 6\n");
        assert_eq!(
            Shortcut::new().read(text.as_bytes(), 3, &mut [Flight::new(0, 0, 0); 4]),
            (11, 2)
        );
    }
}
