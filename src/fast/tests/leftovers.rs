//! The labels that a ranking ends with are used again.

use crate::fast::{Direction, FromRanking, Leftovers, Options, Survey};
use crate::format::contest;

#[test]
fn a_ranking_leaves_the_last_travellers_labels_and_itineraries_take_them() {
    let instance = contest::read("3 4  0 1 1  0 2 5  2 0 7  1 2 1  2 1 9".as_bytes());
    let problem = instance.unwrap().into_problem();
    let options = Options::default();
    let leftovers = Leftovers::default();
    options.meet(&problem, Some(1), Some(&leftovers)).unwrap();

    // With this ceiling, only labels that were left over can know the cost of a paid flight.
    let ranking = FromRanking { most_cost: 0, leftovers: &leftovers };
    let survey = Survey::new(&problem, &options).unwrap();
    let costs = survey.each_after(ranking, &|_, labels| Ok(labels.cost(Direction::Out, 2, 0)));
    assert_eq!(costs, Ok(vec![u64::MAX, 1]));
}
