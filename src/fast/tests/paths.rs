//! Which instruction sets and how many threads a job is given.

use std::num::NonZero;

use fearless_simd::Level;

use crate::fast::Options;
use crate::fast::job::Job;
use crate::fast::options::LabelKinds;
use crate::{Flight, Network, Problem, Traveller};

#[test]
fn every_path_tries_each_choice_with_each_instruction_set() {
    let paths = Options::every_path();
    let kind = |level: Level| std::mem::discriminant(&level);
    for level in [Level::fallback(), Level::new()] {
        let on_level = paths.iter().filter(|path| kind(path.level) == kind(level));
        let choices: Vec<_> =
            on_level.map(|path| (path.labels > LabelKinds::Wide, path.approximate_scans)).collect();
        for wanted in [(true, Options::default().approximate_scans), (true, 1), (false, 0)] {
            assert!(choices.contains(&wanted), "{level:?} lacks {wanted:?}");
        }
    }
    for threads in [1, 2, 3, 8] {
        assert!(paths.iter().any(|path| path.threads_for(0) == threads));
    }
    assert!(paths.iter().any(|path| path.layout.most_nodes_as_given == 0));
}

#[test]
fn each_step_changes_the_options_and_the_last_are_the_default() {
    let steps: Vec<_> = Options::steps().iter().map(|(_, step)| format!("{step:?}")).collect();
    assert!(steps.windows(2).all(|pair| pair[0] != pair[1]));
    assert_eq!(steps.last(), Some(&format!("{:?}", Options::default())));
}

#[test]
fn threads_go_in_pairs_to_large_labels_and_alone_to_small_ones() {
    let network = Network::new(10, [Flight::new(0, 1, 1); 10]).unwrap();
    let teams = |travellers: usize, k: u32, threads: usize| {
        let problem =
            Problem::new(network.clone(), vec![Traveller::new(0, k); travellers]).unwrap();
        // Ten countries, two directions, four lanes of eight bytes.
        let options = Options { most_unshared_bytes: 640, ..Options::default() };
        let options = options.with_threads(true).with_thread_limit(NonZero::new(threads));
        Job::new(&problem, &options).unwrap().teams()
    };
    assert_eq!(
        [1, 2, 3, 8].map(|threads| teams(2, 4, threads)),
        [&[1][..], &[2], &[2, 1], &[2, 2]]
    );
    assert_eq!([teams(5, 3, 3), teams(5, 4, 8), teams(1, 3, 8)], [&[1, 1, 1][..], &[2; 4], &[2]]);
}

#[test]
fn teams_stay_within_the_memory_limit_together() {
    let ring: Vec<_> = (0..200_000).map(|u| Flight::new(u, (u + 1) % 200_000, 1)).collect();
    let problem = Problem::new(Network::new(200_000, ring).unwrap(), [Traveller::new(0, 1000); 4]);
    let options = Options::default().with_thread_limit(NonZero::new(8));
    // Each team counts 3 GiB.
    assert_eq!(Job::new(&problem.unwrap(), &options).unwrap().teams(), [2, 2]);
}

#[test]
fn a_large_job_may_use_every_core_and_a_small_one_uses_one() {
    let cores = std::thread::available_parallelism().unwrap().get();
    assert_eq!(
        [99_999, 100_000, 399_999, 400_000].map(|work| Options::default().threads_for(work)),
        [1, 2, 2, cores]
    );
}
