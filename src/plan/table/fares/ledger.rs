//! Settles what a table's fares mean together: their number format, currency and smallest unit.
//!
//! Fares come one at a time, and a later one may decide how to read an earlier. So the ledger
//! follows each decimal mark for as long as it fits.

use crate::limits::MAX_FARE;
use crate::plan::table::Unit;
use crate::plan::table::cell::{
    Amount, Decimal, DecimalMark, MOST_DECIMALS, Unusable, Value, currency,
};
use crate::text::quoted;

/// Fares that cannot be counted exactly are rounded to this many decimals.
const CENTS: u32 = 2;

/// A fare cell that is not empty.
#[derive(Clone, Default)]
pub(crate) struct Fare {
    pub(crate) row: u64,
    pub(crate) text: String,
}

/// The row at fault, and what is wrong with its fare.
pub(crate) type Fault = (u64, String);

/// What a fare is worth, in billionths.
#[derive(Clone, Copy)]
pub(crate) enum Worth {
    Sure(u64),
    /// By each of [`DecimalMark::ALL`], which the table has not yet chosen between.
    Either([u64; 2]),
}

/// The fares so far, by one decimal mark.
#[derive(Default)]
struct Reading {
    /// The first fare that the mark does not fit.
    misfit: Option<Fare>,
    decimals: u32,
    /// The first fare with that many.
    finest: Fare,
    written_decimals: u32,
    highest_billionths: u64,
    highest: Fare,
}

impl Reading {
    #[inline(always)]
    fn count(&mut self, number: Decimal, row: u64, text: &str) {
        if number.decimals > self.decimals {
            (self.decimals, self.finest) = (number.decimals, Fare { row, text: text.into() });
        }
        if number.billionths > self.highest_billionths {
            (self.highest_billionths, self.highest.row) = (number.billionths, row);
            text.clone_into(&mut self.highest.text);
        }
        self.written_decimals = self.written_decimals.max(number.written_decimals);
    }
}

#[derive(Default)]
pub(crate) struct Ledger {
    given: Option<DecimalMark>,
    /// By each of [`DecimalMark::ALL`].
    readings: [Reading; 2],
    /// The first fare that the two read differently.
    ambiguous: Option<Fare>,
    /// The first fare that has a currency, and that currency.
    marked: Option<(Fare, String)>,
}

impl Ledger {
    pub(crate) fn new(given: Option<DecimalMark>) -> Self {
        let mut ledger = Ledger { given, ..Ledger::default() };
        if let Some(given) = given {
            ledger.readings[1 - given as usize].misfit = Some(Fare::default());
        }
        ledger
    }

    #[inline]
    pub(crate) fn add(&mut self, row: u64, text: &str, value: Value) -> Result<Worth, Fault> {
        let digit =
            |sum: u64, byte: u8| byte.is_ascii_digit().then(|| sum * 10 + u64::from(byte - b'0'));
        let number = match ((text.len() <= 9).then(|| text.bytes().try_fold(0, digit)), value) {
            (Some(Some(whole)), _) => {
                let billionths = whole * 10_u64.pow(MOST_DECIMALS);
                Decimal { billionths, decimals: 0, written_decimals: 0 }
            }
            (_, Value::Number(number)) if number >= 0.0 => Decimal::of(number, text),
            _ => return self.add_formatted(row, text),
        };
        self.readings.iter_mut().for_each(|reading| reading.count(number, row, text));
        Ok(Worth::Sure(number.billionths))
    }

