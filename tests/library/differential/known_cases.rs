//! Runs every solver on the instances in `tests/cases`, each of which has a known answer.
//!
//! To keep a failure as a test, add the two files that its report saves to that folder.

use std::fs;

use kticket::Solver;
use kticket::format::contest;
use kticket::testing::{Comparison, assert_comparisons};

use crate::support::files_in;

#[test]
fn every_solver_gives_the_known_answers() {
    let mut inputs = files_in("tests/cases");
    inputs.retain(|path| path.extension().is_some_and(|extension| extension == "in"));
    assert!(inputs.len() >= 11);
    for path in inputs {
        // A test's output is shown only if it fails.
        println!("Trying {}", path.display());
        let instance = contest::read(fs::File::open(&path).unwrap()).unwrap();
        assert_comparisons(instance.problem(), Comparison::all());

        let expected = fs::read_to_string(path.with_extension("out")).unwrap();
        for solver in Solver::ALL {
            let answer = contest::answer(solver.solve(instance.problem()).unwrap());
            assert_eq!(answer, expected.trim_end(), "{solver} on {}", path.display());
        }
    }
}
