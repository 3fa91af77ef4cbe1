//! How many names does a `with` bind? In `fun`, one. Under `multi`, a list of them, which the
//! parser turns into nested `with`s. The interpreter never knows.

use chai_core::{Metered, Result};
use chai_fun::parse::variable;
use chai_sexpr::Datum;

use crate::ast::{Expr, Form};
use crate::parse::parse;
use crate::{Context, Variant};

const SEVERAL: &str = "several names are bound as in `(with ((x 1) (y 2)) (+ x y))`";

/// A `with` whose `parts` are not the usual three.
pub fn other_with(list: &Datum, parts: &[Datum], cx: &mut Context) -> Result<Form> {
    let malformed = || list.malformed("(with name value body)");
    match parts {
        _ if !cx.has(Variant::Multi) => Err(malformed()),
        [bindings, body] if let Some(items) = bindings.as_list() => nest(bindings, items, body, cx),
        _ => Err(malformed().with_help(SEVERAL)),
    }
}

fn nest(list: &Datum, bindings: &[Datum], body: &Datum, cx: &mut Context) -> Result<Form> {
    let bindings = cx.each(bindings, |binding, _| match binding.as_list() {
        Some([name, bound]) => Ok((name, bound, binding.span)),
        _ => Err(binding.error("stands where a binding `(name value)` must").with_help(SEVERAL)),
    })?;
    let mut bindings = cx
        .each(bindings, |(name, bound, span), cx| Ok((variable(name)?, parse(bound, cx)?, span)))?
        .into_iter();
    let Some((name, bound, _)) = bindings.next() else {
        return Err(list.error("binds nothing, and a `with` needs a binding").with_help(SEVERAL));
    };
    let body = bindings.rfold(parse(body, cx)?, |body, (name, bound, span)| {
        Expr::new(Form::With { name, bound, body }, span)
    });
    Ok(Form::With { name, bound, body })
}
