//! Expands the flights around one day of arrival into an ordinary problem.
//!
//! A flight out leaves from a home or from a gate, and leads to the meeting if it lands in time, and
//! to the gates that it connects with. A flight back leaves from the meeting or from a gate, and
//! leads home or to gates. Each way has gates of its own, so nothing leads from the way back to a
//! meeting.

use super::Timetable;
use super::clock::Minute;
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

impl Timetable {
    /// `group` has the travellers and the rules, by place. Its own flights are not used.
    pub(crate) fn expand(
        &self,
        group: &Problem,
        window: &Window,
    ) -> Result<Expansion<TimedRow>, Error> {
        let mut builder = ProblemBuilder::new(group, self.places, self.timing.has_round_trips)?;
        let [[first, arrive], [leave, last]] = window.days;
        let is_in_time = |timed: &Timed| timed.times[1] <= window.by;
        let may_end = |timed: &Timed| (window.bounds[0]..=window.by).contains(&timed.times[1]);
        let may_leave = |time: Minute| (window.until..window.bounds[1]).contains(&time);
        let later = if window.crosses_date_line { self.most_days[0] } else { 0 };
        let late = self.leaving(arrive + 1, arrive + later).filter(|(timed, _)| is_in_time(timed));
        let out = self.leaving(first, arrive).chain(late);
        if self.timing.has_round_trips {
            for (timed, terms) in out.filter(|(timed, _)| may_end(timed)) {
                let returns = terms.away.map(|away| timed.times[0] + away);
                if returns.is_some_and(may_leave) {
                    builder.add_ticket(
                        timed.flight,
                        terms.stops,
                        TimedRow { timed, waiting: 0 },
                    )?;
                }
            }
            return builder.finish();
        }
        self.add_way(&mut builder, out, window, |builder, timed| {
            [builder.start(timed.flight.from), may_end(timed).then_some(timed.flight.to)]
        })?;
        self.add_way(&mut builder, self.leaving(leave, last), window, |builder, timed| {
            [may_leave(timed.times[0]).then_some(timed.flight.from), builder.end(timed.flight.to)]
        })?;
        builder.finish()
    }

    /// `ends` gives the nodes from which a flight can begin the way, and at which it can end it.
    fn add_way<'a>(
        &self,
        builder: &mut ProblemBuilder<'_, TimedRow>,
        mut flights: impl Iterator<Item = (Timed, &'a Terms)> + Clone,
        window: &Window,
        ends: impl Fn(&ProblemBuilder<'_, TimedRow>, &Timed) -> [Option<u32>; 2],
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
            let [begin, end] = ends(builder, &timed);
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
