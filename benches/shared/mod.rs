//! The code that several benchmarks share.

pub mod answers;
pub mod arguments;
pub mod criterion_cases;
pub mod layered_graph;
pub mod peers;
pub mod planning;
pub mod solver_table;
pub mod timing;
pub mod workloads;
