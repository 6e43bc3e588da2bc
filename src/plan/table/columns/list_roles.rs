//! Finds the roles of the columns in a list of travellers or of hotels, from their headers.
//!
//! Each role has one [`Rule`], which ranks the headers that fit it. The role goes to the columns
//! with the best rank. In `name,home,office`, for example, both `home` and `office` could be the
//! traveller's origin, and `home` ranks better.

use super::first_rows::{ColumnRole, FirstRows};
use super::roles::may_repeat;
use super::words::{Vocabulary, Words, is_in};
use crate::plan::table::Role;
use crate::plan::table::cell::{Amount, currency, has_digit, key};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::{Delimiter, Row};

/// The words by which a header is recognised as having a role.
struct Rule {
    role: Role,
    /// The words of which the header must have one, in groups from the best fit to the worst.
    keywords: &'static [Vocabulary],
    /// The words that the header may also have, such as `nearest` in `nearest airport`.
    other_words: Vocabulary,
}

/// The rules for a list of travellers, such as `name,from,free,count`. The needed role comes first.
const TRAVELLER_RULES: &[Rule] = &[
    Rule {
        role: Role::Origin,
        keywords: &[
            "from home homes hometown homebase origin* base based",
            "airport airports iata depart* leav* start*",
            "city town place location office station source lives",
        ],
        other_words: "code name nearest closest preferred fly* flies travel* coming point at",
    },
    Rule {
        role: Role::Name,
        keywords: &[
            "name names surname firstname lastname fullname forename",
            "who traveller* traveler* attendee* participant* person people passenger* guest \
             delegate* employee* member* staff",
            "team group party department",
        ],
        other_words: "first last full given family",
    },
    Rule {
        role: Role::FreeFlights,
        keywords: &["free freeflights k voucher*"],
        other_words: "flight flights ticket tickets legs number no count max",
    },
    Rule {
        role: Role::HeadCount,
        keywords: &[
            "count headcount heads people persons pax size qty quantity n many travellers \
            travelers attendees participants passengers delegates employees members staff",
        ],
        other_words: "head how number num no nr total group party team person traveller traveler \
            attendee",
    },
];

/// The words that plainly say that a column of a list of hotels is the cost.
pub(super) const COST: Vocabulary = "cost* price* rate rates amount night nightly";

/// The rules for a list of hotels, such as `city,price per night`. The needed roles come first.
const HOTEL_RULES: &[Rule] = &[
    Rule {
        role: Role::Place,
        keywords: &[
            "place places destination* where venue host",
            "city town location airport iata at to",
        ],
        other_words: "code name meeting",
    },
    Rule {
        role: Role::Cost,
        keywords: &[COST, "hotel* lodging stay accommodation room"],
        other_words: "person pp pppn one 1 average avg mean daily day",
    },
    Rule { role: Role::Currency, keywords: &["currency ccy cur curr"], other_words: "code" },
];

/// The words that any header may have, because they say nothing about its role.
const FILLER: Vocabulary = "a an each in of or per s the";

/// A column whose header fits the rule for a role.
#[derive(Clone, Copy)]
struct Candidate {
    column: usize,
    role: Role,
    /// The header's [rank](Rule::rank) under that rule. A lower rank is better.
    rank: usize,
}

/// Returns the roles of the columns, in the order of [`sort_by_rule`], on the assumption that
/// `first_rows.rows[header_index]` is the header. The roles that the user gave are included.
///
/// Returns `None` if that row cannot be the header, as when a needed role has no column.
pub(super) fn find_under_header(
    first_rows: &FirstRows,
    header_index: usize,
) -> Option<Vec<ColumnRole>> {
    let (header, body) = first_rows.rows[header_index..].split_first()?;
    let candidates: Vec<Candidate> = find_candidates(first_rows, header, body);

    let mut roles: Vec<ColumnRole> = first_rows.given.clone();
    for candidate in &candidates {
        let outranks =
            |other: &Candidate| other.role == candidate.role && other.rank < candidate.rank;
        if !candidates.iter().any(outranks) {
            roles.push(ColumnRole { column: candidate.column, role: candidate.role });
        }
    }
    let roles: Vec<ColumnRole> = sort_by_rule(first_rows, roles);

    let has_column = |role: &Role| roles.iter().any(|found| found.role == *role);
    if !first_rows.kind.needed().iter().all(has_column) {
        return None;
    }
    // Single spaces also split a title, such as `Guests from abroad`, into cells. The row is then a
    // header only if each of its words has a role.
    if first_rows.delimiter == Delimiter::Spaces(1) && roles.len() != headed_columns(header).count()
    {
        return None;
    }
    Some(roles)
}

