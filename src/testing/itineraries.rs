//! Checks a ranking and its itineraries by proving them, which needs no oracle.

use crate::fast::Options;
use crate::itinerary::{Routes, Trip};
use crate::verify::{self, Proof};
use crate::{Answer, Approach, Meeting, Network, Problem};

/// Proves that `meetings` are the best `top`, and that their itineraries can be flown.
///
/// It also checks that the two ways to get itineraries, [`Answer`] and [`Routes`], agree.
///
/// # Errors
///
/// Returns the reason, in words, for the first check that fails.
pub(super) fn check(
    problem: &Problem,
    options: Options,
    top: usize,
    meetings: &[Meeting],
) -> Result<(), String> {
    let proof = Proof::new(problem, top, meetings, &options).map_err(describe_rejection)?;
    let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
    let routes = Routes::new(problem, &places, &options).map_err(|error| error.to_string())?;
    let approach = Approach::default().with_options(options).with_trips_expected(true);
    let answer = Answer::new(problem.clone(), top, &approach).map_err(describe_rejection)?;

    for rank in 0..meetings.len() {
        let trips = routes.trips(rank).map_err(|error| error.to_string())?;
        if answer.trips(rank).as_ref() != Ok(&trips) {
            return Err("an `Answer` and `Routes` give different itineraries".into());
        }
        proof.check_trips(rank, &trips).map_err(describe_rejection)?;
        for trip in &trips {
            check_legs_are_cheapest(problem.network(), trip)?;
        }
    }
    Ok(())
}

/// Checks that each leg of `trip` takes the cheapest of the flights between its two countries.
fn check_legs_are_cheapest(network: &Network, trip: &Trip) -> Result<(), String> {
    for leg in trip.outbound.iter().chain(&trip.inbound) {
        for flight in network.flights() {
            let is_same_route = flight.from == leg.from && flight.to == leg.to;
            if is_same_route && flight.fare < leg.fare {
                return Err(format!("an itinerary has {leg:?}, but a cheaper one exists"));
            }
        }
    }
    Ok(())
}

fn describe_rejection(failure: verify::Failure) -> String {
    format!("the proof says that {failure}")
}
