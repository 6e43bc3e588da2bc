//! Compares kticket's own solvers with the *oracle*, which is the solver that is taken to be right.

use super::fault::{Fault, contest_answer};
use super::minimise::{Counterexample, minimise};
use super::oracle::Oracle;
use super::question::Question;
use super::report::{Report, Subject};
use super::{itineraries, panics, test_code};
use crate::fast::Configuration;
use crate::{Error, Meeting, Problem, Solver};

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

/// The questions from which [`Comparison::sample`] picks one for each configuration. `Winner` is
/// listed twice, so it is picked twice as often.
const SAMPLED_QUESTIONS: [Question; 7] = [
    Question::Winner,
    Question::Best(2),
    Question::OwnedWinner,
    Question::Best(3),
    Question::Winner,
    Question::Best(5),
    Question::Itineraries(2),
];

/// One question to one solver, whose answer is to be compared with the right one.
#[derive(Clone, Copy, Debug)]
pub struct Comparison {
    pub(super) solver: Solver,
    /// The configuration of the fast solver. The other solvers ignore it.
    pub(super) configuration: Configuration,
    pub(super) question: Question,
}

/// Checks that kticket's solvers agree on `problem`, by passing a [sample](Comparison::sample) of
/// the comparisons to [`assert_comparisons`].
///
/// # Panics
///
/// Panics with a report if a solver fails, as [`assert_comparisons`] does.
#[track_caller]
pub fn assert_solvers_agree(problem: &Problem) {
    // The sample varies from problem to problem, but is the same each time for one problem.
    let flight_count = problem.network().flights().len();
    let free_flights = problem.travellers()[0].free_flights as usize;
    let choice = flight_count + free_flights;
    assert_comparisons(problem, Comparison::sample(choice));
}

