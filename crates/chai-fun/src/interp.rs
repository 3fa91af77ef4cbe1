//! From a syntax tree to its value.

use chai_core::trace::{Environment, Event, Sketch, Traced};
use chai_core::{Metered, Print, Result, Run, Span};
use chai_env::environment::Env;

use crate::ast::{Expr, Form};
use crate::errors;
use crate::value::Value;

/// The value of `expr`.
#[inline(always)]
pub fn interp(expr: &Expr, env: &Env<Value>, run: &mut Run) -> Result<Value> {
    match interp_tail(expr, env, run)? {
        Tail::Done(value) => Ok(value),
        Tail::Call(call) => finish(call, run),
    }
}

/// Evaluates `expr`, but if the last thing to do is a call, hands that back unmade. A loop
/// written as recursion therefore uses no stack.
///
/// `run.eval` sees to limits and tracing, and the rest is the language.
#[inline(always)]
fn interp_tail(expr: &Expr, env: &Env<Value>, run: &mut Run) -> Result<Tail> {
    run.eval(expr.span, env, |run| match expr.form() {
        Form::Num(number) => Ok(Tail::Done(Value::Num(number.clone()))),
        Form::Bool(truth) => Ok(Tail::Done(Value::Bool(*truth))),
        Form::Str(text) => Ok(Tail::Done(Value::Str(text.clone()))),
        Form::End => Ok(Tail::Done(Value::End)),
        Form::Prim(prim, args) => {
            prim.call(args, |arg, run| interp(arg, env, run), run).map(Tail::Done)
        }
        Form::Ref(name) => env.lookup(name, run).cloned().map(Tail::Done),
        Form::With { name, bound, body } => {
            let value = interp(bound, env, run)?;
            interp_tail(body, &env.bind(name, value), run)
        }
        Form::If { test, then, otherwise } => match interp(test, env, run)? {
            Value::Bool(true) => interp_tail(then, env, run),
            Value::Bool(false) => interp_tail(otherwise, env, run),
            other => Err(errors::not_a_test(&other, test.span)),
        },
        Form::Fun(function) => Ok(Tail::Done(Value::closure(function, env))),
        Form::Call(callee, args) => {
            let closure = interp(callee, env, run)?.callable_with(args.len(), callee.span)?;
            // Lexical scope: the body sees the closure's environment, and never the caller's.
            let mut inner = closure.env.clone();
            for (param, arg) in closure.function.params.iter().zip(args) {
                inner = inner.extend(param, interp(arg, env, run)?);
            }
            let body = closure.function.body.clone();
            Ok(Tail::Call(Box::new(Call { body, env: inner, span: expr.span })))
        }
    })
}

/// Makes a call, then the call that it ends in, and so on until there is a value.
fn finish(mut call: Box<Call>, run: &mut Run) -> Result<Value> {
    run.pending_at(call.span, |run| {
        let mut tail = false;
        loop {
            run.step().map_err(|error| error.at(call.span))?;
            run.trace(|| Event::Call { span: call.span, frame: call.env.frame(), tail })?;
            match interp_tail(&call.body, &call.env, run)? {
                Tail::Call(next) => (call, tail) = (next, true),
                Tail::Done(value) => {
                    run.trace(|| Event::Return { value: Some(value.sketch()) })?;
                    return Ok(value);
                }
            }
        }
    })
}

/// How an expression in tail position ends.
enum Tail {
    Done(Value),
    /// Boxed, so that a result is two words, and quick to pass back.
    Call(Box<Call>),
}

/// A call whose arguments are bound, and whose body has yet to run.
struct Call {
    body: Expr,
    env: Env<Value>,
    span: Span,
}

impl Traced for Tail {
    fn traced(&self) -> Option<Sketch> {
        if let Tail::Done(value) = self { Some(value.sketch()) } else { None }
    }
}
