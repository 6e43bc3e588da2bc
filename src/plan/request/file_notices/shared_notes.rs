//! Words the reader's notes that are reported alike for a file of fares and for a list.

use crate::format::text::{counted, list_at_most, quoted_whole};
use crate::plan::table::{Note, Tally};

/// The greatest number of repeated rows to list in a warning.
const MAX_REPEATS_SHOWN: usize = 10;

/// Returns the warning for a `note` about rows that are repeated, are hidden or hold a
/// spreadsheet's error. Returns `None` for any other note.
pub(super) fn row_warning_text(note: &Note) -> Option<String> {
    let text = match note {
        Note::RepeatedRows(pairs) => {
            let repeats: Vec<String> =
                pairs.iter().map(|[row, first]| format!("row {row} repeats row {first}")).collect();
            let listed = list_at_most(MAX_REPEATS_SHOWN, &repeats);
            format!("rows that are the same in every cell all count: {listed}")
        }
        Note::ErrorRows(rows) => {
            let count = counted(rows.count, "row");
            format!("skipped {count} with an error such as #N/A for a place: {rows}")
        }
        Note::HiddenRows(rows) => {
            let count = counted(rows.count, "hidden or filtered row");
            format!("counting {count}: {rows}; delete what should not count, or use --where")
        }
        _ => return None,
    };
    Some(text)
}

/// Returns the text for a `note` that is reported on a line of its own, but is not a warning.
/// Returns `None` for any other note.
pub(super) fn note_text(note: &Note) -> Option<String> {
    let text = match note {
        Note::NoYear(day) => {
            format!("a date without a year takes the one that is nearest to {day}")
        }
        Note::Avoided(place, Tally { count, first_row }) => format!(
            "left out {} by way of {}, starting at row {first_row}",
            counted(*count, "row"),
            quoted_whole(place)
        ),
        Note::Windows1252 => {
            "the text is not UTF-8, so it is taken for Windows-1252; --encoding names another"
                .into()
        }
        Note::NoPeople(rows) => format!("left out {rows} for a head count of 0"),
        Note::Utc => "all times are in UTC, so the days, --by and --until are too".into(),
        _ => return None,
    };
    Some(text)
}
