//! Builds a suite of tests for the contest's problem, with proved answers.

use super::hard::{fixed_instance, hard_cases};
use super::recipe::Recipe;
use super::rng::{Rng, stream};
use super::shape::Shape;
use super::stress::{EXTREME_CASES, extreme_recipe, tiny_recipe};
use crate::format::contest::{self, Instance};
use crate::limits::contest::{COUNTRIES, FLIGHTS, FREE_FLIGHTS};
use crate::verify::Failure;
use crate::{Answer, Approach, Error, Flight, Meeting, fast};

const TINY_CASES: u32 = 22;

/// The most times that a random instance is drawn again because one more free flight would not
/// lower its best total.
const MAX_REDRAWS: usize = 40;

/// One test of a [`suite`], within the contest's limits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SuiteCase {
    /// A name that says what the case tests, in lower case with hyphens.
    pub name: String,
    /// The input to give to a solver.
    pub instance: Instance,
    /// The [proved](crate::verify) answer, or `None` if there is no meeting.
    pub answer: Option<Meeting>,
}

/// A case whose answer has not been found yet.
struct UnsolvedCase {
    name: String,
    instance: Instance,
}

impl UnsolvedCase {
    fn new(name: impl Into<String>, instance: Instance) -> Self {
        UnsolvedCase { name: name.into(), instance }
    }

    /// Finds and proves the answer.
    fn solve(self) -> Result<SuiteCase, Failure> {
        let approach = Approach::default().with_proof(true);
        let ranking = Answer::new(self.instance.problem().clone(), 1, &approach)?;
        let answer = ranking.meetings().first().copied();
        Ok(SuiteCase { name: self.name, instance: self.instance, answer })
    }
}

/// A file of `tests/cases` that is compiled into the library.
struct CaseFile {
    name: &'static str,
    text: &'static str,
}

/// Expands to an array with a [`CaseFile`] for each name.
macro_rules! case_files {
    ($($name:literal),* $(,)?) => {
        [$(CaseFile {
            name: $name,
            text: include_str!(concat!("../../tests/cases/", $name, ".in")),
        }),*]
    };
}

/// The contest's samples, followed by a small case for each rule of the problem.
const CASE_FILES: &[CaseFile] = &case_files![
    "sample-1",
    "sample-2",
    "sample-3",
    "homes-are-not-meeting-places",
    "a-home-can-be-a-stopover",
    "flights-are-one-way",
    "a-flight-shared-is-paid-by-each",
    "cheapest-parallel-flight",
    "cheapest-parallel-flight-in-the-middle",
    "lowest-index-wins-a-tie",
    "dear-route-wins-when-free",
    "ticket-covers-both-ways-together",
    "whole-ticket-on-the-way-out",
    "whole-ticket-on-the-way-back",
    "tickets-are-not-pooled",
    "spare-free-flights-go-unused",
    "tenth-free-flight",
];

/// Returns a suite of at most 100 tests, with their answers.
///
/// The suite has the contest's samples, a case for each rule, random cases of every shape and every
/// k, cases at the contest's limits, and the [`hard_cases`]. Only the random cases and those at the
/// limits depend on `seed`.
///
/// # Errors
///
/// Fails if an answer cannot be proved, or if the system runs out of memory.
pub fn suite(seed: u64) -> Result<Vec<SuiteCase>, Failure> {
    let mut rng = Rng::new(seed, stream::SUITE);
    let mut cases: Vec<UnsolvedCase> = Vec::new();
    for file in CASE_FILES {
        let instance = contest::read(file.text.as_bytes()).expect("a known case");
        cases.push(UnsolvedCase::new(file.name, instance));
    }
    add_random_cases(&mut cases, &mut rng)?;
    for index in 0..EXTREME_CASES {
        let recipe = extreme_recipe(Recipe::new(rng.next_seed()), index);
        cases.push(UnsolvedCase::new(format!("extreme-{}", recipe.shape()), recipe.build()?));
    }
    cases.push(UnsolvedCase::new("last-country-and-last-flight", last_country_and_last_flight()));
    for case in hard_cases() {
        cases.push(UnsolvedCase::new(format!("hard-{}", case.name), case.instance));
    }
    cases.into_iter().map(UnsolvedCase::solve).collect()
}

/// Adds tiny cases, then a case for each k, and then a case of medium size for each shape.
fn add_random_cases(cases: &mut Vec<UnsolvedCase>, rng: &mut Rng) -> Result<(), Error> {
    for index in 0..TINY_CASES {
        let max_countries = 4 + index / 4;
        let instance = draw_until_extra_free_flight_helps(rng, |recipe, rng| {
            tiny_recipe(recipe, max_countries, rng)
        })?;
        cases.push(UnsolvedCase::new("tiny", instance));
    }
    for free_flights in FREE_FLIGHTS {
        let flights = 40 + 60 * free_flights;
        let instance = draw_until_extra_free_flight_helps(rng, |recipe, _| {
            recipe.with_shape(Shape::Chords).with_flights(flights).with_free_flights(free_flights)
        })?;
        cases.push(UnsolvedCase::new(format!("k-{free_flights}"), instance));
    }
    for &shape in Shape::DRAWN_FROM_SEED {
        let instance = draw_until_extra_free_flight_helps(rng, |recipe, rng| {
            recipe.with_shape(shape).with_flights(rng.between(200, 2000))
        })?;
        cases.push(UnsolvedCase::new(shape.name(), instance));
    }
    Ok(())
}

/// Draws instances until one more free flight would lower the best total of one, and returns that
/// instance. If none is found, this returns the last instance drawn. `configure` fills in the
/// recipe for each attempt.
///
/// Such an instance makes a better test, because most mistakes change nothing where there is no
/// meeting, or where the meeting costs nothing.
fn draw_until_extra_free_flight_helps(
    rng: &mut Rng,
    configure: impl Fn(Recipe, &mut Rng) -> Recipe,
) -> Result<Instance, Error> {
    let mut draw = || {
        let recipe = Recipe::new(rng.next_seed());
        configure(recipe, rng).build()
    };
    let mut instance = draw()?;
    for _ in 0..MAX_REDRAWS {
        if extra_free_flight_helps(&instance)? {
            break;
        }
        instance = draw()?;
    }
    Ok(instance)
}

/// Returns whether one more free flight would lower the best total of `instance`.
fn extra_free_flight_helps(instance: &Instance) -> Result<bool, Error> {
    let network = instance.network().clone();
    let with_extra_free_flight =
        Instance::new(network, instance.homes(), instance.free_flights() + 1)?;
    Ok(best_total(&with_extra_free_flight)? < best_total(instance)?)
}

fn best_total(instance: &Instance) -> Result<Option<u64>, Error> {
    let meeting = fast::solve(instance.problem())?;
    Ok(meeting.map(|meeting| meeting.total))
}

/// Returns a full-size star whose answer depends on the last country and on the last flight.
///
/// That flight makes the last country a little cheaper to come back from than any other.
fn last_country_and_last_flight() -> Instance {
    const CENTRE: u32 = 1;
    let last_country = *COUNTRIES.end() - 1;
    let mut flights = vec![Flight::new(0, CENTRE, 7), Flight::new(CENTRE, 0, 9)];
    for spoke in 2..*FLIGHTS.end() / 2 {
        flights.push(Flight::new(CENTRE, spoke, 500));
        flights.push(Flight::new(spoke, CENTRE, 500));
    }
    flights.push(Flight::new(CENTRE, last_country, 500));
    flights.push(Flight::new(last_country, CENTRE, 499));
    fixed_instance(last_country + 1, flights, [CENTRE, 0], 1)
}
