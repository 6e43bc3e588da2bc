//! Tests the order in which the queue gives back its nodes.

use crate::fast::fare_stats::BucketWidths;
use crate::fast::queue::{Entry, Queue};

/// Pushes node 0 with the first of `costs`, node 1 with the second, and so on.
fn push_costs(queue: &mut Queue, costs: &[u64]) {
    let entries = costs.iter().enumerate().map(|(node, &cost)| Entry { cost, node: node as u32 });
    queue.push_all(entries).unwrap();
}

/// Puts `costs` through a queue whose buckets have this `width`, or through an exact queue. Returns
/// the costs in the batches in which they come out.
fn batches_of(costs: &[u64], width: Option<u64>) -> Vec<Vec<u64>> {
    let mut queue = Queue::new(true);
    // The reset must remove these.
    push_costs(&mut queue, &[5, 9000]);
    queue.reset(width.map(|width| BucketWidths { usual: width, for_short_queue: width }));
    // Scans rely on the shift, to know when a node's key has changed.
    assert_eq!(1 << queue.shift(), width.unwrap_or(1));

    push_costs(&mut queue, costs);
    let mut batches = Vec::new();
    let mut popped_nodes = Vec::new();
    while !queue.is_empty() {
        let nodes = queue.front().unwrap().to_vec();
        queue.pop_front(nodes.len());
        batches.push(nodes.iter().map(|&node| costs[node as usize]).collect());
        popped_nodes.extend(nodes);
    }
    assert!(queue.front().unwrap().is_empty());
    popped_nodes.sort_unstable();
    assert!(popped_nodes.into_iter().eq(0..costs.len() as u32), "each node must come out once");
    batches
}

#[test]
fn a_queue_without_buckets_gives_one_node_at_a_time_in_exact_order() {
    let mut queue = Queue::new(false);
    queue.reset(Some(BucketWidths { usual: 64, for_short_queue: 64 }));
    push_costs(&mut queue, &[5, 4, 5]);
    for node in [1, 0, 2] {
        assert_eq!(queue.front().unwrap(), [node]);
        queue.pop_front(1);
    }
}

#[test]
fn the_queue_gives_each_node_once_and_one_key_at_a_time() {
    // Costs repeat, and many keys compete for the same bucket.
    let costs: Vec<u64> = (0..3000).map(|node| node * 2_654_435_761 % 1009 * 8).collect();

    let exact = batches_of(&costs, None);
    assert!(exact.concat().is_sorted());
    assert!(exact.iter().all(|batch| batch.first() == batch.last()));

    let rounded = batches_of(&costs, Some(512));
    assert_eq!(rounded.len(), 16);
    assert!(rounded.concat().is_sorted_by_key(|cost| cost / 512));
}

#[test]
fn costs_of_many_magnitudes_share_few_entries_and_keep_a_rough_order() {
    let costs: Vec<u64> = (0..20_000).map(|node| 1.0005_f64.powi(node) as u64 * 64).collect();
    let batches = batches_of(&costs, Some(64));
    assert!(batches.len() < 100, "{} batches", batches.len());
    assert!(batches.concat().windows(2).all(|pair| pair[0] <= 2 * pair[1]));
}