/// Returns whether every cell of `row` is empty or is a known header for this `kind` of list.
pub(super) fn has_only_headers(kind: TableKind, row: &Row) -> bool {
    headed_columns(row).all(|column| match_column(rules_for(kind), row, &[], column).is_some())
}

/// Returns `roles` in the order of the rules, so that the needed roles come first. Columns that
/// share a role go from left to right. Repeats are dropped, and so are roles that have no rule.
pub(super) fn sort_by_rule(first_rows: &FirstRows, mut roles: Vec<ColumnRole>) -> Vec<ColumnRole> {
    let rules: &[Rule] = rules_for(first_rows.kind);
    let rule_index = |role: Role| rules.iter().position(|rule| rule.role == role);
    roles.retain(|found| rule_index(found.role).is_some());
    roles.sort_unstable_by_key(|found| (rule_index(found.role), found.column));
    roles.dedup();
    roles
}

fn rules_for(kind: TableKind) -> &'static [Rule] {
    if kind == TableKind::Hotels { HOTEL_RULES } else { TRAVELLER_RULES }
}

/// Returns the columns in which `header` has any text.
fn headed_columns(header: &Row) -> impl Iterator<Item = usize> {
    (0..header.width()).filter(|&column| !header.cell(column).is_empty())
}

/// Returns the columns whose headers fit a rule, apart from those that the user's roles rule out.
fn find_candidates(first_rows: &FirstRows, header: &Row, body: &[Row]) -> Vec<Candidate> {
    let rules: &[Rule] = rules_for(first_rows.kind);
    let mut candidates: Vec<Candidate> = Vec::new();
    for column in headed_columns(header) {
        if first_rows.is_given(column) {
            continue;
        }
        let Some(candidate) = match_column(rules, header, body, column) else { continue };

        // A role that the user gave to one column is taken from the others. The exception is a
        // column that is headed by the name of a role that may repeat: with `--role guests=count`,
        // a column called `count` is still added.
        let role: Role = candidate.role;
        let is_role_free = first_rows.given_for(role).is_empty();
        if is_role_free || (may_repeat(role) && key(header.cell(column)) == role.name()) {
            candidates.push(candidate);
        }
    }
    candidates
}

/// Returns `column` as a candidate for the one role that suits it best, or `None` if its header
/// fits no rule.
///
/// If the header fits several rules, the cells decide. `Travellers` is a name above `Ann`, but a
/// head count above `3`. If the cells suit none of the rules, the first rule wins.
fn match_column(rules: &[Rule], header: &Row, body: &[Row], column: usize) -> Option<Candidate> {
    let words = Words::of(header.cell(column));
    let mut fallback: Option<Candidate> = None;
    for rule in rules {
        let Some(rank) = rule.rank(&words) else { continue };
        let candidate = Candidate { column, role: rule.role, rank };
        let expects_numbers = matches!(rule.role, Role::FreeFlights | Role::HeadCount | Role::Cost);
        if expects_numbers == has_numbers(body, column) {
            return Some(candidate);
        }
        if fallback.is_none() {
            fallback = Some(candidate);
        }
    }
    fallback
}

/// Returns whether some cells of `column` have a digit, and all of those are amounts.
fn has_numbers(body: &[Row], column: usize) -> bool {
    let cells = body.iter().map(|row| row.cell(column));
    let mut cells_with_digits = cells.filter(|cell| has_digit(cell)).peekable();
    cells_with_digits.peek().is_some() && cells_with_digits.all(Amount::looks_like_amount)
}

impl Rule {
    /// Returns the index of the first group of keywords that has one of a header's `words`, so that
    /// 0 is the best fit. Returns `None` if the header does not fit the rule.
    fn rank(&self, words: &Words) -> Option<usize> {
        if !words.all().all(|word| self.allows(word)) {
            return None;
        }
        if let Some(rank) = self.keywords.iter().position(|&keywords| words.has(keywords)) {
            return Some(rank);
        }
        // A header that only names a currency, such as `EUR`, is the weakest sign of a cost.
        if self.role == Role::Cost && words.is_money() {
            return Some(self.keywords.len());
        }
        None
    }

    /// Returns whether a header that fits the rule may have `word`.
    fn allows(&self, word: &str) -> bool {
        self.keywords.iter().any(|keywords| is_in(word, keywords))
            || is_in(word, self.other_words)
            || is_in(word, FILLER)
            || (self.role == Role::Cost && currency::is_named(word))
    }
}
