use kticket::generate::{Recipe, Shape};
use pretty_assertions::assert_eq;

use crate::{Ran, command, kticket};

#[test]
fn each_option_reaches_the_generator() {
    let recipe = Recipe::new(5).with_countries(9).with_flights(20).with_free_flights(4);
    for &shape in Shape::ALL {
        let options = "--countries 9 --flights 20 --free 4 --min-cost 3 --max-cost 70 --seed 5";
        let expected = recipe.with_shape(shape).with_min_cost(3).with_max_cost(70).build().unwrap();
        let written = kticket(&format!("generate --shape {shape} {options}"), "").answer();
        assert_eq!(written, expected.to_string());
    }
}

#[test]
fn without_a_seed_each_instance_is_new_and_valid() {
    let [one, other] = [(); 2].map(|()| kticket("generate --flights 50", ""));
    assert_ne!(one.out, other.out);
    assert_eq!(kticket("validate", &one.out).answer(), "");
    assert_eq!(kticket(&format!("generate --flights 50 --{}", one.err), "").answer(), one.out);
}

#[test]
fn settings_out_of_range_are_refused() {
    let refusal = kticket("generate --free 1001", "").refusal();
    assert_eq!(refusal, "error: number of free flights is 1001, expected 0 to 1000\n");
    assert!(kticket("generate --flights -1", "").refusal().contains("--flights"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["generate", "--flights", "100000", "--seed", "1"]).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).answer(), "");
}

#[test]
fn a_suite_is_valid_has_right_answers_and_overwrites_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let suite = folder.path().join("new/tests");
    let generate =
        || crate::run(&["generate", "--seed", "3", "--suite", suite.to_str().unwrap()], "");
    assert!(generate().answer().starts_with("Wrote "));

    let paths = std::fs::read_dir(&suite)
        .unwrap()
        .map(|entry| entry.unwrap().path().to_str().unwrap().to_owned());
    let inputs: Vec<String> = paths.filter(|path| path.ends_with(".in")).collect();
    assert!((50..=100).contains(&inputs.len()) && suite.join("01-sample-1.in").exists());
    assert_eq!(kticket(&format!("validate {}", shell_words::join(&inputs)), "").answer(), "");
    for input in &inputs {
        let expected =
            std::fs::read_to_string(std::path::Path::new(input).with_extension("out")).unwrap();
        assert_eq!(crate::run(&[input], "").answer(), expected);
    }

    std::fs::remove_file(suite.join("01-sample-1.in")).unwrap();
    assert!(generate().refusal().contains("exists already"));
    assert!(!suite.join("01-sample-1.in").exists());
}
