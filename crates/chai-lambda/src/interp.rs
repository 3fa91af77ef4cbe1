//! From a term to its value, with environments and closures.
//!
//! Normal order is call by name, carried on inside the result as `readback.rs` prints it.

use chai_core::driver::{Driver, tail, tail_call, tail_force};
use chai_core::{Result, Run, Shared};

use crate::Strategy;
use crate::ast::{Form, Term};
use crate::environment::Env;
use crate::value::Value;

/// The value of `term`, which is never a thunk.
pub fn interp(term: &Term, env: &Env, strategy: Strategy, run: &mut Run) -> Result<Value> {
    run.drive(term, env, |term, env, run| match term.form() {
        Form::Num(number) => Ok(Value::Num(number.clone())),
        Form::Var { name, level } => match env.lookup(*level, run)? {
            Some(Value::Thunk(argument, captured)) => tail_force(argument, captured.clone()),
            Some(value) => Ok(value.clone()),
            None => Ok(Value::Free(name.clone())),
        },
        Form::Defined(definition) => tail(definition.unfold(run)?, &Env::default()),
        Form::Lam(lambda) => Ok(Value::Closure(lambda.clone(), env.clone())),
        Form::App(function, argument) => {
            let function = interp(function, env, strategy, run)?;
            let argument = match strategy {
                Strategy::Value => interp(argument, env, strategy, run)?,
                Strategy::Name | Strategy::Normal => Value::unevaluated(argument, env),
            };
            if let Value::Closure(lambda, captured) = function {
                tail_call(&lambda.body, captured.bind(&lambda.param, argument), term.span)
            } else {
                Ok(Value::Neutral(Shared::new((function, argument))))
            }
        }
    })
}

/// The value of a thunk. It is not kept: under call by name, each use evaluates it anew.
pub fn force(term: &Term, env: Env, run: &mut Run) -> Result<Value> {
    run.force(term.span, |run| interp(term, &env, Strategy::Normal, run))
}
