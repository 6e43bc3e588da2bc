//! Splits a header into words, and tells what those words say about its column.

use crate::plan::table::cell::{currency, folded};
use crate::plan::table::pairs::End;

/// A list of lower-case words with spaces between them. A word that ends in `*` stands for every
/// word that starts so: `orig*` matches "origin" and "originating".
pub(super) type Vocabulary = &'static str;

/// Words for the start of a flight. In timetables, "STD" is the scheduled time of departure.
const LEAVING: Vocabulary = "from orig* source src dep dept depart* start* leav* frm std";
/// Words for the end of a flight. In timetables, "STA" is the scheduled time of arrival.
const LANDING: Vocabulary = "to dest* dst arr arriv* end ending target land* sta eta";
pub(super) const MONEY: Vocabulary = "fare* price* cost* amount tariff* airfare*";
const ID: Vocabulary = "id ids no nr num number code index idx key unnamed row";
/// Words for numbers that are not what a flight costs, even beside a word for money, as in "fare
/// class".
const NOT_FARE: Vocabulary = "bag* basis centre center class count date day days diff* \
    discount distance duration fee fees flag hour* km lat* lon lng longitude mile* minutes mins \
    month nsmiles passengers pax pct percent* population quarter rank seats share stops time \
    type week year zone";
/// Words that rule out a fare unless the header names money too, as "Price incl. tax" does.
const RARELY_FARE: Vocabulary = "flight flights tax* capacity elevation weight";
const TIME: Vocabulary = "date* time* day hour when";
/// Words for dates and times that are not those of the flight.
const NOT_TRAVEL: Vocabulary = "asof book* bought captur* check* collect* contract* crawl* \
    creat* download* duration effective elapsed expir* extract* fetch* found import* inbound \
    insert* issu* layover length load* modif* observ* pric* publish* purchas* quer* quot* \
    record* report* request* retriev* return* sale scrap* search* seen snapshot sold taken \
    timestamp until updat* valid*";
const TRAVEL: Vocabulary = "flight fl travel journey trip outbound";
const REGION: Vocabulary = "state country province";
const CARRIER: Vocabulary = "carrier airline* operator company airways";

/// Words that add nothing to a header's meaning, such as "number of" in "number of stops".
pub(super) const FILLER: Vocabulary = "a at count flight flights has in is n nb no nr num number \
    of on outbound per the total";

/// The number of characters at the start of a header that are split into words.
const MAX_HEADER_CHARACTERS: usize = 200;

/// The words of a header, in lower case and without accents.
#[derive(Clone, Default)]
pub(crate) struct Words {
    words: Vec<String>,
    /// Whether the header has a sign such as `€`, which is not among its words.
    has_currency_sign: bool,
}

impl Words {
    /// Splits `header` at punctuation, capitals and digits. For example, `srcIATACode_2` has the
    /// words "src", "iata", "code" and "2".
    pub(crate) fn of(header: &str) -> Self {
        let spaced: String = folded(&separate_joined_words(header));
        let words = spaced.split(' ').filter(|word| !word.is_empty());
        Words {
            words: words.map(String::from).collect(),
            has_currency_sign: currency::has_sign(header),
        }
    }

