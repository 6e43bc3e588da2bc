//! Works out the number format, the currency and the unit of the money in a table.
//!
//! An *amount* is a fare or a hotel's cost. Amounts are read in three steps:
//!
//! 1. [`Amounts`] parses each one into *billionths* of its currency, so `$1.50` is 1,500,000,000.
//! 2. Once the table has ended, [`Amounts::settle`] returns its [`AmountFormat`].
//! 3. [`choose_unit()`] takes the formats of all the tables, and chooses the [`Unit`] that turns
//!    billionths into the whole numbers that the solvers need.
//!
//! A table may also name its currency outside its amounts, which [`CurrencyCheck`] checks.

mod amount_format;
mod amounts;
mod choose_unit;
mod currency_check;
mod format_words;
mod unit;

pub(super) use amount_format::AmountFormat;
pub(super) use amounts::{Amounts, ParsedAmount, UNREADABLE};
pub(super) use choose_unit::{CENT_DECIMALS, ChosenUnit, InTable, TableAmounts, choose_unit};
pub(super) use currency_check::{CurrencyCheck, NamedCurrency};
pub use unit::Unit;
