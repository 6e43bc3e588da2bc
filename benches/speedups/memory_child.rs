//! Does one job in the child process whose peak memory `memory.rs` measures.

use std::{fs, io};

use kticket::format::contest::{self, Instance};

use crate::memory::Job;
use crate::shared::answers::solve_owned_with_fast;
use crate::shared::planning;
use crate::{lists, steps, tables};

/// Does `job` on the standard input, and then prints this process's status, which has its peak.
pub fn run(job: Job) {
    match job {
        Job::Solve => assert!(solve_owned_with_fast(read_instance()).is_some()),
        Job::SolveAtStep(index) => {
            let step = steps::all_steps().remove(index);
            assert!((step.solve)(read_instance()).is_some());
        }
        Job::PlanForTravellers(count) => {
            let fares = io::read_to_string(io::stdin()).expect("a fare table");
            planning::plan(&fares, count);
        }
        Job::PlanForList => lists::plan_for_list(&planning::fare_table(), io::stdin().lock()),
        Job::ReadCheapestFares => tables::read_cheapest_fares(io::stdin().lock()),
        Job::FindBestDay => tables::find_best_day(io::stdin().lock()),
    }
    print!("{}", fs::read_to_string("/proc/self/status").unwrap_or_default());
}

fn read_instance() -> Instance {
    contest::read(io::stdin().lock()).expect("a valid instance")
}
