//! Failures that are kept as tests, because the contest format cannot hold their problems.
//!
//! The report of such a failure prints a test. Paste that test at the end of this file. Leave the
//! first test as it is, since `own_solver.rs` checks that a report would print exactly that code.

#[test]
fn problem_0c704ff8() -> Result<(), kticket::Error> {
    use kticket::{Flight, Network, Problem, Traveller};

    let flights: [Flight; 5] = [
        Flight::new(0, 1, 9),
        Flight::new(1, 2, 9),
        Flight::new(2, 3, 9),
        Flight::new(3, 4, 9),
        Flight::new(4, 0, 9),
    ];
    let network = Network::new(5, flights)?;
    let network = network.with_waits([kticket::Wait::new(1, 3)])?;
    let problem = Problem::new(network, [Traveller::new(0, 1), Traveller::new(2, 1)])?;
    let problem = problem.with_homes(0, [0], [4])?;
    let problem = problem.with_objective(kticket::Objective::Max);
    let problem = problem.with_max_stops(Some(1));
    let problem = problem.with_homes_allowed(true);
    let problem = problem.with_only([1])?;
    let problem = problem.with_excluded([3])?;
    let question = kticket::testing::Question::Best(2);
    let configuration =
        kticket::fast::Configuration::named("out and back in pairs, 1 thread").unwrap();
    let comparison = kticket::testing::Comparison::of_fast(configuration, question);
    kticket::testing::assert_comparisons(&problem, [comparison]);
    Ok(())
}
