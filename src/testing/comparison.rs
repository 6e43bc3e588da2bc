//! Compares kticket's own solvers with the oracle.

use super::fault::{Fault, contest_answer};
use super::minimise::{Counterexample, minimise};
use super::oracle::Oracle;
use super::question::Question;
use super::report::{Report, Subject};
use super::{panics, test_code};
use crate::fast::Configuration;
use crate::itinerary::Routes;
use crate::verify::{self, Proof};
use crate::{Answer, Approach, Error, Meeting, Problem, Solver};

/// The questions that every solver is asked.
const QUESTIONS: [Question; 6] = [
    Question::Winner,
    Question::Meetings,
    Question::Best(0),
    Question::Best(2),
    Question::Best(3),
    Question::Best(usize::MAX),
];

/// The further questions that the fast solver is asked.
const FAST_QUESTIONS: [Question; 6] = [
    Question::OwnedWinner,
    Question::Best(5),
    Question::Itineraries(1),
    Question::Itineraries(2),
    Question::Itineraries(3),
    Question::Itineraries(4),
];

/// One question to one solver, whose answer is to be compared with the right one.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub(super) solver: Solver,
    /// Only the fast solver takes notice of the configuration.
    pub(super) configuration: Configuration,
    pub(super) question: Question,
}

/// Compares every solver with the oracle on `problem`, by [`Comparison::sample`].
///
/// # Panics
///
/// As [`assert_comparisons`] does.
#[track_caller]
pub fn assert_solvers_agree(problem: &Problem) {
    let choice = problem.network().flights().len() + problem.travellers()[0].free_flights as usize;
    assert_comparisons(problem, Comparison::sample(choice));
}

/// Makes each of `comparisons` on `problem`.
///
/// The oracle is the reference. If the problem is too large for the reference, the oracle is
/// Dijkstra, and the reference is left out.
///
/// # Panics
///
/// With a report of a shrunk problem, if a solver is wrong, returns an error or panics.
#[track_caller]
pub fn assert_comparisons(problem: &Problem, comparisons: impl IntoIterator<Item = Comparison>) {
    let oracle = Oracle::new(problem);
    for comparison in comparisons {
        if let Err(fault) = comparison.check(problem, &oracle) {
            comparison.report(problem, fault).fail();
        }
    }
}

impl Comparison {
    /// Asks `solver` a `question`, in its default configuration.
    pub fn new(solver: Solver, question: Question) -> Self {
        Comparison { solver, configuration: Configuration::default(), question }
    }

    /// Asks the fast solver a `question`, in this `configuration`.
    pub fn of_fast(configuration: Configuration, question: Question) -> Self {
        Comparison { solver: Solver::Fast, configuration, question }
    }

    /// Returns each question for each of [`Solver::ALL`], and for each of [`Configuration::all`].
    pub fn all() -> Vec<Comparison> {
        let mut all: Vec<Comparison> = Vec::new();
        for &solver in Solver::ALL {
            all.extend(QUESTIONS.map(|question| Self::new(solver, question)));
        }
        all.extend(FAST_QUESTIONS.map(|question| Self::new(Solver::Fast, question)));
        for configuration in Configuration::all() {
            for question in QUESTIONS.into_iter().chain(FAST_QUESTIONS) {
                all.push(Self::of_fast(configuration, question));
            }
        }
        all
    }

    /// Returns about an eighth of [`Self::all`], which vary with `choice`.
    ///
    /// Each solver and each configuration is asked for every meeting, and for one other thing. Only
    /// one in five of the benchmark's slow steps is used.
    pub fn sample(choice: usize) -> Vec<Comparison> {
        use Question::{Best, Itineraries, Meetings, OwnedWinner, Winner};
        let others = [Winner, Best(2), OwnedWinner, Best(3), Winner, Best(5), Itineraries(2)];
        let mut sample: Vec<Comparison> = Vec::new();
        for &solver in Solver::ALL {
            sample.push(Self::new(solver, Meetings));
            sample.push(Self::new(solver, QUESTIONS[choice % QUESTIONS.len()]));
        }
        for (index, configuration) in Configuration::all().into_iter().enumerate() {
            let turn = choice.wrapping_add(index);
            if !configuration.is_step() || turn % 5 == 0 {
                sample.push(Self::of_fast(configuration, Meetings));
                sample.push(Self::of_fast(configuration, others[turn % others.len()]));
            }
        }
        sample
    }

