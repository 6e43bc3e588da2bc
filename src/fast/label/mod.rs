//! The kinds of label, and the arithmetic on them.
//!
//! A label holds a node's least cost for each number of free flights. *Lane* j is the least cost
//! with at most j free flights. Four lanes make a *quad*, and four quads make a *band*. One scan
//! relaxes one band, so a longer label is searched a band at a time.
//!
//! Each search caps its costs at a value called its *ceiling*. The ceiling stands in for infinity:
//! a lane that is at the ceiling has no route yet, or only routes that cost at least that much. The
//! ceiling keeps sums from overflowing, and a low ceiling saves a search from following routes that
//! are too expensive to matter.
//!
//! The smaller a label is, the less a search waits for memory. So there are three ways to store the
//! lanes: [`Quads`], [`Savings`] and [`Single`]. Each implements [`Lanes`], and the code that
//! relaxes flights is written once, against that trait.

mod format;
mod lanes;
mod quads;
mod savings;
mod single;

pub(super) use format::{LabelFormat, LabelKind, with_lanes};
pub(super) use lanes::{Lanes, SourceLabel};
pub(super) use quads::{ANY_QUADS, Quads};
pub(super) use savings::Savings;
pub(super) use single::Single;

pub(super) const QUAD_LANES: usize = 4;
pub(super) const BAND_QUADS: usize = 4;
pub(super) const BAND_LANES: usize = BAND_QUADS * QUAD_LANES;

/// The highest ceiling for 32-bit lanes.
///
/// With this ceiling, the sum of two lanes, or of a lane and a fare, cannot overflow 32 bits. If
/// the fare is small enough for [`Savings`], the sum also fits in a signed 32-bit integer.
pub(super) const NARROW_CEILING: u64 = (1 << 31) - (1 << 15);

/// The ceiling for 64-bit lanes. No route within kticket's limits costs as much.
pub(super) const WIDE_CEILING: u64 = u64::MAX / 2;
