//! Defines a pair of values, one for each way of a round trip.

/// One value for the way out to the meeting, and one for the way back home.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutAndBack<T> {
    pub(crate) out: T,
    pub(crate) back: T,
}

impl<T> OutAndBack<T> {
    /// Returns the way out and then the way back, which is how the public API gives such a pair.
    pub(crate) fn into_array(self) -> [T; 2] {
        [self.out, self.back]
    }
}
