//! What one cell can mean: an amount, a date or time, or a name.

mod amount;
pub(crate) mod currency;
mod moment;
mod name;
mod value;

pub use amount::DecimalMark;
pub(crate) use amount::{Amount, Decimal, MOST_DECIMALS, Unusable, is_missing};
pub use moment::DateOrder;
pub(crate) use moment::Moment;
pub(crate) use name::{Likeness, Name, folded, key};
pub(crate) use value::Value;