    fn add_formatted(&mut self, row: u64, text: &str) -> Result<Worth, Fault> {
        let fare = || Fare { row, text: text.into() };
        let amount = Amount::parse(text).map_err(|cause| match cause {
            Unusable::Negative => fault(&fare(), "is negative"),
            Unusable::Unreadable => unreadable(&fare()),
        })?;
        if let Some(mark) = amount.currency() {
            let (first, shared) = self.marked.get_or_insert_with(|| (fare(), mark.into()));
            if !currency::agree(shared, mark) {
                return Err(fault(
                    &fare(),
                    &format!("is in another currency than {}", seen(first)),
                ));
            }
        }

        let numbers = [0, 1].map(|index| {
            self.readings[index].misfit.is_none().then(|| amount.read(DecimalMark::ALL[index]))?
        });
        let worth = match numbers {
            [Some(point), Some(comma)] if point != comma => {
                self.ambiguous.get_or_insert_with(fare);
                Worth::Either([point.billionths, comma.billionths])
            }
            [Some(number), _] | [_, Some(number)] => Worth::Sure(number.billionths),
            [None, None] => return Err(self.misfit(&fare(), &amount)),
        };
        for (reading, number) in self.readings.iter_mut().zip(numbers) {
            match number {
                Some(number) => reading.count(number, row, text),
                None => _ = reading.misfit.get_or_insert_with(fare),
            }
        }
        Ok(worth)
    }

    /// Why `fare` fits no mark that is still open.
    fn misfit(&self, fare: &Fare, amount: &Amount<'_>) -> Fault {
        if let Some(mark) = self.given {
            return fault(fare, &format!("is not a number with a decimal {}", mark.name()));
        }
        let mut marks = DecimalMark::ALL.iter().zip(&self.readings);
        match marks.find_map(|(&mark, reading)| amount.read(mark).and(reading.misfit.as_ref())) {
            Some(other) => fault(fare, &format!("has another decimal mark than {}", seen(other))),
            None => unreadable(fare),
        }
    }

    /// The unit, its mark, and the finest fare if fares are rounded. `usual` settles a mark that is
    /// still ambiguous.
    pub(crate) fn settle(
        self,
        usual: Option<DecimalMark>,
    ) -> Result<(Unit, DecimalMark, Option<Fare>), Fault> {
        let mark = match (self.readings.each_ref().map(|r| r.misfit.is_none()), &self.ambiguous) {
            ([true, true], Some(fare)) => usual.ok_or_else(|| {
                let complaint = "is ambiguous, as its separator could mark thousands or decimals; \
                                 say which with --decimal-mark point or --decimal-mark comma";
                fault(fare, complaint)
            })?,
            ([true, _], _) => DecimalMark::Point,
            _ => DecimalMark::Comma,
        };
        let reading = &self.readings[mark as usize];
        let amount = self.marked.as_ref().and_then(|(fare, _)| Amount::parse(&fare.text).ok());
        let sides = amount.map_or([""; 2], |amount| [amount.before, amount.after]);
        let [before, after] = sides.map(|side| side.replace(char::is_whitespace, " "));
        let written_decimals = reading.written_decimals.min(MOST_DECIMALS);
        let mut unit = Unit { decimals: reading.decimals, written_decimals, mark, before, after };

        let fits = |unit: &Unit| unit.count(reading.highest_billionths) <= MAX_FARE.into();
        let is_rounded = unit.decimals > MOST_DECIMALS || (unit.decimals > CENTS && !fits(&unit));
        if is_rounded {
            (unit.decimals, unit.written_decimals) = (CENTS, CENTS);
        }
        if !fits(&unit) {
            let cause = match unit.decimals {
                0 => String::new(),
                _ => format!(" where fares are as fine as {}", seen(&reading.finest)),
            };
            let limit = unit.number(MAX_FARE.into());
            return Err(fault(&reading.highest, &format!("is over the limit of {limit}{cause}")));
        }
        Ok((unit, mark, is_rounded.then(|| reading.finest.clone())))
    }
}

pub(crate) fn unreadable(fare: &Fare) -> Fault {
    fault(fare, "is not an amount such as 120, $1,234.50 or 1.234,50 €; leave it empty for no fare")
}

fn fault(fare: &Fare, complaint: &str) -> Fault {
    (fare.row, format!("the fare {} {complaint}", quoted(&fare.text)))
}

fn seen(fare: &Fare) -> String {
    format!("{} in row {}", quoted(&fare.text), fare.row)
}
