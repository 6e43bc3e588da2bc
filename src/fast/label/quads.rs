//! The usual kind of label, which stores each cost as it is, four costs to a vector.
//!
//! The last quad may have more lanes than the label needs. Those spare lanes hold 0, so they never
//! fall.

use std::marker::PhantomData;
use std::ops::{Add, Range};

use bytemuck::Pod;
use fearless_simd::{SimdIntElement, prelude::*, u32x4, u32x8, u64x4, u64x8};

use super::lanes::{Lanes, SourceLabel};
use super::{BAND_QUADS, QUAD_LANES};
use crate::prefetch::prefetch;

/// As the `N` of [`Quads`], this means that the number of quads is known only at run time.
pub(in crate::fast) const ANY_QUADS: usize = 0;

/// The number of lanes in two quads.
const DOUBLE_LANES: usize = 2 * QUAD_LANES;

/// Four consecutive lanes of a label.
type Quad<C> = [C; QUAD_LANES];

/// Labels whose lanes have the integer type `C`.
///
/// If `N` is 1, 2 or 3, a label has exactly that many quads, so its loops can be unrolled. If `N`
/// is [`BAND_QUADS`], which is 4, a label has that many quads or more, and every band has exactly
/// that many. If `N` is [`ANY_QUADS`], it has any length.
#[derive(Clone, Copy)]
pub(in crate::fast) struct Quads<C, const N: usize> {
    lane_count: usize,
    cost_type: PhantomData<C>,
}

impl<C: Cost, const N: usize> Quads<C, N> {
    const HAS_FIXED_LENGTH: bool = N != ANY_QUADS && N != BAND_QUADS;

    pub(in crate::fast) fn new(lane_count: usize) -> Self {
        Quads { lane_count, cost_type: PhantomData }
    }

    /// Returns which quads of a table make up the label in `row`.
    #[inline(always)]
    fn quads_of_row(self, row: usize) -> Range<usize> {
        let first = row * self.blocks();
        first..first + self.blocks()
    }

    /// Returns which quads of a label make up `band`.
    #[inline(always)]
    fn quads_of_band(self, band: usize) -> Range<usize> {
        let first = band * BAND_QUADS;
        if N == ANY_QUADS {
            return first..self.blocks().min(first + BAND_QUADS);
        }
        // The last band overlaps the band before it, so that all bands have the same length.
        let first = first.min(self.blocks() - N);
        first..first + N
    }
}

/// One band of a label, in vectors.
struct LoadedBand<S: Simd, C: Cost, const N: usize> {
    simd: S,
    /// The indices of the band's quads in the label.
    quads: Range<usize>,
    /// The cost in each lane. A paid flight adds its fare to this.
    if_paid: [C::Vector<S>; BAND_QUADS],
    /// The cost in the lane below each lane. A free flight arrives at this cost.
    if_free: [C::Vector<S>; BAND_QUADS],
}

impl<C: Cost, const N: usize> Lanes for Quads<C, N> {
    type Block = Quad<C>;

    #[inline(always)]
    fn blocks(self) -> usize {
        if Self::HAS_FIXED_LENGTH { N } else { self.lane_count.div_ceil(QUAD_LANES).max(N) }
    }

    #[inline(always)]
    fn label(self, labels: &[Quad<C>], row: usize) -> &[Quad<C>] {
        if !Self::HAS_FIXED_LENGTH {
            return &labels[self.quads_of_row(row)];
        }
        let (rows, _) = labels.as_chunks::<N>();
        &rows[row]
    }

    #[inline(always)]
    fn label_mut(self, labels: &mut [Quad<C>], row: usize) -> &mut [Quad<C>] {
        if !Self::HAS_FIXED_LENGTH {
            return &mut labels[self.quads_of_row(row)];
        }
        let (rows, _) = labels.as_chunks_mut::<N>();
        &mut rows[row]
    }

    #[inline(always)]
    fn prefetch(self, labels: &[Quad<C>], row: usize, band: usize) {
        let label_start = row * self.blocks();
        let quads = self.quads_of_band(band);
        prefetch(labels, label_start + quads.start);
        // Several quads may lie across two cache lines.
        if N != 1 {
            prefetch(labels, label_start + quads.end - 1);
        }
    }

