//! What one cell can mean: an amount, a name, a count, or something of time.

mod amount;
mod count;
pub(crate) mod currency;
mod date;
mod duration;
mod moment;
mod name;
mod value;
mod weekdays;
mod yes_or_no;

pub use amount::DecimalMark;
pub(crate) use amount::{Amount, Decimal, MOST_DECIMALS, Unusable, has_digit, is_missing, is_void};
pub use count::Count;
pub use date::DateOrder;
pub(crate) use date::{ParsedDate, month};
pub(crate) use duration::minutes;
pub(crate) use moment::{Moment, days_later};
pub(crate) use name::{Likeness, Name, folded, key};
#[cfg(feature = "workbooks")]
pub(crate) use value::CurrencySign;
pub(crate) use value::{Value, is_error};
pub(crate) use weekdays::{weekday, weekdays};
pub(crate) use yes_or_no::yes_or_no;
