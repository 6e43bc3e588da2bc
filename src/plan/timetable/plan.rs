//! Tries each day of arrival, and ranks the places by their best.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use jiff::civil::Date;

use super::proof::Claim;
use super::stay::Window;
use super::{DatedMeeting, DatedTrip, Departure, Expansion, Stay, Timed, Timetable};
use crate::itinerary::{Leg, Trip};
use crate::verify::{Failure, Flaw, Method};
use crate::{Answer, Approach, Flight, Meeting, Objective, Problem, memory, parallel};

/// The best places to meet in a timetable.
#[derive(Debug)]
pub struct Plan<'a> {
    claim: Claim<'a>,
    approach: Approach,
    windows: Vec<Window>,
    /// The days that were ranked, solved again when their flights are first asked for.
    solved: BTreeMap<Date, OnceLock<Result<Solved, Failure>>>,
    method: Option<Method>,
}

#[derive(Debug)]
struct Solved {
    answer: Answer,
    /// The expansion's flights and the timetable's behind them, sorted.
    sources: Vec<(Flight, Timed)>,
}

impl Timetable {
    /// The best `top` places for `group` to `stay`, each on its best day. `group` gives the
    /// travellers and the rules. Its network has the same places, and its flights are not used.
    ///
    /// # Errors
    ///
    /// As for [`Answer::new`] and [`Stay::days`], and [`Error::NoTimes`](crate::Error::NoTimes) if
    /// `stay` needs times that the timetable lacks.
    pub fn plan(
        &self,
        group: &Problem,
        stay: &Stay,
        top: usize,
        approach: &Approach,
    ) -> Result<Plan<'_>, Failure> {
        let windows = stay.windows(self.timing)?;
        let (threads, each) = approach.side_by_side(windows.len(), self.flights.len(), group);
        let days = parallel::map(threads, &windows, |window| {
            let answer =
                Answer::new(Expansion::new(self, group, window)?.problem, usize::MAX, &each)?;
            let mut meetings: Vec<Meeting> = memory::collect(answer.meetings().iter().copied())?;
            meetings.sort_unstable_by_key(|meeting| meeting.place);
            Ok((meetings, answer.method()))
        });
        let (days, methods): (Vec<Vec<Meeting>>, Vec<Option<Method>>) =
            days.into_iter().collect::<Result<_, Failure>>()?;

        let is_fair = group.objective() == Objective::Max;
        let score = |meeting: &Meeting| (if is_fair { meeting.max } else { 0 }, meeting.total);
        let mut best: Vec<Option<DatedMeeting>> = memory::filled(self.places as usize, None)?;
        for (window, meetings) in windows.iter().zip(&days) {
            let (arrive, leave) = (window.arrive(), window.leave());
            for &meeting in meetings {
                let best = &mut best[meeting.place as usize];
                if best.is_none_or(|best| score(&meeting) < score(&best.meeting)) {
                    *best = Some(DatedMeeting { meeting, arrive, leave });
                }
            }
        }
        let mut meetings: Vec<DatedMeeting> = memory::collect(best.into_iter().flatten())?;
        meetings.sort_unstable_by_key(|dated| (score(&dated.meeting), dated.meeting.place));
        meetings.truncate(top);

        let solved = meetings.iter().map(|dated| (dated.arrive, OnceLock::new())).collect();
        let (group, stay, method) = (group.clone(), stay.clone(), methods[0]);
        let claim = Claim { timetable: self, group, stay, days, meetings };
        method.map(|_| claim.check_ranking(top)).transpose()?;
        Ok(Plan { claim, approach: *approach, windows, solved, method })
    }
}

impl Plan<'_> {
    /// The ranking, best first.
    pub fn meetings(&self) -> &[DatedMeeting] {
        &self.claim.meetings
    }

    /// How each day's meetings were proved, if that was asked for.
    pub fn method(&self) -> Option<Method> {
        self.method
    }

    /// The meeting at `place` on each day of arrival, in order.
    pub fn by_day(&self, place: u32) -> impl Iterator<Item = Option<Meeting>> {
        self.claim.days.iter().map(move |meetings| {
            meetings
                .binary_search_by_key(&place, |meeting| meeting.place)
                .ok()
                .map(|at| meetings[at])
        })
    }

    /// As [`Answer::costs`].
    pub fn costs(&self, rank: usize) -> Result<Vec<u64>, Failure> {
        self.solved(rank)?.map_or(Ok(Vec::new()), |(solved, rank)| solved.answer.costs(rank))
    }

    /// As [`Answer::trips`]. If the plan is proved, each is also replayed against the timetable.
    pub fn trips(&self, rank: usize) -> Result<Vec<DatedTrip>, Failure> {
        let Some((solved, rank_that_day)) = self.solved(rank)? else { return Ok(Vec::new()) };
        let dated = |(traveller, mut trip): (usize, Trip)| {
            trip.home = self.claim.group.travellers()[traveller].home;
            let legs = trip.outbound.iter_mut().chain(&mut trip.inbound);
            let departures = legs.map(|leg| solved.to_places(leg)).collect();
            DatedTrip { trip, departures }
        };
        let trips: Vec<DatedTrip> =
            solved.answer.trips(rank_that_day)?.into_iter().enumerate().map(dated).collect();
        if self.method.is_some() {
            self.check_trips(rank, &trips)?;
        }
        Ok(trips)
    }

    /// Replays each traveller's trip to the meeting at `rank` against the timetable's own flights.
    ///
    /// # Errors
    ///
    /// Unless each leads from a home to the meeting and back, on the days allowed, with time for
    /// every connection.
    pub fn check_trips(&self, rank: usize, trips: &[DatedTrip]) -> Result<(), Flaw> {
        self.claim.check_trips(rank, trips)
    }

    /// The day of the meeting at `rank`, and that meeting's rank on it.
    fn solved(&self, rank: usize) -> Result<Option<(&Solved, usize)>, Failure> {
        let Some(&DatedMeeting { meeting, arrive, .. }) = self.claim.meetings.get(rank) else {
            return Ok(None);
        };
        let solve = || {
            let window =
                &self.windows[self.windows.partition_point(|window| window.arrive() < arrive)];
            let Expansion { problem, sources } =
                Expansion::new(self.claim.timetable, &self.claim.group, window)?;
            let mut sources =
                memory::collect(problem.network().flights().iter().copied().zip(sources))?;
            sources.sort_unstable_by_key(|&(flight, timed)| (flight, timed.times, timed.index));
            let ranked = self.claim.meetings.iter().filter(|dated| dated.arrive == arrive);
            let problem = problem.with_only(ranked.map(|dated| dated.meeting.place))?;
            Ok(Solved { answer: Answer::new(problem, usize::MAX, &self.approach)?, sources })
        };
        let solved = self.solved[&arrive].get_or_init(solve).as_ref().map_err(Clone::clone)?;
        let that_day = solved.answer.meetings().iter().position(|&other| other == meeting);
        let flaw = Flaw::Meeting { rank, claimed: meeting, proved: None };
        Ok(Some((solved, that_day.ok_or(flaw)?)))
    }
}

impl Solved {
    /// Gives `leg` its places in place of its nodes, and returns its departure.
    fn to_places(&self, leg: &mut Leg) -> (usize, Departure) {
        let flight = Flight::new(leg.from, leg.to, leg.fare);
        let (_, timed) = self.sources[self.sources.partition_point(|&(other, _)| other < flight)];
        (leg.from, leg.to) = (timed.flight.from, timed.flight.to);
        (timed.index as usize, timed.departure())
    }
}
