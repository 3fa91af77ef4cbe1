//! The primitives that this stage adds to those of `arith`.

use chai_arith::primitives::{self as arith, Arguments, Operand, Primitive, row};
use chai_core::Result;
use chai_number::Number;
use chai_sexpr::Datum;

use crate::errors;

#[rustfmt::skip]
fn table<V: Data>() -> &'static [Primitive<V>] {
    const { &[
        row("=",     2, |args| Ok(V::boolean(equal(args)?))),
        row("!=",    2, |args| Ok(V::boolean(!equal(args)?))),
        row("<",     2, |args| Ok(V::boolean(real(args, 0)? < real(args, 1)?))),
        row("<=",    2, |args| Ok(V::boolean(real(args, 0)? <= real(args, 1)?))),
        row(">",     2, |args| Ok(V::boolean(real(args, 0)? > real(args, 1)?))),
        row(">=",    2, |args| Ok(V::boolean(real(args, 0)? >= real(args, 1)?))),
        row("pair",  2, |args| Ok(V::pair(args.values[0].clone(), args.values[1].clone()))),
        row("first", 1, |args| Ok(args.take(0, "a pair", V::as_pair)?.0.clone())),
        row("rest",  1, |args| Ok(args.take(0, "a pair", V::as_pair)?.1.clone())),
        row("end?",  1, |args| Ok(V::boolean(args.values[0].is_end()))),
    ] }
}

/// Every primitive of this stage.
pub fn all<V: Data>() -> impl Iterator<Item = &'static Primitive<V>> {
    arith::table().iter().chain(table())
}

/// The primitive that `head` names, if it names one.
pub fn find<V: Data>(head: &Datum) -> Option<&'static Primitive<V>> {
    all().find(|prim| head.is(prim.name))
}

/// What the new rows need of a stage's values.
pub trait Data: Operand {
    fn pair(first: Self, rest: Self) -> Self;
    fn as_pair(&self) -> Option<&(Self, Self)>;
    fn as_string(&self) -> Option<&str>;
    fn is_end(&self) -> bool;
}

fn real<'a, V: Data>(args: &Arguments<'a, V>, index: usize) -> Result<&'a Number> {
    args.take(index, "a real number", |value| value.as_number().filter(|number| number.is_real()))
}

fn equal<V: Data>(args: &Arguments<V>) -> Result<bool> {
    let (left, right) = (&args.values[0], &args.values[1]);
    if let (Some(left), Some(right)) = (left.as_number(), right.as_number()) {
        Ok(left == right)
    } else if let (Some(left), Some(right)) = (left.as_boolean(), right.as_boolean()) {
        Ok(left == right)
    } else if let (Some(left), Some(right)) = (left.as_string(), right.as_string()) {
        Ok(left == right)
    } else {
        Err(errors::incomparable(args.name, left, right))
    }
}
