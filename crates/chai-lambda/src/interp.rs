//! From a term to its value, with environments and closures.
//!
//! Normal order is call by name, carried on inside the result as `readback.rs` prints it.

use chai_core::trace::{Environment, Event, Sketch, Traced};
use chai_core::{Metered, Print, Result, Run, Shared, Span};

use crate::Strategy;
use crate::ast::{Form, Term};
use crate::environment::Env;
use crate::value::Value;

/// The value of `term`, which is never a delayed one.
pub fn interp(term: &Term, env: &Env, strategy: Strategy, run: &mut Run) -> Result<Value> {
    match interp_tail(term, env, strategy, run)? {
        Tail::Done(value) => Ok(value),
        Tail::Jump(jump) => finish(jump, strategy, run),
    }
}

/// Evaluates `term`, but if the last thing to do is to evaluate another, hands that back.
fn interp_tail(term: &Term, env: &Env, strategy: Strategy, run: &mut Run) -> Result<Tail> {
    run.eval(term.span, env, |run| match term.form() {
        Form::Num(number) => Ok(Tail::Done(Value::Num(number.clone()))),
        Form::Var { name, level } => Ok(match env.lookup(*level, run)?.cloned() {
            Some(Value::Delayed(term, env)) => Tail::Jump(Jump { term, env, call: None }),
            Some(value) => Tail::Done(value),
            None => Tail::Done(Value::Free(name.clone())),
        }),
        Form::Lam(lambda) => Ok(Tail::Done(Value::Closure(lambda.clone(), env.clone()))),
        Form::App(function, argument) => {
            let function = interp(function, env, strategy, run)?;
            let argument = match strategy {
                Strategy::Value => interp(argument, env, strategy, run)?,
                Strategy::Name | Strategy::Normal => Value::unevaluated(argument, env),
            };
            Ok(match function {
                Value::Closure(lambda, home) => Tail::Jump(Jump {
                    term: lambda.body.clone(),
                    env: home.bind(&lambda.param, argument),
                    call: Some(term.span),
                }),
                inert => Tail::Done(Value::Stuck(Shared::new((inert, argument)))),
            })
        }
    })
}

/// The value of an argument that was passed by name. It is not kept: each use evaluates it anew.
pub fn force(term: Term, env: Env, strategy: Strategy, run: &mut Run) -> Result<Value> {
    finish(Jump { term, env, call: None }, strategy, run)
}

/// Makes a jump, then the jump that it ends in, and so on until there is a value.
fn finish(mut jump: Jump, strategy: Strategy, run: &mut Run) -> Result<Value> {
    run.pending_at(jump.call.unwrap_or(jump.term.span), |run| {
        // The tracer sees a call take the place of a call, but each forcing return on its own.
        let (mut tail, mut returns) = (false, 0_u64);
        loop {
            if let Some(span) = jump.call {
                run.step().map_err(|error| error.at(span))?;
                run.trace(|| Event::Call { span, frame: jump.env.frame(), tail })?;
            } else {
                run.trace(|| Event::Force { span: jump.term.span })?;
            }
            returns += u64::from(run.is_traced() && !(tail && jump.call.is_some()));
            match interp_tail(&jump.term, &jump.env, strategy, run)? {
                Tail::Jump(next) => (tail, jump) = (jump.call.is_some(), next),
                Tail::Done(value) => {
                    for _ in 0..returns {
                        run.trace(|| Event::Return { value: Some(value.sketch()) })?;
                    }
                    return Ok(value);
                }
            }
        }
    })
}

/// How a term in tail position ends.
enum Tail {
    Done(Value),
    Jump(Jump),
}

/// A term that is to be evaluated next: the body for a `call`, or else a delayed argument.
struct Jump {
    term: Term,
    env: Env,
    call: Option<Span>,
}

impl Traced for Tail {
    fn traced(&self) -> Option<Sketch> {
        if let Tail::Done(value) = self { Some(value.sketch()) } else { None }
    }
}
