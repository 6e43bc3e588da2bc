//! Draws fares, writes them out with other columns in any order and spelling, and plans from the
//! text. The plan must be that of an oracle that sees only what was drawn. The reader may first ask
//! which column is the fare, but only if the headers do not tell it.

use kticket::jiff::SignedDuration;
use kticket::jiff::civil::date;
use kticket::plan::Ranking;
use kticket::plan::table::{self, Options, Reader, Refusal, TableError};
use kticket::plan::timetable::Departure;
use kticket::testing::seed;
use kticket::{Approach, Problem, Solver, Traveller};
use rand::rngs::Xoshiro256PlusPlus as Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};

const PLACES: [&str; 5] = ["Arlo", "Bemby", "Cresk", "Dunwy", "Elm"];

#[derive(Clone, Copy, Debug)]
struct Row {
    ends: [usize; 2],
    /// `None` if it is sold out.
    fare: Option<u64>,
    stops: u32,
    collected: u32,
    is_in_yen: bool,
}

#[derive(Debug)]
struct Drawn {
    rows: Vec<Row>,
    has_stops: bool,
    is_history: bool,
    has_currency: bool,
    has_returns: bool,
    /// Each a home and a ticket.
    travellers: Vec<(usize, u32)>,
    max_stops: Option<u32>,
    round_trips: bool,
    both_ways: bool,
}

fn draw(rng: &mut Rng) -> Drawn {
    let [has_stops, is_history, has_currency, both_ways] = [(); 4].map(|()| rng.random_bool(0.4));
    let [has_returns, is_mixed] = [(); 2].map(|()| rng.random_bool(0.2));
    let round_trips = rng.random_bool(if has_returns { 0.7 } else { 0.1 });
    // Fares that go by the place alone look like another name for it.
    let is_by_place = rng.random_bool(0.3);
    let row = |index: usize| {
        let from = index % 5;
        let fare = if is_by_place { 20 + 10 * from as u64 } else { rng.random_range(5..300) };
        Row {
            ends: [from, (from + rng.random_range(1..5)) % 5],
            fare: (index < 5 || rng.random_bool(0.9)).then_some(fare),
            stops: rng.random_range(0..3) * u32::from(has_stops),
            collected: rng.random_range(0..3) * u32::from(is_history),
            is_in_yen: has_currency && is_mixed && index == 1,
        }
    };
    let rows = (0..40).map(row).collect();
    let ticket = if round_trips { 1 } else { 3 };
    let travellers = (0..rng.random_range(1..4))
        .map(|_| (rng.random_range(0..5), rng.random_range(0..ticket)))
        .collect();
    let max_stops = rng.random_bool(0.6).then(|| rng.random_range(0..4));
    Drawn {
        rows,
        has_stops,
        is_history,
        has_currency,
        has_returns,
        travellers,
        max_stops,
        round_trips,
        both_ways,
    }
}

/// The least that it costs to get from `from` to `to` with `flights` take-offs and `free` free rows.
fn least(
    rows: &[Row],
    [from, to]: [usize; 2],
    flights: u32,
    free: u32,
    is_limited: bool,
) -> Option<u64> {
    let mut costs = vec![vec![[None; 5]; free as usize + 1]; flights as usize + 1];
    for (taken, used) in
        (0..=flights as usize).flat_map(|taken| (0..=free as usize).map(move |used| (taken, used)))
    {
        costs[taken][used][from] = Some(0);
        for row in rows {
            let Some(before) = taken.checked_sub(1 + row.stops as usize * usize::from(is_limited))
            else {
                continue;
            };
            let paid =
                costs[before][used][row.ends[0]].zip(row.fare).map(|(cost, fare)| cost + fare);
            let gratis = used.checked_sub(1).and_then(|used| costs[before][used][row.ends[0]]);
            costs[taken][used][row.ends[1]] =
                [costs[taken][used][row.ends[1]], paid, gratis].into_iter().flatten().min();
        }
    }
    costs[flights as usize][free as usize][to]
}

