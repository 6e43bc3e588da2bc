//! The type of a cell.

use jiff::civil::DateTime;

use crate::plan::timetable::clock::Minute;

/// What a cell holds besides the text that it shows as. Only a workbook has more than text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(not(feature = "workbooks"), allow(dead_code))]
pub(crate) enum Value {
    #[default]
    Text,
    Number(f64),
    /// A workbook does not tell midnight from no time.
    Date(DateTime),
    /// Since midnight.
    Time(Minute),
}
