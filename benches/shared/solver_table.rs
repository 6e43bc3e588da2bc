//! Prints the headline table, which times each of `Solver::ALL` at the contest's limits.

use kticket::Solver;
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::testing::TimedJob;

use super::answers::{contest_answer, solve_with_fast};
use super::timing::{solver_job, warm_milliseconds_of_each};
use super::workloads::{CONTEST_FLIGHTS, CONTEST_SHAPES, FREE_FLIGHTS, instance_with_meeting};

/// Prints the fast solver's time on each shape, and how many times as long each other solver takes.
pub fn print() {
    let mut other_solvers: Vec<Solver> = Solver::ALL.to_vec();
    other_solvers.retain(|&solver| solver != Solver::Fast);

    print_header(&other_solvers);
    for shape in CONTEST_SHAPES {
        print_row(shape, &other_solvers);
    }
}

fn print_header(other_solvers: &[Solver]) {
    print!("\n| 10^4 flights, k = 10 | fast |");
    for solver in other_solvers {
        print!(" {solver} | speed-up |");
    }
    let number_columns = 1 + 2 * other_solvers.len();
    println!("\n|---|{}", "--:|".repeat(number_columns));
}

fn print_row(shape: Shape, other_solvers: &[Solver]) {
    let instance = instance_with_meeting(shape, CONTEST_FLIGHTS, FREE_FLIGHTS);
    let expected = solve_with_fast(&instance);
    let job_for = |solver: Solver| {
        let solve = move |copy: Instance| contest_answer(solver.solve(copy.problem()));
        solver_job(&instance, expected, solve)
    };

    let mut jobs: Vec<TimedJob<'_>> = vec![job_for(Solver::Fast)];
    for &solver in other_solvers {
        jobs.push(job_for(solver));
    }
    let times = warm_milliseconds_of_each(&mut jobs);

    let fast_time = times[0];
    print!("| {shape} | {fast_time:.2} ms |");
    for other_time in &times[1..] {
        let speed_up = other_time / fast_time;
        print!(" {other_time:.1} ms | {speed_up:.0}x |");
    }
    println!();
}
