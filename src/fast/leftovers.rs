//! Keeps the labels that a ranking ends with, so that itineraries need not search for them again.
//!
//! Each team of threads reuses one pair of tables for traveller after traveller. So when the ranking
//! is known, only the labels of each team's last traveller are left. Keeping these labels adds
//! nothing to the peak of memory.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::{fmt, mem};

use super::graph::Graph;
use super::table::KeptTable;

/// One traveller's finished searches, which took no notice of any limit on stopovers. Their costs
/// are exact up to the cost of that traveller's trips to the ranked meetings.
pub(super) struct Leftover {
    pub(super) traveller: usize,
    pub(super) graph: Arc<Graph>,
    pub(super) tables: [KeptTable; 2],
}

#[derive(Default)]
pub(crate) struct Leftovers(Mutex<Vec<Leftover>>);

impl Leftovers {
    pub(super) fn add(&self, leftover: Leftover) {
        self.lock().push(leftover);
    }

    pub(super) fn take(&self) -> Vec<Leftover> {
        mem::take(&mut self.lock())
    }

    fn lock(&self) -> MutexGuard<'_, Vec<Leftover>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Leftovers {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Leftovers").field("travellers", &self.lock().len()).finish()
    }
}
