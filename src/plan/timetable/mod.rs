//! Meetings that can be flown: where, and on which day.
//!
//! For each day of arrival, the flights around it are expanded into an ordinary network, and any
//! solver is given that. Times are only ever compared at one place, so local clock times will do.
//! Where a landing and a departure both have offsets, the connection is measured between instants.
//!
//! If the flights are in a file, start with a [`Request`](super::Request), which reads them into a
//! timetable. Use this module for flights that come from elsewhere.
//!
//! ```
//! use kticket::jiff::civil::date;
//! use kticket::plan::timetable::{Departure, Stay, Timetable, Timing};
//! use kticket::{Approach, Flight, Network, Problem, Traveller};
//!
//! let on = |day: i8, flight| {
//!     Departure::new(flight, date(2027, 5, day).at(9, 0, 0, 0), date(2027, 5, day).at(11, 0, 0,
//!     0))
//! };
//! let (out, back) = (|fare| Flight::new(0, 1, fare), Flight::new(1, 0, 40));
//! let flights = [on(3, out(90)), on(4, out(30)), on(5, back), on(6, back)];
//! let timetable = Timetable::new(2, flights, Timing::DATES_AND_TIMES)?;
//!
//! let group = Problem::new(Network::new(2, [])?, [Traveller::new(0, 0)])?;
//! let dates = Stay::new(date(2027, 5, 1)..=date(2027, 5, 31)).with_nights(2);
//! let plan = timetable.plan(&group, &dates, 5, &Approach::default())?;
//! let best = &plan.meetings()[0];
//! assert_eq!((best.meeting.total, best.arrive), (70, date(2027, 5, 4)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best_days;
pub(crate) mod clock;
mod connections;
mod day_pairs;
mod departure;
mod expand;
mod nights;
mod plan;
mod proof;
mod random;
mod shrink;
mod stay;
mod trips;
mod waiting;
mod window;

use jiff::civil::{Date, DateTime};

use crate::itinerary::Trip;
use crate::limits::MAX_PAIRS;
use crate::plan::group::Group;
use crate::{Error, Flight, Meeting, Network, memory};
use clock::{DAY, Day, YEARS};
use window::DayRange;

pub use departure::{Departure, Runs};
pub(crate) use departure::{Terms, Timed};
pub use plan::Plan;
pub use random::DatedProblem;
pub use shrink::shrink_dated;
pub use stay::Stay;

/// What a timetable says of its flights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// Without times, the flight after one must leave on a later day than that lands.
    pub has_times: bool,
    /// Whether each flight leaves at the same time on every day that it [runs](Departure::runs).
    pub is_daily: bool,
    /// Whether each flight is a whole round trip at one fare, from a home to the meeting and
    /// [back](Departure::returns). There are then no connections and no free flights.
    pub has_round_trips: bool,
}

impl Timing {
    /// Each flight runs once, at its times.
    pub const DATES_AND_TIMES: Timing = Timing::new(true, false);

    /// The timing of one-way flights with these fields.
    pub const fn new(has_times: bool, is_daily: bool) -> Self {
        Timing { has_times, is_daily, has_round_trips: false }
    }
}

/// A place to meet, on its best day: the earliest, if several are as good.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatedMeeting {
    /// The place, and what it costs on that day.
    pub meeting: Meeting,
    /// The day by which everyone is there.
    pub arrive: Date,
    /// The day on which they leave.
    pub leave: Date,
}

/// One traveller's round trip, by place, and when each of its flights is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DatedTrip {
    /// The flights, and what they cost.
    pub trip: Trip,
    /// For each flight out, then each back: which of the timetable's it is, counted in the order
    /// given, and when it is flown. The way back on a round trip leaves and lands when it returns.
    pub departures: Vec<(usize, Departure)>,
}

/// Flights with dates or times, valid by construction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Timetable {
    places: u32,
    /// In order of departure. If they run daily, they leave on day 0.
    flights: Vec<Timed>,
    /// By the order in which the flights were given. Empty if all are plain.
    terms: Vec<Terms>,
    timing: Timing,
    /// The most days by which a flight lands before the day on which it leaves, as a flight over
    /// the date line can.
    max_days_gained: Day,
    /// The most days by which a flight lands after the day on which it leaves.
    max_days_lost: Day,
}

