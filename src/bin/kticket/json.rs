//! Meetings and their trips as JSON, written one meeting at a time.

use std::fmt::Write;
use std::io;

use anyhow::Result;
use kticket::format::is_printable;
use kticket::itinerary::Leg;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::output::Printer;

/// `P` is how places are written, `M` how money is, and `X` the fields that a command adds.
#[derive(Serialize)]
pub struct Meeting<P, M, X, T> {
    pub place: P,
    pub total: M,
    #[serde(flatten)]
    pub more: X,
    pub trips: Vec<T>,
}

#[derive(Serialize)]
pub struct Trip<P, M> {
    /// `None` where travellers share the trip, and each has their own.
    #[serde(skip_serializing_if = "Option::is_none")]
    home: Option<P>,
    pub cost: M,
    /// Each way is written out at once, as many travellers may share it.
    outbound: Box<RawValue>,
    #[serde(rename = "return")]
    inbound: Box<RawValue>,
    /// From each way's first departure to its last landing, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    outbound_minutes: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    return_minutes: Option<i64>,
}

#[derive(Serialize)]
struct Flight<P, M, L> {
    from: P,
    to: P,
    fare: M,
    free: bool,
    #[serde(flatten)]
    more: L,
}

impl<P: Serialize, M: Serialize> Trip<P, M> {
    /// `more` is given the number of each flight, counted from 0 on the way out.
    pub fn new<L: Serialize>(
        trip: &kticket::itinerary::Trip,
        home: Option<P>,
        place: impl Fn(u32) -> P,
        money: impl Fn(u64) -> M,
        more: impl Fn(usize) -> L,
    ) -> Result<Self> {
        let flights = |legs: &[Leg], first: usize| {
            let flight = |(index, &Leg { from, to, fare, free, .. }): (usize, &Leg)| Flight {
                from: place(from),
                to: place(to),
                fare: money(fare.into()),
                free,
                more: more(index),
            };
            to_raw_value(&(first..).zip(legs).map(flight).collect::<Vec<Flight<P, M, L>>>())
        };
        let (outbound, inbound) =
            (flights(&trip.outbound, 0)?, flights(&trip.inbound, trip.outbound.len())?);
        Ok(Trip {
            home,
            cost: money(trip.cost),
            outbound,
            inbound,
            outbound_minutes: None,
            return_minutes: None,
        })
    }

    pub fn with_minutes(self, [outbound_minutes, return_minutes]: [Option<i64>; 2]) -> Self {
        Trip { outbound_minutes, return_minutes, ..self }
    }
}

/// One line of JSON. It is printed a block at a time, so that a long list takes little memory.
pub struct Document {
    printer: Printer,
    block: Vec<u8>,
    /// How many meetings it has.
    pub meetings: usize,
    /// Whether anyone is still reading, or why printing failed.
    is_read: Result<bool>,
}

impl Document {
    /// Nothing is printed until the first meeting is known to be good.
    pub fn new() -> Self {
        let block: Vec<u8> = b"{\"meetings\":[".into();
        Document { printer: Printer::new(), block, meetings: 0, is_read: Ok(true) }
    }

    /// Prints `meeting`, and says whether there is a reader for more.
    pub fn add(&mut self, meeting: &impl Serialize) -> Result<bool> {
        self.block.extend((self.meetings > 0).then_some(b','));
        self.meetings += 1;
        serde_json::to_writer(&mut *self, meeting)?;
        self.print_block();
        Ok(matches!(self.is_read, Ok(true)))
    }

    pub fn finish(mut self, warnings: Option<Vec<String>>) -> Result<()> {
        self.block.push(b']');
        if let Some(warnings) = warnings {
            self.block.extend(b",\"warnings\":");
            serde_json::to_writer(&mut self, &warnings)?;
        }
        self.block.push(b'}');
        self.print_block();
        if self.is_read? { self.printer.print("\n").map(drop) } else { Ok(()) }
    }

    fn print_block(&mut self) {
        let mut text = String::new();
        push_escaped(&mut text, &String::from_utf8_lossy(&self.block));
        self.block.clear();
        if let Ok(true) = self.is_read {
            self.is_read = self.printer.print(text);
        }
    }
}

impl io::Write for Document {
    /// serde_json writes whole characters, so a block ends with one.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.block.extend_from_slice(bytes);
        if self.block.len() >= 64 << 10 {
            self.print_block();
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// JSON lets some control characters stand unescaped, but a terminal would obey them.
fn push_escaped(text: &mut String, mut json: &str) {
    if json.is_ascii() && !json.contains('\x7f') {
        return text.push_str(json);
    }
    while let Some((at, character)) = json.char_indices().find(|&(_, c)| !is_printable(c)) {
        let _ = write!(text, "{}\\u{:04x}", &json[..at], u32::from(character));
        json = &json[at + character.len_utf8()..];
    }
    text.push_str(json);
}