    /// Returns the header's words, in order.
    pub(super) fn all(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(String::as_str)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// Returns whether any of the header's words is in `vocabulary`.
    pub(super) fn has(&self, vocabulary: Vocabulary) -> bool {
        self.all().any(|word| is_in(word, vocabulary))
    }

    /// Returns whether each of the header's words is in one of `vocabularies`. This is true of an
    /// empty header.
    pub(super) fn is_only(&self, vocabularies: &[Vocabulary]) -> bool {
        self.all().all(|word| vocabularies.iter().any(|vocabulary| is_in(word, vocabulary)))
    }

    /// Returns whether the header has `first` and then `second`, either as two words or joined in
    /// one. "Ground trip" does not have "round" and "trip".
    fn has_pair(&self, first: &str, second: &str) -> bool {
        let are_apart = |pair: &[String]| pair[0] == first && pair[1].starts_with(second);
        let are_joined = |word: &str| {
            let mut after_each_first = word.split(first).skip(1);
            after_each_first.any(|rest| rest.starts_with(second))
        };
        self.words.windows(2).any(are_apart) || self.all().any(are_joined)
    }

    /// Returns the end of a flight that the header names, if it names only one.
    ///
    /// A header without a word for either end may number them, as "city1" and "city2" do.
    pub(crate) fn flight_end(&self) -> Option<End> {
        match (self.has(LEAVING), self.has(LANDING)) {
            (true, false) => Some(End::From),
            (false, true) => Some(End::To),
            (true, true) => None,
            (false, false) => match self.words.last()?.as_str() {
                "1" => Some(End::From),
                "2" => Some(End::To),
                _ => None,
            },
        }
    }

    /// Returns the words that do not name an end of a flight. For example, "origin city" and "dest
    /// city" both have the stem "city".
    pub(super) fn stem(&self) -> Vec<&str> {
        let names_end =
            |word: &str| is_in(word, LEAVING) || is_in(word, LANDING) || matches!(word, "1" | "2");
        self.all().filter(|word| !names_end(word)).collect()
    }

    /// Returns whether the header only names a place or says where it is, as "origin airport name"
    /// and "dest latitude" do.
    pub(super) fn is_of_place(&self) -> bool {
        const PLACE: Vocabulary =
            "airport* city town station place location iata icao terminal lat* lon lng longitude";
        const DETAIL: Vocabulary = "name* abbrev* full market 1 2";
        let names_place =
            self.has(PLACE) || (self.flight_end().is_some() && self.has("name* code abbrev*"));
        names_place && self.is_only(&[PLACE, LEAVING, LANDING, REGION, ID, DETAIL])
    }

    /// Returns the kind of region that the header names, such as "state" for "origin state".
    ///
    /// A header that also names a city or an airport counts only if it ends with the region. So
    /// "airport country" names a region, but "city, state and airport" does not.
    pub(super) fn region(&self) -> Option<&str> {
        let region: &String = self.words.iter().find(|word| is_in(word, REGION))?;
        if self.has("city airport") && self.words.last() != Some(region) {
            return None;
        }
        Some(region)
    }

    /// Returns whether the header names both places at once, as "route" and "from/to" do.
    pub(super) fn is_route(&self) -> bool {
        self.has("route routing sector od pair market") || (self.has(LEAVING) && self.has(LANDING))
    }

    /// Returns whether the header has a word for money or a currency, as "best price" and "EUR" do.
    pub(super) fn is_money(&self) -> bool {
        self.has(MONEY) || self.has_currency_sign || self.all().any(currency::is_common_code)
    }

    /// Returns whether the header is only a word for money, perhaps with a currency, as "price in
    /// EUR" is and "best price" is not.
    pub(super) fn is_plain_money(&self) -> bool {
        let mut significant_words =
            self.all().filter(|&word| !currency::is_common_code(word) && word != "in");
        let Some(first) = significant_words.next() else { return false };
        is_in(first, MONEY) && significant_words.next().is_none()
    }

    /// Returns whether the word that says what the column is belongs to `vocabulary`. That word is
    /// "price" in "ticket price EUR" and in "price per person", but "note" in "price note".
    pub(super) fn has_subject(&self, vocabulary: Vocabulary) -> bool {
        const PREPOSITIONS: Vocabulary = "at excl* for from in incl* of per with*";
        const DETAIL: Vocabulary = "one two way oneway ow round trip roundtrip rt return single \
            outbound total person pp";
        let is_detail = |word: &str| {
            currency::is_common_code(word) || is_in(word, DETAIL) || word.parse::<u32>().is_ok()
        };
        let mut subject: Option<&str> = None;
        for word in self.all().filter(|word| !is_detail(word)) {
            if subject.is_some() && is_in(word, PREPOSITIONS) {
                break;
            }
            subject = Some(word);
        }
        subject.is_some_and(|word| is_in(word, vocabulary))
    }

    /// Returns whether the header says that its numbers are not fares.
    pub(super) fn rules_out_fare(&self) -> bool {
        // "Bag fee" is an extra charge, but "price with bags" and "price per seat" are fares.
        let is_extra_charge =
            self.has("bag* discount fee fees seat") && !self.has("with* incl* no per");
        if is_extra_charge {
            return true;
        }
        // The last word says what a column is: "economy class fare" is a fare, "fare class" is not.
        let ends_in_money = self.words.last().is_some_and(|last| is_in(last, MONEY));
        if self.has(NOT_FARE) && !ends_in_money && !self.has("with* incl* no") {
            return true;
        }
        self.has(RARELY_FARE) && !self.has(MONEY)
    }

    /// Returns whether the header says that its numbers are not fares, and has no word that leaves
    /// a doubt. "Class" is such a header, but "first class" may stand above fares.
    pub(super) fn clearly_rules_out_fare(&self) -> bool {
        const NEUTRAL: Vocabulary = "of per total travel ticket cabin allowed flight";
        self.rules_out_fare()
            && self.has(NOT_FARE)
            && self.is_only(&[NOT_FARE, RARELY_FARE, LEAVING, LANDING, ID, NEUTRAL])
    }

    /// Returns whether the header speaks of a round trip, as "return fare" and "RT price" do.
    pub(super) fn is_round_trip(&self) -> bool {
        if self.has_pair("one", "way") {
            return false;
        }
        self.has_pair("round", "trip") || self.has_pair("two", "way") || self.has("rt return")
    }

    /// Returns whether the header speaks of one direction, as "one-way fare" and "single" do.
    pub(super) fn is_one_way(&self) -> bool {
        self.has_pair("one", "way") || self.has("ow single outbound outward")
    }

    /// Returns whether the header names an identifier, as "booking code" and "row no" do.
    pub(super) fn is_id(&self) -> bool {
        for (index, word) in self.all().enumerate() {
            let names_id = if word == "no" {
                // "No" means a number only at the end or before "of", and not in "price, no bags".
                self.words.get(index + 1).is_none_or(|next| next == "of")
            } else {
                is_in(word, ID) || word == "fareid"
            };
            if names_id {
                return true;
            }
        }
        false
    }

    /// Returns whether the header has a word for a date or a time.
    pub(super) fn names_date_or_time(&self) -> bool {
        self.has(TIME)
    }

    /// Returns whether the header has a word for a time of day.
    pub(super) fn names_time_of_day(&self) -> bool {
        self.has("time hour")
    }

    /// Returns whether the header has the word "date".
    pub(super) fn is_date(&self) -> bool {
        self.has("date")
    }

    /// Returns whether the header says only when a flight leaves or lands, as "scheduled departure
    /// time" and "travel date" do.
    pub(super) fn is_of_schedule(&self) -> bool {
        const FLIGHT_EVENT: Vocabulary = "dep dept depart* arr arriv* std sta leav* land*";
        const DETAIL: Vocabulary = "at of on local utc sched* crs";
        let says_when = self.has(FLIGHT_EVENT) || self.has("date* time day when");
        says_when && self.is_only(&[FLIGHT_EVENT, TIME, TRAVEL, DETAIL])
    }

    /// Returns whether a date or a time under this header is something other than when the flight
    /// leaves or lands.
    pub(super) fn rules_out_travel_date(&self) -> bool {
        let names_flight_event = self.has("dep depart* arr arriv*");

        // "Booking date" and "as of" are about other events, but "departure timestamp" is not.
        let is_flight_timestamp =
            names_flight_event && self.has("timestamp") && self.words.len() <= 2;
        let says_as_of = self.words.windows(2).any(|pair| pair == ["as", "of"]);
        if says_as_of || (self.has(NOT_TRAVEL) && !is_flight_timestamp) {
            return true;
        }
        if names_flight_event {
            return false;
        }

        // "Start date" is the limit of a period, and "flight time" is a duration.
        let is_period = self.is_date() && self.has("start end from to") && !self.has(TRAVEL);
        let is_duration = self.names_time_of_day()
            && !self.is_date()
            && self.has("flight travel journey total air block");
        is_period || is_duration
    }

    /// Returns whether the header speaks of the flight, as "travel date" and "departure" do.
    pub(super) fn is_travel(&self) -> bool {
        self.has(TRAVEL) || self.flight_end().is_some()
    }

    /// Returns whether the header has a word for an airline.
    pub(super) fn is_carrier(&self) -> bool {
        self.has(CARRIER)
    }

    /// Returns whether the header names the number of a flight or a train, as "flight" and "train
    /// no" do. "Flight time" does not.
    pub(super) fn is_flight_number(&self) -> bool {
        if self.has("flightno flightnum*") {
            return true;
        }
        self.has("flight flt fl train service") && (self.words.len() == 1 || self.is_id())
    }
}

/// Returns `header` with a space wherever a capital starts a word, and around each number.
fn separate_joined_words(header: &str) -> String {
    let mut spaced = String::new();
    let mut previous = ' ';
    let mut characters = header.chars().take(MAX_HEADER_CHARACTERS).peekable();
    while let Some(character) = characters.next() {
        // In "srcIATACode", the I follows a small letter, and the C comes before one.
        let is_next_lower_case = characters.peek().is_some_and(|next| next.is_lowercase());
        let starts_word =
            character.is_uppercase() && (previous.is_lowercase() || is_next_lower_case);
        let starts_or_ends_number = character.is_numeric() != previous.is_numeric();
        if starts_word || starts_or_ends_number {
            spaced.push(' ');
        }
        spaced.push(character);
        previous = character;
    }
    spaced
}

/// Returns whether `word`, which must be in lower case, matches an entry of `vocabulary`.
pub(super) fn is_in(word: &str, vocabulary: Vocabulary) -> bool {
    let Some(&first_byte) = word.as_bytes().first() else { return false };
    // For speed, only the entries that have the same first letter are compared.
    let bytes: &[u8] = vocabulary.as_bytes();
    for position in memchr::memchr_iter(first_byte, bytes) {
        let starts_entry = position == 0 || bytes[position - 1] == b' ';
        if !starts_entry {
            continue;
        }
        let entry: &str = vocabulary[position..].split(' ').next().unwrap_or_default();
        let is_match = match entry.strip_suffix('*') {
            Some(prefix) => word.starts_with(prefix),
            None => word == entry,
        };
        if is_match {
            return true;
        }
    }
    false
}
