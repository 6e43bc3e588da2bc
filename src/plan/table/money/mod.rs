//! The money in a table: its number format, its currency and its unit.

mod amounts;
mod choose_unit;
mod currency_check;
mod unit;

pub(super) use amounts::{AmountFormat, Amounts, ParsedAmount, UNREADABLE};
pub(super) use choose_unit::{ChosenUnit, InTable, TableAmounts, choose_unit};
pub(super) use currency_check::{CurrencyCheck, NamedCurrency};
pub use unit::Unit;
