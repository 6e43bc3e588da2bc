//! The result of a request.

use std::borrow::Cow;

use jiff::civil::Date;

use super::error::RequestError;
use super::group::{Attendee, Group};
use super::notice::{Notice, Notices};
use super::rules::Rules;
use super::trips::{Money, TripToBook};
use super::{file_notices, plan_notices};
use crate::Error;
use crate::plan::Ranking;
use crate::plan::table::FareTable;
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

/// The best places for a [`Request`](super::Request). Ranks count from 0. Flights are found when they
/// are first asked for, which fails as [`Ranking::trips`] does.
#[derive(Debug)]
pub struct Outcome {
    ranked: RankedTable,
    rules: Rules,
    attendees: Vec<Attendee>,
    has_lodging: bool,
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
    /// The part of the cost that is for lodging.
    pub stay: Money<'a>,
    /// What a person pays on average.
    pub mean: Money<'a>,
    /// The most that one pays.
    pub most: Money<'a>,
}

impl Outcome {
    pub(super) fn solve(
        table: FareTable,
        group: Group,
        rules: Rules,
        mut notices: Notices<'_>,
    ) -> Result<Self, RequestError> {
        let Group { problem, party, mut attendees, lodging } = group;
        let nightly = lodging.iter().flat_map(|it| it.costs(1));
        let dates = rules.dates.clone().map(|it| it.with_extra_night_costs(nightly));
        let dates = dates.as_ref();
        let ranked = RankedTable::try_new(table, |table| {
            Ranking::for_party(table, &problem, &party, dates, rules.top, &rules.approach)
        });
        let ranked = ranked.map_err(|failure| match failure {
            Failure::Error(Error::NoTimes) => RequestError::Conflict(format!(
                "{}--by, --until, --min-connection and --nights 0 need times, but the table does not \
                 give both the time of departure and the time of arrival; if it has them, name \
                 their columns with --when",
                dates.and_then(|it| it.max_layover()).map_or("", |_| "--max-layover, ")
            )),
            failure => failure.into(),
        })?;
        let ranking = ranked.borrow_dependent();
        attendees.iter_mut().zip(&ranking.merged.of).for_each(|(it, &trip)| it.trip = trip);
        plan_notices::warn(ranked.borrow_owner(), ranking, &rules, &mut notices)?;
        let best = ranking.meetings().first().map(|it| it.place);
        lodging.iter().for_each(|it| it.warn_of_kinds(best, &mut notices));
        notices.tell();
        Ok(Outcome {
            ranked,
            rules,
            attendees,
            has_lodging: lodging.is_some(),
            notices: notices.told,
        })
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
        let (table, ranking) = (self.table(), self.ranking());
        let (meeting, people) = (ranking.meetings()[rank], &ranking.merged.people);
        let stay: u64 = ranking.merged_lodging(rank).iter().zip(people).map(|(a, b)| a * b).sum();
        let [total, fares, stay, most] = [meeting.total, meeting.total - stay, stay, meeting.max]
            .map(|it| Money::new(it, table));
        let (amount, unit) = table.unit().mean(meeting.total, self.people());
        let (mean, dates) = (Money { amount, unit: Cow::Owned(unit) }, ranking.dates(rank));
        RankedPlace { place: self.name(meeting.place), dates, total, fares, stay, mean, most }
    }

    /// The trips to the place at `rank`. Those with the same homes and ticket
    /// [share](Attendee::trip) one.
    pub fn trips(&self, rank: usize) -> Result<Vec<TripToBook<'_>>, Failure> {
        let (ranking, lodging) = (self.ranking(), self.ranking().merged_lodging(rank));
        let trip = |(at, booked)| {
            let is_resident = ranking.merged.lives_at(at, ranking.meetings()[rank].place);
            let nights = self.rules.nights() + ranking.extra_nights(rank, at);
            let nights = if is_resident || !self.has_lodging { 0 } else { nights };
            TripToBook::new(self.table(), &self.rules, booked, (lodging[at], nights))
        };
        Ok(ranking.merged_trips(rank)?.into_iter().enumerate().map(trip).collect())
    }

    /// How many nights the meeting lasts, if the request has dates or stays.
    pub fn nights(&self) -> Option<u32> {
        (self.has_lodging || self.rules.dates.is_some()).then(|| self.rules.nights())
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
        self.ranking().merged.people.iter().sum()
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
