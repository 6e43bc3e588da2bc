//! With no free flights, a label is one number, as in the textbook.

use std::marker::PhantomData;

use fearless_simd::Simd;

use super::{Cost, Lanes, Source};

#[derive(Clone, Copy)]
pub(in crate::fast) struct Single<C>(PhantomData<C>);

impl<C> Single<C> {
    pub(in crate::fast) fn new() -> Self {
        Single(PhantomData)
    }
}

impl<C: Cost> Lanes for Single<C> {
    type Block = C;

    fn fill(self, label: &mut [C], cost: u64) {
        label[0] = C::of(cost);
    }

    #[inline(always)]
    fn cost(self, label: &[C], _lane: usize) -> u64 {
        label[0].into()
    }

    #[inline(always)]
    fn source<S: Simd>(self, _: S, label: &[C], _band: usize) -> impl Source<Self> + use<C, S> {
        label[0]
    }

    #[inline(always)]
    fn best_split<S: Simd>(self, _: S, out: &[C], back: &[C]) -> u64 {
        (out[0] + back[0]).into()
    }
}

impl<C: Cost> Source<Single<C>> for C {
    #[inline(always)]
    fn relax(&self, fare: u32, target: &mut [C]) -> bool {
        let (known, offered) = (target[0], *self + C::from(fare));
        target[0] = known.min(offered);
        offered < known
    }

    #[inline(always)]
    fn may_lower(&self, fare: u32, target: &[C]) -> bool {
        *self + C::from(fare) < target[0]
    }
}
