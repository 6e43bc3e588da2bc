//! The fast solver beside other ways to do the same job.

use kticket::fast::{self, Options};
use kticket::format::contest::Instance;
use kticket::generate::Shape;
use kticket::reference;
use kticket::testing::TimedJob;

use crate::chart::{self, Row};
use crate::shared::solver_table::CONTEST_SHAPES;
use crate::shared::timing::{run, solving, warm};
use crate::shared::{Answer, answer, instance, peers};
use crate::{CONTEST, FREE_FLIGHTS, MILLION, parse};

const AT_A_MILLION: [Shape; 3] = [Shape::Chords, Shape::Grid, Shape::Uniform];

fn by_fast(instance: Instance) -> Answer {
    answer(fast::solve(instance.problem()))
}

pub fn by_reference(instance: Instance) -> Answer {
    answer(reference::solve(instance.problem()))
}

pub fn print_libraries(chart: Option<&str>) {
    println!(
        "\n| workload | fast | textbook | petgraph | pathfinding | reference \
         | fast on 1 thread | parse |\n|---|{}",
        "--:|".repeat(7)
    );
    let small = CONTEST_SHAPES.into_iter().map(|shape| speed_ups(shape, CONTEST));
    let rows: Vec<Row> =
        small.chain(AT_A_MILLION.into_iter().map(|it| speed_ups(it, MILLION))).collect();
    if let Some(path) = chart {
        chart::draw(path, &rows).expect("the chart can be written");
    }
}

fn speed_ups(shape: Shape, flights: u32) -> Row {
    let instance = instance(shape, flights, FREE_FLIGHTS);
    let (expected, text) = (by_fast(instance.clone()), instance.to_string());
    let alone = |it: Instance| answer(Options::default().with_threads(false).solve(it.problem()));
    let mut runs: Vec<TimedJob<'_>> = vec![
        solving(&instance, expected, by_fast),
        solving(&instance, expected, alone),
        run(|| parse(&text)),
    ];
    runs.extend(peers::ALL.map(|(_, solve)| solving(&instance, expected, move |it| solve(&it))));
    runs.extend((flights == CONTEST).then(|| solving(&instance, expected, by_reference)));
    let times = warm(&mut runs);
    let (fast, one, parse) = (times[0], times[1], times[2]);
    let names = peers::ALL.iter().map(|peer| peer.0).chain(["reference"]);
    let ratios: Vec<(&str, f64)> = names.zip(times[3..].iter().map(|time| time / fast)).collect();

    let workload = format!("{shape}, 10^{} flights", flights.ilog10());
    let shown = |peer: usize| {
        ratios.get(peer).map_or("not run".into(), |(_, ratio)| format!("{ratio:.0}x"))
    };
    let peers = [0, 1, 2, 3].map(shown).join(" | ");
    println!("| {workload} | {fast:.2} ms | {peers} | {one:.2} ms | {parse:.2} ms |");
    Row { workload, ratios }
}
