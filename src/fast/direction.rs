//! The two halves of a round trip.

use std::ops::Index;

/// Which half of a round trip a search is for. It indexes any pair that has the way out first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    /// From home, along the flights.
    Out,
    /// To home. The search still starts there, and follows the flights backwards.
    Back,
}

impl Direction {
    pub(crate) const BOTH: [Direction; 2] = [Direction::Out, Direction::Back];

    pub(crate) fn reversed(self) -> Self {
        [Direction::Back, Direction::Out][self]
    }
}

impl<T> Index<Direction> for [T; 2] {
    type Output = T;

    #[inline(always)]
    fn index(&self, direction: Direction) -> &T {
        &self[direction as usize]
    }
}
