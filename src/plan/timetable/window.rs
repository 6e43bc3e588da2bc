//! Defines a [`Window`], which says when flights may leave and land for one day of arrival.

use jiff::civil::Date;

use super::clock::{self, DAY, Day, Minute};
use crate::plan::out_and_back::OutAndBack;

/// The meeting dates for one day of arrival, as numbers of days and minutes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    /// The days on which the flights of each way may leave.
    pub(super) departure_days: OutAndBack<DayRange>,
    /// The earliest time at which anyone may land at the meeting.
    pub(super) earliest_landing: Minute,
    /// The latest time at which anyone may land at the meeting.
    pub(super) latest_landing: Minute,
    /// The earliest time at which anyone may leave the meeting.
    pub(super) earliest_leaving: Minute,
    /// The latest time at which anyone may leave the meeting.
    pub(super) latest_leaving: Minute,
    /// The fewest minutes from a landing to the next departure.
    pub(super) min_connection: Minute,
    /// The most minutes from a landing to the next departure, if there is a limit.
    pub(super) max_layover: Option<Minute>,
    /// Whether a flight out may leave after the day of arrival, as long as it lands in time.
    pub(super) crosses_date_line: bool,
}

/// The days from `first` to `last`, both included.
#[derive(Clone, Copy, Debug)]
pub(super) struct DayRange {
    pub(super) first: Day,
    pub(super) last: Day,
}

/// The days that a traveller spends at the meeting place before the day of arrival, or after the
/// day of leaving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ExtraDays {
    /// The number of days from the traveller's landing to the day of arrival.
    pub(super) early: u16,
    /// The number of days from the day of leaving to the traveller's flight back.
    pub(super) late: u16,
}

impl Window {
    /// Returns the same window, in which nobody is at the meeting for more than these `extra` days.
    pub(super) fn with_extra_days(&self, extra: ExtraDays) -> Window {
        let first_day = self.arrival_day() - Day::from(extra.early);
        let last_day = self.leaving_day() + Day::from(extra.late);
        Window {
            earliest_landing: first_day * DAY,
            latest_leaving: clock::last_minute_of(last_day),
            ..*self
        }
    }

    /// Returns the day by which everyone is at the meeting.
    pub(super) fn arrival_day(&self) -> Day {
        self.departure_days.out.last
    }

    /// Returns the day on which the meeting ends.
    pub(super) fn leaving_day(&self) -> Day {
        self.departure_days.back.first
    }

    pub(super) fn arrival_date(&self) -> Date {
        clock::date_of(self.arrival_day())
    }

    pub(super) fn leaving_date(&self) -> Date {
        clock::date_of(self.leaving_day())
    }

    /// Returns whether someone may land at the meeting at `time`.
    #[inline]
    pub(super) fn allows_landing(&self, time: Minute) -> bool {
        (self.earliest_landing..=self.latest_landing).contains(&time)
    }

    /// Returns whether someone may leave the meeting at `time`.
    #[inline]
    pub(super) fn allows_leaving(&self, time: Minute) -> bool {
        (self.earliest_leaving..=self.latest_leaving).contains(&time)
    }
}
