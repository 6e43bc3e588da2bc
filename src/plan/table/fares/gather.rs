//! Gathers a table's rows into fares.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::calendar::Calendar;
use super::filter::Filter;
use super::ledger::{Fare, Ledger, Worth, unreadable};
use super::regions::Regions;
use super::store::{Assumes, Entry, Keep, Key, Records, Store};
use crate::plan::table::cell::{Amount, currency, is_missing};
use crate::plan::table::columns::{Layout, Matrix, Role, Shape, is_blank};
use crate::plan::table::places::{Places, Register};
use crate::plan::table::rows::{Delimiter, Row};
use crate::plan::table::{DateOrder, DecimalMark, Note, Options, Skipped, TableError, Unit};
use crate::plan::timetable::Timing;
use crate::text::quoted;

/// What was gathered.
pub(crate) struct Parts {
    pub(crate) places: Places,
    pub(crate) unit: Unit,
    pub(crate) skipped: Skipped,
    pub(crate) notes: Vec<Note>,
    pub(crate) entries: Vec<Entry>,
    pub(crate) records: Records,
    pub(crate) details: Vec<usize>,
    /// `None` unless it is a timetable.
    pub(crate) timing: Option<Timing>,
    pub(crate) dates: Option<RangeInclusive<Date>>,
}

pub(crate) struct Gatherer<'a> {
    layout: &'a Layout,
    options: &'a Options,
    keep: Keep,
    is_sheet: bool,
    /// The titles and the header.
    passed_over: Vec<Row>,
    register: Register,
    /// In a matrix, the number of each column's destination.
    destinations: Vec<Option<u32>>,
    filter: Filter,
    ledger: Ledger,
    currency_column: Option<usize>,
    /// The first entry in the currency column, and its row.
    currency: Option<(String, u64)>,
    calendar: Option<Calendar>,
    regions: Regions,
    store: Store,
    skipped: Skipped,
}

impl<'a> Gatherer<'a> {
    pub(crate) fn new(
        layout: &'a Layout,
        options: &'a Options,
        keep: Keep,
        is_sheet: bool,
    ) -> Result<Self, TableError> {
        let (mut register, mut destinations) = (Register::default(), Vec::new());
        if let (Shape::Matrix(Matrix { origins, shift }), Some(header)) =
            (layout.shape, layout.header())
        {
            destinations.resize(origins + 1, None);
            for name in header.cells().skip(origins + 1 - shift) {
                destinations.push(register.number(1, name)?);
            }
        }
        let calendar =
            options.days.as_ref().map(|days| Calendar::new(layout, options, days, is_sheet));
        Ok(Gatherer {
            passed_over: Vec::new(),
            filter: Filter::new(layout, &options.filters)?,
            ledger: Ledger::new(options.decimal_mark),
            currency_column: layout.with_role(Role::Currency).next().map(|it| it.index()),
            currency: None,
            calendar: calendar.transpose()?,
            regions: Regions::new(layout),
            store: Store::new(keep, matches!(layout.shape, Shape::Matrix(_))),
            skipped: Skipped::default(),
            layout,
            options,
            keep,
            is_sheet,
            register,
            destinations,
        })
    }

    #[inline]
    pub(crate) fn add(&mut self, row: &Row) -> Result<(), TableError> {
        if !self.layout.holds_fares(row) {
            self.passed_over.push(row.clone());
            return Ok(());
        }
        if row.is_like_comment() && self.is_comment(row) {
            return Ok(());
        }
        match self.layout.shape {
            Shape::List(columns) => self.add_listed(row, columns),
            Shape::Matrix(matrix) => self.add_origin(row, matrix),
        }
    }

