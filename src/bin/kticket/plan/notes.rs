//! Tells what the reader chose, and what it doubts.

use kticket::format::fares::{Column, FareTable, Note, Skipped};

use super::report::name;
use crate::output::{counted, quoted, tell};

/// How many of the names that stand for two places are listed.
const MOST_NAMED: usize = 30;

/// `homes` are the names that the user typed.
pub fn tell_all(table: &FareTable, homes: &[&str]) {
    let choices: Vec<String> = table.notes().iter().filter_map(choice).collect();
    if !choices.is_empty() {
        tell(format_args!("note: reading {}", choices.join("; ")));
    }
    if let Skipped { empty, zero, first_row: Some(row), .. } = table.skipped() {
        let is_matrix = table.notes().iter().any(|note| matches!(note, Note::Matrix(_)));
        let rows = counted(empty + zero, if is_matrix { "cell" } else { "row" });
        let advice = if zero > 0 { "; --zero-is-free keeps the zeros" } else { "" };
        tell(format_args!(
            "warning: skipped {rows} with no fare ({empty} empty, {zero} zero), \
             starting at row {row}{advice}"
        ));
    }
    for doubt in table.notes().iter().filter_map(doubt).chain(two_places(table, homes)) {
        tell(format_args!("warning: {doubt}"));
    }
}

fn choice(note: &Note) -> Option<String> {
    let joined = |columns: &[Column]| {
        columns.iter().map(Column::to_string).collect::<Vec<String>>().join(" and ")
    };
    Some(match note {
        Note::Sheet(name) => format!("sheet {}", quoted(name)),
        Note::Columns([from, to, fare]) => {
            format!("column {from} as the origin, {to} as the destination and {fare} as the fare")
        }
        Note::Matrix(row) => {
            format!("a matrix, with a row for each origin and the destinations in row {row}")
        }
        Note::When([departs, arrives]) if arrives.is_empty() => {
            format!("column {} as the departure", joined(departs))
        }
        Note::When([departs, arrives]) => {
            format!(
                "column {} as the departure and {} as the arrival",
                joined(departs),
                joined(arrives)
            )
        }
        _ => return None,
    })
}

fn doubt(note: &Note) -> Option<String> {
    Some(match note {
        Note::Rounded { row, text } => {
            format!(
                "fares are rounded to cents, as some have too many decimals, such as {} in row {row}",
                quoted(text)
            )
        }
        Note::FareIsId(column) => {
            format!("column {column} looks like an id, not a price, but is taken for the fare")
        }
        Note::FareIsRoundTrip(column) => format!(
            "column {column} says that it is for a round trip, but each fare is taken for one way, \
             so costs may be twice what they should"
        ),
        Note::DatesIgnored(column) => format!(
            "the dates in column {column} are ignored, so flights on any days may be combined; \
             --arrive DATE obeys them"
        ),
        _ => return None,
    })
}

/// One warning for all the names that stand for two places, the travellers' own first.
fn two_places(table: &FareTable, homes: &[&str]) -> Option<String> {
    let twice = table.notes().iter().filter_map(|note| match note {
        Note::TwoPlaces { place, regions } => Some((*place, regions)),
        _ => None,
    });
    let mut twice: Vec<(u32, &[String; 2])> = twice.collect();
    twice.first()?;
    let homes: Vec<u32> = homes.iter().flat_map(|home| table.places().search(home)).collect();
    twice.sort_by_key(|(place, _)| (!homes.contains(place), *place));
    let named = twice.iter().take(MOST_NAMED).map(|(place, [one, other])| {
        format!("{} ({} and {})", name(table, *place), quoted(one), quoted(other))
    });
    let more = if twice.len() > MOST_NAMED {
        format!(" and {} more", twice.len() - MOST_NAMED)
    } else {
        String::new()
    };
    Some(format!(
        "one name is taken for one place, but the table shows two for {}{more}; \
         --columns can choose codes instead, if it has them",
        named.collect::<Vec<String>>().join(", ")
    ))
}
