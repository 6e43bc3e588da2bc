//! Tests that a column which marks some rows as void never changes a plan unnoticed.
//!
//! Each case draws fares, travellers and stays. One of these three tables also gets void rows, and
//! a marker column with a made-up header and values that tells them from the valid rows. The oracle
//! sees only the valid rows. The case is then planned twice:
//!
//! - With the usual headers and no options, the plan must be the oracle's, or else a warning must
//!   name the marker column.
//! - With made-up headers, and options that give each column its role or its filter, the plan must
//!   be the oracle's, without such a warning.

use kticket::plan::table::{Options, Role};
use kticket::plan::{Input, Level, Notice, Outcome, Request, Topic};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

use crate::support::case_seed;

const PLACES: [&str; 5] = ["Arlo", "Bemby", "Cresk", "Dunwy", "Elm"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum TableKind {
    Fares,
    Travellers,
    Stays,
}

impl TableKind {
    const ALL: [TableKind; 3] = [TableKind::Fares, TableKind::Travellers, TableKind::Stays];

    /// Returns the roles of the table's columns: one for each place, and then one for the number.
    fn roles(self) -> &'static [Role] {
        match self {
            TableKind::Fares => &[Role::Origin, Role::Destination, Role::Fare],
            TableKind::Travellers => &[Role::Origin, Role::HeadCount],
            TableKind::Stays => &[Role::Place, Role::Cost],
        }
    }

    /// Returns the places of each valid row. There is a fare between each two places, the
    /// travellers live at the first two places, and the other three have hotels.
    fn places_of_valid_rows(self) -> Vec<Vec<usize>> {
        match self {
            TableKind::Fares => all_pairs_of_places(),
            TableKind::Travellers => vec![vec![0], vec![1], vec![1]],
            TableKind::Stays => vec![vec![2], vec![3], vec![4]],
        }
    }
}

fn all_pairs_of_places() -> Vec<Vec<usize>> {
    let mut pairs = Vec::new();
    for from in 0..PLACES.len() {
        for to in 0..PLACES.len() {
            if from != to {
                pairs.push(vec![from, to]);
            }
        }
    }
    pairs
}

struct Row {
    /// Indices into [`PLACES`]: an origin and a destination for a fare, and otherwise one place.
    places: Vec<usize>,
    /// The fare, the head count or the cost of the stay.
    number: usize,
    is_void: bool,
}

struct Table {
    kind: TableKind,
    rows: Vec<Row>,
}

impl Table {
    /// Draws the numbers of a table, and shuffles its rows. `void_places` are the places of its
    /// void rows, whose numbers are lower than any valid one, so that they tend to change the plan.
    fn draw(kind: TableKind, void_places: &[Vec<usize>], rng: &mut Rng) -> Table {
        let mut rows = Vec::new();
        for places in kind.places_of_valid_rows() {
            rows.push(Row { places, number: rng.random_range(10..90), is_void: false });
        }
        for places in void_places.iter().cloned() {
            rows.push(Row { places, number: rng.random_range(1..9), is_void: true });
        }
        rows.shuffle(rng);
        Table { kind, rows }
    }

    fn valid_rows(&self) -> impl Iterator<Item = &Row> {
        self.rows.iter().filter(|row| !row.is_void)
    }
}

/// The column that tells void rows from valid ones.
struct Marker {
    header: String,
    valid: String,
    void: String,
}

impl Marker {
    fn draw(rng: &mut Rng) -> Marker {
        // No made-up word has a "k" or a "v", so these letters make the words differ.
        let suffix = ["", " code", " id", " state"].choose(rng).unwrap();
        let header = made_up_word(rng) + "k" + suffix;
        let void = if rng.random_bool(0.2) { String::new() } else { made_up_word(rng) + "v" };
        let valid = made_up_word(rng);
        Marker { header, valid, void }
    }
}

