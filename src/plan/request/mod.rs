//! Makes a plan from files and the names of places, in one call.
//!
//! [`Request::plan_with`] takes three steps:
//!
//! 1. `tables` reads the lists of travellers and of hotels, and then the fares.
//! 2. `group` matches every name to a place of the fares.
//! 3. `outcome` ranks the places, and gives the result in names and money.
//!
//! Along the way, `collector` gathers the [notices](Notice) that tell the user what was assumed.

mod attendees;
mod collector;
mod conflict;
mod error;
mod file_notices;
mod group;
mod hotels;
mod input;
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
mod traveller_list;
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
pub use trips::{FlightToBook, Money, TripToBook};

/// The number of places that a request ranks unless it is told otherwise.
const DEFAULT_TOP: usize = 5;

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
    /// Returns a request for the five best places to meet by these `fares`.
    ///
    /// The request still needs travellers, from [`Self::with_homes`] or [`Self::with_travellers`].
    pub fn new(fares: Input<'a>) -> Self {
        let inputs = Inputs { fares: vec![fares], travellers: None, hotels: None };
        let rules = Rules { top: DEFAULT_TOP, ..Rules::default() };
        Request { inputs, rules }
    }

    /// Adds another file of fares.
    ///
    /// The options of the first file decide, for all the files, whether the rows are round-trip
    /// fares and whether they count in both directions.
    pub fn with_fares(mut self, fares: Input<'a>) -> Self {
        self.inputs.fares.push(fares);
        self
    }

    /// Adds a traveller for each of `homes`.
    ///
    /// `"Lisbon+Porto"` is one traveller with two homes. A home may end in a number of free
    /// flights, as `"Seattle:2"` does.
    pub fn with_homes(mut self, homes: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.homes.extend(homes.into_iter().map(Into::into));
        self
    }

    /// Sets the [list of travellers](super::table::lists::read_travellers), who come in addition to
    /// those of [`Self::with_homes`].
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

    /// Sets the meeting dates, so that the table's dates and times are obeyed. Without them, any
    /// fare can follow any other.
    ///
    /// A request always [allows for the date line](Stay::with_date_line), and takes the costs of
    /// extra nights only from its [list of hotels](Self::with_stays).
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

    /// Sets the free flights of any traveller who gives no number.
    pub fn with_free_flights(mut self, free_flights: u32) -> Self {
        self.rules.free_flights = free_flights;
        self
    }

    /// Sets the number of places to rank. The default is 5, and 0 is taken for 1.
    pub fn with_top(mut self, top: usize) -> Self {
        self.rules.top = top.max(1);
        self
    }

    /// Sets what the places are ranked by.
    pub fn with_objective(mut self, objective: Objective) -> Self {
        self.rules.objective = objective;
        self
    }

    /// Limits the stopovers each way. Both a change of flights and a stop within one row of the
    /// fares count as stopovers.
    pub fn with_max_stops(mut self, max_stops: Option<u32>) -> Self {
        self.rules.max_stops = max_stops;
        self
    }

    /// Sets whether a traveller's home may host the meeting. By default it may not.
    pub fn with_homes_allowed(mut self, homes_allowed: bool) -> Self {
        self.rules.homes_allowed = homes_allowed;
        self
    }

    /// Adds `places` to the only ones that may host the meeting. While that list is empty, it sets
    /// no limit.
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

    /// Adds `columns` of the fares, by header or by number from 1, to show as each flight's
    /// [details](FlightToBook::details). They replace the columns that are shown by default.
    pub fn with_shown(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.rules.shown.extend(columns.into_iter().map(Into::into));
        self
    }

    /// Sets the solver, whether its answer is proved, and the limit on threads. That limit applies
    /// to reading the files too.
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
