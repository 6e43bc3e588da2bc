//! Finds where to meet, and on which day, when the flights have dates or times.
//!
//! A [`Timetable`] holds the flights, and a [`Stay`] holds the meeting dates. These words are used
//! throughout:
//!
//! - The *day of arrival* is the day by which everyone is at the meeting place. The meeting dates
//!   may allow several, and each is tried.
//! - The *day of leaving* is the day on which the meeting ends.
//! - The *travel days* are the days on which flights may leave. The last travel day for the flights
//!   out is the day of arrival, and the first for the flights back is the day of leaving.
//! - A *way* is half of a traveller's trip: either the flights out to the meeting, or the flights
//!   back home.
//! - An *offset* says how far a local clock is ahead of UTC.
//!
//! The solvers know nothing of time. So for each day of arrival, the flights of the travel days are
//! *expanded* into a time-expanded network, in which a node stands for one place at one time. The
//! result is a [`Problem`](crate::Problem) that any solver can take.
//!
//! Time zones are optional. A landing is compared only with a departure or a deadline at the same
//! place, so local clock times are enough. If a landing and the next departure both have offsets,
//! the layover between them is measured in UTC, which stays right when the clocks change.
//!
//! If the flights are in a file, start with a [`Request`](super::Request), which reads them into a
//! timetable. Use this module for flights that come from elsewhere.
//!
//! ```
//! use kticket::jiff::civil::date;
//! use kticket::plan::timetable::{Departure, Stay, Timetable, Timing};
//! use kticket::{Approach, Flight, Network, Problem, Traveller};
//!
//! // Returns `flight` on a day in May, from 09:00 to 11:00.
//! let on_day = |day: i8, flight: Flight| {
//!     let departs = date(2027, 5, day).at(9, 0, 0, 0);
//!     let arrives = date(2027, 5, day).at(11, 0, 0, 0);
//!     Departure::new(flight, departs, arrives)
//! };
//! let flights = [
//!     on_day(3, Flight::new(0, 1, 90)),
//!     on_day(4, Flight::new(0, 1, 30)),
//!     on_day(5, Flight::new(1, 0, 40)),
//!     on_day(6, Flight::new(1, 0, 40)),
//! ];
//! let timetable = Timetable::new(2, flights, Timing::DATES_AND_TIMES)?;
//!
//! let group = Problem::new(Network::new(2, [])?, [Traveller::new(0, 0)])?;
//! let dates = Stay::new(date(2027, 5, 1)..=date(2027, 5, 31)).with_nights(2);
//! let plan = timetable.plan(&group, &dates, 5, &Approach::default())?;
//! let best = &plan.meetings()[0];
//! assert_eq!(best.meeting.total, 70);
//! assert_eq!(best.arrive, date(2027, 5, 4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best_days;
pub(crate) mod clock;
mod connections;
mod convert;
mod day_pairs;
mod departure;
mod expand;
mod nights;
mod plan;
mod proof;
mod random;
mod rank;
mod replay;
mod shrink;
mod stay;
mod step_index;
mod trips;
mod waiting;
mod way_search;
mod window;

use jiff::civil::Date;

use crate::itinerary::Trip;
use crate::limits::MAX_PAIRS;
use crate::plan::group::Group;
use crate::{Error, Flight, Meeting, Network, memory};
use clock::{DAY, Day};
use window::DayRange;

pub use departure::{Departure, Runs};
pub(crate) use departure::{Terms, TimedFlight};
pub use plan::Plan;
pub use random::DatedProblem;
pub use shrink::shrink_dated;
pub use stay::Stay;

/// The kind of dates and times that a timetable's flights have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// Whether the flights have times of day. Without times, a connecting flight must leave on a
    /// later day than the flight before it lands.
    pub has_times: bool,
    /// Whether each flight leaves at the same time on every day that it [runs](Departure::runs).
    pub is_daily: bool,
    /// Whether each flight stands for a whole trip, from a home to the meeting and
    /// [back](Departure::returns), at one round-trip fare. Such a timetable allows no connections
    /// and no free flights.
    pub has_round_trips: bool,
}

