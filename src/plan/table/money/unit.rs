//! What 1 stands for in a table's network.

use crate::plan::table::cell::{DecimalMark, MAX_DECIMALS};

/// What 1 stands for in a table's network, and how the table writes money.
///
/// It is the table's own unit if all its fares are whole, a hundredth if some have cents, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    pub(crate) decimals: u32,
    /// At least `decimals`: `12.50` is counted in tenths but written in hundredths.
    pub(crate) written_decimals: u32,
    pub(crate) mark: DecimalMark,
    /// The mark that the table writes, or if it has no decimals, the one that goes with its delimiter.
    pub(crate) local_mark: DecimalMark,
    pub(crate) before: String,
    pub(crate) after: String,
}

impl Unit {
    /// `amount` as the table would write it, but without grouping: `$1234.50`.
    pub fn display(&self, amount: u64) -> String {
        format!("{}{}{}", self.before, self.with_mark(amount, self.mark), self.after)
    }

    /// `amount` as a plain number with a decimal point: `1234.50`.
    pub fn number(&self, amount: u64) -> String {
        self.with_mark(amount, DecimalMark::Point)
    }

    /// The decimal mark of the spreadsheet that the table is from. A table of whole numbers is taken
    /// to have a comma if semicolons separate its cells.
    pub fn decimal_mark(&self) -> DecimalMark {
        self.local_mark
    }

    /// `total` shared by `people`, to the nearest, and the unit that it is in: as fine as this one is
    /// written.
    pub fn mean(&self, total: u64, people: u64) -> (u64, Unit) {
        let scale = 10_u128.pow(self.written_decimals.saturating_sub(self.decimals));
        let people = u128::from(people.max(1));
        let mean = (2 * u128::from(total) * scale + people) / (2 * people);
        match u64::try_from(mean) {
            Ok(mean) => (mean, Unit { decimals: self.decimals + scale.ilog10(), ..self.clone() }),
            Err(_) => ((mean / scale) as u64, self.clone()),
        }
    }

    /// `billionths` of the table's money in this unit, to the nearest.
    pub(crate) fn count(&self, billionths: u64) -> u64 {
        let unit = 10_u64.pow(MAX_DECIMALS - self.decimals);
        billionths.saturating_add(unit / 2) / unit
    }

    fn with_mark(&self, amount: u64, mark: DecimalMark) -> String {
        let (decimals, written) = (self.decimals as usize, self.written_decimals as usize);
        let digits = format!("{amount:0width$}", width = decimals + 1);
        match digits.split_at(digits.len() - decimals) {
            (whole, _) if written == 0 => whole.into(),
            (whole, fraction) => format!("{whole}{}{fraction:0<written$}", mark.character()),
        }
    }
}
