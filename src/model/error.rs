//! The error that says why a problem cannot be built or solved.

use crate::limits::MAX_LABEL_BYTES;

/// The reason why a problem is not valid, or is too large to solve.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number lies outside its allowed range.
    #[error("{what} is {found}, expected {min} to {max}")]
    OutOfRange {
        /// A description of the number, such as "number of flights".
        what: String,
        /// The value that was given.
        found: u64,
        /// The least value allowed.
        min: u64,
        /// The greatest value allowed.
        max: u64,
    },
    /// The problem has no travellers.
    #[error("there are no travellers, expected at least one")]
    NoTravellers,
    /// With this many travellers and these fares, the total cost might not fit in 64 bits.
    #[error("the total for {travellers} travellers at these fares could pass 2^64")]
    TotalTooLarge {
        /// The number of travellers.
        travellers: usize,
    },
    /// The job needs more memory than [`MAX_LABEL_BYTES`].
    #[error(
        "this job needs {} MiB for its labels, over the limit of {} MiB; \
         use fewer free flights or a smaller network",
        bytes.div_ceil(1 << 20),
        MAX_LABEL_BYTES >> 20
    )]
    MemoryLimit {
        /// The memory that the job would take.
        bytes: u64,
    },
    /// Itineraries were asked for to a place that someone cannot reach and return from.
    #[error("not every traveller has a round trip to country {place}")]
    NoRoundTrip {
        /// The place asked for.
        place: u32,
    },
    /// The job is within kticket's limits, but the system would not give it the memory.
    #[error("out of memory: the system refused a block of {} MiB", bytes.div_ceil(1 << 20))]
    OutOfMemory {
        /// The size of the request that was refused.
        bytes: u64,
    },
    /// A [`Stay`](crate::plan::timetable::Stay) has no nights, so everyone must arrive and leave on
    /// the same day. It lacks a time to arrive by or a time to leave, or has them in the wrong
    /// order.
    #[error(
        "a stay of no nights needs a time to arrive by, and a time to leave that is no earlier"
    )]
    NoTimeToMeet,
    /// A [`Stay`](crate::plan::timetable::Stay) has a rule about times of day, but the timetable
    /// has only dates.
    #[error("the timetable does not give both the time of departure and the time of arrival")]
    NoTimes,
    /// A [table](crate::plan::table::FareTable) was read with options that do not suit the job.
    #[error("the table does not suit this job: {0}")]
    TableMismatch(&'static str),
}

impl Error {
    /// Returns an error unless `found` is in `min..=max`. `what` describes the number in that
    /// error.
    pub(crate) fn check_range(
        what: impl FnOnce() -> String,
        found: u64,
        min: u32,
        max: u32,
    ) -> Result<(), Error> {
        let min = u64::from(min);
        let max = u64::from(max);
        if (min..=max).contains(&found) {
            return Ok(());
        }
        Err(Error::OutOfRange { what: what(), found, min, max })
    }

    /// Returns an error if a solver's tables of costs, which take `bytes`, are past the limit.
    pub(crate) fn check_memory(bytes: u64) -> Result<(), Error> {
        if bytes > MAX_LABEL_BYTES { Err(Error::MemoryLimit { bytes }) } else { Ok(()) }
    }
}
