//! Finds why a table has no meeting.
//!
//! [`why_not`] knows only flights. This module adds the obstacles that only a table can show: that
//! its flights lead in one direction, or that its dates miss those of the meeting.

use std::ops::RangeInclusive;

use jiff::civil::Date;

use super::group::Group;
use super::table::FareTable;
use super::timetable::Stay;
use super::undated::{FlightDirections, UndatedProblem};
use super::why_not::{self, Obstacle, Reasons};
use crate::verify::Failure;
use crate::{Approach, Error};

/// Returns why `group` has no meeting by the flights of `table`. The meeting `dates` count only if
/// the table was read as a timetable.
pub(super) fn explain(
    table: &FareTable,
    group: &Group,
    dates: Option<&Stay>,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let Some(timetable) = table.timetable() else {
        return explain_undated(table, group, approach);
    };
    let Some(dates) = dates else {
        return explain_undated(table, group, approach);
    };
    if strands_someone(table, group) {
        return Ok(without_remedy(Obstacle::OneDirection));
    }
    if is_outside_table_dates(table, dates)? {
        return Ok(without_remedy(Obstacle::OutsideDates));
    }
    why_not::explain_dated_group(timetable, group, dates, approach)
}

fn explain_undated(
    table: &FareTable,
    group: &Group,
    approach: &Approach,
) -> Result<Reasons, Failure> {
    let problem_of = |group: &Group, directions: FlightDirections| {
        let undated = UndatedProblem::new(table, group, directions)?;
        Ok(undated.problem)
    };
    let mut reasons = why_not::explain_undated_group(group, problem_of, approach)?;
    let has_candidates = reasons.obstacles != [Obstacle::NoCandidates];
    if has_candidates && !table.is_both_ways && strands_someone(table, group) {
        reasons.obstacles.insert(0, Obstacle::OneDirection);
    }
    Ok(reasons)
}

/// Returns whether the flights of `table` lead in one direction only, and some traveller of `group`
/// must come back to where they started.
fn strands_someone(table: &FareTable, group: &Group) -> bool {
    // Someone with two homes could fly on from one to the other, and so needs no flight back.
    let has_one_home = |traveller: usize| group.homes(traveller).is_one_place();
    table.is_one_way() && (0..group.travellers().len()).any(has_one_home)
}

/// Returns whether the flights out, or the flights back, would all have to leave before the first
/// date of `table` or after its last.
fn is_outside_table_dates(table: &FareTable, dates: &Stay) -> Result<bool, Error> {
    let Some(table_dates) = table.dates() else {
        return Ok(false);
    };
    let is_outside = |days: &RangeInclusive<Date>| {
        days.end() < table_dates.start() || days.start() > table_dates.end()
    };
    let days = dates.departure_days()?;
    Ok(is_outside(&days.out) || is_outside(&days.back))
}

fn without_remedy(obstacle: Obstacle) -> Reasons {
    Reasons { obstacles: vec![obstacle], remedies: Vec::new() }
}