/// Each place that works with its total, best first. `None` if the table must be refused.
fn oracle(drawn: &Drawn) -> Option<Vec<(u64, &'static str)>> {
    if drawn.rows.iter().any(|row| row.is_in_yen) || (drawn.has_returns && !drawn.round_trips) {
        return None;
    }
    let is_latest = |row: &&Row| {
        drawn.rows.iter().all(|it| it.ends != row.ends || it.collected <= row.collected)
    };
    let mut rows: Vec<Row> =
        drawn.rows.iter().filter(is_latest).filter(|row| row.fare.is_some()).copied().collect();
    if drawn.both_ways {
        rows.extend(
            rows.clone().iter().map(|&row| Row { ends: [row.ends[1], row.ends[0]], ..row }),
        );
    }
    let cost = |place: usize, &(home, ticket): &(usize, u32)| {
        let way = |ends, free| {
            least(
                &rows,
                ends,
                drawn.max_stops.map_or(4, |it| it + 1),
                free,
                drawn.max_stops.is_some(),
            )
        };
        let tickets = rows
            .iter()
            .filter(|row| row.ends == [home, place] && row.stops <= drawn.max_stops.unwrap_or(9));
        match drawn.round_trips {
            true => tickets.filter_map(|row| row.fare).min(),
            false => (0..=ticket)
                .filter_map(|out| {
                    Some(way([home, place], out)? + way([place, home], ticket - out)?)
                })
                .min(),
        }
    };
    let hosts = (0..5).filter(|&place| drawn.travellers.iter().all(|&(home, _)| home != place));
    let total = |place: usize| {
        Some((
            drawn.travellers.iter().map(|it| cost(place, it)).sum::<Option<u64>>()?,
            PLACES[place],
        ))
    };
    let mut ranking: Vec<_> = hosts.filter_map(total).collect();
    ranking.sort_unstable();
    Some(ranking)
}

type Cell = Box<dyn Fn(&Row, usize) -> String>;

struct File {
    text: String,
    /// The headers of the two places and of the fare, as `--columns` takes them.
    columns: String,
    /// Whether the reader cannot be expected to know which column is the fare.
    is_fare_unclear: bool,
}

