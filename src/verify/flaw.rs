//! Why a proof can fail.

use crate::{Error, Meeting};

/// A proof that could not be given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// Something is wrong.
    #[error(transparent)]
    Flaw(#[from] Flaw),
    /// The check could not be run, so nothing is known.
    #[error(transparent)]
    Error(#[from] Error),
}

/// What is wrong with an answer. Ranks and travellers count from 0 here, and from 1 in messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// A label is above what some route costs, or is missing.
    #[error("a label of traveller {} at country {country} is too high", traveller + 1)]
    LabelTooHigh {
        /// Whose label it is.
        traveller: usize,
        /// Where it is.
        country: u32,
    },
    /// No route costs as little as a label says.
    #[error("a label of traveller {} at country {country} is too low", traveller + 1)]
    LabelTooLow {
        /// Whose label it is.
        traveller: usize,
        /// Where it is.
        country: u32,
    },
    /// The labels do not give a home a place, or give two countries the same one.
    #[error("country {country} has no label of its own")]
    Numbering {
        /// The country at fault.
        country: u32,
    },
    /// A meeting's place may not host or cannot be reached, or its costs are not the least.
    #[error("meeting {} is {}, but that place has {}", rank + 1, shown(Some(*claimed)), shown(*proved))]
    Meeting {
        /// Its place in the ranking.
        rank: usize,
        /// What the answer says.
        claimed: Meeting,
        /// The true meeting at that place, if there is one.
        proved: Option<Meeting>,
    },
    /// A meeting is no worse than the one before it, or is one more than was asked for.
    #[error("meeting {} is out of order, or one too many", rank + 1)]
    Order {
        /// Its place in the ranking.
        rank: usize,
    },
    /// A meeting that belongs in the ranking is not there.
    #[error("the answer leaves out {}", shown(Some(*.0)))]
    Missing(Meeting),
    /// The travellers' costs are not their least.
    #[error("the travellers pay {proved:?} for meeting {}, not {claimed:?}", rank + 1)]
    Costs {
        /// The meeting's place in the ranking.
        rank: usize,
        /// What the answer says.
        claimed: Vec<u64>,
        /// The least that each can pay.
        proved: Vec<u64>,
    },
    /// An itinerary cannot be flown as it says.
    #[error("the trip of traveller {} to meeting {} {flaw}", traveller + 1, rank + 1)]
    Trip {
        /// The meeting's place in the ranking.
        rank: usize,
        /// Whose trip it is.
        traveller: usize,
        /// What is wrong with it.
        flaw: TripFlaw,
    },
}

/// What is wrong with an itinerary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TripFlaw {
    /// Its flights do not lead from a home to the meeting and back.
    #[error("does not lead from home to the meeting and back")]
    Broken,
    /// It has a flight that the network lacks.
    #[error("has a flight that does not exist")]
    NoSuchFlight,
    /// It has more stopovers than the limit.
    #[error("has too many stopovers")]
    Stopovers,
    /// It has more free flights than the ticket.
    #[error("has too many free flights")]
    Ticket,
    /// Its cost is not the sum of the fares that it pays.
    #[error("does not cost the sum of its fares")]
    Sum,
    /// A flight leaves on a day that is not allowed, or cannot be caught, or lands too late.
    #[error("does not fit the times of its flights")]
    Times,
}

fn shown(meeting: Option<Meeting>) -> String {
    meeting.map_or_else(
        || "no meeting".into(),
        |Meeting { place, total, max }| format!("country {place} for {total}, the most {max}"),
    )
}
