use std::collections::BTreeMap;

use proptest::prelude::*;
use vicus_analysis::Error;
use vicus_analysis::itemsets::frequent;

use crate::seeded;

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_sets_equal_a_count_of_every_subset(
        transactions in prop::collection::vec(prop::collection::vec(0..7_u32, 0..9), 1..30),
        tenths in 1..7,
        min_length in 1..3_usize,
        max_length in 3..8_usize,
    ) {
        let min_support = f64::from(tenths) / 10.0;
        let mut wanted = BTreeMap::new();
        for mask in 1..128 {
            let items: Vec<u32> = (0..7).filter(|item| mask >> item & 1 == 1).collect();
            let count = transactions.iter().filter(|visits| items.iter().all(|item| visits.contains(item))).count();
            if (min_length..=max_length).contains(&items.len()) && count as f64 / transactions.len() as f64 >= min_support {
                wanted.insert(items, count);
            }
        }
        let found = frequent(&transactions, min_support, min_length, max_length).unwrap();
        prop_assert!(found.len() == wanted.len() && found.is_sorted_by(|a, b| a.count >= b.count));
        prop_assert_eq!(found.into_iter().map(|set| (set.items, set.count)).collect::<BTreeMap<_, _>>(), wanted);
    }
}

#[test]
fn long_equal_transactions_are_refused_unless_sets_are_short() {
    let transactions = vec![(0..60).collect(); 3];
    assert!(matches!(frequent(&transactions, 0.5, 1, 100), Err(Error::TooMuchWork { .. })));
    assert_eq!(frequent(&transactions, 0.5, 2, 2).unwrap().len(), 60 * 59 / 2);
}
