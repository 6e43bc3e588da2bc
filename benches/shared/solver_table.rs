//! The table of speed-ups: each of `Solver::ALL` at the contest's limits.

use kticket::Solver;
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::testing::TimedJob;

use super::timing::{solving, warm};
use super::{answer, instance};

/// The shapes that are timed at the contest's limits.
pub const CONTEST_SHAPES: [Shape; 5] =
    [Shape::Ring, Shape::Chords, Shape::Grid, Shape::Uniform, Shape::AntiOrder];

/// Prints the fast solver's time, and how many times as long each other solver takes.
pub fn print() {
    let mut solvers: Vec<Solver> = vec![Solver::Fast];
    solvers.extend(Solver::ALL.iter().filter(|&&solver| solver != Solver::Fast));
    print!("\n| 10^4 flights, k = 10 | fast |");
    for solver in &solvers[1..] {
        print!(" {solver} | speed-up |");
    }
    println!("\n|---|{}", "--:|".repeat(2 * solvers.len() - 1));

    for shape in CONTEST_SHAPES {
        let instance = instance(shape, 10_000, 10);
        let expected = answer(Solver::Fast.solve(instance.problem()));
        let mut jobs: Vec<TimedJob<'_>> = Vec::new();
        for &solver in &solvers {
            let solve = move |copy: Instance| answer(solver.solve(copy.problem()));
            jobs.push(solving(&instance, expected, solve));
        }
        let times = warm(&mut jobs);
        let fast = times[0];
        print!("| {shape} | {fast:.2} ms |");
        for time in &times[1..] {
            print!(" {time:.1} ms | {:.0}x |", time / fast);
        }
        println!();
    }
}
