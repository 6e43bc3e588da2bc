//! Writes fares, travellers and stays under made-up headers, and gives one of them a column that
//! marks some rows as void. The plan must be that of an oracle that sees only the other rows, or a
//! warning must name that column.

use kticket::plan::table::{Options, Role};
use kticket::plan::{Input, Level, Outcome, Request, Topic};
use kticket::testing::seed;
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

const PLACES: [&str; 5] = ["Arlo", "Bemby", "Cresk", "Dunwy", "Elm"];
const ROLES: [&[Role]; 3] = [
    &[Role::Origin, Role::Destination, Role::Fare],
    &[Role::Origin, Role::HeadCount],
    &[Role::Place, Role::Cost],
];

/// Its places and then its number, and whether it is void.
type Row = (Vec<usize>, bool);

/// The fares, the travellers and the stays. Only the one at `marked` has void rows.
fn draw(rng: &mut Rng, marked: usize) -> [Vec<Row>; 3] {
    let pairs = (0..25).map(|it| vec![it / 5, it % 5]).filter(|it| it[0] != it[1]).collect();
    let mut places: [Vec<Vec<usize>>; 3] =
        [pairs, vec![vec![0], vec![1], vec![1]], vec![vec![2], vec![3], vec![4]]];
    let void = places[marked].sample(rng, 3).cloned().collect::<Vec<_>>();
    let sound = places[marked].len();
    places[marked].extend(void);
    [0, 1, 2].map(|table| {
        let row = |(at, places): (usize, &Vec<usize>)| {
            let is_void = table == marked && at >= sound;
            let number = rng.random_range(if is_void { 1..9 } else { 10..90 });
            ([&places[..], &[number]].concat(), is_void)
        };
        let mut rows: Vec<Row> = places[table].iter().enumerate().map(row).collect();
        rows.shuffle(rng);
        rows
    })
}

fn oracle([fares, travellers, stays]: &[Vec<Row>; 3]) -> (u64, &'static str) {
    let sound =
        |rows: &[Row]| rows.iter().filter(|it| !it.1).map(|it| it.0.clone()).collect::<Vec<_>>();
    let mut least = [[usize::MAX / 2; 5]; 5];
    sound(fares).iter().for_each(|it| least[it[0]][it[1]] = it[2]);
    for (via, from, to) in (0..125).map(|it| (it / 25, it / 5 % 5, it % 5)) {
        least[from][to] = least[from][to].min(least[from][via] + least[via][to]);
    }
    let total = |stay: &Vec<usize>| {
        let cost =
            |it: &Vec<usize>| it[1] * (least[it[0]][stay[0]] + least[stay[0]][it[0]] + stay[1]);
        (sound(travellers).iter().map(cost).sum::<usize>() as u64, PLACES[stay[0]])
    };
    sound(stays).iter().map(total).min().unwrap()
}

fn word(rng: &mut Rng) -> String {
    let letters: Vec<char> =
        ["aeiouzqj", "äöüßzqj", "жщфыю", "状態区分"].choose(rng).unwrap().chars().collect();
    (0..6).map(|_| *letters.choose(rng).unwrap()).collect()
}

/// The table as text, and the options that settle it. `mark` is the header and the two values of the
/// column of kinds. Unless it `is_plain`, its other headers are made up too, or it has none.
fn write(
    rows: &[Row],
    roles: &[Role],
    mark: Option<&[String; 3]>,
    is_plain: bool,
    rng: &mut Rng,
) -> (String, Options) {
    let mut order: Vec<usize> = (0..roles.len() + usize::from(mark.is_some())).collect();
    order.shuffle(rng);
    let (delimiter, has_header) =
        (*[",", ";", "\t"].choose(rng).unwrap(), is_plain || rng.random_bool(0.6));
    let mut headers: Vec<String> = roles
        .iter()
        .enumerate()
        .map(|(at, it)| if is_plain { it.name().into() } else { word(rng) + &"x".repeat(at) })
        .collect();
    headers.extend(mark.map(|it| it[0].clone()));
    let line = |cells: &[String]| {
        order.iter().map(|&it| &*cells[it]).collect::<Vec<_>>().join(delimiter) + "\n"
    };
    let mut text = if has_header { line(&headers) } else { String::new() };
    for (row, is_void) in rows {
        let (number, places) = row.split_last().unwrap();
        let mut cells: Vec<String> = places.iter().map(|&it| PLACES[it].into()).collect();
        cells.push(number.to_string());
        cells.extend(mark.map(|it| it[1 + usize::from(*is_void)].clone()));
        text += &line(&cells);
    }
    let mut options = Options::default();
    for (position, &column) in order.iter().enumerate().filter(|_| !is_plain) {
        let name = if has_header && rng.random_bool(0.5) {
            headers[column].clone()
        } else {
            (position + 1).to_string()
        };
        options = match (roles.get(column), mark) {
            (Some(&role), _) => options.with_role(name, role),
            (None, Some([_, sound, _])) if rng.random_bool(0.5) => options.with_filter(name, sound),
            (None, mark) => options.with_filter_out(name, &mark.unwrap()[2]),
        };
    }
    (text, options)
}

#[test]
fn the_plan_is_the_oracles_or_a_warning_names_the_column() {
    let mut warned = [0; 3];
    for index in 0..600 {
        let (rng, marked) = (&mut Rng::seed_from_u64(seed() << 32 | index), index as usize % 3);
        let tables = draw(rng, marked);
        let header =
            ["", " code", " id", " state"].choose(rng).map(|it| word(rng) + "k" + it).unwrap();
        let void = if rng.random_bool(0.2) { String::new() } else { word(rng) + "v" };
        let mark = [header, word(rng), void];
        let mut plan = |is_plain: bool| -> (Outcome, String) {
            let files = [0, 1, 2].map(|at| {
                write(&tables[at], ROLES[at], (at == marked).then_some(&mark), is_plain, rng)
            });
            let [fares, travellers, stays] = files.each_ref().map(|(text, options)| {
                Input::reader("file", text.as_bytes()).with_options(options.clone())
            });
            let outcome = Request::new(fares).with_travellers(travellers).with_stays(stays).plan();
            (outcome.unwrap_or_else(|error| panic!("{error}\n{files:#?}")), format!("{files:#?}"))
        };
        let is_right = |it: &Outcome| {
            it.meeting(0).is_some_and(|it| (it.total.amount, it.place) == oracle(&tables))
        };
        let names_it = |outcome: &Outcome| {
            let mut warnings = outcome.notices().iter().filter(|it| it.level == Level::Warning);
            warnings
                .any(|it| matches!(it.topic, Topic::KindsOfRow(_)) && it.text.contains(&mark[0]))
        };
        let (unsettled, files) = plan(true);
        assert!(is_right(&unsettled) || names_it(&unsettled), "{files}");
        warned[marked] += u32::from(!is_right(&unsettled));
        let (settled, files) = plan(false);
        assert!(is_right(&settled) && !names_it(&settled), "{files}");
    }
    assert!(warned.iter().all(|&count| count > 50), "only {warned:?} plans were wrong");
}
