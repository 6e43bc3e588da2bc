//! Proves one traveller's labels right.
//!
//! If no flight can lower a label, none is too high. None is too low if each is a home's, or is
//! exactly what a flight offers from a label that is proved before it. A paid flight that costs
//! something comes from a cheaper label, and a free one from a lower layer, so those can never
//! vouch for each other in a circle. Fares of zero can, and are followed outward from the rest.

use super::{Failure, Flaw};
use crate::fast::{Direction, Graph, Labels};
use crate::memory::{self, Grow};
use crate::{Flight, Problem};

const UNREACHED: u64 = u64::MAX;

/// Stands for a country that has no labels.
const NO_ROW: u32 = u32::MAX;

pub(super) struct Checker<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    /// The country of each row of labels, in order.
    countries: Vec<u32>,
    /// The flights, and the waits as fares of zero, between rows.
    flights: Vec<Flight>,
}

impl<'a> Checker<'a> {
    /// Of `graph` it reads only which countries have labels, and where those are.
    pub(super) fn new(problem: &'a Problem, graph: &'a Graph) -> Result<Self, Failure> {
        let countries = memory::collect(graph.countries())?;
        if let Some(pair) = countries.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Flaw::Numbering { country: pair[1] }.into());
        }
        let mut checker = Checker { problem, graph, countries, flights: Vec::new() };
        if let Some(country) = problem.all_homes().find(|&home| checker.row(home) == NO_ROW) {
            return Err(Flaw::Numbering { country }.into());
        }
        let waits = problem.network().waits().iter().map(|wait| Flight::new(wait.from, wait.to, 0));
        let flights = problem.network().flights().iter().copied().chain(waits);
        let flights = flights.map(|f| Flight::new(checker.row(f.from), checker.row(f.to), f.fare));
        checker.flights = memory::collect(flights)?;
        checker.flights.retain(|flight| flight.from != NO_ROW);
        Ok(checker)
    }

    pub(super) fn countries(&self) -> &[u32] {
        &self.countries
    }

    fn row(&self, country: u32) -> u32 {
        // Rows are in order, so if the last is its own country's, all are.
        let count = self.countries.len() as u32;
        match self.countries.last() {
            Some(&last) if last == count - 1 && country < count => country,
            _ => self.countries.binary_search(&country).map_or(NO_ROW, |row| row as u32),
        }
    }

    /// The proved cost of the round trip of `traveller` to each row.
    pub(super) fn round_trips(
        &self,
        traveller: usize,
        labels: &dyn Labels,
    ) -> Result<Vec<Option<u64>>, Failure> {
        let layers = self.problem.travellers()[traveller].free_flights as usize + 1;
        let copy = |direction: Direction| -> Result<Vec<u64>, Failure> {
            let mut costs: Vec<u64> = memory::filled(self.countries.len() * layers, UNREACHED)?;
            for (&country, costs) in self.countries.iter().zip(costs.chunks_exact_mut(layers)) {
                labels.copy(
                    direction,
                    self.graph.node(country).ok_or(Flaw::Numbering { country })?,
                    costs,
                );
            }
            Ok(costs)
        };
        let (out, back) = (copy(Direction::Out)?, copy(Direction::Back)?);
        let is_reached = |row: &[u64]| row.iter().any(|&cost| cost != UNREACHED);
        let reached: Vec<bool> = memory::collect(out.chunks_exact(layers).map(is_reached))?;
        // Once the way out is proved, no flight leaves what it reaches. Nothing else matters.
        let flights = self.flights.iter().copied().filter(|flight| reached[flight.from as usize]);
        if let Some(lost) = flights.clone().find(|flight| flight.to == NO_ROW) {
            return Err(Flaw::Numbering { country: self.countries[lost.from as usize] }.into());
        }
        let [starts, ends] = self.problem.homes(traveller);
        let side = |costs, homes| Side {
            checker: self,
            traveller,
            layers,
            costs,
            homes,
            reached: &reached,
        };
        side(&out, starts).certify(flights.clone())?;
        side(&back, ends).certify(flights.map(|f| Flight::new(f.to, f.from, f.fare)))?;

        let trips = out.chunks_exact(layers).zip(back.chunks_exact(layers)).map(|(out, back)| {
            let splits = out.iter().zip(back.iter().rev()).map(|(a, b)| a.saturating_add(*b));
            splits.min().filter(|&trip| trip != UNREACHED)
        });
        Ok(memory::collect(trips)?)
    }
}

