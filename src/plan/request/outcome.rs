//! Ranks the places for a request, and gives the result in names and money.

use std::borrow::Cow;

use jiff::civil::Date;

use super::attendees::Attendee;
use super::collector::Notices;
use super::conflict::Conflict;
use super::error::RequestError;
use super::group::MatchedRequest;
use super::notice::Notice;
use super::ranked_request::RankedRequest;
use super::rules::Rules;
use super::trips::{CheapestOf, HotelBill, Money, TripToBook};
use super::{file_notices, hotel_warnings, plan_notices};
use crate::Error;
use crate::plan::Ranking;
use crate::plan::table::{FareTable, PriceRange};
use crate::plan::timetable::Stay;
use crate::plan::why_not::Reasons;
use crate::verify::Failure;

// A ranking borrows its table, and an outcome must own both.
self_cell::self_cell!(
    struct RankedTable {
        owner: FareTable,
        #[covariant]
        dependent: Ranking,
    }
    impl {Debug}
);

/// The best places to meet for a [`Request`](super::Request).
///
/// The methods refer to a place by its *rank*, which is 0 for the best. The flights to a place are
/// not found until they are first asked for, which is why [`Self::trips`] can fail.
#[derive(Debug)]
pub struct Outcome {
    ranked: RankedTable,
    rules: Rules,
    attendees: Vec<Attendee>,
    has_hotels: bool,
    /// The range of the hotel costs at each ranked place. The list is empty without hotels.
    hotel_price_ranges: Vec<Option<PriceRange>>,
    notices: Vec<Notice>,
}

/// A place where everyone can meet.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RankedPlace<'a> {
    /// The name of the place. It may hold control characters.
    pub place: &'a str,
    /// The day of arrival and the day of leaving, if the request has meeting dates.
    pub dates: Option<[Date; 2]>,
    /// The total that all the people pay together.
    pub total: Money<'a>,
    /// The part of the total that is for flights.
    pub fares: Money<'a>,
    /// The part of the total that is for hotels.
    pub stay: Money<'a>,
    /// The rows that the place's hotel won over, if any of them is more expensive.
    pub stay_cheapest_of: Option<CheapestOf<'a>>,
    /// The average that one person pays.
    pub mean: Money<'a>,
    /// The most that any one person pays.
    pub most: Money<'a>,
}

impl Outcome {
    /// Ranks the places for a request whose names have been matched, and reports the notices about
    /// the best of them.
    pub(super) fn solve(
        request: MatchedRequest,
        rules: Rules,
        mut notices: Notices<'_>,
    ) -> Result<Self, RequestError> {
        let MatchedRequest { table, group, party, mut attendees, hotels } = request;
        let mut dates: Option<Stay> = rules.dates.clone();
        if let Some(hotels) = &hotels {
            let costs_per_night = hotels.costs(1);
            dates = dates.map(|dates| dates.with_extra_night_costs(costs_per_night));
        }
        let ranked = RankedTable::try_new(table, |table| {
            Ranking::for_group(table, &group, &party, dates.as_ref(), rules.top, &rules.approach)
        });
        let ranked = ranked.map_err(|failure| request_error(failure, &rules))?;

        let ranking = ranked.borrow_dependent();
        // Attendees with the same homes and free flights were merged into one traveller, and share
        // that traveller's trip.
        let trip_indices = &ranking.merged_group().merged_index;
        for (attendee, &trip) in attendees.iter_mut().zip(trip_indices) {
            attendee.trip = trip;
        }
        let table = ranked.borrow_owner();
        let plan = RankedRequest::new(table, &group, &attendees, &rules, ranking);
        plan_notices::add_all(&plan, &mut notices)?;
        let mut hotel_price_ranges: Vec<Option<PriceRange>> = Vec::new();
        if let Some(hotels) = &hotels {
            hotel_warnings::add_all(hotels, &plan, &mut notices);
            let meetings = ranking.meetings().iter();
            hotel_price_ranges =
                meetings.map(|meeting| hotels.price_range_at(meeting.place)).collect();
        }
        notices.end_step();
        Ok(Outcome {
            ranked,
            rules,
            attendees,
            has_hotels: hotels.is_some(),
            hotel_price_ranges,
            notices: notices.into_reported(),
        })
    }

