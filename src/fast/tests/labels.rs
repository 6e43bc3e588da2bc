//! Each way of keeping lanes against plain arithmetic, at costs that only huge networks reach.

use bytemuck::zeroed_vec;
use fearless_simd::{Level, Simd};
use rand::RngExt;

use crate::fast::Options;
use crate::fast::label::{Format, Kind, Lanes, NARROW_CEILING, Source, with_lanes};
use crate::fast::simd::vectorised;

/// Relaxes random flights between a few labels that start at `starts`.
#[inline(always)]
fn agrees<S: Simd, L: Lanes>(simd: S, lanes: L, format: Format, starts: [u64; 4], fares: u32) {
    let mut rng: rand::rngs::Xoshiro256PlusPlus = rand::SeedableRng::seed_from_u64(starts[1]);
    let mut labels: Vec<L::Block> = zeroed_vec(4 * lanes.blocks());
    (0..4).for_each(|row| lanes.fill(lanes.at_mut(&mut labels, row), starts[row]));
    let mut plain = starts.map(|start| vec![start; format.layers]);
    for step in 0..60 {
        let (from, to) = (rng.random_range(0..4), rng.random_range(0..4));
        let fare = [fares, rng.random_range(0..=fares)][step % 2];
        let (source, before) = (plain[from].clone(), plain[to].clone());
        for (lane, cost) in plain[to].iter_mut().enumerate() {
            let free = lane.checked_sub(1).map_or(u64::MAX, |below| source[below]);
            *cost = (source[lane] + u64::from(fare)).min(free).min(*cost);
        }
        let source = lanes.at(&labels, from).to_vec();
        let may_lower = lanes.source(simd, &source, 0).may_lower(fare, lanes.at(&labels, to));
        let is_lower = lanes.relax_all(simd, &source, fare, lanes.at_mut(&mut labels, to));
        assert!(is_lower == (plain[to] != before) && (may_lower || !is_lower));
        let costs = (0..format.layers).map(|lane| lanes.cost(lanes.at(&labels, to), lane));
        assert_eq!(costs.collect::<Vec<_>>(), plain[to]);
        let split = plain[from].iter().zip(plain[to].iter().rev()).map(|(a, b)| a + b).min();
        assert_eq!(
            Some(lanes.best_split(simd, lanes.at(&labels, from), lanes.at(&labels, to))),
            split
        );
    }
}

#[test]
fn every_kind_of_label_does_plain_arithmetic_up_to_its_ceiling() {
    let top = NARROW_CEILING;
    for (layers, level) in
        (1..=26).flat_map(|layers| [Level::fallback(), Level::new()].map(|it| (layers, it)))
    {
        let most_saved = 32_767 / (layers as u32 - 1).max(1);
        for (fares, ceiling) in [(most_saved, top), (1_000_000_000, top), (1_000_000_000, top + 1)]
        {
            let format = Format::new(layers, ceiling, fares, &Options::default());
            for starts in [
                [0, 32_767, 32_768, top],
                [0, top - 1, top, top],
                [top - 40_000, top - 9, top, top],
            ] {
                with_lanes!(format, lanes => vectorised!(level, simd => {
                    agrees(simd, lanes, format, starts, fares)
                }));
            }
        }
    }
}

#[test]
fn a_label_is_the_smallest_that_holds_its_costs() {
    let format = |layers, ceiling, fare| {
        let format = Format::new(layers, ceiling, fare, &Options::default());
        (format.kind, format.bytes())
    };
    let narrow = |layers, fare| format(layers, NARROW_CEILING, fare);
    assert_eq!([1, 2, 8].map(|layers| narrow(layers, 9).1), [4, 16, 32]);
    assert_eq!([narrow(9, 4095), narrow(11, 3276), narrow(14, 2520)], [(Kind::Savings, 32); 3]);
    assert_eq!([narrow(9, 4096).1, narrow(11, 3277).1, narrow(15, 9).1], [48, 48, 64]);
    assert_eq!([1, 11].map(|layers| format(layers, NARROW_CEILING + 1, 9).1), [32, 96]);
}
