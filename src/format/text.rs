//! Formats users' text, counts and lists for messages that are safe to show in a terminal.

use std::fmt::Display;

/// The number of characters after which [`quoted`] cuts a text short.
const MAX_QUOTED_CHARACTERS: usize = 40;

/// The number of items after which [`noun_with_list`] cuts a list short.
const MAX_NAMED_ITEMS: usize = 30;

/// Returns whether `character` is safe to write to a terminal.
///
/// Control characters are not, and nor are the Unicode characters that break a line or change the
/// direction of text.
pub fn is_printable(character: char) -> bool {
    let rearranges_text = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    !character.is_control() && !rearranges_text
}

/// Returns `text` with an escape in place of each character that is not
/// [printable](is_printable).
///
/// ```
/// assert_eq!(kticket::format::printable("Zürich\x1b[2J"), r"Zürich\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> String {
    escape_unless(text, is_printable)
}

/// Returns `text` with an escape in place of each character for which `is_kept` is false.
fn escape_unless(text: &str, is_kept: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_kept(character) {
            escaped.push(character);
        } else {
            escaped.extend(character.escape_default());
        }
    }
    escaped
}

/// Returns whether `character` has no width, so that a reader cannot see that it is there.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// Returns the start of `text` in quotes, for an error message.
///
/// A long text is cut short with `...`. Unprintable and invisible characters are escaped.
pub(crate) fn quoted(text: &str) -> String {
    let (start, ellipsis) = match text.char_indices().nth(MAX_QUOTED_CHARACTERS) {
        Some((offset, _)) => (&text[..offset], "..."),
        None => (text, ""),
    };
    let is_visible = |character: char| is_printable(character) && !is_invisible(character);
    let escaped = escape_unless(start, is_visible);
    format!("\"{escaped}{ellipsis}\"")
}

/// Returns all of `text` in quotes, with its unprintable characters escaped.
pub(crate) fn quoted_whole(text: &str) -> String {
    format!("\"{}\"", printable(text))
}

/// Returns `count` followed by `noun`, as in "1 row" or "3 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let plural = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{plural}")
}

/// Returns `noun` followed by a list of `items`, as in "row 2" or "rows 2, 5".
pub(crate) fn noun_with_list(noun: &str, items: &[impl Display]) -> String {
    let plural = if items.len() > 1 { "s" } else { "" };
    let list = list_at_most(MAX_NAMED_ITEMS, items);
    format!("{noun}{plural} {list}")
}

/// Lists the first `max_items` of `items` and counts the rest, as in "2, 5 and 7 more".
pub(crate) fn list_at_most(max_items: usize, items: &[impl Display]) -> String {
    let shown: Vec<String> = items.iter().take(max_items).map(ToString::to_string).collect();
    let list = shown.join(", ");
    let omitted = items.len() - shown.len();
    if omitted == 0 {
        return list;
    }
    format!("{list} and {omitted} more")
}
