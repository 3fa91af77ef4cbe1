//! From a syntax tree to its value.

use chai_core::trace::NoEnvironment;
use chai_core::{Metered, Result, Run};

use crate::ast::{Expr, Form};
use crate::value::Value;

/// The value of `expr`. `run.eval` sees to limits and tracing, and the rest is the language.
pub fn interp(expr: &Expr, run: &mut Run) -> Result<Value> {
    run.eval(expr.span, &NoEnvironment, |run| match expr.form() {
        Form::Num(number) => Ok(Value::Num(number.clone())),
        Form::Bool(truth) => Ok(Value::Bool(*truth)),
        Form::Prim(prim, args) => prim.call(args, interp, run),
    })
}
