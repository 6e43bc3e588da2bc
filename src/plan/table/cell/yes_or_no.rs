//! Parses a cell that says yes or no.

const YES_WORDS: &str = "yes y true t 1 1.0 x ✓ ✔";
const NO_WORDS: &str = "no n false f 0 0.0";

/// Parses a cell such as `Yes`, `x`, `FALSE` or `0`, in any letter case. Returns `None` for
/// anything else, including an empty cell.
pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    if is_one_of(cell, YES_WORDS) {
        Some(true)
    } else if is_one_of(cell, NO_WORDS) {
        Some(false)
    } else {
        None
    }
}

fn is_one_of(cell: &str, words: &str) -> bool {
    words.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(cell))
}
