//! Keeps the labels that a ranking ends with, so that itineraries need not search for them again.
//!
//! Each team of threads reuses one pair of tables for traveller after traveller. So when the
//! ranking is known, only the labels of each team's last traveller are left. Keeping these labels
//! adds nothing to the peak of memory.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

use super::graph::Graph;
use super::table::DetachedTable;

/// One traveller's finished searches, which ignored any limit on stopovers. Their costs are exact
/// up to the cost of that traveller's trips to the ranked meetings.
pub(super) struct TravellerLabels {
    pub(super) traveller: usize,
    /// The graph that was searched.
    pub(super) graph: Arc<Graph>,
    /// The labels out and back.
    pub(super) tables: [DetachedTable; 2],
}

/// The labels of some travellers. Any thread can add to them.
#[derive(Default)]
pub(crate) struct KeptLabels(Mutex<Vec<TravellerLabels>>);

impl KeptLabels {
    pub(super) fn add(&self, labels: TravellerLabels) {
        self.lock().push(labels);
    }

    /// Removes all the labels, and returns them.
    pub(super) fn take(&self) -> Vec<TravellerLabels> {
        mem::take(&mut self.lock())
    }

    pub(super) fn clear(&self) {
        self.lock().clear();
    }

    fn lock(&self) -> MutexGuard<'_, Vec<TravellerLabels>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for KeptLabels {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("KeptLabels").field("travellers", &self.lock().len()).finish()
    }
}
