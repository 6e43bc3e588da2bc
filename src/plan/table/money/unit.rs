//! Converts between a table's money and the whole numbers that the solvers add up.

use crate::plan::table::cell::{DecimalMark, MAX_DECIMALS};

/// The amount of money that a fare of 1 stands for in a table's network, and the way in which the
/// table writes money.
///
/// The solvers count in whole numbers. For a table in dollars, the unit is one dollar if every fare
/// is whole, one cent if a fare such as `$12.34` needs that, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    /// The number of decimal places that are counted, which is 2 if the unit is a cent.
    pub(crate) decimals: u32,
    /// The number of decimal places that are written, which is at least `decimals`. For example,
    /// `12.50` is counted in tenths but written in hundredths.
    pub(crate) written_decimals: u32,
    /// The decimal mark with which the table's amounts were read.
    pub(crate) mark: DecimalMark,
    /// The mark that [`Self::decimal_mark`] returns. It can differ from `mark` if the table has
    /// only whole numbers.
    pub(crate) local_mark: DecimalMark,
    /// The text to write before a number, such as `$`.
    pub(crate) before: String,
    /// The text to write after a number, such as ` kr`.
    pub(crate) after: String,
}

impl Unit {
    /// Returns an `amount` in this unit as the table would write it, but without thousands
    /// separators: for example, `$1234.50`.
    pub fn display(&self, amount: u64) -> String {
        let number = self.number_with_mark(amount, self.mark);
        format!("{}{number}{}", self.before, self.after)
    }

    /// Returns an `amount` in this unit as a plain number with a decimal point, such as `1234.50`.
    pub fn number(&self, amount: u64) -> String {
        self.number_with_mark(amount, DecimalMark::Point)
    }

    /// Returns the decimal mark of the spreadsheet that the table came from.
    ///
    /// A table of whole numbers shows no mark. It is taken to have a decimal comma if semicolons
    /// separate its cells.
    pub fn decimal_mark(&self) -> DecimalMark {
        self.local_mark
    }

    /// Divides `total` equally among `people`, and returns each person's share with the unit that
    /// the share is in.
    ///
    /// The share is rounded to the last decimal place that the table writes, so its unit may be
    /// smaller than this one. For example, fares such as `12.50` are counted in tenths, but their
    /// mean is in hundredths. A share that would overflow in the smaller unit stays in this one. If
    /// `people` is 0, it counts as 1.
    pub fn mean(&self, total: u64, people: u64) -> (u64, Unit) {
        let extra_decimals = self.written_decimals.saturating_sub(self.decimals);
        let scale = 10_u128.pow(extra_decimals);
        let scaled_total = u128::from(total) * scale;
        let people = u128::from(people.max(1));
        // This is `scaled_total / people + 1/2` rounded down, which rounds to the nearest.
        let scaled_mean = (2 * scaled_total + people) / (2 * people);

        let Ok(mean) = u64::try_from(scaled_mean) else {
            return ((scaled_mean / scale) as u64, self.clone());
        };
        let smaller_unit = Unit { decimals: self.decimals + extra_decimals, ..self.clone() };
        (mean, smaller_unit)
    }

    /// Converts `billionths` of the table's currency to the nearest whole number of this unit.
    pub(crate) fn count(&self, billionths: u64) -> u64 {
        let billionths_per_unit = 10_u64.pow(MAX_DECIMALS - self.decimals);
        billionths.saturating_add(billionths_per_unit / 2) / billionths_per_unit
    }

    /// Returns an `amount` in this unit as a number with the decimal `mark`, and no currency.
    fn number_with_mark(&self, amount: u64, mark: DecimalMark) -> String {
        let decimals = self.decimals as usize;
        let written_decimals = self.written_decimals as usize;

        // Leading zeros ensure that a digit stands before the mark, so 5 cents become `0.05`.
        let min_digits = decimals + 1;
        let digits = format!("{amount:0min_digits$}");
        let (whole, fraction) = digits.split_at(digits.len() - decimals);
        if written_decimals == 0 {
            return whole.into();
        }
        format!("{whole}{}{fraction:0<written_decimals$}", mark.character())
    }
}
