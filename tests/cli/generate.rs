//! Tests the `generate` command.

use std::fs;
use std::path::Path;

use kticket::generate::{Recipe, Shape};
use pretty_assertions::assert_eq;

use crate::support::{Run, assert_contains, assert_starts_with, command, kticket, run};

#[test]
fn each_option_reaches_the_generator() {
    let options = "--countries 9 --flights 20 --free 4 --min-cost 3 --max-cost 70 --seed 5";
    let recipe = Recipe::new(5)
        .with_countries(9)
        .with_flights(20)
        .with_free_flights(4)
        .with_min_cost(3)
        .with_max_cost(70);
    for &shape in Shape::ALL {
        let expected = recipe.with_shape(shape).build().unwrap();
        let written = kticket(&format!("generate --shape {shape} {options}"), "").answer();
        assert_eq!(written, expected.to_string());
    }
}

#[test]
fn without_a_seed_each_instance_is_new_valid_and_repeatable() {
    let first = kticket("generate --flights 50", "");
    let second = kticket("generate --flights 50", "");
    assert_ne!(first.stdout, second.stdout);
    assert_eq!(kticket("validate", &first.stdout).answer(), "");

    let seed = first.stderr.strip_prefix("seed ").unwrap();
    let repeated = kticket(&format!("generate --flights 50 --seed {seed}"), "");
    assert_eq!(repeated.answer(), first.stdout);
}

#[test]
fn settings_out_of_range_are_refused() {
    let refusal = kticket("generate --free 1001", "").refusal();
    assert_eq!(refusal, "error: number of free flights is 1001, expected 0 to 1000\n");
    assert_contains(&kticket("generate --flights -1", "").refusal(), "--flights");
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["generate", "--flights", "100000", "--seed", "1"]).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Run::from(child.wait_with_output().unwrap()).answer(), "");
}

/// Returns the paths of the `.in` files in `folder`.
fn inputs_in(folder: &Path) -> Vec<String> {
    let mut inputs = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path().to_str().unwrap().to_owned();
        if path.ends_with(".in") {
            inputs.push(path);
        }
    }
    inputs
}

#[test]
fn a_suite_is_valid_has_right_answers_and_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let suite = folder.path().join("new/tests");
    let first_input = suite.join("01-sample-1.in");
    let generate = || run(&["generate", "--seed", "3", "--suite", suite.to_str().unwrap()], "");
    assert_starts_with(&generate().answer(), "Wrote ");
    assert!(first_input.exists());

    let inputs = inputs_in(&suite);
    assert!((50..=100).contains(&inputs.len()));
    assert_eq!(kticket(&format!("validate {}", shell_words::join(&inputs)), "").answer(), "");
    for input in &inputs {
        let expected = fs::read_to_string(Path::new(input).with_extension("out")).unwrap();
        assert_eq!(run(&[input], "").answer(), expected);
    }

    // While any file of the suite exists, not even a missing one is written.
    fs::remove_file(&first_input).unwrap();
    assert_contains(&generate().refusal(), "exists already");
    assert!(!first_input.exists());
}
