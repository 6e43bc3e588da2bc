//! The operations that every kind of label provides.

use std::slice;

use bytemuck::Pod;
use fearless_simd::Simd;

use crate::prefetch::prefetch;

/// One way to store the lanes of a label.
///
/// A value of this type holds no label. It describes the labels, which are passed to it as slices.
pub(in crate::fast) trait Lanes: Copy {
    /// The unit of storage. A label is a slice of one or more blocks.
    type Block: Pod;

    /// Returns how many blocks a label has. The default methods of this trait assume one.
    #[inline(always)]
    fn blocks(self) -> usize {
        1
    }

    /// Returns the size of a label.
    #[inline(always)]
    fn bytes(self) -> usize {
        self.blocks() * size_of::<Self::Block>()
    }

    /// Returns the label in `row` of `labels`.
    #[inline(always)]
    fn label(self, labels: &[Self::Block], row: usize) -> &[Self::Block] {
        slice::from_ref(&labels[row])
    }

    #[inline(always)]
    fn label_mut(self, labels: &mut [Self::Block], row: usize) -> &mut [Self::Block] {
        slice::from_mut(&mut labels[row])
    }

    /// Prefetches one band of the label in `row` of `labels`.
    #[inline(always)]
    fn prefetch(self, labels: &[Self::Block], row: usize, _band: usize) {
        prefetch(labels, row);
    }

    /// Sets every lane of `label` to `cost`.
    fn fill(self, label: &mut [Self::Block], cost: u64);

    /// Returns the cost in one lane of `label`.
    fn cost(self, label: &[Self::Block], lane: usize) -> u64;

    /// Loads one band of `label` into vectors, ready to relax the flights that leave its node.
    fn load<S: Simd>(
        self,
        simd: S,
        label: &[Self::Block],
        band: usize,
    ) -> impl SourceLabel<Self> + use<Self, S>;

    /// Relaxes a flight from `source` to `target` in every band. Returns whether any lane fell.
    #[inline(always)]
    fn relax_all_bands<S: Simd>(
        self,
        simd: S,
        source: &[Self::Block],
        fare: u32,
        target: &mut [Self::Block],
    ) -> bool {
        self.load(simd, source, 0).relax(fare, target)
    }

    /// Returns the cost of the cheapest round trip, which is the least `out[j] + back[k - j]` for
    /// any j.
    fn round_trip<S: Simd>(self, simd: S, out: &[Self::Block], back: &[Self::Block]) -> u64;
}

/// One band of the label of a node that is being scanned, held in registers.
pub(in crate::fast) trait SourceLabel<L: Lanes> {
    /// Relaxes a flight to `target` that costs `fare`, in this band. Returns whether any lane fell.
    fn relax(&self, fare: u32, target: &mut [L::Block]) -> bool;

    /// Returns false only if [`Self::relax`] would change nothing. It is quicker than `relax`,
    /// because it writes nothing.
    #[inline(always)]
    fn may_lower(&self, _fare: u32, _target: &[L::Block]) -> bool {
        true
    }
}
