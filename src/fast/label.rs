//! A label holds a node's costs for consecutive layers, one to each lane of a vector.
//!
//! Layer j is the least cost with at most j free flights. When k + 1 layers do not fit in one
//! label they are cut into bands, and each band has a label for every node.

use std::ops::{Add, BitOr, Shl};

use bytemuck::{Pod, Zeroable};
use fearless_simd::{SimdIntElement, prelude::*, u32x4, u32x8, u32x16, u64x4, u64x8};

/// The cost in one lane.
pub(super) trait Lane:
    SimdIntElement + Pod + Ord + From<u32> + Into<u64> + Add<Output = Self> + Send + Sync
{
    /// The cost of a node that no search has reached.
    const UNREACHED: Self;
    /// Below this, a cost can take any fare, and two can be added, without overflow.
    const LIMIT: Self;
    /// An integer twice as wide: room for a heap entry's layer, cost and node.
    type Packed: Copy
        + Ord
        + From<u32>
        + From<Self>
        + Shl<u32, Output = Self::Packed>
        + BitOr<Output = Self::Packed>;

    /// The low 32 bits of `packed`.
    fn low_bits(packed: Self::Packed) -> u32;
}

macro_rules! lane {
    ($cost:ty, $packed:ty) => {
        impl Lane for $cost {
            const UNREACHED: Self = <$cost>::MAX;
            const LIMIT: Self = <$cost>::MAX / 2;
            type Packed = $packed;

            #[inline(always)]
            fn low_bits(packed: $packed) -> u32 {
                packed as u32
            }
        }
    };
}

lane!(u32, u64);
lane!(u64, u128);

/// One vector's worth of lanes, aligned so that it never straddles a cache line.
pub(super) trait Label: Pod + Send + Sync {
    type Lane: Lane;
    type Vector<S: Simd>: SimdInt<S, Element = Self::Lane>;
    const LANES: usize = size_of::<Self>() / size_of::<Self::Lane>();

    /// How many labels it takes to hold `layers` costs.
    fn bands(layers: usize) -> usize {
        layers.div_ceil(Self::LANES)
    }

    #[inline(always)]
    fn lanes(&self) -> &[Self::Lane] {
        bytemuck::cast_slice(std::slice::from_ref(self))
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> Self::Vector<S> {
        SimdBase::from_slice(simd, self.lanes())
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, vector: Self::Vector<S>) {
        vector.store_slice(bytemuck::cast_slice_mut(std::slice::from_mut(self)));
    }

    /// Whether the costs are below [`Lane::LIMIT`]. Lanes never rise, so the first is the highest.
    #[inline(always)]
    fn check(&self) -> Result<(), Overflow> {
        if self.lanes()[0] < Self::Lane::LIMIT { Ok(()) } else { Err(Overflow) }
    }

    /// The label with `cost` in every lane.
    #[inline(always)]
    fn filled(cost: Self::Lane) -> Self {
        let mut label = Self::zeroed();
        bytemuck::cast_slice_mut(std::slice::from_mut(&mut label)).fill(cost);
        label
    }
}

macro_rules! label {
    ($name:ident, [$lane:ty; $lanes:literal], $vector:ident, $bytes:literal) => {
        #[derive(Clone, Copy, Pod, Zeroable)]
        #[repr(C, align($bytes))]
        pub(super) struct $name([$lane; $lanes]);

        impl Label for $name {
            type Lane = $lane;
            type Vector<S: Simd> = $vector<S>;
        }
    };
}

label!(Narrow4, [u32; 4], u32x4, 16);
label!(Narrow8, [u32; 8], u32x8, 32);
label!(Narrow16, [u32; 16], u32x16, 64);
label!(Wide4, [u64; 4], u64x4, 32);
label!(Wide8, [u64; 8], u64x8, 64);

/// A cost has reached [`Lane::LIMIT`]; the job needs wider lanes.
#[derive(Debug)]
pub(super) struct Overflow;

/// What a node can offer along its flights.
pub(super) struct Offer<S: Simd, L: Label> {
    simd: S,
    /// Each layer's cost before the fare.
    paying: L::Vector<S>,
    /// Each layer's cost if the flight is free: the cost of the layer below.
    free: L::Vector<S>,
}

impl<S: Simd, L: Label> Offer<S, L> {
    /// `previous` is the same node's label in the band before, if there is one.
    #[inline(always)]
    pub(super) fn new(simd: S, label: &L, previous: Option<&L>) -> Result<Self, Overflow> {
        label.check()?;
        let below = previous.map_or(L::Lane::UNREACHED, |label| label.lanes()[L::LANES - 1]);
        let paying = label.load(simd);
        // The `min` keeps lanes from rising along a label even before the search is done.
        Ok(Offer { simd, paying, free: paying.shift_elements_right::<1>(below).min(below) })
    }

    /// Lowers `target` by a flight costing `fare`. Returns a bit for each lane that fell.
    #[inline(always)]
    pub(super) fn relax(&self, fare: u32, target: &mut L) -> u16 {
        let offered = (self.paying + L::Lane::from(fare)).min(self.free);
        let known = target.load(self.simd);
        target.store(known.min(offered));
        offered.simd_lt(known).to_bitmask() as u16
    }
}