    /// Under the usual headers, a place or an id may start with `#`. A row that is sound is then a
    /// flight, and one with both places but no fare is counted. [`Keep::All`] counts any without.
    fn is_comment(&self, row: &Row) -> bool {
        let Shape::List(columns) = self.layout.shape else { return self.layout.hides_fares };
        let [from, to, fare] = columns.map(|column| row.cell(column));
        let is_sound = match fare {
            "" => self.keep == Keep::All || !(from.is_empty() || to.is_empty()),
            _ if from.is_empty() || to.is_empty() => false,
            // One that is nearly sound must be refused, not lost.
            _ => {
                (is_missing(fare) && row.cell(0).starts_with('#'))
                    || fare.contains(|c: char| c.is_ascii_digit())
                        && (Amount::is_like(fare) || !row.cell(0).starts_with("# "))
            }
        };
        self.layout.hides_fares
            || !is_sound
            || (row.cell(0).starts_with("# ") && self.layout.check_width(row, columns[2]).is_err())
    }

    #[inline]
    fn add_listed(&mut self, row: &Row, columns: [usize; 3]) -> Result<(), TableError> {
        let fault =
            |column: usize, message: String| Err(self.layout.fault(row.number, column, message));
        self.layout.check_width(row, columns[2])?;
        let [from, to, fare] = [row.cell(columns[0]), row.cell(columns[1]), row.cell(columns[2])];
        let ends = match (self.register.number(0, from)?, self.register.number(1, to)?) {
            _ if !self.filter.keeps(row) => return Ok(()),
            _ if !fare.starts_with(|c: char| c.is_ascii_digit()) && is_missing(fare) => {
                self.skipped.add_empty(row.number);
                return Ok(());
            }
            (None, _) => return fault(columns[0], "the origin is empty".into()),
            (_, None) => return fault(columns[1], "the destination is empty".into()),
            (Some(from), Some(to)) => [from, to],
        };
        if let Some(column) = self.currency_column.filter(|&column| !row.cell(column).is_empty()) {
            let mark = row.cell(column);
            let (first, first_row) = self.currency.get_or_insert_with(|| (mark.into(), row.number));
            if !currency::agree(first, mark) {
                let (mark, first) = (quoted(mark), quoted(first));
                return fault(
                    column,
                    format!("{mark} is another currency than {first} in row {first_row}"),
                );
            }
        }
        self.regions.add(row, ends)?;
        self.add_fare(row, columns[2], ends)
    }

