//! Tries the answers to a question about a table of fares.

use super::file_start::FileStart;
use super::verdict::{MAX_ANSWERS, rules_out};
use crate::plan::request::error::RequestError;
use crate::plan::table::{Column, Columns, Options, Question, Reader, Refusal, TableError, When};

/// The maximum number of answers for a table with more than [`MAX_ANSWERS`] columns that could be
/// the fare. Up to this limit, the question has as many answers as there are such columns.
const MAX_OFFERED_FARES: usize = 20;

impl FileStart {
    /// Returns `error`, which came from reading this file of fares, without the answers that would
    /// be refused.
    pub(in crate::plan::request) fn check_fare_answers(
        &self,
        mut error: RequestError,
    ) -> RequestError {
        let RequestError::Table(_, TableError::Refused(refusal)) = &mut error else { return error };
        match refusal.as_mut() {
            Refusal::UnclearColumns(question) => self.check_columns(question),
            Refusal::UnclearDates { columns, likeliest } => self.check_times(columns, likeliest),
            Refusal::RoundTripPrices(column) | Refusal::ReturnDate { column, .. } => {
                self.check_round_trips(column);
            }
            _ => {}
        }
        error
    }

    /// Keeps the first readings of `question` that work, and its rivals if they work together.
    fn check_columns(&self, question: &mut Question) {
        let Question { columns, candidates: [_, _, fares], readings, rivals, .. } = question;
        let max_answers: usize = fares.len().clamp(MAX_ANSWERS, MAX_OFFERED_FARES);
        let working = readings.drain(..).filter(|reading| self.accepts_columns(reading, columns));
        *readings = working.take(max_answers).collect();

        let Some([from, to, _]) = readings.first() else { return rivals.clear() };
        let with_rivals: Vec<Column> = [from, to].into_iter().chain(&*rivals).cloned().collect();
        if !rivals.is_empty() && !self.accepts_columns(&with_rivals, columns) {
            rivals.clear();
        }
    }

    /// Returns whether the `chosen` columns work as the origin, the destination and the fares.
    fn accepts_columns(&self, chosen: &[Column], columns: &mut [Column]) -> bool {
        let [from, to, fares @ ..] = chosen else { return false };
        let given = Columns {
            origin: from.reference(columns),
            destination: to.reference(columns),
            fare: join_references(fares, columns),
        };
        let Err(error) = self.read_fares(self.options.clone().with_columns(given)) else {
            return true;
        };
        let chosen: Vec<&Column> = chosen.iter().collect();
        !rules_out(&error, &chosen, columns)
    }

    /// Empties the `likeliest` columns for the departure and the arrival, unless they work.
    fn check_times(&self, columns: &mut [Column], likeliest: &mut [Vec<Column>; 2]) {
        let [departs, arrives] = &*likeliest;
        let mut when = When { departs: join_references(departs, columns), arrives: None };
        if !arrives.is_empty() {
            when.arrives = Some(join_references(arrives, columns));
        }
        let chosen: Vec<&Column> = departs.iter().chain(arrives).collect();
        if let Err(error) = self.read_fares(self.options.clone().with_when(when))
            && rules_out(&error, &chosen, columns)
        {
            *likeliest = Default::default();
        }
    }

    /// Records an obstacle if the rows cannot be read as round trips, which `column` suggested.
    fn check_round_trips(&self, column: &mut Column) {
        let Err(error) = self.read_fares(self.options.clone().with_round_trips(true)) else {
            return;
        };
        if matches!(&error, TableError::Refused(refusal) if **refusal == Refusal::NoReturnDates) {
            column.obstacle = Some(error.to_string());
        } else {
            rules_out(&error, &[&column.clone()], std::slice::from_mut(column));
        }
    }

    /// Reads the copy as one file among several, so that an option for another file does no harm.
    fn read_fares(&self, options: Options) -> Result<(), TableError> {
        Reader::default().add("", &self.bytes[..], &options)
    }
}

/// Returns the names by which an option can refer to the `chosen` columns, joined by `+`.
fn join_references(chosen: &[Column], columns: &[Column]) -> String {
    let references: Vec<String> = chosen.iter().map(|column| column.reference(columns)).collect();
    references.join("+")
}
