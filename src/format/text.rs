//! Text encodings, and putting users' text safely into messages.

use std::fmt::Display;
use std::io::{self, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// Strips a byte-order mark and turns UTF-16 into UTF-8. Any other bytes pass through unchanged.
pub(crate) fn unmarked<'a>(mut input: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut head: Vec<u8> = Vec::new();
    input.by_ref().take(4).read_to_end(&mut head)?;
    let (encoding, mark) = Encoding::for_bom(&head).unwrap_or_else(|| (by_zero_bytes(&head), 0));
    let rest = io::Cursor::new(head.split_off(mark)).chain(input);
    if encoding == UTF_8 {
        return Ok(Box::new(rest));
    }
    Ok(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(rest)))
}

/// UTF-16 without a mark shows by the zero byte in each Latin character.
fn by_zero_bytes(head: &[u8]) -> &'static Encoding {
    match head {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// Whether a terminal would only show `character`: it is no control, and does not reorder text.
pub fn is_printable(character: char) -> bool {
    !character.is_control()
        && !matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// `text` with whatever is not [printable](is_printable) written as an escape.
///
/// ```
/// assert_eq!(kticket::format::printable("Zürich\x1b[2J"), r"Zürich\u{1b}[2J");
/// ```
pub fn printable(text: &str) -> String {
    escaped(text, is_printable)
}

fn escaped(text: &str, is_kept: impl Fn(char) -> bool) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if is_kept(character) {
            shown.push(character);
        } else {
            shown.extend(character.escape_default());
        }
    }
    shown
}

/// Whether `character` takes no room, so that a reader cannot see that it is there.
pub(crate) fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}')
}

/// The start of `text` in quotes, with nothing hidden, for an error message.
pub(crate) fn quoted(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    let end = text.char_indices().nth(MOST_CHARACTERS).map_or(text.len(), |(end, _)| end);
    let shown = escaped(&text[..end], |c| is_printable(c) && !is_invisible(c));
    format!("\"{shown}{}\"", if end < text.len() { "..." } else { "" })
}

/// All of `text` in quotes, safe to show.
pub(crate) fn quoted_whole(text: &str) -> String {
    format!("\"{}\"", printable(text))
}

/// `count` and `noun`, with an s if it needs one.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `noun`, with an s if it needs one, and then up to 30 of `all`.
pub(crate) fn named(noun: &str, all: &[impl Display]) -> String {
    format!("{noun}{} {}", if all.len() > 1 { "s" } else { "" }, at_most(30, all))
}

/// The first `most` of `all` with commas between them, and a count of the rest.
pub(crate) fn at_most(most: usize, all: &[impl Display]) -> String {
    let first: Vec<String> = all.iter().take(most).map(|it| it.to_string()).collect();
    match all.len() - first.len() {
        0 => first.join(", "),
        more => format!("{} and {more} more", first.join(", ")),
    }
}
