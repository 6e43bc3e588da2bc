//! Proves one traveller's labels right, and adds them up to the cost of each round trip.

use std::borrow::Cow;

use super::one_way::{OneWay, UNREACHED};
use super::{Failure, Flaw};
use crate::buffer::Buffer;
use crate::fast::{Direction, Graph, Labels};
use crate::memory::{self, Grow};
use crate::{Flight, Problem, parallel};

pub(super) struct Checker<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    /// The country of each row of labels, in order.
    countries: Vec<u32>,
    /// The flights between rows, and the waits as fares of zero.
    flights: Cow<'a, [Flight]>,
    /// The rows that have a flight to a country without labels. Nobody may get to those.
    rows_that_lead_away: Vec<u32>,
}

impl<'a> Checker<'a> {
    /// Of `graph` it reads only which countries have labels, and where those are.
    pub(super) fn new(problem: &'a Problem, graph: &'a Graph) -> Result<Self, Failure> {
        let countries = memory::collect(graph.countries())?;
        if let Some(pair) = countries.windows(2).find(|pair| pair[0] >= pair[1]) {
            return Err(Flaw::Numbering { country: pair[1] }.into());
        }
        let network = problem.network();
        let flights = Cow::Borrowed(network.flights());
        let mut checker =
            Checker { problem, graph, countries, flights, rows_that_lead_away: Vec::new() };
        if let Some(country) = problem.all_homes().find(|&home| checker.row(home).is_none()) {
            return Err(Flaw::Numbering { country }.into());
        }
        // Rows are in order, so if the last country has the row of its own number, all have.
        let last = network.countries() - 1;
        if checker.row(last) != Some(last) || !network.waits().is_empty() {
            checker.number_flights_by_row()?;
        }
        Ok(checker)
    }

    fn number_flights_by_row(&mut self) -> Result<(), Failure> {
        let network = self.problem.network();
        let waits = network.waits().iter().map(|wait| Flight::new(wait.from, wait.to, 0));
        let mut between_rows: Vec<Flight> =
            memory::with_room(network.flights().len() + waits.len())?;
        for flight in network.flights().iter().copied().chain(waits) {
            let Some(from) = self.row(flight.from) else { continue };
            match self.row(flight.to) {
                Some(to) => between_rows.push(Flight::new(from, to, flight.fare)),
                None => self.rows_that_lead_away.try_push(from)?,
            }
        }
        self.flights = Cow::Owned(between_rows);
        Ok(())
    }

    pub(super) fn countries(&self) -> &[u32] {
        &self.countries
    }

    fn row(&self, country: u32) -> Option<u32> {
        let count = self.countries.len() as u32;
        match self.countries.last() {
            Some(&last) if last == count - 1 && country < count => Some(country),
            _ => self.countries.binary_search(&country).ok().map(|row| row as u32),
        }
    }

    /// Returns the proved cost of the round trip of `traveller` to each row. With two `threads`, the
    /// way out and the way back are checked side by side.
    pub(super) fn round_trips(
        &self,
        traveller: usize,
        labels: &dyn Labels,
        threads: usize,
    ) -> Result<Vec<Option<u64>>, Failure> {
        let layers = self.problem.travellers()[traveller].free_flights as usize + 1;
        let copy = |direction: Direction| self.copy(labels, direction, layers);
        let mut copies = parallel::map(threads, Direction::BOTH, copy);
        let out = copies.remove(0)?;
        let back = copies.remove(0)?;

        // Once the way out is proved, no flight leaves what it reaches. Nothing else matters.
        let has_a_cost = |label: &[u64]| label.iter().any(|&cost| cost != UNREACHED);
        let is_reached: Vec<bool> = memory::collect(out.chunks_exact(layers).map(has_a_cost))?;
        if let Some(&row) = self.rows_that_lead_away.iter().find(|&&row| is_reached[row as usize]) {
            return Err(Flaw::Numbering { country: self.countries[row as usize] }.into());
        }
        let prove = |direction: Direction| {
            let homes = self.problem.homes(traveller)[direction].iter();
            let way = OneWay {
                traveller,
                direction,
                countries: &self.countries,
                is_reached: &is_reached,
                homes: homes.filter_map(|&home| self.row(home)).collect(),
                layers,
                costs: [&out, &back][direction],
            };
            way.prove(&self.flights)
        };
        for verdict in parallel::map(threads, Direction::BOTH, prove) {
            verdict?;
        }

        let trips = out.chunks_exact(layers).zip(back.chunks_exact(layers)).map(|(out, back)| {
            let splits = out.iter().zip(back.iter().rev()).map(|(a, b)| a.saturating_add(*b));
            splits.min().filter(|&trip| trip != UNREACHED)
        });
        Ok(memory::collect(trips)?)
    }

    /// Returns the labels of one way, row after row. The proof reads only this copy, so the labels
    /// cannot give it one cost at one time and another later.
    fn copy(
        &self,
        labels: &dyn Labels,
        direction: Direction,
        layers: usize,
    ) -> Result<Buffer<u64>, Failure> {
        let mut costs: Buffer<u64> = Buffer::zeroed(self.countries.len() * layers)?;
        for (&country, label) in self.countries.iter().zip(costs.chunks_exact_mut(layers)) {
            let node = self.graph.node(country).ok_or(Flaw::Numbering { country })?;
            labels.copy(direction, node, label);
        }
        Ok(costs)
    }
}
