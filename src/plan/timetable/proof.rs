//! Checks that a plan ranks the right places, each on its best day.
//!
//! Each day's meetings are proved when that day is solved. This module checks the choice among the
//! days, and [`replay`](super::replay) checks the trips. Both must stay independent of the code
//! that they check. So they state its rules again, and work on dates and times as they were given,
//! not on the numbers that the expansion uses.

use std::collections::HashMap;

use jiff::SignedDuration;
use jiff::civil::Date;

use super::{DatedMeeting, Stay, Timetable};
use crate::plan::group::Group;
use crate::verify::Flaw;
use crate::{Meeting, Objective};

/// A plan's ranking, with all that is needed to check it.
#[derive(Debug)]
pub(super) struct DatedRanking<'a> {
    pub(super) timetable: &'a Timetable,
    pub(super) group: Group,
    pub(super) dates: Stay,
    /// The meetings of each day of arrival. The days are in order, and each is sorted by place.
    pub(super) days: Vec<Vec<Meeting>>,
    /// The ranked meetings, best first.
    pub(super) meetings: Vec<DatedMeeting>,
}

/// The order of meetings in a ranking. The fields are compared in turn, and less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct SortKey {
    /// The most that one traveller pays, or 0 if the objective ignores that.
    max: u64,
    total: u64,
    place: u32,
    arrive: Date,
}

impl DatedRanking<'_> {
    /// Checks that the ranking has the best `top` places in order, and that no place has a better
    /// day, or an equally good earlier day, than the one that it is ranked with.
    pub(super) fn check_ranking(&self, top: usize) -> Result<(), Flaw> {
        let ranked_by_place = self.check_ranked_meetings(top)?;
        self.check_none_is_missing(&ranked_by_place, top)
    }

    /// Checks that there are at most `top` ranked meetings, in order and at different places, and
    /// that each was proved on its day. Returns those meetings by their place.
    fn check_ranked_meetings(&self, top: usize) -> Result<HashMap<u32, &DatedMeeting>, Flaw> {
        let mut by_place: HashMap<u32, &DatedMeeting> = HashMap::new();
        for (rank, dated) in self.meetings.iter().enumerate() {
            let is_in_order =
                rank == 0 || self.ranked_key(&self.meetings[rank - 1]) < self.ranked_key(dated);
            let is_repeat = by_place.insert(dated.meeting.place, dated).is_some();
            if rank >= top || !is_in_order || is_repeat {
                return Err(Flaw::Order { rank });
            }
            let proved = self.proved_meeting(dated.meeting.place, dated.arrive);
            if proved != Some(dated.meeting) {
                return Err(Flaw::Meeting { rank, claimed: dated.meeting, proved });
            }
        }
        Ok(by_place)
    }

    /// Checks that no meeting on any day should have been ranked, but was not.
    fn check_none_is_missing(
        &self,
        ranked_by_place: &HashMap<u32, &DatedMeeting>,
        top: usize,
    ) -> Result<(), Flaw> {
        for (day_index, meetings) in (0..).zip(&self.days) {
            let arrive = days_later(self.first_day_of_arrival(), day_index);
            for meeting in meetings {
                let key = self.sort_key(meeting, arrive);
                let is_missing = match ranked_by_place.get(&meeting.place) {
                    Some(same_place) => key < self.ranked_key(same_place),
                    None => {
                        let has_room = self.meetings.len() < top;
                        let worst = self.meetings.last();
                        has_room || worst.is_some_and(|worst| key < self.ranked_key(worst))
                    }
                };
                if is_missing {
                    return Err(Flaw::Missing(*meeting));
                }
            }
        }
        Ok(())
    }

    /// Returns the meeting that was proved at `place` for the day `arrive`, if there is one.
    fn proved_meeting(&self, place: u32, arrive: Date) -> Option<Meeting> {
        let day_index = arrive.duration_since(self.first_day_of_arrival()).as_hours() / 24;
        let meetings = self.days.get(day_index as usize)?;
        meetings.iter().find(|meeting| meeting.place == place).copied()
    }

    fn first_day_of_arrival(&self) -> Date {
        *self.dates.arrive().start()
    }

    fn ranked_key(&self, dated: &DatedMeeting) -> SortKey {
        self.sort_key(&dated.meeting, dated.arrive)
    }

    fn sort_key(&self, meeting: &Meeting, arrive: Date) -> SortKey {
        let max = if self.group.objective == Objective::Max { meeting.max } else { 0 };
        SortKey { max, total: meeting.total, place: meeting.place, arrive }
    }
}

/// Returns the date that is `days` days after `date`, or before it if `days` is negative.
pub(super) fn days_later(date: Date, days: i64) -> Date {
    date.saturating_add(SignedDuration::from_hours(24 * days))
}
