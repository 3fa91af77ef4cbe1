//! A quicker way to the value of simple sums and comparisons, such as `n - 1` and `i < 10`.
//!
//! Nothing here is part of the language, and it is not used while a tracer listens. It changes
//! nothing and gives up at the first doubt, so the rules can always start afresh.

use super::scope::Scope;
use super::value::Value;
use crate::scope::tree::{Expr, Form, Infix, Literal};

#[inline(always)]
pub fn value(expr: &Expr, scope: &Scope) -> Option<Value> {
    match expr.form() {
        Form::Variable(variable) => scope.up(variable.hops).get(variable.index),
        _ => integer(expr, scope).map(|small| Value::Integer(small.into())),
    }
}

#[inline]
pub fn truth(expr: &Expr, scope: &Scope) -> Option<bool> {
    let Form::Binary(infix, _, left, right) = expr.form() else { return None };
    let order = integer(left, scope)?.cmp(&integer(right, scope)?);
    match infix {
        Infix::Equal => Some(order.is_eq()),
        Infix::NotEqual => Some(order.is_ne()),
        Infix::Less => Some(order.is_lt()),
        Infix::LessOrEqual => Some(order.is_le()),
        Infix::Greater => Some(order.is_gt()),
        Infix::GreaterOrEqual => Some(order.is_ge()),
        _ => None,
    }
}

#[inline]
fn integer(expr: &Expr, scope: &Scope) -> Option<i64> {
    let Form::Binary(infix, _, left, right) = expr.form() else { return leaf(expr, scope) };
    let (a, b) = (leaf(left, scope)?, leaf(right, scope)?);
    match infix {
        Infix::Add => a.checked_add(b),
        Infix::Subtract => a.checked_sub(b),
        Infix::Multiply => a.checked_mul(b),
        Infix::Divide => a.checked_div(b),
        Infix::Remainder => a.checked_rem(b),
        _ => None,
    }
}

#[inline(always)]
fn leaf(expr: &Expr, scope: &Scope) -> Option<i64> {
    match expr.form() {
        Form::Literal(Literal::Integer(number)) => number.as_i64(),
        Form::Variable(variable) => scope.up(variable.hops).get_small(variable.index),
        _ => None,
    }
}
