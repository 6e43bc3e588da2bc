//! The `steps` section, which shows what each of the fast solver's optimisations gains.
//!
//! Its tables start with the reference solver and the Dijkstra solver. Each later row is the fast
//! solver with one more optimisation turned on. Each column is a workload.

use kticket::fast::Options;
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::testing::{ContestAnswer, TimedJob};

use crate::memory::{self, Job};
use crate::shared::answers::{
    contest_answer, solve_owned_with_fast, solve_with_dijkstra, solve_with_fast,
    solve_with_reference,
};
use crate::shared::timing::{solver_job, warm_milliseconds_of_each};
use crate::shared::workloads::{
    CONTEST_FLIGHTS, MILLION, instance_with_meeting, with_fares_changed,
};

/// The workloads. Between them, they use every optimisation.
const WORKLOADS: [Workload; 9] = [
    Workload::new(Shape::Ring, CONTEST_FLIGHTS, 10),
    Workload::new(Shape::Grid, CONTEST_FLIGHTS, 3),
    Workload::new(Shape::Grid, CONTEST_FLIGHTS, 7),
    Workload::new(Shape::Grid, CONTEST_FLIGHTS, 10).with_variant(Variant::ExpensiveFares),
    Workload::new(Shape::Grid, 100_000, 3).with_variant(Variant::CloseHomes),
    Workload::new(Shape::Uniform, 100_000, 7),
    Workload::new(Shape::Ring, MILLION, 0),
    Workload::new(Shape::Chords, MILLION, 10),
    Workload::new(Shape::Grid, MILLION, 10),
];

/// The description of the instance that one column is measured on.
#[derive(Clone, Copy)]
struct Workload {
    shape: Shape,
    flights: u32,
    free_flights: u32,
    variant: Variant,
}

/// The change that a workload makes to its generated instance.
#[derive(Clone, Copy)]
enum Variant {
    Unchanged,
    /// The fares are 100 times as high, which is too high for the fast solver's optimisation that
    /// stores a country's costs as one price and 16-bit savings.
    ExpensiveFares,
    /// The homes are one flight apart.
    CloseHomes,
}

impl Workload {
    const fn new(shape: Shape, flights: u32, free_flights: u32) -> Self {
        Workload { shape, flights, free_flights, variant: Variant::Unchanged }
    }

    const fn with_variant(self, variant: Variant) -> Self {
        Workload { variant, ..self }
    }

    fn title(self) -> String {
        let suffix = match self.variant {
            Variant::Unchanged => "",
            Variant::ExpensiveFares => ", expensive",
            Variant::CloseHomes => ", close",
        };
        format!("{} 10^{}, k = {}{suffix}", self.shape, self.flights.ilog10(), self.free_flights)
    }

    fn instance(self) -> Instance {
        let instance = instance_with_meeting(self.shape, self.flights, self.free_flights);
        match self.variant {
            Variant::Unchanged => instance,
            Variant::ExpensiveFares => with_fares_changed(&instance, |fare| 100 * fare),
            Variant::CloseHomes => {
                let network = instance.network().clone();
                let first_flight = network.flights()[0];
                let homes = [first_flight.from, first_flight.to];
                Instance::new(network, homes, self.free_flights).expect("valid homes")
            }
        }
    }

    /// Returns the index of the first step to measure.
    ///
    /// Step 0 is the reference solver, which is too slow past the contest's limits.
    fn first_step(self) -> usize {
        if self.flights > CONTEST_FLIGHTS { 1 } else { 0 }
    }
}

/// The solver of one row.
pub struct Step {
    name: &'static str,
    pub solve: Box<dyn Fn(Instance) -> ContestAnswer>,
}

impl Step {
    fn new(name: &'static str, solve: impl Fn(Instance) -> ContestAnswer + 'static) -> Self {
        Step { name, solve: Box::new(solve) }
    }
}

