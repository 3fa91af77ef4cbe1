//! What is `+`? In `fun`, a word that the parser knows at the head of a list. Under `prims`, a
//! variable like any other, bound in the first environment.

use chai_arith::primitives::Primitive;
use chai_core::{Name, Result, Span};
use chai_fun::parse::variable;
use chai_fun::primitives;
use chai_sexpr::Datum;

use crate::decisions::dynamic;
use crate::scope::Scope;
use crate::value::{Callee, Value};
use crate::{Context, Variant};

/// The primitive that a list starting with `head` calls, whatever is in scope.
pub fn built_in(head: &Datum, cx: &Context) -> Option<&'static Primitive<Value>> {
    if cx.has(Variant::Prims) { None } else { primitives::find(head) }
}

/// The variable that `symbol` refers to. `pair` can be one, though it can never be bound again.
pub fn reference(symbol: &Datum, cx: &Context) -> Result<Name> {
    match symbol.as_symbol() {
        Some(name) if cx.has(Variant::Prims) && symbol.is("pair") => Ok(name.clone()),
        _ => variable(symbol),
    }
}

/// The scope in which a program starts.
pub fn first_scope(cx: &Context) -> Scope {
    let mut scope = dynamic::empty_scope(cx);
    if cx.has(Variant::Prims) {
        for prim in primitives::all() {
            let name = Name::new(prim.name, Span::default());
            scope = scope.bind(&name, Value::Fun(Callee::Primitive(prim)));
        }
    }
    scope
}
