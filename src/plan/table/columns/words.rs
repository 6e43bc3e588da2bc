//! What the words of a header say about its column.

use crate::plan::table::cell::{currency, folded};
use crate::plan::table::pairs::End;

/// Words with spaces between them. One that ends in `*` stands for all that start so.
pub(super) type Vocabulary = &'static str;

const LEAVING: Vocabulary = "from orig* source src dep dept depart* start* leav* frm std";
const LANDING: Vocabulary = "to dest* dst arr arriv* end ending target land* sta eta";
const MONEY: Vocabulary = "fare* price* cost* amount tariff* airfare*";
const ID: Vocabulary = "id ids no nr num number code index idx key unnamed row";
/// Numbers that are not what a flight costs, whatever else their header says.
const NOT_FARE: Vocabulary = "bag* basis centre center class count date day days diff* \
    discount distance duration fee fees flag hour* km lat* lon lng longitude mile* minutes mins \
    month nsmiles passengers pax pct percent* population quarter rank seats share stops time \
    type week year zone";
/// These rule out a column only if its header does not name money too, as "Price incl. tax" does.
const RARELY_FARE: Vocabulary = "flight flights tax* capacity elevation weight";
const TIME: Vocabulary = "date* time* day hour when";
/// Dates and times that are not those of the flight.
const NOT_TRAVEL: Vocabulary = "asof book* bought captur* check* collect* contract* crawl* \
    creat* download* duration effective elapsed expir* extract* fetch* found import* inbound \
    insert* issu* layover length load* modif* observ* pric* publish* purchas* quer* quot* \
    record* report* request* retriev* return* sale scrap* search* seen snapshot sold taken \
    timestamp until updat* valid*";
const TRAVEL: Vocabulary = "flight fl travel journey trip outbound";
const REGION: Vocabulary = "state country province";
const CARRIER: Vocabulary = "carrier airline* operator company airways";

/// Words that are left out of account when a header is to have only certain others.
pub(super) const FILLER: Vocabulary = "a at count flight flights has in is n nb no nr num number \
    of on outbound per the total";

/// A header, cut at punctuation, capitals and digits, and in lower case.
#[derive(Clone, Default)]
pub(crate) struct Words {
    words: Vec<String>,
    has_currency_sign: bool,
}

impl Words {
    pub(crate) fn of(header: &str) -> Self {
        const MOST_CHARACTERS: usize = 200;
        let (mut spaced, mut before) = (String::new(), ' ');
        let mut characters = header.chars().take(MOST_CHARACTERS).peekable();
        while let Some(character) = characters.next() {
            let starts_word = character.is_uppercase()
                && (before.is_lowercase() || characters.peek().is_some_and(|c| c.is_lowercase()));
            if starts_word || character.is_numeric() != before.is_numeric() {
                spaced.push(' ');
            }
            spaced.push(character);
            before = character;
        }
        let words =
            folded(&spaced).split(' ').filter(|w| !w.is_empty()).map(String::from).collect();
        Words { words, has_currency_sign: currency::has_sign(header) }
    }

    pub(super) fn has(&self, vocabulary: Vocabulary) -> bool {
        self.words.iter().any(|word| is_in(word, vocabulary))
    }

    /// Whether each of its words is in one of `vocabularies`.
    pub(super) fn is_only(&self, vocabularies: &[Vocabulary]) -> bool {
        self.words.iter().all(|word| vocabularies.iter().any(|known| is_in(word, known)))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(String::as_str)
    }

    /// Whether it says in full that its numbers are no fares, as "class" does and "first class"
    /// does not.
    pub(super) fn is_wholly_no_fare(&self) -> bool {
        let more = "of per total travel ticket cabin allowed flight";
        self.is_no_fare()
            && self.has(NOT_FARE)
            && self.is_only(&[NOT_FARE, RARELY_FARE, LEAVING, LANDING, ID, more])
    }

    /// Whether it says only that it has a date or time at which a flight leaves or lands.
    pub(super) fn is_of_schedule(&self) -> bool {
        let of_flight = "dep dept depart* arr arriv* std sta leav* land*";
        (self.has(of_flight) || self.has("date* time day when"))
            && self.is_only(&[of_flight, TIME, TRAVEL, "at of on local utc sched* crs"])
    }

    /// Whether it only names a place, or says where that is.
    pub(super) fn is_of_place(&self) -> bool {
        let place =
            "airport* city town station place location iata icao terminal lat* lon lng longitude";
        (self.has(place) || (self.flight_end().is_some() && self.has("name* code abbrev*")))
            && self.is_only(&[place, LEAVING, LANDING, REGION, ID, "name* abbrev* full market 1 2"])
    }

    /// Returns the [end of a flight](Self::flight_end) as a number: 0 for leaving, 1 for landing.
    pub(crate) fn end(&self) -> Option<usize> {
        self.flight_end().map(|end| end as usize)
    }

    /// Returns the end of a flight that the header speaks of, if it speaks of only one.
    pub(crate) fn flight_end(&self) -> Option<End> {
        match (self.has(LEAVING), self.has(LANDING), self.words.last().map(String::as_str)) {
            (true, false, _) | (false, false, Some("1")) => Some(End::From),
            (false, true, _) | (false, false, Some("2")) => Some(End::To),
            _ => None,
        }
    }

