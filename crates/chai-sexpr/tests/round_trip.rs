//! What is printed reads back the same, and nothing makes the reader panic.

use std::rc::Rc;

use chai_core::{Limits, Print, Result, Run};
use chai_number::Number;
use chai_sexpr::{Datum, Shape, read};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn same(left: &Datum, right: &Datum) -> bool {
    match (&left.shape, &right.shape) {
        (Shape::Number(left), Shape::Number(right)) => left == right,
        (Shape::String(left), Shape::String(right)) => left == right,
        (Shape::Symbol(left), Shape::Symbol(right)) => left == right,
        (Shape::List(left), Shape::List(right)) => {
            left.len() == right.len() && left.iter().zip(right.iter()).all(|(a, b)| same(a, b))
        }
        _ => false,
    }
}

fn printed_and_read(datum: &Datum) -> Result<Datum> {
    let run = &mut Run::new(Limits::default());
    read(&datum.printed(run)?, run)
}

const AWKWARD: &str = r##"[-+./0-9eix#|\\;'"() \nλ–]{0,6}"##;

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn data_read_back(text: String, awkward in AWKWARD, float: f64, top: i64, bottom in 1..i64::MAX) {
        let fraction = (&Number::from(top) * &Number::from(top)).divide(&bottom.into())?;
        let datum = Datum::list([
            Datum::symbol(&text),
            Datum::list([Datum::symbol(&awkward), (&Number::from(float)).into(), (&fraction).into()]),
            Shape::String(Rc::new(text + &awkward)).into(),
        ]);
        prop_assert!(same(&datum, &printed_and_read(&datum)?));
    }

    #[test]
    fn an_error_points_into_the_source(first in AWKWARD, second in AWKWARD) {
        let source = first + &second;
        if let Err(error) = read(&source, &mut Run::new(Limits::default())) {
            prop_assert!(source.get(error.span().range()).is_some());
        }
    }
}
