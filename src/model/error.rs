//! Why a problem cannot be built or solved.

use crate::limits::MAX_LABEL_BYTES;

/// A problem that is not valid, or is too large to solve.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number lies outside its allowed range.
    #[error("{what} is {found}, expected {min} to {max}")]
    OutOfRange {
        /// Which number, in words.
        what: String,
        /// Its value.
        found: u64,
        /// The least value allowed.
        min: u64,
        /// The greatest value allowed.
        max: u64,
    },
    /// The problem has nobody to meet.
    #[error("there are no travellers, expected at least one")]
    NoTravellers,
    /// So many travellers could pay so much that their total might not fit in 64 bits.
    #[error("the total for {travellers} travellers at these fares could pass 2^64")]
    TotalTooLarge {
        /// How many travellers there are.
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
    /// A [`Stay`](crate::plan::timetable::Stay) has no nights, and no time to arrive by that is before
    /// its time to leave.
    #[error(
        "a stay of no nights needs a time to arrive by, and a time to leave that is no earlier"
    )]
    NoTimeToMeet,
    /// A [`Stay`](crate::plan::timetable::Stay) speaks of times, but the timetable has only days.
    #[error("the timetable does not give both the time of departure and the time of arrival")]
    NoTimes,
    /// A [table](crate::plan::table::FareTable) was read with options that do not suit the job.
    #[error("the table does not suit this job: {0}")]
    TableMismatch(&'static str),
}

impl Error {
    /// Refuses `found` unless it is in `min..=max`. `what` is called only to refuse.
    pub(crate) fn check_range(
        what: impl FnOnce() -> String,
        found: u64,
        min: u32,
        max: u32,
    ) -> Result<(), Error> {
        let (min, max) = (u64::from(min), u64::from(max));
        if (min..=max).contains(&found) {
            return Ok(());
        }
        Err(Error::OutOfRange { what: what(), found, min, max })
    }

    /// Refuses a job whose labels would take more than the limit.
    pub(crate) fn check_memory(bytes: u64) -> Result<(), Error> {
        if bytes > MAX_LABEL_BYTES { Err(Error::MemoryLimit { bytes }) } else { Ok(()) }
    }
}
