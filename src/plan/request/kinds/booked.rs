//! Words the warning about kinds for a file from which a plan books some rows: the fares, or the
//! hotels.
//!
//! Most wrong plans come from a cheap row that should not have counted. So the warning starts with
//! the columns in which a booked row differs from the rows that it beat.

use super::file::{ADVICE_GAP, FileColumns};
use super::lines::{self, Described, MAX_LINES, some_values};
use crate::format::text::quoted;
use crate::plan::request::collector::FileNotices;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::table::{Column, Kind, KindColumn, KindSet, Role};

/// The most booked values of one column that are shown with the values that they beat.
const MAX_WINS_SHOWN: usize = 2;

/// A row that the best plan books. Each list has an entry for each of the file's columns of kinds.
pub(crate) struct BookedRow {
    pub(crate) own_kinds: Vec<KindSet>,
    /// The kinds of the more expensive rows for the same flight or hotel. The list may be empty if
    /// there are none.
    pub(crate) beaten_kinds: Vec<KindSet>,
}

/// The values that the booked rows have in one column.
struct Finding<'a> {
    column: &'a Column,
    all_kinds: &'a [Kind],
    /// The kinds of the booked rows, with the rarest first.
    booked: Vec<&'a Kind>,
    wins: Vec<Win<'a>>,
}

/// A booked value, and the other values of the rows that it beat.
struct Win<'a> {
    winner: &'a str,
    beaten: Vec<&'a str>,
}

/// Adds the warning for `file`, if any of its unused columns may divide its rows into kinds.
pub(crate) fn warn_of_booked_kinds(
    file: &FileColumns<'_>,
    booked_rows: &[BookedRow],
    notices: &mut FileNotices<'_, '_>,
) {
    let mut findings: Vec<Finding<'_>> = Vec::new();
    for (position, kind_column) in file.kind_columns.iter().enumerate() {
        let column: &Column = &file.columns[kind_column.column];
        let finding = Finding::new(column, kind_column, position, booked_rows);
        // A column whose values never repeat is reported only if a booked row beat a row that
        // differs in it.
        let is_decisive = column.role() == Role::Unknown && !finding.wins.is_empty();
        let may_matter = kind_column.kinds.len() > 1 && (kind_column.has_repeats || is_decisive);
        if may_matter && !file.exempt.contains(&column.index()) {
            findings.push(finding);
        }
    }
    if findings.is_empty() {
        return;
    }
    findings.sort_by_key(Finding::order);

    let mut lines: Vec<String> = describe(&findings);
    lines.push(advice(file, &findings));
    let columns: Vec<Column> = findings.iter().map(|finding| finding.column.clone()).collect();
    notices.add(Level::Warning, Topic::KindsOfRow(columns), lines.join("\n  "));
}

/// Returns the lines that describe `findings`, which must have the findings with wins first.
fn describe(findings: &[Finding<'_>]) -> Vec<String> {
    let with_wins_count: usize = findings.partition_point(|finding| !finding.wins.is_empty());
    let (with_wins, others) = findings.split_at(with_wins_count);
    let mut lines: Vec<String> = Vec::new();
    if !with_wins.is_empty() {
        let described: Vec<Described<'_>> = with_wins.iter().map(Finding::describe_wins).collect();
        let max_lines = if others.is_empty() { MAX_LINES } else { MAX_LINES - 1 };
        lines = lines::fit("cheaper rows won over others that differ in", &described, max_lines);
    }
    if !others.is_empty() {
        let described: Vec<Described<'_>> = others.iter().map(Finding::describe_booked).collect();
        let introduction =
            if lines.is_empty() { "not used, but may matter:" } else { "also not used:" };
        lines.extend(lines::fit(introduction, &described, MAX_LINES - lines.len()));
    }
    lines
}

/// Returns the advice to filter by the first of `findings`. If the reader may have failed to
/// recognise a column of dates or of numbers, the advice also says how to give it a role.
fn advice(file: &FileColumns<'_>, findings: &[Finding<'_>]) -> String {
    let filter_advice: String = file.filter_advice(findings[0].column);
    let has_dates =
        |finding: &&Finding<'_>| file.collection_dates.contains(&finding.column.index());
    if let Some(finding) = findings.iter().find(has_dates) {
        let option = file.option(finding.column, "=collected");
        return format!("{filter_advice}{ADVICE_GAP}to keep the latest prices: --role {option}");
    }
    // A hotel has no role for any number but its cost.
    let is_of_fares = file.columns.iter().any(|column| column.role() == Role::Fare);
    if is_of_fares && let Some(finding) = findings.iter().find(|finding| finding.has_numbers()) {
        let option = file.option(finding.column, "=ROLE");
        return format!("{filter_advice}{ADVICE_GAP}to read it: --role {option}");
    }
    filter_advice
}

