//! Later queries on a network that has been prepared, with homes that are close.

use kticket::format::contest::Instance;
use kticket::{Flight, Network, fast};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::FREE_FLIGHTS;
use crate::early_stopping::Textbook;
use crate::shared::{answer, timing::time};

fn grid(side: u32) -> Network {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let right = (0..side * side).filter(|from| (from + 1) % side > 0).map(|from| (from, from + 1));
    let pairs = right.chain((0..side * (side - 1)).map(|from| (from, from + side)));
    let both_ways = pairs.flat_map(|(a, b)| [(a, b), (b, a)]);
    let flights = both_ways.map(|(from, to)| Flight::new(from, to, random.random_range(1..=1000)));
    Network::new(side * side, flights.collect::<Vec<Flight>>()).expect("within the limits")
}

pub fn print() {
    println!(
        "\n| grid | flights apart | later query | textbook that stops early | searching it all |"
    );
    println!("|---|--:|--:|--:|--:|");
    // The second has ten times the countries.
    for side in [500, 1582] {
        let network = grid(side);
        for apart in [30, 100] {
            let first = side * (side / 2) + (side - apart) / 2;
            let homes = [first, first + apart];
            let instance = Instance::new(network.clone(), homes, FREE_FLIGHTS).expect("valid");
            let (mut textbook, expected) =
                (Textbook::new(&instance), answer(fast::solve(instance.problem())));
            let ours = time(|| assert_eq!(answer(fast::solve(instance.problem())), expected));
            let theirs = time(|| assert_eq!(textbook.solve(homes), expected)) / ours;
            let all = time(|| fast::meetings(instance.problem())) / ours;
            println!("| {side} by {side} | {apart} | {ours:.2} ms | {theirs:.0}x | {all:.0}x |");
        }
    }
}
