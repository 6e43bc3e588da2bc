//! The `libraries` section, which compares the fast solver with the reference solver and with the
//! peers, which solve the problem in the usual way.

use kticket::fast::Options;
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::testing::{ContestAnswer, TimedJob};

use crate::chart::{self, Row, SpeedUp};
use crate::shared::answers::{contest_answer, solve_with_fast, solve_with_reference};
use crate::shared::peers::{self, Peer};
use crate::shared::timing::{solver_job, timed_job, warm_milliseconds_of_each};
use crate::shared::workloads::{
    CONTEST_FLIGHTS, CONTEST_SHAPES, FREE_FLIGHTS, LARGE_SHAPES, MILLION, instance_with_meeting,
    parse_instance,
};

/// The table has a column of speed-ups for each peer, and one for the reference solver.
const SPEED_UP_COLUMNS: usize = peers::ALL.len() + 1;

/// The figures for one workload. The times are in milliseconds.
struct Measurements {
    fast_time: f64,
    one_thread_time: f64,
    parse_time: f64,
    speed_ups: Vec<SpeedUp>,
}

/// Prints the table, and draws its speed-ups as a chart if there is a `chart_path`.
pub fn print(chart_path: Option<&str>) {
    println!(
        "\n| workload | fast | textbook | petgraph | pathfinding | reference \
         | fast on 1 thread | parse |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");

    let mut rows: Vec<Row> = Vec::new();
    for shape in CONTEST_SHAPES {
        rows.push(print_row(shape, CONTEST_FLIGHTS));
    }
    for shape in LARGE_SHAPES {
        rows.push(print_row(shape, MILLION));
    }
    if let Some(path) = chart_path {
        chart::draw(path, &rows).expect("the chart can be written");
    }
}

/// Measures one workload, prints its row of the table, and returns its row of the chart.
fn print_row(shape: Shape, flights: u32) -> Row {
    let workload = format!("{shape}, 10^{} flights", flights.ilog10());
    let Measurements { fast_time, one_thread_time, parse_time, speed_ups } =
        measure(shape, flights);

    print!("| {workload} | {fast_time:.2} ms |");
    for column in 0..SPEED_UP_COLUMNS {
        match speed_ups.get(column) {
            Some(speed_up) => print!(" {:.0}x |", speed_up.ratio),
            None => print!(" not run |"),
        }
    }
    println!(" {one_thread_time:.2} ms | {parse_time:.2} ms |");
    Row { workload, speed_ups }
}

fn measure(shape: Shape, flights: u32) -> Measurements {
    let instance = instance_with_meeting(shape, flights, FREE_FLIGHTS);
    let expected = solve_with_fast(&instance);
    let text = instance.to_string();

    let mut other_solvers: Vec<Peer> = peers::ALL.to_vec();
    // The reference solver is too slow for the large workloads.
    if flights == CONTEST_FLIGHTS {
        other_solvers.push(Peer { name: "reference", solve: solve_with_reference });
    }

    let mut jobs: Vec<TimedJob<'_>> = vec![
        solver_job(&instance, expected, |copy| solve_with_fast(&copy)),
        solver_job(&instance, expected, solve_on_one_thread),
        timed_job(|| parse_instance(&text)),
    ];
    for &solver in &other_solvers {
        jobs.push(solver_job(&instance, expected, move |copy| (solver.solve)(&copy)));
    }
    let times = warm_milliseconds_of_each(&mut jobs);
    let (&[fast_time, one_thread_time, parse_time], other_times) =
        times.split_first_chunk().expect("a time for each job");

    let mut speed_ups: Vec<SpeedUp> = Vec::new();
    for (solver, time) in other_solvers.iter().zip(other_times) {
        speed_ups.push(SpeedUp { solver: solver.name, ratio: time / fast_time });
    }
    Measurements { fast_time, one_thread_time, parse_time, speed_ups }
}

fn solve_on_one_thread(instance: Instance) -> ContestAnswer {
    let options = Options::default().with_threads(false);
    contest_answer(options.solve(instance.problem()))
}
