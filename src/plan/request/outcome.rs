//! The result of a request.

use std::borrow::Cow;

use jiff::civil::Date;

use super::attendees::Attendee;
use super::conflict::Conflict;
use super::error::RequestError;
use super::group::MatchedRequest;
use super::notice::{Notice, Notices};
use super::rules::Rules;
use super::trips::{HotelBill, Money, TripToBook};
use super::{file_notices, plan_notices};
use crate::Error;
use crate::plan::Ranking;
use crate::plan::table::FareTable;
use crate::plan::timetable::Stay;
use crate::plan::why_not::Reasons;
use crate::verify::Failure;

self_cell::self_cell!(
    struct RankedTable {
        owner: FareTable,
        #[covariant]
        dependent: Ranking,
    }
    impl {Debug}
);

/// The best places for a [`Request`](super::Request). Ranks count from 0. Flights are found when
/// they are first asked for, which fails as [`Ranking::trips`] does.
#[derive(Debug)]
pub struct Outcome {
    ranked: RankedTable,
    rules: Rules,
    attendees: Vec<Attendee>,
    has_hotels: bool,
    notices: Vec<Notice>,
}

/// A place where everyone can meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RankedPlace<'a> {
    /// Its name. It may hold control characters.
    pub place: &'a str,
    /// The days of arriving and of leaving, if the request has dates.
    pub dates: Option<[Date; 2]>,
    /// What all the people pay together.
    pub total: Money<'a>,
    /// The part of the cost that is for flights.
    pub fares: Money<'a>,
    /// The part of the cost that is for hotels.
    pub stay: Money<'a>,
    /// What a person pays on average.
    pub mean: Money<'a>,
    /// The most that one pays.
    pub most: Money<'a>,
}

impl Outcome {
    /// Ranks the places for a request whose names have been matched, and tells the last notices.
    pub(super) fn solve(
        request: MatchedRequest,
        rules: Rules,
        mut notices: Notices<'_>,
    ) -> Result<Self, RequestError> {
        let MatchedRequest { table, group, party, mut attendees, hotels } = request;
        let mut dates: Option<Stay> = rules.dates.clone();
        if let Some(hotels) = &hotels {
            dates = dates.map(|dates| dates.with_extra_night_costs(hotels.costs(1)));
        }
        let ranked = RankedTable::try_new(table, |table| {
            Ranking::for_group(table, &group, &party, dates.as_ref(), rules.top, &rules.approach)
        });
        let ranked = ranked.map_err(|failure| request_error(failure, &rules))?;

        let ranking = ranked.borrow_dependent();
        for (attendee, &trip) in attendees.iter_mut().zip(&ranking.merged_group().merged_index) {
            attendee.trip = trip;
        }
        plan_notices::warn(ranked.borrow_owner(), ranking, &rules, &mut notices)?;
        if let Some(hotels) = &hotels {
            let best_place = ranking.meetings().first().map(|meeting| meeting.place);
            hotels.warn_of_kinds(best_place, &mut notices);
        }
        notices.end_step();
        let has_hotels = hotels.is_some();
        Ok(Outcome { ranked, rules, attendees, has_hotels, notices: notices.into_reported() })
    }

