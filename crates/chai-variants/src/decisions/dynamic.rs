//! Whose variables does a function's body see? In `fun`, those of the place where it was
//! written. Under `dynamic`, those of the call that completes it.

use chai_core::Result;

use crate::scope::Scope;
use crate::{Context, Variant};

/// The scope that a body's parameters extend, if it is the caller's.
pub fn callers_scope(caller: &Scope, cx: &mut Context) -> Result<Option<Scope>> {
    if cx.has(Variant::Dynamic) { caller.shed(cx.run).map(Some) } else { Ok(None) }
}

/// What a function written in `env` remembers: under `dynamic`, nothing.
pub fn captured(env: &Scope, cx: &Context) -> Scope {
    if cx.has(Variant::Dynamic) { Scope::empty() } else { env.clone() }
}

/// The scope with no bindings. Only a dynamic one grows with each call, and has to shed.
pub fn empty_scope(cx: &Context) -> Scope {
    if cx.has(Variant::Dynamic) { Scope::shedding() } else { Scope::empty() }
}