impl Timetable {
    /// A timetable of `departures` between `places` places. What `timing` says that they lack, a
    /// date of departure or times of day, is ignored.
    ///
    /// # Errors
    ///
    /// As for [`Network::new`], and [`Error::OutOfRange`] for a year before 1000 or after 4999, or
    /// a daily flight that lands over a week from its departure.
    pub fn new(
        places: u32,
        departures: impl IntoIterator<Item = Departure>,
        timing: Timing,
    ) -> Result<Self, Error> {
        let departures: Vec<Departure> = memory::collect(departures)?;
        Error::check_range(|| "number of flights".into(), departures.len() as u64, 0, MAX_PAIRS)?;
        Network::new(
            places,
            memory::collect(departures.iter().map(|departure| departure.flight))?,
        )?;
        let mut flights: Vec<Timed> = memory::with_room(departures.len())?;
        let mut terms: Vec<Terms> = memory::with_room(departures.len())?;
        for (index, departure) in (0..).zip(departures) {
            let Departure { flight, departs, arrives, duration, runs, stops, .. } = departure;
            let minute = |moment: DateTime| {
                let time = if timing.has_times { clock::minute_of(moment.time()) } else { 0 };
                checked_day(moment.date()).map(|day| day * DAY + time)
            };
            let departs = minute(departs)?;
            let arrives = minute(arrives)?;
            if timing.is_daily {
                let days = (departs / DAY).abs_diff(arrives / DAY).into();
                Error::check_range(|| format!("number of days of flight {index}"), days, 0, 7)?;
            }
            let offset = |it: Option<_>| it.filter(|_| timing.has_times).map(clock::minutes_of);
            let away = departure.returns.map(minute).transpose()?.map(|returns| returns - departs);
            flights.push(Timed { flight, times: [departs, arrives], index });
            terms.push(Terms {
                offsets: departure.offsets.map(offset),
                duration,
                runs,
                stops,
                away,
            });
        }
        Ok(Self::of(places, flights, terms, timing))
    }

    /// Returns a timetable of `flights`, which must be valid for `places` places. `terms` is either
    /// empty, or has an entry at the [index](Timed::index) of each flight.
    pub(crate) fn of(
        places: u32,
        mut flights: Vec<Timed>,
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

    /// Keeps only the flights that `change` makes something of. Each keeps its number.
    pub(crate) fn change(&mut self, change: impl Fn(Flight) -> Option<Flight>) {
        self.flights.retain_mut(|timed| change(timed.flight).map(|it| timed.flight = it).is_some());
    }

    /// How many places there are, with or without flights.
    pub fn places(&self) -> u32 {
        self.places
    }

    /// What it says of its flights.
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// The flights, earliest first. Those that run daily are given once, on 1 January 1970.
    pub fn departures(&self) -> impl ExactSizeIterator<Item = Departure> {
        self.flights.iter().map(|&flight| self.departure(flight))
    }

    #[inline]
    fn terms(&self, timed: &Timed) -> &Terms {
        self.terms.get(timed.index as usize).unwrap_or(&Terms::PLAIN)
    }

    fn departure(&self, timed: Timed) -> Departure {
        timed.departure(self.terms(&timed))
    }

    /// Returns the flights that leave on any of `days`, in order.
    fn leaving(&self, days: DayRange) -> impl Iterator<Item = (Timed, &Terms)> + Clone {
        let DayRange { first, last } = days;
        let from = |day: Day| self.flights.partition_point(|flight| flight.departs() < day * DAY);
        let (flights, shifts) = match self.timing.is_daily {
            true => (&self.flights[..], first..=last),
            false => (&self.flights[from(first)..from(last + 1)], 0..=0),
        };
        shifts
            .flat_map(move |days| flights.iter().map(move |flight| flight.days_later(days)))
            .map(|timed| (timed, self.terms(&timed)))
            .filter(|(timed, terms)| self.terms.is_empty() || terms.runs.has(timed.departure_day()))
    }

    /// Returns whether some flight that `group` could use on its way out would land in time on a
    /// day of arrival, but leaves one day earlier than the meeting `dates` allow.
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
            for (timed, _) in self.leaving(DayRange { first: day_before, last: day_before }) {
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

fn checked_day(date: Date) -> Result<Day, Error> {
    let (found, min, max) = (date.year().max(0) as u64, *YEARS.start() as u64, *YEARS.end() as u64);
    clock::day_of(date).ok_or_else(|| Error::OutOfRange { what: "a year".into(), found, min, max })
}
