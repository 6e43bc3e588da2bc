//! Stores the flights that the parser has read.

use crate::buffer::Buffer;
use crate::{Error, Flight, Network};

/// The smallest capacity that is tried if the system refuses room for all the promised flights.
const MIN_FALLBACK_CAPACITY: usize = 1 << 17;

/// The factor by which the capacity grows if the system refuses room for all the promised flights.
const FALLBACK_GROWTH: usize = 8;

/// A growing list of flights, whose spare room the fast path can fill in place.
///
/// The capacity never exceeds the number of flights that the header promised. So the fast path runs
/// out of room at the last flight, and leaves any text after it for the slow path to refuse.
#[derive(Default)]
pub(super) struct FlightList {
    /// The flights, followed by the spare room.
    buffer: Buffer<Flight>,
    len: usize,
    highest_fare: u32,
}

impl FlightList {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Appends `flights`, of which the most expensive costs `highest_fare`.
    ///
    /// The list must not grow longer than `promised`, the number of flights in the header.
    #[inline(always)]
    pub(super) fn append(
        &mut self,
        flights: &[Flight],
        highest_fare: u32,
        promised: usize,
    ) -> Result<(), Error> {
        let new_len = self.len + flights.len();
        if new_len > self.buffer.len() {
            self.grow(new_len, promised)?;
        }
        self.buffer[self.len..new_len].copy_from_slice(flights);
        self.mark_filled(flights.len(), highest_fare);
        Ok(())
    }

    /// Returns the room after the last flight. Call [`Self::mark_filled`] after writing to it.
    #[inline(always)]
    pub(super) fn spare_room(&mut self) -> &mut [Flight] {
        &mut self.buffer[self.len..]
    }

    /// Adds the first `count` flights of the spare room to the list. The most expensive of them
    /// costs `highest_fare`.
    #[inline(always)]
    pub(super) fn mark_filled(&mut self, count: usize, highest_fare: u32) {
        self.len += count;
        self.highest_fare = self.highest_fare.max(highest_fare);
    }

    /// Returns the flights as a network. The list must hold all that the header promised, and each
    /// flight must be within the limits.
    pub(super) fn into_network(self, countries: u32) -> Network {
        Network::from_checked(countries, self.buffer, self.highest_fare)
    }

    /// Makes room for at least `needed` flights.
    ///
    /// A buffer takes no memory until it is used, so this asks for all `promised` flights at once.
    /// If the system refuses that, the buffer grows in steps as the flights arrive.
    fn grow(&mut self, needed: usize, promised: usize) -> Result<(), Error> {
        let fallback = (needed * FALLBACK_GROWTH).max(MIN_FALLBACK_CAPACITY).min(promised);
        let mut larger: Buffer<Flight> =
            Buffer::untouched(promised).or_else(|_| Buffer::untouched(fallback))?;
        larger[..self.len].copy_from_slice(&self.buffer[..self.len]);
        self.buffer = larger;
        Ok(())
    }
}
