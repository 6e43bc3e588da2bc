//! Tests that a name means the place that it matches best, however the files spell it.
//!
//! Each case takes some of a family of names that contain one another. They are the hosts, the
//! stops, the hotels and the place to avoid, and are written in random spellings. The oracle sees
//! only their indices.

use kticket::plan::table::Options;
use kticket::plan::{Input, Outcome, Request};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::support::case_seed;

const NAMES: [&str; 8] = [
    "Wyke",
    "New Wyke",
    "Wyke Beach",
    "St. Wyke",
    "Wyke Beach Nord",
    "Pell, OR",
    "Zürich",
    "Zürich See",
];

/// The ways to write one stop and two stops. Each `#` stands for a stop.
const ONE_STOP: [&str; 4] = ["#", "via #", "2h 30m in #", "# (overnight)"];
const TWO_STOPS: [&str; 4] = ["#, #", "#; #", "# > #", "#/#"];

/// A flight between the one home and a host. Places are indices into [`NAMES`].
#[derive(Debug)]
struct Flight {
    host: usize,
    is_back: bool,
    fare: u64,
    stops: Vec<usize>,
}

#[derive(Debug)]
struct Case {
    hosts: Vec<usize>,
    flights: Vec<Flight>,
    /// The cost of a night at each of [`NAMES`], whether or not it is a host.
    hotel_costs: [u64; NAMES.len()],
    avoided: usize,
    max_stops: Option<u32>,
    /// Whether each person in the list is coming.
    answers: Vec<bool>,
}

/// A place that works. The order of the fields makes a better place sort first.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    total: u64,
    name: String,
}

impl Case {
    fn draw(rng: &mut Rng) -> Case {
        let all: Vec<usize> = (0..NAMES.len()).collect();
        let hosts: Vec<usize> = all.sample(rng, 4).copied().collect();
        let mut flights = Vec::new();
        for &host in &hosts {
            for is_back in [false, true].repeat(3) {
                let stop_count = rng.random_range(0..3);
                let stops = all.sample(rng, stop_count).copied().collect();
                flights.push(Flight { host, is_back, fare: rng.random_range(10..500), stops });
            }
        }
        flights.shuffle(rng);
        Case {
            avoided: hosts[0],
            hosts,
            flights,
            hotel_costs: NAMES.map(|_| rng.random_range(10..500)),
            max_stops: *[None, Some(1)].choose(rng).unwrap(),
            answers: vec![true, false, rng.random(), rng.random()],
        }
    }

    /// Returns each place that works, best first. This is the oracle.
    fn ranking(&self) -> Vec<Choice> {
        let people = self.answers.iter().filter(|&&is_coming| is_coming).count() as u64;
        let mut ranking = Vec::new();
        for &host in self.hosts.iter().filter(|&&host| host != self.avoided) {
            if let Some(out) = self.lowest_fare(host, false)
                && let Some(back) = self.lowest_fare(host, true)
            {
                let total = people * (out + back + self.hotel_costs[host]);
                ranking.push(Choice { total, name: NAMES[host].into() });
            }
        }
        ranking.sort();
        ranking
    }

    fn lowest_fare(&self, host: usize, is_back: bool) -> Option<u64> {
        let is_allowed = |flight: &&Flight| {
            let has_few_stops = self.max_stops.is_none_or(|max| flight.stops.len() as u32 <= max);
            has_few_stops && !flight.stops.contains(&self.avoided)
        };
        let flights = self.flights.iter().filter(is_allowed);
        let same_way = flights.filter(|flight| flight.host == host && flight.is_back == is_back);
        same_way.map(|flight| flight.fare).min()
    }

    /// Returns whether some flight is allowed, although a stop has the avoided name within its own.
    fn has_stop_like_the_avoided(&self) -> bool {
        let is_like = |&stop: &usize| NAMES[stop].contains(NAMES[self.avoided]);
        let mut allowed =
            self.flights.iter().filter(|flight| !flight.stops.contains(&self.avoided));
        allowed.any(|flight| flight.stops.iter().any(is_like))
    }
}

/// Returns `name` in a spelling that matches it exactly or, for a name with an accent, loosely.
fn respell(name: &str, rng: &mut Rng) -> String {
    match rng.random_range(0..5) {
        0 => name.to_uppercase(),
        1 => name.replace(' ', "  "),
        2 => name.replace('ü', "u\u{308}"),
        3 => name.replace('ü', "u"),
        _ => name.into(),
    }
}