    fn fill(self, label: &mut [Quad<C>], cost: u64) {
        let (used_lanes, spare_lanes) = label.as_flattened_mut().split_at_mut(self.lane_count);
        used_lanes.fill(C::from_u64(cost));
        spare_lanes.fill(C::from(0));
    }

    #[inline(always)]
    fn cost(self, label: &[Quad<C>], lane: usize) -> u64 {
        label.as_flattened()[lane].into()
    }

    #[inline(always)]
    fn load<S: Simd>(
        self,
        simd: S,
        label: &[Quad<C>],
        band: usize,
    ) -> impl SourceLabel<Self> + use<C, N, S> {
        let quads = self.quads_of_band(band);
        // A free flight into the band's first lane starts from the last lane of the band below.
        let cost_below_band = match label[..quads.start].last() {
            Some(quad) => quad[QUAD_LANES - 1],
            None => C::HIGHEST,
        };
        let band = &label[quads.clone()];
        let mut quad_below = C::Vector::<S>::splat(simd, cost_below_band);
        let mut loaded = LoadedBand::<S, C, N> {
            simd,
            quads,
            if_paid: [quad_below; BAND_QUADS],
            if_free: [quad_below; BAND_QUADS],
        };
        for index in 0..BAND_QUADS {
            let Some(quad) = band.get(index) else { break };
            let quad = C::Vector::<S>::from_slice(simd, quad);
            // This is the last lane of the quad below, followed by the first three lanes of this
            // quad.
            let one_lane_up = quad_below.slide::<3>(quad);
            loaded.if_paid[index] = quad;
            // More free flights must never cost more, even while the band below is further advanced
            // than this one. So no lane's cost for a free flight may exceed the cost in the last
            // lane of the band below.
            loaded.if_free[index] = one_lane_up.min(cost_below_band);
            quad_below = quad;
        }
        loaded
    }

    #[inline(always)]
    fn relax_all_bands<S: Simd>(
        self,
        simd: S,
        source: &[Quad<C>],
        fare: u32,
        target: &mut [Quad<C>],
    ) -> bool {
        if Self::HAS_FIXED_LENGTH {
            return self.load(simd, source, 0).relax(fare, target);
        }
        // The tail of the label is relaxed two quads at a time, and cannot include lane 0, which
        // has no lane below it. So the head is relaxed separately. The head has one quad or two,
        // whichever leaves an even number for the tail.
        let head_lanes: usize;
        let has_head_fallen: bool;
        if self.blocks() % 2 == 1 {
            head_lanes = QUAD_LANES;
            let head = Quads::<C, 1>::new(head_lanes).load(simd, source, 0);
            has_head_fallen = head.relax(fare, target);
        } else {
            head_lanes = DOUBLE_LANES;
            let head = Quads::<C, 2>::new(head_lanes).load(simd, source, 0);
            has_head_fallen = head.relax(fare, target);
        }
        let source_lanes = source.as_flattened();
        let target_lanes = target.as_flattened_mut();
        let has_tail_fallen = relax_lanes_from(simd, head_lanes, source_lanes, fare, target_lanes);
        has_head_fallen | has_tail_fallen
    }

    #[inline(always)]
    fn round_trip<S: Simd>(self, simd: S, out: &[Quad<C>], back: &[Quad<C>]) -> u64 {
        let out = &out.as_flattened()[..self.lane_count];
        let back = &back.as_flattened()[..self.lane_count];
        if N == 1 || self.lane_count < QUAD_LANES {
            let mut cheapest = C::HIGHEST;
            for (&out_cost, &back_cost) in out.iter().zip(back.iter().rev()) {
                cheapest = cheapest.min(out_cost + back_cost);
            }
            return cheapest.into();
        }

        // A round trip takes j free flights out, and the rest back. Four values of j are tried at a
        // time. The last four may overlap the four before them, which does not change the minimum.
        let last_start = self.lane_count - QUAD_LANES;
        let mut cheapest = C::Vector::<S>::splat(simd, C::HIGHEST);
        for quad in 0..self.blocks() {
            let start = last_start.min(quad * QUAD_LANES);
            let out = C::Vector::<S>::from_slice(simd, &out[start..][..QUAD_LANES]);
            let back = C::Vector::<S>::from_slice(simd, &back[last_start - start..][..QUAD_LANES]);
            cheapest = cheapest.min(out + back.reverse());
        }
        cheapest.reduce_min().into()
    }
}

