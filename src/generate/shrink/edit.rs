//! Lists and applies the single steps by which a problem shrinks.

use std::cmp::Reverse;

use super::draft::{Draft, MIN_COUNTRIES};
use crate::limits::contest;
use crate::{Flight, Objective, Problem};

/// The edits for every pair of countries are tried only when there are at most this many flights.
const MAX_FLIGHTS_FOR_PAIRS: usize = 24;

/// One step of shrinking.
///
/// Edits are tried in ascending order, which puts the largest steps first. So the order of the
/// variants and of their fields matters, here and in the types below.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edit {
    DropTraveller {
        index: usize,
    },
    DropRule(Rule),
    /// Makes a traveller's first start their only start and their only end.
    KeepOneHome {
        traveller: usize,
    },
    DropWait {
        index: usize,
    },
    DropUnusedCountries,
    LowerFreeFlights {
        travellers: Selection,
        amount: Amount,
    },
    /// Removes up to `length` consecutive flights, from index `start` on. Long runs come first.
    RemoveFlights {
        length: Reverse<usize>,
        removal: Removal,
        start: usize,
    },
    /// Replaces the flights through a country by direct flights that cost as much.
    Bypass {
        country: u32,
    },
    /// Makes the country `removed` part of the country `kept`.
    Merge {
        kept: u32,
        removed: u32,
    },
    LowerCountryCount(Amount),
    LowerFares {
        flights: Selection,
        amount: Amount,
    },
    /// Exchanges the numbers of two countries, and sorts the flights. If the two are the same
    /// country, the edit only sorts.
    Swap {
        one: u32,
        other: u32,
    },
}

/// A rule of the problem that can be reset to its default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rule {
    Objective,
    MaxStops,
    HomesAllowed,
    Only,
    Excluded,
}

impl Rule {
    const ALL: [Rule; 5] =
        [Rule::Objective, Rule::MaxStops, Rule::HomesAllowed, Rule::Only, Rule::Excluded];

    fn reset(self, draft: &mut Draft) {
        match self {
            Rule::Objective => draft.objective = Objective::Total,
            Rule::MaxStops => draft.max_stops = None,
            Rule::HomesAllowed => draft.homes_allowed = false,
            Rule::Only => draft.only = None,
            Rule::Excluded => draft.excluded.clear(),
        }
    }
}

/// A way to remove flights.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Removal {
    /// Deletes the flights, and changes nothing else.
    Drop,
    /// Merges the two ends of each flight. Unlike dropping, this keeps a ring whole.
    Contract,
    /// Contracts the flights, and takes one free flight from every traveller. With shorter trips,
    /// the solver may go on failing only if there are fewer free flights too.
    ContractAndLowerK,
}

/// The travellers or flights that an edit applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Selection {
    All,
    One { index: usize },
}

impl Selection {
    /// Returns every selection from a list of `count` items.
    fn every(count: usize) -> impl Iterator<Item = Selection> {
        let singles = (0..count).map(|index| Selection::One { index });
        std::iter::once(Selection::All).chain(singles)
    }

    fn select<T>(self, items: &mut [T]) -> &mut [T] {
        match self {
            Selection::All => items,
            Selection::One { index } => &mut items[index..=index],
        }
    }
}

/// The part of the distance to its minimum by which a number is lowered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Amount {
    Whole,
    Half,
    Eighth,
    One,
}

impl Amount {
    const ALL: [Amount; 4] = [Amount::Whole, Amount::Half, Amount::Eighth, Amount::One];

    /// Returns `value` lowered towards `min`. A value that is already below `min` is unchanged.
    fn lower(self, value: u32, min: u32) -> u32 {
        let distance = value.saturating_sub(min);
        let decrease = match self {
            Amount::Whole => distance,
            Amount::Half => distance / 2,
            Amount::Eighth => distance / 8,
            Amount::One => distance.min(1),
        };
        value - decrease
    }
}

impl Edit {
    /// Returns every edit that is worth trying on `draft`, in the order in which to try them.
    pub(super) fn candidates(draft: &Draft) -> Vec<Edit> {
        let mut edits = vec![Edit::DropUnusedCountries];
        edits.extend(Rule::ALL.map(Edit::DropRule));
        for index in 0..draft.travellers.len() {
            edits.push(Edit::DropTraveller { index });
            edits.push(Edit::KeepOneHome { traveller: index });
        }
        for index in 0..draft.waits.len() {
            edits.push(Edit::DropWait { index });
        }
        add_lowering_edits(&mut edits, draft);
        add_flight_removals(&mut edits, draft.flights.len());
        add_country_edits(&mut edits, draft);
        edits.sort_unstable();
        edits
    }