/// Makes each of `comparisons` on `problem`.
///
/// The right answers come from the reference solver. If the problem is too large for that solver,
/// it is not run, and the right answers come from the Dijkstra solver.
///
/// # Panics
///
/// Panics if a solver is wrong, returns an error or panics. The message reports a shrunk problem.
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
    /// Returns a comparison that asks `solver` a `question`, in its default configuration.
    pub fn new(solver: Solver, question: Question) -> Self {
        Comparison { solver, configuration: Configuration::default(), question }
    }

    /// Returns a comparison that asks the fast solver a `question`, in this `configuration`.
    pub fn of_fast(configuration: Configuration, question: Question) -> Self {
        Comparison { solver: Solver::Fast, configuration, question }
    }

    /// Returns a comparison for every question to each of [`Solver::ALL`], and to the fast solver
    /// in each of [`Configuration::all`].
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

    /// Returns about an eighth of [`Self::all`]. The number `choice` decides which.
    ///
    /// Each solver and each configuration is asked [`Question::Meetings`], and a second question
    /// that depends on `choice`. Some configurations are the benchmark's
    /// [steps](crate::fast::Options::steps), which have optimisations turned off and can be slow.
    /// Only one in five of those is used.
    pub fn sample(choice: usize) -> Vec<Comparison> {
        let mut sample: Vec<Comparison> = Vec::new();
        for &solver in Solver::ALL {
            let other_question = QUESTIONS[choice % QUESTIONS.len()];
            sample.push(Self::new(solver, Question::Meetings));
            sample.push(Self::new(solver, other_question));
        }
        for (index, configuration) in Configuration::all().into_iter().enumerate() {
            let rotation = choice.wrapping_add(index);
            if configuration.is_step() && rotation % 5 != 0 {
                continue;
            }
            let other_question = SAMPLED_QUESTIONS[rotation % SAMPLED_QUESTIONS.len()];
            sample.push(Self::of_fast(configuration, Question::Meetings));
            sample.push(Self::of_fast(configuration, other_question));
        }
        sample
    }

    /// Shrinks the `problem` on which this comparison failed, and returns the report.
    ///
    /// Each smaller problem is first checked for a wrong best meeting. That fault is reported in
    /// preference to any other, because it shows in the contest's output format.
    fn report(self, problem: &Problem, fault: Fault) -> Report {
        let about_winner = Comparison { question: Question::Winner, ..self };
        let smallest = minimise(Counterexample::new(problem, fault), |smaller| {
            let oracle = Oracle::new(smaller);
            about_winner.check(smaller, &oracle)?;
            self.check(smaller, &oracle)
        });

        let oracle = Oracle::new(&smallest.problem);
        let is_winner_wrong = about_winner.check(&smallest.problem, &oracle).is_err();
        let failing_question = if is_winner_wrong { Question::Winner } else { self.question };
        let subject = Subject::OurSolver {
            solver: self.solver,
            configuration: self.configuration.to_string(),
            test_code: test_code::comparison(self.solver, self.configuration, failing_question),
        };
        Report { subject, counterexample: smallest }
    }

    /// Asks the question about `problem`, and returns the fault if the answer is not right.
    fn check(&self, problem: &Problem, oracle: &Oracle<'_>) -> Result<(), Fault> {
        // The reference solver is never checked, as it is either the oracle or too slow for the
        // problem.
        if self.solver == oracle.solver || self.solver == Solver::Reference {
            return Ok(());
        }
        let result = panics::catch(|| self.ask_solver(problem)).map_err(Fault::Panic)?;
        let found = result.map_err(|error| Fault::Error(error.to_string()))?;
        let expected = match self.question {
            Question::Winner | Question::OwnedWinner => oracle.best(1)?,
            Question::Meetings => oracle.meetings()?,
            Question::Best(top) => oracle.best(top)?,
            Question::Itineraries(top) => return self.check_itineraries(problem, top, &found),
        };
        if found == expected {
            return Ok(());
        }
        Err(first_difference(self.question, oracle.solver, expected, &found))
    }

    /// Returns the solver's answer to the question. A winner is returned as a list of one or none.
    fn ask_solver(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        if self.solver == Solver::Fast {
            return self.ask_fast_solver(problem);
        }
        let solver = self.solver;
        match self.question {
            Question::Winner | Question::OwnedWinner => solver.solve(problem).map(Vec::from_iter),
            Question::Meetings => solver.meetings(problem),
            Question::Best(top) | Question::Itineraries(top) => solver.rank(problem, top),
        }
    }

    fn ask_fast_solver(&self, problem: &Problem) -> Result<Vec<Meeting>, Error> {
        let options = self.configuration.options();
        match self.question {
            Question::Winner => options.solve(problem).map(Vec::from_iter),
            Question::OwnedWinner => options.solve_owned(problem.clone()).map(Vec::from_iter),
            Question::Meetings => options.meetings(problem),
            Question::Best(top) | Question::Itineraries(top) => options.rank(problem, top),
        }
    }

    /// Runs [`itineraries::check`], and turns its error or its panic into a fault.
    fn check_itineraries(
        &self,
        problem: &Problem,
        top: usize,
        meetings: &[Meeting],
    ) -> Result<(), Fault> {
        let check = || itineraries::check(problem, self.configuration.options(), top, meetings);
        let result = panics::catch(check).map_err(Fault::Panic)?;
        result.map_err(Fault::Error)
    }
}

/// Returns a fault that describes the first difference between two lists of meetings.
fn first_difference(
    question: Question,
    oracle: Solver,
    expected: &[Meeting],
    found: &[Meeting],
) -> Fault {
    let pairs = expected.iter().zip(found);
    let index = pairs.take_while(|(expected, found)| expected == found).count();
    let expected = expected.get(index).copied();
    let found = found.get(index).copied();

    let expected_answer = contest_answer(expected);
    let found_answer = contest_answer(found);
    if question == Question::Winner && expected_answer != found_answer {
        return Fault::WrongAnswer { oracle, expected: expected_answer, found: found_answer };
    }

    let topic: String = match question {
        Question::Winner => "the best meeting".into(),
        Question::OwnedWinner => "the best meeting from `solve_owned`".into(),
        Question::Meetings => "the list of all meetings".into(),
        Question::Best(_) | Question::Itineraries(_) => format!("rank {}", index + 1),
    };
    Fault::Disagreement { oracle, topic, expected: describe(expected), found: describe(found) }
}

fn describe(meeting: Option<Meeting>) -> String {
    match meeting {
        Some(Meeting { place, total, max }) => {
            format!("country {place} for {total}, of which the most expensive trip is {max}")
        }
        None => "no meeting".into(),
    }
}