/// Relaxes a flight in the lanes from `first_lane` on, eight lanes at a time. Returns whether any
/// lane fell. `first_lane` must not be 0.
#[inline(always)]
fn relax_lanes_from<S: Simd, C: Cost>(
    simd: S,
    first_lane: usize,
    source: &[C],
    fare: u32,
    target: &mut [C],
) -> bool {
    let (if_paid, _) = source[first_lane..].as_chunks::<DOUBLE_LANES>();
    // The costs for a free flight are the same memory, read one lane earlier.
    let (if_free, _) = source[first_lane - 1..].as_chunks::<DOUBLE_LANES>();
    let (targets, _) = target[first_lane..].as_chunks_mut::<DOUBLE_LANES>();

    let zero = C::DoubleVector::<S>::splat(simd, C::from(0));
    let mut changed_bits = zero;
    for ((target, if_paid), if_free) in targets.iter_mut().zip(if_paid).zip(if_free) {
        let known = C::DoubleVector::<S>::from_slice(simd, target);
        let paid = C::DoubleVector::<S>::from_slice(simd, if_paid) + C::from(fare);
        let free = C::DoubleVector::<S>::from_slice(simd, if_free);
        let lowered = paid.min(free).min(known);
        lowered.store_slice(target);
        changed_bits |= lowered ^ known;
    }
    !changed_bits.simd_eq(zero).all_true()
}

impl<S: Simd, C: Cost, const N: usize> SourceLabel<Quads<C, N>> for LoadedBand<S, C, N> {
    #[inline(always)]
    fn relax(&self, fare: u32, target: &mut [Quad<C>]) -> bool {
        let target_band = &mut target[self.quads.clone()];
        let zero = C::Vector::<S>::splat(self.simd, C::from(0));
        let mut changed_bits = zero;
        // The number of iterations is a constant, so that the loop is unrolled and the source stays
        // in registers.
        for index in 0..BAND_QUADS {
            let Some(target_quad) = target_band.get_mut(index) else { break };
            let known = C::Vector::<S>::from_slice(self.simd, target_quad);
            let paid = self.if_paid[index] + C::from(fare);
            let lowered = paid.min(self.if_free[index]).min(known);
            lowered.store_slice(target_quad);
            changed_bits |= lowered ^ known;
        }
        !changed_bits.simd_eq(zero).all_true()
    }

    #[inline(always)]
    fn may_lower(&self, fare: u32, target: &[Quad<C>]) -> bool {
        // The test relaxes a copy of the label, which is quick only for a label of one quad. For a
        // longer label, true is always a safe answer.
        if N != 1 {
            return true;
        }
        let mut copy = [target[0]];
        self.relax(fare, &mut copy)
    }
}

/// The integer type of a lane, which is `u32` or `u64`.
pub(in crate::fast) trait Cost:
    SimdIntElement + Pod + Ord + From<u32> + Into<u64> + Add<Output = Self>
{
    const HIGHEST: Self;
    /// A vector of four lanes.
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    /// A vector of eight lanes.
    type DoubleVector<S: Simd>: SimdInt<S, Element = Self>;

    /// Converts `cost`, which must fit in this type.
    fn from_u64(cost: u64) -> Self;
}

impl Cost for u32 {
    const HIGHEST: Self = u32::MAX;
    type Vector<S: Simd> = u32x4<S>;
    type DoubleVector<S: Simd> = u32x8<S>;

    fn from_u64(cost: u64) -> Self {
        cost as u32
    }
}

impl Cost for u64 {
    const HIGHEST: Self = u64::MAX;
    type Vector<S: Simd> = u64x4<S>;
    type DoubleVector<S: Simd> = u64x8<S>;

    fn from_u64(cost: u64) -> Self {
        cost
    }
}
