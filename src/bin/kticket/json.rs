//! Meetings and their trips as JSON.

use anyhow::Result;
use kticket::Meeting;
use kticket::format::is_printable;
use kticket::itinerary::{Leg, Trip};
use serde::Serialize;

#[derive(Serialize)]
struct Document<P, M> {
    meetings: Vec<JsonMeeting<P, M>>,
}

#[derive(Serialize)]
struct JsonMeeting<P, M> {
    place: P,
    total: M,
    trips: Vec<JsonTrip<P, M>>,
}

#[derive(Serialize)]
struct JsonTrip<P, M> {
    home: P,
    cost: M,
    outbound: Vec<JsonLeg<P, M>>,
    #[serde(rename = "return")]
    inbound: Vec<JsonLeg<P, M>>,
}

#[derive(Serialize)]
struct JsonLeg<P, M> {
    from: P,
    to: P,
    fare: M,
    free: bool,
}

/// One line of JSON. `place` and `money` say how countries and costs are written.
pub fn render<P: Serialize, M: Serialize>(
    meetings: &[Meeting],
    trips: &[Vec<Trip>],
    place: impl Fn(u32) -> P,
    money: impl Fn(u64) -> M,
) -> Result<String> {
    let leg = |&Leg { from, to, fare, free, .. }: &Leg| JsonLeg {
        from: place(from),
        to: place(to),
        fare: money(fare.into()),
        free,
    };
    let trip = |trip: &Trip| JsonTrip {
        home: place(trip.home),
        cost: money(trip.cost),
        outbound: trip.outbound.iter().map(leg).collect(),
        inbound: trip.inbound.iter().map(leg).collect(),
    };
    let meetings = meetings.iter().zip(trips).map(|(meeting, trips)| JsonMeeting {
        place: place(meeting.place),
        total: money(meeting.total),
        trips: trips.iter().map(trip).collect(),
    });
    let json = serde_json::to_string(&Document { meetings: meetings.collect() })?;

    // JSON lets some control characters stand unescaped, but a terminal would obey them.
    let mut line = String::with_capacity(json.len() + 1);
    for character in json.chars() {
        if is_printable(character) {
            line.push(character);
        } else {
            line += &format!("\\u{:04x}", u32::from(character));
        }
    }
    Ok(line + "\n")
}
