//! Settles what a table's fares mean together: their number format, currency and smallest unit.

use super::amount::{Amount, Decimal, DecimalMark, Unusable};
use super::currency;
use crate::format::text::quoted;
use crate::limits::MAX_FARE;

/// A fare with more decimals is refused. It is a spreadsheet's rounding noise, not money.
const MOST_DECIMALS: u32 = 9;

/// What 1 stands for in a table's network, and how the table writes money.
///
/// It is the table's own unit if all its fares are whole, a hundredth if some have cents, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit {
    decimals: u32,
    /// At least `decimals`: `12.50` is counted in tenths but written in hundredths.
    written_decimals: u32,
    mark: DecimalMark,
    before: String,
    after: String,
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

    fn with_mark(&self, amount: u64, mark: DecimalMark) -> String {
        let (decimals, written) = (self.decimals as usize, self.written_decimals as usize);
        let digits = format!("{amount:0width$}", width = decimals + 1);
        match digits.split_at(digits.len() - decimals) {
            (whole, _) if written == 0 => whole.into(),
            (whole, fraction) => format!("{whole}{}{fraction:0<written$}", mark.character()),
        }
    }
}

/// A fare cell that is not empty.
pub(super) struct Fare {
    pub(super) row: u64,
    pub(super) text: String,
}

/// The row at fault, and what is wrong with its fare.
pub(super) type Fault = (u64, String);

/// The unit, and each of `fares` in it.
pub(super) fn settle(
    fares: &[Fare],
    given: Option<DecimalMark>,
) -> Result<(Unit, Vec<u32>), Fault> {
    let amounts: Vec<Amount<'_>> = fares.iter().map(parse).collect::<Result<_, Fault>>()?;
    let (before, after) = shared_currency(fares, &amounts)?;
    let (mark, numbers) = read_all(fares, &amounts, given)?;

    let most = |count: fn(&Decimal) -> u32| numbers.iter().map(count).max().unwrap_or(0);
    let decimals = most(|number| number.decimals);
    let written_decimals = most(|number| number.written_decimals).min(MOST_DECIMALS);
    let unit = Unit { decimals, written_decimals, mark, before, after };
    let finest = fares.iter().zip(&numbers).find(|(_, number)| number.decimals == decimals);
    if let Some((fare, _)) = finest.filter(|_| decimals > MOST_DECIMALS) {
        return Err(fault(fare, &format!("has over {MOST_DECIMALS} decimals; round the fares")));
    }

    let in_unit = |(fare, number): (&Fare, &Decimal)| {
        let scaled = number.digits.saturating_mul(10_u64.pow(decimals - number.decimals));
        u32::try_from(scaled).ok().filter(|&scaled| scaled <= MAX_FARE).ok_or_else(|| {
            let cause = match finest.filter(|_| decimals > 0) {
                Some((finest, _)) => format!(" where fares are as fine as {}", seen(finest)),
                None => String::new(),
            };
            fault(fare, &format!("is over the limit of {}{cause}", unit.number(MAX_FARE.into())))
        })
    };
    let values = fares.iter().zip(&numbers).map(in_unit).collect::<Result<_, Fault>>()?;
    Ok((unit, values))
}

fn parse(fare: &Fare) -> Result<Amount<'_>, Fault> {
    Amount::parse(&fare.text).map_err(|cause| match cause {
        Unusable::Negative => fault(fare, "is negative"),
        Unusable::Unreadable => unreadable(fare),
    })
}

/// What stands before and after the first fare that has a currency. All others must agree.
fn shared_currency(fares: &[Fare], amounts: &[Amount<'_>]) -> Result<(String, String), Fault> {
    let mut marked = fares.iter().zip(amounts).filter_map(|(f, a)| Some((f, a, a.currency()?)));
    let Some((first, amount, mark)) = marked.next() else { return Ok(Default::default()) };
    if let Some((other, ..)) = marked.find(|(.., other)| !currency::agree(mark, other)) {
        return Err(fault(other, &format!("is in another currency than {}", seen(first))));
    }
    let spaced = |side: &str| side.replace(char::is_whitespace, " ");
    Ok((spaced(amount.before), spaced(amount.after)))
}

/// Reads every amount with the one decimal mark that fits them all.
fn read_all(
    fares: &[Fare],
    amounts: &[Amount<'_>],
    given: Option<DecimalMark>,
) -> Result<(DecimalMark, Vec<Decimal>), Fault> {
    // An error is the index of the first amount that the mark does not fit.
    let read = |mark: DecimalMark| -> Result<Vec<Decimal>, usize> {
        amounts.iter().enumerate().map(|(index, amount)| amount.read(mark).ok_or(index)).collect()
    };
    if let Some(mark) = given {
        let misfit = format!("is not a number with a decimal {}", mark.name());
        return Ok((mark, read(mark).map_err(|index| fault(&fares[index], &misfit))?));
    }
    match (read(DecimalMark::Point), read(DecimalMark::Comma)) {
        (Ok(numbers), Err(_)) => Ok((DecimalMark::Point, numbers)),
        (Err(_), Ok(numbers)) => Ok((DecimalMark::Comma, numbers)),
        (Ok(point), Ok(comma)) => match point.iter().zip(&comma).position(|(a, b)| a != b) {
            None => Ok((DecimalMark::Point, point)),
            Some(index) => Err(fault(
                &fares[index],
                "is ambiguous, as its separator could mark thousands or decimals; \
                 say which with --decimal-mark point or --decimal-mark comma",
            )),
        },
        (Err(point), Err(comma)) => {
            let fits =
                |index: usize| DecimalMark::ALL.iter().any(|&m| amounts[index].read(m).is_some());
            let (earlier, later) = (point.min(comma), point.max(comma));
            Err(match [earlier, later].into_iter().find(|&index| !fits(index)) {
                Some(index) => unreadable(&fares[index]),
                None => {
                    let other = seen(&fares[earlier]);
                    fault(&fares[later], &format!("has another decimal mark than {other}"))
                }
            })
        }
    }
}

pub(super) fn unreadable(fare: &Fare) -> Fault {
    fault(fare, "is not an amount such as 120, $1,234.50 or 1.234,50 €; leave it empty for no fare")
}

fn fault(fare: &Fare, complaint: &str) -> Fault {
    (fare.row, format!("the fare {} {complaint}", quoted(&fare.text)))
}

fn seen(fare: &Fare) -> String {
    format!("{} in row {}", quoted(&fare.text), fare.row)
}
