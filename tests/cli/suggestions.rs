//! Tests that the advice in an error of `plan` leads somewhere.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::support::{Tables, assert_contains, assert_ends_with, assert_lacks, kticket};

const FARES: &str = "from,to,fare\nArlo,Cresk,1\nCresk,Arlo,1\nBemby,Cresk,2\nCresk,Bemby,2\n";
const MATRIX: &str = ",Arlo,Bemby,Cresk\nArlo,,5,6\nBemby,5,,7\nCresk,6,7,\n";

/// A column with a header that the reader does not know.
#[derive(Clone, Copy)]
struct Column {
    header: &'static str,
    cells: [&'static str; 4],
}

const ORIGINS: Column = Column { header: "Von", cells: ["Arlo", "Cresk", "Bemby", "Cresk"] };
const DESTINATIONS: Column = Column { header: "Nach", cells: ["Cresk", "Arlo", "Cresk", "Bemby"] };
const HOMES: Column = Column { header: "Wo", cells: ["Arlo", "Bemby", "Arlo+Bemby", "arlo"] };
const PRICES: Column = Column { header: "Preis", cells: ["80", "95", "60", "75"] };

/// A column that works as a price, although it is not meant as one.
const RATINGS: Column = Column { header: "Note", cells: ["4.5", "3.5", "4.5", "2"] };

/// The columns that no command may choose.
const UNFIT: [Column; 10] = [
    Column { header: "Zeile", cells: ["1", "2", "3", "4"] },
    Column { header: "Lfd", cells: ["0", "1", "2", "3"] },
    Column { header: "Saldo", cells: ["5", "7", "-3", "9"] },
    Column { header: "Betten", cells: ["2", "3", "4+1", "2"] },
    Column { header: "Uhr", cells: ["09:00", "10:30", "09:00", "18:05"] },
    Column { header: "Dauer", cells: ["2h 5m", "45 min", "2h 5m", "3 hours"] },
    Column { header: "Fenster", cells: ["9:00-11:00", "9:00-11:00", "12:00-14:30", "7:00-8:00"] },
    Column { header: "Tag", cells: ["2031-05-06", "2031-05-07", "2031-05-06", "2031-05-07"] },
    Column { header: "Wer", cells: ["Ann", "Bo", "Ann", "Bo"] },
    Column { header: "Ziel", cells: ["Cresk", "", "Cresk", "Arlo"] },
];

/// Returns a table that has the `needed` columns in order, among some unfit ones.
fn random_table(needed: &[Column], rng: &mut Xoshiro256PlusPlus) -> String {
    let mut columns: Vec<Column> = UNFIT.to_vec();
    columns.shuffle(rng);
    columns.truncate(rng.random_range(1..=5));
    let mut position = 0;
    for &column in needed {
        position = rng.random_range(position..=columns.len());
        columns.insert(position, column);
        position += 1;
    }

    let separator: &str = [",", ";", "\t"].choose(rng).unwrap();
    let headers: Vec<&str> = columns.iter().map(|column| column.header).collect();
    let mut lines: Vec<String> = vec![headers.join(separator)];
    for row in 0..4 {
        let cells: Vec<&str> = columns.iter().map(|column| column.cells[row]).collect();
        lines.push(cells.join(separator));
    }
    lines.join("\n")
}

/// Returns the arguments of each command that `refusal` suggests.
fn suggested(refusal: &str) -> Vec<&str> {
    refusal.lines().filter_map(|line| line.strip_prefix("  kticket plan ")).collect()
}

/// Asserts that `line` is refused for each of many random tables in `table.csv`, and that every
/// command which the refusal suggests makes a plan without an unfit column.
fn assert_suggestions_work(line: &str, needed: &[Column], min_commands: usize) {
    let mut command_count = 0;
    for seed in 0..40 {
        let table: String = random_table(needed, &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let tables = Tables::new().with("fares.csv", FARES).with("table.csv", &table);
        let refusal: String = tables.plan(line).refusal();
        let commands: Vec<&str> = suggested(&refusal);
        assert!(!commands.is_empty(), "{table}\n{refusal}");
        for command in commands {
            let run = tables.plan(command);
            assert_eq!(run.code, Some(0), "{table}\n{command}\n{}", run.stderr);
            for column in UNFIT {
                assert!(!command.contains(column.header), "{table}\n{command}");
            }
            command_count += 1;
        }
    }
    assert!(command_count >= min_commands, "only {command_count} commands were run");
}

#[test]
fn every_command_for_fares_works() {
    let needed = [ORIGINS, DESTINATIONS, PRICES, RATINGS];
    assert_suggestions_work("table.csv --from Arlo --from Bemby", &needed, 80);
}

#[test]
fn every_command_for_travellers_works() {
    assert_suggestions_work("fares.csv --travellers table.csv", &[HOMES], 40);
}

#[test]
fn every_command_for_hotels_works() {
    let needed = [DESTINATIONS, PRICES, RATINGS];
    assert_suggestions_work("fares.csv --from Arlo --stay table.csv", &needed, 80);
}

/// Returns the refusal of `line`, with `table` in `table.csv`.
fn refusal_of(table: &str, line: &str) -> String {
    Tables::new().with("fares.csv", FARES).with("table.csv", table).plan(line).refusal()
}

#[test]
fn the_column_with_the_homes_is_offered_first_and_durations_never() {
    let table = "Dauer,Art,Von,Nach,Preis\n2h 5m,Zug,Arlo,Cresk,20\n45 min,Bus,Arlo,Elm,30";
    let refusal = refusal_of(table, "table.csv --from Arlo");
    assert_ends_with(suggested(&refusal)[0], "Von,Nach,Preis");
    assert_lacks(&refusal, "Dauer");
}

#[test]
fn the_column_with_most_places_of_the_fares_is_offered_first() {
    let table = "Firma,Wo\nArlo Ltd+Cresk,Arlo\nWren,Bemby\nWren,Cresk";
    let refusal = refusal_of(table, "fares.csv --travellers table.csv");
    assert_eq!(suggested(&refusal).len(), 2);
    assert_contains(suggested(&refusal)[0], "Wo=from");
}

#[test]
fn a_column_that_would_be_refused_is_shown_with_the_reason() {
    let line = "fares.csv --travellers table.csv";
    let with_gap = "Wer,Wo,Kommt\nAnn,Arlo,ja\nBo,,nein";
    let refusal = refusal_of(with_gap, line);
    assert_contains(&refusal, "it cannot be chosen: row 3, column 2 (\"Wo\"): the place is empty");
    assert!(suggested(&refusal).is_empty(), "{refusal}");

    let filtered = refusal_of(with_gap, &format!("{line} --where table.csv=Kommt=ja"));
    assert_contains(suggested(&filtered)[0], "Wo=from");

    let elsewhere = refusal_of("Wer,Wo\nAnn,Oslo\nBo,Porto", line);
    assert_contains(&elsewhere, "it cannot be chosen: the fares have none of these places");
}

#[test]
fn a_long_file_is_tried_by_its_start_and_read_to_its_end() {
    let rows: String = "Arlo,Cresk,90,4\n".repeat(20_000);
    let table = format!("Von,Nach,Preis,Saldo\nArlo,Cresk,90,-4\n{rows}Cresk,Arlo,7,4\n");
    let tables = Tables::new().with("table.csv", table);
    let refusal = tables.plan("table.csv --from Arlo").refusal();
    let [command] = suggested(&refusal)[..] else { panic!("{refusal}") };
    assert_contains(&tables.plan(command).stdout, "Cresk for 97 in all");
}

#[test]
fn a_command_for_standard_input_among_several_files_works() {
    let table = "from,to,Finch,Wren\nArlo,Cresk,20,25\nCresk,Arlo,30,21";
    let refusal = kticket("plan - tests/tables/groups/fares.csv --from Arlo", table).refusal();
    let run = kticket(&format!("plan {}", suggested(&refusal)[0]), table);
    assert_eq!(run.code, Some(0), "{run:?}");
}

#[test]
fn round_trips_are_not_offered_if_they_would_be_refused() {
    let table = "from,to,date,return fare\nArlo,Cresk,2031-05-06,20";
    assert_eq!(suggested(&refusal_of(table, "table.csv --from Arlo")).len(), 1);
    for options in ["--from Arlo --arrive 2031-05-06", "--from Arlo:1", "--from Arlo --free 1"] {
        let refusal = refusal_of(table, &format!("table.csv {options}"));
        assert_contains(&refusal, "whole ticket");
        assert!(suggested(&refusal).is_empty(), "{refusal}");
    }
}

#[test]
fn ignoring_is_not_advised_for_a_column_that_is_needed_or_was_chosen() {
    let table = "from,to,fare,date\nArlo,Cresk,20,2031-05-06\nCresk,Arlo,20,soon 5";
    for options in [
        "--role date=return",
        "--role date=collected",
        "--arrive 2031-05-06 --when date",
        "--arrive 2031-05-06",
    ] {
        let refusal = refusal_of(table, &format!("table.csv --from Arlo {options}"));
        assert_contains(&refusal, "leave out");
        assert_lacks(&refusal, "--ignore");
    }
}

#[test]
fn an_empty_list_is_called_empty_and_gets_no_advice() {
    let lists = ["", "\n\n", "# nobody yet\n", ",,\n,,\n", "city,town\n", "Wer,Wo\n"];
    let mut refusals: Vec<String> = Vec::new();
    for list in lists {
        refusals.push(refusal_of(list, "fares.csv --travellers table.csv"));
        refusals.push(refusal_of(list, "fares.csv --from Arlo --stay table.csv"));
    }
    refusals.push(refusal_of("name\n", "fares.csv --travellers table.csv"));
    refusals.push(refusal_of("place,cost\n", "fares.csv --from Arlo --stay table.csv"));
    for refusal in refusals {
        assert_contains(&refusal, "table.csv: the list is empty");
        assert_lacks(&refusal, "--");
    }

    let one_traveller = refusal_of("Ann,Arlo\n", "fares.csv --travellers table.csv");
    assert_contains(suggested(&one_traveller)[0], "2=from");
}

#[test]
fn an_option_that_names_a_column_of_a_matrix_is_explained() {
    for option in [
        "--where 1=arlo",
        "--show 2",
        "--ignore cabin",
        "--role 4=stops",
        "--role cabin=stops",
        "--columns from,to,fare",
        "--arrive 2031-05-06 --when 2",
    ] {
        let refusal = refusal_of(MATRIX, &format!("table.csv --from Arlo {option}"));
        assert_contains(&refusal, "the table is a matrix");
        assert_contains(&refusal, "leave out the option");
    }
}

#[test]
fn standard_input_cannot_be_two_files_of_fares() {
    let refusal = kticket("plan - - --from Arlo", FARES).refusal();
    assert_contains(&refusal, "standard input is given twice");
}
