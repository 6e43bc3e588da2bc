//! Parsing and solving, for each flight, at a million flights and at ten million.

use kticket::fast::Options;
use kticket::generate::Shape;

use crate::shared::timing::{cold, run, warm};
use crate::shared::{answer, instance};
use crate::{FREE_FLIGHTS, MILLION, memory, parse};

const SIZES: [u32; 2] = [MILLION, 10 * MILLION];

pub fn print() {
    let columns = ["warm ns", "cold ns", "bytes"]
        .map(|it| format!("{it} a flight at 10^6 | at 10^7 | ratio"));
    println!("\n| shape | {} |\n|---|{}", columns.join(" | "), "--:|".repeat(9));
    for shape in [Shape::Chords, Shape::Grid, Shape::Uniform] {
        let texts = SIZES.map(|flights| instance(shape, flights, FREE_FLIGHTS).to_string());
        let solve = |text: &str| answer(Options::default().solve_owned(parse(text).into_problem()));
        let mut runs = texts.each_ref().map(|text| run(move || solve(text).expect("a meeting")));
        let rounds: [Vec<f64>; 5] = [(); 5].map(|()| warm(&mut runs));
        let figures: [[f64; 2]; 3] = [
            [0, 1].map(|size| rounds.iter().fold(f64::MAX, |least, it| least.min(it[size])) * 1e6),
            runs.each_mut().map(|run| cold(run) * 1e6),
            texts.each_ref().map(|text| memory::peak_bytes(text, "solve")),
        ];
        let cells = figures.map(|figures| {
            let [small, large] = [0, 1].map(|size| figures[size] / f64::from(SIZES[size]));
            format!("{small:.0} | {large:.0} | {:.2}", large / small)
        });
        println!("| {shape} | {} |", cells.join(" | "));
    }
}
