//! The two halves of a round trip.

use std::ops::Index;

/// The half of a round trip that a search is for.
///
/// An array of two values, one for each half, has the way out first. A direction can index such an
/// array, as in `tables[Direction::Back]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// The way from home to the meeting. Its search starts at home, and follows the flights.
    Out,
    /// The way back. Its search starts at home too, and follows the flights backwards.
    Back,
}

impl Direction {
    pub(crate) const BOTH: [Direction; 2] = [Direction::Out, Direction::Back];

    pub(crate) fn reversed(self) -> Self {
        match self {
            Direction::Out => Direction::Back,
            Direction::Back => Direction::Out,
        }
    }
}

impl<T> Index<Direction> for [T; 2] {
    type Output = T;

    #[inline(always)]
    fn index(&self, direction: Direction) -> &T {
        &self[direction as usize]
    }
}
