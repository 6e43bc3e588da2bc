//! The usual label: its costs as they are, four to a vector.
//!
//! Lanes past the last layer hold 0, so they never fall.

use std::marker::PhantomData;
use std::ops::Range;

use fearless_simd::prelude::*;

use super::{Cost, Lanes, Source};
use crate::prefetch::prefetch;

pub(in crate::fast) const QUAD: usize = 4;

/// How many quads make a band.
pub(in crate::fast) const BAND: usize = 4;

/// Stands for a number of quads that is known only at run time.
pub(in crate::fast) const ANY: usize = 0;

/// Four consecutive lanes of a label.
type Quad<C> = [C; QUAD];

/// Labels of `N` quads. If `N` is [`ANY`] or [`BAND`], the number of layers sets the length.
#[derive(Clone, Copy)]
pub(in crate::fast) struct Quads<C, const N: usize> {
    layers: usize,
    cost: PhantomData<C>,
}

impl<C: Cost, const N: usize> Quads<C, N> {
    const IS_FIXED: bool = N != ANY && N != BAND;

    pub(in crate::fast) fn new(layers: usize) -> Self {
        Quads { layers, cost: PhantomData }
    }

    #[inline(always)]
    fn span(self, row: usize) -> Range<usize> {
        row * self.blocks()..row * self.blocks() + self.blocks()
    }

    /// The quads of `band`.
    #[inline(always)]
    fn band(self, band: usize) -> Range<usize> {
        if N == ANY {
            return band * BAND..self.blocks().min(band * BAND + BAND);
        }
        // The last band overlaps the one before, so that all have the same length.
        let first = (band * BAND).min(self.blocks() - N);
        first..first + N
    }
}

struct Loaded<S: Simd, C: Cost, const N: usize> {
    simd: S,
    /// The band's quads in the label.
    quads: Range<usize>,
    /// Each layer's cost before the fare.
    paying: [C::Vector<S>; BAND],
    /// Each layer's cost if the flight is free: the cost of the layer below.
    free: [C::Vector<S>; BAND],
}

impl<C: Cost, const N: usize> Lanes for Quads<C, N> {
    type Block = Quad<C>;

    #[inline(always)]
    fn blocks(self) -> usize {
        if Self::IS_FIXED { N } else { self.layers.div_ceil(QUAD).max(N) }
    }

    fn fill(self, label: &mut [Quad<C>], cost: u64) {
        let (used, spare) = label.as_flattened_mut().split_at_mut(self.layers);
        used.fill(C::of(cost));
        spare.fill(C::from(0));
    }

    #[inline(always)]
    fn cost(self, label: &[Quad<C>], lane: usize) -> u64 {
        label.as_flattened()[lane].into()
    }

    #[inline(always)]
    fn source<S: Simd>(
        self,
        simd: S,
        label: &[Quad<C>],
        band: usize,
    ) -> impl Source<Self> + use<C, N, S> {
        let quads = self.band(band);
        let below = label[..quads.start].last().map_or(C::HIGHEST, |quad| quad[QUAD - 1]);
        let (label, mut lower) = (&label[quads.clone()], C::Vector::<S>::splat(simd, below));
        let mut source =
            Loaded::<S, C, N> { simd, quads, paying: [lower; BAND], free: [lower; BAND] };
        for quad in 0..BAND {
            let Some(lanes) = label.get(quad) else { break };
            source.paying[quad] = SimdBase::from_slice(simd, lanes);
            // The `min` keeps lanes from rising along a label even before the search is done.
            source.free[quad] = lower.slide::<3>(source.paying[quad]).min(below);
            lower = source.paying[quad];
        }
        source
    }