    /// What is left without the words for an end: the same for "origin city" and "dest city".
    pub(super) fn stem(&self) -> Vec<&str> {
        let is_end = |word: &&str| {
            is_in(word, LEAVING) || is_in(word, LANDING) || matches!(*word, "1" | "2")
        };
        self.words.iter().map(String::as_str).filter(|word| !is_end(word)).collect()
    }

    pub(super) fn is_money(&self) -> bool {
        self.has(MONEY)
            || self.has_currency_sign
            || self.words.iter().any(|w| currency::is_common_code(w))
    }

    /// Whether it is only a word for money, perhaps with a currency.
    pub(super) fn is_plain_money(&self) -> bool {
        let mut telling =
            self.words.iter().filter(|word| !currency::is_common_code(word) && *word != "in");
        telling.next().is_some_and(|word| is_in(word, MONEY)) && telling.next().is_none()
    }

    pub(super) fn is_id(&self) -> bool {
        // "No" is a number only at the end or before "of": not in "price, no bags".
        let is_id = |(index, word): (usize, &String)| {
            is_in(word, ID)
                && (word != "no" || self.words.get(index + 1).is_none_or(|next| next == "of"))
        };
        self.words.iter().enumerate().any(is_id) || self.words.iter().any(|word| word == "fareid")
    }

    /// Whether it has the word `first` and then `second`, apart or joined. "Ground trip" does not
    /// have "round" and "trip".
    fn has_pair(&self, first: &str, second: &str) -> bool {
        self.words.windows(2).any(|pair| pair[0] == first && pair[1].starts_with(second))
            || self
                .words
                .iter()
                .any(|word| word.split(first).skip(1).any(|it| it.starts_with(second)))
    }

    pub(super) fn is_round_trip(&self) -> bool {
        !self.has_pair("one", "way")
            && (self.has_pair("round", "trip")
                || self.has_pair("two", "way")
                || self.has("rt return"))
    }

    pub(super) fn is_one_way(&self) -> bool {
        self.has_pair("one", "way") || self.has("ow single outbound outward")
    }

    pub(super) fn is_no_fare(&self) -> bool {
        // "Economy class fare" ends with what it is, and "fare class" too.
        let ends_in_money = self.words.last().is_some_and(|last| is_in(last, MONEY));
        let is_extra = self.has("bag* discount fee fees seat") && !self.has("with* incl* no per");
        is_extra
            || (self.has(NOT_FARE) && !ends_in_money && !self.has("with* incl* no"))
            || (self.has(RARELY_FARE) && !self.has(MONEY))
    }

    pub(super) fn is_time(&self) -> bool {
        self.has(TIME)
    }

    pub(super) fn is_clock(&self) -> bool {
        self.has("time hour")
    }

    pub(super) fn is_date(&self) -> bool {
        self.has("date")
    }

    /// Whether a date or time under it is something else than when the flight is.
    pub(super) fn is_no_travel(&self) -> bool {
        let is_of_flight = self.has("dep depart* arr arriv*");
        let is_period = self.is_date() && self.has("start end from to");
        let is_only_stamp = self.has("timestamp") && self.words.len() <= 2 && is_of_flight;
        (self.has(NOT_TRAVEL) && !is_only_stamp)
            || self.words.windows(2).any(|pair| pair == ["as", "of"])
            || (is_period && !is_of_flight && !self.has(TRAVEL))
            || (self.is_clock()
                && !self.is_date()
                && !is_of_flight
                && self.has("flight travel journey total air block"))
    }

    pub(super) fn is_travel(&self) -> bool {
        self.has(TRAVEL) || self.flight_end().is_some()
    }

    /// Which kind of region it names, if it names only that: not for "city, state and airport".
    pub(super) fn region(&self) -> Option<&str> {
        let region = self.words.iter().find(|word| is_in(word, REGION))?;
        (!self.has("city airport") || self.words.last() == Some(region)).then_some(region)
    }

    pub(super) fn is_carrier(&self) -> bool {
        self.has(CARRIER)
    }

    pub(super) fn is_flight_number(&self) -> bool {
        let is_vehicle = |word: &String| is_in(word, "flight flt fl train service");
        self.words.iter().any(|word| is_in(word, "flightno flightnum*"))
            || (self.words.iter().any(is_vehicle) && (self.words.len() == 1 || self.is_id()))
    }

    pub(super) fn is_route(&self) -> bool {
        self.has("route routing sector od pair market") || (self.has(LEAVING) && self.has(LANDING))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }
}

pub(super) fn is_in(word: &str, vocabulary: Vocabulary) -> bool {
    let (all, Some(&first)) = (vocabulary.as_bytes(), word.as_bytes().first()) else {
        return false;
    };
    // Only the words with the same first letter are compared.
    let starts = memchr::memchr_iter(first, all).filter(|&at| at == 0 || all[at - 1] == b' ');
    starts
        .filter_map(|at| vocabulary[at..].split(' ').next())
        .any(|known| known.strip_suffix('*').map_or(word == known, |start| word.starts_with(start)))
}
