//! Expands the flights around one day of arrival into an ordinary problem.
//!
//! A flight out leaves from a home or from a gate, and leads to the meeting if it lands in time,
//! and to the gates that it connects with. A flight back leaves from the meeting or from a gate,
//! and leads home or to gates. Each way has gates of its own, so nothing leads from the way back to
//! a meeting.

use super::clock::{DAY, Day, Minute};
use super::connections::{Connections, Junction, TimeBasis};
use super::departure::{Terms, Timed};
use super::window::{DayRange, Window};
use super::{Stay, Timetable};
use crate::plan::builder::{Expansion, ProblemBuilder};
use crate::plan::group::Group;
use crate::{Error, Flight, Problem};

/// The flight of the timetable behind one of the problem's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TimedRow {
    pub(super) timed: Timed,
    /// The time of its departure if that ends a layover, less that of its landing if that starts
    /// one. Along a whole way, these add up to the minutes of waiting.
    pub(super) waiting: Minute,
}

/// Someone's time at the meeting, as far as one flight shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub(super) place: u32,
    /// The day of landing, which a flight out and a round trip have.
    pub(super) lands: Option<Day>,
    /// The day of leaving, which a flight back and a round trip have.
    pub(super) leaves: Option<Day>,
}

pub(super) type Builder<'a> = ProblemBuilder<'a, TimedRow>;

/// The nodes at which one flight can be the first or the last of its way.
struct WayEnds {
    /// The node that the flight leaves from, if it may be the first flight.
    start: Option<u32>,
    /// The node that the flight leads to, if it may be the last flight.
    end: Option<u32>,
}

impl Timetable {
    /// Returns the problem of `group` for each day of arrival in `dates`, in order. Each problem is
    /// built only when it is asked for, and the group's places have the same numbers in it.
    pub(crate) fn daily_problems(
        &self,
        group: &Group,
        dates: &Stay,
    ) -> Result<impl Iterator<Item = Result<Problem, Error>>, Error> {
        let windows = dates.windows(self.timing)?;
        Ok(windows.into_iter().map(move |window| Ok(self.expand(group, &window)?.problem)))
    }

    /// Returns the problem of `group` on the flights of `window`.
    pub(super) fn expand(
        &self,
        group: &Group,
        window: &Window,
    ) -> Result<Expansion<TimedRow>, Error> {
        let mut builder = ProblemBuilder::new(group, self.places, self.timing.has_round_trips)?;
        self.add_flights(&mut builder, window, |_, visit| Ok(visit.place))?;
        builder.finish()
    }

    /// Adds the flights of `window` to `builder`. `meeting_node` says which node a visit is at.
    pub(super) fn add_flights(
        &self,
        builder: &mut Builder<'_>,
        window: &Window,
        mut meeting_node: impl FnMut(&mut Builder<'_>, Visit) -> Result<u32, Error>,
    ) -> Result<(), Error> {
        // Over the date line, a flight can leave after the day of arrival and still land in time.
        let days_gained = if window.crosses_date_line { self.max_days_gained } else { 0 };
        let arrival_day = window.arrival_day();
        let late_days = DayRange { first: arrival_day + 1, last: arrival_day + days_gained };
        let late_flights =
            self.leaving(late_days).filter(|(timed, _)| timed.arrives() <= window.latest_landing);
        let flights_out = self.leaving(window.departure_days.out).chain(late_flights);

        if self.timing.has_round_trips {
            for (timed, terms) in flights_out {
                let Some(away) = terms.away else { continue };
                let returns = timed.departs() + away;
                if !window.allows_landing(timed.arrives()) || !window.allows_leaving(returns) {
                    continue;
                }
                let visit = Visit {
                    place: timed.flight.to,
                    lands: Some(timed.arrival_day()),
                    leaves: Some(returns.div_euclid(DAY)),
                };
                let flight = Flight { to: meeting_node(builder, visit)?, ..timed.flight };
                builder.add_round_trip(flight, terms.stops, TimedRow { timed, waiting: 0 })?;
            }
            return Ok(());
        }

        self.add_way(builder, flights_out, window, |builder, timed| {
            let mut ends = WayEnds { start: builder.start_node(timed.flight.from), end: None };
            if window.allows_landing(timed.arrives()) {
                let lands = Some(timed.arrival_day());
                let visit = Visit { place: timed.flight.to, lands, leaves: None };
                ends.end = Some(meeting_node(builder, visit)?);
            }
            Ok(ends)
        })?;
        let flights_back = self.leaving(window.departure_days.back);
        self.add_way(builder, flights_back, window, |builder, timed| {
            let mut ends = WayEnds { start: None, end: builder.end_node(timed.flight.to) };
            if window.allows_leaving(timed.departs()) {
                let leaves = Some(timed.departure_day());
                let visit = Visit { place: timed.flight.from, lands: None, leaves };
                ends.start = Some(meeting_node(builder, visit)?);
            }
            Ok(ends)
        })
    }

    /// Adds the `flights` of one way to `builder`, with the gates that connect them. `ends_of`
    /// returns the nodes at which a flight can start or end the way.
    fn add_way<'a>(
        &self,
        builder: &mut Builder<'_>,
        mut flights: impl Iterator<Item = (Timed, &'a Terms)> + Clone,
        window: &Window,
        mut ends_of: impl FnMut(&mut Builder<'_>, &Timed) -> Result<WayEnds, Error>,
    ) -> Result<(), Error> {
        // Without terms, no flight has an offset, so every connection goes by the local clock.
        let bases: &[TimeBasis] =
            if self.terms.is_empty() { &[TimeBasis::Local] } else { &TimeBasis::ALL };
        let mut all_connections: Vec<Connections> = Vec::new();
        for &basis in bases {
            let connections =
                Connections::new(flights.clone(), basis, self.places, window, builder)?;
            if let Some(connections) = connections {
                all_connections.push(connections);
            }
        }
        // These hold the nodes that one flight leaves from and leads to, and are reused for each.
        let mut sources: Vec<Junction> = Vec::new();
        let mut targets: Vec<Junction> = Vec::new();
        flights.try_for_each(|(timed, terms)| {
            let ends = ends_of(builder, &timed)?;
            sources.clear();
            if let Some(node) = ends.start {
                sources.push(Junction { node, time: 0 });
            }
            for connections in &all_connections {
                if let Some(gate) = connections.gate(&timed, terms) {
                    sources.push(gate);
                }
            }
            if sources.is_empty() {
                return Ok(());
            }
            targets.clear();
            if let Some(node) = ends.end {
                targets.push(Junction { node, time: 0 });
            }
            for connections in &all_connections {
                connections.add_entries(&timed, terms, &mut targets);
            }
            for source in &sources {
                for target in &targets {
                    let flight = Flight::new(source.node, target.node, timed.flight.fare);
                    let row = TimedRow { timed, waiting: source.time - target.time };
                    builder.add_flight(flight, terms.stops, row)?;
                }
            }
            Ok(())
        })
    }
}
