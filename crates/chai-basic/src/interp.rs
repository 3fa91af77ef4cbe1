//! From a syntax tree to its value.

use chai_core::trace::NoEnvironment;
use chai_core::{Metered, Result, Run};
use chai_number::Number;

use crate::ast::{Expr, Form};

/// The value of `expr`. `run.eval` sees to limits and tracing, and the rest is the language.
pub fn interp(expr: &Expr, run: &mut Run) -> Result<Number> {
    run.eval(expr.span, &NoEnvironment, |run| match expr.form() {
        Form::Num(number) => Ok(number.clone()),
        Form::Sum(left, right) => {
            let sum = &interp(left, run)? + &interp(right, run)?;
            sum.admit(run)?;
            Ok(sum)
        }
    })
}
