//! The error that a request returns when it cannot make a plan.

use std::io;

use super::conflict::Conflict;
use super::notice::Notice;
use super::wording::input_title;
use crate::Error;
use crate::plan::table::{Refusal, TableError};
use crate::verify::Failure;

/// The reason why a [`Request`](super::Request) has no outcome.
///
/// Its messages are for people, and name the options of `kticket plan`. A program should match on
/// its [`kind`](Self::kind).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum RequestError {
    /// The input with this name cannot be opened.
    #[error("cannot open {}: {}", input_title(.0), .1)]
    Open(String, io::Error),
    /// A table cannot be read. The name is that of its input, unless the fault lies in several
    /// files together.
    #[error("{}", table_message(.0.as_deref(), .1))]
    Table(Option<String>, TableError),
    /// Some names do not fit exactly one place, or the tables cannot be matched to each other in
    /// some other way. The message gives each notice on a line of its own.
    #[error("{}", names_message(.0))]
    Names(Vec<Notice>),
    /// Parts of the request do not go together, or do not go with the table. The error's
    /// [`kind`](Self::kind) says which.
    #[error("{0}")]
    Conflict(String),
    /// The problem to solve is not valid or is too large, or the proof of its answer failed.
    #[error(transparent)]
    Failure(#[from] Failure),
}

/// The cause of a [`RequestError`], for a program to match on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RequestErrorKind {
    /// An input cannot be opened.
    Open,
    /// A table cannot be read. The [`TableError`] in [`RequestError::Table`] says why.
    Table,
    /// Some names or rows cannot be matched to the places of the fares. There may be several faults
    /// at once, and the [topic](Notice::topic) of each notice in [`RequestError::Names`] gives one.
    Names,
    /// Each row of the fares may also be flown in reverse, but the request has meeting dates.
    BothWaysWithDates,
    /// The meeting has no nights, and its times to arrive and to leave are missing or out of order.
    NoTimeToMeet,
    /// The meeting dates have rules about times of day, but the table lacks the times of departure
    /// or of arrival.
    NoTimes,
    /// The table has round-trip fares, but a traveller has free flights.
    FreeFlightsWithRoundTrips,
    /// A name given to [`Request::with_shown`](super::Request::with_shown) does not pick out a
    /// column of the fares.
    ShownColumn,
    /// The error is a [`RequestError::Conflict`] whose message is not one of kticket's own, because
    /// the calling program constructed it.
    OtherConflict,
    /// The request has no travellers.
    NoTravellers,
    /// A number, such as that of the nights or the free flights, is outside its
    /// [limits](crate::limits).
    OutOfRange,
    /// The job needs more memory than kticket allows, or its total might not fit in 64 bits.
    TooLarge,
    /// The system refused memory that the plan needs.
    OutOfMemory,
    /// A check found that the answer is wrong, which is a bug in kticket.
    ProofFailed,
    /// The error is a [`RequestError::Failure`] that has none of the other kinds.
    OtherFailure,
}

impl RequestError {
    /// Returns the cause of this error.
    ///
    /// A [`Conflict`](Self::Conflict) holds only a message, so its kind is recognised by the fixed
    /// words that the message starts with. Names that a user gave cannot change the kind.
    ///
    /// ```
    /// use kticket::plan::{Input, Request, RequestErrorKind};
    ///
    /// let fares = Input::reader("fares", "from,to,fare\nArlo,Cresk,20".as_bytes());
    /// let request = Request::new(fares).with_homes(["Arlo"]).with_shown(["airline"]);
    /// let error = request.plan().unwrap_err();
    /// assert_eq!(error.kind(), RequestErrorKind::ShownColumn);
    /// ```
    pub fn kind(&self) -> RequestErrorKind {
        match self {
            RequestError::Open(..) => RequestErrorKind::Open,
            RequestError::Table(..) => RequestErrorKind::Table,
            RequestError::Names(_) => RequestErrorKind::Names,
            RequestError::Conflict(message) => conflict_kind(message),
            RequestError::Failure(Failure::Flaw(_)) => RequestErrorKind::ProofFailed,
            RequestError::Failure(Failure::Error(error)) => failure_kind(error),
        }
    }

    /// Returns the error for a `conflict` whose message is just its fixed words.
    pub(super) fn conflict(conflict: Conflict) -> Self {
        RequestError::Conflict(conflict.message_prefix().into())
    }

    /// Returns the error for a column that is to be shown, but that is not in the table.
    pub(super) fn shown_column(refusal: &Refusal) -> Self {
        RequestError::Conflict(format!("{}{refusal}", Conflict::ShownColumn.message_prefix()))
    }
}

impl From<Error> for RequestError {
    fn from(error: Error) -> Self {
        RequestError::Failure(error.into())
    }
}

fn conflict_kind(message: &str) -> RequestErrorKind {
    match Conflict::of_message(message) {
        Some(Conflict::BothWaysWithDates) => RequestErrorKind::BothWaysWithDates,
        Some(Conflict::NoTimeToMeet) => RequestErrorKind::NoTimeToMeet,
        Some(Conflict::NoTimes | Conflict::NoTimesForLayover) => RequestErrorKind::NoTimes,
        Some(Conflict::FreeFlightsWithRoundTrips) => RequestErrorKind::FreeFlightsWithRoundTrips,
        Some(Conflict::ShownColumn) => RequestErrorKind::ShownColumn,
        None => RequestErrorKind::OtherConflict,
    }
}

fn failure_kind(error: &Error) -> RequestErrorKind {
    match error {
        Error::NoTravellers => RequestErrorKind::NoTravellers,
        Error::OutOfRange { .. } => RequestErrorKind::OutOfRange,
        Error::TotalTooLarge { .. } | Error::MemoryLimit { .. } => RequestErrorKind::TooLarge,
        Error::OutOfMemory { .. } => RequestErrorKind::OutOfMemory,
        Error::NoTimeToMeet => RequestErrorKind::NoTimeToMeet,
        Error::NoTimes => RequestErrorKind::NoTimes,
        Error::NoRoundTrip { .. } | Error::TableMismatch(_) => RequestErrorKind::OtherFailure,
    }
}

fn table_message(input: Option<&str>, error: &TableError) -> String {
    match input {
        Some(name) => format!("{}: {error}", input_title(name)),
        None => error.to_string(),
    }
}

fn names_message(notices: &[Notice]) -> String {
    let messages: Vec<String> = notices.iter().map(Notice::message).collect();
    messages.join("\n")
}
