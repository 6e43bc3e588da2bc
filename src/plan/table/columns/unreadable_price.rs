//! Refuses a table whose prices cannot be read, so that no other numbers are taken for them.
//!
//! | headers | cells | result |
//! |---|---|---|
//! | `ticket price,rating` | `from €35,4.8` | refused |
//! | `ticket price,rating` | `on request,4.8` | refused |
//! | `ticket price,hotel cost` | `35-50,80` | refused |
//! | `price note,Preis` | `no refunds,35` | read, as a note is not a price |
//! | `infant fare,adult fare` | `free,35` | read, as words give way to a readable price |
//! | `amount,upgrade price` | `35,from €20` | read, as a plain header beats a longer one |
//! | `shown price,price value` | `from €35,35` | read, as both columns have the same price |

use super::first_rows::is_mostly_filled;
use super::list_roles::COST;
use super::options::ColumnOptions;
use super::profile::{CellType, Profile};
use super::words::{MONEY, Vocabulary, Words};
use super::{fare, roles};
use crate::plan::table::cell::{Amount, currency, has_digit, is_missing_or_error, yes_or_no};
use crate::plan::table::role::TableKind;
use crate::plan::table::rows::Row;
use crate::plan::table::{Refusal, Role};

/// Checks that no column of `profiles` holds unreadable prices. `readable` has the columns that
/// would otherwise be read or offered as the price, and `body` has the rows of values.
///
/// # Errors
///
/// Fails with the first unreadable cell of the leftmost such column.
pub(super) fn check(
    profiles: &[Profile],
    readable: &[&Profile],
    body: &[&Row],
    options: &ColumnOptions<'_>,
) -> Result<(), Refusal> {
    let is_marked_as_price = |profile: &Profile| {
        profile.is_numeric && (profile.has_currency || names_price(profile, options.kind))
    };
    let marked: Vec<&Profile> =
        readable.iter().copied().filter(|profile| is_marked_as_price(profile)).collect();

    for profile in profiles.iter().filter(|profile| is_unreadable_price(profile, options)) {
        // A few words under a heading such as `Prices as of May` are a remark beside the table.
        if !is_mostly_filled(body, profile.index()) && !profile.mostly(is_nearly_amount) {
            continue;
        }
        let is_beaten = marked.iter().any(|other| gives_way(profile, other, body, options.kind));
        if !is_beaten && let Some(row) = first_unreadable_row(profile, body) {
            return Err(Refusal::UnreadablePrice {
                row: row.number,
                column: profile.column.clone(),
                text: row.cell(profile.index()).into(),
                role: if options.kind.is_list() { Role::Cost } else { Role::Fare },
            });
        }
    }
    Ok(())
}

/// Returns whether a column's header says that it is the price, although its cells are not amounts.
///
/// A header that only mentions a price, as `price note` and `fare economy` do, counts only if the
/// cells are nearly amounts.
fn is_unreadable_price(profile: &Profile, options: &ColumnOptions<'_>) -> bool {
    if profile.is_numeric || profile.kind == CellType::Empty || profile.is_given() {
        return false;
    }
    if !names_price(profile, options.kind) || holds_something_else(profile) {
        return false;
    }
    if !options.kind.is_list() && !fare::may_be_headed_as_fare(profile, options.has_round_trips) {
        return false;
    }
    is_headed_as_price(profile, options.kind) || profile.mostly(is_nearly_amount)
}

/// Returns whether the `unreadable` column is less likely to be the price than the `readable` one,
/// which is marked as a price too, or whether both have the same prices.
fn gives_way(unreadable: &Profile, readable: &Profile, body: &[&Row], kind: TableKind) -> bool {
    if !is_headed_as_price(unreadable, kind) || !unreadable.mostly(is_nearly_amount) {
        return true;
    }
    let has_plainer_header = readable.words.is_plain_money() && !unreadable.words.is_plain_money();
    has_plainer_header || has_same_numbers(unreadable, readable, body)
}

/// Returns whether a price is the subject of a column's header, apart from any remark in brackets.
fn is_headed_as_price(profile: &Profile, kind: TableKind) -> bool {
    let before_remark: &str = profile.column.header.split(['(', '[']).next().unwrap_or_default();
    Words::of(before_remark).has_subject(price_words(kind))
}

/// Returns the words for a price in this `kind` of table.
fn price_words(kind: TableKind) -> Vocabulary {
    if kind.is_list() { COST } else { MONEY }
}

/// Returns whether a column's header has a word for a price, or a currency.
fn names_price(profile: &Profile, kind: TableKind) -> bool {
    profile.words.is_money() || profile.words.has(price_words(kind))
}

/// Returns whether the cells show that a column is only about the price, as the dates under
/// `priced` and the `yes` under `lowest fare` do.
fn holds_something_else(profile: &Profile) -> bool {
    profile.has_dates()
        || profile.mostly(|cell| yes_or_no(cell).is_some())
        || matches!(roles::infer(profile), Role::Currency | Role::Link)
}

/// Returns whether `cell` seems to be meant as a price. It must have a number, and then either a
/// currency or at most one word, as `from €35`, `ab 35` and `35-50` have. The code `Y26`, the share
/// `50%` and the remark `includes 1 bag` do not count.
fn is_nearly_amount(cell: &str) -> bool {
    let words = cell.split(|character: char| !character.is_alphabetic());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    if currency::has_sign(cell) || words.iter().any(|word| currency::is_common_code(word)) {
        return has_digit(cell);
    }
    let is_number = |part: &str| has_digit(part) && !part.starts_with(char::is_alphabetic);
    cell.split(' ').any(is_number) && words.len() <= 1 && !cell.contains('%')
}

/// Returns whether the `text` column has the same digits as the `amounts` column in each row of
/// `body`, as `from €35` and `35.00` have.
fn has_same_numbers(text: &Profile, amounts: &Profile, body: &[&Row]) -> bool {
    body.iter().all(|row| {
        let cell: &str = row.cell(text.index());
        let amount: &str = row.cell(amounts.index());
        !has_digit(cell) || significant_digits(cell) == significant_digits(amount)
    })
}

/// Returns the digits of `cell`, without the zeros at their end.
fn significant_digits(cell: &str) -> String {
    let digits: String = cell.chars().filter(char::is_ascii_digit).collect();
    digits.trim_end_matches('0').into()
}

/// Returns the first row of `body` whose cell in a column is not an amount. A cell with a digit is
/// preferred, because words alone may only mean that the row has no price.
fn first_unreadable_row<'a>(profile: &Profile, body: &[&'a Row]) -> Option<&'a Row> {
    let column: usize = profile.index();
    let unreadable = body.iter().copied().filter(|row| {
        let cell: &str = row.cell(column);
        !is_missing_or_error(cell) && !Amount::looks_like_amount(cell)
    });
    unreadable.min_by_key(|row| !has_digit(row.cell(column)))
}
