//! The checks that both the tests and the fuzz targets make.

use std::collections::HashSet;

use kticket::fast::Options;
use kticket::format::contest::Instance;
use kticket::itinerary::{self, Leg, Trip};
use kticket::{Flight, Meeting, Problem, fast, reference};

pub type Verdict = Result<(), String>;

pub fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected {
        return Ok(());
    }
    Err(format!("{what}:\n   found {found:?}\nexpected {expected:?}"))
}

/// The solvers agree on the cost at every country, on the ranking and on the winner, down every
/// path of the fast one.
pub fn solvers_agree(problem: &Problem) -> Verdict {
    let meetings = reference::meetings(problem);
    for path in Options::every_path() {
        same(&format!("meetings by {path:?}"), &path.meetings(problem), &meetings)?;
    }
    let ranking = reference::rank(problem, usize::MAX).map_err(|error| error.to_string())?;
    for top in [0, 1, 3, usize::MAX] {
        let expected = ranking.iter().copied().take(top).collect();
        same(&format!("the top {top}"), fast::rank(problem, top), Ok(expected))?;
    }
    same("the winner", fast::solve(problem), Ok(ranking.first().copied()))
}

/// The itineraries to the best `top` meetings can be flown, and cost what the solver said.
pub fn itineraries_replay(problem: &Problem, top: usize) -> Verdict {
    let meetings = fast::rank(problem, top).map_err(|error| error.to_string())?;
    let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
    let trips = itinerary::trips_to_each(problem, &places).map_err(|error| error.to_string())?;
    same("the number of itineraries", trips.len(), meetings.len())?;
    let flights: HashSet<Flight> = problem.network().flights().iter().copied().collect();
    meetings.iter().zip(&trips).try_for_each(|(meeting, trips)| {
        replay(problem, &flights, meeting, trips).map_err(|why| format!("{why}\nin {trips:?}"))
    })
}

fn replay(
    problem: &Problem,
    flights: &HashSet<Flight>,
    meeting: &Meeting,
    trips: &[Trip],
) -> Verdict {
    let fly = |from: u32, legs: &[Leg], to: u32| {
        let mut at = from;
        for leg in legs {
            same("where a flight starts", leg.from, at)?;
            same("a flight exists", flights.contains(&Flight::new(at, leg.to, leg.fare)), true)?;
            at = leg.to;
        }
        let stops = legs.len().saturating_sub(1) as u32;
        same("stopovers are allowed", problem.max_stops().is_none_or(|most| stops <= most), true)?;
        same("where a way ends", at, to)
    };
    same("the number of trips", trips.len(), problem.travellers().len())?;
    for (trip, traveller) in trips.iter().zip(problem.travellers()) {
        same("the home", trip.home, traveller.home)?;
        fly(trip.home, &trip.outbound, meeting.place)?;
        fly(meeting.place, &trip.inbound, trip.home)?;
        let legs = trip.outbound.iter().chain(&trip.inbound);
        let (free, paid): (Vec<&Leg>, Vec<&Leg>) = legs.partition(|leg| leg.free);
        same("the ticket suffices", free.len() as u32 <= traveller.free_flights, true)?;
        same("the cost", trip.cost, paid.iter().map(|leg| u64::from(leg.fare)).sum())?;
    }
    same("the total", trips.iter().map(|trip| trip.cost).sum(), meeting.total)?;
    same("the most paid", trips.iter().map(|trip| trip.cost).max(), Some(meeting.max))
}

/// `problem` in the contest format, with whatever that cannot hold, and how to replay it.
pub fn describe(problem: &Problem) -> String {
    let replay = "Save it as FILE, and compare `kticket solve FILE` with \
                  `kticket solve --solver reference FILE`.";
    if let Some(instance) = Instance::from_problem(problem) {
        return format!("{instance}\n{replay}");
    }
    let travellers = problem.travellers();
    let homes = [travellers[0].home, travellers[travellers.len() - 1].home];
    let nearest = Instance::new(problem.network().clone(), homes, travellers[0].free_flights);
    format!(
        "{}\nbut with {travellers:?},\nobjective {:?}, max stops {:?}, homes allowed {}, only {:?}, \
         excluded {:?}",
        nearest.map_or_else(|error| error.to_string(), |instance| instance.to_string()),
        problem.objective(),
        problem.max_stops(),
        problem.homes_allowed(),
        problem.only(),
        problem.excluded(),
    )
}
