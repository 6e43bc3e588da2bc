//! Expands the flights around one day of arrival into an ordinary problem.
//!
//! A flight out leaves from a home or from a gate, and leads to the meeting if it lands in time, and
//! to the gates that it connects with. A flight back leaves from the meeting or from a gate, and
//! leads home or to gates. Each way has gates of its own, so nothing leads from the way back to a
//! meeting.

use super::Timetable;
use super::clock::{DAY, Day, Minute};
use super::connections::{Connections, TimeBasis};
use super::departure::{Terms, Timed};
use super::stay::Window;
use crate::plan::builder::{Expansion, ProblemBuilder};
use crate::{Error, Flight, Problem};

/// The flight of the timetable behind one of the problem's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct TimedRow {
    pub(super) timed: Timed,
    /// The time of its departure if that ends a layover, less that of its landing if that starts one.
    /// Along a whole way, these add up to the minutes of waiting.
    pub(super) waiting: Minute,
}

/// Someone's time at the meeting, as far as one flight shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub(super) place: u32,
    /// The day of landing, which a flight out and a round-trip ticket have.
    pub(super) lands: Option<Day>,
    /// The day of leaving, which a flight back and a round-trip ticket have.
    pub(super) leaves: Option<Day>,
}

pub(super) type Builder<'a> = ProblemBuilder<'a, TimedRow>;

impl Timetable {
    /// `group` has the travellers and the rules, by place. Its own flights are not used.
    pub(crate) fn expand(
        &self,
        group: &Problem,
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
        let [[first, arrive], [leave, last]] = window.days;
        let is_in_time = |timed: &Timed| timed.times[1] <= window.by;
        let may_end = |timed: &Timed| (window.bounds[0]..=window.by).contains(&timed.times[1]);
        let may_leave = |time: Minute| (window.until..window.bounds[1]).contains(&time);
        let later = if window.crosses_date_line { self.most_days[0] } else { 0 };
        let late = self.leaving(arrive + 1, arrive + later).filter(|(timed, _)| is_in_time(timed));
        let out = self.leaving(first, arrive).chain(late);
        let day = |time: Minute| Some(time.div_euclid(DAY));
        if self.timing.has_round_trips {
            for (timed, terms) in out.filter(|(timed, _)| may_end(timed)) {
                let returns = terms.away.map(|away| timed.times[0] + away);
                let Some(returns) = returns.filter(|&time| may_leave(time)) else { continue };
                let Timed { flight, times, .. } = timed;
                let visit = Visit { place: flight.to, lands: day(times[1]), leaves: day(returns) };
                let ticket = Flight { to: meeting_node(builder, visit)?, ..flight };
                builder.add_ticket(ticket, terms.stops, TimedRow { timed, waiting: 0 })?;
            }
            return Ok(());
        }
        self.add_way(builder, out, window, |builder, timed| {
            let visit = Visit { place: timed.flight.to, lands: day(timed.times[1]), leaves: None };
            let end = may_end(timed).then(|| meeting_node(builder, visit)).transpose()?;
            Ok([builder.start(timed.flight.from), end])
        })?;
        self.add_way(builder, self.leaving(leave, last), window, |builder, timed| {
            let departs = timed.times[0];
            let visit = Visit { place: timed.flight.from, lands: None, leaves: day(departs) };
            let start = may_leave(departs).then(|| meeting_node(builder, visit)).transpose()?;
            Ok([start, builder.end(timed.flight.to)])
        })
    }

    /// `ends` gives the nodes from which a flight can begin the way, and at which it can end it.
    fn add_way<'a>(
        &self,
        builder: &mut Builder<'_>,
        mut flights: impl Iterator<Item = (Timed, &'a Terms)> + Clone,
        window: &Window,
        mut ends: impl FnMut(&mut Builder<'_>, &Timed) -> Result<[Option<u32>; 2], Error>,
    ) -> Result<(), Error> {
        let mut all_connections: Vec<Connections> = Vec::new();
        for basis in
            TimeBasis::ALL.into_iter().take(if self.terms.is_empty() { 1 } else { usize::MAX })
        {
            all_connections.extend(Connections::new(
                flights.clone(),
                (basis, self.places, window),
                builder,
            )?);
        }
        // The nodes that one flight leaves from and leads to, each with its time if it is a gate.
        let [mut froms, mut tos]: [Vec<(u32, Minute)>; 2] = Default::default();
        flights.try_for_each(|(timed, terms)| {
            let [begin, end] = ends(builder, &timed)?;
            froms.clear();
            begin.into_iter().for_each(|node| froms.push((node, 0)));
            all_connections
                .iter()
                .filter_map(|connections| connections.gate(&timed, terms))
                .for_each(|it| froms.push(it));
            if froms.is_empty() {
                return Ok(());
            }
            tos.clear();
            end.into_iter().for_each(|node| tos.push((node, 0)));
            all_connections
                .iter()
                .for_each(|connections| connections.add_entries(&timed, terms, &mut tos));
            for &(from, leaves) in &froms {
                for &(to, lands) in &tos {
                    let row = TimedRow { timed, waiting: leaves - lands };
                    builder.add(Flight::new(from, to, timed.flight.fare), terms.stops, row)?;
                }
            }
            Ok(())
        })
    }
}
