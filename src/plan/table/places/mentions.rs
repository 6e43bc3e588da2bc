//! Finds the whole name of each stop that mentions an avoided name, in a cell of stops.
//!
//! Such a cell is free text, such as `Arlo-Wyke-Cresk`, `1 stop in Wyke` or `New Wyke, Pell`. The
//! word `Wyke` is a whole name in the first two, but only a part of one in the third. The name
//! around the words is:
//!
//! 1. the longest name of one of the table's places that includes them and more, if there is one
//! 2. otherwise the words, with any neighbours that [continue](Cell::continues) them

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::lookup::Places;
use crate::format::text::is_invisible;
use crate::plan::table::cell::folded;

/// The most words that a place's name is taken to have on either side of the words that are sought.
const MAX_FURTHER_WORDS: usize = 4;

/// The longest cell that is split into names. If a longer cell has the words that are sought, they
/// count as a whole name.
const MAX_CELL_BYTES: usize = 1000;

/// The words that stand beside the names in a cell of stops, and are no part of them.
const LINKING_WORDS: &str = "airport and at change connecting connection from in international \
    intl layover or overnight station stop stopover stops terminal then to transfer transit via";

/// The characters that separate the places in a list of stops.
pub(crate) const STOP_SEPARATORS: [char; 8] = [',', ';', '/', '|', '+', '&', '>', '→'];

/// The number of letters in an airport's code.
const CODE_LENGTH: usize = 3;

/// Returns each name in `text` that has all the words of `name`, in a row. Accents, punctuation
/// and letter case are ignored.
pub(crate) fn names_around<'a>(name: &'a str, text: &'a str, places: &Places) -> Vec<&'a str> {
    if text.len() > MAX_CELL_BYTES {
        let has_name = padded_words(text).contains(&padded_words(name));
        return if has_name { vec![name] } else { Vec::new() };
    }
    let sought: Vec<Word<'_>> = words_of(name);
    let cell = Cell { text, words: words_of(text), places };
    let mut names: Vec<&str> = Vec::new();
    if sought.is_empty() {
        return names;
    }
    for (first, words) in cell.words.windows(sought.len()).enumerate() {
        let mut pairs = words.iter().zip(&sought);
        if pairs.all(|(word, sought_word)| word.folded == sought_word.folded) {
            let found: Range<usize> = first..first + words.len();
            let whole: Range<usize> =
                cell.longer_place_around(&found).unwrap_or_else(|| cell.with_neighbours(found));
            names.push(cell.text_of(whole));
        }
    }
    names
}

/// Returns the [folded] words of `text`, with a space before and after each. The spaces make a
/// search match only whole words, so that `Rome` is not found in `Romeoville`.
pub(crate) fn padded_words(text: &str) -> String {
    format!(" {} ", folded(text))
}

/// A cell that is split into words.
struct Cell<'text, 'places> {
    text: &'text str,
    words: Vec<Word<'text>>,
    places: &'places Places,
}

struct Word<'a> {
    text: &'a str,
    folded: String,
    /// The offset of the word's first byte in its cell.
    start: usize,
}

/// The way in which a word uses capital letters.
#[derive(PartialEq, Eq)]
enum LetterCase {
    /// The word does not start with a capital, as `via` does not.
    Lower,
    /// The word starts with a capital and has a small letter, as `Wyke` does.
    Title,
    /// The word has only capitals, as `WYK` does.
    Upper,
}

impl<'text> Cell<'text, '_> {
    /// Returns the text from the first of `words` to the last, with a bracket that closes them.
    fn text_of(&self, words: Range<usize>) -> &'text str {
        let start: usize = self.words[words.start].start;
        let end: usize = self.words[words.end - 1].end();
        let text: &str = &self.text[start..end];
        if text.contains('(') && self.text[end..].starts_with(')') {
            return &self.text[start..=end];
        }
        text
    }

    /// Returns whether `words` are the whole name of one of the table's places.
    fn is_place(&self, words: Range<usize>) -> bool {
        let text: &str = self.text_of(words);
        if self.places.find(text).is_some() {
            return true;
        }
        // A loose match would take the two stops in `Wyke; Beach` for `Wyke Beach`.
        !text.contains(STOP_SEPARATORS) && self.places.has_loose_match(text)
    }

    /// Returns the longest run of words that names a place, and has more than the `found` words.
    fn longer_place_around(&self, found: &Range<usize>) -> Option<Range<usize>> {
        let min_start: usize = found.start.saturating_sub(MAX_FURTHER_WORDS);
        let max_end: usize = self.words.len().min(found.end + MAX_FURTHER_WORDS);
        let mut longest: Option<Range<usize>> = None;
        for start in min_start..=found.start {
            for end in found.end..=max_end {
                let length_to_beat: usize = longest.as_ref().unwrap_or(found).len();
                if end - start > length_to_beat && self.is_place(start..end) {
                    longest = Some(start..end);
                }
            }
        }
        longest
    }

    /// Returns `words`, with the words on either side that continue them.
    fn with_neighbours(&self, mut words: Range<usize>) -> Range<usize> {
        while words.start > 0 && self.continues(words.start, words.start - 1) {
            words.start -= 1;
        }
        while words.end < self.words.len() && self.continues(words.end - 1, words.end) {
            words.end += 1;
        }
        words
    }

    /// Returns whether the word at `neighbour` belongs to the same name as the one beside it, at
    /// `index`. It does if only a space is between them, both use capitals alike, and nothing shows
    /// the neighbour to be a code, a number, a linking word or a place of its own.
    fn continues(&self, index: usize, neighbour: usize) -> bool {
        let word: &Word<'_> = &self.words[index];
        let other: &Word<'_> = &self.words[neighbour];
        let gap: &str = if index < neighbour {
            &self.text[word.end()..other.start]
        } else {
            &self.text[other.end()..word.start]
        };
        // A full stop may end an abbreviation, as in `St. Wyke`.
        let is_only_space = gap.trim_start_matches('.').trim().is_empty();
        let are_both_codes = word.is_like_code() && other.is_like_code();
        is_only_space
            && !are_both_codes
            && other.letter_case() == word.letter_case()
            && !other.text.contains(char::is_numeric)
            && !LINKING_WORDS.split(' ').any(|linking_word| linking_word == other.folded)
            && !self.is_place(neighbour..neighbour + 1)
    }
}

impl Word<'_> {
    /// Returns the offset of the first byte after the word.
    fn end(&self) -> usize {
        self.start + self.text.len()
    }

    fn letter_case(&self) -> LetterCase {
        if !self.text.starts_with(char::is_uppercase) {
            LetterCase::Lower
        } else if self.text.contains(char::is_lowercase) {
            LetterCase::Title
        } else {
            LetterCase::Upper
        }
    }

    fn is_like_code(&self) -> bool {
        self.text.len() == CODE_LENGTH && self.letter_case() != LetterCase::Title
    }
}

/// Returns the words of `text`, in order.
fn words_of(text: &str) -> Vec<Word<'_>> {
    let mut words: Vec<Word<'_>> = Vec::new();
    let mut start: usize = 0;
    for piece in text.split_inclusive(is_between_words) {
        let word: &str = piece.trim_end_matches(is_between_words);
        let folded: String = folded(word);
        if !folded.is_empty() {
            words.push(Word { text: word, folded, start });
        }
        start += piece.len();
    }
    words
}

fn is_between_words(character: char) -> bool {
    !character.is_alphanumeric() && !is_combining_mark(character) && !is_invisible(character)
}
