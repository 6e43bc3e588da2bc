//! The roles of a list's columns, by the words of their headers.

use super::first_rows::{ColumnRole, FirstRows};
use super::roles::may_repeat;
use super::words::{Vocabulary, Words, is_in};
use crate::plan::table::Role::{self, *};
use crate::plan::table::cell::{Amount, currency, has_digit, key};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Delimiter;

/// A role, the words of which its header must have one, and the other words that it may have. The
/// earlier that word's vocabulary, the better the header fits.
type Rule = (Role, &'static [Vocabulary], Vocabulary);

#[rustfmt::skip]
const TRAVELLERS: &[Rule] = &[
    (Origin, &[
        "from home homes hometown homebase origin* base based",
        "airport airports iata depart* leav* start*",
        "city town place location office station source lives",
    ], "code name nearest closest preferred fly* flies travel* coming point at"),
    (Name, &[
        "name names surname firstname lastname fullname forename",
        "who traveller* traveler* attendee* participant* person people passenger* guest delegate* \
         employee* member* staff",
        "team group party department",
    ], "first last full given family"),
    (FreeFlights, &["free freeflights k voucher*"], "flight flights ticket tickets legs number no count max"),
    (HeadCount, &[
        "count headcount heads people persons pax size qty quantity n many travellers travelers \
         attendees participants passengers delegates employees members staff",
    ], "head how number num no nr total group party team person traveller traveler attendee"),
];

#[rustfmt::skip]
const HOTELS: &[Rule] = &[
    (Place, &[
        "place places destination* where venue host",
        "city town location airport iata at to",
    ], "code name meeting"),
    (Cost, &[
        "cost* price* rate rates amount night nightly",
        "hotel* lodging stay accommodation room",
    ], "person pp pppn one 1 average avg mean daily day"),
    (Currency, &["currency ccy cur curr"], "code"),
];

/// Words that say nothing of a header's role.
const FILLER: Vocabulary = "a an each in of or per s the";

/// The columns that fit each role best, if the row `at` is a header with all the roles needed.
pub(super) fn under(head: &FirstRows, at: usize) -> Option<Vec<ColumnRole>> {
    let (header, body) = head.rows[at..].split_first()?;
    let rules = rules(head);
    // A header such as "Travellers" or "Hotel" gets the role that its cells suit.
    let fit = |column: usize| {
        let words = Words::of(header.cell(column));
        let cells = body.iter().map(|row| row.cell(column)).filter(|cell| has_digit(cell));
        let has_numbers =
            || cells.clone().next().is_some() && cells.clone().all(Amount::looks_like_amount);
        let fits = rules.iter().filter_map(|rule| Some((column, rule.0, rank(rule, &words)?)));
        fits.min_by_key(|it| matches!(it.1, FreeFlights | HeadCount | Cost) != has_numbers())
    };
    let named = (0..header.width()).filter(|&column| !header.cell(column).is_empty());
    // A role that is given is taken from other columns, but a column called `count` still adds.
    let is_kept = |&(column, role, _): &(usize, Role, usize)| {
        head.given_for(role).is_empty()
            || (may_repeat(role) && key(header.cell(column)) == role.name())
    };
    let fits: Vec<(usize, Role, usize)> =
        named.clone().filter(|&it| !head.is_given(it)).filter_map(fit).filter(is_kept).collect();
    let best = |&(role, ..): &Rule| {
        let own = fits.iter().filter(move |it| it.1 == role);
        let least = own.clone().map(|it| it.2).min();
        own.filter(move |it| Some(it.2) == least)
            .map(move |&(column, ..)| ColumnRole { column, role })
    };
    let roles: Vec<ColumnRole> =
        in_order(head, rules.iter().flat_map(best).chain(head.given.clone()).collect());
    // Single spaces split any title, so each of its words must then have a role.
    (head.kind.needed().iter().all(|&role| roles.iter().any(|found| found.role == role))
        && (head.delimiter != Delimiter::Spaces(1) || roles.len() == named.count()))
    .then_some(roles)
}

fn rules(head: &FirstRows) -> &'static [Rule] {
    if head.kind == TableKind::Hotels { HOTELS } else { TRAVELLERS }
}

/// Those of `roles` whose cells are read: the needed ones first, and each role's columns in order.
pub(super) fn in_order(head: &FirstRows, mut roles: Vec<ColumnRole>) -> Vec<ColumnRole> {
    let position = |role: Role| rules(head).iter().position(|rule| rule.0 == role);
    roles.retain(|found| position(found.role).is_some());
    roles.sort_unstable_by_key(|found| (position(found.role), found.column));
    roles.dedup();
    roles
}

/// How badly a header of `words` fits a rule, if it does.
fn rank(&(role, vocabularies, others): &Rule, words: &Words) -> Option<usize> {
    let is_known = |word: &str| {
        vocabularies.iter().chain([&others, &FILLER]).any(|known| is_in(word, known))
            || (role == Cost && currency::is_named(word))
    };
    if !words.all().all(is_known) {
        return None;
    }
    let rank = vocabularies.iter().position(|&known| words.has(known));
    rank.or((role == Cost && words.is_money()).then_some(vocabularies.len()))
}
