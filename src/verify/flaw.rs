//! Defines the ways in which a proof can fail.

use crate::{Error, Meeting};

/// The reason why an answer could not be proved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure {
    /// The check ran, and found a mistake.
    #[error(transparent)]
    Flaw(#[from] Flaw),
    /// The check could not be run, so the answer may be right or wrong.
    #[error(transparent)]
    Error(#[from] Error),
}

/// A mistake in an answer, or in the labels that were meant to prove it.
///
/// Ranks and travellers are counted from 0 in the fields, and from 1 in the messages.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// Some route costs less than a label says, or reaches a country that is labelled unreachable.
    #[error("a label of traveller {} at country {country} is too high", traveller + 1)]
    LabelTooHigh {
        /// The index of the traveller whose label is wrong.
        traveller: usize,
        /// The country whose label is wrong.
        country: u32,
    },
    /// No route costs as little as a label says.
    #[error("a label of traveller {} at country {country} is too low", traveller + 1)]
    LabelTooLow {
        /// The index of the traveller whose label is wrong.
        traveller: usize,
        /// The country whose label is wrong.
        country: u32,
    },
    /// A home or another reachable country has no label, or the labelled countries are not
    /// distinct and in order.
    #[error("country {country} has no label of its own")]
    Numbering {
        /// The country at fault.
        country: u32,
    },
    /// A meeting's place may not host or cannot be reached, or its costs are not the least.
    #[error(
        "meeting {} is {}, but that place has {}",
        rank + 1,
        describe(Some(*claimed)),
        describe(*proved)
    )]
    Meeting {
        /// The meeting's position in the ranking.
        rank: usize,
        /// The meeting as the answer gives it.
        claimed: Meeting,
        /// The true meeting at that place, if there is one.
        proved: Option<Meeting>,
    },
    /// A meeting should not come after the one before it, or is one more than was asked for.
    #[error("meeting {} is out of order, or one too many", rank + 1)]
    Order {
        /// The meeting's position in the ranking.
        rank: usize,
    },
    /// A meeting that belongs in the ranking is not there.
    #[error("the answer leaves out {}", describe(Some(*.0)))]
    Missing(Meeting),
    /// The costs given for the travellers are not their least costs.
    #[error("the travellers pay {proved:?} for meeting {}, not {claimed:?}", rank + 1)]
    Costs {
        /// The meeting's position in the ranking.
        rank: usize,
        /// Each traveller's cost as the answer gives it.
        claimed: Vec<u64>,
        /// The least that each traveller can pay.
        proved: Vec<u64>,
    },
    /// A traveller's itinerary is not valid.
    #[error("the trip of traveller {} to meeting {} {flaw}", traveller + 1, rank + 1)]
    Trip {
        /// The meeting's position in the ranking.
        rank: usize,
        /// The index of the traveller whose trip is wrong.
        traveller: usize,
        /// The mistake in the trip.
        flaw: TripFlaw,
    },
}

/// A mistake in an itinerary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TripFlaw {
    /// The trip's flights do not lead from a home to the meeting and back.
    #[error("does not lead from home to the meeting and back")]
    Broken,
    /// The trip has a flight that the network lacks.
    #[error("has a flight that does not exist")]
    NoSuchFlight,
    /// The trip has more stopovers than the limit.
    #[error("has too many stopovers")]
    Stopovers,
    /// The trip has more free flights than the traveller may take.
    #[error("has too many free flights")]
    Ticket,
    /// The trip's cost is not the sum of the fares that it pays.
    #[error("does not cost the sum of its fares")]
    Sum,
    /// A flight leaves on a day that is not allowed, or cannot be caught, or lands too late.
    #[error("does not fit the times of its flights")]
    Times,
}

/// Describes `meeting`, or the lack of one, for a message.
fn describe(meeting: Option<Meeting>) -> String {
    match meeting {
        Some(Meeting { place, total, max }) => {
            format!("country {place} for {total}, the most {max}")
        }
        None => "no meeting".into(),
    }
}
