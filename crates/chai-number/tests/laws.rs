//! Exact arithmetic obeys the laws of a field, on both sides of the 64-bit boundary.

use chai_core::allocated_bytes;
use chai_number::{Number, read};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn exact() -> impl Strategy<Value = Number> {
    let text = r"-?([0-9]{1,2}|922337203685477580[6-9]|[0-9]{25})(/[1-9][0-9]?)?([+-][0-9]i)?";
    text.prop_filter_map("a number", |text| read(&text, 100).ok())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn operations_undo_and_distribute(a in exact(), b in exact(), c in exact()) {
        prop_assert_eq!((&(&a + &b) - &b).to_string(), a.to_string());
        prop_assert_eq!(&a * &(&b + &c), &(&a * &b) + &(&a * &c));
        if b != Number::from(0_i64) {
            prop_assert_eq!((&a * &b).divide(&b)?.to_string(), a.to_string());
        }
    }
}

#[test]
fn small_integers_take_no_memory() {
    let before = allocated_bytes();
    let product = &Number::from(1_i64 << 31) * &Number::from(1_i64 << 31);
    assert_eq!((allocated_bytes(), product.as_i64()), (before, Some(1 << 62)));
}
