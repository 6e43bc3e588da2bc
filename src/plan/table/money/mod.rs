//! The money in a table: its number format, its currency and its unit.

pub(super) mod amounts;
mod currency_check;
mod unit;

pub(super) use currency_check::CurrencyCheck;
pub use unit::Unit;
