//! Meetings that can be flown: where, and on which day.
//!
//! For each day of arrival, the flights around it are expanded into an ordinary network, and any
//! solver is given that. Times are only ever compared at one place, so local clock times will do.
//! Where a landing and a departure both have offsets, the connection is measured between instants.
//!
//! ```
//! use kticket::jiff::civil::date;
//! use kticket::plan::timetable::{Departure, Stay, Timetable, Timing};
//! use kticket::{Approach, Flight, Network, Problem, Traveller};
//!
//! let on = |day: i8, flight| {
//!     Departure::new(flight, date(2027, 5, day).at(9, 0, 0, 0), date(2027, 5, day).at(11, 0, 0, 0))
//! };
//! let (out, back) = (|fare| Flight::new(0, 1, fare), Flight::new(1, 0, 40));
//! let flights = [on(3, out(90)), on(4, out(30)), on(5, back), on(6, back)];
//! let timetable = Timetable::new(2, flights, Timing::DATES_AND_TIMES)?;
//!
//! let group = Problem::new(Network::new(2, [])?, [Traveller::new(0, 0)])?;
//! let stay = Stay::new(date(2027, 5, 1)..=date(2027, 5, 31)).with_nights(2);
//! let plan = timetable.plan(&group, &stay, 5, &Approach::default())?;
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
mod stay;
mod trips;
mod waiting;

use jiff::civil::{Date, DateTime};

use crate::itinerary::Trip;
use crate::limits::MAX_PAIRS;
use crate::{Error, Flight, Meeting, Network, Problem, memory};
use clock::{DAY, Day, YEARS};

pub use departure::{Departure, Runs};
pub(crate) use departure::{Terms, Timed};
pub use plan::Plan;
pub use random::{DatedProblem, shrink_dated};
pub use stay::Stay;

/// What a timetable says of its flights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// Without times, the flight after one must leave on a later day than that lands.
    pub has_times: bool,
    /// Whether each flight leaves at the same time on every day that it [runs](Departure::runs).
    pub is_daily: bool,
    /// Whether each flight is a whole ticket, from a home to the meeting and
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
    /// The most days by which a flight lands before the day that it leaves, and after.
    most_days: [Day; 2],
}

impl Timetable {
    /// A timetable of `departures` between `places` places. What `timing` says that they lack, a
    /// date of departure or times of day, is ignored.
    ///
    /// # Errors
    ///
    /// As for [`Network::new`], and [`Error::OutOfRange`] for a year before 1000 or after 4999, or a
    /// daily flight that lands over a week from its departure.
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
            let times = [minute(departs)?, minute(arrives)?];
            if timing.is_daily {
                let days = (times[0] / DAY).abs_diff(times[1] / DAY).into();
                Error::check_range(|| format!("number of days of flight {index}"), days, 0, 7)?;
            }
            let offset = |it: Option<_>| it.filter(|_| timing.has_times).map(clock::minutes_of);
            let away = departure.returns.map(minute).transpose()?.map(|it| it - times[0]);
            flights.push(Timed { flight, times, index });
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

    pub(crate) fn of(
        places: u32,
        mut flights: Vec<Timed>,
        mut terms: Vec<Terms>,
        timing: Timing,
    ) -> Self {
        if timing.is_daily {
            flights.iter_mut().for_each(|flight| *flight = flight.days_later(-flight.days()[0]));
        }
        flights.sort_unstable_by_key(|flight| flight.times[0]);
        if terms.iter().all(|terms| *terms == Terms::PLAIN) {
            terms = Vec::new();
        }
        let most_days =
            flights.iter().map(|flight| flight.days()).fold([0; 2], |most, [leaves, lands]| {
                [most[0].max(leaves - lands), most[1].max(lands - leaves)]
            });
        Timetable { places, flights, terms, timing, most_days }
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

    /// The flights that leave from day `first` to day `last`, in order.
    fn leaving(&self, first: Day, last: Day) -> impl Iterator<Item = (Timed, &Terms)> + Clone {
        let from = |day: Day| self.flights.partition_point(|flight| flight.times[0] < day * DAY);
        let (flights, shifts) = match self.timing.is_daily {
            true => (&self.flights[..], first..=last),
            false => (&self.flights[from(first)..from(last + 1)], 0..=0),
        };
        shifts
            .flat_map(move |days| flights.iter().map(move |flight| flight.days_later(days)))
            .map(|timed| (timed, self.terms(&timed)))
            .filter(|(timed, terms)| self.terms.is_empty() || terms.runs.has(timed.days()[0]))
    }

    /// Whether a flight that `group` could use on its way out would land in time on a day of
    /// arrival, but leaves one day before the `stay` allows.
    pub(crate) fn has_overnight(&self, group: &Problem, stay: &Stay) -> Result<bool, Error> {
        if self.most_days[1] == 0 {
            return Ok(false);
        }
        // Whether each place is a home, and whether it may host.
        let mut places: Vec<[bool; 2]> = memory::filled(self.places as usize, [false; 2])?;
        group.all_homes().for_each(|place| places[place as usize][0] = true);
        group.candidates().for_each(|place| places[place as usize][1] = true);
        let is_useful = |it: Flight| places[it.from as usize][0] || places[it.to as usize][1];
        let windows = stay.windows(self.timing)?;
        Ok(windows.iter().any(|window| {
            let [first, arrive] = window.days[0];
            self.leaving(first - 1, first - 1).any(|(timed, _)| {
                (arrive * DAY..=window.by).contains(&timed.times[1]) && is_useful(timed.flight)
            })
        }))
    }
}

fn checked_day(date: Date) -> Result<Day, Error> {
    let (found, min, max) = (date.year().max(0) as u64, *YEARS.start() as u64, *YEARS.end() as u64);
    clock::day_of(date).ok_or_else(|| Error::OutOfRange { what: "a year".into(), found, min, max })
}
