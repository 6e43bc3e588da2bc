//! Collects the unknown words that a workbook's number formats show beside its amounts.
//!
//! Such a word may be a currency that the reader does not know, such as `TL`, or may be harmless,
//! such as `each`.

use crate::plan::table::Note;

/// The largest number of different words that are kept for one table.
const MAX_WORDS: usize = 10;

/// The unknown words beside the amounts of one table.
#[derive(Clone, Default)]
pub(crate) struct FormatWords {
    words: Vec<FormatWord>,
    has_amount_without_word: bool,
}

/// An unknown word, and the number of the first row that shows it.
#[derive(Clone)]
struct FormatWord {
    text: String,
    row: u64,
}

impl FormatWords {
    /// Records an amount in `row` whose format shows `word`.
    pub(super) fn add(&mut self, word: &str, row: u64) {
        let is_new = self.words.iter().all(|known| known.text != word);
        if is_new && self.words.len() < MAX_WORDS {
            self.words.push(FormatWord { text: word.into(), row });
        }
    }

    /// Records an amount that has no unknown word.
    #[inline(always)]
    pub(super) fn add_amount_without_word(&mut self) {
        self.has_amount_without_word = true;
    }

    /// Returns a note for each word.
    ///
    /// If the table `names_currency` although all its amounts show the same word, then a header or
    /// a column says what these very amounts are in, and no note is needed.
    pub(crate) fn notes(&self, names_currency: bool) -> Vec<Note> {
        let are_all_alike = self.words.len() == 1 && !self.has_amount_without_word;
        if names_currency && are_all_alike {
            return Vec::new();
        }
        let note =
            |word: &FormatWord| Note::WordInFormat { row: word.row, word: word.text.clone() };
        self.words.iter().map(note).collect()
    }
}
