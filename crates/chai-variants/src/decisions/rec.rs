//! Can a function call itself by name? In `fun`, no: the name that `with` binds is visible only
//! in the body. Under `rec` it is visible in the bound expression too, if that is a `fun` form.

use chai_core::{Metered, Name, Result, Shared};

use crate::ast::{Expr, Form};
use crate::decisions::dynamic;
use crate::scope::Scope;
use crate::value::{Callee, Closure, Value};
use crate::{Context, Variant};

/// The value of `bound`, if it is a function that gets to know its own `name`.
pub fn function(name: &Name, bound: &Expr, env: &Scope, cx: &mut Context) -> Result<Option<Value>> {
    let (true, Form::Fun(function)) = (cx.has(Variant::Rec), bound.form()) else { return Ok(None) };
    let closure = Value::closure(function, dynamic::captured(env, cx), Some(name.clone()));
    cx.eval(bound.span, env, |_| Ok(closure)).map(Some)
}

/// The scope in which `closure` was written, and its own name if it knows that.
///
/// The name is bound afresh for each call. A closure whose environment held the closure would
/// be a cycle, which counting references never frees.
pub fn captured_scope(closure: &Shared<Closure>) -> Scope {
    match &closure.own_name {
        Some(name) => closure.env.bind(name, Value::Fun(Callee::Closure(closure.clone()))),
        None => closure.env.clone(),
    }
}
