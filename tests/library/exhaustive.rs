//! Every solver against the third oracle: on every tiny network, and on random small problems.

use kticket::testing::assert_holds;
use kticket::{Objective, Problem, Solver};

use crate::oracle;
use crate::support::{Verdict, holds, problem, same};

fn match_the_oracle(problem: &Problem) -> Verdict {
    let expected = oracle::meetings(problem);
    let mut ranking = expected.clone();
    // Stable sorts, the least important key first.
    ranking.sort_by_key(|&(_, total, _)| total);
    if problem.objective() == Objective::Max {
        ranking.sort_by_key(|&(.., max)| max);
    }
    for solver in Solver::ALL {
        let meetings = solver.meetings(problem).unwrap();
        let found: Vec<_> = meetings.iter().map(|m| (m.place, m.total, m.max)).collect();
        same(&format!("meetings by {solver}"), &found, &expected)?;
        let ranked: Vec<_> = solver.rank(problem, 9).unwrap().iter().map(|m| m.place).collect();
        let best: Vec<_> = ranking.iter().take(9).map(|&(place, ..)| place).collect();
        same(&format!("the ranking by {solver}"), &ranked, &best)?;
        let winner = solver.solve(problem).unwrap().map(|meeting| meeting.place);
        same(&format!("the winner by {solver}"), winner, best.first().copied())?;
    }
    Ok(())
}

/// Every network on `countries` in which each ordered pair has no flight or one of its `fares`.
fn networks(countries: u32, fares: impl Fn(u32, u32) -> Vec<u32>) -> Vec<Vec<(u32, u32, u32)>> {
    let pairs = (0..countries).flat_map(|u| (0..countries).map(move |v| (u, v)));
    pairs.filter(|(u, v)| u != v).fold(vec![vec![]], |without, (u, v)| {
        let with =
            |fare| without.iter().map(move |flights| [&flights[..], &[(u, v, fare)]].concat());
        fares(u, v).into_iter().flat_map(with).chain(without.iter().cloned()).collect()
    })
}

#[test]
fn every_network_of_three_countries() {
    let networks = networks(3, |_, _| vec![0, 1, 3]);
    assert_eq!(networks.len(), 4096);
    for flights in networks {
        for k in 0..=3 {
            assert_holds(&problem(3, &flights, &[(0, k), (1, k)]), match_the_oracle);
        }
    }
}

#[test]
fn every_network_of_four_countries() {
    let networks = networks(4, |u, v| vec![1 + (3 * u + 2 * v) % 5]);
    assert_eq!(networks.len(), 4096);
    for flights in networks {
        for k in 0..=3 {
            assert_holds(&problem(4, &flights, &[(1, k), (2, k)]), match_the_oracle);
        }
        for stops in 0..=2 {
            let three = problem(4, &flights, &[(0, 0), (3, 2), (3, 1)]).with_homes_allowed(true);
            assert_holds(&three.with_max_stops(Some(stops)), match_the_oracle);
        }
    }
}

#[test]
fn random_problems_under_every_rule() {
    holds(1500, 30, match_the_oracle);
}
