//! The checks that both the tests and the fuzz targets make.

use kticket::fast::Options;
use kticket::format::contest::Instance;
use kticket::itinerary::Routes;
use kticket::verify::Proof;
use kticket::{Network, Problem, fast, reference};

pub type Verdict = Result<(), String>;

pub fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Verdict {
    if found == expected {
        return Ok(());
    }
    Err(format!("{what}: found {found:?}, expected {expected:?}"))
}

/// The paths end with the benchmark's steps, some of which are slow. Each problem takes one step in
/// five, chosen by its numbers, and all the other paths.
fn paths_for(problem: &Problem) -> impl Iterator<Item = Options> {
    let mut paths = Options::every_path();
    let steps = paths.split_off(paths.len() - Options::steps().len());
    let first = problem.network().flights().len() + problem.travellers()[0].free_flights as usize;
    paths.into_iter().chain(steps.into_iter().skip(first % 5).step_by(5))
}

/// The solvers agree on the cost at every country, on the ranking and on the winner, down every
/// path of the fast one.
pub fn solvers_agree(problem: &Problem) -> Verdict {
    let meetings = reference::meetings(problem);
    let ranking = reference::rank(problem, usize::MAX).map_err(|error| error.to_string())?;
    let best = |top: usize| Ok(ranking.iter().copied().take(top).collect());
    for (path, top) in paths_for(problem).zip([1, 2, 3, 5].into_iter().cycle()) {
        same(&format!("meetings by {path:?}"), &path.meetings(problem), &meetings)?;
        same(&format!("the top {top} by {path:?}"), path.rank(problem, top), best(top))?;
    }
    for top in [0, 1, 3, usize::MAX] {
        same(&format!("the top {top}"), fast::rank(problem, top), best(top))?;
    }
    let owned = Options::default().solve_owned(problem.clone());
    same("the winner of an owned problem", owned, Ok(ranking.first().copied()))?;
    same("the winner", fast::solve(problem), Ok(ranking.first().copied()))
}

/// The best `top` meetings are proved, and their itineraries can be flown for what was promised.
pub fn itineraries_replay(problem: &Problem, top: usize) -> Verdict {
    itineraries_replay_by(problem, top, &Options::default()).map_err(|why| why.to_string())
}

pub fn itineraries_replay_by(
    problem: &Problem,
    top: usize,
    path: &Options,
) -> Result<(), Box<dyn std::error::Error>> {
    let meetings = path.rank(problem, top)?;
    let proof = Proof::new(problem, top, &meetings, path)?;
    let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
    let routes = Routes::new(problem, &places, path)?;
    for rank in 0..meetings.len() {
        let trips = routes.trips(rank)?;
        proof.check_trips(rank, &trips).map_err(|why| format!("{why}\nin {trips:?}"))?;
        for leg in trips.iter().flat_map(|trip| trip.outbound.iter().chain(&trip.inbound)) {
            let twins =
                problem.network().flights().iter().filter(|f| (f.from, f.to) == (leg.from, leg.to));
            same("the cheapest of repeated flights", Some(leg.fare), twins.map(|f| f.fare).min())?;
        }
    }
    Ok(())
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
    let flights = Network::new(problem.network().countries(), problem.network().flights());
    let nearest =
        flights.and_then(|flights| Instance::new(flights, homes, travellers[0].free_flights));
    format!(
        "{}\nbut with {travellers:?},\nstarts and ends {:?},\nwaits {:?},\n\
         objective {:?}, max stops {:?}, homes allowed {}, only {:?}, \
         excluded {:?}",
        nearest.map_or_else(|error| error.to_string(), |instance| instance.to_string()),
        (0..travellers.len()).map(|index| problem.homes(index)).collect::<Vec<_>>(),
        problem.network().waits(),
        problem.objective(),
        problem.max_stops(),
        problem.homes_allowed(),
        problem.only(),
        problem.excluded(),
    )
}
