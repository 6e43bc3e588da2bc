//! A label holds a node's least cost for each number of free flights, one to a lane.
//!
//! Lane j, also called layer j, is the least cost with at most j free flights. Lanes are worked on
//! four at a time. Those past the last layer hold 0, so they never fall.

use std::ops::{Add, BitOr, Shl};

use bytemuck::Pod;
use fearless_simd::{SimdIntElement, prelude::*, u32x4, u64x4};

use crate::Error;

pub(super) const QUAD: usize = 4;

/// Four consecutive lanes of a label.
pub(super) type Quad<C> = [C; QUAD];

/// The cost in one lane.
pub(super) trait Lane:
    SimdIntElement + Pod + Ord + From<u32> + Into<u64> + Add<Output = Self> + Send + Sync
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
    fn check(self) -> Result<(), Halt> {
        if self < Self::LIMIT { Ok(()) } else { Err(Halt::Overflow) }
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
pub(super) enum Halt {
    /// A cost has reached [`Lane::LIMIT`]; the job needs wider lanes.
    Overflow,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Halt::Failed(error)
    }
}

/// Lowers the start of `target` by a flight from `source`, and says whether any lane fell. `below`
/// is the lane before those of `source`, if there is one.
#[inline(always)]
pub(super) fn relax<S: Simd, C: Lane>(
    simd: S,
    source: &[Quad<C>],
    target: &mut [Quad<C>],
    below: Option<C>,
    fare: u32,
) -> bool {
    let mut lower = C::Vector::<S>::splat(simd, below.unwrap_or(C::UNREACHED));
    let mut fell = lower.simd_lt(lower);
    for (source, target) in source.iter().zip(&mut target[..source.len()]) {
        let paying = C::Vector::<S>::from_slice(simd, source);
        // A free flight costs what the layer below does.
        let mut offered = (paying + C::from(fare)).min(lower.slide::<3>(paying));
        if let Some(below) = below {
            // This keeps lanes from rising along a label even before the search is done.
            offered = offered.min(below);
        }
        let known = C::Vector::<S>::from_slice(simd, target);
        known.min(offered).store_slice(target);
        fell |= offered.simd_lt(known);
        lower = paying;
    }
    fell.any_true()
}

/// The least of `out[j] + back[k - j]`, for labels that are below [`Lane::LIMIT`].
#[inline(always)]
pub(super) fn best_split<C: Lane>(out: &[C], back: &[C]) -> C {
    let Some(last) = out.len().checked_sub(QUAD) else {
        return out
            .iter()
            .zip(back.iter().rev())
            .fold(C::UNREACHED, |best, (&a, &b)| best.min(a + b));
    };
    let mut best = [C::UNREACHED; QUAD];
    // The last four splits may overlap those before, which does a minimum no harm.
    for quad in 0..out.len().div_ceil(QUAD) {
        let start = last.min(quad * QUAD);
        let (out, back) = (&out[start..][..QUAD], &back[last - start..][..QUAD]);
        best = std::array::from_fn(|lane| best[lane].min(out[lane] + back[QUAD - 1 - lane]));
    }
    best.into_iter().fold(C::UNREACHED, C::min)
}