/// The position of a column in the warning. The likeliest cause of a wrong plan compares as least.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Order {
    /// A booked row beat a row of another kind. The fewer kinds a column has, the less likely such
    /// a win is to be chance.
    HasWins { kind_count: usize },
    /// A booked value is suspicious if it is rare, as `cancelled` is. Its number of rows is
    /// multiplied by the number of kinds, because every value is rare among many.
    HasNoWins { commonness: usize },
}

impl<'a> Finding<'a> {
    /// Looks at what `rows` have in `column`, which is at `position` among the columns of kinds.
    fn new(
        column: &'a Column,
        kind_column: &'a KindColumn,
        position: usize,
        rows: &[BookedRow],
    ) -> Self {
        let mut finding =
            Finding { column, all_kinds: &kind_column.kinds, booked: Vec::new(), wins: Vec::new() };
        for row in rows {
            let Some(own) = kind_column.kinds_in(row.own_kinds[position]).next() else { continue };
            if !finding.booked.contains(&own) {
                finding.booked.push(own);
            }
            let Some(&beaten) = row.beaten_kinds.get(position) else { continue };
            for rival in kind_column.kinds_in(beaten).filter(|&rival| rival != own) {
                finding.add_win(&own.text, &rival.text);
            }
        }
        finding.booked.sort_by_key(|kind| kind.row_count);
        finding
    }

    fn add_win(&mut self, winner: &'a str, beaten: &'a str) {
        match self.wins.iter_mut().find(|win| win.winner == winner) {
            None => self.wins.push(Win { winner, beaten: vec![beaten] }),
            Some(win) if !win.beaten.contains(&beaten) => win.beaten.push(beaten),
            Some(_) => {}
        }
    }

    fn order(&self) -> Order {
        let kind_count: usize = self.all_kinds.len();
        if !self.wins.is_empty() {
            return Order::HasWins { kind_count };
        }
        let rows_of_rarest: usize = self.booked.first().map_or(0, |kind| kind.row_count);
        Order::HasNoWins { commonness: rows_of_rarest * kind_count }
    }

    /// Returns words such as `4 "kind": "student" over "adult"`.
    fn describe_wins(&self) -> Described<'a> {
        let describe_win =
            |win: &Win<'_>| format!("{} over {}", quoted(win.winner), some_values(&win.beaten));
        let wins: Vec<String> = self.wins.iter().take(MAX_WINS_SHOWN).map(describe_win).collect();
        let ellipsis = if self.wins.len() > MAX_WINS_SHOWN { ", ..." } else { "" };
        Described { column: self.column, values: format!(": {}{ellipsis}", wins.join(", and ")) }
    }

    /// Returns words such as `5 "status" (booked: "cancelled")`. If no row of the file is booked,
    /// they give the values of all its rows.
    fn describe_booked(&self) -> Described<'a> {
        let values: String = if self.booked.is_empty() {
            let all: Vec<&str> = self.all_kinds.iter().map(|kind| kind.text.as_str()).collect();
            format!(" (its rows have {})", some_values(&all))
        } else {
            let booked: Vec<&str> = self.booked.iter().map(|kind| kind.text.as_str()).collect();
            format!(" (booked: {})", some_values(&booked))
        };
        Described { column: self.column, values }
    }

    fn has_numbers(&self) -> bool {
        self.all_kinds.iter().any(|kind| starts_with_number(&kind.text))
    }
}

/// Returns whether the first word of `value` is a number, as in `2` or `1 stop` but not in a date.
fn starts_with_number(value: &str) -> bool {
    let first_word = value.split(' ').next().unwrap_or_default();
    let with_decimal_point = first_word.replace(',', ".");
    with_decimal_point.parse().is_ok_and(f64::is_finite)
}