    #[inline(always)]
    fn relax_all<S: Simd>(
        self,
        simd: S,
        source: &[Quad<C>],
        fare: u32,
        target: &mut [Quad<C>],
    ) -> bool {
        if Self::IS_FIXED {
            return self.source(simd, source, 0).relax(fare, target);
        }
        // After the first quad or two, the layers below are in memory, one lane earlier.
        let (first, head) = match self.blocks() % 2 {
            1 => (QUAD, Quads::<C, 1>::new(QUAD).source(simd, source, 0).relax(fare, target)),
            _ => {
                (2 * QUAD, Quads::<C, 2>::new(2 * QUAD).source(simd, source, 0).relax(fare, target))
            }
        };
        let (source, target) = (source.as_flattened(), target.as_flattened_mut());
        let (paying, free) =
            (source[first..].as_chunks::<8>().0, source[first - 1..].as_chunks::<8>().0);
        let zero = C::Double::<S>::splat(simd, C::from(0));
        let mut fell = zero;
        for ((target, paying), free) in
            target[first..].as_chunks_mut::<8>().0.iter_mut().zip(paying).zip(free)
        {
            let known = C::Double::<S>::from_slice(simd, target);
            let paying = C::Double::<S>::from_slice(simd, paying) + C::from(fare);
            let lowered = paying.min(C::Double::<S>::from_slice(simd, free)).min(known);
            lowered.store_slice(target);
            fell |= lowered ^ known;
        }
        head | !fell.simd_eq(zero).all_true()
    }

    #[inline(always)]
    fn best_split<S: Simd>(self, simd: S, out: &[Quad<C>], back: &[Quad<C>]) -> u64 {
        let (out, back) = (&out.as_flattened()[..self.layers], &back.as_flattened()[..self.layers]);
        if N == 1 || self.layers < QUAD {
            let splits = out.iter().zip(back.iter().rev());
            return splits.fold(C::HIGHEST, |best, (&a, &b)| best.min(a + b)).into();
        }
        let (last, mut best) = (self.layers - QUAD, C::Vector::<S>::splat(simd, C::HIGHEST));
        // The last four splits may overlap those before, which does a minimum no harm.
        for quad in 0..self.blocks() {
            let start = last.min(quad * QUAD);
            let out = C::Vector::<S>::from_slice(simd, &out[start..][..QUAD]);
            let back = C::Vector::<S>::from_slice(simd, &back[last - start..][..QUAD]);
            best = best.min(out + back.reverse());
        }
        best.reduce_min().into()
    }

    #[inline(always)]
    fn at(self, labels: &[Quad<C>], row: usize) -> &[Quad<C>] {
        if Self::IS_FIXED { &labels.as_chunks::<N>().0[row] } else { &labels[self.span(row)] }
    }

    #[inline(always)]
    fn at_mut(self, labels: &mut [Quad<C>], row: usize) -> &mut [Quad<C>] {
        if Self::IS_FIXED {
            &mut labels.as_chunks_mut::<N>().0[row]
        } else {
            &mut labels[self.span(row)]
        }
    }

    #[inline(always)]
    fn prefetch(self, labels: &[Quad<C>], row: usize, band: usize) {
        let (first, quads) = (row * self.blocks(), self.band(band));
        prefetch(labels, first + quads.start);
        if N != 1 {
            prefetch(labels, first + quads.end - 1);
        }
    }
}

impl<S: Simd, C: Cost, const N: usize> Source<Quads<C, N>> for Loaded<S, C, N> {
    #[inline(always)]
    fn relax(&self, fare: u32, target: &mut [Quad<C>]) -> bool {
        let zero = C::Vector::<S>::splat(self.simd, C::from(0));
        let (target, mut fell) = (&mut target[self.quads.clone()], zero);
        // With a constant bound this loop is unrolled, and the source stays in registers.
        for quad in 0..BAND {
            let Some(target) = target.get_mut(quad) else { break };
            let known = C::Vector::<S>::from_slice(self.simd, target);
            let lowered = (self.paying[quad] + C::from(fare)).min(self.free[quad]).min(known);
            lowered.store_slice(target);
            fell |= lowered ^ known;
        }
        !fell.simd_eq(zero).all_true()
    }

    #[inline(always)]
    fn may_lower(&self, fare: u32, target: &[Quad<C>]) -> bool {
        N != 1 || self.relax(fare, &mut [target[0]])
    }
}
