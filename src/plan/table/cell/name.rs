//! One name as it is written, and which others are the same.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::text::is_invisible;

/// What is left of a name without its letter case, stray marks and Unicode variations.
pub(crate) fn key(name: &str) -> String {
    if name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
        return name.to_ascii_lowercase();
    }
    let plain: String = name.chars().filter(|&c| !is_invisible(c)).nfkc().collect();
    let spaced = plain.split_whitespace().collect::<Vec<&str>>().join(" ");
    // Through capitals and back, so that "ß" meets "ss".
    spaced.trim_end_matches('.').to_lowercase().to_uppercase().to_lowercase().nfc().collect()
}

/// The words of `name` in lower case, without accents, and with one space between them.
pub(crate) fn folded(name: &str) -> String {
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
    letters.split_whitespace().collect::<Vec<&str>>().join(" ")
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
