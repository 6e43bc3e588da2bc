//! Fares as money: how one is written, and what a table's mean together.

mod amount;
pub(super) mod currency;
mod ledger;
mod unit;

pub use amount::DecimalMark;
pub(super) use amount::{Amount, is_missing};
pub(super) use ledger::{Fare, Ledger, Worth, unreadable};
pub use unit::Unit;
