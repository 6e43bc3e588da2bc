//! Expands the flights for one day of arrival into a [`Problem`] on a time-expanded network. A
//! [`Window`] says when those flights may leave and land, and [`builder`](crate::plan::builder)
//! describes the nodes for homes and meetings.
//!
//! Connecting flights leave from *gates*, which are the nodes that
//! [`connections`](super::connections) adds for each place and time of departure.
//!
//! - A flight out leaves from a home or from a gate. It leads to the gates that it connects with,
//!   and to the meeting if it lands in time.
//! - A flight back leaves from the meeting or from a gate. It leads to the gates that it connects
//!   with, and to a home.
//!
//! Each way has gates of its own, so nothing leads from the way back to a meeting.

use super::clock::{DAY, Day, Minute};
use super::connections::{Connections, TimeBasis, TimedNode};
use super::departure::{Terms, TimedFlight};
use super::window::{DayRange, Window};
use super::{Stay, Timetable};
use crate::plan::builder::{Expansion, ProblemBuilder};
use crate::plan::group::Group;
use crate::{Error, Flight, Problem};

/// The flight of the timetable that a flight of the expanded problem stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TimedRow {
    pub(super) timed: TimedFlight,
    /// The flight's share of the sum that gives the minutes spent in layovers.
    ///
    /// A layover is a time of departure minus the time of the landing before it. So this field is
    /// the flight's time of departure, if a layover comes before the flight, minus its time of
    /// landing, if a layover comes after. Only the sum over a whole way is a duration.
    ///
    /// For example, if one flight lands at minute 600 and the next leaves at minute 690, their
    /// shares are -600 and 690, and the layover is 90 minutes.
    pub(super) waiting: Minute,
}

/// A meeting place, with the day on which a traveller lands there, the day on which they leave, or
/// both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub(super) place: u32,
    /// The day on which the traveller lands there, or `None` if the visit is for a flight back.
    pub(super) lands: Option<Day>,
    /// The day on which the traveller leaves, or `None` if the visit is for a one-way flight out.
    pub(super) leaves: Option<Day>,
}

pub(super) type Builder<'a> = ProblemBuilder<'a, TimedRow>;

/// The nodes that a flight uses when it is the first or the last flight of its way. The way out
/// runs from a home to the meeting, and the way back from the meeting to a home.
struct WayEnds {
    /// The node that the flight leaves from, if it may be the first flight.
    start: Option<u32>,
    /// The node that the flight leads to, if it may be the last flight.
    end: Option<u32>,
}

impl Timetable {
    /// Returns the problem of `group` for each day of arrival in `dates`, in order. Each problem is
    /// built only when it is asked for, and its node `d` stands for the meeting at the group's
    /// place `d`.
    pub(crate) fn daily_problems(
        &self,
        group: &Group,
        dates: &Stay,
    ) -> Result<impl Iterator<Item = Result<Problem, Error>>, Error> {
        let windows = dates.windows(self.timing)?;
        Ok(windows.into_iter().map(move |window| {
            let expansion = self.expand(group, &window)?;
            Ok(expansion.problem)
        }))
    }

    /// Returns the problem of `group` for one day of arrival, with the flights that `window`
    /// allows.
    pub(super) fn expand(
        &self,
        group: &Group,
        window: &Window,
    ) -> Result<Expansion<TimedRow>, Error> {
        let mut builder = Builder::new(group, self.places, self.timing.has_round_trips)?;
        self.add_flights(&mut builder, window, |_, visit| Ok(visit.place))?;
        builder.finish()
    }

