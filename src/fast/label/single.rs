//! The label of a traveller with no free flights. It is one number, as in the textbook.

use fearless_simd::Simd;

use super::lanes::{Lanes, SourceLabel};

#[derive(Clone, Copy)]
pub(in crate::fast) struct Single;

impl Lanes for Single {
    type Block = u32;

    fn fill(self, label: &mut [u32], cost: u64) {
        label[0] = cost as u32;
    }

    #[inline(always)]
    fn cost(self, label: &[u32], _lane: usize) -> u64 {
        label[0].into()
    }

    #[inline(always)]
    fn load<S: Simd>(self, _: S, label: &[u32], _band: usize) -> impl SourceLabel<Self> + use<S> {
        label[0]
    }

    #[inline(always)]
    fn round_trip<S: Simd>(self, _: S, out: &[u32], back: &[u32]) -> u64 {
        (out[0] + back[0]).into()
    }
}

impl SourceLabel<Single> for u32 {
    #[inline(always)]
    fn relax(&self, fare: u32, target: &mut [u32]) -> bool {
        let known = target[0];
        let offered = self + fare;
        target[0] = known.min(offered);
        offered < known
    }

    #[inline(always)]
    fn may_lower(&self, fare: u32, target: &[u32]) -> bool {
        self + fare < target[0]
    }
}
