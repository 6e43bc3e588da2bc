//! Settles what a table's fares mean together: their number format, currency and smallest unit.
//!
//! Fares come one at a time, and a later one may decide how to read an earlier. So the ledger
//! follows each decimal mark for as long as it fits.

use crate::limits::MAX_FARE;
use crate::plan::table::cell::{
    Amount, Decimal, DecimalMark, MOST_DECIMALS, Unusable, Value, currency,
};
use crate::plan::table::columns::{Layout, Shape};
use crate::plan::table::rows::Row;
use crate::plan::table::{Note, TableError, Unit};
use crate::text::quoted;

/// Fares that cannot be counted exactly are rounded to this many decimals.
const CENTS: u32 = 2;

/// A fare cell that is not empty.
#[derive(Clone, Default)]
pub(crate) struct Fare {
    row: u64,
    column: usize,
    text: String,
}

impl Fare {
    pub(super) fn new(row: &Row, column: usize) -> Self {
        Fare { row: row.number, column, text: row.cell(column).into() }
    }
}

/// The row and the column at fault, and their cell in quotes with what is wrong with it.
pub(crate) type Fault = ((u64, usize), String);

/// What a fare is worth, in billionths.
#[derive(Clone, Copy)]
pub(crate) enum Worth {
    Sure(u64),
    /// By each of [`DecimalMark::ALL`], which the table has not yet chosen between.
    Either(u64, u64),
}