fn write_stops(stops: &[usize], rng: &mut Rng) -> String {
    let pattern = match stops.len() {
        0 => "",
        1 => ONE_STOP.choose(rng).unwrap(),
        _ => TWO_STOPS.choose(rng).unwrap(),
    };
    let mut cell = pattern.to_string();
    for &stop in stops {
        let name = NAMES[stop].replace('ü', ["ü", "u"].choose(rng).unwrap());
        cell = cell.replacen('#', &name, 1);
    }
    cell
}

fn write_fares(flights: &[Flight], rng: &mut Rng) -> String {
    let mut text = String::from("from\tto\tfare\tvia\n");
    for Flight { host, is_back, fare, stops } in flights {
        let host = NAMES[*host];
        let ends = if *is_back { format!("{host}\tArlo") } else { format!("Arlo\t{host}") };
        text += &format!("{ends}\t{fare}\t{}\n", write_stops(stops, rng));
    }
    text
}

fn write_hotels(case: &Case, rng: &mut Rng) -> String {
    let mut lines = Vec::new();
    for (name, cost) in NAMES.iter().zip(case.hotel_costs) {
        lines.push(format!("{}\t{cost}\n", respell(name, rng)));
    }
    lines.shuffle(rng);
    format!("place\tcost\n{}", lines.concat())
}

/// Writes the travellers. Those who are not coming all say so exactly, or all in one loose way.
fn write_travellers(case: &Case, rng: &mut Rng) -> String {
    let declines_exactly = rng.random_bool(0.5);
    let loose_answer = ["No!", "(no)", "nö"].choose(rng).unwrap();
    let mut text = String::from("name,from,coming\n");
    for (index, is_coming) in case.answers.iter().enumerate() {
        let answers: &[&str] = if *is_coming {
            &["Yes", "No problem", "Not before 9"]
        } else if declines_exactly {
            &["no", "No.", "NO"]
        } else {
            &[loose_answer]
        };
        let home = respell("Arlo", rng);
        text += &format!("P{index},{home},{}\n", answers.choose(rng).unwrap());
    }
    text
}

fn ranking_of(outcome: &Outcome) -> Vec<Choice> {
    let mut ranking = Vec::new();
    for meeting in outcome.meetings() {
        ranking.push(Choice { total: meeting.total.amount, name: meeting.place.into() });
    }
    ranking.sort();
    ranking
}

#[test]
fn each_name_means_the_place_that_it_matches_best() {
    let mut cases_with_similar_stops = 0;
    for index in 0..500 {
        let mut rng = Rng::seed_from_u64(case_seed(index));
        let case = Case::draw(&mut rng);
        // With two files, the avoided place may be known only after a similar stop has been read.
        let rows_per_file = *[24, 12].choose(&mut rng).unwrap();
        let fares: Vec<String> =
            case.flights.chunks(rows_per_file).map(|rows| write_fares(rows, &mut rng)).collect();
        let hotels = write_hotels(&case, &mut rng);
        let travellers = write_travellers(&case, &mut rng);
        let avoided = respell(NAMES[case.avoided], &mut rng);

        let only_coming = Options::default().with_filter_out("coming", "no");
        let mut request = Request::new(Input::reader("first", fares[0].as_bytes()))
            .with_travellers(Input::reader("team", travellers.as_bytes()).with_options(only_coming))
            .with_stays(Input::reader("hotels", hotels.as_bytes()))
            .with_max_stops(case.max_stops)
            .with_avoided([&avoided]);
        if let Some(second) = fares.get(1) {
            request = request.with_fares(Input::reader("second", second.as_bytes()));
        }

        let files = format!("{}\n{hotels}\n{travellers}\navoiding {avoided}", fares.join("\n"));
        let outcome = request.plan().unwrap_or_else(|error| panic!("{error}\n{files}"));
        assert_eq!(ranking_of(&outcome), case.ranking(), "{files}, {:?} stops", case.max_stops);
        if case.has_stop_like_the_avoided() {
            cases_with_similar_stops += 1;
        }
    }
    assert!(cases_with_similar_stops > 100, "only {cases_with_similar_stops}");
}
