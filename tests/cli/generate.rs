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
    let [one, other] = [(); 2].map(|()| kticket("generate --flights 50", "").answer());
    assert_ne!(one, other);
    assert_eq!(kticket("validate", &one).answer(), "");
}

#[test]
fn settings_out_of_range_are_refused() {
    let refusal = kticket("generate --free 1001", "").refusal();
    assert_eq!(refusal, "error: number of free flights is 1001, expected 0 to 1000\n");
    assert!(kticket("generate --flights -1", "").refusal().contains("--flights"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["generate", "--flights", "100000"]).spawn().unwrap();
    drop(child.stdout.take());
    assert_eq!(Ran::from(child.wait_with_output().unwrap()).answer(), "");
}
