//! Writes the rows of a scenario as text, with random headers, spellings and further columns.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::scenario::{PLACES, Row, Scenario};

pub struct File {
    pub text: String,
    /// The headers of the origin, the destination and the fare, as `--columns` takes them.
    pub main_columns: String,
    /// Whether the reader cannot be expected to know which column is the fare.
    pub is_fare_unclear: bool,
}

struct Column {
    header: &'static str,
    /// The column's cell in each row.
    cells: Vec<String>,
}

impl Column {
    /// Returns a column whose cells follow from the facts of each row.
    fn of_rows(header: &'static str, rows: &[Row], cell: impl Fn(&Row) -> String) -> Column {
        Column { header, cells: rows.iter().map(cell).collect() }
    }

    /// Returns a column whose cells follow from the index of each row.
    fn of_indices(header: &'static str, rows: &[Row], cell: impl Fn(usize) -> String) -> Column {
        Column { header, cells: (0..rows.len()).map(cell).collect() }
    }
}

/// One way to write a column of stops.
#[derive(Clone, Copy)]
struct StopsSpelling {
    header: &'static str,
    /// The cells for no stop, for one stop and for two.
    cells: [&'static str; 3],
}

const STOPS_SPELLINGS: [StopsSpelling; 6] = [
    StopsSpelling { header: "stops", cells: ["0", "1", "2"] },
    StopsSpelling { header: "Total_Stops", cells: ["non-stop", "1 stop", "2 stops"] },
    StopsSpelling { header: "layovers", cells: ["zero", "one", "two"] },
    StopsSpelling { header: "via", cells: ["", "ORD", "ORD/DEN"] },
    StopsSpelling { header: "segments", cells: ["1", "2", "3"] },
    StopsSpelling { header: "tipo", cells: ["Nonstop", "1 stop", "2 stops"] },
];

const ORIGIN_AND_DESTINATION_HEADERS: [[&str; 2]; 4] = [
    ["from", "to"],
    ["Origin", "Destination"],
    ["departure_airport", "arrival_airport"],
    ["srcCode", "dstCode"],
];

fn pick<T: Copy>(choices: &[T], rng: &mut Rng) -> T {
    *choices.choose(rng).unwrap()
}

/// Writes `rows`, which are some or all of the rows of `scenario`, as one file.
pub fn write_file(scenario: &Scenario, rows: &[Row], rng: &mut Rng) -> File {
    let [origin_header, destination_header] = pick(&ORIGIN_AND_DESTINATION_HEADERS, rng);
    let fares = fare_column(rows, rng);
    let fare_header = fares.header;
    let mut columns = vec![
        Column::of_rows(origin_header, rows, |row| PLACES[row.from].into()),
        Column::of_rows(destination_header, rows, |row| PLACES[row.to].into()),
        fares,
    ];
    columns.extend(columns_that_matter(scenario, rows, rng));
    for column in irrelevant_columns(rows, rng) {
        if rng.random_bool(0.25) {
            columns.push(column);
        }
    }
    columns.shuffle(rng);

    File {
        text: join_columns(&columns, rows.len(), rng),
        main_columns: format!("{origin_header},{destination_header},{fare_header}"),
        is_fare_unclear: is_fare_unclear(fare_header, &columns),
    }
}

fn fare_column(rows: &[Row], rng: &mut Rng) -> Column {
    let currency_sign = pick(&["", "", "$"], rng);
    let no_fare = pick(&["", "Sold out", "n/a", "Price unavailable"], rng);
    let header = pick(&["fare", "Price", "totalFare", "Preis", "운임", "Economy class"], rng);
    Column::of_rows(header, rows, |row| match row.fare {
        Some(fare) => format!("{currency_sign}{fare}"),
        None => no_fare.into(),
    })
}

/// Returns the further columns that the scenario has, each of which can change the answer.
fn columns_that_matter(scenario: &Scenario, rows: &[Row], rng: &mut Rng) -> Vec<Column> {
    let mut columns = Vec::new();
    if scenario.has_stops_column {
        let spelling = pick(&STOPS_SPELLINGS, rng);
        let cell = |row: &Row| spelling.cells[row.stops as usize].into();
        columns.push(Column::of_rows(spelling.header, rows, cell));
    }
    if scenario.has_collection_column {
        // The day of collection replaces the `#`, to give a day from the 20th to the 22nd.
        let pattern =
            pick(&["2031-01-2#", "2031-01-2#T08:00:00Z", "2#/01/2031", "Jan 2# 2031"], rng);
        let header = pick(&["scraped_at", "searchDate", "as of", "snapshot"], rng);
        let cell = |row: &Row| pattern.replace('#', &row.day_collected.to_string());
        columns.push(Column::of_rows(header, rows, cell));
    }
    if scenario.has_currency_column {
        let header = pick(&["currency", "unit", "Währung"], rng);
        let cell = |row: &Row| String::from(if row.is_in_yen { "JPY" } else { "USD" });
        columns.push(Column::of_rows(header, rows, cell));
    }
    if scenario.has_return_column {
        let header = pick(&["return_date", "Return", "inboundDate"], rng);
        columns.push(Column::of_rows(header, rows, |_| "2031-05-09".into()));
    }
    columns
}

/// Returns columns that must not change the answer, and that must not be taken for the fare.
fn irrelevant_columns(rows: &[Row], rng: &mut Rng) -> [Column; 7] {
    let id = pick(&["id", "No.", "row"], rng);
    let distance = pick(&["km", "distance", "Strecke"], rng);
    let class = pick(&["class", "Classe", "bags"], rng);
    let airline = pick(&["airline", "zorp"], rng);
    let seats = pick(&["seats", "seats_left"], rng);
    let flight_number = pick(&["flight", "flight_no"], rng);
    let link = pick(&["link", "url"], rng);
    [
        Column::of_indices(id, rows, |index| (index + 1).to_string()),
        Column::of_rows(distance, rows, |row| (100 + 37 * row.from + 11 * row.to).to_string()),
        Column::of_indices(class, rows, |index| (index % 2 + 1).to_string()),
        Column::of_indices(airline, rows, |index| ["Finch", "Wren"][index % 2].into()),
        Column::of_indices(seats, rows, |_| "9".into()),
        Column::of_indices(flight_number, rows, |index| format!("FN{index}")),
        Column::of_indices(link, rows, |index| format!("/f/{index}")),
    ]
}

/// Returns whether the headers leave it open which column is the fare.
///
/// The reader knows only English headers. It can still tell a foreign header for the fare, as long
/// as no other column of numbers has a foreign header.
fn is_fare_unclear(fare_header: &str, columns: &[Column]) -> bool {
    match fare_header {
        "Economy class" => true,
        "Preis" | "운임" => {
            columns.iter().any(|column| matches!(column.header, "Strecke" | "Classe"))
        }
        _ => false,
    }
}

/// Returns the columns as text, with a random delimiter. Now and then the header is repeated.
fn join_columns(columns: &[Column], row_count: usize, rng: &mut Rng) -> String {
    let delimiter = pick(&[",", ";", "\t"], rng);
    let headers: Vec<&str> = columns.iter().map(|column| column.header).collect();
    let mut lines = Vec::new();
    for index in 0..row_count {
        if index == 0 || rng.random_bool(0.02) {
            lines.push(headers.join(delimiter));
        }
        let cells: Vec<&str> = columns.iter().map(|column| column.cells[index].as_str()).collect();
        lines.push(cells.join(delimiter));
    }
    lines.join("\n") + "\n"
}