/// The labels of one way. Row `r`'s cost with at most `j` free flights is at `r * layers + j`.
struct Side<'a> {
    checker: &'a Checker<'a>,
    traveller: usize,
    layers: usize,
    costs: &'a [u64],
    homes: &'a [u32],
    /// The rows that matter.
    reached: &'a [bool],
}

impl Side<'_> {
    fn certify(&self, flights: impl Iterator<Item = Flight>) -> Result<(), Failure> {
        let Side { checker, traveller, layers, costs, .. } = *self;
        let states = |row: u32| row as usize * layers..(row as usize + 1) * layers;
        let too_high =
            |row: u32| Flaw::LabelTooHigh { traveller, country: checker.countries[row as usize] };
        let mut is_proved: Vec<bool> = memory::filled(costs.len(), false)?;
        for home in self.homes.iter().map(|&home| checker.row(home)) {
            if costs[states(home)].iter().any(|&cost| cost != 0) {
                return Err(too_high(home).into());
            }
            is_proved[states(home)].fill(true);
        }

        let mut costless: Vec<Flight> = Vec::new();
        for flight in flights {
            let (mut free, mut can_lower) = (UNREACHED, false);
            let targets = costs[states(flight.to)].iter().zip(&mut is_proved[states(flight.to)]);
            for (&source, (&target, is_proved)) in costs[states(flight.from)].iter().zip(targets) {
                let paid = source.saturating_add(flight.fare.into());
                can_lower |= paid.min(free) < target;
                *is_proved |= (free == target) | ((paid == target) & (flight.fare > 0));
                free = source;
            }
            if can_lower {
                return Err(too_high(flight.to).into());
            }
            if flight.fare == 0 {
                costless.try_push(flight)?;
            }
        }
        self.follow(&costless, &mut is_proved)?;

        let is_sound = |state: usize| is_proved[state] || costs[state] == UNREACHED;
        let mut rows = (0..).zip(&checker.countries).filter(|&(row, _)| self.reached[row as usize]);
        match rows.find(|&(row, _)| !states(row).all(is_sound)) {
            Some((_, &country)) => Err(Flaw::LabelTooLow { traveller, country }.into()),
            None => Ok(()),
        }
    }

    /// Proves what `costless` flights lead to from the labels that are proved already.
    fn follow(&self, costless: &[Flight], is_proved: &mut [bool]) -> Result<(), Failure> {
        if costless.is_empty() {
            return Ok(());
        }
        // A linked list of the flights out of each row.
        let mut first: Vec<Option<u32>> = memory::filled(self.reached.len(), None)?;
        let links = (0..).zip(costless).map(|(index, f)| first[f.from as usize].replace(index));
        let next: Vec<Option<u32>> = memory::collect(links)?;
        let mut stack: Vec<usize> = Vec::new();
        for layer in 0..self.layers {
            let state = |row: usize| row * self.layers + layer;
            (0..first.len())
                .filter(|&row| is_proved[state(row)])
                .try_for_each(|row| stack.try_push(row))?;
            while let Some(row) = stack.pop() {
                for index in std::iter::successors(first[row], |&index| next[index as usize]) {
                    let to = costless[index as usize].to as usize;
                    if self.costs[state(row)] == self.costs[state(to)] && !is_proved[state(to)] {
                        is_proved[state(to)] = true;
                        stack.try_push(to)?;
                    }
                }
            }
        }
        Ok(())
    }
}
