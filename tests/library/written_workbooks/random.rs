//! Draws a random sheet of dated fares.

use kticket::jiff::civil::{DateTime, date};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::IndexedRandom;

use super::sheet::{Cell, DaysFormat, ErrorValue, MONEY_FORMATS, Row, Sheet};

const PLACES: [&str; 4] = ["Arlo", "Bemby", "Cresk", "Dunwy"];
const HEADERS: [&str; 6] = ["from", "to", "fare", "date", "departure time", "arrival time"];
const ERRORS: [ErrorValue; 3] =
    [ErrorValue::DIVISION_BY_ZERO, ErrorValue::BAD_REFERENCE, ErrorValue::NOT_AVAILABLE];

/// The day that a cell holds along with a time of day, although it shows only the time.
#[derive(Clone, Copy)]
enum DayOfTime {
    Zero,
    OfTheFlight,
    Unrelated,
}

/// The formats of a sheet's columns.
struct Formats {
    /// The format of the fares, as an index into [`MONEY_FORMATS`].
    money: usize,
    /// The format of the eighth fare, which in some sheets has another currency than the others.
    money_of_eighth_fare: usize,
    date: DaysFormat,
    time: DaysFormat,
    day_of_time: DayOfTime,
}

impl Formats {
    fn draw(rng: &mut Rng) -> Formats {
        let money = rng.random_range(0..MONEY_FORMATS.len());
        let money_of_eighth_fare =
            if rng.random_bool(0.2) { rng.random_range(0..MONEY_FORMATS.len()) } else { money };
        let date = *[DaysFormat::PlainNumber, DaysFormat::DateAndTime].choose(rng).unwrap();
        let time = *[DaysFormat::TimeOfDay, DaysFormat::DateAndTime].choose(rng).unwrap();
        let day_of_time = if time == DaysFormat::TimeOfDay {
            let choices = [DayOfTime::Zero, DayOfTime::OfTheFlight, DayOfTime::Unrelated];
            choices[rng.random_range(0..choices.len())]
        } else {
            DayOfTime::Zero
        };
        Formats { money, money_of_eighth_fare, date, time, day_of_time }
    }

    /// Returns the cell for the time `minutes` after midnight, of a flight on the day `flight_day`.
    fn time_cell(&self, minutes: i32, flight_day: f64) -> Cell {
        let whole_days = match self.day_of_time {
            DayOfTime::Zero => 0.0,
            DayOfTime::OfTheFlight => flight_day,
            DayOfTime::Unrelated => 40_000.0,
        };
        // The stored time is slightly too early, so the reader has to round it.
        let days = whole_days + f64::from(minutes) / 1440.0 - 1e-9;
        let text = format!("{:02}:{:02}", minutes / 60, minutes % 60);
        Cell::Days { days, format: self.time, text }
    }
}

/// Draws a header and 40 flights between four places, on 6 and 7 May 2031. About one row in ten has
/// an error value, and one in twenty is hidden.
pub fn draw_sheet(rng: &mut Rng) -> Sheet {
    let header = Row::visible(HEADERS.map(Cell::Text));
    let is_1904 = rng.random_bool(0.3);
    let mut sheet = Sheet { rows: vec![header], is_1904, merges_b2_and_b3: false };
    let formats = Formats::draw(rng);
    for index in 0..40 {
        let mut cells = draw_flight(index, &formats, sheet.epoch(), rng);
        if rng.random_bool(0.1) {
            let error = *ERRORS.choose(rng).unwrap();
            let place_or_fare = rng.random_range(0..3);
            cells[place_or_fare] = Cell::Error(error);
        }
        sheet.rows.push(Row { cells, is_hidden: rng.random_bool(0.05) });
    }
    sheet
}

/// Draws the cells of flight number `index`, which takes 90 minutes.
fn draw_flight(index: i8, formats: &Formats, epoch: DateTime, rng: &mut Rng) -> Vec<Cell> {
    let from = rng.random_range(0..PLACES.len());
    let leaves = rng.random_range(1..200) * 5;
    let to = (from + rng.random_range(1..PLACES.len())) % PLACES.len();
    let amount = rng.random_range(1..300);

    let money_format = if index == 7 { formats.money_of_eighth_fare } else { formats.money };
    let day = date(2031, 5, 6 + index % 2);
    let days = (DateTime::from(day).duration_since(epoch).as_hours() / 24) as f64;
    vec![
        Cell::Text(PLACES[from]),
        Cell::Text(PLACES[to]),
        Cell::Money { amount, format: money_format },
        Cell::Days { days, format: formats.date, text: day.to_string() },
        formats.time_cell(leaves, days),
        formats.time_cell(leaves + 90, days),
    ]
}
