//! Finds the places whose names differ only in punctuation or accents, as `St Arlo` and `St-Arlo`
//! do. They are different places to the reader, but were probably meant to be one.

use hashbrown::HashMap;

use super::lookup::Places;
use crate::Error;
use crate::memory::{self, Headroom};
use crate::plan::table::cell::folded;

/// An estimate of the memory that a group takes beyond its name.
const OVERHEAD_BYTES_PER_GROUP: usize = 96;

/// Returns each group of two or more places that look alike. The places of a group are in ascending
/// order, and so are the groups.
///
/// # Errors
///
/// Fails if memory runs out.
pub(crate) fn lookalikes(places: &Places) -> Result<Vec<Vec<u32>>, Error> {
    let mut groups: HashMap<String, Vec<u32>> = HashMap::new();
    let mut headroom = Headroom::default();
    for (place, name) in (0..).zip(places.names()) {
        // Two plain words never look alike, so a table of airport codes takes no memory here. If
        // another name looks like such a word, the word joins its group below.
        if is_plain_word(name) {
            continue;
        }
        headroom.spend(2 * name.len() + OVERHEAD_BYTES_PER_GROUP)?;
        groups.try_reserve(1).map_err(|_| memory::refused::<String>(2 * groups.len()))?;
        groups.entry(letters_and_digits(name)).or_default().push(place);
    }
    // Names that are nothing but punctuation have nothing in common.
    groups.remove("");

    for (letters, group) in &mut groups {
        if let Some(place) = places.find(letters)
            && !group.contains(&place)
        {
            group.push(place);
            group.sort_unstable();
        }
    }
    let mut alike: Vec<Vec<u32>> =
        memory::collect(groups.into_values().filter(|group| group.len() > 1))?;
    alike.sort_unstable();
    Ok(alike)
}

fn is_plain_word(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// Returns the [`folded`] name without its spaces, so that `O'Hare` and `OHare` are the same. A
/// space between two digits stays, because `1-11` and `11-1` are not alike.
fn letters_and_digits(name: &str) -> String {
    let mut joined = String::new();
    for word in folded(name).split(' ') {
        if joined.ends_with(char::is_numeric) && word.starts_with(char::is_numeric) {
            joined.push(' ');
        }
        joined.push_str(word);
    }
    joined
}
