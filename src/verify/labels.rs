//! Proves one traveller's labels right, and adds them up to the cost of each round trip.
//!
//! The solver need not label every country. The proof gives each labelled country a row, in
//! ascending order, and checks that no traveller can get to a country that has no row.
//!
//! A label has k + 1 *layers*, where k is the traveller's number of free flights. Layer j holds the
//! least cost with at most j free flights.

use std::borrow::Cow;

use super::one_way::{OneWay, UNREACHED};
use super::{Failure, Flaw};
use crate::buffer::Buffer;
use crate::fast::{Direction, Graph, Labels};
use crate::memory::{self, Grow};
use crate::{Flight, Problem, parallel};

/// A problem's network, arranged for checking the labels of any of its travellers.
pub(super) struct LabelChecker<'a> {
    problem: &'a Problem,
    /// The solver's graph. The proof asks it only which countries have labels and where those are
    /// stored, and never reads its flights.
    graph: &'a Graph,
    /// The country of each row, in ascending order.
    countries: Vec<u32>,
    /// The problem's flights, with rows in place of countries. Each [wait](crate::Wait) is included
    /// as a flight with a fare of 0.
    flights: Cow<'a, [Flight]>,
    /// The rows that have a flight to a country without a label. If a traveller can get to one of
    /// these rows, the labels are incomplete.
    rows_leading_to_unlabelled: Vec<u32>,
}

impl<'a> LabelChecker<'a> {
    /// Prepares to check labels that were computed on `graph`.
    ///
    /// Fails if the graph's countries are not in strictly ascending order, or if some traveller's
    /// home is not among them.
    pub(super) fn new(problem: &'a Problem, graph: &'a Graph) -> Result<Self, Failure> {
        let countries: Vec<u32> = memory::collect(graph.countries())?;
        for pair in countries.windows(2) {
            if pair[0] >= pair[1] {
                return Err(Flaw::Numbering { country: pair[1] }.into());
            }
        }

        let network = problem.network();
        let mut checker = LabelChecker {
            problem,
            graph,
            countries,
            flights: Cow::Borrowed(network.flights()),
            rows_leading_to_unlabelled: Vec::new(),
        };
        for home in problem.all_homes() {
            if checker.row_of(home).is_none() {
                return Err(Flaw::Numbering { country: home }.into());
            }
        }

        // Rows are in ascending order. So if the last country's row is its own number, the same
        // holds for every country, and the flights need no renumbering.
        let last_country = network.countries() - 1;
        let rows_are_countries = checker.row_of(last_country) == Some(last_country);
        if !rows_are_countries || !network.waits().is_empty() {
            checker.number_flights_by_row()?;
        }
        Ok(checker)
    }

    /// Replaces the borrowed flights with a copy that names rows and includes the waits.
    fn number_flights_by_row(&mut self) -> Result<(), Failure> {
        let network = self.problem.network();
        let flights = network.flights().iter().copied();
        let waits = network.waits().iter().map(|wait| Flight::new(wait.from, wait.to, 0));
        let mut renumbered: Vec<Flight> = memory::with_room(flights.len() + waits.len())?;
        for flight in flights.chain(waits) {
            let Some(from) = self.row_of(flight.from) else { continue };
            match self.row_of(flight.to) {
                Some(to) => renumbered.push(Flight::new(from, to, flight.fare)),
                None => self.rows_leading_to_unlabelled.try_push(from)?,
            }
        }
        self.flights = Cow::Owned(renumbered);
        Ok(())
    }

    /// Returns the country of each row, in ascending order.
    pub(super) fn countries(&self) -> &[u32] {
        &self.countries
    }

    /// Returns the row of `country`, or `None` if it has no label.
    fn row_of(&self, country: u32) -> Option<u32> {
        let rows = self.countries.len() as u32;
        // If the labelled countries are numbered from 0 without a gap, no search is needed.
        let has_no_gaps = self.countries.last().is_some_and(|&last| last == rows - 1);
        if has_no_gaps && country < rows {
            return Some(country);
        }
        let row = self.countries.binary_search(&country).ok()?;
        Some(row as u32)
    }

    /// Proves the `labels` of `traveller`, and returns the least cost of a round trip to each row.
    ///
    /// With two `threads`, the way out and the way back are checked side by side.
    pub(super) fn prove_trip_costs(
        &self,
        traveller: usize,
        labels: &dyn Labels,
        threads: usize,
    ) -> Result<Vec<Option<u64>>, Failure> {
        let layers = self.problem.travellers()[traveller].free_flights as usize + 1;
        let copy = |direction: Direction| self.copy_labels(labels, direction, layers);
        let mut copies = parallel::map(threads, Direction::BOTH, copy);
        let out_costs = copies.remove(0)?;
        let back_costs = copies.remove(0)?;

        let is_reached = self.find_reached_rows(&out_costs, layers)?;
        let [starts, ends] = self.problem.homes(traveller);
        let prove = |direction: Direction| {
            let (homes, costs) = match direction {
                Direction::Out => (starts, &out_costs),
                Direction::Back => (ends, &back_costs),
            };
            let one_way = OneWay {
                traveller,
                direction,
                countries: &self.countries,
                is_reached: &is_reached,
                homes: homes.iter().filter_map(|&home| self.row_of(home)).collect(),
                layers,
                costs,
            };
            one_way.prove(&self.flights)
        };
        for verdict in parallel::map(threads, Direction::BOTH, prove) {
            verdict?;
        }

        let label_pairs = out_costs.chunks_exact(layers).zip(back_costs.chunks_exact(layers));
        let trip_costs = label_pairs.map(|(out, back)| cheapest_round_trip(out, back));
        Ok(memory::collect(trip_costs)?)
    }

    /// Returns the costs in the labels of one direction, row after row.
    ///
    /// The proof reads only this copy, so `labels` cannot give it one cost at one time and another
    /// cost later.
    fn copy_labels(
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

    /// Returns whether the way out claims to reach each row. Fails if a reached row has a flight to
    /// a country without a label.
    ///
    /// Proving the way out shows that no flight leads from a reached row to an unreached row. So
    /// the unreached rows cannot be part of a round trip, and their labels do not matter.
    fn find_reached_rows(&self, out_costs: &[u64], layers: usize) -> Result<Vec<bool>, Failure> {
        let has_a_cost = |label: &[u64]| label.iter().any(|&cost| cost != UNREACHED);
        let is_reached = memory::collect(out_costs.chunks_exact(layers).map(has_a_cost))?;
        for &row in &self.rows_leading_to_unlabelled {
            if is_reached[row as usize] {
                return Err(Flaw::Numbering { country: self.countries[row as usize] }.into());
            }
        }
        Ok(is_reached)
    }
}

/// Returns the least cost of a round trip to one country, or `None` if there is no such trip.
///
/// The two labels are paired from opposite ends, so that j free flights on the way out meet k - j
/// on the way back.
#[inline]
fn cheapest_round_trip(out_label: &[u64], back_label: &[u64]) -> Option<u64> {
    let splits = out_label.iter().zip(back_label.iter().rev());
    let cheapest = splits.map(|(&out, &back)| out.saturating_add(back)).min()?;
    if cheapest == UNREACHED { None } else { Some(cheapest) }
}