fn write(drawn: &Drawn, rows: &[Row], rng: &mut Rng) -> File {
    let pick =
        |all: &'static str, rng: &mut Rng| *all.split('|').collect::<Vec<_>>().choose(rng).unwrap();
    let ends: Vec<_> =
        pick("from,to|Origin,Destination|departure_airport,arrival_airport|srcCode,dstCode", rng)
            .split(',')
            .collect();
    let (sign, none) = (pick("||$", rng), pick("|Sold out|n/a|Price unavailable", rng));
    let mut columns: Vec<(&str, Cell)> = vec![
        (ends[0], Box::new(|row, _| PLACES[row.ends[0]].into())),
        (ends[1], Box::new(|row, _| PLACES[row.ends[1]].into())),
        (
            pick("fare|Price|totalFare|Preis|운임|Economy class", rng),
            Box::new(move |row, _| row.fare.map_or(none.into(), |it| format!("{sign}{it}"))),
        ),
    ];
    if drawn.has_stops {
        let (header, words) = pick("stops:0,1,2|Total_Stops:non-stop,1 stop,2 stops|layovers:zero,one,two|via:,ORD,ORD/DEN|segments:1,2,3|tipo:Nonstop,1 stop,2 stops", rng).split_once(':').unwrap();
        columns.push((
            header,
            Box::new(move |row, _| words.split(',').nth(row.stops as usize).unwrap().into()),
        ));
    }
    if drawn.is_history {
        let day = pick("2031-01-2#|2031-01-2#T08:00:00Z|2#/01/2031|Jan 2# 2031", rng);
        columns.push((
            pick("scraped_at|searchDate|as of|snapshot", rng),
            Box::new(move |row, _| day.replace('#', &row.collected.to_string())),
        ));
    }
    if drawn.has_currency {
        columns.push((
            pick("currency|unit|Währung", rng),
            Box::new(|row, _| if row.is_in_yen { "JPY" } else { "USD" }.into()),
        ));
    }
    if drawn.has_returns {
        columns.push((
            pick("return_date|Return|inboundDate", rng),
            Box::new(|_, _| "2031-05-09".into()),
        ));
    }
    let extras: [(&str, Cell); 7] = [
        (pick("id|No.|row", rng), Box::new(|_, index| (index + 1).to_string())),
        (
            pick("km|distance|Strecke", rng),
            Box::new(|row, _| (100 + 37 * row.ends[0] + 11 * row.ends[1]).to_string()),
        ),
        (pick("class|Classe|bags", rng), Box::new(|_, index| (index % 2 + 1).to_string())),
        (pick("airline|zorp", rng), Box::new(|_, index| ["Finch", "Wren"][index % 2].into())),
        (pick("seats|seats_left", rng), Box::new(|_, _| "9".into())),
        (pick("flight|flight_no", rng), Box::new(|_, index| format!("FN{index}"))),
        (pick("link|url", rng), Box::new(|_, index| format!("/f/{index}"))),
    ];
    columns.extend(extras.into_iter().filter(|_| rng.random_bool(0.25)));
    let fare_header = columns[2].0;
    let has_other_unknown_numbers =
        columns.iter().any(|(header, _)| ["Strecke", "Classe"].contains(header));
    let is_fare_unclear = match fare_header {
        "Economy class" => true,
        "Preis" | "운임" => has_other_unknown_numbers,
        _ => false,
    };
    columns.shuffle(rng);
    let delimiter = pick(",|;|\t", rng);
    let header =
        columns.iter().map(|(header, _)| *header).collect::<Vec<_>>().join(delimiter) + "\n";
    let line = |(index, row): (usize, &Row)| {
        let cells: Vec<String> = columns.iter().map(|(_, cell)| cell(row, index)).collect();
        format!(
            "{}{}\n",
            if index == 0 || rng.random_bool(0.02) { &header } else { "" },
            cells.join(delimiter)
        )
    };
    let text = rows.iter().enumerate().map(line).collect();
    File { text, columns: format!("{},{},{fare_header}", ends[0], ends[1]), is_fare_unclear }
}

/// Plans from `files`. If `names_columns`, those of a file with an unclear fare are named.
fn plan(
    drawn: &Drawn,
    files: &[File],
    names_columns: bool,
    solver: Solver,
) -> Result<Vec<(u64, &'static str)>, TableError> {
    let options = Options::default()
        .with_homes(drawn.travellers.iter().map(|&(home, _)| PLACES[home]))
        .with_stops_counted(drawn.max_stops.is_some())
        .with_round_trips(drawn.round_trips)
        .with_both_ways(drawn.both_ways);
    let mut reader = Reader::default();
    for file in files {
        let columns =
            (names_columns && file.is_fare_unclear).then(|| file.columns.parse().unwrap());
        reader.add("file", file.text.as_bytes(), &options.clone().with_columns(columns))?;
    }
    let table = reader.finish()?;
    let travellers = drawn
        .travellers
        .iter()
        .map(|&(home, ticket)| Traveller::new(table.places().find(PLACES[home]).unwrap(), ticket));
    let group = Problem::new(table.network().clone(), travellers.collect::<Vec<_>>())
        .unwrap()
        .with_max_stops(drawn.max_stops);
    let ranking = Ranking::new(
        &table,
        &group,
        None,
        5,
        &Approach::default().with_solver(solver).with_proof(true),
    )
    .unwrap();
    for (rank, meeting) in ranking.meetings().iter().enumerate() {
        let trips = ranking.trips(rank).unwrap();
        let legs = trips
            .iter()
            .flat_map(|it| it.trip.outbound.iter().chain(&it.trip.inbound).zip(&it.flights));
        let paid = legs.map(|(leg, (booking, _))| {
            let has =
                |place: u32| booking.cells().any(|cell| Some(cell) == table.places().name(place));
            assert!(has(leg.from) && has(leg.to), "{leg:?} is not in row {}", booking.row());
            u64::from(leg.fare) * u64::from(!leg.free)
        });
        assert_eq!(paid.sum::<u64>(), meeting.total);
    }
    Ok(ranking.meetings().iter().map(|it| (it.total, PLACES[it.place as usize])).collect())
}

