//! Tests what the configurations cover, and how many threads a job is given.

use std::mem::discriminant;
use std::num::NonZero;

use fearless_simd::Level;

use crate::fast::Options;
use crate::fast::job::Job;
use crate::fast::tuning::{AllowedLabels, Tuning};
use crate::{Flight, Network, Problem, Traveller};

#[test]
fn the_configurations_try_each_width_and_kind_of_pass_with_each_instruction_set() {
    let default_scans = Tuning::default().max_approximate_scans;
    for level in [Level::fallback(), Level::new()] {
        let mut tunings: Vec<Tuning> =
            Options::every_path().iter().map(|options| options.tuning).collect();
        tunings.retain(|tuning| discriminant(&tuning.simd_level) == discriminant(&level));
        let has = |is_wide: bool, approximate_scans: usize| {
            tunings.iter().any(|tuning| {
                (tuning.allowed_labels == AllowedLabels::Wide) == is_wide
                    && tuning.max_approximate_scans == approximate_scans
            })
        };
        assert!(has(false, default_scans), "{level:?} lacks narrow lanes with the default passes");
        assert!(has(false, 1), "{level:?} lacks narrow lanes with a short approximate pass");
        assert!(has(true, 0), "{level:?} lacks wide lanes with only exact passes");
    }
}

#[test]
fn the_configurations_try_renumbering_and_several_numbers_of_threads() {
    let all = Options::every_path();
    for threads in [1, 2, 3, 8] {
        assert!(all.iter().any(|options| options.threads_for(0) == threads));
    }
    assert!(
        all.iter().any(|options| options.tuning.graph_layout.max_nodes_without_renumbering == 0)
    );
}

#[test]
fn each_step_changes_the_options_and_the_last_are_the_default() {
    // The options cannot be compared with `==`, so their descriptions are compared.
    let steps: Vec<String> = Options::steps().iter().map(|(_, step)| format!("{step:?}")).collect();
    assert!(steps.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(steps.last(), Some(&format!("{:?}", Options::default())));
}

#[test]
fn threads_go_in_pairs_to_large_labels_and_alone_to_small_ones() {
    let network = Network::new(10, [Flight::new(0, 1, 1); 10]).unwrap();
    // This is the size of labels for ten countries and two directions, with four lanes of 8 bytes.
    // So labels are small with 3 free flights, and large with 4.
    let tuning = Tuning { max_unpaired_bytes: 640, ..Tuning::default() };
    let small = Traveller::new(0, 3);
    let large = Traveller::new(0, 4);
    let team_sizes = |travellers: &[Traveller], threads: usize| {
        let problem = Problem::new(network.clone(), travellers).unwrap();
        let options = Options { tuning, ..Options::default() };
        let options = options.with_threads(true).with_thread_limit(NonZero::new(threads));
        Job::new(&problem, &options).unwrap().team_sizes()
    };
    assert_eq!(team_sizes(&[large; 2], 1), [1]);
    assert_eq!(team_sizes(&[large; 2], 2), [2]);
    assert_eq!(team_sizes(&[large; 2], 3), [2, 1]);
    assert_eq!(team_sizes(&[large; 2], 8), [2, 2]);
    assert_eq!(team_sizes(&[large; 5], 8), [2, 2, 2, 2]);
    assert_eq!(team_sizes(&[small; 5], 3), [1, 1, 1]);
    assert_eq!(team_sizes(&[small], 8), [2]);
}

#[test]
fn teams_stay_within_the_memory_limit_together() {
    let countries = 200_000;
    let ring: Vec<_> =
        (0..countries).map(|from| Flight::new(from, (from + 1) % countries, 1)).collect();
    let network = Network::new(countries, ring).unwrap();
    let problem = Problem::new(network, [Traveller::new(0, 1000); 4]).unwrap();
    let options = Options::default().with_thread_limit(NonZero::new(8));
    // Each team's labels may take 3 GiB, so only two teams fit in 8 GiB.
    assert_eq!(Job::new(&problem, &options).unwrap().team_sizes(), [2, 2]);
}

#[test]
fn a_large_job_may_use_every_core_and_a_small_one_uses_one() {
    let cores = std::thread::available_parallelism().unwrap().get();
    let options = Options::default();
    assert_eq!(options.threads_for(99_999), 1);
    assert_eq!(options.threads_for(100_000), 2);
    assert_eq!(options.threads_for(399_999), 2);
    assert_eq!(options.threads_for(400_000), cores);
}
