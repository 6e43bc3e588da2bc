//! Compares each kind of label with plain arithmetic, at costs that only huge networks reach.

use bytemuck::zeroed_vec;
use fearless_simd::{Level, Simd};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::fast::label::{LabelFormat, LabelKind, Lanes, NARROW_CEILING, SourceLabel, with_lanes};
use crate::fast::simd::vectorised;
use crate::fast::tuning::Tuning;

const NODES: usize = 4;

/// Relaxes a flight in plain arithmetic.
fn relax_plainly(source: &[u64], fare: u32, target: &mut [u64]) {
    for lane in 0..target.len() {
        let paid = source[lane] + u64::from(fare);
        let free = if lane > 0 { source[lane - 1] } else { u64::MAX };
        target[lane] = target[lane].min(paid).min(free);
    }
}

/// Relaxes random flights between a few nodes, whose lanes start at `start_costs`. After each
/// flight, the labels must equal those from plain arithmetic.
#[inline(always)]
fn assert_agrees<S: Simd, L: Lanes>(
    simd: S,
    lanes: L,
    lane_count: usize,
    start_costs: [u64; NODES],
    highest_fare: u32,
) {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(start_costs[1]);
    let mut labels: Vec<L::Block> = zeroed_vec(NODES * lanes.blocks());
    for (row, cost) in start_costs.into_iter().enumerate() {
        lanes.fill(lanes.label_mut(&mut labels, row), cost);
    }
    let mut plain = start_costs.map(|cost| vec![cost; lane_count]);

    for step in 0..60 {
        let from = rng.random_range(0..NODES);
        let to = rng.random_range(0..NODES);
        let random_fare = rng.random_range(0..=highest_fare);
        let fare = if step % 2 == 0 { highest_fare } else { random_fare };

        let plain_source = plain[from].clone();
        let plain_before = plain[to].clone();
        relax_plainly(&plain_source, fare, &mut plain[to]);

        let source = lanes.label(&labels, from).to_vec();
        let may_lower = lanes.load(simd, &source, 0).may_lower(fare, lanes.label(&labels, to));
        let has_fallen =
            lanes.relax_all_bands(simd, &source, fare, lanes.label_mut(&mut labels, to));
        assert_eq!(has_fallen, plain[to] != plain_before);
        assert!(may_lower || !has_fallen);

        let target = lanes.label(&labels, to);
        let costs: Vec<u64> = (0..lane_count).map(|lane| lanes.cost(target, lane)).collect();
        assert_eq!(costs, plain[to]);

        let round_trips =
            plain[from].iter().zip(plain[to].iter().rev()).map(|(out, back)| out + back);
        let round_trip = lanes.round_trip(simd, lanes.label(&labels, from), target);
        assert_eq!(Some(round_trip), round_trips.min());
    }
}

/// Checks the kind of label that the solver would choose for these arguments, in both instruction
/// sets.
fn assert_format_agrees(lane_count: usize, ceiling: u64, highest_fare: u32) {
    let format = LabelFormat::new(lane_count, ceiling, highest_fare, &Tuning::default());
    let top = NARROW_CEILING;
    let extreme_costs =
        [[0, 32_767, 32_768, top], [0, top - 1, top, top], [top - 40_000, top - 9, top, top]];
    for level in [Level::fallback(), Level::new()] {
        for start_costs in extreme_costs {
            with_lanes!(format, lanes => vectorised!(level, simd => {
                assert_agrees(simd, lanes, lane_count, start_costs, highest_fare)
            }));
        }
    }
}

#[test]
fn every_kind_of_label_does_plain_arithmetic_up_to_its_ceiling() {
    for lane_count in 1..=26 {
        let free_flights = lane_count as u32 - 1;
        let highest_fare_for_savings = 32_767 / free_flights.max(1);
        assert_format_agrees(lane_count, NARROW_CEILING, highest_fare_for_savings);
        assert_format_agrees(lane_count, NARROW_CEILING, 1_000_000_000);
        assert_format_agrees(lane_count, NARROW_CEILING + 1, 1_000_000_000);
    }
}

#[test]
fn a_label_is_the_smallest_that_holds_its_costs() {
    let narrow = |lane_count, highest_fare| {
        LabelFormat::new(lane_count, NARROW_CEILING, highest_fare, &Tuning::default())
    };
    assert_eq!(narrow(1, 9).bytes(), 4);
    assert_eq!(narrow(2, 9).bytes(), 16);
    assert_eq!(narrow(8, 9).bytes(), 32);

    // The next formats have the highest fares that savings can hold.
    for format in [narrow(9, 4095), narrow(11, 3276), narrow(14, 2520)] {
        assert_eq!(format.kind, LabelKind::Savings);
        assert_eq!(format.bytes(), 32);
    }
    assert_eq!(narrow(9, 4096).bytes(), 48);
    assert_eq!(narrow(11, 3277).bytes(), 48);
    assert_eq!(narrow(15, 9).bytes(), 64);

    let wide = |lane_count| LabelFormat::new(lane_count, NARROW_CEILING + 1, 9, &Tuning::default());
    assert_eq!(wide(1).bytes(), 32);
    assert_eq!(wide(11).bytes(), 96);
}
