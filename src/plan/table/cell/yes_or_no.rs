//! A cell that says yes or no.

/// `None` for anything else, an empty cell included.
pub(crate) fn yes_or_no(cell: &str) -> Option<bool> {
    let is_in =
        |words: &str| words.split_ascii_whitespace().any(|word| word.eq_ignore_ascii_case(cell));
    let is_yes = is_in("yes y true t 1 1.0 x ✓ ✔");
    (is_yes || is_in("no n false f 0 0.0")).then_some(is_yes)
}
