//! Routes that are stored as a tree of steps, so that routes with the same start share memory.

use std::num::NonZero;

use super::bounds::State;
use crate::Error;
use crate::memory::Grow;

/// The last step of a route from a home, with the totals of the whole route.
#[derive(Clone, Copy, Default)]
pub(super) struct Step {
    /// The node at which the route ends.
    pub(super) node: u32,
    /// The fare of the route's last flight.
    pub(super) fare: u32,
    /// The position of the stored step that comes before this one. A home has none.
    pub(super) previous: Option<StepIndex>,
    /// The number of flights in the route.
    pub(super) flights: u32,
    /// The number of those flights that are free.
    pub(super) free_flights: u32,
    /// The sum of the fares that are paid.
    pub(super) cost: u64,
}

impl Step {
    pub(super) fn state(&self) -> State {
        State { node: self.node, free_flights: self.free_flights }
    }
}

/// The position of a step in a list. It is stored plus one, so that an `Option` of it takes no more
/// room.
#[derive(Clone, Copy)]
pub(super) struct StepIndex(NonZero<u32>);

impl StepIndex {
    pub(super) fn get(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// Adds `step` to `steps`, and returns its position in the form that [`Step::previous`] takes. The
/// limit on memory keeps the number of steps below 2^32.
pub(super) fn store(steps: &mut Vec<Step>, step: Step) -> Result<Option<StepIndex>, Error> {
    steps.try_push(step)?;
    Ok(NonZero::new(steps.len() as u32).map(StepIndex))
}

/// The routes that a search found from some homes to its targets.
pub(super) struct RouteTree {
    /// The steps of the routes, each linked to the one before it. The list is empty if only the
    /// routes' ends are known.
    pub(super) steps: Vec<Step>,
    /// The end of the cheapest route to each target with each number of free flights, at the index
    /// `target_index * layers + free_flights`. It is `None` where that number of free flights does not
    /// help.
    pub(super) ends: Vec<Option<Step>>,
}