    /// Adds the flights that `window` allows to `builder`.
    ///
    /// `meeting_node` chooses the node at which a flight reaches or leaves the meeting.
    /// [`Self::expand`] uses one node for each place. [`Self::expand_day_pairs`] uses one for each
    /// [`Visit`], so that it can tell the days apart.
    pub(super) fn add_flights(
        &self,
        builder: &mut Builder<'_>,
        window: &Window,
        mut meeting_node: impl FnMut(&mut Builder<'_>, Visit) -> Result<u32, Error>,
    ) -> Result<(), Error> {
        let flights_out = self.flights_out(window);
        if self.timing.has_round_trips {
            return add_round_trips(builder, flights_out, window, meeting_node);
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
        let flights_back = self.flights_leaving(window.departure_days.back);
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

    /// Returns the flights that may be part of the way out in `window`.
    fn flights_out(&self, window: &Window) -> impl Iterator<Item = (TimedFlight, &Terms)> + Clone {
        // Over the date line, a flight can leave after the day of arrival and still land in time.
        let days_gained = if window.crosses_date_line { self.max_days_gained } else { 0 };
        let arrival_day = window.arrival_day();
        let late_days = DayRange { first: arrival_day + 1, last: arrival_day + days_gained };
        let late_flights = self
            .flights_leaving(late_days)
            .filter(|(timed, _)| timed.arrives() <= window.latest_landing);
        self.flights_leaving(window.departure_days.out).chain(late_flights)
    }

    /// Adds the `flights` of one way to `builder`, with the gates that connect them. `ends_of`
    /// returns the nodes at which a flight can start or end the way.
    fn add_way<'a>(
        &self,
        builder: &mut Builder<'_>,
        mut flights: impl Iterator<Item = (TimedFlight, &'a Terms)> + Clone,
        window: &Window,
        mut ends_of: impl FnMut(&mut Builder<'_>, &TimedFlight) -> Result<WayEnds, Error>,
    ) -> Result<(), Error> {
        // Offsets are stored in `terms`. If that list is empty, every layover is measured by the
        // local clock.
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
        let mut way = WayBuilder { all_connections, sources: Vec::new(), targets: Vec::new() };
        // `flights` is made of nested iterators, which `try_for_each` can run faster than a `for`
        // loop.
        flights.try_for_each(|(timed, terms)| {
            let ends = ends_of(builder, &timed)?;
            way.add_flight(builder, timed, terms, ends)
        })
    }
}

/// Adds each of `flights`, which have round-trip fares, if both its landing and its flight back fit
/// `window`. `meeting_node` returns the node that stands for a visit.
fn add_round_trips<'a>(
    builder: &mut Builder<'_>,
    flights: impl Iterator<Item = (TimedFlight, &'a Terms)>,
    window: &Window,
    mut meeting_node: impl FnMut(&mut Builder<'_>, Visit) -> Result<u32, Error>,
) -> Result<(), Error> {
    for (timed, terms) in flights {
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
    Ok(())
}

/// Joins the flights of one way to that way's gates.
struct WayBuilder {
    /// The way's gates, in one set for each [`TimeBasis`] that has any.
    all_connections: Vec<Connections>,
    /// The nodes that the current flight leaves from. The vector is reused for each flight.
    sources: Vec<TimedNode>,
    /// The nodes that the current flight leads to. The vector is reused for each flight.
    targets: Vec<TimedNode>,
}

impl WayBuilder {
    /// Adds a copy of `timed` to `builder` for each pair of a node that it can leave from and a
    /// node that it can lead to.
    #[inline(always)]
    fn add_flight(
        &mut self,
        builder: &mut Builder<'_>,
        timed: TimedFlight,
        terms: &Terms,
        ends: WayEnds,
    ) -> Result<(), Error> {
        self.sources.clear();
        if let Some(node) = ends.start {
            self.sources.push(TimedNode { node, time: 0 });
        }
        for connections in &self.all_connections {
            if let Some(gate) = connections.gate(&timed, terms) {
                self.sources.push(gate);
            }
        }
        if self.sources.is_empty() {
            return Ok(());
        }

        self.targets.clear();
        if let Some(node) = ends.end {
            self.targets.push(TimedNode { node, time: 0 });
        }
        for connections in &self.all_connections {
            connections.add_targets(&timed, terms, &mut self.targets);
        }

        for source in &self.sources {
            for target in &self.targets {
                let flight = Flight::new(source.node, target.node, timed.flight.fare);
                let row = TimedRow { timed, waiting: source.time - target.time };
                builder.add_flight(flight, terms.stops, row)?;
            }
        }
        Ok(())
    }
}
