//! When one row flies, from all that its cells say of it.

use crate::plan::table::DateOrder;
use crate::plan::table::cell::{Moment, ParsedDate};
use crate::plan::table::pairs::Times;
use crate::plan::timetable::clock::{DAY, Day, Minute};
use crate::plan::timetable::{Runs, Terms, Timing};

/// The world's clocks are at most this far apart.
const WIDEST_GAP: Minute = 26 * 60;
/// An arrival that is no more than this earlier by the clock may be that of a short flight west.
const WESTWARD: Minute = 3 * 60;
const HALF_A_YEAR: Day = 182;

/// A row's cells of time, parsed. Its dates can still be in either order, and may lack their year.
#[derive(Clone, Copy, Default)]
pub(super) struct TimeCells {
    pub(super) departs: Moment,
    pub(super) arrives: Moment,
    pub(super) returns: Moment,
    pub(super) days_ahead: Option<Day>,
    pub(super) duration: Option<u32>,
    pub(super) weekdays: Option<u8>,
    pub(super) season_start: Option<ParsedDate>,
    pub(super) season_end: Option<ParsedDate>,
}

pub(super) struct FlightTimes {
    /// When it leaves and lands, by the clocks. If it has no date, it leaves on day 0.
    pub(super) times: Times<Minute>,
    pub(super) terms: Terms,
    /// Whether it is taken to land the next day, although it may be a flight westward.
    pub(super) is_doubtful: bool,
}

/// Why a row's times are impossible.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TimeError {
    LandsBeforeLeaving,
    ReturnsBeforeLeaving,
    SeasonEndsFirst,
}

impl TimeCells {
    pub(super) fn dates(&self) -> impl Iterator<Item = ParsedDate> {
        [
            self.departs.date,
            self.arrives.date,
            self.returns.date,
            self.season_start,
            self.season_end,
        ]
        .into_iter()
        .flatten()
    }

    /// By one `order` of day and month. A date without a year is the one that is nearest to `near`.
    #[inline]
    pub(super) fn flight(
        &self,
        order: DateOrder,
        near: Day,
        timing: Timing,
    ) -> Result<FlightTimes, TimeError> {
        let date = |moment: &Moment, near: Day| {
            moment.date.filter(|_| !timing.is_daily)?.day(order as usize, near)
        };
        let day = date(&self.departs, near).unwrap_or(0);
        let leaves = day * DAY + self.departs.time.unwrap_or(0);
        let offsets = if timing.has_times {
            Times { departs: self.departs.offset, arrives: self.arrives.offset }
        } else {
            Times { departs: None, arrives: None }
        };
        let ahead = offsets.arrives.zip(offsets.departs).map(|(to, from)| Minute::from(to - from));

        let (lands, is_doubtful) = match date(&self.arrives, day) {
            Some(day) => (day * DAY + self.arrives.time.unwrap_or(0), false),
            None => self.landing(day, ahead, timing),
        };
        let mut times = Times { departs: leaves, arrives: lands }
            .map(|it| if timing.has_times { it } else { it.div_euclid(DAY) * DAY });
        if times.arrives - times.departs < ahead.unwrap_or(-WIDEST_GAP) {
            return Err(TimeError::LandsBeforeLeaving);
        }
        // A duration that no change of clocks can explain is of something else.
        let fits =
            |&it: &u32| !timing.has_times || (lands - leaves - it as Minute).abs() <= WIDEST_GAP;
        let mut terms = Terms {
            offsets: offsets.into_array(),
            duration: self.duration.filter(fits),
            ..Terms::PLAIN
        };
        if let Some(returns) = date(&self.returns, day + HALF_A_YEAR) {
            if returns < day {
                return Err(TimeError::ReturnsBeforeLeaving);
            }
            terms.away = Some(returns * DAY + self.returns.time.unwrap_or(0) - times.departs);
        }
        if timing.is_daily {
            // One that leaves at 24:30 runs on the day after those that it names.
            let later = times.departs.div_euclid(DAY);
            (times, terms.runs) =
                (times.map(|it| it - later * DAY), self.runs(order, near)?.days_later(later));
        }
        Ok(FlightTimes { times, terms, is_doubtful })
    }

    /// The landing of a flight that has no date of its own for that, and leaves on `day`. Its clock
    /// there may be known to be some minutes `ahead`.
    #[inline]
    fn landing(&self, day: Day, ahead: Option<Minute>, timing: Timing) -> (Minute, bool) {
        let [leaves, lands] = [self.departs.time, self.arrives.time].map(|it| it.unwrap_or(0));
        let (days, duration) =
            (self.arrives.days_later.or(self.days_ahead), self.duration.map(|it| it as Minute));
        let (expected, at) = (leaves + ahead.unwrap_or(0), |days: Day| (day + days) * DAY + lands);
        let days = match (days, duration) {
            // An hour past 24 has its days in it already.
            (days, _) if lands >= DAY => days.map_or(0, |days| (days - lands / DAY).max(0)),
            (Some(days), _) => days,
            (None, duration) if !timing.has_times => (leaves + duration.unwrap_or(0)) / DAY,
            // The day that needs the least change of zone.
            (None, Some(duration)) => (expected + duration - lands + DAY / 2).div_euclid(DAY),
            (None, None) => {
                let days = (expected - lands + DAY - 1).div_euclid(DAY);
                return (
                    at(days),
                    ahead.is_none() && leaves < DAY && (1..=WESTWARD).contains(&(leaves - lands)),
                );
            }
        };
        (at(days), false)
    }

    /// A season without a year is the first that has not ended by `near`.
    fn runs(&self, order: DateOrder, near: Day) -> Result<Runs, TimeError> {
        let last = self.season_end.and_then(|it| it.day(order as usize, near + HALF_A_YEAR));
        let first = self
            .season_start
            .and_then(|it| it.day(order as usize, last.map_or(near, |last| last - HALF_A_YEAR)));
        let first = first.unwrap_or(Day::MIN);
        let last = last.unwrap_or(Day::MAX);
        let weekdays = self.weekdays.unwrap_or(Runs::DAILY.weekdays);
        if first <= last {
            Ok(Runs { weekdays, season: [first, last] })
        } else {
            Err(TimeError::SeasonEndsFirst)
        }
    }
}