    /// The places that work, best first.
    pub fn meetings(&self) -> impl ExactSizeIterator<Item = RankedPlace<'_>> {
        (0..self.ranking().meetings().len()).map(|rank| self.ranked_place(rank))
    }

    /// The place at `rank`, if so many work.
    pub fn meeting(&self, rank: usize) -> Option<RankedPlace<'_>> {
        (rank < self.meetings().len()).then(|| self.ranked_place(rank))
    }

    fn ranked_place(&self, rank: usize) -> RankedPlace<'_> {
        let table = self.table();
        let ranking = self.ranking();
        let meeting = ranking.meetings()[rank];
        let head_counts = &ranking.merged_group().head_counts;
        let hotel_costs = ranking.merged_hotel_costs(rank);
        let hotel_total: u64 =
            hotel_costs.iter().zip(head_counts).map(|(cost, people)| cost * people).sum();
        let (mean_amount, mean_unit) = table.unit().mean(meeting.total, self.people());
        RankedPlace {
            place: self.name(meeting.place),
            dates: ranking.dates(rank),
            total: Money::new(meeting.total, table),
            fares: Money::new(meeting.total - hotel_total, table),
            stay: Money::new(hotel_total, table),
            mean: Money { amount: mean_amount, unit: Cow::Owned(mean_unit) },
            most: Money::new(meeting.max, table),
        }
    }

    /// Returns the trips to the place at `rank`. Attendees who have the same homes and the same
    /// number of free flights [share](Attendee::trip) one trip.
    ///
    /// # Errors
    ///
    /// Fails as [`Ranking::trips`] does.
    pub fn trips(&self, rank: usize) -> Result<Vec<TripToBook<'_>>, Failure> {
        let ranking = self.ranking();
        let hotel_costs = ranking.merged_hotel_costs(rank);
        let mut trips: Vec<TripToBook<'_>> = Vec::new();
        for (traveller, booked) in ranking.merged_trips(rank)?.into_iter().enumerate() {
            let nights = self.hotel_nights(rank, traveller);
            let hotel = HotelBill { cost: hotel_costs[traveller], nights };
            trips.push(TripToBook::new(self.table(), &self.rules, booked, hotel));
        }
        Ok(trips)
    }

    /// Returns how many nights the merged `traveller` pays a hotel for at the meeting at `rank`.
    fn hotel_nights(&self, rank: usize, traveller: usize) -> u32 {
        let ranking = self.ranking();
        let place = ranking.meetings()[rank].place;
        if !self.has_hotels || ranking.merged_group().lives_at(traveller, place) {
            return 0;
        }
        self.rules.nights() + ranking.merged_extra_nights(rank, traveller)
    }

    /// How many nights the meeting lasts, if the request has dates or hotels.
    pub fn nights(&self) -> Option<u32> {
        (self.has_hotels || self.rules.dates.is_some()).then(|| self.rules.nights())
    }

    /// Why no place works, unless one does. Its travellers are the [attendees](Self::attendees).
    pub fn why_not(&self) -> Result<Option<Reasons>, Failure> {
        self.ranking().meetings().is_empty().then(|| self.ranking().why_not()).transpose()
    }

    /// The request's homes, then the rows of its list.
    pub fn attendees(&self) -> &[Attendee] {
        &self.attendees
    }

    /// How many people the attendees are in all.
    pub fn people(&self) -> u64 {
        self.ranking().merged_group().people()
    }

    /// Every note and warning, in order.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Names the columns of the fares that the plan does not use. Harmless ones are left out.
    pub fn unused_columns(&self) -> Option<String> {
        file_notices::unused_columns(self.table())
    }

    /// The name of the place with this number. It may hold control characters.
    pub fn name(&self, place: u32) -> &str {
        self.table().places().name(place).unwrap_or_default()
    }

    /// The fares as they were read.
    pub fn table(&self) -> &FareTable {
        self.ranked.borrow_owner()
    }

    /// The same ranking by numbers. It also has the totals by day, and the method of the proof.
    pub fn ranking(&self) -> &Ranking<'_> {
        self.ranked.borrow_dependent()
    }
}

/// Returns the error for a request whose ranking failed. A lack of times is a conflict with the
/// table, and its message names the options that need them.
fn request_error(failure: Failure, rules: &Rules) -> RequestError {
    if failure != Failure::Error(Error::NoTimes) {
        return failure.into();
    }
    if rules.dates.as_ref().is_some_and(|dates| dates.max_layover().is_some()) {
        RequestError::conflict(Conflict::NoTimesForLayover)
    } else {
        RequestError::conflict(Conflict::NoTimes)
    }
}
