//! Chooses the kind of label for a search, and dispatches to the code for that kind.

use super::savings::Savings;
use super::{BAND_LANES, BAND_QUADS, Lanes, NARROW_CEILING, QUAD_LANES};
use crate::fast::tuning::{AllowedLabels, Tuning};

/// The length, the ceiling and the kind of the labels of one search.
#[derive(Clone, Copy)]
pub(in crate::fast) struct LabelFormat {
    /// The number of costs in a label, which is one more than the traveller's free flights.
    pub(in crate::fast) lane_count: usize,
    pub(in crate::fast) ceiling: u64,
    pub(in crate::fast) kind: LabelKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::fast) enum LabelKind {
    /// Any number of 64-bit lanes. Few jobs need them, so one version of the code serves all
    /// lengths.
    Wide,
    /// This many quads of 32-bit lanes.
    Narrow { quads: usize },
    /// One 32-bit cost.
    Single,
    /// A 32-bit price, and a 16-bit saving for each lane.
    Savings,
}

impl LabelFormat {
    /// Returns the smallest format that `tuning` allows for `lane_count` costs of up to `ceiling`.
    pub(in crate::fast) fn new(
        lane_count: usize,
        ceiling: u64,
        highest_fare: u32,
        tuning: &Tuning,
    ) -> Self {
        let allows = |labels: AllowedLabels| tuning.allowed_labels >= labels;
        let quads = lane_count.div_ceil(QUAD_LANES);
        let kind = if ceiling > NARROW_CEILING || !allows(AllowedLabels::Narrow) {
            LabelKind::Wide
        } else if lane_count == 1 && allows(AllowedLabels::Single) {
            LabelKind::Single
        } else if Savings::suits(lane_count, highest_fare) && allows(AllowedLabels::Savings) {
            LabelKind::Savings
        } else if allows(AllowedLabels::Short) {
            LabelKind::Narrow { quads }
        } else {
            LabelKind::Narrow { quads: quads.max(BAND_QUADS) }
        };
        LabelFormat { lane_count, ceiling, kind }
    }

    /// Returns how many bands a label has.
    pub(in crate::fast) fn bands(self) -> usize {
        self.lane_count.div_ceil(BAND_LANES)
    }

    /// Returns the size of a label.
    pub(in crate::fast) fn bytes(self) -> usize {
        with_lanes!(self, lanes => lanes.bytes())
    }
}

/// Evaluates `body` with the [`Lanes`] that a [`LabelFormat`] stands for.
///
/// In `with_lanes!(format, lanes => body)`, the body can use `lanes`. The body is compiled once for
/// each of the seven types that `lanes` can have.
macro_rules! with_lanes {
    ($format:expr, $lanes:ident => $body:expr) => {{
        use $crate::fast::label::{
            ANY_QUADS, BAND_QUADS, LabelFormat, LabelKind, Quads, Savings, Single,
        };
        macro_rules! run_with {
            ($chosen:expr) => {{
                let $lanes = $chosen;
                $body
            }};
        }
        let LabelFormat { lane_count, kind, .. } = $format;
        match kind {
            LabelKind::Wide => run_with!(Quads::<u64, ANY_QUADS>::new(lane_count)),
            LabelKind::Narrow { quads: 1 } => run_with!(Quads::<u32, 1>::new(lane_count)),
            LabelKind::Narrow { quads: 2 } => run_with!(Quads::<u32, 2>::new(lane_count)),
            LabelKind::Narrow { quads: 3 } => run_with!(Quads::<u32, 3>::new(lane_count)),
            LabelKind::Narrow { .. } => run_with!(Quads::<u32, BAND_QUADS>::new(lane_count)),
            LabelKind::Single => run_with!(Single),
            LabelKind::Savings => run_with!(Savings::new(lane_count)),
        }
    }};
}
pub(in crate::fast) use with_lanes;
