//! Parsers for the text of one cell: an amount, a name, a count, a date, a time or a duration.
//!
//! A parser here sees nothing but its cell. Where the text is ambiguous, as `1,234` and
//! `04/05/2027` are, the parser offers each reading and its caller chooses.

mod amount;
mod count;
pub(crate) mod currency;
mod date;
mod decimal;
mod duration;
mod missing;
mod moment;
mod name;
mod region;
mod time_of_day;
mod time_suffix;
mod value;
mod weekdays;
mod yes_or_no;

pub(crate) use amount::{Amount, AmountError};
pub use count::Count;
pub use date::DateOrder;
pub(crate) use date::{ParsedDate, month};
pub use decimal::DecimalMark;
pub(crate) use decimal::{Decimal, MAX_DECIMALS};
pub(crate) use duration::minutes;
pub(crate) use missing::{has_digit, is_error, is_missing, is_missing_or_error};
pub(crate) use moment::Moment;
pub(crate) use name::{Name, NameMatch, TypedName, folded, key};
pub(crate) use region::is_region_name;
pub(crate) use time_suffix::days_later;
#[cfg(feature = "workbooks")]
pub(crate) use value::CurrencySign;
pub(crate) use value::Value;
pub(crate) use weekdays::{weekday, weekdays};
pub(crate) use yes_or_no::yes_or_no;
