//! A label in one 256-bit vector: the full price, and what each number of free flights saves.
//!
//! A free flight saves at most the highest fare. So where fares are small, a saving fits in 16
//! bits however dear the route is. A flight that costs 30, with k = 2:
//!
//! ```text
//!                            price    saved by 0, 1, 2
//! label of u                  100        0   40   90
//!
//! pay for it                  130        0   40   90
//! fly free: one lane up, + 30 130        0   30   70
//! label of v so far           120        0   25   50
//!
//! all from the lower price    120        0   30   80     the most saved in each lane
//! ```

use bytemuck::{Pod, Zeroable};
use fearless_simd::{i16x16, i32x8, prelude::*, u8x32, u16x16, u32x8};

use super::{Lanes, QUAD, Source};

const MOST_LAYERS: usize = 14;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::fast) struct Label {
    /// Those past the last layer hold 0.
    saved: [u16; MOST_LAYERS],
    /// The cost with no free flight.
    price: u32,
}

#[derive(Clone, Copy)]
pub(in crate::fast) struct Savings {
    layers: usize,
}

impl Savings {
    /// Whether such a label can hold the costs, and is smaller than the usual one.
    pub(super) fn suits(layers: usize, highest_fare: u32) -> bool {
        (2 * QUAD + 1..=MOST_LAYERS).contains(&layers)
            && (layers as u64 - 1) * u64::from(highest_fare) <= i16::MAX as u64
    }

    pub(in crate::fast) fn new(layers: usize) -> Self {
        Savings { layers }
    }

    /// All ones in the lanes from `first` to k.
    #[inline(always)]
    fn lanes_from<S: Simd>(self, simd: S, first: u16) -> u16x16<S> {
        let lanes = u16x16::from_fn(simd, |lane| lane as u16) - first;
        lanes.simd_lt(self.layers as u16 - first).to_vector().bitcast()
    }
}

struct Loaded<S: Simd> {
    simd: S,
    price: u32x8<S>,
    paying: u16x16<S>,
    /// The saving of the layer below, to which a free flight adds its fare.
    free: u16x16<S>,
    /// The lanes that can save anything.
    can_save: u16x16<S>,
}

#[inline(always)]
fn load<S: Simd>(simd: S, label: &[Label]) -> u16x16<S> {
    u16x16::load_array_ref(simd, bytemuck::cast_ref(&label[0]))
}

/// The price of `label`, in every lane. In vectors, nothing that follows can become a branch.
#[inline(always)]
fn price<S: Simd>(simd: S, label: &[Label]) -> u32x8<S> {
    u32x8::splat(simd, label[0].price)
}

impl Lanes for Savings {
    type Block = Label;

    fn fill(self, label: &mut [Label], cost: u64) {
        label[0] = Label { saved: [0; MOST_LAYERS], price: cost as u32 };
    }

    #[inline(always)]
    fn cost(self, label: &[Label], lane: usize) -> u64 {
        u64::from(label[0].price - u32::from(label[0].saved[lane]))
    }

    #[inline(always)]
    fn source<S: Simd>(self, simd: S, label: &[Label], _band: usize) -> impl Source<Self> + use<S> {
        let (paying, can_save) = (load(simd, label), self.lanes_from(simd, 1));
        let free = u16x16::splat(simd, 0).slide::<15>(paying);
        Loaded { simd, price: price(simd, label), paying, free, can_save }
    }

    #[inline(always)]
    fn best_split<S: Simd>(self, simd: S, out: &[Label], back: &[Label]) -> u64 {
        // Lane j takes the two bytes of lane k - j.
        let bytes = u8x32::from_fn(simd, |byte| byte as u8 ^ 1);
        let turned =
            load(simd, back).swizzle_dyn(u8x32::splat(simd, 2 * self.layers as u8 - 1) - bytes);
        let saved = (load(simd, out) + turned) & self.lanes_from(simd, 0);
        u64::from(out[0].price + back[0].price - u32::from(saved.reduce_max()))
    }
}

impl<S: Simd> Source<Savings> for Loaded<S> {
    #[inline(always)]
    fn relax(&self, fare: u32, target: &mut [Label]) -> bool {
        let (simd, known) = (self.simd, load(self.simd, target));
        let (offered_price, known_price) = (self.price + fare, price(simd, target));
        // The new price is the lower of the two. The dearer label's savings shrink by the difference.
        let dearer: i32x8<S> = (offered_price - known_price).bitcast();
        let dearer: i16x16<S> = dearer.saturating_narrow(dearer);
        let (offered_less, known_less) = (dearer.max(0), dearer.max(0) - dearer);
        let offered = self.paying.max(self.free + fare as u16);
        let offered = offered.saturating_sub(offered_less.cast_unsigned());
        let saved = offered.max(known.saturating_sub(known_less.cast_unsigned()));
        let price = u32x8::load_array(simd, [0, 0, 0, 0, 0, 0, 0, u32::MAX])
            & offered_price.min(known_price);
        let lowered = (saved & self.can_save) | price.bitcast::<u16x16<S>>();
        lowered.store_array(bytemuck::cast_mut(&mut target[0]));
        !lowered.simd_eq(known).all_true()
    }
}