    fn add_origin(&mut self, row: &Row, matrix: Matrix) -> Result<(), TableError> {
        let fault = |column: usize, message: &str| {
            Err(self.layout.fault(row.number, column, message.into()))
        };
        let name = row.cell(matrix.origins);
        let from = self.register.number(0, name)?;
        if matches!(self.layout.delimiter, Delimiter::Spaces(_)) {
            // Spaces leave no empty cells, so a short row must stop at the diagonal.
            let diagonal = self.destinations.iter().position(|&to| to == from);
            let is_triangle = diagonal.is_some_and(|at| (at..=at + 1).contains(&row.width()));
            if row.width() < self.destinations.iter().rposition(Option::is_some).unwrap_or(0) + 1
                && !is_triangle
            {
                return fault(
                    row.width(),
                    "spaces do not show which fares this row leaves out; write - for each",
                );
            }
        }
        for column in
            (matrix.origins + 1..row.width()).filter(|&column| !row.cell(column).is_empty())
        {
            match (from, self.destinations.get(column).copied().flatten()) {
                (None, _) => return fault(matrix.origins, "the origin is empty"),
                (_, None) => return fault(column, "this cell has no destination above it"),
                (Some(from), Some(to)) if from == to => {}
                _ if is_blank(row.cell(column)) => self.skipped.add_empty(row.number),
                (Some(from), Some(to)) => self.add_fare(row, column, [from, to])?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn add_fare(&mut self, row: &Row, column: usize, ends: [u32; 2]) -> Result<(), TableError> {
        let layout = self.layout;
        let worth = self.ledger.add(row.number, row.cell(column), row.value(column));
        let worth = worth.map_err(|(row, message)| layout.fault(row, column, message))?;
        if matches!(worth, Worth::Sure(0) | Worth::Either([0, 0])) && !self.options.zero_is_free {
            self.skipped.add_zero(row.number);
            return Ok(());
        }
        let flights = match &mut self.calendar {
            Some(calendar) => calendar.add(row, layout)?,
            None => [Some([0; 2]); 2],
        };
        let mut add = |times, order: Option<u8>| {
            let key = |mark: Option<u8>| Key { ends, times, assumes: Assumes { mark, order } };
            match worth {
                Worth::Sure(billionths) => self.store.add(key(None), billionths, row),
                Worth::Either(both) => (0..).zip(both).try_for_each(|(mark, billionths)| {
                    self.store.add(key(Some(mark)), billionths, row)
                }),
            }
        };
        match flights {
            [Some(times), other] if other == Some(times) => add(times, None),
            _ => (0..).zip(flights).try_for_each(|(order, times)| {
                times.map_or(Ok(()), |times| add(times, Some(order)))
            }),
        }
    }

    pub(crate) fn finish(self) -> Result<Parts, TableError> {
        let (layout, mut notes) = (self.layout, self.layout.notes.clone());
        let (places, place_of) = self.register.finish()?;
        let fare_column = match layout.shape {
            Shape::List(columns) => Some(columns[2]),
            Shape::Matrix(_) => None,
        };
        // In a workbook, text that could be read either way has a decimal point.
        let (unit, mark, finest) = self
            .ledger
            .settle(self.is_sheet.then_some(DecimalMark::Point))
            .map_err(|(row, message)| match fare_column {
                Some(column) => layout.fault(row, column, message),
                None => TableError::Table(format!("row {row}: {message}")),
            })?;
        let by_number =
            self.options.columns.as_ref().is_some_and(|columns| columns.numbers().is_some());
        for row in &self.passed_over {
            check_passed_over(row, layout, &places, by_number)?;
        }
        if place_of.is_empty() {
            return Err(TableError::Table("the table has no rows of fares".into()));
        }
        self.filter.finish()?;

        let settled = self.calendar.as_ref().map(Calendar::settle).transpose()?;
        let (order, dates) = settled.unwrap_or((DateOrder::DayFirst, None));
        let times = match (&self.calendar, &self.options.when) {
            (Some(calendar), given) => {
                let is_told = given.is_none() && !layout.moments().are_plain(&calendar.columns);
                notes.extend(is_told.then(|| Note::When(calendar.columns.clone())));
                Default::default()
            }
            (None, _) => {
                notes.extend(layout.moments().travel_date().cloned().map(Note::DatesIgnored));
                layout.moments().likeliest_times().0
            }
        };
        notes.extend(finest.map(|Fare { row, text }| Note::Rounded { row, text }));
        notes.extend(self.regions.notes(&place_of));

        let (mut entries, records) = self.store.finish(mark, order);
        entries
            .iter_mut()
            .for_each(|entry| entry.key.ends = entry.key.ends.map(|end| place_of[end as usize]));
        let (timing, skipped) = (self.calendar.map(|calendar| calendar.timing), self.skipped);
        let details = layout.details(&times);
        Ok(Parts { places, unit, skipped, notes, entries, records, details, timing, dates })
    }
}

/// Refuses a title or header that joins one of the table's own places to another name. It is a
/// flight, and would be lost.
fn check_passed_over(
    row: &Row,
    layout: &Layout,
    places: &Places,
    by_number: bool,
) -> Result<(), TableError> {
    let Shape::List(columns) = layout.shape else { return Ok(()) };
    let [from, to, fare] = columns.map(|column| row.cell(column));
    let is_flight = [from, to, fare].iter().all(|cell| !cell.is_empty())
        && [from, to].iter().any(|name| places.find(name).is_some())
        && !row.cell(0).starts_with('#');
    let message = match layout.header() {
        Some(header)
            if is_flight
                && header.number > row.number
                && (!layout.hides_fares || Amount::is_like(fare)) =>
        {
            format!("this fare is above the header, which is row {}", header.number)
        }
        // With columns by number, a first row whose fare is unreadable looks like a header.
        Some(header) if is_flight && by_number && header.number == row.number => {
            unreadable(&Fare { row: row.number, text: fare.into() }).1
        }
        // Without a header, a row that the evidence took for a title may be a fare all the same.
        None if is_flight && Amount::is_like(fare) => {
            "this fare is above the rows that look alike".into()
        }
        _ => return Ok(()),
    };
    Err(TableError::Cell { row: row.number, column: (columns[2] + 1).to_string(), message })
}