/// Draws a word of six letters from one of four alphabets.
fn made_up_word(rng: &mut Rng) -> String {
    let alphabet = ["aeiouzqj", "äöüßzqj", "жщфыю", "状態区分"].choose(rng).unwrap();
    let letters: Vec<char> = alphabet.chars().collect();
    (0..6).map(|_| *letters.choose(rng).unwrap()).collect()
}

/// How a table is written and read.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Each header but the marker's is the name of its role, and the reader gets no options.
    UsualHeaders,
    /// The headers are made up or left out, and the options say what each column is.
    ExplainedByOptions,
}

/// A table as text, with the options to read it by.
#[derive(Debug)]
struct File {
    text: String,
    options: Options,
}

impl File {
    fn input(&self) -> Input<'_> {
        Input::reader("file", self.text.as_bytes()).with_options(self.options.clone())
    }
}

/// Writes a table with its columns in a random order. Before they are shuffled, the columns are
/// those of the table's roles, and then the marker column if there is one.
fn write_file(table: &Table, marker: Option<&Marker>, style: Style, rng: &mut Rng) -> File {
    let roles = table.kind.roles();
    let column_count = if marker.is_some() { roles.len() + 1 } else { roles.len() };
    let mut order: Vec<usize> = (0..column_count).collect();
    order.shuffle(rng);
    let delimiter = *[",", ";", "\t"].choose(rng).unwrap();
    let has_header = style == Style::UsualHeaders || rng.random_bool(0.6);
    let headers = draw_headers(roles, marker, style, rng);

    let line = |cells: &[String]| {
        let shuffled: Vec<&str> = order.iter().map(|&column| cells[column].as_str()).collect();
        shuffled.join(delimiter) + "\n"
    };
    let mut text = if has_header { line(&headers) } else { String::new() };
    for row in &table.rows {
        text += &line(&cells_of(row, marker));
    }

    let mut options = Options::default();
    if style == Style::UsualHeaders {
        return File { text, options };
    }
    for (position, &column) in order.iter().enumerate() {
        let is_named_by_header = has_header && rng.random_bool(0.5);
        let name =
            if is_named_by_header { headers[column].clone() } else { (position + 1).to_string() };
        options = match roles.get(column) {
            Some(&role) => options.with_role(name, role),
            None => with_marker_filter(options, name, marker.unwrap(), rng),
        };
    }
    File { text, options }
}

fn draw_headers(
    roles: &[Role],
    marker: Option<&Marker>,
    style: Style,
    rng: &mut Rng,
) -> Vec<String> {
    let mut headers = Vec::new();
    for (column, role) in roles.iter().enumerate() {
        headers.push(match style {
            Style::UsualHeaders => role.name().into(),
            // The padding gives each made-up header another length, so no two are the same.
            Style::ExplainedByOptions => made_up_word(rng) + &"x".repeat(column),
        });
    }
    if let Some(marker) = marker {
        headers.push(marker.header.clone());
    }
    headers
}

fn cells_of(row: &Row, marker: Option<&Marker>) -> Vec<String> {
    let mut cells: Vec<String> = row.places.iter().map(|&place| PLACES[place].into()).collect();
    cells.push(row.number.to_string());
    if let Some(marker) = marker {
        let value = if row.is_void { &marker.void } else { &marker.valid };
        cells.push(value.clone());
    }
    cells
}

/// Adds a filter on `column` that either keeps the valid rows or drops the void ones.
fn with_marker_filter(options: Options, column: String, marker: &Marker, rng: &mut Rng) -> Options {
    if rng.random_bool(0.5) {
        options.with_filter(column, &marker.valid)
    } else {
        options.with_filter_out(column, &marker.void)
    }
}

/// A place to meet. The order of the fields makes a better place sort first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Choice<'a> {
    total: u64,
    place: &'a str,
}

struct Case {
    /// The fares, the travellers and the stays.
    tables: [Table; 3],
    /// The table that has the void rows and the marker column.
    marked: TableKind,
    marker: Marker,
}

