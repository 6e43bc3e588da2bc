//! A label that fits in one 256-bit vector. It stores the *price*, which is the cost with no free
//! flights, and each lane's *saving* on that price. A lane's cost is the price minus its saving.
//!
//! A free flight saves at most the highest fare. So if fares are small, a saving fits in 16 bits,
//! however expensive the route is. Relaxing a flight from u to v that costs 30, with k = 2, looks
//! like this:
//!
//! ```text
//!                                   price    saved by 0, 1, 2 free flights
//! label of u                         100        0   40   90
//!
//! pay for it                         130        0   40   90
//! fly free: one lane up, and + 30    130        0   30   70
//! label of v so far                  120        0   25   50
//!
//! new label of v                     120        0   30   80
//! ```
//!
//! Flying free is written as paying the fare and saving it again, so that row has the same price as
//! the paid row. The new label has the lowest price, which is 120. The savings of the two rows at
//! 130 shrink by the difference of 10, but not below 0. Each lane then takes the largest saving of
//! the three rows.

use bytemuck::{Pod, Zeroable};
use fearless_simd::{i16x16, i32x8, prelude::*, u8x32, u16x16, u32x8};

use super::QUAD_LANES;
use super::lanes::{Lanes, SourceLabel};

/// A label with fewer lanes than this fits in 256 bits as plain 32-bit costs, so it gains nothing
/// from savings.
const MIN_LANES: usize = 2 * QUAD_LANES + 1;

/// This many 16-bit savings fit beside a 32-bit price.
const MAX_LANES: usize = 14;

/// This mask selects the price when a label is seen as eight 32-bit words.
const PRICE_MASK: [u32; 8] = [0, 0, 0, 0, 0, 0, 0, u32::MAX];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(in crate::fast) struct SavingsLabel {
    /// The amount that each lane saves on the price. Spare lanes hold 0.
    saved: [u16; MAX_LANES],
    /// The cost with no free flights.
    price: u32,
}

/// The [`Lanes`] for labels that are stored as a [`SavingsLabel`].
#[derive(Clone, Copy)]
pub(in crate::fast) struct Savings {
    lane_count: usize,
}

impl Savings {
    /// Returns whether this kind of label can hold the costs, and is smaller than the usual kind.
    pub(super) fn suits(lane_count: usize, highest_fare: u32) -> bool {
        let free_flights = lane_count as u64 - 1;
        let max_saving = free_flights * u64::from(highest_fare);
        (MIN_LANES..=MAX_LANES).contains(&lane_count) && max_saving <= i16::MAX as u64
    }

    pub(in crate::fast) fn new(lane_count: usize) -> Self {
        Savings { lane_count }
    }

    /// Returns a mask that has all bits set in the lanes from `first_lane` to k, and none
    /// elsewhere.
    #[inline(always)]
    fn mask_from<S: Simd>(self, simd: S, first_lane: u16) -> u16x16<S> {
        // The lanes before `first_lane` wrap round to large numbers, so one comparison is enough.
        let offsets = u16x16::from_fn(simd, |lane| lane as u16) - first_lane;
        offsets.simd_lt(self.lane_count as u16 - first_lane).to_vector().bitcast()
    }
}

/// A label in vectors.
struct LoadedSavings<S: Simd> {
    simd: S,
    /// The price, in every element.
    price: u32x8<S>,
    /// The saving in each lane. A paid flight leaves it as it is.
    if_paid: u16x16<S>,
    /// The saving in the lane below each lane. A free flight adds its fare to this.
    if_free: u16x16<S>,
    /// A mask of the lanes that have at least one free flight.
    can_save: u16x16<S>,
}

/// Loads a whole label as 16-bit elements. The last two elements are the halves of the price.
#[inline(always)]
fn load_savings<S: Simd>(simd: S, label: &[SavingsLabel]) -> u16x16<S> {
    u16x16::load_array_ref(simd, bytemuck::cast_ref(&label[0]))
}

/// Loads the price of `label` into every element. Prices are compared as vectors, because the
/// compiler could turn a comparison of plain integers into an unpredictable branch.
#[inline(always)]
fn load_price<S: Simd>(simd: S, label: &[SavingsLabel]) -> u32x8<S> {
    u32x8::splat(simd, label[0].price)
}

impl Lanes for Savings {
    type Block = SavingsLabel;

    fn fill(self, label: &mut [SavingsLabel], cost: u64) {
        label[0] = SavingsLabel { saved: [0; MAX_LANES], price: cost as u32 };
    }

    #[inline(always)]
    fn cost(self, label: &[SavingsLabel], lane: usize) -> u64 {
        u64::from(label[0].price - u32::from(label[0].saved[lane]))
    }

    #[inline(always)]
    fn load<S: Simd>(
        self,
        simd: S,
        label: &[SavingsLabel],
        _band: usize,
    ) -> impl SourceLabel<Self> + use<S> {
        let if_paid = load_savings(simd, label);
        let can_save = self.mask_from(simd, 1);
        // This moves each saving one lane up, and puts 0 in lane 0.
        let if_free = u16x16::splat(simd, 0).slide::<15>(if_paid);
        LoadedSavings { simd, price: load_price(simd, label), if_paid, if_free, can_save }
    }

    #[inline(always)]
    fn round_trip<S: Simd>(self, simd: S, out: &[SavingsLabel], back: &[SavingsLabel]) -> u64 {
        // The savings of the way back are reversed, so that lane j holds lane k - j. The shuffle
        // works on bytes, and `^ 1` keeps the two bytes of each lane in their order.
        let last_byte = u8x32::splat(simd, 2 * self.lane_count as u8 - 1);
        let reversing_shuffle = last_byte - u8x32::from_fn(simd, |byte| byte as u8 ^ 1);
        let saved_back = load_savings(simd, back).swizzle_dyn(reversing_shuffle);

        let saved_in_all = (load_savings(simd, out) + saved_back) & self.mask_from(simd, 0);
        let best_saving = u32::from(saved_in_all.reduce_max());
        u64::from(out[0].price + back[0].price - best_saving)
    }
}

impl<S: Simd> SourceLabel<Savings> for LoadedSavings<S> {
    #[inline(always)]
    fn relax(&self, fare: u32, target: &mut [SavingsLabel]) -> bool {
        let simd = self.simd;
        let known = load_savings(simd, target);
        let known_price = load_price(simd, target);
        let offered_price = self.price + fare;
        let offered = self.if_paid.max(self.if_free + fare as u16);

        // The new price is the lower of the two. The savings of the label with the higher price
        // must be counted from the new price, so they shrink by the difference between the two
        // prices.
        let difference: i32x8<S> = (offered_price - known_price).bitcast();
        let difference: i16x16<S> = difference.saturating_narrow(difference);
        let offered_excess = difference.max(0);
        let known_excess = offered_excess - difference;
        let offered_saved = offered.saturating_sub(offered_excess.cast_unsigned());
        let known_saved = known.saturating_sub(known_excess.cast_unsigned());

        let saved = offered_saved.max(known_saved) & self.can_save;
        let price = offered_price.min(known_price) & u32x8::load_array(simd, PRICE_MASK);
        let lowered = saved | price.bitcast::<u16x16<S>>();
        lowered.store_array(bytemuck::cast_mut(&mut target[0]));
        !lowered.simd_eq(known).all_true()
    }
}
