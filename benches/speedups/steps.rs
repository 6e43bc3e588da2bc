//! Climbs from the reference to the fast solver, one measure at a time.

use std::iter;

use kticket::fast::Options;
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::testing::TimedJob;

use crate::corners::repriced;
use crate::libraries::by_reference;
use crate::shared::timing::{solving, warm};
use crate::shared::{Answer, answer, instance, peers};
use crate::{CONTEST, MILLION, memory};

/// A shape, its flights, its free flights, and any change to it. Between them they use every measure.
const WORKLOADS: [(Shape, u32, u32, Option<Change>); 9] = [
    (Shape::Ring, CONTEST, 10, None),
    (Shape::Grid, CONTEST, 3, None),
    (Shape::Grid, CONTEST, 7, None),
    (Shape::Grid, CONTEST, 10, Some(("dear", dear))),
    (Shape::Grid, 100_000, 3, Some(("close", close))),
    (Shape::Uniform, 100_000, 7, None),
    (Shape::Ring, MILLION, 0, None),
    (Shape::Chords, MILLION, 10, None),
    (Shape::Grid, MILLION, 10, None),
];

type Change = (&'static str, fn(&Instance) -> Instance);

/// Fares that are too high to keep as savings.
fn dear(instance: &Instance) -> Instance {
    repriced(instance, |fare| 100 * fare)
}

/// Homes that are one flight apart.
fn close(instance: &Instance) -> Instance {
    let (network, flight) = (instance.network().clone(), instance.network().flights()[0]);
    Instance::new(network, [flight.from, flight.to], instance.free_flights()).expect("it was valid")
}

pub type Solve = Box<dyn Fn(Instance) -> Answer>;

pub fn steps() -> Vec<(&'static str, Solve)> {
    let mut steps: Vec<(&str, Solve)> = vec![
        ("the reference", Box::new(by_reference)),
        ("textbook binary-heap Dijkstra", Box::new(|it| peers::textbook(&it))),
    ];
    for (name, options) in Options::steps() {
        steps.push((name, Box::new(move |it| answer(options.solve(it.problem())))));
    }
    let owned = |it: Instance| answer(Options::default().solve_owned(it.into_problem()));
    steps.push(("freeing the flights", Box::new(owned)));
    steps
}

/// A title, and a figure for each step. It is NaN for the reference on a large network.
type Column = (String, Vec<f64>);

pub fn print() {
    let steps = steps();
    let (mut times, mut peaks): (Vec<Column>, Vec<Column>) = Default::default();
    for (shape, flights, k, change) in WORKLOADS {
        let mut instance = instance(shape, flights, k);
        let mut title = format!("{shape} 10^{}, k = {k}", flights.ilog10());
        if let Some((name, change)) = change {
            (instance, title) = (change(&instance), format!("{title}, {name}"));
        }
        eprintln!("timing {title}");
        let (expected, skipped) =
            (answer(kticket::fast::solve(instance.problem())), usize::from(flights > CONTEST));
        let column = |figures: Vec<f64>| -> Column {
            (title.clone(), iter::repeat_n(f64::NAN, skipped).chain(figures).collect())
        };
        let mut runs: Vec<TimedJob<'_>> =
            steps[skipped..].iter().map(|(_, solve)| solving(&instance, expected, solve)).collect();
        times.push(column(warm(&mut runs)));
        if flights == MILLION {
            let text = instance.to_string();
            let peak = |step: usize| memory::peak_bytes(&text, &format!("step {step}"));
            peaks.push(column(
                (skipped..steps.len()).map(|it| peak(it) / f64::from(1 << 20)).collect(),
            ));
        }
    }
    let names: Vec<&str> = steps.iter().map(|step| step.0).collect();
    print_table("milliseconds", &names, &times);
    print_table("peak MiB", &names, &peaks);
}

/// The last column has the highest ratio of the row above to this one.
fn print_table(unit: &str, names: &[&str], columns: &[Column]) {
    let titles: Vec<&str> = columns.iter().map(|column| column.0.as_str()).collect();
    println!(
        "\n| {unit} | {} | best gain |\n|---|{}",
        titles.join(" | "),
        "--:|".repeat(titles.len() + 1)
    );
    let shown = |figure: f64, suffix: &str| match figure {
        ..10.0 => format!("{figure:.2}{suffix}"),
        ..100.0 => format!("{figure:.1}{suffix}"),
        100.0.. => format!("{figure:.0}{suffix}"),
        _ => String::new(),
    };
    for (row, name) in names.iter().enumerate() {
        let cells: Vec<String> = columns.iter().map(|(_, it)| shown(it[row], "")).collect();
        let gains = columns.iter().filter_map(|(_, it)| Some(it[row.checked_sub(1)?] / it[row]));
        if cells.iter().any(|cell| !cell.is_empty()) {
            println!(
                "| {name} | {} | {} |",
                cells.join(" | "),
                shown(gains.fold(f64::NAN, f64::max), "x")
            );
        }
    }
}
