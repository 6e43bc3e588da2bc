//! Tests how `plan` explains that no place works, and what it suggests.

use pretty_assertions::assert_eq;

use crate::plan::{TABLE, plan};
use crate::support::{assert_contains, assert_ends_with};

#[test]
fn flights_in_one_direction_only() {
    let expected = concat!(
        "No place works for everyone.\n",
        "  The table has flights in one direction only.\n",
        "  The traveller from A can get out to B, X, Y and 1 other place, but cannot get back.\n",
        "  The traveller from Far cannot get out to any possible meeting place.\n",
        "If each fare holds in both directions, add --both-ways: then Z works.\n",
    );
    assert_eq!(plan("--from A --from Far", TABLE).answer(), expected);
}

#[test]
fn too_few_stopovers_are_allowed() {
    let expected = concat!(
        "No place works for everyone.\n",
        "  The traveller from Far can get out and back nonstop only to Z.\n",
        "  The traveller from X can get out and back nonstop only to A, B.\n",
        "To allow more stopovers, raise --max-stops: then A works.\n",
    );
    assert_eq!(plan("--from X --from Far --both-ways --max-stops 0", TABLE).answer(), expected);
}

#[test]
fn every_place_is_a_home() {
    let expected = concat!(
        "No place works for everyone.\n",
        "  Every place is a home or is ruled out.\n",
        "To let a home host, add --allow-homes: then A works.\n",
    );
    assert_eq!(plan("--from A --from B", "A,B,1\nB,A,1").answer(), expected);
}

#[test]
fn every_other_place_is_ruled_out() {
    for restriction in ["--only A", "--exclude B"] {
        let text = plan(&format!("--from A {restriction}"), "A,B,1\nB,A,1").answer();
        assert_ends_with(&text, "drop --only and --exclude: then B works.\n");
    }
}

#[test]
fn two_changes_that_are_both_needed_are_suggested_together() {
    let text = plan("--from A --from B", "A,B,1").answer();
    assert_ends_with(&text, "add --allow-homes --both-ways: then A works.\n");
}

#[test]
fn with_json_the_reason_goes_to_standard_error() {
    let run = plan("--from Far --json", TABLE);
    assert_eq!(run.code, Some(0));
    assert_eq!(run.stdout, "{\"meetings\":[],\"warnings\":[]}\n");
    assert_contains(&run.stderr, "cannot get out");
}
