//! Makes a plan from files and the names of places, in one call.
//!
//! A request has one or more files of fares, which are read into one *table*. It may also have two
//! *lists*: one of travellers and one of hotels. A *place of the fares* is an origin or a
//! destination in the table, and the code refers to it by a `u32`.
//!
//! [`Request::plan_with`] takes three steps:
//!
//! 1. `tables` reads the lists of travellers and of hotels, and then the fares.
//! 2. `group` matches every name to a place of the fares.
//! 3. `outcome` ranks the places, and gives the result in names and money.
//!
//! Along the way, `collector` gathers the [notices](Notice) that tell the user what was assumed.
//! Notices and errors are worded for `kticket plan`, so they name its options, such as `--from` for
//! [`Request::with_homes`].

mod attendees;
mod collector;
mod conflict;
mod error;
mod file_notices;
mod group;
mod hotel_warnings;
mod hotels;
mod input;
mod kinds;
mod list_file;
mod names;
mod notice;
mod outcome;
mod place_warnings;
mod plan_notices;
mod ranked_request;
mod regions;
mod rules;
mod suggestions;
mod tables;
mod traveller_list;
mod trials;
mod trips;
mod wording;

use super::timetable::Stay;
use crate::{Approach, Objective};
use collector::Notices;
use rules::Rules;
use tables::Inputs;

pub use attendees::Attendee;
pub use error::{RequestError, RequestErrorKind};
pub use input::Input;
pub use notice::{Level, Notice, Topic};
pub use outcome::{Outcome, RankedPlace};
pub use trips::{CheapestOf, FlightToBook, Money, TripToBook};

/// The number of places that a request ranks by default.
const DEFAULT_TOP: usize = 5;

/// The files, the travellers and the rules for a plan. Most programs should plan through this type.
/// The [`plan` module](super) has an example.
///
/// Places are given by name, and [matched loosely](super::table::Places::search).
#[must_use]
pub struct Request<'a> {
    inputs: Inputs<'a>,
    rules: Rules,
}

impl<'a> Request<'a> {
    /// Returns a request that ranks the five best places to meet, using the flights in `fares`.
    ///
    /// The request still needs travellers, from [`Self::with_homes`] or [`Self::with_travellers`].
    pub fn new(fares: Input<'a>) -> Self {
        let inputs = Inputs { fares: vec![fares], travellers: None, hotels: None };
        let rules = Rules { top: DEFAULT_TOP, ..Rules::default() };
        Request { inputs, rules }
    }

    /// Adds another file of fares.
    ///
    /// Two of the first file's [options](Input::with_options) apply to all the files: whether each
    /// row is a round-trip fare, and whether each row can also be flown from its destination to its
    /// origin.
    pub fn with_fares(mut self, fares: Input<'a>) -> Self {
        self.inputs.fares.push(fares);
        self
    }

    /// Adds a traveller for each of `homes`.
    ///
    /// `"Lisbon+Porto"` is one traveller with two homes. An item may end in a colon and the
    /// traveller's number of free flights, as `"Seattle:2"` does.
    pub fn with_homes(mut self, homes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.homes.extend(homes.into_iter().map(Into::into));
        self
    }

    /// Sets the [list of travellers](super::table::lists::read_travellers). Its travellers are
    /// added to any from [`Self::with_homes`].
    pub fn with_travellers(mut self, list: impl Into<Option<Input<'a>>>) -> Self {
        self.inputs.travellers = list.into();
        self
    }

    /// Sets the [list of hotels](super::table::lists::read_stays), which says what a night costs at
    /// each place. A place that is not in the list cannot host the meeting.
    ///
    /// For the meeting dates, see [`Self::with_dates`].
    pub fn with_stays(mut self, list: impl Into<Option<Input<'a>>>) -> Self {
        self.inputs.hotels = list.into();
        self
    }

    /// Sets the meeting dates, so that the plan uses only flights whose dates and times fit.
    /// Without meeting dates, the table's dates and times are ignored, and any flight can connect
    /// to any other.
    ///
    /// The request overrides two settings of `dates`. It turns on [`Stay::with_date_line`], and it
    /// replaces the [costs of extra nights](Stay::with_extra_night_costs) with those in its [list
    /// of hotels](Self::with_stays), if it has one.
    pub fn with_dates(mut self, dates: impl Into<Option<Stay>>) -> Self {
        let dates: Option<Stay> = dates.into();
        self.rules.dates = dates.map(|dates| dates.with_date_line(true).with_extra_night_costs([]));
        self
    }

    /// Sets the number of nights that the meeting lasts, overriding the number in the [meeting
    /// dates](Self::with_dates). The default is 1.
    pub fn with_nights(mut self, nights: impl Into<Option<u32>>) -> Self {
        self.rules.nights = nights.into();
        self
    }

    /// Sets the number of free flights for each traveller who has no number of their own. The
    /// default is 0.
    pub fn with_free_flights(mut self, free_flights: u32) -> Self {
        self.rules.free_flights = free_flights;
        self
    }

    /// Sets the number of places to rank. The default is 5, and 0 is treated as 1.
    pub fn with_top(mut self, top: usize) -> Self {
        self.rules.top = top.max(1);
        self
    }

    /// Sets what the places are ranked by.
    pub fn with_objective(mut self, objective: Objective) -> Self {
        self.rules.objective = objective;
        self
    }

    /// Limits the number of stopovers on the way out, and separately on the way back. A change of
    /// flights is a stopover. So is a stop that one row of the fares includes, as a "1 stop" fare
    /// does.
    pub fn with_max_stops(mut self, max_stops: Option<u32>) -> Self {
        self.rules.max_stops = max_stops;
        self
    }

    /// Sets whether a traveller's home may host the meeting. By default it may not.
    pub fn with_homes_allowed(mut self, homes_allowed: bool) -> Self {
        self.rules.homes_allowed = homes_allowed;
        self
    }

    /// Allows the meeting to be held only at one of `places`, or at a place from an earlier call.
    /// If no call gives any place, there is no such restriction.
    pub fn with_only(mut self, places: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.only.extend(places.into_iter().map(Into::into));
        self
    }

    /// Forbids meeting at any of `places`. Travellers may still start or change flights there.
    pub fn with_excluded(mut self, places: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.excluded.extend(places.into_iter().map(Into::into));
        self
    }

    /// Forbids meeting, starting or changing flights at any of `places`.
    pub fn with_avoided(mut self, places: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.avoided.extend(places.into_iter().map(Into::into));
        self
    }

    /// Chooses the columns of the fares to show as each flight's [details](FlightToBook::details),
    /// instead of the default columns. Each of `columns` is a header, or a column's number counted
    /// from 1. A later call adds more columns.
    pub fn with_shown(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.shown.extend(columns.into_iter().map(Into::into));
        self
    }

    /// Sets which solver to use, whether to prove its answer correct, and how many threads it may
    /// use. The limit on threads applies to reading the files too.
    pub fn with_approach(mut self, approach: Approach) -> Self {
        self.rules.approach = approach;
        self
    }

    /// Reads the files, and returns the best places to meet.
    ///
    /// If no place works, the outcome has no meetings, and [`Outcome::why_not`] explains why.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be read, if a name does not match exactly one place, if the settings
    /// conflict, or if the problem cannot be solved. [`RequestErrorKind`] lists the causes.
    pub fn plan(self) -> Result<Outcome, RequestError> {
        self.plan_with(|_| ())
    }

    /// Plans as [`Self::plan`] does, and passes each note and warning to `listener` as soon as it
    /// is known. A program can thus show them before a long search, or before an error.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::plan`] does.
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
