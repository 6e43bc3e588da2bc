//! The single steps by which a problem shrinks.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::iter;

use super::draft::Draft;
use crate::limits::contest;
use crate::{Flight, Objective};

/// Edits that try every pair of something wait until there are this few flights.
const FEW_FLIGHTS: usize = 24;

/// Edits are tried in the order of this type: the boldest first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Edit {
    DropTraveller(usize),
    DropRule(Rule),
    /// Leaves a traveller only their first start, to come back to as well.
    OneHome(usize),
    DropWait(usize),
    /// Drops the countries that nothing names, keeping the order of the rest.
    Compact,
    /// Lowers free flights: everyone's, or one traveller's.
    FreeFlights(Option<usize>, Lower),
    /// Works on a run of flights.
    Flights {
        length: Reverse<usize>,
        action: Action,
        start: usize,
    },
    /// Replaces a country's only flight in and its flights out by direct ones that cost as much.
    Bypass(u32),
    /// Makes two countries one.
    Merge(u32, u32),
    /// Lowers the number of countries, moving the last ones down.
    Countries(Lower),
    /// Lowers fares: all, or one flight's.
    Fares(Option<usize>, Lower),
    /// Exchanges two countries' numbers, and sorts the flights.
    Swap(u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rule {
    Objective,
    MaxStops,
    HomesAllowed,
    Only,
    Excluded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Action {
    Drop,
    /// Makes each flight's two ends one country. Unlike dropping, it keeps a ring whole.
    Contract,
    /// A shorter trip may need a smaller ticket to go on failing.
    ContractWithFreeFlight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Lower {
    Wholly,
    ByHalf,
    ByEighth,
    ByOne,
}

impl Lower {
    const ALL: [Lower; 4] = [Lower::Wholly, Lower::ByHalf, Lower::ByEighth, Lower::ByOne];

    /// Lowers `value`, but not past `least`.
    fn apply(self, value: &mut u32, least: u32) {
        let spare = value.saturating_sub(least);
        *value -= match self {
            Lower::Wholly => spare,
            Lower::ByHalf => spare / 2,
            Lower::ByEighth => spare / 8,
            Lower::ByOne => spare.min(1),
        };
    }
}

impl Edit {
    /// Every edit worth trying on `draft`, in order.
    pub(super) fn all(draft: &Draft) -> Vec<Edit> {
        use Action::{Contract, ContractWithFreeFlight, Drop};
        use Rule::{Excluded, HomesAllowed, MaxStops, Objective, Only};
        let (flights, travellers) = (draft.flights.len(), draft.travellers.len());
        let all_or_one = |count: usize| iter::once(None).chain((0..count).map(Some));

        let mut edits = vec![Edit::Compact];
        edits.extend((0..travellers).map(Edit::DropTraveller));
        edits.extend((0..travellers).map(Edit::OneHome));
        edits.extend((0..draft.waits.len()).map(Edit::DropWait));
        edits.extend([Objective, MaxStops, HomesAllowed, Only, Excluded].map(Edit::DropRule));
        for lower in Lower::ALL {
            edits.push(Edit::Countries(lower));
            edits.extend(all_or_one(travellers).map(|who| Edit::FreeFlights(who, lower)));
            edits.extend(all_or_one(flights).map(|which| Edit::Fares(which, lower)));
        }
        for length in (0..usize::BITS).map(|bits| 1 << bits).take_while(|&run| run <= flights) {
            for start in (0..flights).step_by(length) {
                let actions = [Drop, Contract, ContractWithFreeFlight];
                let actions = if length == 1 { &actions[..] } else { &actions[..2] };
                let length = Reverse(length);
                edits.extend(actions.iter().map(|&action| Edit::Flights { length, action, start }));
            }
        }
        let named = draft.named();
        edits.extend(named.iter().copied().map(Edit::Bypass));
        if flights <= FEW_FLIGHTS {
            for (&one, &other) in named.iter().flat_map(|a| named.iter().map(move |b| (a, b))) {
                edits.extend([Edit::Merge(one, other)].into_iter().filter(|_| one != other));
                edits.extend([Edit::Swap(one, other)].into_iter().filter(|_| one <= other));
            }
        }
        edits.sort_unstable();
        edits
    }

    /// `None` unless the result is smaller.
    pub(super) fn apply(&self, before: &Draft) -> Option<Draft> {
        let mut draft = before.clone();
        match *self {
            Edit::DropTraveller(index) => _ = draft.travellers.remove(index),
            Edit::DropRule(Rule::Objective) => draft.objective = Objective::Total,
            Edit::DropRule(Rule::MaxStops) => draft.max_stops = None,
            Edit::DropRule(Rule::HomesAllowed) => draft.homes_allowed = false,
            Edit::DropRule(Rule::Only) => draft.only = None,
            Edit::DropRule(Rule::Excluded) => draft.excluded.clear(),
            Edit::OneHome(index) => {
                let homes = &mut draft.travellers[index].homes;
                *homes = [vec![homes[0][0]], vec![homes[0][0]]];
            }
            Edit::DropWait(index) => _ = draft.waits.remove(index),
            Edit::Compact => compact(&mut draft),
            Edit::FreeFlights(who, lower) => lower_free_flights(&mut draft, who, lower),
            Edit::Flights { length: Reverse(length), action, start } => {
                let run = start..draft.flights.len().min(start + length);
                let removed: Vec<Flight> = draft.flights.drain(run).collect();
                if action != Action::Drop {
                    contract(&mut draft, &removed);
                }
                if action == Action::ContractWithFreeFlight {
                    lower_free_flights(&mut draft, None, Lower::ByOne);
                }
            }
            Edit::Bypass(country) => bypass(&mut draft, country)?,
            Edit::Merge(kept, gone) => {
                draft.rename(|country| if country == gone { kept } else { country });
                compact(&mut draft);
            }
            Edit::Countries(lower) => {
                lower.apply(&mut draft.countries, *contest::COUNTRIES.start());
                let (named, countries) = (draft.named(), draft.countries);
                let highest = countries.checked_sub(named.len() as u32)?;
                let rank = |country: u32| named.partition_point(|&other| other < country) as u32;
                draft.rename(|country| country.min(highest + rank(country)).min(countries - 1));
            }
            Edit::Fares(which, lower) => {
                for flight in all_or_one(&mut draft.flights, which) {
                    lower.apply(&mut flight.fare, *contest::FARE.start());
                }
            }
            Edit::Swap(one, other) => {
                draft.rename(|c| if c == one || c == other { one + other - c } else { c });
                draft.flights.sort_unstable();
            }
        }
        (draft.size() < before.size()).then_some(draft)
    }
}

fn all_or_one<T>(values: &mut [T], index: Option<usize>) -> &mut [T] {
    match index {
        Some(index) => &mut values[index..=index],
        None => values,
    }
}

fn lower_free_flights(draft: &mut Draft, who: Option<usize>, lower: Lower) {
    for traveller in all_or_one(&mut draft.travellers, who) {
        lower.apply(&mut traveller.free_flights, 0);
    }
}

fn compact(draft: &mut Draft) {
    let named = draft.named();
    for list in draft.only.iter_mut().chain([&mut draft.excluded]) {
        list.retain(|place| named.binary_search(place).is_ok());
    }
    draft.rename(|country| named.partition_point(|&other| other < country) as u32);
    draft.countries = (named.len() as u32).max(draft.countries.min(*contest::COUNTRIES.start()));
}

/// Joins the two ends of each of `flights`, except where that would join two homes.
fn contract(draft: &mut Draft, flights: &[Flight]) {
    let mut merged_into: HashMap<u32, u32> = HashMap::new();
    let find = |merged_into: &HashMap<u32, u32>, country: u32| {
        iter::successors(Some(country), |country| merged_into.get(country).copied()).last()
    };
    let homes: Vec<u32> = draft.homes().collect();
    let is_home = |country: u32| homes.contains(&country);
    for &flight in flights {
        let [from, to] = [flight.from, flight.to].map(|end| find(&merged_into, end).unwrap_or(end));
        match (is_home(from), is_home(to)) {
            _ if from == to => {}
            (true, true) => draft.flights.push(flight),
            (false, true) => _ = merged_into.insert(from, to),
            (_, false) => _ = merged_into.insert(to, from),
        }
    }
    draft.rename(|country| find(&merged_into, country).unwrap_or(country));
}

fn bypass(draft: &mut Draft, country: u32) -> Option<()> {
    let arrivals: Vec<Flight> = draft.flights.extract_if(.., |f| f.to == country).collect();
    let [arrival] = arrivals[..] else { return None };
    for flight in draft.flights.iter_mut().filter(|flight| flight.from == country) {
        *flight = Flight::new(arrival.from, flight.to, arrival.fare + flight.fare);
    }
    Some(())
}
