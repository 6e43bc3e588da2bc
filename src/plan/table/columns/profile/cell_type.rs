//! Classifies cells as amounts, dates, times or text.

use jiff::SignedDuration;

use crate::plan::table::cell::{Amount, Moment, Value, has_digit, minutes};
use crate::plan::table::columns::words::Words;

/// The kind of value that a cell holds, or that most cells of a column hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::plan::table::columns) enum CellType {
    /// The column has no values at all.
    Empty,
    /// A number, with or without a currency.
    Amount,
    Date,
    /// A time of day without a date.
    Time,
    DateAndTime,
    Text,
}

/// A cell that is neither missing nor a spreadsheet's error.
#[derive(Clone, Copy)]
pub(super) struct Cell<'a> {
    pub(super) text: &'a str,
    /// The typed value that a workbook stores for the cell.
    pub(super) value: Value,
}

impl CellType {
    /// Returns the type of `cell`, in a column whose header has the words `header`.
    pub(super) fn of_cell(cell: Cell<'_>, header: &Words) -> CellType {
        let is_amount = Amount::looks_like_amount(cell.text);
        if may_be_moment(cell.text, is_amount, header)
            && let Some(moment) = Moment::read(cell.text, cell.value)
            && !is_vague_date(&moment, cell.text, header)
        {
            // A number such as 0705 is a time only under a header such as "departure time".
            let is_bare_number = is_amount && moment.date.is_none();
            if !is_bare_number || header.names_time_of_day() {
                return CellType::of_moment(moment);
            }
        }
        if is_amount && !is_flight_number(cell.text, header) {
            return CellType::Amount;
        }
        CellType::Text
    }

    pub(super) fn of_moment(moment: Moment) -> CellType {
        match (moment.date, moment.time) {
            (Some(_), Some(_)) => CellType::DateAndTime,
            (Some(_), None) => CellType::Date,
            (None, _) => CellType::Time,
        }
    }

    /// Returns the type of a column whose cells have these `types`, which is the most common one. A
    /// tie goes to the type that occurs last.
    pub(super) fn of_column(types: &[CellType]) -> CellType {
        let count = |wanted: CellType| types.iter().filter(|&&other| other == wanted).count();
        match types.iter().copied().max_by_key(|&cell_type| count(cell_type)) {
            // A workbook leaves out the time at midnight.
            Some(CellType::Date) if types.contains(&CellType::DateAndTime) => CellType::DateAndTime,
            Some(most_common) => most_common,
            None => CellType::Empty,
        }
    }
}

/// Returns whether `text` is a date, a time or a duration, such as `45 min`, or a range of those,
/// such as `09:00-11:30`. A bare number is none of them.
pub(super) fn is_time_or_period(text: &str) -> bool {
    let is_time = |part: &str| {
        let is_readable = Moment::read(part, Value::Text).is_some()
            || minutes(part, Value::Text, SignedDuration::ZERO).is_some();
        is_readable && has_digit(part) && part.parse::<f64>().is_err()
    };
    is_time(text) || text.split(['-', '–']).map(str::trim).all(is_time)
}

/// Returns whether `text` should be tried as a date or a time.
///
/// Only the header can make a date of a number such as 20270409 or 46486, or a time of 0705. But
/// 09.04.2027 needs no header, because its two points show that it is not an amount.
fn may_be_moment(text: &str, is_amount: bool, header: &Words) -> bool {
    let header_says_when = header.names_date_or_time() && !header.is_money();
    if Moment::is_timestamp(text) {
        return header_says_when && header.has("date* timestamp");
    }
    !is_amount || text.matches('.').count() == 2 || header_says_when
}

/// Returns whether `text`, which parses as `moment`, could as well be something other than a date.
///
/// Without a year, a time, a month's name or a header about dates, `4/5` or `1-5` could be
/// anything.
fn is_vague_date(moment: &Moment, text: &str, header: &Words) -> bool {
    let is_only_day_and_month =
        moment.date.is_some_and(|date| date.lacks_year) && moment.time.is_none();
    is_only_day_and_month
        && !text.contains(char::is_alphabetic)
        && !header.is_date()
        && !header.has("dep* valid* season*")
}

/// Returns whether `text`, which looks like an amount, is a flight number such as `AAL12`.
///
/// Capitals before a number make a flight number, unless they are a known currency or the header
/// names money.
fn is_flight_number(text: &str, header: &Words) -> bool {
    text.starts_with(|first: char| first.is_ascii_uppercase())
        && !Amount::has_currency(text)
        && !header.is_money()
}
