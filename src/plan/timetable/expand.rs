//! Expands the flights around one day of arrival into an ordinary problem.
//!
//! A flight out leaves from a home or from a gate, and leads to the meeting if it lands in time, and
//! to the gates that it connects with. A flight back leaves from the meeting or from a gate, and
//! leads home or to gates. Each way has gates of its own, so nothing leads from the way back to a
//! meeting.

use super::Timetable;
use super::board::{Board, Scope};
use super::clock::{DAY, Minute};
use super::departure::{Terms, Timed};
use super::stay::Window;
use crate::plan::draft::{Draft, Expansion};
use crate::{Error, Flight, Problem};

/// The flight of the timetable behind one of the problem's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Hop {
    pub(super) timed: Timed,
    /// The time of its departure if that ends a layover, less that of its landing if that starts one.
    /// Along a whole way, these add up to the minutes of waiting.
    pub(super) waiting: Minute,
}

impl Timetable {
    /// `group` has the travellers and the rules, by place. Its own flights are not used.
    pub(crate) fn expand(&self, group: &Problem, window: &Window) -> Result<Expansion<Hop>, Error> {
        let mut draft = Draft::new(group, self.places, self.timing.has_round_trips)?;
        let [[first, arrive], [leave, last]] = window.days;
        let is_in_time = |timed: &Timed| timed.times[1] <= window.by;
        let later = if window.crosses_date_line { self.most_days[0] } else { 0 };
        let late = self.leaving(arrive + 1, arrive + later).filter(|(timed, _)| is_in_time(timed));
        let out = self.leaving(first, arrive).chain(late);
        if self.timing.has_round_trips {
            for (timed, terms) in out.filter(|(timed, _)| is_in_time(timed)) {
                let returns = terms.away.map(|away| timed.times[0] + away);
                if returns.is_some_and(|it| (window.until..(last + 1) * DAY).contains(&it)) {
                    draft.add_ticket(timed.flight, terms.stops, Hop { timed, waiting: 0 })?;
                }
            }
            return draft.finish();
        }
        self.add_way(&mut draft, out, window, |draft, timed| {
            [draft.start(timed.flight.from), is_in_time(timed).then_some(timed.flight.to)]
        })?;
        self.add_way(&mut draft, self.leaving(leave, last), window, |draft, timed| {
            [
                (timed.times[0] >= window.until).then_some(timed.flight.from),
                draft.end(timed.flight.to),
            ]
        })?;
        draft.finish()
    }

    /// `ends` gives the nodes from which a flight can begin the way, and at which it can end it.
    fn add_way<'a>(
        &self,
        draft: &mut Draft<'_, Hop>,
        mut flights: impl Iterator<Item = (Timed, &'a Terms)> + Clone,
        window: &Window,
        ends: impl Fn(&Draft<'_, Hop>, &Timed) -> [Option<u32>; 2],
    ) -> Result<(), Error> {
        let mut boards: Vec<Board> = Vec::new();
        for scope in Scope::ALL.into_iter().take(if self.terms.is_empty() { 1 } else { usize::MAX })
        {
            boards.extend(Board::new(flights.clone(), (scope, self.places, window), draft)?);
        }
        // The nodes that one flight leaves from and leads to, each with its time if it is on a board.
        let [mut froms, mut tos]: [Vec<(u32, Minute)>; 2] = Default::default();
        flights.try_for_each(|(timed, terms)| {
            let [begin, end] = ends(draft, &timed);
            froms.clear();
            begin.into_iter().for_each(|node| froms.push((node, 0)));
            boards
                .iter()
                .filter_map(|board| board.gate(&timed, terms))
                .for_each(|it| froms.push(it));
            if froms.is_empty() {
                return Ok(());
            }
            tos.clear();
            end.into_iter().for_each(|node| tos.push((node, 0)));
            boards.iter().for_each(|board| board.add_entries(&timed, terms, &mut tos));
            for &(from, leaves) in &froms {
                for &(to, lands) in &tos {
                    let hop = Hop { timed, waiting: leaves - lands };
                    draft.add(Flight::new(from, to, timed.flight.fare), terms.stops, hop)?;
                }
            }
            Ok(())
        })
    }
}
