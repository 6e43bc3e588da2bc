//! Prints meetings and their trips as JSON, one meeting at a time.
//!
//! `solve` and `plan` share these types. Each command chooses how a place and an amount of money
//! are written, and may add fields of its own.

use std::fmt::Write;
use std::io;

use anyhow::Result;
use kticket::format::is_printable;
use kticket::itinerary::{self, Leg};
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::output::{BLOCK_BYTES, Printer};

/// A meeting, with the trip of each traveller.
#[derive(Serialize)]
pub struct Meeting<Place, Money, ExtraFields, TravellerTrip> {
    pub place: Place,
    pub total: Money,
    /// The fields that the command adds to the meeting.
    #[serde(flatten)]
    pub extra_fields: ExtraFields,
    pub trips: Vec<TravellerTrip>,
}

/// A round trip to a meeting.
///
/// Many travellers may share a trip, so its flights are serialised once and kept as JSON.
#[derive(Serialize)]
pub struct Trip<Place, Money> {
    /// The traveller's home, or `None` if the trip is shared and each traveller names their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    home: Option<Place>,
    pub cost: Money,
    outbound: Box<RawValue>,
    #[serde(rename = "return")]
    inbound: Box<RawValue>,
    /// The time from the first departure to the last landing on the way out, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    outbound_minutes: Option<i64>,
    /// The time from the first departure to the last landing on the way back, if it is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    return_minutes: Option<i64>,
}

#[derive(Serialize)]
struct Flight<Place, Money, ExtraFields> {
    from: Place,
    to: Place,
    fare: Money,
    free: bool,
    #[serde(flatten)]
    extra_fields: ExtraFields,
}

impl<Place: Serialize, Money: Serialize> Trip<Place, Money> {
    /// Returns the JSON form of `trip`, without travel times.
    ///
    /// `show_place` and `show_money` say how countries and costs are written. `extra_fields_of`
    /// returns the fields that the command adds to a flight. It is given the flight's index in the
    /// whole trip, where the first flight out is 0.
    ///
    /// # Errors
    ///
    /// Fails if a flight cannot be serialised.
    pub fn new<ExtraFields: Serialize>(
        trip: &itinerary::Trip,
        home: Option<Place>,
        show_place: impl Fn(u32) -> Place,
        show_money: impl Fn(u64) -> Money,
        extra_fields_of: impl Fn(usize) -> ExtraFields,
    ) -> Result<Self> {
        let to_flight = |leg: &Leg, index: usize| Flight {
            from: show_place(leg.from),
            to: show_place(leg.to),
            fare: show_money(leg.fare.into()),
            free: leg.free,
            extra_fields: extra_fields_of(index),
        };
        let serialise = |legs: &[Leg], first_index: usize| {
            let indexed_legs = legs.iter().zip(first_index..);
            let flights: Vec<_> = indexed_legs.map(|(leg, index)| to_flight(leg, index)).collect();
            to_raw_value(&flights)
        };
        let outbound = serialise(&trip.outbound, 0)?;
        let inbound = serialise(&trip.inbound, trip.outbound.len())?;
        let cost = show_money(trip.cost);
        Ok(Trip { home, cost, outbound, inbound, outbound_minutes: None, return_minutes: None })
    }

    /// Returns the trip with the travel times of the way out and of the way back.
    pub fn with_minutes(self, outbound_minutes: Option<i64>, return_minutes: Option<i64>) -> Self {
        Trip { outbound_minutes, return_minutes, ..self }
    }
}

/// The whole output of a command, which is one line of JSON.
///
/// The document is printed a block at a time, so that a long list takes little memory.
pub struct Document {
    printer: Printer,
    /// The JSON that has not been printed yet.
    block: Vec<u8>,
    /// The number of meetings that have been added.
    pub meeting_count: usize,
    /// Whether standard output still has a reader, or else the error that printing met.
    is_stdout_open: Result<bool>,
}

impl Document {
    /// Starts a document. Nothing is printed yet, as the command may still fail before it has a
    /// meeting.
    pub fn new() -> Self {
        let block = b"{\"meetings\":[".to_vec();
        Document { printer: Printer::new(), block, meeting_count: 0, is_stdout_open: Ok(true) }
    }

    /// Prints `meeting`, and returns whether it is worth adding more.
    ///
    /// The result is `false` once the reader has gone or printing has failed.
    ///
    /// # Errors
    ///
    /// Fails if `meeting` cannot be serialised. An error in printing is kept for [`Self::finish`].
    pub fn add(&mut self, meeting: &impl Serialize) -> Result<bool> {
        if self.meeting_count > 0 {
            self.block.push(b',');
        }
        self.meeting_count += 1;
        serde_json::to_writer(&mut *self, meeting)?;
        self.print_block();
        Ok(self.can_print())
    }

    /// Prints the end of the document, with a field for `warnings` unless that is `None`.
    ///
    /// # Errors
    ///
    /// Fails if any part of the document could not be written to standard output.
    pub fn finish(mut self, warnings: Option<Vec<String>>) -> Result<()> {
        self.block.push(b']');
        if let Some(warnings) = warnings {
            self.block.extend_from_slice(b",\"warnings\":");
            serde_json::to_writer(&mut self, &warnings)?;
        }
        self.block.push(b'}');
        self.print_block();
        // The newline is printed apart, because a block would escape it.
        if self.is_stdout_open? {
            self.printer.print("\n")?;
        }
        Ok(())
    }

    fn can_print(&self) -> bool {
        matches!(self.is_stdout_open, Ok(true))
    }

    /// Empties the block, and prints it if that is still possible.
    fn print_block(&mut self) {
        let text = escape_unprintable(&String::from_utf8_lossy(&self.block));
        self.block.clear();
        if self.can_print() {
            self.is_stdout_open = self.printer.print(text);
        }
    }
}

impl io::Write for Document {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // serde_json writes whole characters, so a block never ends in the middle of one.
        self.block.extend_from_slice(bytes);
        if self.block.len() >= BLOCK_BYTES {
            self.print_block();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Returns `json` with each unprintable character written as `\uXXXX`.
///
/// JSON lets some control characters stand unescaped, but a terminal would obey them.
fn escape_unprintable(json: &str) -> String {
    // serde_json has already escaped every control character of ASCII except this one.
    const DELETE: char = '\x7f';
    if json.is_ascii() && !json.contains(DELETE) {
        return json.to_owned();
    }
    let mut escaped = String::new();
    let mut copied_up_to = 0;
    for (position, character) in json.char_indices() {
        if !is_printable(character) {
            escaped.push_str(&json[copied_up_to..position]);
            let _ = write!(escaped, "\\u{:04x}", u32::from(character));
            copied_up_to = position + character.len_utf8();
        }
    }
    escaped.push_str(&json[copied_up_to..]);
    escaped
}
