//! From a syntax tree to its value. Each choice is left to the variant that it is named after.

use chai_arith::primitives::Operand;
use chai_core::driver::{self, Driver, tail, tail_call};
use chai_core::{Metered, Result, Span};
use chai_fun::errors;

use crate::Context;
use crate::ast::{Expr, Form};
use crate::decisions::{curry, dynamic, lazy, rec, symbolic};
use crate::scope::Scope;
use crate::value::{Callee, Value};

/// How a rule ends: in a value, an error, or something for the driver to evaluate next.
pub type Flow = driver::Flow<Value, Form, Scope>;

/// The value of `expr`, which is never a delayed one.
pub fn interp(expr: &Expr, env: &Scope, cx: &mut Context) -> Result<Value> {
    cx.drive(expr, env, rules)
}

pub fn rules(expr: &Expr, env: &Scope, cx: &mut Context) -> Flow {
    match expr.form() {
        Form::Num(number) => Ok(Value::Num(number.clone())),
        Form::Bool(truth) => Ok(Value::Bool(*truth)),
        Form::Prim(prim, args) => call(Callee::Primitive(prim), args, env, expr.span, cx),
        Form::Ref(name) => match env.find(name, cx.run)? {
            Some(value) => Ok(lazy::force(value.clone(), cx.run)?),
            None => Ok(symbolic::unbound(name, cx)?),
        },
        Form::With { name, bound, body } => {
            let value = match rec::function(name, bound, env, cx)? {
                Some(recursive) => recursive,
                None => lazy::pass(bound, env, cx)?,
            };
            tail(body, &env.bind(name, value))
        }
        Form::Str(text) => Ok(Value::Str(text.clone())),
        Form::End => Ok(Value::End),
        Form::If { test, then, otherwise } => {
            let value = interp(test, env, cx)?;
            let truth = value.as_boolean().ok_or_else(|| errors::not_a_test(&value, test.span))?;
            tail(if truth { then } else { otherwise }, env)
        }
        Form::Fun(function) => Ok(Value::closure(function, dynamic::captured(env, cx), None)),
        Form::Call(head, args) => {
            let value = interp(head, env, cx)?;
            let Value::Fun(callee) = value else {
                return Err(errors::not_a_function(&value, head.span).into());
            };
            call(callee, args, env, expr.span, cx)
        }
    }
}

/// Evaluates or delays the arguments of the call at `span`, and gives them to `callee`.
fn call(callee: Callee, args: &[Expr], env: &Scope, span: Span, cx: &mut Context) -> Flow {
    if curry::regroups(&callee, args.len(), cx) {
        let args = cx.each(args, |arg, cx| lazy::pass(arg, env, cx))?;
        return curry::apply(callee, args, env, span, cx);
    }
    callee.check_count(args.len())?;
    let pass = if lazy::needs_values(&callee) { interp } else { lazy::pass };
    let args = cx.each(args, |arg, cx| pass(arg, env, cx))?;
    enter(&callee, args, env, span, cx)
}

/// Starts `callee` on its arguments, for the call at `span` in `env`.
pub fn enter(
    callee: &Callee,
    mut args: Vec<Value>,
    env: &Scope,
    span: Span,
    cx: &mut Context,
) -> Flow {
    match callee {
        Callee::Primitive(prim) => {
            if lazy::needs_values(callee) {
                lazy::force_all(&mut args, cx.run)?;
            }
            // `first` and `rest` may take out a part that is still delayed.
            Ok(lazy::force(symbolic::apply(prim, &args, cx.run)?, cx.run)?)
        }
        Callee::Closure(closure) => {
            let mut inner = match dynamic::callers_scope(env, cx)? {
                Some(callers) => callers,
                None => rec::captured_scope(closure),
            };
            for (param, arg) in closure.function.params.iter().zip(args) {
                inner = inner.bind(param, arg);
            }
            tail_call(&closure.function.body, inner, span)
        }
        Callee::Partial(partial) => {
            enter(&partial.callee, partial.followed_by(args, cx.run)?, env, span, cx)
        }
    }
}
