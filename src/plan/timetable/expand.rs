//! Expands the flights around one day of arrival into an ordinary problem.
//!
//! Each way has a node for each place and time of departure, joined by waits. A flight leads to the
//! first departure that it can catch. With p places, node `d` is the meeting at place d: a flight
//! out that lands in time also leads there, and the way back starts there. Node `p + d` is being
//! back at d, after its last departure. So nothing leads from the way back to a meeting.

use super::clock::Minute;
use super::stay::Window;
use super::{Timed, Timetable};
use crate::memory::{self, Grow};
use crate::{Error, Flight, Network, Problem, Wait};

pub(crate) struct Expansion {
    /// Its meetings are at the nodes that have their places' numbers.
    pub(crate) problem: Problem,
    /// The flight of the timetable behind each of the problem's.
    pub(super) sources: Vec<Timed>,
}

impl Expansion {
    /// `group` has the travellers and the rules, by place. Its own flights are not used.
    pub(crate) fn new(
        timetable: &Timetable,
        group: &Problem,
        window: &Window,
    ) -> Result<Self, Error> {
        let places = timetable.places;
        let found = group.network().countries().into();
        Error::check_range(|| "the group's number of places".into(), found, places, places)?;
        let [out, back] = window.days.map(|[first, last]| timetable.leaving(first, last));
        let outward = Board::new(out.clone(), places, 2 * places)?;
        let homeward = Board::new(back.clone(), places, outward.end())?;

        let (mut flights, mut sources): (Vec<Flight>, Vec<Timed>) = (Vec::new(), Vec::new());
        let mut add = |board: &Board, timed: Timed, to: Option<u32>| {
            let Some((from, to)) = board.next(timed.flight.from, timed.times[0]).zip(to) else {
                return Ok(());
            };
            flights.try_push(Flight::new(from, to, timed.flight.fare)).and(sources.try_push(timed))
        };
        for timed @ Timed { flight: Flight { to, .. }, times: [_, lands], .. } in out {
            add(&outward, timed, outward.next(to, lands + window.connection))?;
            add(&outward, timed, (lands <= window.by).then_some(to))?;
        }
        for timed @ Timed { flight: Flight { to, .. }, times: [_, lands], .. } in back {
            add(
                &homeward,
                timed,
                homeward.next(to, lands + window.connection).or(Some(places + to)),
            )?;
        }
        let mut waits: Vec<Wait> = Vec::new();
        for place in 0..places {
            let leave = homeward.next(place, window.until).map(|node| Wait::new(place, node));
            let mut all = outward
                .waits(place, None)
                .chain(homeward.waits(place, Some(places + place)))
                .chain(leave);
            all.try_for_each(|wait| waits.try_push(wait))?;
        }

        let network = Network::new(homeward.end(), flights)?.with_waits(waits)?;
        let mut problem = Problem::new(network, group.travellers())?
            .with_objective(group.objective())
            .with_max_stops(group.max_stops())
            .with_homes_allowed(true)
            .with_only(group.candidates())?;
        for traveller in 0..group.travellers().len() {
            // Whoever lives at the meeting is there from the start, and stays.
            let [starts, ends] = group.homes(traveller).map(|homes| homes.iter().copied());
            let starts =
                starts.flat_map(|home| [Some(home), outward.next(home, Minute::MIN)]).flatten();
            problem = problem.with_homes(
                traveller,
                starts,
                ends.flat_map(|home| [home, places + home]),
            )?;
        }
        Ok(Expansion { problem, sources })
    }
}

/// The departures of one way. Place `d` has `times[starts[d]..starts[d + 1]]`, in order, and the
/// node of each is `first_node` more than its index.
struct Board {
    first_node: u32,
    starts: Vec<u32>,
    times: Vec<Minute>,
}

impl Board {
    /// `flights` are in order of departure.
    fn new(
        flights: impl Iterator<Item = Timed>,
        places: u32,
        first_node: u32,
    ) -> Result<Self, Error> {
        let mut latest: Vec<Option<Minute>> = memory::filled(places as usize, None)?;
        let departures = flights.map(|timed| (timed.flight.from, timed.times[0]));
        let is_new =
            |&(place, time): &(u32, Minute)| latest[place as usize].replace(time) != Some(time);
        let mut departures: Vec<(u32, Minute)> = memory::collect(departures.filter(is_new))?;
        departures.sort_unstable();
        let count = departures.len() as u64 + u64::from(first_node);
        Error::check_range(
            || "number of departures".into(),
            count,
            0,
            crate::limits::MAX_COUNTRIES,
        )?;
        let start = |place: u32| departures.partition_point(|&(other, _)| other < place) as u32;
        let starts = memory::collect((0..=places).map(start))?;
        Ok(Board {
            first_node,
            starts,
            times: memory::collect(departures.iter().map(|&(_, time)| time))?,
        })
    }

    fn end(&self) -> u32 {
        self.first_node + self.times.len() as u32
    }

    /// The node of the first departure from `place` at `ready` or later.
    #[inline]
    fn next(&self, place: u32, ready: Minute) -> Option<u32> {
        let (start, end) = (self.starts[place as usize], self.starts[place as usize + 1]);
        let missed =
            self.times[start as usize..end as usize].partition_point(|&time| time < ready) as u32;
        (start + missed < end).then_some(self.first_node + start + missed)
    }

    /// From each departure at `place` to the next, and from its last to `after`.
    fn waits(&self, place: u32, after: Option<u32>) -> impl Iterator<Item = Wait> {
        let [start, end] =
            [place, place + 1].map(|place| self.first_node + self.starts[place as usize]);
        (start..end).zip((start + 1..end).chain(after)).map(|(from, to)| Wait::new(from, to))
    }
}
