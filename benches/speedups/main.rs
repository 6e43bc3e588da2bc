//! Prints the tables of docs/performance.md. With `--chart FILE` it also draws the chart.

mod chart;
mod corners;
mod crowds;
mod memory;
mod nearby;
#[path = "../shared/mod.rs"]
mod shared;
mod tables;

use std::env;

use kticket::fast::Options;
use kticket::format::contest::{self, Instance};
use kticket::generate::Shape;
use kticket::reference;
use shared::{Answer, answer, instance, peers, time, time_on, unprepared};

const FREE_FLIGHTS: u32 = 10;
const CONTEST: u32 = 10_000;
const MILLION: u32 = 1_000_000;

const WORKLOADS: [(Shape, u32); 8] = [
    (Shape::Ring, CONTEST),
    (Shape::Chords, CONTEST),
    (Shape::Grid, CONTEST),
    (Shape::Uniform, CONTEST),
    (Shape::AntiOrder, CONTEST),
    (Shape::Chords, MILLION),
    (Shape::Grid, MILLION),
    (Shape::Uniform, MILLION),
];

/// A workload, and how many times as long as the fast solver each other solver takes on it.
struct Row {
    workload: String,
    ratios: Vec<(&'static str, f64)>,
}

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let chart = match arguments.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        ["--bench"] => None,
        ["--chart", path, "--bench"] => Some(path),
        [memory::FLAG, job] => return memory::measure_here(job),
        // Run as a test, or with arguments that are meant for criterion.
        _ => return,
    };
    println!(
        "| workload | fast | textbook | petgraph | pathfinding | reference \
         | fast on 1 thread | parse |\n|---|{}",
        "--:|".repeat(7)
    );
    let rows: Vec<Row> = WORKLOADS.into_iter().map(|(shape, m)| speed_ups(shape, m)).collect();
    nearby::print();
    scaling();
    corners::print();
    tables::print();
    crowds::print();
    if let Some(path) = chart {
        chart::draw(path, &rows).expect("the chart can be written");
    }
}

fn parse(text: &str) -> Instance {
    contest::read_with_threads(text.as_bytes(), None).expect("a sound instance")
}

fn speed_ups(shape: Shape, flights: u32) -> Row {
    let instance = instance(shape, flights, FREE_FLIGHTS);
    let expected = answer(kticket::fast::solve(instance.problem()));
    let checked = |solve: &dyn Fn(&Instance) -> Answer| {
        time_on(|| unprepared(&instance), |fresh| assert_eq!(solve(fresh), expected))
    };
    let usual = Options::default();
    let [fast, one] = [usual, usual.with_threads(false)]
        .map(|options| checked(&|fresh| answer(options.solve(fresh.problem()))));
    let mut ratios: Vec<(&str, f64)> =
        peers::ALL.map(|(name, solve)| (name, checked(&solve) / fast)).into();
    if flights == CONTEST {
        ratios.push((
            "reference",
            checked(&|fresh| answer(reference::solve(fresh.problem()))) / fast,
        ));
    }
    let text = instance.to_string();
    let parse = time(|| parse(&text));

    let workload = format!("{shape}, 10^{} flights", flights.ilog10());
    let shown = |peer: usize| {
        ratios.get(peer).map_or("not run".into(), |(_, ratio)| format!("{ratio:.0}x"))
    };
    let peers = [0, 1, 2, 3].map(shown).join(" | ");
    println!("| {workload} | {fast:.2} ms | {peers} | {one:.2} ms | {parse:.2} ms |");
    Row { workload, ratios }
}

/// Parsing and solving, for each flight, at a million flights and at ten million.
fn scaling() {
    println!(
        "\n| shape | ns a flight at 10^6 | at 10^7 | ratio | bytes a flight at 10^6 | at 10^7 | ratio |"
    );
    println!("|---|{}", "--:|".repeat(6));
    for shape in [Shape::Chords, Shape::Grid, Shape::Uniform] {
        let [(short, small), (long, large)] = [MILLION, 10 * MILLION].map(|flights| {
            let text = instance(shape, flights, FREE_FLIGHTS).to_string();
            let nanoseconds = time(|| kticket::fast::solve(parse(&text).problem())) * 1e6;
            (
                nanoseconds / f64::from(flights),
                memory::peak_bytes(&text, "solve") / f64::from(flights),
            )
        });
        let (slower, larger) = (long / short, large / small);
        println!(
            "| {shape} | {short:.0} | {long:.0} | {slower:.2} | {small:.0} | {large:.0} | {larger:.2} |"
        );
    }
}