impl Case {
    fn draw(marked: TableKind, rng: &mut Rng) -> Case {
        // Each void row repeats the places of a valid row.
        let void_places: Vec<Vec<usize>> =
            marked.places_of_valid_rows().sample(rng, 3).cloned().collect();
        let tables = TableKind::ALL.map(|kind| {
            let own_void_places = if kind == marked { &void_places[..] } else { &[] };
            Table::draw(kind, own_void_places, rng)
        });
        Case { tables, marked, marker: Marker::draw(rng) }
    }

    fn write_files(&self, style: Style, rng: &mut Rng) -> [File; 3] {
        self.tables.each_ref().map(|table| {
            let marker = if table.kind == self.marked { Some(&self.marker) } else { None };
            write_file(table, marker, style, rng)
        })
    }

    /// Returns the best place to meet according to the valid rows alone. This is the oracle.
    fn best_choice(&self) -> Choice<'static> {
        let [fares, travellers, stays] = &self.tables;
        let route_costs = cheapest_routes(fares);
        let mut choices = Vec::new();
        for stay in stays.valid_rows() {
            let place = stay.places[0];
            let mut total = 0;
            for team in travellers.valid_rows() {
                let home = team.places[0];
                let cost_each = route_costs[home][place] + route_costs[place][home] + stay.number;
                total += team.number * cost_each;
            }
            choices.push(Choice { total: total as u64, place: PLACES[place] });
        }
        choices.into_iter().min().unwrap()
    }

    fn is_right(&self, outcome: &Outcome) -> bool {
        let Some(best) = outcome.meeting(0) else { return false };
        Choice { total: best.total.amount, place: best.place } == self.best_choice()
    }

    fn warns_of_marker(&self, outcome: &Outcome) -> bool {
        let is_about_marker = |notice: &Notice| {
            notice.level == Level::Warning
                && matches!(notice.topic, Topic::KindsOfRow(_))
                && notice.text.contains(&self.marker.header)
        };
        outcome.notices().iter().any(is_about_marker)
    }
}

/// Returns the lowest cost from each place to each other, by the Floyd-Warshall algorithm.
fn cheapest_routes(fares: &Table) -> [[usize; PLACES.len()]; PLACES.len()] {
    const UNREACHABLE: usize = usize::MAX / 2;
    let mut costs = [[UNREACHABLE; PLACES.len()]; PLACES.len()];
    for row in fares.valid_rows() {
        costs[row.places[0]][row.places[1]] = row.number;
    }
    for via in 0..PLACES.len() {
        for from in 0..PLACES.len() {
            for to in 0..PLACES.len() {
                costs[from][to] = costs[from][to].min(costs[from][via] + costs[via][to]);
            }
        }
    }
    costs
}

fn plan(files: &[File; 3]) -> Outcome {
    let [fares, travellers, stays] = files.each_ref().map(File::input);
    let request = Request::new(fares).with_travellers(travellers).with_stays(stays);
    request.plan().unwrap_or_else(|error| panic!("{error}\n{files:#?}"))
}

#[test]
fn the_plan_is_the_oracles_or_a_warning_names_the_column() {
    let mut wrong_plans_by_kind = [0; 3];
    for index in 0..600 {
        let mut rng = Rng::seed_from_u64(case_seed(index));
        let kind_index = index as usize % 3;
        let case = Case::draw(TableKind::ALL[kind_index], &mut rng);

        let files = case.write_files(Style::UsualHeaders, &mut rng);
        let outcome = plan(&files);
        if !case.is_right(&outcome) {
            assert!(case.warns_of_marker(&outcome), "{files:#?}");
            wrong_plans_by_kind[kind_index] += 1;
        }

        let files = case.write_files(Style::ExplainedByOptions, &mut rng);
        let outcome = plan(&files);
        assert!(case.is_right(&outcome), "{files:#?}");
        assert!(!case.warns_of_marker(&outcome), "{files:#?}");
    }
    // The warning is tested only where the void rows make the plan wrong.
    let is_often_tested = wrong_plans_by_kind.iter().all(|&count| count > 50);
    assert!(is_often_tested, "only {wrong_plans_by_kind:?} plans were wrong");
}
