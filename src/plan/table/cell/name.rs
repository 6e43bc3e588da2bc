//! One name as it is written, and which others are the same.

use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{UnicodeNormalization, is_nfc, is_nfkc};

use crate::format::text::is_invisible;

/// What is left of a name without its letter case, stray marks and Unicode variations.
pub(crate) fn key(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return name.to_ascii_lowercase();
    } else if name.is_ascii() {
        return spaced(name).trim_end_matches('.').to_ascii_lowercase();
    }
    let plain = name.replace(is_invisible, "");
    let plain: String = if is_nfkc(&plain) { plain } else { plain.nfkc().collect() };
    // Through capitals and back, so that "ß" meets "ss".
    let lower = spaced(&plain).trim_end_matches('.').to_lowercase().to_uppercase().to_lowercase();
    if is_nfc(&lower) { lower } else { lower.nfc().collect() }
}

/// The words of `text`, with one space between them.
fn spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

/// The words of `name` in lower case, without accents, and with one space between them.
pub(crate) fn folded(name: &str) -> String {
    if name.is_ascii() {
        let words = name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
        return words.collect::<Vec<&str>>().join(" ").to_ascii_lowercase();
    }
    let mut letters = String::new();
    for character in key(name).nfd().filter(|&character| !is_combining_mark(character)) {
        // These letters have no accent that Unicode can take off.
        match character {
            'æ' => letters.push_str("ae"),
            'œ' => letters.push_str("oe"),
            'þ' => letters.push_str("th"),
            'ø' => letters.push('o'),
            'ł' => letters.push('l'),
            'đ' | 'ð' => letters.push('d'),
            'ħ' => letters.push('h'),
            _ => letters.push(if character.is_alphanumeric() { character } else { ' ' }),
        }
    }
    spaced(&letters)
}

/// How well a name matches one that was typed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Likeness {
    None,
    Start,
    Whole,
}

/// A name, ready to be compared loosely. Names that start with the same words sort together.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Name(String);

impl Name {
    pub(crate) fn new(name: &str) -> Self {
        Name(folded(name))
    }

    pub(crate) fn likeness(&self, typed: &Name) -> Likeness {
        match self.0.strip_prefix(&typed.0).filter(|_| !typed.0.is_empty()) {
            Some("") => Likeness::Whole,
            Some(rest) if rest.starts_with(' ') => Likeness::Start,
            _ => Likeness::None,
        }
    }
}
