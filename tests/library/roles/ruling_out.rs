//! A check that a column rules out a flight which the traveller cannot take.
//!
//! The check writes a table with three flights: a cheap and an expensive flight from A to C, and a
//! flight back. The column under test marks the cheap flight as unusable. So the plan costs 41 only
//! if the reader has understood that column.

use kticket::jiff::civil::date;
use kticket::plan::Ranking;
use kticket::plan::table::Options;
use kticket::plan::timetable::Stay;
use kticket::{Approach, Problem, Traveller};
use pretty_assertions::assert_eq;

use crate::table_support::accepted;

/// Returns the dates of the meeting: one night from 6 May 2031, which is a Tuesday.
fn meeting_dates() -> Stay {
    Stay::new(date(2031, 5, 6)..=date(2031, 5, 6))
}

/// Returns the options that read a table for the dates of the meeting.
pub fn dated_options() -> Options {
    let dates = meeting_dates();
    Options::default().with_days(dates.days().unwrap()).with_arrival(dates.arrive())
}

/// The columns that a table has after the column under test. Semicolons separate their cells.
#[derive(Clone, Copy)]
pub struct OtherColumns {
    pub headers: &'static str,
    /// The cells of both flights out.
    pub out: &'static str,
    /// The cells of the flight back.
    pub back: &'static str,
}

pub const NO_OTHER_COLUMNS: OtherColumns = OtherColumns { headers: "", out: "", back: "" };
pub const DAILY_TIMES: OtherColumns =
    OtherColumns { headers: "departure;arrival", out: "09:00;11:00", back: "10:00;12:00" };
pub const DATES: OtherColumns =
    OtherColumns { headers: "date", out: "2031-05-06", back: "2031-05-07" };

/// Two values of the column under test.
#[derive(Clone, Copy)]
pub struct Cells {
    /// The value of the cheap flight, which must rule it out.
    pub bad: &'static str,
    /// The value of the other two flights, which must allow them.
    pub good: &'static str,
}

/// The rest of a table around the column under test, and the options to read it with.
pub struct Setting {
    pub other_columns: OtherColumns,
    pub options: Options,
}

impl Setting {
    /// Returns a setting in which the table is read for the dates of the meeting.
    pub fn dated(other_columns: OtherColumns) -> Setting {
        Setting { other_columns, options: dated_options() }
    }

    /// Asserts that the cheap flight is ruled out under each of `headers`, by each of `values`.
    ///
    /// A header or a value may span several columns, with semicolons between them.
    #[track_caller]
    pub fn assert_rules_out(&self, headers: &[&str], values: &[Cells]) {
        let OtherColumns { headers: other_headers, out, back } = self.other_columns;
        for header in headers {
            for Cells { bad, good } in values {
                let text = format!(
                    "from;to;fare;{header};{other_headers}\n\
                     A;C;5;{bad};{out}\n\
                     A;C;20;{good};{out}\n\
                     C;A;21;{good};{back}"
                );
                assert_eq!(self.best_total(&text), Some(20 + 21), "{text}");
            }
        }
    }

    /// Returns the cost of the best meeting for a traveller from A who takes only direct flights.
    #[track_caller]
    fn best_total(&self, text: &str) -> Option<u64> {
        let table = accepted(text, &self.options);
        let group = Problem::new(table.network().clone(), [Traveller::new(0, 0)]).unwrap();
        let group = group.with_max_stops(Some(0));
        let dates = meeting_dates();
        let approach = Approach::default().with_proof(true);
        let ranking = Ranking::new(&table, &group, Some(&dates), 1, &approach).unwrap();
        ranking.meetings().first().map(|meeting| meeting.total)
    }
}
