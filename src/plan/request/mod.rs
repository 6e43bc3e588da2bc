//! One call from what the user said to a plan: read the tables, match the names, and solve.

mod attendees;
mod conflict;
mod error;
mod file_notices;
mod group;
mod hotels;
mod kinds;
mod list_file;
mod names;
mod notice;
mod outcome;
mod plan_notices;
mod regions;
mod rules;
mod suggestions;
mod tables;
mod trips;

use super::timetable::Stay;
use crate::{Approach, Objective};
use notice::Notices;
use rules::Rules;
use tables::Inputs;

pub use attendees::Attendee;
pub use error::{RequestError, RequestErrorKind};
pub use notice::{Level, Notice, Topic};
pub use outcome::{Outcome, RankedPlace};
pub use tables::Input;
pub use trips::{FlightToBook, Money, TripToBook};

/// The files, the travellers and the rules for a plan. This is the way to plan that most programs
/// should start with, and the [module](super) has an example.
///
/// Places are given by name, and [matched loosely](super::table::Places::search).
#[must_use]
pub struct Request<'a> {
    inputs: Inputs<'a>,
    rules: Rules,
}

impl<'a> Request<'a> {
    /// A request for the best five places by these `fares`. It still needs travellers.
    pub fn new(fares: Input<'a>) -> Self {
        let inputs = Inputs { fares: vec![fares], travellers: None, hotels: None };
        Request { inputs, rules: Rules { top: 5, ..Rules::default() } }
    }

    /// Adds a file of fares. Whether rows are round trips, or hold both ways, goes by the first.
    pub fn with_fares(mut self, fares: Input<'a>) -> Self {
        self.inputs.fares.push(fares);
        self
    }

    /// Adds a traveller for each of `homes`. One may be `A+B`, and may end in `:K` for K free
    /// flights.
    pub fn with_homes(self, homes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|rules| rules.homes.extend(homes.into_iter().map(Into::into)))
    }

    /// Also takes the travellers in this [list](super::table::lists::read_travellers).
    pub fn with_travellers(mut self, list: impl Into<Option<Input<'a>>>) -> Self {
        self.inputs.travellers = list.into();
        self
    }

    /// Adds the cost of hotels, from this [list](super::table::lists::read_stays) of what a night
    /// costs at each place. No other place may host. For the meeting dates, see
    /// [`Self::with_dates`].
    pub fn with_stays(mut self, list: impl Into<Option<Input<'a>>>) -> Self {
        self.inputs.hotels = list.into();
        self
    }

    /// Sets the meeting dates, so that the table's dates and times are obeyed. Without them, any
    /// fare can follow any other.
    ///
    /// A request always [allows for the date line](Stay::with_date_line), and takes the costs of
    /// extra nights only from its [list of hotels](Self::with_stays).
    pub fn with_dates(self, dates: impl Into<Option<Stay>>) -> Self {
        let dates = dates.into().map(|dates| dates.with_date_line(true).with_extra_night_costs([]));
        self.with(|rules| rules.dates = dates)
    }

    /// Sets the number of nights, and overrides the number in the dates. The default is 1.
    pub fn with_nights(self, nights: impl Into<Option<u32>>) -> Self {
        self.with(|rules| rules.nights = nights.into())
    }

    /// Sets the free flights of any traveller who gives no number.
    pub fn with_free_flights(self, free_flights: u32) -> Self {
        self.with(|rules| rules.free_flights = free_flights)
    }

    /// Ranks so many places, and at least one.
    pub fn with_top(self, top: usize) -> Self {
        self.with(|rules| rules.top = top.max(1))
    }

    /// Ranks the places by `objective`.
    pub fn with_objective(self, objective: Objective) -> Self {
        self.with(|rules| rules.objective = objective)
    }

    /// Limits the stopovers each way, a row's own stops included.
    pub fn with_max_stops(self, max_stops: Option<u32>) -> Self {
        self.with(|rules| rules.max_stops = max_stops)
    }

    /// Says whether a home may host the meeting.
    pub fn with_homes_allowed(self, homes_allowed: bool) -> Self {
        self.with(|rules| rules.homes_allowed = homes_allowed)
    }

    /// Lets only `places` host, unless there are none.
    pub fn with_only(self, places: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|rules| rules.only.extend(places.into_iter().map(Into::into)))
    }

    /// Lets none of `places` host.
    pub fn with_excluded(self, places: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|rules| rules.excluded.extend(places.into_iter().map(Into::into)))
    }

    /// Lets nobody meet, start or change flights at `places`.
    pub fn with_avoided(self, places: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|rules| rules.avoided.extend(places.into_iter().map(Into::into)))
    }

    /// Gives each flight these `columns` for its [details](FlightToBook::details).
    pub fn with_shown(self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with(|rules| rules.shown.extend(columns.into_iter().map(Into::into)))
    }

    /// Chooses the solver, the proof, and the threads both for solving and for reading.
    pub fn with_approach(self, approach: Approach) -> Self {
        self.with(|rules| rules.approach = approach)
    }

    fn with(mut self, change: impl FnOnce(&mut Rules)) -> Self {
        change(&mut self.rules);
        self
    }

    /// Reads the tables and makes the plan. That no place works is an outcome, not an error.
    pub fn plan(self) -> Result<Outcome, RequestError> {
        self.plan_with(|_| ())
    }

    /// As [`Self::plan`], but `listener` gets each notice at once, before any long search or error.
    pub fn plan_with(self, mut listener: impl FnMut(&Notice)) -> Result<Outcome, RequestError> {
        let Request { inputs, mut rules } = self;
        let mut notices = Notices::new(&mut listener);
        let nights = rules.nights();
        rules.dates = rules.dates.map(|dates| dates.with_nights(nights));
        let tables = inputs.read(&rules, &mut notices)?;
        let matched = group::match_names(tables, &rules, &mut notices)?;
        Outcome::solve(matched, rules, notices)
    }
}
