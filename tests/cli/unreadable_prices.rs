//! Tests that `plan` takes no other numbers for a price that it cannot read.

use crate::support::{Run, Tables, assert_contains};

/// Plans on a table whose flights both have `cells` under `headers`, after their places.
fn plan_fares(headers: &str, cells: &str, options: &str) -> Run {
    let table = format!("from,to,{headers}\nArlo,Cresk,{cells}\nCresk,Arlo,{cells}\n");
    Tables::new().with("fares.csv", table).plan(&format!("fares.csv --from Arlo {options}"))
}

/// Plans with free fares, and a hotel that has `cells` under `headers`, after its place.
fn plan_hotels(headers: &str, cells: &str, options: &str) -> Run {
    let tables = Tables::new()
        .with("fares.csv", "from,to,fare\nArlo,Cresk,0\nCresk,Arlo,0\n")
        .with("hotels.csv", format!("city,{headers}\nCresk,{cells}\n"));
    tables.plan(&format!("fares.csv --from Arlo --zero-is-free --stay hotels.csv {options}"))
}

/// Asserts that `run` was refused for the first of `cells`, which is in the given `column`.
#[track_caller]
fn assert_names_cell(run: Run, column: usize, headers: &str, cells: &str) {
    let header = headers.split(',').next().unwrap();
    let cell = cells.split(',').next().unwrap();
    let expected = format!("row 2, column {column} \"{header}\": \"{cell}\" is not an amount");
    assert_contains(&run.refusal(), &expected);
}

#[test]
fn an_unreadable_fare_is_refused_by_its_cell() {
    for (headers, cells) in [
        ("ticket_price,rating", "from €35,4.8"),
        ("ticket_price,rating,reviews", "35k,4.8,90"),
        ("ticket_price", "ab 35"),
        ("ticket_price,rating", "12:50,4.8"),
        ("ticket_price,hotel_cost", "35-50,80"),
        ("ticket_price,extra", "35 or more EUR,€5"),
        ("Price (economy),rating", "on request,4.8"),
        ("fare one way,rating", "on request,4.8"),
        ("cost per person,rating", "ask,4.8"),
        ("price_range,rating", "35 to 50,4.8"),
        ("EUR,rating", "35/50,4.8"),
    ] {
        assert_names_cell(plan_fares(headers, cells, ""), 3, headers, cells);
    }
}

#[test]
fn text_about_a_fare_does_not_hide_a_readable_one() {
    for (headers, cells) in [
        ("fare_class,fare", "Y 2,35"),
        ("fare_basis,Preis", "K7NR,35"),
        ("fare_rule,Preis", "Y26,35"),
        ("type of fare,Preis", "Saver,35"),
        ("price_note,Preis", "includes 1 bag,35"),
        ("price_note,total_fare", "incl. €5 tax,35"),
        ("price_currency,Preis", "EUR,35"),
        ("lowest_fare,Preis", "yes,35"),
        ("priced,Preis", "2031-01-05,35"),
        ("bag_price,Preis", "from €9,35"),
        ("return_fare,Preis", "from €60,35"),
        ("infant_fare,adult_fare", "free,35"),
        ("upgrade_price,amount", "from €20,35"),
        ("shown_price,price_value", "from €35,35.00"),
    ] {
        assert_contains(&plan_fares(headers, cells, "").stdout, "70");
    }
}

#[test]
fn a_remark_beside_the_table_is_not_a_column_of_prices() {
    let table = "from,to,Preis,,Prices in EUR\nArlo,Cresk,35,,to be checked\nCresk,Arlo,35,,\n";
    let run = Tables::new().with("fares.csv", table).plan("fares.csv --from Arlo");
    assert_contains(&run.stdout, "Cresk for 70 in all");
}

#[test]
fn an_unreadable_cost_is_refused_by_its_cell() {
    for (headers, cells) in [
        ("best price,rating", "from 80,4.5"),
        ("best rate,room", "ask,101"),
        ("price,rate", "80-90,4"),
        ("price range", "80-90"),
    ] {
        assert_names_cell(plan_hotels(headers, cells, ""), 2, headers, cells);
    }
}

#[test]
fn text_about_a_cost_does_not_hide_a_readable_one() {
    for (headers, cells) in [
        ("price note,rate", "2 nights,70"),
        ("parking cost,price per night", "€5 a day,70"),
        ("price note,hotel", "no refunds,70"),
    ] {
        assert_contains(&plan_hotels(headers, cells, "").stdout, "Cresk for 70 in all");
    }
}

#[test]
fn the_user_may_say_that_the_price_is_elsewhere() {
    for options in ["--role Preis=fare", "--ignore list_price", "--columns 1,2,4"] {
        let run = plan_fares("list_price,Preis", "from €50,35", options);
        assert_contains(&run.stdout, "Cresk for 70 in all");
    }
    for options in ["--role room=cost", "--ignore hotels.csv=2"] {
        let run = plan_hotels("list price,room", "from €90,70", options);
        assert_contains(&run.stdout, "Cresk for 70 in all");
    }
}