#[test]
fn the_plan_is_the_oracles_once_an_unclear_fare_is_named() {
    let mut questions = 0;
    for index in 0..600 {
        let rng = &mut Rng::seed_from_u64(seed() << 32 | index);
        let drawn = draw(rng);
        let files: Vec<File> = drawn
            .rows
            .chunks(*[40, 40, 20].choose(rng).unwrap())
            .map(|rows| write(&drawn, rows, rng))
            .collect();
        let texts: Vec<&str> = files.iter().map(|file| file.text.as_str()).collect();
        let solver = *Solver::ALL.choose(rng).unwrap();

        let mut found = plan(&drawn, &files, false, solver);
        if let Err(TableError::Refused(refusal)) = &found
            && matches!(**refusal, Refusal::UnclearColumns(_))
        {
            questions += 1;
            found = plan(&drawn, &files, true, solver);
        }
        let expected = oracle(&drawn);
        assert!(
            found.as_ref().ok() == expected.as_ref(),
            "found {found:?}, expected {expected:?}\n{}\n{drawn:?}",
            texts.join("\n")
        );
    }
    assert!(questions > 0);
}

#[test]
fn each_way_of_writing_a_landing_gives_the_time_that_was_drawn() {
    let rng = &mut Rng::seed_from_u64(seed());
    let (start, minutes) = (date(2031, 5, 6).at(0, 0, 0, 0), SignedDuration::from_mins);
    let options = Options::default().with_days([date(2031, 5, 6)..=date(2031, 5, 6)]);
    for _ in 0..400 {
        let [leaves, takes] = [rng.random_range(0..1440), rng.random_range(30..3000)];
        let zones = [rng.random_range(-5..=5), rng.random_range(-6..=6)];
        let lands = leaves + takes + 60 * (zones[1] - zones[0]);
        let [departs, arrives] = [leaves, lands].map(|it| start + minutes(it));
        let (days, clock) = (lands.div_euclid(1440), arrives.strftime("%H:%M"));
        let (hours, rest) = (takes / 60, takes % 60);
        let mut ways = vec![
            ("arrival", arrives.strftime("%F %R").to_string()),
            ("arrival", arrives.strftime("%-I:%M %p %-d %b").to_string()),
            ("arrival", format!("{clock}{days:+}")),
            ("arrival,days ahead", format!("{clock},{days}")),
            ("arrival,duration", format!("{clock},{hours}h {rest}m")),
            ("arrival,duration", format!("{clock},{hours}:{rest:02}")),
            ("arrival,duration", format!("{clock},PT{hours}H{rest}M")),
            ("arrival,minutes", format!("{clock},{takes}")),
        ];
        ways.extend((days > 0).then(|| ("arrival", format!("{}:{:02}", lands / 60, lands % 60))));
        let (headers, cells) = ways.choose(rng).unwrap();
        let text = format!("from,to,fare,departure,{headers}\nA,B,5,{departs},{cells}");
        let table = table::read_cheapest(text.as_bytes(), &options).unwrap();
        let flights: Vec<_> = table.timetable().unwrap().departures().collect();
        assert_eq!((flights[0].departs, flights[0].arrives), (departs, arrives), "{text}");
        let is_said = headers.ends_with("duration") || headers.ends_with("minutes");
        assert_eq!(Departure::elapsed(&flights), is_said.then_some(takes), "{text}");
    }
}
