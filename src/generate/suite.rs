//! A set of tests for the contest's problem, with proved answers.

use super::hard::{hard_cases, instance};
use super::stress::{EXTREMES, extreme, tiny};
use super::{Recipe, Rng, Shape};
use crate::format::contest::{self, Instance};
use crate::limits::contest::{COUNTRIES, FLIGHTS, FREE_FLIGHTS};
use crate::verify::Failure;
use crate::{Answer, Approach, Error, Flight, Meeting, fast};

/// The stream of a seed that no case of `stress` uses.
const STREAM: u64 = 1 << 40;
const TINY_CASES: u32 = 22;
/// How many random instances are tried for one in which the ticket matters.
const TRIES: usize = 40;

/// One test, within the contest's limits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SuiteCase {
    /// What it tests, in lower case with hyphens.
    pub name: String,
    /// Its input.
    pub instance: Instance,
    /// Its answer, [proved](crate::verify).
    pub answer: Option<Meeting>,
}

macro_rules! known {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../tests/cases/", $name, ".in")))),*]
    };
}

/// The contest's samples, then a small case for each rule.
const KNOWN: &[(&str, &str)] = &known![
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

/// At most 100 tests: the samples, a case for each rule, random ones of every shape and ticket, the
/// extremes, and the [`hard_cases`]. Only the random ones and the extremes depend on `seed`.
///
/// # Errors
///
/// If an answer cannot be proved, or the system has no memory for it.
pub fn suite(seed: u64) -> Result<Vec<SuiteCase>, Failure> {
    let mut rng = Rng::new(seed, STREAM);
    let read = |&(name, text): &(&str, &str)| {
        (name.into(), contest::read(text.as_bytes()).expect("a known case"))
    };
    let mut cases: Vec<(String, Instance)> = KNOWN.iter().map(read).collect();
    for index in 0..TINY_CASES {
        cases.push((
            "tiny".into(),
            telling(&mut rng, |recipe, rng| tiny(recipe, 4 + index / 4, rng))?,
        ));
    }
    for k in FREE_FLIGHTS {
        let chords = |recipe: Recipe, _: &mut Rng| {
            recipe.with_shape(Shape::Chords).with_flights(40 + 60 * k).with_free_flights(k)
        };
        cases.push((format!("k-{k}"), telling(&mut rng, chords)?));
    }
    for &shape in Shape::MIX {
        let medium = |recipe: Recipe, rng: &mut Rng| {
            recipe.with_shape(shape).with_flights(rng.between(200, 2000))
        };
        cases.push((shape.name().into(), telling(&mut rng, medium)?));
    }
    for index in 0..EXTREMES {
        let recipe = extreme(Recipe::new(rng.seed()), index);
        cases.push((format!("extreme-{}", recipe.shape()), recipe.build()?));
    }
    cases.push(("last-country-and-last-flight".into(), last_of_everything()));
    cases.extend(
        hard_cases().into_iter().map(|case| (format!("hard-{}", case.name), case.instance)),
    );

    let proved = |(name, instance): (String, Instance)| {
        let answer =
            Answer::new(instance.problem().clone(), 1, &Approach::default().with_proof(true))?;
        Ok(SuiteCase { name, instance, answer: answer.meetings().first().copied() })
    };
    cases.into_iter().map(proved).collect()
}

/// A random instance whose total would fall with one more free flight, if one is found. Most
/// mistakes change nothing where there is no meeting, or where it costs nothing.
fn telling(rng: &mut Rng, draw: impl Fn(Recipe, &mut Rng) -> Recipe) -> Result<Instance, Error> {
    let total =
        |instance: &Instance| fast::solve(instance.problem()).map(|found| found.map(|m| m.total));
    let mut instance = draw(Recipe::new(rng.seed()), rng).build()?;
    for _ in 0..TRIES {
        let richer = Instance::new(
            instance.network().clone(),
            instance.homes(),
            instance.free_flights() + 1,
        )?;
        if total(&richer)? < total(&instance)? {
            break;
        }
        instance = draw(Recipe::new(rng.seed()), rng).build()?;
    }
    Ok(instance)
}

/// A star in which only the last country, by the last flight, is cheap to come back from.
fn last_of_everything() -> Instance {
    let last = *COUNTRIES.end() - 1;
    let spokes = (2..*FLIGHTS.end() / 2).chain([last]);
    let round_trip = |spoke: u32| {
        [Flight::new(1, spoke, 500), Flight::new(spoke, 1, if spoke == last { 499 } else { 500 })]
    };
    let flights =
        [Flight::new(0, 1, 7), Flight::new(1, 0, 9)].into_iter().chain(spokes.flat_map(round_trip));
    instance(last + 1, flights.collect(), [1, 0], 1)
}
