//! Meetings and their trips as JSON, written one meeting at a time.

use std::fmt::Write;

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

#[derive(Clone, Serialize)]
pub struct Trip<P, M> {
    home: P,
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
        home: P,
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

/// Prints one line of JSON, in which each of `count` meetings is made just before it is written.
/// Returns how many were made, which is fewer if the reader goes away.
pub fn print<T: Serialize>(count: usize, meeting: impl Fn(usize) -> Result<T>) -> Result<usize> {
    let mut printer = Printer::new();
    // Nothing is printed until the first meeting is known to be good.
    let mut text = String::from("{\"meetings\":[");
    for rank in 0..count {
        text += if rank > 0 { "," } else { "" };
        push_escaped(&mut text, &serde_json::to_string(&meeting(rank)?)?);
        if !printer.print(&text)? {
            return Ok(rank + 1);
        }
        text.clear();
    }
    printer.print(text + "]}\n").map(|_| count)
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