/// Returns the solver of each row, from the reference solver to the complete fast solver.
pub fn all_steps() -> Vec<Step> {
    let mut steps: Vec<Step> = vec![
        Step::new("the reference", |instance| solve_with_reference(&instance)),
        Step::new("textbook binary-heap Dijkstra", |instance| solve_with_dijkstra(&instance)),
    ];
    for (name, options) in Options::steps() {
        let solve = move |instance: Instance| contest_answer(options.solve(instance.problem()));
        steps.push(Step::new(name, solve));
    }
    steps.push(Step::new("freeing the flights", solve_owned_with_fast));
    steps
}

/// The times or the peaks of memory on one workload.
struct Column {
    title: String,
    /// The figure for each step. It is NaN if the step was skipped, or if no peak was reported.
    figures: Vec<f64>,
}

/// Prints a table of times, and a table of peak memory for the largest workloads.
pub fn print() {
    let steps = all_steps();
    let mut time_columns: Vec<Column> = Vec::new();
    let mut memory_columns: Vec<Column> = Vec::new();
    for workload in WORKLOADS {
        let instance = workload.instance();
        eprintln!("timing {}", workload.title());
        time_columns.push(measure_times(workload, &instance, &steps));
        if workload.flights == MILLION {
            memory_columns.push(measure_memory(workload, &instance, &steps));
        }
    }
    print_table("milliseconds", &steps, &time_columns);
    print_table("peak MiB", &steps, &memory_columns);
}

fn measure_times(workload: Workload, instance: &Instance, steps: &[Step]) -> Column {
    let expected = solve_with_fast(instance);
    let mut jobs: Vec<TimedJob<'_>> = Vec::new();
    for step in &steps[workload.first_step()..] {
        jobs.push(solver_job(instance, expected, &step.solve));
    }
    let mut figures: Vec<f64> = vec![f64::NAN; workload.first_step()];
    figures.extend(warm_milliseconds_of_each(&mut jobs));
    Column { title: workload.title(), figures }
}

fn measure_memory(workload: Workload, instance: &Instance, steps: &[Step]) -> Column {
    let text = instance.to_string();
    let mut figures: Vec<f64> = vec![f64::NAN; workload.first_step()];
    for step_index in workload.first_step()..steps.len() {
        figures.push(memory::peak_mebibytes(Job::SolveAtStep(step_index), &text));
    }
    Column { title: workload.title(), figures }
}

/// Prints a row for each step that has a figure in some column.
fn print_table(unit: &str, steps: &[Step], columns: &[Column]) {
    print!("\n| {unit} |");
    for column in columns {
        print!(" {} |", column.title);
    }
    println!(" best gain |");
    println!("|---|{}", "--:|".repeat(columns.len() + 1));

    for (row, step) in steps.iter().enumerate() {
        if columns.iter().all(|column| column.figures[row].is_nan()) {
            continue;
        }
        print!("| {} |", step.name);
        for column in columns {
            print!(" {} |", format_figure(column.figures[row], ""));
        }
        println!(" {} |", format_figure(best_gain(columns, row), "x"));
    }
}

/// Returns the most that the step in `row` gains in any column. A gain is the figure in the row
/// above divided by the figure in `row`. The result is NaN if no column has both figures.
fn best_gain(columns: &[Column], row: usize) -> f64 {
    if row == 0 {
        return f64::NAN;
    }
    let gains = columns.iter().map(|column| column.figures[row - 1] / column.figures[row]);
    // `f64::max` ignores a NaN unless both of its arguments are NaN.
    gains.fold(f64::NAN, f64::max)
}

/// Formats `figure` with about three significant digits, or as an empty cell if it is NaN.
fn format_figure(figure: f64, suffix: &str) -> String {
    if figure.is_nan() {
        return String::new();
    }
    let decimals: usize = match figure {
        ..10.0 => 2,
        ..100.0 => 1,
        _ => 0,
    };
    format!("{figure:.decimals$}{suffix}")
}
