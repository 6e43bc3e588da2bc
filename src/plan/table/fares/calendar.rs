//! Settles when each row's flight is, and whether that is one of the days asked for.
//!
//! A later date may decide how to read an earlier, so both orders are followed while they fit.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use crate::plan::table::cell::Moment;
use crate::plan::table::columns::{Layout, Times};
use crate::plan::table::rows::Row;
use crate::plan::table::{Column, DateOrder, Options, Refusal, TableError};
use crate::plan::timetable::Timing;
use crate::plan::timetable::clock::{self, DAY, Day, Minute};
use crate::text::quoted;

/// A date's cell.
#[derive(Clone)]
struct Seen {
    row: u64,
    column: Column,
    text: String,
}

pub(super) struct Calendar {
    pub(super) columns: Times,
    pub(super) timing: Timing,
    /// A workbook does not tell midnight from no time.
    is_sheet: bool,
    wanted: Vec<RangeInclusive<Day>>,
    /// Whether each of [`DateOrder::ALL`] still fits, and the date that ruled one out.
    is_open: [bool; 2],
    decisive: Option<Seen>,
    /// The first date that the two read differently.
    ambiguous: Option<Seen>,
    /// The first and the last day of departure, by each order.
    covered: [[Day; 2]; 2],
}

impl Calendar {
    pub(super) fn new(
        layout: &Layout,
        options: &Options,
        days: &[RangeInclusive<Date>],
        is_sheet: bool,
    ) -> Result<Self, Refusal> {
        let columns = layout.moments().times(options.when.as_ref())?;
        let holds = |end: usize| {
            let each = columns[end]
                .iter()
                .enumerate()
                .map(|(index, column)| layout.moments().holds(column, index == 1));
            each.fold([false; 2], |[date, time], [has_date, has_time]| {
                [date | has_date, time | has_time]
            })
        };
        let ([has_date, leaves_at], [_, lands_at]) = (holds(0), holds(1));
        let timing = Timing::new(leaves_at && lands_at, !has_date);
        let wanted = days
            .iter()
            .map(|days| clock::nearest_day(*days.start())..=clock::nearest_day(*days.end()))
            .collect();
        let is_open =
            [0, 1].map(|order| options.date_order.is_none_or(|given| given as usize == order));
        let covered = [[Day::MAX, Day::MIN]; 2];
        Ok(Calendar {
            columns,
            timing,
            is_sheet,
            wanted,
            is_open,
            decisive: None,
            ambiguous: None,
            covered,
        })
    }

    /// When the flight departs and arrives by each order, if that fits and its day is wanted.
    pub(super) fn add(
        &mut self,
        row: &Row,
        layout: &Layout,
    ) -> Result<[Option<[Minute; 2]>; 2], TableError> {
        let [departs, arrives] = [self.moment(0, row, layout)?, self.moment(1, row, layout)?];
        let mut flights = [None; 2];
        for order in (0..2).filter(|&order| self.is_open[order]) {
            let date = |moment: Moment| {
                moment.date.filter(|_| !self.timing.is_daily).and_then(|days| days[order])
            };
            let [leaves_at, lands_at] = [departs, arrives]
                .map(|moment| moment.time.filter(|_| self.timing.has_times).unwrap_or(0));
            let day = date(departs).unwrap_or(0);
            let landing_day = date(arrives)
                .unwrap_or(day + arrives.days_later.unwrap_or(Day::from(lands_at < leaves_at)));
            let [departs, arrives] = [day * DAY + leaves_at, landing_day * DAY + lands_at];
            let (day, [first, last]) = (departs.div_euclid(DAY), self.covered[order]);
            self.covered[order] = [first.min(day), last.max(day)];
            let is_wanted =
                self.timing.is_daily || self.wanted.iter().any(|days| days.contains(&day));
            flights[order] = is_wanted.then_some([departs, arrives]);
        }
        Ok(flights)
    }

    /// What `row` says of its departure, for `end` 0, or of its arrival.
    fn moment(&mut self, end: usize, row: &Row, layout: &Layout) -> Result<Moment, TableError> {
        let mut whole = Moment::default();
        let fault = |column: &Column, complaint: &str| {
            layout.fault(
                row.number,
                column.index,
                format!("{} {complaint}", quoted(row.cell(column.index))),
            )
        };
        for column in &self.columns[end] {
            let text = row.cell(column.index);
            if text.is_empty() && end == 1 && !self.timing.has_times {
                continue;
            }
            let unreadable = "is not a date or time such as 2027-04-09, 9 Apr 2027 or 7:05 PM";
            let moment = Moment::read(text, row.value(column.index))
                .ok_or_else(|| fault(column, unreadable))?;
            whole = whole.and(moment);
            let Some(days) = moment.date.filter(|days| days[0] != days[1]) else { continue };
            let seen = || Seen { row: row.number, column: column.clone(), text: text.into() };
            let is_open = [0, 1].map(|order| self.is_open[order] && days[order].is_some());
            match (is_open, &self.decisive) {
                ([true, true], _) => _ = self.ambiguous.get_or_insert_with(seen),
                ([false, false], None) => {
                    return Err(fault(column, "is not a date in the order given"));
                }
                ([false, false], Some(Seen { row, text, .. })) => {
                    let complaint = format!(
                        "has its day and month in another order than {} in row {row}",
                        quoted(text)
                    );
                    return Err(fault(column, &complaint));
                }
                _ if is_open != self.is_open => {
                    (self.is_open, self.decisive) = (is_open, Some(seen()))
                }
                _ => {}
            }
        }
        match &self.columns[end][..] {
            [first, ..] if end == 0 && whole.date.is_none() && !self.timing.is_daily => {
                Err(fault(first, "has no date"))
            }
            [first, ..]
                if end == 0 && whole.date.is_some() && self.timing.is_daily && !self.is_sheet =>
            {
                Err(fault(first, "has a date, where the first rows have only times"))
            }
            [.., last] if whole.time.is_none() && self.timing.has_times && !self.is_sheet => {
                Err(fault(last, "has no time"))
            }
            _ => Ok(whole),
        }
    }

    /// The order of all the dates, and the days that the whole table covers unless it runs daily.
    pub(super) fn settle(&self) -> Result<(DateOrder, Option<RangeInclusive<Date>>), Refusal> {
        if let ([true, true], Some(Seen { row, column, text })) =
            (self.is_open, self.ambiguous.clone())
        {
            return Err(Refusal::DateOrder { row, column, text });
        }
        let order = usize::from(!self.is_open[0]);
        let [first, last] = self.covered[order];
        let covered = (first <= last && !self.timing.is_daily)
            .then(|| clock::date_of(first)..=clock::date_of(last));
        Ok((DateOrder::ALL[order], covered))
    }
}
