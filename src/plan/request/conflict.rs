//! The ways in which the parts of a request can conflict, and the message for each.
//!
//! [`RequestError::Conflict`](super::RequestError::Conflict) holds only a `String`. Adding a field
//! for the cause would break the programs that match on that variant, so
//! [`RequestError::kind`](super::RequestError::kind) recovers the cause from the message.
//! [`Conflict::message_prefix`] is used both to build a message and to recognise it, so the two cannot
//! drift apart.
//!
//! Each message starts with its conflict's *fixed words*, a constant prefix by which it is
//! recognised. No prefix is the start of another, and text from the user only ever follows the
//! prefix. A user's text therefore cannot make one conflict look like another.

/// A reason why the parts of a request do not go together, or do not go with the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Conflict {
    /// Each row of the fares may also be flown in reverse (`--both-ways`), but the request has
    /// meeting dates.
    BothWaysWithDates,
    /// The meeting has no nights, and its times to arrive and to leave (`--by` and `--until`) are
    /// missing or out of order.
    NoTimeToMeet,
    /// The meeting dates have rules about times of day, but the table has no times.
    NoTimes,
    /// The table has no times, and the meeting dates limit the length of a layover.
    NoTimesForLayover,
    /// The table has round-trip fares, but a traveller has free flights.
    FreeFlightsWithRoundTrips,
    /// A column that is to be shown cannot be found. The table's error follows the fixed words.
    ShownColumn,
}

/// The words that both conflicts about missing times share. It is a macro so that `concat!` can
/// take it.
macro_rules! no_times_words {
    () => {
        "--by, --until, --min-connection and --nights 0 need times, but the table does not give \
         both the time of departure and the time of arrival; if it has them, name their columns \
         with --when"
    };
}

impl Conflict {
    const ALL: [Conflict; 6] = [
        Conflict::BothWaysWithDates,
        Conflict::NoTimeToMeet,
        Conflict::NoTimes,
        Conflict::NoTimesForLayover,
        Conflict::FreeFlightsWithRoundTrips,
        Conflict::ShownColumn,
    ];

    /// Returns the prefix of this conflict's message. For every conflict but [`Self::ShownColumn`],
    /// the prefix is the whole message.
    pub(super) fn message_prefix(self) -> &'static str {
        match self {
            Conflict::BothWaysWithDates => {
                "--both-ways cannot be used with --arrive, as a dated flight does not run backwards"
            }
            Conflict::NoTimeToMeet => {
                "--nights 0 needs both --by and --until, and --by no later than --until"
            }
            Conflict::NoTimes => no_times_words!(),
            Conflict::NoTimesForLayover => concat!("--max-layover, ", no_times_words!()),
            Conflict::FreeFlightsWithRoundTrips => {
                "free flights cannot be used with --round-trips, as a ticket has one price for \
                 both ways"
            }
            Conflict::ShownColumn => "--show: ",
        }
    }

    /// Returns the conflict that `message` was built for, or `None` if it is for none of them.
    pub(super) fn of_message(message: &str) -> Option<Conflict> {
        Conflict::ALL.into_iter().find(|conflict| message.starts_with(conflict.message_prefix()))
    }
}
