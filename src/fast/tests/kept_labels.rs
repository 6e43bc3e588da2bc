//! Tests that the labels that a ranking ends with are used again.

use crate::fast::{Direction, FromRanking, FullSearch, KeptLabels, Labels, Options};
use crate::format::contest;

#[test]
fn a_ranking_keeps_the_last_travellers_labels_and_itineraries_take_them() {
    let instance = contest::read("3 4  0 1 1  0 2 5  2 0 7  1 2 1  2 1 9".as_bytes());
    let problem = instance.unwrap().into_problem();
    let options = Options::default();
    let kept_labels = KeptLabels::default();
    options.find_meetings(&problem, Some(1), Some(&kept_labels)).unwrap();

    // A new search with this limit finds no paid flight. So only kept labels can know the cost of
    // one.
    let ranking = FromRanking { max_trip_cost: 0, kept_labels: &kept_labels };
    let cost_to_node_2 = |_: usize, labels: &dyn Labels| Ok(labels.cost(Direction::Out, 2, 0));
    let search = FullSearch::new(&problem, &options).unwrap();
    let costs = search.visit_each_after_ranking(ranking, &cost_to_node_2);
    assert_eq!(costs, Ok(vec![u64::MAX, 1]));
}