    /// Returns the ranked places, best first. There are none if no place works.
    pub fn meetings(&self) -> impl ExactSizeIterator<Item = RankedPlace<'_>> {
        (0..self.ranking().meetings().len()).map(|rank| self.ranked_place(rank))
    }

    /// Returns the place at `rank`, or `None` if too few places were ranked.
    pub fn meeting(&self, rank: usize) -> Option<RankedPlace<'_>> {
        if rank >= self.ranking().meetings().len() {
            return None;
        }
        Some(self.ranked_place(rank))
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
        let hotel_price_range = self.hotel_price_ranges.get(rank).copied().flatten();
        RankedPlace {
            place: self.name(meeting.place),
            dates: ranking.dates(rank),
            total: Money::new(meeting.total, table),
            fares: Money::new(meeting.total - hotel_total, table),
            stay: Money::new(hotel_total, table),
            stay_cheapest_of: hotel_price_range.map(|rows| CheapestOf::new(rows, table)),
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

    /// Returns the number of hotel nights that one person pays for, if the meeting is at the place
    /// at `rank`. `traveller` is an index into that meeting's [trips](Self::trips).
    fn hotel_nights(&self, rank: usize, traveller: usize) -> u32 {
        let ranking = self.ranking();
        let place = ranking.meetings()[rank].place;
        if !self.has_hotels || ranking.merged_group().lives_at(traveller, place) {
            return 0;
        }
        self.rules.nights() + ranking.merged_extra_nights(rank, traveller)
    }

    /// Returns how many nights the meeting lasts, or `None` if the request has neither meeting
    /// dates nor hotels.
    pub fn nights(&self) -> Option<u32> {
        if !self.has_hotels && self.rules.dates.is_none() {
            return None;
        }
        Some(self.rules.nights())
    }

    /// Returns the reasons why no place works, or `None` if some place does. A traveller in the
    /// reasons is an index into the [attendees](Self::attendees).
    ///
    /// # Errors
    ///
    /// Fails as [`Ranking::why_not`] does.
    pub fn why_not(&self) -> Result<Option<Reasons>, Failure> {
        if !self.ranking().meetings().is_empty() {
            return Ok(None);
        }
        let reasons = self.ranking().why_not()?;
        Ok(Some(reasons))
    }

    /// Returns an attendee for each of the request's homes, and then one for each row of its list
    /// of travellers.
    pub fn attendees(&self) -> &[Attendee] {
        &self.attendees
    }

    /// Returns the number of people, which is the sum of the attendees' counts.
    pub fn people(&self) -> u64 {
        self.ranking().merged_group().people()
    }

    /// Returns every note and warning, in the order in which they arose.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Names the columns of the fares that the plan does not use, in words such as `column 4
    /// "Cabin"`.
    ///
    /// Only columns that might have changed the plan are named, and the result is `None` if there
    /// are no such columns. The words are meant to follow a negative such as "not using", so the
    /// columns of different files are joined by ", nor".
    pub fn unused_columns(&self) -> Option<String> {
        file_notices::describe_unused_columns(self.table())
    }

    /// Returns the name of the place with this number, or an empty string if there is no such
    /// place. The name may hold control characters.
    pub fn name(&self, place: u32) -> &str {
        self.table().places().name(place).unwrap_or_default()
    }

    /// Returns the table of fares, without the flights to or from any avoided place.
    pub fn table(&self) -> &FareTable {
        self.ranked.borrow_owner()
    }

    /// Returns the underlying ranking, which gives places and costs as numbers. It also has the
    /// totals for each day, and the method of the proof.
    pub fn ranking(&self) -> &Ranking<'_> {
        self.ranked.borrow_dependent()
    }
}

/// Returns the error for a request whose ranking failed.
///
/// If the meeting dates need times of day that the table lacks, the error is a `Conflict`, whose
/// message names the options that need times.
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