/// The fares so far, by one decimal mark.
#[derive(Clone, Default)]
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
    fn count(&mut self, number: Decimal, row: &Row, column: usize) {
        if number.decimals > self.decimals {
            (self.decimals, self.finest) = (number.decimals, Fare::new(row, column));
        }
        if number.billionths > self.highest_billionths {
            (self.highest_billionths, self.highest.row, self.highest.column) =
                (number.billionths, row.number, column);
            row.cell(column).clone_into(&mut self.highest.text);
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
    /// The first fare that has a currency, in its text or its format, and that currency.
    marked: Option<(Fare, String)>,
    /// What stands before and after the number in the first that has one in its text.
    sides: Option<[String; 2]>,
}

impl Ledger {
    pub(crate) fn new(given: Option<DecimalMark>) -> Self {
        let mut ledger = Ledger { given, ..Ledger::default() };
        if let Some(given) = given {
            ledger.readings[1 - given as usize].misfit = Some(Fare::default());
        }
        ledger
    }

    /// Adds the usual fare, which is only a few digits, and returns its billionths. Any other is left
    /// for [`Self::add`].
    #[inline(always)]
    pub(crate) fn add_digits(&mut self, row: &Row, column: usize) -> Option<u64> {
        let text = row.cell(column);
        if text.len() > 9 || matches!(row.value(column), Value::Number(_, Some(_))) {
            return None;
        }
        let mut whole: u64 = 0;
        for byte in text.bytes() {
            whole = 10 * whole + u64::from(byte.is_ascii_digit().then(|| byte - b'0')?);
        }
        let billionths = whole * 10_u64.pow(MOST_DECIMALS);
        Some(self.count(Decimal { billionths, decimals: 0, written_decimals: 0 }, row, column))
    }

    pub(crate) fn add(&mut self, row: &Row, column: usize) -> Result<Worth, Fault> {
        match row.value(column) {
            Value::Number(number, mark) if number >= 0.0 => {
                mark.map_or(Ok(()), |mark| self.check_currency(mark.as_str(), row, column))?;
                Ok(Worth::Sure(self.count(Decimal::of(number, row.cell(column)), row, column)))
            }
            _ => self.add_formatted(row, column),
        }
    }

    /// Adds a `number` that is the same by either mark.
    #[inline(always)]
    fn count(&mut self, number: Decimal, row: &Row, column: usize) -> u64 {
        for reading in &mut self.readings {
            reading.count(number, row, column);
        }
        number.billionths
    }

    fn check_currency(&mut self, mark: &str, row: &Row, column: usize) -> Result<(), Fault> {
        let (first, shared) =
            self.marked.get_or_insert_with(|| (Fare::new(row, column), mark.into()));
        if currency::agree(shared, mark) {
            return Ok(());
        }
        let complaint = format!(
            "is in another currency than {} ({} and {})",
            seen(first),
            quoted(mark),
            quoted(shared)
        );
        Err(fault(&Fare::new(row, column), &complaint))
    }

    fn add_formatted(&mut self, row: &Row, column: usize) -> Result<Worth, Fault> {
        let (text, fare) = (row.cell(column), || Fare::new(row, column));
        let amount = Amount::parse(text).map_err(|cause| match cause {
            Unusable::Negative => fault(&fare(), "is negative"),
            Unusable::Unreadable => unreadable(&fare()),
        })?;
        if let Some(mark) = amount.currency() {
            self.check_currency(mark, row, column)?;
            let side = |side: &str| side.replace(char::is_whitespace, " ");
            self.sides.get_or_insert_with(|| [amount.before, amount.after].map(side));
        }

        let numbers = [0, 1].map(|index| {
            self.readings[index].misfit.is_none().then(|| amount.read(DecimalMark::ALL[index]))?
        });
        let worth = match numbers {
            [Some(point), Some(comma)] if point != comma => {
                self.ambiguous.get_or_insert_with(fare);
                Worth::Either(point.billionths, comma.billionths)
            }
            [Some(number), _] | [_, Some(number)] => Worth::Sure(number.billionths),
            [None, None] => return Err(self.misfit(&fare(), &amount)),
        };
        for (reading, number) in self.readings.iter_mut().zip(numbers) {
            match number {
                Some(number) => reading.count(number, row, column),
                None => _ = reading.misfit.get_or_insert_with(fare),
            }
        }
        Ok(worth)
    }

    /// The currency of the amounts so far, if one has named it.
    pub(crate) fn currency(&self) -> Option<&str> {
        self.marked.as_ref().map(|(_, mark)| mark.as_str())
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

    /// `usual` settles a decimal mark that is still ambiguous.
    pub(crate) fn settle(self, usual: Option<DecimalMark>) -> Result<Account, Fault> {
        let mark = match (self.readings.each_ref().map(|r| r.misfit.is_none()), &self.ambiguous) {
            ([true, true], Some(fare)) => usual.ok_or_else(|| {
                let complaint = "is ambiguous, as its separator could mark thousands or decimals; \
                                 say which with --decimal-mark point or --decimal-mark comma";
                fault(fare, complaint)
            })?,
            ([true, _], _) => DecimalMark::Point,
            _ => DecimalMark::Comma,
        };
        let (reading, currency) =
            (self.readings[mark as usize].clone(), self.marked.map(|(_, it)| it));
        Ok(Account { mark, currency, sides: self.sides, reading })
    }
}

/// What a whole table's fares came to.
pub(crate) struct Account {
    pub(crate) mark: DecimalMark,
    pub(crate) currency: Option<String>,
    sides: Option<[String; 2]>,
    reading: Reading,
}

impl Account {
    pub(crate) fn has_fares(&self) -> bool {
        self.reading.highest_billionths > 0
    }
}

/// Something of the account with this index.
type Of<T> = (usize, T);

/// The unit in which the fares of all `accounts` are counted, and a note for the one with the finest
/// if they are rounded. A fault is that of the one with the highest.
pub(crate) fn unit(accounts: &[&Account]) -> Result<(Unit, Option<Of<Note>>), Of<Fault>> {
    let first_with_most = |of: fn(&Reading) -> u64| {
        let at = (0..accounts.len()).rev().max_by_key(|&at| of(&accounts[at].reading)).unwrap_or(0);
        (at, &accounts[at].reading)
    };
    let (finest_at, finest) = first_with_most(|it| it.decimals.into());
    let (highest_at, highest) = first_with_most(|it| it.highest_billionths);
    let (widest_at, widest) = first_with_most(|it| it.written_decimals.into());
    let [before, after] = accounts.iter().find_map(|it| it.sides.clone()).unwrap_or_default();
    let (written_decimals, mark) =
        (widest.written_decimals.min(MOST_DECIMALS), accounts[widest_at].mark);
    let mut unit = Unit { decimals: finest.decimals, written_decimals, mark, before, after };

    let fits = |unit: &Unit| unit.count(highest.highest_billionths) <= MAX_FARE.into();
    let is_rounded = unit.decimals > MOST_DECIMALS || (unit.decimals > CENTS && !fits(&unit));
    if is_rounded {
        (unit.decimals, unit.written_decimals) = (CENTS, CENTS);
    }
    if !fits(&unit) {
        let elsewhere = if finest_at == highest_at { "" } else { " of another table" };
        let cause = match unit.decimals {
            0 => String::new(),
            _ => format!(" where fares are as fine as {}{elsewhere}", seen(&finest.finest)),
        };
        let limit = unit.number(MAX_FARE.into());
        return Err((
            highest_at,
            fault(&highest.highest, &format!("is over the limit of {limit}{cause}")),
        ));
    }
    let Fare { row, text, .. } = finest.finest.clone();
    Ok((unit, is_rounded.then_some((finest_at, Note::Rounded { row, text }))))
}

/// `fault` as an error in a table with this `layout`.
pub(crate) fn placed(((row, column), message): Fault, layout: &Layout) -> TableError {
    let message = format!("the fare {message}");
    match layout.shape {
        Shape::List { .. } => layout.fault(row, column, message),
        Shape::Matrix(_) => TableError::Table(format!("row {row}: {message}")),
    }
}

pub(crate) fn unreadable(fare: &Fare) -> Fault {
    fault(fare, "is not an amount such as 120, $1,234.50 or 1.234,50 €; leave it empty for no fare")
}

fn fault(fare: &Fare, complaint: &str) -> Fault {
    ((fare.row, fare.column), format!("{} {complaint}", quoted(&fare.text)))
}

fn seen(fare: &Fare) -> String {
    format!("{} in row {}", quoted(&fare.text), fare.row)
}
