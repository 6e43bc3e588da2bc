//! Recognises the cells that hold no value: placeholders such as `n/a`, and spreadsheets' errors.

/// The words that people and programs write in place of a value, separated by `|`.
const PLACEHOLDERS: &str = "#n/a|<na>|\\n|missing|n.a.|n/a|n/d|na|nan|nil|no fare|none|\
    not available|null|(null)|sold out|tba|tbd|unavailable|undefined|unknown";

/// The characters that people write, alone or repeated, in place of a value.
const PLACEHOLDER_MARKS: &str = "-–—−?.";

/// The names of errors that have none of the punctuation of `#REF!`, `#NAME?` or `#N/A`.
const UNPUNCTUATED_ERRORS: [&str; 4] = ["NV", "NB", "YOK", "GETTING_DATA"];

/// The largest number of characters after the `#` of an error.
const MAX_ERROR_LENGTH: usize = 20;

/// Returns whether `cell` is empty or says that there is no value, as `N/A`, `sold out` and `--`
/// do.
pub(crate) fn is_missing(cell: &str) -> bool {
    let mut placeholders = PLACEHOLDERS.as_bytes().split(|&byte| byte == b'|');
    if placeholders.any(|word| word.eq_ignore_ascii_case(cell.as_bytes())) {
        return true;
    }
    cell.chars().all(|character| PLACEHOLDER_MARKS.contains(character))
}

/// Returns whether `cell` is a spreadsheet's error in any language, such as `#N/A`, `#WERT!` or
/// `Err:502`.
#[inline]
pub(crate) fn is_error(cell: &str) -> bool {
    if let Some(name) = cell.strip_prefix('#') {
        return is_error_name(name);
    }
    cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// Returns whether `name` looks like the text after the `#` of an error, such as `DIV/0!` or
/// `¡VALOR!`: one or two short words in capitals, with an error's punctuation.
#[inline]
fn is_error_name(name: &str) -> bool {
    let has_punctuation = name.ends_with(['!', '?']) || name.contains('/');
    if !has_punctuation && !UNPUNCTUATED_ERRORS.contains(&name) {
        return false;
    }
    name.starts_with(|first: char| first.is_alphabetic() || "¡¿".contains(first))
        && !name.contains(char::is_lowercase)
        && name.chars().count() <= MAX_ERROR_LENGTH
        && name.matches(' ').count() <= 1
}

/// Returns whether `cell` is [missing](is_missing) or is [an error](is_error), as `n/a` and `#REF!`
/// are. Such a cell is not an amount.
pub(crate) fn is_missing_or_error(cell: &str) -> bool {
    is_missing(cell) || is_error(cell)
}

/// Returns whether `cell` has a digit of any script, as `$12` does, and so may be a fare.
///
/// A cell without a digit, such as `Sold out`, is not a fare. The digit in an error such as
/// `#DIV/0!` does not count.
pub(crate) fn has_digit(cell: &str) -> bool {
    cell.contains(char::is_numeric) && !is_error(cell)
}
