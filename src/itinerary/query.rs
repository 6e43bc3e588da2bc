//! The description of a search for routes.

use crate::fast::{Direction, Graph, Options};

/// A request for the cheapest routes from some homes to some targets, in one direction.
#[derive(Clone, Copy)]
pub(super) struct RouteQuery<'a> {
    pub(super) options: &'a Options,
    pub(super) graph: &'a Graph,
    pub(super) direction: Direction,
    /// The nodes at which the routes may start.
    pub(super) homes: &'a [u32],
    /// One more than the number of free flights that a route may take. The fast solver calls this
    /// the number of lanes.
    pub(super) layers: usize,
    /// The most flights that a route may have.
    pub(super) max_flights: u32,
    /// The nodes to which routes are wanted, in ascending order.
    pub(super) targets: &'a [u32],
}