impl Timing {
    /// The timing of one-way flights that each run once, on a given date and at given times.
    pub const DATES_AND_TIMES: Timing = Timing::new(true, false);

    /// Returns the timing of one-way flights, with the given [`has_times`](Self::has_times) and
    /// [`is_daily`](Self::is_daily).
    pub const fn new(has_times: bool, is_daily: bool) -> Self {
        Timing { has_times, is_daily, has_round_trips: false }
    }
}

/// A place to meet, with its best day of arrival. Of several equally good days, the earliest is
/// chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatedMeeting {
    /// The place, and the cost of meeting there on these dates.
    pub meeting: Meeting,
    /// The day of arrival, by which everyone is at the place.
    pub arrive: Date,
    /// The day of leaving, on which the meeting ends.
    pub leave: Date,
}

/// One traveller's trip to the meeting and back, with the date and times of each flight.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatedTrip {
    /// The flights between places, and their cost.
    pub trip: Trip,
    /// The flights out and then the flights back, each on the date on which it is flown. Each
    /// flight is paired with its index in the list from which the timetable was made.
    ///
    /// With a [round-trip fare](Timing::has_round_trips), both ways have the same index. The
    /// timetable knows only one time for the flight back, [`Departure::returns`], so that time is
    /// given as both its departure and its landing.
    pub departures: Vec<(usize, Departure)>,
}

/// A list of flights that have dates or times. The flights are checked when the timetable is made,
/// so every timetable is valid.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timetable {
    places: u32,
    /// The flights, in order of departure. Daily flights are stored as leaving on day 0, which is 1
    /// January 1970.
    flights: Vec<TimedFlight>,
    /// The optional details of each flight, such as its offsets and stops, at the flight's
    /// [index](TimedFlight::index). The list is empty if no flight has any.
    terms: Vec<Terms>,
    timing: Timing,
    /// The most days that any flight gains. A flight over the date line gains a day if, for
    /// example, it leaves on Tuesday and lands on Monday.
    max_days_gained: Day,
    /// The most days that any flight loses. A flight loses a day if, for example, it leaves on
    /// Monday and lands on Tuesday.
    max_days_lost: Day,
}

impl Timetable {
    /// Returns a timetable of `departures` between the places `0..places`.
    ///
    /// The times of day are ignored unless `timing` has times. If `timing` is daily, each flight
    /// repeats on every day that it runs, whatever its date of departure.
    ///
    /// # Errors
    ///
    /// Fails as [`Network::new`] does. Also returns [`Error::OutOfRange`] for a year before 1000 or
    /// after 4999, and for a daily flight that lands more than a week from its departure.
    pub fn new(
        places: u32,
        departures: impl IntoIterator<Item = Departure>,
        timing: Timing,
    ) -> Result<Self, Error> {
        let departures: Vec<Departure> = memory::collect(departures)?;
        Error::check_range(|| "number of flights".into(), departures.len() as u64, 0, MAX_PAIRS)?;

        // The network is built only to check the places and the fares.
        let untimed_flights = departures.iter().map(|departure| departure.flight);
        Network::new(places, memory::collect(untimed_flights)?)?;

        let mut flights: Vec<TimedFlight> = memory::with_room(departures.len())?;
        let mut terms: Vec<Terms> = memory::with_room(departures.len())?;
        for (index, departure) in (0..).zip(&departures) {
            let timed = convert::to_timed(departure, index, timing)?;
            flights.push(timed);
            terms.push(convert::to_terms(departure, timed.departs(), timing)?);
        }
        Ok(Self::of(places, flights, terms, timing))
    }

    /// Returns a timetable of `flights`, which must be valid for `places` places. `terms` is either
    /// empty, or has an entry at the [index](TimedFlight::index) of each flight.
    pub(crate) fn of(
        places: u32,
        mut flights: Vec<TimedFlight>,
        mut terms: Vec<Terms>,
        timing: Timing,
    ) -> Self {
        if timing.is_daily {
            for flight in &mut flights {
                *flight = flight.days_later(-flight.departure_day());
            }
        }
        flights.sort_unstable_by_key(|flight| flight.departs());
        if terms.iter().all(|terms| *terms == Terms::PLAIN) {
            terms = Vec::new();
        }
        let mut max_days_gained: Day = 0;
        let mut max_days_lost: Day = 0;
        for flight in &flights {
            let days_later = flight.arrival_day() - flight.departure_day();
            max_days_gained = max_days_gained.max(-days_later);
            max_days_lost = max_days_lost.max(days_later);
        }
        Timetable { places, flights, terms, timing, max_days_gained, max_days_lost }
    }

