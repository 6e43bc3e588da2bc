//! Says what the values of `--where` and the names of `--avoid` were taken for, where that may be a
//! surprise.

use crate::format::text::quoted_whole;
use crate::plan::request::collector::FileNotices;
use crate::plan::request::notice::{Level, Topic};
use crate::plan::table::Note;

/// Adds a notice for each of `notes` that is about how a value or a name was matched.
pub(super) fn add_matches(notes: &[Note], notices: &mut FileNotices<'_, '_>) {
    for note in notes {
        let Some(text) = match_text(note) else { continue };
        let has_no_effect = matches!(note, Note::NearFilter { matches_others: false, .. });
        let level = if has_no_effect { Level::Warning } else { Level::Note };
        notices.add(level, Topic::Reading(vec![note.clone()]), text);
    }
}

fn match_text(note: &Note) -> Option<String> {
    let text = match note {
        Note::LooseFilter { value, cell } => {
            format!("--where {} is taken for {}", quoted_whole(value), quoted_whole(cell))
        }
        Note::NearFilter { value, cells, matches_others } => format!(
            "--where {} {}is not taken for {}; to match such a cell, give it in full, as \
             it is spelled",
            quoted_whole(value),
            if *matches_others { "" } else { "matches no row, and " },
            list_alternatives(cells)
        ),
        Note::NotAvoided { name, stops } => format!(
            "--avoid {} is not taken for a stop at {}; to avoid such a stop, give its whole name",
            quoted_whole(name),
            list_alternatives(stops)
        ),
        _ => return None,
    };
    Some(text)
}

fn list_alternatives(texts: &[String]) -> String {
    let quoted_texts: Vec<String> = texts.iter().map(|text| quoted_whole(text)).collect();
    quoted_texts.join(" or ")
}
