//! From a syntax tree to its value. Each choice is left to the variant that it is named after.

use chai_core::trace::{Environment, Event, Sketch, Traced};
use chai_core::{Metered, Print, Result, Span};
use chai_fun::errors;

use crate::Context;
use crate::ast::{Expr, Form};
use crate::decisions::{curry, dynamic, lazy, rec, symbolic};
use crate::scope::Scope;
use crate::value::{Callee, Value};

/// The value of `expr`, which is never a delayed one.
pub fn interp(expr: &Expr, env: &Scope, cx: &mut Context) -> Result<Value> {
    interp_tail(expr, env, cx)?.finish(cx)
}

/// Evaluates `expr`, but if the last thing to do is a call, hands that back unmade.
fn interp_tail(expr: &Expr, env: &Scope, cx: &mut Context) -> Result<Tail> {
    cx.eval(expr.span, env, |cx| match expr.form() {
        Form::Num(number) => Ok(Tail::Done(Value::Num(number.clone()))),
        Form::Bool(truth) => Ok(Tail::Done(Value::Bool(*truth))),
        Form::Str(text) => Ok(Tail::Done(Value::Str(text.clone()))),
        Form::End => Ok(Tail::Done(Value::End)),
        Form::Prim(prim, args) => call(Callee::Primitive(prim), args, env, expr.span, cx),
        Form::Ref(name) => match env.find(name, cx.run)? {
            Some(value) => lazy::force(value.clone(), cx.run).map(Tail::Done),
            None => symbolic::unbound(name, cx).map(Tail::Done),
        },
        Form::With { name, bound, body } => {
            let value = match rec::function(name, bound, env, cx)? {
                Some(recursive) => recursive,
                None => lazy::pass(bound, env, cx)?,
            };
            interp_tail(body, &env.bind(name, value), cx)
        }
        Form::If { test, then, otherwise } => match interp(test, env, cx)? {
            Value::Bool(true) => interp_tail(then, env, cx),
            Value::Bool(false) => interp_tail(otherwise, env, cx),
            other => Err(errors::not_a_test(&other, test.span)),
        },
        Form::Fun(function) => {
            Ok(Tail::Done(Value::closure(function, dynamic::captured(env, cx), None)))
        }
        Form::Call(head, args) => match interp(head, env, cx)? {
            Value::Fun(callee) => call(callee, args, env, expr.span, cx),
            other => Err(errors::not_a_function(&other, head.span)),
        },
    })
}

/// Evaluates or delays the arguments of the call at `span`, and gives them to `callee`.
fn call(callee: Callee, args: &[Expr], env: &Scope, span: Span, cx: &mut Context) -> Result<Tail> {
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
) -> Result<Tail> {
    match callee {
        Callee::Primitive(prim) => {
            if lazy::needs_values(callee) {
                lazy::force_all(&mut args, cx.run)?;
            }
            // `first` and `rest` may take out a part that is still delayed.
            lazy::force(symbolic::apply(prim, &args, cx.run)?, cx.run).map(Tail::Done)
        }
        Callee::Closure(closure) => {
            let mut inner = match dynamic::callers_scope(env, cx)? {
                Some(callers) => callers,
                None => rec::home(closure),
            };
            for (param, arg) in closure.function.params.iter().zip(args) {
                inner = inner.bind(param, arg);
            }
            Ok(Tail::Call(Call { body: closure.function.body.clone(), env: inner, span }))
        }
        Callee::Partial(partial) => {
            enter(&partial.callee, partial.followed_by(args, cx.run)?, env, span, cx)
        }
    }
}

/// How an expression in tail position ends.
pub enum Tail {
    Done(Value),
    Call(Call),
}

/// A call whose arguments are bound, and whose body has yet to run.
pub struct Call {
    body: Expr,
    env: Scope,
    span: Span,
}

impl Tail {
    /// Does whatever is left to do.
    #[inline]
    pub fn finish(self, cx: &mut Context) -> Result<Value> {
        match self {
            Tail::Done(value) => Ok(value),
            Tail::Call(call) => call.make(cx),
        }
    }
}

impl Call {
    /// Makes the call, then the call that it ends in, and so on until there is a value.
    fn make(mut self, cx: &mut Context) -> Result<Value> {
        cx.pending_at(self.span, |cx| {
            let mut tail = false;
            loop {
                cx.run.step().map_err(|error| error.at(self.span))?;
                cx.run.trace(|| Event::Call { span: self.span, frame: self.env.frame(), tail })?;
                match interp_tail(&self.body, &self.env, cx)? {
                    Tail::Call(next) => (self, tail) = (next, true),
                    Tail::Done(value) => {
                        cx.run.trace(|| Event::Return { value: Some(value.sketch()) })?;
                        return Ok(value);
                    }
                }
            }
        })
    }
}

impl Traced for Tail {
    fn traced(&self) -> Option<Sketch> {
        if let Tail::Done(value) = self { Some(value.sketch()) } else { None }
    }
}