    /// Shrinks a failure, and prefers one that shows in the winner.
    fn report(self, problem: &Problem, fault: Fault) -> Report {
        let about_winner = Comparison { question: Question::Winner, ..self };
        let smallest = minimise(Counterexample::new(problem, fault), |smaller| {
            let oracle = Oracle::new(smaller);
            about_winner.check(smaller, &oracle)?;
            self.check(smaller, &oracle)
        });
        let oracle = Oracle::new(&smallest.problem);
        let is_winner_wrong = about_winner.check(&smallest.problem, &oracle).is_err();
        let failing = if is_winner_wrong { about_winner } else { self };
        let subject = Subject::OurSolver {
            solver: self.solver,
            configuration: self.configuration.to_string(),
            test_code: test_code::comparison(self.solver, self.configuration, failing.question),
        };
        Report { subject, counterexample: smallest }
    }

    fn check(&self, problem: &Problem, oracle: &Oracle<'_>) -> Result<(), Fault> {
        // The reference is either the oracle, or too slow.
        if self.solver == oracle.solver || self.solver == Solver::Reference {
            return Ok(());
        }
        let found = panics::catch(|| self.answer(problem)).map_err(Fault::Panic)?;
        let found = found.map_err(|error| Fault::Error(error.to_string()))?;
        let expected = match self.question {
            Question::Winner | Question::OwnedWinner => oracle.best(1)?,
            Question::Meetings => oracle.meetings()?,
            Question::Best(top) => oracle.best(top)?,
            Question::Itineraries(top) => {
                let replayed = panics::catch(|| self.replay(problem, top, &found));
                return replayed.map_err(Fault::Panic)?.map_err(Fault::Error);
            }
        };
        if found == expected {
            return Ok(());
        }
        Err(first_difference(self.question, oracle.solver, expected, &found))
    }

    fn answer(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        use Question::{Best, Itineraries, Meetings, OwnedWinner, Winner};
        let options = self.configuration.options();
        match (self.solver, self.question) {
            (Solver::Fast, Winner) => options.solve(problem).map(Vec::from_iter),
            (Solver::Fast, OwnedWinner) => options.solve_owned(problem.clone()).map(Vec::from_iter),
            (Solver::Fast, Meetings) => options.meetings(problem),
            (Solver::Fast, Best(top) | Itineraries(top)) => options.rank(problem, top),
            (solver, Winner | OwnedWinner) => solver.solve(problem).map(Vec::from_iter),
            (solver, Meetings) => solver.meetings(problem),
            (solver, Best(top) | Itineraries(top)) => solver.rank(problem, top),
        }
    }

    /// Proves that `meetings` are the best `top`, and that their itineraries can be flown.
    fn replay(&self, problem: &Problem, top: usize, meetings: &[Meeting]) -> Result<(), String> {
        let options = self.configuration.options();
        let rejected = |failure: verify::Failure| format!("the proof says that {failure}");
        let proof = Proof::new(problem, top, meetings, &options).map_err(rejected)?;
        let places: Vec<u32> = meetings.iter().map(|meeting| meeting.place).collect();
        let routes = Routes::new(problem, &places, &options).map_err(|error| error.to_string())?;
        let approach = Approach::default().with_options(options).with_trips_expected(true);
        let answer = Answer::new(problem.clone(), top, &approach).map_err(rejected)?;
        for rank in 0..meetings.len() {
            let trips = routes.trips(rank).map_err(|error| error.to_string())?;
            if answer.trips(rank).as_ref() != Ok(&trips) {
                return Err("an `Answer` and `Routes` give different itineraries".into());
            }
            proof.check_trips(rank, &trips).map_err(rejected)?;
            for leg in trips.iter().flat_map(|trip| trip.outbound.iter().chain(&trip.inbound)) {
                let mut flights = problem.network().flights().iter();
                if flights.any(|f| f.from == leg.from && f.to == leg.to && f.fare < leg.fare) {
                    return Err(format!("an itinerary has {leg:?}, but a cheaper one exists"));
                }
            }
        }
        Ok(())
    }
}

/// Describes the first place at which two different lists of meetings part.
fn first_difference(
    question: Question,
    oracle: Solver,
    expected: &[Meeting],
    found: &[Meeting],
) -> Fault {
    let index = expected.iter().zip(found).take_while(|(one, other)| one == other).count();
    let expected = expected.get(index).copied();
    let found = found.get(index).copied();
    let topic = match question {
        Question::Winner if contest_answer(expected) != contest_answer(found) => {
            let [expected, found] = [expected, found].map(contest_answer);
            return Fault::WrongAnswer { oracle, expected, found };
        }
        Question::Winner => "the best meeting".into(),
        Question::OwnedWinner => "the best meeting from `solve_owned`".into(),
        Question::Meetings => "the list of all meetings".into(),
        Question::Best(_) | Question::Itineraries(_) => format!("rank {}", index + 1),
    };
    let in_words = |meeting: Option<Meeting>| match meeting {
        Some(Meeting { place, total, max }) => {
            format!("country {place} for {total}, of which the most expensive trip is {max}")
        }
        None => "no meeting".into(),
    };
    Fault::Disagreement { oracle, topic, expected: in_words(expected), found: in_words(found) }
}