    /// Returns the problem that this edit makes from `original`, if it is smaller and valid.
    pub(super) fn apply(self, original: &Draft) -> Option<Problem> {
        let mut draft = original.clone();
        self.change(&mut draft)?;
        if draft.size() >= original.size() {
            return None;
        }
        draft.into_problem()
    }

    /// Makes this edit to `draft`. Returns `None` if the edit is not possible.
    fn change(self, draft: &mut Draft) -> Option<()> {
        match self {
            Edit::DropTraveller { index } => {
                draft.travellers.remove(index);
            }
            Edit::DropRule(rule) => rule.reset(draft),
            Edit::KeepOneHome { traveller } => {
                let traveller = &mut draft.travellers[traveller];
                let home = traveller.starts[0];
                traveller.starts = vec![home];
                traveller.ends = vec![home];
            }
            Edit::DropWait { index } => {
                draft.waits.remove(index);
            }
            Edit::DropUnusedCountries => draft.drop_unused_countries(),
            Edit::LowerFreeFlights { travellers, amount } => {
                lower_free_flights(draft, travellers, amount);
            }
            Edit::RemoveFlights { length: Reverse(length), removal, start } => {
                remove_flights(draft, start, length, removal);
            }
            Edit::Bypass { country } => draft.bypass(country)?,
            Edit::Merge { kept, removed } => {
                draft.renumber(|country| if country == removed { kept } else { country });
                draft.drop_unused_countries();
            }
            Edit::LowerCountryCount(amount) => {
                let countries = amount.lower(draft.countries, MIN_COUNTRIES);
                draft.fit_into(countries)?;
            }
            Edit::LowerFares { flights, amount } => {
                for flight in flights.select(&mut draft.flights) {
                    flight.fare = amount.lower(flight.fare, *contest::FARE.start());
                }
            }
            Edit::Swap { one, other } => swap_countries(draft, one, other),
        }
        Some(())
    }
}

/// Adds the edits that lower the number of countries, the free flights or the fares.
fn add_lowering_edits(edits: &mut Vec<Edit>, draft: &Draft) {
    for amount in Amount::ALL {
        edits.push(Edit::LowerCountryCount(amount));
        for travellers in Selection::every(draft.travellers.len()) {
            edits.push(Edit::LowerFreeFlights { travellers, amount });
        }
        for flights in Selection::every(draft.flights.len()) {
            edits.push(Edit::LowerFares { flights, amount });
        }
    }
}

/// Adds the edits that remove a run of flights, for runs of 1, 2, 4 and so on.
fn add_flight_removals(edits: &mut Vec<Edit>, flight_count: usize) {
    let mut length: usize = 1;
    while length <= flight_count {
        for start in (0..flight_count).step_by(length) {
            let edit = |removal| Edit::RemoveFlights { length: Reverse(length), removal, start };
            edits.push(edit(Removal::Drop));
            edits.push(edit(Removal::Contract));
            if length == 1 {
                edits.push(edit(Removal::ContractAndLowerK));
            }
        }
        length *= 2;
    }
}

/// Adds the edits that bypass a country, and those that merge or swap two.
fn add_country_edits(edits: &mut Vec<Edit>, draft: &Draft) {
    let countries = draft.used_countries();
    for &country in &countries {
        edits.push(Edit::Bypass { country });
    }
    if draft.flights.len() > MAX_FLIGHTS_FOR_PAIRS {
        return;
    }
    for &one in &countries {
        for &other in &countries {
            if one != other {
                edits.push(Edit::Merge { kept: one, removed: other });
            }
            if one <= other {
                edits.push(Edit::Swap { one, other });
            }
        }
    }
}

fn lower_free_flights(draft: &mut Draft, travellers: Selection, amount: Amount) {
    for traveller in travellers.select(&mut draft.travellers) {
        traveller.free_flights = amount.lower(traveller.free_flights, 0);
    }
}

fn remove_flights(draft: &mut Draft, start: usize, length: usize, removal: Removal) {
    let end = draft.flights.len().min(start + length);
    let removed: Vec<Flight> = draft.flights.drain(start..end).collect();
    match removal {
        Removal::Drop => {}
        Removal::Contract => draft.contract(&removed),
        Removal::ContractAndLowerK => {
            draft.contract(&removed);
            lower_free_flights(draft, Selection::All, Amount::One);
        }
    }
}

fn swap_countries(draft: &mut Draft, one: u32, other: u32) {
    draft.renumber(|country| {
        if country == one {
            other
        } else if country == other {
            one
        } else {
            country
        }
    });
    draft.flights.sort_unstable();
}
