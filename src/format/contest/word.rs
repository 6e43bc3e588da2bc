//! Finds where a word of the input ends, and converts a word to a number.

/// The longest word that is read. No number needs this many bytes, so the limit only serves to
/// refuse an endless word.
pub(super) const MAX_WORD_BYTES: usize = 256;

/// Returns the value of `word`, or `None` unless it is all digits and fits in a `u32`.
pub(super) fn parse_number(word: &[u8]) -> Option<u32> {
    let mut value: u32 = 0;
    for &byte in word {
        let digit = char::from(byte).to_digit(10)?;
        value = value.checked_mul(10)?.checked_add(digit)?;
    }
    Some(value)
}

/// Returns the length of `bytes` without its last character, if that character is white space.
pub(super) fn length_before_space(bytes: &[u8]) -> Option<usize> {
    match bytes {
        [word @ .., b' ' | b'\t'..=b'\r'] => Some(word.len()),
        // UTF-8 writes a no-break space as these two bytes.
        [word @ .., 0xc2, 0xa0] => Some(word.len()),
        // Windows-1252 writes a no-break space as this one byte.
        [word @ .., 0xa0] if word.is_ascii() => Some(word.len()),
        // A UTF-8 continuation byte may complete any other white space character.
        [.., 0x80..=0xbf] => {
            let character = last_character(bytes)?;
            if character.is_whitespace() { Some(bytes.len() - character.len_utf8()) } else { None }
        }
        _ => None,
    }
}

/// Returns the last character of `bytes`, or `None` if they do not end in valid UTF-8.
fn last_character(bytes: &[u8]) -> Option<char> {
    let last_chunk = bytes.utf8_chunks().last()?;
    if !last_chunk.invalid().is_empty() {
        return None;
    }
    last_chunk.valid().chars().next_back()
}