    /// Replaces each flight with what `change` returns for it, and removes the flights for which
    /// `change` returns `None`. The remaining flights keep their times and their indices.
    pub(crate) fn filter_map_flights(&mut self, change: impl Fn(Flight) -> Option<Flight>) {
        self.flights.retain_mut(|timed| {
            let Some(changed) = change(timed.flight) else { return false };
            timed.flight = changed;
            true
        });
    }

    /// Returns the number of places, including any that have no flights.
    pub fn places(&self) -> u32 {
        self.places
    }

    /// Returns the kind of dates and times that the flights have.
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// Returns the flights in order of departure. A daily flight is returned only once, as leaving
    /// on 1 January 1970.
    pub fn departures(&self) -> impl ExactSizeIterator<Item = Departure> {
        self.flights.iter().map(|&flight| self.departure(flight))
    }

    /// Returns the optional details of `timed`, which is one of this timetable's flights.
    #[inline]
    fn terms(&self, timed: &TimedFlight) -> &Terms {
        self.terms.get(timed.index as usize).unwrap_or(&Terms::PLAIN)
    }

    /// Returns `timed`, which is one of this timetable's flights, in its public form.
    fn departure(&self, timed: TimedFlight) -> Departure {
        convert::to_departure(timed, self.terms(&timed))
    }

    /// Returns the flights that leave on any of `days`, in order of departure. A daily flight is
    /// returned once for each of those days on which it runs.
    fn flights_leaving(
        &self,
        days: DayRange,
    ) -> impl Iterator<Item = (TimedFlight, &Terms)> + Clone {
        // Daily flights are stored on day 0, and so are shifted to each of the days. Other flights
        // are stored on their own days, and need no shift.
        let (flights, shifts) = if self.timing.is_daily {
            (&self.flights[..], days.first..=days.last)
        } else {
            let start = self.count_flights_before(days.first);
            let end = self.count_flights_before(days.last + 1);
            (&self.flights[start..end], 0..=0)
        };
        let all_are_plain = self.terms.is_empty();
        shifts
            .flat_map(move |shift| flights.iter().map(move |flight| flight.days_later(shift)))
            .map(|timed| (timed, self.terms(&timed)))
            .filter(move |(timed, terms)| {
                all_are_plain || terms.runs.includes_day(timed.departure_day())
            })
    }

    /// Returns how many of the stored flights leave before `day`.
    fn count_flights_before(&self, day: Day) -> usize {
        self.flights.partition_point(|flight| flight.departs() < day * DAY)
    }

    /// Returns whether one more travel day would allow an overnight flight to the meeting. Such a
    /// flight leaves on the day before the first travel day, and lands in time on the day of
    /// arrival.
    ///
    /// Only flights from a home of `group`, or to a place that may host, are considered.
    pub(crate) fn has_overnight_flights(&self, group: &Group, dates: &Stay) -> Result<bool, Error> {
        if self.max_days_lost == 0 {
            return Ok(false);
        }
        let mut is_home: Vec<bool> = memory::filled(self.places as usize, false)?;
        for place in group.all_homes() {
            is_home[place as usize] = true;
        }
        let mut may_host: Vec<bool> = memory::filled(self.places as usize, false)?;
        for place in group.candidates() {
            may_host[place as usize] = true;
        }
        for window in dates.windows(self.timing)? {
            let day_before = window.departure_days.out.first - 1;
            let in_time = window.arrival_day() * DAY..=window.latest_landing;
            let that_day = DayRange { first: day_before, last: day_before };
            for (timed, _) in self.flights_leaving(that_day) {
                let Flight { from, to, .. } = timed.flight;
                let is_useful = is_home[from as usize] || may_host[to as usize];
                if is_useful && in_time.contains(&timed.arrives()) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}
