//! A label holds a node's least cost for each number of free flights, one to a lane.
//!
//! Lane j, also called layer j, is the least cost with at most j free flights. Lanes are worked on
//! a quad at a time. Those past the last layer hold 0, so they never fall.

use std::ops::{Add, BitOr, Shl, Shr};

use bytemuck::Pod;
use fearless_simd::{SimdIntElement, prelude::*, u32x4, u64x4};

use crate::Error;

pub(super) const QUAD: usize = 4;

/// How many quads make a band: the most that one scan relaxes.
pub(super) const BAND: usize = 4;

/// Four consecutive lanes of a label.
pub(super) type Quad<C> = [C; QUAD];

/// The cost in one lane.
pub(super) trait Lane:
    SimdIntElement
    + Pod
    + Ord
    + From<u32>
    + Into<u64>
    + Add<Output = Self>
    + Shr<u32, Output = Self>
    + Send
    + Sync
{
    /// The cost of a node that no search has reached.
    const UNREACHED: Self;
    /// Below this, a cost can take any fare, and two can be added, without overflow.
    const LIMIT: Self;
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
    /// An integer twice as wide: room for a cost and a node.
    type Packed: Copy
        + Ord
        + Send
        + Sync
        + From<u32>
        + From<Self>
        + Shl<u32, Output = Self::Packed>
        + BitOr<Output = Self::Packed>;

    /// The cost above the low 32 bits of `packed`, and those bits.
    fn unpack(packed: Self::Packed) -> (u64, u32);

    /// The cost, or `u64::MAX` if it is [`Self::UNREACHED`].
    #[inline(always)]
    fn widened(self) -> u64 {
        if self == Self::UNREACHED { u64::MAX } else { self.into() }
    }

    #[inline(always)]
    fn check(self) -> Result<(), Abort> {
        if self < Self::LIMIT { Ok(()) } else { Err(Abort::Overflow) }
    }
}

macro_rules! lane {
    ($cost:ty, $vector:ident, $packed:ty) => {
        impl Lane for $cost {
            const UNREACHED: Self = <$cost>::MAX;
            const LIMIT: Self = <$cost>::MAX / 2;
            type Vector<S: Simd> = $vector<S>;
            type Packed = $packed;

            #[inline(always)]
            fn unpack(packed: $packed) -> (u64, u32) {
                ((packed >> u32::BITS) as u64, packed as u32)
            }
        }
    };
}

lane!(u32, u32x4, u64);
lane!(u64, u64x4, u128);

/// Why a search cannot go on.
#[derive(Debug)]
pub(super) enum Abort {
    /// A cost has reached [`Lane::LIMIT`]; the job needs wider lanes.
    Overflow,
    Failed(Error),
}

impl From<Error> for Abort {
    fn from(error: Error) -> Self {
        Abort::Failed(error)
    }
}

/// `N` quads of the label that edges start from, loaded for relaxing them.
pub(super) struct Source<S: Simd, C: Lane, const N: usize> {
    simd: S,
    /// Each layer's cost before the fare.
    paying: [C::Vector<S>; N],
    /// Each layer's cost if the flight is free: the cost of the layer below.
    free: [C::Vector<S>; N],
}

impl<S: Simd, C: Lane, const N: usize> Source<S, C, N> {
    /// Loads `label` from quad `first` on, whose first lane has passed [`Lane::check`].
    /// Lanes never rise, so that is the highest.
    #[inline(always)]
    pub(super) fn new(simd: S, label: &[Quad<C>], first: usize) -> Self {
        let below = label[..first].last().map_or(C::UNREACHED, |quad| quad[QUAD - 1]);
        let mut lower = C::Vector::<S>::splat(simd, below);
        let mut source = Source { simd, paying: [lower; N], free: [lower; N] };
        for quad in 0..N {
            source.paying[quad] = SimdBase::from_slice(simd, &label[first + quad]);
            // The `min` keeps lanes from rising along a label even before the search is done.
            source.free[quad] = lower.slide::<3>(source.paying[quad]).min(below);
            lower = source.paying[quad];
        }
        source
    }

    /// Lowers the start of `target` by a flight costing `fare`, and says whether any lane fell.
    #[inline(always)]
    pub(super) fn relax(&self, fare: u32, target: &mut [Quad<C>]) -> bool {
        let zero = C::Vector::<S>::splat(self.simd, C::from(0));
        let mut fell = zero;
        for (quad, target) in target[..N].iter_mut().enumerate() {
            let known = C::Vector::<S>::from_slice(self.simd, target);
            let lowered = (self.paying[quad] + C::from(fare)).min(self.free[quad]).min(known);
            lowered.store_slice(target);
            fell |= lowered ^ known;
        }
        !fell.simd_eq(zero).all_true()
    }
}

/// The least of `out[j] + back[k - j]`, for labels that are below [`Lane::LIMIT`].
#[inline(always)]
pub(super) fn best_split<S: Simd, C: Lane>(simd: S, out: &[C], back: &[C]) -> C {
    let Some(last) = out.len().checked_sub(QUAD) else {
        let splits = out.iter().zip(back.iter().rev());
        return splits.fold(C::UNREACHED, |best, (&a, &b)| best.min(a + b));
    };
    let mut best = C::Vector::<S>::splat(simd, C::UNREACHED);
    // The last four splits may overlap those before, which does a minimum no harm.
    for quad in 0..out.len().div_ceil(QUAD) {
        let start = last.min(quad * QUAD);
        let out = C::Vector::<S>::from_slice(simd, &out[start..][..QUAD]);
        let back = C::Vector::<S>::from_slice(simd, &back[last - start..][..QUAD]);
        best = best.min(out + back.reverse());
    }
    best.reduce_min()
}
