//! A label holds a node's least cost for each number of free flights, one to a lane.
//!
//! Lane j, also called layer j, is the least cost with at most j free flights. No lane is above the
//! search's *ceiling*: one that is at the ceiling has no route yet, or only dearer ones. That keeps
//! sums from overflowing, and ends a search where costs stop being of interest.
//!
//! The smaller a label is, the less a search waits for memory. So lanes are kept in one of three
//! ways, and everything that relaxes a flight is written once, for any [`Lanes`].

mod quads;
mod savings;
mod single;

use std::ops::Add;
use std::slice;

use bytemuck::Pod;
use fearless_simd::{SimdIntElement, prelude::*, u32x4, u32x8, u64x4, u64x8};

use super::Options;
use super::options::LabelKinds;
use crate::prefetch::prefetch;

pub(super) use quads::{ANY, BAND, QUAD, Quads};
pub(super) use savings::Savings;
pub(super) use single::Single;

/// The highest ceiling of 32-bit lanes. Adding two lanes, or a lane and a fare, cannot overflow.
/// Adding a fare that suits [`Savings`] cannot set the sign bit.
pub(super) const NARROW_CEILING: u64 = (1 << 31) - (1 << 15);
/// The ceiling of 64-bit lanes. No route within the limits costs as much.
pub(super) const WIDE_CEILING: u64 = u64::MAX / 2;

/// How many lanes one scan relaxes at most. A longer label is searched a *band* of them at a time.
pub(super) const BAND_LANES: usize = BAND * QUAD;

/// One way to keep the lanes of a label.
pub(super) trait Lanes: Copy {
    /// A label is a few of these.
    type Block: Pod;

    /// How many blocks a label has. The default methods below assume one.
    #[inline(always)]
    fn blocks(self) -> usize {
        1
    }

    /// Sets every lane of `label` to `cost`.
    fn fill(self, label: &mut [Self::Block], cost: u64);

    fn cost(self, label: &[Self::Block], lane: usize) -> u64;

    fn source<S: Simd>(
        self,
        simd: S,
        label: &[Self::Block],
        band: usize,
    ) -> impl Source<Self> + use<Self, S>;

    /// As [`Source::relax`], for all the bands of `source` at once.
    #[inline(always)]
    fn relax_all<S: Simd>(
        self,
        simd: S,
        source: &[Self::Block],
        fare: u32,
        target: &mut [Self::Block],
    ) -> bool {
        self.source(simd, source, 0).relax(fare, target)
    }

    /// The least of `out[j] + back[k - j]`.
    fn best_split<S: Simd>(self, simd: S, out: &[Self::Block], back: &[Self::Block]) -> u64;

    /// Prefetches one band of the label in `row` of `labels`.
    #[inline(always)]
    fn prefetch(self, labels: &[Self::Block], row: usize, _band: usize) {
        prefetch(labels, row);
    }

    #[inline(always)]
    fn bytes(self) -> usize {
        self.blocks() * size_of::<Self::Block>()
    }

    /// The label in `row` of `labels`.
    #[inline(always)]
    fn at(self, labels: &[Self::Block], row: usize) -> &[Self::Block] {
        slice::from_ref(&labels[row])
    }

    #[inline(always)]
    fn at_mut(self, labels: &mut [Self::Block], row: usize) -> &mut [Self::Block] {
        slice::from_mut(&mut labels[row])
    }
}

/// One band of the label that flights start from, loaded for relaxing them.
pub(super) trait Source<L: Lanes> {
    /// Lowers that band of `target` by a flight costing `fare`, and says whether any lane fell.
    fn relax(&self, fare: u32, target: &mut [L::Block]) -> bool;

    /// False only if [`Self::relax`] would change nothing. It writes nothing, so is quicker.
    #[inline(always)]
    fn may_lower(&self, _fare: u32, _target: &[L::Block]) -> bool {
        true
    }
}

/// What the labels of one search are like.
#[derive(Clone, Copy)]
pub(super) struct Format {
    pub(super) layers: usize,
    pub(super) ceiling: u64,
    pub(super) kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// Any number of 64-bit lanes. Few jobs need them, so one version of the code serves all.
    Wide,
    /// 32-bit lanes, in so many quads.
    Narrow(usize),
    Single,
    Savings,
}

impl Format {
    /// The smallest that can hold `layers` costs of up to `ceiling`, of those that `options` allow.
    pub(super) fn new(layers: usize, ceiling: u64, highest_fare: u32, options: &Options) -> Self {
        let allows = |labels: LabelKinds| options.labels >= labels;
        let kind = match layers.div_ceil(QUAD) {
            _ if ceiling > NARROW_CEILING || !allows(LabelKinds::Narrow) => Kind::Wide,
            _ if layers == 1 && allows(LabelKinds::Single) => Kind::Single,
            _ if Savings::suits(layers, highest_fare) && allows(LabelKinds::Savings) => {
                Kind::Savings
            }
            quads if allows(LabelKinds::Short) => Kind::Narrow(quads),
            quads => Kind::Narrow(quads.max(BAND)),
        };
        Format { layers, ceiling, kind }
    }

    pub(super) fn bands(self) -> usize {
        self.layers.div_ceil(BAND_LANES)
    }

    /// The size of a label.
    pub(super) fn bytes(self) -> usize {
        with_lanes!(self, lanes => lanes.bytes())
    }
}

/// Evaluates `body` with the [`Lanes`] of a [`Format`]. It is compiled once for each.
macro_rules! with_lanes {
    ($format:expr, $lanes:ident => $body:expr) => {{
        use $crate::fast::label::{ANY, BAND, Format, Kind, Quads, Savings, Single};
        macro_rules! on {
            ($chosen:expr) => {{
                let $lanes = $chosen;
                $body
            }};
        }
        let Format { layers, kind, .. } = $format;
        match kind {
            Kind::Wide => on!(Quads::<u64, ANY>::new(layers)),
            Kind::Narrow(1) => on!(Quads::<u32, 1>::new(layers)),
            Kind::Narrow(2) => on!(Quads::<u32, 2>::new(layers)),
            Kind::Narrow(3) => on!(Quads::<u32, 3>::new(layers)),
            Kind::Narrow(_) => on!(Quads::<u32, BAND>::new(layers)),
            Kind::Single => on!(Single),
            Kind::Savings => on!(Savings::new(layers)),
        }
    }};
}
pub(super) use with_lanes;

/// The integer in a lane: narrow or wide.
pub(super) trait Cost:
    SimdIntElement + Pod + Ord + From<u32> + Into<u64> + Add<Output = Self>
{
    const HIGHEST: Self;
    /// Four lanes.
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    /// Eight lanes.
    type Double<S: Simd>: SimdInt<S, Element = Self>;

    /// `cost` must fit.
    fn of(cost: u64) -> Self;
}

impl Cost for u32 {
    const HIGHEST: Self = u32::MAX;
    type Vector<S: Simd> = u32x4<S>;
    type Double<S: Simd> = u32x8<S>;

    fn of(cost: u64) -> Self {
        cost as u32
    }
}

impl Cost for u64 {
    const HIGHEST: Self = u64::MAX;
    type Vector<S: Simd> = u64x4<S>;
    type Double<S: Simd> = u64x8<S>;

    fn of(cost: u64) -> Self {
        cost
    }
}
