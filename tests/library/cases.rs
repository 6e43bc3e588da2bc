//! The instances in tests/cases, each with a known answer.

use std::fs;

use kticket::Solver;
use kticket::format::contest;
use pretty_assertions::assert_eq;

use crate::check::{itineraries_replay, solvers_agree};
use crate::property::holds_for;

#[test]
fn both_solvers_give_the_known_answers() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases")).unwrap();
    let paths = files.map(|file| file.unwrap().path());
    let inputs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|e| e == "in")).collect();
    assert!(inputs.len() >= 11);
    for path in inputs {
        let instance = contest::read(fs::File::open(&path).unwrap()).unwrap();
        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        for solver in Solver::ALL {
            let answer = contest::answer(solver.solve(instance.problem()).unwrap());
            assert_eq!(answer, expected.trim_end(), "{solver} on {}", path.display());
        }
        holds_for(instance.problem(), solvers_agree);
        holds_for(instance.problem(), |problem| itineraries_replay(problem, usize::MAX));
    }
}
