//! Measures how unlike two names are, so that a message can suggest the nearest one.

/// The number of characters of each name that are compared. The limit keeps very long names from
/// making the comparison slow.
const MAX_COMPARED_CHARACTERS: usize = 64;

/// A misspelt name is allowed one typing error per this many characters.
const CHARACTERS_PER_TYPO: usize = 3;

/// The limit on typing errors in a misspelt name, however long it is.
const MAX_TYPOS: usize = 2;

/// How far a name is from one that is wanted. The nearer name compares as less.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Distance {
    /// The number of edits, but at most 1 if one name contains the other. `Portland` is many edits
    /// from `Portland, OR`, but that place is surely the one that was meant.
    adjusted_edits: usize,
    /// The number of characters to insert, delete, replace or swap.
    edits: usize,
}

impl Distance {
    /// Returns the distance from `name` to `wanted`. Both must be normalised in the same way.
    pub(crate) fn between(name: &str, wanted: &str) -> Self {
        let wanted: &str = compared_part(wanted);
        let edits: usize = strsim::osa_distance(compared_part(name), wanted);
        // Only whole words count in `wanted`, or a short code would be near to most long names.
        let is_contained = name.contains(wanted) || has_words(wanted, name);
        let adjusted_edits = if is_contained { edits.min(1) } else { edits };
        Distance { adjusted_edits, edits }
    }
}

/// Returns the number of typing errors with which `typed` may still be a misspelling of a name.
pub(crate) fn max_typos(typed: &str) -> usize {
    (typed.chars().count() / CHARACTERS_PER_TYPO).min(MAX_TYPOS)
}

/// Returns whether `typed` is `name` with a typing error or two, or with a part added or left out.
/// Both must be normalised in the same way.
pub(crate) fn may_be_misspelling(typed: &str, name: &str) -> bool {
    !name.is_empty() && Distance::between(name, typed).adjusted_edits <= max_typos(typed)
}

/// Returns whether `words` are whole words of `text`, as `york` is of `new york`.
fn has_words(text: &str, words: &str) -> bool {
    text.match_indices(words).any(|(start, _)| {
        let before: &str = &text[..start];
        let after: &str = &text[start + words.len()..];
        !before.ends_with(char::is_alphanumeric) && !after.starts_with(char::is_alphanumeric)
    })
}

/// Returns the first [`MAX_COMPARED_CHARACTERS`] characters of `text`.
fn compared_part(text: &str) -> &str {
    match text.char_indices().nth(MAX_COMPARED_CHARACTERS) {
        Some((end, _)) => &text[..end],
        None => text,
    }
}
